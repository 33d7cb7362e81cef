//! A cached frame equals an uncached one, and costs less.

use shadecast::PointMaps;

use crate::support::*;

/// Enough frames for a caster that has stopped to be counted as still again.
const SETTLING_FRAMES: usize = 120;
const EDITS: u64 = 50;

/// Two hosts that differ only in whether they cache.
struct Twins<'a>([Host<'a>; 2]);

impl<'a> Twins<'a> {
    fn new(gpu: &'a Gpu, scene: &Scene, settings: &Settings, feedback: Feedback) -> Self {
        Self([true, false].map(|cache| {
            let mut settings = settings.clone();
            settings.cache = cache;
            Host::new(gpu, scene, settings).with(feedback)
        }))
    }

    fn edit(&mut self, edit: impl Fn(&mut Host)) {
        self.0.iter_mut().for_each(edit);
    }

    /// Draws a frame with both, requires equal pictures, and returns them.
    fn compare(&mut self, case: &str, view: &View) -> Vec<Picture> {
        let [cached, uncached] = self.0.each_mut().map(|host| host.frame(view));
        cached.iter().zip(&uncached).for_each(|(cached, uncached)| cached.assert_equals(case, uncached));
        assert_eq!(self.0[1].shadows.stats().views_reused, 0, "{case}: a view was reused with the cache off");
        cached
    }
}

#[test]
fn no_edit_leaves_a_stale_shadow() {
    let [sun, point, spot] = Lamp::one_of_each();
    let objects = [Object::block([0.0, 0.5, 0.0], [1.0; 3]).unseen(), Object::floor(20.0).receiver_only()];
    let scene = Scene::new(objects, [sun, Lamp { range: Some(12.0), ..point }, spot]);
    let view = View::default().small();
    type Edit = fn(&mut Host);
    let edits: [(&str, bool, Edit); 9] = [
        ("untouched", true, |_| {}),
        ("moved out of range", false, |host| host.place(0, |cube| cube.moved([500.0, 0.0, 0.0]))),
        ("moved back", true, |host| host.place(0, |cube| cube.moved([-500.5, 0.0, 0.0]))),
        ("hidden", false, |host| host.set_casts(0, false)),
        ("shown", true, |host| host.set_casts(0, true)),
        ("deformed", true, |host| host.deform(0, |position| position * glam::vec3(0.5, 1.0, 2.0))),
        ("sun turned", true, |host| host.set_lamp(0, Lamp::sun(150.0, 40.0))),
        ("light moved", true, |host| host.set_lamp(1, Lamp::point([0.0, 3.0, -3.0]))),
        ("last caster removed", false, |host| host.remove(0)),
    ];
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut twins = Twins::new(gpu, &scene, &settings(filter), Feedback::With);
            twins.compare("at first", &view);
            for (case, has_shadow, edit) in edits {
                twins.edit(edit);
                let pictures = twins.compare(case, &view);
                for (truth, picture) in Truth::of_each_light(&twins.0[0].scene, &view).iter().zip(&pictures) {
                    assert_eq!(truth.count(Answer::Shadow) > 50, has_shadow, "{case}");
                    truth.assert_matches(case, picture);
                }
            }
        }
    });
}

/// Makes one edit, chosen by `seed`. Object 0 is the floor, and is left alone.
fn random_edit(seed: u64, host: &mut Host, view: &mut View) {
    let random = &mut Random::new(seed);
    let (objects, lamps) = (host.scene.objects.len(), host.scene.lamps.len());
    let (object, lamp, kind) = (1 + random.below(objects - 1), random.below(lamps), random.below(3));
    match random.below(16) {
        0 => host.add(random.object()),
        1 => host.add(Object {
            casts: true,
            ..host.scene.objects[object].clone().moved(random.point(1.0, 0.0, 0.5).into())
        }),
        2 if objects > 3 => host.remove(object),
        3 | 4 => host.set_casts(object, !host.scene.objects[object].casts),
        5 => host.place(object, |it| it.transformed(DMat4::from_scale(DVec3::splat(random.between(0.7, 1.3))))),
        6 => host.deform(object, |position| position + position.x * glam::Vec3::Y * 0.25),
        7 if lamps < 4 => host.add_lamp(random.lamp(kind)),
        8 if lamps > 1 => host.remove_lamp(lamp),
        9 => host.set_lamp(lamp, random.lamp(kind)),
        10 => host.set_lamp(lamp, Lamp { shadows: !host.scene.lamps[lamp].shadows, ..host.scene.lamps[lamp] }),
        11 => *view = view.transformed(1.0, random.point(0.1, -0.1, 0.1)),
        12 => *view = View { size: [[64, 48], [96, 72], [48, 64]][kind], ..random.view() },
        _ => host.place(object, |it| it.turned(DVec3::Y, 20.0).moved(random.point(0.5, -0.1, 0.2).into())),
    }
}

fn assert_random_edits_agree(seed: u64, settings: Settings, feedback: Feedback) {
    each_gpu(|gpu| {
        let random = &mut Random::new(seed);
        let objects: Vec<_> =
            [Object::floor(20.0), random.cutout()].into_iter().chain((0..5).map(|_| random.object())).collect();
        let scene = Scene::new(objects, [0, 1, 2].map(|kind| random.lamp(kind)));
        let mut twins = Twins::new(gpu, &scene, &settings, feedback);
        let mut view = View { size: [64, 48], ..View::default() };
        let (mut reused, mut changed) = (0, 0);
        let mut last = twins.compare("at first", &view);
        for step in 0..EDITS {
            let case = format!("seed {seed}, edit {step}");
            let before = view;
            for host in &mut twins.0 {
                view = before;
                random_edit(seed * 1000 + step, host, &mut view);
            }
            let pictures = twins.compare(&case, &view);
            reused += twins.0[0].shadows.stats().views_reused;
            changed += u64::from(!pictures.iter().map(Picture::values).eq(last.iter().map(Picture::values)));
            last = pictures;
            if step == EDITS / 2 {
                for frame in 0..SETTLING_FRAMES {
                    twins.edit(|host| host.unshaded_frame(&view));
                    if frame % 30 == 29 {
                        twins.compare(&format!("{case}, quiet frame {frame}"), &view);
                    }
                }
            }
        }
        assert!(reused > 0 && changed > EDITS / 2, "{reused} views were reused, and {changed} edits showed");
    });
}

#[test]
fn random_edits_never_show_through_the_cache_with_exact() {
    assert_random_edits_agree(1, settings(Filter::Exact), Feedback::With);
}

#[test]
fn random_edits_never_show_through_the_cache_with_pcf() {
    assert_random_edits_agree(2, settings(Filter::Pcf), Feedback::Without);
}

#[test]
fn random_edits_never_show_through_the_cache_with_edge() {
    assert_random_edits_agree(3, settings(Filter::Edge), Feedback::Without);
}

#[test]
fn random_edits_never_show_through_the_cache_with_a_cube_array() {
    assert_random_edits_agree(
        4,
        settings_with(Filter::Linear, |it| it.point_maps = PointMaps::CubeArray),
        Feedback::Without,
    );
}

#[test]
fn a_still_scene_draws_nothing_even_as_the_camera_sways() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default().small());
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &DEFAULT_AND_LINEAR.map(settings), |host, pictures| {
            for frame in 0..5 {
                host.unshaded_frame(&view.transformed(1.0, DVec3::X * 0.001 * f64::from(frame % 2)));
                let stats = host.shadows.stats();
                let idle = stats.views_drawn == 0 && stats.triangles == 0 && stats.views_reused >= 3;
                assert!(idle, "{}, frame {frame}: {stats:?}", pictures[0].label);
            }
        });
    });
}

#[test]
fn one_moving_caster_does_not_redraw_a_large_still_mesh() {
    const STILL_TRIANGLES: u64 = 2 * 60 * 60;
    let hills = Mesh::grid(60, 60, |u, v| [u * 8.0 - 4.0, 0.2 * (u * 25.0).sin() * (v * 19.0).cos(), v * 8.0 - 4.0]);
    let scene = Scene::new(
        [Object::new(hills, DMat4::IDENTITY), Object::block([-0.5, 1.0, 0.0], [0.75; 3])],
        Lamp::one_of_each(),
    );
    let view = View { size: [64, 48], ..View::default() };
    each_gpu(|gpu| {
        for filter in [Filter::Auto, Filter::Pcf] {
            let mut twins = Twins::new(gpu, &scene, &settings(filter), Feedback::Without);
            let mut last = twins.compare("at first", &view);
            for frame in 0..8 {
                twins.edit(|host| host.place(1, |cube| cube.moved([0.1, 0.0, 0.05])));
                let pictures = twins.compare(&format!("frame {frame}"), &view);
                assert_ne!(pictures[0].values(), last[0].values());
                last = pictures;
                // The first move is how the library learns which caster moves.
                let [cached, uncached] = twins.0.each_ref().map(|host| host.shadows.stats().triangles);
                assert!(uncached > STILL_TRIANGLES / 2, "{uncached} triangles with no cache");
                assert!(
                    frame == 0 || (1..STILL_TRIANGLES / 20).contains(&cached),
                    "{filter}, frame {frame}: {cached} triangles"
                );
            }
        }
    });
}
