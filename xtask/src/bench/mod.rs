//! `cargo xtask bench`: the race against Bevy, and how cost grows with casters, lights, characters and triangles.

mod race;
mod scaling;
mod scenes;

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::drivers::{self, Api};
use crate::shell::{Result, cargo, run, target_folder, tool};

pub fn bench(arguments: &[&str]) -> Result {
    drivers::ensure(&[Api::Vulkan], "release").map_err(drivers::Failure::into_message)?;
    run(&mut cargo(&["build", "--release", "--bin", "shadecast"]))?;
    let misses = match arguments {
        [] => [race::run(&[])?, scaling::run()?].concat(),
        ["race", scenes @ ..] => race::run(scenes)?,
        ["scaling"] => scaling::run()?,
        _ => return Err("bench takes `race [SCENE...]`, `scaling`, `bevy ...` or nothing".into()),
    };
    if misses.is_empty() { Ok(()) } else { Err(format!("targets missed:\n  {}", misses.join("\n  "))) }
}

/// The built command itself, so that Cargo's memory and time are not measured with it.
fn shadecast(subcommand: &str, scene: &Path, options: &str) -> Command {
    let mut command = tool(target_folder().join("release/shadecast"));
    command.arg(subcommand).arg(scene).args(["--size", "1280x720", "--json"]).args(options.split_whitespace());
    command
}

struct Report {
    json: Value,
    /// The most memory that the process held, where the system tells. On a software driver that includes the maps.
    peak_bytes: Option<f64>,
}

impl Report {
    fn of(mut command: Command) -> Result<Self> {
        let name = command.get_program().to_string_lossy().into_owned();
        let failure = |cause: std::io::Error| format!("cannot run {name}: {cause}");
        let mut child = command.stdout(Stdio::piped()).spawn().map_err(failure)?;
        let mut stdout = child.stdout.take().ok_or("the pipe is missing")?;
        let reader = std::thread::spawn(move || {
            let mut text = String::new();
            stdout.read_to_string(&mut text).map(|_| text)
        });
        let mut peak_bytes = None;
        let status = loop {
            peak_bytes = peak_memory(child.id()).or(peak_bytes);
            match child.try_wait().map_err(failure)? {
                Some(status) => break status,
                None => std::thread::sleep(Duration::from_millis(100)),
            }
        };
        if !status.success() {
            return Err(format!("{name} failed ({status})"));
        }
        let text = reader.join().map_err(|_| "the reader failed")?.map_err(failure)?;
        let json = serde_json::from_str(&text).map_err(|cause| format!("{name} printed no JSON: {cause}"))?;
        Ok(Self { json, peak_bytes })
    }

    fn number(&self, pointer: &str) -> Result<f64> {
        self.json.pointer(pointer).and_then(Value::as_f64).ok_or_else(|| format!("the report has no {pointer}"))
    }
}

fn peak_memory(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0)
}
