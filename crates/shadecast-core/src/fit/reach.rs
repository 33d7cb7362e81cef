//! Tells the lights that may reach the camera's picture from those that cannot, in a few operations for each.

use crate::camera::WorldCamera;
use crate::config::Config;
use crate::light::{Kind, Light};
use crate::math::Plane;
use crate::shared::TILE;

/// The sides and the far end of the space in which the camera can see a shadow, as planes with unit normals.
pub(crate) struct Reach([Plane; 5]);

impl Reach {
    pub fn new(config: &Config, camera: &WorldCamera) -> Self {
        let clip = camera.clip_from_shader;
        let side = |axis: usize, sign: f64| {
            // The view is widened by a tile on each side, which allows for jitter.
            let side = clip.row(3) * (1.0 + 2.0 * f64::from(TILE) / camera.pixels[axis]) + clip.row(axis) * sign;
            let side = side / side.truncate().length();
            Plane { normal: side.truncate(), offset: side.w - side.truncate().dot(camera.origin) }
        };
        let far =
            Plane { normal: -camera.forward, offset: camera.forward.dot(camera.eye) + super::far(config, camera) };
        Self([side(0, 1.0), side(0, -1.0), side(1, 1.0), side(1, -1.0), far])
    }

    pub fn admits(&self, light: &Light) -> bool {
        let (position, range) = (light.position.as_dvec3(), f64::from(light.range));
        light.kind == Kind::Sun || !self.0.iter().any(|plane| plane.height(position) < -range)
    }
}
