//! One cascade, face or spot map: what it holds, and what must be drawn to bring it up to date.

use glam::{DMat4, DVec4};

use super::cull::{Hit, Summary, Volume};
use super::{Config, Tile};
use crate::Depth;
use crate::fit::{Domain, LightFrame, Window};
use crate::math::Bounds;
use crate::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Atlas(Tile),
    CubeLayer(u32),
}

#[derive(Clone, Debug)]
pub(super) struct View {
    pub key: u8,
    pub volume: Volume,
    pub place: Place,
    /// Where a copy with the still casters alone is kept, while moving ones are in view.
    pub store: Option<Tile>,
    /// The near and far planes.
    pub depths: (f64, f64),
    /// The still and the moving casters.
    pub casters: [Summary; 2],
    /// The revisions of the layers that `casters` was taken from.
    revisions: [u64; 2],
}

/// What a frame does to a view.
#[derive(Debug, Default)]
pub(super) struct Work {
    pub draws_still: bool,
    pub draws_moving: bool,
    /// Whether the tile held moving casters before this frame.
    pub was_mixed: bool,
    pub saves: bool,
    pub restores_from: Option<Tile>,
    /// The still and the moving casters, where they were culled this frame.
    pub hits: [Option<Vec<Hit>>; 2],
}

impl Work {
    /// Culls the layers that are to be drawn and have not been culled yet.
    pub fn complete(&mut self, scene: &Scene, volume: &Volume) {
        self.draws_moving |= self.draws_still;
        let drawn = [self.draws_still, self.draws_moving];
        for ((hits, layer), drawn) in self.hits.iter_mut().zip(scene.casters.layers()).zip(drawn) {
            *hits = drawn.then(|| hits.take().unwrap_or_else(|| volume.cull(scene, layer).1));
        }
    }
}

pub(super) fn volume(config: &Config, frame: &LightFrame, face: Option<u8>, window: Window) -> Volume {
    let fixed = matches!(frame.domain, Domain::Frustum { fixed: true, .. });
    // Soft shadows want the true distance to a caster, so flatten only where precision is at stake.
    let widths = if config.depth == Depth::Bits16 { 1.0 } else { 64.0 };
    let flatten_at = window.near - widths * window.texel.max_element() * f64::from(window.size);
    Volume {
        view_from_world: frame.view_from_world(face),
        perspective: frame.perspective,
        window,
        position: frame.position,
        range: frame.range,
        fixed,
        flatten_at: if fixed || frame.perspective { f64::NEG_INFINITY } else { flatten_at },
    }
}

impl View {
    /// `old` is this view a frame ago, and `intact` says whether its texels are still there. `clearance`
    /// gives the distance from the light to the nearest caster.
    pub fn update(
        (scene, config): (&Scene, &Config),
        (key, volume, place): (u8, Volume, Place),
        old: Option<&Self>,
        intact: bool,
        clearance: impl FnOnce() -> f64,
    ) -> (Self, Work) {
        let same = old.filter(|old| old.volume == volume);
        let reusable = same.filter(|old| intact && config.settings.cache && old.place == place);
        let layers = scene.casters.layers();
        let mut work = Work::default();
        let casters = [0, 1].map(|layer| match reusable {
            Some(old) if old.revisions[layer] == layers[layer].revision => old.casters[layer],
            _ => {
                let (summary, hits) = volume.cull(scene, layers[layer]);
                work.hits[layer] = Some(hits);
                summary
            }
        });
        let depths = match same {
            Some(old) if old.casters == casters => old.depths,
            _ => fit_depths(config, &volume, &casters, same.map(|old| old.depths), clearance),
        };

        let reusable = reusable.filter(|old| old.depths == depths && old.casters[0].signature == casters[0].signature);
        work.draws_still = reusable.is_none();
        work.draws_moving = reusable.is_none_or(|old| old.casters[1].signature != casters[1].signature);
        work.was_mixed = old.is_some_and(Self::has_moving_casters);
        let store = old.and_then(|old| old.store);
        (Self { key, volume, place, store, depths, casters, revisions: layers.map(|layer| layer.revision) }, work)
    }

    pub fn has_moving_casters(&self) -> bool {
        self.casters[1].triangles > 0
    }

    /// The scale and offset that give stored depth from z for a sun, and from 1 / z for the others.
    pub fn depth_line(&self, config: &Config) -> (f64, f64) {
        let (near, far) = self.depths;
        let (near, far) = if self.volume.perspective { (1.0 / near, 1.0 / far) } else { (near, far) };
        let (zero, one) = if config.reversed() { (far, near) } else { (near, far) };
        (1.0 / (one - zero), -zero / (one - zero))
    }

    /// To the clip space of the view's own tile.
    pub fn clip_from_view(&self, config: &Config, flat: bool) -> DMat4 {
        let window = self.volume.window.bounds();
        let (centre, half) = (window.centre(), window.size() * 0.5);
        let (scale, offset) = self.depth_line(config);
        let (w, z) = match (self.volume.perspective, flat) {
            (true, _) => (DVec4::Z, DVec4::W),
            (false, false) => (DVec4::W, DVec4::Z),
            (false, true) => (DVec4::W, DVec4::W * self.volume.flatten_at),
        };
        let (x, y) = ((DVec4::X - w * centre.x) / half.x, (w * centre.y - DVec4::Y) / half.y);
        DMat4::from_cols(x, y, z * scale + w * offset, w).transpose()
    }

    /// How far rounding may have moved a caster, in world units.
    pub fn rounding(&self) -> f64 {
        let depth_range = if self.volume.perspective { 0.0 } else { self.depths.1 - self.depths.0 };
        (self.casters[0].magnitude.max(self.casters[1].magnitude) + depth_range) * f64::from(f32::EPSILON)
    }
}

/// Near and far planes that hug the casters, with slack so that moving ones seldom disturb them.
fn fit_depths(
    config: &Config,
    volume: &Volume,
    [still, moving]: &[Summary; 2],
    old: Option<(f64, f64)>,
    clearance: impl FnOnce() -> f64,
) -> (f64, f64) {
    let window = volume.window.bounds();
    if volume.fixed {
        return (window.min.z, window.max.z);
    }
    let (near, far) = (still.near.min(moving.near), still.far.max(moving.far).min(window.max.z));
    if !volume.perspective {
        let Bounds { min, max } =
            if near <= far { Bounds { min: window.min.with_z(near), max: window.max.with_z(far) } } else { window };
        let (near, far, slack) = (min.z, max.z, (max - min).max_element() * 0.1);
        let fits = |old: &(f64, f64)| {
            old.0 < near - slack * 0.01 && far + slack * 0.01 < old.1 && old.1 - old.0 < far - near + 20.0 * slack
        };
        return old.filter(fits).unwrap_or((near - slack, far + slack));
    }
    if config.depth_is_relative() {
        // Any near plane is as precise as any other, so take one that no caster is likely to cross.
        let scale = window.max.z.min(still.magnitude.max(window.max.z * 1e-6));
        return old.unwrap_or((scale.max(1e-20) * 1e-7, f64::INFINITY));
    }
    let far = if far > 0.0 { far } else { window.max.z.max(1e-20) };
    let steepest = window.magnitude().with_z(1.0).length();
    let near = if near < far * 0.25 { near.max(clearance() / steepest) } else { near };
    let near = near.clamp(far * 1e-9, far * 0.9);
    let fits =
        |old: &(f64, f64)| (near * 0.3..near * 0.999).contains(&old.0) && (far * 1.001..far * 3.0).contains(&old.1);
    old.filter(fits).unwrap_or((near * 0.85, far * 1.1))
}
