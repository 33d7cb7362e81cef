//! Generates the C interface's header from its Rust. `cargo xtask header` runs it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// The error is a message for the user.
type Result<T = ()> = std::result::Result<T, String>;

const HEADER: &str = "include/shadecast.h";

fn in_crate(path: &str) -> PathBuf {
    // Cargo's value at run time stays right if the checkout is moved after a build.
    let here = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&here).join("../../crates/shadecast-c").join(path)
}

fn generate() -> Result<String> {
    let config = cbindgen::Config::from_file(in_crate("cbindgen.toml"))?;
    let bindings = cbindgen::Builder::new().with_config(config).with_src(in_crate("src/lib.rs")).generate();
    let mut header = Vec::new();
    bindings.map_err(|why| why.to_string())?.write(&mut header);
    String::from_utf8(header).map_err(|why| why.to_string())
}

fn write() -> Result {
    fs::write(in_crate(HEADER), generate()?).map_err(|why| format!("cannot write {HEADER}: {why}"))
}

fn main() -> ExitCode {
    u8::from(write().inspect_err(|why| eprintln!("shadecast-header: {why}")).is_err()).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(path: &str) -> String {
        fs::read_to_string(in_crate(path)).unwrap()
    }

    #[test]
    fn the_header_was_generated_from_the_present_rust() {
        assert!(generate().unwrap() == read(HEADER), "{HEADER} is stale. Run `cargo xtask header`");
    }

    /// Microsoft's compiler reads a file in the system's code page, and warns of what that lacks.
    #[test]
    fn the_header_is_ascii() {
        assert_eq!(read(HEADER).lines().find(|line| !line.is_ascii()), None);
    }

    #[test]
    fn the_c_tests_spoil_every_pointer_and_handle_of_every_function() {
        let (header, tests) = (read(HEADER), read("tests/refusals.c"));
        let functions: Vec<_> = header.split("\nHRESULT ").skip(1).filter_map(|rest| rest.split_once('(')).collect();
        assert_eq!(functions.len(), header.matches("HRESULT shadecast_").count());
        assert!(!functions.is_empty());
        for (function, rest) in functions {
            for parameter in rest.split_once(')').unwrap().0.split(',').map(str::trim) {
                let (kind, name) = parameter.split_at(parameter.rfind([' ', '*']).unwrap() + 1);
                let is_pointer = (kind.contains('*') && name != "user") || kind.contains("Callback");
                let is_object = kind.ends_with("Shadows *") || kind.ends_with("PreparedMesh *");
                let is_handle = ["Mesh ", "Mask ", "Caster ", "Light "].iter().any(|handle| kind.ends_with(handle));
                for (applies, check) in [(is_pointer, "IS_NULL"), (is_object || is_handle, "IS_STALE")] {
                    let call = format!("{check}(\"{name}\", {function}(");
                    assert!(!applies || tests.contains(&call), "tests/refusals.c lacks {call}");
                }
            }
        }
    }
}
