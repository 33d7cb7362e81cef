//! Executes a plan's passes.

use std::ops::Range;

use shadecast_core::backend::{Blit, BufferId, Commands, Config, Draw, Hosted, Instance, Pass, Target, Texel};
use shadecast_core::backend::{Tint, Zones};
use windows::Win32::Graphics::Direct3D11::{ID3D11PixelShader, ID3D11ShaderResourceView};
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT_R16_UINT;

use super::Gpu;
use super::context::{Context, Program};
use super::maps::{CameraMaps, Map};
use super::objects::{Cover, INSTANCES, Level10, Marking, POSITIONS, UVS};
use super::store::Geometry;
use crate::{Filter, HostDraw};

/// The most triangles in one draw at level 9_3, over all its instances.
const MOST_TRIANGLES: u32 = (1 << 20) - 1;

/// The instances of each call that a planned draw takes.
fn calls(config: &Config, draw: &Draw) -> impl Iterator<Item = Range<u32>> {
    let most = match config.is_level_9() {
        false => u32::MAX,
        true if config.settings.profile.has_instancing() => MOST_TRIANGLES / (draw.indices.len() as u32 / 3),
        true => 1,
    };
    draw.instances
        .clone()
        .step_by(most as usize)
        .map(move |first| first..draw.instances.end.min(first.saturating_add(most)))
}

/// The calls that draw casters' triangles, and all calls.
pub(super) fn count_calls(config: &Config, commands: &Commands) -> (u32, u32) {
    let (mut casters, mut marking) = (0, 0);
    for draw in commands.passes.iter().flat_map(|pass| &pass.draws) {
        casters += calls(config, draw).count();
        let is_marked = match draw.tint {
            None => draw.mask.is_some() && config.has_geometry(),
            Some(tint) => tint == Tint::Cutout && config.traces(),
        };
        marking += usize::from(!draw.edges.is_empty()) + usize::from(is_marked);
    }
    let blits: usize = commands.passes.iter().map(|pass| pass.clears.len() + pass.copies.len()).sum();
    let marks = if config.mark_bytes() > 0 { commands.blits.len() + marking } else { 0 };
    (casters as u32, (casters + blits + marks) as u32)
}

pub(super) fn execute(
    gpu: &Gpu,
    config: &Config,
    maps: &CameraMaps,
    commands: &Commands,
    host: &mut dyn FnMut(&HostDraw),
) {
    for pass in &commands.passes {
        let (target, source, layer) = match pass.target {
            Target::Atlas => (&maps.atlas, maps.static_cache.get(), None),
            Target::StaticCache => (&maps.static_cache, maps.atlas.get(), None),
            Target::CubeLayer(layer) => (&maps.cubes, None, Some(layer)),
            Target::CubeArray => (&maps.cubes, None, None),
        };
        let Some(target) = target.get() else { continue };
        let context = &gpu.device.context;
        let stage = Stage { gpu, context, config, commands, pass, target };
        let depths = target.depths.output(layer);
        if pass.clears_all {
            context.clear_depth(depths, config.far_depth());
        }
        context.set_targets(None, Some(depths));
        stage.draw_depths(source);
        stage.hosted(host);
        if let (Some(marks), Some(shaders)) = (&target.marks, &gpu.objects.level_10) {
            let marks = marks.output(layer);
            if pass.clears_all {
                context.clear_color(marks);
            }
            context.set_targets(Some(marks), Some(depths));
            stage.draw_marks(shaders, source);
        }
    }
}

fn is_plain_cutout(draw: &Draw) -> bool {
    draw.mask.is_some() && draw.tint.is_none()
}

/// Draws the depths, and then the marks, of one pass.
struct Stage<'a> {
    gpu: &'a Gpu,
    context: &'a Context,
    config: &'a Config,
    commands: &'a Commands,
    pass: &'a Pass,
    target: &'a Map,
}

impl Stage<'_> {
    fn draw_depths(&self, source: Option<&Map>) {
        let objects = &self.gpu.objects;
        self.context.set_viewport([0; 2], self.target.size);
        self.context.set_depth_state(objects.depth_state(None, true));
        self.blit(&objects.cover, &self.pass.clears, None);
        if let (Some(source), Some(shaders)) = (source, &objects.level_10) {
            self.copy(shaders, &source.depths.input, &shaders.copy_depth);
        }
        self.context.set_depth_state(objects.depth_state(Some(self.config.reversed()), true));
        // Opaque casters first, so that cut-outs behind them need no shading.
        let [opaque, cutout, tinted] = self.casters();
        self.triangles(opaque, |draw| draw.mask.is_none());
        self.triangles(cutout, is_plain_cutout);
        self.triangles(tinted, |draw| draw.tint == Some(Tint::Cutout));
    }

    fn draw_marks(&self, shaders: &Level10, source: Option<&Map>) {
        let objects = &self.gpu.objects;
        self.context.set_viewport([0; 2], self.target.size);
        self.context.set_depth_state(objects.depth_state(None, false));
        self.blit(&objects.cover, &self.pass.clears, Some(&shaders.clear_marks));
        if let Some(marks) = source.and_then(|source| source.marks.as_ref()) {
            self.copy(shaders, &marks.input, &shaders.copy_marks);
        }
        self.context
            .set_depth_state(objects.depth_state(Some(self.config.reversed()), self.config.marks_write_depth()));
        let constants = [1.0 - 2.0 * self.config.far_depth(), self.config.line_depth_step()];
        self.context.write(&objects.cover.constants, &constants);
        let with_pixel = |kind: usize, pixel: &ID3D11PixelShader| Program {
            pixel: Some(pixel.clone()),
            ..self.casters()[kind].clone()
        };
        if self.config.has_color_map() {
            self.context.set_blend_state(Some(&shaders.absorbing));
            self.triangles(&with_pixel(2, &shaders.absorb), |draw| draw.tint == Some(Tint::Glass));
            self.context.set_blend_state(None);
            return;
        }
        self.triangles(&with_pixel(2, &shaders.mark_tinted), |draw| draw.tint.is_some() && self.config.traces());
        let Marking { silhouette, rim } = &shaders.marking[usize::from(self.config.filter == Filter::Edge)];
        self.triangles(&with_pixel(1, rim), is_plain_cutout);
        self.silhouettes(&Program { pixel: Some(silhouette.clone()), ..shaders.lines.clone() });

        self.context.set_depth_state(objects.depth_state(None, false));
        for Zones { viewport, blits } in &self.pass.zones {
            self.context.set_viewport([viewport.x, viewport.y], [viewport.size; 2]);
            self.blit(&objects.cover, blits, Some(&shaders.mark_zone));
        }
    }

    fn casters(&self) -> &[Program; 3] {
        let objects = &self.gpu.objects;
        objects.layered.as_ref().filter(|_| self.pass.target == Target::CubeArray).unwrap_or(&objects.casters)
    }

    fn copy(&self, shaders: &Level10, source: &ID3D11ShaderResourceView, pixel: &ID3D11PixelShader) {
        self.context.set_texture(0, Some(source));
        self.blit(&shaders.tile_cover, &self.pass.copies, Some(pixel));
        // The source is the next pass's target.
        self.context.set_texture(0, None);
    }

    fn hosted(&self, host: &mut dyn FnMut(&HostDraw)) {
        let (context, objects) = (self.context, &self.gpu.objects);
        for Hosted { draw, viewport, .. } in &self.pass.hosted {
            context.set_rasteriser(&objects.cover.no_culling);
            context.set_depth_state(objects.depth_state(Some(self.config.reversed()), true));
            context.set_viewport([viewport.x, viewport.y], [viewport.size; 2]);
            context.set_program(&objects.casters[0]);
            host(draw);
        }
    }

    fn blit(&self, cover: &Cover, blits: &Range<u32>, pixel: Option<&ID3D11PixelShader>) {
        for Blit { corners, shift } in &self.commands.blits[blits.start as usize..blits.end as usize] {
            cover.draw(self.context, pixel, *corners, *shift, self.config.far_depth());
        }
    }

    fn set_instances(&self, draw: &Draw, instances: &Range<u32>) -> Option<u32> {
        if let Some(tile) = draw.viewport {
            self.context.set_viewport([tile.x, tile.y], [tile.size; 2]);
        }
        let (stride, first) = (size_of::<Instance>() as u32, instances.start);
        match &self.gpu.instances {
            Some(buffer) => self.context.set_vertices(INSTANCES, buffer, stride, stride * first),
            None => self.context.write(&self.gpu.objects.cover.constants, &[self.commands.instances[first as usize]]),
        }
        self.gpu.instances.as_ref().map(|_| instances.len() as u32)
    }

    fn triangles(&self, program: &Program, is_wanted: impl Fn(&Draw) -> bool) {
        let context = self.context;
        context.set_program(program);
        context.set_constants(0, Some(&self.gpu.objects.cover.constants));
        let buffers = &self.gpu.store.buffers;
        for draw in self.pass.draws.iter().filter(|draw| is_wanted(draw)) {
            context.set_rasteriser(self.gpu.objects.rasteriser(draw.cull));
            context.set_indices(&buffers[&BufferId::Indices(draw.template)], DXGI_FORMAT_R16_UINT);
            context.set_vertices(POSITIONS, &buffers[&BufferId::Positions(draw.mesh)], 12, 12 * draw.first_vertex);
            if let Some(mask) = draw.mask.map(|mask| &self.gpu.masks.by_id[&mask]) {
                let stride = if draw.tint.is_some() { 24 } else { 8 };
                let attributes = &buffers[&BufferId::Attributes(draw.template)];
                context.set_vertices(UVS, attributes, stride, stride * draw.first_vertex);
                context.set_texture(0, Some(&mask.levels));
                context.set_sampler(0, Some(&mask.samplers[0]));
                context.set_sampler(1, Some(&mask.samplers[1]).filter(|_| !self.config.is_level_9()));
                context.set_constants(1, Some(&mask.settings));
            }
            for instances in calls(self.config, draw) {
                context.draw(draw.indices.clone(), true, self.set_instances(draw, &instances));
            }
        }
    }

    fn silhouettes(&self, program: &Program) {
        let Some(Geometry { buffer: edges, .. }) = &self.gpu.store.geometry else { return };
        self.context.set_program(program);
        self.context.set_rasteriser(&self.gpu.objects.cover.no_culling);
        let texel = size_of::<Texel>() as u32;
        for draw in self.pass.draws.iter().filter(|draw| !draw.edges.is_empty()) {
            self.context.set_vertices(POSITIONS, edges, texel, texel * draw.edges.start);
            self.context.set_vertices(UVS, edges, texel, texel * (draw.edges.start + 1));
            self.context.draw(0..draw.edges.len() as u32, false, self.set_instances(draw, &draw.instances));
        }
    }
}
