//! From a scene and a camera to a list of passes that any back end can execute.

mod atlas;
mod blur;
mod cull;
mod hosted;
mod inspect;
mod layout;
mod lookups;
mod passes;
mod store;
mod table;
mod view;
mod viewpoint;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::Zeroable;

pub use atlas::Tile;
pub use blur::Blur;
pub use hosted::{HostDraw, Hosted};
pub use inspect::MapInfo;
pub use lookups::Level9Pass;
pub use passes::{Blit, Draw, Instance, Pass, Target};
pub use table::Globals;

use crate::camera::Viewer;
use crate::config::{Capabilities, Config};
use crate::fit::DepthGrid;
use crate::scene::Scene;
use crate::texel::Texel;
use crate::trace::Geometry;
use crate::{Camera, Error, Notice, Settings, Stats};
use viewpoint::Viewpoint;

/// Plans after which a camera that has had none gives up its share of the budget.
const CAMERA_LIFE: u64 = 240;

/// The rows of the geometry texture are capped at 512 MiB.
const MOST_GEOMETRY_ROWS: u32 = 16384;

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
    /// What to draw. It is shared, so that a back end can keep it from `prepare` until `render`.
    pub commands: Arc<Commands>,
    /// The BVHs and edges, which all cameras share.
    pub geometry: GeometryUpload<'a>,
    /// The lights and views, in whole rows of [`TABLE_WIDTH`](crate::backend::TABLE_WIDTH).
    pub table: Vec<Texel>,
    /// At level 9, the passes over each shadowed light's receivers, by the light's index.
    pub level9_passes: BTreeMap<u32, Vec<Level9Pass>>,
    /// The camera and settings.
    pub globals: Globals,
    /// What the planner can count. A back end adds the rest to a copy.
    pub stats: Stats,
    /// What was lowered.
    pub notices: Vec<Notice>,
}

/// The passes that bring a camera's maps up to date.
#[derive(Clone, Debug, Default)]
pub struct Commands {
    /// The passes, in order.
    pub passes: Vec<Pass>,
    /// The instances that the passes draw.
    pub instances: Vec<Instance>,
    /// The tiles that the passes clear and copy.
    pub blits: Vec<Blit>,
}

/// What the geometry texture must hold.
#[derive(Clone, Debug)]
pub struct GeometryUpload<'a> {
    /// All of it, in whole rows of [`HEAP_WIDTH`](crate::backend::HEAP_WIDTH). It is empty if the filter needs none.
    pub texels: &'a [Texel],
    /// The rows that no earlier plan has brought, in order and without overlap. Those of a
    /// [discarded](Planner::discard) plan come again.
    pub changed_rows: Vec<Range<u32>>,
}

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

#[derive(Default)]
struct KnownCamera {
    viewpoint: Viewpoint,
    /// The number of its last plan.
    last_plan: u64,
    /// The rows of the geometry that its last plan brought.
    geometry_rows: Vec<Range<u32>>,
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
    cameras: BTreeMap<u32, KnownCamera>,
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
        self.cameras.values_mut().for_each(|camera| camera.viewpoint.reset());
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
        let Some(known) = self.cameras.get_mut(&camera) else {
            // Which rows a forgotten camera's plan brought is not known.
            return self.geometry.resend(std::iter::once(0..u32::MAX));
        };
        known.viewpoint.intact = false;
        let (rows, number) = (std::mem::take(&mut known.geometry_rows), known.last_plan);
        if !rows.is_empty() {
            // Later plans draw their silhouettes from rows that never arrived.
            let later = self.cameras.values_mut().filter(|other| other.last_plan > number);
            later.for_each(|other| other.viewpoint.intact = false);
            self.geometry.resend(rows);
        }
    }

    /// Takes note that the device refused memory. Later plans ask for less, with a notice, and draw every map anew:
    /// maps get half of what was refused, and the filter falls to one with no geometry. Returns false if nothing is
    /// left to lower.
    pub fn refused(&mut self, shortage: Shortage) -> bool {
        match shortage {
            Shortage::Maps { map_bytes } => {
                let half = u32::try_from((map_bytes / 2) >> 20).unwrap_or(u32::MAX);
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
            camera.viewpoint.observe(grid);
        }
    }

    /// Plans a frame, and assumes from then on that it was executed. `None` for a camera with no pixels.
    pub fn plan(&mut self, scene: &mut Scene, camera: &Camera) -> Result<Option<Plan<'_>>, Error> {
        let Some(viewer) = Viewer::new(camera)? else { return Ok(None) };
        scene.advance();
        self.update_geometry(scene);
        self.config.hosted = scene.has_host_meshes();

        self.plans += 1;
        let changed_rows = self.geometry.take_changed_rows();
        let known = self.cameras.entry(camera.id()).or_default();
        (known.last_plan, known.geometry_rows) = (self.plans, changed_rows.clone());
        self.cameras.retain(|_, other| self.plans - other.last_plan < CAMERA_LIFE);
        let share = (u64::from(self.budget) << 20) / self.cameras.len() as u64;
        // A camera that holds more than its new share starts over when its turn comes.
        self.cameras
            .values_mut()
            .filter(|other| other.viewpoint.bytes > share)
            .for_each(|other| other.viewpoint.reset());

        let mut notices: Vec<_> = self.config.notices().collect();
        let (wanted, used) = (self.config.settings.budget, self.budget);
        notices.extend((used < wanted).then_some(Notice::BudgetLowered { wanted, used }));
        let blur = Blur::new(&self.config, scene.lights.span() as u32, camera.size(), &mut notices);
        if std::mem::replace(&mut self.awaits_depth, self.config.blurs()) && self.config.blurs() {
            notices.push(Notice::Unblurred { why: "the last frame had no depth buffer" });
        }
        let mut plan = Plan {
            config: &self.config,
            camera: *camera,
            live_cameras: Vec::new(),
            atlas: [0; 2],
            static_cache: [0; 2],
            cubes: [0; 2],
            blur,
            commands: Arc::default(),
            geometry: GeometryUpload { texels: self.geometry.texels(), changed_rows },
            table: Vec::new(),
            level9_passes: BTreeMap::new(),
            globals: Globals::zeroed(),
            stats: Stats::default(),
            notices,
        };
        self.cameras.entry(camera.id()).or_default().viewpoint.plan(
            (scene, &self.config, &self.geometry),
            (camera, &viewer),
            share / self.config.texel_bytes(),
            &mut plan,
        );
        plan.stats.map_bytes = self.cameras.values().map(|other| other.viewpoint.bytes).sum();
        let live = self.cameras.iter().filter(|(id, other)| **id == camera.id() || other.viewpoint.bytes > 0);
        plan.live_cameras = live.map(|(id, _)| *id).collect();
        Ok(Some(plan))
    }

    fn update_geometry(&mut self, scene: &Scene) {
        let size = || scene.meshes().map(|(_, mesh)| mesh.triangles.len() + mesh.users.len()).sum::<usize>();
        if self.overflowed_at.is_some_and(|overflowed_at| size() < overflowed_at - overflowed_at / 8) {
            self.switch_to(self.allowed.clone(), None);
        }
        let refused = std::mem::take(&mut self.geometry_refused);
        if self.config.mark_bytes() > 0 && (refused || self.geometry.update(scene).is_err()) {
            self.switch_to(self.allowed.without_geometry(), Some(size()));
        }
    }
}

fn geometry_for(config: &Config) -> Geometry {
    Geometry::new(config.traces(), config.device.max_texture_size.min(MOST_GEOMETRY_ROWS))
}
