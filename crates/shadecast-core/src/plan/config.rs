//! Settings, resolved against what a device can do.

use super::lookups::TESTED_VIEWS;
use crate::error::{Error, within};
use crate::trace::HEAP_WIDTH;
use crate::{Bias, Cull, Depth, Filter, Notice, PointMaps, Profile, Settings};

/// What a back end's device can do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capabilities {
    /// The longest side of a texture, in texels.
    pub max_texture_size: u32,
    /// The largest buffer, in bytes.
    pub max_buffer_bytes: u64,
    /// The most layers in a cube map array, or 0 without such arrays.
    pub max_cube_layers: u32,
    /// The most precise depth format. Those below it exist too.
    pub max_depth: Depth,
    /// Whether one draw can be clipped to a different tile for each instance.
    pub draws_many_views: bool,
    /// Whether one draw can reach a different layer of the cube array for each instance.
    pub draws_many_layers: bool,
    /// Whether the back end has every filter for WebGL2, by four reads in place of each gather.
    pub emulates_gather: bool,
    /// Whether floating-point depth keeps its precision near 0. OpenGL's does not.
    pub fine_depth_near_zero: bool,
}

/// What is really in use.
#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    /// What was asked for.
    pub settings: Settings,
    /// The device, as far as the profile allows.
    pub device: Capabilities,
    /// The whole device.
    pub hardware: Capabilities,
    /// Never [`Filter::Auto`].
    pub filter: Filter,
    /// The maps' precision.
    pub depth: Depth,
    /// Whether the scene has meshes that the host draws, which no ray can hit.
    pub(crate) hosted: bool,
}

impl Config {
    pub(crate) fn new(settings: Settings, hardware: Capabilities) -> Result<Self, Error> {
        settings.check()?;
        within("the map size", settings.map_size.unwrap_or(0).into(), hardware.max_texture_size.into())?;
        let device = settings.profile.restrict(hardware);
        let filter = match settings.profile.nearest_filter(wanted_filter(&settings), device) {
            Filter::Exact | Filter::Edge if device.max_texture_size < HEAP_WIDTH => Filter::Linear,
            filter => filter,
        };
        let depth = match (settings.depth, settings.profile) {
            (Depth::Auto, Profile::Level9_1) => Depth::Bits16,
            (depth, _) => depth.at_most(device.max_depth),
        };
        Ok(Self { settings, device, hardware, filter, depth, hosted: false })
    }

    /// What the device forced lower.
    pub fn notices(&self) -> impl Iterator<Item = Notice> {
        let (filter, depth) = (wanted_filter(&self.settings), self.settings.depth);
        let filter = (filter != self.filter).then_some(Notice::FilterLowered { wanted: filter, used: self.filter });
        let depth = (depth != self.depth && depth != Depth::Auto)
            .then_some(Notice::DepthLowered { wanted: depth, used: self.depth });
        let (wanted, used) = (self.settings.cascades, self.cascades());
        let cascades = (wanted != used).then_some(Notice::CascadesLowered { wanted, used });
        let blur = (self.settings.blur > 0.0 && !self.blurs()).then(|| Notice::unblurred("level 9 cannot read depth"));
        [filter, depth, cascades, blur].into_iter().flatten()
    }

    /// Whether shaders can only compare depths. There is then no tight fit, blur or store.
    pub fn is_level_9(&self) -> bool {
        self.settings.profile.is_level_9()
    }

    /// Whether shaders can gather four texels in one read. Hardware got that together with cube arrays.
    pub fn gathers(&self) -> bool {
        self.device.max_cube_layers > 0
    }

    /// Whether shadow edges are blurred on the screen.
    pub fn blurs(&self) -> bool {
        self.settings.blur > 0.0 && !self.is_level_9()
    }

    /// Whether point lights go into the cube array.
    pub fn uses_cubes(&self) -> bool {
        let Settings { point_maps, profile, .. } = self.settings;
        let by_default = point_maps == PointMaps::Auto && profile != Profile::Auto;
        (point_maps == PointMaps::CubeArray || by_default) && self.device.max_cube_layers > 0
    }

    pub(crate) fn cascades(&self) -> u32 {
        self.settings.cascades.min(if self.is_level_9() { TESTED_VIEWS as u32 } else { u32::MAX })
    }

    /// Whether depth runs from 1 at the light to 0 far from it. The classic biases assume the opposite.
    pub fn reversed(&self) -> bool {
        self.settings.bias == Bias::Auto && !self.is_level_9()
    }

    /// The bytes of the silhouette texture for each texel of the maps: 0 where there is none.
    pub fn mark_bytes(&self) -> u64 {
        match self.filter {
            Filter::Exact => 1,
            Filter::Edge => 2,
            _ => 0,
        }
    }

    pub(crate) fn texel_bytes(&self) -> u64 {
        self.mark_bytes() + if self.depth == Depth::Bits16 { 2 } else { 4 }
    }

    pub(crate) fn traces(&self) -> bool {
        self.filter == Filter::Exact
    }

    /// Whether rays make up for coarse or missing maps.
    pub(crate) fn rays_suffice(&self) -> bool {
        self.traces() && !self.hosted
    }

    /// Whether depth is as precise, for its size, at any distance from a spot or point light.
    pub fn depth_is_relative(&self) -> bool {
        self.reversed() && self.depth == Depth::Bits32 && self.device.fine_depth_near_zero
    }

    /// The error of a stored depth, apart from that which is in proportion to it.
    pub(crate) fn depth_step(&self) -> f32 {
        match self.depth {
            Depth::Bits16 => 0.6 / 65535.0,
            _ if self.depth_is_relative() => 0.0,
            _ => 1.5 * f32::EPSILON,
        }
    }

    /// The texels that a lookup reads to each side of a point, and that silhouettes keep from a tile's border.
    pub(crate) fn reach(&self) -> u32 {
        match self.filter {
            Filter::Pcf => self.settings.pcf_radius.ceil() as u32 + 2,
            Filter::Soft => 3,
            Filter::Exact | Filter::Edge => 3,
            _ => 1,
        }
    }

    pub(crate) fn least_size(&self) -> u32 {
        let least = (4 * self.reach()).next_power_of_two();
        least.max(self.settings.map_size.map_or(32, |size| size.next_power_of_two().min(32)))
    }

    pub(crate) fn largest_size(&self) -> u32 {
        1 << self.device.max_texture_size.clamp(64, 16384).ilog2()
    }

    /// About the largest that a cube face gets.
    pub(crate) fn typical_size(&self) -> f64 {
        self.settings.map_size.map_or(1024.0, |size| f64::from(size) / 2.0)
    }

    /// The size past which a view that spans this many pixels gains little. Filters that show the texels
    /// want them smaller than pixels; those that blur them, or trace rays, do not.
    pub(crate) fn texels_for(&self, pixels_across: f64) -> f64 {
        pixels_across
            * match self.filter {
                Filter::Exact if self.rays_suffice() => 0.7,
                Filter::Pcf => 0.7,
                Filter::Soft => 2.0,
                _ => 4.0,
            }
    }
}

fn wanted_filter(settings: &Settings) -> Filter {
    match settings.filter {
        Filter::Auto if settings.profile == Profile::Level9_1 => Filter::Point,
        Filter::Auto if settings.bias == Bias::Auto && settings.cull == Cull::None => Filter::Exact,
        Filter::Auto => Filter::Linear,
        filter => filter,
    }
}
