mod api;
mod authorize;
mod check;
mod client;
mod client_secret;
mod discovery;
mod emails;
mod id_token;
mod issuer;
mod native;
mod revoke;
mod signed_request;
mod token_endpoint;
mod userinfo;

pub use self::authorize::{AuthorizeOptions, TripSecrets};
pub use self::client::{Answer, Provider, Reply, read_profile};
pub use self::discovery::Endpoints;
pub use self::native::NativeToken;
