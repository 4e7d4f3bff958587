//! Queries and form bodies, as `application/x-www-form-urlencoded`.

use std::collections::HashMap;

pub type Fields = HashMap<String, String>;

pub fn fields(encoded: &str) -> Fields {
    url::form_urlencoded::parse(encoded.as_bytes()).into_owned().collect()
}

pub fn field<'a>(fields: &'a Fields, name: &str) -> &'a str {
    fields.get(name).map_or("", String::as_str)
}
