//! Places a camera and a sun for a model that has none.

use glam::{DMat3, DVec2, DVec3, Vec3, dvec2, dvec3};
use shadecast_scene::{Bounds, Scene};

use super::Placed;

/// The share of the picture's width or height that the model fills.
const FILL: f64 = 0.88;
/// Past this many vertices, boxes stand in for meshes.
const MAX_POINTS: usize = 1 << 21;

/// The unit vector at these degrees from +Z towards +X, and above the horizon.
pub fn bearing(azimuth: f64, elevation: f64) -> DVec3 {
    let ((east, south), (up, level)) = (azimuth.to_radians().sin_cos(), elevation.to_radians().sin_cos());
    dvec3(east * level, up, south * level)
}

/// The side from which the model is seen, in degrees.
#[derive(Clone, Copy)]
pub struct Angle {
    azimuth: f64,
    elevation: f64,
}

impl Angle {
    pub const USUAL: Self = Self { azimuth: 30.0, elevation: 25.0 };

    /// The usual one, unless the model is a sheet that shows it little but a culled or unlit side.
    pub fn best(scene: &Scene) -> Self {
        let faces = sample_faces(scene);
        let shown = |angle: Self| -> f64 {
            let (back, (azimuth, elevation)) = (angle.back(), angle.sun_bearing());
            let sun = bearing(azimuth, elevation);
            let seen = |&(area, both_sides): &(DVec3, bool)| {
                let area = if both_sides { area * area.dot(back).signum() } else { area };
                if area.dot(sun) > 0.0 { area.dot(back).max(0.0) } else { 0.0 }
            };
            faces.iter().map(seen).sum()
        };
        let sides =
            [25.0, -25.0].map(|elevation| [30.0, 120.0, -60.0, 210.0].map(|azimuth| Self { azimuth, elevation }));
        let scores = sides.as_flattened().iter().map(|&angle| (angle, shown(angle))).collect::<Vec<_>>();
        let enough = scores.iter().map(|(_, score)| *score).fold(0.0, f64::max) / 4.0;
        scores.iter().find(|(_, score)| *score >= enough).map_or(Self::USUAL, |(angle, _)| *angle)
    }

    /// From the left of the camera, so that shadows fall where it sees them.
    pub fn sun(self) -> Placed {
        let (azimuth, elevation) = self.sun_bearing();
        Placed::Sun { azimuth, elevation }
    }

    fn sun_bearing(self) -> (f64, f64) {
        (self.azimuth - 65.0, 45f64.copysign(self.elevation))
    }

    fn back(self) -> DVec3 {
        bearing(self.azimuth, self.elevation)
    }

    fn world_from_view(self) -> DMat3 {
        let right = DVec3::Y.cross(self.back()).normalize();
        DMat3::from_cols(right, self.back().cross(right), self.back())
    }
}

/// The area vectors of some thousands of triangles, and whether each is double-sided.
fn sample_faces(scene: &Scene) -> Vec<(DVec3, bool)> {
    // Odd, so that it does not keep to one triangle of each quad or box.
    let stride = (scene.triangles() / 4096) as usize | 1;
    let (mut faces, mut next) = (Vec::new(), 0);
    for instance in scene.shown() {
        let (mesh, transform) = (&scene.meshes[instance.mesh], instance.world_from_mesh);
        let triangles = mesh.indices.as_chunks::<3>().0;
        while let Some(triangle) = triangles.get(next) {
            let [a, b, c] = triangle.map(|i| transform.transform_point3(Vec3::from(mesh.positions[i as usize]).into()));
            let area = (b - a).cross(c - a) * transform.determinant().signum();
            faces.push((area, scene.materials[mesh.material].double_sided));
            next += stride;
        }
        next -= triangles.len();
    }
    faces
}

/// Points whose hull holds the model, in one pose or several.
pub struct Outline {
    points: Vec<DVec3>,
    /// Never without size.
    pub bounds: Bounds,
}

impl Outline {
    pub fn empty() -> Self {
        Self { points: Vec::new(), bounds: Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE } }
    }

    /// Adds one of `poses`: its vertices if `closely` and they are not too many, or else its box.
    pub fn add(&mut self, scene: &Scene, closely: bool, poses: usize, has_strays: bool) {
        let vertices =
            scene.instances.iter().map(|instance| scene.meshes[instance.mesh].positions.len()).sum::<usize>();
        let is_close = closely && vertices <= MAX_POINTS / poses;
        // Finding the subject reads each triangle several times, which is too slow for every pose of a large model.
        if !is_close && poses > 1 && !has_strays && scene.meshes.iter().all(|mesh| mesh.pose().is_none()) {
            self.points.extend(scene.bounds().iter().flat_map(Bounds::corners));
        } else if let Some(subject) = scene.subject() {
            self.points.extend(if is_close { subject.points(scene) } else { subject.bounds.corners().into() });
        }
        let [min, max] = [DVec3::min, DVec3::max].map(|pick| self.points.iter().copied().reduce(pick));
        if let Some((min, max)) = min.zip(max) {
            let pad = if min == max { 1.0 } else { 0.0 };
            self.bounds = Bounds { min: min - pad, max: max + pad };
        }
    }

    /// With a `sun`'s direction, the shot also holds the model's shadow on the ground, unless that is very long.
    pub fn shot(&self, fov: f64, [width, height]: [u32; 2], sun: Option<DVec3>) -> Shot {
        let mut points = self.points.clone();
        if let Some(sun) = sun.filter(|sun| sun.y < -0.4) {
            points.extend(self.points.iter().map(|&point| point + sun * (self.bounds.min.y - point.y) / sun.y));
        }
        let slopes = dvec2(f64::from(width) / f64::from(height), 1.0) * (fov / 2.0).tan() * FILL;
        Shot { points, slopes, bounds: self.bounds }
    }
}

/// What must be in view of a lens.
pub struct Shot {
    points: Vec<DVec3>,
    slopes: DVec2,
    bounds: Bounds,
}

impl Shot {
    /// The eye and target of the closest view.
    pub fn centred(&self, angle: Angle) -> (DVec3, DVec3) {
        let middle = self.bounds.center();
        let (high, low, nearest) = self.planes(angle, middle);
        let distance = ((high + low) / (2.0 * self.slopes)).max_element().max(nearest);
        let target = middle + angle.world_from_view() * ((high - low) / 2.0).extend(0.0);
        (target + angle.back() * distance, target)
    }

    /// The eye of the closest view that looks at `target`.
    pub fn aimed(&self, angle: Angle, target: DVec3) -> DVec3 {
        target + angle.back() * self.distance(angle, target)
    }

    /// The eye of the closest view of `target` that has room to go all the way round.
    pub fn orbiting(&self, angle: Angle, target: DVec3) -> DVec3 {
        let turned = (0..24).map(|step| Angle { azimuth: angle.azimuth + 15.0 * f64::from(step), ..angle });
        target + angle.back() * turned.map(|angle| self.distance(angle, target)).fold(0.0, f64::max)
    }

    fn distance(&self, angle: Angle, target: DVec3) -> f64 {
        let (high, low, nearest) = self.planes(angle, target);
        (high.max(low) / self.slopes).max_element().max(nearest)
    }

    /// How far from `origin` the frustum's right and top planes must be, its left and bottom ones, and the eye.
    fn planes(&self, angle: Angle, origin: DVec3) -> (DVec2, DVec2, f64) {
        let view_from_world = angle.world_from_view().transpose();
        let start = if self.points.is_empty() { DVec2::ZERO } else { DVec2::NEG_INFINITY };
        let (mut high, mut low, mut nearest) = (start, start, 0f64);
        for point in self.points.iter().map(|&point| view_from_world * (point - origin)) {
            high = high.max(point.z * self.slopes + point.truncate());
            low = low.max(point.z * self.slopes - point.truncate());
            nearest = nearest.max(point.z);
        }
        (high, low, nearest + self.bounds.radius() / 10.0)
    }
}
