//! How much of a light arrives at a point, before shadows. `shade.wgsl` has the same model.

use glam::{DVec3, Vec3};
use shadecast_scene::{Light, LightKind};

use crate::Shading;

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
