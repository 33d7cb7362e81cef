//! A Bevy mesh as a list of triangles with plain floats.

use bevy::mesh::{MeshVertexAttribute, PrimitiveTopology, VertexAttributeValues};
use bevy::prelude::*;

#[derive(PartialEq)]
pub(super) struct Geometry {
    pub positions: Vec<[f32; 3]>,
    pub fixed: Fixed,
}

/// What a shape cannot change without being built again. An attribute that the mesh lacks is empty.
#[derive(PartialEq)]
pub(super) struct Fixed {
    pub indices: Vec<u32>,
    pub uvs: [Vec<[f32; 2]>; 2],
    pub colors: Vec<[f32; 4]>,
    pub joints: Vec<[u16; 4]>,
    pub weights: Vec<[f32; 4]>,
    pub morph_targets: Vec<Vec<[f32; 3]>>,
}

impl Geometry {
    pub fn new(mesh: &Mesh) -> Result<Self, &'static str> {
        let values = |attribute: MeshVertexAttribute| mesh.try_attribute(attribute).ok();
        let positions = match (values(Mesh::ATTRIBUTE_POSITION), mesh.final_aabb) {
            (Some(VertexAttributeValues::Float32x3(positions)), _) => positions.clone(),
            (Some(compressed @ VertexAttributeValues::Snorm16x4(_)), Some(bounds)) => {
                let (middle, half_size) = ((bounds.min + bounds.max) / 2.0, (bounds.max - bounds.min) / 2.0);
                let expand = |unit: [f32; 4]| (middle + half_size * Vec3A::from_slice(&unit)).to_array();
                four_floats(compressed).into_iter().map(expand).collect()
            }
            _ => return Err("its mesh has no positions of a known format"),
        };
        let uvs = |attribute, channel: usize| match (values(attribute), mesh.final_uv_ranges[channel]) {
            (Some(VertexAttributeValues::Float32x2(uvs)), _) => uvs.clone(),
            (Some(VertexAttributeValues::Unorm16x2(compressed)), Some(range)) => {
                let expand = |uv: &[u16; 2]| {
                    range.min + (range.max - range.min) * Vec2::from(uv.map(f32::from)) / f32::from(u16::MAX)
                };
                compressed.iter().map(|uv| expand(uv).to_array()).collect()
            }
            _ => Vec::new(),
        };
        let joints = match values(Mesh::ATTRIBUTE_JOINT_INDEX) {
            Some(VertexAttributeValues::Uint16x4(joints)) => joints.clone(),
            _ => Vec::new(),
        };
        let targets = mesh.try_morph_targets().map_or(&[][..], Vec::as_slice).chunks_exact(positions.len().max(1));
        let fixed = Fixed {
            indices: triangles(mesh, positions.len())?,
            uvs: [uvs(Mesh::ATTRIBUTE_UV_0, 0), uvs(Mesh::ATTRIBUTE_UV_1, 1)],
            colors: values(Mesh::ATTRIBUTE_COLOR).map(four_floats).unwrap_or_default(),
            joints,
            weights: values(Mesh::ATTRIBUTE_JOINT_WEIGHT).map(four_floats).unwrap_or_default(),
            morph_targets: targets
                .map(|target| target.iter().map(|vertex| vertex.position.to_array()).collect())
                .collect(),
        };
        Ok(Self { positions, fixed })
    }

    pub fn triangle_count(&self) -> usize {
        self.fixed.indices.len() / 3
    }

    /// Whether `Shadows::set_positions` can turn this geometry into `other`.
    pub fn can_move_to(&self, other: &Self) -> bool {
        let is_rigged = !self.fixed.joints.is_empty() || !self.fixed.morph_targets.is_empty();
        !is_rigged && self.positions.len() == other.positions.len() && self.fixed == other.fixed
    }
}

fn four_floats(values: &VertexAttributeValues) -> Vec<[f32; 4]> {
    fn scaled<T: Copy + Into<f32>>(values: &[[T; 4]], one: f32) -> Vec<[f32; 4]> {
        values.iter().map(|four| four.map(|value| (value.into() / one).max(-1.0))).collect()
    }
    match values {
        VertexAttributeValues::Float32x4(values) => values.clone(),
        VertexAttributeValues::Float16x4(values) => scaled(values, 1.0),
        VertexAttributeValues::Unorm8x4(values) => scaled(values, u8::MAX.into()),
        VertexAttributeValues::Snorm8x4(values) => scaled(values, i8::MAX.into()),
        VertexAttributeValues::Unorm16x4(values) => scaled(values, u16::MAX.into()),
        VertexAttributeValues::Snorm16x4(values) => scaled(values, i16::MAX.into()),
        _ => Vec::new(),
    }
}

fn triangles(mesh: &Mesh, vertices: usize) -> Result<Vec<u32>, &'static str> {
    let (mut indices, restart): (Vec<u32>, _) = match mesh.try_indices().ok() {
        Some(bevy::mesh::Indices::U16(indices)) => (indices.iter().copied().map(u32::from).collect(), u16::MAX.into()),
        Some(bevy::mesh::Indices::U32(indices)) => (indices.clone(), u32::MAX),
        None => ((0..).take(vertices).collect(), u32::MAX),
    };
    match mesh.primitive_topology() {
        PrimitiveTopology::TriangleList => {
            indices.truncate(indices.len() / 3 * 3);
            Ok(indices)
        }
        // Every other triangle of a strip is wound the other way.
        PrimitiveTopology::TriangleStrip => {
            let corners = indices.split(|index| *index == restart).flat_map(|strip| strip.windows(3).enumerate());
            Ok(corners.flat_map(|(nth, corners)| [corners[nth % 2], corners[1 - nth % 2], corners[2]]).collect())
        }
        _ => Err("its mesh is of points or lines"),
    }
}
