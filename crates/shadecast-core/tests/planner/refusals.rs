//! Memory that the device refuses.

use shadecast_core::backend::Shortage;
use shadecast_core::{Filter, Notice};

use crate::host::{Host, settings};
use crate::world::{Eye, World};

#[test]
fn refused_maps_halve_until_no_mebibyte_is_left_and_stay_right() {
    let mut rng = fastrand::Rng::with_seed(38);
    let (mut host, eye) = (Host::new(World::random(&mut rng), "filter=linear blur=1"), Eye::random(&mut rng));
    let (picture, allowed) = (eye.look(&host.world), host.planner.config().lookup);
    let (mut frame, mut refusals) = (host.frame(eye.camera()), 0);
    while host.planner.refused(Shortage::Maps { map_bytes: frame.stats.map_bytes }) {
        let refused = frame.stats.map_bytes;
        assert!(host.planner.refused(Shortage::Maps { map_bytes: refused }), "a second report changes nothing");
        frame = host.frame(eye.camera());
        let half = (refused >> 21) as u32;
        assert!(
            matches!(frame.notices[..], [Notice::BudgetLowered { wanted: 256, used, .. }] if used == half),
            "{:?}",
            frame.notices
        );
        assert!(frame.stats.map_bytes <= refused / 2 && frame.stats.views_reused == 0);
        host.assert_maps_hold_occluders("lowered", &frame, &picture);
        refusals += 1;
    }
    assert!(refusals >= 4 && frame.stats.map_bytes < 2 << 20, "{refusals} refusals");
    assert_eq!(host.planner.config().lookup, allowed);

    host.planner.set_settings(settings("filter=pcf")).unwrap();
    assert_eq!(host.frame(eye.camera()).notices, [], "new settings try the whole budget again");
}

#[test]
fn a_refusal_of_any_geometry_lowers_the_filter_until_the_scene_shrinks() {
    let mut rng = fastrand::Rng::with_seed(39);
    let (mut host, camera) = (Host::new(World::random(&mut rng), ""), Eye::random(&mut rng).camera());
    let (bytes, refusal) = (host.frame(camera).stats.geometry_bytes, Shortage::Geometry { rows: 1 });
    assert!(host.planner.refused(refusal));
    for _ in 0..2 {
        let frame = host.frame(camera);
        assert!(matches!(
            frame.notices[..],
            [Notice::FilterLowered { wanted: Filter::Exact, used: Filter::Linear, .. }]
        ));
        assert!(frame.filter == Filter::Linear && frame.stats.geometry_bytes < bytes / 2);
    }
    assert!(!host.planner.refused(refusal) && host.planner.config().lookup.filter == Filter::Exact);

    let roof = host.world.objects.remove(1);
    host.world.scene.remove_caster(roof.caster).unwrap();
    host.world.scene.remove_mesh(roof.mesh).unwrap();
    let frame = host.frame(camera);
    assert!(frame.filter == Filter::Exact && frame.notices.is_empty() && frame.stats.geometry_bytes > bytes / 2);
}
