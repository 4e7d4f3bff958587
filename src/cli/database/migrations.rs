//! `braid migrate`.

use crate::cli::output::print;
use crate::config::Config;
use crate::store::sql::engine::Database;

pub async fn migrate(config: Config) -> anyhow::Result<()> {
    let database = Database::connect(&config.database).await?;
    let pending = database.pending_migrations().await?;
    database.migrate().await?;
    database.close().await;
    Ok(print(format_args!("{} is up to date; migrations run: {pending}", config.database))?)
}
