//! The deferred GPU renderer.
//!
//! A frame draws the shadow maps, then a G-buffer, lights it in one pass over the screen, draws blended surfaces over
//! that, and develops the result. Shading each pixel once keeps the shadow lookups to the fewest possible.

mod batches;
mod caster_meshes;
mod casters;
mod device;
mod globals;
mod lamps;
mod materials;
mod meshes;
mod passes;
mod pipelines;
mod program;
mod readback;
mod renderer;
mod targets;
mod textures;

pub use device::Gpu;
pub use readback::Readback;
pub use renderer::Renderer;
