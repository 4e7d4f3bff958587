//! The names that each JSON route takes. They are read from the OpenAPI document, so a route takes
//! exactly what it documents.

use std::collections::HashMap;
use std::sync::LazyLock;

use rocket::Request;
use serde_json::{Value, json};

use crate::domain::Result;
use crate::web::context::part;

#[derive(Default)]
pub struct Names {
    pub query: Vec<String>,
    pub body: Vec<String>,
}

type ByRoute = HashMap<String, Names>;

/// Worked out at first use, to keep the start quick.
pub struct KnownFields(LazyLock<ByRoute, Box<dyn FnOnce() -> ByRoute + Send>>);

impl KnownFields {
    pub fn new(document: fn() -> utoipa::openapi::OpenApi) -> Self {
        Self(LazyLock::new(Box::new(move || by_route(&json!(document())))))
    }
}

/// A route that the document lacks takes nothing.
pub fn known_names<'r>(request: &'r Request<'_>) -> Result<&'r Names> {
    static NONE: Names = Names { query: Vec::new(), body: Vec::new() };
    let known = part::<KnownFields>(request)?;
    let key = request.route().map(|route| format!("{} {}", route.method, route.uri.path()));
    Ok(key.and_then(|key| known.0.get(&key)).unwrap_or(&NONE))
}

fn by_route(document: &Value) -> ByRoute {
    let mut routes = ByRoute::new();
    for (path, operations) in document["paths"].as_object().into_iter().flatten() {
        let path = path.replace('{', "<").replace('}', ">");
        for (method, operation) in operations.as_object().into_iter().flatten() {
            let parameters = operation["parameters"].as_array().into_iter().flatten();
            let in_query = parameters.filter(|parameter| parameter["in"] == "query");
            let schema = &operation["requestBody"]["content"]["application/json"]["schema"];
            let names = Names {
                query: in_query.filter_map(|one| one["name"].as_str().map(String::from)).collect(),
                body: properties(schema, document),
            };
            routes.insert(format!("{} {path}", method.to_uppercase()), names);
        }
    }
    routes
}

fn properties(schema: &Value, document: &Value) -> Vec<String> {
    let referred =
        schema["$ref"].as_str().and_then(|path| document.pointer(path.strip_prefix('#')?));
    let parts = ["allOf", "oneOf"].into_iter().filter_map(|key| schema[key].as_array()).flatten();
    let own = schema["properties"].as_object().into_iter().flat_map(|named| named.keys().cloned());
    own.chain(parts.chain(referred).flat_map(|part| properties(part, document))).collect()
}
