//! Checking an ID token (OpenID Connect Core §3.1.3.7).

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow, ensure};
use jsonwebtoken::{Algorithm, DecodingKey, Header, Validation};
use serde_json::value::RawValue;

use super::client::OAuthClient;
use super::endpoints::Endpoints;
use super::jwk::VerificationKey;
use crate::crypto::constant_time_eq;
use crate::upstream::document::Document;

/// The allowed clock skew between the provider and Braid.
pub const LEEWAY: Duration = Duration::from_secs(60);

#[derive(Clone, Copy)]
pub struct Expected<'a> {
    /// The token's `aud` must contain at least one of these.
    pub audiences: &'a [String],
    pub nonce: Option<&'a str>,
}

fn signed_with(token: &str, key: &DecodingKey, algorithm: Algorithm) -> Option<Document> {
    let mut validation = Validation::new(algorithm);
    validation.required_spec_claims.clear();
    validation.validate_exp = false;
    validation.validate_aud = false;
    Document::from_raw(jsonwebtoken::decode::<Box<RawValue>>(token, key, &validation).ok()?.claims)
}

fn check_audience_and_nonce(
    claims: &Document,
    Expected { audiences, nonce }: Expected<'_>,
) -> anyhow::Result<()> {
    let named = claims.texts("/aud");
    let is_ours = |id: &str| audiences.iter().any(|own| own == id);
    ensure!(named.iter().any(|id| is_ours(id)), "it is for another client");
    ensure!(
        named.len() == 1 || claims.text("/azp").is_some_and(is_ours),
        "it was issued to another client"
    );
    if let Some(sent) = nonce {
        let echoed = claims
            .text("/nonce")
            .context("it has no nonce; if none ever comes, set nonce = false")?;
        ensure!(constant_time_eq(echoed, sent), "its nonce is from another sign-in");
    }
    Ok(())
}

impl OAuthClient {
    pub(in crate::upstream) async fn verify_id_token(
        &self,
        endpoints: &Endpoints,
        token: &str,
        expected: Expected<'_>,
    ) -> anyhow::Result<Document> {
        let header =
            jsonwebtoken::decode_header(token).map_err(|_| anyhow!("it is not a signed JWT"))?;
        let mut allowed =
            self.settings.id_token_algorithms.iter().map(|listed| <&str>::from(*listed));
        ensure!(
            allowed.any(|name| name.parse::<Algorithm>().ok() == Some(header.alg)),
            "it is signed with {:?}, which `id_token_algorithms` does not list",
            header.alg
        );
        let (claims, key_issuer) = match (header.alg, self.settings.credential.secret()) {
            (Algorithm::HS256, secret) => {
                let key = DecodingKey::from_secret(
                    secret.context("HS256 needs a client secret")?.expose().as_bytes(),
                )?;
                (
                    signed_with(token, &key, header.alg)
                        .context("the client secret did not sign it")?,
                    None,
                )
            }
            _ => self.signed_by_provider(endpoints, token, &header).await?,
        };
        self.check_issuer(&claims, key_issuer.as_deref(), endpoints)?;
        check_audience_and_nonce(&claims, expected)?;
        self.check_times(&claims)?;
        Ok(claims)
    }

    /// Returns the provider's signing keys. If `suffice` rejects the cached keys, they are
    /// refetched early, at a limited rate.
    pub(in crate::upstream) async fn signing_keys(
        &self,
        endpoints: &Endpoints,
        suffice: fn(&Vec<VerificationKey>) -> bool,
    ) -> anyhow::Result<Arc<Vec<VerificationKey>>> {
        let url = endpoints.jwks.as_ref().context("the metadata has no jwks_uri")?;
        let fetch = async {
            let response = self.http.get(url).await?;
            let document = response.document()?;
            // Skip keys that cannot be parsed, so that one key of an unknown type does not hide the others.
            let keys: Vec<VerificationKey> = document.value["keys"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(VerificationKey::read)
                .collect();
            ensure!(!keys.is_empty(), "it lists no signing key");
            Ok((keys, response.lifetime()))
        };

        self.fetched
            .keys
            .get(self.clock.as_ref(), suffice, fetch)
            .await
            .with_context(|| format!("reading {url}"))
    }

    async fn signed_by_provider(
        &self,
        endpoints: &Endpoints,
        token: &str,
        header: &Header,
    ) -> anyhow::Result<(Document, Option<String>)> {
        let verify = |keys: &[VerificationKey]| {
            let mut fitting =
                keys.iter().filter(|key| header.kid.is_none() || key.id == header.kid);
            fitting.find_map(|key| {
                Some((signed_with(token, &key.public, header.alg)?, key.issuer.clone()))
            })
        };
        match verify(&self.signing_keys(endpoints, |_| true).await?) {
            Some(verified) => Ok(verified),
            // The provider may have rotated its key, even without a new `kid`, so refetch the keys
            // and try again.
            None => verify(&self.signing_keys(endpoints, |_| false).await?)
                .context("none of the provider's keys signed it"),
        }
    }

    fn check_times(&self, claims: &Document) -> anyhow::Result<()> {
        let now = self.clock.now().seconds() as f64;
        let time = |claim: &str| claims.value[claim].as_f64();
        ensure!(time("iat").is_some(), "it has no iat");
        let hint = "is this server's clock right?";
        ensure!(
            time("exp").is_some_and(|exp| now < exp + LEEWAY.as_secs_f64()),
            "it has expired; {hint}"
        );
        ensure!(
            time("nbf").is_none_or(|nbf| nbf <= now + LEEWAY.as_secs_f64()),
            "it is not valid yet; {hint}"
        );
        Ok(())
    }
}
