//! Handles the signed requests that a provider sends when a user, on the provider's site, removes
//! Braid's access (deauthorization) or asks for the deletion of their data.

use std::sync::Arc;
use std::time::Duration;

use derive_new::new;

use crate::crypto::{Sealer, constant_time_eq, fingerprint};
use crate::domain::audit::Event;
use crate::domain::connections::{Entitlements, ExternalProfile, ProviderIdentity};
use crate::domain::messaging::EmailKind;
use crate::domain::users::{Account, Identity, Origin};
use crate::domain::{Actor, Error, ErrorCode, Result};
use crate::flow::users::{Users, removal};
use crate::store::sql::engine::{Store, Tx};
use crate::store::sql::signin::SessionSelector;
use crate::support::Timestamp;
use crate::upstream::ProviderRegistry;

const CLOCK_SKEW: Duration = Duration::from_secs(60);

/// Locks the account that has this identity. Returns the identity, and the account without it. A
/// request that is older than the link is a replay, so it returns `None`.
async fn lock_linked_account(
    tx: &Tx,
    about: &ProviderIdentity,
    made_at: Timestamp,
) -> Result<Option<(Account, Identity)>> {
    let Some(owner) = tx.identity_owner(about).await? else { return Ok(None) };
    let Some(mut account) = tx.lock_account(owner).await? else { return Ok(None) };
    let is_it = |own: &Identity| {
        (&own.upstream.authority, &own.upstream.subject) == (&about.authority, &about.subject)
            && own.created_at < made_at + CLOCK_SKEW
    };
    let identity =
        account.identities.iter().position(is_it).map(|at| account.identities.remove(at));
    Ok(identity.map(|identity| (account, identity)))
}

#[derive(new)]
pub struct ProviderRequests {
    store: Store,
    sealer: Arc<Sealer>,
    providers: ProviderRegistry,
    users: Users,
}

impl ProviderRequests {
    fn read_request(&self, provider: &str, signed: &str) -> Result<(ProviderIdentity, Timestamp)> {
        let provider = self.providers.get(provider).ok_or(ErrorCode::UnknownProvider)?;
        let client = provider.oauth().filter(|client| client.sends_signed_requests());
        client
            .ok_or(ErrorCode::UnknownProvider)?
            .read_signed_request(signed)
            .ok_or(Error::invalid("signed_request", "signature"))
    }

    /// Deletes the identity's provider tokens, roles and claims, and ends the sessions that used it.
    /// The link stays, so that the user reaches the same account if they sign in again.
    pub async fn deauthorize(&self, provider: &str, signed: &str) -> Result<()> {
        let (ref about, made_at) = self.read_request(provider, signed)?;
        self.store
            .write(|tx| async move {
                let Some((mut account, identity)) =
                    lock_linked_account(&tx, about, made_at).await?
                else {
                    return Ok(());
                };
                let user = account.user.key;
                tx.remove_provider_tokens(identity.key).await?;
                let actor = &Actor::Provider(about.provider.clone());
                tx.set_entitlements(user, about, &Entitlements::default(), actor).await?;
                let before = made_at + CLOCK_SKEW;
                removal::end_sessions_that_used(&tx, &mut account.user, identity.key, before)
                    .await?;
                tx.record(
                    Some(user),
                    &Event::IdentityDeauthorized { provider: about.provider.clone() },
                    actor,
                )
                .await
            })
            .await
    }

    pub async fn erased_at(&self, code: &str) -> Result<Timestamp> {
        let stored = self.store.read().deleted_at(code).await?;
        stored.or_else(|| self.time_of_unstored_code(code)).ok_or(ErrorCode::NotFound.into())
    }

    /// Braid 0.1.0 stored no codes. Each was the time and a MAC of the time, under the master secret.
    fn time_of_unstored_code(&self, code: &str) -> Option<Timestamp> {
        let (millis, given) = code.split_once('x')?;
        let is_its_secret = |sealer: &Sealer| {
            let mac: String = sealer
                .mac("data deletion", millis)
                .chars()
                .filter(char::is_ascii_alphanumeric)
                .take(12)
                .collect();
            constant_time_eq(mac, given)
        };
        let is_genuine =
            is_its_secret(&self.sealer) || self.sealer.previous().is_some_and(is_its_secret);
        millis.parse().ok().filter(|_| is_genuine).map(Timestamp)
    }

    /// Deletes an account that has nothing but this identity. Any other account loses the identity and
    /// the data that came with it. Returns the confirmation code.
    pub async fn erase(&self, provider: &str, signed: &str) -> Result<String> {
        let (ref about, made_at) = self.read_request(provider, signed)?;
        let actor = &Actor::Provider(about.provider.clone());
        // A request that is sent again gets the same code, so that repeats store nothing.
        let code: &String =
            &fingerprint(signed).chars().filter(char::is_ascii_alphanumeric).take(24).collect();
        let erasing = self.store.write(|tx| async move {
            match lock_linked_account(&tx, about, made_at).await? {
                Some((account, _)) if has_nothing_else(&account) => {
                    self.users.delete(&tx, &account, actor).await?;
                }
                Some((account, identity)) => {
                    self.erase_identity(&tx, account, &identity, about, actor).await?;
                }
                None => {}
            }
            tx.add_deletion_receipt(code).await
        });
        erasing.await.map(|()| code.clone())
    }

    async fn erase_identity(
        &self,
        tx: &Tx,
        mut account: Account,
        identity: &Identity,
        about: &ProviderIdentity,
        actor: &Actor,
    ) -> Result<()> {
        let key = account.user.key;
        tx.finalize_merges(key).await?;
        if account.user.disabled {
            // The link stays, without its profile. Otherwise a disabled user could sign up again.
            tx.refresh_identity(identity, &about.provider, &ExternalProfile::from_email(None))
                .await?;
            tx.remove_provider_tokens(identity.key).await?;
        } else {
            tx.remove_identity(key, identity, actor).await?;
            tx.add_disconnection(key, &about.authority).await?;
        }
        tx.remove_events_about(key, &about.subject).await?;
        account
            .user
            .picture
            .take_if(|picture| Some(&*picture) == identity.profile.picture.as_ref());
        tx.save_profile(&account.user).await?;
        tx.invalidate_and_sign_out(&mut account.user, SessionSelector::All).await?;
        self.users.notify_of_provider(tx, &account, EmailKind::Unlinked, &about.provider).await?;
        tx.record(Some(key), &Event::IdentityErased { provider: about.provider.clone() }, actor)
            .await
    }
}

/// Whether the account holds nothing that its owner or an admin would miss. The caller has already
/// taken the identity to erase out of `account`.
fn has_nothing_else(account: &Account) -> bool {
    account.user.origin == Origin::Provider
        && account.identities.is_empty()
        && account.factors.passkeys.is_empty()
        && !account.has_password
        && !account.user.has_aliases
        && !account.user.disabled
        && !account.is_admin()
}
