//! The password grant (RFC 6749 §4.3): an ordinary sign-in, in one request.

use std::sync::Arc;

use derive_new::new;

use super::grants::{Grants, TokenSet, has_ended};
use crate::domain::oauth::{App, Fault, GrantType, Scope, TokenRequest, required};
use crate::domain::{Code, Error, Result, Visitor};
use crate::flow::apps::Apps;
use crate::flow::signin::{Credentials, PasswordSignIn};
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

#[derive(new)]
pub struct PasswordGrant {
    apps: Apps,
    grants: Arc<Grants>,
    password_signin: Arc<PasswordSignIn>,
}

impl PasswordGrant {
    pub(super) async fn by_password(
        &self,
        app: &App,
        request: &TokenRequest,
        visitor: &Visitor,
    ) -> Result<TokenSet> {
        let scope = Scope::requested(&request.scope, app, self.apps.apis())?;
        let credentials = Credentials {
            login: required(&request.username, "username")?.to_owned(),
            password: Secret::new(required(&request.password, "password")?),
            remember: false,
        };
        let code = request.otp.as_deref();
        let me = &self
            .password_signin
            .in_one_request(&credentials, code, app, visitor)
            .await
            .map_err(as_fault)?;
        self.grants.grant_to(me, app, scope, GrantType::Password).await
    }
}
