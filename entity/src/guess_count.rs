use sea_orm::entity::prelude::*;

/// The tries at a short code, in a window that opens at the first.
#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "guess_counts")]
pub struct Model {
    /// A keyed digest of what is being guessed at.
    #[sea_orm(primary_key, auto_increment = false)]
    pub key: String,
    pub total: i64,
    pub expires_at: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
