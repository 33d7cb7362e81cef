//! The screen pass's plan: the lights' bits in the visibility buffer, the work buffer's parts, and the history.

use std::ops::Range;

use glam::{DAffine3, DVec3, UVec2, Vec3, dvec2, dvec3};
use shadecast_core::backend::{DepthInfo, ScreenPlan};
use shadecast_core::{Camera, Light, LightId, Screen};

use crate::host::Host;
use crate::world::{Eye, Lamp, World};

const SIZE: [u32; 2] = [303, 202];

fn camera() -> Camera {
    Eye::new([0.0, 9.0, 0.01], [0.0; 3]).camera_of_size(SIZE)
}

fn screen_pass(host: &mut Host, samples: u32) -> ScreenPlan {
    host.frame(camera());
    let depth = DepthInfo::new(&Screen::new(&()), SIZE, samples, None);
    host.planner.plan_screen(&camera(), depth, true).unwrap().unwrap()
}

fn lamps_over_a_floor(count: usize, size: f32) -> (World, Vec<(LightId, DVec3)>) {
    let (mut world, mut rng) = (World::floor(), fastrand::Rng::with_seed(14));
    let lamp = |_| {
        let position = dvec3(rng.f64() * 24.0 - 12.0, 1.0, rng.f64() * 16.0 - 8.0);
        (world.scene.add_light(Light::point(position.as_vec3()).with_range(2.0).with_size(size)).unwrap(), position)
    };
    let lamps = (0..count).map(lamp).collect();
    (world, lamps)
}

#[test]
fn a_light_has_bits_of_its_own_at_every_pixel_that_it_reaches_and_shares_them_elsewhere() {
    let (world, lamps) = lamps_over_a_floor(120, 0.0);
    let plan = screen_pass(&mut Host::new(world, "antialias=16"), 1);
    let mut slices = Vec::new();
    for pixel in (0..SIZE[1]).flat_map(|y| (0..SIZE[0]).map(move |x| UVec2::new(x, y))) {
        // The camera looks down through a right angle, to within a hundredth of a unit on the floor.
        let on_floor = (pixel.as_dvec2() + 0.5 - dvec2(151.5, 101.0)) * (9.0 / 101.0);
        let mut taken: Vec<(u32, u32)> = Vec::new();
        for (light, position) in &lamps {
            let [least, end, slice, field] = plan.records[2 * light.index() as usize + 1];
            let [least, end] = [least, end].map(|corner| UVec2::new(corner & 0xffff, corner >> 16));
            if pixel.cmpge(least).all() && pixel.cmplt(end).all() {
                let bits = ((1 << (field >> 5 & 31)) - 1_u32) << (field & 31);
                assert_eq!(bits.count_ones(), 8);
                assert!(taken.iter().all(|other| other.0 != slice || other.1 & bits == 0), "{light:?} at {pixel}");
                taken.push((slice, bits));
                slices.extend((!slices.contains(&slice)).then_some(slice));
            } else {
                assert!(position.distance(dvec3(on_floor.x, 0.0, on_floor.y)) > 1.97, "{light:?} lacks {pixel}");
            }
        }
    }
    assert!((2..=6).contains(&slices.len()), "{} slices, where a byte for each would take 30", slices.len());
}

#[test]
fn batches_take_each_tile_once_and_write_apart_within_the_work_buffer() {
    for (options, size, samples) in
        [("", 0.0, 1), ("budget=4", 0.0, 4), ("filter=area", 0.2, 1), ("filter=area", 0.2, 4)]
    {
        let plan = screen_pass(&mut Host::new(lamps_over_a_floor(60, size).0, options), samples);
        let layers = samples.min(2);
        let (words, tiles) = (layers * SIZE[0] * SIZE[1], layers * SIZE[0].div_ceil(8) * SIZE[1].div_ceil(8));
        let mut lasting = Vec::from_iter(std::iter::once(0..4 * plan.records.len() as u32));
        for own in plan.batches.chunk_by(|a, b| a.slice == b.slice) {
            let taken = own.iter().flat_map(|batch| batch.first_tile..batch.first_tile + batch.tile_count);
            assert!(taken.eq(0..tiles), "{options}");
            let starts = [own[0].slice, own[0].shown_slice, own[0].depths, own[0].last_depths];
            lasting.extend(starts.into_iter().filter(|start| *start != 0).map(|start| start..start + words));
        }
        lasting.sort_by_key(|part| part.start);
        lasting.dedup();
        for batch in &plan.batches {
            let lists = [
                (batch.light_lists, batch.list_stride),
                (batch.tile_list, 2),
                (batch.ray_list, 64 * batch.list_stride),
            ];
            let lists = lists.map(|(start, for_a_tile)| start..start + for_a_tile * batch.tile_count);
            let parts: Vec<&Range<u32>> = lasting.iter().chain(&lists).collect();
            assert!(parts.windows(2).all(|pair| pair[0].end <= pair[1].start), "{options}: {parts:?}");
            assert!(4 * u64::from(lists[2].end) <= plan.size.work_bytes, "{options}");
        }
        assert!(lasting.len() > 1 && (options != "budget=4" || plan.batches.len() > 1), "{options}: {lasting:?}");
    }
}

/// A box over the floor, which is object 1, under one wide sun.
fn box_under_a_wide_sun() -> (Host, LightId) {
    let mut world = World::floor();
    world.add_box_at([3.0, 1.0, 0.0]);
    let sun = world.add_lamp(Lamp::Sun { direction: DVec3::NEG_Y });
    world.scene.set_light(sun, Light::sun(Vec3::NEG_Y).with_size(0.05)).unwrap();
    (Host::new(world, "filter=area"), sun)
}

/// Whether shaders would read earlier means of the only light, for a tile under this point.
fn recalls_under(plan: &ScreenPlan, point: DVec3) -> bool {
    let holds = |sphere: &[u32; 4]| {
        let [x, y, z, radius] = sphere.map(|word| f64::from(f32::from_bits(word)));
        point.distance(dvec3(x, y, z)) <= radius + 1e-5
    };
    plan.records[3][1] != 0 && !plan.records[4..][..plan.batches[0].sphere_count as usize].iter().any(holds)
}

#[test]
fn history_is_read_where_it_was_written_until_a_caster_or_the_light_changes() {
    let (mut host, sun) = box_under_a_wide_sun();
    let [first, second] = [(); 2].map(|()| screen_pass(&mut host, 1));
    assert!(!recalls_under(&first, DVec3::ZERO) && recalls_under(&second, dvec3(3.0, 1.0, 0.0)));
    let (before, now) = (first.batches[0], second.batches[0]);
    assert_eq!((second.records[3][1], now.last_depths, now.is_still), (before.slice, before.depths, 1));
    assert!(now.slice != before.slice && now.depths != before.depths);

    host.world.shift(1, DVec3::X);
    let moved = screen_pass(&mut host, 1);
    assert!([dvec3(2.5, 0.5, -0.5), dvec3(4.5, 1.5, 0.5)].iter().all(|corner| !recalls_under(&moved, *corner)));
    assert!(recalls_under(&moved, dvec3(-3.0, 1.0, 0.0)));
    assert!(recalls_under(&screen_pass(&mut host, 1), dvec3(4.0, 1.0, 0.0)));

    host.world.scene.set_light(sun, Light::sun(Vec3::NEG_Y).with_size(0.06)).unwrap();
    assert!(!recalls_under(&screen_pass(&mut host, 1), dvec3(-3.0, 1.0, 0.0)));
}

#[test]
fn a_change_is_not_missed_when_more_follow_it_than_are_kept() {
    let (mut host, _) = box_under_a_wide_sun();
    let others = [-6.0, -8.0].map(|x| host.world.add_box(DAffine3::from_translation(dvec3(x, 1.0, 0.0))));
    screen_pass(&mut host, 1);
    for changes in [100, 50_000, 100] {
        host.world.shift(1, DVec3::Z * 0.1);
        // Two casters take turns, since one's changes in a row count as one.
        (0..changes).for_each(|index| host.world.shift(others[index % 2], DVec3::Z * 1e-5));
        let plan = screen_pass(&mut host, 1);
        assert!(!recalls_under(&plan, dvec3(3.0, 1.0, 0.0)), "after {changes} changes");
        assert!(changes > 100 || recalls_under(&plan, dvec3(15.0, 1.0, 15.0)), "after {changes} changes");
    }
}
