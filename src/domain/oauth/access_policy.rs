use std::collections::BTreeMap;

use serde_json::Value;

use super::scope;
use crate::domain::user::Person;

/// Who may have an app's tokens, or pass `verify`.
#[derive(Clone, Debug, Default)]
pub struct AccessPolicy {
    /// Any of these, if there are any.
    pub roles: Vec<String>,
    /// All of these.
    pub claims: BTreeMap<String, String>,
    /// All of these.
    pub scopes: Vec<String>,
}

fn has_value(value: &Value, wanted: &str) -> bool {
    match value {
        Value::String(text) => text == wanted,
        Value::Array(items) => items.iter().any(|item| has_value(item, wanted)),
        Value::Bool(_) | Value::Number(_) => wanted.parse::<Value>().is_ok_and(|it| it == *value),
        Value::Null | Value::Object(_) => false,
    }
}

impl AccessPolicy {
    /// An app that acts for itself is no person, and has neither roles nor claims.
    pub fn allows(&self, person: Option<&Person>, scopes: &[String]) -> bool {
        let has_role = |role| person.is_some_and(|person| person.roles.contains(role));
        let has_claim = |(name, wanted): (&String, &String)| {
            let mut own = person.iter().flat_map(|person| &person.custom);
            own.any(|(own, value)| own.eq_ignore_ascii_case(name) && has_value(value, wanted))
        };
        (self.roles.is_empty() || self.roles.iter().any(has_role))
            && self.claims.iter().all(has_claim)
            && self.scopes.iter().all(|name| scope::has(scopes, name))
    }
}
