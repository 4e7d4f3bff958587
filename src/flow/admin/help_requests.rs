//! The queue of help requests from people who could not finish signing in, and the admin's remedies.

use std::sync::Arc;

use derive_new::new;
use serde::Serialize;
use utoipa::ToSchema;

use super::lock::lock;
use super::user_access::UserSupport;
use crate::domain::audit::{Event, LinkingFacts};
use crate::domain::connections::ExternalProfile;
use crate::domain::messaging::{EmailKind, EmailMessage};
use crate::domain::signin::linking::Rule;
use crate::domain::signin::{AuthMethod, HelpRequest, HelpRequestDetails, Remedy};
use crate::domain::users::{Account, AccountView, NewUser, Origin, Standing, User};
use crate::domain::{Actor, Error, ErrorCode, Page, PageRequest, PublicUrl, Result};
use crate::flow::messaging::MailQueue;
use crate::flow::users::{LinkReason, Users, email_ownership};
use crate::store::sql::engine::{Store, Tx};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct HelpView {
    pub id: i64,
    pub asked_at: String,
    /// The account that the requester is trying to sign in to.
    pub user: AccountView,
    pub lacks_second_factor: bool,
    pub rule: Option<Rule>,
    #[serde(flatten)]
    pub linking_facts: LinkingFacts,
    /// The requester's name, according to their provider.
    pub name: Option<String>,
    /// The authentication methods that the requester had passed.
    #[schema(value_type = Vec<String>)]
    pub amr: Vec<AuthMethod>,
    pub note: Option<String>,
    pub ip: Option<String>,
    pub remedies: Vec<Remedy>,
}

fn standing_on(account: &Account, help_details: &HelpRequestDetails) -> Option<Standing> {
    account
        .mailbox(&help_details.external.as_ref()?.address.as_ref()?.email)
        .map(|own| own.standing)
}

fn remedies(account: &Account, help_details: &HelpRequestDetails) -> Vec<Remedy> {
    if help_details.lacks_factor {
        return vec![Remedy::ResetSecondFactor];
    }
    let is_unverified =
        standing_on(account, help_details).is_some_and(|own| own != Standing::Verified);
    let has_identity =
        help_details.external.as_ref().is_some_and(|external| external.identity.is_some());
    let mut remedies = vec![Remedy::Link];
    remedies.extend(is_unverified.then_some(Remedy::TakeAddress));
    remedies.extend(has_identity.then_some(Remedy::NewAccount));
    remedies
}

#[derive(new)]
pub struct HelpRequestAdmin {
    store: Store,
    public_url: PublicUrl,
    mail_queue: MailQueue,
    users: Users,
    user_support: Arc<UserSupport>,
}

impl HelpRequestAdmin {
    /// Returns the open help requests, newest first.
    pub async fn help_requests(&self, page: &PageRequest) -> Result<Page<HelpView>> {
        let Page { items: requests, next_cursor } = self.store.read().help_requests(page).await?;
        let mut items = Vec::new();
        for HelpRequest { key, user, help_details, created_at } in requests {
            let Some(account) = self.store.read().account_of(user).await? else { continue };
            items.push(HelpView {
                id: key,
                asked_at: created_at.to_string(),
                remedies: remedies(&account, &help_details),
                linking_facts: LinkingFacts::of(
                    help_details.external.as_ref(),
                    standing_on(&account, &help_details),
                ),
                user: account.into(),
                lacks_second_factor: help_details.lacks_factor,
                rule: help_details.rule,
                name: help_details.external.and_then(|external| external.profile.name),
                amr: help_details.methods,
                note: help_details.note,
                ip: help_details.ip,
            });
        }
        Ok(Page { items, next_cursor })
    }

    pub async fn count_help_requests(&self) -> Result<u64> {
        self.store.read().count_help_requests(None).await
    }

    /// Applies the remedy and closes the request. Without a remedy, declines the request.
    pub async fn resolve(&self, request: i64, remedy: Option<Remedy>, actor: &Actor) -> Result<()> {
        self.store
            .write(|tx| async move {
                let HelpRequest { user, help_details, .. } =
                    tx.help_request(request).await?.ok_or(ErrorCode::NotFound)?;
                let account = lock(&tx, user).await?;
                if !tx.remove_help_request(request).await? {
                    return Err(ErrorCode::NotFound.into());
                }
                if remedy.is_some_and(|remedy| !remedies(&account, &help_details).contains(&remedy))
                {
                    return Err(Error::invalid("remedy", "remedy"));
                }
                tx.record(Some(user), &Event::HelpAnswered { remedy }, actor).await?;
                self.notify_requester(&tx, &account, &help_details, remedy).await?;
                match (remedy, &help_details.external) {
                    (Some(Remedy::ResetSecondFactor), _) => {
                        self.user_support.remove_factors(&tx, account, actor).await.map(drop)
                    }
                    (Some(Remedy::Link), Some(external)) => {
                        self.link(&tx, &account, external, &help_details, actor).await
                    }
                    (Some(Remedy::TakeAddress), Some(external)) => {
                        self.create_with_email(&tx, account, external, actor).await
                    }
                    (Some(Remedy::NewAccount), Some(external)) => {
                        self.create_for(
                            &tx,
                            &ExternalProfile { address: None, ..external.clone() },
                            actor,
                        )
                        .await
                    }
                    _ => Ok(()),
                }
            })
            .await
    }

    /// An email that the requester has not verified may be another person's. It is told only if the
    /// admin has found it to be the requester's.
    async fn notify_requester(
        &self,
        tx: &Tx,
        account: &Account,
        help_details: &HelpRequestDetails,
        remedy: Option<Remedy>,
    ) -> Result<()> {
        let is_found_theirs = matches!(remedy, Some(Remedy::Link | Remedy::TakeAddress));
        let email = if help_details.lacks_factor {
            account.primary_email().filter(|own| own.standing.is_confirmed()).map(|own| &own.email)
        } else {
            let address = help_details.external.as_ref().and_then(ExternalProfile::confirmed_email);
            address
                .filter(|own| is_found_theirs || own.standing == Standing::Verified)
                .map(|own| &own.email)
        };
        let Some(email) = email else { return Ok(()) };
        let kind = if remedy.is_some() { EmailKind::HelpGiven } else { EmailKind::HelpDeclined };
        let message = EmailMessage::new(kind, email, help_details.locale.as_deref());
        self.mail_queue
            .send(tx, &EmailMessage { url: Some(self.public_url.to("/login")), ..message })
            .await
    }

    async fn link(
        &self,
        tx: &Tx,
        account: &Account,
        external: &ExternalProfile,
        help_details: &HelpRequestDetails,
        actor: &Actor,
    ) -> Result<()> {
        if let Some(address) =
            external.address.as_ref().filter(|address| address.standing == Standing::Verified)
        {
            email_ownership::verify_email(tx, &account.user, &address.email, actor).await?;
        }
        let Some(provider) = external.provider() else { return Ok(()) };
        self.link_identity(
            tx,
            &account.user,
            external,
            Rule::AdminApproved,
            standing_on(account, help_details),
            actor,
        )
        .await?;
        self.users.notify_of_provider(tx, account, EmailKind::Linked, provider).await
    }

    /// Takes the email from its current account and creates a new account with it.
    async fn create_with_email(
        &self,
        tx: &Tx,
        from: Account,
        external: &ExternalProfile,
        actor: &Actor,
    ) -> Result<()> {
        let email = &external.confirmed_email().ok_or(ErrorCode::EmailRequired)?.email;
        self.users.take_email(tx, from, email, actor).await?;
        self.create_for(tx, external, actor).await
    }

    /// The account is created here, because the requester could not create it while sign-up is closed.
    async fn create_for(&self, tx: &Tx, external: &ExternalProfile, actor: &Actor) -> Result<()> {
        let new = NewUser { origin: Origin::Admin, ..external.new_user() };
        let user = self.users.create(tx, &new, actor).await?;
        self.link_identity(tx, &user, external, Rule::New, None, actor).await
    }

    /// Links the identity without roles or claims. The provider supplies them at the next sign-in.
    async fn link_identity(
        &self,
        tx: &Tx,
        user: &User,
        external: &ExternalProfile,
        rule: Rule,
        account_standing: Option<Standing>,
        actor: &Actor,
    ) -> Result<()> {
        let Some(identity) = &external.identity else { return Ok(()) };
        if tx.identity_owner(identity).await?.is_some() {
            return Err(ErrorCode::AlreadyLinked.into());
        }
        let linking_facts = LinkingFacts::of(Some(external), account_standing);
        let reason = LinkReason { rule, linking_facts, proof: Some("admin".into()) };
        self.users.link_identity(tx, user, identity, external, reason, actor).await.map(drop)
    }
}
