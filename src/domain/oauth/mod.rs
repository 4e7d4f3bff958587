//! The types and pure rules of OAuth 2.0 and OpenID Connect, with Braid as the server.

mod authorize;
mod fault;
mod grant;
mod parameters;
pub mod scope;

pub use authorize::{
    ACR_VALUES, AuthorizeRequest, EXCHANGE, HELD, MAX_STATE_BYTES, Need, login_hint,
    wants_new_sign_in,
};
pub use fault::Fault;
pub use grant::{Consent, Grant, GrantType, LogoutNotice, Refresh, RefreshAge};
pub use parameters::Parameters;
pub use scope::{Access, Api, Scope};
