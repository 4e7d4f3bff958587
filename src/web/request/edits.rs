//! Forms that edit a record. Such a form sends back the values that it showed, so that a page that
//! was left open does not undo what someone else has saved since.

use serde_json::{Map, Value};

use super::params::Params;
use crate::domain::{Error, FieldError, Result};

/// The hidden field that holds the shown values, as a JSON object.
pub const SHOWN: &str = "shown";

pub struct Edit {
    /// The form without the fields that the person left as they were.
    pub changes: Params,
    conflicts: Vec<FieldError>,
}

impl Edit {
    /// Fails if the person changed a field that someone else has changed too.
    pub fn without_conflicts(&self) -> Result<&Params> {
        Error::check_fields(self.conflicts.clone()).map(|()| &self.changes)
    }
}

/// Returns a value as a form would send it: text, the lines of a list, or a checkbox's state.
fn as_form_text(value: &Value) -> String {
    match value {
        Value::Bool(true) => "on".into(),
        Value::Bool(false) => "off".into(),
        Value::Array(items) => items.iter().map(as_form_text).collect::<Vec<_>>().join("\n"),
        other => other.as_str().unwrap_or_default().trim().replace("\r\n", "\n"),
    }
}

fn is_same(one: &Value, other: &Value) -> bool {
    as_form_text(one) == as_form_text(other)
}

impl Params {
    /// Returns the sent value in the type of `like`, or `None` if the form has no such field.
    fn sent_like(&self, name: &str, like: &Value) -> Result<Option<Value>> {
        Ok(match like {
            // A browser leaves out a checkbox that is not ticked.
            Value::Bool(_) => Some(self.flag(name)?.into()),
            Value::Array(_) => self.list(name)?.map(Value::from),
            _ if self.has(name) => Some(self.text_or_empty(name)?.into()),
            _ => None,
        })
    }

    /// `current` is a JSON object with the record's present value for each field of the form.
    pub fn edit(&self, current: &Value) -> Result<Edit> {
        let shown: Map<String, Value> = match self.text(SHOWN)? {
            Some(json) => {
                serde_json::from_str(json).map_err(|_| Error::invalid(SHOWN, "json_object"))?
            }
            None => Map::new(),
        };
        let mut edit = Edit { changes: self.clone(), conflicts: Vec::new() };
        edit.changes.remove(SHOWN);
        for (name, current) in current.as_object().into_iter().flatten() {
            let shown = shown.get(name).unwrap_or(current);
            edit.changes.remove(name);
            let Some(sent) = self.sent_like(name, current)?.filter(|sent| !is_same(sent, shown))
            else {
                continue;
            };
            if !is_same(shown, current) && !is_same(&sent, current) {
                edit.conflicts.push(FieldError::new(name, "changed_meanwhile"));
            }
            edit.changes.add(name, as_form_text(&sent));
        }
        Ok(edit)
    }
}
