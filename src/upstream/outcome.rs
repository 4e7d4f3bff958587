use crate::domain::connections::{ExternalProfile, ProviderIdentity, ProviderTokens};

pub enum UpstreamResult {
    /// The person's profile, with the provider's tokens if the settings keep those.
    Authenticated(Box<ExternalProfile>, Option<ProviderTokens>),
    /// The provider authenticated the person, but the settings do not allow them to sign in.
    NotAllowed(ProviderIdentity),
    /// The person denied consent or cancelled at the provider.
    Declined,
}
