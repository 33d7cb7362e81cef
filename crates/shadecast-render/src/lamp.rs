//! How much of a light arrives at a point, before shadows. `shade.wgsl` has the same model.

use glam::{DVec3, Vec3};
use shadecast_scene::{Light, LightKind, Scene};

use crate::Shading;
use crate::look::luminance;

/// A light in the form that shading needs.
#[derive(Clone, Copy)]
pub(crate) struct Lamp {
    /// `None` for a sun.
    pub position: Option<DVec3>,
    pub direction: DVec3,
    pub range: f64,
    pub cos_outer: f64,
    pub cone_scale: f64,
    pub color: Vec3,
}

impl Lamp {
    /// Under physically based shading, `key_illuminance` lights a white surface to a radiance of 1.
    pub fn new(light: &Light, shading: Shading, key_illuminance: f32) -> Self {
        let (cos_outer, cone_scale) = match light.kind {
            LightKind::Spot { inner_angle, outer_angle } => {
                let cos_outer = f64::from(outer_angle).cos();
                (cos_outer, 1.0 / (f64::from(inner_angle).cos() - cos_outer).max(1e-4))
            }
            _ => (-2.0, 1.0),
        };
        let position = (light.kind != LightKind::Sun).then_some(light.position);
        let strength = if shading == Shading::Phong { 1.0 } else { light.intensity / key_illuminance };
        Self {
            position,
            direction: light.direction.as_dvec3().normalize_or(DVec3::NEG_Y),
            range: position.and(light.range).map_or(f64::INFINITY, f64::from),
            cos_outer,
            cone_scale,
            color: Vec3::from(light.color) * strength,
        }
    }

    /// The unit vector to the light, and the distance, which for a sun is infinite.
    pub fn seen_from(&self, point: DVec3) -> (DVec3, f64) {
        self.position.map_or((-self.direction, f64::INFINITY), |position| (position - point).normalize_and_length())
    }

    /// The cone and range falloffs of `KHR_lights_punctual`, and the inverse square unless shading is Phong.
    pub fn falloff(&self, to_light: DVec3, distance: f64, shading: Shading) -> f32 {
        if self.position.is_none() {
            return 1.0;
        }
        let cone = ((-to_light.dot(self.direction) - self.cos_outer) * self.cone_scale).clamp(0.0, 1.0);
        let window = (1.0 - (distance / self.range).powi(4)).clamp(0.0, 1.0);
        let spread = if shading == Shading::Phong { 1.0 } else { (distance * distance).max(1e-30) };
        (cone * cone * window / spread) as f32
    }
}

/// Estimates the illuminance that lights give to a scene, whatever its scale and their units.
///
/// It looks at triangles picked evenly by count, so that a vast floor does not outweigh what stands on it.
pub(crate) struct LightMeter {
    points: Vec<DVec3>,
}

impl LightMeter {
    pub fn new(scene: &Scene) -> Self {
        const POINTS: u64 = 512;
        let stride = scene.triangles().div_ceil(POINTS).max(1) as usize;
        let mut points = Vec::new();
        let mut next = 0;
        for instance in &scene.instances {
            let mesh = &scene.meshes[instance.mesh];
            let triangles = mesh.indices.as_chunks::<3>().0;
            while let Some(triangle) = triangles.get(next) {
                let sum: DVec3 = triangle.iter().map(|&i| Vec3::from(mesh.positions[i as usize]).as_dvec3()).sum();
                points.push(instance.world_from_mesh.transform_point3(sum / 3.0));
                next += stride;
            }
            next -= triangles.len();
        }
        Self { points }
    }

    /// In lux: the upper quartile over the points that any light reaches.
    pub fn key_illuminance(&self, lights: &[Light]) -> f32 {
        let lamps: Vec<_> = lights.iter().map(|light| Lamp::new(light, Shading::Pbr, 1.0)).collect();
        let at = |point: &DVec3| -> f32 {
            let from = |lamp: &Lamp| {
                let (to_light, distance) = lamp.seen_from(*point);
                luminance(lamp.color) * lamp.falloff(to_light, distance, Shading::Pbr)
            };
            lamps.iter().map(from).sum()
        };
        let mut lit: Vec<f32> = self.points.iter().map(at).filter(|lux| lux.is_normal() && *lux > 0.0).collect();
        lit.sort_by(f32::total_cmp);
        lit.get(lit.len() * 3 / 4).copied().unwrap_or(1.0)
    }
}

/// The [key illuminance](crate::Frame::key_illuminance) that a frame of `scene` takes by default, in lux.
pub fn key_illuminance(scene: &Scene) -> f32 {
    LightMeter::new(scene).key_illuminance(&scene.lights)
}
