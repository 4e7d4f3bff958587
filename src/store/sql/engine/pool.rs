//! The settings that every connection pool shares.

use std::time::Duration;

use sea_orm::ConnectOptions;

pub(in crate::store::sql) const SQLITE_WAIT: Duration = Duration::from_secs(10);

pub(super) fn pool(url: &str, connections: u32, wait: Duration) -> ConnectOptions {
    let mut options = ConnectOptions::new(url);
    options.max_connections(connections).connect_timeout(wait).acquire_timeout(wait);
    options.test_before_acquire(false).sqlx_logging(false);
    options
}
