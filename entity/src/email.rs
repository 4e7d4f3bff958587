use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "emails")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub key: i64,
    pub user_key: i64,
    pub address: String,
    pub canonical: String,
    /// The email without its `+tag` and Gmail's dots. NULL where that is `canonical`.
    pub base_mailbox: Option<String>,
    pub standing: String,
    pub is_primary: bool,
    pub created_at: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
