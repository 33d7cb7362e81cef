//! Generates the Direct3D 11 back end's HLSL from the WGSL. `cargo xtask shaders` runs it.
//!
//! Each shared WGSL file becomes one HLSL file of the same name, which the hand-written HLSL includes.

mod sources;
mod translate;
mod variants;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// The error is a message for the user.
type Result<T = ()> = std::result::Result<T, String>;

/// Text by file name.
type Files = BTreeMap<String, String>;

const WGSL: &str = "crates/shadecast/src/wgsl";
const GENERATED: &str = "crates/shadecast-d3d11/hlsl/generated";

fn root() -> PathBuf {
    // Cargo's value at run time stays right if the checkout is moved after a build.
    Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into())).join("../..")
}

/// The files of one folder, with the line endings of any checkout made alike.
fn read_folder(folder: &Path) -> Result<Files> {
    let read = || {
        let file = |entry: std::io::Result<fs::DirEntry>| {
            let entry = entry?;
            let text = fs::read_to_string(entry.path())?.lines().flat_map(|line| [line, "\n"]).collect();
            Ok((entry.file_name().to_string_lossy().into_owned(), text))
        };
        fs::read_dir(folder)?.map(file).collect::<std::io::Result<_>>()
    };
    read().map_err(|why| format!("cannot read {}: {why}", folder.display()))
}

fn generate() -> Result<Files> {
    let mut files = translate::translate(&sources::Sources::read(&root().join(WGSL))?)?;
    files.extend([("filters.hlsl".to_owned(), variants::filters()), ("lookup.hlsl".to_owned(), variants::lookup())]);
    let entry = |name: &String| format!("    ({:?}, include_str!({name:?})),\n", name.trim_end_matches(".hlsl"));
    let list = format!(
        "{}[\n{}]\n",
        translate::heading("the files in this folder"),
        files.keys().map(entry).collect::<String>()
    );
    files.insert("files.in".to_owned(), list);
    Ok(files)
}

fn write() -> Result {
    let (files, folder) = (generate()?, root().join(GENERATED));
    let cannot_write = |why| format!("cannot write to {}: {why}", folder.display());
    fs::create_dir_all(&folder).map_err(cannot_write)?;
    let old = read_folder(&folder)?;
    // Unchanged files keep their dates, so that nothing is rebuilt for them.
    for (name, text) in files.iter().filter(|(name, text)| old.get(*name) != Some(text)) {
        fs::write(folder.join(name), text).map_err(cannot_write)?;
    }
    let mut left_over = old.keys().filter(|name| !files.contains_key(*name));
    left_over.try_for_each(|name| fs::remove_file(folder.join(name))).map_err(cannot_write)
}

fn main() -> ExitCode {
    u8::from(write().inspect_err(|why| eprintln!("shadecast-hlsl: {why}")).is_err()).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hlsl_was_generated_from_the_present_wgsl() {
        let (fresh, stored) = (generate().unwrap(), read_folder(&root().join(GENERATED)).unwrap());
        let mut stale: Vec<_> = fresh.keys().chain(stored.keys()).collect();
        stale.retain(|name| fresh.get(*name) != stored.get(*name));
        stale.dedup();
        assert!(stale.is_empty(), "stale: {stale:?}. Run `cargo xtask shaders`");
    }
}
