//! Maps are redrawn only as far as they have changed, and never go stale.

use std::collections::BTreeSet;

use glam::dvec3;
use shadecast_core::backend::Target;

use crate::host::{Frame, Host};
use crate::world::{Eye, Lamp, World};

/// Two spots, 16 units apart, each over a box of its own. Those are objects 1 and 2.
fn two_spots(options: &str) -> (Host, Eye) {
    let mut world = World::floor();
    for x in [-8.0, 8.0] {
        world.add_box_at([x, 2.0, 0.0]);
        world.add_lamp(Lamp::Spot { position: dvec3(x, 5.0, 0.0), direction: dvec3(0.0, -1.0, 0.0), half_angle: 0.7 });
    }
    (Host::new(world, options), Eye::new([0.0, 9.0, 8.0], [0.0; 3]))
}

fn targets(frame: &Frame) -> Vec<Target> {
    frame.commands.passes.iter().map(|pass| pass.target).collect()
}

#[test]
fn a_second_plan_draws_and_uploads_nothing() {
    let mut rng = fastrand::Rng::with_seed(36);
    for options in ["", "filter=soft", "point-maps=cube-array", "profile=9_3"] {
        let (mut host, camera) = (Host::new(World::random(&mut rng), options), Eye::random(&mut rng).camera());
        let (first, second) = (host.frame(camera), host.frame(camera));
        assert!(first.stats.views_drawn > 4 && second.stats.views_reused == first.stats.views_drawn, "{options}");
        assert!(second.commands.passes.is_empty() && second.steps.is_empty(), "{options}");
        assert_eq!(first.table, second.table, "{options}");
    }
}

#[test]
fn a_moving_caster_redraws_only_itself_and_only_in_the_views_that_it_touches() {
    let (mut host, eye) = two_spots("");
    host.frame(eye.camera());
    let mut step = || {
        host.world.shift(1, dvec3(0.05, 0.0, 0.0));
        let frame = host.frame(eye.camera());
        assert!(host.assert_maps_hold_occluders("moved", &frame, &eye.look(&host.world)) > 0);
        assert_eq!((frame.stats.views_drawn, frame.stats.views_reused), (1, 1));
        (host.drawn_objects(&frame), targets(&frame))
    };
    // The first move takes the box out of the static casters, which are drawn again and saved.
    assert_eq!(step(), (BTreeSet::from([0, 1]), vec![Target::Atlas, Target::StaticCache, Target::Atlas]));
    assert_eq!(step(), (BTreeSet::from([1]), vec![Target::Atlas]));
}

#[test]
fn static_and_dynamic_casters_share_a_pass_when_nothing_is_saved_between_them() {
    let (mut host, eye) = two_spots("cache=off");
    host.frame(eye.camera());
    host.world.shift(1, dvec3(0.05, 0.0, 0.0));
    let frame = host.frame(eye.camera());
    assert_eq!((host.drawn_objects(&frame), targets(&frame)), (BTreeSet::from([0, 1, 2]), vec![Target::Atlas]));
}

#[test]
fn a_discarded_plan_is_drawn_again_and_its_steps_stand() {
    let (mut host, eye) = two_spots("");
    let expected = two_spots("").0.frame(eye.camera());
    host.withdrawn_frame(eye.camera());
    let frame = host.frame(eye.camera());
    assert_eq!((frame.steps.len(), frame.stats), (0, expected.stats));

    host.world.shift(1, dvec3(1.0, 0.0, 0.0));
    host.withdrawn_frame(eye.camera());
    let frame = host.frame(eye.camera());
    host.assert_maps_hold_occluders("withdrawn", &frame, &eye.look(&host.world));
}

#[test]
fn after_lost_steps_all_is_uploaded_again_and_every_camera_draws_again() {
    let (mut host, eye) = two_spots("");
    let (first, second) = (eye.camera(), eye.camera().with_id(1));
    let expected = host.frame(first).steps;
    host.frame(second);
    host.planner.steps_lost();
    let frame = host.frame(second);
    assert_eq!((frame.stats.views_reused, format!("{:?}", frame.steps)), (0, format!("{expected:?}")));
}

#[test]
fn random_moves_pauses_and_withdrawals_never_leave_a_map_stale() {
    let mut rng = fastrand::Rng::with_seed(37);
    // The smaller budget leaves the static cache room for only some views.
    for options in ["", "filter=linear budget=100"] {
        let (mut host, eye) = (Host::new(World::random(&mut rng), options), Eye::random(&mut rng));
        let mut restored = 0;
        for round in 0..16 {
            for _ in 0..rng.usize(1..4) {
                host.world.shift(rng.usize(2..8), dvec3(rng.f64() - 0.5, 0.0, rng.f64() - 0.5) * 0.2);
            }
            match round % 8 {
                3 => host.withdrawn_frame(eye.camera()),
                // Long enough for the casters to become static again.
                6 => (0..100).for_each(|_| drop(host.frame(eye.camera()))),
                _ => {}
            }
            let frame = host.frame(eye.camera());
            restored += frame
                .commands
                .passes
                .iter()
                .filter(|pass| pass.target == Target::Atlas)
                .map(|pass| pass.copies.len())
                .sum::<usize>();
            host.assert_maps_hold_occluders(&format!("{options}, round {round}"), &frame, &eye.look(&host.world));
        }
        assert!(restored > 0, "{options}: the static cache was never used");
    }
}
