//! Reads model files into a plain [`Scene`], and builds the scenes that ship with shadecast.
//!
//! Conventions are glTF's: +Y is up, front faces wind anticlockwise, cameras and lights look along their -Z axis,
//! and angles are in radians.
//!
//! ```
//! let scene = shadecast_scene::demo("classic")?;
//! assert_eq!(scene.lights.len(), 1);
//! assert!(scene.triangles() > 0);
//! # Ok::<(), shadecast_scene::Error>(())
//! ```

mod camera;
mod demo;
mod error;
mod files;
mod gltf;
mod light;
mod limits;
mod material;
mod normals;
mod scene;
mod text;

use std::path::Path;

pub use camera::{Camera, Projection};
pub use demo::{DEMOS, demo};
pub use error::Error;
pub use light::{Light, LightKind, ShadowFrustum};
pub use material::{AlphaMode, Image, Material, Sampler, Texture, Wrap};
pub use scene::{Bounds, Instance, Mesh, Scene};

/// Reads a glTF 2.0 file, as JSON or GLB, with the buffers and images that it names.
///
/// Parts that cannot be used, such as a missing texture or a node with a NaN in it, are left out and listed in
/// [`Scene::warnings`]. Nothing is fetched from a network.
///
/// Skins, morph targets and animation are not applied. A mesh with no material is matte light grey.
///
/// # Limits
///
/// A file may hold 32 million triangles before instancing, and place 4 million nodes and primitives. An image is left
/// out if it is over 16,384 pixels on a side, or takes the file's images past 536 million pixels.
///
/// # Errors
///
/// If the file or one of its buffers is unreadable or broken, or if it requires an unsupported extension.
pub fn load(path: impl AsRef<Path>) -> Result<Scene, Error> {
    gltf::load(path.as_ref())
}
