//! What an admin does.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use crate::domain::attempt::Purpose;
use crate::domain::linking::{self, Decision, Policy};
use crate::domain::mail::{Letter, LetterKind, LinkKind};
use crate::domain::{
    Account, Address, Arrival, Client, Code, Destination, Email, Error, Event, NewUser, Origin,
    Profile, Result, Source, Standing, UserKey, claims, text,
};
use crate::flow::passwords::NewPasswords;
use crate::flow::post::{NewLink, Post};
use crate::store::sql::{Sids, Store};
use crate::support::Secret;

const PAGE_SIZE: u64 = 500;

pub struct Admin {
    pub store: Store,
    pub passwords: NewPasswords,
    pub post: Post,
    pub policy: Policy,
    pub require_confirmed_email: bool,
    pub default_roles: Arc<[String]>,
}

pub struct UserToAdd {
    pub email: Email,
    pub roles: Vec<String>,
    pub claims: BTreeMap<String, Value>,
    pub password: Option<Secret>,
}

impl Admin {
    /// A confirmed user, whether or not sign-up is open. They link at their first sign-in.
    pub async fn add_user(&self, user: &UserToAdd) -> Result<Account> {
        if !user.roles.iter().all(|role| text::is_identifier(role)) {
            return Err(Error::invalid("roles", "identifier"));
        }
        if let Some(name) = user.claims.keys().find(|name| !claims::is_free(name)) {
            return Err(Error::invalid(name, "reserved_claim"));
        }
        let hash = &match &user.password {
            Some(password) => {
                Some(self.passwords.hash(password, Some(&user.email), Vec::new()).await?)
            }
            None => None,
        };
        let new = &NewUser::new(
            Origin::Admin,
            Some(Address::verified(user.email.clone())),
            &Profile::default(),
        );
        self.store
            .write(|tx| async move {
                match tx.lock_email_owner(&user.email, None).await? {
                    // Anyone can leave one of these on any address.
                    Some(owner)
                        if self.require_confirmed_email && owner.is_unconfirmed_registration() =>
                    {
                        tx.remove_user(owner.user.key).await?
                    }
                    Some(_) => return Err(Code::EmailTaken.into()),
                    None => {}
                }
                let added = tx.add_user(new).await?;
                tx.add_roles(added.key, &user.roles, Source::Admin).await?;
                tx.add_roles(added.key, &self.default_roles, Source::Default).await?;
                for (name, value) in &user.claims {
                    tx.add_claim(added.key, name, value, Source::Admin).await?;
                }
                if let Some(hash) = hash {
                    tx.set_password(added.key, hash, None).await?;
                }
                let event = Event::UserCreated { origin: Origin::Admin };
                tx.record(Some(added.key), &event, &Client::default()).await?;
                tx.account(added).await
            })
            .await
    }

    /// By id, else address, else username.
    pub async fn find_user(&self, name: &str) -> Result<Option<Account>> {
        let reads = self.store.read();
        let mut user = reads.user_by_id(name).await?;
        if let (None, Ok(email)) = (&user, name.parse()) {
            user = reads.user_by_email(&email).await?;
        }
        if user.is_none() {
            user = reads.user_by_username(name).await?;
        }
        match user {
            Some(user) => reads.account(user).await.map(Some),
            None => Ok(None),
        }
    }

    /// A link that signs this user in once. With `mail`, it is also sent to their primary address.
    pub async fn login_link(&self, user: UserKey, mail: bool) -> Result<String> {
        self.store
            .write(|tx| async move {
                let account = tx.lock_account(user).await?.ok_or(Code::NotFound)?;
                if account.user.disabled {
                    return Err(Code::LockedOut.into());
                }
                let link = NewLink {
                    kind: LinkKind::Login,
                    user: &account.user,
                    destination: &Destination::Home,
                };
                let url = self.post.make_link(&tx, &link, None).await?;
                if mail {
                    self.post.require_enabled()?;
                    let to = account.primary_email().filter(|own| {
                        own.standing == Standing::Verified && own.email.is_mailable()
                    });
                    let letter = Letter::new(
                        LetterKind::LoginLink,
                        &to.ok_or(Code::EmailRequired)?.email,
                        "en",
                    );
                    self.post
                        .send(
                            &tx,
                            &Letter {
                                url: Some(url.clone()),
                                ..letter.greeting(account.user.details.name.as_deref())
                            },
                        )
                        .await?;
                }
                tx.record(Some(user), &Event::LoginLinkMade {}, &Client::default()).await?;
                Ok(url)
            })
            .await
    }

    /// For someone who has lost them all. It signs them out everywhere, and says whether they had any.
    pub async fn reset_second_factors(&self, user: UserKey) -> Result<bool> {
        self.store
            .write(|tx| async move {
                let mut account = tx.lock_account(user).await?.ok_or(Code::NotFound)?;
                if account.factors.is_empty() {
                    return Ok(false);
                }
                for passkey in &account.factors.passkeys {
                    tx.remove_passkey(passkey).await?;
                }
                tx.remove_authenticator(user).await?;
                tx.set_recovery_codes(user, &[]).await?;
                tx.raise_epoch(&mut account.user).await?;
                tx.end_sessions(user, Sids::All).await?;
                tx.record(Some(user), &Event::FactorsReset {}, &Client::default()).await?;
                self.post.notify(&tx, &account, LetterKind::FactorsReset, None, "en").await?;
                Ok(true)
            })
            .await
    }

    /// Disabling ends every session and grant of theirs, and enabling brings none back.
    pub async fn set_disabled(&self, user: UserKey, disabled: bool) -> Result<Account> {
        self.store
            .write(|tx| async move {
                let mut account = tx.lock_account(user).await?.ok_or(Code::NotFound)?;
                if std::mem::replace(&mut account.user.disabled, disabled) == disabled {
                    return Ok(account);
                }
                tx.set_disabled(user, disabled).await?;
                tx.raise_epoch(&mut account.user).await?;
                tx.end_sessions(user, Sids::All).await?;
                let event = if disabled { Event::UserDisabled {} } else { Event::UserEnabled {} };
                tx.record(Some(user), &event, &Client::default()).await.map(|()| account)
            })
            .await
    }

    /// One page, oldest first; empty after the last.
    pub async fn users_after(&self, after: Option<UserKey>) -> Result<Vec<Account>> {
        let mut accounts = Vec::new();
        for user in self.store.read().users_after(after, PAGE_SIZE).await? {
            accounts.push(self.store.read().account(user).await?);
        }
        Ok(accounts)
    }

    /// What a sign-in would do now. Changes nothing.
    pub async fn explain(&self, arrival: &Arrival) -> Result<Decision> {
        let known = self.store.read().known(Some(arrival), None).await?;
        Ok(linking::decide(arrival, &known, &Purpose::SignIn, &self.policy))
    }
}
