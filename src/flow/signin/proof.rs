//! The step in which a person shows that the account with their address is theirs, or says that it is not.

use std::sync::Arc;

use super::attempts::{Errand, Open};
use super::service::{Progress, SignIn, StepPage, StepResult};
use crate::domain::connection::{Arrival, Entitlements, ProviderIdentity};
use crate::domain::signin::linking::AddressOwner;
use crate::domain::signin::{Attempt, FactorShown, Method, Step};
use crate::domain::user::{Standing, User, UserKey};
use crate::domain::{Actor, Code, Error, Result, Visitor};
use crate::support::Secret;
use crate::upstream::{AuthorizeOptions, Connection};

/// What the proof page offers.
pub struct ProofChoices {
    pub attempt: Attempt,
    pub providers: Vec<Arc<Connection>>,
    pub password: bool,
    pub passkey: bool,
    pub mailed_code: bool,
    /// An authenticator app's code, or a recovery code.
    pub factor_code: bool,
    /// "This is not my account".
    pub disown: bool,
}

impl SignIn {
    pub(super) async fn at_proof(
        &self,
        id: &str,
        visitor: &Visitor,
    ) -> StepResult<(Open, AddressOwner)> {
        self.at_step(
            id,
            visitor,
            |step| if let Step::Prove(owner) = step { Some(*owner) } else { None },
        )
        .await
    }

    fn linked_providers(&self, owner: &AddressOwner) -> impl Iterator<Item = Arc<Connection>> {
        self.providers
            .all()
            .into_iter()
            .filter(|provider| owner.authorities.contains(&provider.authority))
    }

    /// An address that the account has not verified counts only where the account has lost every
    /// way in, as by a release of its links. Its maker has then left nothing to come back by.
    pub(super) async fn is_proved_by_mailbox(
        &self,
        user: &User,
        standing: Standing,
    ) -> Result<bool> {
        if standing == Standing::Verified || user.is_unused() {
            return Ok(standing == Standing::Verified);
        }
        let account = self.store.read().account(user.clone()).await?;
        Ok(account.identities.is_empty()
            && !account.has_password
            && account.emails.len() == 1
            && !self.store.read().has_factor(user.key).await?
            && account.factors.passkeys.is_empty())
    }

    pub async fn proof_choices(&self, id: &str, visitor: &Visitor) -> StepResult<ProofChoices> {
        let (Open { attempt, .. }, owner) = self.at_proof(id, visitor).await?;
        let address = attempt.arrival.as_ref().and_then(|arrival| arrival.address.as_ref());
        let can_mail =
            self.post.enabled && address.is_some_and(|address| address.email.is_mailable());
        let holds_mailbox = holds_mailbox(&attempt);
        Ok(ProofChoices {
            providers: self.linked_providers(&owner).collect(),
            password: self.ways.own.passwords
                && self.store.read().password(owner.user.key).await?.is_some(),
            passkey: self.ways.own.passkeys
                && !self.store.read().passkeys(owner.user.key).await?.is_empty(),
            factor_code: holds_mailbox
                && owner.standing != Standing::Verified
                && self.store.read().has_factor(owner.user.key).await?,
            mailed_code: can_mail && self.is_proved_by_mailbox(&owner.user, owner.standing).await?,
            disown: owner.can_be_disowned() && (holds_mailbox || can_mail),
            attempt,
        })
    }

    pub async fn prove_by_password(
        &self,
        id: &str,
        password: &Secret,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (mut open, owner) = self.at_proof(id, visitor).await?;
        self.passwords.require_right(&owner.user, password, &visitor.client).await?;
        open.attempt.evidence.add_proof((&owner.user).into(), Method::Password, "password");
        Ok(self.advance(open, visitor).await?)
    }

    /// The mailbox and the account's second factor together show an account that never verified its
    /// address. Either alone could be a stranger's.
    pub async fn prove_by_factor(
        &self,
        id: &str,
        code: &str,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (mut open, owner) = self.at_proof(id, visitor).await?;
        if !holds_mailbox(&open.attempt) {
            return Err(Code::InvalidRequest.into());
        }
        self.factors.spend_code(&owner.user, code, visitor).await?;
        let shown = FactorShown { account: (&owner.user).into(), method: Method::OneTimeCode };
        open.attempt.evidence.name_account(shown.account, "second factor");
        open.attempt.evidence.factors.push(shown);
        Ok(self.advance(open, visitor).await?)
    }

    pub async fn disown(&self, id: &str, visitor: &Visitor) -> StepResult<Progress> {
        let (mut open, owner) = self.at_proof(id, visitor).await?;
        open.attempt.evidence.disowned = Some(owner.user.key);
        Ok(self.advance(open, visitor).await?)
    }

    /// Starts a round trip whose only use is as this attempt's proof.
    pub async fn prove_by_provider(
        &self,
        id: &str,
        provider: &str,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (Open { attempt, .. }, owner) = self.at_proof(id, visitor).await?;
        let Some(provider) = self.linked_providers(&owner).find(|linked| linked.id == provider)
        else {
            return Ok(try_again(id, Code::WrongAccount));
        };
        match self
            .set_out(
                &provider,
                &attempt.destination,
                Errand::Prove { attempt: attempt.id },
                AuthorizeOptions::choosing(),
                visitor,
            )
            .await
        {
            Err(Error::Refused(code)) => Ok(try_again(id, code)),
            progress => Ok(progress?),
        }
    }

    /// The identity's key, if it is this user's. Its roles will count in the new session, so they are
    /// brought up to date.
    async fn refresh_if_owned(
        &self,
        identity: &ProviderIdentity,
        entitlements: &Entitlements,
        user: UserKey,
    ) -> Result<Option<i64>> {
        self.store
            .write(|tx| async move {
                tx.lock_users(&[user]).await?;
                if tx.identity_owner(identity).await? != Some(user) {
                    return Ok(None);
                }
                tx.set_entitlements(
                    user,
                    identity,
                    entitlements,
                    &Actor::Provider(identity.provider.clone()),
                )
                .await?;
                Ok(tx.identity(identity).await?.map(|linked| linked.key))
            })
            .await
    }

    /// A wrong account at the provider creates nothing, and can be tried again.
    pub(super) async fn take_provider_proof(
        &self,
        id: &str,
        arrival: Result<Arrival>,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let (mut open, owner) = self.at_proof(id, visitor).await?;
        let (identity, entitlements) = match arrival {
            Ok(Arrival { identity: Some(identity), entitlements, .. }) => (identity, entitlements),
            Ok(_) => return Ok(try_again(id, Code::WrongAccount)),
            Err(Error::Refused(code)) => return Ok(try_again(id, code)),
            Err(other) => return Err(other.into()),
        };
        let Some(key) = self.refresh_if_owned(&identity, &entitlements, owner.user.key).await?
        else {
            return Ok(try_again(id, Code::WrongAccount));
        };
        open.attempt.evidence.proving_identity = Some(key);
        open.attempt.evidence.add_proof((&owner.user).into(), Method::Provider, &identity.provider);
        Ok(self.advance(open, visitor).await?)
    }
}

fn holds_mailbox(attempt: &Attempt) -> bool {
    let address = attempt.arrival.as_ref().and_then(|arrival| arrival.address.as_ref());
    address.is_some_and(|address| address.standing == Standing::Verified)
}

fn try_again(attempt: &str, code: Code) -> Progress {
    Progress::ToStep { page: StepPage::Prove, attempt: attempt.to_owned(), failure: Some(code) }
}
