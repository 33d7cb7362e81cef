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
