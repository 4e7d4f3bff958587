//! What becomes of each row of a batch, given who is here already.

use std::borrow::Cow;

use super::Transfer;
use super::mark::Mark;
use crate::config::stored_app;
use crate::domain::record::{AppRecord, Unique, UserRecord};
use crate::domain::{Client, Event, Origin, Result, StoredApp, UserKey};
use crate::import::{Content, Entry, Format};
use crate::store::sql::{Present, Reads, Tx};

#[derive(Clone, Copy)]
pub struct Options {
    pub dry_run: bool,
    pub update: bool,
    pub webhooks: bool,
    /// Send a link to each address that is not confirmed.
    pub mail: bool,
}

#[derive(Clone, PartialEq)]
pub enum Outcome {
    Added,
    Updated,
    Unchanged,
    Skipped(&'static str),
    Rejected(String),
}

enum Plan<'a> {
    Add(Cow<'a, UserRecord>, Mark),
    /// With the old mark, then the new.
    Update(UserKey, Cow<'a, UserRecord>, Box<[Mark; 2]>),
    AddApp(StoredApp),
    Leave(Outcome),
}

fn plan_user<'a>(
    user: &'a UserRecord,
    present: Option<&Present>,
    format: Format,
    options: Options,
) -> Plan<'a> {
    let mark = Mark::of(user, format);
    let Some(present) = present else { return Plan::Add(Cow::Borrowed(user), mark) };
    Plan::Leave(
        match present.mark.as_deref().and_then(|old| serde_json::from_str::<Mark>(old).ok()) {
            _ if format == Format::Braid => Outcome::Unchanged,
            None if present.was_imported => Outcome::Skipped(
                "they came in Braid's own export, which does not say what the other system had",
            ),
            None => {
                Outcome::Rejected(format!("a user who was not imported has the id {} too", user.id))
            }
            Some(old) if old.format != mark.format => {
                Outcome::Rejected(format!("a user from {} has the id {} too", old.format, user.id))
            }
            Some(old) if old == mark => Outcome::Unchanged,
            Some(_) if present.has_moved_on => Outcome::Skipped(
                "they have changed at the source, but so has their password or a way in here",
            ),
            Some(_) if !options.update => {
                Outcome::Skipped("they have changed at the source; --update brings that")
            }
            Some(old) => return Plan::Update(present.key, Cow::Borrowed(user), [old, mark].into()),
        },
    )
}

impl Transfer {
    /// The outcome of each, with notes.
    pub(super) async fn settle(
        &self,
        entries: &[Entry],
        format: Format,
        options: Options,
    ) -> Result<Vec<(Outcome, Vec<String>)>> {
        let outcome = |(plan, notes)| match plan {
            Plan::Add(..) | Plan::AddApp(_) => (Outcome::Added, notes),
            Plan::Update(..) => (Outcome::Updated, notes),
            Plan::Leave(outcome) => (outcome, notes),
        };
        let plans = match options.dry_run {
            true => self.plan(self.store.read(), entries, format, options).await?,
            false => {
                let store = if options.webhooks {
                    self.store.clone()
                } else {
                    self.store.without_webhooks()
                };
                let writing = store.write(|tx| async move {
                    let mut plans = self.plan(&tx, entries, format, options).await?;
                    self.carry_out(&tx, &mut plans, format, options).await.map(|()| plans)
                });
                writing.await?
            }
        };
        Ok(plans.into_iter().map(outcome).collect())
    }

    async fn plan<'a>(
        &self,
        reads: &Reads,
        entries: &'a [Entry],
        format: Format,
        options: Options,
    ) -> Result<Vec<(Plan<'a>, Vec<String>)>> {
        let ids: Vec<&str> = entries
            .iter()
            .filter_map(|entry| {
                if let Content::User(user) = &entry.content { Some(user.id.as_str()) } else { None }
            })
            .collect();
        let (present, retired) = (reads.present(&ids).await?, reads.retired(&ids).await?);
        let (mut plans, mut wanted) = (Vec::new(), Vec::new());
        for entry in entries {
            let plan = match &entry.content {
                Content::Bad(fault) => Plan::Leave(Outcome::Rejected(fault.clone())),
                Content::App(app) => self.plan_app(reads, app).await?,
                Content::User(user)
                    if format != Format::Braid && retired.contains(user.id.as_str()) =>
                {
                    Plan::Leave(Outcome::Skipped(
                        "they were imported before, and have been deleted here",
                    ))
                }
                Content::User(user) => plan_user(user, present.get(&user.id), format, options),
            };
            if let Plan::Add(user, _) | Plan::Update(_, user, _) = &plan {
                wanted.extend(
                    user.uniques()
                        .into_iter()
                        .filter(|thing| !matches!(thing, Unique::Id(id) if *id == user.id)),
                );
            }
            plans.push((plan, Vec::new()));
        }
        let holders = reads.holders(wanted).await?;
        for (plan, notes) in plans.iter_mut().filter(|_| !holders.is_empty()) {
            let (Plan::Add(user, _) | Plan::Update(_, user, _)) = plan else { continue };
            let id = user.id.clone();
            match user.to_mut().yield_to(|thing| {
                holders
                    .get(thing)
                    .filter(|holder| **holder != id)
                    .map(|holder| format!("the user {holder}"))
            }) {
                Ok(lost) => *notes = lost,
                Err(clash) => *plan = Plan::Leave(Outcome::Rejected(clash)),
            }
        }
        Ok(plans)
    }

    async fn plan_app(&self, reads: &Reads, record: &AppRecord) -> Result<Plan<'static>> {
        let app = StoredApp {
            id: record.id.clone(),
            form: record.form.clone(),
            secret_hash: record.secret_hash.clone(),
        };
        Ok(match stored_app(&app, &self.post.url) {
            Err(wrong) => {
                Plan::Leave(Outcome::Rejected(format!("the app's {} is not valid", wrong.field)))
            }
            Ok(_) if reads.apps().await?.iter().any(|other| other.id == app.id) => {
                Plan::Leave(Outcome::Unchanged)
            }
            Ok(_) => Plan::AddApp(app),
        })
    }

    async fn carry_out(
        &self,
        tx: &Tx,
        plans: &mut [(Plan<'_>, Vec<String>)],
        format: Format,
        options: Options,
    ) -> Result<()> {
        let mut new = Vec::new();
        for (plan, _) in plans.iter() {
            match plan {
                Plan::Add(user, mark) => {
                    new.push((&**user, (format != Format::Braid).then(|| mark.to_text())))
                }
                Plan::AddApp(app) => tx.add_app(app).await?,
                _ => {}
            }
        }
        for key in tx.add_records(&new).await? {
            if options.webhooks {
                tx.record(
                    Some(key),
                    &Event::UserCreated { origin: Origin::Import },
                    &Client::of_command(),
                )
                .await?;
            }
            if options.mail {
                self.ask_to_confirm(tx, key).await?;
            }
        }
        for (plan, _) in plans {
            if let Plan::Update(key, user, marks) = &*plan
                && let Some(why) = super::update::apply(tx, *key, user, marks).await?
            {
                *plan = Plan::Leave(Outcome::Skipped(why));
            }
        }
        Ok(())
    }

    async fn ask_to_confirm(&self, tx: &Tx, key: UserKey) -> Result<()> {
        match tx.user(key).await?.filter(|user| !user.disabled) {
            Some(user) => self.post.ask_to_confirm(tx, &user, "en").await,
            None => Ok(()),
        }
    }
}
