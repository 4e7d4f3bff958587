//! Consent: the scopes that users have allowed each app, and the removal of an app's access.

use derive_new::new;
use serde::Serialize;

use crate::domain::audit::Event;
use crate::domain::oauth::{App, Scope, scope};
use crate::domain::users::{User, UserKey};
use crate::domain::{Actor, Result};
use crate::flow::apps::Apps;
use crate::flow::sessions::SignedIn;
use crate::store::sql::engine::{Reads, Store, Tx};
use crate::store::sql::signin::SessionSelector;
use crate::support::Timestamp;

/// The data for a consent page: which app asks which user for which scopes.
#[derive(Serialize)]
pub struct ConsentPrompt {
    pub app: String,
    pub who: String,
    pub user_id: String,
    pub scopes: Vec<ScopeDescription>,
}

#[derive(Serialize)]
pub struct ScopeDescription {
    name: String,
    /// Whether this is one of Braid's own scopes, for which the message catalogue has a description.
    built_in: bool,
    /// The name of the API that defines this scope.
    api: Option<String>,
}

/// An app that has the user's consent, or that holds a refresh token for the user.
pub struct ConnectedApp {
    pub id: String,
    pub name: String,
    pub scopes: Vec<ScopeDescription>,
    pub last_used_at: Timestamp,
}

pub(super) async fn is_consented(
    reads: &Reads,
    user: UserKey,
    app: &App,
    asked: &Scope,
) -> Result<bool> {
    let consent = reads.consent(user, &app.id).await?;
    Ok(consent.is_some_and(|consent| {
        asked.names_for_consent().iter().all(|name| consent.scopes.contains(name))
    }))
}

/// Adds the requested scopes to the user's consent. The caller must have locked the user. Does nothing
/// if the consent has them already, or for a first-party app, which needs no consent.
pub(super) async fn add_consent(
    tx: &Tx,
    me: &SignedIn,
    app: &App,
    asked: &Scope,
    actor: &Actor,
) -> Result<()> {
    if !app.is_third_party() || is_consented(tx, me.user.key, app, asked).await? {
        return Ok(());
    }
    let mut scopes =
        tx.consent(me.user.key, &app.id).await?.map_or(Vec::new(), |consent| consent.scopes);
    let asked = asked.names_for_consent();
    scopes.retain(|name| !asked.contains(name));
    scopes.extend(asked);
    tx.set_consent(me.user.key, &app.id, &scopes).await?;
    tx.record(Some(me.user.key), &Event::AppAllowed { app: app.id.clone(), scopes }, actor).await
}

#[derive(new)]
pub struct Consents {
    store: Store,
    apps: Apps,
}

impl Consents {
    fn describe_scopes(&self, names: &[String]) -> Vec<ScopeDescription> {
        let show = |name: &String| ScopeDescription {
            name: name.clone(),
            built_in: scope::BUILT_IN.contains(&name.as_str()),
            api: self
                .apps
                .apis()
                .iter()
                .find(|api| api.scopes.contains(name))
                .map(|api| api.name.clone()),
        };
        // Every token reveals who the user is, so the pages always say that and need no entry for `openid`.
        names.iter().filter(|name| *name != scope::OPENID).map(show).collect()
    }

    pub(super) async fn consent_prompt(
        &self,
        app: &App,
        scope: &Scope,
        me: &SignedIn,
    ) -> Result<ConsentPrompt> {
        Ok(ConsentPrompt {
            app: app.name.clone(),
            who: self.store.read().account(me.user.clone()).await?.display_name().to_owned(),
            user_id: me.user.id.clone(),
            scopes: self.describe_scopes(&scope.names_for_consent()),
        })
    }

    /// Returns the user's connected apps, the most recently used first.
    pub async fn connected_apps(&self, user: &User) -> Result<Vec<ConnectedApp>> {
        let reads = self.store.read();
        let mut grants = reads.live_grants(user.key, self.store.now()).await?;
        grants.retain(|grant| grant.refresh.is_some());
        let consents = reads
            .consents(user.key)
            .await?
            .into_iter()
            .map(|given| (given.app, given.scopes, given.given_at));
        let mut uses: Vec<_> = consents
            .chain(grants.into_iter().map(|grant| (grant.app, grant.scope.names, grant.used_at)))
            .collect();
        uses.sort_by_key(|(_, _, at)| std::cmp::Reverse(*at));
        let mut apps: Vec<ConnectedApp> = Vec::new();
        for (id, _, last_used_at) in &uses {
            if apps.iter().all(|app| app.id != *id) {
                let names =
                    uses.iter().filter(|(app, ..)| app == id).flat_map(|(_, names, _)| names);
                let scopes = self.describe_scopes(&scope::distinct(names.map(String::as_str)));
                apps.push(ConnectedApp {
                    id: id.clone(),
                    name: self.apps.name_of(id).await?,
                    scopes,
                    last_used_at: *last_used_at,
                });
            }
        }
        Ok(apps)
    }

    pub async fn remove_app(&self, user: &User, app: &str, actor: &Actor) -> Result<()> {
        if !crate::domain::is_identifier(app) {
            return Ok(());
        }
        self.store
            .write(|tx| async move {
                tx.lock_user(user.key).await?;
                tx.queue_backchannel_logouts(user.key, SessionSelector::All, Some(app)).await?;
                if tx.remove_consent(user.key, app).await? | tx.end_grants_to(user.key, app).await?
                {
                    tx.record(Some(user.key), &Event::AppRemoved { app: app.to_owned() }, actor)
                        .await?;
                }
                Ok(())
            })
            .await
    }
}
