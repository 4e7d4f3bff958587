use crate::domain::connection::{Arrival, ProviderIdentity, ProviderTokens};

pub enum Answer {
    /// With the provider's tokens, where the settings keep them.
    Arrived(Box<Arrival>, Option<ProviderTokens>),
    /// They are who they say, and the settings do not let them in.
    Barred(ProviderIdentity),
    /// The person said no, or pressed Cancel.
    Declined,
}
