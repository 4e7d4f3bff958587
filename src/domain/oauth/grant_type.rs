use schemars::JsonSchema;
use serde::Deserialize;
use strum::{EnumIter, EnumString, IntoStaticStr};

#[derive(
    Clone, Copy, Debug, PartialEq, Deserialize, EnumIter, EnumString, IntoStaticStr, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum GrantType {
    AuthorizationCode,
    RefreshToken,
    ClientCredentials,
    #[serde(alias = "urn:ietf:params:oauth:grant-type:device_code")]
    #[strum(serialize = "urn:ietf:params:oauth:grant-type:device_code")]
    DeviceCode,
    Password,
    #[serde(alias = "urn:ietf:params:oauth:grant-type:token-exchange")]
    #[strum(serialize = "urn:ietf:params:oauth:grant-type:token-exchange")]
    TokenExchange,
}

impl GrantType {
    /// Returns the name used in the settings, such as `device_code`, without any URN prefix.
    pub fn short_name(self) -> String {
        <&str>::from(self).rsplit(':').next().unwrap_or_default().replace('-', "_")
    }
}
