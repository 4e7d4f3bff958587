use super::guard::request_guard;
use super::params::Params;
use super::shared_fields::ReturnToFields;
use crate::domain::signin::Destination;
use crate::flow::apps::Apps;
use crate::flow::signin::attempts::{RequestedPurpose, SignInRequest};
use crate::web::context::managed;

/// The destination and purpose of a sign-in, read from the query. Each page of the sign-in passes it on to the next.
pub struct ReturnTo(pub SignInRequest);

request_guard!(ReturnTo, |request| {
    let query = Params::of_query(request);
    let destination =
        managed::<Apps>(request)?.destination(&query.parse::<ReturnToFields>()?.into()).await?;
    let purpose = match query.owned("connect")? {
        Some(provider) => RequestedPurpose::Connect {
            provider,
            scope: query.text_or_empty("scope")?.to_owned(),
            user: query.text_or_empty("user")?.to_owned(),
        },
        None if query.flag("fresh")? => RequestedPurpose::Reauthenticate,
        None => RequestedPurpose::SignIn,
    };
    let choose_account = query.flag("choose")?;
    Ok(ReturnTo(SignInRequest { purpose, choose_account, ..SignInRequest::to(destination) }))
});

impl ReturnTo {
    pub fn to(destination: Destination) -> Self {
        Self(SignInRequest::to(destination))
    }

    pub fn destination(&self) -> &Destination {
        &self.0.destination
    }

    pub fn pairs(&self) -> Vec<(&'static str, &str)> {
        let mut pairs = self.0.destination.query();
        match &self.0.purpose {
            RequestedPurpose::SignIn => {}
            RequestedPurpose::Reauthenticate => pairs.push(("fresh", "1")),
            RequestedPurpose::Connect { provider, scope, user } => {
                pairs.extend([("connect", provider.as_str()), ("scope", scope), ("user", user)]);
            }
        }
        pairs
    }

    /// Returns the query with its leading `?`, or an empty string, for a template to append to a path.
    pub fn query(&self) -> String {
        let encoded = url::form_urlencoded::Serializer::new(String::new())
            .extend_pairs(self.pairs())
            .finish();
        if encoded.is_empty() { encoded } else { format!("?{encoded}") }
    }
}
