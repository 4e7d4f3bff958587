//! Merging two accounts, and undoing it. Who may ask is the callers' to say.

use super::last_admin;
use super::signin_methods::Ways;
use crate::crypto::fingerprint;
use crate::domain::audit::Event;
use crate::domain::connection::{Arrival, ProviderIdentity};
use crate::domain::messaging::LetterKind;
use crate::domain::signin::linking::Rule;
use crate::domain::user::{
    Account, Address, Merge, MergeView, Moved, Pair, Source, UNDO_WITHIN, User, UserKey,
};
use crate::domain::{Actor, Code, Result};
use crate::flow::messaging::Post;
use crate::store::sql::engine::{Reads, Tx};
use crate::store::sql::signin::Sids;
use crate::support::Timestamp;

#[derive(Clone)]
pub struct Merges {
    pub post: Post,

    pub ways: Ways,
}

/// Those into this account that can still be undone, the latest first.
pub async fn undoable(reads: &Reads, winner: UserKey, now: Timestamp) -> Result<Vec<MergeView>> {
    let mut views = Vec::new();
    for merge in reads.merges(winner, now).await? {
        views.extend(reads.user_or_alias(merge.loser).await?.map(|(loser, _)| MergeView {
            loser_id: loser.id,
            loser_email: merge.moved.primary.map(String::from),
            by_admin: merge.by_admin,
            merged_at: merge.at.to_string(),
            undo_until: (merge.at + UNDO_WITHIN).to_string(),
        }));
    }
    Ok(views)
}

fn identity_digest(identity: &ProviderIdentity) -> String {
    fingerprint(&format!("{}\n{}", identity.authority, identity.subject))
}

/// A new link goes to a merge's loser at an undo if it was the loser's before, or came with one of
/// the loser's addresses. That is noted now, since the address at the provider may change.
pub(in crate::flow) async fn note_new_link(
    tx: &Tx,
    user: &User,
    arrival: &Arrival,
    key: i64,
    rule: Rule,
) -> Result<()> {
    let Some(identity) = arrival.identity.as_ref().filter(|_| user.has_aliases) else {
        return Ok(());
    };
    let digest = identity_digest(identity);
    let email = arrival.confirmed_address().map(|address| &address.email);
    for winner in tx.with_merged(user.key).await? {
        for mut merge in tx.merges(winner, tx.now).await? {
            let moved = &mut merge.moved;
            if moved.identity_digests.iter().flatten().any(|own| *own == digest)
                || moved.addresses.iter().any(|own| Some(&own.email) == email)
            {
                moved.identities.push((key, rule));
                moved.identity_digests.iter_mut().for_each(|all| all.push(digest.clone()));
                tx.save_merge(&merge).await?;
            }
        }
    }
    Ok(())
}

async fn authenticator_digest(tx: &Tx, user: UserKey) -> Result<Option<String>> {
    Ok(tx.authenticator(user).await?.map(|own| fingerprint(own.seed.expose())))
}

impl Merges {
    /// Of two locked accounts.
    pub(in crate::flow) async fn merge(
        &self,
        tx: &Tx,
        mut pair: Pair<Account>,

        actor: &Actor,
    ) -> Result<User> {
        let by_admin = actor.is_admin();
        pair.check(by_admin)?;
        last_admin::require_another(tx, &pair.loser).await?;
        let (loser, winner) = (pair.loser.user.key, pair.winner.user.key);
        for (account, other) in [(&pair.loser, &pair.winner), (&pair.winner, &pair.loser)] {
            self.post.notify(tx, account, LetterKind::Merged, Some(other.shown_as())).await?;
        }
        tx.end_sessions(loser, Sids::All).await?;
        if pair.moves_factors() {
            // None of them gave the factor.
            tx.end_sessions(winner, Sids::All).await?;
        }

        let mut moved = Moved::default();
        move_ways_in(tx, &pair, &mut moved).await?;
        move_entitlements(tx, &pair, &mut moved).await?;
        moved.fill_profile(Pair { loser: &mut pair.loser.user, winner: &mut pair.winner.user });
        tx.add_merge(loser, winner, &moved, by_admin).await?;
        for user in [&mut pair.loser.user, &mut pair.winner.user] {
            tx.save_profile(user).await?;
            tx.raise_epoch(user).await?;
        }
        tx.record(Some(winner), &Event::UserMerged { id: pair.loser.user.id }, actor).await?;
        Ok(User { has_aliases: true, ..pair.winner.user })
    }

    /// The latest merge into a locked account, if that took in `loser`.
    pub(in crate::flow) async fn undo(
        &self,
        tx: &Tx,
        merged: Account,
        loser: UserKey,
        actor: &Actor,
    ) -> Result<Pair<Account>> {
        let latest = tx.merges(merged.user.key, tx.now).await?.into_iter().next();
        let merge = latest.filter(|merge| merge.loser == loser).ok_or(Code::UndoNotPossible)?;
        if !actor.is_admin() && (merge.by_admin || merged.is_admin()) {
            return Err(Code::MergeNeedsAdmin.into());
        }
        if !tx.remove_merge(&merge).await? {
            return Err(Code::UndoNotPossible.into());
        }
        let loser = tx.lock_users(&[loser]).await?.pop().ok_or(Code::UndoNotPossible)?;
        return_ways_in(tx, &merge, &merged).await?;
        // What was disconnected from the merged account may have come with either of the two.
        for provider in tx.disconnections(&merged.user).await? {
            tx.add_disconnection(merge.loser, &provider).await?;
        }
        return_factors(tx, &merge).await?;
        return_entitlements(tx, &merge, &merged).await?;
        return_profiles(tx, &merge.moved, loser, merged.user).await?;

        let (loser, winner) =
            (self.restored(tx, merge.loser).await?, self.restored(tx, merge.winner).await?);
        for (account, other) in [(&loser, &winner), (&winner, &loser)] {
            self.post.notify(tx, account, LetterKind::Unmerged, Some(other.shown_as())).await?;
        }
        tx.record(Some(merge.winner), &Event::UserUnmerged { id: loser.user.id.clone() }, actor)
            .await?;
        Ok(Pair { loser, winner })
    }

    async fn restored(&self, tx: &Tx, key: UserKey) -> Result<Account> {
        let mut account = tx.lock_account(key).await?.ok_or(Code::UndoNotPossible)?;
        let awaits_its_owner = account.user.last_sign_in_at.is_none() && !account.emails.is_empty();
        if !awaits_its_owner && !self.ways.reach(&account) {
            return Err(Code::UndoLeavesNoWayIn.into());
        }
        tx.void_and_sign_out(&mut account.user, Sids::All).await?;
        Ok(account)
    }
}

async fn move_ways_in(tx: &Tx, pair: &Pair<Account>, moved: &mut Moved) -> Result<()> {
    let (loser, key) = (&pair.loser, pair.loser.user.key);
    let mover = tx.mover(key, pair.winner.user.key);
    for identity in &loser.identities {
        mover.identity(identity.key, Rule::ConnectOther).await?;
        moved.identities.push((identity.key, identity.rule));
    }
    moved.identity_digests =
        Some(loser.identities.iter().map(|own| identity_digest(&own.at)).collect());
    for own in &loser.emails {
        let address = Address { email: own.email.clone(), standing: own.standing };
        mover.address(&address).await?;
        moved.addresses.push(address);
    }
    moved.primary = loser.primary_email().map(|own| own.email.clone());
    moved.winners_primary = pair.winner.primary_email().map(|own| own.email.clone());
    if let (None, Some(primary)) = (&moved.winners_primary, &moved.primary) {
        tx.make_primary(pair.winner.user.key, primary).await?;
    }
    if let Some(password) = tx.password(key).await?.filter(|_| pair.moves_password()) {
        mover.password(&password.stamp).await?;
        moved.password_stamp = Some(password.stamp);
    }
    if pair.moves_factors() {
        moved.authenticator = authenticator_digest(tx, key).await?;
        moved.passkeys = loser.factors.passkeys.iter().map(|passkey| passkey.key).collect();
        moved.recovery_hashes = tx.recovery_hashes(key).await?;
        mover.authenticator().await?;
        mover.passkeys(&moved.passkeys).await?;
        mover.recovery_codes(&moved.recovery_hashes).await?;
    }
    Ok(())
}

async fn move_entitlements(tx: &Tx, pair: &Pair<Account>, moved: &mut Moved) -> Result<()> {
    let (loser, winner) = (pair.loser.user.key, pair.winner.user.key);
    let mover = tx.mover(loser, winner);
    // Out of the way for now, so that a role which was given for good is not lost to one that a provider lends.
    tx.replace_roles(winner, &[], Source::Provider).await?;
    let own = tx.roles(winner).await?;
    for (role, source) in tx.role_sources(loser).await? {
        if !own.contains(&role) && mover.role(&role).await? {
            moved.roles.push(role);
        } else if source != Source::Provider {
            tx.remove_role(loser, &role).await?;
            moved.shared_roles.push((role, source));
        }
    }
    for name in pair.loser.claims.keys().filter(|name| pair.moves_claim(name)) {
        if mover.claim(name).await? {
            moved.claims.push(name.clone());
        }
    }
    tx.renew_entitlements(loser).await?;
    tx.renew_entitlements(winner).await
}

async fn return_ways_in(tx: &Tx, merge: &Merge, merged: &Account) -> Result<()> {
    let Merge { loser, winner, moved, .. } = merge;
    let mover = tx.mover(*winner, *loser);
    for (key, rule) in &moved.identities {
        mover.identity(*key, *rule).await?;
    }
    for identity in
        merged.identities.iter().filter(|identity| merge.was_linked_through_loser(identity))
    {
        mover.identity(identity.key, identity.rule).await?;
    }
    // With the standing that each had: whoever has verified one since did so for the other account.
    for address in &moved.addresses {
        mover.address(address).await?;
    }
    for (user, preferred) in [(*loser, &moved.primary), (*winner, &moved.winners_primary)] {
        let emails = tx.emails(user).await?;
        let primary = emails
            .iter()
            .find(|own| own.primary)
            .or(emails.iter().find(|own| Some(&own.email) == preferred.as_ref()));
        if let Some(own) = primary.or(emails.first()) {
            tx.make_primary(user, &own.email).await?;
        }
    }
    if let Some(stamp) = &moved.password_stamp {
        mover.password(stamp).await?;
    }
    Ok(())
}

async fn return_factors(
    tx: &Tx,
    Merge { loser, winner, moved, by_admin, .. }: &Merge,
) -> Result<()> {
    if moved.authenticator.is_none() && moved.passkeys.is_empty() {
        return Ok(());
    }
    let mover = tx.mover(*winner, *loser);
    let is_the_same = moved.authenticator.is_some()
        && authenticator_digest(tx, *winner).await? == moved.authenticator;
    let returned_app = is_the_same && mover.authenticator().await?;
    let (returned, keeps_one) =
        (mover.passkeys(&moved.passkeys).await? || returned_app, tx.has_factor(*winner).await?);
    if !returned {
        return if keeps_one { Err(Code::UndoLosesFactor.into()) } else { Ok(()) };
    }
    // After an admin's merge, newer codes may be another person's.
    let codes = if keeps_one || *by_admin {
        moved.recovery_hashes.clone()
    } else {
        tx.recovery_hashes(*winner).await?
    };
    mover.recovery_codes(&codes).await?;
    if keeps_one { Ok(()) } else { tx.set_recovery_codes(*winner, &[]).await }
}

async fn return_entitlements(
    tx: &Tx,
    Merge { loser, winner, moved, .. }: &Merge,
    merged: &Account,
) -> Result<()> {
    let mover = tx.mover(*winner, *loser);
    for role in &moved.roles {
        mover.role(role).await?;
    }
    let held = tx.role_sources(*winner).await?;
    let is_held = |role| held.get(role).is_some_and(|source| *source != Source::Provider);
    for (role, source) in moved.shared_roles.iter().filter(|(role, _)| is_held(role)) {
        tx.add_roles(*loser, std::slice::from_ref(role), *source).await?;
    }
    for name in tx.claims(*loser).await?.keys().filter(|name| !merged.has_claim(name)) {
        tx.remove_claim(*loser, name).await?;
    }
    // An admin may have set one again in another letter case.
    let was_moved = |name: &&String| moved.claims.iter().any(|own| own.eq_ignore_ascii_case(name));
    for name in merged.claims.keys().filter(was_moved) {
        mover.claim(name).await?;
    }
    tx.renew_entitlements(*loser).await?;
    tx.renew_entitlements(*winner).await
}

async fn return_profiles(tx: &Tx, moved: &Moved, mut loser: User, mut winner: User) -> Result<()> {
    moved.unfill_profile(&mut winner);
    tx.save_profile(&winner).await?;
    if let Some(username) = &moved.username
        && tx.user_by_username(username).await?.is_none()
    {
        loser.details.username = Some(username.clone());
    }
    // Or an undo would be a way out of being disabled.
    tx.set_disabled(loser.key, winner.disabled).await?;
    tx.save_profile(&loser).await
}
