//! An authorization request, and what it still needs of the person.
//!
//! While they sign in, the request travels in URLs and comes back to be read again. It needs no
//! seal: whoever could change it on the way could have changed it at the start.

use std::time::Duration;

use super::app::App;
use super::error_code::Fault;
use super::grant_type::GrantType;
use super::granted_scope::Scope;
use super::parameters::Parameters;
use super::scope::Api;
use crate::domain::error::Result;
use crate::domain::signin::{Authentication, Destination};
use crate::domain::text;
use crate::support::Timestamp;

/// Each asks for a second factor. The second is the name that other providers know.
pub const ACR_VALUES: [&str; 2] =
    ["mfa", "http://schemas.openid.net/pape/policies/2007/06/multi-factor"];
pub const MAX_STATE_BYTES: usize = 2048;
const MAX_NONCE_BYTES: usize = 512;

/// In a request that has been to the login page, these stand for `prompt=login` or `max_age`,
/// and for `id_token_hint`.
const SINCE: &str = "braid_since";
const USER: &str = "braid_user";
/// These name a token exchange that a browser is to carry on, and the same once it lacks nothing.
pub const EXCHANGE: &str = "braid_exchange";
pub const HELD: &str = "braid_held";
const CARRIED: [&str; 13] = [
    EXCHANGE,
    "client_id",
    "redirect_uri",
    "response_type",
    "response_mode",
    "state",
    "scope",
    "resource",
    "nonce",
    "code_challenge",
    "code_challenge_method",
    "acr_values",
    "ui_locales",
];
const UNSUPPORTED: [(&str, Fault); 3] = [
    ("request", Fault::RequestNotSupported),
    ("request_uri", Fault::RequestUriNotSupported),
    ("registration", Fault::RegistrationNotSupported),
];

#[derive(Clone)]
pub struct AuthorizeRequest {
    pub scope: Scope,
    /// As it was sent. An app with only one may leave it out.
    pub redirect_uri: Option<String>,
    pub nonce: Option<String>,
    pub code_challenge: Option<String>,
    pub acr: Option<&'static str>,
    pub provider: Option<String>,
    pub exchange: Option<String>,
    pub held: Option<String>,
    /// `prompt=none`.
    pub is_silent: bool,
    pub asks_consent: bool,
    shows_login: bool,
    /// The oldest sign-in that will do.
    since: Option<Timestamp>,
    user: Option<String>,
    has_asked_for_user: bool,
    carried: Parameters,
}

#[derive(Debug, PartialEq)]
pub enum Need {
    SignIn,
    /// They were asked for the hinted user, and came back as someone else.
    OtherUser,
    SecondFactor,
    Nothing,
}

fn invalid<T>(why: &'static str) -> Result<T> {
    Err(Fault::InvalidRequest.because(why))
}

fn is_for_exchange(parameters: &Parameters) -> Result<bool> {
    Ok(parameters.get(EXCHANGE)?.or(parameters.get(HELD)?).is_some())
}

fn check_response(parameters: &Parameters, app: &App) -> Result<()> {
    if let Some((name, fault)) =
        UNSUPPORTED.iter().find(|(name, _)| parameters.all(name).next().is_some())
    {
        return Err(fault.because(format!("{name} is not supported")));
    }
    if parameters.require("response_type")? != "code" {
        return Err(Fault::UnsupportedResponseType.because("response_type must be code"));
    }
    let grant = if is_for_exchange(parameters)? {
        GrantType::TokenExchange
    } else {
        GrantType::AuthorizationCode
    };
    app.require_grant(grant)?;
    if !matches!(parameters.get("response_mode")?, None | Some("query" | "form_post")) {
        return invalid("response_mode must be query or form_post");
    }
    for (name, limit) in [("state", MAX_STATE_BYTES), ("nonce", MAX_NONCE_BYTES)] {
        if parameters.get(name)?.is_some_and(|value| value.len() > limit) {
            return Err(Fault::InvalidRequest.because(format!("{name} is over {limit} bytes")));
        }
    }
    parameters.get("login_hint").map(drop)
}

fn code_challenge(parameters: &Parameters, app: &App) -> Result<Option<String>> {
    let is_digest = |text: &str| {
        text.len() == 43 && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
    };
    match (parameters.get("code_challenge")?, parameters.get("code_challenge_method")?) {
        (None, None) if app.secret.is_some() && !is_for_exchange(parameters)? => Ok(None),
        (None, _) => invalid(
            "code_challenge is missing; an app without a secret, and a token exchange, must use PKCE",
        ),
        (Some(challenge), Some("S256")) if is_digest(challenge) => Ok(Some(challenge.to_owned())),
        (Some(_), Some("S256")) => {
            invalid("code_challenge must be a SHA-256 in base64url, without padding")
        }
        (Some(_), _) => invalid("code_challenge_method must be S256"),
    }
}

fn prompts(parameters: &Parameters) -> Result<Vec<&str>> {
    let prompts = parameters.words("prompt")?;
    match prompts.as_slice() {
        ["none"] => Ok(prompts),
        all if all.iter().all(|word| ["login", "consent", "select_account"].contains(word)) => {
            Ok(prompts)
        }
        _ => invalid("prompt must be none alone, or any of login, consent and select_account"),
    }
}

fn number<T: std::str::FromStr>(parameters: &Parameters, name: &'static str) -> Result<Option<T>> {
    let wrong = |_| Fault::InvalidRequest.because(format!("{name} must be a whole number"));
    parameters.get(name)?.map(str::parse).transpose().map_err(wrong)
}

impl AuthorizeRequest {
    /// `hinted` is the subject of its `id_token_hint`, once that has been checked.
    pub fn read(
        parameters: &Parameters,
        app: &App,
        apis: &[Api],
        hinted: Option<String>,
        now: Timestamp,
    ) -> Result<Self> {
        check_response(parameters, app)?;
        let prompts = prompts(parameters)?;
        let max_age = number::<u64>(parameters, "max_age")?.map(Duration::from_secs);
        let chooses_at_provider =
            prompts.contains(&"select_account") && parameters.get("provider")?.is_some();
        let max_age = if prompts.contains(&"login") || chooses_at_provider {
            Some(Duration::ZERO)
        } else {
            max_age
        };
        let asked_for = parameters.owned(USER)?;
        // Or any app could test who is signed in, without an ID token of theirs.
        if asked_for.is_some() && prompts == ["none"] {
            return invalid("braid_user is not for apps to send");
        }
        // A longer one names nobody, and would only be stored with each sign-in.
        let hint = parameters.owned("login_hint")?.filter(|hint| text::is_identifier(hint));
        let request = Self {
            code_challenge: code_challenge(parameters, app)?,
            scope: Scope::requested(parameters, app, apis)?,
            redirect_uri: parameters.owned("redirect_uri")?,
            nonce: parameters.owned("nonce")?,
            acr: Self::acr_in(parameters)?,
            provider: parameters.owned("provider")?,
            exchange: parameters.owned(EXCHANGE)?,
            held: parameters.owned(HELD)?,
            is_silent: prompts == ["none"],
            asks_consent: prompts.contains(&"consent"),
            shows_login: max_age == Some(Duration::ZERO) || prompts.contains(&"select_account"),
            since: max_age.map(|age| now - age).or(number(parameters, SINCE)?.map(Timestamp)),
            has_asked_for_user: asked_for.is_some(),
            user: hinted.or(asked_for),
            carried: parameters.only(&CARRIED).with("login_hint", hint),
        };
        // Checked now, so that a request is refused whether or not someone is signed in.
        request.destination(None, now).map(|_| request)
    }

    /// Values that Braid does not know are ignored (OpenID Connect Core §3.1.2.1).
    pub fn acr_in(parameters: &Parameters) -> Result<Option<&'static str>> {
        let known = |asked| ACR_VALUES.into_iter().find(|value| *value == asked);
        Ok(parameters.words("acr_values")?.into_iter().find_map(known))
    }

    /// Of the user who is signed in.
    pub fn need(&self, app: &App, user_id: &str, authentication: &Authentication) -> Need {
        if self.shows_login || self.since.is_some_and(|since| authentication.at < since) {
            Need::SignIn
        } else if self.expects_other_than(user_id) {
            if self.has_asked_for_user { Need::OtherUser } else { Need::SignIn }
        } else if (app.requires_factor || self.acr.is_some()) && !authentication.is_multi_factor() {
            Need::SecondFactor
        } else {
            Need::Nothing
        }
    }

    fn expects_other_than(&self, user_id: &str) -> bool {
        self.user.as_ref().is_some_and(|expected| expected != user_id)
    }

    /// The request as it comes back after a page. `current` is the user who is signed in now.
    pub fn destination(&self, current: Option<&str>, now: Timestamp) -> Result<Destination> {
        let since = if current.is_some_and(|id| self.expects_other_than(id)) {
            Some(now)
        } else {
            self.since
        };
        let carried = (self.carried.clone())
            .with("prompt", self.asks_consent.then(|| "consent".into()))
            .with(SINCE, since.map(|since| since.0.to_string()))
            .with(USER, self.user.clone());
        Destination::authorize(&carried)
    }
}

fn carried(destination: &Destination, name: &'static str) -> Option<String> {
    destination.authorize_parameters()?.owned(name).ok()?
}

/// Whether the session that the browser already has will not do.
pub fn wants_new_sign_in(destination: &Destination) -> bool {
    carried(destination, SINCE).is_some()
}

pub fn login_hint(destination: &Destination) -> Option<String> {
    carried(destination, "login_hint").as_deref().and_then(text::tidy)
}
