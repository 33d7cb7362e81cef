//! The memory budget, cube arrays, and one draw for many views.

use std::collections::BTreeSet;

use shadecast::{Notice, PointMaps};

use crate::support::*;

const MIB: u64 = 1 << 20;

/// A point light above the middle of [`canopy`].
fn lamp(number: usize) -> Lamp {
    let (angle, radius) = (number as f64 * 2.4, (number as f64 / 256.0).sqrt());
    Lamp::point([radius * angle.cos(), 4.0, radius * angle.sin()])
}

/// A plate whose shadow even the coarsest map shows.
fn canopy(lights: usize) -> Scene {
    Scene::new(
        [Object::floor(20.0).receiver_only(), Object::block([0.0, 1.0, 0.0], [4.0, 0.1, 4.0])],
        (0..lights).map(lamp),
    )
}

fn canopy_view() -> View {
    View::new([0.0, 0.6, 11.0], [0.0; 3]).small()
}

/// The indices of the lights that are reported to have no shadow.
fn unshadowed(host: &Host) -> BTreeSet<u32> {
    let light =
        |notice: &Notice| if let Notice::Unshadowed { light, .. } = notice { Some(light.index()) } else { None };
    host.shadows.notices().iter().filter_map(light).collect()
}

/// Every light must shine, and must cast a shadow unless it is reported not to.
fn assert_reports_are_true(host: &Host) {
    let losers = unshadowed(host);
    for (light, id) in host.lights.iter().enumerate() {
        let expected = [f32::from(losers.contains(&id.index())), 1.0];
        host.probe(light, &[Probe::on_floor(0.0, 0.0), Probe::on_floor(0.0, 6.0)]).assert_values("canopy", &expected);
    }
    let (bytes, budget) = (host.shadows.stats().map_bytes, u64::from(host.shadows.settings().budget) * MIB);
    assert!(bytes <= budget, "{bytes} bytes of maps in a budget of {budget}");
}

#[test]
fn the_default_budget_shadows_256_point_lights() {
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &canopy(256), settings(Filter::Auto));
        host.unshaded_frame(&canopy_view());
        assert_eq!(unshadowed(&host), BTreeSet::new());
        assert_reports_are_true(&host);
    });
}

#[test]
fn past_the_budget_the_same_lights_lose_their_shadows_still_shine_and_are_reported() {
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &canopy(0), settings_with(Filter::Linear, |it| it.budget = 1));
        let view = canopy_view();
        while unshadowed(&host).is_empty() {
            assert!(host.lights.len() < 255, "one MiB cannot hold so many lights");
            host.add_lamp(lamp(host.lights.len()));
            host.unshaded_frame(&view);
        }
        let capacity = host.lights.len() - 1;
        assert!(capacity >= 2 && unshadowed(&host).len() == 1, "{capacity} fit, and {:?} lost", unshadowed(&host));
        assert_reports_are_true(&host);

        (host.lights.len()..256).for_each(|number| host.add_lamp(lamp(number)));
        host.unshaded_frame(&view);
        let losers = unshadowed(&host);
        assert!((1..=256 - capacity / 2).contains(&losers.len()), "{} lost with room for {capacity}", losers.len());
        for frame in 0..20 {
            host.unshaded_frame(
                &view.transformed(1.0, dvec3(f64::from(frame).sin(), 0.0, f64::from(frame).cos()) * 0.05),
            );
            assert_eq!(unshadowed(&host), losers, "the losers changed as the camera swayed, in frame {frame}");
        }
        assert_reports_are_true(&host);

        // With only a few of the losers left, they take over the winners' memory.
        let kept: Vec<_> = losers.into_iter().take(capacity / 2).collect();
        for light in (0..256).rev() {
            if !kept.contains(&host.lights[light].index()) {
                host.remove_lamp(light);
            }
        }
        host.add_lamp(lamp(0));
        assert!(host.lights.iter().all(|light| light.index() < 256), "a freed index was not reused");
        host.unshaded_frame(&view);
        assert_eq!(unshadowed(&host), BTreeSet::new());
        assert_reports_are_true(&host);
    });
}

#[test]
fn past_the_budget_rays_shadow_the_lights_that_have_no_maps() {
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &canopy(256), settings_with(Filter::Exact, |it| it.budget = 1));
        host.unshaded_frame(&canopy_view());
        let mapped: BTreeSet<_> = host.shadows.maps(0).iter().map(|map| map.light).collect();
        assert!((1..224).contains(&mapped.len()), "{} lights have maps", mapped.len());
        assert_eq!(unshadowed(&host), BTreeSet::new());
        assert_reports_are_true(&host);
    });
}

#[test]
fn one_mesh_under_16_point_lights_takes_one_draw() {
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &canopy(16), settings(filter));
            host.unshaded_frame(&canopy_view());
            let stats = host.shadows.stats();
            assert!(stats.caster_draws == 1 && stats.views_drawn >= 16, "{}: {stats:?}", gpu.name);
            assert_eq!(unshadowed(&host), BTreeSet::new());
            assert_reports_are_true(&host);
        }
    });
}

#[test]
fn a_cube_array_gives_the_same_shadows_as_the_atlas() {
    // Two of the lights stand among the casters, so that every face has something in it.
    let places = [[-1.0, 0.9, 0.2], [-3.0, 3.5, 0.75], [1.5, 0.8, -0.5], [0.5, 4.0, -3.0], [-2.0, 2.5, 3.0]];
    let mut scene = Scene::yard(places.map(Lamp::point));
    scene.objects.push(Object::placed(Mesh::square().with_cutout(Cutout::checks(0.5)), [-1.5, 1.75, -1.0], [1.5; 3]));
    let view = View::default();
    let truths = Truth::of_each_light(&scene, &view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("yard"));
    each_gpu(|gpu| {
        // GL infers a texture's kind from its count of layers, so 6 and 12 are cases of their own.
        for count in [1, 2, 5] {
            let scene = Scene::new(scene.objects.clone(), scene.lamps[..count].to_vec());
            for filter in DEFAULT_AND_LINEAR {
                let [atlas, cubes] = [PointMaps::Atlas, PointMaps::CubeArray].map(|point_maps| {
                    let mut host = Host::new(gpu, &scene, settings_with(filter, |it| it.point_maps = point_maps));
                    let pictures = host.frame(&view);
                    assert!(host.shadows.notices().is_empty(), "{:?}", host.shadows.notices());
                    pictures
                });
                // The two may lay out their texels differently, so the rays are the common measure.
                for ((truth, atlas), cubes) in truths.iter().zip(&atlas).zip(&cubes) {
                    truth.assert_matches(&format!("{count} in the atlas"), atlas);
                    truth.assert_matches(&format!("{count} in a cube array"), cubes);
                    if filter == Filter::Auto {
                        cubes.assert_resembles("cube array and atlas", atlas);
                    }
                }
            }
        }
    });
}
