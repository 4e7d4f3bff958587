use std::collections::BTreeSet;

use braid::web::api::describe;
use braid::web::server::{Reader, reader_of};
use rocket::http::Method;

#[test]
fn it_has_every_json_route_and_no_other() {
    let mounted: BTreeSet<String> = (braid::web::routes().iter())
        .filter(|route| {
            route.method != Method::Options
                && route.uri.path() != "/metrics"
                && reader_of(route.uri.path()) != Reader::Person
        })
        .map(|route| {
            format!("{} {}", route.method, route.uri.path().replace('<', "{").replace('>', "}"))
        })
        .collect();
    let document = serde_json::to_value(describe()).unwrap();
    let described = document["paths"].as_object().unwrap().iter().flat_map(|(path, item)| {
        item.as_object()
            .unwrap()
            .keys()
            .map(move |method| format!("{} {path}", method.to_uppercase()))
    });
    assert_eq!(described.collect::<BTreeSet<_>>(), mounted);
}
