//! What put a mesh's vertices where they are, for renderers that skin on the GPU.

use std::sync::Arc;

use glam::Mat4;

use super::deform::Shape;
use crate::Mesh;

/// The joints and morph weights that gave a mesh its positions, and what they act on.
#[derive(Clone, Debug, PartialEq)]
pub struct Pose {
    pub(super) shape: Arc<Shape>,
    pub(super) joints: Vec<Mat4>,
    pub(super) morph_weights: Vec<f32>,
    /// A checksum of the positions that the pose gave.
    pub(super) checksum: u64,
}

impl Mesh {
    /// The pose that [`Rig::pose`](crate::Rig::pose) last gave it, unless its positions have been changed since.
    pub fn pose(&self) -> Option<&Pose> {
        self.pose.as_ref().filter(|pose| pose.checksum == checksum(&self.positions))
    }
}

impl Pose {
    /// Each joint's matrix from the rest pose to the mesh's space. There are none without a skin.
    pub fn joints(&self) -> &[Mat4] {
        &self.joints
    }

    /// One for each morph target.
    pub fn morph_weights(&self) -> &[f32] {
        &self.morph_weights
    }

    /// The positions before morphs and joints.
    pub fn rest_positions(&self) -> &[[f32; 3]] {
        &self.shape.positions
    }

    /// Each target's offset for every vertex, or none at all.
    pub fn morph_targets(&self) -> Vec<&[[f32; 3]]> {
        self.shape.targets.iter().map(|target| &target.positions[..]).collect()
    }

    /// Four joints and their weights for every vertex, then any next four for every vertex. A vertex's weights sum to 1.
    pub fn influences(&self) -> (Vec<[u16; 4]>, Vec<[f32; 4]>) {
        let (sets, vertices) = (&self.shape.influences, self.shape.positions.len());
        let influences = (0..sets.len().max(1)).flat_map(|set| (0..vertices).map(move |vertex| (set, vertex)));
        let four = |(set, vertex): (usize, usize)| {
            let total: f32 = sets.iter().flat_map(|set| set[vertex]).map(|(_, weight)| weight.max(0.0)).sum();
            match sets.get(set).filter(|_| total > 0.0) {
                Some(set) => (set[vertex].map(|it| it.0), set[vertex].map(|it| it.1.max(0.0) / total)),
                None => ([0; 4], [f32::from(set == 0), 0.0, 0.0, 0.0]),
            }
        };
        influences.map(four).unzip()
    }

    /// Equal for the poses that act on one rest pose, skin and set of morph targets, while any of them lives.
    pub fn rest_key(&self) -> (usize, usize) {
        (Arc::as_ptr(&self.shape).addr(), self.joints.len())
    }
}

/// The FNV-1a hash, a word at a time.
pub(super) fn checksum(positions: &[[f32; 3]]) -> u64 {
    let words = positions.as_flattened().iter().map(|value| u64::from(value.to_bits()));
    words.fold(0xcbf2_9ce4_8422_2325, |hash, word| (hash ^ word).wrapping_mul(0x100_0000_01b3))
}
