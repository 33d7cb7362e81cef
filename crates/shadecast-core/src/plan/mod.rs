//! From a scene and a camera to a list of passes that any back end can execute.

mod atlas;
mod config;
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

use bytemuck::Zeroable;

pub use atlas::Tile;
pub use config::{Capabilities, Config};
pub use hosted::{HostDraw, Hosted};
pub use inspect::MapInfo;
pub use lookups::Lookup;
pub use passes::{Blit, Draw, Instance, Pass, Target};
pub use table::{Globals, TABLE_WIDTH};

use crate::camera::Viewer;
use crate::fit::DepthGrid;
use crate::scene::Scene;
use crate::trace::{Geometry, Texel};
use crate::{Camera, Error, Filter, Notice, Settings, Stats};
use viewpoint::Viewpoint;

/// Plans after which a camera that has had none gives up its share of the budget.
const CAMERA_LIFE: u64 = 240;

/// The rows of the geometry texture are capped at 512 MiB.
const MOST_GEOMETRY_ROWS: u32 = 16384;

/// One frame's work for one camera. Textures that change size start out empty.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The atlas's width and height, which may be 0.
    pub atlas: [u32; 2],
    /// The store's width and height, which may be 0.
    pub store: [u32; 2],
    /// The cube array's side and layers, which may be 0.
    pub cubes: [u32; 2],
    /// The passes, in order.
    pub passes: Vec<Pass>,
    /// The instances that the passes draw.
    pub instances: Vec<Instance>,
    /// The tiles that the passes clear and copy.
    pub blits: Vec<Blit>,
    /// The lights and views, in whole rows of [`TABLE_WIDTH`].
    pub table: Vec<Texel>,
    /// At level 9, the passes over each shadowed light's receivers, by the light's index.
    pub lookups: BTreeMap<u32, Vec<Lookup>>,
    /// The camera and settings.
    pub globals: Globals,
    /// What the planner can count. The back end adds the rest.
    pub stats: Stats,
    /// What was lowered.
    pub notices: Vec<Notice>,
}

/// Decides what to draw, and remembers what each camera's maps hold.
pub struct Planner {
    /// What the settings and the device allow.
    allowed: Config,
    /// The same, or with a lesser filter while the scene is too large for the geometry texture.
    config: Config,
    /// The triangles and casters of the scene that was too large.
    overflowed_at: Option<usize>,
    geometry: Geometry,
    /// With the number of the last plan that each had.
    viewpoints: BTreeMap<u32, (Viewpoint, u64)>,
    plans: u64,
}

impl Planner {
    /// Checks the settings against the device.
    pub fn new(settings: Settings, device: Capabilities) -> Result<Self, Error> {
        let config = Config::new(settings, device)?;
        let geometry = geometry_for(&config);
        Ok(Self {
            allowed: config.clone(),
            config,
            overflowed_at: None,
            geometry,
            viewpoints: BTreeMap::new(),
            plans: 0,
        })
    }

    /// Changes the settings. Every map is then drawn anew.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        let config = Config::new(settings, self.allowed.hardware)?;
        if config != self.allowed {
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
        self.viewpoints.values_mut().for_each(|(viewpoint, _)| viewpoint.reset());
    }

    /// What shaders are built for. It changes only with the settings.
    pub fn allowed(&self) -> &Config {
        &self.allowed
    }

    /// What the last plan was made for.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// What the geometry texture must hold for the last plan.
    pub fn geometry(&mut self) -> &mut Geometry {
        &mut self.geometry
    }

    /// Takes note that a camera's last plan was not executed.
    pub fn discard(&mut self, camera: u32) {
        if let Some((viewpoint, _)) = self.viewpoints.get_mut(&camera) {
            viewpoint.intact = false;
        }
    }

    /// Fits the camera's later plans to what it has seen.
    pub fn observe(&mut self, grid: DepthGrid) {
        if let Some((viewpoint, _)) = self.viewpoints.get_mut(&grid.camera.id()) {
            viewpoint.observe(grid);
        }
    }

    /// Plans a frame, and assumes from then on that it was executed. `None` for a camera with no pixels.
    pub fn plan(&mut self, scene: &mut Scene, camera: &Camera) -> Result<Option<Plan>, Error> {
        let Some(viewer) = Viewer::new(camera)? else { return Ok(None) };
        scene.advance();
        self.update_geometry(scene);
        self.config.hosted = scene.has_host_meshes();

        self.plans += 1;
        self.viewpoints.entry(camera.id()).or_default().1 = self.plans;
        self.viewpoints.retain(|_, (_, last)| self.plans - *last < CAMERA_LIFE);
        let share = (u64::from(self.config.settings.budget) << 20) / self.viewpoints.len() as u64;
        // A camera that holds more than its new share starts over when its turn comes.
        self.viewpoints.values_mut().filter(|(other, _)| other.bytes > share).for_each(|(other, _)| other.reset());

        let mut plan = Plan {
            atlas: [0; 2],
            store: [0; 2],
            cubes: [0; 2],
            passes: Vec::new(),
            instances: Vec::new(),
            blits: Vec::new(),
            table: Vec::new(),
            lookups: BTreeMap::new(),
            globals: Globals::zeroed(),
            stats: Stats::default(),
            notices: self.config.notices().collect(),
        };
        let (viewpoint, _) = self.viewpoints.entry(camera.id()).or_default();
        viewpoint.plan(
            (scene, &self.config, &self.geometry),
            (camera, &viewer),
            share / self.config.texel_bytes(),
            &mut plan,
        );
        plan.stats.map_bytes = self.viewpoints.values().map(|(viewpoint, _)| viewpoint.bytes).sum();
        Ok(Some(plan))
    }

    /// Whether the camera with this id holds any map memory.
    pub fn holds_maps(&self, camera: u32) -> bool {
        self.viewpoints.get(&camera).is_some_and(|(viewpoint, _)| viewpoint.bytes > 0)
    }

    fn update_geometry(&mut self, scene: &Scene) {
        let size = || scene.meshes().map(|(_, mesh)| mesh.triangles.len() + mesh.users.len()).sum::<usize>();
        if self.overflowed_at.is_some_and(|overflowed_at| size() < overflowed_at - overflowed_at / 8) {
            self.switch_to(self.allowed.clone(), None);
        }
        if self.config.mark_bytes() > 0 && self.geometry.update(scene).is_err() {
            self.switch_to(Config { filter: Filter::Linear, ..self.allowed.clone() }, Some(size()));
        }
    }
}

fn geometry_for(config: &Config) -> Geometry {
    Geometry::new(config.traces(), config.device.max_texture_size.min(MOST_GEOMETRY_ROWS))
}
