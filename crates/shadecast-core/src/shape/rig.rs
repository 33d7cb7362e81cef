//! Morph targets and linear blend skinning: position = Σ weight × joint × (rest + Σ morph weight × offset).

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, DAffine3, DVec3, Vec3, Vec3A};

use super::limbs::{Limb, limbs};
use super::{Positions, gather};
use crate::math::{Aabb, Bounds};
use crate::mesh_source::PackedMesh;

/// Doubles the bound on a vertex's rounding, since the host and the library each skin it in their own order.
const SKINNING_ROUNDINGS: f64 = 2.0;
/// Weights that were stored in bytes sum to 1 within this. Limbs widen with the error, so past it they are not used.
const MOST_WEIGHT_ERROR: f32 = 4.0 / 255.0;

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Influence {
    joint: u32,
    weight: f32,
}

#[derive(Debug)]
pub(crate) struct Rig {
    /// The number of joints, or 0 with no skin.
    pub joint_count: usize,
    /// `influences_per_vertex` joints and weights for each vertex, padded with zeros. With no skin there are none.
    pub influences: Arc<Vec<Influence>>,
    pub influences_per_vertex: usize,
    /// For each morph target, an offset for each vertex, or none at all.
    pub targets: Vec<Arc<Vec<[f32; 3]>>>,
    /// A box round the vertices that each joint moves, at rest. With no skin, one box holds all vertices.
    joint_bounds: Vec<Aabb>,
    /// A box round each target's offsets.
    target_bounds: Vec<Aabb>,
    /// The least and the greatest sum of a vertex's weights.
    weight_sums: [f32; 2],
    limbs: Vec<Limb>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pose {
    /// Each joint's matrix from the rest pose to the mesh's space.
    pub joints: Vec<Affine3A>,
    pub morph_weights: Vec<f32>,
}

impl Rig {
    pub(super) fn new(mesh: &PackedMesh<'_>, sources: &[u32]) -> Self {
        let joint_count = mesh.skin.map_or(0, |skin| skin.joint_count);
        let busiest = sources.iter().map(|source| mesh.influences(*source as usize).count()).max().unwrap_or(0);
        let influences_per_vertex = busiest.max(usize::from(joint_count > 0));
        let mut influences = Vec::with_capacity(influences_per_vertex * sources.len());
        let (mut joint_bounds, mut weight_sums) = (vec![Aabb::EMPTY; joint_count.max(1)], [1.0_f32; 2]);
        for (vertex, source) in sources.iter().map(|source| *source as usize).enumerate() {
            let own = mesh.influences(source).map(|(joint, weight)| Influence { joint: joint.into(), weight });
            influences.extend(own);
            let own = &influences[vertex * influences_per_vertex..];
            // A vertex with no weights goes to the origin, which any joint's box reaches when scaled by a sum of 0.
            for joint in own.iter().map(|it| it.joint as usize).chain(own.is_empty().then_some(0)) {
                joint_bounds[joint] = joint_bounds[joint].union(Aabb::around([mesh.positions[source].into()]));
            }
            let sum = if joint_count > 0 { own.iter().map(|it| it.weight).sum() } else { 1.0 };
            weight_sums = [weight_sums[0].min(sum), weight_sums[1].max(sum)];
            influences.resize((vertex + 1) * influences_per_vertex, Influence::default());
        }
        let target =
            |offsets: &&[[f32; 3]]| Arc::new(if offsets.is_empty() { vec![] } else { gather(offsets, sources) });
        let targets: Vec<_> = mesh.morph_targets.iter().map(target).collect();
        let target_bounds = targets.iter().map(|offsets| Aabb::around(offsets.iter().map(|it| (*it).into()))).collect();
        let influences = Arc::new(influences);
        let limbs = limbs(mesh, &joint_bounds);
        Self {
            joint_count,
            influences,
            influences_per_vertex,
            targets,
            joint_bounds,
            target_bounds,
            weight_sums,
            limbs,
        }
    }

    pub fn rest_pose(&self) -> Pose {
        Pose { joints: vec![Affine3A::IDENTITY; self.joint_count], morph_weights: vec![0.0; self.targets.len()] }
    }

    /// Whether the rest pose leaves each vertex where it is, to within the rounding that rays allow for.
    pub fn rests_in_place(&self) -> bool {
        self.weight_sums.iter().all(|sum| (sum - 1.0).abs() <= f32::EPSILON)
    }

    /// The number and the weight of each target that moves anything in a pose.
    pub fn active_targets(&self, pose: &Pose) -> impl Iterator<Item = (usize, f32)> {
        let weights = pose.morph_weights.iter().copied().enumerate();
        weights.filter(|(target, weight)| *weight != 0.0 && !self.targets[*target].is_empty())
    }

    /// A box round the offsets that a pose's morph targets add up to, and the size of their terms.
    fn morph_bounds(&self, pose: &Pose) -> (Bounds, DVec3) {
        let (mut low, mut high, mut terms) = (DVec3::ZERO, DVec3::ZERO, DVec3::ZERO);
        for (target, weight) in self.active_targets(pose) {
            let Bounds { min, max } = self.target_bounds[target].widen();
            let offsets = Bounds::around([min, max].map(|corner| corner * f64::from(weight)));
            (low, high, terms) = (low + offsets.min, high + offsets.max, terms + offsets.magnitude());
        }
        (Bounds { min: low, max: high }, terms)
    }

    /// For each limb, some boxes with their transforms to the mesh's space, whose convex hull holds it in a pose. Weights
    /// that do not sum to 1 scale it about the origin, by up to the share that is returned too. `None` if that is large.
    pub fn posed_limbs(
        &self,
        pose: &Pose,
    ) -> Option<(impl Iterator<Item = impl Iterator<Item = (DAffine3, Bounds)>>, f64)> {
        let (offsets, error) = (self.morph_bounds(pose).0, (1.0 - self.weight_sums[0]).max(self.weight_sums[1] - 1.0));
        let posed = move |(joint, rest): &(usize, Aabb)| {
            let Bounds { min, max } = rest.widen();
            (pose.joints[*joint].as_daffine3(), Bounds { min: min + offsets.min, max: max + offsets.max })
        };
        let limbs = self.limbs.iter().map(move |limb| limb.iter().map(posed));
        (!self.limbs.is_empty() && error <= MOST_WEIGHT_ERROR).then_some((limbs, error.into()))
    }

    /// A box that holds every vertex in a pose, and the size of the terms that go into their coordinates. A vertex is a
    /// weighted mean of where each of its joints would put it, times the sum of its weights.
    pub fn bounds(&self, pose: &Pose) -> (Bounds, DVec3) {
        let (Bounds { min: low, max: high }, morph_terms) = self.morph_bounds(pose);
        let (mut all, mut terms) = (Bounds::EMPTY, DVec3::ZERO);
        for (index, rest) in self.joint_bounds.iter().enumerate().filter(|(_, rest)| !rest.is_empty()) {
            let (joint, rest) = (pose.joints.get(index).copied().unwrap_or_default().as_daffine3(), rest.widen());
            all = all.union(Bounds { min: rest.min + low, max: rest.max + high }.transformed(&joint));
            terms = terms.max(joint.matrix3.abs() * (rest.magnitude() + morph_terms) + joint.translation.abs());
        }
        if all.is_empty() {
            return (all, terms);
        }
        let sums = self.weight_sums.map(f64::from);
        let all = Bounds::around(sums.into_iter().flat_map(|sum| [all.min * sum, all.max * sum]));
        let magnitude = terms * sums[1] * SKINNING_ROUNDINGS;
        (all.grown(magnitude * 4.0 * f64::from(f32::EPSILON)), magnitude)
    }

    /// Poses the vertices as `passes/pose.wgsl` does, for devices with no compute shaders.
    pub fn posed(&self, rest: &[[f32; 3]], pose: &Pose) -> Positions {
        let mut positions = self.morphed(rest, self.active_targets(pose));
        for (position, influences) in positions.iter_mut().zip(self.influences_of_each()) {
            let moved =
                |it: &Influence| pose.joints[it.joint as usize].transform_point3a((*position).into()) * it.weight;
            *position = influences.iter().map(moved).sum::<Vec3A>().into();
        }
        positions
    }

    /// Positions for which to build a BVH that suits every pose. What lies together at rest may part, as a hand and a
    /// hip do, so the joints' vertices are spread out along x. Every morph target is partly applied.
    pub(super) fn taken_apart(&self, rest: &[[f32; 3]]) -> Positions {
        let share = 1.0 / (self.targets.len() + 1) as f32;
        let mut positions = self.morphed(rest, (0..self.targets.len()).map(|target| (target, share)));
        let spacing = Aabb::around(positions.iter().map(|position| Vec3::from(*position))).size().max_element();
        for (position, influences) in positions.iter_mut().zip(self.influences_of_each()) {
            position[0] += spacing * influences.iter().map(|it| it.joint as f32 * it.weight).sum::<f32>();
        }
        positions
    }

    fn morphed(&self, rest: &[[f32; 3]], weights: impl Iterator<Item = (usize, f32)>) -> Positions {
        let mut positions = rest.to_vec();
        for (target, weight) in weights {
            let coordinates = positions.as_flattened_mut().iter_mut();
            coordinates.zip(self.targets[target].as_flattened()).for_each(|(value, offset)| *value += weight * offset);
        }
        positions
    }

    fn influences_of_each(&self) -> impl Iterator<Item = &[Influence]> {
        self.influences.chunks(self.influences_per_vertex.max(1))
    }
}

impl Pose {
    /// The columns of each joint's matrix.
    pub fn joint_words(&self) -> impl Iterator<Item = u32> {
        self.joints.iter().flat_map(|joint| joint.to_cols_array().map(f32::to_bits))
    }
}

#[cfg(test)]
mod tests {
    use super::super::Shape;
    use super::*;
    use crate::{Attribute, MeshSource};

    #[test]
    fn the_bounds_of_any_pose_hold_its_vertices_which_follow_the_formula() {
        let mut rng = fastrand::Rng::with_seed(12);
        let mut number = || rng.f32() * 2.0 - 1.0;
        let [rest, offsets]: [Vec<_>; 2] = [(); 2].map(|()| (0..30).map(|_| [(); 3].map(|()| number())).collect());
        let joints: Vec<_> = (0..60_u16).map(|set| [set % 5, set % 3, 4, 2]).collect();
        // The weights sum to anything from 0 up.
        let weights: Vec<_> = (0..60).map(|set| [(); 4].map(|()| number().max(0.0) * (set % 3) as f32)).collect();
        let targets = [&offsets[..], &[]];
        let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&rest), 0, 12));
        let packed = source.with_skin(5, &joints, &weights).with_morph_targets(&targets).pack().unwrap();
        let (shape, positions) = Shape::new(&packed);
        let rig = shape.rig.as_ref().unwrap();
        for _ in 0..50 {
            let matrices = (0..5).map(|_| Affine3A::from_cols_array(&[(); 12].map(|()| number()))).collect();
            let pose = Pose { joints: matrices, morph_weights: vec![2.0 * number(), 1.0] };
            let (bounds, _) = rig.bounds(&pose);
            for (posed, source) in rig.posed(&positions, &pose).into_iter().zip(shape.sources.iter()) {
                let source = *source as usize;
                let morphed = Vec3::from(rest[source]) + Vec3::from(offsets[source]) * pose.morph_weights[0];
                let terms = [source, source + 30].into_iter().flat_map(|set| joints[set].into_iter().zip(weights[set]));
                let moved =
                    terms.map(|(joint, weight)| pose.joints[usize::from(joint)].transform_point3(morphed) * weight);
                assert!(moved.sum::<Vec3>().abs_diff_eq(posed.into(), 1e-5));
                assert_eq!(bounds.distance_to(Vec3::from(posed).as_dvec3()), 0.0);
            }
        }
    }

    #[test]
    fn each_triangle_lies_within_one_limb_however_its_many_joints_are_placed() {
        let mut rng = fastrand::Rng::with_seed(14);
        let mut number = || rng.f32() * 2.0 - 1.0;
        // A strip along x, which passes from joint to joint.
        let rest: Vec<_> = (0..120_u8).map(|at| [f32::from(at) / 3.0, number(), number()]).collect();
        let indices: Vec<_> = (0..118).flat_map(|first| [first, first + 1, first + 2]).collect();
        let joints: Vec<_> = (0..120_u16).map(|at| [at / 3, at / 3 + 1, 0, 0]).collect();
        let weights: Vec<_> = (0..120).map(|_| number().abs()).map(|share| [share, 1.0 - share, 0.0, 0.0]).collect();
        let offsets: Vec<_> = (0..120).map(|_| [(); 3].map(|()| 0.1 * number())).collect();
        let targets = [&offsets[..]];
        let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&rest), 0, 12)).with_indices_u32(&indices);
        let packed = source.with_skin(41, &joints, &weights).with_morph_targets(&targets).pack().unwrap();
        let (shape, positions) = Shape::new(&packed);
        let rig = shape.rig.as_ref().unwrap();
        for _ in 0..20 {
            let matrices = (0..41).map(|_| Affine3A::from_cols_array(&[(); 12].map(|()| number()))).collect();
            let pose = Pose { joints: matrices, morph_weights: vec![3.0 * number()] };
            let (posed, axis) = (rig.posed(&positions, &pose), Vec3::new(number(), number(), number()).as_dvec3());
            let span =
                |heights: &mut dyn Iterator<Item = DVec3>| Bounds::around(heights.map(|at| DVec3::splat(at.dot(axis))));
            let placed = |(joint, bounds): (DAffine3, Bounds)| bounds.corners().map(|at| joint.transform_point3(at));
            let limbs = rig.posed_limbs(&pose).unwrap().0.map(|boxes| span(&mut boxes.flat_map(placed)));
            let limbs: Vec<_> = limbs.map(|limb| limb.grown(DVec3::splat(1e-4))).collect();
            assert!((12..=16).contains(&limbs.len()), "{}", limbs.len());
            for triangle in shape.triangles() {
                let own = span(&mut triangle.into_iter().map(|vertex| Vec3::from(posed[vertex as usize]).as_dvec3()));
                assert!(limbs.iter().any(|limb| limb.union(own) == *limb));
            }
        }
    }
}
