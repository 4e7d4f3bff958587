//! The `[second_factor]` table.

use schemars::JsonSchema;
use serde::Deserialize;

use super::values::DurationSetting;
use crate::domain::users::FactorPolicy;

#[derive(Deserialize, JsonSchema)]
#[serde(default)]
pub struct SecondFactorSettings {
    required_for_roles: Vec<String>,
    trust_browsers: bool,
    trust_for: DurationSetting,
}

impl Default for SecondFactorSettings {
    fn default() -> Self {
        Self {
            required_for_roles: Vec::new(),
            trust_browsers: true,
            trust_for: DurationSetting::days(30),
        }
    }
}

impl From<SecondFactorSettings> for FactorPolicy {
    fn from(settings: SecondFactorSettings) -> Self {
        Self {
            required_for_roles: settings.required_for_roles,
            trust_for: settings.trust_browsers.then_some(settings.trust_for.0),
        }
    }
}
