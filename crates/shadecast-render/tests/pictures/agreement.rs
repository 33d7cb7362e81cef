//! The GPU's pictures against the ray tracer's.

use glam::{DMat4, dvec3};
use shadecast_render::{Error, Frame, Pass, Picture};
use shadecast_scene::Scene;

use crate::stage::*;

/// The tolerance that docs/command.md states.
fn assert_colors_agree(drawn: &Picture, traced: &Picture) {
    let (mean, far_off) = difference(drawn, traced);
    println!("{mean:.2} levels on average, and {:.2}% far off", far_off * 100.0);
    assert!(mean < 1.5 && far_off < 0.01);
}

fn assert_scene_agrees(scene: &Scene, frame: &Frame) {
    let traced = tracer(scene, &[]).picture(frame).unwrap();
    on_each_gpu(|gpu| assert_colors_agree(&renderer(gpu, scene, &[]).picture(frame).unwrap(), &traced));
}

#[test]
fn the_built_in_scenes_agree_in_colour() {
    for name in shadecast_scene::DEMOS {
        let scene = shadecast_scene::demo(name).unwrap();
        assert_scene_agrees(&scene, &Frame::new(scene.cameras[0].clone(), [160, 90]));
    }
}

#[test]
#[ignore = "needs SHADECAST_DATA"]
fn sponza_agrees_in_colour() {
    let data = std::path::PathBuf::from(std::env::var_os("SHADECAST_DATA").expect("SHADECAST_DATA is not set"));
    let mut scene = shadecast_scene::load(data.join("scenes/sponza-crytek/Sponza.gltf")).unwrap();
    scene.lights = vec![shadecast_scene::Light::sun(glam::vec3(-0.39, -0.91, -0.13))];
    assert_scene_agrees(&scene, &Frame::new(perspective(dvec3(-9.5, 1.8, -0.6), dvec3(4.0, 2.2, 0.3)), [320, 180]));
}

#[test]
fn visibility_agrees_with_a_shadow_distance_and_either_outside() {
    let scene = still_life();
    let frame = frame(scene.cameras[0].clone(), [96, 64], Pass::Visibility);
    let unlimited = tracer(&scene, &[]).picture(&frame).unwrap();
    for outside in ["lit", "shadow"] {
        let settings = [("shadow-distance", "8.6"), ("outside", outside)];
        let traced = tracer(&scene, &settings).picture(&frame).unwrap();
        assert!(difference(&traced, &unlimited).1 > 0.01, "the distance changed nothing");
        on_each_gpu(|gpu| {
            let (_, far_off) = difference(&renderer(gpu, &scene, &settings).picture(&frame).unwrap(), &traced);
            assert!(far_off < 0.002, "outside {outside}: {far_off} of the pixels differ");
        });
    }
}

#[test]
fn antialiasing_leaves_a_sheet_dark_that_only_its_vertex_normals_turn_to_the_light() {
    let (mut scene, mut sheet) = (floor(), square());
    sheet.normals.fill([0.0, 0.6, -0.8]);
    let upright = placed(dvec3(0.0, 1.5, 0.0), 1.0) * DMat4::from_rotation_z(0.3) * DMat4::from_rotation_x(1.57);
    add(&mut scene, sheet, paint([1.0, 0.0, 0.0, 1.0]), upright);
    scene.lights = vec![shadecast_scene::Light::sun(glam::vec3(0.0, -1.0, 0.1))];
    let frame = frame(perspective(dvec3(1.0, 6.0, 5.0), dvec3(0.0, 1.0, 0.0)), [128, 96], Pass::Color);
    let traced = tracer(&scene, &[]).picture(&frame).unwrap().into_rgb8();
    on_each_gpu(|gpu| {
        let drawn = renderer(gpu, &scene, &[("antialias", "8")]).picture(&frame).unwrap().into_rgb8();
        let is_red = |pixel: &image::Rgb<u8>| pixel[0] / 2 > pixel[1];
        let both: Vec<_> = drawn.pixels().zip(traced.pixels()).filter(|(a, b)| is_red(a) && is_red(b)).collect();
        assert!(both.len() > 300, "{} pixels show the sheet", both.len());
        assert_eq!(both.iter().filter(|(a, b)| a[0].abs_diff(b[0]) > 5).count(), 0);
    });
}

#[test]
fn a_renderer_follows_moves_resizes_and_new_settings() {
    let before = still_life();
    let mut after = before.clone();
    after.instances[1].world_from_mesh *= DMat4::from_translation(dvec3(-1.0, 0.5, 2.0));
    let last = frame(before.cameras[0].clone(), [80, 50], Pass::Color);
    let traced = tracer(&after, &[]).picture(&last).unwrap();
    on_each_gpu(|gpu| {
        let mut renderer = renderer(gpu, &before, &[("filter", "point"), ("map-size", "32")]);
        renderer.picture(&frame(before.cameras[0].clone(), [33, 17], Pass::Color)).unwrap();
        renderer.set_transform(1, after.instances[1].world_from_mesh).unwrap();
        renderer.set_settings(settings(&[("antialias", "0")])).unwrap();
        // Calls that are refused change nothing.
        assert!(matches!(renderer.set_transform(1, DMat4::NAN), Err(Error::Invalid(_))));
        assert!(matches!(renderer.set_transform(9, DMat4::IDENTITY), Err(Error::Invalid(_))));
        assert!(matches!(renderer.draw(&frame(last.camera.clone(), [0, 9], Pass::Color)), Err(Error::Invalid(_))));
        assert_colors_agree(&renderer.picture(&last).unwrap(), &traced);
    });
}

#[test]
fn an_empty_scene_is_sky() {
    let frame = frame(perspective(dvec3(0.0, 0.0, 1.0), dvec3(0.0, 0.0, 0.0)), [8, 8], Pass::Color);
    assert_scene_agrees(&Scene::default(), &frame);
}

#[test]
fn a_lost_device_is_an_error() {
    let scene = still_life();
    let frame = frame(scene.cameras[0].clone(), [8, 8], Pass::Visibility);
    let gpu = shadecast_render::Gpu::open(wgpu::Backends::all()).unwrap();
    let mut renderer = renderer(&gpu, &scene, &[("filter", "point")]);
    renderer.picture(&frame).unwrap();
    gpu.device().destroy();
    assert!(renderer.picture(&frame).is_err());
}
