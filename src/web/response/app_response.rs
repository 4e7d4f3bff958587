use serde::Serialize;
use serde_json::{Value, json};
use url::Url;

use super::answer::Answer;
use crate::domain::oauth::{Delivery, ReturnAddress};
use crate::domain::{Code, Error, Result};

/// Values for an app, with its `state`, packed as it asks: in `url`, or in `fields` to post there.
#[derive(Serialize)]
pub struct Parcel {
    app: String,
    url: String,
    fields: Value,
}

impl Parcel {
    pub fn new(to: &ReturnAddress, content: &[(&str, &str)]) -> Result<Self> {
        let pairs: Vec<_> = content
            .iter()
            .copied()
            .chain(to.state.as_deref().map(|state| ("state", state)))
            .collect();
        let mut url = Url::parse(&to.uri).map_err(Error::internal)?;
        let mut fields = Value::Null;
        match to.delivery {
            Delivery::Query if pairs.is_empty() => {}
            Delivery::Query => drop(url.query_pairs_mut().extend_pairs(pairs)),
            Delivery::Fragment => {
                let mut fragment = url::form_urlencoded::Serializer::new(String::new());
                url.set_fragment(Some(&fragment.extend_pairs(pairs).finish()));
            }
            Delivery::FormPost => fields = pairs.into_iter().collect(),
            Delivery::None => return Err(Code::TokenNotAllowed.into()),
        }
        Ok(Self { app: to.app_name.clone(), url: url.into(), fields })
    }
}

impl From<Parcel> for Answer {
    fn from(parcel: Parcel) -> Self {
        match parcel.fields {
            Value::Null => Self::Redirect(parcel.url),
            _ => Self::page("form_post", json!({ "parcel": parcel })),
        }
    }
}
