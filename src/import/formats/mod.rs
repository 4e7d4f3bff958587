//! One file a format: what its tables and fields mean.

mod aspnet;
mod auth0;
mod braid;
mod django;
mod firebase;
mod format;
mod keycloak;
mod plain;
mod supabase;

pub use self::format::Format;
use super::reading::Reading;

pub(super) fn read(reading: &Reading<'_>) -> anyhow::Result<()> {
    match reading.source.format {
        Format::Aspnet => aspnet::read(reading),
        Format::Auth0 => auth0::read(reading),
        Format::Braid => braid::read(reading),
        Format::Csv => plain::read(reading),
        Format::Django => django::read(reading),
        Format::Firebase => firebase::read(reading),
        Format::Keycloak => keycloak::read(reading),
        Format::Supabase => supabase::read(reading),
    }
}
