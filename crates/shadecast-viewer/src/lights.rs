//! How a drag moves a light.

use std::f32::consts::FRAC_PI_2;

use eframe::egui::{self, vec2};
use glam::{DVec3, Vec3};
use shadecast_scene::{Bounds, Camera, Light, LightKind};

/// The sky as a disc of radius 1: the zenith is at its centre, the horizon at its rim, and the camera faces its top.
pub(crate) struct Dial {
    right: Vec3,
    back: Vec3,
}

impl Dial {
    pub fn new(camera: &Camera) -> Self {
        let right = camera.world_from_view.x_axis.truncate().as_vec3().with_y(0.0).normalize_or(Vec3::X);
        Self { right, back: right.cross(Vec3::Y) }
    }

    /// Where a sun that shines along `direction` stands. One that has set is on the rim.
    pub fn place(&self, direction: Vec3) -> egui::Vec2 {
        let from_zenith = (-direction.y).clamp(0.0, 1.0).acos() / FRAC_PI_2;
        -vec2(direction.dot(self.right), direction.dot(self.back)).normalized() * from_zenith
    }

    /// The direction of a sun that stands at `place`. It stays just above the horizon.
    pub fn direction(&self, place: egui::Vec2) -> Vec3 {
        let ((level, up), bearing) = ((place.length().min(0.98) * FRAC_PI_2).sin_cos(), place.normalized());
        -((self.right * bearing.x + self.back * bearing.y) * level + Vec3::Y * up)
    }
}

/// The point on a spot's axis by which it is aimed: the `last` while that is on it, else about where it meets the model.
pub(crate) fn target(light: &Light, model: &Bounds, last: Option<DVec3>) -> Option<DVec3> {
    let axis = light.direction.as_dvec3();
    let to_middle = (model.center() - light.position).dot(axis).max(model.radius() / 4.0);
    let to_floor = Some((model.min.y - light.position.y) / axis.y).filter(|distance| *distance > 0.0);
    let distance = to_middle.min(to_floor.unwrap_or(f64::INFINITY));
    let last = last.filter(|&last| (last - light.position).normalize_or_zero().abs_diff_eq(axis, 1e-5));
    matches!(light.kind, LightKind::Spot { .. }).then(|| last.unwrap_or(light.position + axis * distance))
}

pub(crate) fn aim(light: &mut Light, target: DVec3) {
    light.direction = (target - light.position).as_vec3().normalize_or(light.direction);
}

/// Its number, kind and any name.
pub(crate) fn describe(index: usize, light: &Light) -> String {
    let kind = match light.kind {
        LightKind::Sun => "sun",
        LightKind::Point => "point",
        LightKind::Spot { .. } => "spot",
    };
    if light.name.is_empty() || light.name == kind {
        format!("{index}: {kind}")
    } else {
        format!("{index}: {} ({kind})", light.name)
    }
}

#[test]
fn the_dial_turns_with_the_camera() {
    let lens = shadecast_scene::Projection::Perspective { vertical_fov: 1.0, near: 0.1, far: None };
    let facing_x = Dial::new(&Camera::looking_at(DVec3::Y, DVec3::X, lens));
    let suns = [
        (Vec3::NEG_Y, vec2(0.0, 0.0)),
        (Vec3::new(-1.0, -1.0, 0.0).normalize(), vec2(0.0, -0.5)),
        (Vec3::new(0.0, -1.0, -1.0).normalize(), vec2(0.5, 0.0)),
    ];
    for (direction, place) in suns {
        assert!((facing_x.place(direction) - place).length() < 1e-5, "{direction}");
        assert!(facing_x.direction(place).abs_diff_eq(direction, 1e-5), "{direction}");
    }
    assert!(facing_x.direction(vec2(5.0, 5.0)).y < 0.0);
}
