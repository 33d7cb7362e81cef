//! Reads glTF 2.0.

use std::path::Path;

use crate::{Error, Scene};

pub(crate) fn load(path: &Path) -> Result<Scene, Error> {
    Err(Error::Invalid { path: path.to_owned(), why: "glTF is not supported".to_owned() })
}
