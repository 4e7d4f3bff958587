//! Limits and clean-up for text that comes from users and providers.

use unicode_normalization::UnicodeNormalization;

pub const MAX_NAME_CHARS: usize = 256;
const MAX_URL_BYTES: usize = 2048;
const MAX_ID_BYTES: usize = 255;

/// Turns text into one line of at most [`MAX_NAME_CHARS`] characters, for input that is cleaned
/// rather than refused. Returns `None` if the text is blank.
pub fn single_line(text: &str) -> Option<String> {
    let spaced = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let line: String = spaced.take(MAX_NAME_CHARS).collect();
    Some(line.trim().to_owned()).filter(|line| !line.is_empty())
}

/// Whether text can serve, byte for byte, as a subject, a user id or the name of a role or claim.
pub fn is_identifier(text: &str) -> bool {
    !text.trim().is_empty() && text.len() <= MAX_ID_BYTES && !text.contains(char::is_control)
}

/// Whether a role or scope name has the prefix that Braid reserves for itself.
pub fn is_reserved(name: &str) -> bool {
    name.to_ascii_lowercase().starts_with("braid:")
}

/// Returns a typed code as ASCII, without the spaces and dashes that group its characters. Keyboards for
/// East Asian languages type full-width forms, and those for Arabic and Persian their own digits.
pub fn normalize_code(typed: &str) -> String {
    let is_separator = |c: &char| c.is_whitespace() || "-‐‒–—−ー".contains(*c);
    let digit = |c: char| {
        ['٠', '۰']
            .into_iter()
            .find_map(|zero| char::from_digit(u32::from(c).checked_sub(zero.into())?, 10))
    };
    typed.nfkc().filter(|c| !is_separator(c)).map(|c| digit(c).unwrap_or(c)).collect()
}

pub fn parse_web_url(text: &str) -> Option<url::Url> {
    url::Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
}

/// Returns the URL only if it is http or https and not too long. Apps put picture URLs directly
/// into their pages, so other schemes would be unsafe.
pub fn web_url(text: &str) -> Option<String> {
    let url = parse_web_url(text)?;
    Some(String::from(url)).filter(|url| url.len() <= MAX_URL_BYTES)
}
