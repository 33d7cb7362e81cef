//! Picks the meshes that lose their BVH and edges when the geometry cannot hold all.

use std::collections::{BTreeSet, HashSet};

use super::mesh::texel_count;
use super::{masks, tlas};
use crate::config::Config;
use crate::handle::{Handle, MeshId};
use crate::scene::{Mesh, Scene};

/// A mesh that has its rays counts this many times as much, so that two of about the same worth do not take turns.
const HYSTERESIS: f64 = 2.0;
/// One part in this many stays free, for the gaps that edits leave. Less would have the geometry packed anew more often.
const SPARE_ONE_IN: usize = 32;

/// The meshes that must go without rays, given those that did `before`. Those that keep their rays have the most surface in the world, which
/// stands for the shadow that they throw, for each triangle that they store.
pub(super) fn rayless(scene: &Scene, config: &Config, capacity: u32, before: &BTreeSet<MeshId>) -> BTreeSet<MeshId> {
    let worth = |(id, mesh): (MeshId, &Mesh)| {
        let area: f64 = scene.casters_of(id.slot()).map(|caster| caster.bounds.half_area()).sum();
        let bonus = if before.contains(&id) { 1.0 } else { HYSTERESIS };
        (area * bonus / mesh.shape.triangle_count() as f64, id)
    };
    let mut ranked: Vec<_> =
        scene.meshes.iter().filter(|(_, mesh)| mesh.shape.triangle_count() > 0).map(worth).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));

    let for_casters =
        if config.has_bvh { tlas::texels_for_a_caster(config) * scene.casters.slots.iter().count() } else { 0 };
    let mut room = (capacity as usize - capacity as usize / SPARE_ONE_IN).saturating_sub(for_casters);
    let (mut rayless, mut held_masks) = (BTreeSet::new(), HashSet::new());
    for (_, id) in ranked {
        let mesh = scene.meshes.at(id.slot());
        let mask = mesh.mask.filter(|mask| config.traces() && !held_masks.contains(mask));
        let for_mask = mask.map_or(0, |mask| masks::texel_count(scene.masks.at(mask.slot())));
        let template = mesh.template().unwrap_or(id).slot();
        let needed = could_fit(config, mesh, room)
            .then(|| for_mask + texel_count(config, scene.meshes.at(template).records(config.has_bvh)));
        match needed.and_then(|needed| room.checked_sub(needed)) {
            Some(left) => {
                room = left;
                held_masks.extend(mask);
            }
            None => drop(rayless.insert(id)),
        }
    }
    rayless
}

/// Spares building a BVH that is surely too large. A triangle takes at least half a leaf.
pub(super) fn could_fit(config: &Config, mesh: &Mesh, room: usize) -> bool {
    !config.has_bvh || 2 * mesh.shape.triangle_count() <= room
}
