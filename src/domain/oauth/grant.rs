use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::app::App;
use super::granted_scope::Scope;
use super::scope;
use crate::domain::signin::{Authentication, Session};
use crate::domain::user::UserKey;
use crate::domain::visitor::ClientInfo;
use crate::support::{Secret, Timestamp};

/// Two tabs that refresh together both hold the same token, and neither is a thief.
const REUSE_GRACE: Duration = Duration::from_secs(10);

/// What a user has let an app do. Its tokens work on Braid's routes only while it is live.
#[derive(Clone, Debug)]
pub struct Grant {
    pub id: String,
    pub app: String,
    pub user: UserKey,
    /// The session that gave it. A device's is its own.
    pub sid: String,
    /// As it was when the grant was given.
    pub authentication: Authentication,
    /// The value of `acr_values` that was met.
    pub acr: Option<String>,
    pub scope: Scope,
    /// Present with `offline_access`.
    pub refresh: Option<RefreshFamily>,
    pub used_at: Timestamp,
    pub expires: Timestamp,
    /// It is kept for a while, so that its code cannot make it again.
    pub ended: bool,
}

/// A family of refresh tokens. Each is its number, authenticated with this key.
#[derive(Clone, Debug)]
pub struct RefreshFamily {
    pub key: Secret,
    pub generation: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RefreshAge {
    Newest,
    /// Replaced a moment ago, by the newest.
    JustReplaced,
    Reused,
}

impl Grant {
    pub fn is_live(&self, now: Timestamp) -> bool {
        !self.ended && now < self.expires
    }

    pub fn is_refreshable(&self, app: &App, now: Timestamp) -> bool {
        self.is_live(now)
            && app.has_scope(scope::OFFLINE)
            && now < self.used_at + app.refresh_lifetime
    }

    pub fn age_of(&self, generation: i64, now: Timestamp) -> RefreshAge {
        match self.refresh.as_ref().map(|newest| newest.generation - generation) {
            Some(0) => RefreshAge::Newest,
            Some(1) if now.distance_to(self.used_at) < REUSE_GRACE => RefreshAge::JustReplaced,
            _ => RefreshAge::Reused,
        }
    }

    /// It stands in for its session, which an offline grant outlives.
    pub fn session(&self) -> Session {
        Session {
            sid: self.sid.clone(),
            user: self.user,
            authentication: self.authentication.clone(),
            client: ClientInfo::default(),
            last_seen_at: self.used_at,
        }
    }
}

/// What a user has agreed to for a third party's app.
#[derive(Clone, Debug)]
pub struct Consent {
    pub app: String,
    pub scopes: Vec<String>,
    pub given_at: Timestamp,
}

/// Tells an app's server that a session has ended (OpenID Connect Back-Channel Logout).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BackchannelLogout {
    pub app: String,
    pub sub: String,
    pub sid: String,
}
