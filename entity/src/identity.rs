use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, Default, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "identities")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub key: i64,
    pub user_key: i64,
    pub authority: String,
    pub subject: String,
    pub provider: String,
    /// The linking rule that linked this identity to the user.
    pub rule: String,
    /// The profile that the provider last sent.
    pub profile: Json,
    /// The roles and claims that the provider gives this identity, as JSON. The column is text, so
    /// that both databases can compare it.
    pub entitlements: String,
    pub created_at: i64,
    pub last_used_at: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
