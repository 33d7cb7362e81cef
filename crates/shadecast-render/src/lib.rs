//! A small renderer on shadecast's public API, with a CPU ray tracer to check it against.
//!
//! - [`Renderer`] draws a scene on the GPU, to a texture or a [`Picture`].
//! - [`Tracer`] draws the same pictures by ray tracing, with no graphics driver.
//! - [`Audit`] counts the pixels in which their shadows differ. [`Comparison`] does so a step at a time.
//! - [`Stage`] gives a model a camera, lights and a ground.
//!
//! ```
//! use std::sync::Arc;
//! use shadecast_render::{Frame, Gpu, Renderer};
//!
//! let scene = Arc::new(shadecast_scene::demo("classic")?);
//! let frame = Frame::new(scene.cameras[0].clone(), [64, 36]);
//! let gpu = Gpu::open(wgpu::Backends::all())?;
//! let picture = Renderer::new(gpu, scene, shadecast::Settings::default())?.picture(&frame)?;
//! assert_eq!(picture.width(), 64);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The G-buffer has no room for a far side, so foliage is shaded again as it is drawn.

mod answers;
mod audit;
mod comparison;
mod coverage;
mod cpu;
mod error;
mod film;
mod frame;
mod gpu;
mod lamp;
mod look;
mod meter;
mod mips;
mod stage;
mod view;

pub use audit::{Audit, Score};
pub use comparison::{Comparison, Verdict};
pub use cpu::Tracer;
pub use error::Error;
pub use frame::{Frame, Pass, Shading};
pub use gpu::{Gpu, Readback, Renderer};
pub use meter::key_illuminance;
pub use stage::{Motion, Placed, Script, Stage, Staging};

/// An 8-bit image: grey for the visibility and traced passes, and RGB for the others. A colour picture has alpha if
/// its frame is [transparent](Frame::transparent), and floats if it is [linear](Frame::linear).
pub type Picture = image::DynamicImage;
