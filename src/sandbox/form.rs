//! Queries and form bodies, as `application/x-www-form-urlencoded`.

use std::collections::HashMap;

pub type FormFields = HashMap<String, String>;

pub fn parse_form(encoded: &str) -> FormFields {
    url::form_urlencoded::parse(encoded.as_bytes()).into_owned().collect()
}

pub fn field<'a>(form: &'a FormFields, name: &str) -> &'a str {
    form.get(name).map_or("", String::as_str)
}
