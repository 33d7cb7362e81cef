//! How much of a light reaches a point.

use glam::{DMat3, DVec3, Vec3};
use shadecast::{Filter, Outside, Settings};
use shadecast_scene::{Light, LightKind};

use super::terminator::Doubt;
use super::world::{Hit, World};
use crate::lamp::Lamp;
use crate::view::{Ray, View};

/// The rays that sample an area light, for each pixel.
const AREA_RAYS: u32 = 128;
/// The angle across the sun, in degrees.
const SUN_DIAMETER: f64 = 0.53;

/// A face whose cosine to a light is under this counts as facing away, as in the shadow library.
const EDGE_ON: f64 = 1e-3;

/// A point that the camera sees.
#[derive(Clone, Copy)]
pub(crate) struct Receiver {
    pub position: DVec3,
    /// The triangle's, on the viewer's side.
    pub normal: DVec3,
    /// The file's, reversed on a back face.
    pub vertex_normal: DVec3,
    /// The vertex normal on the viewer's side, unless the triangle is shaded flat or is [taken to be](Self::flat).
    pub smooth_normal: Option<DVec3>,
    pub(super) instance: usize,
    pub(super) triangle: usize,
    /// How far rounding may have put it from the surface that was meant.
    error_bound: f32,
    /// From the camera, as the shadow distance measures it.
    distance: f32,
}

impl Receiver {
    pub(super) fn new(world: &World, view: &View, ray: &Ray, hit: &Hit) -> Self {
        let [a, b, c] = world.corners(hit);
        let normal = (b - a).cross(c - a).normalize_or(-ray.direction.normalize());
        let position = a + (b - a) * hit.weights.y + (c - a) * hit.weights.z;
        let distance = position.distance(view.eye);
        let normal = if normal.dot(ray.direction) > 0.0 { -normal } else { normal };
        let interpolated = interpolated_normal(world, hit);
        let vertex_normal = interpolated.normalize_or(normal);
        let is_foliage = world.finishes[world.scene.instances[hit.instance].mesh].is_foliage;
        // Between unit normals that differ, the interpolated one is shorter.
        let is_smooth = !is_foliage && interpolated != DVec3::ZERO && interpolated.length_squared() < 1.0 - 1e-5;
        Self {
            position,
            normal,
            vertex_normal,
            smooth_normal: is_smooth.then(|| vertex_normal * vertex_normal.dot(normal).signum()),
            instance: hit.instance,
            triangle: hit.triangle,
            error_bound: error_bound(position, distance),
            distance: distance as f32,
        }
    }

    /// This point, as one that gets the triangles' own shadow.
    pub fn flat(self) -> Self {
        Self { smooth_normal: None, ..self }
    }

    /// This point, on the side that the camera does not see.
    pub(super) fn far_side(self) -> Self {
        Self { normal: -self.normal, smooth_normal: self.smooth_normal.map(|normal| -normal), ..self }
    }

    /// The normal that its shadows go by.
    pub fn shading_normal(&self) -> DVec3 {
        self.smooth_normal.unwrap_or(self.normal)
    }

    /// Whether a point nearby is on the same surface, with no crease or outline between.
    pub fn continues_to(&self, other: &Self) -> bool {
        let step = other.position - self.position;
        let is_level = step.dot(self.normal).abs() <= 0.25 * step.length() + f64::from(self.error_bound);
        is_level && self.normal.dot(other.normal) > 0.9
    }
}

/// The vertex normal, reversed on a back face. It is zero if the mesh has none.
fn interpolated_normal(world: &World, hit: &Hit) -> DVec3 {
    let (mesh, vertices) = world.vertices(hit);
    let m = DMat3::from_mat4(world.scene.instances[hit.instance].world_from_mesh);
    let cofactors = DMat3::from_cols(m.y_axis.cross(m.z_axis), m.z_axis.cross(m.x_axis), m.x_axis.cross(m.y_axis));
    let own = |vertex: usize| Vec3::from(mesh.normals.get(vertex).copied().unwrap_or_default()).as_dvec3();
    let sum =
        DMat3::from_cols_array_2d(&vertices.map(|it| (cofactors * own(it)).normalize_or_zero().into())) * hit.weights;
    // Cofactors reverse the normals of a mirrored instance.
    if hit.is_front == (m.determinant() >= 0.0) { sum } else { -sum }
}

/// A shadow ray must clear its own triangle, and faces that are coplanar with it as far as a GPU can tell.
///
/// The renderer's positions are single precision and relative to the camera. A coordinate is a sum of four products, so
/// it is off by up to `γ₄ ≈ 4 · ε/2` of its size (Higham, "Accuracy and Stability of Numerical Algorithms", 3.1), and
/// two faces by twice that from each other. The tracer's own arithmetic is double precision and relative to the world's
/// origin, which counts when the camera is very near and the origin very far:
///
/// `bound = 4 ε₃₂ · distance + 512 ε₆₄ · max |position|`
///
/// The 512 leaves room for an instance's matrix and its inverse, whose error grows with how unevenly it scales.
fn error_bound(position: DVec3, distance: f64) -> f32 {
    (4.0 * f64::from(f32::EPSILON) * distance + 512.0 * f64::EPSILON * position.abs().max_element()) as f32
}

/// Which of a pixel's samples is being taken. They share out the rays to an area light.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub index: u32,
    pub of: u32,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, of: 1 };
}

impl Receiver {
    /// How far its shadows have faded with distance, from 0 to 1.
    pub(super) fn fade(&self, settings: &Settings) -> f32 {
        settings.shadow_distance.map_or(0.0, |limit| ((self.distance / limit - 0.9) * 10.0).clamp(0.0, 1.0))
    }

    /// To a point that is `offset` from the light's centre.
    pub(super) fn ray_to(&self, lamp: &Lamp, offset: DVec3) -> Ray {
        let error_bound = f64::from(self.error_bound);
        let origin = self.position + self.normal * error_bound;
        let direction = lamp.position.map_or(-lamp.direction, |position| position - origin) + offset;
        // The ray stops just short of the light, which may lie in the plane of a ceiling.
        let far = if lamp.position.is_some() { 1.0 - error_bound / direction.length() } else { f64::INFINITY };
        Ray { origin, direction, near: 0.0, far }
    }
}

pub(super) fn transmittance(
    world: &World,
    settings: &Settings,
    (light, lamp): (&Light, &Lamp),
    receiver: &Receiver,
    share: Share,
) -> Vec3 {
    if !light.shadows {
        return Vec3::ONE;
    }
    let (to_light, distance) = lamp.seen_from(receiver.position);
    let (normal, radius) = (receiver.shading_normal(), radius(settings, light));
    if to_light.dot(normal) + radius / lamp.position.map_or(1.0, |_| distance) < EDGE_ON {
        return Vec3::ZERO;
    }
    let outside = Vec3::splat(f32::from(settings.outside == Outside::Lit));
    let fade = receiver.fade(settings);
    if fade == 1.0 || !is_covered(light, lamp, -to_light, distance) {
        return outside;
    }

    let arriving = |offset: DVec3| {
        let (ray, mut doubt) = (receiver.ray_to(lamp, offset), Doubt::default());
        if ray.direction.dot(normal) <= 0.0 {
            return Vec3::ZERO;
        }
        let excused = |hit: &Hit| holds_lamp(world, &ray, hit) || doubt.takes(world, receiver, &ray, hit);
        world.transmittance(&ray, light.layers, excused).unwrap_or_default() * doubt.share()
    };
    let lit = if radius > 0.0 {
        let count = disc(to_light, share).count();
        disc(to_light, share).map(|offset| arriving(offset * radius)).sum::<Vec3>() / count as f32
    } else {
        arriving(DVec3::ZERO)
    };
    lit.lerp(outside, fade)
}

/// That of the light's disc: a slope for a sun, else world units.
fn radius(settings: &Settings, light: &Light) -> f64 {
    match (settings.filter, light.kind) {
        (Filter::Soft | Filter::Area, LightKind::Sun) => {
            (light.size.map_or(SUN_DIAMETER.to_radians(), f64::from) / 2.0).tan()
        }
        (Filter::Soft | Filter::Area, _) => light.size.map_or(0.0, f64::from) / 2.0,
        _ => 0.0,
    }
}

/// Whether the lamp at the end of a ray lies in a triangle's plane, as far as a file's single precision can tell.
pub(super) fn holds_lamp(world: &World, ray: &Ray, hit: &Hit) -> bool {
    ray.far.is_finite() && {
        let ([a, b, c], lamp) = (world.corners(hit), ray.origin + ray.direction);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let magnitude = normal.abs().dot(a.abs().max(b.abs()).max(c.abs()));
        normal.dot(lamp - a).abs() <= 4.0 * f64::from(f32::EPSILON) * magnitude
    }
}

/// Whether the point at `distance` along `outward` from the light is within its range, and its frustum or cone.
fn is_covered(light: &Light, lamp: &Lamp, outward: DVec3, distance: f64) -> bool {
    let ahead = outward.dot(lamp.direction);
    let in_view = match (light.kind, light.frustum) {
        (LightKind::Spot { .. }, Some(frustum)) => {
            let right =
                lamp.direction.cross(frustum.up.as_dvec3()).normalize_or(lamp.direction.any_orthonormal_vector());
            let aside = outward.dot(right).abs().max(outward.dot(right.cross(lamp.direction)).abs());
            aside <= ahead * (f64::from(frustum.field_of_view) / 2.0).tan()
                && (frustum.near..=frustum.far).contains(&((ahead * distance) as f32))
        }
        _ => ahead >= lamp.cos_outer,
    };
    in_view && distance <= lamp.range
}

/// This sample's share of even points on the unit disc across `axis`: Vogel's spiral.
fn disc(axis: DVec3, share: Share) -> impl Iterator<Item = DVec3> {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let (x, y) = axis.any_orthonormal_pair();
    let each = AREA_RAYS.div_ceil(share.of);
    (0..each).map(move |step| {
        let index = f64::from(step * share.of + share.index);
        let (sin, cos) = (index * GOLDEN_ANGLE).sin_cos();
        (x * cos + y * sin) * ((index + 0.5) / f64::from(each * share.of)).sqrt()
    })
}
