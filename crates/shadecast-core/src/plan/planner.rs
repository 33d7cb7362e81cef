//! Makes plans, and takes in what back ends report.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::camera_state::CameraState;
use super::{Blur, DepthInfo, Globals, MapInfo, Plan, ScreenPlan, ScreenSize, inspect, screen, table};
use crate::camera::{Camera, WorldCamera};
use crate::config::{Capabilities, Config};
use crate::error::{Error, require};
use crate::fit::DepthGrid;
use crate::mask::Tint;
use crate::report::{Notice, Stats};
use crate::scene::Scene;
use crate::settings::{Filter, Rays, Settings};
use crate::store::{self, Step, Store};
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
    /// The atlas, the static cache or the cube array.
    Maps {
        /// [`Stats::map_bytes`] of the plan that asked. With it, a report that comes late or twice lowers only once.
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
    /// What the settings and the device allow.
    allowed: Config,
    /// The configuration in use. It has a lesser filter while the geometry has no room even for the casters.
    config: Config,
    /// In MiB: that of the settings, or less after a refusal.
    budget: u32,
    /// The triangles and casters of the scene that was too large.
    overflowed_at: Option<usize>,
    store: Store,
    /// The most rows of geometry: what the device allows, or less after a refusal.
    geometry_rows: u32,
    cameras: BTreeMap<u32, CameraState>,
    plans: u64,
    plans_since_settings: u64,
    /// Whether the last frame was to be blurred, and has had no depth buffer.
    awaits_depth: bool,
    /// Whether any camera ever had a screen pass.
    has_had_screen: bool,
    /// The scene's.
    tint: Option<Tint>,
    /// Whether the host has taken shader source, and whether glass has come since it last did.
    gave_source: AtomicBool,
    is_source_stale: AtomicBool,
}

impl Planner {
    /// Checks the settings against the device.
    pub fn new(settings: Settings, device: Capabilities) -> Result<Self, Error> {
        let config = Config::new(settings, device)?;
        Ok(Self {
            allowed: config.clone(),
            budget: config.settings.budget,
            overflowed_at: None,
            store: Store::new(config.geometry_width().pow(2)),
            geometry_rows: config.geometry_width(),
            config,
            cameras: BTreeMap::new(),
            plans: 0,
            plans_since_settings: 0,
            awaits_depth: false,
            has_had_screen: false,
            tint: None,
            gave_source: false.into(),
            is_source_stale: false.into(),
        })
    }

    /// Changes the settings. Every map is then drawn anew, and memory that was refused is asked for again.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        let mut config = Config::new(settings, self.allowed.hardware)?.with_tint(self.tint);
        config.has_volumes = self.allowed.has_volumes;
        config.is_screen_only = self.allowed.is_screen_only;
        if config != self.allowed {
            let storage = |config: &Config| (config.geometry_width(), config.device.max_storage_bytes);
            let keeps_store =
                storage(&config) == storage(&self.config) && self.geometry_rows == config.geometry_width();
            (self.budget, self.geometry_rows) = (config.settings.budget, config.geometry_width());
            (self.allowed, self.plans_since_settings) = (config.clone(), 0);
            self.switch_to(config, None);
            if !keeps_store {
                self.steps_lost();
            }
        }
        Ok(())
    }

    /// Takes note of whether the host's shaders can do without rays of their own.
    pub fn set_screen_only(&mut self, is_screen_only: bool) {
        let had_bvh = self.allowed.has_bvh();
        (self.allowed.is_screen_only, self.config.is_screen_only) = (is_screen_only, is_screen_only);
        if had_bvh != self.allowed.has_bvh() {
            self.forget_maps();
            self.steps_lost();
        }
    }

    /// What [`Self::set_screen_only`] was last given.
    pub fn is_screen_only(&self) -> bool {
        self.allowed.is_screen_only
    }

    /// Takes on what a scene's meshes need of shaders and maps.
    pub fn follow(&mut self, scene: &Scene) {
        if std::mem::replace(&mut self.tint, scene.tint) != scene.tint || self.allowed.has_volumes != scene.has_volumes
        {
            let mut config = self.allowed.clone().with_tint(scene.tint);
            config.has_volumes = scene.has_volumes;
            let gains_glass =
                [Config::shades_glass, Config::shades_volumes].iter().any(|has| has(&config) && !has(&self.allowed));
            *self.is_source_stale.get_mut() |= gains_glass && *self.gave_source.get_mut();
            self.allowed = config.clone();
            self.switch_to(config, None);
        }
    }

    fn switch_to(&mut self, config: Config, overflowed_at: Option<usize>) {
        let needs = |config: &Config| (config.has_geometry(), config.traces(), config.rays == Rays::Hardware);
        let old = std::mem::replace(&mut self.config, config);
        if needs(&old) != needs(&self.config) {
            self.steps_lost();
        }
        self.overflowed_at = overflowed_at;
        self.forget_maps();
    }

    fn forget_maps(&mut self) {
        self.cameras.values_mut().for_each(CameraState::forget_maps);
    }

    /// What shaders are built for. It changes only with the settings, and with a scene's first glass or volume.
    pub fn allowed(&self) -> &Config {
        &self.allowed
    }

    /// [`Self::allowed`], for the source that the host takes.
    pub fn for_source(&self) -> &Config {
        self.gave_source.store(true, Relaxed);
        self.is_source_stale.store(false, Relaxed);
        &self.allowed
    }

    /// What the last plan was made for.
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

    /// Takes note that some plan's steps were not executed. The next plan uploads everything again.
    pub fn steps_lost(&mut self) {
        self.store = Store::new(self.geometry_rows * self.config.geometry_width());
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
                self.budget = self.budget.min(half);
            }
            Shortage::Queries if self.config.rays != Rays::Hardware => return false,
            Shortage::Queries => self.give_up_queries(),
            Shortage::Geometry { .. } if !self.config.has_geometry() => return false,
            Shortage::Geometry { rows } => {
                self.geometry_rows = self.geometry_rows.min(rows / 2);
                self.steps_lost();
            }
        }
        self.forget_maps();
        // The host is not to blame if a refused frame had no depth buffer.
        self.awaits_depth = false;
        true
    }

    /// Until the settings change.
    fn give_up_queries(&mut self) {
        self.allowed = self.allowed.without_queries();
        self.switch_to(self.config.without_queries(), self.overflowed_at);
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
        self.plans_since_settings += 1;
        let (id, lights) = (camera.source.id(), scene.lights.span() as u32);
        self.follow(scene);
        let mut steps = self.update_store(scene, &camera);
        let has_untraced = scene.untraced_casters().next().is_some();
        if std::mem::replace(&mut self.config.has_untraced, has_untraced) != has_untraced && self.config.traces() {
            self.forget_maps();
        }
        let budget = self.share_budget(&camera.source);
        let mut notices = self.notices(scene);
        let blur = self.plan_blur(&camera.source, lights, &mut notices);

        let (config, state) = (&self.config, self.cameras.entry(id).or_default());
        if !std::mem::take(&mut state.has_had_screen) {
            state.screen = ScreenSize::default();
            state.history.forget();
            if state.planned.is_some() {
                notices.extend(missed_screen_pass(config, state.was_short_of_room));
            }
        }
        state.history.follow(scene);
        let (keeps_screen, for_maps) = (state.screen.bytes > 0, budget - state.screen.bytes.min(budget / 2));
        let work = state.update_maps(scene, config, &camera, for_maps, &mut notices);
        let globals = Globals::new(config, &camera, &state.maps, lights, self.store.root(), blur);
        state.planned = Some((camera.clone(), globals));
        let (store, maps) = (&self.store, &self.cameras[&id].maps);
        let (commands, stats) = commands::build(commands::Inputs { scene, config, store, maps, work: &work });
        let outlined = commands.passes.iter().flat_map(|pass| &pass.draws).filter(|draw| !draw.edges.is_empty());
        steps.extend(self.store.fit_edges(scene, config, outlined.map(|draw| draw.mesh)));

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
            table: table::build(config, &camera, maps, lights),
            level9_passes: level9::passes(config, &camera, maps),
            globals,
            stats: Stats {
                map_bytes: self.cameras.values().map(|state| state.maps.bytes).sum(),
                screen_bytes: self.screen_bytes(),
                geometry_bytes: self.store.bytes(config),
                pending_bytes: self.store.pending_bytes(),
                ..stats
            },
            notices,
        }))
    }

    /// Plans a screen pass over the last plan of a camera, whose passes must have been recorded. `None` if there is to be none.
    ///
    /// It may take half of the camera's budget, or all that the maps leave. Later plans leave it that much.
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
        let Some(state) = self.cameras.get_mut(&camera).filter(|_| config.has_screen_pass()) else { return Ok(None) };
        let Some((camera, globals)) = &state.planned else { return Ok(None) };
        let (last, queries) = (state.screen, self.store.queries());
        let (maps, room) = (&state.maps, budget.saturating_sub(state.maps.bytes).max(budget / 2));
        let inputs = screen::Inputs { config, camera, maps, globals: *globals, depth, last, queries, room };
        let (mut plan, run) = ScreenPlan::new(&inputs, &state.history)?;
        state.history.keep(run);
        (state.screen, state.has_had_screen, self.has_had_screen) = (plan.size, true, true);
        state.was_short_of_room = plan.is_short_of_room();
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
        ((u64::from(self.budget) * MIB) as f64 * share) as u64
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

    /// What the device has forced lower, whatever the frame.
    fn notices(&self, scene: &Scene) -> Vec<Notice> {
        let (wanted, used) = (self.config.settings.budget, self.budget);
        let budget = (used < wanted).then_some(Notice::BudgetLowered { wanted, used });
        let glass = (self.tint > self.config.tint).then_some(Notice::GlassLowered);
        let shader = self.is_source_stale.load(Relaxed).then_some(Notice::ShaderLacksGlass);
        self.config.notices().chain(budget).chain(glass).chain(shader).chain(store::notices(scene)).collect()
    }

    fn plan_blur(&mut self, camera: &Camera, lights: u32, notices: &mut Vec<Notice>) -> Option<Blur> {
        let blur = Blur::new(&self.config, lights, camera.size(), notices);
        if std::mem::replace(&mut self.awaits_depth, self.config.blurs()) && self.config.blurs() {
            notices.push(Notice::Unblurred { why: "the last frame had no depth buffer" });
        }
        blur
    }

    /// Brings the store up to date with the scene, or falls back to a filter that needs no geometry.
    fn update_store(&mut self, scene: &mut Scene, camera: &WorldCamera) -> Vec<Step> {
        let size = |scene: &Scene| scene.meshes.iter().map(|(_, it)| it.shape.triangle_count() + it.users.len()).sum();
        let has_shrunk = |overflowed_at: usize| overflowed_at - overflowed_at / RETRY_AFTER_ONE_IN > size(scene);
        if self.overflowed_at.is_some_and(has_shrunk) {
            self.geometry_rows = self.allowed.geometry_width();
            self.switch_to(self.allowed.clone(), None);
        }
        loop {
            let has_room = self.geometry_rows > 0 || !self.config.has_geometry();
            let Some(Ok(mut steps)) = has_room.then(|| self.store.update(scene, &self.config)) else {
                self.switch_to(self.allowed.without_geometry(), Some(size(scene)));
                continue;
            };
            // A host that never runs the screen pass has no use for acceleration structures.
            let queries = self.config.rays == Rays::Hardware && (self.has_had_screen || self.config.is_screen_only);
            if !queries || self.store.update_queries(scene, &self.config, camera, &mut steps).is_ok() {
                return steps;
            }
            self.give_up_queries();
        }
    }
}

/// What was lowered in a frame that had no screen pass. A host may have left the pass out because it `was_short_of_room`.
fn missed_screen_pass(config: &Config, was_short_of_room: bool) -> Option<Notice> {
    let why = match was_short_of_room {
        true => "the screen pass does not fit in the budget, so raise that",
        false => "the last frame had no screen pass, so draw a depth prepass and call trace_screen",
    };
    match (config.filter, config.settings.rays) {
        (Filter::Area, _) => Some(Notice::FilterLowered { wanted: Filter::Area, used: config.inline_filter(), why }),
        (_, Rays::Auto) => None,
        (_, wanted) => config.has_screen_pass().then_some(Notice::RaysLowered { wanted, used: Rays::Inline, why }),
    }
}
