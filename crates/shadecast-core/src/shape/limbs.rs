//! Cuts a skinned mesh into a few groups of triangles, which the CPU can bound closely in any pose.
//!
//! A vertex is a weighted mean of where each of its joints would put it. So a group lies within the convex hull of some
//! boxes: one for each joint, round the group's vertices that it moves.

use crate::math::Aabb;
use crate::mesh_source::PackedMesh;

/// More limbs would bound fingers and tails more closely, and cost the CPU more in each view.
const MOST_LIMBS: usize = 16;

/// A group of triangles: each joint that moves any of its vertices, with a box round those at rest, largest first.
pub(super) type Limb = Vec<(usize, Aabb)>;

/// `joint_bounds` has a box round each joint's vertices. The joints with the largest boxes each start a limb, and the
/// others join the limb that they widen least. A triangle goes with the joint that moves it most.
pub(super) fn limbs(mesh: &PackedMesh<'_>, joint_bounds: &[Aabb]) -> Vec<Limb> {
    let mut seeds: Vec<_> = (0..joint_bounds.len()).filter(|joint| !joint_bounds[*joint].is_empty()).collect();
    seeds.sort_by(|a, b| joint_bounds[*b].half_area().total_cmp(&joint_bounds[*a].half_area()));
    seeds.truncate(MOST_LIMBS);
    let limb_of = |joint: usize| {
        let growth =
            |seed: usize| joint_bounds[seed].union(joint_bounds[joint]).half_area() - joint_bounds[seed].half_area();
        let nearest = || (0..seeds.len()).min_by(|a, b| growth(seeds[*a]).total_cmp(&growth(seeds[*b])));
        seeds.iter().position(|seed| *seed == joint).or_else(nearest).unwrap_or(0)
    };
    let limbs_of_joints: Vec<_> = (0..joint_bounds.len()).map(limb_of).collect();

    let mut boxes = vec![vec![Aabb::EMPTY; joint_bounds.len()]; seeds.len()];
    for triangle in mesh.indices.as_chunks::<3>().0 {
        let influences =
            || triangle.iter().flat_map(|vertex| mesh.influences(*vertex as usize).map(move |it| (*vertex, it)));
        let Some((_, (strongest, _))) = influences().max_by(|a, b| a.1.1.total_cmp(&b.1.1)) else { continue };
        for (vertex, (joint, _)) in influences() {
            let bounds = &mut boxes[limbs_of_joints[usize::from(strongest)]][usize::from(joint)];
            *bounds = bounds.union(Aabb::around([mesh.positions[vertex as usize].into()]));
        }
    }
    let limb = |boxes: Vec<Aabb>| {
        let mut limb: Limb = boxes.into_iter().enumerate().filter(|(_, bounds)| !bounds.is_empty()).collect();
        limb.sort_by(|a, b| b.1.half_area().total_cmp(&a.1.half_area()));
        limb
    };
    boxes.into_iter().map(limb).filter(|limb| !limb.is_empty()).collect()
}
