use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "passwords")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub user_key: i64,
    pub hash: String,
    /// Random. It outlasts a rehash, and not a new password.
    pub stamp: String,
    pub failures: i32,
    pub failures_since: Option<i64>,
    /// The mark of the browser that registered with it.
    pub registered_in: Option<String>,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
