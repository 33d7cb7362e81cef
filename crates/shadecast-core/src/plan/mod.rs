//! From a scene and a camera to a list of passes that any back end can execute.

mod blur;
mod camera_state;
mod inspect;
mod planner;
mod residency;
mod screen;
mod table;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use blur::Blur;
pub use inspect::MapInfo;
pub use planner::{Planner, Shortage};
pub use screen::{
    DepthInfo, ScreenConstants, ScreenKernel, ScreenPlan, ScreenReport, ScreenStep, ScreenTicket, Workgroups,
};
pub use table::Globals;

use crate::camera::Camera;
use crate::commands::Commands;
use crate::config::Config;
use crate::level9::Level9Pass;
use crate::report::{Notice, Stats};
use crate::store::Step;
use crate::texel::Texel;

/// One frame's work for one camera, which a back end reads and does not change. Textures that change size start out
/// empty.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    /// What it was made for.
    pub config: &'a Config,
    /// The camera that it was made for.
    pub camera: Camera,
    /// The ids of the cameras whose textures must be kept, this one's included. Those of others can be freed.
    pub live_cameras: Vec<u32>,
    /// The atlas's width and height, which may be 0.
    pub atlas: [u32; 2],
    /// The static cache's width and height, which may be 0.
    pub static_cache: [u32; 2],
    /// The cube array's side and layers, which may be 0.
    pub cubes: [u32; 2],
    /// The blur's textures, if any light is blurred.
    pub blur: Option<Blur>,
    /// Whether the camera's last frame had a screen pass. If not, its visibility buffer can be freed.
    pub keeps_screen: bool,
    /// What to draw. It is shared, so that a back end can keep it from `prepare` until `render`.
    pub commands: Arc<Commands>,
    /// What brings the meshes and the geometry up to date, in order and before the commands. All cameras share those, so
    /// the steps must be executed even if the plan is [discarded](Planner::discard), or else be reported as
    /// [lost](Planner::steps_lost).
    pub steps: Vec<Step>,
    /// The lights and views, in whole rows of [`TABLE_WIDTH`](crate::backend::TABLE_WIDTH). While they stay the same, a
    /// camera's plans share one allocation, so comparing them costs nothing.
    pub table: Arc<Vec<Texel>>,
    /// At level 9, the passes over each shadowed light's receivers, by the light's index.
    pub level9_passes: BTreeMap<u32, Vec<Level9Pass>>,
    /// The camera and settings.
    pub globals: Globals,
    /// What the planner can count. A back end adds the rest to a copy.
    pub stats: Stats,
    /// What was lowered.
    pub notices: Vec<Notice>,
}
