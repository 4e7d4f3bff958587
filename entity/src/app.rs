use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "apps")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: String,
    pub settings: Json,
    pub secret_hash: Option<String>,
    pub created_at: i64,
    pub instance_id: Option<String>,
    /// Copied from `settings`, so that the discovery document can be built with an indexed query.
    pub has_password_grant: bool,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
