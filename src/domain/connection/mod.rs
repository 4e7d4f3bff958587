mod external_profile;
mod pairwise;
mod provider_tokens;

pub use self::external_profile::{Entitlements, ExternalProfile, Profile, ProviderIdentity};
pub use self::pairwise::{PairwiseClient, RecordedClients};
pub use self::provider_tokens::{ProviderTokens, Revocation};
