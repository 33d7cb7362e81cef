//! Reads glTF 2.0.

mod accessor;
mod buffers;
mod container;
mod images;
mod json;
mod materials;
mod meshes;
mod nodes;
mod punctual;
mod schema;

use std::path::Path;

use crate::{Error, Scene, files};
use buffers::Buffers;
use schema::Document;

const SUPPORTED_EXTENSIONS: &[&str] =
    &["KHR_lights_punctual", "KHR_materials_emissive_strength", "KHR_mesh_quantization"];

/// Optional extensions without which a model looks plainly different.
const MISSED_EXTENSIONS: &[&str] =
    &["EXT_mesh_gpu_instancing", "KHR_materials_pbrSpecularGlossiness", "KHR_node_visibility", "KHR_texture_transform"];

pub(crate) fn load(path: &Path) -> Result<Scene, Error> {
    let invalid = |why| Error::Invalid { path: path.to_owned(), why };
    let bytes = files::read(path, u64::MAX).map_err(|cause| Error::Read { path: path.to_owned(), cause })?;
    let (json, binary) = container::split(&bytes).map_err(invalid)?;
    let document = json::parse(json).map_err(invalid)?;
    if let Some(name) = document.extensions_required.iter().find(|name| !SUPPORTED_EXTENSIONS.contains(&name.as_str()))
    {
        return Err(Error::UnsupportedExtension { path: path.to_owned(), name: name.clone() });
    }
    let buffers = Buffers::new(&document, path.parent().unwrap_or(Path::new("")), binary);
    build(&document, &buffers).map_err(invalid)
}

fn build(document: &Document, buffers: &Buffers) -> Result<Scene, String> {
    let mut scene = Scene::default();
    let placements = nodes::place(document, &mut scene)?;
    meshes::add(document, buffers, &placements, &mut scene)?;
    materials::add(document, buffers, &mut scene)?;
    punctual::add_cameras(document, &placements, &mut scene)?;
    punctual::add_lights(document, &placements, &mut scene)?;

    for name in MISSED_EXTENSIONS.iter().filter(|&name| document.extensions_used.iter().any(|used| used == name)) {
        scene.warn(format!("the extension {name} is ignored"));
    }
    if scene.instances.is_empty() {
        scene.warn("the scene has no triangles to draw");
    }
    Ok(scene)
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
