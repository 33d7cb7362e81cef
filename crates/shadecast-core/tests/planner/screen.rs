//! The screen pass's plan: the lights' slots, the visibility buffer's parts and size, and the history.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3, Vec3, dvec3};
use shadecast_core::backend::{DepthGrid, DepthInfo, ScreenPlan, ScreenTicket};
use shadecast_core::{Camera, Light, LightId, Notice, Screen, Stats};

use crate::host::Host;
use crate::world::{Eye, Lamp, World};

const SIZE: [u32; 2] = [303, 202];
const FOUR_K: [u32; 2] = [3840, 2160];
const MIB: u64 = 1 << 20;

fn camera(size: [u32; 2]) -> Camera {
    Eye::new([0.0, 9.0, 0.01], [0.0; 3]).camera_of_size(size)
}

struct Run {
    plan: ScreenPlan,
    /// The index of the light in each slot.
    slots: Vec<u32>,
    stats: Stats,
    notices: Vec<Notice>,
}

fn run(host: &mut Host, camera: Camera, samples: u32) -> Run {
    let frame = host.frame(camera);
    let depth = DepthInfo::new(&Screen::new(&()), camera.size(), samples, None);
    let plan = host.planner.plan_screen(&camera, depth, true).unwrap().unwrap();
    let records = frame.table[plan.constants.slot_records as usize..].chunks(2);
    let slots = records.take(plan.globals.screen_slots as usize).map(|record| record[1][0]).collect();
    let (mut stats, mut notices) = (frame.stats, frame.notices);
    plan.clone().report(&mut stats, &mut notices);
    Run { plan, slots, stats, notices }
}

fn screen_pass(host: &mut Host, samples: u32) -> ScreenPlan {
    run(host, camera(SIZE), samples).plan
}

/// Answers a run as a device would that had asked for so many pages, and seen this grid.
fn report(host: &mut Host, run: &Run, pages: u32, grid: &DepthGrid) {
    let mut words = [&[0, pages, 0, 0], bytemuck::cast_slice(&grid.ranges)].concat();
    words.resize(ScreenTicket::BYTES / 4, 0);
    host.planner.take_report(run.plan.ticket.read(bytemuck::cast_slice(&words)));
}

fn has_room(run: &Run, pages: u32) -> bool {
    run.plan.constants.pool_words >= 17 * pages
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

/// Lamps of this size that all reach every pixel. The later ones matter more.
fn floodlit_floor(count: usize, size: f32) -> World {
    let mut world = World::floor();
    for number in 0..count {
        let light = Light::point([number as f32 * 0.1, 3.0, 0.0]).with_size(size).with_priority(1.0 + number as f32);
        world.scene.add_light(light).unwrap();
    }
    world
}

#[test]
fn each_light_that_reaches_the_screen_has_a_slot_and_few_others_do() {
    let (world, lamps) = lamps_over_a_floor(300, 0.0);
    let camera = Eye::new([0.0, 4.0, 0.01], [0.0; 3]).camera_of_size(SIZE);
    let slots = run(&mut Host::new(world, ""), camera, 1).slots;
    for (light, position) in &lamps {
        // The camera looks down through a right angle, so it sees the floor for 6 by 4 units each way.
        let off_screen = (position.abs() - dvec3(6.0, 0.0, 4.0)).max(DVec3::ZERO).length();
        let has_slot = slots.contains(&light.index());
        assert!(if has_slot { off_screen < 4.5 } else { off_screen > 1.99 }, "{position} {has_slot}");
    }
    assert!((50..250).contains(&slots.len()), "{}", slots.len());
}

#[test]
fn the_dispatches_are_few_and_no_more_for_many_lights_or_a_large_picture() {
    for (options, samples) in [("", 1), ("", 4), ("filter=area", 1), ("filter=area", 4)] {
        let kernels = |lamps, size| {
            let mut world = floodlit_floor(lamps, 0.2);
            world.add_lamp(Lamp::Sun { direction: DVec3::NEG_Y });
            world.scene.add_light(Light::point([0.0, 1.0, 0.0]).with_size(0.0)).unwrap();
            let steps = run(&mut Host::new(world, options), camera(size), samples).plan.steps;
            Vec::from_iter(steps.iter().map(|step| step.kernel))
        };
        let few = kernels(1, [1920, 1080]);
        assert!(few.len() <= 8, "{few:?}");
        assert!([[1920, 1080], FOUR_K].iter().flat_map(|size| kernels(256, *size)).all(|kernel| few.contains(&kernel)));
    }
}

#[test]
fn the_parts_that_a_run_uses_lie_apart_within_the_buffer() {
    for (options, size, samples) in
        [("", 0.0, 1), ("budget=4", 0.0, 4), ("filter=area", 0.2, 1), ("filter=area", 0.2, 4)]
    {
        let mut host = Host::new(lamps_over_a_floor(60, size).0, options);
        for _ in 0..2 {
            let ScreenPlan { globals, constants, rows, last_slots, .. } = screen_pass(&mut host, samples);
            let layers = samples.min(2);
            let entries = globals.screen_slots.div_ceil(16) * layers * SIZE[0].div_ceil(8) * SIZE[1].div_ceil(8);
            let depths = layers * SIZE[0] * SIZE[1];
            let has_history = !last_slots.is_empty();
            let parts = [
                (true, 0, ScreenTicket::BYTES as u32 / 4),
                (has_history || samples > 1, globals.screen_depths, depths),
                (has_history && samples > 1, constants.last_depths, depths),
                (true, globals.screen_entries, 2 * entries),
                (has_history, constants.last_entries, 2 * entries),
                (true, constants.list, entries),
                (true, constants.pool, constants.pool_words),
                (has_history, constants.last_pool, constants.pool_words),
                (true, rows * host.planner.config().lookup.geometry_width, 0),
            ];
            let mut parts =
                Vec::from_iter(parts.iter().filter(|it| it.0).map(|(_, start, words)| (*start, start + words)));
            let end = parts.last().copied();
            parts.sort_unstable();
            assert!(parts.windows(2).all(|pair| pair[0].1 <= pair[1].0), "{options}: {parts:?}");
            assert_eq!((parts.last().copied(), globals.screen_slots), (end, 60), "{options}");
        }
    }
}

#[test]
fn memory_follows_the_need_and_maps_give_way_before_any_light() {
    let mut host = Host::new(floodlit_floor(64, 0.0), "map-size=1024 cache=off");
    let floor = Eye::new([0.0, 9.0, 0.01], [0.0; 3]).look(&host.world).depth_grid(camera(SIZE)).ranges[0];
    let grid = DepthGrid { camera: camera(FOUR_K), pixels: FOUR_K, ranges: vec![floor; 40 * 23] };
    let mut settled = |pages: u32| {
        let mut last = run(&mut host, camera(FOUR_K), 1);
        for _ in 0..2 {
            report(&mut host, &last, pages / 64 * last.slots.len() as u32, &grid);
            last = run(&mut host, camera(FOUR_K), 1);
        }
        assert!(last.stats.map_bytes + last.stats.screen_bytes <= 256 * MIB, "{:?}", last.stats);
        assert!(has_room(&last, pages / 64 * last.slots.len() as u32));
        last
    };
    // A byte for each light at each pixel would take 506 MiB.
    let [sparse, dense, overfull] = [100_000, 2_500_000, 6_000_000].map(&mut settled);
    assert!(sparse.stats.screen_bytes < 40 * MIB && sparse.stats.map_bytes > 200 * MIB, "{:?}", sparse.stats);
    assert!(dense.stats.map_bytes < 64 * MIB, "{:?}", dense.stats);
    assert_eq!([sparse.slots.len(), dense.slots.len()], [64; 2]);

    let kept = overfull.slots.len() as u32;
    assert!((26..40).contains(&kept) && overfull.slots.iter().copied().eq(64 - kept..64), "{:?}", overfull.slots);
    let unshadowed = overfull.notices.iter().filter(|notice| matches!(notice, Notice::Unshadowed { .. }));
    assert_eq!(unshadowed.count() as u32, 64 - kept);
}

#[test]
fn a_sun_has_shadows_at_8k_and_soft_ones_at_4k_with_multisampling() {
    for (options, size, samples) in
        [("", [7680, 4320], 1), ("filter=area", [7680, 4320], 1), ("filter=area", FOUR_K, 4)]
    {
        let (mut host, _) = box_under_a_wide_sun(options);
        let Run { plan, notices, stats, .. } = run(&mut host, camera(size), samples);
        assert_eq!((notices, plan.constants.soft_slots), (vec![], u32::from(!options.is_empty())), "{size:?}");
        // These are the limits of wgpu's default textures.
        assert!(plan.rows <= 8192 && host.planner.config().lookup.geometry_width <= 8192);
        assert!(stats.screen_bytes <= 224 * MIB, "{stats:?}");
    }
}

#[test]
fn a_picture_too_large_for_two_depth_layers_gets_one_and_a_notice() {
    let Run { plan, notices, .. } = run(&mut box_under_a_wide_sun("").0, camera([7680, 4320]), 4);
    assert_eq!((notices, plan.globals.screen_layers, plan.globals.screen_slots), (vec![Notice::OneDepthLayer], 1, 1));
}

#[test]
fn a_refused_buffer_is_asked_for_at_under_half_its_size_with_a_notice() {
    let mut host = Host::new(floodlit_floor(64, 0.0), "");
    let refused = run(&mut host, camera(FOUR_K), 1);
    assert!(host.planner.refused(refused.plan.shortage()));
    let next = run(&mut host, camera(FOUR_K), 1);
    assert!(next.stats.screen_bytes <= refused.stats.screen_bytes / 2, "{:?}", next.stats);
    assert!(matches!(next.notices[..], [Notice::BudgetLowered { .. }]), "{:?}", next.notices);
}

#[test]
fn hard_lights_recall_the_last_run_only_with_the_cache_and_antialiasing_and_room_to_spare() {
    let recalls = |options, lamps, size| {
        let mut host = Host::new(floodlit_floor(lamps, 0.0), options);
        [(); 2].map(|()| run(&mut host, camera(size), 1).plan.constants.recalls)
    };
    assert_eq!(recalls("", 4, FOUR_K), [0, 1]);
    for (options, lamps) in [("cache=off", 4), ("antialias=0", 4), ("", 64)] {
        assert_eq!(recalls(options, lamps, FOUR_K), [0, 0], "{options}");
    }
}

#[test]
fn a_light_is_soft_again_as_soon_as_the_host_makes_it_so() {
    let (mut host, sun) = box_under_a_wide_sun("filter=area");
    for size in [0.05, 0.0, 0.05] {
        host.world.scene.set_light(sun, Light::sun(Vec3::NEG_Y).with_size(size)).unwrap();
        let Run { plan, notices, .. } = run(&mut host, camera(SIZE), 1);
        assert_eq!((plan.constants.soft_slots, notices), (u32::from(size > 0.0), vec![]));
    }
}

#[test]
fn no_history_is_trusted_after_a_pool_has_overflowed_or_a_run_has_failed() {
    let mut host = Host::new(floodlit_floor(1, 0.2), "filter=area");
    let grid = DepthGrid { camera: camera(SIZE), pixels: SIZE, ranges: vec![] };
    for (more, last_slots) in [(0, [1]), (1, [0])] {
        let last = run(&mut host, camera(SIZE), 1);
        report(&mut host, &last, last.plan.constants.pool_words / 17 + more, &grid);
        assert_eq!(screen_pass(&mut host, 1).last_slots, last_slots);
    }
    host.planner.discard_screen(0);
    assert_eq!(screen_pass(&mut host, 1).last_slots, [0]);
}

#[test]
fn one_small_lamp_with_many_pages_costs_later_lights_nothing() {
    let mut world = World::floor();
    world.scene.add_light(Light::point([0.0, 0.1, 0.0]).with_range(0.2)).unwrap();
    let mut host = Host::new(world, "");
    let first = run(&mut host, camera(FOUR_K), 1);
    report(&mut host, &first, 200, &DepthGrid { camera: camera(FOUR_K), pixels: FOUR_K, ranges: vec![] });
    (0..64).for_each(|_| _ = host.world.scene.add_light(Light::point([0.0, 3.0, 0.0])).unwrap());
    assert_eq!(run(&mut host, camera(FOUR_K), 1).notices, []);
}

#[test]
fn in_a_walk_past_more_lamps_than_fit_none_changes_twice_within_a_second() {
    for (options, size) in [("budget=24", 0.0), ("budget=96 filter=area", 0.2)] {
        let (mut world, mut rng) = (World::floor(), fastrand::Rng::with_seed(27));
        let place = |number: u32| dvec3(f64::from(number % 16) * 2.0 - 15.0, 1.0, f64::from(number / 16) * 2.0 - 7.0);
        for number in 0..128 {
            world.scene.add_light(Light::point(place(number).as_vec3()).with_range(4.0).with_size(size)).unwrap();
        }
        let mut host = Host::new(world, options);
        // Each light's last state, and the frame in which it took that.
        let mut states: BTreeMap<u32, (u32, i32)> = BTreeMap::new();
        let (mut changes, mut short_frames) = (0, 0);
        for frame in 0..200 {
            let x = f64::from(frame) * 0.12 - 12.0;
            let eye = Eye::new([x, 2.0, (f64::from(frame) * 0.3).sin()], [x + 5.0, 0.0, 0.0]);
            let camera = eye.camera_of_size(FOUR_K);
            let run = run(&mut host, camera, 1);
            let soft = run.plan.constants.soft_slots;
            // A lamp's pages fall with the square of its distance, and a soft one has three times as many.
            let pages = |(slot, light): (u32, &u32)| {
                let share = (16.0 / place(*light).distance_squared(dvec3(x, 2.0, 0.0))).min(1.0);
                share * if slot < soft { 90_000.0 } else { 30_000.0 }
            };
            let pages = (0..).zip(&run.slots).map(pages).sum::<f64>() * (0.8 + 0.4 * rng.f64());
            report(&mut host, &run, pages as u32, &DepthGrid { camera, pixels: FOUR_K, ranges: vec![] });
            short_frames += i32::from(!run.notices.is_empty());
            let unshadowed = run.notices.iter().filter_map(|notice| match notice {
                Notice::Unshadowed { light, .. } => Some(light.index()),
                _ => None,
            });
            for light in run.slots.iter().copied().chain(unshadowed) {
                let state = (0..).zip(&run.slots).find(|it| *it.1 == light).map_or(0, |it| 1 + u32::from(it.0 < soft));
                let (last, since) = states.entry(light).or_insert((state, -60));
                if *last != state {
                    assert!(frame - *since >= 60, "{options}: light {light} changed in frames {since} and {frame}");
                    (*last, *since, changes) = (state, frame, changes + 1);
                }
            }
        }
        assert!(changes > 20 && short_frames > 100, "{options}: {changes} changes, {short_frames} short frames");
    }
}

/// A box over the floor, which is object 1, under one wide sun.
fn box_under_a_wide_sun(options: &str) -> (Host, LightId) {
    let mut world = World::floor();
    world.add_box_at([3.0, 1.0, 0.0]);
    let sun = world.add_lamp(Lamp::Sun { direction: DVec3::NEG_Y });
    world.scene.set_light(sun, Light::sun(Vec3::NEG_Y).with_size(0.05)).unwrap();
    (Host::new(world, options), sun)
}

/// Whether shaders would read earlier means of the only light, for a tile under this point.
fn recalls_under(plan: &ScreenPlan, point: DVec3) -> bool {
    let holds = |sphere: &[u32; 4]| {
        let [x, y, z, radius] = sphere.map(|word| f64::from(f32::from_bits(word)));
        point.distance(dvec3(x, y, z)) <= radius + 1e-5
    };
    plan.last_slots == [1] && !plan.spheres.iter().any(holds)
}

#[test]
fn history_is_read_where_it_was_written_until_a_caster_or_the_light_changes() {
    let (mut host, sun) = box_under_a_wide_sun("filter=area");
    let [first, second] = [(); 2].map(|()| screen_pass(&mut host, 1));
    assert!(!recalls_under(&first, DVec3::ZERO) && recalls_under(&second, dvec3(3.0, 1.0, 0.0)));
    let (before, now) = (first.constants, second.constants);
    assert_eq!((second.globals.screen_pool, now.last_entries), (before.pool, first.globals.screen_entries));
    assert_eq!((now.last_depths, now.is_still), (first.globals.screen_depths, 1));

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
    let (mut host, _) = box_under_a_wide_sun("filter=area");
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
