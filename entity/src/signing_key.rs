use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "signing_keys")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub kid: String,
    pub algorithm: String,
    /// Unique together with `algorithm`, so that nodes which start at the same time store only one key.
    pub generation: i64,
    /// The private key in PKCS#8, sealed under the master secret.
    pub sealed: String,
    pub created_at: i64,
    pub ready_at: i64,
    pub signs_from: Option<i64>,
    pub longest_token_seconds: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
