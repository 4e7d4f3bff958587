//! Making Braid's tokens, and reading them when they come back.

mod access;
mod bearer;
mod identity;
mod policy;

pub use self::access::AccessToken;
pub use self::bearer::Bearer;
pub(in crate::flow) use self::bearer::refused;
pub use self::identity::IdTokenHint;
use super::apps::Apps;
use super::hooks::Hooks;
use super::keys::Keys;
use super::session::Sessions;
use crate::domain::App;
use crate::store::sql::Store;
use crate::upstream::Providers;

/// Tells an opaque token from a JWT, and lets a scanner find one that has leaked.
const OPAQUE_PREFIX: &str = "braid_at_";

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
    fn issuer_for<'a>(&'a self, app: &'a App) -> &'a str {
        app.style.issuer.as_deref().unwrap_or(&self.issuer)
    }
}
