//! The views of spot and point lights: one map, or the faces of a cube.

use glam::{DAffine3, DVec2, DVec3};

use super::receivers::Cell;
use super::{CUBE_FACES, Context, Demand, Domain, LightFrame, Request};
use crate::Light;
use crate::camera::WorldCamera;
use crate::config::Filtering;
use crate::math::{Bounds, Plane, clip_hexahedron, clip_segment};

/// The widest penumbra, as a slope from the light. Wider ones would leave most of a face's texels to its margins.
const WIDEST_PENUMBRA: f64 = 0.5;
/// A tight view draws the casters a second time, so it must be this many times narrower than the fallback view.
const LEAST_GAIN: f64 = 1.3;
/// A face keeps its tight view, and a tiny lamp stays without views, until the thresholds are missed by this factor.
const HYSTERESIS: f64 = 1.3;
/// A fallback view on standby has one texel for this many pixels, within these sizes. It shows only for the frame or
/// two until the depth grid catches up, and every light in view pays for it.
const STANDBY_PIXELS_PER_TEXEL: f64 = 4.0;
const STANDBY_SIZES: (u32, u32) = (32, 256);
/// The share of a light's pixels that one face is guessed to have: a sixth, and a quarter of that so that known
/// receivers outbid guessed ones.
const GUESSED_ONE_IN: f64 = 6.0 * 4.0;
/// A cone reaches the back face at its corners, which are acos(-1 / √3) = 125.26° from the axis.
const BACK_FACE_ANGLE: f64 = 125.0_f64.to_radians();
/// The slope by which a face's kernel may read past its border: five texels of a map of 1024.
const KERNEL_SLOPE: f64 = 0.01;
/// A corner whose depth is below this share of the farthest is at the light, and has no slope.
const AT_THE_LIGHT: f64 = 1e-9;
/// Stands in for an endless range, since clipping by an infinite plane gives NaN.
const ENDLESS: f64 = 1e30;
/// Where rays suffice, a lamp whose whole range spans fewer pixels than this gets no views. It lights at most 200 pixels,
/// and the smallest view has 1,024 texels and its casters to draw.
const LEAST_MAPPED_PIXELS: f64 = 16.0;

/// All that a lamp's fit reads of the scene and the receivers, apart from the [`Outlook`](super::Outlook).
#[derive(Debug, PartialEq)]
pub(super) struct Surroundings {
    pub whole_faces: bool,
    /// The sum of the signatures of the cells in range.
    pub cells: u64,
    pub penumbra: f64,
    /// The boxes of the casters in range that no ray can hit.
    pub untraced: Vec<Bounds>,
}

/// Whether a lamp is so small on the screen that its rays cost less than its views would.
pub(super) fn is_tiny(camera: &WorldCamera, frame: &LightFrame, was_tiny: bool) -> bool {
    let nearest = (frame.position - camera.eye).dot(camera.forward) - frame.range;
    let pixels = LEAST_MAPPED_PIXELS * if was_tiny { HYSTERESIS } else { 1.0 };
    nearest > camera.near && 2.0 * frame.range < pixels * camera.pixel_size(nearest)
}

/// The two views that a face can have, in the order in which a shader tries them.
#[derive(Clone, Copy)]
enum Tier {
    Tight,
    Fallback,
}

/// `cells` are the receivers in range.
pub(super) fn requests(
    context: &Context<'_>,
    frame: &LightFrame,
    &Surroundings { whole_faces, penumbra, ref untraced, .. }: &Surroundings,
    cells: &[&Cell],
    has_tight_view: &mut [bool; CUBE_FACES as usize],
) -> Vec<Request> {
    let is_traced = context.config.technique.filtering == Filtering::None;
    let needs_no_fallback = !context.needs_fallback(is_traced && untraced.is_empty());
    if cells.is_empty() && needs_no_fallback {
        *has_tight_view = Default::default();
        return Vec::new();
    }
    let view = context.camera.slice(context.depths.0, context.depths.1);
    let inside_view = is_in_view(context, frame.position);

    let mut requests = Vec::new();
    for index in 0..if frame.has_faces { CUBE_FACES } else { 1 } {
        let id = frame.has_faces.then_some(index);
        let Some(face) = Face::new(frame, id) else { continue };
        let (seen, demand) = face.receivers(cells);
        if seen.is_empty() && needs_no_fallback {
            has_tight_view[usize::from(index)] = false;
            continue;
        }
        let casters =
            face.crop(&context.casters.corners(), context.casters.distance_to(frame.position) == 0.0, penumbra);
        let visible = face.crop(&view, inside_view, 0.0);
        // Shadows fall behind the casters, however far.
        let possible = visible.intersection(Bounds { max: casters.max.with_z(f64::INFINITY), ..casters });
        if possible.is_empty() {
            continue;
        }
        let seen = seen.intersection(Bounds { max: casters.max.with_z(f64::INFINITY), ..casters });
        let is_on_face =
            |bounds: &Bounds| !face.crop(&bounds.corners(), bounds.distance_to(frame.position) == 0.0, 0.0).is_empty();
        let rays_suffice = is_traced && !untraced.iter().any(is_on_face);
        let needs_fallback = context.needs_fallback(rays_suffice);
        let request = |tier: Tier, needed: Bounds, demand| {
            let needed =
                if whole_faces { Bounds { max: face.limit.max.with_z(needed.max.z), ..face.limit } } else { needed };
            Request {
                limit: Some(face.limit),
                penumbra,
                rays_suffice,
                ..Request::new(2 * index + tier as u8, id, needed, demand)
            }
        };

        let guess = guess_demand(context, frame, &possible, &casters);
        let mut fallback = request(Tier::Fallback, possible, demand);
        let tight = &mut has_tight_view[usize::from(index)];
        *tight = !seen.is_empty() && {
            let hysteresis = if *tight { HYSTERESIS } else { 1.0 };
            let gain = fallback.span().element_sum() / request(Tier::Tight, seen, demand).span().element_sum();
            let wants_more_texels = context.config.texels_for(fallback.pixels_across(), rays_suffice) * hysteresis
                > context.config.typical_size();
            !needs_fallback || (!whole_faces && wants_more_texels && gain * hysteresis > LEAST_GAIN)
        };
        if *tight {
            requests.push(request(Tier::Tight, seen, demand));
        }
        if !context.receivers.observed {
            fallback.demand = if *tight { Demand::default() } else { demand };
            fallback.demand += guess;
        } else if *tight || seen.is_empty() {
            let across = Request { demand: guess, ..fallback.clone() }.pixels_across();
            fallback.standby_size = Some(
                ((across / STANDBY_PIXELS_PER_TEXEL) as u32)
                    .clamp(STANDBY_SIZES.0, STANDBY_SIZES.1)
                    .next_power_of_two(),
            );
        }
        requests.extend(needs_fallback.then_some(fallback));
    }
    requests
}

/// The slope over which the shadow of the nearest caster spreads.
pub(super) fn penumbra(context: &Context<'_>, light: &Light, frame: &LightFrame) -> f64 {
    if context.config.technique.filtering != Filtering::Penumbra || light.size == 0.0 {
        return 0.0;
    }
    (light.radius() / context.scene.clearance(frame.position, frame.layers)).min(WIDEST_PENUMBRA)
}

fn is_in_view(context: &Context<'_>, point: DVec3) -> bool {
    let camera = context.camera;
    let depth = (point - camera.eye).dot(camera.forward);
    camera.shows(point, 1.0) && (context.depths.0..=context.depths.1).contains(&depth)
}

/// The demand of receivers half way to the farthest caster, in case the known receivers leave some out.
fn guess_demand(context: &Context<'_>, frame: &LightFrame, possible: &Bounds, casters: &Bounds) -> Demand {
    let camera = context.camera;
    let depth = possible.max.z.min(casters.max.z);
    let pixel_size = camera.pixel_size(camera.eye.distance(frame.position).max(depth * 0.5).max(f64::MIN_POSITIVE));
    let pixels = (depth / pixel_size).powi(2).min(camera.pixels.element_product()) / GUESSED_ONE_IN;
    Demand::new(pixels, depth * 0.5 / pixel_size)
}

struct Face {
    view_from_world: DAffine3,
    /// The slopes that the light shines through, and its range.
    limit: Bounds,
}

impl Face {
    /// `None` for a face that a spot's cone misses.
    fn new(frame: &LightFrame, face: Option<u8>) -> Option<Self> {
        let view_from_world = frame.view_from_world(face);
        let (mut min, mut max) = (DVec2::NEG_ONE, DVec2::ONE);
        match frame.domain {
            Domain::Frustum { half, .. } => (min, max) = (-half, half),
            Domain::Cone { half_angle } => {
                let axis = view_from_world.transform_vector3(frame.world_from_light.z_axis).round();
                if axis.z < 0.0 && half_angle < BACK_FACE_ANGLE {
                    return None;
                }
                // On a side face, the cone's rim is nearest to the middle at the face's centre line, or past
                // a right angle at its corners.
                let rim = 1.0 / half_angle.tan();
                let start = if rim < 0.0 { rim * 2.0_f64.sqrt() } else { rim }.max(-1.0);
                min = DVec2::select(axis.truncate().cmpgt(DVec2::ZERO), DVec2::splat(start), min);
                max = DVec2::select(axis.truncate().cmplt(DVec2::ZERO), DVec2::splat(-start), max);
            }
            Domain::Everywhere => {}
        }
        Some(Self { view_from_world, limit: Bounds { min: min.extend(0.0), max: max.extend(frame.range) } })
    }

    /// The face's four side planes, moved out by the slope `wider`, and a far plane at the light's range.
    fn planes(&self, wider: f64) -> [Plane; 5] {
        let Bounds { min, max } = self.limit.grown(DVec3::new(wider, wider, 0.0));
        let side = |x, y, z| Plane { normal: DVec3::new(x, y, z).normalize(), offset: 0.0 };
        let range = Plane::new(0.0, 0.0, -1.0, max.z.min(ENDLESS));
        [side(1.0, 0.0, -min.x), side(-1.0, 0.0, max.x), side(0.0, 1.0, -min.y), side(0.0, -1.0, max.y), range]
    }

    /// The slopes and depths of a convex hexahedron within the face. What lies just beyond the face, by
    /// the slope `wider` or a filter's width, counts as on its border.
    fn crop(&self, corners: &[DVec3; 8], holds_light: bool, wider: f64) -> Bounds {
        let corners = corners.map(|corner| self.view_from_world.transform_point3(corner));
        let farthest = corners.iter().fold(0.0, |most: f64, corner| most.max(corner.z)).min(self.limit.max.z);
        let whole = Bounds { max: self.limit.max.with_z(farthest), ..self.limit };
        if holds_light {
            return whole;
        }
        let mut bounds = Bounds::EMPTY;
        clip_hexahedron(&corners, &self.planes(wider + KERNEL_SLOPE), |corner| {
            let slope = (corner.truncate() / corner.z).extend(corner.z).max(self.limit.min).min(self.limit.max);
            bounds = bounds.union(if corner.z > farthest * AT_THE_LIGHT { Bounds::around([slope]) } else { whole });
        });
        // The corners of the range's own cap are not visited, so the depth comes from the whole shape.
        if bounds.is_empty() {
            bounds
        } else {
            Bounds { min: bounds.min.with_z(0.0), max: bounds.max.with_z(farthest) }
        }
    }

    /// The slopes and depths of the cells within the face, and their demand.
    fn receivers(&self, cells: &[&Cell]) -> (Bounds, Demand) {
        let planes = self.planes(0.0);
        let (mut bounds, mut demand) = (Bounds::EMPTY, Demand::default());
        for cell in cells {
            let (ends, radius) = (cell.ends.map(|end| self.view_from_world.transform_point3(end)), cell.radii[1]);
            let Some(ends) = clip_segment(ends, radius, &planes) else { continue };
            for end in ends {
                let sphere = Bounds::around([end]).grown(DVec3::splat(radius));
                bounds = bounds.union(if sphere.min.z > 0.0 {
                    let slopes = [sphere.min, sphere.max].map(|side| [side / sphere.min.z, side / sphere.max.z]);
                    Bounds::around(slopes.as_flattened().iter().map(|slope| slope.with_z(sphere.max.z)))
                } else {
                    Bounds { max: self.limit.max.with_z(sphere.max.z), ..self.limit }
                });
            }
            let distance = ((ends[0].z + ends[1].z) * 0.5).max(radius);
            demand += Demand::new(cell.pixels, 2.0 * distance / (cell.pixel_sizes[0] + cell.pixel_sizes[1]));
        }
        (Bounds { min: bounds.min.with_z(0.0), ..bounds }.intersection(self.limit), demand)
    }
}
