//! What the planner keeps for each camera between its plans.

use super::Globals;
use super::screen::ScreenState;
use crate::camera::WorldCamera;
use crate::config::Config;
use crate::fit::{Context, DepthGrid, Receivers};
use crate::maps::{Maps, Work};
use crate::report::Notice;
use crate::scene::Scene;
use crate::store::Store;

/// How many of a camera's plans may use a depth grid once the camera has moved. Read-backs take two or three frames;
/// a host that has stopped sending them is better served by a guess.
const GRID_LIFE: u32 = 8;

#[derive(Default)]
pub(super) struct CameraState {
    pub maps: Maps,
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
        (self.grid, self.grid_age) = (Some(grid), 0);
    }

    /// Forgets the maps, but not what the camera has seen.
    pub fn forget_maps(&mut self) {
        (self.maps, self.planned) = (Maps::default(), None);
        self.screen.history.forget();
    }

    /// Fits the maps to what the camera sees, within `budget` bytes. Returns the work that each view then needs.
    pub fn update_maps(
        &mut self,
        scene: &Scene,
        store: &Store,
        config: &Config,
        camera: &WorldCamera,
        budget: u64,
        notices: &mut Vec<Notice>,
    ) -> Vec<Work> {
        let mut context = Context::new(scene, config, camera, store.untraced_casters(scene).collect());
        context.receivers =
            self.observed_receivers(config, camera).unwrap_or_else(|| Receivers::guess(scene, camera, context.depths));
        if std::mem::replace(&mut self.fitted_to_grid, context.receivers.observed) != context.receivers.observed {
            // The first depth read-back replaces bounds that were only estimated. Hysteresis would keep the looser fit.
            self.maps.reset_hysteresis();
        }
        self.maps.update(&context, budget / config.texel_bytes(), notices)
    }

    /// The receivers in the last depth grid, if that still describes what the camera sees.
    fn observed_receivers(&mut self, config: &Config, camera: &WorldCamera) -> Option<Receivers> {
        self.grid_age = self.grid_age.saturating_add(1);
        self.grid
            .take_if(|grid| config.tier.is_level_9() || (self.grid_age > GRID_LIFE && grid.camera != camera.source));
        let grid = self.grid.as_ref()?;
        let receivers = Receivers::observe(grid, config.shadow_distance()).ok()?;
        (grid.camera == camera.source || receivers.suit(camera)).then_some(receivers)
    }
}
