//! The open model, and what the user has done to it.

use std::collections::BTreeMap;
use std::sync::Arc;

use shadecast_render::{Frame, Script, Stage, Staging};
use shadecast_scene::{Bounds, Light, Model, Scene};

use crate::playback::Playback;
use crate::{Error, floor};

/// All of a staged model but its scene, which the renderers hold.
#[derive(Debug)]
pub(crate) struct World {
    pub name: String,
    pub triangles: u64,
    /// The file's warnings, and the notices of its staging.
    pub warnings: Vec<String>,
    /// With the camera that it opens with.
    pub frame: Frame,
    pub bounds: Bounds,
    pub script: Script,
    pub playback: Playback,
    /// By index, in place of the scene's own.
    pub edited_lights: BTreeMap<usize, Light>,
    pub shows_ground: bool,
    ground: usize,
    own_lights: Vec<Light>,
}

/// All that [`World::apply`] depends on.
#[derive(Clone, PartialEq)]
pub(crate) struct Pose {
    time: f64,
    animations: Vec<usize>,
    edited_lights: BTreeMap<usize, Light>,
    shows_ground: bool,
}

impl World {
    pub fn new(name: String, model: Model, staging: &Staging) -> Result<(Self, Arc<Scene>), Error> {
        let triangles = model.scene.triangles();
        if triangles == 0 {
            return Err(Error::Other(format!("{name} has no triangles to draw")));
        }
        let mut staging = staging.clone();
        staging.ground = staging.ground || floor::is_wanted(&model.scene, staging.lights.is_empty());
        let mut stage = Stage::new(model, &staging)?;
        // Held, so that a light that is dragged away gets dimmer.
        stage.frame.key_illuminance = Some(stage.script.key_illuminance(&stage.scene));
        let ground = stage.ground();
        let Stage { scene, frame, script, bounds, notices, .. } = stage;
        let world = Self {
            name,
            triangles,
            warnings: [scene.warnings.clone(), notices].concat(),
            frame,
            bounds,
            script,
            playback: Playback::new(staging.time),
            edited_lights: BTreeMap::new(),
            shows_ground: staging.ground,
            ground,
            own_lights: scene.lights.clone(),
        };
        Ok((world, scene))
    }

    pub fn pose(&self) -> Pose {
        Pose {
            time: self.playback.time,
            animations: self.script.animations.clone(),
            edited_lights: self.edited_lights.clone(),
            shows_ground: self.shows_ground,
        }
    }

    pub fn apply(&self, scene: &mut Scene) {
        scene.lights.clone_from(&self.own_lights);
        self.script.pose(scene, self.playback.time);
        for (&index, light) in &self.edited_lights {
            scene.lights[index] = light.clone();
        }
        scene.instances[self.ground].visible = self.shows_ground;
    }

    /// The meshes whose vertices [`apply`](Self::apply) may move.
    pub fn deformed_meshes(&self) -> Vec<usize> {
        if self.script.animations.is_empty() { Vec::new() } else { self.script.rig.deformed_meshes() }
    }
}
