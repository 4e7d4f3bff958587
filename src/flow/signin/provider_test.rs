//! An admin's round trip to a provider. It reports what a sign-in would do, and writes nothing.

use std::sync::Arc;

use derive_new::new;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::attempts::{Errand, Progress, Trip};
use super::upstream_request::UpstreamRequests;
use crate::crypto::fingerprint;
use crate::domain::connection::Arrival;
use crate::domain::oauth::Parameters;
use crate::domain::signin::linking::{Explanation, Policy};
use crate::domain::signin::{Destination, LIFETIME, Purpose, linking};
use crate::domain::{Code, Result, Visitor};
use crate::flow::sessions::SignedIn;
use crate::store::sql::engine::Store;
use crate::store::state::SharedState;
use crate::support::random;
use crate::upstream::{Answer, AuthorizeOptions, Providers};

#[derive(Default, Serialize, Deserialize)]
pub struct TrialReport {
    pub provider: String,
    /// Why nobody would have got in.
    pub failure: Option<String>,
    /// The provider's answers about the person, as it wrote them.
    pub sent: Vec<String>,
    pub arrival: Option<Arrival>,
    pub decision: Value,
}

/// With the session in the key, only the admin who ran it can read it.
fn report_key(id: &str, sid: &str) -> String {
    format!("trial:{}", fingerprint(&format!("{sid} {id}")))
}

#[derive(new)]
pub struct ProviderTests {
    store: Store,
    state: SharedState,
    policy: Policy,
    providers: Providers,
    upstream_requests: Arc<UpstreamRequests>,
}

impl ProviderTests {
    pub async fn try_provider(
        &self,
        provider: &str,
        admin: &SignedIn,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let provider = self.providers.get(provider).ok_or(Code::UnknownProvider)?;
        let errand = Errand::Trial { sid: admin.session.sid.clone() };
        self.upstream_requests
            .set_out(&provider, &Destination::Home, errand, AuthorizeOptions::choosing(), visitor)
            .await
    }

    pub(super) async fn end_trial(
        &self,
        called: &str,
        trip: &Trip,
        callback: &Parameters,
        sid: &str,
    ) -> Result<Progress> {
        let mut report = TrialReport { provider: trip.provider.clone(), ..TrialReport::default() };
        match self
            .upstream_requests
            .hear(called, trip, callback, &mut report.sent)
            .await
            .map(|(_, answer)| answer)
        {
            Ok(Answer::Arrived(arrival, _)) => {
                let known = self.store.read().known(Some(&arrival), None).await?;
                report.decision = json!(Explanation::from(linking::decide(
                    &arrival,
                    &known,
                    &Purpose::SignIn,
                    &self.policy
                )));
                report.arrival = Some(*arrival);
            }
            Ok(Answer::Barred(_)) => {
                report.failure =
                    Some("this person does not meet `require` or `allowed_tenants`".into())
            }
            Ok(Answer::Declined) => {
                report.failure = Some("the sign-in was cancelled at the provider".into())
            }
            Err(cause) => report.failure = Some(format!("{cause:#}")),
        }
        let id = random::token();
        self.state.put_json(&report_key(&id, sid), &report, LIFETIME).await?;
        Ok(Progress::Tried { report: id })
    }

    pub async fn trial_report(&self, id: &str, admin: &SignedIn) -> Result<TrialReport> {
        self.state.get_json(&report_key(id, &admin.session.sid)).await?.ok_or(Code::NotFound.into())
    }
}
