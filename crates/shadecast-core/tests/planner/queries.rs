//! The acceleration structures of a device that has ray queries, and the work that keeps them up to date.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec3, Mat4, Vec3};
use shadecast_core::backend::{Capabilities, DepthInfo, Planner, QueryLimits, Scene, Shortage, Step};
use shadecast_core::{Camera, CasterId, Light, MeshId, Notice, Rays, Screen};

use crate::host::settings;
use crate::store::{source, terrain};
use crate::world::CAPABILITIES;

const LIMITS: QueryLimits = QueryLimits { triangles: 1 << 24, instances: 1 << 24, are_faulty: false };
pub const DEVICE: Capabilities = Capabilities { ray_queries: Some(LIMITS), ..CAPABILITIES };
const SIZE: [u32; 2] = [2560, 1440];

/// A host, with a model of what its device holds.
struct Host {
    scene: Scene,
    planner: Planner,
    eye: Vec3,
    is_relative: bool,
    built: BTreeSet<MeshId>,
    slots: Vec<Option<(MeshId, [f32; 12])>>,
}

/// What one frame did.
#[derive(Debug, Default)]
struct Work {
    meshes: usize,
    instances: usize,
    uploaded: usize,
    pending: u64,
    zones: usize,
    uses_queries: bool,
    /// The world position that the instances are measured from.
    origin: DVec3,
    notices: Vec<Notice>,
}

impl Host {
    fn new(is_screen_only: bool) -> Self {
        let (mut scene, mut planner) = (Scene::default(), Planner::new(settings("rays=hardware"), DEVICE).unwrap());
        scene.add_light(Light::sun([0.3, -1.0, 0.2])).unwrap();
        planner.set_screen_only(is_screen_only);
        let (built, slots) = Default::default();
        let mut host = Self { scene, planner, eye: Vec3::new(0.5, 0.5, 9.0), is_relative: true, built, slots };
        host.frame();
        host
    }

    fn add(&mut self, side: u16, count: usize) -> (MeshId, Vec<CasterId>) {
        let mesh = self.scene.add_mesh_from(source(&terrain(side)), &DEVICE).unwrap();
        (mesh, (0..count).map(|_| self.scene.add_caster(mesh, Mat4::IDENTITY).unwrap()).collect())
    }

    fn frame(&mut self) -> Work {
        let origin = if self.is_relative { self.eye } else { Vec3::ZERO };
        // A lens of 60°, with its near plane at 10 cm.
        let lens = [[0.975, 0.0, 0.0, 0.0], [0.0, 1.732, 0.0, 0.0], [0.0, 0.0, 0.0, -1.0], [0.0, 0.0, 0.1, 0.0]];
        let camera = Camera::new(Mat4::from_translation(origin - self.eye), lens, SIZE).with_origin(origin);
        let plan = self.planner.plan(&mut self.scene, &camera).unwrap().unwrap();
        let mut work = Work { pending: plan.stats.pending_bytes, notices: plan.notices, ..Work::default() };
        work.zones = plan.commands.passes.iter().flat_map(|pass| &pass.zones).map(|it| it.blits.len()).sum();
        for step in plan.steps {
            work.uploaded += step.uploads();
            let Step::BuildQueries(build) = step else { continue };
            (work.meshes, work.instances) = (build.meshes.len(), build.casters.len());
            self.built.retain(|mesh| !build.freed.contains(mesh));
            self.built.extend(build.meshes.iter().map(|it| it.mesh));
            if self.slots.len() != build.slots as usize {
                self.slots = vec![None; build.slots as usize];
            }
            build.casters.into_iter().for_each(|(slot, placed)| self.slots[slot as usize] = placed);
            assert!(self.slots.iter().flatten().all(|(mesh, _)| self.built.contains(mesh)));
        }
        let depth = DepthInfo::new(&Screen::new(&()), SIZE, 1, None);
        let screen = self.planner.plan_screen(&camera, depth, true).unwrap().unwrap();
        let shift = Vec3::from(screen.constants.query_shift);
        Work { uses_queries: screen.queries, origin: origin.as_dvec3() - shift.as_dvec3(), ..work }
    }
}

#[test]
fn a_caster_that_moves_among_ten_thousand_patches_one_instance() {
    let mut host = Host::new(true);
    let (_, casters) = host.add(1, 10_000);
    assert_eq!(host.frame().instances, 10_000);
    for step in 1..4_u8 {
        host.scene.set_transform(casters[5000], Mat4::from_translation(Vec3::X * f32::from(step))).unwrap();
        let work = host.frame();
        assert!((work.meshes, work.instances) == (0, 1) && work.uploaded < 400, "{work:?}");
    }
}

#[test]
fn a_camera_that_travels_seldom_moves_the_instances_and_uploads_nothing() {
    for (is_relative, expected) in [(true, 2), (false, 0)] {
        let mut host = Host { is_relative, ..Host::new(true) };
        host.add(1, 10);
        host.frame();
        let mut moves = 0;
        for _ in 0..50 {
            host.eye.z += 8.0;
            let work = host.frame();
            assert_eq!(work.uploaded, 0);
            moves += work.instances / 10;
        }
        assert_eq!(moves, expected, "in 400 m");
    }
}

#[test]
fn the_instances_are_the_casters_after_any_edits() {
    let (mut host, mut rng) = (Host::new(true), fastrand::Rng::with_seed(8));
    let (floor, _) = host.add(1, 1);
    let mut live = BTreeMap::<MeshId, (CasterId, Vec3, bool)>::new();
    for _ in 0..400 {
        let (chosen, place) = (live.keys().nth(rng.usize(..live.len().max(1))).copied(), Vec3::X * rng.f32());
        match (rng.u8(..6), chosen) {
            (0, Some(mesh)) => {
                host.scene.remove_caster(live.remove(&mesh).unwrap().0).unwrap();
                host.scene.remove_mesh(mesh).unwrap();
            }
            (1 | 2, Some(mesh)) => {
                let (caster, at, is_visible) = live.get_mut(&mesh).unwrap();
                (*at, *is_visible) = (place, rng.bool());
                host.scene.set_transform(*caster, Mat4::from_translation(place)).unwrap();
                host.scene.set_visible(*caster, *is_visible).unwrap();
            }
            (3, _) => host.eye.z = 5.0 + 400.0 * rng.f32(),
            _ => {
                let (mesh, casters) = host.add(rng.u16(1..5), 1);
                live.insert(mesh, (casters[0], Vec3::ZERO, true));
            }
        }
        let origin = host.frame().origin;
        let held = host.slots.iter().flatten().filter(|(mesh, _)| *mesh != floor);
        let held: BTreeMap<_, _> = held.map(|(mesh, rows)| (*mesh, Vec3::new(rows[3], rows[7], rows[11]))).collect();
        assert!(held.keys().eq(live.iter().filter(|(_, (.., is_visible))| *is_visible).map(|(mesh, _)| mesh)));
        assert!(held.iter().all(|(mesh, at)| (at.as_dvec3() + origin).distance(live[mesh].1.into()) < 1e-4));
    }
}

#[test]
fn many_new_meshes_are_built_once_each_over_some_frames_while_the_bvh_or_the_maps_stand_in() {
    const MESHES: usize = 7000;
    for is_screen_only in [false, true] {
        let (mut host, mut built) = (Host::new(is_screen_only), 0);
        (0..MESHES).for_each(|_| drop(host.add(1, 1)));
        for frame in 0..4 {
            let work = host.frame();
            built += work.meshes;
            let waiting = MESHES - built;
            assert!(work.meshes <= 2048 && (waiting > 0) == (frame < 3) && (waiting > 0) == (work.pending > 0));
            assert_eq!(host.slots.iter().flatten().count(), built);
            assert_eq!(work.uses_queries, is_screen_only || waiting == 0);
            // The map is drawn again in the frame after that in which a mesh gets its rays, and when the last one does.
            assert_eq!(work.zones, if is_screen_only && frame != 1 { waiting } else { 0 }, "frame {frame}");
        }
        // This mesh makes the buffer of triangles grow.
        host.add(150, 1);
        assert_eq!(host.frame().meshes, 1);
    }
}

#[test]
fn a_refusal_or_too_many_moving_triangles_lower_the_rays_with_a_notice() {
    let is_lowered = |work: Work| {
        !work.uses_queries
            && matches!(work.notices[..], [Notice::RaysLowered { wanted: Rays::Hardware, used: Rays::Screen, .. }, ..])
    };
    let mut host = Host::new(true);
    host.add(1, 1);
    assert!(!is_lowered(host.frame()) && host.planner.refused(Shortage::Queries) && is_lowered(host.frame()));

    let (mut host, positions) = (Host::new(true), terrain(100));
    let (joints, weights) = (vec![[0; 4]; positions.len()], vec![[1.0, 0.0, 0.0, 0.0]; positions.len()]);
    let mesh = host.scene.add_mesh_from(source(&positions).with_skin(1, &joints, &weights), &DEVICE).unwrap();
    let mut casters = Vec::new();
    for frame in 1..8_u8 {
        // Each frame adds 800,000 triangles, and moves those of the frames before.
        casters.extend((0..40).map(|_| host.scene.add_caster(mesh, Mat4::IDENTITY).unwrap()));
        let pose = [Mat4::from_rotation_x(0.01 * f32::from(frame))];
        casters.iter().for_each(|caster| host.scene.set_joints(*caster, pose).unwrap());
        assert_eq!(is_lowered(host.frame()), frame == 7, "frame {frame}");
    }
}
