//! What the pretend OpenID providers have in common.

use serde_json::{Value, json};

use crate::sandbox::form::{Fields, field};
use crate::sandbox::http::Reply;
use crate::sandbox::ledger::{Grant, Refusal};
use crate::sandbox::provider::Pretend;
use crate::sandbox::state::Sandbox;

/// The paths are of its authorization endpoint, token endpoint and keys.
pub fn metadata(issuer: &str, root: &str, [authorize, token, keys]: [&str; 3]) -> Value {
    json!({
        "issuer": issuer,
        "authorization_endpoint": format!("{root}{authorize}"),
        "token_endpoint": format!("{root}{token}"),
        "jwks_uri": format!("{root}{keys}"),
        "response_types_supported": ["code"],
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": ["RS256"],
    })
}

pub fn error(status: u16, code: &str) -> Reply {
    Reply::json(status, json!({ "error": code, "error_description": code.replace('_', " ") }))
}

impl Sandbox {
    /// The token endpoint, for a client that has shown who it is. `describe` gives the person's
    /// claims, and says whether a code earns a refresh token.
    pub(super) async fn openid_tokens(
        &self,
        provider: &Pretend,
        form: &Fields,
        describe: impl Fn(&Grant) -> (Value, bool),
    ) -> Reply {
        let is_refresh = field(form, "grant_type") == "refresh_token";
        let redeemed = match field(form, "grant_type") {
            "authorization_code" => self.ledger.redeem(provider, form, "access.").await,
            "refresh_token" => self.ledger.refresh(provider, field(form, "refresh_token")).await,
            _ => return error(400, "unsupported_grant_type"),
        };
        let (access_token, grant) = match redeemed {
            Ok(redeemed) => redeemed,
            Err(Refusal::RedirectMismatch) => return error(400, "redirect_uri_mismatch"),
            Err(Refusal::BadCode | Refusal::BadVerifier) => return error(400, "invalid_grant"),
        };
        let ((mut claims, is_offline), now) = (describe(&grant), self.clock.now().seconds());
        (claims["aud"], claims["iat"], claims["exp"]) =
            (json!(provider.client_id), json!(now), json!(now + 3600));
        claims["nonce"] = json!(grant.request.get("nonce"));
        let Ok(id_token) = self.key.sign("JWT", &without_nulls(claims)) else {
            return error(500, "internal_failure");
        };
        let refresh_token = if is_offline && !is_refresh {
            self.ledger.issue_refresh(provider, &grant).await
        } else {
            None
        };
        let answer = json!({
            "access_token": access_token,
            "refresh_token": refresh_token,
            "expires_in": 3599,
            "token_type": "Bearer",
            "scope": field(&grant.request, "scope"),
            "id_token": id_token,
        });
        Reply::json(200, without_nulls(answer))
    }
}

fn without_nulls(object: Value) -> Value {
    crate::domain::present(object).into()
}
