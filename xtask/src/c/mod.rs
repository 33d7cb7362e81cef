//! The C interface's tasks: its header, the folder to ship, and the tests of that folder.

mod folder;
mod pictures;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::shell::{self, Result, run, tool};
use crate::windows;

const CRATE: &str = "crates/shadecast-c";
/// The size that the sample draws.
const SIZE: &str = "960x540";

/// The feature levels and filters at which the sample and the Rust example draw the classic scene.
const PICTURES: [[&str; 2]; 8] = [
    ["9_1", "point"],
    ["9_1", "linear"],
    ["9_2", "auto"],
    ["9_3", "auto"],
    ["10_0", "auto"],
    ["10_1", "edge"],
    ["11_0", "auto"],
    ["11_0", "linear"],
];

pub fn header() -> Result {
    run(&mut shell::cargo(&["run", "--quiet", "--package", "shadecast-header"]))
}

/// Writes the folder to ship, and draws with the sample that is in it.
pub fn package() -> Result {
    set_up()?;
    run(&mut windows::cargo("build", &["--release", "--lib"]))?;
    let shipped = shell::target_folder().join("package").join(folder::NAME);
    folder::write(&windows::products("release"), &shipped)?;
    shell::in_scratch("c-package", |scratch| {
        let sample = build(&shipped.join("sample"), &shipped, &scratch.join("sample"))?.join("sample.exe");
        run(windows::program(&sample).arg("-o").arg(shipped.with_file_name("from-c.png")))
    })?;
    eprintln!("xtask: wrote {}", shipped.display());
    Ok(())
}

pub fn test() -> Result {
    run(&mut shell::cargo(&["test", "--package", "shadecast-header"]))?;
    set_up()?;
    // With a test, so that `test windows` and this can use each other's standard library and all above it.
    run(&mut windows::cargo("build", &["--lib", "--example", "d3d11", "--test", "bytecode"]))?;
    shell::in_scratch("c-test", |scratch| {
        // Windows users' folders have spaces.
        let shipped = scratch.join("shipped folder");
        folder::write(&windows::products("debug"), &shipped)?;
        let (tests, sample) = (scratch.join("tests"), shipped.join("sample"));
        folder::copy(&shell::root().join(CRATE).join("tests"), &tests)?;
        let tests = build(&tests, &shipped, &scratch.join("tests-build"))?.join("tests.exe");
        run(&mut windows::program(&tests))?;
        compare_pictures(&build(&sample, &shipped, &scratch.join("sample-build"))?.join("sample.exe"))
    })?;
    eprintln!("xtask: all checks of the C interface passed");
    Ok(())
}

fn set_up() -> Result {
    windows::set_up()?;
    if !cfg!(windows) {
        run(tool("bash").args(["xtask/cross/install", "cmake", "make", "g++-mingw-w64-x86-64"]))?;
    }
    Ok(())
}

/// Builds a CMake project against a shipped folder, with warnings as errors. Returns the folder of its programs.
fn build(project: &Path, shipped: &Path, build: &Path) -> Result<PathBuf> {
    let programs = build.join("bin");
    let mut cmake = tool("cmake");
    cmake.args(["--no-warn-unused-cli", "-Werror=dev", "-S"]).arg(project).arg("-B").arg(build);
    let mut define = |name: &str, value: &str| _ = cmake.arg(format!("-DCMAKE_{name}={value}"));
    let slashed = |path: &Path| path.to_string_lossy().replace('\\', "/");
    define("PREFIX_PATH", &slashed(shipped));
    define("RUNTIME_OUTPUT_DIRECTORY_DEBUG", &slashed(&programs));
    define("BUILD_TYPE", "Debug");
    // Otherwise ours would count as a system header, whose warnings are hidden.
    define("NO_SYSTEM_FROM_IMPORTED", "ON");
    if !cfg!(windows) {
        define("SYSTEM_NAME", "Windows");
        define("C_COMPILER", "x86_64-w64-mingw32-gcc");
        define("CXX_COMPILER", "x86_64-w64-mingw32-g++");
    }
    // CMake adds these to its own flags. Rust's MinGW toolchain needs a generator other than Visual Studio.
    let warnings =
        if cfg!(target_env = "msvc") { "/W4 /WX" } else { "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror" };
    cmake.env("CFLAGS", warnings).env("CXXFLAGS", warnings);
    if cfg!(all(windows, target_env = "gnu")) && env::var_os("CMAKE_GENERATOR").is_none() {
        cmake.args(["-G", "MinGW Makefiles"]);
    }
    run(&mut cmake)?;
    run(tool("cmake").arg("--build").arg(build).args(["--config", "Debug"]))?;
    Ok(programs)
}

fn compare_pictures(sample: &Path) -> Result {
    let folder = shell::target_folder().join("c-pictures");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).map_err(|why| format!("cannot create {}: {why}", folder.display()))?;
    let draw = |command: &mut Command, language: &str, [level, filter]: [&str; 2]| {
        let file = folder.join(format!("{level}-{filter}-{language}.png"));
        run(command.args(["--feature-level", level, "--filter", filter, "-o"]).arg(&file)).map(|()| file)
    };
    let example = windows::products("debug").join("examples/d3d11.exe");
    let mut drawn = Vec::new();
    for picture in PICTURES {
        let ours = draw(&mut windows::program(sample), "cpp", picture)?;
        let theirs = draw(windows::program(&example).args(["render", "--size", SIZE]), "rust", picture)?;
        if !pictures::agree(&ours, &theirs)? {
            return Err(format!("{} is not like {}", ours.display(), theirs.display()));
        }
        drawn.push(ours);
    }
    // This also shows that the comparison is fine enough to see the edge of a shadow.
    if pictures::agree(&drawn[0], &drawn[1])? {
        return Err("the smoothing switch changes nothing".to_owned());
    }
    Ok(())
}
