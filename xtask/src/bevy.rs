//! The Bevy plugin and the Bevy peer, which share a workspace and one build of Bevy.

use std::path::PathBuf;
use std::process::Command;

use crate::drivers::{self, Api};
use crate::shell::{self, Result, cargo, run, tool};

const MANIFEST: &str = "bevy_shadecast/Cargo.toml";

/// Always for the whole workspace, since a part of it would have Bevy built again with other features.
fn on_workspace(subcommand: &str) -> Command {
    // Bevy asks for a newer compiler than it needs.
    let mut command =
        cargo(&[subcommand, "--manifest-path", MANIFEST, "--workspace", "--locked", "--ignore-rust-version"]);
    command.env("CARGO_TARGET_DIR", shell::target_folder().join("bevy"));
    command
}

pub fn test() -> Result {
    crate::ensure_component("fmt", "rustfmt")?;
    crate::ensure_component("clippy", "clippy")?;
    run(&mut cargo(&["fmt", "--check", "--manifest-path", MANIFEST, "-p", "bevy_shadecast", "-p", "bevy-peer"]))?;
    drivers::ensure(&[Api::Vulkan], "dev").map_err(drivers::Failure::into_message)?;
    cargo_test("--no-fail-fast")
}

pub fn cargo_test(flag: &str) -> Result {
    run(shell::lint_while_compiling(&mut on_workspace("test")).arg(flag))
}

/// Builds the peer as a game ships, and returns its path.
pub fn peer() -> Result<PathBuf> {
    run(on_workspace("build").args(["--release", "--bin", "bevy-peer"]))?;
    Ok(shell::target_folder().join("bevy/release/bevy-peer"))
}

/// Runs the peer where the task was started, so that the paths among its arguments keep their meaning.
pub fn bench(arguments: &[&str]) -> Result {
    drivers::ensure(&[Api::Vulkan], "dev").map_err(drivers::Failure::into_message)?;
    let here = std::env::current_dir().map_err(|why| format!("cannot tell the current folder: {why}"))?;
    run(tool(peer()?).current_dir(here).args(arguments))
}
