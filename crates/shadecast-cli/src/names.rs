//! The names of the pictures of several models, and of several frames.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::console::Failure;

const NAME: &str = "{name}";
const FRAME: &str = "{frame}";

/// The output for each of `models`, or for the built-in scene if there are none. `{frame}` is left in.
pub fn outputs(pattern: &Path, models: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let is_folder = pattern.is_dir() && (models.len() > 1 || pattern.extension().is_none());
    let pattern = if is_folder { pattern.join(format!("{NAME}.png")) } else { pattern.to_owned() };
    if models.len() > 1 && !pattern.to_string_lossy().contains(NAME) {
        let why = format!("for several models, --output must be an existing folder or have {NAME} in it");
        return Err(Failure::Usage(why));
    }
    if models.is_empty() {
        return Ok(vec![replace(&pattern, NAME, "demo")]);
    }
    Ok(distinct_names(models)?.iter().map(|name| replace(&pattern, NAME, name)).collect())
}

/// Each file's stem. Where two would be the same, the folder's name goes before it, and then the extension after.
fn distinct_names(models: &[PathBuf]) -> Result<Vec<String>, Failure> {
    let name = |path: &Path, detail: u8| {
        let folder = path.parent().and_then(Path::file_name).filter(|_| detail > 0);
        let parts = [folder, path.file_stem(), path.extension().filter(|_| detail > 1)];
        parts.into_iter().flatten().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("-")
    };
    let mut names: Vec<_> = models.iter().map(|path| name(path, 0)).collect();
    for detail in 1.. {
        // Windows and macOS do not tell letter cases apart.
        let mut uses: HashMap<String, usize> = HashMap::new();
        names.iter().for_each(|name| *uses.entry(name.to_lowercase()).or_default() += 1);
        let clashes: Vec<_> = (0..names.len()).filter(|&index| uses[&names[index].to_lowercase()] > 1).collect();
        match clashes[..] {
            [] => break,
            [first, ..] if detail > 2 => {
                let model = models[first].display();
                return Err(Failure::Usage(format!("{model} and another model would be written to the same file")));
            }
            _ => clashes.into_iter().for_each(|index| names[index] = name(&models[index], detail)),
        }
    }
    Ok(names)
}

/// Puts the number, in four digits or more, in place of `{frame}` or else before the extension.
pub fn numbered(output: &Path, frame: u32) -> PathBuf {
    let number = format!("{frame:04}");
    if output.to_string_lossy().contains(FRAME) {
        return replace(output, FRAME, &number);
    }
    let (stem, extension) = (output.file_stem().unwrap_or_default(), output.extension().unwrap_or_default());
    output.with_file_name([stem, format!("_{number}.").as_ref(), extension].into_iter().collect::<OsString>())
}

/// Leaves alone the parts of the path that are not Unicode.
fn replace(path: &Path, placeholder: &str, value: &str) -> PathBuf {
    path.iter()
        .map(|part| part.to_str().map_or(part.to_owned(), |part| part.replace(placeholder, value).into()))
        .collect()
}
