//! What a frame really uses: the settings, resolved against the device, the scene and any refused memory.

mod capabilities;
mod depth;
mod lookup;
mod resolve;
mod technique;
#[cfg(test)]
mod tests;

pub use capabilities::{Capabilities, QueryLimits, Tier};
pub use lookup::{BiasKind, Lookup, Part, Switch};
pub(crate) use resolve::{Conditions, LEVEL_9_TESTED_VIEWS, Refusals};
pub use technique::{Filtering, Marks, Technique};

use crate::camera::Camera;
use crate::mask::Tint;
use crate::report::Notice;
use crate::settings::{Depth, Rays, Settings};

/// The side of the smallest view, unless the settings ask for less. Smaller ones would let more lights into a full
/// budget, with shadows of no use.
const LEAST_SIZE: u32 = 32;
/// The most that Direct3D 11 and most other devices allow. Places in the atlas must fit 16 bits.
const LARGEST_SIZE: u32 = 16384;
/// The texels across one pixel that suffice where rays decide every edge.
const TEXELS_PER_TRACED_PIXEL: f64 = 0.55;
/// The rays that share one walk of the BVH.
const PACKET_RAYS: u32 = 8;

/// What is really in use. Only `Conditions::resolve` makes one, and nothing changes it afterwards.
#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    /// What was asked for.
    pub settings: Settings,
    /// The device, as far as the profile allows.
    pub device: Capabilities,
    /// The whole device.
    pub hardware: Capabilities,
    /// The profile's class of hardware.
    pub tier: Tier,
    /// How maps become shadows.
    pub technique: Technique,
    /// The variant of hosts' shaders.
    pub lookup: Lookup,
    /// Never [`Rays::Auto`]. It is [`Rays::Inline`] wherever there is no screen pass.
    pub rays: Rays,
    /// The maps' precision.
    pub depth: Depth,
    /// The most cascades that a sun gets.
    pub(crate) cascades: u32,
    /// The MiB that maps and screen passes may take.
    pub(crate) budget: u32,
    /// The most rows that the geometry may have.
    pub(crate) geometry_rows: u32,
    /// Whether the geometry holds the library's own BVH.
    pub(crate) has_bvh: bool,
    /// Whether rays would miss one of the scene's casters.
    pub(crate) has_untraced: bool,
    /// The greatest tint that any caster gets.
    pub(crate) tint: Option<Tint>,
    /// What is less than was asked for, and why.
    pub lowered: Vec<Notice>,
}

impl Config {
    /// Whether the technique casts rays.
    pub fn traces(&self) -> bool {
        self.technique.traces()
    }

    /// Whether the technique needs the meshes' edges.
    pub(crate) fn has_geometry(&self) -> bool {
        self.technique.marks.is_some()
    }

    /// What the texture of marks holds, if there is one.
    pub fn marks(&self) -> Option<Marks> {
        self.technique.marks.or((self.tint == Some(Tint::Glass)).then_some(Marks::ColorMap))
    }

    /// Whether rays or a colour map take the casters' tints into account.
    pub(crate) fn shades_glass(&self) -> bool {
        self.marks() == Some(Marks::ColorMap) || (self.tint.is_some() && self.traces())
    }

    /// Whether no lookup ever filters a map, so that a mark is always a safe answer.
    pub(crate) fn is_unfiltered(&self) -> bool {
        self.technique.filtering == Filtering::None && !self.has_untraced
    }

    /// Whether whatever marks a texel also writes its depth there. A texel's depth then bounds all that lies in it, and
    /// rays can stop there. That would spoil a map that is ever filtered, and glass is in none.
    pub fn marks_write_depth(&self) -> bool {
        self.is_unfiltered() && !self.shades_glass()
    }

    /// Whether views with dynamic casters keep a copy of their static ones. A colour map holds only the glass that no
    /// opaque caster hides, so it must be drawn after them all.
    pub(crate) fn has_static_cache(&self) -> bool {
        self.settings.cache && !self.tier.is_level_9() && self.marks() != Some(Marks::ColorMap)
    }

    /// The packets of rays for a pixel that needs any, or 0 if lookups answer for pixels' centres.
    pub(crate) fn packets(&self, camera: &Camera) -> u32 {
        match self.settings.antialias {
            Settings::AUTO_ANTIALIAS => (!camera.is_supersampled).into(),
            rays => rays.div_ceil(PACKET_RAYS),
        }
    }

    /// How far from the camera shadows reach, in world units. It may be infinite.
    pub(crate) fn shadow_distance(&self) -> f64 {
        self.settings.shadow_distance.map_or(f64::INFINITY, f64::from)
    }

    /// The bytes of one texel of the maps, with its mark.
    pub(crate) fn texel_bytes(&self) -> u64 {
        let mark = self.marks().map_or(0, |marks| match marks {
            Marks::Rays => 1,
            Marks::Edges => 2,
            Marks::ColorMap => 8,
        });
        mark + if self.depth == Depth::Bits16 { 2 } else { 4 }
    }

    /// The texels that a lookup reads to each side of a point, and that silhouettes keep from a tile's border.
    pub(crate) fn kernel_radius(&self) -> u32 {
        match self.technique.filtering {
            Filtering::Radius => self.settings.pcf_radius.ceil() as u32 + 2,
            Filtering::Nearest | Filtering::Bilinear if !self.has_geometry() => 1,
            _ => 3,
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

    /// The size past which a view that spans this many pixels gains little.
    pub(crate) fn texels_for(&self, pixels_across: f64, rays_suffice: bool) -> f64 {
        let is_traced = rays_suffice && self.technique.filtering == Filtering::None;
        pixels_across * if is_traced { TEXELS_PER_TRACED_PIXEL } else { self.technique.texels_per_pixel }
    }
}
