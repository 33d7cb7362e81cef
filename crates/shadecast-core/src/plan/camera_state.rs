//! What the planner keeps for each camera between its plans.

use super::Globals;
use super::screen::ScreenState;
use super::table::Table;
use crate::camera::{Camera, WorldCamera};
use crate::config::{Config, Lookup};
use crate::fit::{Context, DepthGrid, Receivers};
use crate::maps::{Maps, Work};
use crate::scene::{ByMobility, Scene};
use crate::store::Store;

/// How many of a camera's plans may use a depth grid once the camera has moved. Read-backs take two or three frames;
/// a host that has stopped sending them is better served by a guess.
const GRID_LIFE: u32 = 8;

/// All that an update of the maps reads. A change in the rest of the config drops the maps, and one in the store shows in
/// the scene's revision or leaves the maps not intact.
#[derive(Clone, Copy, PartialEq)]
struct MapInputs {
    scene: (u64, ByMobility<u64>),
    camera: Camera,
    lookup: Lookup,
    budget: u64,
}

#[derive(Default)]
pub(super) struct CameraState {
    pub maps: Maps,
    pub table: Table,
    /// The inputs of the last update of the maps, unless the grid has changed since.
    inputs: Option<MapInputs>,
    /// The number of its last plan, among those of all cameras.
    pub last_plan: u64,
    /// Its share of the budget, relative to the others'.
    pub share: f64,
    /// The camera and the constants of its last plan, for a screen pass.
    pub planned: Option<(WorldCamera, Globals)>,
    /// Its screen pass, and whether it has had one since its last plan.
    pub screen: ScreenState,
    pub has_had_screen: bool,
    grid: Option<DepthGrid>,
    /// Its plans since the grid came.
    grid_age: u32,
    /// Whether the maps were fitted to a depth grid, and not to a guess.
    fitted_to_grid: bool,
}

impl CameraState {
    pub fn observe(&mut self, grid: DepthGrid) {
        if self.grid.as_ref() != Some(&grid) {
            (self.grid, self.inputs) = (Some(grid), None);
        }
        self.grid_age = 0;
    }

    /// Forgets the maps and the slots, but not what the camera has seen.
    pub fn forget_maps(&mut self) {
        (self.maps, self.table, self.planned, self.screen.slots) = Default::default();
        self.screen.history.forget();
    }

    /// Fits the maps to what the camera sees, within `budget` bytes. Returns the work that each view then needs, or none
    /// at all if nothing has changed.
    pub fn update_maps(
        &mut self,
        scene: &Scene,
        store: &Store,
        config: &Config,
        camera: &WorldCamera,
        budget: u64,
    ) -> Vec<Work> {
        self.age_grid(config, camera);
        let inputs = MapInputs { scene: scene.revision(), camera: camera.source, lookup: config.lookup, budget };
        let (is_at_rest, last) = (self.maps.advance(), self.inputs.replace(inputs));
        if is_at_rest && last == Some(inputs) {
            return Vec::new();
        }
        let mut context = Context::new(scene, config, camera, store.untraced_casters(scene).collect());
        context.receivers =
            self.observed_receivers(config, camera).unwrap_or_else(|| Receivers::guess(scene, camera, context.depths));
        if std::mem::replace(&mut self.fitted_to_grid, context.receivers.observed) != context.receivers.observed {
            // The first depth read-back replaces bounds that were only estimated. Hysteresis would keep the looser fit.
            self.maps.reset_hysteresis();
        }
        self.maps.update(&context, budget / config.texel_bytes())
    }

    /// Counts a plan against the depth grid, and drops one that is of no more use.
    fn age_grid(&mut self, config: &Config, camera: &WorldCamera) {
        self.grid_age = self.grid_age.saturating_add(1);
        let is_stale = |grid: &mut DepthGrid| self.grid_age > GRID_LIFE && grid.camera != camera.source;
        if self.grid.take_if(|grid| config.tier.is_level_9() || is_stale(grid)).is_some() {
            self.inputs = None;
        }
    }

    /// The receivers in the last depth grid, if that still describes what the camera sees.
    fn observed_receivers(&self, config: &Config, camera: &WorldCamera) -> Option<Receivers> {
        let grid = self.grid.as_ref()?;
        let receivers = Receivers::observe(grid, config.shadow_distance()).ok()?;
        (grid.camera == camera.source || receivers.suit(camera)).then_some(receivers)
    }
}
