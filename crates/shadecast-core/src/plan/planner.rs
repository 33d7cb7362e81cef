//! Makes plans, and takes in what back ends report.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::camera_state::CameraState;
use super::{Blur, DepthInfo, Globals, MapInfo, Plan, ScreenPlan, ScreenReport, inspect, residency, screen};
use crate::camera::{Camera, WorldCamera};
use crate::config::{Capabilities, Conditions, Config, Refusals};
use crate::error::{Error, require, within};
use crate::fit::DepthGrid;
use crate::report::{Notice, Stats};
use crate::scene::Scene;
use crate::settings::{Rays, Settings};
use crate::store::{Step, Store};
use crate::{commands, level9};

/// Plans, for any camera, after which one that has had none gives up its share of the budget. With one other camera
/// that is four seconds at 60 Hz. Fewer would make a camera that is drawn now and then start over each time.
const CAMERA_LIFE: u64 = 240;
/// A scene that was too large is tried again once it has shrunk by one part in this many. Each try builds every BVH.
const RETRY_AFTER_ONE_IN: usize = 8;
const MIB: u64 = 1 << 20;

/// Memory that a device would not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// The atlas, the static cache, the cube array or a visibility buffer.
    Maps {
        /// [`Stats::map_bytes`] of the plan that asked, or its [`Stats::screen_bytes`]. With it, a report that comes late or twice lowers only once.
        map_bytes: u64,
    },
    /// The texture or buffer for the geometry.
    Geometry {
        /// The rows that the [`Step::ResizeGeometry`] asked for.
        rows: u32,
    },
    /// An acceleration structure, or the buffer that they are built from.
    Queries,
}

/// Decides what to draw, and remembers what each camera's maps hold.
pub struct Planner {
    conditions: Conditions,
    /// What `conditions` resolve to.
    config: Config,
    store: Store,
    cameras: BTreeMap<u32, CameraState>,
    plans: u64,
    plans_since_settings: u64,
    /// Whether the last frame was to be blurred, and has had no depth buffer.
    awaits_depth: bool,
    /// Whether any camera ever had a screen pass.
    has_had_screen: bool,
}

impl Planner {
    /// Checks the settings against the device.
    pub fn new(settings: Settings, device: Capabilities) -> Result<Self, Error> {
        check(&settings, &device)?;
        let conditions = Conditions::new(settings, device);
        let config = conditions.resolve();
        Ok(Self {
            conditions,
            store: Store::new(&config),
            config,
            cameras: BTreeMap::new(),
            plans: 0,
            plans_since_settings: 0,
            awaits_depth: false,
            has_had_screen: false,
        })
    }

    /// Changes the conditions, resolves them again, and drops whatever was made for a config that differs.
    fn update(&mut self, change: impl FnOnce(&mut Conditions)) {
        let before = self.conditions.clone();
        change(&mut self.conditions);
        if self.conditions == before {
            return;
        }
        let old = std::mem::replace(&mut self.config, self.conditions.resolve());
        if Store::form(&old) != Store::form(&self.config) {
            self.steps_lost();
        }
        // The maps do not depend on the variant of the shaders that read them.
        if (Config { lookup: self.config.lookup, ..old }) != self.config {
            self.forget_maps();
        }
    }

    /// Changes the settings. Every map is then drawn anew, and memory that was refused is asked for again.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        check(&settings, &self.conditions.hardware)?;
        if settings != self.conditions.settings {
            self.plans_since_settings = 0;
            self.update(|it| (it.settings, it.refusals) = (settings, Refusals::default()));
        }
        Ok(())
    }

    /// Takes note of whether the host's shaders can do without rays of their own.
    pub fn set_screen_only(&mut self, is_screen_only: bool) {
        self.update(|it| it.is_screen_only = is_screen_only);
    }

    /// Takes on what a scene's meshes need of shaders and maps.
    pub fn follow(&mut self, scene: &Scene) {
        self.update(|it| (it.tint, it.has_volumes) = (scene.tint, scene.has_volumes));
    }

    fn forget_maps(&mut self) {
        self.cameras.values_mut().for_each(CameraState::forget_maps);
    }

    /// What is in use.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Where rays are cast: inline once each camera has had a frame and no screen pass has come.
    pub fn rays(&self) -> Rays {
        let is_overdue = self.plans_since_settings > self.cameras.len() as u64;
        if is_overdue && !self.has_had_screen { Rays::Inline } else { self.config.rays }
    }

    /// Takes note that recorded work was never executed, and that the back end has let go of all that it held.
    pub fn frame_lost(&mut self) {
        self.steps_lost();
        self.forget_maps();
    }

    /// Takes note that the commands of a camera's last plan were not executed.
    pub fn discard(&mut self, camera: u32) {
        self.cameras.entry(camera).and_modify(|state| state.maps.intact = false);
    }

    /// Takes note that a camera's last screen pass was not executed.
    pub fn discard_screen(&mut self, camera: u32) {
        self.cameras.entry(camera).and_modify(|state| state.screen.history.forget());
    }

    /// Takes note that some plan's steps were not executed. The next plan uploads everything again.
    pub fn steps_lost(&mut self) {
        self.store = Store::new(&self.config);
        // Plans since then may have drawn from what never arrived.
        self.cameras.values_mut().for_each(|state| state.maps.intact = false);
    }

    /// Forgets all that earlier frames have taught it: the cameras, their maps, and which casters move.
    pub fn forget_frames(&mut self, scene: &mut Scene) {
        (self.cameras, self.awaits_depth) = (BTreeMap::new(), false);
        scene.casters.forget_history();
    }

    /// Takes note that the device refused memory. Later plans ask for half of that, with a notice, and draw every map
    /// anew. Returns false if nothing is left to lower.
    pub fn refused(&mut self, shortage: Shortage) -> bool {
        match shortage {
            Shortage::Maps { map_bytes } => {
                let half = u32::try_from(map_bytes / 2 / MIB).unwrap_or(u32::MAX);
                if half == 0 {
                    return false;
                }
                let budget = self.config.budget.min(half);
                self.update(|it| it.refusals.budget = Some(budget));
            }
            Shortage::Queries if self.config.rays != Rays::Hardware => return false,
            Shortage::Queries => self.update(|it| it.refusals.queries = true),
            Shortage::Geometry { .. } if !self.config.has_geometry() => return false,
            Shortage::Geometry { rows } => {
                let rows = self.config.geometry_rows.min(rows / 2);
                self.update(|it| it.refusals.geometry_rows = Some(rows));
            }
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

    /// Fits a camera's later plans to what its screen pass has seen and has needed.
    pub fn take_report(&mut self, report: ScreenReport) {
        if let Some(camera) = self.cameras.get_mut(&report.grid.camera.id()) {
            camera.screen.take_report(&report);
            camera.observe(report.grid);
        }
    }

    /// Plans a frame, and assumes from then on that it was executed. `None` for a camera with no pixels.
    pub fn plan(&mut self, scene: &mut Scene, camera: &Camera) -> Result<Option<Plan<'_>>, Error> {
        let Some(camera) = WorldCamera::new(camera)? else { return Ok(None) };
        self.plans_since_settings += 1;
        let (id, lights) = (camera.source.id(), scene.lights.span() as u32);
        self.follow(scene);
        let mut steps = self.update_store(scene, &camera);
        let has_untraced = self.store.untraced_casters(scene).next().is_some();
        self.update(|it| it.has_untraced = has_untraced);
        let budget = self.share_budget(&camera.source);
        let mut notices: Vec<_> = self.config.lowered.iter().copied().chain(self.store.notices(scene)).collect();
        let blur = self.plan_blur(&camera.source, lights, &mut notices);

        let (config, state) = (&self.config, self.cameras.entry(id).or_default());
        if !std::mem::take(&mut state.has_had_screen) {
            state.screen.release();
            notices.extend(state.planned.as_ref().and_then(|_| missed_screen_pass(config)));
        }
        state.screen.history.follow(scene, &self.store);
        let keeps_screen = state.screen.bytes > 0;
        let for_maps =
            budget.saturating_sub(state.screen.expected_bytes(config, budget)).max(screen::least_for_maps(budget));
        let work = state.update_maps(scene, &self.store, config, &camera, for_maps);
        notices.extend_from_slice(state.maps.notices());
        state.screen.assign_slots(config, &camera, &state.maps, budget);
        let globals = Globals::new(config, &camera, &state.maps, lights, self.store.root(), blur);
        state.planned = Some((camera.clone(), globals));
        let table = state.table.update(scene, config, &camera, &state.maps, &state.screen.slots);
        let (store, CameraState { maps, screen, .. }) = (&self.store, &self.cameras[&id]);
        let (commands, stats) = commands::build(commands::Inputs { scene, config, store, maps, work: &work });
        let outlined = commands.passes.iter().flat_map(|pass| &pass.draws).filter(|draw| !draw.edges.is_empty());
        steps.extend(self.store.deform(scene, config, outlined.map(|draw| draw.mesh)));

        Ok(Some(Plan {
            config,
            camera: camera.source,
            live_cameras: self.live_cameras(id),
            atlas: maps.atlas,
            static_cache: maps.static_cache,
            cubes: maps.cubes,
            blur,
            keeps_screen,
            commands: Arc::new(commands),
            steps,
            table,
            level9_passes: level9::passes(config, &camera, maps),
            globals,
            stats: Stats {
                map_bytes: self.cameras.values().map(|state| state.maps.bytes).sum(),
                screen_bytes: self.screen_bytes(),
                rays: screen.rays.into(),
                geometry_bytes: self.store.bytes(config),
                pending_bytes: self.store.pending_bytes(),
                ..stats
            },
            notices,
        }))
    }

    /// Plans a screen pass over the last plan of a camera, whose passes must have been recorded. `None` if there is to be none.
    pub fn plan_screen(
        &mut self,
        camera: &Camera,
        depth: DepthInfo,
        is_rendered: bool,
    ) -> Result<Option<ScreenPlan>, Error> {
        require(is_rendered, "the screen pass", "it must come after `render`")?;
        depth.check(camera.size().into())?;
        let camera = camera.id();
        let (config, budget) = (&self.config, self.budget_of(camera));
        let Some(state) = self.cameras.get_mut(&camera).filter(|_| config.lookup.has_screen_pass) else {
            return Ok(None);
        };
        let Some((camera, globals)) = &state.planned else { return Ok(None) };
        let (maps, queries) = (&state.maps, self.store.queries());
        let mut plan =
            state.screen.plan(&screen::Inputs { config, camera, maps, globals: *globals, depth, queries, budget })?;
        (state.has_had_screen, self.has_had_screen) = (true, true);
        plan.all_bytes = self.screen_bytes();
        Ok(Some(plan))
    }

    fn screen_bytes(&self) -> u64 {
        self.cameras.values().map(|state| state.screen.bytes).sum()
    }

    /// A camera's share of the budget, in bytes.
    fn budget_of(&self, camera: u32) -> u64 {
        let all: f64 = self.cameras.values().map(|state| state.share).sum();
        let share = self.cameras.get(&camera).map_or(0.0, |state| state.share / all);
        ((u64::from(self.config.budget) * MIB) as f64 * share) as u64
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
        // A camera that holds more than its new share starts over when its turn comes.
        let budgets: Vec<_> = self.cameras.keys().map(|id| self.budget_of(*id)).collect();
        let overdrawn = self.cameras.values_mut().zip(budgets).filter(|(state, budget)| state.maps.bytes > *budget);
        overdrawn.for_each(|(state, _)| state.forget_maps());
        self.budget_of(camera.id())
    }

    fn live_cameras(&self, current: u32) -> Vec<u32> {
        self.cameras
            .iter()
            .filter(|(id, state)| **id == current || state.maps.bytes + state.screen.bytes > 0)
            .map(|(id, _)| *id)
            .collect()
    }

    fn plan_blur(&mut self, camera: &Camera, lights: u32, notices: &mut Vec<Notice>) -> Option<Blur> {
        let blur = Blur::new(&self.config, lights, camera.size(), notices);
        if std::mem::replace(&mut self.awaits_depth, self.config.lookup.blurs) && self.config.lookup.blurs {
            notices.push(Notice::Unblurred { why: "the last frame had no depth buffer" });
        }
        blur
    }

    /// Brings the store up to date with the scene, or falls back to a filter that needs no geometry.
    fn update_store(&mut self, scene: &mut Scene, camera: &WorldCamera) -> Vec<Step> {
        let size = |scene: &Scene| scene.meshes.iter().map(|(_, it)| it.shape.triangle_count() + it.users.len()).sum();
        let has_shrunk = |overflowed_at: usize| overflowed_at - overflowed_at / RETRY_AFTER_ONE_IN > size(scene);
        if self.conditions.refusals.overflowed_at.is_some_and(has_shrunk) {
            self.update(|it| (it.refusals.overflowed_at, it.refusals.geometry_rows) = (None, None));
        }
        loop {
            let has_room = self.config.geometry_rows > 0 || !self.config.has_geometry();
            let Some(Ok(mut steps)) = has_room.then(|| residency::update(&mut self.store, scene, &self.config)) else {
                self.update(|it| it.refusals.overflowed_at = Some(size(scene)));
                continue;
            };
            // A host that never runs the screen pass has no use for acceleration structures.
            let is_used = self.has_had_screen || self.conditions.is_screen_only;
            let queries = self.config.rays == Rays::Hardware && is_used;
            if !queries || self.store.update_queries(scene, &self.config, camera, &mut steps).is_ok() {
                return steps;
            }
            self.update(|it| it.refusals.queries = true);
        }
    }
}

fn check(settings: &Settings, device: &Capabilities) -> Result<(), Error> {
    settings.check()?;
    within("the map size", settings.map_size.unwrap_or(0).into(), device.max_texture_size.into())
}

/// What was lowered in a frame that had no screen pass.
fn missed_screen_pass(config: &Config) -> Option<Notice> {
    let why = "the last frame had no screen pass, so draw a depth prepass and call trace_screen";
    if config.technique.samples_lights() {
        return Some(Notice::FilterLowered { wanted: config.technique.filter, used: config.lookup.filter, why });
    }
    let wanted = config.settings.rays;
    (wanted != Rays::Auto && config.lookup.has_screen_pass).then_some(Notice::RaysLowered {
        wanted,
        used: Rays::Inline,
        why,
    })
}
