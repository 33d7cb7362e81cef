//! Runs the library's GPU tests on two more software Vulkan drivers. SwiftShader shares no code with Mesa, and has 4
//! sub-pixel bits. Mesa 26 has ray queries.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{self, Result, cargo, run, tool};

/// Where Debian's Chromium and Google's Chrome keep the driver's manifest.
const MANIFESTS: [&str; 2] =
    ["/usr/lib/chromium/vk_swiftshader_icd.json", "/opt/google/chrome/vk_swiftshader_icd.json"];

/// The files of GPU tests that have most to do with what a ray hits. The rest would only take time.
const RAY_QUERY_TESTS: [&str; 9] =
    ["screen::", "area::", "casters::", "layers::", "self_hits::", "skins::", "cameras::", "volumes::", "queries::"];

pub fn test_swiftshader() -> Result {
    let manifest = swiftshader_manifest()?;
    test_on(&manifest, "shadecast", &["test", "example"], |test| _ = test.env("WGPU_ADAPTER_NAME", "SwiftShader"))
}

pub fn test_ray_queries() -> Result {
    let manifest = mesa_manifest()?;
    // The tests fail where the screen pass does not use them.
    let choose = |test: &mut Command| _ = test.env("SHADECAST_RAY_QUERIES", "1");
    let library = test_on(&manifest, "shadecast", &["test"], |test| choose(test.args(RAY_QUERY_TESTS)));
    // The renderer's tests of hardware rays.
    let renderer = test_on(&manifest, "shadecast-render", &["test"], |test| choose(test.arg("hardware_rays")));
    // The two versions of wgpu make an instance differently, and these tests tell instances apart.
    let mut on_wgpu_31 = crate::wgpu_31::tests();
    choose(use_driver(on_wgpu_31.args(["--test", "gpu", "--", "screen::casters", "screen::glass"]), &manifest));
    library.and(renderer).and(run(&mut on_wgpu_31))
}

/// `kinds` are Cargo's kinds of target.
fn test_on(manifest: &Path, package: &str, kinds: &[&str], prepare: impl Fn(&mut Command)) -> Result {
    let library = shell::root().join("crates").join(package);
    let mut failures = Vec::new();
    for program in test_programs(&library, kinds)? {
        let mut test = tool(program);
        prepare(use_driver(&mut test, manifest));
        failures.extend(run(test.current_dir(&library)).err());
    }
    if !failures.is_empty() {
        return Err(failures.join("\n"));
    }
    eprintln!("xtask: {package}'s checks passed on {}", manifest.display());
    Ok(())
}

fn use_driver<'a>(test: &'a mut Command, manifest: &Path) -> &'a mut Command {
    // Older Vulkan loaders know only the second name.
    test.env("VK_DRIVER_FILES", manifest).env("VK_ICD_FILENAMES", manifest).env("WGPU_BACKEND", "vulkan")
}

/// Debian's Mesa is too old, so conda-forge's goes into the build folder.
fn mesa_manifest() -> Result<PathBuf> {
    const ADVICE: &str =
        "Install micromamba, or set RAY_QUERY_DRIVER to the manifest of a Vulkan driver with ray queries.";
    if let Some(given) = env::var_os("RAY_QUERY_DRIVER") {
        return std::fs::canonicalize(&given).map_err(|why| format!("RAY_QUERY_DRIVER is {given:?}: {why}"));
    }
    if shell::installed("apt-get") {
        run(tool("bash").args(["xtask/cross/install", "libvulkan1"]))?;
    }
    let folder = shell::target_folder().join("mesa-26");
    let manifest = folder.join(format!("share/vulkan/icd.d/lvp_icd.{}.json", env::consts::ARCH));
    if !manifest.is_file() {
        let mut create = tool("micromamba");
        create.args(["create", "--yes", "--quiet", "--channel", "conda-forge", "mesa-lavapipe=26", "--prefix"]);
        run(create.arg(&folder)).map_err(|why| format!("{why}\n{ADVICE}"))?;
    }
    Ok(manifest)
}

fn swiftshader_manifest() -> Result<PathBuf> {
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

/// A library's GPU tests and its examples' tests. Asking for the whole workspace gives the features that
/// `cargo xtask test` has, so nothing is built twice.
fn test_programs(library: &Path, kinds: &[&str]) -> Result<Vec<PathBuf>> {
    let mut tests = shell::built_programs(&mut cargo(&["test", "--workspace", "--no-run"]))?;
    let manifest = library.join("Cargo.toml");
    tests.retain(|built| built["profile"]["test"] == true && built["manifest_path"].as_str() == manifest.to_str());
    let mut programs = Vec::new();
    for &kind in kinds {
        let of_kind = tests.iter().filter(|built| built["target"]["kind"][0] == kind);
        let paths: Vec<_> = of_kind.filter_map(|built| built["executable"].as_str()).map(PathBuf::from).collect();
        if paths.is_empty() {
            return Err(format!("Cargo built no {kind} of the library to run"));
        }
        programs.extend(paths);
    }
    Ok(programs)
}
