use anyhow::Context;

use super::client::OAuthClient;
use super::endpoints::Endpoints;
use crate::support::Secret;
use crate::upstream::mapping::MembershipClaims;

impl OAuthClient {
    pub(in crate::upstream) async fn read_membership_lists(
        &self,
        endpoints: &Endpoints,
        token: &Secret,
        membership_claims: &mut MembershipClaims,
    ) -> anyhow::Result<()> {
        for (name, list) in &self.provider.mapping.membership.lists {
            let url =
                endpoints.resolve_url(endpoints.profile.as_ref(), &list.url, &self.settings)?;
            let entries = self
                .entries(&url, "", "", token)
                .await
                .with_context(|| format!("reading {name}"))?;
            let values = entries.iter().flatten().filter_map(|entry| entry.field(&list.value));
            membership_claims.add_list(name, values.collect());
        }
        Ok(())
    }
}
