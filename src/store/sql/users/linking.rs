//! Finds the users that match a sign-in, so that the linking rules can choose between them.

use crate::domain::Result;
use crate::domain::connections::ExternalProfile;
use crate::domain::signin::linking::{EmailOwner, MatchedUsers};
use crate::domain::users::{Account, Email, EmailWithStanding, Standing, User, UserKey};
use crate::store::sql::engine::{LostRace, Reads, Tx};

/// The keys of the users that match a sign-in attempt, before their records are loaded.
#[derive(Default, PartialEq)]
struct MatchedKeys {
    identity_owner: Option<UserKey>,
    email_owner: Option<(UserKey, Standing)>,
    other_owner: Option<(EmailWithStanding, UserKey, Standing)>,
    named: Option<UserKey>,
}

impl MatchedKeys {
    fn keys(&self) -> Vec<UserKey> {
        let email_owner = self.email_owner.map(|(key, _)| key);
        let other_owner = self.other_owner.as_ref().map(|(_, key, _)| *key);
        [self.identity_owner, email_owner, other_owner, self.named].into_iter().flatten().collect()
    }
}

impl Reads {
    pub async fn matched_users(
        &self,
        external: Option<&ExternalProfile>,
        named: Option<UserKey>,
    ) -> Result<MatchedUsers> {
        let matched_keys = self.matched_keys(external, named).await?;
        let mut users = Vec::new();
        for key in matched_keys.keys() {
            users.extend(self.user(key).await?);
        }
        self.describe(external, matched_keys, &users).await
    }

    /// Each lookup runs only if the earlier ones found nobody, since the first match decides.
    async fn matched_keys(
        &self,
        external: Option<&ExternalProfile>,
        named: Option<UserKey>,
    ) -> Result<MatchedKeys> {
        let mut matched_keys = MatchedKeys { named, ..MatchedKeys::default() };
        let Some(external) = external else { return Ok(matched_keys) };
        if let Some(identity) = &external.identity {
            matched_keys.identity_owner = self.identity_owner(identity).await?;
        }
        if let (None, Some(address)) = (matched_keys.identity_owner, external.confirmed_email()) {
            matched_keys.email_owner = self.email_owner(&address.email).await?;
            if matched_keys.email_owner.is_none() && !external.other_emails.is_empty() {
                matched_keys.other_owner = self.best_email_owner(&external.other_emails).await?;
            }
        }
        Ok(matched_keys)
    }

    async fn describe(
        &self,
        external: Option<&ExternalProfile>,
        matched_keys: MatchedKeys,
        users: &[User],
    ) -> Result<MatchedUsers> {
        let find = |key: UserKey| users.iter().find(|user| user.key == key).cloned();
        let mut matched = MatchedUsers {
            identity_owner: matched_keys.identity_owner.and_then(find),
            named: matched_keys.named.and_then(find),
            ..MatchedUsers::default()
        };
        if let Some((key, standing)) = matched_keys.email_owner {
            matched.email_owner = self.as_owner(find(key), standing).await?;
        }
        if let Some((address, key, standing)) = matched_keys.other_owner {
            matched.other_owner =
                self.as_owner(find(key), standing).await?.map(|owner| (address, owner));
        }
        let address = external.and_then(|external| external.address.as_ref());
        if let (None, Some(address)) = (&matched.identity_owner, address) {
            matched.is_banned_mailbox = self.is_banned_mailbox(&address.email).await?;
        }
        Ok(matched)
    }

    async fn as_owner(&self, user: Option<User>, standing: Standing) -> Result<Option<EmailOwner>> {
        let Some(user) = user else { return Ok(None) };
        Ok(self.account_of(user.key).await?.map(|account| EmailOwner::new(account, standing)))
    }
}

impl Tx {
    /// Like [`Reads::matched_users`], but locks the users, so the result stays true until the
    /// transaction ends.
    pub async fn lock_matched_users(
        &self,
        external: Option<&ExternalProfile>,
        named: Option<UserKey>,
    ) -> Result<MatchedUsers> {
        let matched_keys = self.matched_keys(external, named).await?;
        let users = self.lock_users(&matched_keys.keys()).await?;
        // Check that the matches did not change before the locks were taken. SQLite has a single
        // writer, so it needs no second check.
        if self.is_postgres() && self.matched_keys(external, named).await? != matched_keys {
            return Err(LostRace.into());
        }
        self.describe(external, matched_keys, &users).await
    }

    /// Locks and returns the account that has this email. `also` is locked in the same statement,
    /// so that both locks are taken in key order and cannot deadlock.
    pub async fn lock_email_owner(
        &self,
        email: &Email,
        also: Option<UserKey>,
    ) -> Result<Option<Account>> {
        let owner = self.email_owner(email).await?.map(|(key, _)| key);
        let users =
            self.lock_users(&[owner, also].into_iter().flatten().collect::<Vec<_>>()).await?;
        if self.email_owner(email).await?.map(|(key, _)| key) != owner {
            return Err(LostRace.into());
        }
        match users.into_iter().find(|user| Some(user.key) == owner) {
            Some(user) => self.account(user).await.map(Some),
            None => Ok(None),
        }
    }
}
