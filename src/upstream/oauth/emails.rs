//! Reads a person's emails from a provider that lists them at a separate endpoint.

use url::Url;

use super::client::OAuthClient;
use crate::support::Secret;
use crate::upstream::document::Document;
use crate::upstream::mapping::ClaimedEmail;

impl OAuthClient {
    /// Returns the emails, best first: verified before unverified, then primary before the others.
    /// Returns `None` if the person did not grant the scope for the list.
    pub(in crate::upstream) async fn listed_emails(
        &self,
        url: &Url,
        token: &Secret,
        transcript: &mut Vec<String>,
    ) -> anyhow::Result<Option<Vec<ClaimedEmail>>> {
        let fields = &self.settings.emails_fields;
        let Some(entries) = self.entries(url, &fields.list.0, &fields.next.0, token).await? else {
            return Ok(None);
        };
        transcript.push(format!(
            "[{}]",
            entries.iter().map(Document::as_sent).collect::<Vec<_>>().join(",")
        ));
        let read = |entry: &Document| {
            let is = |pointer| entry.flag(pointer) == Some(true);
            let claimed = ClaimedEmail::new(
                entry.text(&fields.email.0)?,
                Some(is(&fields.verified.0)),
                &self.provider,
            )?;
            Some((claimed, is(&fields.primary.0)))
        };
        let mut listed: Vec<(ClaimedEmail, bool)> = entries.iter().filter_map(read).collect();
        listed.sort_by_key(|(claimed, is_primary)| (claimed.flag != Some(true), !is_primary));
        Ok(Some(listed.into_iter().map(|(claimed, _)| claimed).collect()))
    }
}
