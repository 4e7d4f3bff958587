use anyhow::Context;

use super::client::OAuthClient;
use super::endpoints::Endpoints;
use crate::support::Secret;
use crate::upstream::mapping::Facts;

impl OAuthClient {
    pub(in crate::upstream) async fn read_lists(
        &self,
        endpoints: &Endpoints,
        token: &Secret,
        facts: &mut Facts,
    ) -> anyhow::Result<()> {
        for (name, list) in &self.provider.mapping.membership.lists {
            let url = endpoints.beside(endpoints.profile.as_ref(), &list.url, &self.settings)?;
            let entries = self
                .entries(&url, "", "", token)
                .await
                .with_context(|| format!("reading {name}"))?;
            let values = entries.iter().flatten().filter_map(|entry| entry.field(&list.value));
            facts.add_list(name, values.collect());
        }
        Ok(())
    }
}
