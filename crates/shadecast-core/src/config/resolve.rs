//! Resolves the settings into a [`Config`], with the reason for each thing that was lowered.

use super::{BiasKind, Capabilities, Config, Lookup, Marks, Technique, Tier};
use crate::mask::Tint;
use crate::report::Notice;
use crate::settings::{Bias, Cull, Depth, Filter, PointMaps, Profile, Rays, Settings};

/// The sides of the largest geometry texture: 64 MiB with what WebGL2 promises, and 1 GiB with what WebGPU does.
const LEAST_GEOMETRY_SIDE: u32 = 2048;
const LARGEST_GEOMETRY_SIDE: u32 = 8192;
/// The views that one level 9 shader can test a point against: one for each component of a register.
pub(crate) const LEVEL_9_TESTED_VIEWS: usize = 4;
const NO_ROOM: &str = "the device has no room for the scene's edges and ray-tracing data";

/// All that a [`Config`] depends on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Conditions {
    pub settings: Settings,
    pub hardware: Capabilities,
    /// Whether the host has said that its shaders cast no rays of their own.
    pub is_screen_only: bool,
    /// The greatest tint that any of the scene's meshes has had, and whether any has had a volume.
    pub tint: Option<Tint>,
    pub has_volumes: bool,
    /// Whether the scene has a caster that no ray can hit.
    pub has_untraced: bool,
    pub refusals: Refusals,
}

/// What the device could not give under the present settings.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Refusals {
    /// The most MiB of maps, and the most rows of geometry, that are still worth asking for.
    pub budget: Option<u32>,
    pub geometry_rows: Option<u32>,
    /// The triangles and casters of a scene for which the geometry had no room at all.
    pub overflowed_at: Option<usize>,
    /// Whether the device's acceleration structures could not hold the scene.
    pub queries: bool,
}

impl Conditions {
    pub fn new(settings: Settings, hardware: Capabilities) -> Self {
        let (is_screen_only, tint, has_volumes, has_untraced, refusals) = Default::default();
        Self { settings, hardware, is_screen_only, tint, has_volumes, has_untraced, refusals }
    }

    pub fn resolve(&self) -> Config {
        let (settings, refusals, tier) = (&self.settings, self.refusals, Tier::of(self.settings.profile));
        let device = self.hardware.within(settings.profile);
        let (allowed, why) = self.best_technique(&device);
        let lookup = self.lookup(allowed, &device);
        // A scene that overflows the geometry gets a lesser technique, which the same shaders can run.
        let overflows = refusals.overflowed_at.is_some() && allowed.marks.is_some();
        let (technique, why) = if overflows { (Technique::of(Filter::Linear), Some(NO_ROOM)) } else { (allowed, why) };
        let colors = !tier.is_level_9() && !overflows;
        let rays = match settings.rays {
            _ if !lookup.has_screen_pass => Rays::Inline,
            // Ray queries have not been timed on hardware, so `auto` does not take them.
            Rays::Hardware if technique.traces() && self.why_no_queries(&device).is_none() => Rays::Hardware,
            _ => Rays::Screen,
        };
        let mut config = Config {
            settings: settings.clone(),
            device,
            hardware: self.hardware,
            tier,
            technique,
            lookup,
            rays,
            depth: match (settings.depth, settings.profile) {
                (Depth::Auto, Profile::Level9_1) => Depth::Bits16,
                (depth, _) => depth.at_most(device.max_depth),
            },
            cascades: settings.cascades.min(if tier.is_level_9() { LEVEL_9_TESTED_VIEWS as u32 } else { u32::MAX }),
            budget: settings.budget.min(refusals.budget.unwrap_or(u32::MAX)),
            geometry_rows: lookup.geometry_width.min(refusals.geometry_rows.unwrap_or(u32::MAX)),
            has_bvh: technique.traces() && !(rays == Rays::Hardware && self.is_screen_only),
            has_untraced: self.has_untraced && allowed.traces(),
            tint: if colors { self.tint } else { self.tint.min(Some(Tint::Cutout)) },
            lowered: Vec::new(),
        };
        config.lowered = self.lowered(&config, why);
        config
    }

    fn wanted_filter(&self) -> Filter {
        match self.settings.filter {
            Filter::Auto if self.settings.profile == Profile::Level9_1 => Filter::Point,
            Filter::Auto if self.settings.bias == Bias::Auto && self.settings.cull == Cull::None => Filter::Exact,
            Filter::Auto => Filter::Linear,
            filter => filter,
        }
    }

    /// The first of the wanted technique and its fallbacks that can run, and why the wanted one cannot.
    fn best_technique(&self, device: &Capabilities) -> (Technique, Option<&'static str>) {
        let mut technique = Technique::of(self.wanted_filter());
        let why = self.obstacle(technique, device);
        while self.obstacle(technique, device).is_some() {
            technique = Technique::of(technique.fallback);
        }
        (technique, why)
    }

    /// Why a technique cannot run, with any remedy.
    fn obstacle(&self, technique: Technique, device: &Capabilities) -> Option<&'static str> {
        let emulates_gather = self.settings.profile == Profile::WebGl2 && device.emulates_gather;
        let tier = if emulates_gather { Tier::Level10_1 } else { Tier::of(self.settings.profile) };
        match self.why_no_screen_pass(device) {
            Some(why) if technique.samples_lights() => Some(why),
            _ if technique.needs > tier && tier.is_level_9() => Some("level 9 can only compare depths"),
            _ if technique.needs > tier => Some("it gathers texels, which needs level 10_1"),
            _ if technique.marks.is_some() && device.max_texture_size < LEAST_GEOMETRY_SIDE => Some(NO_ROOM),
            // The colour map would take the marks' texture.
            _ if technique.marks == Some(Marks::Edges) && self.tint == Some(Tint::Glass) => {
                Some("it cannot colour shadows, so use exact for glass")
            }
            _ => None,
        }
    }

    fn why_no_screen_pass(&self, device: &Capabilities) -> Option<&'static str> {
        if device.max_storage_bytes == 0 || device.max_texture_size < LEAST_GEOMETRY_SIDE {
            Some("the screen pass needs compute shaders, which the device or the profile lacks")
        } else if self.settings.blur > 0.0 {
            Some("a blur takes the place of the screen pass, so set blur to 0")
        } else {
            (self.settings.rays == Rays::Inline).then_some("inline rays have no screen pass, so set rays to auto")
        }
    }

    fn why_no_queries(&self, device: &Capabilities) -> Option<&'static str> {
        match device.ray_queries {
            None => Some("the device has no ray queries"),
            Some(limits) if limits.are_faulty => Some("wgpu's ray queries give wrong answers on this back end"),
            Some(_) => self.refusals.queries.then_some("the device's ray queries cannot hold a scene so large"),
        }
    }

    fn lookup(&self, technique: Technique, device: &Capabilities) -> Lookup {
        let (settings, traces) = (&self.settings, technique.traces());
        let reads_depth = !Tier::of(settings.profile).is_level_9();
        let glass = if traces { self.tint.is_some() } else { reads_depth && self.tint == Some(Tint::Glass) };
        Lookup {
            filter: match technique.shader {
                Some(_) => technique.filter,
                // The marks leave no room for a colour map, so glass takes a ray.
                None if glass => Technique::EXACT.filter,
                None => technique.fallback,
            },
            bias: match settings.bias {
                Bias::Angle => BiasKind::Angle,
                Bias::Fixed { .. } => BiasKind::Fixed,
                Bias::Auto if reads_depth => BiasKind::Plane,
                Bias::Auto => BiasKind::SlopeOffset,
            },
            cubes: settings.point_maps == PointMaps::CubeArray
                && device.max_cube_layers > 0
                && (!traces || device.cubes_beside_rays),
            blurs: settings.blur > 0.0 && reads_depth,
            gathers: device.gathers,
            blends: reads_depth,
            glass,
            volumes: glass && traces && self.has_volumes,
            has_screen_pass: traces && self.why_no_screen_pass(device).is_none(),
            is_screen_only: self.is_screen_only,
            queries: false,
            geometry_width: 1 << device.max_texture_size.clamp(LEAST_GEOMETRY_SIDE, LARGEST_GEOMETRY_SIDE).ilog2(),
        }
    }

    /// A notice for each setting that `config` falls short of. `why` is the filter's reason, if that is one of them.
    fn lowered(&self, config: &Config, why: Option<&'static str>) -> Vec<Notice> {
        let Settings { depth, cascades, blur, point_maps, rays, antialias, budget, .. } = self.settings;
        let no_rays = self.why_no_screen_pass(&config.device).or(self.why_no_queries(&config.device));
        let counts_rays = ![0, Settings::AUTO_ANTIALIAS].contains(&antialias);
        let notices = [
            why.map(|why| Notice::FilterLowered { wanted: self.wanted_filter(), used: config.technique.filter, why }),
            (depth != Depth::Auto && depth != config.depth)
                .then_some(Notice::DepthLowered { wanted: depth, used: config.depth }),
            (cascades != config.cascades)
                .then_some(Notice::CascadesLowered { wanted: cascades, used: config.cascades }),
            (blur > 0.0 && !config.lookup.blurs).then_some(Notice::Unblurred { why: "level 9 cannot read depth" }),
            (point_maps == PointMaps::CubeArray && !config.lookup.cubes).then_some(Notice::PointMapsLowered),
            no_rays
                .filter(|_| config.traces() && rays != Rays::Auto && rays != config.rays)
                .map(|why| Notice::RaysLowered { wanted: rays, used: config.rays, why }),
            (counts_rays && !config.traces()).then_some(Notice::Jagged),
            (budget != config.budget).then_some(Notice::BudgetLowered { wanted: budget, used: config.budget }),
            (self.tint > config.tint).then_some(Notice::GlassLowered),
        ];
        notices.into_iter().flatten().collect()
    }
}
