//! Reads glTF 2.0.

mod accessor;
mod animations;
mod buffers;
mod container;
mod draco;
mod images;
mod json;
mod materials;
mod meshes;
mod meshopt;
mod nodes;
mod primitive;
mod punctual;
mod schema;
mod specular;

use std::path::Path;

use glam::DMat4;

use crate::files::SideFiles;
use crate::{Error, Model, Rig, Scene};
use buffers::Buffers;
use schema::Document;

const SUPPORTED_EXTENSIONS: &[&str] = &[
    // It only places the whole file on the globe, so it is ignored.
    "CESIUM_RTC",
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_animation_pointer",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
];

/// The `KHR_materials_` extensions that are read.
const READ_MATERIALS: &[&str] =
    &["diffuse_transmission", "emissive_strength", "pbrSpecularGlossiness", "transmission", "unlit", "volume"];
/// The `KHR_materials_` extensions that only refine a surface's finish, and are ignored even if they are required.
const FINISHES: &[&str] =
    &["anisotropy", "clearcoat", "dispersion", "ior", "iridescence", "sheen", "specular", "variants"];

pub(crate) fn read(bytes: &[u8], path: &Path, files: &SideFiles, world_from_file: DMat4) -> Result<Model, Error> {
    let invalid = |why| Error::Invalid { path: path.to_owned(), why };
    let (json, binary) = container::split(bytes).map_err(invalid)?;
    let document = json::parse(json).map_err(invalid)?;
    if let Some(name) = document.extensions_required.iter().find(|name| !is_read(name) && !is_material(name, FINISHES))
    {
        return Err(Error::UnsupportedExtension { path: path.to_owned(), name: name.clone() });
    }
    build(&document, &Buffers::new(&document, files, binary), world_from_file).map_err(invalid)
}

fn is_material(extension: &str, among: &[&str]) -> bool {
    extension.strip_prefix("KHR_materials_").is_some_and(|name| among.contains(&name))
}

fn is_read(extension: &str) -> bool {
    SUPPORTED_EXTENSIONS.contains(&extension) || is_material(extension, READ_MATERIALS)
}

/// Says once what is not drawn as the file asks.
fn report_ignored(document: &Document, scene: &mut Scene) {
    let of_materials = document.materials.iter().flat_map(|material| material.extensions.others.keys());
    // XMP is metadata, which no picture shows.
    let ignored =
        document.extensions_used.iter().chain(of_materials).filter(|it| !is_read(it) && !it.starts_with("KHR_xmp"));
    scene.warn_of_ignored("these extensions", ignored);
    if scene.meshes.iter().any(|mesh| scene.materials[mesh.material].unlit) {
        scene.warn("unlit materials are drawn matte and lit, so that they show shadows");
    }
}

fn build(document: &Document, buffers: &Buffers, world_from_file: DMat4) -> Result<Model, String> {
    let (mut scene, mut rig) = (Scene::default(), Rig { world_from_file, ..Rig::default() });
    nodes::add(document, &buffers.files.budget, &mut rig, &mut scene)?;
    meshes::add(document, buffers, &mut rig, &mut scene)?;
    animations::add(document, buffers, &mut rig, &mut scene)?;
    punctual::add(document, &buffers.files.budget, &mut rig, &mut scene)?;
    materials::add(document, buffers, &mut rig, &mut scene)?;
    report_ignored(document, &mut scene);
    rig.pose(&mut scene, &[], 0.0);
    Ok(Model { scene, rig })
}

/// Looks up one of the file's indices.
fn item<'a, T>(list: &'a [T], index: usize, kind: &str) -> Result<&'a T, String> {
    list.get(index).ok_or_else(|| format!("{kind} {index} is out of range: the file has {}", list.len()))
}

/// How a message refers to a part of the file.
fn label(kind: &str, index: usize, name: &Option<String>) -> String {
    match name.as_deref() {
        None | Some("") => format!("{kind} {index}"),
        Some(name) => format!("{kind} {index} \"{name}\""),
    }
}
