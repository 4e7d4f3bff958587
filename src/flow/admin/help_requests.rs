//! The queue of people who have asked an admin.

use std::sync::Arc;

use derive_new::new;
use serde::Serialize;
use utoipa::ToSchema;

use super::lock::lock;
use super::user_access::UserSupport;
use crate::domain::audit::{Event, Grounds};
use crate::domain::connection::Arrival;
use crate::domain::messaging::{Letter, LetterKind};
use crate::domain::signin::linking::Rule;
use crate::domain::signin::{HelpRequest, Method, Plea, Remedy};
use crate::domain::user::{Account, AccountView, NewUser, Origin, Standing, User};
use crate::domain::{Actor, Code, Error, Page, PageRequest, PublicUrl, Result};
use crate::flow::messaging::Post;
use crate::flow::users::{LinkReason, Users, email_ownership};
use crate::store::sql::engine::{Store, Tx};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct HelpView {
    pub id: i64,
    pub asked_at: String,
    /// The account that they are trying to reach.
    pub user: AccountView,
    pub lacks_second_factor: bool,
    pub rule: Option<Rule>,
    #[serde(flatten)]
    pub grounds: Grounds,
    /// What the provider calls them.
    pub name: Option<String>,
    /// What they had shown.
    #[schema(value_type = Vec<String>)]
    pub amr: Vec<Method>,
    pub note: Option<String>,
    pub ip: Option<String>,
    pub remedies: Vec<Remedy>,
}

fn standing_on(account: &Account, plea: &Plea) -> Option<Standing> {
    account.email(&plea.arrival.as_ref()?.address.as_ref()?.email).map(|own| own.standing)
}

fn remedies(account: &Account, plea: &Plea) -> Vec<Remedy> {
    match standing_on(account, plea) {
        _ if plea.lacks_factor => vec![Remedy::ResetSecondFactor],
        Some(Standing::Verified) | None => vec![Remedy::Link],
        Some(_) => vec![Remedy::Link, Remedy::TakeAddress],
    }
}

#[derive(new)]
pub struct HelpRequestAdmin {
    store: Store,
    public_url: PublicUrl,
    post: Post,
    users: Users,
    user_support: Arc<UserSupport>,
}

impl HelpRequestAdmin {
    /// Newest first.
    pub async fn help_requests(&self, page: &PageRequest) -> Result<Page<HelpView>> {
        let Page { items: requests, next_cursor } = self.store.read().help_requests(page).await?;
        let mut items = Vec::new();
        for HelpRequest { key, user, plea, created_at } in requests {
            let Some(account) = self.store.read().account_of(user).await? else { continue };
            items.push(HelpView {
                id: key,
                asked_at: created_at.to_string(),
                remedies: remedies(&account, &plea),
                grounds: Grounds::of(plea.arrival.as_ref(), standing_on(&account, &plea)),
                user: account.into(),
                lacks_second_factor: plea.lacks_factor,
                rule: plea.rule,
                name: plea.arrival.and_then(|arrival| arrival.profile.name),
                amr: plea.methods,
                note: plea.note,
                ip: plea.ip,
            });
        }
        Ok(Page { items, next_cursor })
    }

    pub async fn count_help_requests(&self) -> Result<u64> {
        self.store.read().count_help_requests(None).await
    }

    /// With no remedy, it is declined.
    pub async fn answer(&self, request: i64, remedy: Option<Remedy>, actor: &Actor) -> Result<()> {
        self.store
            .write(|tx| async move {
                let HelpRequest { user, plea, .. } =
                    tx.help_request(request).await?.ok_or(Code::NotFound)?;
                let account = lock(&tx, user).await?;
                if !tx.remove_help_request(request).await? {
                    return Err(Code::NotFound.into());
                }
                if remedy.is_some_and(|remedy| !remedies(&account, &plea).contains(&remedy)) {
                    return Err(Error::invalid("remedy", "remedy"));
                }
                tx.record(Some(user), &Event::HelpAnswered { remedy }, actor).await?;
                self.tell_asker(&tx, &plea, remedy.is_some()).await?;
                match (remedy, &plea.arrival) {
                    (Some(Remedy::ResetSecondFactor), _) => {
                        self.user_support.remove_factors(&tx, account, actor).await.map(drop)
                    }
                    (Some(Remedy::Link), Some(arrival)) => {
                        self.link(&tx, &account, arrival, &plea, actor).await
                    }
                    (Some(Remedy::TakeAddress), Some(arrival)) => {
                        self.start_anew(&tx, account, arrival, actor).await
                    }
                    _ => Ok(()),
                }
            })
            .await
    }

    async fn tell_asker(&self, tx: &Tx, plea: &Plea, is_helped: bool) -> Result<()> {
        let Some(address) = plea.arrival.as_ref().and_then(Arrival::confirmed_address) else {
            return Ok(());
        };
        let kind = if is_helped { LetterKind::HelpGiven } else { LetterKind::HelpDeclined };
        let letter = Letter::new(kind, &address.email, plea.locale.as_deref());
        self.post.send(tx, &Letter { url: Some(self.public_url.to("/login")), ..letter }).await
    }

    async fn link(
        &self,
        tx: &Tx,
        account: &Account,
        arrival: &Arrival,
        plea: &Plea,
        actor: &Actor,
    ) -> Result<()> {
        if let Some(address) =
            arrival.address.as_ref().filter(|address| address.standing == Standing::Verified)
        {
            email_ownership::verify_address(tx, &account.user, &address.email, actor).await?;
        }
        let Some(provider) = arrival.provider() else { return Ok(()) };
        let rule = plea.rule.unwrap_or(Rule::NeedsProof);
        self.link_identity(tx, &account.user, arrival, rule, standing_on(account, plea), actor)
            .await?;
        self.users.notify_of_provider(tx, account, LetterKind::Linked, provider).await
    }

    /// The new account is made here, so that closed sign-up is no dead end.
    async fn start_anew(
        &self,
        tx: &Tx,
        from: Account,
        arrival: &Arrival,
        actor: &Actor,
    ) -> Result<()> {
        let email = &arrival.confirmed_address().ok_or(Code::EmailRequired)?.email;
        self.users.take_email(tx, from, email, actor).await?;
        let new = NewUser { origin: Origin::Admin, ..arrival.new_user() };
        let user = self.users.create(tx, &new, actor).await?;
        self.link_identity(tx, &user, arrival, Rule::New, None, actor).await
    }

    /// Its roles and claims come at its next sign-in, from what the provider says then.
    async fn link_identity(
        &self,
        tx: &Tx,
        user: &User,
        arrival: &Arrival,
        rule: Rule,
        account_standing: Option<Standing>,
        actor: &Actor,
    ) -> Result<()> {
        let Some(identity) = &arrival.identity else { return Ok(()) };
        if tx.identity_owner(identity).await?.is_some() {
            return Err(Code::AlreadyLinked.into());
        }
        let grounds = Grounds::of(Some(arrival), account_standing);
        let reason = LinkReason { rule, grounds, proof: Some("admin".into()) };
        self.users.link_identity(tx, user, identity, arrival, reason, actor).await.map(drop)
    }
}
