use rocket::http::Header;
use rocket::response::Responder;

#[derive(Responder)]
pub struct WithHeader<R>(pub R, pub Header<'static>);
