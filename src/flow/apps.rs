//! The one lookup for apps, and the checks on where a request may lead.

use std::collections::BTreeSet;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use crate::config::{AccessRules, Config, stored_app};
use crate::domain::oauth::{self, AuthorizeRequest, Parameters, scope};
use crate::domain::{
    Algorithm, App, AppReturn, Code, Delivery, Destination, DestinationRequest, FieldError,
    PublicUrl, Result, ReturnAddress, StoredApp, TokenForm,
};
use crate::store::sql::Store;

const MAX_STATE_BYTES: usize = 1024;

#[derive(Clone)]
pub struct Apps {
    configured: Arc<[Arc<App>]>,
    /// Those, then the ones that admins have made.
    all: Arc<RwLock<Arc<[Arc<App>]>>>,
    /// As they were last read. Reloads take turns, so that an older reading never replaces a newer.
    stored: Arc<tokio::sync::Mutex<Vec<StoredApp>>>,
    pub rules: Arc<AccessRules>,
    default_app: Option<String>,
    braid: Arc<App>,
    public_url: PublicUrl,
}

/// Keeps a node up with the apps that are made on others.
pub struct AppWatch {
    pub apps: Apps,
    pub store: Store,
}

/// The web page that a request comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Caller {
    /// One of Braid's own pages, or no page at all.
    Own,
    AppOrigin(String),
}

impl Caller {
    /// Where a request names no destination, it is the page that asked.
    pub fn unless_named(&self, destination: Destination) -> Destination {
        match (destination, self) {
            (Destination::Home, Self::AppOrigin(origin)) => Destination::Url(format!("{origin}/")),
            (named, _) => named,
        }
    }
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

    /// Reads the stored ones again. An app of the settings hides one with its id.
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
                .filter(|app| !self.is_configured(&app.id))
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

    pub fn requires_factor(&self, destination: &Destination) -> bool {
        let requires_one = |app: Result<Arc<App>>| app.is_ok_and(|app| app.requires_factor);
        match (destination, destination.authorize_parameters()) {
            (Destination::App(to), _) => requires_one(self.get(&to.app)),
            (_, Some(request)) => {
                requires_one(self.return_address(&request).map(|(app, _)| app))
                    || AuthorizeRequest::acr_in(&request).is_ok_and(|acr| acr.is_some())
            }
            _ => false,
        }
    }

    /// Where an authorization request may be answered.
    pub fn return_address(&self, request: &Parameters) -> Result<(Arc<App>, ReturnAddress)> {
        let app = self.named_or_default(request.get("client_id")?)?;
        let uri = match request.get("redirect_uri")? {
            Some(uri) => Some(uri).filter(|uri| app.matches_uri(&app.redirect_uris, uri)),
            None => app.redirect_uri(None),
        };
        let is_posted = matches!(request.get("response_mode"), Ok(Some("form_post")));
        let address = ReturnAddress {
            app_name: app.name.clone(),
            uri: uri.ok_or(Code::InvalidRedirectUri)?.to_owned(),
            state: request
                .owned("state")
                .ok()
                .flatten()
                .filter(|state| state.len() <= oauth::MAX_STATE_BYTES),
            delivery: if is_posted { Delivery::FormPost } else { Delivery::Query },
        };
        Ok((app, address))
    }

    /// Whether its pages may use the cookie. A third party's may not.
    pub fn is_app_origin(&self, origin: &str) -> bool {
        !self.at_origin(origin).is_empty()
    }

    pub fn caller(&self, origin: Option<&str>) -> Result<Caller> {
        match origin.filter(|origin| *origin != self.public_url.origin()) {
            None => Ok(Caller::Own),
            Some(origin) if self.is_app_origin(origin) => Ok(Caller::AppOrigin(origin.to_owned())),
            Some(_) => Err(Code::ForbiddenOrigin.into()),
        }
    }

    fn at_origin(&self, origin: &str) -> Vec<Arc<App>> {
        self.all()
            .iter()
            .filter(|app| !app.third_party && app.has_origin(origin))
            .cloned()
            .collect()
    }

    /// The app whose token a JSON request gets: the one that it names, else the only one at its
    /// origin, else the default. An app's page gets only that app's.
    pub fn for_caller(&self, named: Option<&str>, caller: &Caller) -> Result<Arc<App>> {
        let origin = match caller {
            Caller::Own => self.public_url.origin(),
            Caller::AppOrigin(origin) => origin,
        };
        let app = match (named, self.at_origin(origin).as_slice(), self.default_app.as_deref()) {
            (None, [only], None) => only.clone(),
            (None, [only], Some(_)) if *caller != Caller::Own => only.clone(),
            (Some(id), ..) | (None, _, Some(id)) => self.get(id)?,
            (None, _, None) if *caller == Caller::Own => self.braid(),
            (None, _, None) => return Err(Code::UnknownApp.into()),
        };
        if *caller != Caller::Own && !app.has_origin(origin) {
            return Err(Code::ForbiddenOrigin.into());
        }
        takes_bare_tokens(app)
    }

    /// As [`Self::for_caller`], but only if the request names an app, or the default one takes such tokens.
    pub fn named_by_caller(
        &self,
        named: Option<&str>,
        caller: &Caller,
    ) -> Result<Option<Arc<App>>> {
        let default = self.named_or_default(None).ok().filter(|app| app.delivery != Delivery::None);
        (named.is_some() || default.is_some()).then(|| self.for_caller(named, caller)).transpose()
    }

    /// Whether a page may delete the account of the cookie that it sends.
    pub fn manages_account(&self, caller: &Caller) -> bool {
        match caller {
            Caller::Own => true,
            Caller::AppOrigin(origin) => {
                self.at_origin(origin).iter().any(|app| app.has_scope(scope::ACCOUNT))
            }
        }
    }

    pub fn destination(&self, request: &DestinationRequest) -> Result<Destination> {
        if let Some(query) = &request.authorize {
            let request = Parameters::parse(query.as_bytes());
            return self.return_address(&request).and(Destination::authorize(&request));
        }
        if request.app.is_some() || request.redirect_uri.is_some() {
            return self.app_return(request)?.map(Destination::App).ok_or(Code::UnknownApp.into());
        }
        let read =
            |text| Destination::from_return_url(text, &self.public_url, |o| self.is_app_origin(o));
        Ok(request.return_url.as_deref().map(read).unwrap_or_default())
    }

    /// `None` if the request names no app and there is no default.
    pub fn app_return(&self, request: &DestinationRequest) -> Result<Option<AppReturn>> {
        let Some(id) = request.app.as_ref().or(self.default_app.as_ref()) else {
            return if request.redirect_uri.is_some() {
                Err(Code::UnknownApp.into())
            } else {
                Ok(None)
            };
        };
        if request.state.as_ref().is_some_and(|state| state.len() > MAX_STATE_BYTES) {
            return Err(FieldError::new("state", "too_long").with_limit(MAX_STATE_BYTES).into());
        }
        let (app, redirect_uri) = self.registered(id, request.redirect_uri.as_deref())?;
        Ok(Some(AppReturn { app: app.id.clone(), redirect_uri, state: request.state.clone() }))
    }

    /// Checked again at delivery, since the settings may have changed during the sign-in.
    pub fn recipient(&self, to: &AppReturn) -> Result<(Arc<App>, ReturnAddress)> {
        let (app, uri) = self.registered(&to.app, Some(&to.redirect_uri))?;
        let (app_name, state, delivery) = (app.name.clone(), to.state.clone(), app.delivery);
        Ok((app, ReturnAddress { app_name, uri, state, delivery }))
    }

    fn registered(&self, id: &str, redirect_uri: Option<&str>) -> Result<(Arc<App>, String)> {
        let app = takes_bare_tokens(self.get(id)?)?;
        let uri = app.redirect_uri(redirect_uri).ok_or(Code::InvalidRedirectUri)?.to_owned();
        Ok((app, uri))
    }
}

fn takes_bare_tokens(app: Arc<App>) -> Result<Arc<App>> {
    if app.delivery == Delivery::None { Err(Code::TokenNotAllowed.into()) } else { Ok(app) }
}
