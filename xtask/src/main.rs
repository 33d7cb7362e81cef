//! Set-up, tests and benchmarks, run as `cargo xtask TASK`.

mod bench;
mod bevy;
mod c;
mod drivers;
mod lints;
mod other_drivers;
mod packages;
mod release;
mod shell;
mod web;
mod wgpu_31;
mod windows;

use std::env;
use std::process::ExitCode;

use drivers::Api;
use shell::{Result, cargo, run, succeeds, tool};

const USAGE: &str = "\
Usage: cargo xtask TASK

  demo   Render the default scene to shadows.png
  test   Check formatting and docs, run clippy, and run every test.
         With SHADECAST_DATA set to a folder of public models, also the tests on those.
  test swiftshader
         Run the library's GPU tests and examples again on SwiftShader, a second Vulkan driver. On Debian it installs it.
  test ray-queries
         Run the screen pass's tests with ray queries, on Mesa 26. It installs that with micromamba.
  test wgpu-31
         Run clippy and the tests that the version matters to, with the library built against wgpu 31.
  test windows
         Run clippy and the tests on the Direct3D 11 back end. On Linux it installs Wine and a cross compiler.
  test c Build the C tests and the C++ sample against the folder to ship, and run them. It installs CMake too.
  test web
         Test the library and the site in Chromium, on WebGPU and WebGL2. On Debian it installs Chromium and Node.js.
  test bevy [--no-run]
         Check formatting, run clippy and run the tests of the Bevy plugin and the Bevy peer, which have their own workspace.
         With --no-run, only build them.
  test tools
         Check formatting and run clippy on the fuzz targets, which are outside the workspace.
  web    [--debug] [--serve]
         Build the viewer as a static site in target/site, and serve it if asked. It installs Rust's wasm32 target.
  shaders
         Generate the HLSL from the WGSL, and compile the bytecode that the Direct3D 11 back end ships. It installs Wine too.
  bench  [race [SCENE...] | scaling]
         Time shadows beside Bevy's, then with many casters and lights. Run nothing else meanwhile.
  bench bevy (visibility CASE OUT.png | time CASE FRAMES) [--shadecast]
         Draw or time a scene's shadows in Bevy: its own, or with the plugin added.
  header Generate the C interface's header from its Rust.
  package
         Package the crates, install the command from them and from git, and render with each. It publishes nothing.
         On Windows and Linux it then does `package c`.
  package c
         Write the C interface's folder to ship, target/package/shadecast-c, and render with its sample.

On Linux, all install Mesa's software drivers if no graphics adapter works.";

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()).collect();
    let outcome = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bench", "bevy", ref rest @ ..] => bevy::bench(rest),
        ["bench", ref rest @ ..] => bench::bench(rest),
        ["demo"] => demo(),
        ["test"] => test(),
        ["test", "swiftshader"] => other_drivers::test_swiftshader(),
        ["test", "ray-queries"] => other_drivers::test_ray_queries(),
        ["test", "wgpu-31"] => wgpu_31::test(),
        ["test", "windows"] => windows::test(),
        ["test", "c"] => c::test(),
        ["test", "web"] => web::test(),
        ["test", "bevy"] => bevy::test(),
        ["test", "bevy", "--no-run"] => bevy::cargo_test("--no-run"),
        ["test", "tools"] => lints::tools(),
        ["web", ref flags @ ..] if flags.iter().all(|flag| ["--debug", "--serve"].contains(flag)) => {
            web::site(flags.contains(&"--debug"), flags.contains(&"--serve"))
        }
        ["shaders"] => windows::shaders(),
        ["header"] => c::header(),
        ["package"] => release::package(),
        ["package", "c"] => c::package(),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(why) => {
            eprintln!("xtask: {why}");
            ExitCode::FAILURE
        }
    }
}

fn demo() -> Result {
    if let Err(why) = drivers::ensure(&[Api::Vulkan], "release") {
        match why {
            drivers::Failure::Build(why) => return Err(why),
            drivers::Failure::NoAdapter(why) => eprintln!("xtask: {why}\nxtask: rendering with what there is"),
        }
    }
    run(tool(shell::shadecast("release")?).args(["render", "-o", "shadows.png"]))?;
    eprintln!("xtask: wrote {}", shell::root().join("shadows.png").display());
    Ok(())
}

fn test() -> Result {
    // Each test runs in its own crate's folder, so the path must be absolute.
    let data = env::var_os("SHADECAST_DATA").filter(|data| !data.is_empty());
    let data = data.map(|data| match std::path::absolute(&data) {
        Ok(folder) if folder.is_dir() => Ok(folder),
        _ => Err(format!("SHADECAST_DATA is {data:?}, which is not a folder")),
    });
    let data = data.transpose()?;

    ensure_component("fmt", "rustfmt")?;
    ensure_component("clippy", "clippy")?;
    run(&mut cargo(&["fmt", "--all", "--check"]))?;
    run(&mut cargo(&["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))?;
    run(cargo(&["doc", "--workspace", "--no-deps"]).env("RUSTDOCFLAGS", "-D warnings"))?;
    release::check_weight()?;
    drivers::ensure(&[Api::Vulkan, Api::Gl], "dev").map_err(drivers::Failure::into_message)?;
    drivers::ensure_display()?;
    run(&mut cargo(&["test", "--workspace", "--no-fail-fast"]))?;
    if let Some(data) = data {
        let mut ignored = cargo(&["test", "--workspace", "--no-fail-fast", "--tests", "--", "--ignored"]);
        run(ignored.env("SHADECAST_DATA", data))?;
    }
    eprintln!("xtask: all checks passed");
    Ok(())
}

/// rustup's minimal profile has neither rustfmt nor clippy.
fn ensure_component(subcommand: &str, component: &str) -> Result {
    if succeeds(&mut cargo(&[subcommand, "--version"])) {
        return Ok(());
    }
    eprintln!("xtask: {component} is missing, so adding it with rustup");
    run(tool("rustup").args(["component", "add", component])).map_err(|why| {
        format!("{why}\nInstall {component} from wherever your Rust came, or with: rustup component add {component}")
    })
}
