//! The draws and the attachments that a frame's passes take.

use crate::support::*;

/// Blocks and balls on a floor, among 32 point lights.
fn lit_field() -> Scene {
    let place = |number: u32, height| [f64::from(number % 8) * 2.0 - 7.0, height, f64::from(number / 8) * 2.0 - 6.0];
    let (cube, ball) = (std::rc::Rc::new(Mesh::cube()), std::rc::Rc::new(Mesh::sphere(16, 8)));
    let object = |number| Object::placed([&cube, &ball][number as usize % 2].clone(), place(number, 0.4), [0.4; 3]);
    let lamp = |number| Lamp::point((DVec3::from(place(number, 1.5)) + dvec3(0.9, 0.0, 1.1)).into());
    Scene::new((0..32).map(object).chain([Object::floor(30.0)]), (0..32).map(lamp))
}

#[test]
fn without_clip_distances_many_views_still_share_their_draws() {
    let (scene, view) = (lit_field(), View::new([0.0, 7.0, 7.0], [0.0, 0.0, -2.0]).small());
    let lights = [0, 13, 31];
    let truths =
        Truth::of_each_light(&Scene::new(scene.objects.clone(), lights.map(|light| scene.lamps[light])), &view);
    each_gpu_with(Device::Featureless, |gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings_with(filter, |it| it.map_size = Some(64)));
            let (pictures, stats) = (host.frame(&view), host.shadows.stats());
            assert!(stats.views_drawn > 150 && stats.draw_calls < 50, "{}: {stats:?}", gpu.name);
            // A caster that strayed from its tile would stain another light's.
            truths.iter().zip(lights).for_each(|(truth, light)| truth.assert_matches("field", &pictures[light]));
        }
    });
}

#[test]
fn a_frame_stores_each_map_that_it_writes_once() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default().small());
    each_gpu(|gpu| {
        for (filter, texel_bytes) in [(Filter::Linear, 4), (Filter::Exact, 5), (Filter::Edge, 6)] {
            let mut host = Host::new(gpu, &scene, settings(filter));
            let mut stored_atlases = |step: f64| {
                host.place(1, |cube| cube.moved([step, 0.0, 0.0]));
                host.unshaded_frame(&view);
                let atlas = host.shadows.maps(0)[0].atlas_size.map(f64::from);
                host.shadows.stats().stored_bytes as f64 / (atlas[0] * atlas[1] * f64::from(texel_bytes))
            };
            assert_eq!([0.0; 2].map(&mut stored_atlases), [1.0, 0.0], "{filter}: the first frame, and a still one");
            // The first move fills the static cache. Later ones restore from it and draw, in one pass.
            assert_eq!([0.001; 3].map(&mut stored_atlases)[1..], [1.0; 2], "{filter}: with a moving caster");
        }
    });
}
