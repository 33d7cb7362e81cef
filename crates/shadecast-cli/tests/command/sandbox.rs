//! Runs the command in a folder of its own.

use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

/// The graphics APIs that the platform must have.
pub const GPUS: &[&str] = if cfg!(target_os = "linux") { &["vulkan", "gl"] } else { &["auto"] };

/// Looks down on `plate.gltf`, so that a 40x40 picture spans 8 units of its floor, with +X to the right.
pub const FROM_ABOVE: &str = "plate.gltf --size 40x40 --eye 0,4,0 --target 0,0,0 --fov 90";

pub struct Sandbox(tempfile::TempDir);

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    /// Holds `plate.gltf`: a floor 20 wide, and 5 above it a plate 2 wide. It has no camera or light.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        let corners = [[-1, -1], [-1, 1], [1, 1], [-1, -1], [1, 1], [1, -1]].map(|[x, z]| [x as f32, 0.0, z as f32]);
        sandbox.write("plate.bin", corners.concat().iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>());
        sandbox.write("plate.gltf", plate().to_string());
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn files(&self) -> Vec<PathBuf> {
        let mut files: Vec<_> = std::fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().path()).collect();
        files.sort();
        files
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shadecast"));
        command.current_dir(self.0.path()).args(arguments.split(' ').filter(|word| !word.is_empty()));
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    pub fn succeed(&self, arguments: &str) -> Outcome {
        let outcome = self.run(arguments);
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.stderr);
        outcome
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.succeed(&format!("{arguments} --json")).stdout).unwrap()
    }

    pub fn render(&self, arguments: &str) -> image::DynamicImage {
        assert_eq!(self.succeed(&format!("render {arguments} -o out.png")).stdout, "");
        image::open(self.path("out.png")).unwrap()
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }
}

pub fn plate() -> Value {
    json!({
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [{"mesh": 0, "scale": [10, 1, 10]}, {"mesh": 0, "translation": [0, 5, 0]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0}}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3", "min": [-1, 0, -1], "max": [1, 0, 1]},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 72}],
        "buffers": [{"uri": "plate.bin", "byteLength": 72}],
    })
}
