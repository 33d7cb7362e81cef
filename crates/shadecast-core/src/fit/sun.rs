//! A sun's cascades.

use glam::{DAffine3, DVec2, DVec3};

use super::splits::{self, Bin, Options};
use super::{Context, Demand, KDop, LightFrame, Request};
use crate::Light;
use crate::config::Filtering;
use crate::math::{Bounds, Plane, clip_hexahedron};

/// The greatest key, since a shader tries the fallback cascade last.
const FALLBACK_KEY: u8 = u8::MAX;
/// The size of a fallback cascade on standby, which shows only for a frame or two until the depth grid catches up.
const STANDBY_SIZE: u32 = 512;
/// One more cascade must cut the error to this share, to be worth its draws.
const REQUIRED_GAIN: f64 = 0.88;
/// Replaces [`REQUIRED_GAIN`] where rays mend the edges, since a finer map then only saves some rays.
const REQUIRED_GAIN_WITH_RAYS: f64 = 0.7;
/// [`Options::area_cost`] for `pcf`, which is chosen for speed and hides coarse texels.
const PCF_AREA_COST: f64 = 3.0;
/// With no depth grid, surfaces that cast nothing may be anywhere. The fallback cascade is sized as if they covered
/// this share of the screen, and as if it spanned this many screen heights.
const UNKNOWN_SCREEN_SHARE: f64 = 0.05;
const UNKNOWN_SCREEN_HEIGHTS: f64 = 4.0;
/// The widest penumbra, as a share of a view's width. Wider ones would leave most texels to the margins.
const WIDEST_PENUMBRA: f64 = 0.5;
/// Grows the casters' box by this share before clipping, so that rounding does not cut off a receiver on its side.
const CLIP_SLACK: f64 = 1e-6;
/// The most bins that the receivers span. More would place splits more finely, at a cost that grows as their square.
const MOST_BINS: f64 = 56.0;
/// The thinnest bin: in octaves of depth under perspective, and otherwise in half heights of the view. Splits that
/// are closer than that gain nothing.
const THINNEST_LOGARITHMIC_BIN: f64 = 1.0 / 64.0;
const THINNEST_LINEAR_BIN: f64 = 1.0 / 16.0;
/// A guess misses what lies between its sight lines and at the screen's border, so its bins run on by this share at
/// each end.
const GUESS_SLACK: f64 = 0.1;

/// `splits` holds the camera depth at which each tight cascade ended last time, and gets the new ones.
pub(super) fn requests(
    context: &Context<'_>,
    light: &Light,
    frame: &LightFrame,
    splits: &mut Vec<f64>,
) -> Vec<Request> {
    let light_from_world = frame.view_from_world(None);
    let untraced: Vec<_> = context.untraced_casters(frame).iter().map(|it| it.transformed(&light_from_world)).collect();
    let rays_suffice = context.config.technique.filtering == Filtering::None && untraced.is_empty();
    let sun = Sun { context, light_from_world, casters: context.casters.transformed(&light_from_world), rays_suffice };
    let whole_view = sun.slice(context.depths.0, context.depths.1);
    if whole_view.is_empty() {
        return Vec::new();
    }
    let fallback = context.needs_fallback(rays_suffice).then_some(whole_view);
    let scale = Scale::new(context);
    let bins = sun.bins(&scale);
    let ends = sun.choose_splits(&scale, &bins, fallback, splits);

    let mut requests = sun.tight_cascades(&scale, &bins, &ends, splits);
    let left_over = Bin::of(&bins[ends.last().map_or(0, |end| *end)..]).demand;
    requests.extend(fallback.map(|bounds| sun.fallback_cascade(bounds, left_over)));
    for request in &mut requests {
        let column = Bounds { min: request.needed.min.with_z(f64::NEG_INFINITY), ..request.needed };
        request.rays_suffice = context.config.technique.filtering == Filtering::None
            && untraced.iter().all(|it| it.intersection(column).is_empty());
    }
    if context.config.technique.filtering == Filtering::Penumbra {
        requests.iter_mut().for_each(|request| request.penumbra = sun.widest_penumbra(light, request));
    }
    requests
}

/// How far the shadow of a caster at `distance` spreads, up to what a view of this `width` can spare.
pub(super) fn penumbra(context: &Context<'_>, light: &Light, distance: f64, width: f64) -> f64 {
    let slope = if context.config.technique.filtering == Filtering::Penumbra { light.radius() } else { 0.0 };
    (slope * distance).clamp(0.0, width * WIDEST_PENUMBRA)
}

struct Sun<'a> {
    context: &'a Context<'a>,
    light_from_world: DAffine3,
    casters: Bounds,
    /// Whether rays make up for a coarse map in every cascade.
    rays_suffice: bool,
}

impl Sun<'_> {
    /// Returns the bin at which each tight cascade ends, and updates `splits` with the camera depths of those ends.
    fn choose_splits(
        &self,
        scale: &Scale,
        bins: &[Bin],
        fallback: Option<Bounds>,
        splits: &mut Vec<f64>,
    ) -> Vec<usize> {
        let (config, observed) = (self.context.config, self.context.receivers.observed);
        let options = Options {
            cascades: config.cascades as usize,
            fallback,
            may_stand_by: observed,
            required_gain: if self.rays_suffice { REQUIRED_GAIN_WITH_RAYS } else { REQUIRED_GAIN },
            area_cost: if config.technique.filtering == Filtering::Radius { PCF_AREA_COST } else { 0.0 },
        };
        let old: Vec<_> = splits.iter().map(|depth| scale.nearest_boundary(*depth)).collect();
        let ends = splits::choose(bins, &options, &old);
        if ends != old {
            *splits = ends.iter().map(|end| scale.boundary(*end)).collect();
        }
        // A cascade that takes the farthest receivers goes on taking them as they recede.
        if let Some(last) = splits.last_mut().filter(|_| observed && ends.last() == Some(&bins.len())) {
            *last = f64::INFINITY;
        }
        ends
    }

    /// Requests the tight cascades. Each holds its bins' receivers, or its whole frustum slice if they are guessed.
    fn tight_cascades(&self, scale: &Scale, bins: &[Bin], ends: &[usize], splits: &[f64]) -> Vec<Request> {
        let (mut requests, mut start, context) = (Vec::new(), 0, self.context);
        for (key, &end) in (0..).zip(ends) {
            let Bin { bounds, demand } = Bin::of(&bins[start..end]);
            let mut request = Request::new(key, None, bounds, demand);
            if !context.receivers.observed {
                // The splits stay put as the camera turns, though the bins may not.
                let near = key.checked_sub(1).map_or(scale.boundary(0), |before| splits[usize::from(before)]);
                let (near, far) = (near.max(context.depths.0), splits[usize::from(key)].min(context.depths.1));
                (request.needed, request.least) = (self.slice(near, far), self.steady_size(near, far));
            }
            requests.extend((!request.needed.is_empty()).then_some(request));
            start = end;
        }
        requests
    }

    /// Requests the fallback cascade. `demand` comes from the receivers that no tight cascade takes.
    fn fallback_cascade(&self, bounds: Bounds, demand: Demand) -> Request {
        let Context { camera, depths: (near, far), .. } = *self.context;
        let mut request =
            Request { least: self.steady_size(near, far), ..Request::new(FALLBACK_KEY, None, bounds, demand) };
        // Rays make shadows right off screen too, so long as no map leaves a caster out.
        if !self.rays_suffice {
            let kdop = request.kdop.insert(KDop::EMPTY);
            self.visit_slice(near, far, |corner| kdop.include(corner.truncate()));
        }
        if !self.context.receivers.observed {
            let pixels = camera.pixels.element_product() * UNKNOWN_SCREEN_SHARE;
            request.demand +=
                Demand::new(pixels, UNKNOWN_SCREEN_HEIGHTS * camera.pixels.y / request.span().max_element());
        } else if request.demand.pixels == 0.0 {
            request.standby_size = Some(STANDBY_SIZE);
        }
        request
    }

    /// The penumbra of the highest caster whose shadow could fall in the view.
    fn widest_penumbra(&self, light: &Light, request: &Request) -> f64 {
        let (needed, width) = (request.needed, request.span().max_element());
        let from_height = |z: f64| penumbra(self.context, light, needed.max.z - z, width);
        let column = needed.grown(DVec3::splat(from_height(self.casters.min.z)));
        from_height(self.context.scene.highest_over(&self.light_from_world, &column))
    }

    /// The space beneath the casters, which is the only place where shadows can fall.
    fn shade(&self) -> Bounds {
        Bounds { max: self.casters.max.with_z(f64::INFINITY), ..self.casters }
    }

    /// The part of a slice of the camera's view that shadows can fall in.
    fn slice(&self, near: f64, far: f64) -> Bounds {
        let mut bounds = Bounds::EMPTY;
        if near < far {
            self.visit_slice(near, far, |corner| bounds = bounds.union(Bounds::around([corner])));
        }
        bounds.intersection(self.shade())
    }

    /// Visits the corners of a slice of the camera's view, cut to the casters' x and y.
    fn visit_slice(&self, near: f64, far: f64, visit: impl FnMut(DVec3)) {
        let corners = self.context.camera.slice(near, far).map(|corner| self.light_from_world.transform_point3(corner));
        let Bounds { min, max } = self.casters.grown(self.casters.size() * CLIP_SLACK);
        let planes = [
            Plane::new(1.0, 0.0, 0.0, -min.x),
            Plane::new(-1.0, 0.0, 0.0, max.x),
            Plane::new(0.0, 1.0, 0.0, -min.y),
            Plane::new(0.0, -1.0, 0.0, max.y),
        ];
        clip_hexahedron(&corners, &planes, visit);
    }

    /// A size that holds the slice however the camera turns.
    fn steady_size(&self, near: f64, far: f64) -> DVec2 {
        let corners = self.context.camera.slice(near, far);
        let diameter = corners.iter().flat_map(|a| corners.iter().map(|b| a.distance(*b))).fold(0.0, f64::max);
        self.casters.size().truncate().min(DVec2::splat(diameter))
    }

    /// Sorts the receivers by their depth from the camera. Guessed ones stand for the whole slice that they are in.
    fn bins(&self, scale: &Scale) -> Vec<Bin> {
        let mut bins = vec![Bin::default(); scale.count];
        let boundaries: Vec<_> = (0..=scale.count).map(|index| scale.boundary(index)).collect();
        for cell in &self.context.receivers.cells {
            let [near, far] = cell.depths;
            let (first, last) = (scale.bin(near), scale.bin(far));
            for index in first..=last {
                let depths = [boundaries[index].clamp(near, far), boundaries[index + 1].clamp(near, far)];
                let along = |values: [f64; 2], depth: f64| {
                    values[0] + (values[1] - values[0]) * (depth - near) / (far - near).max(f64::MIN_POSITIVE)
                };
                let around = |depth: f64| {
                    let centre = self.light_from_world.transform_point3(cell.line.at(depth));
                    Bounds::around([centre]).grown(DVec3::splat(along(cell.radii, depth)))
                };
                let bounds = around(depths[0]).union(around(depths[1])).intersection(self.shade());
                if !bounds.is_empty() {
                    let pixels = cell.pixels / (last - first + 1) as f64;
                    let demand = Demand::new(pixels, 1.0 / along(cell.pixel_sizes, (depths[0] + depths[1]) * 0.5));
                    bins[index] = bins[index].join(&Bin { bounds, demand });
                }
            }
        }
        if !self.context.receivers.observed {
            for (bin, depths) in bins.iter_mut().zip(boundaries.windows(2)) {
                let half = self.steady_size(depths[0], depths[1]).extend(0.0) * 0.5;
                let slice = self.slice(depths[0], depths[1]);
                if !slice.is_empty() {
                    bin.bounds = slice.union(Bounds::around([slice.centre()]).grown(half).intersection(self.shade()));
                }
            }
        }
        bins
    }
}

/// Divides camera depth into bins, logarithmically under perspective. The boundaries lie on a fixed grid, so that a
/// small move of the camera finds the same splits.
struct Scale {
    logarithmic: bool,
    start: f64,
    step: f64,
    count: usize,
}

impl Scale {
    fn new(context: &Context<'_>) -> Self {
        let mut scale = Self { logarithmic: context.camera.perspective, start: 0.0, step: 1.0, count: 0 };
        let depths = context.receivers.cells.iter().flat_map(|cell| cell.depths);
        if let Some((near, far)) = depths.map(|depth| (depth, depth)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) {
            let (low, high) = (scale.warp(near), scale.warp(far));
            let finest = if scale.logarithmic {
                THINNEST_LOGARITHMIC_BIN
            } else {
                context.camera.half_extent(near).y * THINNEST_LINEAR_BIN
            };
            scale.step = ((high - low) / MOST_BINS).max(finest).log2().ceil().exp2();
            let extra_bins =
                if context.receivers.observed { 0.0 } else { (GUESS_SLACK * (high - low) / scale.step).ceil() + 1.0 };
            scale.start = ((low / scale.step).floor() - extra_bins) * scale.step;
            scale.count = (((high - scale.start) / scale.step).floor() + 1.0 + extra_bins) as usize;
        }
        scale
    }

    fn warp(&self, depth: f64) -> f64 {
        if self.logarithmic { depth.max(f64::MIN_POSITIVE).log2() } else { depth }
    }

    fn boundary(&self, index: usize) -> f64 {
        let warped = self.start + self.step * index as f64;
        if self.logarithmic { warped.exp2() } else { warped }
    }

    fn bin(&self, depth: f64) -> usize {
        (((self.warp(depth) - self.start) / self.step) as usize).min(self.count.saturating_sub(1))
    }

    fn nearest_boundary(&self, depth: f64) -> usize {
        (((self.warp(depth) - self.start) / self.step).round() as usize).min(self.count)
    }
}
