//! The inputs that pages and JSON routes share, read from either.

use super::params::Params;
use crate::domain::signin::DestinationRequest;
use crate::domain::user::{Details, DetailsChange};
use crate::domain::{Client, Result, text};
use crate::flow::account::Registration;
use crate::flow::second_factors::PasskeyAnswer;
use crate::flow::signin::Credentials;
use crate::support::Secret;
use crate::web::user_agent;

impl Params {
    pub fn secret(&self, name: &str) -> Result<Secret> {
        self.text_or_empty(name).map(Secret::new)
    }

    pub fn destination(&self) -> Result<DestinationRequest> {
        Ok(DestinationRequest {
            app: self.owned("app")?,
            redirect_uri: self.owned("redirect_uri")?.or(self.owned("redirectUri")?),
            state: self.owned("state")?,
            return_url: self.owned("returnUrl")?,
            authorize: self.owned("authorize")?,
        })
    }

    pub fn credentials(&self) -> Result<Credentials> {
        Ok(Credentials {
            login: self.owned("email")?.or(self.owned("username")?).unwrap_or_default(),
            password: self.secret("password")?,
            remember: self.flag("rememberMe")?,
        })
    }

    pub fn passkey(&self) -> Result<PasskeyAnswer> {
        Ok(PasskeyAnswer {
            ceremony: self.text_or_empty("ceremony")?.to_owned(),
            credential: self.text_or_empty("credential")?.to_owned(),
        })
    }

    /// As typed, or else after the device that it was made on.
    pub fn passkey_name(&self, client: &Client) -> Result<String> {
        let device = || user_agent::describe(client.user_agent.as_deref());
        Ok(self.text("name")?.and_then(text::tidy).unwrap_or_else(device))
    }

    pub fn details(&self) -> Result<DetailsChange> {
        let given = |name| {
            Ok::<_, crate::domain::Error>(
                self.has(name).then_some(self.text_or_empty(name)?.to_owned()),
            )
        };
        Ok(DetailsChange(Details {
            username: given("username")?,
            name: given("name")?,
            nickname: given("nickname")?,
            phone: given("phoneNumber")?,
            address: given("address")?,
        }))
    }

    pub fn registration(&self) -> Result<Registration> {
        Ok(Registration {
            email: self.text_or_empty("email")?.to_owned(),
            password: self.secret("password")?,
            details: self.details()?,
        })
    }
}
