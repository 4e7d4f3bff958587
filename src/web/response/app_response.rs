use serde::Serialize;
use serde_json::{Value, json};
use url::Url;

use super::page::{OnRepeat, PageResponse};
use crate::domain::oauth::{Delivery, RedirectTarget};
use crate::domain::{Error, ErrorCode, Result};

/// Parameters for an app, including its `state`, encoded as the app's delivery mode requires: in
/// `url`, or in `fields` to be posted to `url`.
#[derive(Serialize)]
pub struct AppResponse {
    app: String,
    url: String,
    fields: Value,
}

impl AppResponse {
    pub fn new(to: &RedirectTarget, content: &[(&str, &str)]) -> Result<Self> {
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
            Delivery::None => return Err(ErrorCode::TokenNotAllowed.into()),
        }
        Ok(Self { app: to.app_name.clone(), url: url.into(), fields })
    }
}

impl From<AppResponse> for PageResponse {
    fn from(app_response: AppResponse) -> Self {
        let response = match app_response.fields {
            Value::Null => Self::Redirect(app_response.url),
            _ => Self::page("form_post", json!({ "parcel": app_response  })),
        };
        // An app that got one authorization code twice would redeem it twice, which revokes its grant.
        response.on_repeat(OnRepeat::RunAgain)
    }
}
