//! Finds what a misspelt name or value was meant to be.

/// The most alike of `known`, if at least half of it is right or it holds `given` whole.
pub(super) fn nearest<'a>(given: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let given = given.trim().to_lowercase().chars().take(64).collect::<String>();
    let likeness = |word: &str| {
        let by_edits = strsim::normalized_damerau_levenshtein(&given, word);
        if given.len() >= 3 && word.contains(&given) { by_edits.max(0.5) } else { by_edits }
    };
    let scored = known.map(|word| (likeness(word), word)).filter(|(likeness, _)| *likeness >= 0.5);
    scored.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, word)| word)
}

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
