//! How bright lamps are taken to be, and lamps and cameras that come on later.

use glam::{DMat4, DVec3, dvec3};
use serde_json::json;
use shadecast_render::{Motion, Stage, Staging, key_illuminance};
use shadecast_scene::{Light, LightKind, Material, Projection, Scene};

use crate::file::*;
use crate::stage::*;

/// A lamp of 1 candela, 2 above a floor that is cut into `tiles` by `tiles` meshes.
fn under_a_lamp(half_width: f64, tiles: u32) -> Scene {
    let (mut scene, half_tile) = (Scene::default(), half_width / f64::from(tiles));
    for tile in 0..tiles * tiles {
        let [x, z] = [tile % tiles, tile / tiles].map(|at| f64::from(2 * at + 1) * half_tile - half_width);
        add(&mut scene, square(), Material::default(), placed(dvec3(x, 0.0, z), half_tile));
    }
    scene.lights.push(Light::point(dvec3(0.3, 2.0, 0.1)));
    scene
}

#[test]
fn brightness_does_not_depend_on_how_shapes_are_cut_up_or_how_far_a_floor_runs() {
    // Half of an endless floor's share is within 4 heights of the lamp, and half of that area within √8.5.
    let endless = key_illuminance(&under_a_lamp(1e6, 1));
    assert!((endless * 8.5 * 4.0 - 1.0).abs() < 0.1, "{endless}");

    let plain = key_illuminance(&under_a_lamp(5.0, 1));
    let mut with_beads = under_a_lamp(5.0, 1);
    for bead in 0..200 {
        let (sin, cos) = f64::from(bead).sin_cos();
        add(
            &mut with_beads,
            sphere(),
            Material::default(),
            placed(dvec3(0.3 + 0.2 * cos, 2.0, 0.1 + 0.2 * sin), 0.004),
        );
    }
    let mut faintly_emissive = with_beads.clone();
    faintly_emissive.materials[0].emissive = [0.002; 3];
    for scene in [under_a_lamp(5.0, 40), with_beads, faintly_emissive] {
        assert!((key_illuminance(&scene) / plain - 1.0).abs() < 0.05, "{}, not {plain}", key_illuminance(&scene));
    }

    // A small lamp that is close to the floor does not outweigh a sun.
    let (mut sunlit, mut candle) = (floor(), Light::point(DVec3::Y * 0.02));
    candle.intensity = 0.1;
    sunlit.lights.push(candle);
    assert!((1.0..1.1).contains(&key_illuminance(&sunlit)), "{}", key_illuminance(&sunlit));

    // A table under the lamp does count. The figure is from a sum over a grid of 1500² points on each surface.
    let mut with_table = under_a_lamp(5.0, 1);
    add(
        &mut with_table,
        square(),
        Material::default(),
        DMat4::from_translation(DVec3::Y * 1.5) * placed(DVec3::ZERO, 3.0),
    );
    assert!((key_illuminance(&with_table) / 0.252 - 1.0).abs() < 0.03, "{}", key_illuminance(&with_table));
}

/// A spot and a camera on a node that is saved at scale 0.
fn folded() -> Gltf {
    let mut file = Gltf::with_floor();
    file.json["extensions"]["KHR_lights_punctual"]["lights"] =
        json!([{ "type": "spot", "intensity": 500, "spot": {} }]);
    file.push("cameras", json!({ "type": "perspective", "perspective": { "yfov": 1, "znear": 0.1 } }));
    let mounted =
        json!({ "camera": 0, "extensions": { "KHR_lights_punctual": { "light": 0 } }, "translation": [0, 0, 1] });
    let mounted = file.push("nodes", mounted);
    file.push(
        "nodes",
        json!({ "children": [mounted], "translation": [0, 2, 0], "rotation": [-1, 0, 0, 1], "scale": [0, 0, 0] }),
    );
    file
}

#[test]
fn a_light_and_a_camera_at_scale_0_are_kept_only_if_an_animation_scales_them_up() {
    let still = folded().model().scene;
    assert!(still.lights.is_empty() && still.cameras.is_empty() && still.warnings.len() == 2, "{:?}", still.warnings);

    let mut file = folded();
    file.animate("/nodes/2/scale", [[0.0; 3], [2.0; 3]]);
    let mut staging = Staging::default();
    staging.motion = Motion::Animation;
    let Stage { scene, script, mut frame, .. } = Stage::new(file.model(), &staging).unwrap();
    let mut later = Scene::clone(&scene);
    script.pose(&mut later, 1.0);
    script.aim(&later, &mut frame.camera);
    assert!(scene.warnings.is_empty() && scene.lights[0].intensity == 0.0 && later.lights[0].intensity == 500.0);
    assert!(later.lights[0].position.abs_diff_eq(DVec3::Y * 4.0, 1e-6) && later.lights[0].direction.y < -0.999);
    assert!(frame.camera.world_from_view.w_axis.truncate().abs_diff_eq(DVec3::Y * 4.0, 1e-6));
    // The brightness that is held through the animation is that of the lamp, which is off at its start.
    assert!(
        (0.5..4.0).contains(&(script.key_illuminance(&scene) / key_illuminance(&later)))
            && key_illuminance(&later) > 10.0
    );
}

#[test]
fn animations_change_a_lights_cone_and_strength_and_a_cameras_lens() {
    let mut file = folded();
    file.json["nodes"][2]["scale"] = json!([1, 1, 1]);
    file.animate("/extensions/KHR_lights_punctual/lights/0/intensity", [[0.0], [8.0]]);
    file.animate("/extensions/KHR_lights_punctual/lights/0/spot/outerConeAngle", [[0.5], [1.0]]);
    file.animate("/cameras/0/perspective/yfov", [[1.0], [0.5]]);
    file.animate("/materials/0/pbrMetallicRoughness/roughnessFactor", [[1.0], [0.5]]);
    for (fov, expected) in [(None, 0.75), (Some(90.0), std::f32::consts::FRAC_PI_2)] {
        let mut staging = Staging::default();
        (staging.time, staging.fov) = (Some(0.5), fov);
        let Stage { scene, script, mut frame, .. } = Stage::new(file.model(), &staging).unwrap();
        script.aim(&scene, &mut frame.camera);
        assert_eq!(
            (scene.lights[0].intensity, scene.lights[0].kind),
            (4.0, LightKind::Spot { inner_angle: 0.0, outer_angle: 0.75 })
        );
        assert!(
            matches!(frame.camera.projection, Projection::Perspective { vertical_fov, .. } if vertical_fov == expected)
        );
        assert!(matches!(&scene.warnings[..], [only] if only.contains("roughnessFactor")), "{:?}", scene.warnings);
    }
}
