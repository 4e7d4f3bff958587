//! `providers.toml`: each table is laid over its preset, checked, and made into a [`Provider`].
//!
//! `settings` has the keys as they are written, and `checked` what the rest of Braid reads. Nothing
//! here contacts a provider; `upstream` does.

mod build;
mod checked;
mod credentials;
mod field;
mod list;
mod membership;
mod presets;
mod settings;
mod table;
mod trust;
mod urls;

pub use self::checked::{OAuthSettings, ProtocolSettings, Provider};
pub use self::credentials::Credential;
pub use self::field::{Field, PatternPart};
pub(in crate::config) use self::list::load;
pub use self::list::{LeftOutProvider, ProviderList};
pub use self::presets::{PresetSummary, Presets};
pub use self::settings::{
    CallbackNeeds, ClientAuth, Conditions, IdTokenAlgorithm, ProfileMethod, Protocol,
    ProviderSettings, ResponseMode, RevokeStyle,
};
pub use self::urls::is_safe_endpoint;
