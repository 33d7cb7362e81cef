//! Files that have been read, on their way to the window.

use std::path::Path;
use std::sync::mpsc;

use eframe::egui;
use shadecast::{Preset, Settings};
use shadecast_scene::Model;

use crate::Error;

/// A file's name and contents.
pub(crate) enum Opened {
    Model(String, Box<Model>),
    Settings(String, Settings, Preset),
    /// A second model or settings file among those that were given together.
    Skipped(String),
}

/// The outcomes of files that were given together, which share one message.
pub(crate) type Delivery = Vec<Result<Opened, Error>>;

#[derive(Clone)]
pub(crate) struct Inbox {
    sender: mpsc::Sender<Delivery>,
    context: egui::Context,
}

impl Inbox {
    pub fn new(context: &egui::Context) -> (Self, mpsc::Receiver<Delivery>) {
        let (sender, receiver) = mpsc::channel();
        (Self { sender, context: context.clone() }, receiver)
    }

    /// Wakes the window, unless it has closed.
    pub fn post(&self, outcomes: impl Into<Delivery>) {
        if self.sender.send(outcomes.into()).is_ok() {
            self.context.request_repaint();
        }
    }
}

pub(crate) fn demo(name: &str) -> Result<Model, Error> {
    let mut model = Model::default();
    model.scene = shadecast_scene::demo(name)?;
    Ok(model)
}

/// What a file is among those that were given together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Model,
    Settings,
    /// The model may name it.
    Side,
    Skipped,
}

/// Picks one settings file and one model from files' names and first bytes. Settings can be saved under any name, so
/// their content tells them.
pub(crate) fn roles<'a>(files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Vec<Role> {
    let mut roles = Vec::new();
    for (path, start) in files {
        let role = if has_extension(path, &["toml"]) || Settings::is_file_start(start) {
            Role::Settings
        } else if has_extension(path, &["gltf", "glb", "obj", "stl", "ply"]) {
            Role::Model
        } else {
            Role::Side
        };
        roles.push(if role != Role::Side && roles.contains(&role) { Role::Skipped } else { role });
    }
    // A model may have any name too, and if this is none, its error says what it is.
    if !roles.contains(&Role::Model)
        && let Some(first) = roles.iter_mut().find(|role| **role == Role::Side)
    {
        *first = Role::Model;
    }
    roles
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

#[test]
fn a_model_and_settings_are_picked_from_among_side_files() {
    use Role::*;
    let pick = |names: [&str; 3]| roles(names.map(|name| (Path::new(name), &[][..])));
    assert_eq!(pick(["wood.png", "look.toml", "Chair.GLTF"]), [Side, Settings, Model]);
    assert_eq!(pick(["look.toml", "chair", "chair.bin"]), [Settings, Model, Side]);
    assert_eq!(pick(["a.obj", "b.obj", "a.mtl"]), [Model, Skipped, Side]);
}
