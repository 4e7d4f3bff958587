use std::collections::BTreeSet;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use crate::config::{AccessRules, Config, stored_app};
use crate::domain::oauth::{Algorithm, App, StoredApp, TokenForm};
use crate::domain::{Code, PublicUrl, Result};
use crate::store::sql::engine::Store;

#[derive(Clone)]
pub struct Apps {
    configured: Arc<[Arc<App>]>,
    /// Those, then the ones that admins have made.
    all: Arc<RwLock<Arc<[Arc<App>]>>>,
    /// As they were last read. Reloads take turns, so that an older reading never replaces a newer.
    stored: Arc<tokio::sync::Mutex<Vec<StoredApp>>>,
    pub rules: Arc<AccessRules>,
    pub(super) default_app: Option<String>,
    braid: Arc<App>,
    pub(super) public_url: PublicUrl,
}

/// Keeps a node up with the apps that are made on others.
pub struct AppWatch {
    pub apps: Apps,
    pub store: Store,
}

impl Apps {
    pub fn new(config: &Config) -> Self {
        let audience = config.public_url.to_string();
        let configured: Arc<[_]> = config.apps.iter().cloned().map(Arc::new).collect();
        Self {
            all: RwLock::new(configured.clone()).into(),
            stored: Arc::default(),
            configured,
            rules: config.access.clone().into(),
            default_app: config.default_app.clone(),
            braid: App { name: "Braid".into(), audience, ..App::new(App::BRAID) }.into(),
            public_url: config.public_url.clone(),
        }
    }

    /// Reads the stored ones again. The settings hide one whose id they have as an id or audience.
    pub async fn reload(&self, store: &Store) -> Result<()> {
        let mut known = self.stored.lock().await;
        let stored = store.read().apps().await?;
        if stored != *known {
            let build = |app: &StoredApp| {
                stored_app(app, &self.public_url)
                    .inspect_err(|_| tracing::error!(app = app.id, "a stored app is not valid"))
                    .ok()
            };
            let made = stored
                .iter()
                .filter(|app| !self.is_name_taken(&app.id))
                .filter_map(build)
                .map(Arc::new);
            *self.all.write().unwrap_or_else(PoisonError::into_inner) =
                self.configured.iter().cloned().chain(made).collect();
            *known = stored;
        }
        Ok(())
    }

    pub fn all(&self) -> Arc<[Arc<App>]> {
        self.all.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(in crate::flow) fn is_configured(&self, id: &str) -> bool {
        self.configured.iter().any(|app| app.id == id)
    }

    /// Whether the settings have it as an app's id, or as an audience.
    pub(in crate::flow) fn is_name_taken(&self, name: &str) -> bool {
        let of_apps = self.configured.iter().flat_map(|app| [&app.id, &app.audience]);
        of_apps
            .chain(self.rules.apis.iter().map(|api| &api.audience))
            .any(|taken| taken.eq_ignore_ascii_case(name))
    }

    pub fn get(&self, id: &str) -> Result<Arc<App>> {
        self.all().iter().find(|app| app.id == id).cloned().ok_or(Code::UnknownApp.into())
    }

    pub fn named_or_default(&self, id: Option<&str>) -> Result<Arc<App>> {
        self.get(id.or(self.default_app.as_deref()).ok_or(Code::UnknownApp)?)
    }

    /// An app that is gone is known by its id.
    pub fn name_of(&self, id: &str) -> String {
        self.get(id).map_or_else(|_| id.to_owned(), |app| app.name.clone())
    }

    /// Stands for Braid itself, in tokens that name no app.
    pub fn braid(&self) -> Arc<App> {
        self.braid.clone()
    }

    /// Whoever a token's `client_id` names.
    pub(in crate::flow) fn holder_of(&self, client_id: &str) -> Option<Arc<App>> {
        if client_id == App::BRAID { Some(self.braid()) } else { self.get(client_id).ok() }
    }

    /// Every OpenID provider must offer RS256.
    pub fn id_token_algorithms(&self) -> BTreeSet<Algorithm> {
        self.configured.iter().map(|app| app.id_token_algorithm).chain([Algorithm::RS256]).collect()
    }

    pub(in crate::flow) fn algorithms(&self) -> BTreeSet<Algorithm> {
        let of_access_tokens =
            self.configured.iter().chain([&self.braid]).filter_map(|app| match app.style.form {
                TokenForm::Signed(algorithm) => Some(algorithm),
                _ => None,
            });
        of_access_tokens.chain(self.id_token_algorithms()).collect()
    }

    pub(in crate::flow) fn longest_token(&self) -> Duration {
        self.configured
            .iter()
            .map(|app| app.token_lifetime)
            .fold(self.braid.token_lifetime, Duration::max)
    }
}
