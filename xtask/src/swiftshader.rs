//! Runs the library's GPU tests on SwiftShader: a Vulkan driver that shares no code with Mesa, and has 4 sub-pixel bits.

use std::env;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::shell::{self, Result, cargo, run, tool};

/// Where Debian's Chromium and Google's Chrome keep the driver's manifest.
const MANIFESTS: [&str; 2] =
    ["/usr/lib/chromium/vk_swiftshader_icd.json", "/opt/google/chrome/vk_swiftshader_icd.json"];

pub fn test() -> Result {
    let manifest = driver_manifest()?;
    let library = shell::root().join("crates").join("shadecast");
    let mut failures = Vec::new();
    for program in test_programs(&library)? {
        let mut test = tool(program);
        // Older Vulkan loaders know only the second name.
        test.env("VK_DRIVER_FILES", &manifest).env("VK_ICD_FILENAMES", &manifest);
        // The GPU tests fail on an adapter of any other name.
        test.env("WGPU_BACKEND", "vulkan").env("WGPU_ADAPTER_NAME", "SwiftShader");
        failures.extend(run(test.current_dir(&library)).err());
    }
    if !failures.is_empty() {
        return Err(failures.join("\n"));
    }
    eprintln!("xtask: all SwiftShader checks passed");
    Ok(())
}

fn driver_manifest() -> Result<PathBuf> {
    const ADVICE: &str = "Install Chromium or Chrome, and set SWIFTSHADER to the path of its vk_swiftshader_icd.json.";
    if let Some(given) = env::var_os("SWIFTSHADER") {
        return std::fs::canonicalize(&given).map_err(|why| format!("SWIFTSHADER is {given:?}: {why}"));
    }
    let find = || MANIFESTS.into_iter().map(PathBuf::from).find(|path| path.is_file());
    // Chromium has a Vulkan loader of its own, so its package does not bring the system's.
    let packages = ["libvulkan1"].into_iter().chain(find().is_none().then_some("chromium-common"));
    if shell::installed("apt-get") {
        run(tool("bash").arg("xtask/cross/install").args(packages)).map_err(|why| format!("{why}\n{ADVICE}"))?;
    }
    find().ok_or(format!("SwiftShader is missing. {ADVICE}"))
}

/// The library's GPU tests and its examples' tests. Asking for the whole workspace gives the features that
/// `cargo xtask test` has, so nothing is built twice.
fn test_programs(library: &Path) -> Result<Vec<PathBuf>> {
    let messages =
        shell::output(&mut cargo(&["test", "--workspace", "--no-run", "--message-format=json-render-diagnostics"]))?;
    let manifest = library.join("Cargo.toml");
    let tests: Vec<Value> = (messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()))
        .filter(|built| built["profile"]["test"] == true && built["manifest_path"].as_str() == manifest.to_str())
        .collect();
    let mut programs = Vec::new();
    for kind in ["test", "example"] {
        let of_kind = tests.iter().filter(|built| built["target"]["kind"][0] == kind);
        let paths: Vec<_> = of_kind.filter_map(|built| built["executable"].as_str()).map(PathBuf::from).collect();
        if paths.is_empty() {
            return Err(format!("Cargo built no {kind} of the library to run"));
        }
        programs.extend(paths);
    }
    Ok(programs)
}
