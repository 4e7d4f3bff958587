use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, Default, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "sessions")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub sid: String,
    pub cookie_hash: String,
    pub user_key: i64,
    pub auth_time: i64,
    pub amr: Json,
    pub idp: Option<String>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    pub remember: bool,
    pub on_trust: bool,
    pub last_seen_at: i64,
    /// The linked identities that this session has signed in with, each as `{key, at}`.
    pub used_identities: Option<Json>,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
