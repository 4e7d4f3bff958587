use std::path::PathBuf;
use std::sync::Arc;

use rocket::http::{ContentType, Header};
use rocket::{Route, State, get, routes};

use crate::render::Renderer;
use crate::web::response::WithHeader;

pub fn routes() -> Vec<Route> {
    routes![asset]
}

#[get("/assets/<path..>")]
fn asset(
    path: PathBuf,
    renderer: &State<Arc<Renderer>>,
) -> Option<WithHeader<(ContentType, Vec<u8>)>> {
    let content_type = ContentType::from_extension(path.extension()?.to_str()?)?;
    let bytes = renderer.asset(&path.to_str()?.replace('\\', "/"))?;
    Some(WithHeader(
        (content_type, bytes.to_vec()),
        Header::new("Cache-Control", "public, max-age=86400"),
    ))
}
