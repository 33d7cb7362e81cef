//! How the scene and camera change over time.

use glam::{DMat4, DVec3};
use shadecast_scene::{Light, LightKind, Rig, Scene};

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
