//! Which lights get maps when not all fit, and what the others get.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DMat4, dvec3};
use shadecast_core::{Light, LightId, Notice};

use crate::host::{Frame, Host};
use crate::table::is_shadowed;
use crate::world::{Eye, World};

/// 200 lamps over the floor. One MiB holds the views of about 50.
fn crowd(options: &str) -> (Host, Vec<LightId>) {
    let mut world = World::floor();
    let add = |number: u8| {
        let position = [f32::from(number % 20) * 2.0 - 19.0, 1.0, f32::from(number / 20) * 2.0 - 9.0];
        world.scene.add_light(Light::point(position).with_range(3.0)).unwrap()
    };
    let lamps = (0..200).map(add).collect();
    (Host::new(world, &format!("budget=1 rays=inline {options}")), lamps)
}

fn mapped(host: &Host, frame: &Frame) -> BTreeSet<LightId> {
    host.maps(frame).iter().map(|map| map.light).collect()
}

fn unshadowed(frame: &Frame) -> BTreeSet<LightId> {
    let light = |notice: &Notice| if let Notice::Unshadowed { light, .. } = notice { Some(*light) } else { None };
    frame.notices.iter().filter_map(light).collect()
}

#[test]
fn in_a_walk_past_more_lamps_than_have_maps_none_changes_twice_within_a_second() {
    let (mut host, _) = crowd("filter=linear");
    // Whether each light last had maps, and the frame in which that changed.
    let mut states: BTreeMap<LightId, (bool, i32)> = BTreeMap::new();
    let (mut changes, mut full_frames) = ([0; 2], 0);
    for number in 0..400 {
        let (x, sway) = (f64::from(number) * 0.08 - 18.0, (f64::from(number) * 0.3).sin());
        let frame = host.frame(Eye::new([x, 2.0, sway], [x + 5.0, 0.0, -2.0 * sway]).camera());
        let (winners, losers) = (mapped(&host, &frame), unshadowed(&frame));
        full_frames += i32::from(!losers.is_empty());
        for light in winners.union(&losers) {
            let has_maps = winners.contains(light);
            let (had_maps, since) = states.entry(*light).or_insert((has_maps, -60));
            if *had_maps != has_maps {
                assert!(number - *since >= 60, "light {} changed in frames {since} and {number}", light.index());
                (*had_maps, *since) = (has_maps, number);
                changes[usize::from(has_maps)] += 1;
            }
        }
    }
    assert!(changes.iter().all(|count| *count > 10) && full_frames > 300, "{changes:?} in {full_frames} frames");
}

#[test]
fn lamps_that_wait_get_their_maps_even_if_the_camera_has_stopped() {
    let (mut host, _) = crowd("filter=linear");
    host.frame(Eye::new([0.0, 14.0, 1.0], [0.0; 3]).camera());
    let corner = Eye::new([19.0, 1.5, 9.0], [22.0, 0.0, 12.0]).camera();
    let waiting: Vec<_> = (0..70).map(|_| unshadowed(&host.frame(corner)).len()).collect();
    assert!(waiting[50] > 0 && waiting[69] == 0, "{waiting:?}");
}

#[test]
fn rays_serve_the_lamps_with_no_maps_but_not_those_near_a_caster_that_no_ray_can_hit() {
    // The host's caster is a plank that reaches the lamps of one column, or a slab that reaches them all.
    for (half_width, all_fit) in [(0.1, true), (30.0, false)] {
        let (mut host, lamps) = crowd("");
        let scene = &mut host.world.scene;
        let mesh = scene.add_host_mesh([[-half_width, 0.0, -9.0].into(), [half_width, 0.1, 9.0].into()]).unwrap();
        scene.add_caster(mesh, DMat4::from_translation(dvec3(-21.0, 0.0, 0.0)).as_mat4().to_cols_array_2d()).unwrap();
        let frame = host.frame(Eye::new([0.0, 16.0, 1.0], [0.0; 3]).camera());
        let (winners, losers) = (mapped(&host, &frame), unshadowed(&frame));
        assert!(winners.len() < 100 && losers.is_empty() == all_fit, "{} and {}", winners.len(), losers.len());
        for (number, lamp) in (0_u8..).zip(&lamps) {
            let is_near = f32::from(number % 20) * 2.0 + 2.0 - half_width < 2.8;
            assert_eq!(losers.contains(lamp), is_near && !winners.contains(lamp), "lamp {number}");
            assert_eq!(is_shadowed(&frame.table, *lamp), !losers.contains(lamp), "lamp {number}");
        }
    }
}

#[test]
fn a_lamp_that_is_tiny_on_the_screen_has_maps_only_if_no_rays_are_cast() {
    for (options, traces) in [("", true), ("filter=linear", false)] {
        let mut host = Host::new(World::floor(), options);
        // The lamp spans 32 pixels from 100 units away, and 8 from 400.
        let lamp = host.world.scene.add_light(Light::point([0.0, 1.0, 0.0]).with_range(4.0)).unwrap();
        for (distance, is_tiny) in [(100.0, false), (400.0, true), (100.0, false)] {
            let frame = host.frame(Eye::new([0.0, distance, 1.0], [0.0; 3]).camera());
            assert_eq!(mapped(&host, &frame).contains(&lamp), !(is_tiny && traces), "{options} at {distance}");
            assert!(is_shadowed(&frame.table, lamp) && frame.notices.is_empty());
        }
    }
}
