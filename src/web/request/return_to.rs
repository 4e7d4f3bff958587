use super::guard::request_guard;
use super::params::Params;
use super::shared_fields::ReturnToFields;
use crate::domain::signin::Destination;
use crate::flow::apps::Apps;
use crate::flow::signin::attempts::SignInRequest;
use crate::web::context::managed;

/// The destination of a sign-in, read from the query. Each page of the sign-in passes it on to the next.
pub struct ReturnTo(pub SignInRequest);

request_guard!(ReturnTo, |request| {
    let query = Params::of_query(request);
    let destination =
        managed::<Apps>(request)?.destination(&query.parse::<ReturnToFields>()?.into()).await?;
    Ok(ReturnTo(SignInRequest {
        destination,
        reauthenticate: query.flag("fresh")?,
        ..SignInRequest::default()
    }))
});

impl ReturnTo {
    pub fn to(destination: Destination) -> Self {
        Self(SignInRequest { destination, ..SignInRequest::default() })
    }

    pub fn destination(&self) -> &Destination {
        &self.0.destination
    }

    pub fn pairs(&self) -> Vec<(&'static str, &str)> {
        let fresh = self.0.reauthenticate.then_some(("fresh", "1"));
        self.0.destination.query().into_iter().chain(fresh).collect()
    }

    /// Returns the query with its leading `?`, or an empty string, for a template to append to a path.
    pub fn query(&self) -> String {
        let encoded = url::form_urlencoded::Serializer::new(String::new())
            .extend_pairs(self.pairs())
            .finish();
        if encoded.is_empty() { encoded } else { format!("?{encoded}") }
    }
}
