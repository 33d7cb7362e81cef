//! Projections, scales, several cameras, and multisampling.

use crate::support::*;

/// The median size of the texels in which the floor's shadow is drawn.
fn texel_in_shadow(truth: &Truth, picture: &Picture) -> f32 {
    let shadowed = picture.samples.iter().zip(&truth.answers).filter(|(_, answer)| **answer == Answer::Shadow);
    let mut texels: Vec<_> = shadowed.map(|(sample, _)| sample.texel).collect();
    texels.sort_by(f32::total_cmp);
    texels[texels.len() / 2]
}

/// Each view must match its rays, with texels no more than half as large again as in another view.
fn assert_equally_sharp(scene: &Scene, views: &[View]) {
    let truths: Vec<_> = views.iter().map(|view| Truth::of(scene, view)).collect();
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("cube"));
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            for feedback in Feedback::BOTH {
                let texels = views.iter().zip(&truths).map(|(view, truth)| {
                    let picture = Host::new(gpu, scene, settings(filter)).with(feedback).still(view).remove(0);
                    truth.assert_matches(&format!("{view:?}"), &picture);
                    texel_in_shadow(truth, &picture)
                });
                let texels: Vec<_> = texels.collect();
                let alike = texels.iter().all(|a| texels.iter().all(|b| *a <= 1.5 * b));
                assert!(alike, "{}, {filter}, {feedback:?} feedback: texels of {texels:?}", gpu.name);
            }
        }
    });
}

#[test]
fn an_orthographic_view_is_as_sharp_from_500_m_as_from_10() {
    let view = |distance: f64| {
        let eye = dvec3(3.0, 5.0, 4.0).normalize() * distance;
        View { orthographic: Some(10.0), ..View::new(eye.into(), [0.0; 3]) }
    };
    assert_equally_sharp(&Scene::yard([Lamp::sun(-70.0, 45.0)]), &[view(10.0), view(500.0)]);
    assert_matches_rays("orthographic", &Scene::yard(Lamp::one_of_each()), &View { reversed: true, ..view(500.0) });
}

#[test]
fn a_huge_or_infinite_far_plane_leaves_near_shadows_as_sharp() {
    let views = [(1000.0, false), (1e7, false), (f64::INFINITY, false), (f64::INFINITY, true)]
        .map(|(far, reversed)| View { far, reversed, ..View::new([3.0, 2.0, 4.5], [0.25, 0.5, 0.0]) });
    assert_equally_sharp(&Scene::yard([Lamp::sun(-70.0, 45.0)]), &views);
}

#[test]
fn reversed_depth_gives_the_same_picture_with_every_light_and_filter() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default().small());
    let truths = Truth::of_each_light(&scene, &view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("yard"));
    each_gpu(|gpu| {
        for filter in EVERY_FILTER {
            let [forward, reversed] = [false, true].map(|reversed| {
                let mut all = Vec::new();
                each_still(gpu, &scene, &View { reversed, ..view }, &[settings(filter)], |_, it| {
                    all.extend_from_slice(it)
                });
                all
            });
            for ((forward, reversed), truth) in forward.iter().zip(&reversed).zip(truths.iter().cycle()) {
                truth.assert_matches("reversed", reversed);
                reversed.assert_resembles("reversed and forward", forward);
            }
        }
    });
}

#[test]
fn the_scale_of_a_scene_needs_no_tuning() {
    for scale in [0.001, 1000.0] {
        let scene = Scene::yard(Lamp::one_of_each()).transformed(scale, DVec3::ZERO);
        assert_matches_rays(&format!("scale {scale}"), &scene, &View::default().transformed(scale, DVec3::ZERO));
    }
}

#[test]
fn a_cube_20_000_km_away_does_not_spoil_near_shadows() {
    let lamps = Lamp::one_of_each();
    let view = View { far: f64::INFINITY, reversed: true, ..View::new([3.0, 2.0, 4.5], [0.25, 0.5, 0.0]) };
    let ahead = (view.target - view.eye).with_y(0.0).normalize() * 2e7;
    for (case, place) in [("ahead", ahead), ("towards the sun", DVec3::Z * 100.0 - lamps[0].direction * 2e7)] {
        let mut scene = Scene::yard(lamps);
        scene.objects.push(Object::block(place.into(), [1.0; 3]));
        assert_matches_rays(case, &scene, &view);
    }
}

#[test]
fn two_cameras_in_one_submit_each_get_what_they_would_alone() {
    let offset = DVec3::X * 200.0;
    let [sun, point, _] = Lamp::one_of_each();
    let far = Scene::cube_on_floor([point]).transformed(1.0, offset);
    let mut scene = Scene::yard([sun, point, far.lamps[0]]);
    scene.objects.extend(far.objects);
    let views = [View::default(), View::new([2.0, 3.0, -4.0], [0.0; 3]).transformed(1.0, offset)].map(View::small);
    let truths = views.map(|view| Truth::of_each_light(&scene, &view));
    for (view, light) in [(0, 0), (0, 1), (1, 0), (1, 2)] {
        truths[view][light].assert_has_light_and_shadow("two cameras");
    }
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            for (second_id, feedback) in
                [(0, Feedback::Without), (7, Feedback::Without), (7, Feedback::With), (0, Feedback::With)]
            {
                let views = [views[0], View { id: second_id, ..views[1] }];
                let mut host = Host::new(gpu, &scene, settings(filter)).with(feedback);
                for round in 0..2 {
                    let case = format!("second id {second_id}, round {round}");
                    for ((view, truths), pictures) in views.iter().zip(&truths).zip(host.frames_in_one_submit(&views)) {
                        truths.iter().zip(&pictures).for_each(|(truth, picture)| truth.assert_matches(&case, picture));
                        // Cameras that share an id share a history, so only their truth is promised.
                        if second_id != 0 && round == 1 {
                            let alone = Host::new(gpu, &scene, settings(filter)).with(feedback).still(view);
                            pictures.iter().zip(&alone).for_each(|(both, alone)| both.assert_resembles(&case, alone));
                        }
                    }
                }
            }
        }
    });
}

#[test]
fn a_camera_cut_does_not_lose_shadows_to_stale_depth_feedback() {
    let scene = Scene::yard(Lamp::one_of_each());
    let (close, wide) = (View::new([1.2, 0.5, 0.3], [0.8, 0.0, 0.0]), View::default());
    let truths = Truth::of_each_light(&scene, &wide);
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings(filter)).with(Feedback::With);
            host.still(&close);
            truths
                .iter()
                .zip(host.frame(&wide))
                .for_each(|(truth, picture)| truth.assert_matches("after a cut", &picture));
        }
    });
}

#[test]
fn multisampling_adds_no_bright_rim_and_no_acne() {
    let mut scene = Scene::cube_on_floor([Lamp::sun(20.0, 45.0)]);
    scene.objects.push(Object::sheet([1.0, 3.0, 2.8], 3.5).unseen());
    scene.objects.push(Object::block([-2.6, 1.0, 1.2], [0.7; 3]).turned(DVec3::Y, -15.0));
    let view = View { near: 3.0, ..View::new([1.5, 3.5, 5.5], [-0.5, 0.25, 0.0]) };
    let truth = Truth::of(&scene, &view);
    let lit =
        |pixel: usize| truth.surfaces[pixel].map(|it| truth.tracer.is_lit(&scene.lamps[0], it.position, it.normal));
    let lit: Vec<_> = (0..truth.answers.len()).map(lit).collect();
    // Pixels well inside light or shadow, whatever silhouettes cross them.
    let inside: Vec<_> = (0..lit.len())
        .filter(|&pixel| lit[pixel].is_some() && truth.around(pixel, 3).all(|other| lit[other] == lit[pixel]))
        .collect();
    let object = |pixel: usize| truth.surfaces[pixel].map(|surface| surface.object);
    for (cube, state) in [(1, false), (3, true)] {
        let rim = inside
            .iter()
            .filter(|&&at| object(at) == Some(cube) && truth.around(at, 1).any(|it| object(it) == Some(0)));
        assert!(rim.filter(|&&at| lit[at] == Some(state)).count() > 30, "object {cube} has too little rim");
    }
    each_gpu(|gpu| {
        // wgpu's GL back end draws nothing into a multisampled texture that can be bound.
        let screen =
            (gpu.device.adapter_info().backend != wgpu::Backend::Gl).then_some((Filter::Exact, Feedback::Screen));
        for (filter, feedback) in DEFAULT_AND_LINEAR.map(|filter| (filter, Feedback::With)).into_iter().chain(screen) {
            for samples in [1, 4] {
                let mut host = Host::new(gpu, &scene, settings(filter)).with(feedback);
                // The second frame is fitted to the first one's depth, where the back end can bind that.
                for frame in 0..2 {
                    let picture = host.forward_frame(&view, samples);
                    let error =
                        |pixel: usize| (picture.samples[pixel].visibility - f32::from(lit[pixel] == Some(true))).abs();
                    let off: Vec<_> = inside.iter().copied().filter(|&pixel| error(pixel) > 0.05).collect();
                    assert!(off.is_empty(), "{samples} samples, frame {frame}: {}", truth.describe(&picture, &off));
                }
            }
        }
    });
}
