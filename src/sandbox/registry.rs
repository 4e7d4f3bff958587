//! The list of mock providers.

use super::provider::MockProvider;
use super::providers::{apple, facebook, github, google, microsoft};

pub const PROVIDERS: [MockProvider; 5] =
    [google::PROVIDER, github::PROVIDER, facebook::PROVIDER, microsoft::PROVIDER, apple::PROVIDER];
