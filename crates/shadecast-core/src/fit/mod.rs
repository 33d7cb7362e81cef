//! Where each light's views look, and how large they are.
//!
//! Views are cropped to the surfaces that the camera sees, as in sample distribution shadow maps (SDSM: Lauritzen,
//! Salvi and Lefohn, 2011). What is known of those surfaces is a guess or a frame old. So behind these *tight* views
//! stands a *fallback* view, for a sun the fallback cascade, which is fitted to all that the camera could see.

mod frame;
mod kdop;
mod local;
mod reach;
mod receivers;
mod sizes;
mod splits;
mod sun;
mod window;

use std::sync::Arc;

use glam::DVec2;

pub(crate) use frame::{Domain, LightFrame, cone_cosine};
use kdop::KDop;
use local::Surroundings;
pub(crate) use reach::Reach;
pub use receivers::DepthGrid;
pub(crate) use receivers::Receivers;
pub(crate) use sizes::{Claim, assign_sizes};
pub(crate) use window::Window;

use crate::Light;
use crate::camera::{Camera, WorldCamera};
use crate::config::{Config, Filtering};
use crate::light::Kind;
use crate::math::{Bounds, TINY_LENGTH};
use crate::scene::{Caster, Scene};

/// Shadows are fitted this share past the far plane, so that rounding cannot leave a surface on it outside.
const FAR_PLANE_SLACK: f64 = 0.01;
/// An endless view must end somewhere. A sun 0.06° above the horizon throws a shadow this many times its caster's
/// height.
const LONGEST_SHADOW: f64 = 1e3;
/// A host's own frustum counts as twice this many pixels wide. No map has so many, so it gets the largest allowed.
const FIXED_FRUSTUM_PIXELS: f64 = 1e6;
/// The most that a view's width and height may differ by. Thinner texels would stretch the filter's kernel, and the
/// bias follows their longer side.
const MOST_ASPECT: f64 = 8.0;
/// The least span of a view, as a share of its coordinates: about eight steps of single precision.
const LEAST_RELATIVE_SPAN: f64 = 1e-6;
/// A view is this many penumbras wider than its receivers. At each side, a soft shadow spreads by one, and its
/// kernel reads one more.
const PENUMBRAS_ACROSS: f64 = 4.0;
pub(crate) const CUBE_FACES: u8 = 6;

/// The depth past which a camera sees no shadow. It may be infinite.
fn far(config: &Config, camera: &WorldCamera) -> f64 {
    (camera.far + camera.far.abs() * FAR_PLANE_SLACK).min(config.shadow_distance())
}

/// The part of a [`Context`] that every lamp's fit reads. The depths follow from it and the config.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outlook {
    camera: Camera,
    casters: Bounds,
    observed: bool,
}

/// The inputs for fitting one camera's views.
pub(crate) struct Context<'a> {
    pub scene: &'a Scene,
    pub config: &'a Config,
    pub camera: &'a WorldCamera,
    pub receivers: Receivers,
    /// The depths between which the camera can see a shadow.
    pub depths: (f64, f64),
    /// A box round all casters, in world space.
    pub casters: Bounds,
    /// The casters that no ray can hit.
    untraced: Vec<&'a Caster>,
}

impl<'a> Context<'a> {
    /// A context with no receivers yet.
    pub fn new(scene: &'a Scene, config: &'a Config, camera: &'a WorldCamera, untraced: Vec<&'a Caster>) -> Self {
        let casters = scene.casters.bounds().widen();
        let horizon = if casters.is_empty() {
            0.0
        } else {
            LONGEST_SHADOW * (casters.distance_to(camera.eye) + casters.size().length())
        };
        let far = far(config, camera).min(horizon);
        Self { scene, config, camera, receivers: Receivers::default(), depths: (camera.near, far), casters, untraced }
    }

    pub fn outlook(&self) -> Outlook {
        Outlook { camera: self.camera.source, casters: self.casters, observed: self.receivers.observed }
    }

    /// The boxes, in world space, of the casters that no ray can hit and that could block this light.
    fn untraced_casters(&self, frame: &LightFrame) -> Vec<Bounds> {
        let admitted = self.untraced.iter().filter(|caster| frame.layers.admit(caster.layers));
        let boxes = admitted.map(|caster| caster.bounds.widen());
        boxes.filter(|bounds| bounds.distance_to(frame.position) <= frame.range).collect()
    }

    /// Where rays suffice, they serve the few surfaces that the depth grid missed, and no fallback view is needed.
    fn needs_fallback(&self, rays_suffice: bool) -> bool {
        !(self.receivers.observed && rays_suffice)
    }
}

/// How many of the screen's pixels read a view, and how finely.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Request {
    /// Names the view from frame to frame. A shader tries one face's views in this order.
    pub key: u8,
    pub face: Option<u8>,
    /// A box round the receivers that the view must hold.
    pub needed: Bounds,
    /// The view's least width and height, which keep its scale steady as the camera turns.
    pub least: DVec2,
    /// The widest that the view need ever be, where that is known.
    pub limit: Option<Bounds>,
    /// A k-DOP round the receivers. Only a fallback cascade has one.
    pub kdop: Option<KDop>,
    /// How far a PCSS penumbra can spread, in the view's units.
    pub penumbra: f64,
    pub demand: Demand,
    /// The size in texels of a fallback view that no receiver is known to need.
    pub standby_size: Option<u32>,
    /// Whether rays make up for a coarse map: they are cast, and no caster that the host draws is in view.
    pub rays_suffice: bool,
}

impl Request {
    fn new(key: u8, face: Option<u8>, needed: Bounds, demand: Demand) -> Self {
        Self { key, face, needed, demand, ..Self::default() }
    }

    /// The width and height to fit, with their ratio limited to [`MOST_ASPECT`].
    fn span(&self) -> DVec2 {
        let span = self.needed.size().truncate().max(self.least);
        let precision = self.needed.magnitude().truncate().max_element() * LEAST_RELATIVE_SPAN + TINY_LENGTH;
        span.max(DVec2::splat((span.max_element() / MOST_ASPECT).max(precision)))
    }

    /// How many pixels, on average, the whole view would span.
    pub fn pixels_across(&self) -> f64 {
        let span = self.span() + PENUMBRAS_ACROSS * self.penumbra;
        self.demand.density / self.demand.pixels.max(f64::MIN_POSITIVE) * (span.x + span.y) * 0.5
    }
}

/// The last choices of a light's fit, for hysteresis.
#[derive(Clone, Debug, Default)]
struct History {
    /// The camera depth at which each of a sun's tight cascades ends.
    splits: Vec<f64>,
    has_tight_view: [bool; CUBE_FACES as usize],
    is_tiny: bool,
}

/// The views that one light asks for.
#[derive(Debug)]
pub(crate) struct Fit {
    /// The views, ordered by key.
    pub requests: Vec<Request>,
    /// Whether rays alone would give the light its whole shadow.
    pub rays_serve: bool,
    history: History,
    /// What a lamp was fitted to. Other lights read more of the scene, and are fitted anew each time.
    surroundings: Option<Surroundings>,
}

impl Fit {
    /// With `whole_faces`, cube faces are not cropped. `old` is the light's last fit, and `is_alike` says that it was
    /// for the same light and [`Outlook`]. A lamp then keeps it, unless its surroundings have changed.
    pub fn new(
        context: &Context<'_>,
        light: &Light,
        frame: &LightFrame,
        whole_faces: bool,
        old: Option<&Arc<Self>>,
        is_alike: bool,
    ) -> Arc<Self> {
        let untraced = context.untraced_casters(frame);
        let rays_serve = context.config.traces() && untraced.is_empty();
        let (mut history, mut surroundings) = (old.map_or_else(History::default, |old| old.history.clone()), None);
        let may_be_tiny = rays_serve && !whole_faces && context.config.technique.filtering == Filtering::None;
        history.is_tiny = may_be_tiny && local::is_tiny(context.camera, frame, history.is_tiny);

        let requests = if let Domain::Frustum { half, near, far, fixed: true } = frame.domain {
            vec![fixed_request(context, light, frame, Bounds { min: (-half).extend(near), max: half.extend(far) })]
        } else if history.is_tiny || context.casters.is_empty() || context.depths.0 >= context.depths.1 {
            Vec::new()
        } else if light.kind == Kind::Sun {
            sun::requests(context, light, frame, &mut history.splits)
        } else {
            let cells = context.receivers.within(frame.range, frame.position);
            let signature = cells.iter().fold(0, |sum: u64, cell| sum.wrapping_add(cell.signature));
            let penumbra = local::penumbra(context, light, frame);
            let now = &*surroundings.insert(Surroundings { whole_faces, cells: signature, penumbra, untraced });
            if let Some(old) = old.filter(|old| is_alike && old.surroundings.as_ref() == Some(now)) {
                return old.clone();
            }
            local::requests(context, frame, now, &cells, &mut history.has_tight_view)
        };
        Arc::new(Self { requests, rays_serve, history, surroundings })
    }

    /// Whether both ask for just the same.
    pub fn asks_as(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.rays_serve, &self.requests) == (other.rays_serve, &other.requests)
    }
}

/// The one view of a light with a host's own frustum, whose box is `needed`.
fn fixed_request(context: &Context<'_>, light: &Light, frame: &LightFrame, needed: Bounds) -> Request {
    let half = needed.max.truncate().max_element();
    let demand = Demand::new(context.camera.pixels.element_product(), FIXED_FRUSTUM_PIXELS / half);
    let penumbra = match light.kind {
        Kind::Sun => sun::penumbra(context, light, needed.size().z, 2.0 * half),
        _ => local::penumbra(context, light, frame),
    };
    Request { limit: Some(needed), penumbra, ..Request::new(0, None, needed, demand) }
}
