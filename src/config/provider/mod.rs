//! `providers.toml`: each table laid over its preset, checked, and made into a [`Provider`].

mod build;
mod presets;
mod settings;
mod trust;

use std::collections::BTreeMap;

use url::Url;

pub use settings::{ClientAuth, IdTokenAlgorithm, Protocol, ResponseMode};
pub use trust::EmailTrust;

use super::env::ExpandError;
use super::reader::Reader;
use super::tree::{Node, Value, same_key};
use super::{ConfigError, Env};
use crate::support::Secret;
use crate::support::is_loopback;

#[derive(Clone, Debug)]
pub struct Provider {
    pub id: String,
    pub label: String,
    pub icon: Option<String>,
    pub protocol: Protocol,
    /// Whose word an identity is. It outlives the table's name, but not a change of server.
    pub authority: String,
    pub client_id: String,
    pub client_secret: Option<Secret>,
    pub client_auth: Option<ClientAuth>,
    /// Every accepted spelling, the proper one first. A plain OAuth provider may have none.
    pub issuers: Vec<String>,
    /// Absent when the settings name every endpoint themselves.
    pub discovery_url: Option<Url>,
    pub authorize_url: Option<Url>,
    pub token_url: Option<Url>,
    pub profile_url: Option<Url>,
    pub emails_url: Option<Url>,
    pub jwks_url: Option<Url>,
    pub allow_http: bool,
    pub scopes: Vec<String>,
    pub params: BTreeMap<String, String>,
    pub choose_account_params: BTreeMap<String, String>,
    pub profile_params: BTreeMap<String, String>,
    pub headers: BTreeMap<String, String>,
    pub token_proof_param: Option<String>,
    pub pkce: bool,
    pub nonce: bool,
    pub userinfo: bool,
    pub response_mode: ResponseMode,
    pub id_token_algorithms: Vec<IdTokenAlgorithm>,
    pub fields: Fields,
    pub email_trust: EmailTrust,
    /// Below `public_url`.
    pub callback_path: String,
    pub adds_fragment: bool,
}

/// JSON pointers into a provider's answer.
#[derive(Clone, Debug)]
pub struct Fields {
    /// Tried in order.
    pub subject: Vec<String>,
    pub email: String,
    pub email_verified: String,
    pub name: String,
    pub handle: String,
    pub picture: String,
}

/// Secrets and tokens go only over TLS, unless they stay on this machine or the admin says so.
pub fn is_safe_endpoint(url: &Url, allow_http: bool) -> bool {
    url.scheme() == "https" || (url.scheme() == "http" && (allow_http || is_loopback(url)))
}

/// The usable providers in the file's order, and a notice for each that was left out.
pub(super) fn load(tree: &Node, env: &Env) -> Result<(Vec<Provider>, Vec<String>), ConfigError> {
    let presets = presets::Presets::load()?;
    let mut providers: Vec<Provider> = Vec::new();
    let mut notices = Vec::new();
    for (name, table) in tree.entries() {
        let table = Table { name, node: table, tree };
        table.check_shape()?;
        if table.read("enabled", env)? == Some(false) {
            continue;
        }
        if let Some(variable) = table.unset_credential(env) {
            notices.push(format!("provider {name} is left out: {variable} is not set"));
            continue;
        }
        let provider = build::provider(&table, presets.for_table(&table, env)?, env)?;
        let path = &provider.callback_path;
        if let Some(other) = providers.iter().find(|p| p.callback_path.eq_ignore_ascii_case(path)) {
            return Err(
                table.error("callback_path", format!("{} has it too; change one", other.id))
            );
        }
        providers.push(provider);
    }
    Ok((providers, notices))
}

/// One table as the admin wrote it.
struct Table<'a> {
    name: &'a str,
    node: &'a Node,
    tree: &'a Node,
}

impl Table<'_> {
    fn error(&self, key: &str, message: impl Into<String>) -> ConfigError {
        let path: Vec<&str> = [self.name].into_iter().chain(key.split_terminator('.')).collect();
        self.tree.error(&path, message)
    }

    fn read<T: serde::de::DeserializeOwned>(
        &self,
        key: &str,
        env: &Env,
    ) -> Result<Option<T>, ConfigError> {
        let read = |node| Reader::new(node, &format!("{}.{key}", self.name), env).read();
        self.node.get(key).map(read).transpose()
    }

    fn check_shape(&self) -> Result<(), ConfigError> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        if !matches!(self.node.value, Value::Table(_)) {
            Err(self.error(
                "",
                "keys belong under a provider's name in single brackets, such as [google]",
            ))
        } else if same_key(self.name, "providers") {
            Err(self
                .error("", "leave out \"providers.\" and write only the name, such as [google]"))
        } else if self.name.is_empty() || self.name.len() > 64 || !self.name.chars().all(is_plain) {
            Err(self.error(
                "",
                "name a provider with letters, digits, - and _; `label` is what people see",
            ))
        } else {
            Ok(())
        }
    }

    fn unset_credential(&self, env: &Env) -> Option<String> {
        let keys = ["client_id", "client_secret", "client_id_file", "client_secret_file"];
        keys.iter().find_map(|key| match &self.node.get(key)?.value {
            Value::Text(text) => match env.expand(text) {
                Err(ExpandError::Unset(variable)) => Some(variable),
                _ => None,
            },
            _ => None,
        })
    }
}
