//! Fits `RenderLayers` and `VisibilityRange` into shadecast's 32 layers.
//!
//! A caster throws a shadow if it shares a layer with the light, and one with the camera. Each of the low 16 layers stands
//! for a set of `RenderLayers` that some light has. Each of the high 16 stands for a camera, and holds the casters in its range.

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;

const LIGHT_LAYERS: usize = 16;
const CAMERA_LAYERS: usize = 32 - LIGHT_LAYERS;

/// The layers of a caster that is in range of every camera.
pub(crate) const ALL_CAMERAS: u32 = u32::MAX << LIGHT_LAYERS;

/// The sets of `RenderLayers` that lights have.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct LightLayers(Vec<RenderLayers>);

impl LightLayers {
    /// Sorts the sets and always includes the default one, since any change to the list updates every caster.
    pub fn new<'a>(of_lights: impl Iterator<Item = &'a RenderLayers>) -> Self {
        let mut sets = vec![RenderLayers::default()];
        for layers in of_lights {
            if !sets.contains(layers) {
                sets.push(layers.clone());
            }
        }
        sets[1..].sort();
        sets.truncate(LIGHT_LAYERS);
        Self(sets)
    }

    pub fn of_light(&self, layers: &RenderLayers) -> Option<u32> {
        self.0.iter().position(|set| set == layers).map(|index| 1 << index)
    }

    pub fn of_caster(&self, layers: &RenderLayers) -> u32 {
        self.0.iter().enumerate().map(|(index, set)| u32::from(set.intersects(layers)) << index).sum()
    }
}

/// Gives each 3D camera a small number, which it keeps as long as it exists.
#[derive(Resource, Default)]
pub(crate) struct CameraIds(Vec<Option<Entity>>);

impl CameraIds {
    pub fn follow(&mut self, cameras: &[Entity]) {
        self.0.iter_mut().for_each(|slot| *slot = slot.filter(|camera| cameras.contains(camera)));
        for &camera in cameras {
            if self.id(camera).is_none() {
                match self.0.iter_mut().find(|slot| slot.is_none()) {
                    Some(free) => *free = Some(camera),
                    None => self.0.push(Some(camera)),
                }
            }
        }
    }

    pub fn id(&self, camera: Entity) -> Option<u32> {
        self.0.iter().position(|slot| *slot == Some(camera)).map(|index| index as u32)
    }
}

/// The layer bit of a camera. Beyond 16, cameras share layers, and get shadows from casters in range of either.
pub(crate) fn camera_layer(id: u32) -> u32 {
    1 << (LIGHT_LAYERS + id as usize % CAMERA_LAYERS)
}
