use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "provider_tokens")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub identity_key: i64,
    #[sea_orm(primary_key, auto_increment = false)]
    pub client_id: String,
    pub sealed: String,
    /// Until this time, one node holds the right to refresh these tokens.
    pub leased_until: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
