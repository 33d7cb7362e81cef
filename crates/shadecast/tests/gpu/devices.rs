//! Lesser devices, lost devices, and changes of size.

use glam::Vec3;
use shadecast::{Bias, Depth, Error, Frustum, Notice, PointMaps};

use crate::support::*;

fn yard_with_cutout() -> Scene {
    let mut scene = Scene::yard(Lamp::one_of_each());
    scene.objects.push(Object::placed(Mesh::square().with_cutout(Cutout::checks(0.5)), [-1.5, 1.75, -1.0], [1.5; 3]));
    scene
}

#[test]
fn a_device_with_no_optional_features_matches_the_rays() {
    let (scene, view) = (yard_with_cutout(), View::default());
    let truths = Truth::of_each_light(&scene, &view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("yard"));
    each_gpu_with(Device::Featureless, |gpu| assert_matches_truths("featureless", gpu, &scene, &view, &truths));
}

#[test]
fn within_webgl2_limits_the_default_is_exact_and_no_filter_is_lowered() {
    let (scene, view) = (yard_with_cutout(), View::default().small());
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu_with(Device::WebGl2Limits, |gpu| {
        assert_eq!(Host::new(gpu, &scene, settings(Filter::Auto)).shadows.filter(), Filter::Exact);
        each_still(gpu, &scene, &view, &[Filter::Auto, Filter::Edge, Filter::Soft].map(settings), |host, pictures| {
            assert!(!host.shadows.wgsl(0).contains("textureGather("));
            assert_eq!(host.shadows.notices(), []);
            truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_matches("WebGL2", picture));
        });
    });
}

/// OpenGL takes a texture of 1 layer for a plain one, of 4 for an array, of 6 for a cube and of 12 for a cube array.
#[test]
fn shadows_of_1_4_6_and_12_views_are_right_on_every_device() {
    let [sun, point, spot] = Lamp::one_of_each();
    let other_point = Lamp::point([3.0, 2.5, -1.5]);
    let view = View::default().small();
    let cases = [(1, vec![spot]), (4, vec![sun]), (6, vec![point]), (12, vec![point, other_point])];
    for (views, lamps) in cases {
        let (case, scene) = (format!("{views} views"), Scene::yard(lamps));
        let truths = Truth::of_each_light(&scene, &view);
        truths.iter().for_each(|truth| truth.assert_has_light_and_shadow(&case));
        let settings = DEFAULT_AND_LINEAR
            .map(|filter| settings_with(filter, |it| (it.cascades, it.point_maps) = (4, PointMaps::CubeArray)));
        for device in [Device::Full, Device::WebGl2Limits] {
            each_gpu_with(device, |gpu| {
                each_still(gpu, &scene, &view, &settings, |host, pictures| {
                    let lowered = matches!(host.shadows.notices(), [Notice::PointMapsLowered { .. }]);
                    let notices = host.shadows.notices();
                    assert!(
                        if matches!(device, Device::Full) { notices.is_empty() } else { lowered },
                        "{case}: {notices:?}"
                    );
                    truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_matches(&case, picture));
                });
            });
        }
    }
}

/// OpenGL clamps the depth that it compares with a fixed-point map, and not with a floating-point one.
#[test]
fn a_depth_of_just_over_1_is_lit_in_the_open_at_every_precision() {
    // Depth runs from 0 at 10 m up to 1 on the floor.
    let frustum = Frustum::orthographic(Vec3::Y * 11.0, Vec3::Z, [8.0, 8.0], 1.0, 11.0);
    let lamp = Lamp { frustum: Some(frustum), ..Lamp::sun_along(DVec3::NEG_Y) };
    let scene = Scene::new([Object::sheet([0.0, 5.0, 0.0], 2.0)], [lamp]);
    let view = View::new([2.0, 7.0, 12.0], [0.0, 2.0, 0.0]).small();
    let under_and_beside = |depth: f64| [0.0, 3.0].map(|x| Probe::new([x, 10.0 * (1.0 - depth), 0.0], DVec3::Y));
    each_gpu_with(Device::WebGl2Limits, |gpu| {
        for depth in [Depth::Bits16, Depth::Bits24, Depth::Bits32] {
            // The second takes a depth of 0.999 to 1.001.
            for bias in [Bias::Auto, Bias::Fixed { depth: -0.002, normal: 0.0 }] {
                let mut host =
                    Host::new(gpu, &scene, settings_with(Filter::Auto, |it| (it.depth, it.bias) = (depth, bias)));
                host.unshaded_frame(&view);
                let case = format!("{depth} bits, bias {bias}");
                host.probe(0, &under_and_beside(0.999)).assert_values(&case, &[0.0, 1.0]);
                host.probe(0, &under_and_beside(1.001))
                    .assert_values(&format!("{case}, past the far plane"), &[1.0; 2]);
            }
        }
    });
}

#[test]
fn a_lost_device_is_an_error_and_a_rebuild_restores_the_picture() {
    let (scene, view) = (yard_with_cutout(), View::default().small());
    let truths = Truth::of_each_light(&scene, &view);
    each_backend(|backends| {
        let lost = Gpu::open(backends, Device::Full);
        let replacement;
        let mut host = Host::new(&lost, &scene, settings(Filter::Auto)).with(Feedback::With);
        let before = host.still(&view);

        lost.device.destroy();
        lost.wait();
        let result = host.shadows.prepare(&lost.device, &lost.queue, &view.camera());
        assert!(matches!(result, Err(Error::DeviceLost)), "{}: {result:?}", lost.name);
        host.shadows.render(&mut lost.encoder());

        replacement = lost.reopen();
        let result = host.shadows.prepare(&replacement.device, &replacement.queue, &view.camera());
        assert!(matches!(result, Err(Error::WrongDevice | Error::DeviceLost)), "{}: {result:?}", lost.name);
        host.shadows.rebuild(&replacement.device).unwrap();
        host.gpu = &replacement;
        // Old handles still work.
        host.set_casts(1, true);
        for ((truth, after), before) in truths.iter().zip(host.still(&view)).zip(&before) {
            truth.assert_matches("rebuilt", &after);
            after.assert_resembles("rebuilt", before);
        }
    });
}

#[test]
fn a_view_of_no_size_is_skipped_and_the_next_one_recovers() {
    let scene = Scene::cube_on_floor([Lamp::sun(-90.0, 45.0)]);
    let sized = |size| View { size, ..View::default() };
    let truth = Truth::of(&scene, &sized([800, 600]));
    truth.assert_has_light_and_shadow("cube");
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings(filter));
            truth.assert_matches("at first", &host.frame(&sized([800, 600]))[0]);
            for size in [[0, 0], [800, 0]] {
                host.unshaded_frame(&sized(size));
                assert_eq!(host.shadows.stats().views_drawn, 0);
                host.probe(0, &[Probe::on_floor(1.0, 0.0)]).assert_values("a skipped frame is lit", &[1.0]);
            }
            host.feedback = Feedback::With;
            assert_eq!(host.still(&sized([1, 1]))[0].samples.len(), 1);
            truth.assert_matches("back again", &host.frame(&sized([800, 600]))[0]);
        }
    });
}

#[test]
fn an_impossible_map_size_is_a_typed_error_and_the_next_one_recovers() {
    let (scene, view) = (Scene::yard([Lamp::one_of_each()[2]]), View::default().small());
    let truth = Truth::of(&scene, &view);
    truth.assert_has_light_and_shadow("yard");
    each_gpu(|gpu| {
        let limit = gpu.device.limits().max_texture_dimension_2d;
        for filter in DEFAULT_AND_LINEAR {
            let sized = |size| settings_with(filter, |it| it.map_size = Some(size));
            let mut host = Host::new(gpu, &scene, settings(filter));
            for size in [512, 4096, 300] {
                let before = host.shadows.settings().clone();
                let result = host.shadows.set_settings(sized(0));
                assert!(matches!(result, Err(Error::Setting { .. })), "{result:?}");
                let result = host.shadows.set_settings(sized(limit + 1));
                assert!(
                    matches!(result, Err(Error::TooLarge { limit: most, .. }) if most == u64::from(limit)),
                    "{result:?}"
                );
                assert_eq!(host.shadows.settings(), &before);

                host.shadows.set_settings(sized(size)).unwrap();
                truth.assert_matches(&format!("map size {size}"), &host.frame(&view)[0]);
            }
            assert!(matches!(shadecast::Shadows::new(&gpu.device, sized(limit + 1)), Err(Error::TooLarge { .. })));
        }
    });
}

/// NVIDIA's driver gives wgpu such a context.
#[test]
#[cfg(target_os = "linux")]
fn opengl_3_3_with_compute_shaders_by_an_extension_is_refused() {
    let mesa_as_gl_3_3 =
        [("LIBGL_ALWAYS_SOFTWARE", "1"), ("MESA_GL_VERSION_OVERRIDE", "3.3"), ("MESA_GLSL_VERSION_OVERRIDE", "330")];
    if !wgpu::Backends::all().with_env().contains(wgpu::Backends::GL) || !is_child_with(&mesa_as_gl_3_3) {
        return;
    }
    let gpu = Gpu::open(wgpu::Backends::GL, Device::Full);
    assert!(gpu.device.limits().max_compute_invocations_per_workgroup > 0, "the case needs the extension");
    let error = shadecast::Shadows::new(&gpu.device, Default::default()).err();
    assert!(matches!(error, Some(Error::Invalid { why, .. }) if why.contains("use Vulkan")), "{error:?}");
}

/// OpenGL ES 3.1 has compute, and cube arrays only by an extension.
#[test]
#[cfg(target_os = "linux")]
fn without_cube_arrays_point_lights_use_the_atlas_with_a_notice() {
    let mesa_as_gles_3_1 = [
        ("LIBGL_ALWAYS_SOFTWARE", "1"),
        ("WGPU_ADAPTER_NAME", "llvmpipe"),
        // wgpu turns to OpenGL ES where desktop OpenGL is too old.
        ("MESA_GL_VERSION_OVERRIDE", "2.1"),
        ("MESA_GLES_VERSION_OVERRIDE", "3.1"),
        ("MESA_EXTENSION_OVERRIDE", "-GL_EXT_texture_cube_map_array -GL_OES_texture_cube_map_array"),
    ];
    // A run that `WGPU_BACKEND` keeps to Vulkan leaves this to the run with OpenGL.
    if !wgpu::Backends::all().with_env().contains(wgpu::Backends::GL) || !is_child_with(&mesa_as_gles_3_1) {
        return;
    }
    let gpu = Gpu::open(wgpu::Backends::GL, Device::Full);
    assert!(gpu.device.limits().max_compute_invocations_per_workgroup > 0, "the case needs compute");
    let (scene, view) = (Scene::yard([Lamp::one_of_each()[1]]), View::default().small());
    let mut host = Host::new(&gpu, &scene, settings_with(Filter::Auto, |it| it.point_maps = PointMaps::CubeArray));
    Truth::of(&scene, &view).assert_matches("no cube arrays", &host.frame(&view)[0]);
    let notices = host.shadows.notices();
    assert!(matches!(notices, [Notice::PointMapsLowered { .. }]), "{notices:?}");
}
