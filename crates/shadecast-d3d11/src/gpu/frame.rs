//! Executes a plan's passes.

use std::ops::Range;

use shadecast_core::backend::{Blit, BufferId, Call, Commands, Config, Draw, Hosted, Instance, Marks, Op, Pass};
use shadecast_core::backend::{Subject, Target, Texel, Tier, Tile, Timed};
use windows::Win32::Graphics::Direct3D11::ID3D11PixelShader;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT_R16_UINT;

use super::context::{Context, Program};
use super::maps::Map;
use super::objects::{INSTANCES, POSITIONS, UVS};
use super::saved::SavedState;
use super::state::Gpu;
use crate::{Cull, HostDraw, Stats};

/// The most triangles in one draw at level 9_3, over all its instances.
const MOST_TRIANGLES: u32 = (1 << 20) - 1;

/// The instances of each Direct3D draw that a planned one takes.
fn pieces(config: &Config, draw: &Draw) -> impl Iterator<Item = Range<u32>> {
    let most = match config.tier {
        Tier::Level9_1 => 1,
        Tier::Level9_3 => MOST_TRIANGLES / (draw.indices.len() as u32 / 3),
        _ => u32::MAX,
    };
    let firsts = draw.instances.clone().step_by(most as usize);
    firsts.map(move |first| first..draw.instances.end.min(first.saturating_add(most)))
}

/// Direct3D takes a draw for each rectangle, and level 9 may take several for a mesh.
pub(super) fn count_draws(config: &Config, commands: &Commands, stats: &mut Stats) {
    for call in commands.passes.iter().flat_map(|pass| pass.calls(config.marks())) {
        let draws = match call.subject {
            Subject::Blits(blits) => blits.len() as u32,
            Subject::Triangles(draw) => pieces(config, draw).count() as u32,
            Subject::ClippedTriangles(_) | Subject::Edges(_) => 1,
        };
        stats.draw_calls += draws;
        stats.caster_draws += if call.op.is_blit() { 0 } else { draws - 1 };
    }
}

impl Gpu {
    /// Draws the pending frame, and puts the context's state back.
    pub fn render(&mut self, config: &Config, host: &mut dyn FnMut(&HostDraw)) {
        let (Some(commands), context) = (self.pending.take(), &self.device.context) else { return };
        let _span = (!commands.passes.is_empty()).then(|| self.timer.span(context, Timed::Maps));
        let Some(maps) = self.current_maps() else { return };
        if let Some([result, _]) = maps.blurred.get() {
            // Shadows are sharp until this frame's depth buffer arrives.
            context.clear_color(&result.output);
        }
        let _saved = (!commands.passes.is_empty()).then(|| SavedState::new(context));
        for pass in &commands.passes {
            let (target, source, layer) = match pass.target {
                Target::Atlas => (&maps.atlas, maps.static_cache.get(), None),
                Target::StaticCache => (&maps.static_cache, maps.atlas.get(), None),
                Target::CubeLayer(layer) => (&maps.cubes, None, Some(layer)),
                Target::CubeArray => (&maps.cubes, None, None),
            };
            let Some(target) = target.get() else { continue };
            Stage { gpu: self, context, config, commands: &commands, pass, target, source }.execute(layer, host);
        }
    }
}

/// One pass, with all that its calls read.
struct Stage<'a> {
    gpu: &'a Gpu,
    context: &'a Context,
    config: &'a Config,
    commands: &'a Commands,
    pass: &'a Pass,
    target: &'a Map,
    /// The map that it copies tiles from.
    source: Option<&'a Map>,
}

impl Stage<'_> {
    fn execute(&self, layer: Option<u32>, host: &mut dyn FnMut(&HostDraw)) {
        let context = self.context;
        let (depths, marks) = (self.target.depths.output(layer), self.target.marks.as_ref().map(|it| it.output(layer)));
        if self.pass.clears_all {
            context.clear_depth(depths, self.config.far_depth());
            marks.inspect(|marks| context.clear_color(marks));
        }
        let calls = self.pass.calls(self.config.marks());
        let (of_depths, of_marks) = calls.split_at(calls.partition_point(|call| !call.op.writes_marks()));
        context.set_targets(None, Some(depths));
        self.make(of_depths);
        // The host draws before the marks, so that its casters hide the glass behind them from a colour map.
        for Hosted { draw, viewport } in &self.pass.hosted {
            self.start(Op::Opaque { cull: Cull::None, shares_viewport: false });
            self.set_viewport(Some(*viewport));
            host(draw);
        }
        context.set_targets(marks, Some(depths));
        self.make(of_marks);
    }

    fn make(&self, calls: &[Call<'_>]) {
        for calls in calls.chunk_by(|a, b| a.op == b.op) {
            self.start(calls[0].op);
            calls.iter().for_each(|call| self.draw(call));
            if matches!(calls[0].op, Op::CopyDepths | Op::CopyMarks) {
                // The source is the next pass's target.
                self.context.set_texture(0, None);
            }
        }
    }

    /// Sets the state that all calls of an op share.
    fn start(&self, op: Op) {
        let (context, config, objects) = (self.context, self.config, &self.gpu.objects);
        let test = (!op.is_blit()).then_some(config.reversed());
        context.set_depth_state(objects.depth_state(test, op.writes_depths(config.marks_write_depth())));
        let absorbs = matches!(op, Op::TintedMarks(_)) && config.marks() == Some(Marks::ColorMap);
        context.set_blend_state(objects.level_10.as_ref().filter(|_| absorbs).map(|shaders| &shaders.absorbing));
        context.set_rasteriser(objects.rasteriser(op.cull().unwrap_or(Cull::None)));
        context.set_constants(0, Some(&objects.cover.constants));
        if op.writes_marks() {
            context.write(&objects.cover.constants, &[1.0 - 2.0 * config.far_depth(), config.line_depth_step()]);
        }
        let layered = objects.layered.as_ref().filter(|_| self.pass.target == Target::CubeArray);
        let [opaque, cutout, tinted] = layered.unwrap_or(&objects.casters);
        let program = match (op, &objects.level_10) {
            (Op::Opaque { .. } | Op::ClippedTriangles | Op::Proxies, _) => opaque,
            (Op::Cutout(_) | Op::Rims(_), _) => cutout,
            (Op::TintedCutout(_) | Op::TintedMarks(_), _) => tinted,
            (Op::Silhouettes, Some(shaders)) => &shaders.lines,
            (Op::CopyDepths, _) => return context.set_texture(0, self.source.map(|map| &map.depths.input)),
            (Op::CopyMarks, _) => {
                return context.set_texture(0, self.source.and_then(|map| Some(&map.marks.as_ref()?.input)));
            }
            _ => return,
        };
        context.set_program(&Program { pixel: self.pixel_shader(op).cloned(), ..program.clone() });
    }

    fn pixel_shader(&self, op: Op) -> Option<&ID3D11PixelShader> {
        self.gpu.objects.pixel_shaders.get(op.fragment_shader(self.config.marks())?)
    }

    fn set_viewport(&self, tile: Option<Tile>) {
        let (corner, size) = tile.map_or(([0; 2], self.target.size), |tile| ([tile.x, tile.y], [tile.size; 2]));
        self.context.set_viewport(corner, size);
    }

    fn draw(&self, call: &Call<'_>) {
        let (context, objects, texel) = (self.context, &self.gpu.objects, size_of::<Texel>() as u32);
        self.set_viewport(call.viewport);
        match (call.subject, &objects.level_10, &self.gpu.store.geometry) {
            (Subject::Blits(blits), shaders, _) => {
                let copying = shaders.as_ref().filter(|_| matches!(call.op, Op::CopyDepths | Op::CopyMarks));
                let cover = copying.map_or(&objects.cover, |shaders| &shaders.tile_cover);
                for Blit { corners, shift } in &self.commands.blits[blits.start as usize..blits.end as usize] {
                    cover.draw(context, self.pixel_shader(call.op), *corners, *shift, self.config.far_depth());
                }
            }
            (Subject::Triangles(draw), ..) => self.triangles(draw),
            (Subject::ClippedTriangles(instances), Some(shaders), _) => {
                context.set_vertices(POSITIONS, &shaders.unit_triangle, 12, 0);
                context.draw(0..3, false, self.set_instances(instances));
            }
            (Subject::Edges(draw), _, Some(geometry)) => {
                context.set_vertices(POSITIONS, &geometry.buffer, texel, texel * draw.edges.start);
                context.set_vertices(UVS, &geometry.buffer, texel, texel * (draw.edges.start + 1));
                context.draw(0..draw.edges.len() as u32, false, self.set_instances(&draw.instances));
            }
            _ => {}
        }
    }

    /// Returns their number, or `None` where there is no instancing and the one instance goes into a constant buffer.
    fn set_instances(&self, instances: &Range<u32>) -> Option<u32> {
        let (stride, first) = (size_of::<Instance>() as u32, instances.start);
        match &self.gpu.instances {
            Some(buffer) => self.context.set_vertices(INSTANCES, buffer, stride, stride * first),
            None => self.context.write(&self.gpu.objects.cover.constants, &[self.commands.instances[first as usize]]),
        }
        self.gpu.instances.as_ref().map(|_| instances.len() as u32)
    }

    fn triangles(&self, draw: &Draw) {
        let (context, buffers) = (self.context, &self.gpu.store.buffers);
        context.set_indices(&buffers[&BufferId::Indices(draw.template)], DXGI_FORMAT_R16_UINT);
        let (positions, start) = draw.positions;
        context.set_vertices(POSITIONS, &buffers[&positions], 12, start as u32 + 12 * draw.first_vertex);
        if let Some((mask, _)) = draw.mask.map(|mask| &self.gpu.masks.by_id[&mask]) {
            let stride = if draw.tint.is_some() { 24 } else { 8 };
            let attributes = &buffers[&BufferId::Attributes(draw.template)];
            context.set_vertices(UVS, attributes, stride, stride * draw.first_vertex);
            context.set_texture(0, Some(&mask.levels));
            context.set_sampler(0, Some(&mask.samplers[0]));
            context.set_sampler(1, Some(&mask.samplers[1]).filter(|_| !self.config.tier.is_level_9()));
            context.set_constants(1, Some(&mask.settings));
        }
        for instances in pieces(self.config, draw) {
            context.draw(draw.indices.clone(), true, self.set_instances(&instances));
        }
    }
}
