//! Bad input is a typed error that harms nothing else, and empty input is a valid frame.

use glam::{Mat4, Vec3};
use shadecast::{Camera, Error, Light, Mask};

use crate::support::*;

const TRIANGLE: [[f32; 3]; 3] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];

macro_rules! assert_fails {
    ($call:expr, $error:pat) => {
        let result = $call.map(|_| ());
        assert!(matches!(result, Err($error)), "{} gave {result:?}", stringify!($call));
    };
}

/// Requires that the scene's shadows are right before `abuse`, and the same after it.
fn assert_harmless(abuse: impl Fn(&mut Host)) {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default().small());
    let truths = Truth::of_each_light(&scene, &view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("yard"));
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings(filter));
            let before = host.frame(&view);
            abuse(&mut host);
            for ((truth, after), before) in truths.iter().zip(host.frame(&view)).zip(&before) {
                truth.assert_matches("afterwards", &after);
                after.assert_equals("before and after", before);
            }
        }
    });
}

#[test]
fn numbers_that_are_not_finite_are_refused_and_their_source_named() {
    assert_harmless(|host| {
        let (gpu, caster, mesh, light) = (host.gpu, host.casters[1].unwrap(), host.meshes[1].1, host.lights[1]);
        let shadows = &mut host.shadows;
        for bad in [f32::NAN, f32::INFINITY] {
            let matrix = Mat4::from_translation(Vec3::new(0.0, bad, 0.0));
            let lens = View::default().clip_from_view().as_mat4();
            let mut prepare = |camera: Camera| shadows.prepare(&gpu.device, &gpu.queue, &camera);
            let errors = [
                ("camera", prepare(Camera::new(matrix, lens, [64, 64]))),
                ("camera", prepare(Camera::new(Mat4::IDENTITY, matrix, [64, 64]))),
                ("camera", prepare(Camera::new(Mat4::IDENTITY, lens, [64, 64]).with_origin([bad; 3]))),
                ("transform", shadows.set_transform(caster, matrix)),
                ("transform", shadows.add_caster(mesh, matrix).map(drop)),
                ("position", shadows.set_positions(mesh, &[[bad; 3]; 8])),
                ("position", shadows.add_mesh(&[[bad; 3]; 3], &[0, 1, 2]).map(drop)),
                ("light", shadows.set_light(light, Light::point([bad, 0.0, 0.0]))),
                ("light", shadows.add_light(Light::sun([0.0, bad, 0.0])).map(drop)),
            ];
            for (culprit, result) in errors {
                let named =
                    matches!(&result, Err(error @ Error::NotFinite { .. }) if error.to_string().contains(culprit));
                assert!(named, "{bad} in a {culprit} gave {result:?}");
            }
        }
    });
}

#[test]
fn degenerate_lights_and_cameras_are_refused() {
    assert_harmless(|host| {
        let (gpu, light, shadows) = (host.gpu, host.lights[0], &mut host.shadows);
        assert_fails!(shadows.set_light(light, Light::sun([0.0; 3])), Error::Invalid { .. });
        assert_fails!(shadows.add_light(Light::spot([0.0; 3], [0.0; 3], 0.5)), Error::Invalid { .. });
        assert_fails!(shadows.add_light(Light::spot([0.0; 3], Vec3::X, 4.0)), Error::Invalid { .. });
        assert_fails!(shadows.add_light(Light::point([0.0; 3]).with_range(-1.0)), Error::Invalid { .. });
        assert_fails!(shadows.add_light(Light::point([0.0; 3]).with_size(-1.0)), Error::Invalid { .. });
        let lens = View::default().clip_from_view().as_mat4();
        for camera in [Camera::new(Mat4::ZERO, lens, [64, 64]), Camera::new(Mat4::IDENTITY, Mat4::ZERO, [64, 64])] {
            assert_fails!(shadows.prepare(&gpu.device, &gpu.queue, &camera), Error::Invalid { .. });
        }
    });
}

#[test]
fn malformed_meshes_and_masks_are_refused() {
    assert_harmless(|host| {
        let (cube, shadows) = (host.meshes[1].1, &mut host.shadows);
        assert_fails!(shadows.add_mesh(&TRIANGLE, &[0, 1, 3]), Error::IndexOutOfRange { index: 3, vertices: 3, .. });
        assert_fails!(shadows.add_mesh(&TRIANGLE, &[0, 1]), Error::Invalid { .. });
        assert_fails!(shadows.set_positions(cube, &TRIANGLE), Error::Invalid { .. });
        assert_fails!(shadows.add_mask(Mask::new(2, 2, &[255; 3], 0.5)), Error::Invalid { .. });
        assert_fails!(shadows.add_mask(Mask::new(0, 0, &[], 0.5)), Error::Invalid { .. });
        let mask = Cutout::checks(1.0).add_to(shadows);
        assert_fails!(shadows.add_cutout_mesh(&TRIANGLE, &[0, 1, 2], &[[0.0; 2]; 2], mask), Error::Invalid { .. });
        assert_fails!(
            shadows.add_cutout_mesh(&TRIANGLE, &[0, 1, 2], &[[f32::NAN; 2]; 3], mask),
            Error::NotFinite { .. }
        );
    });
}

#[test]
fn handles_go_stale_even_when_their_slot_is_reused() {
    assert_harmless(|host| {
        let shadows = &mut host.shadows;
        let add_one_of_each = |shadows: &mut shadecast::Shadows| {
            let mask = Cutout::checks(1.0).add_to(shadows);
            let mesh = shadows.add_cutout_mesh(&TRIANGLE, &[0, 1, 2], &[[0.0; 2]; 3], mask).unwrap();
            let caster = shadows.add_caster(mesh, Mat4::IDENTITY).unwrap();
            (mask, mesh, caster, shadows.add_light(Light::point(Vec3::Y)).unwrap())
        };
        let remove = |shadows: &mut shadecast::Shadows, (mask, mesh, caster, light)| {
            assert_fails!(shadows.remove_mask(mask), Error::InUse { .. });
            assert_fails!(shadows.remove_mesh(mesh), Error::InUse { .. });
            shadows.remove_caster(caster).unwrap();
            shadows.remove_mesh(mesh).unwrap();
            shadows.remove_mask(mask).unwrap();
            shadows.remove_light(light).unwrap();
        };
        let stale @ (mask, mesh, caster, light) = add_one_of_each(shadows);
        remove(shadows, stale);
        let successors = add_one_of_each(shadows);
        assert_fails!(shadows.remove_mask(mask), Error::StaleHandle { .. });
        assert_fails!(shadows.add_cutout_mesh(&TRIANGLE, &[0, 1, 2], &[[0.0; 2]; 3], mask), Error::StaleHandle { .. });
        assert_fails!(shadows.remove_mesh(mesh), Error::StaleHandle { .. });
        assert_fails!(shadows.set_positions(mesh, &TRIANGLE), Error::StaleHandle { .. });
        assert_fails!(shadows.add_caster(mesh, Mat4::IDENTITY), Error::StaleHandle { .. });
        assert_fails!(shadows.set_transform(caster, Mat4::IDENTITY), Error::StaleHandle { .. });
        assert_fails!(shadows.set_visible(caster, false), Error::StaleHandle { .. });
        assert_fails!(shadows.remove_caster(caster), Error::StaleHandle { .. });
        assert_fails!(shadows.set_light(light, Light::point(Vec3::Y)), Error::StaleHandle { .. });
        assert_fails!(shadows.remove_light(light), Error::StaleHandle { .. });
        remove(shadows, successors);
    });
}

#[test]
fn an_unusable_depth_texture_is_refused() {
    use wgpu::{TextureFormat, TextureUsages};
    assert_harmless(|host| {
        let unbindable = (TextureFormat::Depth32Float, TextureUsages::RENDER_ATTACHMENT);
        for (format, usage) in [unbindable, (TextureFormat::Rgba8Uint, TextureUsages::TEXTURE_BINDING)] {
            let texture = host.gpu.device.create_texture(&texture_descriptor([128, 96], format, 1, usage));
            let mut encoder = host.gpu.encoder();
            assert_fails!(host.shadows.observe_depth(&mut encoder, &texture), Error::Invalid { .. });
            host.gpu.finish(encoder);
        }
    });
}

#[test]
fn casters_scaled_to_zero_cast_what_area_they_have() {
    let mut scene = Scene::cube_on_floor(Lamp::one_of_each());
    let flattened = [[0.0; 3], [1.0, 0.0, 0.0], [1.0, 0.0, 1.0]];
    scene.objects.extend(flattened.map(|size| Object::block([-0.5, 1.0, 1.5], size).unseen()));
    assert_matches_rays("zero scale", &scene, &View::default());
}

#[test]
fn frames_with_nothing_in_them_are_valid() {
    let view = View::default().small();
    let spot = Lamp::one_of_each()[2];
    let bare = Scene::new([Object::floor(20.0).receiver_only()], Lamp::one_of_each());
    let (bare_truths, spot_truth) =
        (Truth::of_each_light(&bare, &view), Truth::of(&Scene::cube_on_floor([spot]), &view));
    spot_truth.assert_has_light_and_shadow("spot");
    each_gpu(|gpu| {
        let settings = DEFAULT_AND_LINEAR.map(settings);
        for scene in [Scene::default(), Scene::cube_on_floor([]), Scene::new([], Lamp::one_of_each())] {
            each_still(gpu, &scene, &view, &settings, |host, _| assert_eq!(host.shadows.stats().triangles, 0));
        }
        each_still(gpu, &bare, &view, &settings, |host, pictures| {
            bare_truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_flawless("no casters", picture));
            // The second round has a mesh, but one with no triangles.
            host.add(Object::new(
                Mesh { positions: vec![], indices: vec![], cutout: None, pose: None },
                DMat4::IDENTITY,
            ));
        });
        each_still(gpu, &Scene::cube_on_floor([spot]), &view, &settings, |_, it| {
            spot_truth.assert_matches("no sun", &it[0])
        });
    });
}
