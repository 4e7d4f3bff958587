//! The database, through sea-orm: one file a record.

mod access_tokens;
mod accounts;
mod apps;
mod authenticators;
mod bulk_in;
mod bulk_out;
mod clock_checks;
mod commits;
mod connection;
mod consents;
pub mod database;
mod deliveries;
mod disconnections;
mod emails;
mod entitlements;
mod errors;
mod events;
mod grants;
mod guess_counts;
mod help_requests;
mod identities;
mod imports;
mod mail_links;
mod merges;
mod outbox;
mod pairwise_clients;
mod passkeys;
mod passwords;
mod people;
mod provider_tokens;
mod recovery_codes;
mod registrations;
mod resealing;
mod search;
mod session_apps;
mod sessions;
mod setup_links;
mod signing_keys;
mod sweep;
mod tallies;
mod trusted_browsers;
mod users;
mod watch;

use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::anyhow;
use sea_orm::{
    ColumnTrait, Condition, ConnectionTrait, DatabaseConnection, DatabaseTransaction, DbBackend,
    EntityTrait, QueryFilter, QueryOrder, QuerySelect, Select,
};
use tokio::sync::watch::{Receiver, Sender};

use self::connection::Watched;
use self::database::Database;
pub use self::events::EventFilter;
pub use self::imports::Present;
pub use self::outbox::{Message, Queued};
pub use self::pairwise_clients::Link;
pub use self::provider_tokens::StoredTokens;
pub use self::sessions::Sids;
pub use self::watch::Watch;
use crate::crypto::Sealer;
use crate::domain::{Client, Error, PageRequest, Result, Webhook};
use crate::support::{Clock, Timestamp};

const WRITE_TRIES: usize = 5;

#[derive(Clone)]
pub struct Store {
    database: Database,
    reads: Reads,
    clock: Arc<dyn Clock>,
    queued: Sender<()>,
    recorded: Arc<Mutex<BTreeMap<&'static str, u64>>>,
    webhooks: Arc<[Webhook]>,
}

impl Store {
    pub fn new(
        database: Database,
        sealer: Arc<Sealer>,
        clock: Arc<dyn Clock>,
        webhooks: &[Webhook],
    ) -> Self {
        let reads = Reads {
            connection: Connection::Pool(database.readers.clone()),
            sealer,
            watch: database.watch.clone(),
        };
        Self {
            database,
            reads,
            clock,
            queued: Sender::new(()),
            recorded: Arc::default(),
            webhooks: webhooks.into(),
        }
    }

    pub fn read(&self) -> &Reads {
        &self.reads
    }

    /// Reads that all see one moment, for as long as they are kept.
    pub async fn snapshot(&self) -> Result<Reads> {
        let connection = Connection::Transaction(self.database.begin_snapshot().await?.into());
        Ok(Reads { connection, ..self.reads.clone() })
    }

    pub fn without_webhooks(&self) -> Self {
        Self { webhooks: Arc::default(), ..self.clone() }
    }

    pub fn now(&self) -> Timestamp {
        self.clock.now()
    }

    /// Changes each time that this process puts something in the outbox.
    pub fn queued(&self) -> Receiver<()> {
        self.queued.subscribe()
    }

    /// How many events of each kind this process has committed.
    pub fn recorded(&self) -> BTreeMap<&'static str, u64> {
        locked(&self.recorded).clone()
    }

    /// Runs one change in one transaction. If it loses a race it runs again, so `change`
    /// must touch nothing but the transaction: no network, no password hash.
    pub async fn write<T, F>(&self, change: impl Fn(Tx) -> F) -> Result<T>
    where
        F: Future<Output = Result<T>>,
    {
        for _ in 1..WRITE_TRIES {
            match self.write_once(&change).await {
                Err(error) if errors::is_lost_race(&error) => {}
                settled => return settled,
            }
        }
        self.write_once(&change).await
    }

    async fn write_once<T, F>(&self, change: &impl Fn(Tx) -> F) -> Result<T>
    where
        F: Future<Output = Result<T>>,
    {
        let effects = Arc::<Mutex<Effects>>::default();
        let value = self
            .database
            .commit(|transaction| {
                change(Tx {
                    reads: Reads {
                        connection: Connection::Transaction(transaction),
                        ..self.reads.clone()
                    },
                    now: self.now(),
                    effects: effects.clone(),
                    webhooks: self.webhooks.clone(),
                })
            })
            .await?;
        let effects = locked(&effects);
        if effects.has_queued {
            self.queued.send_replace(());
        }
        effects
            .events
            .iter()
            .for_each(|kind| *locked(&self.recorded).entry(kind).or_default() += 1);
        Ok(value)
    }
}

/// What the process should know of a transaction, once it is committed.
#[derive(Default)]
struct Effects {
    has_queued: bool,
    events: Vec<&'static str>,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone)]
enum Connection {
    Pool(DatabaseConnection),
    Transaction(Arc<DatabaseTransaction>),
}

/// The queries that change nothing.
#[derive(Clone)]
pub struct Reads {
    connection: Connection,
    sealer: Arc<Sealer>,
    watch: Watch,
}

impl Reads {
    async fn newest<E: EntityTrait>(
        &self,
        rows: Select<E>,
        key: E::Column,
        page: &PageRequest,
    ) -> Result<Vec<E::Model>> {
        let earlier = Condition::all().add_option(page.after_key().map(|after| key.lt(after)));
        Ok(rows
            .filter(earlier)
            .order_by_desc(key)
            .limit(page.rows_to_read())
            .all(&self.db())
            .await?)
    }

    fn is_postgres(&self) -> bool {
        self.db().get_database_backend() == DbBackend::Postgres
    }

    pub async fn probe(&self) -> Result<()> {
        Ok(braid_entity::setup_link::Entity::find().one(&self.db()).await.map(drop)?)
    }

    fn db(&self) -> Watched<'_> {
        match &self.connection {
            Connection::Pool(pool) => Watched(pool.into(), &self.watch),
            Connection::Transaction(transaction) => {
                Watched(transaction.as_ref().into(), &self.watch)
            }
        }
    }
}

/// An open transaction: every read, and the writes.
pub struct Tx {
    reads: Reads,
    /// The time of everything that it writes.
    pub now: Timestamp,
    effects: Arc<Mutex<Effects>>,
    webhooks: Arc<[Webhook]>,
}

impl Deref for Tx {
    type Target = Reads;

    fn deref(&self) -> &Reads {
        &self.reads
    }
}

/// Reads a column that Braid wrote as text.
fn parse<T: std::str::FromStr>(column: &str, text: &str) -> Result<T> {
    text.parse().map_err(|_| Error::Internal(anyhow!("the column {column} holds an unknown value")))
}

fn name(value: impl Into<&'static str>) -> String {
    value.into().to_owned()
}

fn to_client(ip: Option<String>, user_agent: Option<String>) -> Client {
    Client { ip: ip.and_then(|ip| ip.parse().ok()), user_agent, ..Client::default() }
}

fn to_json(value: &impl serde::Serialize) -> Result<serde_json::Value> {
    serde_json::to_value(value).map_err(Error::internal)
}

fn from_json<T: serde::de::DeserializeOwned>(value: serde_json::Value) -> Result<T> {
    serde_json::from_value(value).map_err(Error::internal)
}
