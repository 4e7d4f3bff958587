//! The list of mock providers.

use super::provider::Pretend;
use super::providers::{apple, facebook, github, google, microsoft};

pub const PROVIDERS: [Pretend; 5] =
    [google::PROVIDER, github::PROVIDER, facebook::PROVIDER, microsoft::PROVIDER, apple::PROVIDER];
