//! Keeps an account in step with what its providers report at each sign-in.

use crate::domain::audit::Event;
use crate::domain::connections::{Entitlements, ExternalProfile, Profile, ProviderIdentity};
use crate::domain::users::{Identity, User};
use crate::domain::{Actor, Result};
use crate::store::sql::engine::{LostRace, Tx};

/// Saves what the provider now reports for a linked identity. Returns the identity's key, and whether
/// it had or has any role or claim.
pub(in crate::flow) async fn refresh_identity(
    tx: &Tx,
    user: &mut User,
    identity: &ProviderIdentity,
    external: &ExternalProfile,
) -> Result<(i64, bool)> {
    let (stored, had_entitlements) =
        tx.identity_with_entitlements(identity).await?.ok_or(LostRace)?;
    let actor = &Actor::Provider(identity.provider.clone());
    let profile = external.profile.clone().or_earlier(&stored.profile);
    record_email_conflict(tx, user, &stored, external, actor).await?;

    let has_new_name =
        user.details.name == stored.profile.name && user.details.name != profile.name;
    if has_new_name {
        user.details.name = profile.name.clone();
    }
    let has_new_picture =
        user.picture != profile.picture && gave_picture(tx, user, &stored, &profile).await?;
    if has_new_picture {
        user.picture = profile.picture.clone();
    }
    if has_new_name || has_new_picture {
        tx.save_profile(user).await?;
        tx.record(Some(user.key), &Event::UserUpdated {}, actor).await?;
    }
    let latest = ExternalProfile { profile, ..external.clone() };
    tx.refresh_identity(&stored, &identity.provider, &latest).await?;
    Ok((stored.key, had_entitlements || external.entitlements != Entitlements::default()))
}

/// Whether the account's picture is this identity's to replace. An imported picture has only its host
/// to show where it came from.
async fn gave_picture(tx: &Tx, user: &User, stored: &Identity, now: &Profile) -> Result<bool> {
    let Some(picture) = &user.picture else { return Ok(true) };
    if stored.profile.picture == user.picture {
        return Ok(true);
    }
    if !now.hosts_picture(picture) {
        return Ok(false);
    }
    let identities = tx.identities(user.key).await?;
    Ok(identities.iter().all(|other| other.profile.picture != user.picture))
}

/// If the identity's email has become one that another account has, the person may expect to reach
/// that account.
async fn record_email_conflict(
    tx: &Tx,
    user: &User,
    stored: &Identity,
    external: &ExternalProfile,
    actor: &Actor,
) -> Result<()> {
    let Some(email) = external.confirmed_email().map(|address| &address.email) else {
        return Ok(());
    };
    if stored.email.as_deref() == Some(email.as_str())
        || tx.email_owner(email).await?.is_none_or(|(owner, _)| owner == user.key)
    {
        return Ok(());
    }
    let event = Event::IdentityEmailConflict {
        provider: external.provider().unwrap_or_default().to_owned(),
        subject: stored.upstream.subject.clone(),
        email: email.clone(),
    };
    tx.record(Some(user.key), &event, actor).await
}
