use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "trusted_browsers")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub key: i64,
    pub user_key: i64,
    pub cookie_hash: String,
    /// The user's epoch when the browser was trusted. The trust ends when the user's epoch changes.
    pub epoch: i64,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    pub expires_at: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
