use serde::{Deserialize, Serialize};

use super::app::App;
use super::granted_scope::Scope;
use super::refresh_family::RefreshFamily;
use super::scope;
use crate::domain::signin::{Authentication, Session};
use crate::domain::users::UserKey;
use crate::domain::visitor::ClientInfo;
use crate::support::Timestamp;

/// A user's authorization of an app. Braid's routes accept the grant's tokens only while it is live.
#[derive(Clone, Debug)]
pub struct Grant {
    pub id: String,
    pub app: String,
    pub user: UserKey,
    /// The id of the session that created the grant. A device grant has a `sid` of its own.
    pub sid: String,
    /// How the user had authenticated when the grant was created.
    pub authentication: Authentication,
    /// The value of `acr_values` that was met.
    pub acr: Option<String>,
    pub scope: Scope,
    /// Present if the grant has the scope `offline_access`.
    pub refresh: Option<RefreshFamily>,
    /// When the grant was created, or its newest refresh token was issued.
    pub used_at: Timestamp,
    pub expires: Timestamp,
    /// An ended grant is kept for a while, so that a replay of its authorization code cannot create it again.
    pub ended: bool,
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

    /// Builds a session from the grant's own data, because an offline grant outlives the real session.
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

/// The scopes that a user has approved for a third-party app.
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
