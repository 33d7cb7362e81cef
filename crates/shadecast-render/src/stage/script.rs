//! How the scene and camera change over time.

use glam::{DMat4, DVec3};
use shadecast_scene::{Camera, Light, LightKind, Projection, Rig, Scene};

use crate::look::luminance;
use crate::meter::LightMeter;

/// What moves a staged scene.
#[derive(Debug)]
#[non_exhaustive]
pub struct Script {
    /// The file's animations and what they move.
    pub rig: Rig,
    /// The indices of those that play.
    pub animations: Vec<usize>,
    /// In place of the file's.
    pub(super) lights: Option<Vec<Light>>,
    pub(super) light_size: Option<f64>,
    /// For each light, once the rules have set them.
    pub(super) light_layers: Vec<u32>,
    /// The file's camera that the view follows.
    pub camera: Option<usize>,
    /// In place of that camera's vertical angle, in radians.
    pub(super) fov: Option<f32>,
    /// What a turntable goes round.
    pub pivot: DVec3,
}

impl Script {
    /// In seconds.
    pub fn duration(&self) -> f64 {
        self.animations.iter().map(|&index| self.rig.animations()[index].duration).fold(0.0, f64::max)
    }

    /// Poses the scene, and returns where the camera is if it is one of the file's.
    pub fn pose(&self, scene: &mut Scene, time: f64) -> Option<DMat4> {
        if !self.animations.is_empty() {
            self.rig.pose(scene, &self.animations, time);
            self.relight(scene);
        }
        self.camera.map(|index| scene.cameras[index].world_from_view)
    }

    /// Gives a `camera` the place and the lens of the file's one in the posed scene, if the view follows that.
    pub fn aim(&self, scene: &Scene, camera: &mut Camera) {
        if let Some(index) = self.camera {
            camera.clone_from(&scene.cameras[index]);
        }
        if let (Some(fov), Projection::Perspective { vertical_fov, .. }) = (self.fov, &mut camera.projection) {
            *vertical_fov = fov;
        }
    }

    /// When the lights are at their brightest, if that is over twice what they are in `scene`.
    pub fn brighter_time(&self, scene: &Scene) -> Option<f64> {
        const STEPS: u32 = 32;
        if self.lights.is_some() || self.animations.is_empty() {
            return None;
        }
        let power =
            |lights: &[Light]| lights.iter().map(|light| light.intensity * luminance(light.color.into())).sum::<f32>();
        let times = (0..=STEPS).rev().map(|step| self.duration() * f64::from(step) / f64::from(STEPS));
        let powers = times.map(|time| (time, power(&self.rig.lights(&self.animations, time))));
        let (time, most) = powers.max_by(|a, b| a.1.total_cmp(&b.1))?;
        (most > 2.0 * power(&scene.lights)).then_some(time)
    }

    /// The [key illuminance](crate::Frame::key_illuminance) to hold through the animation, in lux. It is that of the
    /// [brighter time](Self::brighter_time), if there is one.
    pub fn key_illuminance(&self, scene: &Scene) -> f32 {
        let later = self.brighter_time(scene).map(|time| self.rig.lights(&self.animations, time));
        LightMeter::default().key_illuminance(scene, later.as_ref().unwrap_or(&scene.lights))
    }

    pub(super) fn relight(&self, scene: &mut Scene) {
        if let Some(lights) = &self.lights {
            scene.lights.clone_from(lights);
        }
        scene.lights.iter_mut().zip(&self.light_layers).for_each(|(light, layers)| light.layers = *layers);
        for light in &mut scene.lights {
            let is_sun = light.kind == LightKind::Sun;
            light.size =
                self.light_size.map(|size| if is_sun { size.to_radians() } else { size } as f32).or(light.size);
        }
    }
}
