//! A sun's cascades.

use glam::{DAffine3, DVec2, DVec3};

use super::splits::{self, Bin, Options};
use super::{Context, Demand, Fence, LightFrame, Request};
use crate::math::{Bounds, Plane, clip_hexahedron};
use crate::{Filter, Light};

const COVER_KEY: u8 = u8::MAX;
const SPARE_COVER_SIZE: u32 = 512;
const MOST_BINS: f64 = 56.0;

pub(super) fn requests(
    context: &Context<'_>,
    light: &Light,
    frame: &LightFrame,
    splits: &mut Vec<f64>,
) -> Vec<Request> {
    let light_from_world = frame.view_from_world(None);
    let casters = context.casters.transformed(&light_from_world);
    let sun = Sun { context, light_from_world, casters };
    let cover = sun.slice(context.depths.0, context.depths.1);
    if cover.is_empty() {
        return Vec::new();
    }
    let observed = context.receivers.observed;
    let scale = Scale::new(context);
    let bins = sun.bins(&scale);

    let options = Options {
        cascades: context.config.cascades() as usize,
        cover: context.needs_covers().then_some(cover),
        may_spare_cover: observed,
        // Where rays mend the edges, a finer map only saves some of them.
        worthwhile: if context.config.rays_suffice() { 0.7 } else { 0.88 },
        thrift: if context.config.filter == Filter::Pcf { 3.0 } else { 0.0 },
    };
    let old: Vec<_> = splits.iter().map(|depth| scale.nearest_boundary(*depth)).collect();
    let ends = splits::choose(&bins, &options, &old);
    if ends != old {
        *splits = ends.iter().map(|end| scale.boundary(*end)).collect();
    }
    if let Some(last) = splits.last_mut().filter(|_| observed && ends.last() == Some(&bins.len())) {
        *last = f64::INFINITY;
    }

    let (mut requests, mut start) = (Vec::new(), 0);
    for (key, end) in (0..).zip(ends) {
        let Bin { bounds, demand } = Bin::of(&bins[start..end]);
        let mut request = Request::new(key, None, bounds, demand);
        if !observed {
            // The splits stay put as the camera turns, though the bins may not.
            let near = key.checked_sub(1).map_or(scale.boundary(0), |before| splits[usize::from(before)]);
            let (near, far) = (near.max(context.depths.0), splits[usize::from(key)].min(context.depths.1));
            (request.needed, request.least) = (sun.slice(near, far), sun.steady_size(near, far));
        }
        requests.extend((!request.needed.is_empty()).then_some(request));
        start = end;
    }
    if options.cover.is_some() {
        let mut request = Request::new(COVER_KEY, None, cover, Bin::of(&bins[start..]).demand);
        request.least = sun.steady_size(context.depths.0, context.depths.1);
        // Rays make shadows right off screen too, so long as no map leaves a caster out.
        if !context.config.rays_suffice() {
            let fence = request.fence.insert(Fence::EMPTY);
            sun.visit_slice(context.depths.0, context.depths.1, |corner| fence.include(corner.truncate()));
        }
        if !observed {
            // Surfaces that cast nothing are unknown, and may be anywhere.
            let pixels = context.viewer.pixels.element_product() * 0.05;
            request.demand += Demand::new(pixels, 4.0 * context.viewer.pixels.y / request.span().max_element());
        } else if request.demand.pixels == 0.0 {
            request.spare = Some(SPARE_COVER_SIZE);
        }
        requests.push(request);
    }
    for request in requests.iter_mut().filter(|_| context.config.filter == Filter::Soft) {
        let (needed, width) = (request.needed, request.span().max_element());
        let column = needed.grown(DVec3::splat(penumbra(context, light, needed.max.z - casters.min.z, width)));
        let highest = context.scene.highest_over(&light_from_world, &column);
        request.penumbra = penumbra(context, light, needed.max.z - highest, width);
    }
    requests
}

/// How far the shadow of a caster at `distance` spreads, up to what a view of this `width` can spare.
pub(super) fn penumbra(context: &Context<'_>, light: &Light, distance: f64, width: f64) -> f64 {
    let slope = if context.config.filter == Filter::Soft { (f64::from(light.size) * 0.5).tan() } else { 0.0 };
    (slope * distance).clamp(0.0, width * 0.5)
}

struct Sun<'a> {
    context: &'a Context<'a>,
    light_from_world: DAffine3,
    casters: Bounds,
}

impl Sun<'_> {
    /// Shadows fall only here: beneath the casters.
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
        let corners = self.context.viewer.slice(near, far).map(|corner| self.light_from_world.transform_point3(corner));
        let Bounds { min, max } = self.casters.grown(self.casters.size() * 1e-6);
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
        let corners = self.context.viewer.slice(near, far);
        let diameter = corners.iter().flat_map(|a| corners.iter().map(|b| a.distance(*b))).fold(0.0, f64::max);
        self.casters.size().truncate().min(DVec2::splat(diameter))
    }

    fn bins(&self, scale: &Scale) -> Vec<Bin> {
        let mut bins = vec![Bin::EMPTY; scale.count];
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

/// Bins of depth: even in its logarithm under perspective. Their boundaries lie on a fixed grid, so that
/// a small move of the camera finds the same splits.
struct Scale {
    logarithmic: bool,
    start: f64,
    step: f64,
    count: usize,
}

impl Scale {
    fn new(context: &Context<'_>) -> Self {
        let mut scale = Self { logarithmic: context.viewer.perspective, start: 0.0, step: 1.0, count: 0 };
        let depths = context.receivers.cells.iter().flat_map(|cell| cell.depths);
        if let Some((near, far)) = depths.map(|depth| (depth, depth)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) {
            let (low, high) = (scale.warp(near), scale.warp(far));
            let finest = if scale.logarithmic { 1.0 / 64.0 } else { context.viewer.half_extent(near).y / 16.0 };
            scale.step = ((high - low) / MOST_BINS).max(finest).log2().ceil().exp2();
            // A guess misses what lies between its lines of sight, and at the screen's border.
            let spare = if context.receivers.observed { 0.0 } else { (0.1 * (high - low) / scale.step).ceil() + 1.0 };
            scale.start = ((low / scale.step).floor() - spare) * scale.step;
            scale.count = (((high - scale.start) / scale.step).floor() + 1.0 + spare) as usize;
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
