//! Gathers the casters of many views into few instanced draws.

use std::collections::HashMap;
use std::ops::Range;

use super::placement::Placement;
use super::{Draw, Inputs, Instance, Job};
use crate::handle::Handle;
use crate::maps::Hit;
use crate::scene::{CasterSet, Mobility};
use crate::settings::{Cull, Profile};

/// What one draw cannot change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Batch {
    /// Views with the same number can share a draw.
    view_group: u32,
    mesh_slot: u32,
    /// Whether the casters are mirrored, and the settings cull by winding.
    swaps_faces: bool,
}

/// One part of one caster in one view.
struct Item {
    batch: Batch,
    /// Indexes the placements.
    view: u32,
    hit: Hit,
    /// Whether the view sees the caster from outside, wound as its mesh is.
    shows_outside: bool,
}

struct Batcher<'a> {
    inputs: &'a Inputs<'a>,
    casters: &'a CasterSet,
    placements: Vec<Placement>,
    items: Vec<Item>,
    /// The view group of each light, by the bits of its position.
    light_groups: HashMap<[u64; 3], u32>,
}

/// One draw for each part of each mesh, over all of its casters in all the views. Neighbouring parts that the same
/// casters show in the same views share a draw. Their instances are added to `instances`.
pub(super) fn draws(
    inputs: &Inputs<'_>,
    jobs: &[Job<'_>],
    mobility: Mobility,
    instances: &mut Vec<Instance>,
) -> Vec<Draw> {
    let count = jobs.iter().map(|job| job.work.hits(mobility).len()).sum();
    instances.reserve(count);
    let mut batcher = Batcher {
        inputs,
        casters: &inputs.scene.casters.sets[mobility],
        placements: Vec::new(),
        items: Vec::with_capacity(count),
        light_groups: HashMap::new(),
    };
    jobs.iter().filter(|job| !job.work.hits(mobility).is_empty()).for_each(|job| batcher.add(job, mobility));
    batcher.items.sort_by_key(|item| (item.batch, item.hit.part));

    let mut draws = Vec::new();
    let mut by_part = batcher.items.chunk_by(|a, b| (a.batch, a.hit.part) == (b.batch, b.hit.part)).peekable();
    while let Some(items) = by_part.next() {
        let mut parts = items[0].hit.part..items[0].hit.part + 1;
        while by_part.next_if(|next| next[0].hit.part == parts.end && same_instances(items, next)).is_some() {
            parts.end += 1;
        }
        draws.push(batcher.draw(items, parts, instances));
    }
    draws
}

impl Batcher<'_> {
    fn add(&mut self, job: &Job<'_>, mobility: Mobility) {
        let (Inputs { scene, config, .. }, casters) = (*self.inputs, self.casters);
        let (view, placement) = (self.placements.len() as u32, Placement::new(self.inputs, job.view));
        let view_group = self.view_group(job, view, &placement);
        // A lamp may be inside a caster, and a host's own near plane may cut one open.
        let is_outside = !job.view.volume.perspective && !job.view.volume.fixed;
        let is_ours = |hit: &&Hit| !(config.hosted && scene.meshes.at(casters.member(hit.caster).mesh.slot()).hosted);
        self.items.extend(job.work.hits(mobility).iter().filter(is_ours).map(|hit| {
            let caster = casters.member(hit.caster);
            let swaps_faces = caster.mirrored && config.settings.cull != Cull::None;
            let batch = Batch { view_group, mesh_slot: caster.mesh.slot(), swaps_faces };
            Item { batch, view, hit: *hit, shows_outside: is_outside && !caster.mirrored }
        }));
        self.placements.push(placement);
    }

    /// All views are in group 0, unless each needs its own viewport. At level 10_0, a draw reaches one cube's faces.
    fn view_group(&mut self, job: &Job<'_>, view: u32, placement: &Placement) -> u32 {
        let volume = &job.view.volume;
        if placement.viewport.is_some() {
            view
        } else if self.inputs.config.settings.profile == Profile::Level10_0 && volume.perspective {
            *self.light_groups.entry(volume.position.to_array().map(f64::to_bits)).or_insert(view + 1)
        } else {
            0
        }
    }

    /// Draws a run of parts, once for each of `items`, which all have one batch.
    fn draw(&self, items: &[Item], parts: Range<u32>, instances: &mut Vec<Instance>) -> Draw {
        let start = instances.len() as u32;
        instances.extend(items.iter().map(|Item { view, hit, .. }| {
            self.placements[*view as usize].instance(self.casters.member(hit.caster).world_from_mesh, hit.pancaked)
        }));
        let first = &items[0];
        let mesh = self.inputs.scene.meshes.at(first.batch.mesh_slot);
        let triangles =
            mesh.parts[parts.start as usize].triangles.start..mesh.parts[parts.end as usize - 1].triangles.end;
        let backs_are_hidden = mesh.solid && items.iter().all(|item| item.shows_outside);
        let id = self.casters.member(first.hit.caster).mesh;
        Draw {
            mesh: id,
            indices: 3 * triangles.start..3 * triangles.end,
            edges: self.inputs.geometry.edges(id, parts),
            instances: start..instances.len() as u32,
            cull: faces_to_cull(self.inputs.config.settings.cull, first.batch.swaps_faces, backs_are_hidden),
            viewport: self.placements[first.view as usize].viewport,
        }
    }
}

/// The faces that a draw leaves out, by their winding in the target. A mirror reverses the winding. Where the front
/// faces hide the back ones, leaving those out halves the work and changes no map.
fn faces_to_cull(setting: Cull, swaps_faces: bool, backs_are_hidden: bool) -> Cull {
    match setting {
        Cull::None if backs_are_hidden => Cull::Back,
        Cull::Back if swaps_faces => Cull::Front,
        Cull::Front if swaps_faces => Cull::Back,
        _ => setting,
    }
}

fn same_instances(a: &[Item], b: &[Item]) -> bool {
    let identity = |item: &Item| (item.batch, item.view, item.hit.caster, item.hit.pancaked);
    a.iter().map(identity).eq(b.iter().map(identity))
}
