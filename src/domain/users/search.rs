//! The search terms by which an admin finds a user. A search matches the start of a term.

use std::collections::BTreeSet;

use super::details::Details;
use super::email::Email;

const MAX_WORDS: usize = 8;

fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control() || c == ',');
    words.filter(|word| !word.is_empty()).take(MAX_WORDS).map(str::to_lowercase)
}

pub fn terms<'a>(
    details: &Details,
    emails: impl IntoIterator<Item = &'a Email>,
) -> BTreeSet<String> {
    let of_emails = emails.into_iter().flat_map(|email| [email.as_str(), email.domain()]);
    let named =
        [&details.name, &details.username].into_iter().flatten().flat_map(|text| words(text));
    named.chain(of_emails.map(str::to_lowercase)).collect()
}

/// Which users an admin wants to see.
#[derive(Default)]
pub struct UserFilter {
    pub search: Option<String>,
    pub role: Option<String>,
    pub provider: Option<String>,
    pub disabled: Option<bool>,
}

impl UserFilter {
    /// Returns the words of the search, longest first, because the longest is likely to match the
    /// fewest users.
    pub fn prefixes(&self) -> Vec<String> {
        let typed = words(self.search.as_deref().unwrap_or_default());
        let mut prefixes: Vec<_> =
            typed.map(|word| word.trim_start_matches('@').to_owned()).collect();
        prefixes.sort_by_key(|prefix| std::cmp::Reverse(prefix.len()));
        prefixes
    }
}
