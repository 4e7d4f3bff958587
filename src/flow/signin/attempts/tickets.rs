//! Tickets are the ids of attempts and upstream requests. Each has a random part and a sealed copy
//! of its destination. So a sign-in that expired, or was lost in a restart, can still return to the
//! app, and the server need not store anything for that.

use std::sync::Arc;
use std::time::Duration;

use derive_new::new;

use crate::crypto::{Sealer, fingerprint};
use crate::domain::signin::Destination;
use crate::domain::{ClientInfo, Error, Result};
use crate::store::state::{SharedState, encode};
use crate::support::{Timestamp, random};

const PURPOSE: &str = "ticket";
/// Providers limit the length of `state`, so a longer destination is kept in the state store instead.
const MAX_EMBEDDED_BYTES: usize = 700;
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
}

fn destination_key(ticket: &str) -> String {
    format!("destination:{}", fingerprint(ticket))
}

impl Tickets {
    pub(in crate::flow) async fn issue(
        &self,
        destination: &Destination,
        since: Timestamp,
        client: &ClientInfo,
    ) -> Result<String> {
        let encoded = encode(destination)?;
        let embedded = Some(destination).filter(|_| encoded.len() <= MAX_EMBEDDED_BYTES);
        let sealed = self.sealer.seal_json(PURPOSE, &(since, embedded)).map_err(Error::Internal)?;
        let ticket = format!("{}.{sealed}", random::token());
        if embedded.is_none() {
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

    pub(in crate::flow) async fn read(&self, ticket: &str) -> Option<Ticket> {
        let (since, embedded) = self.sealer.open_json(PURPOSE, ticket.split_once('.')?.1)?;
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
        Some(Ticket { since, destination })
    }
}
