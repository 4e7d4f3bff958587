//! Reads that span several of a user's records.

use braid_entity::{authenticator, passkey};
use sea_orm::sea_query::UnionType;
use sea_orm::{ColumnTrait, ConnectionTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait};

use crate::domain::Result;
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::{AddressOwner, Known};
use crate::domain::user::{Account, Address, Email, OwnFactors, Standing, User, UserKey};
use crate::store::sql::engine::{LostRace, Reads, Tx};

/// The users that an attempt concerns, before anything about them is read.
#[derive(Default, PartialEq)]
struct Concerned {
    identity_owner: Option<UserKey>,
    address_owner: Option<(UserKey, Standing)>,
    other_owner: Option<(Address, UserKey, Standing)>,
    named: Option<UserKey>,
}

impl Concerned {
    fn keys(&self) -> Vec<UserKey> {
        let address_owner = self.address_owner.map(|(key, _)| key);
        let other_owner = self.other_owner.as_ref().map(|(_, key, _)| *key);
        [self.identity_owner, address_owner, other_owner, self.named]
            .into_iter()
            .flatten()
            .collect()
    }
}

impl Reads {
    pub async fn account(&self, user: User) -> Result<Account> {
        Ok(Account {
            emails: self.emails(user.key).await?,
            identities: self.identities(user.key).await?,
            roles: self.roles(user.key).await?,
            claims: self.claims(user.key).await?,
            has_password: self.password(user.key).await?.is_some(),
            factors: self.factors(user.key).await?,
            aliases: self.aliases(&user).await?,
            user,
        })
    }

    pub(in crate::store::sql) async fn aliases(&self, user: &User) -> Result<Vec<String>> {
        if !user.has_aliases {
            return Ok(Vec::new());
        }
        Ok(self.merged_users(user.key).await?.into_iter().map(|merged| merged.id).collect())
    }

    pub async fn account_of(&self, key: UserKey) -> Result<Option<Account>> {
        match self.user(key).await? {
            Some(user) => self.account(user).await.map(Some),
            None => Ok(None),
        }
    }

    async fn factors(&self, user: UserKey) -> Result<OwnFactors> {
        let mut factors = OwnFactors {
            authenticator_since: self.authenticator_since(user).await?,
            passkeys: self.passkeys(user).await?,
            recovery_codes_left: 0,
        };
        if !factors.is_empty() {
            factors.recovery_codes_left = self.recovery_hashes(user).await?.len();
        }
        Ok(factors)
    }

    pub async fn has_factor(&self, user: UserKey) -> Result<bool> {
        let apps = authenticator::Entity::find_by_id(user.0)
            .select_only()
            .column(authenticator::Column::UserKey);
        let passkeys = passkey::Entity::find()
            .filter(passkey::Column::UserKey.eq(user.0))
            .select_only()
            .column(passkey::Column::UserKey);
        let either = apps.into_query().union(UnionType::All, passkeys.into_query()).take();
        Ok(self.db().query_one(&either).await?.is_some())
    }

    pub async fn user_by_email(&self, email: &Email) -> Result<Option<User>> {
        match self.email_owner(email).await? {
            Some((key, _)) => self.user(key).await,
            None => Ok(None),
        }
    }

    pub async fn known(&self, arrival: Option<&Arrival>, named: Option<UserKey>) -> Result<Known> {
        let concerned = self.concerned(arrival, named).await?;
        let mut users = Vec::new();
        for key in concerned.keys() {
            users.extend(self.user(key).await?);
        }
        self.describe(concerned, &users).await
    }

    /// Each lookup is made only if those before it found nobody, since the first hit settles it.
    async fn concerned(
        &self,
        arrival: Option<&Arrival>,
        named: Option<UserKey>,
    ) -> Result<Concerned> {
        let mut concerned = Concerned { named, ..Concerned::default() };
        let Some(arrival) = arrival else { return Ok(concerned) };
        if let Some(identity) = &arrival.identity {
            concerned.identity_owner = self.identity_owner(identity).await?;
        }
        if let (None, Some(address)) = (concerned.identity_owner, arrival.confirmed_address()) {
            concerned.address_owner = self.email_owner(&address.email).await?;
            if concerned.address_owner.is_none() && !arrival.other_addresses.is_empty() {
                concerned.other_owner = self.best_email_owner(&arrival.other_addresses).await?;
            }
        }
        Ok(concerned)
    }

    async fn describe(&self, concerned: Concerned, users: &[User]) -> Result<Known> {
        let find = |key: UserKey| users.iter().find(|user| user.key == key).cloned();
        let mut known = Known {
            identity_owner: concerned.identity_owner.and_then(find),
            named: concerned.named.and_then(find),
            ..Known::default()
        };
        if let Some((key, standing)) = concerned.address_owner {
            known.address_owner = self.as_owner(find(key), standing).await?;
        }
        if let Some((address, key, standing)) = concerned.other_owner {
            known.other_owner =
                self.as_owner(find(key), standing).await?.map(|owner| (address, owner));
        }
        Ok(known)
    }

    async fn as_owner(
        &self,
        user: Option<User>,
        standing: Standing,
    ) -> Result<Option<AddressOwner>> {
        let Some(user) = user else { return Ok(None) };
        let identities = self.identities(user.key).await?;
        Ok(Some(AddressOwner {
            authorities: identities.into_iter().map(|identity| identity.at.authority).collect(),
            disconnected: self.disconnections(&user).await?,
            has_credential: self.password(user.key).await?.is_some()
                || !self.passkeys(user.key).await?.is_empty(),
            standing,
            user,
        }))
    }
}

impl Tx {
    /// As [`Reads::known`], and true until the transaction ends: the users in it are locked.
    pub async fn lock_known(
        &self,
        arrival: Option<&Arrival>,
        named: Option<UserKey>,
    ) -> Result<Known> {
        let concerned = self.concerned(arrival, named).await?;
        let users = self.lock_users(&concerned.keys()).await?;
        // SQLite has one writer, so nothing can have come between.
        if self.is_postgres() && self.concerned(arrival, named).await? != concerned {
            return Err(LostRace.into());
        }
        self.describe(concerned, &users).await
    }

    pub async fn lock_account(&self, key: UserKey) -> Result<Option<Account>> {
        match self.lock_users(&[key]).await?.pop() {
            Some(user) => self.account(user).await.map(Some),
            None => Ok(None),
        }
    }

    /// The account that has this address. It is locked together with `also`, so in key order.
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
