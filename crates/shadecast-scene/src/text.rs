//! Decodes text as editors save it.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or UTF-32 without its byte-order mark. Anything else is read as Windows-1252.
///
/// That keeps every byte, so [`other_readings`] can recover a name that was in another code page.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf32 = |bytes: &[u8], unit: fn([u8; 4]) -> u32| {
        let characters = bytes.as_chunks().0.iter().map(|&bytes| char::from_u32(unit(bytes)).unwrap_or('\u{fffd}'));
        Cow::Owned(characters.collect())
    };
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => UTF_16LE.decode_with_bom_removal(bytes).0,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => UTF_16BE.decode_with_bom_removal(bytes).0,
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest.strip_prefix(b"\xef\xbb\xbf").unwrap_or(rest)),
        _ => str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed),
    }
}

/// What a name that was decoded as Windows-1252 says in UTF-8 and in the other Windows code pages.
pub(crate) fn other_readings(name: &str) -> Vec<String> {
    use encoding_rs::*;
    let (bytes, _, unmappable) = WINDOWS_1252.encode(name);
    if unmappable || name.is_ascii() {
        return Vec::new();
    }
    let european = [UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253, WINDOWS_1254, WINDOWS_1257];
    let pages = european.into_iter().chain([WINDOWS_1255, WINDOWS_1256, WINDOWS_874, SHIFT_JIS, GBK, BIG5, EUC_KR]);
    pages.filter_map(|page| Some(page.decode_without_bom_handling_and_without_replacement(&bytes)?.into())).collect()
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
