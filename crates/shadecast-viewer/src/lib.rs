//! An interactive viewer for shadecast's shadows, native and on the web.
//!
//! ```no_run
//! use shadecast_viewer::{Compare, Options};
//!
//! let mut options = Options::demo("default")?;
//! options.compare = Compare::Truth;
//! shadecast_viewer::run(options, [1280, 720], wgpu::Backends::all())?;
//! # Ok::<(), shadecast_viewer::Error>(())
//! ```

// `session.rs` is one open scene, `pane.rs` one side's picture, `truth.rs` the ray-traced side, `floor.rs` whether a
// model needs a floor, and each file in `ui/` one part of the window. A browser allows no waiting, so read-backs and
// ray tracing proceed in steps between frames. All that differs between platforms is in `native.rs` and `web.rs`.

mod controls;
mod error;
mod floor;
mod history;
mod inbox;
mod lens;
mod lights;
#[cfg(not(target_arch = "wasm32"))]
mod native;
mod options;
mod pane;
mod pilot;
mod playback;
mod session;
mod syntax;
mod tiles;
mod truth;
mod ui;
mod viewer;
#[cfg(target_arch = "wasm32")]
mod web;
mod world;

use eframe::egui_wgpu::{WgpuConfiguration, WgpuSetup};
#[cfg(not(target_arch = "wasm32"))]
use native as platform;
#[cfg(target_arch = "wasm32")]
use web as platform;

pub use error::Error;
#[cfg(not(target_arch = "wasm32"))]
pub use native::run;
pub use options::{Compare, Options, Show};
pub use viewer::Viewer;

/// Has eframe open a device with the limits and features that help shadows.
pub(crate) fn wgpu_options(backends: wgpu::Backends) -> WgpuConfiguration {
    let mut options = WgpuConfiguration::default();
    if let WgpuSetup::CreateNew(setup) = &mut options.wgpu_setup {
        setup.instance_descriptor.backends = backends;
        setup.device_descriptor = std::sync::Arc::new(shadecast_render::Gpu::request);
    }
    options
}
