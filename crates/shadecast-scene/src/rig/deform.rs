//! Morph targets and linear blend skinning.

use std::sync::Arc;

use glam::{DMat4, DVec3, Mat3, Mat4, Vec3};

use super::pose::{Pose, checksum};
use super::{Place, is_usable};
use crate::Mesh;

#[derive(Debug)]
pub(crate) struct Skin {
    /// Each joint's placement, if it is in the scene, and its inverse bind matrix.
    pub joints: Vec<(Option<usize>, DMat4)>,
}

/// A skin at some moment.
pub(super) struct Skeleton {
    /// Follows the first joint, so that vertices stay small numbers and a mirrored skeleton keeps its front faces.
    pub world_from_mesh: DMat4,
    mesh_from_bind: Vec<Mat4>,
}

impl Skin {
    pub(super) fn pose(&self, places: &[Place]) -> Skeleton {
        let world_from_bind = |&(at, joint_from_bind): &(Option<usize>, DMat4)| {
            at.map_or(DMat4::IDENTITY, |at| places[at].world_from_node * joint_from_bind)
        };
        let first = self.joints.first().map(world_from_bind).filter(|m| is_usable(*m)).unwrap_or_default();
        let mirror = DVec3::new(if first.determinant() < 0.0 { -1.0 } else { 1.0 }, 1.0, 1.0);
        let origin = first.w_axis.truncate().as_vec3().as_dvec3();
        let mesh_from_world = DMat4::from_scale(mirror) * DMat4::from_translation(-origin);
        Skeleton {
            world_from_mesh: DMat4::from_translation(origin) * DMat4::from_scale(mirror),
            mesh_from_bind: self
                .joints
                .iter()
                .map(|joint| (mesh_from_world * world_from_bind(joint)).as_mat4())
                .collect(),
        }
    }
}

/// Offsets for each vertex. Either list may be empty.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Target {
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
}

/// Four joints and their weights, for each vertex.
pub(crate) type Influences = Vec<[(u16, f32); 4]>;

/// A mesh before it is deformed, and how it can be.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Shape {
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    pub targets: Vec<Target>,
    pub influences: Vec<Influences>,
    /// The highest joint with any weight.
    pub last_joint: usize,
}

/// Fills one of the scene's meshes, as one node has it.
#[derive(Debug)]
pub(crate) struct Deformer {
    pub mesh: usize,
    pub node: usize,
    pub skin: Option<usize>,
    pub shape: Arc<Shape>,
}

impl Deformer {
    pub(super) fn apply(&self, mesh: &mut Mesh, weights: &[f32], skeleton: Option<&Skeleton>) {
        let shape = &*self.shape;
        mesh.positions.clone_from(&shape.positions);
        mesh.normals.clone_from(&shape.normals);
        for (target, &weight) in shape.targets.iter().zip(weights).filter(|(_, weight)| weight.is_normal()) {
            for (values, offsets) in [(&mut mesh.positions, &target.positions), (&mut mesh.normals, &target.normals)] {
                for (value, &offset) in values.iter_mut().zip(offsets) {
                    *value = (Vec3::from(*value) + Vec3::from(offset) * weight).into();
                }
            }
        }
        let mut is_whole = true;
        for (vertex, saved) in shape.positions.iter().enumerate() {
            let mut position = Vec3::from(mesh.positions[vertex]);
            let mut normal = mesh.normals.get(vertex).map_or(Vec3::ZERO, |&normal| normal.into());
            if let Some(skeleton) = skeleton {
                let blend = skeleton.blend(shape.influences.iter().flat_map(|set| set[vertex]));
                position = blend.transform_point3(position);
                normal = transform_normal(Mat3::from_mat4(blend), normal);
            }
            is_whole &= position.is_finite();
            mesh.positions[vertex] = if position.is_finite() { position.into() } else { *saved };
            if let Some(slot) = mesh.normals.get_mut(vertex) {
                *slot = normal.try_normalize().map_or(shape.normals[vertex], Vec3::into);
            }
        }
        let weight = |target: usize| weights.get(target).copied().filter(|weight| weight.is_normal()).unwrap_or(0.0);
        mesh.pose = is_whole.then(|| Pose {
            shape: self.shape.clone(),
            joints: skeleton.map_or_else(Vec::new, |skeleton| skeleton.mesh_from_bind[..=shape.last_joint].to_vec()),
            morph_weights: (0..shape.targets.len()).map(weight).collect(),
            checksum: checksum(&mesh.positions),
        });
    }
}

impl Skeleton {
    /// Weights need not sum to 1. A vertex with none follows the first joint.
    fn blend(&self, influences: impl Iterator<Item = (u16, f32)>) -> Mat4 {
        let (mut sum, mut total) = (Mat4::ZERO, 0.0);
        for (joint, weight) in influences.filter(|&(_, weight)| weight > 0.0) {
            sum += self.mesh_from_bind[usize::from(joint)] * weight;
            total += weight;
        }
        if total > 0.0 { sum / total } else { self.mesh_from_bind[0] }
    }
}

/// By the cofactors, which need no inverse. The result is not a unit vector.
fn transform_normal(matrix: Mat3, normal: Vec3) -> Vec3 {
    let Mat3 { x_axis: x, y_axis: y, z_axis: z } = matrix;
    Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * normal * matrix.determinant().signum()
}
