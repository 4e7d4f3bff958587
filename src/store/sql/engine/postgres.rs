//! Connecting to PostgreSQL.

use std::net::IpAddr;
use std::time::Duration;

use anyhow::anyhow;
use sea_orm::DbErr;
use sea_orm::sqlx::postgres::{PgConnectOptions, PgSslMode};
use url::Url;

use super::database::Database;
use super::pool::pool;
use super::timeouts::StatementTimeout;
use crate::support::Secret;

const CONNECTIONS: u32 = 10;
const CONNECTION_WAIT: Duration = Duration::from_secs(3);
/// The time limit for one statement, including the wait for a connection.
const STATEMENT_WAIT: Duration = Duration::from_secs(5);
/// Server-side timeouts. Without them, PostgreSQL would keep running a statement that Braid has
/// abandoned, and keep the locks of a node that has hung.
const LIMITS: &str =
    "SET statement_timeout = '6s'; SET idle_in_transaction_session_timeout = '30s'";
const TLS_ADVICE: &str = ". A server that is not on loopback must offer TLS, with a valid certificate for its \
    host name. For a private certificate authority, add sslrootcert=FILE to the URL's query. To check less, \
    add sslmode=require (no certificate check) or sslmode=disable (no TLS), or set PGSSLMODE";

pub async fn connect(url: &Secret) -> anyhow::Result<Database> {
    let statement_timeout = StatementTimeout::new(Some(STATEMENT_WAIT));
    let mut options = pool(url.expose(), CONNECTIONS, CONNECTION_WAIT);
    let own = statement_timeout.clone();
    options.map_sqlx_postgres_pool_opts(move |pool| {
        own.apply_to(pool).after_connect(|connection, _| {
            Box::pin(async move { sqlx::Executor::execute(connection, LIMITS).await.map(drop) })
        })
    });
    options.test_before_acquire_if_idle_for(Duration::from_secs(1));
    let verifies = verifies_by_default(url.expose(), |name| std::env::var(name).ok());
    if verifies {
        options.map_sqlx_postgres_opts(|options| options.ssl_mode(PgSslMode::VerifyFull));
    }
    let pool = sea_orm::Database::connect(options).await.map_err(|error| {
        let cause = match error {
            DbErr::Conn(cause) => cause.to_string(),
            other => other.to_string(),
        };
        let cause = cause.replace(url.expose(), "database.url");
        let advice = if verifies { TLS_ADVICE } else { "" };
        anyhow!("cannot connect to PostgreSQL; check the host, password and database in database.url ({cause}){advice}")
    })?;
    Ok(Database {
        readers: pool.clone(),
        writer: pool,
        statement_timeout,
        open_group: None,
        file: None,
        erasure: None,
    })
}

/// Returns whether to use `sslmode=verify-full`: the server is remote and the operator has set no
/// `sslmode`. sqlx's own default, `prefer`, checks no certificate and falls back to clear text if
/// the server declines TLS.
pub fn verifies_by_default(url: &str, variable: impl Fn(&str) -> Option<String>) -> bool {
    let Ok(options) = url.parse::<PgConnectOptions>() else { return true };
    let Ok(url) = Url::parse(url) else { return true };
    let setting = |keys: &[&str], name| {
        let in_query = url.query_pairs().filter(|(key, _)| keys.contains(&key.as_ref())).last();
        in_query.map(|(_, value)| value.into_owned()).or_else(|| variable(name))
    };
    // sqlx ignores an environment variable that does not parse, so a misspelt mode counts as unset.
    let has_mode = setting(&["sslmode", "ssl-mode"], "PGSSLMODE")
        .is_some_and(|mode| mode.parse::<PgSslMode>().is_ok());
    let address = setting(&["hostaddr"], "PGHOSTADDR").and_then(|address| address.parse().ok());
    !has_mode && !is_local(&options, address)
}

/// Checks in the order in which sqlx chooses where to connect: a Unix socket, `hostaddr`, the host.
fn is_local(options: &PgConnectOptions, address: Option<IpAddr>) -> bool {
    let host = options.get_host();
    if options.get_socket().is_some() || host.starts_with('/') {
        return true;
    }
    match address.or_else(|| host.trim_matches(['[', ']']).parse().ok()) {
        Some(address) => address.is_loopback(),
        None => host.eq_ignore_ascii_case("localhost"),
    }
}
