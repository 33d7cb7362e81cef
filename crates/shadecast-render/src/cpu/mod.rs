//! The CPU ray tracer. It shares no shadow code with the GPU path, so that each can check the other.

mod bvh;
mod shade;
mod shadow;
mod surface;
mod terminator;
mod texture;
mod tracer;
mod volume;
mod world;

pub(crate) use shadow::Receiver;
pub(crate) use texture::bilinear;
pub use tracer::Tracer;
pub(crate) use tracer::{MANY_POINTS, each_pixel, grey_picture};
