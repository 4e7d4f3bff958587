//! Who makes a change. Every change has an actor, for the audit trail and for permission checks.

use serde::Serialize;
use strum::{EnumDiscriminants, EnumString, IntoStaticStr};
use utoipa::ToSchema;

use super::visitor::{ClientInfo, Visitor};

#[derive(Clone, Debug, EnumDiscriminants)]
#[strum_discriminants(
    name(ActorType),
    derive(Serialize, EnumString, IntoStaticStr, ToSchema),
    serde(rename_all = "snake_case"),
    strum(serialize_all = "snake_case")
)]
pub enum Actor {
    /// The account's owner, or a visitor who is not signed in yet.
    User(ClientInfo),
    Admin {
        user_id: String,
        client: ClientInfo,
    },
    /// An app that calls the admin API with a token of its own.
    App {
        app_id: String,
        client: ClientInfo,
    },
    /// The operator, with a `braid` command.
    Command,
    /// The person who opened the setup link, which creates the first admin.
    SetupLink(ClientInfo),
    /// The setting `accounts.first_admin`, which takes effect when the person that it names signs in.
    FirstAdmin(ClientInfo),
    /// An upstream provider, by its id.
    Provider(String),
    /// Braid's own scheduled work.
    System,
}

impl Actor {
    /// Returns the `actor` field of an audit event. Only actors with admin rights have one.
    pub fn admin_name(&self) -> Option<String> {
        match self {
            Self::Admin { user_id, .. } => Some(user_id.clone()),
            Self::App { app_id, .. } => Some(format!("app:{app_id}")),
            Self::Command => Some("command".into()),
            Self::SetupLink(_) => Some("setup link".into()),
            Self::FirstAdmin(_) => Some("first_admin".into()),
            Self::User(_) | Self::Provider(_) | Self::System => None,
        }
    }

    /// Whether this actor may act on other people's accounts.
    pub fn is_admin(&self) -> bool {
        matches!(self, Self::Admin { .. } | Self::App { .. } | Self::Command)
    }

    pub fn client(&self) -> Option<&ClientInfo> {
        match self {
            Self::User(client)
            | Self::Admin { client, .. }
            | Self::App { client, .. }
            | Self::SetupLink(client)
            | Self::FirstAdmin(client) => Some(client),
            Self::Command | Self::Provider(_) | Self::System => None,
        }
    }
}

impl ClientInfo {
    pub fn actor(&self) -> Actor {
        Actor::User(self.clone())
    }
}

impl Visitor {
    pub fn actor(&self) -> Actor {
        self.client.actor()
    }
}
