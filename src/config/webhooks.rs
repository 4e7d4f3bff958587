//! The `[webhooks.*]` and `[hooks.*]` tables.

use std::time::Duration;

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};
use schemars::JsonSchema;
use serde::Deserialize;
use strum::IntoEnumIterator;
use url::Url;

use crate::domain::webhook::{Endpoint, Topic, Webhook};

const HOOK_TIMEOUT: Duration = Duration::from_secs(2);
const LONGEST_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Deserialize, JsonSchema)]
pub struct WebhookSettings {
    url: Receiver,
    secret: SigningSecret,
    /// Default: all.
    events: Option<Vec<Topic>>,
}

#[derive(Deserialize, JsonSchema)]
pub struct HookSettings {
    url: Receiver,
    secret: SigningSecret,
    timeout: Option<Timeout>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct HooksSettings {
    pub before_signup: Option<HookSettings>,
    pub token: Option<HookSettings>,
}

impl WebhookSettings {
    pub fn into_webhook(self, name: String) -> Webhook {
        let endpoint = Endpoint { url: self.url.0, key: self.secret.0, timeout: LONGEST_TIMEOUT };
        Webhook { name, endpoint, topics: self.events.unwrap_or_else(|| Topic::iter().collect()) }
    }
}

impl From<HookSettings> for Endpoint {
    fn from(hook: HookSettings) -> Self {
        Self {
            url: hook.url.0,
            key: hook.secret.0,
            timeout: hook.timeout.map_or(HOOK_TIMEOUT, |timeout| timeout.0),
        }
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
struct Receiver(Url);

impl TryFrom<String> for Receiver {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let url = crate::domain::text::parse_web_url(&text);
        url.map(Self).ok_or("write a full URL that starts with https://")
    }
}

/// As in Standard Webhooks.
#[derive(Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
struct SigningSecret(Vec<u8>);

impl TryFrom<String> for SigningSecret {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let encoded = text.strip_prefix("whsec_").unwrap_or(&text).trim_end_matches('=');
        let key = BASE64_STANDARD_NO_PAD.decode(encoded).ok().filter(|key| key.len() >= 24);
        key.map(Self).ok_or("write whsec_ and 24 bytes or more in base64; `echo whsec_$(openssl rand -base64 32)` makes one")
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
struct Timeout(Duration);

impl TryFrom<String> for Timeout {
    type Error = &'static str;

    /// Unlike other durations, it may be under a second.
    fn try_from(text: String) -> Result<Self, Self::Error> {
        let timeout = humantime::parse_duration(&text.to_ascii_lowercase()).ok();
        let timeout = timeout.filter(|timeout| !timeout.is_zero() && *timeout <= LONGEST_TIMEOUT);
        timeout.map(Self).ok_or("write a time of up to ten seconds, such as \"2s\" or \"500ms\"")
    }
}
