//! Settings: read from `braid.toml`, `providers.toml` and the environment, checked, and typed.

mod access;
mod apps;
mod branding;
mod env;
mod error;
mod file;
mod load;
mod mail;
mod passwords;
pub mod provider;
mod reader;
mod schema;
mod second_factor;
mod settings;
mod token_style;
mod tree;
mod values;
mod warnings;
mod webhooks;

pub use access::AccessRules;
pub use apps::stored_app;
pub use branding::Branding;
pub use env::Env;
pub use error::ConfigError;
pub use load::{Config, DatabaseLocation, ProviderFile, Sources};
pub use mail::{Mail, MailTransport, Smtp, SmtpSecurity};
pub use passwords::{HashCost, PasswordSettings};
pub use schema::{providers_schema, settings_schema};
pub use settings::{Log, LogFormat, LogLevel, RateLimits};
pub use values::TrustedProxies;

pub const EXAMPLE_SETTINGS: &str = include_str!("braid.example.toml");
pub const EXAMPLE_PROVIDERS: &str = include_str!("../../providers.toml");
