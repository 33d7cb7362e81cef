//! Makes a user's text safe to show in a message.

/// A user's text, made safe and short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const MOST: usize = 60;
    let ellipsis = if text.chars().nth(MOST).is_some() { "…" } else { "" };
    printable(&text.chars().take(MOST).collect::<String>()) + ellipsis
}

/// Escapes characters that would drive a terminal or could not be seen. Quotes and backslashes stay.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|c| if "\"'\\".contains(c) { c.to_string() } else { c.escape_debug().to_string() }).collect()
}
