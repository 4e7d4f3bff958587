use sea_orm::entity::prelude::*;

/// An OAuth client whose subjects are stored, at a provider that uses pairwise subjects.
#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "pairwise_clients")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub authority: String,
    #[sea_orm(primary_key, auto_increment = false)]
    pub client_id: String,
    /// The provider's id. A provider that was renamed has one row for each id that it has had.
    #[sea_orm(primary_key, auto_increment = false)]
    pub provider: String,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
