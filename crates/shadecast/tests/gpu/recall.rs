//! Hard shadows that take wholly lit and dark pixels from the last frame, against the same frames with rays for all.

use crate::support::*;

/// A host that recalls the last frame, and one that does not.
fn hosts<'a>(gpu: &'a Gpu, scene: &Scene) -> [Host<'a>; 2] {
    // Coarse maps leave much to rays.
    let settings =
        |cache| settings_with(Filter::Exact, |it| (it.cache, it.antialias, it.map_size) = (cache, 8, Some(32)));
    [true, false].map(|cache| Host::new(gpu, scene, settings(cache)).with(Feedback::Screen))
}

/// Requires that no pixel differs by more than two of its eight rays, and that few differ at all.
#[track_caller]
fn assert_alike(case: &str, hosts: &mut [Host; 2], view: &View) {
    let [recalled, traced] = hosts.each_mut().map(|host| host.frame(view));
    for (recalled, traced) in recalled.iter().zip(&traced) {
        let errors = recalled.values().into_iter().zip(traced.values()).map(|(a, b)| (a - b).abs());
        let errors: Vec<_> = errors.filter(|error| *error > 0.0).collect();
        let is_near = errors.len() <= recalled.samples.len() / 500 && errors.iter().all(|error| *error < 0.26);
        assert!(is_near, "{case}: {errors:.2?} ({})", recalled.label);
    }
}

#[test]
fn a_walking_camera_gets_the_same_picture_for_under_half_the_rays() {
    let mut scene = Scene::yard([Lamp::sun(-70.0, 45.0), Lamp::point([-1.0, 4.0, 1.0])]);
    scene.objects.push(Object::block([0.0, 1.0, 0.0], [5.0, 0.012, 0.012]).turned(DVec3::Y, 10.0).unseen());
    each_gpu(|gpu| {
        let mut hosts = hosts(gpu, &scene);
        for step in 0..8 {
            let from = [3.0 - 0.11 * f64::from(step), 4.0, 6.0 - 0.13 * f64::from(step)];
            assert_alike(&format!("step {step}"), &mut hosts, &View { reversed: true, ..View::new(from, [0.0; 3]) });
        }
        let [recalled, traced] = hosts.map(|host| host.shadows.stats().rays);
        assert!(recalled > 0 && 2 * recalled < traced, "{recalled} rays against {traced} on {}", gpu.name);
    });
}

#[test]
fn no_change_to_a_caster_or_a_light_leaves_a_ghost() {
    let mut scene = Scene::yard([Lamp::sun(40.0, 45.0), Lamp::point([-1.0, 4.0, 1.0])]);
    let worm = Pose::random(&Figure::worm(glam::Vec3::ZERO), &mut Random::new(15)).mesh();
    scene.objects.push(Object::placed(worm, [1.0, 1.5, -0.5], [1.0; 3]).unseen());
    scene.lamps[1].layers = 1;
    let edits: [fn(&mut Host); 10] = [
        |host| host.place(1, |cube| cube.moved([0.3, 0.0, 0.2])),
        |host| host.repose(5, &mut Random::new(16)),
        |host| host.deform(4, |at| at * glam::vec3(1.3, 0.8, 1.0)),
        |host| host.set_layers(1, 2),
        |host| host.set_casts(2, false),
        |host| host.add(Object::block([-1.0, 2.0, -1.0], [0.8; 3]).unseen()),
        |host| host.remove(6),
        |host| host.shadows.set_light(host.lights[1], Lamp::point([-0.6, 4.0, 1.3]).light()).unwrap(),
        |host| {
            _ = Pane::new(Object::sheet([0.8, 2.0, 0.8], 2.0), [0.9, 0.2, 0.4, 1.0]).add_to(&mut host.shadows, false)
        },
        |host| host.remove_lamp(0),
    ];
    let view = View { reversed: true, ..View::default().small() };
    each_gpu(|gpu| {
        let mut hosts = hosts(gpu, &scene);
        for (step, edit) in edits.iter().enumerate() {
            hosts[0].unshaded_frame(&view);
            hosts.iter_mut().for_each(edit);
            assert_alike(&format!("edit {step}"), &mut hosts, &view);
        }
    });
}

#[test]
fn shadows_do_not_lag_on_a_rising_floor_that_casts_none() {
    let scene = Scene::new([Object::floor(20.0), Object::block([0.0, 2.0, 0.0], [1.0; 3])], [Lamp::sun(-70.0, 25.0)]);
    let view = View { reversed: true, ..View::default().small() };
    each_gpu(|gpu| {
        let mut hosts = hosts(gpu, &scene);
        hosts.iter_mut().for_each(|host| host.set_casts(0, false));
        for step in 0..12 {
            let rise = if step < 6 { 0.015 } else { -0.015 };
            hosts
                .iter_mut()
                .for_each(|host| host.scene.objects[0] = host.scene.objects[0].clone().moved([0.0, rise, 0.0]));
            assert_alike(&format!("step {step}"), &mut hosts, &view);
        }
    });
}

#[test]
fn shadows_fade_in_step_with_a_camera_that_backs_away() {
    let scene = Scene::cube_on_floor([Lamp::sun(-70.0, 30.0)]);
    each_gpu(|gpu| {
        let mut hosts = hosts(gpu, &scene);
        hosts.iter_mut().for_each(|host| host.configure(|it| it.shadow_distance = Some(8.0)));
        for step in 0..10 {
            let view = View::new([0.0, 4.0 + 0.2 * f64::from(step), 4.0 + 0.2 * f64::from(step)], [0.0; 3]);
            assert_alike(&format!("step {step}"), &mut hosts, &View { reversed: true, ..view.small() });
        }
    });
}
