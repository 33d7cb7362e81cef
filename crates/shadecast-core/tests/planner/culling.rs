//! Views draw all that can shadow their receivers, and leave out what cannot.

use std::collections::BTreeSet;

use glam::{DAffine3, dvec3};
use shadecast_core::Cull;
use shadecast_core::backend::Instance;

use crate::host::Host;
use crate::world::{Eye, Lamp, World};

#[test]
fn every_triangle_between_a_receiver_and_a_light_is_drawn_where_the_shader_looks() {
    let mut rng = fastrand::Rng::with_seed(33);
    for options in ["", "filter=linear", "filter=soft", "filter=pcf depth=16", "bias=angle", "profile=webgl2"].repeat(2)
    {
        let (mut host, eye) = (Host::new(World::random(&mut rng), options), Eye::random(&mut rng));
        let picture = eye.look(&host.world);
        let guessed = host.frame(eye.camera());
        assert!(host.assert_maps_hold_occluders(options, &guessed, &picture) > 50, "{options}: few shadows");
        let observed = host.observed_frame(eye.camera(), &picture);
        host.assert_maps_hold_occluders(&format!("{options}, observed"), &observed, &picture);
    }
}

#[test]
fn a_caster_far_towards_the_sun_is_pancaked_and_not_clipped() {
    let mut world = World::floor();
    world.add_box_at([0.0, 900.0, 0.0]);
    world.add_lamp(Lamp::Sun { direction: dvec3(0.0, -1.0, 0.0) });
    let (mut host, eye) = (Host::new(world, "depth=16"), Eye::new([0.0, 2.0, 0.1], [0.0; 3]));
    let picture = eye.look(&host.world);
    let frame = host.observed_frame(eye.camera(), &picture);
    assert!(host.assert_maps_hold_occluders("pancaked", &frame, &picture) > 10);
    let has_one_depth = |instance: &Instance| (0..3).all(|axis| instance.clip_from_mesh[axis][2] == 0.0);
    assert!(frame.commands.instances.iter().any(has_one_depth));
}

#[test]
fn casters_that_cannot_shadow_the_receivers_are_not_drawn() {
    let lamps = [
        Lamp::Sun { direction: dvec3(0.0, -1.0, 0.01) },
        Lamp::Spot { position: dvec3(0.0, 8.0, 0.0), direction: dvec3(0.0, -1.0, 0.0), half_angle: 0.9 },
        Lamp::Point { position: dvec3(0.0, 8.0, 0.0), range: 12.0 },
    ];
    for lamp in lamps {
        let mut world = World::floor();
        let above_the_camera = world.add_box_at([0.0, 4.0, 0.0]);
        let _beside = world.add_box_at([15.0, 1.0, 0.0]);
        let _below_the_floor = world.add_box_at([0.0, -10.0, 0.0]);
        world.add_lamp(lamp);
        // The camera sees only the floor about (2, 0, 2), which lies within a few of its parts.
        let (mut host, eye) = (Host::new(world, ""), Eye::new([2.0, 2.0, 2.1], [2.0, 0.0, 2.0]));
        let frame = host.observed_frame(eye.camera(), &eye.look(&host.world));
        assert_eq!(host.drawn_objects(&frame), BTreeSet::from([0, above_the_camera]), "{lamp:?}");
        assert!(
            frame.stats.triangles < 1152 * u64::from(frame.stats.views_drawn),
            "{lamp:?}: the whole floor is drawn"
        );
    }
}

#[test]
fn a_light_that_reaches_nothing_in_view_gets_no_map() {
    let mut world = World::floor();
    world.add_lamp(Lamp::Point { position: dvec3(0.0, 1.0, 15.0), range: 3.0 });
    let mut host = Host::new(world, "filter=linear");
    let frame = host.frame(Eye::new([0.0, 2.0, 5.0], [0.0; 3]).camera());
    assert!(frame.texels == 0 && frame.commands.passes.is_empty() && frame.notices.is_empty());
}

#[test]
fn the_faces_that_a_draw_leaves_out_follow_the_setting_the_light_and_the_winding() {
    let (sun, point) =
        (Lamp::Sun { direction: dvec3(0.3, -1.0, 0.2) }, Lamp::Point { position: dvec3(0.0, 4.0, 0.0), range: 20.0 });
    let cases = [
        // A sun is outside a closed mesh, so its front faces hide the others. A lamp may be inside it.
        ("none", sun, 1.0, Cull::Back),
        ("none", point, 1.0, Cull::None),
        ("none", sun, -1.0, Cull::None),
        ("front", sun, 1.0, Cull::Front),
        ("front", sun, -1.0, Cull::Back),
        ("back", point, -1.0, Cull::Front),
    ];
    for (setting, lamp, scale, expected) in cases {
        let mut world = World::default();
        world.add_box(DAffine3::from_scale(dvec3(scale, 1.0, 1.0)));
        world.add_lamp(lamp);
        let frame = Host::new(world, &format!("cull={setting}")).frame(Eye::new([0.0, 2.0, 5.0], [0.0; 3]).camera());
        let culls: Vec<_> = frame.commands.passes.iter().flat_map(|pass| &pass.draws).map(|draw| draw.cull).collect();
        assert_eq!(culls, [expected], "{setting}, {lamp:?}, scale {scale}");
    }
}
