//! Gathers the casters of many views into few instanced draws.

use std::collections::HashMap;
use std::ops::Range;

use glam::{DMat4, DVec4};

use super::clipping::{Clipping, Part, clipped_triangles};
use super::placement::Placement;
use super::{Draw, Inputs, Instance, Job};
use crate::config::Config;
use crate::handle::Handle;
use crate::maps::Hit;
use crate::mask::Tint;
use crate::scene::{CasterSet, Mobility};
use crate::settings::{Cull, Profile};
use crate::shape::Shape;

/// What one draw cannot change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Batch {
    clipping: Clipping,
    /// Views with the same number can share a draw.
    view_group: u32,
    mesh_slot: u32,
    /// Whether the casters are mirrored, and faces are culled by their winding.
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
/// casters show in the same views share a draw. Their instances are added to `instances`. Also returns the range of
/// those that are triangles clipped on the CPU.
pub(super) fn draws(
    inputs: &Inputs<'_>,
    jobs: &[Job<'_>],
    mobility: Mobility,
    instances: &mut Vec<Instance>,
) -> (Vec<Draw>, Range<u32>) {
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
        let all_parts = &inputs.scene.meshes.at(items[0].batch.mesh_slot).shape.parts;
        let first_vertex = |items: &[Item]| all_parts[items[0].hit.part as usize].first_vertex;
        let joins = |next: &[Item]| same_instances(items, next) && first_vertex(items) == first_vertex(next);
        while by_part.next_if(|next| next[0].hit.part == parts.end && joins(next)).is_some() {
            parts.end += 1;
        }
        draws.extend(batcher.draw(items, parts, instances));
    }
    let start = instances.len() as u32;
    let on_cpu = batcher.items.iter().filter(|item| item.batch.clipping == Clipping::OnCpu);
    on_cpu.for_each(|item| batcher.clip(item, instances));
    (draws, start..instances.len() as u32)
}

impl Batcher<'_> {
    fn add(&mut self, job: &Job<'_>, mobility: Mobility) {
        let (inputs @ Inputs { scene, config, .. }, casters) = (self.inputs, self.casters);
        let (view, placement) = (self.placements.len() as u32, Placement::new(self.inputs, job.view));
        let shared_group = self.shared_group(job, view);
        // A lamp may be inside a caster, and a host's own near plane may cut one open.
        let is_outside = !job.view.volume.perspective && !job.view.volume.fixed;
        let is_ours = |hit: &&Hit| !scene.meshes.at(casters.member(hit.caster).mesh.slot()).is_hosted();
        self.items.extend(job.work.hits(mobility).iter().filter(is_ours).map(|hit| {
            let caster = casters.member(hit.caster);
            let mesh = scene.meshes.at(caster.mesh.slot());
            let swaps_faces = caster.mirrored && unwanted_faces(config, &mesh.shape) != Cull::None;
            let part = Part { view: job.view, caster, mesh, index: hit.part };
            let clipping = part.clipping(inputs, || placement.clip_from_mesh(caster.world_from_mesh, hit.pancaked));
            let view_group = if clipping == Clipping::Viewport { view } else { shared_group };
            let batch = Batch { clipping, view_group, mesh_slot: caster.mesh.slot(), swaps_faces };
            Item { batch, view, hit: *hit, shows_outside: is_outside && !caster.mirrored }
        }));
        self.placements.push(placement);
    }

    /// All views that share draws are in group 0, but at level 10_0 a draw reaches one cube's faces.
    fn shared_group(&mut self, job: &Job<'_>, view: u32) -> u32 {
        let volume = &job.view.volume;
        if self.inputs.config.settings.profile == Profile::Level10_0 && volume.perspective {
            *self.light_groups.entry(volume.position.to_array().map(f64::to_bits)).or_insert(view + 1)
        } else {
            0
        }
    }

    fn clip_from_mesh(&self, Item { view, hit, .. }: &Item) -> DMat4 {
        self.placements[*view as usize].clip_from_mesh(self.casters.member(hit.caster).world_from_mesh, hit.pancaked)
    }

    /// The faces that a draw leaves out, by their winding in the target. A mirror reverses the winding. Where the front
    /// faces hide the back ones, leaving those out halves the work and changes no map. `items` all have one batch.
    fn cull(&self, items: &[Item]) -> Cull {
        let Batch { mesh_slot, swaps_faces, .. } = items[0].batch;
        let shape = &self.inputs.scene.meshes.at(mesh_slot).shape;
        let backs_are_hidden = shape.is_solid && items.iter().all(|item| item.shows_outside);
        match unwanted_faces(self.inputs.config, shape) {
            Cull::None if backs_are_hidden => Cull::Back,
            Cull::Back if swaps_faces => Cull::Front,
            Cull::Front if swaps_faces => Cull::Back,
            unwanted => unwanted,
        }
    }

    /// Draws a run of parts, once for each of `items`, which all have one batch. Of those clipped on the CPU it draws
    /// only the edges, if the filter uses them.
    fn draw(&self, items: &[Item], parts: Range<u32>, instances: &mut Vec<Instance>) -> Option<Draw> {
        let first = &items[0];
        let (id, clipping) = (self.casters.member(first.hit.caster).mesh, first.batch.clipping);
        let mesh = self.inputs.scene.meshes.at(id.slot());
        let run = &mesh.shape.parts[parts.start as usize..parts.end as usize];
        let indices = match clipping {
            Clipping::OnCpu => 0..0,
            _ => 3 * run[0].triangles.start..3 * run[run.len() - 1].triangles.end,
        };
        let edges = self.inputs.store.edges(id, parts);
        if indices.is_empty() && edges.is_empty() {
            return None;
        }
        let (start, own_viewport) = (instances.len() as u32, clipping == Clipping::Viewport);
        let cull = self.cull(items);
        let instance = |item: &Item| {
            let placed = self.placements[item.view as usize].instance(self.clip_from_mesh(item), own_viewport);
            mesh.shape.volume.map_or(placed, |volume| {
                let world_from_mesh = &self.casters.member(item.hit.caster).world_from_mesh;
                let share = (-volume.depth_of_a_face(world_from_mesh, cull != Cull::None)).exp();
                Instance { tint: share.extend(1.0).to_array().map(|it| (it * 255.0).round() as u8), ..placed }
            })
        };
        instances.extend(items.iter().map(instance));
        // Glass that no ray can hit would otherwise cast nothing.
        let Inputs { scene, config, store, .. } = self.inputs;
        let most_tint = if store.is_untraced(scene, id) { Some(Tint::Cutout) } else { config.tint };
        let viewport = own_viewport.then_some(self.placements[first.view as usize].tile);
        Some(Draw {
            mesh: id,
            positions: store.positions(id),
            template: mesh.template().unwrap_or(id),
            mask: mesh.mask,
            tint: mesh.shape.tint.min(most_tint),
            first_vertex: run[0].first_vertex,
            indices,
            edges,
            instances: start..instances.len() as u32,
            cull,
            viewport,
        })
    }

    fn clip(&self, item: &Item, instances: &mut Vec<Instance>) {
        let (mesh, placement) =
            (self.inputs.scene.meshes.at(item.batch.mesh_slot), &self.placements[item.view as usize]);
        clipped_triangles(mesh, &self.clip_from_mesh(item), self.cull(std::slice::from_ref(item)), |[a, b, c]| {
            instances.push(placement.instance(DMat4::from_cols(a, b, c, DVec4::ZERO), false));
        });
    }
}

/// The faces of a mesh that cast nothing. The setting comes first, since a classic bias may rely on it.
fn unwanted_faces(config: &Config, shape: &Shape) -> Cull {
    // A lamp inside a volume sees only its back faces, and they must mark the map for rays.
    let marks_volume = config.traces() && shape.volume.is_some_and(|volume| volume.is_closed);
    let setting = config.settings.cull;
    if setting == Cull::None && shape.backs.cast_nothing && !marks_volume { Cull::Back } else { setting }
}

fn same_instances(a: &[Item], b: &[Item]) -> bool {
    let identity = |item: &Item| (item.batch, item.view, item.hit.caster, item.hit.pancaked);
    a.iter().map(identity).eq(b.iter().map(identity))
}
