use sea_orm::entity::prelude::*;

/// The table has one row.
#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "clock_checks")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub key: i32,
    /// The last time that the maintenance job took to be right.
    pub believed_at: i64,
    /// How many rounds since then have found the clock far ahead of that.
    pub doubts: i32,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
