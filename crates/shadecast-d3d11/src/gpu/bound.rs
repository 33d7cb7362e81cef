//! The maps, bound for the host's shaders in the registers of `shadecast.hlsl`.

use shadecast_core::backend::{BiasKind, Config, Filtering};
use windows::Win32::Graphics::Direct3D11::ID3D11ShaderResourceView;

use super::context::Buffer;
use super::maps::CameraMaps;
use super::saved::SavedSlots;
use super::state::Gpu;
use crate::{LightId, Outside};

pub(super) const FIRST_TEXTURE: u32 = 7;
pub(super) const BLURRED: u32 = 9;
pub(super) const PASS: u32 = 12;
pub(super) const GLOBALS: u32 = 13;

/// The shadow maps, bound to the context. Dropping it unbinds them and their samplers.
///
/// Drop it before draws that do not read shadows: level 9_1 skips a draw whose textures and samplers do not match.
#[must_use = "the maps are unbound when this is dropped"]
pub struct Bound<'a> {
    gpu: &'a Gpu,
    config: &'a Config,
    maps: Option<&'a CameraMaps>,
    _saved: SavedSlots,
}

impl<'a> Bound<'a> {
    pub(crate) fn new(gpu: &'a Gpu, config: &'a Config) -> Self {
        let (context, objects, maps) = (&gpu.device.context, &gpu.objects, gpu.current_maps());
        let slots = FIRST_TEXTURE..FIRST_TEXTURE + if config.tier.is_level_9() { 1 } else { 6 };
        let bound = Self { gpu, config, maps, _saved: SavedSlots::new(context, PASS, slots.clone()) };

        for (slot, view) in slots.zip(textures(gpu, config.lookup.technique().traces())) {
            context.set_texture(slot, view);
        }
        let (smooth, lit) = (config.technique.filtering != Filtering::Nearest, config.settings.outside == Outside::Lit);
        context.set_sampler(FIRST_TEXTURE, Some(&objects.less_equal[usize::from(smooth)][usize::from(lit)]));
        context.set_constants(PASS, Some(&objects.pass));
        if !config.tier.is_level_9() {
            context.set_sampler(FIRST_TEXTURE + 1, Some(&objects.nearest));
            // With no buffer the count of lights reads as 0, and everything is lit.
            context.set_constants(GLOBALS, maps.and_then(|maps| maps.globals.get()));
            select(gpu, config, 0);
        }
        bound
    }

    /// Calls `draw` for each pass that a light needs, to add the light times `shadecast_visibility(varyings)` to
    /// the picture. That is once from level 10_0 on. At level 9 it is once for each cascade, spot map or view of a
    /// cube face, and each pixel gets its light from one of them.
    pub fn for_each_pass(&self, light: LightId, mut draw: impl FnMut()) {
        for pass in 0..self.pass_count(light) {
            self.set_pass(light, pass);
            draw();
        }
    }

    /// For the C interface, whose hosts write the loop of [`for_each_pass`](Self::for_each_pass) themselves.
    #[doc(hidden)]
    pub fn pass_count(&self, light: LightId) -> usize {
        self.level9_passes(light).map_or(1, <[_]>::len)
    }

    /// `pass` is below [`pass_count`](Self::pass_count).
    #[doc(hidden)]
    pub fn set_pass(&self, light: LightId, pass: usize) {
        if self.config.tier.is_level_9() {
            let constants = self.level9_passes(light).map_or(&self.gpu.objects.pass, |passes| &passes[pass]);
            self.gpu.device.context.set_constants(PASS, Some(constants));
        } else {
            select(self.gpu, self.config, light.index());
        }
    }

    /// The constants of each pass, for a light that has maps at level 9.
    fn level9_passes(&self, light: LightId) -> Option<&[Buffer]> {
        Some(self.maps.filter(|_| self.config.tier.is_level_9())?.level9_passes.get(&light.index())?.get()?)
    }
}

/// The textures for the registers from [`FIRST_TEXTURE`] on. For a shader that `traces`, the geometry and the visibility buffer have the cube array's registers.
pub(super) fn textures(gpu: &Gpu, traces: bool) -> [Option<&ID3D11ShaderResourceView>; 6] {
    let maps = gpu.current_maps();
    let (atlas, cubes) = (maps.and_then(|maps| maps.atlas.get()), maps.and_then(|maps| maps.cubes.get()));
    let geometry = gpu.store.geometry.as_ref().filter(|_| traces);
    [
        Some(&atlas.map_or(&gpu.objects.no_map, |atlas| &atlas.depths).input),
        maps.and_then(|maps| maps.table.get()).map(|(_, view)| view),
        maps.and_then(|maps| maps.blurred.get()).map(|[result, _]| &result.input),
        atlas.and_then(|atlas| Some(&atlas.marks.as_ref()?.input)),
        cubes.map(|cubes| &cubes.depths.input).or(geometry.map(|geometry| &geometry.view)),
        cubes.and_then(|cubes| Some(&cubes.marks.as_ref()?.input)).or_else(|| Some(&maps?.visibility.get()?.1)),
    ]
}

/// Sets the constants of [`PASS`], from 10_0 on.
pub(super) fn select(gpu: &Gpu, config: &Config, light: u32) {
    let bias = match config.lookup.bias {
        BiasKind::Plane | BiasKind::SlopeOffset => 0,
        BiasKind::Angle => 1,
        BiasKind::Fixed => 2,
    };
    gpu.device.context.write(&gpu.objects.pass, &[light, bias]);
}

impl std::fmt::Debug for Bound<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Bound").finish_non_exhaustive()
    }
}
