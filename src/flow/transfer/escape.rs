//! Escapes text from users and files before it is printed, so that it cannot control the terminal.

use std::fmt::Write;

/// Matches control characters, line separators, and the bidirectional controls that reorder text.
fn is_display_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{061C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Returns the text as one line for a person to read, with each unsafe character replaced by U+FFFD.
pub fn printable(text: &str) -> String {
    text.replace(is_display_control, "\u{FFFD}")
}

/// Returns equivalent JSON with the unsafe characters escaped. The serializer itself escapes only the
/// ones below U+0020.
pub fn printable_json(json: String) -> String {
    let needs_escape = |c: char| c > ' ' && is_display_control(c);
    if !json.contains(needs_escape) {
        return json;
    }
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        if needs_escape(c) {
            let _ = write!(escaped, "\\u{:04x}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
