//! What ray queries keep from frame to frame. Without `SHADECAST_RAY_QUERIES` the same scenes go through the library's BVH.

use glam::Vec3;

use crate::support::*;

fn view() -> View {
    View { reversed: true, relative: true, ..View::default().small() }
}

fn host<'a>(gpu: &'a Gpu, scene: &Scene, is_screen_only: bool) -> Host<'a> {
    let mut host = Host::new(gpu, scene, settings(Filter::Exact)).with(Feedback::Screen);
    host.shadows.set_screen_only(is_screen_only);
    host
}

#[track_caller]
fn assert_right(case: &str, host: &mut Host, view: &View) {
    let (picture, truth) = (host.frame(view).remove(0), Truth::of(&host.scene, view));
    truth.assert_has_light_and_shadow(case);
    truth.assert_matches(case, &picture);
}

#[test]
fn shadows_follow_casters_that_move_pose_come_and_go() {
    let (worm, random) = (Figure::worm(Vec3::ZERO), &mut Random::new(5));
    each_gpu(|gpu| {
        let mut host = host(gpu, &Scene::cube_on_floor([Lamp::sun(-70.0, 45.0)]), true);
        for step in 0..5 {
            let along = f64::from(step) * 0.7 - 1.5;
            host.add(Object::placed(Pose::random(&worm, random).mesh(), [along, 1.5, -along], [0.5; 3]));
            host.repose(2, random);
            host.place(1, |cube| cube.moved([0.1, 0.0, 0.0]));
            if step == 3 {
                host.remove(3);
            }
            assert_right(&format!("step {step}"), &mut host, &view());
        }
    });
}

#[test]
fn a_slope_has_no_acne_at_any_distance_that_the_camera_has_travelled() {
    let slope = Object::floor(40.0).turned(dvec3(1.0, 0.0, 0.3).normalize(), 10.0);
    // Under a coarse map, the wires leave every pixel to a ray.
    let wire = |index: i32| Object::block([0.125 * f64::from(index), 4.0, 0.0], [0.005, 0.005, 40.0]).unseen();
    let near = Scene::new([slope].into_iter().chain((-100..100).map(wire)), [Lamp::sun(-70.0, 60.0)]);
    each_gpu(|gpu| {
        // The slope starts at the near plane, and the second distance is just short of where instances are measured anew.
        for distance in [100.0, 33e3, 5e5] {
            let offset = DVec3::splat(distance);
            let (scene, view) = (near.transformed(1.0, offset), View { near: 3.0, ..view() }.transformed(1.0, offset));
            let mut host = host(gpu, &scene, true);
            host.configure(|it| it.map_size = Some(32));
            let (picture, truth) = (host.frame(&view).remove(0), Truth::of(&scene, &view));
            // The device's own test may move an edge by a fraction of a pixel, and acne would darken half of them all.
            let wrong = truth.wrong(&picture);
            assert!(wrong.len() * 200 < truth.scored(), "{distance} m: {}", truth.describe(&picture, &wrong));
        }
    });
}

#[test]
fn shadows_are_right_while_meshes_wait_for_their_structures() {
    // These lie under the floor, and come before the cube.
    let buried = (0..2100).map(|index| {
        Object::placed(Mesh::grid(1, 1, |u, v| [u, 0.0, v]), [0.0, -1.0 - 1e-3 * f64::from(index), 0.0], [0.1; 3])
            .unseen()
    });
    let scene = Scene::cube_on_floor([Lamp::sun(-70.0, 45.0)]);
    let objects: Vec<_> = buried.chain([scene.objects[1].clone()]).collect();
    each_gpu(|gpu| {
        for is_screen_only in [false, true] {
            let mut host = host(gpu, &Scene::new([scene.objects[0].clone()], scene.lamps.clone()), is_screen_only);
            host.unshaded_frame(&view());
            objects.iter().for_each(|object| host.add(object.clone()));
            let truth = Truth::of(&host.scene, &view());
            truth.assert_has_light_and_shadow("the cube");
            for waits in [wants_ray_queries(), false] {
                let picture = host.frame(&view()).remove(0);
                assert_eq!(host.shadows.stats().pending_bytes > 0, waits);
                match waits && is_screen_only {
                    true => truth.assert_no_stains("by the map", &picture, 2.0),
                    false => truth.assert_matches("by rays", &picture),
                }
            }
        }
    });
}
