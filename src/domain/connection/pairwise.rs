//! Some providers give each client its own subject for a person (OpenID Connect Core §8). After a
//! change of `client_id`, the stored links of such a provider name nobody, or the wrong people.

#[derive(Clone, Debug, PartialEq)]
pub struct PairwiseClient {
    pub provider: String,
    pub authority: String,
    pub client_id: String,
}

impl PairwiseClient {
    /// Whether both get the same subjects, whatever their providers are called.
    pub fn is_same_client(&self, other: &Self) -> bool {
        self.authority == other.authority && self.client_id == other.client_id
    }

    /// For the admin, while the provider is left out.
    pub fn why_left_out(&self) -> String {
        let id = &self.provider;
        format!(
            "its client_id has changed, and its links hold the subjects of the former client, so it is left out; \
             restore the client_id, or run `braid providers remap {id} FILE` or `braid providers release {id}`"
        )
    }
}

/// The recorded clients of one authority, by whether they are still set up.
pub struct RecordedClients {
    pub kept: Vec<PairwiseClient>,
    pub dropped: Vec<PairwiseClient>,
}

impl RecordedClients {
    pub fn at(authority: &str, recorded: &[PairwiseClient], configured: &[PairwiseClient]) -> Self {
        let theirs = recorded.iter().filter(|client| client.authority == authority).cloned();
        let (kept, dropped) =
            theirs.partition(|client| configured.iter().any(|own| own.is_same_client(client)));
        Self { kept, dropped }
    }

    /// Whether this client is new and another has gone. A new one beside the old ones replaces none.
    pub fn is_replaced_by(&self, client: &PairwiseClient) -> bool {
        !self.dropped.is_empty() && !self.kept.iter().any(|own| own.is_same_client(client))
    }

    /// The providers whose links are not affected.
    pub fn kept_providers(&self) -> Vec<&str> {
        self.kept.iter().map(|client| client.provider.as_str()).collect()
    }
}
