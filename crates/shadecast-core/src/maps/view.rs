//! One cascade, face or spot map: what it holds, and what must be drawn to bring it up to date.

use glam::{DMat4, DVec4};

use super::cull::{Hit, Summary, Volume};
use super::{Proxy, Tile, depth_range};
use crate::config::Config;
use crate::fit::{Context, Request};
use crate::scene::Mobility::{Dynamic, Static};
use crate::scene::{ByMobility, Mobility, Scene};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Atlas(Tile),
    CubeLayer(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct ShadowView {
    /// Names the view among its light's views, from frame to frame.
    pub(super) key: u8,
    pub face: Option<u8>,
    pub volume: Volume,
    pub place: Place,
    /// The view's tile in the static cache, while dynamic casters are in view.
    pub cached: Option<Tile>,
    /// The near and far planes.
    depths: (f64, f64),
    pub(super) casters: ByMobility<Summary>,
    /// The revisions of the sets that `casters` was taken from.
    revisions: ByMobility<u64>,
}

/// What a frame does to a view, in this order: draw the static casters, save them or restore them, and draw the
/// dynamic ones.
#[derive(Debug, Default)]
pub(crate) struct Work {
    /// Which sets are drawn. Drawing the static casters clears the tile, so the dynamic ones are then drawn too.
    pub draws: ByMobility<bool>,
    /// Whether the static casters are copied into the static cache.
    pub saves: bool,
    /// The tile of the static cache that is copied over the view.
    pub restores_from: Option<Tile>,
    /// Whether the tile held dynamic casters before this frame.
    pub(super) held_dynamic_casters: bool,
    /// The parts of casters to draw, or `None` for a set that was not culled in this frame.
    hits: ByMobility<Option<Vec<Hit>>>,
    /// Rectangles of marks that stand for the casters left out of `hits`.
    pub proxies: ByMobility<Vec<Proxy>>,
}

impl Work {
    /// Culls each set that is drawn, unless that is already done, and drops the hits of the others.
    pub(super) fn cull_what_is_drawn(&mut self, scene: &Scene, view: &ShadowView) {
        self.draws[Dynamic] |= self.draws[Static];
        for mobility in Mobility::BOTH {
            let cull = || view.cull(scene, mobility);
            self.hits[mobility] = self.draws[mobility].then(|| self.hits[mobility].take().unwrap_or_else(cull));
        }
    }

    pub(super) fn is_idle(&self) -> bool {
        !(self.draws[Static] || self.draws[Dynamic] || self.saves) && self.restores_from.is_none()
    }

    pub(super) fn replace_hits(&mut self, mobility: Mobility, hits: Vec<Hit>, proxies: Vec<Proxy>) {
        (self.hits[mobility], self.proxies[mobility]) = (Some(hits), proxies);
    }

    /// The parts of casters to draw.
    pub fn hits(&self, mobility: Mobility) -> &[Hit] {
        self.hits[mobility].as_deref().unwrap_or_default()
    }
}

impl ShadowView {
    /// `old` is this view in the last plan, and `has_texels` says whether its texture still holds what that drew.
    /// `clearance` gives the distance from the light to the nearest caster.
    pub(super) fn update(
        &Context { scene, config, .. }: &Context<'_>,
        &Request { key, face, .. }: &Request,
        volume: Volume,
        place: Place,
        old: Option<&Self>,
        has_texels: bool,
        clearance: impl FnOnce() -> f64,
    ) -> (Self, Work) {
        let same_volume = old.filter(|old| old.volume == volume);
        let reusable = same_volume.filter(|old| has_texels && config.settings.cache && old.place == place);
        let revisions = scene.casters.revisions();
        let mut work = Work::default();
        let casters = ByMobility::from_fn(|mobility| match reusable {
            Some(old) if old.revisions[mobility] == revisions[mobility] => old.casters[mobility],
            _ => {
                let (summary, hits) = volume.cull(scene, &scene.casters.sets[mobility]);
                work.hits[mobility] = Some(hits);
                summary
            }
        });
        let depths = match same_volume {
            Some(old) if old.casters == casters => old.depths,
            _ => depth_range::fit(config, &volume, &casters, same_volume.map(|old| old.depths), clearance),
        };

        let has_changed = |mobility| {
            reusable.is_none_or(|old| {
                old.depths != depths || old.casters[mobility].signature != casters[mobility].signature
            })
        };
        work.draws[Static] = has_changed(Static);
        work.draws[Dynamic] = has_changed(Static) || has_changed(Dynamic);
        work.held_dynamic_casters = old.is_some_and(Self::has_dynamic_casters);
        (Self { key, face, volume, place, cached: old.and_then(|old| old.cached), depths, casters, revisions }, work)
    }

    pub fn cull(&self, scene: &Scene, mobility: Mobility) -> Vec<Hit> {
        self.volume.cull(scene, &scene.casters.sets[mobility]).1
    }

    pub(super) fn has_dynamic_casters(&self) -> bool {
        self.casters[Dynamic].triangles > 0
    }

    /// The texels that the view uses in the atlas, or in its layer of the cube array. A set map size may leave some of
    /// an atlas's tile unused.
    pub fn tile(&self) -> Tile {
        let size = self.volume.window.size;
        match self.place {
            Place::Atlas(tile) => Tile { size, ..tile },
            Place::CubeLayer(_) => Tile { size, x: 0, y: 0 },
        }
    }

    /// The view's layer of the cube array, or 0 in the atlas.
    pub fn cube_layer(&self) -> u32 {
        if let Place::CubeLayer(layer) = self.place { layer } else { 0 }
    }

    /// The scale and offset that give stored depth from z for a sun, and from 1 / z for the others.
    pub fn depth_line(&self, config: &Config) -> (f64, f64) {
        let (near, far) = self.depths;
        let (near, far) = if self.volume.perspective { (1.0 / near, 1.0 / far) } else { (near, far) };
        let (zero, one) = if config.reversed() { (far, near) } else { (near, far) };
        (1.0 / (one - zero), -zero / (one - zero))
    }

    /// The matrix to the clip space of the view's own tile. A `pancaked` caster gets one depth all over.
    pub fn clip_from_world(&self, config: &Config, pancaked: bool) -> DMat4 {
        let window = self.volume.window.bounds();
        let (centre, half) = (window.centre(), window.size() * 0.5);
        let (scale, offset) = self.depth_line(config);
        // Clip w = `w` · p, and clip z = (`z` × scale + `w` × offset) · p, for a point p in the view's space.
        let (w, z) = match (self.volume.perspective, pancaked) {
            (true, _) => (DVec4::Z, DVec4::W),
            (false, false) => (DVec4::W, DVec4::Z),
            (false, true) => (DVec4::W, DVec4::W * self.volume.pancake_at),
        };
        let (x, y) = ((DVec4::X - w * centre.x) / half.x, (w * centre.y - DVec4::Y) / half.y);
        DMat4::from_cols(x, y, z * scale + w * offset, w).transpose() * self.volume.view_from_world
    }

    /// The largest tolerance of the view's casters, in world units.
    pub fn tolerance(&self) -> f64 {
        self.casters[Static].tolerance.max(self.casters[Dynamic].tolerance)
    }

    /// A bound on how far single precision may have moved a caster, in world units: one step of its largest
    /// coordinate, and for a sun one step of the depth range.
    pub fn rounding(&self) -> f64 {
        let depth_range = if self.volume.perspective { 0.0 } else { self.depths.1 - self.depths.0 };
        (self.casters[Static].magnitude.max(self.casters[Dynamic].magnitude) + depth_range) * f64::from(f32::EPSILON)
    }
}
