//! The sun's cascades, and how far its shadows reach.

use std::collections::BTreeSet;

use shadecast::Outside;

use crate::support::*;

#[test]
fn a_long_walls_shadow_is_unbroken_across_cascades() {
    let wall = Object::block([-1.5, 2.0, -70.0], [0.3, 4.0, 150.0]);
    let scene = Scene::new([Object::floor(400.0), wall], [Lamp::sun(-80.0, 45.0)]);
    for fov in [30.0, 120.0] {
        let view = View { fov, ..View::new([0.5, 1.7, 0.0], [0.5, 0.0, -12.0]) };
        let truth = Truth::of(&scene, &view);
        truth.assert_has_light_and_shadow("wall");
        each_gpu(|gpu| {
            each_still(gpu, &scene, &view, &DEFAULT_AND_LINEAR.map(settings), |_, pictures| {
                truth.assert_matches(&format!("{fov} degrees"), &pictures[0]);
                let shadowed = pictures[0].samples.iter().zip(&truth.answers).filter(|(_, it)| **it == Answer::Shadow);
                let cascades: BTreeSet<_> = shadowed.map(|(sample, _)| sample.view).collect();
                assert!(cascades.len() >= 3, "{}: the shadow crosses only {cascades:?}", pictures[0].label);
            });
        });
    }
}

#[test]
fn any_count_of_cascades_covers_the_view() {
    let (scene, view) = (Scene::yard([Lamp::sun(-70.0, 45.0)]), View::default());
    let truth = Truth::of(&scene, &view);
    truth.assert_has_light_and_shadow("yard");
    let counts = [1, 2, 8].map(|count| settings_with(Filter::Auto, |it| it.cascades = count));
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &counts, |host, pictures| {
            let count = host.shadows.settings().cascades;
            truth.assert_matches(&format!("{count} cascades"), &pictures[0]);
            assert!(pictures[0].samples.iter().all(|sample| sample.view < count as i32));
        });
    });
}

#[test]
fn a_post_behind_the_camera_keeps_its_whole_shadow() {
    let post = Object::block([0.3, 5.0, 5.0], [0.6, 10.0, 0.6]);
    let scene = Scene::new([Object::floor(80.0), post], [Lamp::sun(3.0, 20.0)]);
    assert_matches_rays("post", &scene, &View::new([0.0, 2.5, 0.0], [0.0, 0.0, -8.0]));
}

#[test]
fn a_400_m_beam_casts_a_straight_whole_shadow_with_or_without_depth_clamping() {
    let rise = DMat4::from_rotation_y(0.06) * DMat4::from_rotation_x(-43f64.to_radians());
    let beam = Object::block([0.0, 0.0, 200.0], [0.5, 0.5, 400.0]).transformed(rise);
    let scene = Scene::new([Object::floor(100.0), beam], [Lamp::sun(0.0, 45.0)]);
    // The shadow of the beam's far end is in view.
    let view = View { fov: 60.0, ..View::new([-4.0, 9.0, -3.0], [7.0, 0.0, 8.0]) };
    let truths = Truth::of_each_light(&scene, &view);
    truths[0].assert_has_light_and_shadow("beam");
    for device in [Device::Full, Device::Featureless] {
        each_gpu_with(device, |gpu| assert_matches_truths("beam", gpu, &scene, &view, &truths));
    }
}

#[test]
fn vertical_lights_cast_true_shadows() {
    for (side, tilts) in [(1.0, &[0.0, 1e-7][..]), (-1.0, &[0.0])] {
        let lamps = tilts.iter().flat_map(|&tilt| {
            let direction = dvec3(tilt, -side, 0.0);
            [Lamp::sun_along(direction), Lamp { direction, ..Lamp::spot([0.0, 6.0 * side, 0.0], [0.0; 3], 35.0) }]
        });
        let cube = Object::block([0.0, 1.5 * side, 0.0], [1.0; 3]).turned(DVec3::Y, 20.0);
        let view = View::new([3.0, 3.0 * side, 4.0], [0.0, 0.5 * side, 0.0]);
        assert_matches_rays(&format!("side {side}"), &Scene::new([Object::floor(20.0), cube], lamps), &view);
    }
}

#[test]
fn shadows_fade_out_at_the_shadow_distance() {
    // The wall lays a band of shadow down the middle of the view, and the posts cross the lit floor beside it.
    let wall = Object::block([-3.0, 3.0, -250.0], [0.2, 6.0, 500.0]);
    let posts = (1..30).map(|post| Object::block([6.0, 2.0, -10.0 * f64::from(post)], [0.8, 4.0, 0.8]));
    let scene = Scene::new([Object::floor(1000.0), wall].into_iter().chain(posts), [Lamp::sun(-90.0, 45.0)]);
    let view = View::new([0.0, 2.0, 0.0], [0.0, 2.0, -10.0]);
    let along = |x: f64, from: f64, to: f64| -> Vec<_> {
        (0..=40).map(|step| Probe::on_floor(x, -(from + (to - from) * f64::from(step) / 40.0))).collect()
    };
    let truth = Truth::of(&scene, &view);
    each_gpu(|gpu| {
        for (outside, beyond) in [(Outside::Lit, 1.0), (Outside::Shadow, 0.0)] {
            let settings = DEFAULT_AND_LINEAR
                .map(|filter| settings_with(filter, |it| (it.shadow_distance, it.outside) = (Some(50.0), outside)));
            each_still(gpu, &scene, &view, &settings, |host, pictures| {
                for (x, near) in [(0.0, 0.0), (4.3, 1.0)] {
                    host.probe(0, &along(x, 10.0, 44.0)).assert_values("before the fade", &[near; 41]);
                    host.probe(0, &along(x, 50.1, 400.0)).assert_values("beyond the fade", &[beyond; 41]);
                    let fade = host.probe(0, &along(x, 44.0, 50.1)).values();
                    let mut steps = fade.windows(2).map(|pair| (pair[1] - pair[0]) * (beyond - near));
                    assert!(steps.all(|step| (-0.001..0.1).contains(&step)), "{}: {fade:?}", pictures[0].label);
                }
                let far = (0..truth.answers.len()).filter(|&pixel| {
                    truth.answers[pixel] != Answer::Unscored
                        && truth.surfaces[pixel].is_some_and(|it| {
                            it.position.z < -51.0 && it.triangle == pictures[0].samples[pixel].triangle
                        })
                });
                let far: Vec<_> = far.map(|pixel| pictures[0].samples[pixel].visibility).collect();
                assert!(far.len() > 200 && far.iter().all(|&value| value == beyond), "{}", pictures[0].label);
            });
        }
    });
}
