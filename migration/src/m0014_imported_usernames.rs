//! 0.1.0 imported django-allauth's Reddit links under the username. Braid knows a Reddit user by
//! id, so whoever's id equals that name was signed in to the account.

use sea_orm_migration::prelude::*;

#[derive(DeriveMigrationName)]
pub struct Migration;

/// The import's format is in its mark. A link has lost that mark if it came by way of `braid export`,
/// and then counts as a username unless someone has signed in by it. A merge changes a link's rule
/// and leaves the mark with the loser.
const DOUBTFUL: &str = r#"(authority = 'https://www.reddit.com' OR provider = 'reddit') AND (
    rule = 'imported' AND user_key IN (SELECT user_key FROM imports WHERE mark LIKE '["django"%')
    OR rule = 'imported' AND last_used_at = created_at
        AND user_key NOT IN (SELECT user_key FROM imports WHERE mark NOT LIKE '["braid"%')
    OR rule = 'connect_other' AND last_used_at = created_at AND user_key IN (
        SELECT users.merged_into FROM users JOIN imports ON imports.user_key = users.key
        WHERE mark LIKE '["django"%'
    )
)"#;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let database = manager.get_connection();
        // Whoever has come in by such a link is a stranger to the account.
        for table in ["sessions", "grants"] {
            let links = format!("SELECT user_key, provider FROM identities WHERE {DOUBTFUL}");
            let end = format!("DELETE FROM {table} WHERE (user_key, idp) IN ({links})");
            database.execute_unprepared(&end).await?;
        }
        // No Reddit id has a colon. The link stays, so that a Reddit sign-in is asked for a proof.
        let rename =
            format!("UPDATE identities SET subject = 'username:' || subject WHERE {DOUBTFUL}");
        database.execute_unprepared(&rename).await.map(drop)
    }
}
