//! Runs other programs from the workspace's root.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;

/// The error is a message for the user.
pub type Result<T = ()> = std::result::Result<T, String>;

pub fn root() -> PathBuf {
    // Cargo's value at run time stays right if the checkout is moved after a build.
    let mut folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()));
    folder.pop();
    folder
}

pub fn target_folder() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Works in a new folder outside the checkout, where no tool finds the workspace or its configuration.
pub fn in_scratch(name: &str, work: impl FnOnce(&Path) -> Result) -> Result {
    let scratch = env::temp_dir().join(format!("shadecast-{name}-{}", std::process::id()));
    fs::create_dir(&scratch).map_err(|why| format!("cannot create {}: {why}", scratch.display()))?;
    let outcome = work(&scratch);
    let _ = fs::remove_dir_all(&scratch);
    outcome
}

pub fn tool(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    // Mesa prints an error for every device if this is unset, as it is in containers.
    if cfg!(target_os = "linux") && env::var_os("XDG_RUNTIME_DIR").is_none_or(|folder| folder.is_empty()) {
        command.env("XDG_RUNTIME_DIR", env::temp_dir());
    }
    command
}

pub fn cargo(arguments: &[&str]) -> Command {
    let mut command = tool(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments);
    command
}

/// Has clippy compile the workspace's own crates, with warnings denied. `cargo clippy` would go through all their
/// dependencies a second time.
pub fn lint_while_compiling(cargo: &mut Command) -> &mut Command {
    cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver").env("CLIPPY_ARGS", "-Dwarnings")
}

/// Builds with Cargo, and returns its reports on the programs. They give the paths in any target folder.
pub fn built_programs(cargo: &mut Command) -> Result<Vec<Value>> {
    let messages = output(cargo.arg("--message-format=json-render-diagnostics"))?;
    let reports = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    Ok(reports.filter(|built| built["executable"].is_string()).collect())
}

/// Builds the `shadecast` command in a Cargo profile, and returns its path.
pub fn shadecast(profile: &str) -> Result<PathBuf> {
    let mut build = cargo(&["build", "--profile", profile, "--bin", "shadecast"]);
    if profile == "dev" {
        // Any example gives the dependencies the features that the tests need, so wgpu is not built twice.
        build.args(["--workspace", "--example", "forward"]);
    }
    let programs = built_programs(&mut build)?;
    let command = programs.iter().find(|built| built["target"]["name"] == "shadecast");
    command.and_then(|built| built["executable"].as_str()).map(PathBuf::from).ok_or("Cargo built no command".into())
}

/// Shows a command, and runs it.
pub fn run(command: &mut Command) -> Result {
    let program = PathBuf::from(command.get_program());
    let words = program.file_stem().into_iter().chain(command.get_args()).map(OsStr::to_string_lossy);
    let line = words.collect::<Vec<_>>().join(" ");
    eprintln!("xtask: {line}");
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("`{line}` failed ({status})")),
        Err(cause) => Err(format!("cannot run `{line}`: {cause}")),
    }
}

/// What a command prints.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    match command.stderr(Stdio::inherit()).output() {
        Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        Ok(output) => Err(format!("{program} failed ({})", output.status)),
        Err(cause) => Err(format!("cannot run {program}: {cause}")),
    }
}

/// Runs a command in silence.
pub fn succeeds(command: &mut Command) -> bool {
    let status = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status();
    status.is_ok_and(|status| status.success())
}

/// Whether a program is on the search path, or where root's programs are.
pub fn installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).chain(["/usr/sbin".into(), "/sbin".into()]).any(|folder| folder.join(program).is_file())
}
