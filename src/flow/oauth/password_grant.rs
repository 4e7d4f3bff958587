//! The password grant (RFC 6749 §4.3): an ordinary sign-in, in one request.

use super::grants::{TokenSet, has_ended};
use super::token_endpoint::OAuth;
use crate::domain::oauth::{App, Fault, GrantType, Parameters, Scope};
use crate::domain::{Code, Error, Result, Visitor};
use crate::flow::signin::Credentials;
use crate::support::Secret;

fn as_fault(error: Error) -> Error {
    Fault::InvalidGrant.because(match error.code() {
        Code::InvalidCredentials | Code::InvalidRequest => "the username or password is wrong",
        Code::SecondFactorRequired => {
            "a second factor is required; send its code as otp, or use a browser"
        }
        Code::WrongCode => "otp is wrong, or has been used",
        Code::RateLimited if !matches!(error, Error::Limited { is_rate: true, .. }) => {
            "there have been too many wrong tries; wait a while"
        }
        Code::LockedOut => "the account is disabled",
        Code::Expired | Code::Unauthenticated => return has_ended(),
        Code::PasswordsOff => return Fault::UnsupportedGrantType.because("passwords are off"),
        _ => return error,
    })
}

impl OAuth {
    pub(super) async fn by_password(
        &self,
        app: &App,
        parameters: &Parameters,
        visitor: &Visitor,
    ) -> Result<TokenSet> {
        let scope = Scope::requested(parameters, app, self.apps.apis())?;
        let credentials = Credentials {
            login: parameters.require("username")?.to_owned(),
            password: Secret::new(parameters.require("password")?),
            remember: false,
        };
        let code = parameters.get("otp")?.or(parameters.get("code")?);
        let me = &self
            .signin
            .in_one_request(&credentials, code, app, visitor)
            .await
            .map_err(as_fault)?;
        self.grant_to(me, app, scope, GrantType::Password).await
    }
}
