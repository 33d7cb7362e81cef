//! Turns one primitive into a triangle list.

use std::ops::RangeInclusive;

use glam::Vec2;

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::materials::{Mapping, UvSets};
use super::schema::{Document, Primitive};
use super::{draco, item};
use crate::rig::deform::{Influences, Shape, Target};
use crate::scene::compact;
use crate::{Mesh, colors, normals};

const TRIANGLES: u32 = 4;
const STRIP: u32 = 5;
const FAN: u32 = 6;

/// For the budget: a triangle's indices, twice while they are sorted, and a vertex with every attribute.
pub(super) const TRIANGLE_BYTES: usize = 24;
pub(super) const VERTEX_BYTES: usize = 56;

fn mode(primitive: &Primitive) -> u32 {
    primitive.mode.unwrap_or(TRIANGLES)
}

pub(super) fn is_surface(primitive: &Primitive) -> bool {
    mode(primitive) >= TRIANGLES
}

/// What the primitive claims, before any of it is read. A bad accessor is reported when it is opened.
pub(super) fn triangle_count(document: &Document, primitive: &Primitive) -> u64 {
    let accessor = primitive.indices.or(primitive.attributes.get("POSITION").copied());
    let corners = accessor.and_then(|index| document.accessors.get(index)).map_or(0, |accessor| accessor.count as u64);
    match mode(primitive) {
        TRIANGLES => corners / 3,
        STRIP | FAN => corners.saturating_sub(2),
        _ => 0,
    }
}

/// Reads one primitive, or `None` if it has no triangles. Counts those that are not finite in `dropped`.
///
/// It has a shape if it has morph targets or joints.
pub(super) fn read(
    document: &Document,
    buffers: &Buffers,
    primitive: &Primitive,
    dropped: &mut usize,
) -> Result<Option<(Mesh, Option<Shape>)>, String> {
    if mode(primitive) > FAN {
        return Err(format!("{} is not a primitive mode", mode(primitive)));
    }
    let draco = primitive.extensions.draco.as_ref().map(|packed| draco::Decoded::new(packed, buffers)).transpose()?;
    let mut source = Source { document, buffers, primitive, draco, count: 0, vertices: Vec::new() };
    let Some(positions) = source.attribute("POSITION", 3..=3)? else { return Ok(None) };
    let mut triangles = source.triangles(positions.count)?;
    let before = triangles.len();
    triangles.retain(|triangle| triangle.iter().flat_map(|&index| positions.floats::<3>(index)).all(f32::is_finite));
    *dropped += before - triangles.len();
    if triangles.is_empty() {
        return Ok(None);
    }

    let mut indices = triangles.into_flattened();
    (source.count, source.vertices) = (positions.count, compact(&mut indices));
    buffers.files.budget.spend(source.vertices.len(), VERTEX_BYTES)?;
    let material = primitive.material.map(|index| item(&document.materials, index, "material")).transpose()?;
    let sets = material.map(UvSets::of).unwrap_or_default();
    let mut mesh = Mesh {
        pose: None,
        is_backed: false,
        name: String::new(),
        positions: source.gather(&positions, 0.0),
        normals: source.values("NORMAL", 3..=3, 0.0)?.unwrap_or_default(),
        uvs: source.uvs(sets.first)?.unwrap_or_else(|| vec![[0.0; 2]; source.vertices.len()]),
        second_uvs: sets.second.map(|mapping| source.uvs(mapping)).transpose()?.flatten(),
        colors: source.values("COLOR_0", 3..=4, 1.0)?.map(to_unit_scale),
        indices,
        material: primitive.material.unwrap_or(document.materials.len()),
    };
    normals::repair(&mut mesh);
    let shape = source.shape(&mesh)?;
    Ok(Some((mesh, shape)))
}

/// Converters copy colours from 0 to 255 into floats, or do not mark integers as normalised.
fn to_unit_scale(mut values: Vec<[f32; 4]>) -> Vec<[f32; 4]> {
    let full = colors::full_scale(values.iter().map(colors::rgb), 1.0);
    let channels = if values.iter().any(|color| color[3] >= 2.0) { 4 } else { 3 };
    values.iter_mut().flat_map(|color| &mut color[..channels]).for_each(|channel| *channel /= full);
    values
}

struct Source<'a> {
    document: &'a Document,
    buffers: &'a Buffers<'a>,
    primitive: &'a Primitive,
    draco: Option<draco::Decoded<'a>>,
    /// How many vertices there are, and which of them triangles use, once that is known.
    count: usize,
    vertices: Vec<u32>,
}

impl<'a> Source<'a> {
    fn triangles(&self, vertices: usize) -> Result<Vec<[u32; 3]>, String> {
        let decoded = self.draco.as_ref().map(draco::Decoded::corners);
        let claimed = triangle_count(self.document, self.primitive) as usize;
        self.buffers
            .files
            .budget
            .spend(decoded.as_ref().map_or(claimed, |corners| corners.len() / 3), TRIANGLE_BYTES)?;
        let (mode, corners) = match (decoded, self.primitive.indices) {
            (Some(corners), _) => (TRIANGLES, corners),
            (None, Some(index)) => {
                (mode(self.primitive), Accessor::open(self.document, self.buffers, index, 1..=1)?.indices()?)
            }
            (None, None) => (mode(self.primitive), (0..vertices as u32).collect()),
        };
        if let Some(index) = corners.iter().find(|&&index| index as usize >= vertices) {
            return Err(format!("vertex index {index} is out of range: there are {vertices} vertices"));
        }
        let runs = corners.windows(3);
        Ok(match mode {
            STRIP => runs.enumerate().map(|(i, run)| [run[0], run[1 + i % 2], run[2 - i % 2]]).collect(),
            FAN => runs.map(|run| [run[1], run[2], corners[0]]).collect(),
            _ => corners.as_chunks().0.to_vec(),
        })
    }

    fn attribute(&self, name: &str, widths: RangeInclusive<usize>) -> Result<Option<Accessor<'a>>, String> {
        let Some(&index) = self.primitive.attributes.get(name) else { return Ok(None) };
        let mut accessor = Accessor::open(self.document, self.buffers, index, widths)?;
        if let Some(draco) = &self.draco
            && let Some(values) = draco.attribute(name, accessor.width, accessor.normalized)?
        {
            accessor.replace(values);
        }
        self.long_enough(name, accessor).map(Some)
    }

    fn long_enough(&self, name: &str, accessor: Accessor<'a>) -> Result<Accessor<'a>, String> {
        if accessor.count < self.count {
            return Err(format!("{name} has {} elements for {} vertices", accessor.count, self.count));
        }
        Ok(accessor)
    }

    /// Reads the vertices in use, with `fallback` for a value that is not finite.
    fn gather<const N: usize>(&self, accessor: &Accessor, fallback: f32) -> Vec<[f32; N]> {
        let values = self.vertices.iter().map(|&vertex| accessor.floats::<N>(vertex));
        values.map(|value| if value.iter().all(|x| x.is_finite()) { value } else { [fallback; N] }).collect()
    }

    fn values<const N: usize>(
        &self,
        name: &str,
        widths: RangeInclusive<usize>,
        fallback: f32,
    ) -> Result<Option<Vec<[f32; N]>>, String> {
        Ok(self.attribute(name, widths)?.map(|accessor| self.gather(&accessor, fallback)))
    }

    fn uvs(&self, mapping: Mapping) -> Result<Option<Vec<[f32; 2]>>, String> {
        let mut uvs = self.values(&format!("TEXCOORD_{}", mapping.set), 2..=2, 0.0)?;
        for uv in uvs.iter_mut().flatten() {
            let moved = mapping.transform.transform_point2(Vec2::from(*uv));
            *uv = if moved.is_finite() { moved.into() } else { [0.0; 2] };
        }
        Ok(uvs)
    }

    fn shape(&self, mesh: &Mesh) -> Result<Option<Shape>, String> {
        let mut shape = Shape::default();
        for target in &self.primitive.targets {
            let offsets = |name: &str| -> Result<Vec<[f32; 3]>, String> {
                let Some(&index) = target.get(name) else { return Ok(Vec::new()) };
                let accessor = self.long_enough(name, Accessor::open(self.document, self.buffers, index, 3..=3)?)?;
                if accessor.is_zero() {
                    return Ok(Vec::new());
                }
                self.buffers.files.budget.spend(self.vertices.len(), size_of::<[f32; 3]>())?;
                Ok(self.gather(&accessor, 0.0))
            };
            shape.targets.push(Target { positions: offsets("POSITION")?, normals: offsets("NORMAL")? });
        }
        while let Some(influences) = self.influences(shape.influences.len())? {
            let joints = influences.iter().flatten().filter(|(_, weight)| *weight > 0.0).map(|&(joint, _)| joint);
            shape.last_joint = shape.last_joint.max(joints.max().unwrap_or(0).into());
            shape.influences.push(influences);
        }
        let deforms = !(shape.targets.is_empty() && shape.influences.is_empty());
        Ok(deforms.then(|| Shape { positions: mesh.positions.clone(), normals: mesh.normals.clone(), ..shape }))
    }

    fn influences(&self, set: usize) -> Result<Option<Influences>, String> {
        let read = |name: &str| self.values::<4>(&format!("{name}_{set}"), 4..=4, 0.0);
        let (Some(joints), Some(weights)) = (read("JOINTS")?, read("WEIGHTS")?) else { return Ok(None) };
        self.buffers.files.budget.spend(joints.len(), size_of::<[(u16, f32); 4]>())?;
        let pair = |(joints, weights): (&[f32; 4], [f32; 4])| std::array::from_fn(|i| (joints[i] as u16, weights[i]));
        Ok(Some(joints.iter().zip(weights).map(pair).collect()))
    }
}
