//! Settings files, on disk or as bytes.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use encoding_rs::UTF_8;

use super::document::starts_with_a_key;
use super::{Preset, Settings};
use crate::Error;

/// Far more than any settings file, so that a model given by mistake is not read whole.
const MAX_BYTES: u64 = 1 << 20;

impl Settings {
    /// Reads a settings file in UTF-8, or in UTF-16 with a byte-order mark. See [`Self::from_toml`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with_preset(path).map(|(settings, preset)| settings.limited_to(preset))
    }

    /// Reads a settings file for editing: its settings uncapped, and its preset, which is `High` if it has none.
    pub fn load_with_preset(path: impl AsRef<Path>) -> Result<(Self, Preset), Error> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        read.map_err(|cause| unreadable(path, cause))?;
        Self::from_bytes_with_preset(&bytes, path)
    }

    /// Reads a settings file from memory, as [`Self::load_with_preset`] does from disk. `name` is for messages.
    pub fn from_bytes_with_preset(bytes: &[u8], name: impl AsRef<Path>) -> Result<(Self, Preset), Error> {
        let path = name.as_ref();
        if bytes.len() as u64 > MAX_BYTES {
            return Err(unreadable(path, "it is over 1 MiB, too large for a settings file"));
        }
        let (text, ..) = UTF_8.decode(bytes);
        if text.contains('\0') {
            return Err(unreadable(path, "it is not text in UTF-8, or in UTF-16 with a byte-order mark"));
        }
        Self::parse(&text, Some(path))
    }

    /// Whether a file that starts with these bytes is meant as settings, though it may have mistakes further on.
    pub fn is_file_start(bytes: &[u8]) -> bool {
        starts_with_a_key(&UTF_8.decode(&bytes[..bytes.len().min(MAX_BYTES as usize)]).0)
    }

    /// Writes [`Self::to_toml`] to a file, whole or not at all. Settings that could not be loaded again are refused.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.save_with_preset(Preset::High, path)
    }

    /// Writes [`Self::to_toml_with_preset`] to a file, as [`Self::save`] does.
    pub fn save_with_preset(&self, preset: Preset, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, text) = (path.as_ref(), self.to_toml_with_preset(preset));
        let written = self.check().map_err(io::Error::other).and_then(|()| replace(path, &text));
        written.map_err(|cause| fault(path, format!("cannot write it: {cause}")))
    }
}

fn fault(path: &Path, why: String) -> Error {
    Error::SettingsFile { path: Some(path.to_owned()), line: None, why }
}

fn unreadable(path: &Path, cause: impl Display) -> Error {
    fault(path, format!("cannot read it: {cause}"))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    // A link keeps pointing at the file.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only, or not a regular file"));
    }
    // Made with the usual permissions, where a temporary file's would shut other users out.
    let mut draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), |name| File::create_new(name))?;
    draft.write_all(text.as_bytes())?;
    old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}
