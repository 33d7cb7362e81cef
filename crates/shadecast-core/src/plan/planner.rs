//! Makes plans, and takes in what back ends report.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::camera_state::CameraState;
use super::{Blur, GeometryUpload, Globals, MapInfo, Plan, inspect, table};
use crate::camera::{Camera, WorldCamera};
use crate::config::{Capabilities, Config};
use crate::error::Error;
use crate::fit::DepthGrid;
use crate::report::{Notice, Stats};
use crate::scene::Scene;
use crate::settings::Settings;
use crate::trace::Geometry;
use crate::{commands, level9};

/// Plans, for any camera, after which one that has had none gives up its share of the budget. With one other camera
/// that is four seconds at 60 Hz. Fewer would make a camera that is drawn now and then start over each time.
const CAMERA_LIFE: u64 = 240;
/// Caps the geometry texture at 512 MiB, in rows of 32 KiB.
const MOST_GEOMETRY_ROWS: u32 = 16384;
/// A scene that was too large is tried again once it has shrunk by one part in this many. Each try builds every BVH.
const RETRY_AFTER_ONE_IN: usize = 8;
const MIB: u64 = 1 << 20;

/// Memory that a device would not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// The atlas, the static cache or the cube array.
    Maps {
        /// [`Stats::map_bytes`] of the plan that asked. With it, a report that comes late or twice lowers only once.
        map_bytes: u64,
    },
    /// The texture or buffer for [`Plan::geometry`].
    Geometry,
}

/// Decides what to draw, and remembers what each camera's maps hold.
pub struct Planner {
    /// What the settings and the device allow.
    allowed: Config,
    /// The same, or with a lesser filter while the scene is too large for the geometry texture.
    config: Config,
    /// In MiB: that of the settings, or less after a refusal.
    budget: u32,
    /// The triangles and casters of the scene that was too large.
    overflowed_at: Option<usize>,
    geometry: Geometry,
    geometry_refused: bool,
    cameras: BTreeMap<u32, CameraState>,
    plans: u64,
    /// Whether the last frame was to be blurred, and has had no depth buffer.
    awaits_depth: bool,
}

impl Planner {
    /// Checks the settings against the device.
    pub fn new(settings: Settings, device: Capabilities) -> Result<Self, Error> {
        let config = Config::new(settings, device)?;
        Ok(Self {
            allowed: config.clone(),
            budget: config.settings.budget,
            overflowed_at: None,
            geometry: geometry_for(&config),
            geometry_refused: false,
            config,
            cameras: BTreeMap::new(),
            plans: 0,
            awaits_depth: false,
        })
    }

    /// Changes the settings. Every map is then drawn anew, and memory that was refused is asked for again.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        let config = Config::new(settings, self.allowed.hardware)?;
        if config != self.allowed {
            (self.budget, self.geometry_refused) = (config.settings.budget, false);
            self.allowed = config.clone();
            self.switch_to(config, None);
        }
        Ok(())
    }

    fn switch_to(&mut self, config: Config, overflowed_at: Option<usize>) {
        if config.filter != self.config.filter {
            self.geometry = geometry_for(&config);
        }
        (self.config, self.overflowed_at) = (config, overflowed_at);
        self.forget_maps();
    }

    fn forget_maps(&mut self) {
        self.cameras.values_mut().for_each(CameraState::forget_maps);
    }

    /// What shaders are built for. It changes only with the settings.
    pub fn allowed(&self) -> &Config {
        &self.allowed
    }

    /// What the last plan was made for.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Takes note that a camera's last plan was not executed, its uploads included.
    pub fn discard(&mut self, camera: u32) {
        let Some(state) = self.cameras.get_mut(&camera) else {
            // Which rows a forgotten camera's plan brought is not known.
            return self.geometry.resend(std::iter::once(0..u32::MAX));
        };
        state.maps.intact = false;
        let (rows, number) = (std::mem::take(&mut state.geometry_rows), state.last_plan);
        if !rows.is_empty() {
            // Later plans draw their silhouettes from rows that never arrived.
            let later = self.cameras.values_mut().filter(|other| other.last_plan > number);
            later.for_each(|other| other.maps.intact = false);
            self.geometry.resend(rows);
        }
    }

    /// Takes note that the device refused memory. Later plans ask for less, with a notice, and draw every map anew:
    /// maps get half of what was refused, and the filter falls to one with no geometry. Returns false if nothing is
    /// left to lower.
    pub fn refused(&mut self, shortage: Shortage) -> bool {
        match shortage {
            Shortage::Maps { map_bytes } => {
                let half = u32::try_from(map_bytes / 2 / MIB).unwrap_or(u32::MAX);
                if half == 0 {
                    return false;
                }
                self.budget = self.budget.min(half);
            }
            Shortage::Geometry if self.config.mark_bytes() == 0 => return false,
            Shortage::Geometry => self.geometry_refused = true,
        }
        self.forget_maps();
        // The host is not to blame if a refused frame had no depth buffer.
        self.awaits_depth = false;
        true
    }

    /// Takes note that the host has shown the last frame's depth buffer, which a blur needs.
    pub fn depth_shown(&mut self) {
        self.awaits_depth = false;
    }

    /// Fits the camera's later plans to what it has seen.
    pub fn observe(&mut self, grid: DepthGrid) {
        if let Some(camera) = self.cameras.get_mut(&grid.camera.id()) {
            camera.observe(grid);
        }
    }

    /// Plans a frame, and assumes from then on that it was executed. `None` for a camera with no pixels.
    pub fn plan(&mut self, scene: &mut Scene, camera: &Camera) -> Result<Option<Plan<'_>>, Error> {
        let Some(camera) = WorldCamera::new(camera)? else { return Ok(None) };
        let (id, lights) = (camera.source.id(), scene.lights.span() as u32);
        scene.advance();
        self.update_geometry(scene);
        let budget = self.share_budget(&camera.source);
        let mut notices = self.notices();
        let blur = self.plan_blur(&camera.source, lights, &mut notices);

        let (config, state) = (&self.config, self.cameras.entry(id).or_default());
        state.geometry_rows = self.geometry.take_changed_rows();
        let work = state.update_maps(scene, config, &camera, budget, &mut notices);
        let (geometry, CameraState { maps, geometry_rows, .. }) = (&self.geometry, &self.cameras[&id]);
        let (commands, stats) = commands::build(commands::Inputs { scene, config, geometry, maps, work: &work });

        Ok(Some(Plan {
            config,
            camera: camera.source,
            live_cameras: self.live_cameras(id),
            atlas: maps.atlas,
            static_cache: maps.static_cache,
            cubes: maps.cubes,
            blur,
            commands: Arc::new(commands),
            geometry: GeometryUpload { texels: geometry.texels(), changed_rows: geometry_rows.clone() },
            table: table::build(config, &camera, maps, lights),
            level9_passes: level9::passes(config, &camera, maps),
            globals: Globals::new(config, &camera, maps.atlas, lights, geometry.root(), blur),
            stats: Stats { map_bytes: self.cameras.values().map(|state| state.maps.bytes).sum(), ..stats },
            notices,
        }))
    }

    /// The maps of the last plan for the camera with this id, by light and slot.
    pub fn maps(&self, scene: &Scene, camera: u32) -> Vec<MapInfo> {
        self.cameras.get(&camera).map_or_else(Vec::new, |state| inspect::describe(scene, &state.maps))
    }

    /// Counts a plan for a camera, forgets the cameras that have fallen out of use, and returns the bytes that this one
    /// may hold.
    fn share_budget(&mut self, camera: &Camera) -> u64 {
        self.plans += 1;
        let state = self.cameras.entry(camera.id()).or_default();
        (state.last_plan, state.share) = (self.plans, camera.share.into());
        self.cameras.retain(|_, state| self.plans - state.last_plan < CAMERA_LIFE);
        let (budget, all) = (u64::from(self.budget) * MIB, self.cameras.values().map(|state| state.share).sum::<f64>());
        let bytes_for = |share: f64| (budget as f64 * (share / all)) as u64;
        // A camera that holds more than its new share starts over when its turn comes.
        let overdrawn = self.cameras.values_mut().filter(|state| state.maps.bytes > bytes_for(state.share));
        overdrawn.for_each(CameraState::forget_maps);
        bytes_for(camera.share.into())
    }

    fn live_cameras(&self, current: u32) -> Vec<u32> {
        self.cameras.iter().filter(|(id, state)| **id == current || state.maps.bytes > 0).map(|(id, _)| *id).collect()
    }

    /// What the device has forced lower, whatever the frame.
    fn notices(&self) -> Vec<Notice> {
        let (wanted, used) = (self.config.settings.budget, self.budget);
        self.config.notices().chain((used < wanted).then_some(Notice::BudgetLowered { wanted, used })).collect()
    }

    fn plan_blur(&mut self, camera: &Camera, lights: u32, notices: &mut Vec<Notice>) -> Option<Blur> {
        let blur = Blur::new(&self.config, lights, camera.size(), notices);
        if std::mem::replace(&mut self.awaits_depth, self.config.blurs()) && self.config.blurs() {
            notices.push(Notice::Unblurred { why: "the last frame had no depth buffer" });
        }
        blur
    }

    /// Brings the geometry up to date with the scene, or falls back to a filter that needs none.
    fn update_geometry(&mut self, scene: &Scene) {
        let size = || scene.meshes().map(|(_, mesh)| mesh.triangles.len() + mesh.users.len()).sum::<usize>();
        if self.overflowed_at.is_some_and(|overflowed_at| size() < overflowed_at - overflowed_at / RETRY_AFTER_ONE_IN) {
            self.switch_to(self.allowed.clone(), None);
        }
        let refused = std::mem::take(&mut self.geometry_refused);
        if self.config.mark_bytes() > 0 && (refused || self.geometry.update(scene).is_err()) {
            self.switch_to(self.allowed.without_geometry(), Some(size()));
        }
        self.config.hosted = scene.has_host_meshes();
    }
}

fn geometry_for(config: &Config) -> Geometry {
    Geometry::new(config.traces(), config.device.max_texture_size.min(MOST_GEOMETRY_ROWS))
}
