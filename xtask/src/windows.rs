//! The Direct3D 11 back end's tasks: native on Windows, and under Wine on Linux.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::drivers::{self, Api};
use crate::shell::{self, Result, run, tool};

/// Always both, so that their dependencies have one set of features, and are built once.
const PACKAGES: [&str; 4] = ["--package", "shadecast-d3d11", "--package", "shadecast-c"];

/// The pictures that both back ends draw: the scene, the light, the profile and the filter.
const PICTURES: [[&str; 4]; 10] = [
    ["classic", "0", "9_1", "auto"],
    ["default", "0", "9_3", "linear"],
    ["default", "1", "9_1", "auto"],
    ["default", "0", "10_0", "linear"],
    ["default", "1", "10_0", "pcf"],
    ["default", "0", "10_1", "edge"],
    ["default", "1", "10_0", "exact"],
    ["default", "0", "11_0", "exact"],
    ["default", "1", "11_0", "edge"],
    ["classic", "0", "11_0", "soft"],
];

fn script(name: &str) -> Command {
    let mut command = tool("bash");
    command.arg(format!("xtask/windows/{name}"));
    command
}

pub fn set_up() -> Result {
    match std::env::consts::OS {
        "windows" => Ok(()),
        "linux" => run(&mut script("setup")),
        _ => Err("this task needs Windows, or Linux for Wine".to_owned()),
    }
}

pub fn cargo(subcommand: &str, arguments: &[&str]) -> Command {
    let mut command = if cfg!(windows) { shell::cargo(&[]) } else { script("cargo") };
    command.arg(subcommand).args(PACKAGES).args(arguments);
    command
}

/// Where [`cargo`] puts what it builds. `profile` is `debug` or `release`.
pub fn products(profile: &str) -> PathBuf {
    shell::target_folder().join(if cfg!(windows) { "" } else { "windows/x86_64-pc-windows-gnu" }).join(profile)
}

/// Runs a Windows program.
pub fn program(path: &Path) -> Command {
    if cfg!(windows) {
        return tool(path);
    }
    let mut command = script("run");
    command.arg(path);
    command
}

pub fn shaders() -> Result {
    run(&mut shell::cargo(&["run", "--quiet", "--package", "shadecast-hlsl"]))?;
    set_up()?;
    run(&mut cargo("build", &["--example", "build_shaders"]))?;
    run(program(&products("debug").join("examples/build_shaders.exe")).arg("crates/shadecast-d3d11/src/shaders.bin"))
}

pub fn test() -> Result {
    set_up()?;
    run(&mut cargo("clippy", &["--all-targets", "--", "-D", "warnings"]))?;
    run(cargo("doc", &["--no-deps"]).env("RUSTDOCFLAGS", "-D warnings"))?;
    // With the tests, or the standard library and all above it would be built a second time.
    run(&mut cargo("build", &["--tests", "--examples"]))?;

    drivers::ensure(&[Api::Vulkan], "dev").map_err(drivers::Failure::into_message)?;
    let folder = shell::target_folder().join("wgpu-pictures");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).map_err(|why| format!("cannot create {}: {why}", folder.display()))?;
    let shadecast = shell::shadecast("dev")?;
    for picture @ [demo, light, profile, filter] in PICTURES {
        let mut render = tool(&shadecast);
        render.args(["render", "--pass", "visibility", "--size", "480x270", "--demo", demo, "--light", light]);
        run(render
            .args(["--antialias", "0", "--profile", profile, "--filter", filter, "-o"])
            .arg(folder.join(picture.join("-") + ".png")))?;
    }
    run(cargo("test", &["--tests", "--", "--include-ignored"]).env("SHADECAST_WGPU_PICTURES", folder))?;
    eprintln!("xtask: all Direct3D 11 checks passed");
    Ok(())
}
