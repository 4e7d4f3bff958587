//! Revokes a person's tokens at their provider, after the identity has been unlinked.

use anyhow::ensure;
use derive_new::new;

use crate::domain::connections::Revocation;
use crate::flow::messaging::OutboxSender;
use crate::store::sql::engine::Store;
use crate::upstream::ProviderRegistry;

#[derive(new)]
pub struct RevocationSender {
    store: Store,
    providers: ProviderRegistry,
}

impl OutboxSender for RevocationSender {
    type Message = Revocation;

    async fn deliver(&self, Revocation { identity, tokens }: &Revocation) -> anyhow::Result<()> {
        // The identity has been linked again, and revoking would invalidate the new link's tokens too.
        if self.store.read().identity_owner(identity).await?.is_some() {
            return Ok(());
        }
        let mut at_its_server = self.providers.all();
        at_its_server.retain(|provider| provider.authority == identity.authority);
        ensure!(!at_its_server.is_empty(), "the provider {} is not set up", identity.provider);
        // Only the client that the tokens were issued to can revoke them.
        let mut clients = at_its_server.iter().filter_map(|provider| provider.oauth());
        match clients.find(|client| client.has_client(&tokens.client_id)) {
            Some(client) => client.revoke(tokens).await,
            None => Ok(()),
        }
    }
}
