//! A caster throws a shadow only for the lights and cameras that share a layer with it.

use crate::support::*;

const BULB: u32 = 1 << 1;
const COARSE: u32 = 1 << 31;

/// Requires the picture that rays give when, for each light, the listed objects cast nothing.
#[track_caller]
fn assert_left_out(case: &str, host: &Host, view: &View, pictures: &[Picture], left_out: [&[usize]; 3]) {
    for ((lamp, picture), left_out) in host.scene.lamps.iter().zip(pictures).zip(left_out) {
        let mut scene = Scene::new(host.scene.objects.clone(), [*lamp]);
        left_out.iter().for_each(|object| scene.objects[*object].casts = false);
        Truth::of(&scene, view).assert_matches(case, picture);
    }
}

fn set_light_layers(host: &mut Host, lamp: usize, layers: u32) {
    host.shadows.set_light(host.lights[lamp], host.scene.lamps[lamp].light().with_layers(layers)).unwrap();
}

#[test]
fn a_bulb_blocks_every_light_but_its_own_and_no_change_of_layers_is_left_in_the_cache() {
    let (mut scene, view) = (Scene::cube_on_floor(Lamp::one_of_each()), View::default().small());
    scene.objects.push(Object::block(scene.lamps[1].position.unwrap().into(), [0.5; 3]).unseen());
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings(filter)).with(Feedback::With);
            let mut step = |case: &str, edit: fn(&mut Host), left_out| {
                edit(&mut host);
                let pictures = host.still(&view);
                assert_left_out(case, &host, &view, &pictures, left_out);
                pictures[1].values().into_iter().filter(|lit| *lit > 0.5).count()
            };
            let enclosed = step("a bulb on its own layer", |host| host.set_layers(2, BULB), [&[]; 3]);
            let freed = step("its light ignores that", |host| set_light_layers(host, 1, !BULB), [&[], &[2], &[]]);
            assert!(freed > enclosed + 5000, "{enclosed} pixels were lit, and then {freed}");
            step("the cube joins it", |host| host.set_layers(1, BULB), [&[], &[1, 2], &[]]);
            step("the cube is on no layer", |host| host.set_layers(1, 0), [&[1], &[1, 2], &[1]]);
            step("the cube is on both", |host| host.set_layers(1, 1 | BULB), [&[], &[2], &[]]);
        }
    });
}

#[test]
fn each_camera_in_one_submit_gets_the_shadow_of_its_own_level_of_detail() {
    let mut scene = Scene::cube_on_floor(Lamp::one_of_each());
    scene.objects[1].seen = false;
    scene.objects.push(Object::placed(Mesh::shard(), [-0.75, 0.25, 0.5], [1.0; 3]).unseen());
    let view = View::default().small();
    let views = [View { layers: 1, ..view }, View { id: 1, layers: COARSE, ..view }];
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings(filter));
            host.set_layers(0, u32::MAX);
            host.set_layers(2, COARSE);
            let frames = host.frames_in_one_submit(&views);
            assert_left_out("fine", &host, &view, &frames[0], [&[2]; 3]);
            assert_left_out("coarse", &host, &view, &frames[1], [&[1]; 3]);
            let swapped = host.frame(&View { layers: COARSE, ..views[0] });
            assert_left_out("the first camera changes layers", &host, &view, &swapped, [&[1]; 3]);
        }
    });
}
