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
//!
//! [`Model::open`] has the limits. The sections below say how each format is read.
//!
//! # glTF
//!
//! | Part | What is read |
//! |---|---|
//! | Geometry | Triangles, strips and fans; sparse, interleaved and quantised accessors, and those with no data; vertex colours. Without normals, shading is flat |
//! | Compression | `KHR_draco_mesh_compression`, `EXT_meshopt_compression`, `KHR_meshopt_compression`, `KHR_mesh_quantization` |
//! | Nodes | The default scene, or every root node if there is none; `EXT_mesh_gpu_instancing`; `KHR_node_visibility` |
//! | Materials | Metallic-roughness with its five textures, the three alpha modes, `KHR_materials_emissive_strength`, `KHR_materials_transmission`, `KHR_materials_volume`, whose texture of thickness counts as its mean, and `KHR_materials_diffuse_transmission`. `KHR_materials_pbrSpecularGlossiness` is converted, texel by texel |
//! | Textures | `KHR_texture_transform`, `EXT_texture_webp`, `KHR_texture_basisu`. Where there is a PNG or JPEG fallback, that is used |
//! | Deformation | Skins with any number of weight sets, which are normalised; morph targets of positions and normals |
//! | Animation | Step, linear and cubic spline keys on translation, rotation, scale, weights and visibility, also through `KHR_animation_pointer`, which may name one weight, or a mesh's weights |
//! | Other pointers | A light's colour, intensity, range and cone. A camera's lens. A material's base colour, cutoff, metalness, transmissions and volume. The transform of its base colour texture, which moves all textures that start with the same one |
//! | Cameras, lights | Perspective and orthographic; `KHR_lights_punctual`. A light is off while it is scaled by 0 |
//!
//! | Part | What happens instead |
//! |---|---|
//! | `CESIUM_RTC` | Its centre is ignored: a tile is drawn in its own coordinates |
//! | Points and lines | Left out, with a warning |
//! | `min` and `max` of accessors, tangents | Ignored, and worked out from the vertices |
//! | `KHR_materials_unlit` | Matte and lit, so that scans show shadows, with a warning |
//! | Clearcoat, sheen, specular, IOR, iridescence, anisotropy, dispersion, variants | Ignored, even if required. One warning names them |
//! | Any other extension | Named in that warning if optional. If required, the error names it |
//! | Animation of anything else | Ignored, with a warning |
//! | A light or camera at scale 0 that no animation scales up | Left out, with a warning |
//! | A third pairing of coordinate set and transform in one material | That texture is left out, with a warning. Those that shape a shadow are the last to go |
//!
//! Hidden nodes neither show nor cast, but their triangles and lights are counted, since an animation may reveal them.
//!
//! # OBJ and MTL
//!
//! Faces may be concave, index backwards, and come before their vertices. Faces with no normals are smoothed within
//! their `s` group, or else flat. `v x y z r g b` gives sRGB colours. Points, lines and free-form surfaces are left
//! out, with a warning.
//!
//! | MTL statement | Meaning |
//! |---|---|
//! | `Kd`, `map_Kd` | Base colour. `Kd` is linear, and black under a map counts as white. Holes in the map's alpha make a cut-out |
//! | `map_d` | A cut-out, from the image's alpha or else its brightness |
//! | `d`, `Tr` | Opacity. `d` wins. A value that would make the surface invisible is taken as opaque, with a warning |
//! | `Tf` | The colour of glass. It is ignored where exporters write it for opaque materials: as white, black or a grey copy of `d`, or with no `d` and an `illum` other than 4, 6, 7 and 9 |
//! | `Ns`, `Ks`, `Pr`, `Pm` | Roughness and metalness. A black material with `illum` 3 or more and a bright `Ks` is a mirror |
//! | `Ke`, `map_Ke` | Emission |
//! | `norm`, `bump`, `map_bump` | A normal map |
//! | `-o`, `-s`, `-clamp`, `-bm`, `-imfchan` | Map options. Other options are skipped |
//! | Height maps, `disp`, and any other map | Ignored. One warning names them |
//!
//! `map_Kd` and `map_d` become one image, over the one that repeats less. If their `-s` differ by no whole factor, the
//! other is right only within that one's first tile.
//!
//! # STL and PLY
//!
//! Both may be text or binary. STL is shaded flat, and its colours are ignored, with a warning. PLY gives normals,
//! vertex or face colours, texture coordinates, the `TextureFile` comment, and triangle strips. A point cloud has no
//! triangles to draw.
//!
//! In a text PLY, values at the end of a line that the header does not declare are ignored, with a warning. Rows may
//! also share a line or span several, if the file holds exactly the values that it declares.
//!
//! # Normals and sides
//!
//! OBJ, STL and PLY are drawn from both sides. Normals are used as the file has them, and are reversed, with any normal
//! map, on a back face. In OBJ and PLY, a face whose normals lean over 120° from its front is turned over.
//!
//! A mesh is *foliage* if a quarter of its area has normals within 30° of its own plane, as grass has when they all
//! point up. It is lit wherever its normal faces the light, and takes the shadows of whichever side the light is on.
//! Such cards in a mesh that is mostly ground or trunk get a mesh of their own.
//!
//! Many exporters write a face twice, back to back, with a material for each side. Each is then drawn from its front
//! alone, in any format and despite `doubleSided`. The two may be in different meshes or nodes. If they are cut into
//! triangles differently, one takes the other's cut, so that neither shadows the other. If they are glass, only the one
//! that faces a light tints it.
//!
//! A face keeps both sides if what is behind it has other corners, looks the same and is opaque, encloses a volume, is
//! animated apart from it, or is missing behind another instance of its mesh. At most 4 million triangles are searched,
//! smallest meshes first.
//!
//! # Colours and textures
//!
//! Vertex and face colours may run to 1, 255 or 65535, in any format. The values tell which, whatever type is declared:
//! floats run to 255 if most colours reach 2, or if all are whole numbers and one does. A few highlights above 1 change
//! nothing.
//!
//! A cut-out's clear texels take the colour of the solid ones near them, so filtering shows no fringe. An opaque
//! material that shares the image keeps it as it was.
//!
//! # Text and side files
//!
//! Text is UTF-8, or UTF-16 with a byte-order mark. Any line ending, tabs and trailing bytes are accepted, as are
//! decimal commas outside JSON.
//!
//! A file in a Windows code page opens, with U+FFFD for its letters outside ASCII. A side file with such a letter in its
//! name is not found, and materials whose names differ only in such letters are drawn grey. The message says to save
//! the file as UTF-8, as does the error for UTF-32, or for UTF-16 with no mark.
//!
//! A side file is looked for in this order, in any letter case or Unicode normal form, with or without
//! percent-encoding, and with either slash:
//!
//! 1. Where the model says.
//! 2. By the end of its path, from the model's folder and its parent: `C:\work\maps\a.png` finds `maps/a.png` or `a.png`.
//! 3. By its name, in the folders inside or beside the model's that hold no other model, if exactly one has it.
//!
//! The last two give a warning that names the file used.

// This crate tells a file's format from its content, and returns a plain scene with a rig that poses it on the CPU.
// OBJ, PLY and STL share one polygon builder, and every side file passes through one resolver.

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
