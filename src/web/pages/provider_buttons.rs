//! The providers' buttons on the login and registration pages.

use std::sync::Arc;

use serde_json::{Value, json};

use super::variables::button;
use crate::domain::PublicUrl;
use crate::upstream::Connection;

/// Each button leads to its provider's challenge, with `query`.
pub(super) fn provider_buttons<'a>(
    providers: impl Iterator<Item = &'a Arc<Connection>>,
    url: &PublicUrl,
    query: &[(&str, &str)],
) -> Value {
    let with_url = |provider: &Arc<Connection>| {
        let mut button = button(provider.clone());
        button["url"] =
            json!(url.with_query(&format!("/api/auth/challenge/{}", provider.id), query));
        button
    };
    providers.map(with_url).collect()
}
