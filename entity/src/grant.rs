use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, Default, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "grants")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: String,
    pub user_key: i64,
    pub app: String,
    pub sid: String,
    pub auth_time: i64,
    pub amr: Json,
    pub idp: Option<String>,
    pub on_trust: bool,
    pub acr: Option<String>,
    pub scopes: Json,
    pub resources: Json,
    /// The claims that the app asked for by name.
    pub claims: Option<Json>,
    /// The key that authenticates the grant's refresh tokens, sealed.
    pub refresh_key: Option<String>,
    /// The number of the newest refresh token.
    pub generation: i64,
    /// Which earlier refresh tokens are still valid. None is, if this is NULL.
    pub rotation: Option<Json>,
    pub created_at: i64,
    pub used_at: i64,
    pub expires_at: i64,
    pub ended: bool,
    /// A copy of the session's `used_identities` from the time when the grant was created.
    pub used_identities: Option<Json>,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
