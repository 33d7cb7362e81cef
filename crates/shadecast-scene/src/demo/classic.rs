//! The scene of the classic Direct3D shadow sample: a cube above a floor.

use std::f32::consts::{FRAC_PI_2, SQRT_2};

use glam::{DMat4, DVec3, Vec3, dvec3, vec3};

use super::shape::Shape;
use crate::{Camera, Instance, Light, Material, Projection, Scene, ShadowFrustum};

pub(super) fn scene() -> Scene {
    let mut floor = Shape::default();
    floor.facet([(-13.0, 9.0), (9.0, 9.0), (9.0, -13.0), (-13.0, -13.0)].map(|(x, z)| vec3(x, 0.0, z)));
    let mut cube = Shape::default();
    cube.cuboid(Vec3::splat(-1.5), Vec3::splat(1.5));

    let position = dvec3(20.0, 15.0, 20.0);
    // The cone passes through the frustum's corners, so that all of the square is lit.
    let cone = SQRT_2.atan();
    let light = Light {
        intensity: 3.0 * position.length_squared() as f32,
        frustum: Some(ShadowFrustum { up: Vec3::Y, field_of_view: FRAC_PI_2, near: 12.0, far: 50.0 }),
        ..Light::spot(position, -position.as_vec3(), cone - 0.01, cone)
    };
    let lens = Projection::Perspective { vertical_fov: 45f32.to_radians(), near: 0.1, far: Some(100.0) };
    let paint = |base_color| Material { base_color, roughness: 0.6, ..Material::default() };

    Scene {
        meshes: vec![floor.into_mesh("floor", 0), cube.into_mesh("cube", 1)],
        instances: vec![
            Instance::new(0, DMat4::IDENTITY),
            Instance::new(1, DMat4::from_translation(DVec3::Y * 2.8) * DMat4::from_rotation_y(0.5)),
        ],
        materials: vec![paint([0.95, 0.95, 0.95, 1.0]), paint([1.0, 0.4, 0.25, 1.0])],
        cameras: vec![Camera::looking_at(dvec3(-5.0, 10.0, 13.0), dvec3(-2.0, 0.5, -2.0), lens)],
        lights: vec![light],
        ..Scene::default()
    }
}
