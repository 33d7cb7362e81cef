//! Files that have been read, on their way to the window.

use std::path::Path;
use std::sync::mpsc;

use eframe::egui;
use shadecast::Settings;
use shadecast_scene::Model;

use crate::Error;

/// A file's name and contents.
pub(crate) enum Opened {
    Model(String, Box<Model>),
    Settings(String, Settings),
}

#[derive(Clone)]
pub(crate) struct Inbox {
    sender: mpsc::Sender<Result<Opened, Error>>,
    context: egui::Context,
}

impl Inbox {
    pub fn new(context: &egui::Context) -> (Self, mpsc::Receiver<Result<Opened, Error>>) {
        let (sender, receiver) = mpsc::channel();
        (Self { sender, context: context.clone() }, receiver)
    }

    /// Wakes the window, unless it has closed.
    pub fn post(&self, outcome: Result<Opened, Error>) {
        if self.sender.send(outcome).is_ok() {
            self.context.request_repaint();
        }
    }
}

pub(crate) fn demo(name: &str) -> Result<Model, Error> {
    let mut model = Model::default();
    model.scene = shadecast_scene::demo(name)?;
    Ok(model)
}

pub(crate) fn is_settings(path: &Path) -> bool {
    has_extension(path, &["toml"])
}

/// The index of the file to open among several that were dropped together. The others may be its side files.
pub(crate) fn main_file(paths: &[&Path]) -> usize {
    let model = paths.iter().position(|path| has_extension(path, &["gltf", "glb", "obj", "stl", "ply"]));
    model.or_else(|| paths.iter().position(|path| is_settings(path))).unwrap_or(0)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

#[test]
fn a_model_is_picked_from_among_its_side_files() {
    let pick = |names: [&str; 3]| main_file(&names.map(Path::new));
    assert_eq!(pick(["wood.png", "look.toml", "Chair.GLTF"]), 2);
    assert_eq!(pick(["wood.png", "look.toml", "chair.bin"]), 1);
    assert_eq!(pick(["chair", "wood.png", "chair.bin"]), 0);
}
