use std::collections::BTreeSet;

use braid::web::context::RouteGroup;
use braid::web::{openapi_document, route_groups};
use rocket::http::Method;

#[test]
fn it_has_every_json_route_and_no_other() {
    let undocumented = [RouteGroup::Pages, RouteGroup::Dashboard, RouteGroup::Monitoring];
    let mounted: BTreeSet<String> = route_groups()
        .into_iter()
        .filter(|(group, _)| !undocumented.contains(group))
        .flat_map(|(_, routes)| routes)
        .filter(|route| route.method != Method::Options)
        .map(|route| {
            format!("{} {}", route.method, route.uri.path().replace('<', "{").replace('>', "}"))
        })
        .collect();
    let document = serde_json::to_value(openapi_document()).unwrap();
    let described = document["paths"].as_object().unwrap().iter().flat_map(|(path, item)| {
        let methods = item.as_object().unwrap().keys();
        methods.map(move |method| format!("{} {path}", method.to_uppercase()))
    });
    assert_eq!(described.collect::<BTreeSet<_>>(), mounted);
}
