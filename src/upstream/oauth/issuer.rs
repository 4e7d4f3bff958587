//! Checks that an issuer is this provider's. The issuer of a multi-tenant provider is a template
//! that contains `{tenantid}`.

use anyhow::{Context, ensure};

use super::client::OAuthClient;
use super::endpoints::Endpoints;
use crate::upstream::document::Document;

const TENANT: &str = "{tenantid}";

fn is_tenant_id(text: &str) -> bool {
    text.len() == 36 && uuid::Uuid::parse_str(text).is_ok()
}

/// Returns the tenant id, if `issuer` is `template` with a tenant id filled in.
fn tenant_in<'a>(issuer: &'a str, template: &str) -> Option<&'a str> {
    let (start, end) = template.split_once(TENANT)?;
    issuer.strip_prefix(start)?.strip_suffix(end).filter(|id| is_tenant_id(id))
}

impl OAuthClient {
    pub(in crate::upstream) fn is_issuer(&self, issuer: &str) -> bool {
        self.settings.issuers.iter().any(|own| own == issuer || tenant_in(issuer, own).is_some())
    }

    /// Returns the tenant that a discovery document's issuer names, if the document is for a single tenant.
    pub(in crate::upstream) fn tenant_of_issuer(&self, issuer: &str) -> Option<String> {
        self.settings.issuers.iter().find_map(|own| tenant_in(issuer, own)).map(String::from)
    }

    /// Checks the `iss` parameter of an authorization response (RFC 9207). If no issuer is
    /// configured, `iss` must at least have the same origin as the authorization endpoint.
    pub(in crate::upstream) fn accepts_response_issuer(
        &self,
        issuer: &str,
        endpoints: &Endpoints,
    ) -> bool {
        match self.settings.issuers.is_empty() {
            true => url::Url::parse(issuer)
                .is_ok_and(|url| url.origin() == endpoints.authorize.origin()),
            false => self.is_issuer(issuer),
        }
    }

    /// Checks an ID token's `iss`. `key_issuer` is the issuer that the JWKS names for the signing
    /// key, if any.
    pub(in crate::upstream) fn check_issuer(
        &self,
        claims: &Document,
        key_issuer: Option<&str>,
        endpoints: &Endpoints,
    ) -> anyhow::Result<()> {
        let issuer = claims.text("/iss").context("its issuer is not one string")?;
        let tenant = claims.text("/tid").filter(|id| is_tenant_id(id));
        let is_it = |name: &str| match (name.contains(TENANT), tenant) {
            (false, _) => name == issuer,
            (true, tenant) => tenant.is_some() && tenant_in(issuer, name) == tenant,
        };
        ensure!(
            self.settings.issuers.iter().any(|own| is_it(own)),
            "its issuer is not the `issuer` in the settings"
        );
        ensure!(key_issuer.is_none_or(is_it), "its key is another issuer's");
        ensure!(
            endpoints.tenant.is_none() || endpoints.tenant.as_deref() == tenant,
            "it is from another tenant"
        );
        Ok(())
    }
}
