//! A camera's shadow views: where each lies in the textures, what it holds, and what must be redrawn.

mod atlas;
mod census;
mod cull;
mod depth_range;
mod layout;
mod proxies;
mod static_cache;
mod update;
mod view;

use std::collections::BTreeMap;
use std::ops::Range;

pub use atlas::Tile;
pub(crate) use cull::Hit;
pub(crate) use proxies::Proxy;
pub(crate) use view::{Place, ShadowView, Work};

use crate::fit::{History, LightFrame};
use crate::handle::LightId;
use crate::light::Light;

/// What one camera's textures hold, as of its last plan.
#[derive(Default)]
pub(crate) struct Maps {
    /// The lights that cast shadows, in the order of their indices.
    pub lights: BTreeMap<LightId, MappedLight>,
    /// All views, light by light. A shader tries the views of one light, or of one cube face, in this order.
    pub views: Vec<ShadowView>,
    /// The atlas's width and height.
    pub atlas: [u32; 2],
    /// The static cache's width and height.
    pub static_cache: [u32; 2],
    /// The cube array's side and layers.
    pub cubes: [u32; 2],
    pub bytes: u64,
    /// Whether the last plan was executed, so that the textures really hold all this.
    pub intact: bool,
}

pub(crate) struct MappedLight {
    pub light: Light,
    pub frame: LightFrame,
    /// False if the budget had no room for the views that it asked for.
    pub is_shadowed: bool,
    /// The light's range in [`Maps::views`].
    views: Range<usize>,
    history: History,
}

impl Maps {
    pub fn views_of(&self, light: &MappedLight) -> &[ShadowView] {
        &self.views[light.views.clone()]
    }

    /// The lights that got their views.
    pub fn shadowed_lights(&self) -> impl Iterator<Item = (LightId, &MappedLight)> {
        self.lights.iter().filter(|(_, light)| light.is_shadowed).map(|(id, light)| (*id, light))
    }

    /// Drops every view, so that the next fit does not depend on the last.
    pub fn reset_hysteresis(&mut self) {
        self.lights.clear();
        self.views.clear();
        self.atlas = [0; 2];
    }
}
