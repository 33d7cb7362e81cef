//! Lamps that stand still or are out of view cost no work, and no change goes unnoticed for that.

use std::sync::Arc;

use glam::{DVec3, Mat4, dvec3};
use shadecast_core::backend::{DepthInfo, ScreenPlan, ScreenTicket};
use shadecast_core::{Attribute, Camera, Light, LightId, Mask, MeshSource, Screen};

use crate::host::{Frame, Host, settings};
use crate::table::{is_shadowed, look_up};
use crate::world::{CAPABILITIES, Eye, Lamp, Picture, World};

/// A box, which is object 1, under lamps that are all in view, and more that are not.
fn lamps(options: &str, in_view: u32, out_of_view: u32) -> Host {
    let (mut world, mut rng) = (World::floor(), fastrand::Rng::with_seed(41));
    world.add_box_at([0.0, 0.5, 0.0]);
    for number in 0..in_view + out_of_view {
        let position = [rng.f32() * 24.0 - 12.0, 1.5, rng.f32() * 16.0 - if number < in_view { 8.0 } else { 60.0 }];
        world.scene.add_light(Light::point(position).with_range(2.0).with_size(0.1)).unwrap();
    }
    Host::new(world, options)
}

/// Fitting a lamp or laying it out allocates, so this measures the planner's work by the allocations of a frame,
/// once all holds have ended. The camera and the box each move by their step in the last few.
fn work(mut host: Host, has_screen_pass: bool, [camera_step, box_step]: [f64; 2]) -> u64 {
    let eye = |x: f64| Eye::new([x, 9.0, 0.01], [x, 0.0, 0.0]);
    let picture = eye(0.0).look(&host.world);
    let frame = |steps: u32| {
        let camera = eye(f64::from(steps) * camera_step).camera();
        host.world.shift(1, DVec3::X * f64::from(steps) * box_step);
        let grid = picture.depth_grid(camera);
        let allocations = allocation_counter::measure(|| {
            host.planner.plan(&mut host.world.scene, &camera).unwrap();
            if has_screen_pass {
                let depth = DepthInfo::new(&Screen::new(&()), camera.size(), 1, None);
                host.planner.plan_screen(&camera, depth, true).unwrap();
            }
            host.planner.observe(grid);
        });
        allocations.count_total
    };
    [0; 140].into_iter().chain(1..5).map(frame).collect::<Vec<_>>().pop().unwrap()
}

#[test]
fn a_thousand_still_lamps_take_no_more_work_than_32() {
    let cases = [("", true), ("", false), ("filter=area", true), ("filter=pcf", false), ("filter=pcf budget=1", false)];
    for (options, has_screen_pass) in cases {
        let [few, many] = [32, 1000].map(|count| work(lamps(options, count, 0), has_screen_pass, [0.0; 2]));
        // A list of notices may take one more.
        assert!(many <= few + 1, "{options}: {few} and {many}");
    }
}

#[test]
fn lamps_out_of_view_add_no_work_as_the_camera_or_a_caster_moves() {
    for (options, steps) in ["", "filter=pcf"].into_iter().flat_map(|it| [(it, [0.1, 0.0]), (it, [0.0, 0.1])]) {
        let [few, many] = [0, 1000].map(|count| work(lamps(options, 32, count), true, steps));
        assert!(many <= few + 1, "{options}, {steps:?}: {few} and {many}");
    }
}

#[test]
fn a_moving_caster_does_not_have_the_lamps_fitted_again() {
    let [camera, caster] = [[0.1, 0.0], [0.0, 0.1]].map(|steps| work(lamps("", 200, 0), true, steps));
    assert!(4 * caster < camera, "{caster} and {camera}");
}

#[test]
fn a_lamp_out_of_view_stays_in_the_table_and_follows_its_changes() {
    let (mut host, camera) = (lamps("", 0, 0), Eye::new([0.0, 9.0, 0.01], [0.0; 3]).camera());
    let light = Light::point([100.0, 1.0, 0.0]).with_range(2.0);
    let lamp = host.world.scene.add_light(light).unwrap();
    let mut table = |light: Light, camera: Camera| {
        host.world.scene.set_light(lamp, light).unwrap();
        (0..3).map(|_| host.frame(camera).table).collect::<Vec<_>>().swap_remove(0)
    };
    let (first, second) = (table(light, camera), table(light, camera));
    assert!(Arc::ptr_eq(&first, &second) && is_shadowed(&first, lamp));
    assert!(look_up(&first, lamp, dvec3(100.0, 0.0, 0.0)).is_none());
    assert_eq!(f32::from_bits(table(light, camera.with_origin([30.0, 0.0, 0.0]))[0][0]), 70.0);
    let layered = table(light.with_layers(5), camera);
    assert_eq!(layered[(layered[0][3] >> 8) as usize - 1][0], 5);
    assert!(!is_shadowed(&table(light.with_shadows(false), camera), lamp));
}

/// A host that sends the depths of one picture before each frame.
struct Rig {
    host: Host,
    eye: Eye,
    camera: Camera,
    picture: Picture,
    /// A light that casts no shadow.
    spare: LightId,
    /// With this, each frame differs from the last in ways that change no shadow, so no fit, slot or table is reused.
    is_restless: bool,
    frames: u32,
}

impl Rig {
    fn new(options: &str, is_restless: bool) -> Self {
        let mut world = World::floor();
        world.add_box_at([0.0, 2.0, 0.0]);
        world.add_box_at([6.0, 1.0, 0.0]);
        world.add_lamp(Lamp::Spot { position: dvec3(0.0, 5.0, 0.0), direction: DVec3::NEG_Y, half_angle: 0.7 });
        for x in [-2.0, 7.0, 19.0] {
            world.add_lamp(Lamp::Point { position: dvec3(x, 3.5, 1.0), range: 6.0 });
        }
        let eye = Eye::new([0.0, 7.0, 4.0], [0.0; 3]);
        let picture = eye.look(&world);
        let spare = world.scene.add_light(Light::point([0.0; 3]).with_shadows(false)).unwrap();
        Self { host: Host::new(world, options), eye, camera: eye.camera(), picture, spare, is_restless, frames: 0 }
    }

    fn frame(&mut self) -> Frame {
        self.frames += 1;
        let mut camera = self.camera;
        if self.is_restless {
            // The planner reads only the ratio of shares, which this hardly moves.
            camera = camera.with_share(if self.frames.is_multiple_of(2) { 1.0 } else { 1.0_f32.next_up() });
            let spare = Light::point([self.frames as f32; 3]).with_shadows(false);
            self.host.world.scene.set_light(self.spare, spare).unwrap();
        }
        self.host.planner.observe(self.picture.depth_grid(camera));
        self.host.frame(camera)
    }

    fn look_again(&mut self) {
        self.picture = self.eye.look(&self.host.world);
    }

    fn set_point(&mut self, lamp: usize, position: DVec3, range: f64, change: fn(Light) -> Light) {
        let (id, lamp) = &mut self.host.world.lamps[lamp];
        *lamp = Lamp::Point { position, range };
        let light = Light::point(position.as_vec3()).with_range(range as f32);
        self.host.world.scene.set_light(*id, change(light)).unwrap();
    }
}

type Change = fn(&mut Rig);

/// Changes that rays in the test's world can follow.
const TRACED_CHANGES: &[(&str, Change)] = &[
    ("a moved lamp", |rig| rig.set_point(1, dvec3(-1.0, 4.0, 1.0), 6.0, |it| it)),
    ("a lamp that comes into view", |rig| rig.set_point(3, dvec3(1.0, 4.0, 1.0), 6.0, |it| it)),
    ("a lamp that leaves the view", |rig| rig.set_point(1, dvec3(90.0, 4.0, 1.0), 6.0, |it| it)),
    ("a longer range", |rig| rig.set_point(3, dvec3(19.0, 3.5, 1.0), 30.0, |it| it)),
    ("a lamp's size", |rig| rig.set_point(1, dvec3(-2.0, 3.5, 1.0), 6.0, |it| it.with_size(0.5))),
    ("a new sun", |rig| _ = rig.host.world.add_lamp(Lamp::Sun { direction: dvec3(0.3, -1.0, 0.2) })),
    ("a removed lamp", |rig| rig.host.world.scene.remove_light(rig.host.world.lamps.remove(1).0).unwrap()),
    ("a moved caster", |rig| rig.host.world.shift(1, dvec3(0.5, 0.0, 0.0))),
    ("a new caster", |rig| _ = rig.host.world.add_box_at([-1.0, 1.0, 1.0])),
    ("a caster above all the others", |rig| _ = rig.host.world.add_box_at([-3.5, 4.0, 0.0])),
    ("a new grid", |rig| {
        // The grid comes a frame after the caster, and so is the only change.
        rig.host.world.shift(1, dvec3(1.0, 1.0, 1.0));
        (0..3).for_each(|_| drop(rig.frame()));
        rig.look_again();
    }),
    ("a moved camera", |rig| {
        rig.eye = Eye::new([15.0, 7.0, 4.0], [15.0, 0.0, 0.0]);
        rig.camera = rig.eye.camera();
        rig.look_again();
    }),
    ("a smaller picture", |rig| rig.camera = rig.eye.camera_of_size([300, 200])),
    ("a setting", |rig| rig.host.planner.set_settings(settings("filter=linear map-size=64")).unwrap()),
    ("a lost frame", |rig| rig.host.planner.frame_lost()),
    ("lost steps", |rig| rig.host.planner.steps_lost()),
    ("a discarded plan", |rig| rig.host.planner.discard(0)),
    ("a smaller share", |rig| _ = rig.host.frame(rig.camera.with_id(1).with_share(500.0))),
];

const OTHER_CHANGES: &[(&str, Change)] = &[
    ("a lamp's layers", |rig| rig.set_point(1, dvec3(-2.0, 3.5, 1.0), 6.0, |it| it.with_layers(2))),
    ("a lamp's shadows", |rig| rig.set_point(1, dvec3(-2.0, 3.5, 1.0), 6.0, |it| it.with_shadows(false))),
    ("the camera's layers", |rig| rig.camera = rig.camera.with_layers(2)),
    ("the camera's origin", |rig| rig.camera = rig.camera.with_origin([1.0, 0.0, 0.0])),
    ("a hidden caster", |rig| rig.host.world.scene.set_visible(rig.host.world.objects[1].caster, false).unwrap()),
    ("a caster's layers", |rig| rig.host.world.scene.set_layers(rig.host.world.objects[1].caster, 0).unwrap()),
    ("a removed caster", |rig| rig.host.world.scene.remove_caster(rig.host.world.objects[1].caster).unwrap()),
    ("a mesh's positions", |rig| {
        let corners: Vec<_> = (0..8).map(|index| [0, 1, 2].map(|axis| (index >> axis & 1) as f32)).collect();
        rig.host.world.scene.set_positions(rig.host.world.objects[1].mesh, &corners).unwrap();
    }),
    ("a mask", |rig| {
        let World { scene, objects, .. } = &mut rig.host.world;
        let mask = scene.add_mask(Mask::new(2, 1, &[0, 255], 0.5), &CAPABILITIES).unwrap();
        let corners = [[0.0_f32, 1.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 1.0]];
        let corners = Attribute::new(bytemuck::cast_slice(&corners), 0, 12);
        let mesh = scene.add_mesh_from(MeshSource::new(corners).with_cutout(corners, mask), &CAPABILITIES).unwrap();
        scene.remove_caster(objects[1].caster).unwrap();
        objects[1].mesh = mesh;
        scene.add_caster(mesh, Mat4::IDENTITY.to_cols_array_2d()).unwrap();
    }),
    ("a caster that the host draws", |rig| {
        let scene = &mut rig.host.world.scene;
        let mesh = scene.add_host_mesh([[-1.0, 0.0, 0.0].into(), [0.0, 1.0, 1.0].into()]).unwrap();
        scene.add_caster(mesh, Mat4::IDENTITY.to_cols_array_2d()).unwrap();
    }),
];

#[test]
fn after_any_change_a_resting_planner_does_what_a_restless_one_does() {
    let changes = TRACED_CHANGES.iter().map(|it| (it, true)).chain(OTHER_CHANGES.iter().map(|it| (it, false)));
    for (((name, change), is_traced), options) in changes.flat_map(|it| [(it, ""), (it, "filter=soft")]) {
        let case = format!("{name}, {options}");
        let [(mut resting, before), (mut restless, _)] = [false, true].map(|is_restless| {
            let mut rig = Rig::new(options, is_restless);
            (0..4).for_each(|_| drop(rig.frame()));
            let before = rig.frame();
            change(&mut rig);
            (rig, before)
        });
        assert_eq!(before.stats.views_drawn, 0, "{case}");
        for number in 0..3 {
            let (frame, expected) = (resting.frame(), restless.frame());
            assert!(frame.table == expected.table, "{case}: frame {number}");
            assert_eq!(frame.stats, expected.stats, "{case}: frame {number}");
            if number == 0 {
                assert!(frame.stats.views_drawn > 0 || frame.table != before.table, "{case}: nothing happened");
            }
            if is_traced {
                let picture = resting.eye.look(&resting.host.world);
                resting.host.assert_maps_hold_occluders(&case, &frame, &picture);
            }
        }
    }
}

/// A frame with a screen pass, which reports that it asked for so many pages.
fn screen_frame(host: &mut Host, pages: u32) -> ScreenPlan {
    let camera = Eye::new([0.0, 9.0, 0.01], [0.0; 3]).camera();
    host.frame(camera);
    let depth = DepthInfo::new(&Screen::new(&()), camera.size(), 1, None);
    let plan = host.planner.plan_screen(&camera, depth, true).unwrap().unwrap();
    let mut words = vec![0, pages];
    words.resize(ScreenTicket::BYTES / 4, 0);
    host.planner.take_report(plan.ticket.read(bytemuck::cast_slice(&words)));
    plan
}

#[test]
fn resting_slots_follow_the_reports_and_a_changed_light_loses_its_history() {
    let mut host = lamps("filter=area", 8, 0);
    let light = Light::point([0.0, 2.0, 0.0]).with_range(3.0);
    let lamp = host.world.scene.add_light(light.with_size(0.1)).unwrap();
    let after = |host: &mut Host, frames: u32, pages: u32| {
        (0..frames).map(|_| screen_frame(host, pages)).collect::<Vec<_>>().pop().unwrap()
    };
    assert_eq!(after(&mut host, 9, 100).last_slots, [1, 2, 3, 4, 5, 6, 7, 8, 9]);
    host.world.scene.set_light(lamp, light.with_size(0.2)).unwrap();
    assert_eq!(after(&mut host, 1, 100).last_slots, [1, 2, 3, 4, 5, 6, 7, 8, 0]);

    after(&mut host, 9, 100);
    assert!(after(&mut host, 2, 10_000_000).constants.soft_slots < 9);
    // The peak of the need takes far longer to fade than a hold lasts.
    assert_eq!(after(&mut host, 900, 100).constants.soft_slots, 9);
}

#[test]
fn resting_maps_give_up_the_grid_of_an_earlier_camera_when_no_other_comes() {
    let mut rig = Rig::new("", false);
    (0..3).for_each(|_| drop(rig.frame()));
    let camera = Eye::new([0.1, 7.0, 4.0], [0.0; 3]).camera();
    let drawn: Vec<_> = (0..12).map(|_| rig.host.frame(camera).stats.views_drawn).collect();
    assert!(drawn[2..7] == [0; 5] && drawn[7] > 0, "{drawn:?}");
}

#[test]
fn resting_maps_grow_into_a_share_that_another_camera_gives_up() {
    let mut rig = Rig::new("filter=linear budget=8", false);
    rig.host.frame(rig.camera.with_id(1).with_share(7.0));
    let texels: Vec<_> = (0..240).map(|_| rig.frame().texels).collect();
    assert!(4 * texels[200] <= 1 << 20 && 4 * texels[239] > 4 << 20, "{texels:?}");
}
