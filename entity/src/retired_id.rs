use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "retired_ids")]
pub struct Model {
    /// The hashed id of an imported user who was deleted, so that no later import brings the user back.
    #[sea_orm(primary_key, auto_increment = false)]
    pub id_hash: String,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
