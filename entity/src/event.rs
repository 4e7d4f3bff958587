use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "events")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub key: i64,
    pub at: i64,
    pub kind: String,
    pub user_key: Option<i64>,
    pub detail: Json,
    pub ip: Option<String>,
    /// The admin who made the change. Null if the actor was not an admin.
    pub actor: Option<String>,
    /// Null in events that 0.1.0 recorded.
    pub actor_type: Option<String>,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
