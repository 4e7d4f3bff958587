mod external_profile;
mod pairwise;
mod provider_tokens;

pub use self::external_profile::{Arrival, Entitlements, Profile, ProviderIdentity};
pub use self::pairwise::{PairwiseClient, Recorded};
pub use self::provider_tokens::{ProviderTokens, Revocation};
