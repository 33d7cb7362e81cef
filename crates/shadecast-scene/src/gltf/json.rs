//! Parses the JSON of a glTF file.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::schema::{Document, Node};
use crate::text;

pub(super) fn parse(bytes: &[u8]) -> Result<Document, String> {
    let text = text::decode(bytes);
    // An editor that took the first byte-order mark for text has added a second.
    let text = text.trim_start_matches('\u{feff}');
    let mut document = first_value::<Document>(text).or_else(|_| {
        let text = respell_numbers(text);
        first_value(&text).map_err(|error| explain(&text, &error))
    })?;
    check_version(&document.asset)?;
    // A library of meshes has no nodes to place them.
    if document.nodes.is_empty() && document.scenes.is_empty() {
        document.nodes = (0..document.meshes.len()).map(|mesh| Node { mesh: Some(mesh), ..Node::default() }).collect();
    }
    Ok(document)
}

/// Ignores whatever follows it.
fn first_value<T: DeserializeOwned>(text: &str) -> serde_json::Result<T> {
    T::deserialize(&mut serde_json::Deserializer::from_str(text))
}

fn check_version(asset: &Value) -> Result<(), String> {
    let version = match &asset["version"] {
        Value::String(version) => version.clone(),
        Value::Number(version) => version.to_string(),
        _ => return Err("it is JSON but not glTF: it has no asset.version".to_owned()),
    };
    match version.trim().split('.').next() {
        Some("2") => Ok(()),
        _ => Err(format!("it is glTF {version}, and only glTF 2 is supported")),
    }
}

fn explain(text: &str, error: &serde_json::Error) -> String {
    #[derive(Deserialize)]
    struct Header {
        #[serde(default)]
        asset: Value,
    }
    // glTF 1 and other JSON fail the schema at some arbitrary field, which says less than their version does.
    match first_value::<Header>(text) {
        Ok(header) => check_version(&header.asset).err().unwrap_or_else(|| format!("it is not valid glTF: {error}")),
        Err(error) if error.is_eof() => format!("the file is cut short: its JSON stops at line {}", error.line()),
        Err(error) => format!("its JSON is broken: {error}"),
    }
}

/// Rewrites the numbers that exporters produce and `serde_json` refuses.
///
/// `NaN`, `Infinity` and `1e999` become `null`, which the schema reads as NaN. `3.0` becomes `3`, since glTF allows
/// an index to be written so.
fn respell_numbers(text: &str) -> String {
    let in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.');
    let mut respelled = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => string_length(rest),
            _ if in_word(first) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        match token.parse::<f64>() {
            Ok(number) if !number.is_finite() => respelled.push_str("null"),
            Ok(number) if f64::from(number as u32) == number => respelled.push_str(&(number as u32).to_string()),
            _ => respelled.push_str(token),
        }
        rest = after;
    }
    respelled
}

/// The length of the JSON string at the start of `text`, with its quotes.
fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'"' => return index + 1,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    text.len()
}
