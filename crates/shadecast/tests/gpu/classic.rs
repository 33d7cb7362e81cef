//! The classic settings: a host's frustum, map size and precision, manual bias and culling.

use std::f32::consts::FRAC_PI_2;

use glam::Vec3;
use shadecast::{Bias, Cull, Depth, Frustum, Notice, Outside, PointMaps};

use crate::support::*;

/// The distance between the near and far planes of [`overhead_sun`].
const DEPTH_RANGE: f64 = 10.0;

/// Covers 4 m by 4 m about the Y axis, from 4 m up to 6 m down.
fn overhead_sun() -> Lamp {
    let frustum = Frustum::orthographic(Vec3::Y * 6.0, Vec3::Z, [4.0, 4.0], 2.0, 2.0 + DEPTH_RANGE as f32);
    Lamp { frustum: Some(frustum), ..Lamp::sun_along(DVec3::NEG_Y) }
}

fn wide_view() -> View {
    View::new([2.0, 7.0, 12.0], [0.0, 2.0, 0.0]).small()
}

#[test]
fn light_constants_are_uploaded_only_when_they_change() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default().small());
    each_gpu(|gpu| {
        for cache in [true, false] {
            let mut host = Host::new(gpu, &scene, settings_with(Filter::Linear, |it| it.cache = cache));
            let uploads = |host: &mut Host| {
                [(); 3].map(|()| {
                    host.unshaded_frame(&view);
                    host.shadows.stats().light_uploads
                })
            };
            assert_eq!(uploads(&mut host), [1, 0, 0], "at first, cache {cache}");
            host.set_lamp(1, scene.lamps[1]);
            assert_eq!(uploads(&mut host), [0, 0, 0], "after setting a light to what it was, cache {cache}");
            host.set_lamp(1, Lamp::point([-2.0, 3.0, 0.0]));
            assert_eq!(uploads(&mut host), [1, 0, 0], "after moving a light, cache {cache}");
        }
    });
}

#[test]
fn outside_a_hosts_frustum_and_before_its_near_plane_the_setting_decides() {
    let frustum = Frustum::perspective(Vec3::Z, 2.0 * (1.0f32 / 3.0).atan(), 2.0, 12.0);
    let spot = Lamp { frustum: Some(frustum), ..Lamp::spot([0.0, 6.0, 0.0], [0.0; 3], 60.0) };
    // Both frusta cover the floor to 2 m from the origin, and begin 4 m up.
    let casters = [Object::sheet([0.0, 1.0, 0.0], 1.0), Object::sheet([3.0, 1.0, 0.0], 1.5)];
    let scene = Scene::new(casters.into_iter().chain([Object::floor(20.0)]), [overhead_sun(), spot]);
    let inside = [[0.0, 0.0, 0.0], [1.8, 0.0, 1.8], [-1.8, 0.0, -1.8], [0.0, 3.8, 0.0]];
    let outside =
        [[3.3, 0.0, 0.0], [-2.2, 0.0, 0.0], [0.0, 0.0, 2.2], [0.0, 0.0, -2.2], [0.0, 4.2, 0.0], [0.0, 6.5, 0.0]];
    each_gpu(|gpu| {
        for (setting, value) in [(Outside::Lit, 1.0), (Outside::Shadow, 0.0)] {
            for filter in [Filter::Auto, Filter::Linear, Filter::Point] {
                let mut host = Host::new(gpu, &scene, settings_with(filter, |it| it.outside = setting));
                host.unshaded_frame(&wide_view());
                for (light, lamp) in scene.lamps.iter().enumerate() {
                    let probe = |at: [f64; 3]| {
                        Probe::new(at, if at[1] == 0.0 { DVec3::Y } else { lamp.seen_from(at.into()).0 })
                    };
                    host.probe(light, &inside.map(probe)).assert_values("inside", &[0.0, 1.0, 1.0, 1.0]);
                    host.probe(light, &outside.map(probe)).assert_values("outside", &[value; 6]);
                }
            }
        }
    });
}

#[test]
fn map_size_and_depth_bits_set_the_detail_and_the_reported_memory() {
    let scene = Scene::new(
        [Object::floor(20.0), Object::block([0.0, 1.5, 0.0], [1.0; 3]).turned(DVec3::ONE, 30.0)],
        [overhead_sun()],
    );
    let view = View::default();
    let truth = Truth::of(&scene, &view);
    truth.assert_has_light_and_shadow("cube");
    each_gpu(|gpu| {
        for (depth, bytes) in [(Depth::Bits16, 2), (Depth::Bits24, 4), (Depth::Bits32, 4)] {
            for size in [256, 1024] {
                let case = format!("{size} texels of {depth} bits");
                let settings =
                    settings_with(Filter::Linear, |it| (it.map_size, it.depth, it.cache) = (Some(size), depth, false));
                let mut host = Host::new(gpu, &scene, settings);
                truth.assert_matches(&case, &host.frame(&view)[0]);
                assert!(host.shadows.notices().is_empty(), "{case}: {:?}", host.shadows.notices());
                let texel = host.probe(0, &[Probe::on_floor(0.0, 0.0)]).samples[0].texel;
                assert!((texel * size as f32 / 4.0 - 1.0).abs() < 0.05, "{case}: a texel of {texel} m");
                let (stats, texels) = (host.shadows.stats(), u64::from(size * size));
                assert_eq!((stats.texels, stats.map_bytes), (texels, texels * bytes), "{case}");
            }
        }
    });
}

#[test]
fn every_depth_precision_is_free_of_acne_and_leaks() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default());
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        for depth in [Depth::Bits16, Depth::Bits24] {
            let settings = DEFAULT_AND_LINEAR.map(|filter| settings_with(filter, |it| it.depth = depth));
            each_still(gpu, &scene, &view, &settings, |_, pictures| {
                truths.iter().zip(pictures).for_each(|(truth, it)| truth.assert_matches(&format!("{depth} bits"), it));
            });
        }
    });
}

#[test]
fn a_map_too_large_for_the_budget_is_lowered_and_reported() {
    let (scene, view) = (Scene::yard([Lamp::one_of_each()[2]]), View::default());
    let truth = Truth::of(&scene, &view);
    each_gpu(|gpu| {
        let mut host =
            Host::new(gpu, &scene, settings_with(Filter::Linear, |it| (it.map_size, it.budget) = (Some(4096), 4)));
        truth.assert_matches("lowered", &host.frame(&view)[0]);
        let notices = host.shadows.notices();
        assert!(matches!(notices, [Notice::MapSizeLowered { wanted: 4096, used: 512..=1024, .. }]), "{notices:?}");
        assert!(notices[0].to_string().contains("4096"), "{}", notices[0]);
        assert!(host.shadows.stats().map_bytes <= 4 << 20, "{:?}", host.shadows.stats());

        host.configure(|it| it.map_size = Some(512));
        truth.assert_matches("within the budget", &host.frame(&view)[0]);
        assert!(host.shadows.notices().is_empty(), "{:?}", host.shadows.notices());
    });
}

#[test]
fn the_angle_bias_follows_its_formula() {
    // The sheet faces away from the sun, so it survives front-face culling.
    let scene = Scene::new([Object::placed(Mesh::square().flipped(), [0.0; 3], [3.0; 3])], [overhead_sun()]);
    each_gpu(|gpu| {
        for (filter, k) in [(Filter::Point, 0.001), (Filter::Linear, 0.0005)] {
            let mut host =
                Host::new(gpu, &scene, settings_with(filter, |it| (it.bias, it.cull) = (Bias::Angle, Cull::Front)));
            host.unshaded_frame(&wide_view());
            for angle in [0.0, 0.003, 0.05, 0.3, 0.8, 1.4f64] {
                // The bias is added, so it pushes a point that is this far above the sheet down to it.
                let height = (k / angle).clamp(0.0, 0.1) * DEPTH_RANGE;
                let normal = dvec3(angle.sin(), angle.cos(), 0.0);
                let probes = [0.95, 1.05].map(|share| Probe::new([0.1, height * share, 0.2], normal));
                host.probe(0, &probes).assert_values(&format!("{angle} radians"), &[0.0, 1.0]);
            }
        }
    });
}

#[test]
fn the_angle_bias_with_front_culling_shades_the_classic_scene() {
    let frustum = Frustum::perspective(Vec3::Y, FRAC_PI_2, 12.0, 50.0);
    let lamp = Lamp { frustum: Some(frustum), ..Lamp::spot([20.0, 15.0, 20.0], [0.0; 3], 45.0) };
    let scene = Scene::new([Object::floor(24.0), Object::block([0.0, 4.0, 0.0], [5.0; 3])], [lamp]);
    let view = View::new([-9.0, 12.0, 16.0], [-2.0, 1.0, -2.0]);
    let truth = Truth::of(&scene, &view);
    truth.assert_has_light_and_shadow("classic");
    each_gpu(|gpu| {
        for filter in [Filter::Point, Filter::Linear] {
            let settings =
                settings_with(filter, |it| (it.bias, it.cull, it.map_size) = (Bias::Angle, Cull::Front, Some(1024)));
            let picture = Host::new(gpu, &scene, settings).frame(&view).remove(0);
            let wrong = truth.wrong(&picture);
            assert!(wrong.len() * 10_000 < 30 * truth.scored(), "{}", truth.describe(&picture, &wrong));
        }
    });
}

#[test]
fn a_fixed_bias_is_in_normalised_depth_and_in_texels() {
    let scene = Scene::new([Object::sheet([0.0; 3], 3.0)], [overhead_sun()]);
    let biases = [(0.01, 0.0, 0.01 * DEPTH_RANGE), (0.0, 3.0, 3.0 * 4.0 / 256.0)];
    each_gpu(|gpu| {
        for (depth, normal, metres) in biases {
            let bias = Bias::Fixed { depth, normal };
            let mut host =
                Host::new(gpu, &scene, settings_with(Filter::Auto, |it| (it.bias, it.map_size) = (bias, Some(256))));
            assert_eq!(host.shadows.filter(), Filter::Linear, "a manual bias means a map-only filter");
            host.unshaded_frame(&wide_view());
            let probes = [0.9, 1.1].map(|share| Probe::new([0.1, -metres * share, 0.2], DVec3::Y));
            host.probe(0, &probes).assert_values(&bias.to_string(), &[1.0, 0.0]);
        }
    });
}

#[test]
fn no_bias_at_all_shows_acne() {
    let (scene, view) = (Scene::cube_on_floor(Lamp::one_of_each()), View::default().small());
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        let settings = settings_with(Filter::Linear, |it| it.bias = Bias::Fixed { depth: 0.0, normal: 0.0 });
        for (truth, picture) in truths.iter().zip(Host::new(gpu, &scene, settings).frame(&view)) {
            let acne = truth
                .errors(&picture)
                .into_iter()
                .filter(|&(at, error)| truth.answers[at] == Answer::Lit && error > 0.1);
            assert!(acne.count() > truth.count(Answer::Lit) / 10, "{}", picture.label);
        }
    });
}

#[test]
fn culling_drops_the_named_faces_of_plain_and_mirrored_casters() {
    // Mirroring a mesh does not change which of its sides is the front.
    let sheets = [(false, 1.0), (false, -1.0), (true, 1.0), (true, -1.0)];
    let centres = [-1.8, -0.6, 0.6, 1.8].map(|z| dvec3(-1.0, 1.0, z));
    let objects = sheets.iter().zip(centres).map(|(&(flipped, mirror), centre)| {
        let mesh = if flipped { Mesh::square().flipped() } else { Mesh::square() };
        Object::placed(mesh, centre.into(), [mirror, 1.0, 1.0])
    });
    let scene = Scene::new(objects.chain([Object::floor(20.0).receiver_only()]), Lamp::one_of_each());
    let modes = [(Cull::None, [0.0; 4]), (Cull::Front, [1.0, 1.0, 0.0, 0.0]), (Cull::Back, [0.0, 0.0, 1.0, 1.0])];
    each_gpu(|gpu| {
        for point_maps in [PointMaps::Atlas, PointMaps::CubeArray] {
            let mut host = Host::new(gpu, &scene, settings_with(Filter::Linear, |it| it.point_maps = point_maps));
            for (cull, expected) in modes {
                host.configure(|it| it.cull = cull);
                host.unshaded_frame(&wide_view());
                for (light, lamp) in scene.lamps.iter().enumerate() {
                    let probes = centres.map(|centre| {
                        let to_light = lamp.seen_from(centre).0;
                        Probe::new(centre - to_light / to_light.y, DVec3::Y)
                    });
                    host.probe(light, &probes).assert_values(&format!("cull {cull}, {point_maps}"), &expected);
                }
            }
        }
    });
}
