//! The ids of attempts and round trips. Each is random, and carries its destination sealed, so that
//! a sign-in that expired or was lost in a restart can still end at the app, at no cost in memory.

use std::sync::Arc;

use serde::Deserialize;

use crate::crypto::Sealer;
use crate::domain::{Destination, Error, Result};
use crate::support::{Timestamp, random};

const PURPOSE: &str = "ticket";
/// Providers limit the length of `state`, so a longer destination lives in the attempt alone.
const MAX_CARRIED_BYTES: usize = 700;

pub struct Tickets(pub Arc<Sealer>);

#[derive(Deserialize)]
#[serde(from = "(Timestamp, Destination)")]
pub(super) struct Ticket {
    pub issued: Timestamp,
    pub destination: Destination,
}

impl From<(Timestamp, Destination)> for Ticket {
    fn from((issued, destination): (Timestamp, Destination)) -> Self {
        Self { issued, destination }
    }
}

impl Tickets {
    pub(super) fn issue(&self, destination: &Destination, now: Timestamp) -> Result<String> {
        let encode = |destination| serde_json::to_vec(&(now, destination)).map_err(Error::internal);
        let mut carried = encode(destination)?;
        if carried.len() > MAX_CARRIED_BYTES {
            carried = encode(&Destination::Home)?;
        }
        let sealed = self.0.seal(PURPOSE, &carried).map_err(Error::Internal)?;
        Ok(format!("{}.{sealed}", random::token()))
    }

    pub(super) fn read(&self, ticket: &str) -> Option<Ticket> {
        self.0.open_json(PURPOSE, ticket.split_once('.')?.1)
    }
}
