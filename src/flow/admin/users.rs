//! Adding, finding and deleting users.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::service::{Admin, lock};
use super::user_access::SessionView;
use super::user_changes::check_entitlements;
use crate::domain::connection::Profile;
use crate::domain::messaging::{LetterKind, LinkKind};
use crate::domain::user::{
    Account, AccountView, Address, DetailsChange, Email, FirstPassword, MergeView, NewUser, Origin,
    Source, User, UserFilter, UserKey,
};
use crate::domain::{Actor, Code, Error, Page, PageRequest, Result};
use crate::flow::users::undoable;
use crate::store::sql::engine::Tx;
use crate::support::Secret;

const PAGE_SIZE: u64 = 500;

pub struct UserToAdd {
    pub email: Email,
    pub details: DetailsChange,
    pub roles: Vec<String>,
    pub claims: BTreeMap<String, Value>,
    pub password: Option<Secret>,
    /// Mail them a link that signs them in.
    pub invite: bool,
}

impl UserToAdd {
    pub fn new(email: Email) -> Self {
        let (details, roles, claims, password, invite) = Default::default();
        Self { email, details, roles, claims, password, invite }
    }
}

/// A user to add who has passed the checks that need no store.
pub(super) struct Checked<'a> {
    asked: &'a UserToAdd,
    new: NewUser,
}

/// A user, with what only an admin sees.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct UserDetail {
    #[serde(flatten)]
    pub user: AccountView,
    pub role_sources: BTreeMap<String, Source>,
    pub claim_sources: BTreeMap<String, Source>,
    /// Since the last right password or code.
    pub wrong_tries: u32,
    pub sessions: Vec<SessionView>,
    /// Those that can still be undone, the latest first.
    pub merges: Vec<MergeView>,
}

#[derive(Serialize, ToSchema)]
pub struct RoleCount {
    pub name: String,
    pub users: i64,
}

impl Admin {
    /// A confirmed user, whether or not sign-up is open. They link at their first sign-in.
    pub async fn add_user(&self, user: &UserToAdd, actor: &Actor) -> Result<Account> {
        let checked = &self.check_user(user).await?;
        self.store.write(|tx| async move { self.insert_user(&tx, checked, actor).await }).await
    }

    pub(super) async fn check_user<'a>(&self, asked: &'a UserToAdd) -> Result<Checked<'a>> {
        let mut new = NewUser::new(
            Origin::Admin,
            Some(Address::verified(asked.email.clone())),
            &Profile::default(),
        );
        let (details, mut errors) = asked.details.apply(&new.details);
        new.details = details;
        errors.extend(check_entitlements(&asked.roles, &asked.claims));
        let hash = match &asked.password {
            Some(password) => {
                Some(self.passwords.hash(password, Some(&asked.email), errors).await?)
            }
            None => Error::unless_empty(errors).map(|()| None)?,
        };
        new.roles = asked.roles.clone();
        new.password = hash.map(|hash| FirstPassword { hash, registered_in: None });
        Ok(Checked { asked, new })
    }

    pub(super) async fn insert_user(
        &self,
        tx: &Tx,
        Checked { asked, new }: &Checked<'_>,
        actor: &Actor,
    ) -> Result<Account> {
        self.free_address(tx, &asked.email, None, actor).await?;
        let added = self.users.create(tx, new, actor).await?;
        for (name, value) in asked.claims.iter().filter(|(_, value)| !value.is_null()) {
            tx.add_claim(added.key, name, value, Source::Admin).await?;
        }
        let account = tx.account(added).await?;
        if asked.invite {
            self.mail_link(tx, &account, (LinkKind::Invite, LetterKind::Invited), actor).await?;
        }
        Ok(account)
    }

    /// Fails if anyone but `user` has it. Anyone can leave an unconfirmed registration on any address, so that goes.
    pub(super) async fn free_address(
        &self,
        tx: &Tx,
        email: &Email,
        user: Option<UserKey>,
        actor: &Actor,
    ) -> Result<()> {
        match tx.lock_email_owner(email, user).await?.filter(|owner| Some(owner.user.key) != user) {
            Some(owner) if self.policy.awaits_confirmation(&owner) => {
                self.users.delete(tx, &owner, actor).await
            }
            Some(_) => Err(Code::EmailTaken.into()),
            None => Ok(()),
        }
    }

    /// By id, which may be one that was merged away, else address, else username.
    pub async fn find_user(&self, name: &str) -> Result<Option<User>> {
        let reads = self.store.read();
        let mut user = reads.user_by_id_or_alias(name).await?;
        if let (None, Ok(email)) = (&user, name.parse()) {
            user = reads.user_by_email(&email).await?;
        }
        if user.is_none() && !self.may_be_deleted_id(name).await? {
            user = reads.user_by_username(name).await?;
        }
        Ok(user)
    }

    /// People choose their usernames, and must not receive the calls that are meant for a deleted user.
    async fn may_be_deleted_id(&self, name: &str) -> Result<bool> {
        Ok(name.parse::<uuid::fmt::Hyphenated>().is_ok()
            || !self.store.read().retired(&[name]).await?.is_empty())
    }

    pub async fn user(&self, name: &str) -> Result<User> {
        self.find_user(name).await?.ok_or(Code::NotFound.into())
    }

    pub async fn account(&self, name: &str) -> Result<Account> {
        self.store.read().account(self.user(name).await?).await
    }

    pub async fn detail(&self, account: Account) -> Result<UserDetail> {
        let sessions = self.sessions.of(&account.user).await?;
        Ok(UserDetail {
            role_sources: account.role_sources.clone(),
            claim_sources: account.claim_sources.clone(),
            wrong_tries: account.wrong_tries,
            sessions: sessions.into_iter().map(SessionView::from).collect(),
            merges: undoable(self.store.read(), &account.user, self.store.now()).await?,
            user: account.into(),
        })
    }

    /// A search that is someone's id finds them alone.
    pub async fn users(
        &self,
        filter: &UserFilter,
        page: &PageRequest,
    ) -> Result<Page<AccountView>> {
        let reads = self.store.read();
        let Page { items: keys, next_cursor } = match reads
            .user_by_id_or_alias(filter.search.as_deref().unwrap_or_default().trim())
            .await?
        {
            Some(user) if page.after.is_none() => Page { items: vec![user.key], next_cursor: None },
            _ => reads.find_users(filter, page).await?,
        };
        let mut items = Vec::new();
        for key in keys {
            items.extend(reads.account_of(key).await?.map(AccountView::from));
        }
        Ok(Page { items, next_cursor })
    }

    /// One page, oldest first; empty after the last.
    pub async fn users_after(&self, after: Option<UserKey>) -> Result<Vec<Account>> {
        let mut accounts = Vec::new();
        for user in self.store.read().users_after(after, PAGE_SIZE).await? {
            accounts.push(self.store.read().account(user).await?);
        }
        Ok(accounts)
    }

    pub async fn roles(&self) -> Result<Vec<RoleCount>> {
        Ok(self
            .store
            .read()
            .role_counts()
            .await?
            .into_iter()
            .map(|(name, users)| RoleCount { name, users })
            .collect())
    }

    /// Not by an id that was merged away: an app that tidies up after a merge must not take the winner too.
    pub async fn user_to_delete(&self, name: &str) -> Result<Account> {
        let account = self.account(name).await?;
        if account.aliases.iter().any(|alias| alias == name) {
            Err(Code::MergedAway.into())
        } else {
            Ok(account)
        }
    }

    pub async fn delete_user(&self, user: UserKey, actor: &Actor) -> Result<()> {
        self.store
            .write(|tx| async move { self.users.delete(&tx, &lock(&tx, user).await?, actor).await })
            .await
    }
}
