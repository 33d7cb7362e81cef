//! Settings, resolved against what a device can do.

mod capabilities;
mod level9;
#[cfg(test)]
mod tests;

pub use capabilities::{Capabilities, QueryLimits};
pub(crate) use level9::LEVEL_9_TESTED_VIEWS;

use crate::camera::Camera;
use crate::error::{Error, within};
use crate::mask::Tint;
use crate::report::Notice;
use crate::settings::{Bias, Cull, Depth, Filter, PointMaps, Profile, Rays, Settings};

/// The side of the smallest view, unless the settings ask for less. Smaller ones would let more lights into a full
/// budget, with shadows of no use.
const LEAST_SIZE: u32 = 32;
/// The most that Direct3D 11 and most other devices allow. Places in the atlas must fit 16 bits.
const LARGEST_SIZE: u32 = 16384;
/// The sides of the largest geometry texture: 64 MiB with what WebGL2 promises, and 1 GiB with what WebGPU does.
const LEAST_GEOMETRY_SIDE: u32 = 2048;
const LARGEST_GEOMETRY_SIDE: u32 = 8192;

/// The rays in a packet, as `rays/packet.wgsl` has them.
const PACKET_RAYS: u32 = 8;

/// How shaders keep a surface from shadowing itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BiasKind {
    /// [`Bias::Auto`]: each texel is compared with the receiver's plane there.
    Plane,
    /// [`Bias::Angle`].
    Angle,
    /// [`Bias::Fixed`].
    Fixed,
    /// [`Bias::Auto`] at level 9, which can only compare: one offset, from the receiver's slope over the kernel.
    SlopeOffset,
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
    /// Never [`Rays::Auto`]. It is [`Rays::Inline`] wherever there is no screen pass.
    pub rays: Rays,
    /// Whether the host has said that its shaders need no rays of their own.
    pub is_screen_only: bool,
    /// Whether the scene has a caster that no ray can hit.
    pub(crate) has_untraced: bool,
    /// Whether the filter was lowered because the device cannot hold the geometry.
    lacks_geometry: bool,
    /// The maps' precision.
    pub depth: Depth,
    /// Whether point lights go into the cube array.
    cubes: bool,
    /// The most that any caster gets.
    pub(crate) tint: Option<Tint>,
    /// Whether the scene has had a volume.
    pub(crate) has_volumes: bool,
}

impl Config {
    pub(crate) fn new(settings: Settings, hardware: Capabilities) -> Result<Self, Error> {
        settings.check()?;
        within("the map size", settings.map_size.unwrap_or(0).into(), hardware.max_texture_size.into())?;
        let device = settings.profile.restrict(hardware);
        let allows_screen_pass = why_no_screen_pass(&settings, device).is_none();
        let wanted = match wanted_filter(&settings) {
            Filter::Area if !allows_screen_pass => Filter::Soft,
            filter => filter,
        };
        let filter = match settings.profile.nearest_filter(wanted, device) {
            Filter::Exact | Filter::Edge if device.max_texture_size < LEAST_GEOMETRY_SIDE => Filter::Linear,
            filter => filter,
        };
        let depth = match (settings.depth, settings.profile) {
            (Depth::Auto, Profile::Level9_1) => Depth::Bits16,
            (depth, _) => depth.at_most(device.max_depth),
        };
        let traces = matches!(filter, Filter::Exact | Filter::Area);
        let cubes = settings.point_maps == PointMaps::CubeArray
            && device.max_cube_layers > 0
            && (!traces || device.cubes_beside_rays);
        let rays = match (settings.rays, device.ray_queries) {
            _ if !(traces && allows_screen_pass) => Rays::Inline,
            (Rays::Hardware, Some(_)) | (Rays::Auto, Some(QueryLimits { are_fastest: true, .. })) => Rays::Hardware,
            _ => Rays::Screen,
        };
        Ok(Self {
            settings,
            device,
            hardware,
            filter,
            rays,
            is_screen_only: false,
            has_untraced: false,
            lacks_geometry: false,
            depth,
            cubes,
            tint: None,
            has_volumes: false,
        })
    }

    /// For a scene whose meshes have up to this tint. The colour map takes the place of `edge`'s silhouettes.
    pub(crate) fn with_tint(self, wanted: Option<Tint>) -> Self {
        let tint = if self.reads_depth() { wanted } else { wanted.min(Some(Tint::Cutout)) };
        let filter =
            if self.filter == Filter::Edge && tint == Some(Tint::Glass) { Filter::Linear } else { self.filter };
        Self { filter, tint, ..self }
    }

    /// The fallback for a scene whose geometry the device cannot hold. The host's shaders need not change for it.
    pub(crate) fn without_geometry(&self) -> Self {
        let tint = self.tint.min(Some(Tint::Cutout));
        Self { filter: Filter::Linear, tint, lacks_geometry: true, ..self.without_queries() }
    }

    /// The fallback for a scene that the device's acceleration structures cannot hold.
    pub(crate) fn without_queries(&self) -> Self {
        Self { rays: if self.rays == Rays::Hardware { Rays::Screen } else { self.rays }, ..self.clone() }
    }

    /// What the device forced lower.
    pub fn notices(&self) -> impl Iterator<Item = Notice> {
        let (filter, depth) = (wanted_filter(&self.settings), self.settings.depth);
        let why = self.why_filter_is_lowered(filter);
        let filter =
            (filter != self.filter).then_some(Notice::FilterLowered { wanted: filter, used: self.filter, why });
        let depth = (depth != self.depth && depth != Depth::Auto)
            .then_some(Notice::DepthLowered { wanted: depth, used: self.depth });
        let (wanted, used) = (self.settings.cascades, self.cascades());
        let cascades = (wanted != used).then_some(Notice::CascadesLowered { wanted, used });
        let blur = (self.settings.blur > 0.0 && !self.blurs())
            .then_some(Notice::Unblurred { why: "level 9 cannot read depth" });
        let point_maps =
            (self.settings.point_maps == PointMaps::CubeArray && !self.cubes).then_some(Notice::PointMapsLowered);
        let (wanted, used) = (self.settings.rays, self.rays);
        let why = why_no_screen_pass(&self.settings, self.device)
            .unwrap_or("the device has no ray queries, or none for a scene so large");
        let rays = (self.traces() && wanted != Rays::Auto && wanted != used).then_some(Notice::RaysLowered {
            wanted,
            used,
            why,
        });
        let asks_for_rays = ![0, Settings::AUTO_ANTIALIAS].contains(&self.settings.antialias);
        let jagged = (asks_for_rays && !self.traces()).then_some(Notice::Jagged);
        [filter, depth, cascades, blur, point_maps, rays, jagged].into_iter().flatten()
    }

    /// The packets of rays for a pixel that needs any, or 0 if lookups answer for pixels' centres.
    pub(crate) fn packets(&self, camera: &Camera) -> u32 {
        match self.settings.antialias {
            Settings::AUTO_ANTIALIAS => (!camera.is_supersampled).into(),
            rays => rays.div_ceil(PACKET_RAYS),
        }
    }

    fn why_filter_is_lowered(&self, wanted: Filter) -> &'static str {
        match (wanted, why_no_screen_pass(&self.settings, self.device)) {
            _ if self.lacks_geometry => "the device has no room for the scene's edges and ray-tracing data",
            (Filter::Area, Some(why)) => why,
            (Filter::Edge, _) if self.tint == Some(Tint::Glass) => "it cannot colour shadows, so use exact for glass",
            _ => "the device or the profile cannot run it",
        }
    }

    /// Whether shaders can gather four texels in one read.
    pub fn gathers(&self) -> bool {
        self.device.gathers
    }

    /// Whether shadow edges are blurred on the screen.
    pub fn blurs(&self) -> bool {
        self.settings.blur > 0.0 && self.reads_depth()
    }

    /// Whether point lights go into the cube array.
    pub fn uses_cubes(&self) -> bool {
        self.cubes
    }

    /// Whether views with dynamic casters keep a copy of their static ones. A colour map holds only the glass that no
    /// opaque caster hides, so it must be drawn after them all.
    pub(crate) fn has_static_cache(&self) -> bool {
        self.settings.cache && self.reads_depth() && !self.has_color_map()
    }

    /// How far from the camera shadows reach, in world units. It may be infinite.
    pub(crate) fn shadow_distance(&self) -> f64 {
        self.settings.shadow_distance.map_or(f64::INFINITY, f64::from)
    }

    /// Whether depth runs from 1 at the light to 0 far from it. The classic biases assume the opposite.
    pub fn reversed(&self) -> bool {
        self.bias_kind() == BiasKind::Plane
    }

    /// The k of [`Bias::Angle`].
    pub(crate) fn angle_bias_factor(&self) -> f32 {
        if self.filter == Filter::Point { 0.001 } else { 0.0005 }
    }

    /// The depth of a texel that holds no caster.
    pub fn far_depth(&self) -> f32 {
        if self.reversed() { 0.0 } else { 1.0 }
    }

    /// The bias that shaders apply.
    pub fn bias_kind(&self) -> BiasKind {
        match self.settings.bias {
            Bias::Angle => BiasKind::Angle,
            Bias::Fixed { .. } => BiasKind::Fixed,
            Bias::Auto if self.reads_depth() => BiasKind::Plane,
            Bias::Auto => BiasKind::SlopeOffset,
        }
    }

    /// How far silhouette lines are pulled towards the light, in stored depth, so that rounding does not hide them
    /// behind their own triangles. Both are rounded, so it is two steps of 16 bits. Otherwise it is some seven steps
    /// of 24 bits, which also covers the rasteriser's single precision. Relative depth has no fixed step.
    pub fn line_depth_step(&self) -> f32 {
        match self.depth {
            Depth::Bits16 => 2.0 / 65535.0,
            _ if self.depth_is_relative() => 0.0,
            _ => 4e-7,
        }
    }

    /// Whether the marks are a colour map: what glass absorbs, and how near the light it comes.
    pub fn has_color_map(&self) -> bool {
        self.tint == Some(Tint::Glass) && !self.traces()
    }

    /// Whether rays have the code for volumes. A colour map needs none.
    pub fn shades_volumes(&self) -> bool {
        self.has_volumes && self.shades_glass() && self.traces()
    }

    /// Whether hosts' shaders have the code for glass. Rays need it for a cut-out's vertex alpha too.
    pub fn shades_glass(&self) -> bool {
        self.has_color_map() || (self.tint.is_some() && self.traces())
    }

    /// The bytes of the texture of marks for each texel of the maps: 0 where there is none.
    pub fn mark_bytes(&self) -> u64 {
        match self.filter {
            _ if self.has_color_map() => 8,
            Filter::Exact | Filter::Area => 1,
            Filter::Edge => 2,
            _ => 0,
        }
    }

    pub(crate) fn texel_bytes(&self) -> u64 {
        self.mark_bytes() + if self.depth == Depth::Bits16 { 2 } else { 4 }
    }

    /// Whether the filter needs the meshes' edges.
    pub fn has_geometry(&self) -> bool {
        self.traces() || self.filter == Filter::Edge
    }

    /// The width of the geometry texture in texels, and the most rows that it may have: a power of two.
    pub fn geometry_width(&self) -> u32 {
        1 << self.device.max_texture_size.clamp(LEAST_GEOMETRY_SIDE, LARGEST_GEOMETRY_SIDE).ilog2()
    }

    /// Whether the filter casts rays.
    pub fn traces(&self) -> bool {
        matches!(self.filter, Filter::Exact | Filter::Area)
    }

    /// The filter of hosts' own lookups. Under `area` the marks leave no room for a colour map, so glass takes a ray.
    pub fn inline_filter(&self) -> Filter {
        match self.filter {
            Filter::Area if self.shades_glass() => Filter::Exact,
            Filter::Area => Filter::Soft,
            filter => filter,
        }
    }

    /// Whether lights have their size, so that maps need room for penumbrae.
    pub(crate) fn has_penumbrae(&self) -> bool {
        matches!(self.filter, Filter::Soft | Filter::Area)
    }

    /// Whether the geometry holds the library's own BVH.
    pub(crate) fn has_bvh(&self) -> bool {
        self.traces() && !(self.rays == Rays::Hardware && self.is_screen_only)
    }

    /// Whether whatever marks a texel also writes its depth there. A texel's depth then bounds all that lies in it, and
    /// rays can stop there. That would spoil a map that is ever filtered, and glass is in none.
    pub fn marks_write_depth(&self) -> bool {
        self.filter == Filter::Exact && !self.has_untraced && !self.shades_glass()
    }

    /// Whether hosts' shaders read the screen mask.
    pub fn has_screen_pass(&self) -> bool {
        self.rays != Rays::Inline
    }

    /// Whether depth is as precise, for its size, at any distance from a spot or point light.
    pub fn depth_is_relative(&self) -> bool {
        self.reversed() && self.depth == Depth::Bits32 && self.device.fine_depth_near_zero
    }

    /// A bound on the error of a stored depth, apart from that which is in proportion to it. Rounding to 16 bits costs
    /// half a step, and the rasteriser's single precision a little more. With more bits, that precision is the limit.
    pub(crate) fn depth_step(&self) -> f32 {
        match self.depth {
            Depth::Bits16 => 0.6 / 65535.0,
            _ if self.depth_is_relative() => 0.0,
            _ => 1.5 * f32::EPSILON,
        }
    }

    /// The texels that a lookup reads to each side of a point, and that silhouettes keep from a tile's border.
    pub(crate) fn kernel_radius(&self) -> u32 {
        match self.filter {
            Filter::Pcf => self.settings.pcf_radius.ceil() as u32 + 2,
            Filter::Soft | Filter::Area | Filter::Exact | Filter::Edge => 3,
            _ => 1,
        }
    }

    /// The side of the smallest view, in texels. At least half of it lies inside the margins.
    pub(crate) fn least_size(&self) -> u32 {
        let least = (4 * self.kernel_radius()).next_power_of_two();
        least.max(self.settings.map_size.map_or(LEAST_SIZE, |size| size.next_power_of_two().min(LEAST_SIZE)))
    }

    /// The longest side of a view or of the atlas, in texels: a power of two.
    pub(crate) fn largest_size(&self) -> u32 {
        1 << self.device.max_texture_size.clamp(2 * LEAST_SIZE, LARGEST_SIZE).ilog2()
    }

    /// About the largest that a cube face gets.
    pub(crate) fn typical_size(&self) -> f64 {
        self.settings.map_size.map_or(1024.0, |size| f64::from(size) / 2.0)
    }

    /// The size past which a view that spans this many pixels gains little. Filters that show the texels
    /// want them smaller than pixels; those that blur them, or whose rays suffice, do not.
    pub(crate) fn texels_for(&self, pixels_across: f64, rays_suffice: bool) -> f64 {
        pixels_across
            * match self.filter {
                Filter::Exact if rays_suffice => 0.55,
                Filter::Pcf | Filter::Area => 0.7,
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

/// Why the settings or the device leave no screen pass, with the remedy, if they do.
fn why_no_screen_pass(settings: &Settings, device: Capabilities) -> Option<&'static str> {
    match () {
        () if device.max_storage_bytes == 0 || device.max_texture_size < LEAST_GEOMETRY_SIDE => {
            Some("the screen pass needs compute shaders, which the device or the profile lacks")
        }
        () if settings.blur > 0.0 => Some("a blur takes the place of the screen pass, so set blur to 0"),
        () if settings.rays == Rays::Inline => Some("inline rays have no screen pass, so set rays to auto"),
        () => None,
    }
}
