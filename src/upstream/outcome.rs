use crate::domain::connection::{ExternalProfile, ProviderIdentity, ProviderTokens};

pub enum UpstreamResult {
    /// With the provider's tokens, where the settings keep them.
    Authenticated(Box<ExternalProfile>, Option<ProviderTokens>),
    /// They are who they say, and the settings do not let them in.
    NotAllowed(ProviderIdentity),
    /// The person said no, or pressed Cancel.
    Declined,
}
