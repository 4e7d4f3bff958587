//! Checks a session against an access policy. If the check fails, looks for a linked provider whose
//! roles or claims would satisfy the policy, so that the user can be sent to sign in there.

use super::service::Tokens;
use crate::domain::oauth::AccessPolicy;
use crate::domain::users::{IdentityEntitlements, Person};
use crate::domain::{Error, ErrorCode, Result};
use crate::flow::sessions::SignedIn;

impl Tokens {
    pub(in crate::flow) async fn require_policy(
        &self,
        me: &SignedIn,
        policy: &AccessPolicy,
        scopes: &[String],
    ) -> Result<()> {
        let person = &*self.sessions.person(me).await?;
        if policy.allows(Some(person), scopes) {
            return Ok(());
        }
        Err(match self.provider_to_use(me, person, policy, scopes).await? {
            Some(provider) => Error::NeedsProvider(provider),
            None => ErrorCode::PolicyFailed.into(),
        })
    }

    async fn provider_to_use(
        &self,
        me: &SignedIn,
        person: &Person,
        policy: &AccessPolicy,
        scopes: &[String],
    ) -> Result<Option<String>> {
        if person.unapplied.is_empty() {
            return Ok(None);
        }
        // Skip providers that this session has already used. One that signs the user in without showing
        // a page would return the same identity every time, in an endless redirect loop.
        let mut visited = self.store.read().identities(person.user.key).await?;
        visited.retain(|identity| me.session.authentication.has_used(identity.key));
        let provider_of = |one: &IdentityEntitlements| {
            let authority = &one.identity.authority;
            let provider = self.providers.of_authority(&one.identity.provider, authority);
            provider.filter(|_| {
                visited.iter().all(|identity| identity.upstream.authority != *authority)
            })
        };
        let passes_with = |applies: &dyn Fn(&IdentityEntitlements) -> bool| {
            policy.allows(Some(&person.clone().with_entitlements_of(applies)), scopes)
        };
        if !passes_with(&|one| provider_of(one).is_some()) {
            return Ok(None);
        }
        let mut candidates: Vec<_> = person.unapplied.iter().collect();
        // Prefer an identity that satisfies the policy by itself.
        candidates.sort_by_key(|candidate| !passes_with(&|one| one.key == candidate.key));
        Ok(candidates.into_iter().find_map(provider_of).map(|found| found.id.clone()))
    }
}
