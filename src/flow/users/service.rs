//! The changes that owners, admins and sign-ins all make to a user, so that each has its checks once.
//! Every method takes an account that the transaction has locked.

use std::sync::Arc;

use derive_new::new;

use super::signin_methods::Ways;
use super::{last_admin, merge, removal};
use crate::domain::audit::{Event, Grounds};
use crate::domain::connection::{Arrival, ProviderIdentity};
use crate::domain::messaging::LetterKind;
use crate::domain::signin::linking::Rule;
use crate::domain::user::{Account, DetailsChange, Email, Identity, NewUser, Source, User};
use crate::domain::{Actor, Client, Code, Error, Result};
use crate::flow::messaging::Post;
use crate::store::sql::engine::Tx;
use crate::store::sql::signin::Sids;

#[derive(Clone, new)]
pub struct Users {
    default_roles: Arc<[String]>,
    post: Post,
    ways: Ways,
}

#[derive(Clone, Copy)]
pub enum PasswordChange<'a> {
    Set {
        hash: &'a str,
    },
    /// By a link that was mailed.
    Reset {
        hash: &'a str,
    },
    Remove,
}

/// Why an identity is linked, for the audit trail.
pub struct LinkReason {
    pub rule: Rule,
    pub grounds: Grounds,
    /// The sign-in method by which the person proved the account, if they had to.
    pub proof: Option<String>,
}

impl Users {
    pub fn default_roles(&self) -> &[String] {
        &self.default_roles
    }

    /// The only way to create a user, apart from the bulk inserts of an import.
    pub(in crate::flow) async fn create(
        &self,
        tx: &Tx,
        new: &NewUser,
        actor: &Actor,
    ) -> Result<User> {
        tx.require_free_username(&new.details, None).await?;
        let user = tx.add_user(new).await?;
        // First, since a role keeps its first source, and an admin's must outlast a changed default.
        tx.add_roles(user.key, &new.roles, Source::Admin).await?;
        tx.add_roles(user.key, &self.default_roles, Source::Default).await?;
        if let Some(password) = &new.password {
            tx.set_password(user.key, &password.hash, password.registered_in.as_deref()).await?;
        }
        tx.record(Some(user.key), &Event::UserCreated { origin: user.origin }, actor).await?;
        if !new.roles.is_empty() {
            let event = Event::RolesChanged { added: new.roles.clone(), removed: Vec::new() };
            tx.record_quietly(Some(user.key), &event, actor).await?;
        }
        Ok(user)
    }

    /// Ends every session and voids every mailed link, since someone may have known the old password.
    pub(in crate::flow) async fn change_password(
        &self,
        tx: &Tx,
        account: &mut Account,
        change: PasswordChange<'_>,
        actor: &Actor,
    ) -> Result<()> {
        let key = account.user.key;
        account.has_password = !matches!(change, PasswordChange::Remove);
        match change {
            PasswordChange::Set { hash } | PasswordChange::Reset { hash } => {
                tx.set_password(key, hash, None).await?;
            }
            PasswordChange::Remove => {
                self.ways.require_one(account)?;
                tx.remove_password(key).await?;
            }
        }
        tx.void_and_sign_out(&mut account.user, Sids::All).await?;
        let event = match change {
            PasswordChange::Reset { .. } => Event::PasswordReset {},
            PasswordChange::Set { .. } | PasswordChange::Remove => Event::PasswordChanged {},
        };
        tx.record(Some(key), &event, actor).await?;
        self.post.notify(tx, account, LetterKind::PasswordChanged, None).await
    }

    pub(in crate::flow) async fn change_details(
        &self,
        tx: &Tx,
        account: &mut Account,
        change: &DetailsChange,
        actor: &Actor,
    ) -> Result<()> {
        let (details, errors) = change.apply(&account.user.details);
        Error::unless_empty(errors)?;
        if details == account.user.details {
            return Ok(());
        }
        if details.username != account.user.details.username {
            tx.require_free_username(&details, Some(account.user.key)).await?;
        }
        let could_sign_in = self.ways.reach(account);
        account.user.details = details;
        // The username may be all that the password goes with. An admin can still let the person in.
        if could_sign_in && !actor.is_admin() {
            self.ways.require_one(account)?;
        }
        tx.save_profile(&account.user).await?;
        tx.record(Some(account.user.key), &Event::UserUpdated {}, actor).await
    }

    /// Returns the key of the new identity.
    pub(in crate::flow) async fn link_identity(
        &self,
        tx: &Tx,
        user: &User,
        identity: &ProviderIdentity,
        arrival: &Arrival,
        reason: LinkReason,
        actor: &Actor,
    ) -> Result<i64> {
        let LinkReason { rule, grounds, proof } = reason;
        let key = tx.add_identity(user.key, identity, arrival, rule).await?;
        merge::note_new_link(tx, user, arrival, key, rule).await?;
        tx.record(Some(user.key), &Event::IdentityLinked { rule, grounds, proof }, actor).await?;
        Ok(key)
    }

    /// Unlinks the identity that `is_chosen`, unless it is the last sign-in method, and tells the owner.
    pub(in crate::flow) async fn disconnect(
        &self,
        tx: &Tx,
        account: &mut Account,
        is_chosen: impl Fn(&Identity) -> bool,
        actor: &Actor,
    ) -> Result<()> {
        let position = account.identities.iter().position(is_chosen).ok_or(Code::NotFound)?;
        let identity = account.identities.remove(position);
        self.ways.require_one(account)?;
        let provider = identity.at.provider.clone();
        removal::unlink(tx, account, identity, actor).await?;
        self.notify_of_provider(tx, account, LetterKind::Unlinked, &provider).await
    }

    pub(in crate::flow) async fn notify_of_provider(
        &self,
        tx: &Tx,
        account: &Account,
        kind: LetterKind,
        provider: &str,
    ) -> Result<()> {
        self.post.notify(tx, account, kind, Some(&self.ways.label_of(provider))).await
    }

    /// Takes an email from an account that never verified it. The account is kept.
    pub(in crate::flow) async fn take_email(
        &self,
        tx: &Tx,
        mut from: Account,
        email: &Email,
        actor: &Actor,
    ) -> Result<()> {
        tx.remove_email(from.user.key, email).await?;
        from.emails.retain(|own| own.email != *email);
        if let (None, Some(next)) = (from.primary_email(), from.emails.first()) {
            tx.make_primary(from.user.key, &next.email).await?;
        }
        tx.raise_epoch(&mut from.user).await?;
        let event = Event::EmailTaken { email: email.clone(), stranded: !self.ways.reach(&from) };
        tx.record(Some(from.user.key), &event, actor).await
    }

    pub(in crate::flow) async fn delete(
        &self,
        tx: &Tx,
        account: &Account,
        actor: &Actor,
    ) -> Result<()> {
        last_admin::require_another(tx, account).await?;
        tx.remove_user(account.user.key).await?;
        self.post.notify(tx, account, LetterKind::Deleted, None).await?;

        let id = account.user.id.clone();
        let by = match actor {
            Actor::Provider(provider) => provider.clone(),
            Actor::System => "expiry".to_owned(),
            other => other.admin_name().unwrap_or_else(|| id.clone()),
        };
        // The event outlives the account, so it must not keep the owner's IP address.
        let without_ip = Actor::User(Client::default());
        let actor = if matches!(actor, Actor::User(_)) { &without_ip } else { actor };
        tx.record(None, &Event::UserDeleted { id, by }, actor).await
    }
}
