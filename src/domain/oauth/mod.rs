//! The types and pure rules of OAuth 2.0 and OpenID Connect, with Braid as the server.

mod authorize;
mod fault;
mod grant;
mod parameters;
pub mod scope;

pub use self::authorize::{
    ACR_VALUES, AuthorizeRequest, EXCHANGE, HELD, MAX_STATE_BYTES, Need, login_hint,
    wants_new_sign_in,
};
pub use self::fault::Fault;
pub use self::grant::{Consent, Grant, GrantType, LogoutNotice, Refresh, RefreshAge};
pub use self::parameters::Parameters;
pub use self::scope::{Access, Api, Scope, distinct};
