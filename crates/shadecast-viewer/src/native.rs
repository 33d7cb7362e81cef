//! The window and the files of a desktop.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use eframe::egui;
use shadecast::Settings;
use shadecast_scene::Model;

use crate::controls::Side;
use crate::inbox::{Inbox, Opened, Role, roles};
use crate::{Error, Options, Viewer};

/// Opens a window of this size in logical pixels, on an adapter among `backends`, and returns when it closes.
/// Call it once, on the main thread.
///
/// # Errors
///
/// If there is no display or adapter, or the device cannot hold the scene.
pub fn run(options: Options, [width, height]: [u32; 2], backends: wgpu::Backends) -> Result<(), Error> {
    #[cfg(target_os = "linux")]
    check_x11()?;
    let viewport = egui::ViewportBuilder::default().with_inner_size([width as f32, height as f32]);
    let window = eframe::NativeOptions {
        viewport: viewport.with_min_inner_size([320.0, 240.0]).with_drag_and_drop(true),
        wgpu_options: crate::wgpu_options(backends),
        // Every pixel of a picture must reach the screen as it was drawn.
        dithering: false,
        ..Default::default()
    };
    let create: eframe::AppCreator = Box::new(|context| Ok(Box::new(Viewer::new(context, options)?)));
    eframe::run_native("shadecast", window, create).map_err(|error| match error {
        eframe::Error::AppCreation(cause) => Error::Other(cause.to_string()),
        eframe::Error::Wgpu(cause) => Error::Window(format!("no graphics adapter can draw to it: {cause}")),
        other => Error::Window(other.to_string()),
    })
}

/// winit panics without the keyboard's libraries.
#[cfg(target_os = "linux")]
fn check_x11() -> Result<(), Error> {
    let why = if std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
        "DISPLAY is not set, and the viewer needs X11 or XWayland"
    } else if xkbcommon_dl::xkbcommon_option().is_none() || xkbcommon_dl::x11::xkbcommon_x11_option().is_none() {
        "libxkbcommon-x11 is not installed"
    } else {
        return Ok(());
    };
    Err(Error::Window(why.to_owned()))
}

pub(crate) fn open_dropped(files: Vec<egui::DroppedFileHandle>, options: &shadecast_scene::Options, inbox: &Inbox) {
    open(files.iter().map(|file| file.path().to_owned()).collect(), options, inbox);
}

/// Reads a model, a settings file or both on another thread, so that the window stays alive.
pub(crate) fn open(paths: Vec<PathBuf>, options: &shadecast_scene::Options, inbox: &Inbox) {
    let (options, inbox) = (options.clone(), inbox.clone());
    std::thread::spawn(move || {
        let starts: Vec<_> = paths.iter().map(|path| start_of(path)).collect();
        let roles = roles(paths.iter().zip(&starts).map(|(path, start)| (path.as_path(), &start[..])));
        let outcomes = paths.iter().zip(roles).filter_map(|(path, role)| {
            let name = path.display().to_string();
            match role {
                Role::Model => {
                    Some(Model::open(path, &options).map(|model| Opened::Model(name, model.into())).map_err(Into::into))
                }
                Role::Settings => Some(load_settings(path)),
                Role::Skipped => Some(Ok(Opened::Skipped(name))),
                Role::Side => None,
            }
        });
        inbox.post(Vec::from_iter(outcomes));
    });
}

/// A file's first bytes. One that cannot be read gives none here, and its error when it is opened.
fn start_of(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    // A pipe might never open.
    if path.is_file() {
        _ = File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut start));
    }
    start
}

pub(crate) fn load_settings(path: &Path) -> Result<Opened, Error> {
    let (settings, preset) = Settings::load_with_preset(path)?;
    Ok(Opened::Settings(path.display().to_string(), settings, preset))
}

/// It replaces only a file that holds settings, so that a slip in the path destroys nothing else.
pub(crate) fn save_settings(side: &Side, path: &str) -> Result<(), Error> {
    if Path::new(path).is_file()
        && let Err(why) = Settings::load(path)
    {
        return Err(Error::Other(format!("nothing was saved, since that would replace something else. {why}")));
    }
    Ok(side.settings.save_with_preset(side.preset, path)?)
}

#[test]
fn saving_replaces_settings_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.toml");
    let save = || save_settings(&Side::new(Settings::default(), shadecast::Preset::High), path.to_str().unwrap());

    std::fs::write(&path, "[package]\n").unwrap();
    assert!(save().unwrap_err().to_string().contains("file.toml"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "[package]\n");

    std::fs::write(&path, "cascades = 2\n").unwrap();
    save().unwrap();
    assert_eq!(Settings::load(&path).unwrap(), Settings::default());
}
