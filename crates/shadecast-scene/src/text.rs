//! Decodes text, and splits it into lines, words and numbers.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Why text that [`starts_with_zeros`] is not read.
pub(crate) const UNREAD_ENCODING: &str = "in UTF-32, or in UTF-16 with no byte-order mark: save it as UTF-8";

/// Decodes UTF-8, or UTF-16 with a byte-order mark. A byte that is neither becomes U+FFFD.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

/// Whether there is a zero among the first characters, as there is when [`decode`] is given wider ones.
pub(crate) fn starts_with_zeros(text: &str) -> bool {
    text.chars().take(4).any(|c| c == '\0')
}

/// What to add to a message about a name that matched nothing, if [`decode`] has lost some of its letters.
pub(crate) fn lost_letters(name: &str) -> Option<&'static str> {
    name.contains(char::REPLACEMENT_CHARACTER)
        .then_some(". The name is not in UTF-8: save the model's text files as UTF-8")
}

/// A name as it is compared: in lower case, and with one spelling of what looks alike, since macOS stores accents as
/// separate characters.
pub(crate) fn folded(name: &str) -> String {
    name.nfkc().collect::<String>().to_lowercase()
}

/// Splits at LF, CRLF or CR, and numbers the lines from 1. Padding is trimmed, as is the mark of a joined file.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines.map(|line| line.trim_matches(|c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}')))
}

/// The first word of a line, and the rest.
pub(crate) fn keyword(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(keyword, rest)| (keyword, rest.trim_start()))
}

/// Reads a number with a decimal point or comma. Microsoft's `1.#QNAN` and `nan(ind)` are NaN.
pub(crate) fn number(word: &str) -> Result<f64, String> {
    word.parse().or_else(|_| {
        if word.contains(".#") || word.contains(",#") || word.contains("nan(") {
            return Ok(f64::NAN);
        }
        let respelled = word.trim_end_matches(',').replacen(',', ".", 1).replace('\u{2212}', "-");
        respelled.parse().map_err(|_| format!("\"{}\" is not a number", excerpt(word)))
    })
}

/// Enough of a word to find it by.
pub(crate) fn excerpt(word: &str) -> &str {
    &word[..word.floor_char_boundary(40)]
}
