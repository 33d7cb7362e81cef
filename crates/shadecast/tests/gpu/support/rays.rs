//! A brute-force ray tracer in double precision, which shares no code with the library.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use super::{Cutout, Lamp, Scene};

/// A point on a triangle, with the normal on the side that was hit.
#[derive(Clone, Copy, Debug)]
pub struct Surface {
    pub position: DVec3,
    pub normal: DVec3,
    pub object: usize,
    /// Counted from 1 across the scene, as the host counts them.
    pub triangle: u32,
}

struct Triangle {
    corner: DVec3,
    edges: [DVec3; 2],
    uvs: [DVec2; 3],
    number: u32,
}

struct Shape {
    min: DVec3,
    max: DVec3,
    triangles: Vec<Triangle>,
    cutout: Option<Cutout>,
    seen: bool,
    casts: bool,
    /// The sign of a front's normal in the world, or 0 if both sides cast.
    front: f64,
}

pub struct Tracer {
    shapes: Vec<Shape>,
}

impl Tracer {
    pub fn new(scene: &Scene) -> Self {
        let mut number = 0;
        let shapes = scene.objects.iter().map(|object| {
            let (mut min, mut max) = (DVec3::INFINITY, DVec3::NEG_INFINITY);
            let triangles = object.triangles().into_iter().map(|([a, b, c], uvs)| {
                (min, max) = (min.min(a).min(b).min(c), max.max(a).max(b).max(c));
                number += 1;
                Triangle { corner: a, edges: [b - a, c - a], uvs: uvs.map(|uv| uv.map(f64::from).into()), number }
            });
            let triangles = triangles.collect();
            let margin = (max - min).max_element() * 1e-6;
            let (min, max) = (min - margin, max + margin);
            let front = if object.is_one_sided { object.world_from_mesh.determinant().signum().into() } else { 0.0 };
            Shape { min, max, triangles, cutout: object.mesh.cutout, seen: object.seen, casts: object.casts, front }
        });
        Self { shapes: shapes.collect() }
    }

    /// The first surface that a camera sees between `near` and `far`.
    pub fn look(&self, origin: DVec3, direction: DVec3, near: f64, mut far: f64) -> Option<Surface> {
        let (mut nearest, inverse) = (None, direction.recip());
        for (object, shape) in self.shapes.iter().enumerate() {
            if !shape.seen || !shape.may_hit(origin, inverse, far) {
                continue;
            }
            for triangle in &shape.triangles {
                if let Some(distance) = triangle.hit(origin, direction, near, far, &shape.cutout) {
                    (far, nearest) = (distance, Some((object, triangle)));
                }
            }
        }
        nearest.map(|(object, triangle)| {
            let normal = triangle.edges[0].cross(triangle.edges[1]).normalize();
            let normal = normal * -normal.dot(direction).signum();
            Surface { position: origin + direction * far, normal, object, triangle: triangle.number }
        })
    }

    /// Whether the centre of `lamp` is in sight of a point on a surface.
    pub fn is_lit(&self, lamp: &Lamp, position: DVec3, normal: DVec3) -> bool {
        let (to_light, distance) = lamp.seen_from(position);
        normal.dot(to_light) > 0.0 && !(lamp.shadows && self.is_blocked(position, normal, to_light, distance))
    }

    /// The share of the light's disc that is in sight, from `count` rays in a sunflower spiral.
    pub fn lit_fraction(&self, lamp: &Lamp, position: DVec3, normal: DVec3, count: u32) -> f64 {
        let (to_light, distance) = lamp.seen_from(position);
        let radius = lamp.size.expect("an area light") / 2.0;
        let spread = if distance.is_finite() { radius / distance } else { radius.tan() };
        let (right, up) = to_light.any_orthonormal_pair();
        let clear = (0..count).map(f64::from).filter(|ray| {
            let on_disc = DVec2::from_angle(ray * PI * (3.0 - 5f64.sqrt())) * ((ray + 0.5) / f64::from(count)).sqrt();
            !self.is_blocked(position, normal, to_light + (right * on_disc.x + up * on_disc.y) * spread, distance)
        });
        clear.count() as f64 / f64::from(count)
    }

    fn is_blocked(&self, position: DVec3, normal: DVec3, direction: DVec3, far: f64) -> bool {
        // Well above double precision's rounding, and far below single precision's.
        let origin = position + normal * (1e-11 * (position.abs().max_element() + 1.0));
        let inverse = direction.recip();
        self.shapes.iter().any(|shape| {
            shape.casts
                && shape.may_hit(origin, inverse, far)
                && shape.triangles.iter().any(|triangle| {
                    triangle.hit(origin, direction, 0.0, far, &shape.cutout).is_some()
                        && triangle.edges[0].cross(triangle.edges[1]).dot(direction) * shape.front >= 0.0
                })
        })
    }
}

impl Shape {
    fn may_hit(&self, origin: DVec3, inverse_direction: DVec3, far: f64) -> bool {
        let (a, b) = ((self.min - origin) * inverse_direction, (self.max - origin) * inverse_direction);
        a.min(b).max_element().max(0.0) <= a.max(b).min_element().min(far)
    }
}

impl Triangle {
    /// Möller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection" (1997).
    fn hit(&self, origin: DVec3, direction: DVec3, near: f64, far: f64, cutout: &Option<Cutout>) -> Option<f64> {
        const SEAM: f64 = 1e-12;
        let (offset, p) = (origin - self.corner, direction.cross(self.edges[1]));
        let scale = p.dot(self.edges[0]).recip();
        let u = offset.dot(p) * scale;
        if !(-SEAM..=1.0 + SEAM).contains(&u) {
            return None;
        }
        let q = offset.cross(self.edges[0]);
        let (v, distance) = (direction.dot(q) * scale, self.edges[1].dot(q) * scale);
        let inside = v >= -SEAM && u + v <= 1.0 + SEAM && distance > near && distance < far;
        let uv = || self.uvs[0] * (1.0 - u - v) + self.uvs[1] * u + self.uvs[2] * v;
        (inside && cutout.as_ref().is_none_or(|cutout| cutout.is_solid(uv()))).then_some(distance)
    }
}
