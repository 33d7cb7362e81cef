//! The web tasks. This compiles, and leaves the rest to the `site` program.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{self, Result, run, tool};

const TARGET: &str = "wasm32-unknown-unknown";

/// A crate that runs in a page.
struct Page {
    package: &'static str,
    /// The folder of its `index.html` and `loader.js`.
    sources: &'static str,
    /// The name by which the loader imports it.
    module: &'static str,
}

const VIEWER: Page = Page { package: "shadecast-viewer", sources: "crates/shadecast-viewer/web", module: "viewer" };
const TEST_HOST: Page = Page { package: "web-host", sources: "xtask/web-host/web", module: "host" };

#[derive(Clone, Copy, PartialEq)]
enum Build {
    Release,
    Debug,
    /// As `Debug`, by clippy with warnings denied.
    Linted,
}

pub fn site(debug: bool, serve: bool) -> Result {
    let (build, folder) = (if debug { Build::Debug } else { Build::Release }, shell::target_folder().join("site"));
    assemble(&VIEWER, build, &folder)?;
    eprintln!("xtask: wrote {}", folder.display());
    if serve { run(site_program(build, "serve").arg(folder)) } else { Ok(()) }
}

pub fn test() -> Result {
    crate::ensure_component("clippy", "clippy")?;
    if std::env::var_os("CHROMIUM").is_none() && !shell::installed("chromium") {
        run(tool("bash").args(["xtask/cross/install", "chromium"]))
            .map_err(|why| format!("{why}\nInstall Chromium or Chrome, and set CHROMIUM to its path."))?;
    }
    let [folder, host, screenshots] =
        ["site", "host", "screenshots"].map(|name| shell::target_folder().join("web").join(name));
    assemble(&TEST_HOST, Build::Linted, &host)?;
    run(site_program(Build::Linted, "check-library").arg(host))?;
    assemble(&VIEWER, Build::Linted, &folder)?;
    crate::lints::javascript(&folder.join("loader.js"))?;
    run(site_program(Build::Linted, "check").args([folder, screenshots]))?;
    eprintln!("xtask: all web checks passed");
    Ok(())
}

fn assemble(page: &Page, build: Build, folder: &Path) -> Result {
    let module = compile(page.package, build)?;
    let sources = shell::root().join(page.sources);
    run(site_program(build, "assemble").arg(page.module).args([&module, &sources, folder]))
}

/// Returns the WebAssembly file.
fn compile(package: &str, build: Build) -> Result<PathBuf> {
    let (mut cargo, clippy) = if !has_target() && is_debian_12() {
        let mut script = tool("bash");
        script.args(["xtask/cross/cargo", TARGET, "rustc"]);
        (script, "/usr/bin/clippy-driver")
    } else {
        if !has_target() {
            run(tool("rustup").args(["target", "add", TARGET]))?;
        }
        (shell::cargo(&["rustc", "--target", TARGET]), "clippy-driver")
    };
    let output = shell::target_folder().join("web");
    // The crate type is not in the manifest, where it would slow every native build.
    cargo.args(["--package", package, "--lib", "--crate-type", "cdylib"]);
    // Optimising would take several times as long as the tests do.
    cargo.env("CARGO_TARGET_DIR", &output).env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
    match build {
        Build::Release => _ = cargo.arg("--release"),
        Build::Debug => {}
        Build::Linted => lint(&mut cargo, clippy),
    }
    run(&mut cargo)?;
    Ok(output
        .join(TARGET)
        .join(if build == Build::Release { "release" } else { "debug" })
        .join(package.replace('-', "_") + ".wasm"))
}

/// What `cargo clippy` sets. Run by itself, it would go through every dependency a second time.
fn lint(cargo: &mut Command, clippy: &str) {
    cargo.env("RUSTC_WORKSPACE_WRAPPER", clippy).env("CLIPPY_ARGS", "-Dwarnings");
}

fn site_program(build: Build, task: &str) -> Command {
    let mut cargo = shell::cargo(&["run", "--package", "xtask", "--bin", "site", "--features", "site", "--", task]);
    if build == Build::Linted {
        lint(&mut cargo, "clippy-driver");
    }
    cargo
}

fn has_target() -> bool {
    let output = tool("rustc").args(["--print", "target-libdir", "--target", TARGET]).output();
    output.is_ok_and(|output| Path::new(String::from_utf8_lossy(&output.stdout).trim()).is_dir())
}

fn is_debian_12() -> bool {
    fs::read_to_string("/etc/debian_version").is_ok_and(|version| version.starts_with("12."))
}
