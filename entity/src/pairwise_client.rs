use sea_orm::entity::prelude::*;

/// A client whose subjects are stored, at an authority that gives each client other subjects.
#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "pairwise_clients")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub authority: String,
    #[sea_orm(primary_key, auto_increment = false)]
    pub client_id: String,
    /// Each id that its provider has had is a row.
    #[sea_orm(primary_key, auto_increment = false)]
    pub provider: String,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
