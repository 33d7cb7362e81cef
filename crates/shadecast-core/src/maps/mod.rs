//! A camera's shadow views: where each lies in the textures, what it holds, and what must be redrawn.

mod admission;
mod atlas;
mod census;
mod cull;
mod depth_range;
mod holds;
mod layout;
mod proxies;
mod static_cache;
mod update;
mod view;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use admission::Admission;
pub use atlas::Tile;
pub(crate) use cull::Hit;
pub(crate) use holds::Holds;
use layout::Layout;
pub(crate) use proxies::Proxy;
pub(crate) use view::{Place, ShadowView, Work};

use crate::fit::{Fit, LightFrame, Outlook};
use crate::handle::LightId;
use crate::light::Light;
use crate::report::Notice;

/// What one camera's textures hold, as of its last plan.
#[derive(Default)]
pub(crate) struct Maps {
    /// The lights that were fitted, in the order of their indices. Any other that casts shadows has no views.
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
    /// The largest tolerance of any view's casters, in world units.
    pub tolerance: f64,
    /// Whether any light that casts shadows has a size, in view or not.
    pub has_sized_lights: bool,
    /// Changes with each update.
    pub revision: u64,
    /// Changes whenever [`Self::lights`] or the camera that they were fitted for may have.
    pub lights_revision: u64,
    /// Whether the last update had nothing to draw or copy.
    was_idle: bool,
    outlook: Option<Outlook>,
    /// The last layout, for as long as the same requests would get it again.
    layout: Option<Layout>,
    admissions: Holds<Admission>,
}

pub(crate) struct MappedLight {
    pub light: Light,
    pub frame: LightFrame,
    /// False if the budget had no room for the views that it asked for, and rays cannot take their place.
    pub is_shadowed: bool,
    pub reaches_view: bool,
    /// The light's range in [`Maps::views`].
    views: Range<usize>,
    fit: Arc<Fit>,
    cube: Option<u32>,
}

impl Maps {
    pub fn views_of(&self, light: &MappedLight) -> &[ShadowView] {
        &self.views[light.views.clone()]
    }

    /// What the last layout had to lower.
    pub fn notices(&self) -> &[Notice] {
        self.layout.as_ref().map_or(&[], |layout| &layout.notices)
    }

    /// Counts a plan, and returns whether an update with the same inputs as the last would have nothing to do.
    pub fn advance(&mut self) -> bool {
        if self.admissions.advance() {
            self.layout = None;
        }
        self.intact && self.was_idle && self.layout.is_some()
    }

    /// The fitted lights that have a shadow.
    pub fn shadowed_lights(&self) -> impl Iterator<Item = (LightId, &MappedLight)> {
        self.lights.iter().filter(|(_, light)| light.is_shadowed).map(|(id, light)| (*id, light))
    }

    /// Drops every view, so that the next fit does not depend on the last.
    pub fn reset_hysteresis(&mut self) {
        self.lights.clear();
        self.views.clear();
        (self.atlas, self.layout) = ([0; 2], None);
    }
}
