//! `providers.toml`: each table laid over its preset, checked, and made into a [`Provider`].

mod build;
mod credentials;
mod field;
mod membership;
mod presets;
mod settings;
mod trust;
mod urls;

use std::collections::BTreeMap;

use url::Url;

pub use self::credentials::Credential;
use self::field::{EmailFields, Fields};
pub use self::field::{Field, Piece};
pub use self::membership::Conditions;
use self::membership::Membership;
pub use self::presets::{PresetFacts, Presets};
pub use self::settings::{
    CallbackNeeds, ClientAuth, IdTokenAlgorithm, ProfileMethod, Protocol, ProviderSettings,
    ResponseMode, RevokeStyle,
};
use self::settings::{Offline, PostedName, Regions};
use self::trust::EmailTrust;
use self::urls::Urls;
use super::env::{Env, ExpandError};
use super::error::ConfigError;
use super::reader::Reader;
use super::tree::{Node, Value, same_key};
use crate::domain::connection::PairwiseClient;
use crate::support::is_loopback;

#[derive(Clone, Debug)]
pub struct Provider {
    pub id: String,
    /// The name of its preset, if that stands for one company's servers.
    pub hosted_preset: Option<String>,
    pub label: String,
    pub icon: Option<String>,
    pub has_button: bool,
    pub login_domains: Vec<String>,
    pub protocol: Protocol,
    /// Whose word an identity is. It outlives the table's name, but not a change of server.
    pub authority: String,
    pub client_id: String,
    pub pairwise_subjects: bool,
    pub credential: Credential,
    pub client_auth: Option<ClientAuth>,
    /// Every accepted spelling, the proper one first. A plain OAuth provider may have none.
    pub issuers: Vec<String>,
    pub allowed_tenants: Option<Vec<String>>,
    pub audiences: Vec<String>,
    pub urls: Urls,
    pub regions: Regions,
    pub allow_http: bool,
    pub scopes: Vec<String>,
    pub scope_separator: String,
    pub params: BTreeMap<String, String>,
    pub choose_account_params: BTreeMap<String, String>,
    pub profile_params: BTreeMap<String, String>,
    pub profile_method: ProfileMethod,
    pub profile_body: Option<String>,
    pub profile_expects: BTreeMap<String, String>,
    pub token_scheme: String,
    pub headers: BTreeMap<String, String>,
    pub token_proof_param: Option<String>,
    pub pkce: bool,
    pub nonce: bool,
    pub userinfo: bool,
    pub response_mode: ResponseMode,
    pub id_token_algorithms: Vec<IdTokenAlgorithm>,
    pub posted_name: Option<PostedName>,
    pub subject: Field,
    pub verified_flags: Vec<String>,
    pub fields: Fields,
    pub emails_fields: EmailFields,
    pub email_trust: EmailTrust,
    pub membership: Membership,
    pub store_tokens: bool,
    pub optional_scopes: Vec<String>,
    pub offline: Offline,
    pub revoke_url: Option<String>,
    pub revoke_style: RevokeStyle,
    pub revoke_on_delete: bool,
    pub signed_requests: bool,
    pub bad_client_errors: Vec<String>,
    pub callback_needs: Option<CallbackNeeds>,
    /// Below `public_url`.
    pub callback_path: String,
    pub adds_fragment: bool,
}

impl Provider {
    pub fn pairwise_client(&self) -> Option<PairwiseClient> {
        self.pairwise_subjects.then(|| PairwiseClient {
            provider: self.id.clone(),
            authority: self.authority.clone(),
            client_id: self.client_id.clone(),
        })
    }

    /// Its own, or one of its native apps'.
    pub fn has_client(&self, id: &str) -> bool {
        self.client_id == id || self.audiences.iter().any(|own| own == id)
    }

    pub fn may_ask_for(&self, scopes: &[String]) -> bool {
        scopes
            .iter()
            .all(|scope| self.optional_scopes.contains(scope) || self.scopes.contains(scope))
    }
}

/// Secrets and tokens go only over TLS, unless they stay on this machine or the admin says so.
pub fn is_safe_endpoint(url: &Url, allow_http: bool) -> bool {
    url.scheme() == "https" || (url.scheme() == "http" && (allow_http || is_loopback(url)))
}

/// What `providers.toml` comes to.
#[derive(Clone, Default)]
pub struct ProviderList {
    /// In the file's order.
    pub usable: Vec<Provider>,
    /// One for each provider that was left out.
    pub notices: Vec<String>,
    /// Whether any has `require` or `allowed_tenants`. One that is disabled or was left out counts,
    /// so that neither an outage nor a forgotten variable opens registration.
    pub restricts_entry: bool,
}

pub(super) fn load(tree: &Node, env: &Env) -> Result<ProviderList, ConfigError> {
    let presets = presets::Presets::load()?;
    let mut providers: Vec<Provider> = Vec::new();
    let mut notices = Vec::new();
    let mut restricts_entry = false;
    for (name, table) in tree.entries() {
        let table = Table { name, node: table, tree };
        table.check_shape()?;
        let is_restricted = table.sets("require") || table.sets("allowed_tenants");
        if table.read("enabled", env)? == Some(false) {
            restricts_entry |= is_restricted;
            continue;
        }
        if let Some(variable) = table.unset_credential(env) {
            notices.push(format!("provider {name} is left out: {variable} is not set"));
            restricts_entry |= is_restricted;
            continue;
        }
        let provider = build::provider(&table, presets.for_table(&table, env)?, env)?;
        let path = &provider.callback_path;
        if let Some(other) = providers.iter().find(|p| p.callback_path.eq_ignore_ascii_case(path)) {
            return Err(
                table.error("callback_path", format!("{} has it too; change one", other.id))
            );
        }
        if let Some(other) = providers
            .iter()
            .find(|p| p.login_domains.iter().any(|domain| provider.login_domains.contains(domain)))
        {
            return Err(table.error(
                "login_domains",
                format!("{} has one of these too; keep it in one", other.id),
            ));
        }
        restricts_entry |=
            !provider.membership.require.is_empty() || provider.allowed_tenants.is_some();
        providers.push(provider);
    }
    Ok(ProviderList { usable: providers, notices, restricts_entry })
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

    fn missing(&self, key: &str, what: &str) -> ConfigError {
        self.error(key, format!("is missing or empty; set it to {what}"))
    }

    fn sets(&self, key: &str) -> bool {
        self.node.get_or_file(key).is_some()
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
        let keys = ["client_id", "client_secret", "team_id", "key_id", "private_key"];
        keys.iter().flat_map(|key| [key.to_string(), format!("{key}_file")]).find_map(|key| {
            match &self.node.get(&key)?.value {
                Value::Text(text) => match env.expand(text) {
                    Err(ExpandError::Unset(variable)) => Some(variable),
                    _ => None,
                },
                _ => None,
            }
        })
    }
}
