//! Turns the views' work into passes of instanced draws.

use std::collections::HashMap;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::DMat4;

use super::cull::Hit;
use super::hosted::{self, HostDraw, Hosted};
use super::view::{Place, View, Work};
use super::{Commands, Config, Tile};
use crate::handle::Handle;
use crate::scene::Scene;
use crate::trace::Geometry;
use crate::{Cull, MeshId, Profile};

/// What a pass draws into. Each is a depth texture, with a texture of silhouette marks if the filter uses them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The texture that shaders read. Copies into it come from the static cache.
    Atlas,
    /// The copies of static casters. Copies into it come from the atlas.
    StaticCache,
    /// One layer of the cube array.
    CubeLayer(u32),
    /// All layers of the cube array, on a device that draws many. Each instance names its own.
    CubeArray,
}

/// Clears, then copies, then draws, and then lets the host draw.
#[derive(Clone, Debug)]
pub struct Pass {
    /// Where it draws.
    pub target: Target,
    /// Whether the whole target is cleared first.
    pub clears_all: bool,
    /// The tiles to clear, in [`Commands::blits`].
    pub clears: Range<u32>,
    /// The tiles to copy into the target, in [`Commands::blits`].
    pub copies: Range<u32>,
    /// The casters.
    pub draws: Vec<Draw>,
    /// The casters that the host draws. [`Target::CubeArray`] has none.
    pub hosted: Vec<Hosted>,
}

impl Pass {
    fn empty(target: Target) -> Self {
        Self { target, clears_all: false, clears: 0..0, copies: 0..0, draws: Vec::new(), hosted: Vec::new() }
    }

    /// Whether `next` can join this pass, which spares a tile-based GPU from storing and loading the target between
    /// them. Its copies then precede this pass's draws, which is safe: a tile is restored or redrawn, never both.
    fn can_take(&self, next: &Self) -> bool {
        let clears = next.clears_all || !next.clears.is_empty();
        self.target == next.target && !clears && self.copies.is_empty() && self.hosted.is_empty()
    }

    fn take(&mut self, next: Self) {
        (self.copies, self.hosted) = (next.copies, next.hosted);
        self.draws.extend(next.draws);
    }
}

/// One instanced draw of a stretch of a mesh.
#[derive(Clone, Debug)]
pub struct Draw {
    /// The mesh.
    pub mesh: MeshId,
    /// The stretch of its indices.
    pub indices: Range<u32>,
    /// The geometry's texels that hold the edges of those triangles: one for each vertex of a line list.
    pub edges: Range<u32>,
    /// The stretch of [`Commands::instances`].
    pub instances: Range<u32>,
    /// The faces to leave out. The front ones are those that run anticlockwise in the target.
    pub cull: Cull,
    /// The tile, on a device that draws one view at a time.
    pub viewport: Option<Tile>,
}

/// One caster in one view.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    /// The columns of the matrix from the mesh to the clip space of the view's tile.
    pub clip_from_mesh: [[f32; 4]; 4],
    /// The scale and offset of x and y from there to the clip space of the viewport.
    pub viewport_from_tile: [f32; 4],
    /// A depth times the first, plus the second, is its change over one texel's width towards the light.
    pub texel_depth: [f32; 2],
    /// The tile's left, top and side in texels, and its layer in the cube array.
    pub tile: [u16; 4],
}

/// A tile to clear or copy into.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Blit {
    /// Its left, top, right and bottom in the target's clip space.
    pub corners: [f32; 4],
    /// From a texel of the target to the texel that it is copied from.
    pub shift: [i32; 2],
}

pub(super) struct Builder<'a> {
    pub scene: &'a Scene,
    pub config: &'a Config,
    pub geometry: &'a Geometry,
    pub atlas: [u32; 2],
    pub static_cache: [u32; 2],
    pub commands: &'a mut Commands,
    pub stats: &'a mut crate::Stats,
}

/// What all instances in a view share.
struct Placement {
    /// For solid and for flattened casters.
    clip_from_world: [DMat4; 2],
    instance: Instance,
    viewport: Option<Tile>,
}

fn tile_of(view: &View) -> Tile {
    let size = view.volume.window.size;
    match view.place {
        Place::Atlas(tile) => Tile { size, ..tile },
        Place::CubeLayer(_) => Tile { size, x: 0, y: 0 },
    }
}

fn layer_of(view: &View) -> u32 {
    if let Place::CubeLayer(layer) = view.place { layer } else { 0 }
}

fn clip_corners(tile: Tile, [width, height]: [u32; 2]) -> [f64; 4] {
    let (x, y) =
        (|x: u32| 2.0 * f64::from(x) / f64::from(width) - 1.0, |y: u32| 1.0 - 2.0 * f64::from(y) / f64::from(height));
    [x(tile.x), y(tile.y), x(tile.x + tile.size), y(tile.y + tile.size)]
}

impl Builder<'_> {
    pub fn build(&mut self, views: &[(&View, &Work)]) {
        for (view, work) in views {
            let stats = &mut *self.stats;
            if work.draws_moving {
                stats.views_drawn += 1;
                stats.texels += u64::from(view.volume.window.size).pow(2);
            } else {
                stats.views_reused += 1;
            }
        }
        let (tiled, layered): (Vec<_>, Vec<_>) =
            views.iter().partition(|(view, _)| matches!(view.place, Place::Atlas(_)));
        let (atlas, store) = (self.atlas, self.static_cache);

        let cleared: Vec<_> =
            tiled.iter().filter(|(_, work)| work.draws_still).map(|(view, _)| (tile_of(view), tile_of(view))).collect();
        let clears_all = !tiled.is_empty() && cleared.len() == tiled.len();
        let clears = self.blits(atlas, cleared.into_iter().filter(|_| !clears_all));
        let draws = self.draws(&tiled, 0);
        self.push(Pass { clears_all, clears, draws, ..Pass::empty(Target::Atlas) });

        let saved =
            tiled.iter().filter(|(_, work)| work.saves).filter_map(|(view, _)| Some((tile_of(view), view.store?)));
        let copies = self.blits(store, saved);
        self.push(Pass { copies, ..Pass::empty(Target::StaticCache) });

        let copies =
            self.blits(atlas, tiled.iter().filter_map(|(view, work)| Some((work.restores_from?, tile_of(view)))));
        let (draws, hosted) = (self.draws(&tiled, 1), self.hosted(&tiled));
        self.push(Pass { copies, draws, hosted, ..Pass::empty(Target::Atlas) });

        if self.config.device.draws_many_layers {
            return self.build_cube_array(&layered);
        }
        for (view, work) in layered {
            if let (Place::CubeLayer(layer), true) = (view.place, work.draws_moving) {
                let (face, empty) = (&[(view, work)], Pass::empty(Target::CubeLayer(layer)));
                let draws = self.draws(face, 0);
                self.push(Pass { clears_all: work.draws_still, draws, ..empty.clone() });
                let (draws, hosted) = (self.draws(face, 1), self.hosted(face));
                self.push(Pass { draws, hosted, ..empty });
            }
        }
    }

    fn build_cube_array(&mut self, views: &[(&View, &Work)]) {
        for (view, work) in views {
            self.push(Pass { clears_all: work.draws_still, ..Pass::empty(Target::CubeLayer(layer_of(view))) });
        }
        for kind in [0, 1] {
            let draws = self.draws(views, kind);
            self.push(Pass { draws, ..Pass::empty(Target::CubeArray) });
        }
        for face in views {
            let hosted = self.hosted(&[*face]);
            self.push(Pass { hosted, ..Pass::empty(Target::CubeLayer(layer_of(face.0))) });
        }
    }

    fn push(&mut self, pass: Pass) {
        let steps = pass.clears.len() + pass.copies.len() + pass.draws.len() + pass.hosted.len();
        if !pass.clears_all && steps == 0 {
            return;
        }
        match self.commands.passes.last_mut() {
            Some(last) if last.can_take(&pass) => last.take(pass),
            _ => self.commands.passes.push(pass),
        }
    }

    /// Each item is a source and a target tile.
    fn blits(&mut self, extent: [u32; 2], tiles: impl Iterator<Item = (Tile, Tile)>) -> Range<u32> {
        let start = self.commands.blits.len() as u32;
        self.commands.blits.extend(tiles.map(|(from, to)| Blit {
            corners: clip_corners(Tile { size: from.size.min(to.size), ..to }, extent).map(|side| side as f32),
            shift: [from.x as i32 - to.x as i32, from.y as i32 - to.y as i32],
        }));
        start..self.commands.blits.len() as u32
    }

    fn placement(&self, view: &View) -> Placement {
        let (tile, window) = (tile_of(view), &view.volume.window);
        let in_atlas = matches!(view.place, Place::Atlas(_));
        let viewport = (in_atlas && !self.config.device.draws_many_views).then_some(tile);
        let [left, top, right, bottom] =
            if in_atlas && viewport.is_none() { clip_corners(tile, self.atlas) } else { [-1.0, 1.0, 1.0, -1.0] };
        let (width, (scale, offset)) = (window.texel.max_element(), view.depth_line(self.config));
        let texel_depth = if view.volume.perspective { [width, -width * offset] } else { [0.0, -width * scale] };
        Placement {
            clip_from_world: [false, true]
                .map(|flat| view.clip_from_view(self.config, flat) * view.volume.view_from_world),
            instance: Instance {
                clip_from_mesh: [[0.0; 4]; 4],
                viewport_from_tile: [right - left, top - bottom, right + left, top + bottom]
                    .map(|value| (value * 0.5) as f32),
                texel_depth: texel_depth.map(|value| value as f32),
                tile: [tile.x, tile.y, tile.size, layer_of(view)].map(|value| value as u16),
            },
            viewport,
        }
    }

    /// One call of the host for each of its casters in each view. They are always among the moving ones.
    fn hosted(&mut self, views: &[(&View, &Work)]) -> Vec<Hosted> {
        let (scene, mut calls) = (self.scene, Vec::new());
        for (view, work) in views.iter().filter(|_| self.config.hosted) {
            let clip_from_world = self.placement(view).clip_from_world;
            for hit in work.hits[1].iter().flatten() {
                let caster = scene.casters.moving.member(hit.caster);
                let mesh = scene.meshes.at(caster.mesh.slot());
                if mesh.hosted {
                    let clip_from_mesh = clip_from_world[usize::from(hit.flat)] * caster.world_from_mesh;
                    let (viewport, zone) = (tile_of(view), self.commands.blits.len() as u32);
                    let corners = hosted::zone(&mesh.bounds.widen(), &clip_from_mesh, viewport.size);
                    self.commands.blits.extend(self.config.traces().then_some(Blit { corners, shift: [0; 2] }));
                    let draw = HostDraw {
                        mesh: caster.mesh,
                        caster: scene.casters.slots.handle_at(caster.slot),
                        clip_from_mesh: clip_from_mesh.as_mat4().to_cols_array_2d(),
                    };
                    calls.push(Hosted { draw, viewport, zone: zone..self.commands.blits.len() as u32 });
                }
            }
        }
        self.stats.host_draws += calls.len() as u32;
        calls
    }

    /// One draw for each part of each mesh, over all of its casters in all the views. Neighbouring parts
    /// that the same casters show in the same views share a draw.
    fn draws(&mut self, views: &[(&View, &Work)], layer: usize) -> Vec<Draw> {
        let (scene, config) = (self.scene, self.config);
        let casters = scene.casters.layers()[layer];
        let count = views.iter().filter_map(|(_, work)| work.hits[layer].as_ref()).map(Vec::len).sum();
        let (mut placements, mut items) = (Vec::new(), Vec::with_capacity(count));
        self.commands.instances.reserve(count);
        let mut cubes = HashMap::new();
        for (view, work) in views {
            if let Some(hits) = work.hits[layer].as_ref().filter(|hits| !hits.is_empty()) {
                let (index, placement) = (placements.len() as u32, self.placement(view));
                let group = match placement.viewport {
                    Some(_) => index,
                    None if config.settings.profile == Profile::Level10_0 && view.volume.perspective => {
                        // The faces of one cube share a draw, and are known by their light's position.
                        *cubes.entry(view.volume.position.to_array().map(f64::to_bits)).or_insert(index + 1)
                    }
                    None => 0,
                };
                // A lamp may be inside a caster, and a host's own near plane may cut one open.
                let is_outside = !view.volume.perspective && !view.volume.fixed;
                let is_ours =
                    |hit: &&Hit| !(config.hosted && scene.meshes.at(casters.member(hit.caster).mesh.slot()).hosted);
                items.extend(hits.iter().filter(is_ours).map(|hit| {
                    let caster = casters.member(hit.caster);
                    let mirrored = caster.world_from_mesh.matrix3.determinant() < 0.0;
                    let batch = (group, caster.mesh.slot(), mirrored && config.settings.cull != Cull::None);
                    Item { batch, view: index, hit: *hit, shows_outside: is_outside && !mirrored }
                }));
                placements.push(placement);
            }
        }
        items.sort_by_key(|item| (item.batch, item.hit.part));

        let mut draws = Vec::new();
        let mut parts = items.chunk_by(|a, b| (a.batch, a.hit.part) == (b.batch, b.hit.part)).peekable();
        while let Some(group) = parts.next() {
            let mut run = group[0].hit.part..group[0].hit.part + 1;
            while parts.next_if(|next| next[0].hit.part == run.end && same_instances(group, next)).is_some() {
                run.end += 1;
            }
            let start = self.commands.instances.len() as u32;
            self.commands.instances.extend(group.iter().map(|item| {
                let placement = &placements[item.view as usize];
                let world_from_mesh = casters.member(item.hit.caster).world_from_mesh;
                let clip_from_mesh = placement.clip_from_world[usize::from(item.hit.flat)] * world_from_mesh;
                Instance { clip_from_mesh: clip_from_mesh.as_mat4().to_cols_array_2d(), ..placement.instance }
            }));
            let mesh = casters.member(group[0].hit.caster).mesh;
            let run_parts = &scene.meshes.at(mesh.slot()).parts[run.start as usize..run.end as usize];
            let hides_backs = scene.meshes.at(mesh.slot()).solid && group.iter().all(|item| item.shows_outside);
            let cull = match (config.settings.cull, group[0].batch.2) {
                (Cull::None, _) if hides_backs => Cull::Back,
                (Cull::Back, true) => Cull::Front,
                (Cull::Front, true) => Cull::Back,
                (cull, _) => cull,
            };
            let draw = Draw {
                mesh,
                indices: 3 * run_parts[0].triangles.start..3 * run_parts[run_parts.len() - 1].triangles.end,
                edges: self.geometry.edges(mesh, run),
                instances: start..self.commands.instances.len() as u32,
                cull,
                viewport: placements[group[0].view as usize].viewport,
            };
            let stats = &mut *self.stats;
            stats.caster_draws += 1;
            stats.triangles += (draw.indices.len() / 3 * group.len()) as u64;
            stats.edges += (draw.edges.len() / 2 * group.len()) as u64;
            draws.push(draw);
        }
        draws
    }
}

struct Item {
    /// The viewport or cube, the mesh and the winding: what a draw cannot change.
    batch: (u32, u32, bool),
    view: u32,
    hit: Hit,
    /// Whether the view sees the caster from outside, wound as its mesh is.
    shows_outside: bool,
}

fn same_instances(a: &[Item], b: &[Item]) -> bool {
    let identity = |item: &Item| (item.batch, item.view, item.hit.caster, item.hit.flat);
    a.iter().map(identity).eq(b.iter().map(identity))
}
