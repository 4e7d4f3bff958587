//! A provider with pairwise subjects gives each client a different `sub` for the same user, so stored
//! links stop matching when the `client_id` changes. Braid leaves such a provider out until an admin
//! has remapped or released (unlinked) the links of the former client.

use std::collections::{HashMap, HashSet};

use anyhow::{Context, bail, ensure};
use derive_new::new;

use crate::domain::audit::Event;
use crate::domain::connections::{PairwiseClient, RecordedClients};
use crate::domain::{Actor, Result};
use crate::store::sql::connections::Link;
use crate::store::sql::engine::{Reads, Store, Tx};
use crate::upstream::ProviderRegistry;

/// How many links one transaction releases. Batches let sign-ins proceed between the transactions.
const RELEASE_BATCH: usize = 200;

/// Returns the clients in `configured` that have replaced a client whose links are still stored.
pub async fn to_leave_out(
    reads: &Reads,
    configured: &[PairwiseClient],
) -> Result<Vec<PairwiseClient>> {
    let recorded = reads.pairwise_clients().await?;
    let mut left_out = Vec::new();
    for client in configured {
        let former = RecordedClients::at(&client.authority, &recorded, configured);
        if former.is_replaced_by(client)
            && reads.has_links_at(&client.authority, &former.kept_providers()).await?
        {
            left_out.push(client.clone());
        }
    }
    Ok(left_out)
}

/// What to do with the former client's links.
pub enum NewSubjects {
    /// The provider gives the new client the same subjects as the former client.
    Unchanged,
    Mapped {
        new_by_old: HashMap<String, String>,
        release_missing: bool,
    },
    Released,
}

pub struct RemapCounts {
    pub remapped: usize,
    pub released: usize,
}

#[derive(new)]
pub struct PairwiseClients {
    store: Store,
    providers: ProviderRegistry,
}

impl PairwiseClients {
    /// Enables each provider with pairwise subjects, unless it has to be left out. The first client
    /// seen at an authority is assumed to be the one that the stored subjects belong to.
    pub async fn review(&self) -> Result<()> {
        let configured = self.providers.pairwise_clients();
        if configured.is_empty() {
            return Ok(());
        }
        let reads = self.store.read();
        let left_out = to_leave_out(reads, &configured).await?;
        let recorded = reads.pairwise_clients().await?;
        let admitted: Vec<_> =
            configured.iter().filter(|client| !left_out.contains(client)).cloned().collect();
        for client in admitted.iter().filter(|client| !recorded.contains(client)) {
            let former = &RecordedClients::at(&client.authority, &recorded, &configured);
            self.store.write(|tx| async move { record(&tx, client, former).await }).await?;
        }
        for client in self.providers.admit(admitted, left_out) {
            tracing::error!("provider {}: {}", client.provider, client.why_left_out());
        }
        Ok(())
    }

    /// Remaps or releases the former client's links. Changes nothing unless `new` accounts for every link.
    pub async fn resolve_client_change(
        &self,
        provider: &str,
        new: &NewSubjects,
    ) -> anyhow::Result<RemapCounts> {
        let configured = self.providers.pairwise_clients();
        let reads = self.store.read();
        let client = configured
            .iter()
            .find(|client| client.provider.eq_ignore_ascii_case(provider))
            .with_context(|| {
                format!("no provider {provider:?} with pairwise subjects is set up")
            })?;
        ensure!(
            to_leave_out(reads, &configured).await?.contains(client),
            "{} has no links of a former client; first give it the new client_id",
            client.provider
        );
        let former =
            &RecordedClients::at(&client.authority, &reads.pairwise_clients().await?, &configured);
        let links = reads.links_at(&client.authority, &former.kept_providers()).await?;
        let (remapped, missing) = new.apply_to(&links)?;
        require_distinct(&links, &remapped, reads.links_at(&client.authority, &[]).await?)?;

        for batch in missing.chunks(RELEASE_BATCH) {
            self.store.write(|tx| async move { release(&tx, batch).await }).await?;
        }
        let remapped = &remapped;
        let is_mapped = matches!(new, NewSubjects::Mapped { .. });
        self.store
            .write(|tx| async move {
                if is_mapped {
                    free_old_subjects(&tx, client, remapped).await?;
                }
                for (link, subject) in remapped {
                    tx.set_subject(link.key, &client.provider, subject).await?;
                }
                let event = Event::ProviderClientChanged {
                    provider: client.provider.clone(),
                    client_id: client.client_id.clone(),
                };
                tx.record(None, &event, &Actor::Command).await?;
                record(&tx, client, former).await
            })
            .await?;
        Ok(RemapCounts { remapped: remapped.len(), released: missing.len() })
    }
}

/// Links, each with its new subject.
type Remapped<'a> = Vec<(&'a Link, &'a str)>;

impl NewSubjects {
    /// Returns the links that have a new subject, and those to release. Fails if a file of subjects
    /// would release links that the admin has not asked to release.
    fn apply_to<'a>(&'a self, links: &'a [Link]) -> anyhow::Result<(Remapped<'a>, Vec<&'a Link>)> {
        let mut remapped = Vec::new();
        let mut missing = Vec::new();
        for link in links {
            match self.subject_of(link) {
                Some(subject) => remapped.push((link, subject)),
                None => missing.push(link),
            }
        }
        if let Self::Mapped { release_missing, .. } = self {
            ensure!(!remapped.is_empty(), "none of the file's old subjects is linked here");
            if let Some(first) = missing.first().filter(|_| !release_missing) {
                bail!(
                    "the file lacks {} of {} links, such as {}; add them, or pass --release-missing",
                    missing.len(),
                    links.len(),
                    first.subject
                );
            }
        }
        Ok((remapped, missing))
    }

    fn subject_of<'a>(&'a self, link: &'a Link) -> Option<&'a str> {
        match self {
            Self::Unchanged => Some(&link.subject),
            Self::Mapped { new_by_old, .. } => new_by_old.get(&link.subject).map(String::as_str),
            Self::Released => None,
        }
    }
}

/// Fails if a new subject would belong to two links, because a subject must identify one account.
fn require_distinct(
    former: &[Link],
    remapped: &[(&Link, &str)],
    all: Vec<Link>,
) -> anyhow::Result<()> {
    let former: HashSet<i64> = former.iter().map(|link| link.key).collect();
    let others = all.iter().filter(|link| !former.contains(&link.key));
    let mut taken: HashSet<&str> = others.map(|link| link.subject.as_str()).collect();
    match remapped.iter().find(|(_, subject)| !taken.insert(subject)) {
        Some((_, subject)) => bail!("the new subject {subject} would belong to two links"),
        None => Ok(()),
    }
}

async fn record(tx: &Tx, client: &PairwiseClient, former: &RecordedClients) -> Result<()> {
    if former.is_replaced_by(client) {
        for dropped in &former.dropped {
            tx.remove_pairwise_client(dropped).await?;
        }
    }
    tx.add_pairwise_client(client).await
}

/// Replaces the old subjects with placeholders. This must run before any new subject is set, because
/// one user's new subject may equal another user's old subject. It also deletes the stored provider
/// tokens, which only the former client could use.
async fn free_old_subjects(
    tx: &Tx,
    client: &PairwiseClient,
    links: &[(&Link, &str)],
) -> Result<()> {
    for (link, _) in links {
        tx.set_subject(link.key, &client.provider, &format!("\n{}", link.key)).await?;
        tx.remove_provider_tokens(link.key).await?;
    }
    Ok(())
}

/// Removes the links. The users stay signed in, so that they can connect the provider again.
async fn release(tx: &Tx, links: &[&Link]) -> Result<()> {
    tx.lock_users(&links.iter().map(|link| link.user).collect::<Vec<_>>()).await?;
    for link in links {
        let identities = tx.identities(link.user).await?;
        let Some(identity) = identities.into_iter().find(|own| own.key == link.key) else {
            continue;
        };
        // Delete the tokens first, so that no revocation is queued: the new client could not revoke them.
        tx.remove_provider_tokens(link.key).await?;
        tx.remove_identity(link.user, &identity, &Actor::Command).await?;
        let provider = identity.upstream.provider;
        let subject = identity.upstream.subject;
        let event = Event::IdentityUnlinked { provider, subject };
        tx.record(Some(link.user), &event, &Actor::Command).await?;
    }
    Ok(())
}
