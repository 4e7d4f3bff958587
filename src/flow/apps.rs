//! The one lookup for apps, and the checks on where a request may lead.

use std::sync::Arc;

use crate::domain::{
    Algorithm, App, AppReturn, Code, Delivery, Destination, DestinationRequest, FieldError,
    PublicUrl, Result,
};

const MAX_STATE_BYTES: usize = 1024;

#[derive(Clone)]
pub struct Apps {
    configured: Arc<[App]>,
    default_app: Option<String>,
    braid: Arc<App>,
    public_url: PublicUrl,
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
    pub fn new(configured: &[App], default_app: Option<String>, public_url: &PublicUrl) -> Self {
        let braid = App {
            id: App::BRAID.into(),
            name: "Braid".into(),
            redirect_uris: Vec::new(),
            origins: Vec::new(),
            audience: public_url.to_string(),
            scopes: App::DEFAULT_SCOPES.map(String::from).into(),
            token_lifetime: App::DEFAULT_TOKEN_LIFETIME,
            algorithm: Algorithm::default(),
            delivery: Delivery::Fragment,
            requires_factor: false,
        };
        Self {
            configured: configured.into(),
            default_app,
            braid: braid.into(),
            public_url: public_url.clone(),
        }
    }

    pub fn get(&self, id: &str) -> Result<&App> {
        self.configured.iter().find(|app| app.id == id).ok_or(Code::UnknownApp.into())
    }

    /// Stands for Braid itself, in tokens that name no app.
    pub fn braid(&self) -> &App {
        &self.braid
    }

    pub fn algorithms(&self) -> impl Iterator<Item = Algorithm> {
        self.configured.iter().chain([self.braid()]).map(|app| app.algorithm)
    }

    pub fn requires_factor(&self, destination: &Destination) -> bool {
        matches!(destination, Destination::App(to) if self.get(&to.app).is_ok_and(|app| app.requires_factor))
    }

    pub fn is_app_origin(&self, origin: &str) -> bool {
        self.at_origin(origin).next().is_some()
    }

    pub fn caller(&self, origin: Option<&str>) -> Result<Caller> {
        match origin.filter(|origin| *origin != self.public_url.origin()) {
            None => Ok(Caller::Own),
            Some(origin) if self.is_app_origin(origin) => Ok(Caller::AppOrigin(origin.to_owned())),
            Some(_) => Err(Code::ForbiddenOrigin.into()),
        }
    }

    fn at_origin<'a>(&'a self, origin: &str) -> impl Iterator<Item = &'a App> {
        self.configured.iter().filter(move |app| app.has_origin(origin))
    }

    /// The app whose token a JSON request gets: the one that it names, else the only one at its
    /// origin, else the default. An app's page gets only that app's.
    pub fn for_caller(&self, named: Option<&str>, caller: &Caller) -> Result<&App> {
        let origin = match caller {
            Caller::Own => self.public_url.origin(),
            Caller::AppOrigin(origin) => origin,
        };
        let app = match (
            named,
            self.at_origin(origin).collect::<Vec<_>>().as_slice(),
            self.default_app.as_deref(),
        ) {
            (None, [only], None) => only,
            (None, [only], Some(_)) if *caller != Caller::Own => only,
            (Some(id), ..) | (None, _, Some(id)) => self.get(id)?,
            (None, _, None) if *caller == Caller::Own => self.braid(),
            (None, _, None) => return Err(Code::UnknownApp.into()),
        };
        if *caller != Caller::Own && !app.has_origin(origin) {
            return Err(Code::ForbiddenOrigin.into());
        }
        takes_bare_tokens(app)
    }

    /// As [`Self::for_caller`], but only if the request or the settings name an app.
    pub fn named_by_caller(&self, named: Option<&str>, caller: &Caller) -> Result<Option<&App>> {
        named.or(self.default_app.as_deref()).map(|_| self.for_caller(named, caller)).transpose()
    }

    /// Whether a page may delete the account of the cookie that it sends.
    pub fn manages_account(&self, caller: &Caller) -> bool {
        let has_scope = |app: &App| app.scopes.iter().any(|scope| scope == App::ACCOUNT_SCOPE);
        match caller {
            Caller::Own => true,
            Caller::AppOrigin(origin) => self.at_origin(origin).any(has_scope),
        }
    }

    pub fn destination(&self, request: &DestinationRequest) -> Result<Destination> {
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
        let (app, redirect_uri) = (app.id.clone(), redirect_uri.to_owned());
        Ok(Some(AppReturn { app, redirect_uri, state: request.state.clone() }))
    }

    /// Checked again at delivery, since the settings may have changed during the sign-in.
    pub fn recipient(&self, to: &AppReturn) -> Result<&App> {
        self.registered(&to.app, Some(&to.redirect_uri)).map(|(app, _)| app)
    }

    fn registered(&self, id: &str, redirect_uri: Option<&str>) -> Result<(&App, &str)> {
        let app = takes_bare_tokens(self.get(id)?)?;
        Ok((app, app.redirect_uri(redirect_uri).ok_or(Code::InvalidRedirectUri)?))
    }
}

fn takes_bare_tokens(app: &App) -> Result<&App> {
    if app.delivery == Delivery::None { Err(Code::TokenNotAllowed.into()) } else { Ok(app) }
}
