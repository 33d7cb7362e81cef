//! Views hold the receivers that the camera sees, and little else.

use glam::dvec3;

use crate::host::{Frame, Host};
use crate::table::look_up;
use crate::world::{Eye, Lamp, Picture, World};

fn assert_receivers_have_views(case: &str, world: &World, frame: &Frame, picture: &Picture) {
    let mut checked = 0;
    for (light, lamp) in &world.lamps {
        for point in picture.points().filter(|point| lamp.ray_from(*point).is_some()) {
            assert!(look_up(&frame.table, *light, point).is_some(), "{case}: {lamp:?} has no view of {point}");
            checked += 1;
        }
    }
    assert!(checked > 1000, "{case}: the lights reach only {checked} receivers");
}

#[test]
fn every_receiver_in_view_is_in_a_view_of_each_light_that_reaches_it() {
    let mut rng = fastrand::Rng::with_seed(31);
    let options =
        ["", "filter=linear", "filter=pcf pcf-radius=8", "filter=soft", "cascades=1", "budget=1", "profile=10_0"];
    for options in options.repeat(2) {
        let (mut host, eye) = (Host::new(World::random(&mut rng), options), Eye::random(&mut rng));
        let picture = eye.look(&host.world);
        let guessed = host.frame(eye.camera());
        assert_receivers_have_views(&format!("{options}, guessed"), &host.world, &guessed, &picture);
        let observed = host.observed_frame(eye.camera(), &picture);
        assert_receivers_have_views(&format!("{options}, observed"), &host.world, &observed, &picture);
    }
}

#[test]
fn fallback_views_hold_the_receivers_that_a_stale_depth_grid_missed() {
    let mut rng = fastrand::Rng::with_seed(32);
    for _ in 0..4 {
        let (mut host, eye) = (Host::new(World::random(&mut rng), "filter=linear"), Eye::random(&mut rng));
        // Drawn before the floor and the boxes were there.
        let mut earlier = World::default();
        earlier.add_box(glam::DAffine3::from_scale(dvec3(4.0, 1.0, 4.0)));
        let frame = host.observed_frame(eye.camera(), &eye.look(&earlier));
        assert_receivers_have_views("stale", &host.world, &frame, &eye.look(&host.world));
    }
}

#[test]
fn under_exact_the_maps_of_a_small_picture_are_small_however_its_receivers_lie() {
    // One view holds a box just before the camera, and one far behind that.
    let mut world = World::default();
    world.add_box_at([0.0; 3]);
    world.add_box(glam::DAffine3::from_scale_rotation_translation(
        dvec3(9.0, 9.0, 1.0),
        Default::default(),
        dvec3(25.0, 0.0, -40.0),
    ));
    world.add_lamp(Lamp::Spot {
        position: dvec3(10.0, 60.0, -20.0),
        direction: dvec3(0.0, -1.0, 0.0),
        half_angle: 0.6,
    });
    let (mut host, eye) = (Host::new(world, ""), Eye::new([0.0, 0.5, 2.0], [0.0; 3]));
    let frame = host.observed_frame(eye.camera_of_size([240, 160]), &eye.look(&host.world));
    let texels: u32 = host.maps(&frame).iter().map(|map| map.size.pow(2)).sum();
    assert!((1..4 * 240 * 160).contains(&texels), "{texels}");
}

#[test]
fn a_depth_grid_crops_a_suns_views_to_the_receivers() {
    let mut world = World::floor();
    let sun = world.add_lamp(Lamp::Sun { direction: dvec3(0.1, -1.0, 0.2) });
    // From 2 units up, the camera sees some 6 by 4 units of the floor.
    let (mut host, eye) = (Host::new(world, ""), Eye::new([0.0, 2.0, 0.1], [0.0; 3]));
    let frame = host.observed_frame(eye.camera(), &eye.look(&host.world));
    assert!(look_up(&frame.table, sun, dvec3(2.9, 0.0, 1.9)).is_some());
    for map in host.maps(&frame) {
        let side = |corner: usize| glam::Vec3::from(map.corners[0]).distance(map.corners[corner].into());
        assert!(side(1).max(side(2)) < 10.0, "a view of {} by {} units", side(1), side(2));
    }
}
