//! Lints the code that the workspace's clippy does not reach.

use std::fs;
use std::path::Path;

use crate::shell::{self, Result, cargo, run, tool};

/// The last major versions that run on Debian 12's Node.js.
const NODE_PACKAGES: [&str; 3] = ["eslint@9.39.1", "@eslint/js@9.39.1", "typescript@5.9.3"];
/// ESLint's recommended rules. TypeScript knows the browser's globals, so it is left to find undefined names.
const ESLINT_CONFIG: &str =
    r#"module.exports = [require("@eslint/js").configs.recommended, { rules: { "no-undef": "off" } }];"#;

/// The fuzz targets, which have a workspace of their own.
pub fn tools() -> Result {
    crate::ensure_component("fmt", "rustfmt")?;
    crate::ensure_component("clippy", "clippy")?;
    run(&mut cargo(&["fmt", "--check", "--manifest-path", "fuzz/Cargo.toml"]))?;
    let mut clippy = cargo(&["clippy", "--manifest-path", "fuzz/Cargo.toml", "--all-targets", "--", "-D", "warnings"]);
    clippy.env("CARGO_TARGET_DIR", shell::target_folder().join("tools"));
    run(clippy.env("CARGO_PROFILE_DEV_DEBUG", "false"))
}

/// Checks a script under `target/web`, beside the generated modules that it imports.
pub fn javascript(script: &Path) -> Result {
    if !shell::installed("npm") {
        run(tool("bash").args(["xtask/cross/install", "nodejs", "npm"]))?;
    }
    let folder = shell::target_folder().join("web");
    let config = folder.join("eslint.config.cjs");
    fs::write(&config, ESLINT_CONFIG).map_err(|why| format!("cannot write {}: {why}", config.display()))?;
    let install = ["install", "--no-save", "--no-audit", "--no-fund", "--ignore-scripts", "--prefix"];
    run(tool("npm").args(install).arg(&folder).args(NODE_PACKAGES))?;

    let check = |program: &str, options: &str| {
        let mut command = tool(folder.join("node_modules/.bin").join(program));
        run(command.current_dir(&folder).args(options.split(' ')).arg(script))
    };
    check("eslint", "--max-warnings 0")?;
    check("tsc", "--noEmit --strict --allowJs --target es2022 --module es2022")
}
