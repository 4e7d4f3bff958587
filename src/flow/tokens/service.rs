use super::signing_keys::Keys;
use crate::domain::oauth::App;
use crate::flow::apps::Apps;
use crate::flow::messaging::Hooks;
use crate::flow::sessions::Sessions;
use crate::store::sql::engine::Store;
use crate::upstream::Providers;

/// Tells an opaque token from a JWT, and lets a scanner find one that has leaked.
pub(super) const OPAQUE_PREFIX: &str = "braid_at_";

#[derive(Clone)]
pub struct Tokens {
    pub store: Store,
    pub keys: Keys,
    pub apps: Apps,
    pub sessions: Sessions,
    pub hooks: Hooks,
    pub providers: Providers,
    pub issuer: String,
}

impl Tokens {
    /// Of its access tokens. Every other token is from Braid's URL.
    pub(super) fn issuer_for<'a>(&'a self, app: &'a App) -> &'a str {
        app.style.issuer.as_deref().unwrap_or(&self.issuer)
    }
}
