//! The default scene: a courtyard at golden hour, in metres.
//!
//! The sun comes low through an arcade on the left. The wing beside the arcade shades the far corner, which leaves
//! room for the lantern and the spot.

mod building;
mod furniture;
mod ornaments;
mod paint;
mod plants;
mod stage;

use glam::{dvec3, vec3};

use crate::{Camera, Light, Projection, Scene};
use stage::Stage;

/// The z of the back wall's face.
const BACK: f32 = -5.0;
/// The x of the left wall's face.
const LEFT: f32 = -5.0;

pub(super) fn scene() -> Scene {
    let mut stage = Stage::new();
    let sun = Light::sun(vec3(0.76, -0.41, -0.49));
    stage.light(Light { name: "sun".into(), color: [1.0, 0.62, 0.3], intensity: 4.0, ..sun });
    ornaments::lantern(&mut stage, vec3(LEFT + 1.1, 2.0, BACK + 1.3));
    ornaments::sculpture(&mut stage, vec3(-1.25, 0.0, BACK + 1.25));
    ornaments::string_lights(&mut stage);
    building::add(&mut stage);
    furniture::add(&mut stage);
    plants::add(&mut stage);

    let lens = Projection::Perspective { vertical_fov: 40f32.to_radians(), near: 0.1, far: None };
    Scene { cameras: vec![Camera::looking_at(dvec3(3.9, 2.6, 6.3), dvec3(-0.95, 1.55, -4.0), lens)], ..stage.finish() }
}
