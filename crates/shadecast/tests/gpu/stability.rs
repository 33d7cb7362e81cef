//! Shadow edges stay where they are in the world while the camera moves, however far from the origin.

use crate::support::*;

const FRAMES: u32 = 60;

/// Short rows of points across the outline of the shadows on the floor.
fn probes_across_edges(scene: &Scene, view: &View) -> Vec<Probe> {
    let truth = Truth::of(scene, view);
    let on_floor = |pixel: usize| truth.surfaces[pixel].filter(|surface| surface.object == 0);
    let crossings = (1..truth.answers.len()).filter_map(|pixel| {
        let (from, to) = (on_floor(pixel - 1)?.position, on_floor(pixel)?.position);
        let answers = &truth.answers[pixel - 1..=pixel];
        let crosses = answers.contains(&Answer::Lit) && answers.contains(&Answer::Shadow);
        (crosses && from.distance(view.target) < 2.5).then_some((from, to))
    });
    let row = |(from, to): (DVec3, DVec3)| {
        (-3..9).map(move |step| Probe::new(from.lerp(to, f64::from(step) / 5.0), DVec3::Y))
    };
    let probes: Vec<_> = crossings.flat_map(row).collect();
    assert!(probes.len() > 200, "only {} probes", probes.len());
    probes
}

/// Moves the camera 1 mm in each of the first half of the frames, and turns it 0.1 degrees in each of the rest.
/// A point may pass to a map of another resolution once or twice. While it keeps its texel size, it keeps its value.
fn assert_steady(host: &mut Host, mut view: View, probes: &[Probe]) {
    host.unshaded_frame(&view);
    host.unshaded_frame(&view);
    let mut last = host.probe(0, probes);
    let dark = last.values().iter().filter(|&&value| value < 0.5).count();
    assert!(dark > probes.len() / 5 && dark < probes.len() * 4 / 5, "{}: the probes miss the edges", last.label);
    let mut resizes = vec![0; probes.len()];
    for frame in 0..FRAMES {
        if frame < FRAMES / 2 {
            view = view.transformed(1.0, dvec3(0.8, 0.0, -0.6) * 0.001);
        } else {
            view.target = view.eye + DQuat::from_rotation_y(0.1f64.to_radians()) * (view.target - view.eye);
        }
        host.unshaded_frame(&view);
        let next = host.probe(0, probes);
        let mut shimmering = 0;
        for ((before, after), resizes) in last.samples.iter().zip(&next.samples).zip(&mut resizes) {
            if next.filter != Filter::Exact && (after.texel / before.texel - 1.0).abs() > 1e-3 {
                *resizes += 1;
            } else if (after.visibility - before.visibility).abs() > 0.05 {
                shimmering += 1;
            }
        }
        // Rounding may tip a point that lies right on a hard edge.
        assert!(
            shimmering <= probes.len() / 200,
            "{}: {shimmering} of {} changed in frame {frame}",
            next.label,
            probes.len()
        );
        last = next;
    }
    let most = resizes.into_iter().max();
    assert!(most <= Some(2), "{}: a point's texel changed size {most:?} times", last.label);
}

#[test]
fn a_suns_edges_do_not_shimmer_with_any_filter() {
    let (scene, view) = (Scene::yard([Lamp::sun(-70.0, 45.0)]), View::default().small());
    let probes = probes_across_edges(&scene, &view);
    each_gpu(|gpu| {
        for filter in EVERY_FILTER {
            for feedback in Feedback::BOTH {
                // A cached map would hide an unsteady fit.
                let settings = settings_with(filter, |it| it.cache = false);
                assert_steady(&mut Host::new(gpu, &scene, settings).with(feedback), view, &probes);
            }
        }
    });
}

#[test]
fn the_edges_of_point_and_spot_lights_do_not_shimmer() {
    for lamp in &Lamp::one_of_each()[1..] {
        let (scene, view) = (Scene::yard([*lamp]), View::default().small());
        let probes = probes_across_edges(&scene, &view);
        each_gpu(|gpu| {
            for feedback in Feedback::BOTH {
                assert_steady(&mut Host::new(gpu, &scene, settings(Filter::Linear)).with(feedback), view, &probes);
            }
        });
    }
}

#[test]
fn shadows_are_true_and_steady_far_from_the_origin() {
    for distance in [1e4, 1e5] {
        let offset = dvec3(distance, 0.0, -distance);
        let scene = Scene::yard(Lamp::one_of_each()).transformed(1.0, offset);
        let view = View { relative: true, ..View::default().transformed(1.0, offset) };
        assert_matches_rays(&format!("{distance} m out"), &scene, &view);

        let scene = Scene::new(scene.objects, [scene.lamps[0]]);
        let probes = probes_across_edges(&scene, &view.small());
        each_gpu(|gpu| {
            for filter in DEFAULT_AND_LINEAR {
                assert_steady(
                    &mut Host::new(gpu, &scene, settings(filter)).with(Feedback::With),
                    view.small(),
                    &probes,
                );
            }
        });
    }
}

#[test]
fn a_host_that_works_in_world_space_gets_no_acne_at_10_km() {
    // Its positions are rounded to a millimetre, so edges may move that far, but nothing else may change.
    let offset = dvec3(1e4, 0.0, -1e4);
    let scene = Scene::yard(Lamp::one_of_each()).transformed(1.0, offset);
    let view = View { near: 1.0, ..View::default().transformed(1.0, offset) };
    let truths = Truth::of_each_light(&scene, &view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("10 km out"));
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &DEFAULT_AND_LINEAR.map(settings), |_, pictures| {
            truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_no_stains("10 km out", picture, 2.0));
        });
    });
}
