//! The settings that a game can change, as Bevy's reflection sees them.

use bevy::prelude::*;
use shadecast::{Filter, Rays, Settings};

/// How shadows are drawn. A change shows in the same frame. A value that is out of range is logged, and changes nothing.
#[derive(Resource, Reflect, Clone, Debug, PartialEq)]
#[reflect(Resource, Default, Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ShadecastSettings {
    /// False gives every light back to Bevy. The default is true.
    pub enabled: bool,
    /// How a map becomes a shadow. The default is the most accurate hard shadow that the device runs.
    pub filter: ShadecastFilter,
    /// Where rays are cast for a camera with a depth prepass. The default is the fastest way that the device has.
    pub rays: ShadecastRays,
    /// The rays, up to 64 in steps of 8, across each pixel that a shadow's edge crosses. With 0 edges are jagged. The default is
    /// [`Settings::AUTO_ANTIALIAS`], which takes 8.
    pub antialias: u32,
    /// Under [`ShadecastFilter::Area`], the rays for a pixel in a penumbra in each frame: 1 to 16. The default is 2.
    pub area_rays: u32,
    /// The radius of [`ShadecastFilter::Pcf`] in texels, from 0 to 8. The default is 1.
    pub pcf_radius: f32,
    /// How far from the camera shadows reach, in world units. By default they reach all that it sees.
    pub shadow_distance: Option<f32>,
    /// Texels along one cascade, cube face or spot map, 16 or more. By default each follows what it covers on screen.
    pub map_size: Option<u32>,
    /// The most cascades that a directional light gets, from 1 to 8. The default is 4.
    pub cascades: u32,
    /// The memory for all maps and visibility buffers together, in MiB. The default is 256.
    pub budget: u32,
    /// Whether a map is kept until something in it changes. The default is true.
    pub cache: bool,
}

/// How a map becomes a shadow: [`shadecast::Filter`], with reflection.
#[derive(Reflect, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[reflect(Default, Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum ShadecastFilter {
    /// The most accurate hard shadow that the device runs.
    #[default]
    Auto,
    /// Hard shadows, as a ray tracer gives them.
    Exact,
    /// Soft shadows from each light's size, as a ray tracer gives them. Without a depth prepass it acts as [`Self::Soft`].
    Area,
    /// Soft shadows from each light's size, by the maps alone.
    Soft,
    /// Straight edges from the silhouettes in the maps, with no rays.
    Edge,
    /// Percentage-closer filtering.
    Pcf,
    /// Four texels, interpolated.
    Linear,
    /// One texel.
    Point,
}

/// Where rays are cast: [`shadecast::Rays`], with reflection.
#[derive(Reflect, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[reflect(Default, Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum ShadecastRays {
    /// The fastest way that the device has.
    #[default]
    Auto,
    /// In each material's shader.
    Inline,
    /// In a compute pass.
    Screen,
    /// In a compute pass, by ray queries.
    Hardware,
}

impl Default for ShadecastSettings {
    fn default() -> Self {
        let Settings { antialias, area_rays, pcf_radius, shadow_distance, map_size, cascades, budget, cache, .. } =
            default();
        let (filter, rays) = default();
        Self {
            enabled: true,
            filter,
            rays,
            antialias,
            area_rays,
            pcf_radius,
            shadow_distance,
            map_size,
            cascades,
            budget,
            cache,
        }
    }
}

impl ShadecastSettings {
    pub(crate) fn for_library(&self) -> Settings {
        let mut settings = Settings::default();
        settings.filter = match self.filter {
            ShadecastFilter::Auto => Filter::Auto,
            ShadecastFilter::Exact => Filter::Exact,
            ShadecastFilter::Area => Filter::Area,
            ShadecastFilter::Soft => Filter::Soft,
            ShadecastFilter::Edge => Filter::Edge,
            ShadecastFilter::Pcf => Filter::Pcf,
            ShadecastFilter::Linear => Filter::Linear,
            ShadecastFilter::Point => Filter::Point,
        };
        settings.rays = match self.rays {
            ShadecastRays::Auto => Rays::Auto,
            ShadecastRays::Inline => Rays::Inline,
            ShadecastRays::Screen => Rays::Screen,
            ShadecastRays::Hardware => Rays::Hardware,
        };
        settings.antialias = self.antialias;
        settings.area_rays = self.area_rays;
        settings.pcf_radius = self.pcf_radius;
        settings.shadow_distance = self.shadow_distance;
        settings.map_size = self.map_size;
        settings.cascades = self.cascades;
        settings.budget = self.budget;
        settings.cache = self.cache;
        settings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_setting_of_the_library_is_passed_on_or_left_out_on_purpose() {
        let changed = ShadecastSettings {
            enabled: true,
            filter: ShadecastFilter::Pcf,
            rays: ShadecastRays::Inline,
            antialias: 3,
            area_rays: 5,
            pcf_radius: 2.5,
            shadow_distance: Some(9.0),
            map_size: Some(64),
            cascades: 2,
            budget: 7,
            cache: false,
        };
        let (changed, usual) = (changed.for_library(), Settings::default());
        assert_eq!(ShadecastSettings::default().for_library(), usual);
        let left_out =
            Settings::FIELDS.iter().map(|field| field.name).filter(|name| changed.get(name) == usual.get(name));
        // The settings left out serve the classic techniques, or would change the layout of the bind group.
        assert_eq!(left_out.collect::<Vec<_>>(), ["depth", "bias", "cull", "outside", "blur", "point-maps", "profile"]);
    }
}
