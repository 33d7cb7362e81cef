//! Planes, and convex shapes cut by them.

use std::ops::{Add, Mul, Sub};

use glam::{DAffine3, DVec3};

use super::Bounds;

/// The half-space where `normal · point + offset >= 0`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    pub normal: DVec3,
    pub offset: f64,
}

impl Plane {
    pub fn new(x: f64, y: f64, z: f64, offset: f64) -> Self {
        Self { normal: DVec3::new(x, y, z), offset }
    }

    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point) + self.offset
    }

    /// This plane, in the space that `transform` maps from.
    pub fn pulled_back(&self, transform: &DAffine3) -> Self {
        Self { normal: transform.matrix3.transpose() * self.normal, offset: self.height(transform.translation) }
    }

    /// The least and greatest height of a box.
    pub fn heights(&self, bounds: &Bounds) -> (f64, f64) {
        let (middle, half_range) = (self.height(bounds.centre()), self.normal.abs().dot(bounds.size()) * 0.5);
        (middle - half_range, middle + half_range)
    }
}

/// Visits the corners of what is left of a hexahedron's six faces inside all the planes (Sutherland and
/// Hodgman, "Reentrant Polygon Clipping", 1974). Bits 0, 1 and 2 of a corner's index pick its sides.
pub(crate) fn clip_hexahedron(corners: &[DVec3; 8], planes: &[Plane], mut visit: impl FnMut(DVec3)) {
    const FACES: [[usize; 4]; 6] = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
    if planes.iter().any(|plane| corners.iter().all(|corner| plane.height(*corner) < 0.0)) {
        return;
    }
    let (mut polygon, mut kept) = (Vec::with_capacity(12), Vec::with_capacity(12));
    for face in FACES {
        polygon.extend(face.map(|corner| corners[corner]));
        for plane in planes {
            clip_polygon(&mut polygon, &mut kept, |point| plane.height(point));
        }
        polygon.drain(..).for_each(&mut visit);
    }
}

/// Cuts a convex polygon down to where the linear function `height` is not negative. `spare` is an empty list to work in.
pub(crate) fn clip_polygon<P>(polygon: &mut Vec<P>, spare: &mut Vec<P>, height: impl Fn(P) -> f64)
where
    P: Copy + Add<Output = P> + Sub<Output = P> + Mul<f64, Output = P>,
{
    let Some(mut from) = polygon.last().copied() else { return };
    for to in polygon.drain(..) {
        let (before, after) = (height(from), height(to));
        if (before < 0.0) != (after < 0.0) {
            spare.push(from + (to - from) * (before / (before - after)));
        }
        if after >= 0.0 {
            spare.push(to);
        }
        from = to;
    }
    std::mem::swap(polygon, spare);
}

/// The part of a segment that comes within `radius` of being inside each plane, whose normals are unit vectors.
pub(crate) fn clip_segment(ends: [DVec3; 2], radius: f64, planes: &[Plane]) -> Option<[DVec3; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for plane in planes {
        let [before, after] = ends.map(|end| plane.height(end) + radius);
        match (before < 0.0, after < 0.0) {
            (true, true) => return None,
            (true, false) => enter = enter.max(before / (before - after)),
            (false, true) => leave = leave.min(before / (before - after)),
            (false, false) => {}
        }
    }
    (enter <= leave).then(|| [enter, leave].map(|t| ends[0].lerp(ends[1], t)))
}

/// The distance from the origin to a triangle.
pub(crate) fn distance_to_triangle([a, b, c]: [DVec3; 3]) -> f64 {
    let sides = [(a, b), (b, c), (c, a)];
    let normal = (b - a).cross(c - a);
    if normal != DVec3::ZERO && sides.iter().all(|(from, to)| from.cross(*to).dot(normal) >= 0.0) {
        return a.dot(normal).abs() / normal.length();
    }
    let to_side = |(from, to): (DVec3, DVec3)| {
        let along = -from.dot(to - from) / (to - from).length_squared().max(f64::MIN_POSITIVE);
        from.lerp(to, along.clamp(0.0, 1.0)).length()
    };
    sides.map(to_side).into_iter().fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_cube_keeps_the_right_corner() {
        let cube = Bounds { min: DVec3::ZERO, max: DVec3::ONE };
        let mut left = Vec::new();
        clip_hexahedron(&cube.corners(), &[Plane::new(1.0, 1.0, 1.0, -2.5)], |corner| left.push(corner));
        assert_eq!(Bounds::around(left), Bounds { min: DVec3::splat(0.5), max: DVec3::ONE });
    }

    #[test]
    fn triangle_distance_matches_dense_sampling() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let [a, b, c] = [(); 3].map(|()| DVec3::new(rng.f64(), rng.f64(), rng.f64()) - 0.4);
            let weights = (0..=100).flat_map(|u| (0..=100 - u).map(move |v| (f64::from(u), f64::from(v))));
            let sampled = weights.map(|(u, v)| (a + ((b - a) * u + (c - a) * v) / 100.0).length()).fold(9.0, f64::min);
            assert!((-1e-12..0.02).contains(&(sampled - distance_to_triangle([a, b, c]))));
        }
    }
}
