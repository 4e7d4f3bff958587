//! The users that a sign-in concerns, for the linking rules to decide between.

use crate::domain::Result;
use crate::domain::connection::Arrival;
use crate::domain::signin::linking::{AddressOwner, Known};
use crate::domain::user::{Account, Address, Email, Standing, User, UserKey};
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
        Ok(self.account_of(user.key).await?.map(|account| AddressOwner::new(account, standing)))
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
