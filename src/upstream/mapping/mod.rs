mod profile;
mod roles;

pub use self::profile::{ClaimedEmail, MappedProfile, read_profile};
pub use self::roles::MembershipClaims;
