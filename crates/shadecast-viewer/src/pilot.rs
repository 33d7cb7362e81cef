//! The camera that the user steers.

use glam::{DMat4, DQuat, DVec2, DVec3};
use shadecast_scene::{Bounds, Camera, Projection};

/// In radians: just short of straight up or down.
const STEEPEST: f64 = 1.55;
/// The nearest and farthest that the pivot gets, in radii of the model.
const REACH: [f64; 2] = [1e-4, 1e3];

/// What a drag turns about.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Steering {
    /// The pivot.
    #[default]
    Orbit,
    /// The eye.
    Fly,
}

#[derive(Clone)]
pub(crate) struct Pilot {
    pub camera: Camera,
    /// Until it is, it follows an animated camera of the file.
    pub was_moved: bool,
    /// From the eye to the pivot, which is straight ahead.
    distance: f64,
    radius: f64,
}

impl Pilot {
    pub fn new(camera: Camera, model: &Bounds) -> Self {
        let depth = -camera.world_from_view.inverse().transform_point3(model.center()).z;
        Self { camera, was_moved: false, distance: depth.max(model.radius() / 4.0), radius: model.radius() }
    }

    pub fn eye(&self) -> DVec3 {
        self.camera.world_from_view.w_axis.truncate()
    }

    pub fn pivot(&self) -> DVec3 {
        self.eye() - self.back() * self.distance
    }

    /// Turns the view by these radians, to the right and down.
    pub fn turn(&mut self, steering: Steering, angles: DVec2) {
        let pitch = self.back().y.clamp(-1.0, 1.0).asin();
        let tilt = (pitch + angles.y).clamp(pitch.min(-STEEPEST), pitch.max(STEEPEST)) - pitch;
        let right = DVec3::Y.cross(self.back()).normalize_or(self.camera.world_from_view.x_axis.truncate());
        let rotation = DQuat::from_rotation_y(-angles.x) * DQuat::from_axis_angle(right, -tilt);
        let centre = if steering == Steering::Orbit { self.pivot() } else { self.eye() };
        self.transform(DMat4::from_rotation_translation(rotation, centre) * DMat4::from_translation(-centre));
    }

    /// Drags what is at the pivot's depth to the right and down, in heights of the picture.
    pub fn pan(&mut self, drag: DVec2) {
        let height = 2.0 * self.half_height();
        self.shift(DVec3::new(-drag.x, drag.y, 0.0) * height);
    }

    /// Makes what is at the pivot look `factor` times as large.
    pub fn zoom(&mut self, factor: f64) {
        let [nearest, farthest] = REACH.map(|reach| reach * self.radius);
        if let Projection::Orthographic { half_height, .. } = &mut self.camera.projection {
            *half_height = (f64::from(half_height.abs()) / factor).clamp(nearest, farthest) as f32;
            self.was_moved = true;
        } else {
            let (before, after) = (self.distance, (self.distance / factor).clamp(nearest, farthest));
            self.distance = after;
            self.shift(DVec3::Z * (after - before));
        }
    }

    /// Moves along the camera's own axes, in distances to the pivot, so that the pace suits any scale.
    pub fn fly(&mut self, step: DVec3) {
        self.shift(step * self.distance);
    }

    /// A camera that looks at this one and at what it sees, from above and to one side.
    pub fn onlooker(&self) -> Self {
        let mut outside = self.clone();
        let near = (self.distance * 1e-2) as f32;
        outside.camera.projection = Projection::Perspective { vertical_fov: 0.8, near, far: None };
        outside.turn(Steering::Orbit, DVec2::new(-0.7, 0.7 - self.back().y.clamp(-1.0, 1.0).asin()));
        outside.zoom(0.35);
        outside
    }

    fn back(&self) -> DVec3 {
        self.camera.world_from_view.z_axis.truncate()
    }

    fn half_height(&self) -> f64 {
        match self.camera.projection {
            Projection::Perspective { vertical_fov, .. } => f64::from(vertical_fov / 2.0).tan() * self.distance,
            Projection::Orthographic { half_height, .. } => half_height.abs().into(),
        }
    }

    fn shift(&mut self, in_view: DVec3) {
        self.transform(DMat4::from_translation(self.camera.world_from_view.transform_vector3(in_view)));
    }

    fn transform(&mut self, change: DMat4) {
        let (_, rotation, eye) = (change * self.camera.world_from_view).to_scale_rotation_translation();
        self.camera.world_from_view = DMat4::from_rotation_translation(rotation.normalize(), eye);
        self.was_moved = true;
        // The file's planes were chosen for where its camera stood.
        if let Projection::Perspective { near, far, .. } = &mut self.camera.projection {
            (*near, *far) = (near.min((self.distance / 50.0) as f32), None);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    /// At 10 along Z, and facing the origin with a right angle of view.
    fn pilot() -> Pilot {
        let lens = Projection::Perspective { vertical_fov: FRAC_PI_2 as f32, near: 1.0, far: Some(20.0) };
        let model = Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE };
        Pilot::new(Camera::looking_at(DVec3::Z * 10.0, DVec3::ZERO, lens), &model)
    }

    #[track_caller]
    fn assert_at(pilot: &Pilot, eye: [f64; 3], pivot: [f64; 3]) {
        let is_there = pilot.eye().abs_diff_eq(eye.into(), 1e-5) && pilot.pivot().abs_diff_eq(pivot.into(), 1e-5);
        assert!(is_there, "{} looks at {}", pilot.eye(), pilot.pivot());
    }

    #[test]
    fn an_orbit_keeps_the_pivot_and_a_flight_keeps_the_eye() {
        let [mut orbiting, mut flying] = [pilot(), pilot()];
        orbiting.turn(Steering::Orbit, DVec2::X * FRAC_PI_2);
        assert_at(&orbiting, [-10.0, 0.0, 0.0], [0.0; 3]);
        flying.turn(Steering::Fly, DVec2::X * FRAC_PI_2);
        assert_at(&flying, [0.0, 0.0, 10.0], [10.0, 0.0, 10.0]);
        flying.fly(DVec3::NEG_Z / 2.0);
        assert_at(&flying, [5.0, 0.0, 10.0], [15.0, 0.0, 10.0]);
    }

    #[test]
    fn it_never_turns_over() {
        let mut pilot = pilot();
        for _ in 0..100 {
            pilot.turn(Steering::Orbit, DVec2::new(0.3, 1.0));
        }
        assert!(pilot.eye().y > 9.99 && pilot.camera.world_from_view.y_axis.y > 0.0);
        assert!(pilot.camera.world_from_view.x_axis.y.abs() < 1e-9);
    }

    #[test]
    fn a_pan_follows_the_pointer_and_a_zoom_never_clips_the_pivot() {
        let mut pilot = pilot();
        pilot.pan(DVec2::new(0.5, 0.25));
        assert_at(&pilot, [-10.0, 5.0, 10.0], [-10.0, 5.0, 0.0]);
        for factor in [100.0, 1e30, 0.0] {
            pilot.zoom(factor);
            let Projection::Perspective { near, far: None, .. } = pilot.camera.projection else { panic!() };
            assert!(near > 0.0 && f64::from(near) < pilot.eye().z && pilot.eye().is_finite());
        }
    }
}
