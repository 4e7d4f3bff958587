use sea_orm::entity::prelude::*;

/// Counts the attempts to guess a short code, in a time window that starts at the first attempt.
#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "guess_counts")]
pub struct Model {
    /// A keyed digest of the target of the guesses.
    #[sea_orm(primary_key, auto_increment = false)]
    pub key: String,
    pub total: i64,
    pub expires_at: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
