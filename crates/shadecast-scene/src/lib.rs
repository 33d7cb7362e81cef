//! Reads glTF, OBJ, STL and PLY files into a plain [`Scene`], and builds the scenes that ship with shadecast.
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
mod colors;
mod demo;
mod error;
mod files;
mod foliage;
mod format;
mod gltf;
mod images;
mod light;
mod limits;
mod material;
mod model;
mod normals;
mod obj;
mod origin;
mod ply;
mod polygons;
mod rig;
mod scene;
mod shown;
mod split;
mod stl;
mod subject;
mod text;
mod translucency;
mod triangulate;
mod two_sided;

use std::path::Path;

pub use camera::{Camera, Projection};
pub use demo::{DEMOS, demo};
pub use error::Error;
pub use light::{Light, LightKind, ShadowFrustum};
pub use material::{AlphaMode, Image, Material, Sampler, Texture, Volume, Wrap};
pub use model::{Model, Options, Up};
pub use rig::{Animation, Pose, Rig};
pub use scene::{Bounds, Instance, Mesh, Scene};
pub use subject::Subject;
pub use translucency::Translucency;

/// Reads a model file with default options, in the pose in which it was saved.
///
/// # Errors
///
/// As for [`Model::open`].
pub fn load(path: impl AsRef<Path>) -> Result<Scene, Error> {
    Ok(Model::open(path, &Options::default())?.scene)
}
