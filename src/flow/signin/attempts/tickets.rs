//! Tickets are the ids of attempts and upstream requests. Each has a random part and a sealed copy
//! of its destination and purpose. So a sign-in that expired, or was lost in a restart, can still
//! return to the app, and the server need not store anything for that.

use std::sync::Arc;
use std::time::Duration;

use derive_new::new;
use serde::{Deserialize, Serialize};

use super::progress::{RequestedPurpose, SignInRequest};
use crate::crypto::{Sealer, fingerprint};
use crate::domain::signin::Destination;
use crate::domain::{ClientInfo, Error, Result};
use crate::store::state::{SharedState, encode};
use crate::support::{Timestamp, random};

const PURPOSE: &str = "ticket";
/// A ticket travels in URLs and in a cookie, so a longer destination is kept in the state store instead.
const MAX_EMBEDDED_BYTES: usize = 700;
/// Providers limit the length of `state`: X, for one, to 500 characters.
const MAX_STATE_BYTES: usize = 256;
const DESTINATION_LIFETIME: Duration = Duration::from_secs(3600);

#[derive(Clone, new)]
pub struct Tickets {
    sealer: Arc<Sealer>,
    state: SharedState,
}

pub(in crate::flow) struct Ticket {
    /// A session that was authenticated at or after this time counts as having completed the
    /// ticket's sign-in.
    pub since: Timestamp,
    pub destination: Destination,
    pub purpose: RequestedPurpose,
}

#[derive(Serialize, Deserialize)]
struct SealedPart(
    Timestamp,
    Option<Destination>,
    #[serde(default, skip_serializing_if = "is_sign_in")] RequestedPurpose,
);

fn is_sign_in(purpose: &RequestedPurpose) -> bool {
    *purpose == RequestedPurpose::SignIn
}

fn is_long(ticket: &str) -> bool {
    ticket.len() > MAX_STATE_BYTES
}

fn destination_key(ticket: &str) -> String {
    format!("destination:{}", fingerprint(ticket))
}

fn ticket_key(state: &str) -> String {
    format!("ticket:{}", fingerprint(state))
}

impl Tickets {
    pub(in crate::flow) async fn issue(
        &self,
        request: &SignInRequest,
        since: Timestamp,
        client: &ClientInfo,
    ) -> Result<String> {
        let encoded = encode(&request.destination)?;
        let is_embedded = encoded.len() <= MAX_EMBEDDED_BYTES;
        let part = SealedPart(
            since,
            is_embedded.then(|| request.destination.clone()),
            request.purpose.clone(),
        );
        let sealed = self.sealer.seal_json(PURPOSE, &part).map_err(Error::Internal)?;
        let ticket = format!("{}.{sealed}", random::token());
        if !is_embedded {
            self.state
                .put_for(
                    &client.network(),
                    &destination_key(&ticket),
                    &encoded,
                    DESTINATION_LIFETIME,
                )
                .await?;
        }
        Ok(ticket)
    }

    /// Returns the `state` to send to a provider: the ticket itself, or its digest if it is too long.
    pub(in crate::flow) fn to_state(ticket: &str) -> String {
        if is_long(ticket) { fingerprint(ticket) } else { ticket.to_owned() }
    }

    /// Keeps the ticket for [`Self::of_state`], if its `state` is a digest.
    pub(in crate::flow) async fn keep(&self, ticket: &str, client: &ClientInfo) -> Result<()> {
        if is_long(ticket) {
            let key = ticket_key(&Self::to_state(ticket));
            self.state
                .put_for(&client.network(), &key, ticket.as_bytes(), DESTINATION_LIFETIME)
                .await?;
        }
        Ok(())
    }

    pub(in crate::flow) async fn forget(&self, ticket: &str) -> Result<()> {
        if is_long(ticket) {
            self.state.take(&ticket_key(&Self::to_state(ticket))).await?;
        }
        Ok(())
    }

    /// The reverse of [`Self::to_state`]. `in_cookie` is the browser's last long ticket, which outlasts
    /// the state store's entry. An unknown `state` is returned as it is, and matches no sign-in.
    pub(in crate::flow) async fn of_state(
        &self,
        state: &str,
        in_cookie: Option<&str>,
    ) -> Result<String> {
        if state.contains('.') {
            return Ok(state.to_owned());
        }
        if let Some(ticket) = in_cookie.filter(|ticket| fingerprint(ticket) == state) {
            return Ok(ticket.to_owned());
        }
        let stored = self.state.get(&ticket_key(state)).await?;
        Ok(stored.and_then(|ticket| String::from_utf8(ticket).ok()).unwrap_or(state.to_owned()))
    }

    pub(in crate::flow) async fn read(&self, ticket: &str) -> Option<Ticket> {
        let SealedPart(since, embedded, purpose) =
            self.sealer.open_json(PURPOSE, ticket.split_once('.')?.1)?;
        let destination = match embedded {
            Some(destination) => destination,
            None => self
                .state
                .get_json(&destination_key(ticket))
                .await
                .ok()
                .flatten()
                .unwrap_or_default(),
        };
        Some(Ticket { since, destination, purpose })
    }
}
