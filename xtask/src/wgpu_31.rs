//! The library built against wgpu 31, which has a package and a workspace of its own.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::drivers::{self, Api};
use crate::shell::{self, Result, cargo, run};

const FOLDER: &str = "crates/shadecast-wgpu31";

/// The two versions differ in how they make textures and ray queries. These tests validate the shaders, bind every kind of
/// map, and meet the device's refusals. The ray queries have their own stage, and the rest would prove nothing new.
const TESTS: [&str; 6] = ["shader::", "binding::", "lights::", "passes::", "devices::", "out_of_memory::"];

/// It builds in the main workspace's folder, where most of its dependencies already are.
fn cargo_on(subcommand: &str) -> Command {
    let mut command = cargo(&[subcommand, "--locked", "--manifest-path", &format!("{FOLDER}/Cargo.toml")]);
    command.env("CARGO_TARGET_DIR", shell::target_folder());
    command
}

pub fn test() -> Result {
    crate::ensure_component("fmt", "rustfmt")?;
    crate::ensure_component("clippy", "clippy")?;
    run(&mut cargo(&["fmt", "--check", "--manifest-path", &format!("{FOLDER}/Cargo.toml")]))?;
    check_one_wgpu()?;
    drivers::ensure(&[Api::Vulkan, Api::Gl], "dev").map_err(drivers::Failure::into_message)?;
    run(tests().args(["--no-fail-fast", "--lib", "--test", "gpu", "--"]).args(TESTS))?;
    run(tests().arg("--doc"))
}

/// The command that tests the package, and lints it as it compiles.
pub fn tests() -> Command {
    let mut test = cargo_on("test");
    shell::lint_while_compiling(&mut test);
    test
}

fn check_one_wgpu() -> Result {
    let tree = shell::output(cargo_on("tree").args(["--prefix", "none", "--target", "all"]))?;
    let majors: BTreeSet<_> = tree.lines().filter_map(|line| line.strip_prefix("wgpu v")?.split('.').next()).collect();
    if majors.iter().eq(&["31"]) { Ok(()) } else { Err(format!("{FOLDER} must bring wgpu 31 alone, not {majors:?}")) }
}

/// A package can hold only what is in its own folder. So this gives the unpacked package of `shadecast` the other manifest,
/// and packages that. `core_patch` stands in for the registry.
pub fn package(unpacked_library: &Path, core_patch: &str) -> Result {
    let source = shell::root().join(FOLDER);
    let swap = || {
        let manifest = fs::read_to_string(source.join("Cargo.toml"))?;
        let beside = [("../shadecast/", ""), ("../../README.md", "README.md"), (r#"path = "../shadecast-core", "#, "")];
        let manifest = beside.iter().fold(manifest, |manifest, (from, to)| manifest.replace(from, to));
        fs::write(unpacked_library.join("Cargo.toml"), manifest)?;
        for file in ["build.rs", "Cargo.lock"] {
            fs::copy(source.join(file), unpacked_library.join(file))?;
        }
        fs::remove_dir_all(unpacked_library.join("examples"))?;
        // Cargo writes these itself, and refuses to package them.
        for file in ["Cargo.toml.orig", ".cargo_vcs_info.json"] {
            _ = fs::remove_file(unpacked_library.join(file));
        }
        Ok(())
    };
    swap().map_err(|why: std::io::Error| format!("cannot stage {FOLDER} in {}: {why}", unpacked_library.display()))?;
    let mut package = cargo(&["package", "--target-dir"]);
    run(package.arg(shell::target_folder()).arg(core_patch).current_dir(unpacked_library))
}
