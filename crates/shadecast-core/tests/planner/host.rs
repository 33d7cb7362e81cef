//! Runs frames, and checks the maps against rays.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use glam::{DVec2, Vec4Swizzles};
use shadecast_core::backend::{Blur, Commands, Planner, Step, Texel};
use shadecast_core::{Camera, Filter, MapInfo, Notice, Settings, Stats};

use crate::device::{Device, Drawn};
use crate::table::look_up;
use crate::world::{CAPABILITIES, Picture, World};

/// From text such as `filter=pcf budget=8`.
pub fn settings(options: &str) -> Settings {
    let mut settings = Settings::default();
    for (name, text) in options.split_whitespace().map(|option| option.split_once('=').unwrap()) {
        settings.set(name, text).unwrap();
    }
    settings
}

/// What tests need of a plan, once it has been executed.
pub struct Frame {
    pub camera: u32,
    pub filter: Filter,
    pub atlas: [u32; 2],
    /// Over all of the camera's map textures.
    pub texels: u64,
    pub blur: Option<Blur>,
    pub commands: Arc<Commands>,
    pub table: Arc<Vec<Texel>>,
    pub steps: Vec<Step>,
    pub live_cameras: Vec<u32>,
    pub stats: Stats,
    pub notices: Vec<Notice>,
}

pub struct Host {
    pub world: World,
    pub planner: Planner,
    devices: HashMap<u32, Device>,
}

impl Host {
    pub fn new(world: World, options: &str) -> Self {
        Self { world, planner: Planner::new(settings(options), CAPABILITIES).unwrap(), devices: HashMap::new() }
    }

    pub fn frame(&mut self, camera: Camera) -> Frame {
        let plan = self.planner.plan(&mut self.world.scene, &camera).unwrap().unwrap();
        self.devices.retain(|id, _| plan.live_cameras.contains(id));
        self.devices.entry(camera.id()).or_default().execute(&plan, &self.world.objects);
        let area = |[width, height]: [u32; 2]| u64::from(width) * u64::from(height);
        Frame {
            camera: camera.id(),
            filter: plan.config.technique.filter,
            atlas: plan.atlas,
            texels: area(plan.atlas) + area(plan.static_cache) + area([plan.cubes[0]; 2]) * u64::from(plan.cubes[1]),
            blur: plan.blur,
            commands: plan.commands,
            table: plan.table,
            steps: plan.steps,
            live_cameras: plan.live_cameras,
            stats: plan.stats,
            notices: plan.notices,
        }
    }

    /// A frame that is fitted to the picture's depths.
    pub fn observed_frame(&mut self, camera: Camera, picture: &Picture) -> Frame {
        self.frame(camera);
        self.planner.observe(picture.depth_grid(camera));
        self.frame(camera)
    }

    /// Plans a frame, and withdraws it unexecuted.
    pub fn withdrawn_frame(&mut self, camera: Camera) {
        self.planner.plan(&mut self.world.scene, &camera).unwrap();
        self.planner.discard(camera.id());
    }

    pub fn maps(&self, frame: &Frame) -> Vec<MapInfo> {
        self.planner.maps(&self.world.scene, frame.camera)
    }

    /// The objects that a frame drew.
    pub fn drawn_objects(&self, frame: &Frame) -> BTreeSet<usize> {
        let draws = frame.commands.passes.iter().flat_map(|pass| &pass.draws);
        draws.map(|draw| self.world.objects.iter().position(|object| object.mesh == draw.mesh).unwrap()).collect()
    }

    /// Requires that every triangle between a receiver and a light is in the map that a shader would read, over that
    /// very texel and between the near and far planes, and that no map holds an object where it has ceased to be.
    /// Returns the number of such triangles.
    pub fn assert_maps_hold_occluders(&self, case: &str, frame: &Frame, picture: &Picture) -> usize {
        let (world, device, mut occluders) = (&self.world, &self.devices[&frame.camera], 0);
        for drawn in self.maps(frame).iter().flat_map(|map| &device.tile(map.atlas_corner.unwrap()).meshes) {
            assert_eq!(drawn.world_from_mesh, world.objects[drawn.object].world_from_mesh, "{case}: a stale shadow");
        }
        // Every fifth receiver keeps the test quick.
        for (point, (light, lamp)) in
            picture.points().step_by(5).flat_map(|point| world.lamps.iter().map(move |lamp| (point, lamp)))
        {
            let Some(step) = lamp.ray_from(point) else { continue };
            for hit in world.hits(point, step) {
                let case = || format!("{case}: {lamp:?}, object {} over {point}", hit.object);
                let lookup = look_up(&frame.table, *light, point).unwrap_or_else(|| panic!("{}: no view", case()));
                let tile = device.tile(lookup.tile);
                let is_hit = |drawn: &&Drawn| drawn.object == hit.object && drawn.triangles.contains(&hit.triangle);
                let Some(drawn) = tile.meshes.iter().find(is_hit) else {
                    let at = (lookup.texel / lookup.size - 0.5) * DVec2::new(2.0, -2.0);
                    assert!(tile.has_clipped_triangle_at(at), "{}: not drawn", case());
                    continue;
                };
                let in_mesh = drawn.world_from_mesh.inverse().transform_point3(point + step * hit.t);
                let clip = drawn.clip_from_mesh * in_mesh.extend(1.0);
                let texel = (clip.xy() / clip.w * DVec2::new(0.5, -0.5) + 0.5) * lookup.size;
                assert!(texel.distance(lookup.texel) < 0.1, "{}: drawn at {texel}, read at {lookup:?}", case());
                assert!((0.0..=clip.w).contains(&clip.z), "{}: clipped at {clip}", case());
                occluders += 1;
            }
        }
        occluders
    }
}
