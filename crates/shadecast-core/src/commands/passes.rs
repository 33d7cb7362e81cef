//! Puts the views' work in order, in as few passes as it allows.

use std::ops::Range;

use super::placement::clip_corners;
use super::{Blit, Commands, Inputs, Job, Pass, Target, batch, hosted, proxies, zones};
use crate::maps::{Place, Tile};
use crate::scene::Mobility::{self, Dynamic, Static};

pub(super) fn build(inputs: &Inputs<'_>, jobs: &[Job<'_>]) -> Commands {
    let mut builder = Builder { inputs, commands: Commands::default() };
    let (tiles, faces): (Vec<_>, Vec<_>) = jobs.iter().partition(|job| matches!(job.view.place, Place::Atlas(_)));
    builder.draw_static_casters(&tiles);
    builder.save_static_casters(&tiles);
    builder.restore_and_draw_dynamic_casters(&tiles);
    if inputs.config.device.draws_many_layers {
        builder.draw_faces(Target::CubeArray, &faces);
    } else {
        faces.iter().filter(|it| it.work.draws[Dynamic]).for_each(|it| builder.draw_faces(layer(it), &[*it]));
    }
    builder.commands
}

fn layer(face: &Job<'_>) -> Target {
    Target::CubeLayer(face.view.cube_layer())
}

struct Builder<'a> {
    inputs: &'a Inputs<'a>,
    commands: Commands,
}

impl Builder<'_> {
    fn draw_static_casters(&mut self, tiles: &[Job<'_>]) {
        let redrawn = || tiles.iter().filter(|job| job.work.draws[Static]).map(|job| job.view.tile());
        let clears_all = !tiles.is_empty() && redrawn().count() == tiles.len();
        let cleared = redrawn().filter(|_| !clears_all).map(|tile| (tile, tile));
        let clears = self.blits(self.inputs.maps.atlas, cleared);
        self.push(Pass { clears_all, clears, target: Target::Atlas, ..Pass::default() });
        self.draw(Target::Atlas, tiles, Static);
    }

    fn save_static_casters(&mut self, tiles: &[Job<'_>]) {
        let saved = tiles.iter().filter(|job| job.work.saves);
        let transfers = saved.filter_map(|job| Some((job.view.tile(), job.view.cached?)));
        let copies = self.blits(self.inputs.maps.static_cache, transfers);
        self.push(Pass { copies, target: Target::StaticCache, ..Pass::default() });
    }

    fn restore_and_draw_dynamic_casters(&mut self, tiles: &[Job<'_>]) {
        let transfers = tiles.iter().filter_map(|job| Some((job.work.restores_from?, job.view.tile())));
        let copies = self.blits(self.inputs.maps.atlas, transfers);
        self.push(Pass { copies, target: Target::Atlas, ..Pass::default() });
        self.draw(Target::Atlas, tiles, Dynamic);
        self.call_host(Target::Atlas, tiles);
    }

    /// Only the library's own shaders can pick a layer, so clears and the host's draws go face by face.
    fn draw_faces(&mut self, target: Target, faces: &[Job<'_>]) {
        for face in faces {
            self.push(Pass { target: layer(face), clears_all: face.work.draws[Static], ..Pass::default() });
        }
        Mobility::BOTH.into_iter().for_each(|mobility| self.draw(target, faces, mobility));
        faces.iter().for_each(|face| self.call_host(layer(face), &[*face]));
    }

    fn draw(&mut self, target: Target, jobs: &[Job<'_>], mobility: Mobility) {
        let (draws, clipped) = batch::draws(self.inputs, jobs, mobility, &mut self.commands.instances);
        let proxies = proxies::triangles(self.inputs, jobs, mobility, &mut self.commands.instances);
        let [clipped_triangles, proxies] = [clipped, proxies].map(|it| Vec::from_iter((!it.is_empty()).then_some(it)));
        self.push(Pass { draws, clipped_triangles, proxies, target, ..Pass::default() });
    }

    fn call_host(&mut self, target: Target, jobs: &[Job<'_>]) {
        let zones = zones::zones(self.inputs, jobs, &mut self.commands.blits);
        self.push(Pass { zones, hosted: hosted::calls(self.inputs, jobs), target, ..Pass::default() });
    }

    /// `extent` is the size of the target. A transfer is a source and a destination, and a clear names its tile twice.
    fn blits(&mut self, extent: [u32; 2], transfers: impl Iterator<Item = (Tile, Tile)>) -> Range<u32> {
        let blits = &mut self.commands.blits;
        let start = blits.len() as u32;
        blits.extend(transfers.map(|(from, to)| Blit {
            corners: clip_corners(Tile { size: from.size.min(to.size), ..to }, extent).map(|side| side as f32),
            shift: [from.x as i32 - to.x as i32, from.y as i32 - to.y as i32],
        }));
        start..blits.len() as u32
    }

    /// Adds a pass that does anything, to the last one if it can.
    fn push(&mut self, pass: Pass) {
        match self.commands.passes.last_mut() {
            _ if pass.is_empty() => {}
            Some(last) if last.can_take(&pass) => last.take(pass),
            _ => self.commands.passes.push(pass),
        }
    }
}

impl Pass {
    fn is_empty(&self) -> bool {
        let draws = self.draws.len() + self.clipped_triangles.len() + self.proxies.len();
        !self.clears_all && self.clears.len() + self.copies.len() + draws + self.zones.len() + self.hosted.len() == 0
    }

    /// Whether `next` can join this pass, which spares a tile-based GPU from storing and loading the target between
    /// them. Its copies then precede this pass's draws, which is safe: a tile is restored or redrawn, never both.
    fn can_take(&self, next: &Self) -> bool {
        let clears = next.clears_all || !next.clears.is_empty();
        let both_copy = !self.copies.is_empty() && !next.copies.is_empty();
        self.target == next.target && !clears && !both_copy && self.zones.is_empty() && self.hosted.is_empty()
    }

    fn take(&mut self, next: Self) {
        if !next.copies.is_empty() {
            self.copies = next.copies;
        }
        self.draws.extend(next.draws);
        self.clipped_triangles.extend(next.clipped_triangles);
        self.proxies.extend(next.proxies);
        (self.zones, self.hosted) = (next.zones, next.hosted);
    }
}
