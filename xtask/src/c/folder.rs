//! Lays out the folder that a C or C++ project uses.

use std::path::Path;
use std::{fs, io};

use super::CRATE;
use crate::shell::{self, Result};

pub const NAME: &str = "shadecast-c";

/// The static library, and the DLL's import library.
const LIBRARIES: [&str; 2] = if cfg!(target_env = "msvc") {
    ["shadecast_c.lib", "shadecast_c.dll.lib"]
} else {
    ["libshadecast_c.a", "libshadecast_c.dll.a"]
};

const HLSL_PREFACE: &str = "\
// The comments below name the Rust calls. In C, shadecast_get_shader_info gives the text and all the defines.
";

/// `products` is the folder that Cargo built the libraries in. An old `folder` is replaced only by a whole new one.
pub fn write(products: &Path, folder: &Path) -> Result {
    let draft = folder.with_extension("partial");
    let _ = fs::remove_dir_all(&draft);
    let outcome = fill(products, &draft).and_then(|()| {
        let _ = fs::remove_dir_all(folder);
        fs::rename(&draft, folder).map_err(|why| format!("cannot write {}: {why}", folder.display()))
    });
    let _ = fs::remove_dir_all(&draft);
    outcome
}

fn fill(products: &Path, folder: &Path) -> Result {
    let (root, cmake) = (shell::root(), folder.join("lib/cmake/shadecast"));
    let source = root.join(CRATE);
    let parts = [
        (products, &["shadecast_c.dll"][..], folder.join("bin")),
        (products, &LIBRARIES, folder.join("lib")),
        (&source, &["include", "sample", "README.md"], folder.to_owned()),
        (&source.join("cmake"), &["shadecast-config.cmake"], cmake.clone()),
        (&root, &["LICENSE-APACHE", "LICENSE-MIT"], folder.to_owned()),
    ];
    for (from, names, to) in parts {
        names.iter().try_for_each(|name| copy(&from.join(name), &to.join(name)))?;
    }

    let hlsl = with_includes(&root.join("crates/shadecast-d3d11/hlsl/shadecast.hlsl"))?;
    write_text(&folder.join("hlsl/shadecast.hlsl"), &format!("{HLSL_PREFACE}\n{hlsl}"))?;

    // On Windows the libraries are for this program's own target.
    let pointer_bytes = if cfg!(windows) { size_of::<usize>() } else { 8 };
    let version = read_text(&source.join("cmake/shadecast-config-version.cmake.in"))?
        .replace("@VERSION@", env!("CARGO_PKG_VERSION"))
        .replace("@POINTER_BYTES@", &pointer_bytes.to_string());
    write_text(&cmake.join("shadecast-config-version.cmake"), &version)
}

/// Include handlers differ on where they look for a nested file, so hosts get one file that includes none.
fn with_includes(file: &Path) -> Result<String> {
    let expand = |line: &str| match line.strip_prefix("#include ") {
        Some(name) => with_includes(&file.with_file_name(name.trim_matches('"'))),
        None => Ok(format!("{line}\n")),
    };
    read_text(file)?.lines().map(expand).collect()
}

fn read_text(file: &Path) -> Result<String> {
    fs::read_to_string(file).map_err(|why| format!("cannot read {}: {why}", file.display()))
}

fn write_text(file: &Path, text: &str) -> Result {
    let written = file.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(file, text));
    written.map_err(|why| format!("cannot write {}: {why}", file.display()))
}

/// Copies a file, or a folder with all that is in it.
pub fn copy(from: &Path, to: &Path) -> Result {
    fn copy_all(from: &Path, to: &Path) -> io::Result<()> {
        if from.is_dir() {
            let copy_entry = |entry: fs::DirEntry| copy_all(&entry.path(), &to.join(entry.file_name()));
            return fs::read_dir(from)?.try_for_each(|entry| copy_entry(entry?));
        }
        to.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::copy(from, to).map(drop)
    }
    copy_all(from, to).map_err(|why| format!("cannot copy {} to {}: {why}", from.display(), to.display()))
}
