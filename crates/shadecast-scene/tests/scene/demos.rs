//! The built-in scenes.

use glam::{DVec3, Vec3, dvec3};
use shadecast_scene::{AlphaMode, Camera, DEMOS, LightKind, Projection, ShadowFrustum, demo};

use crate::model::assert_sound;

#[test]
fn every_demo_is_sound_repeatable_and_wound_the_way_its_normals_face() {
    for name in DEMOS {
        let scene = demo(name).unwrap();
        assert_sound(&scene);
        assert!(scene == demo(name).unwrap());
        assert_eq!(scene.cameras.len(), 1);
        for mesh in &scene.meshes {
            for triangle in mesh.indices.as_chunks::<3>().0 {
                let [a, b, c] = triangle.map(|index| Vec3::from(mesh.positions[index as usize]));
                let normal: Vec3 = triangle.iter().map(|&index| Vec3::from(mesh.normals[index as usize])).sum();
                assert!((b - a).cross(c - a).dot(normal) > 0.0, "{name}: {}", mesh.name);
            }
        }
    }
}

#[test]
fn the_classic_light_is_as_documented() {
    let scene = demo("classic").unwrap();
    let [light] = &scene.lights[..] else { panic!("expected one light") };
    assert_eq!(light.position, dvec3(20.0, 15.0, 20.0));
    assert!((light.position + light.direction.as_dvec3() * 1025f64.sqrt()).length() < 1e-5);
    let frustum = ShadowFrustum { up: Vec3::Y, field_of_view: 90f32.to_radians(), near: 12.0, far: 50.0 };
    assert_eq!(light.frustum, Some(frustum));
    for corner in scene.bounds().unwrap().corners() {
        assert!((12.0..50.0).contains(&(corner - light.position).dot(light.direction.as_dvec3())));
    }
}

#[test]
fn the_default_scene_has_every_kind_of_light_and_cut_outs_in_few_triangles() {
    let scene = demo("default").unwrap();
    let kinds: Vec<_> = scene.lights.iter().map(|light| light.kind).collect();
    assert!(matches!(kinds[..], [LightKind::Sun, LightKind::Point, LightKind::Spot { .. }, ..]));
    assert!(scene.materials.iter().any(|material| matches!(material.alpha_mode, AlphaMode::Mask { .. })));
    assert!(scene.triangles() < 60_000, "{}", scene.triangles());
}

#[test]
fn an_unknown_demo_lists_the_known_ones() {
    assert!(demo("nope").unwrap_err().to_string().ends_with("\"nope\": choose from default, classic"));
}

#[test]
fn a_camera_looks_at_its_target_even_straight_down() {
    let lens = Projection::Perspective { vertical_fov: 1.0, near: 0.1, far: None };
    for (eye, up) in [(dvec3(3.0, 0.0, 4.0), DVec3::Y), (DVec3::Y * 5.0, DVec3::NEG_Z), (DVec3::Y * -5.0, DVec3::NEG_Z)]
    {
        let world_from_view = Camera::looking_at(eye, DVec3::ZERO, lens).world_from_view;
        assert!(world_from_view.transform_point3(dvec3(0.0, 1.0, -5.0)).abs_diff_eq(up, 1e-12));
    }
}
