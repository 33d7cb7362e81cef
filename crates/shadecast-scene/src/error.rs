//! Why a scene could not be made.

use std::path::PathBuf;

/// Why a scene could not be made. The message names the file and the cause, on one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    #[error("cannot read {}: {}", printable(&path.to_string_lossy()), cause)]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        cause: std::io::Error,
    },
    /// The file, or a buffer that it names, is broken or is not a model.
    #[error("cannot load {}: {}", printable(&path.to_string_lossy()), printable(why))]
    Invalid {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        why: String,
    },
    /// The file cannot be drawn without an extension that this crate lacks.
    #[error(
        "cannot load {}: it requires the glTF extension {}, which is not supported",
        printable(&path.to_string_lossy()),
        printable(name)
    )]
    UnsupportedExtension {
        /// The file.
        path: PathBuf,
        /// The extension.
        name: String,
    },
    /// No built-in scene has this name.
    #[error("there is no built-in scene \"{}\": choose from {}", printable(name), crate::DEMOS.join(", "))]
    UnknownDemo {
        /// The name asked for.
        name: String,
    },
}

/// Escapes control characters, so that a name from a file cannot drive the terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}
