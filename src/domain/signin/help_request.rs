//! Help requests: a person who cannot sign in asks an admin for help.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr};
use utoipa::ToSchema;

use super::amr::AuthMethod;
use super::attempt::AccountVersion;
use super::linking::Rule;
use crate::domain::connections::ExternalProfile;
use crate::domain::users::UserKey;
use crate::support::Timestamp;

pub const HELP_REQUEST_LIFETIME: Duration = Duration::from_secs(30 * 24 * 3600);
pub const MAX_HELP_REQUESTS_PER_ACCOUNT: usize = 5;

/// Where the person's sign-in stopped, and what they had proved by then.
#[derive(Clone, Serialize, Deserialize)]
pub struct HelpRequestDetails {
    pub account: AccountVersion,
    /// Whether the person reached the second-factor step and could not pass it.
    pub lacks_factor: bool,
    #[serde(rename = "arrival")]
    pub external: Option<ExternalProfile>,
    pub rule: Option<Rule>,
    pub methods: Vec<AuthMethod>,
    pub locale: Option<String>,
    pub note: Option<String>,
    pub ip: Option<String>,
}

pub struct HelpRequest {
    pub key: i64,
    pub user: UserKey,
    pub help_details: HelpRequestDetails,
    pub created_at: Timestamp,
}

/// What an admin can do to resolve a help request.
#[derive(
    Clone, Copy, Debug, PartialEq, Serialize, Deserialize, EnumString, IntoStaticStr, ToSchema,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Remedy {
    Link,
    ResetSecondFactor,
    /// Remove the email from an account that never verified it, so that a new account can have it.
    TakeAddress,
    /// Create an account without the email, which is another person's.
    NewAccount,
}
