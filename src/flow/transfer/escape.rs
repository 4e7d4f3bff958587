//! Text from a user or a file must stay text when it is printed: it may not steer a terminal.

use std::fmt::Write;

/// Control characters, line separators, and the marks that reorder the text around them.
fn steers_display(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{061C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// One line, for a person to read.
pub fn printable(text: &str) -> String {
    text.replace(steers_display, "\u{FFFD}")
}

/// The same JSON. Its serializer escapes only the characters below the space.
pub fn printable_json(json: String) -> String {
    let needs_escape = |c: char| c > ' ' && steers_display(c);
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
