//! Casters with more triangles than pixels, which the maps leave to rays.

use glam::Vec3;
use shadecast::{Depth, PointMaps};

use crate::support::*;

/// Too dense to be worth drawing in a small picture, at 2,304 triangles.
fn dense_worm() -> Mesh {
    Mesh::sphere(24, 48).mapped(|at| Vec3::new(at.y, 0.3 * at.z, 0.3 * at.x))
}

/// A floor and a roof, and four worms: in the open, half buried, thinner than a texel, and under the roof's edge.
fn scene(mut worm: impl FnMut() -> Mesh) -> Scene {
    let worms = [
        Object::placed(worm(), [-0.5, 0.7, -1.2], [0.7; 3]),
        Object::placed(worm(), [0.3, 0.0, 0.9], [-0.6, 0.9, 0.6]).turned(DVec3::Y, 50.0),
        Object::placed(worm(), [-1.2, 1.2, 1.0], [0.8, 0.03, 0.03]).turned(DVec3::Y, -30.0),
        Object::placed(worm(), [1.2, 0.6, -0.4], [0.5; 3]),
    ];
    Scene::new(
        [Object::floor(20.0), Object::sheet([1.6, 1.1, -0.4], 1.0)].into_iter().chain(worms),
        Lamp::one_of_each(),
    )
}

#[track_caller]
fn assert_frame_is_right(case: &str, host: &mut Host, view: &View, truths: &[Truth]) {
    for (truth, picture) in truths.iter().zip(host.frame(view)) {
        truth.assert_has_light_and_shadow(case);
        truth.assert_matches(case, &picture);
    }
}

fn view() -> View {
    View { reversed: true, ..View::default().small() }
}

#[test]
fn dense_casters_are_left_out_of_uncached_maps_and_keep_their_shadows() {
    let scene = scene(dense_worm);
    let truths = Truth::of_each_light(&scene, &view());
    each_gpu(|gpu| {
        let triangles = |feedback, change: fn(&mut Settings)| {
            let mut host = Host::new(gpu, &scene, settings_with(Filter::Exact, change)).with(feedback);
            host.unshaded_frame(&view());
            assert_frame_is_right("still worms", &mut host, &view(), &truths);
            host.shadows.stats().triangles
        };
        let cached = triangles(Feedback::With, |_| {});
        let uncached = [
            triangles(Feedback::With, |it| it.cache = false),
            triangles(Feedback::Screen, |it| it.cache = false),
            triangles(Feedback::With, |it| (it.cache, it.depth) = (false, Depth::Bits16)),
            triangles(Feedback::With, |it| (it.cache, it.point_maps) = (false, PointMaps::CubeArray)),
        ];
        assert!(uncached.iter().all(|it| 4 * it < cached), "{}: {uncached:?} and {cached}", gpu.name);
    });
}

#[test]
fn a_posed_figure_that_was_left_out_is_later_drawn_with_its_present_edges() {
    let (figure, random) = (Figure::new(dense_worm(), Vec3::ZERO), &mut Random::new(5));
    let scene = scene(|| Pose::random(&figure, random).mesh());
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto)).with(Feedback::With);
        host.unshaded_frame(&view());
        for step in 0..2 {
            (2..6).for_each(|index| host.repose(index, &mut Random::new(4 * step + index as u64)));
            let truths = Truth::of_each_light(&host.scene, &view());
            assert_frame_is_right("together", &mut host, &view(), &truths);
            // A view that holds only one is drawn as it is.
            assert!(host.shadows.stats().edges < 4000, "{}: {:?}", gpu.name, host.shadows.stats());
        }
        // The thin one is then alone in each view, and only its silhouettes can mark so coarse a map.
        [2, 3, 5].into_iter().for_each(|index| host.set_casts(index, false));
        host.configure(|it| it.map_size = Some(32));
        let truths = Truth::of_each_light(&host.scene, &view());
        assert_frame_is_right("alone", &mut host, &view(), &truths);
        assert!(host.shadows.stats().edges > 8000, "{}: {:?}", gpu.name, host.shadows.stats());
    });
}

#[test]
fn every_caster_is_drawn_where_a_map_may_be_filtered() {
    let scene = scene(dense_worm);
    let truths = Truth::of_each_light(&scene, &view());
    each_gpu(|gpu| {
        let settings = settings_with(Filter::Exact, |it| it.cache = false);
        let mut host = Host::new(gpu, &scene, settings).with(Feedback::With);
        // Its box covers the whole floor, where the maps then answer, and it casts nothing that is seen.
        host.add_own(Object::block([0.0, -0.5, 0.0], [0.1; 3]).unseen(), 60.0);
        for (truth, picture) in truths.iter().zip(host.still(&view())) {
            truth.assert_no_stains("under a caster that the host draws", &picture, 2.0);
        }
    });
}
