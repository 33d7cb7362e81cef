//! Turns primitives into triangle lists, and places them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use glam::DMat4;

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::materials::UvSets;
use super::nodes::Placement;
use super::schema::{Document, Primitive};
use super::{item, label};
use crate::{Instance, Mesh, Scene, limits, normals};

const TRIANGLES: u32 = 4;
const STRIP: u32 = 5;
const FAN: u32 = 6;

/// Adds the placed meshes. Their materials are the file's indices, or one past its last for none.
pub(super) fn add(
    document: &Document,
    buffers: &Buffers,
    placements: &[Placement],
    scene: &mut Scene,
) -> Result<(), String> {
    let uses: Vec<(usize, DMat4)> = if document.nodes.is_empty() && document.scenes.is_empty() {
        (0..document.meshes.len()).map(|mesh| (mesh, DMat4::IDENTITY)).collect()
    } else {
        placements.iter().filter_map(|at| Some((document.nodes[at.node].mesh?, at.world_from_node))).collect()
    };
    let mut parts: BTreeMap<_, _> = uses.iter().map(|&(mesh, _)| (mesh, 0..0)).collect();
    let primitives = || parts.keys().flat_map(|&mesh| &document.meshes[mesh].primitives);

    let triangles = primitives().fold(0u64, |sum, primitive| sum.saturating_add(triangle_count(document, primitive)));
    if triangles > limits::TRIANGLES {
        return Err(format!("it has {triangles} triangles, and the limit is {}", limits::TRIANGLES));
    }
    if primitives().any(|primitive| mode(primitive) < TRIANGLES) {
        scene.warn("points and lines are left out");
    }
    if primitives().any(|primitive| !primitive.targets.is_empty()) || document.nodes.iter().any(|n| n.skin.is_some()) {
        scene.warn("skins and morph targets are not applied");
    }

    for (&index, part) in &mut parts {
        let first = scene.meshes.len();
        add_mesh(document, buffers, index, scene)?;
        *part = first..scene.meshes.len();
    }
    for (mesh, world_from_mesh) in uses {
        scene.instances.extend(parts[&mesh].clone().map(|part| Instance::new(part, world_from_mesh)));
    }
    Ok(())
}

fn add_mesh(document: &Document, buffers: &Buffers, index: usize, scene: &mut Scene) -> Result<(), String> {
    let source = &document.meshes[index];
    let label = label("mesh", index, &source.name);
    let mut dropped = 0;
    for primitive in source.primitives.iter().filter(|primitive| mode(primitive) >= TRIANGLES) {
        let mesh = read(document, buffers, primitive, &mut dropped).map_err(|why| format!("{label}: {why}"))?;
        scene.meshes.extend(mesh.map(|mesh| Mesh { name: source.name.clone().unwrap_or_default(), ..mesh }));
    }
    if dropped > 0 {
        scene.warn(format!("{label} has NaN or infinity in a vertex, so {dropped} of its triangles are left out"));
    }
    Ok(())
}

fn mode(primitive: &Primitive) -> u32 {
    primitive.mode.unwrap_or(TRIANGLES)
}

/// What the primitive claims, before any of it is read. A bad accessor is reported when it is opened.
fn triangle_count(document: &Document, primitive: &Primitive) -> u64 {
    let accessor = primitive.indices.or(primitive.attributes.get("POSITION").copied());
    let corners = accessor.and_then(|index| document.accessors.get(index)).map_or(0, |accessor| accessor.count as u64);
    match mode(primitive) {
        TRIANGLES => corners / 3,
        STRIP | FAN => corners.saturating_sub(2),
        _ => 0,
    }
}

/// Reads one primitive, or `None` if it has no triangles. Counts those that are not finite in `dropped`.
fn read(
    document: &Document,
    buffers: &Buffers,
    primitive: &Primitive,
    dropped: &mut usize,
) -> Result<Option<Mesh>, String> {
    if mode(primitive) > FAN {
        return Err(format!("{} is not a primitive mode", mode(primitive)));
    }
    let Some(&positions) = primitive.attributes.get("POSITION") else { return Ok(None) };
    let positions = Accessor::open(document, buffers, positions, 3..=3)?;
    let corners = match primitive.indices {
        Some(indices) => Accessor::open(document, buffers, indices, 1..=1)?.indices()?,
        None => (0..positions.count as u32).collect(),
    };
    if let Some(index) = corners.iter().find(|&&index| index as usize >= positions.count) {
        return Err(format!("vertex index {index} is out of range: there are {} vertices", positions.count));
    }
    let mut triangles = triangulate(mode(primitive), corners);
    let before = triangles.len();
    triangles.retain(|triangle| triangle.iter().flat_map(|&index| positions.floats::<3>(index)).all(f32::is_finite));
    *dropped += before - triangles.len();
    if triangles.is_empty() {
        return Ok(None);
    }

    let mut indices = triangles.into_flattened();
    let vertices = compact(&mut indices);
    let attribute = |name: &str, widths: RangeInclusive<usize>| {
        let Some(&index) = primitive.attributes.get(name) else { return Ok(None) };
        let accessor = Accessor::open(document, buffers, index, widths)?;
        if accessor.count < positions.count {
            return Err(format!("{name} has {} elements for {} vertices", accessor.count, positions.count));
        }
        Ok(Some(accessor))
    };
    let uvs = |set: u32| -> Result<_, String> {
        let accessor = attribute(&format!("TEXCOORD_{set}"), 2..=2)?;
        Ok(accessor.map(|accessor| gather(&accessor, &vertices, 0.0)))
    };
    let material = primitive.material.map(|index| item(&document.materials, index, "material")).transpose()?;
    let sets = material.map(UvSets::of).unwrap_or_default();

    let mut mesh = Mesh {
        name: String::new(),
        positions: gather(&positions, &vertices, 0.0),
        normals: attribute("NORMAL", 3..=3)?.map_or(Vec::new(), |accessor| gather(&accessor, &vertices, 0.0)),
        uvs: uvs(sets.first)?.unwrap_or_else(|| vec![[0.0; 2]; vertices.len()]),
        second_uvs: sets.second.map(uvs).transpose()?.flatten(),
        colors: attribute("COLOR_0", 3..=4)?.map(|accessor| gather(&accessor, &vertices, 1.0)),
        indices,
        material: primitive.material.unwrap_or(document.materials.len()),
    };
    if mesh.normals.is_empty() {
        normals::flatten(&mut mesh);
    } else {
        normals::repair(&mut mesh);
    }
    Ok(Some(mesh))
}

fn triangulate(mode: u32, corners: Vec<u32>) -> Vec<[u32; 3]> {
    let runs = corners.windows(3);
    match mode {
        STRIP => runs.enumerate().map(|(i, run)| [run[0], run[1 + i % 2], run[2 - i % 2]]).collect(),
        FAN => runs.map(|run| [run[1], run[2], corners[0]]).collect(),
        _ => corners.as_chunks().0.to_vec(),
    }
}

/// Renumbers `indices` to skip unused vertices, and returns the old number of each new one.
///
/// Some exporters share one large vertex array between thousands of primitives.
fn compact(indices: &mut [u32]) -> Vec<u32> {
    let mut vertices = indices.to_vec();
    vertices.sort_unstable();
    vertices.dedup();
    if vertices.last().is_some_and(|&last| last as usize >= vertices.len()) {
        for index in indices {
            *index = vertices.partition_point(|vertex| vertex < index) as u32;
        }
    }
    vertices
}

/// Reads an attribute of `vertices`, with `fallback` for a value that is not finite.
fn gather<const N: usize>(accessor: &Accessor, vertices: &[u32], fallback: f32) -> Vec<[f32; N]> {
    let values = vertices.iter().map(|&vertex| accessor.floats::<N>(vertex));
    values.map(|value| if value.iter().all(|x| x.is_finite()) { value } else { [fallback; N] }).collect()
}
