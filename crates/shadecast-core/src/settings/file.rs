//! Settings files on disk.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::Settings;
use crate::Error;

/// Far more than any settings file, so that a model given by mistake is not read whole.
const MAX_BYTES: u64 = 1 << 20;

impl Settings {
    /// Reads a settings file in UTF-8, or in UTF-16 with a byte-order mark. See [`Self::from_toml`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let text = read(path).map_err(|cause| fault(path, None, format!("cannot read it: {cause}")))?;
        Self::from_toml(&text).map_err(|error| match error {
            Error::SettingsFile { line, why, .. } => fault(path, line, why),
            other => other,
        })
    }

    /// Writes [`Self::to_toml`] to a file, whole or not at all. Settings that could not be loaded again are refused.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let written = self.check().map_err(io::Error::other).and_then(|()| replace(path, &self.to_toml()));
        written.map_err(|cause| fault(path, None, format!("cannot write it: {cause}")))
    }
}

fn fault(path: &Path, line: Option<usize>, why: String) -> Error {
    Error::SettingsFile { path: Some(path.to_owned()), line, why }
}

/// Keys and values are ASCII, so bytes of a legacy code page can be dropped from comments, and fail elsewhere.
fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(io::Error::other("it is over 1 MiB, too large for a settings file"));
    }
    let text = encoding_rs::UTF_8.decode(&bytes).0.into_owned();
    if text.contains('\0') {
        return Err(io::Error::other("it is not text in UTF-8, or in UTF-16 with a byte-order mark"));
    }
    Ok(text)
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
