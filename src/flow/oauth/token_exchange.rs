//! Token exchange (RFC 8693): a provider's ID token for Braid's tokens.

use super::grants::TokenSet;
use super::token_endpoint::OAuth;
use crate::domain::oauth::{App, EXCHANGE, Fault, GrantType, Parameters, Scope};
use crate::domain::{Code, Error, Result, Visitor};
use crate::flow::signin::Exchanged;
use crate::upstream::oauth::NativeToken;

const TOKEN_TYPES: [&str; 2] =
    ["urn:ietf:params:oauth:token-type:id_token", "urn:ietf:params:oauth:token-type:jwt"];
pub const ACCESS_TOKEN_TYPE: &str = "urn:ietf:params:oauth:token-type:access_token";
/// What the app may send along, to find in `authorize_url`.
const FOR_THE_BROWSER: [&str; 6] =
    ["scope", "resource", "redirect_uri", "state", "code_challenge", "code_challenge_method"];

/// RFC 8693 §2.2.2 has one name for a token that is no good and for one that policy refuses.
fn as_fault(error: Error) -> Error {
    let no_good = "subject_token is not a good ID token for one of the provider's audiences";
    Fault::InvalidRequest.because(match error {
        Error::Refused(Code::ExternalLoginFailed) => format!("{no_good}; the log says why"),
        Error::Refused(code) => format!("the sign-in was refused: {}", code.as_str()),
        Error::Denied(_, message) => message,
        other => return other,
    })
}

fn check_types(parameters: &Parameters) -> Result<()> {
    if parameters.get("subject_token_type")?.is_some_and(|kind| !TOKEN_TYPES.contains(&kind)) {
        return Err(Fault::InvalidRequest.because("subject_token must be an ID token"));
    }
    if parameters.get("actor_token")?.is_some()
        || parameters.get("requested_token_type")?.is_some_and(|kind| kind != ACCESS_TOKEN_TYPE)
    {
        return Err(
            Fault::InvalidRequest.because("only an access token is given, and for no actor")
        );
    }
    Ok(())
}

impl OAuth {
    pub(super) async fn exchange(
        &self,
        app: &App,
        parameters: &Parameters,
        visitor: &Visitor,
    ) -> Result<TokenSet> {
        check_types(parameters)?;
        let scope = Scope::requested(parameters, app, self.apps.apis())?;
        let token = NativeToken {
            id_token: parameters.require("subject_token")?,
            nonce: parameters.get("nonce")?,
            name: parameters.get("name")?,
        };
        let (provider, code) =
            (parameters.require("provider")?, parameters.get("authorization_code")?);
        match self
            .signin
            .with_id_token(provider, &token, code, app, visitor)
            .await
            .map_err(as_fault)?
        {
            Exchanged::SignedIn(me) => {
                self.grant_to(&me, app, scope, GrantType::TokenExchange).await
            }
            Exchanged::NeedsBrowser(id) => {
                let request = (parameters.only(&FOR_THE_BROWSER))
                    .with("client_id", Some(app.id.clone()))
                    .with("response_type", Some("code".into()))
                    .with(EXCHANGE, Some(id));
                let url =
                    format!("{}/connect/authorize?{}", self.tokens.issuer, request.to_query());
                Err(Error::NeedsBrowser { url })
            }
        }
    }
}
