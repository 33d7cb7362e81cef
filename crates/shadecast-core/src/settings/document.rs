//! Settings as TOML text.

use toml::de::{DeTable, DeValue};

use super::{Preset, SettingInfo, Settings, refusal, unknown};
use crate::Error;
use crate::text::excerpt;

/// Raise it when a key or a value changes its meaning, and go on reading the older versions.
const VERSION: i64 = 1;
const VERSION_KEY: &str = "version";
const PRESET_KEY: &str = "preset";
const SWITCH: &str = "on|off";
const COMMENT_WIDTH: usize = 100;

impl Settings {
    /// Reads the text of a settings file. Keys are the names in [`Self::FIELDS`], with `-` or `_`, and
    /// those that are absent keep their defaults. Letter case does not matter. A file with no `version` is of
    /// version 1. A `preset` in the file [caps](Self::limited_to) the result.
    ///
    /// ```
    /// # use shadecast_core::{Filter, Settings};
    /// let settings = Settings::from_toml("version = 1\nfilter = \"soft\"\nmap-size = 1024")?;
    /// assert_eq!((settings.filter, settings.map_size), (Filter::Soft, Some(1024)));
    /// # Ok::<(), shadecast_core::Error>(())
    /// ```
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Self::parse(text, None).map(|(settings, preset)| settings.limited_to(preset))
    }

    pub(super) fn parse(text: &str, path: Option<&std::path::Path>) -> Result<(Self, Preset), Error> {
        let text = &text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let fault = |offset: Option<usize>, why: String| {
            let line = offset.map(|offset| 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count());
            Error::SettingsFile { path: path.map(Into::into), line, why }
        };
        // TOML has `true` only in lower case. Lowering ASCII moves no byte, so messages can still quote `text`.
        let lower = text.to_ascii_lowercase();
        let table = DeTable::parse(text).or_else(|_| DeTable::parse(&lower)).map_err(|error| {
            let offset = error.span().map(|span| span.start);
            fault(offset, not_toml(text, offset, error.message()))
        })?;

        // The version comes first, since a newer file's keys may be unknown.
        let mut entries: Vec<_> = table.get_ref().iter().collect();
        entries.sort_by_key(|(key, _)| (!key.get_ref().eq_ignore_ascii_case(VERSION_KEY), key.span().start));
        let (mut settings, mut preset, mut seen) = (Self::default(), Preset::High, Vec::new());
        for (key, value) in entries {
            let (value, source) = (value.get_ref(), text.get(value.span()).unwrap_or_default());
            let outcome = match key.get_ref().to_ascii_lowercase().as_str() {
                VERSION_KEY => check_version(value, source),
                PRESET_KEY => {
                    let name = value.as_str().unwrap_or(source).trim();
                    name.parse().map(|read| preset = read).map_err(|error: Error| error.to_string())
                }
                _ if value.is_table() => {
                    Err(format!("`{}` is a table, but settings stand at the top of the file", excerpt(key.get_ref())))
                }
                _ => settings.read_entry(key.get_ref(), value, source, &mut seen).map_err(|error| error.to_string()),
            };
            outcome.map_err(|why| fault(Some(key.span().start), why))?;
        }
        Ok((settings, preset))
    }

    /// The text of a settings file: the format's version, then every setting under its help.
    pub fn to_toml(&self) -> String {
        self.to_toml_with_preset(Preset::High)
    }

    /// The text of a settings file that holds these settings uncapped, and the preset that caps them when it is read.
    pub fn to_toml_with_preset(&self, preset: Preset) -> String {
        let mut text =
            format!("# Settings for shadecast. A key that is left out keeps its default.\n{VERSION_KEY} = {VERSION}\n");
        // Releases that lack the key can read a file without it.
        if preset != Preset::High {
            let help = "# A cap on what shadows cost, which lowers the settings below.\n# Values: low | medium | high";
            text += &format!("\n{help}\n{PRESET_KEY} = \"{preset}\"\n");
        }
        for field in Self::FIELDS {
            let values = if field.values == SWITCH { "true|false" } else { field.values };
            let value = toml_value(field, &self.get(field.name).unwrap_or_default());
            text += &format!(
                "\n{}# Values: {}\n{} = {value}\n",
                comment(field.help),
                values.replace('|', " | "),
                field.name
            );
        }
        text
    }

    fn read_entry(&mut self, key: &str, value: &DeValue, source: &str, seen: &mut Vec<&str>) -> Result<(), Error> {
        let name = key.to_ascii_lowercase().replace('_', "-");
        let field = Self::FIELDS.iter().find(|field| field.name == name);
        let field = field.ok_or_else(|| unknown(key, [VERSION_KEY, PRESET_KEY]))?;
        if seen.contains(&field.name) {
            return Err(refusal(field.name, "it is given twice"));
        }
        seen.push(field.name);
        let text = match value {
            DeValue::String(text) => text.to_string(),
            DeValue::Boolean(on) if field.values == SWITCH => if *on { "on" } else { "off" }.to_owned(),
            DeValue::Float(number) => number.as_str().to_owned(),
            // To TOML, a profile such as 9_1 with no quotes is the number 91.
            _ if field.values.split('|').any(|choice| choice == source) => source.to_owned(),
            _ => integer(value).map_or_else(|| source.to_owned(), |number| number.to_string()),
        };
        self.set(field.name, &text)
    }
}

/// Whether the first line that is not blank or a comment gives a value to a key of settings files.
pub(super) fn starts_with_a_key(text: &str) -> bool {
    let mut lines = text.trim_start_matches('\u{feff}').split(['\r', '\n']).map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    first.and_then(|line| line.split_once('=')).is_some_and(|(key, _)| {
        let mut keys = Settings::FIELDS.iter().map(|field| field.name).chain([VERSION_KEY, PRESET_KEY]);
        keys.any(|known| key.trim_end().replace('_', "-").eq_ignore_ascii_case(known))
    })
}

fn integer(value: &DeValue) -> Option<i64> {
    value.as_integer().and_then(|number| i64::from_str_radix(number.as_str(), number.radix()).ok())
}

fn check_version(value: &DeValue, source: &str) -> Result<(), String> {
    match integer(value) {
        Some(1..=VERSION) => Ok(()),
        Some(newer) if newer > VERSION => {
            Err(format!("format version {newer} needs a newer shadecast: this one reads up to version {VERSION}"))
        }
        _ => Err(format!("`{VERSION_KEY}` must be a whole number such as {VERSION}, not `{}`", excerpt(source))),
    }
}

fn not_toml(text: &str, offset: Option<usize>, message: &str) -> String {
    let line_start = |offset| Some(text.get(..offset)?.rfind('\n').map_or(0, |newline| newline + 1));
    match offset.and_then(line_start).and_then(|start| text[start..].lines().next()) {
        Some(line) => format!("`{}` is not valid TOML: {message}", excerpt(line.trim_ascii())),
        None => format!("it is not valid TOML: {message}"),
    }
}

fn toml_value(field: &SettingInfo, text: &str) -> String {
    if field.values == SWITCH {
        (text == "on").to_string()
    } else if text.parse::<i64>().is_ok() {
        text.to_owned()
    } else if let Ok(number) = text.parse::<f32>() {
        // With an exponent where the digits would overflow TOML's integers, and `nan` as TOML spells it.
        format!("{number:?}").to_lowercase()
    } else {
        format!("\"{text}\"")
    }
}

fn comment(help: &str) -> String {
    let mut lines = vec![String::from("#")];
    for word in help.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < COMMENT_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("# {word}")),
        }
    }
    lines.join("\n") + "\n"
}
