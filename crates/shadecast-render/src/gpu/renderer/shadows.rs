//! The shadow library's part of a frame.

use glam::DVec2;
use shadecast::{Filter, Screen};
use wgpu::CommandEncoder;

use super::{Renderer, has_shadows};
use crate::coverage::Finish;
use crate::gpu::program::{Lookup, Program};
use crate::gpu::targets::Target;
use crate::view::View;
use crate::{Error, Frame, Pass};

/// The rays for each pixel of a still picture's penumbrae, over all its samples. They are filtered, and more hardly show.
const STILL_RAYS: u32 = 64;

impl Renderer {
    /// Blended surfaces receive shadows but write no depth, so a fit to the depth buffer would leave them out.
    /// Rays serve those under `exact`, and the blur cannot do without it.
    pub(super) fn observes_depth(&self, frame: &Frame) -> bool {
        let loses_receivers =
            frame.pass == Pass::Color && self.shadows().filter() != Filter::Exact && self.has_mesh(Finish::is_blended);
        !loses_receivers || self.shadows().settings().blur > 0.0
    }

    /// The maps, the G-buffer and the screen pass. The sample is at an `offset` from each pixel's centre, and
    /// only the first draws the maps.
    pub(super) fn record_depth(
        &mut self,
        encoder: &mut CommandEncoder,
        frame: &Frame,
        view: &View,
        offset: DVec2,
        is_first: bool,
    ) -> Result<(), Error> {
        if has_shadows(frame) && is_first {
            let casts_inline =
                self.has_mesh(Finish::is_shaded_forward) || self.has_onlooker || !self.shadows().has_screen_pass();
            self.casters.shadows.set_screen_only(!casts_inline && frame.pass != Pass::Traced);
            self.casters.draw(&self.passes.gpu, encoder, view)?;
        }
        self.passes.gbuffer(encoder, &self.scene, &self.casters.shadows, frame.is_smooth());
        if !has_shadows(frame) {
            return Ok(());
        }
        if !self.shadows().has_screen_pass() {
            self.lookup = Lookup::Inline;
            if is_first && self.observes_depth(frame) {
                self.casters.shadows.observe_depth(encoder, self.passes.view(Target::Depth).texture())?;
            }
            return Ok(());
        }
        self.lookup = Lookup::Screen;
        let smooth = frame.is_smooth();
        let (program, inputs) = (Program::Receivers { smooth }, [Target::Geometry, Target::Material]);
        self.passes.screen(encoder, &self.casters.shadows, program, &inputs[..=smooth.into()], program.targets());
        self.run_screen_pass(encoder, smooth, offset)
    }

    /// Runs the screen pass again until a sample has had its share of a still picture's rays.
    pub(super) fn converge(&mut self, encoder: &mut CommandEncoder, frame: &Frame, offset: DVec2) -> Result<(), Error> {
        if frame.shadows && self.lookup == Lookup::Screen && self.shadows().filter() == Filter::Area {
            for _ in 1..STILL_RAYS.div_ceil(self.shadows().settings().area_rays * frame.samples) {
                self.run_screen_pass(encoder, true, offset)?;
            }
        }
        Ok(())
    }

    fn run_screen_pass(&mut self, encoder: &mut CommandEncoder, smooth: bool, offset: DVec2) -> Result<(), Error> {
        let (depth, curves) = (self.passes.view(Target::TrueDepth), smooth.then(|| self.passes.view(Target::Curves)));
        let screen = Screen::new(depth.texture()).with_jitter((-offset).as_vec2().into());
        let screen =
            curves.as_ref().map_or(screen.with_flat_shading(), |curves| screen.with_smooth_normals(curves.texture()));
        Ok(self.casters.shadows.trace_screen(encoder, screen)?)
    }
}
