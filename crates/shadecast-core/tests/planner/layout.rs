//! Tiles lie apart, inside the atlas and within the budget.

use glam::dvec3;
use shadecast_core::Notice;

use crate::host::{Frame, Host};
use crate::table::look_up;
use crate::world::{Eye, Lamp, World};

fn assert_tiles_lie_apart(case: &str, host: &Host, frame: &Frame) {
    let tiles: Vec<_> = host.maps(frame).iter().filter_map(|map| Some((map.atlas_corner?, map.size))).collect();
    assert!(!tiles.is_empty(), "{case}");
    for (index, (corner, size)) in tiles.iter().enumerate() {
        assert!((0..2).all(|axis| corner[axis] + size <= frame.atlas[axis]), "{case}: {corner:?} + {size}");
        for (other, other_size) in &tiles[..index] {
            let apart = |axis: usize| corner[axis] + size <= other[axis] || other[axis] + other_size <= corner[axis];
            assert!(apart(0) || apart(1), "{case}: {corner:?} + {size} overlaps {other:?} + {other_size}");
        }
    }
}

#[test]
fn tiles_lie_apart_and_within_the_budget_as_the_camera_and_casters_move() {
    let mut rng = fastrand::Rng::with_seed(34);
    // With the bytes of a texel: its depth, and its silhouette mark.
    let cases = [
        ("", 4 + 1),
        ("filter=edge", 4 + 2),
        ("filter=linear depth=16", 2),
        ("filter=linear map-size=700", 4),
        ("filter=pcf point-maps=cube-array", 4),
        ("filter=linear profile=webgl2", 4),
    ];
    for ((options, texel_bytes), budget) in cases.into_iter().flat_map(|case| [1, 7, 256].map(|budget| (case, budget)))
    {
        let options = format!("{options} budget={budget}");
        let mut host = Host::new(World::random(&mut rng), &options);
        for _ in 0..4 {
            let camera = Eye::random(&mut rng).camera();
            for _ in 0..2 {
                host.world.shift(5, dvec3(0.1, 0.0, 0.0));
                let frame = host.frame(camera);
                assert_tiles_lie_apart(&options, &host, &frame);
                assert_eq!(frame.stats.map_bytes, frame.texels * texel_bytes, "{options}");
                assert!(frame.stats.map_bytes <= budget << 20, "{options}: {} bytes", frame.stats.map_bytes);
                let limit = if options.contains("webgl2") { 2048 } else { 8192 };
                assert!(frame.atlas.iter().all(|side| *side <= limit), "{options}: {:?}", frame.atlas);
            }
        }
    }
}

#[test]
fn a_full_budget_names_exactly_the_lights_that_go_unshadowed_and_keeps_the_sun() {
    let mut world = World::floor();
    for index in 0..300 {
        let position = dvec3(f64::from(index) * 0.001, 5.0, 0.0);
        world.add_lamp(Lamp::Spot { position, direction: dvec3(0.0, -1.0, 0.0), half_angle: 0.5 });
    }
    let sun = world.add_lamp(Lamp::Sun { direction: dvec3(0.1, -1.0, 0.2) });
    let mut host = Host::new(world, "filter=linear budget=1");
    let frame = host.frame(Eye::new([0.0, 3.0, 6.0], [0.0; 3]).camera());
    let named = |light| {
        frame.notices.iter().any(|notice| matches!(notice, Notice::Unshadowed { light: it, .. } if *it == light))
    };
    for (light, _) in &host.world.lamps {
        assert_eq!(look_up(&frame.table, *light, dvec3(0.0, 0.0, 0.0)).is_none(), named(*light), "{light:?}");
    }
    assert!(!named(sun));
    // 1 MiB holds 256 views of the least size: 32 by 32 texels of 4 bytes.
    assert_eq!(host.maps(&frame).len(), 256);
    assert_tiles_lie_apart("full", &host, &frame);
}

#[test]
fn cameras_share_the_budget_until_one_falls_out_of_use() {
    let mut rng = fastrand::Rng::with_seed(35);
    let mut host = Host::new(World::random(&mut rng), "filter=linear budget=16");
    let (first, second) = (Eye::random(&mut rng).camera(), Eye::random(&mut rng).camera().with_id(7));
    let bytes = |frame: &Frame| 4 * frame.texels;
    assert!(bytes(&host.frame(first)) > 8 << 20);
    assert_eq!(host.frame(second).live_cameras, [7], "the first holds too much, and must be freed");

    let frames = [first, second].map(|camera| host.frame(camera));
    assert!(frames.iter().all(|frame| (4 << 20..=8 << 20).contains(&bytes(frame))));
    assert_eq!(frames[1].stats.map_bytes, bytes(&frames[0]) + bytes(&frames[1]));
    assert_eq!((&frames[1].live_cameras[..], frames[1].stats.views_drawn), (&[0, 7][..], 0));

    let alone = (0..240).map(|_| host.frame(first)).last().unwrap();
    assert!(alone.live_cameras == [0] && bytes(&alone) > 8 << 20);
}
