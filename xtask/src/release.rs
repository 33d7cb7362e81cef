//! Checks what a release would give its users. It publishes nothing.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{self, Result, cargo, run, tool};

/// The most crates that `shadecast` may bring to a project that has wgpu.
const MOST_NEW_CRATES: usize = 20;
const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: [&str; 5] = ["shadecast", "shadecast-core", "shadecast-render", "shadecast-scene", "shadecast-viewer"];

/// Counts too many, if anything: crates that wgpu uses as well are counted.
pub fn check_weight() -> Result {
    let mut tree = cargo(&["tree", "--package", "shadecast", "--edges", "normal,build", "--prune", "wgpu"]);
    let tree = shell::output(tree.args(["--prefix", "none", "--target", "all"]))?;
    let crates: BTreeSet<_> = tree.lines().filter_map(|line| line.split(" (").next()).collect();
    eprintln!("xtask: shadecast brings at most {} crates to a project that has wgpu", crates.len());
    match crates.len() {
        1..=MOST_NEW_CRATES => Ok(()),
        _ => Err(format!("the limit is {MOST_NEW_CRATES} crates: {crates:?}")),
    }
}

pub fn package() -> Result {
    let mut package = cargo(&["package", "--workspace", "--exclude", "xtask", "--exclude", "web-host"]);
    // A package has no profile of ours, and debugging information would take most of the time.
    run(package.env("CARGO_PROFILE_DEV_DEBUG", "false"))?;

    shell::in_scratch("package", |scratch| install_from_git(scratch).and_then(|()| install_from_packages(scratch)))?;
    // No other system can build for Direct3D.
    if cfg!(any(windows, target_os = "linux")) { crate::c::package() } else { Ok(()) }
}

fn install_from_git(scratch: &Path) -> Result {
    let url = format!("file:///{}", shell::root().to_string_lossy().replace('\\', "/").trim_start_matches('/'));
    install_and_render(cargo(&["install", "--git", &url, "shadecast-cli"]), scratch, "from-git")
}

fn install_from_packages(scratch: &Path) -> Result {
    let unpack = |name: &str| {
        let archive = shell::target_folder().join(format!("package/{name}-{VERSION}.crate"));
        run(tool("tar").arg("-xzf").arg(archive).current_dir(scratch))
            .map(|()| scratch.join(format!("{name}-{VERSION}")))
    };
    // The registry does not have the command's libraries, so their packages stand in for it.
    let patch = |name: &str| unpack(name).map(|folder| format!("--config=patch.crates-io.{name}.path={folder:?}"));
    let patches = LIBRARIES.into_iter().map(patch).collect::<Result<Vec<_>>>()?;
    let command: PathBuf = unpack("shadecast-cli")?;
    // This notes the patches in the lock file, and keeps its other versions.
    run(cargo(&["fetch"]).args(&patches).current_dir(&command))?;
    let mut install = cargo(&["install", "--path"]);
    install.arg(command).args(&patches);
    install_and_render(install, scratch, "from-packages")?;
    crate::wgpu_31::package(&unpack("shadecast")?, &patch("shadecast-core")?)
}

fn install_and_render(mut install: Command, scratch: &Path, name: &str) -> Result {
    let root = scratch.join(name);
    install.args(["--locked", "--target-dir"]).arg(shell::target_folder()).arg("--root").arg(&root);
    run(install.current_dir(scratch))?;

    let picture = shell::target_folder().join(format!("package/{name}.png"));
    run(tool(root.join("bin/shadecast")).args(["render", "-o"]).arg(&picture).current_dir(scratch))?;
    eprintln!("xtask: wrote {}", picture.display());
    Ok(())
}
