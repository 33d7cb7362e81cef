//! The work that posed characters take, and where their vertices lie.

use std::collections::HashMap;

use glam::{Mat4, Vec3};
use shadecast_core::backend::{BufferId, Capabilities, Kernel, Plan, Planner, Scene, Step};
use shadecast_core::{CasterId, Light, MeshId};

use crate::host::settings;
use crate::queries::DEVICE;
use crate::store::{source, terrain};
use crate::world::{CAPABILITIES, Eye};

struct Crowd {
    scene: Scene,
    planner: Planner,
    casters: Vec<CasterId>,
    time: f32,
}

impl Crowd {
    fn new(options: &str, device: Capabilities) -> Self {
        let (mut scene, mut planner) = (Scene::default(), Planner::new(settings(options), device).unwrap());
        scene.add_light(Light::sun([0.3, -1.0, 0.2])).unwrap();
        planner.set_screen_only(true);
        Self { scene, planner, casters: Vec::new(), time: 0.0 }
    }

    /// Adds walkers that share a new mesh of `2 × side²` triangles.
    fn add(&mut self, side: u16, count: usize) -> MeshId {
        let positions = terrain(side);
        let (joints, weights) = (vec![[0, 1, 0, 0]; positions.len()], vec![[0.5, 0.5, 0.0, 0.0]; positions.len()]);
        let mesh = self.scene.add_mesh_from(source(&positions).with_skin(2, &joints, &weights), &CAPABILITIES).unwrap();
        for index in (self.casters.len()..).take(count) {
            let place = Vec3::new((index % 32) as f32 - 16.0, 0.0, (index / 32) as f32 - 16.0);
            self.casters.push(self.scene.add_caster(mesh, Mat4::from_translation(place)).unwrap());
        }
        mesh
    }

    fn walk(&mut self) -> Plan<'_> {
        self.time += 0.001;
        let pose = [Mat4::IDENTITY, Mat4::from_rotation_x(self.time)];
        self.casters.iter().for_each(|caster| self.scene.set_joints(*caster, pose).unwrap());
        self.planner.plan(&mut self.scene, &Eye::new([0.0, 30.0, 1.0], [0.0; 3]).camera()).unwrap().unwrap()
    }
}

#[test]
fn a_thousand_walkers_take_one_upload_of_poses_and_no_more_dispatches_than_one() {
    for (options, device) in [("", CAPABILITIES), ("filter=edge", CAPABILITIES), ("rays=hardware", DEVICE)] {
        let [one, many] = [1, 1000].map(|count| {
            let mut crowd = Crowd::new(options, device);
            crowd.add(8, count);
            (0..3).for_each(|_| drop(crowd.walk()));
            let steps = crowd.walk().steps;
            let is_upload = |step: &&Step| !matches!(step, Step::Dispatch { .. } | Step::BuildQueries(_));
            let uploads: Vec<_> = steps.iter().filter(is_upload).collect();
            // Only the library's own rays have a TLAS to write.
            match uploads[..] {
                [Step::WriteGeometry { .. }, Step::Write { .. }] if options.is_empty() => {}
                [Step::Write { .. }] if !options.is_empty() => {}
                _ => panic!("{options}: {uploads:?}"),
            }
            let bytes: usize = steps.iter().map(Step::uploads).sum();
            assert!(bytes < 3000 + 400 * count, "{options}: {bytes} bytes for {count}");
            steps.len()
        });
        assert!(one > 2 && many == one, "{options}: {one} and {many}");
    }
}

#[test]
fn a_crowd_that_outgrows_a_binding_keeps_its_vertices_apart_is_never_copied_and_frees_all() {
    const BINDING: u64 = 1 << 19;
    let mut crowd = Crowd::new("", Capabilities { max_storage_bytes: BINDING, ..CAPABILITIES });
    let (mut rng, mut sizes, mut vertices) = (fastrand::Rng::with_seed(6), HashMap::new(), HashMap::new());
    let mut most_pages = [0; 2];
    for frame in 0..80 {
        if frame < 50 {
            let side = rng.u16(4..24);
            vertices.insert(crowd.add(side, rng.usize(1..8)), u64::from(side + 1).pow(2));
        }
        for _ in 0..crowd.casters.len().min(if frame < 50 { 1 } else { 8 }) {
            crowd.scene.remove_caster(crowd.casters.swap_remove(rng.usize(..crowd.casters.len()))).unwrap();
        }
        if frame == 79 {
            vertices.keys().for_each(|mesh| crowd.scene.remove_mesh(*mesh).unwrap());
        }
        let plan = crowd.walk();
        for step in &plan.steps {
            match step {
                Step::Create { buffer, size } => {
                    assert!(*size <= BINDING && sizes.insert(*buffer, *size) != Some(*size))
                }
                Step::Free(buffer) => drop(sizes.remove(buffer)),
                Step::Write { to: (buffer, offset), bytes } => {
                    assert!(!matches!(buffer, BufferId::Poses(_)) && offset + bytes.len() as u64 <= sizes[buffer]);
                }
                Step::Dispatch { input, output, .. } => {
                    assert!(sizes.contains_key(input) && sizes.contains_key(output))
                }
                Step::Copy { .. } | Step::Resize { .. } => panic!("{step:?}"),
                _ => {}
            }
        }
        let draws = plan.commands.passes.iter().flat_map(|pass| &pass.draws);
        let mut drawn: Vec<_> = draws.map(|draw| (draw.positions, 12 * vertices[&draw.template], draw.mesh)).collect();
        drawn.sort();
        drawn.dedup();
        assert!(drawn.iter().all(|((buffer, start), size, _)| start + size <= sizes[buffer]));
        assert!(drawn.is_sorted_by(|((buffer, start), size, _), next| (*buffer, start + size) <= next.0));
        let rigs = sizes.keys().filter(|buffer| matches!(buffer, BufferId::Rigs(_))).count();
        let poses = drawn.chunk_by(|a, b| a.0.0 == b.0.0).count();
        most_pages = [most_pages[0].max(rigs), most_pages[1].max(poses)];
    }
    assert!(most_pages.iter().all(|pages| *pages > 2), "{most_pages:?}");
    assert_eq!(Vec::from_iter(sizes.keys()), [&BufferId::Work]);
}

#[test]
fn what_shaders_wrote_in_the_geometry_is_written_again_when_that_is_copied() {
    let mut crowd = Crowd::new("", CAPABILITIES);
    crowd.add(8, 1);
    crowd.walk();
    crowd.casters.clear();
    let kernels = |plan: Plan<'_>| -> Vec<_> {
        let kernel = |step: &Step| if let Step::Dispatch { kernel, .. } = step { Some(*kernel) } else { None };
        plan.steps.iter().filter_map(kernel).collect()
    };
    assert_eq!(kernels(crowd.walk()), []);
    crowd.scene.add_mesh_from(source(&terrain(100)), &CAPABILITIES).unwrap();
    let kernels = kernels(crowd.walk());
    assert!(kernels.contains(&Kernel::Leaves) && !kernels.contains(&Kernel::Skin), "{kernels:?}");
}
