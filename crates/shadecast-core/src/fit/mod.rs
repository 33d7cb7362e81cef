//! Where each light's views look, and how large they are.
//!
//! Views are cropped to the surfaces that the camera sees (Lauritzen, Salvi and Lefohn, "Sample
//! Distribution Shadow Maps", 2011). What is known of those surfaces is a guess or a frame old, so a
//! *cover*, fitted to all that the camera could see, stands behind the tight views.

mod fence;
mod frame;
mod local;
mod receivers;
mod sizes;
mod splits;
mod sun;
mod window;

use glam::DVec2;

use fence::Fence;
pub(crate) use frame::{Domain, LightFrame};
pub use receivers::DepthGrid;
pub(crate) use receivers::Receivers;
pub(crate) use sizes::{Claim, assign_sizes};
pub(crate) use window::Window;

use crate::Light;
use crate::camera::Viewer;
use crate::config::Config;
use crate::light::Kind;
use crate::math::Bounds;
use crate::scene::Scene;

/// What a fit works from.
pub(crate) struct Context<'a> {
    pub scene: &'a Scene,
    pub config: &'a Config,
    pub viewer: &'a Viewer,
    pub receivers: &'a Receivers,
    /// The depths between which the camera can see a shadow.
    pub depths: (f64, f64),
    pub casters: Bounds,
}

impl Context<'_> {
    /// Rays answer for the few surfaces that the depth buffer did not foresee.
    fn needs_covers(&self) -> bool {
        !(self.receivers.observed && self.config.rays_suffice())
    }
}

/// How much of the screen rests on a view.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Demand {
    pub pixels: f64,
    /// The sum over those pixels of how many pixels span one unit of the view's x or y.
    pub density: f64,
}

impl Demand {
    fn new(pixels: f64, pixels_per_unit: f64) -> Self {
        Self { pixels, density: pixels * pixels_per_unit }
    }
}

impl std::ops::AddAssign for Demand {
    fn add_assign(&mut self, other: Self) {
        self.pixels += other.pixels;
        self.density += other.density;
    }
}

/// A view that a light asks for. Its x and y are world units for a sun, and slopes (x / z, y / z) for
/// the others. Its z is distance along the view, in world units.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// Names the view from frame to frame. A shader tries one face's views in this order.
    pub key: u8,
    pub face: Option<u8>,
    /// The receivers that it must hold.
    pub needed: Bounds,
    /// Its least width and height, which keep its scale steady as the camera turns.
    pub least: DVec2,
    /// The widest that it need ever be, where that is known.
    pub limit: Option<Bounds>,
    /// Round the receivers of a sun's cover.
    pub fence: Option<Fence>,
    /// How far a soft shadow can spread.
    pub penumbra: f64,
    pub demand: Demand,
    /// The size in texels of a cover that no receiver is known to need.
    pub spare: Option<u32>,
}

impl Request {
    fn new(key: u8, face: Option<u8>, needed: Bounds, demand: Demand) -> Self {
        Self { key, face, needed, least: DVec2::ZERO, limit: None, fence: None, penumbra: 0.0, demand, spare: None }
    }

    /// The width and height to fit, of which neither is far smaller than the other.
    fn span(&self) -> DVec2 {
        let span = self.needed.size().truncate().max(self.least);
        let precision = self.needed.magnitude().truncate().max_element() * 1e-6 + 1e-20;
        span.max(DVec2::splat((span.max_element() / 8.0).max(precision)))
    }

    /// How many pixels, on average, the whole view would span.
    pub fn pixels_across(&self) -> f64 {
        let span = self.span() + 4.0 * self.penumbra;
        self.demand.density / self.demand.pixels.max(f64::MIN_POSITIVE) * (span.x + span.y) * 0.5
    }
}

/// What a light's fit remembers, so as not to change its mind from frame to frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    splits: Vec<f64>,
    has_tight_view: [bool; 6],
}

/// The views that a light needs, ordered by key. With `whole_faces`, cube faces are not cropped.
pub(crate) fn requests(
    context: &Context<'_>,
    light: &Light,
    frame: &LightFrame,
    whole_faces: bool,
    memory: &mut Memory,
) -> Vec<Request> {
    if let Domain::Frustum { half, near, far, fixed: true } = frame.domain {
        let needed = Bounds { min: (-half).extend(near), max: half.extend(far) };
        let demand = Demand::new(context.viewer.pixels.element_product(), 1e6 / half.max_element());
        let penumbra = match light.kind {
            Kind::Sun => sun::penumbra(context, light, far - near, 2.0 * half.max_element()),
            _ => local::penumbra(context, light, frame),
        };
        return vec![Request { limit: Some(needed), penumbra, ..Request::new(0, None, needed, demand) }];
    }
    if context.casters.is_empty() || context.depths.0 >= context.depths.1 {
        return Vec::new();
    }
    match light.kind {
        Kind::Sun => sun::requests(context, light, frame, &mut memory.splits),
        _ => local::requests(context, light, frame, whole_faces, &mut memory.has_tight_view),
    }
}
