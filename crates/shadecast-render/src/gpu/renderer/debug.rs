//! Other ways to look at the maps of the last frame.

use glam::{DVec2, DVec3};
use shadecast::{MapInfo, Rays};
use shadecast_scene::LightKind;

use super::Renderer;
use crate::gpu::program::{Inspect, Lookup, Program};
use crate::gpu::targets::Target;
use crate::view::View;
use crate::{Error, Frame, Pass};

/// More than a light has maps. `show_tile` has the same number.
const SLOTS: u32 = 16;

impl Renderer {
    /// Replaces the picture of the last [`draw`](Self::draw) with some of its [maps](shadecast::Shadows::maps), dark
    /// where near. Each has the left, top and side of a square in pixels, and is left out if that does not fit.
    /// The rest is transparent. A lamp's map is shaded relative to the usual depth in it.
    ///
    /// # Errors
    ///
    /// If the device fails.
    pub fn draw_maps(&mut self, maps: &[(MapInfo, [u32; 3])]) -> Result<wgpu::TextureView, Error> {
        let output = self.passes.view(Target::Output);
        let fits = |at: u32, side: u32, limit: u32| side > 0 && at.saturating_add(side) <= limit;
        let (mut encoder, program) = (self.gpu().encoder(), Program::Inspect(Inspect::Tile, self.lookup, false));
        let shadows = &self.casters.shadows;
        let mut pass =
            self.passes.begin_screen(&mut encoder, shadows, program, &[Target::Geometry; 2], &[Target::Output]);
        for &(map, [left, top, side]) in maps {
            if fits(left, side, output.texture().width()) && fits(top, side, output.texture().height()) {
                let light = self.lights.get(map.light.index() as usize);
                let is_lamp = light.is_some_and(|light| light.kind != LightKind::Sun);
                let instance = (map.light.index() * 2 + u32::from(is_lamp)) * SLOTS + map.slot;
                pass.set_viewport(left as f32, top as f32, side as f32, side as f32, 0.0, 1.0);
                pass.draw(0..3, instance..instance + 1);
            }
        }
        drop(pass);
        self.gpu().submit(encoder).map(|()| output)
    }

    /// Draws the [cascades](Pass::Cascades) pass with the maps left as the last [`draw`](Self::draw) fitted them, so
    /// that another camera can see what they cover. Under hardware rays, the first call fits them to that draw's camera again.
    ///
    /// # Errors
    ///
    /// As for [`draw`](Self::draw).
    pub fn draw_frozen(&mut self, frame: &Frame) -> Result<wgpu::TextureView, Error> {
        let frame = &Frame { pass: Pass::Cascades, smooth_shading: false, ..frame.clone() };
        let mut view = View::new(frame);
        view.origin = self.casters.view.map_or(DVec3::ZERO, |fitted| fitted.origin);
        let view = self.load_view(frame, view)?;
        self.passes.globals.upload(&self.passes.gpu, frame, &view, 0, DVec2::ZERO);
        let mut encoder = self.gpu().encoder();
        // This camera casts its rays inline, with lookups and a BVH that the screen pass has done without until now.
        let lacks_bvh = !std::mem::replace(&mut self.has_onlooker, true) && self.shadows().rays() == Rays::Hardware;
        self.casters.shadows.set_screen_only(false);
        if let Some(fitted) = self.casters.view.filter(|_| lacks_bvh) {
            self.casters.draw(&self.passes.gpu, &mut encoder, &fitted)?;
        }
        self.passes.gbuffer(&mut encoder, &self.scene, &self.casters.shadows, false);
        self.gpu().submit(encoder)?;
        self.lookup = Lookup::Inline;
        self.inspect(frame, &view, frame.light, Inspect::Cascades)?;
        Ok(self.passes.view(Target::Output))
    }
}
