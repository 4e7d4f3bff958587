//! One file a format: what its tables and fields mean.

mod aspnet;
mod auth0;
mod braid;
mod django;
mod firebase;
mod keycloak;
mod plain;
mod supabase;

use strum::{EnumString, IntoStaticStr, VariantNames};

pub use self::firebase::FirebaseKeys;
use super::reading::Reading;

#[derive(Clone, Copy, PartialEq, EnumString, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Format {
    Aspnet,
    Auth0,
    Braid,
    Csv,
    Django,
    Firebase,
    Keycloak,
    Supabase,
}

impl Format {
    pub(super) fn read(self, reading: &Reading<'_>) -> anyhow::Result<()> {
        match self {
            Self::Aspnet => aspnet::read(reading),
            Self::Auth0 => auth0::read(reading),
            Self::Braid => braid::read(reading),
            Self::Csv => plain::read(reading),
            Self::Django => django::read(reading),
            Self::Firebase => firebase::read(reading),
            Self::Keycloak => keycloak::read(reading),
            Self::Supabase => supabase::read(reading),
        }
    }
}
