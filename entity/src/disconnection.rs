use sea_orm::entity::prelude::*;
use serde::{Deserialize, Serialize};

/// A provider that has been removed from an account.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, DeriveEntityModel)]
#[sea_orm(table_name = "disconnections")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub user_key: i64,
    /// The provider's authority. In a row that was built from the audit trail, the provider's id.
    #[sea_orm(primary_key, auto_increment = false)]
    pub provider: String,
    pub disconnected_at: i64,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
