//! Finds the parts of casters that can shadow a view's receivers.

use std::cell::LazyCell;

use glam::{DAffine3, DVec2, DVec3};

use crate::config::Config;
use crate::fit::{Domain, LightFrame, Window};
use crate::handle::Handle;
use crate::layer_bits::LayerBits;
use crate::math::{Aabb, Bounds, Plane, Visit};
use crate::scene::{CasterSet, Scene};
use crate::settings::Depth;

/// How many view widths in front of the receivers a sun's casters are pancaked. PCSS wants their true distance, so
/// it is far: 64 widths cost 6 bits of depth, which 16-bit maps cannot spare.
const PANCAKE_WIDTHS: f64 = 64.0;
const PANCAKE_WIDTHS_AT_16_BITS: f64 = 1.0;

/// The space from which casters are drawn into a view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Volume {
    pub view_from_world: DAffine3,
    pub perspective: bool,
    pub window: Window,
    pub position: DVec3,
    pub range: f64,
    pub layers: LayerBits,
    /// Whether this is a host's own frustum, whose near plane cuts casters off.
    pub fixed: bool,
    /// A sun's casters that are wholly nearer than this are pancaked: drawn flat at this distance, so that they do not
    /// stretch the depth range. That needs no depth clamp, and bends nothing.
    pub pancake_at: f64,
}

/// One part of one caster that has passed culling.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    /// The caster's index among the members of its set.
    pub caster: u32,
    pub part: u32,
    pub pancaked: bool,
}

/// What a view needs to know of its casters between frames.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Summary {
    /// A hash of the casters, whatever their order. It is 0 if there are none.
    pub signature: u64,
    pub near: f64,
    pub far: f64,
    /// The largest coordinate that goes into placing a vertex, in world units.
    pub magnitude: f64,
    /// The largest of the casters' tolerances, in world units.
    pub tolerance: f64,
    pub triangles: u64,
}

impl Summary {
    pub const EMPTY: Self = Self {
        signature: 0,
        near: f64::INFINITY,
        far: f64::NEG_INFINITY,
        magnitude: 0.0,
        tolerance: 0.0,
        triangles: 0,
    };
}

impl Volume {
    pub(super) fn new(config: &Config, frame: &LightFrame, face: Option<u8>, window: Window) -> Self {
        let fixed = matches!(frame.domain, Domain::Frustum { fixed: true, .. });
        let widths = if config.depth == Depth::Bits16 { PANCAKE_WIDTHS_AT_16_BITS } else { PANCAKE_WIDTHS };
        let pancake_at = window.near - widths * window.texel.max_element() * f64::from(window.size);
        Self {
            view_from_world: frame.view_from_world(face),
            perspective: frame.perspective,
            window,
            position: frame.position,
            range: frame.range,
            layers: frame.layers,
            fixed,
            pancake_at: if fixed || frame.perspective { f64::NEG_INFINITY } else { pancake_at },
        }
    }

    /// The least distance at which shaders may use the view. Stored depths are true only beyond `pancake_at`.
    pub fn serves_from(&self) -> f64 {
        if self.pancake_at.is_finite() { self.pancake_at } else { self.window.near }
    }

    /// Where a point of the view's space lies, in texels from the tile's corner.
    pub(super) fn texel_of(&self, point: DVec3) -> DVec2 {
        (point.truncate() / if self.perspective { point.z } else { 1.0 } - self.window.corner) / self.window.texel
    }

    /// The sides, then the far and near planes, in the view's space.
    fn planes(&self) -> [Plane; 6] {
        let Bounds { min, max } = self.window.bounds();
        let side = |x, y, at| if self.perspective { Plane::new(x, y, at, 0.0) } else { Plane::new(x, y, 0.0, at) };
        let near = if self.fixed { Plane::new(0.0, 0.0, 1.0, -min.z) } else { Plane::new(0.0, 0.0, 0.0, 1.0) };
        let far = Plane::new(0.0, 0.0, -1.0, max.z);
        [side(1.0, 0.0, -min.x), side(-1.0, 0.0, max.x), side(0.0, 1.0, -min.y), side(0.0, -1.0, max.y), far, near]
    }

    /// The parts of a set's casters that lie within the volume.
    pub(super) fn cull(&self, scene: &Scene, set: &CasterSet) -> (Summary, Vec<Hit>) {
        // Most lamps are out of range of all the dynamic casters, and never need the planes.
        let planes = LazyCell::new(|| self.planes());
        let world_planes = LazyCell::new(|| planes.map(|plane| plane.pulled_back(&self.view_from_world)));
        let column = (!self.perspective).then(|| self.window.bounds());
        let ranged = self.range.is_finite();
        let judge = |_: &(), bounds: &Aabb| {
            let (bounds, mut inside) = (bounds.widen(), !ranged);
            if ranged && bounds.distance_to(self.position) > self.range {
                return Visit::Skip;
            }
            for (least, most) in world_planes.iter().map(|plane| plane.heights(&bounds)) {
                if most < 0.0 {
                    return Visit::Skip;
                }
                inside &= least >= 0.0;
            }
            if inside { Visit::TakeAll } else { Visit::Descend }
        };

        let (mut summary, mut hits) = (Summary::EMPTY, Vec::new());
        set.bvh.walk(&mut (), judge, |(), item| {
            let caster = set.member(item);
            if !self.layers.admit(caster.layers) {
                return;
            }
            let view_from_mesh = self.view_from_world * caster.world_from_mesh;
            let (mesh, before) = (scene.meshes.at(caster.mesh.slot()), hits.len());
            let parts = &mesh.shape.parts;
            let mesh_planes = (parts.len() > 1).then(|| planes.map(|plane| plane.pulled_back(&view_from_mesh)));
            for ((index, part), bounds) in (0..).zip(parts).zip(&mesh.part_bounds) {
                let bounds = bounds.widen();
                if let Some(planes) = &mesh_planes
                    && (planes.iter().any(|plane| plane.heights(&bounds).1 < 0.0)
                        || bounds.transformed(&caster.world_from_mesh).distance_to(self.position) > self.range)
                {
                    continue;
                }
                if self.window.kdop.as_ref().is_some_and(|kdop| kdop.excludes(&bounds.transformed(&view_from_mesh))) {
                    continue;
                }
                let (near, far) = bounds.depths_within(&view_from_mesh, column.as_ref());
                let pancaked = far < self.pancake_at;
                let (near, far) = if pancaked { (self.pancake_at, self.pancake_at) } else { (near, far) };
                (summary.near, summary.far) = (summary.near.min(near), summary.far.max(far));
                if !pancaked {
                    summary.magnitude = summary.magnitude.max(caster.magnitude);
                }
                // A mesh that the host draws counts as one.
                summary.triangles += part.triangles.len().max(1) as u64;
                hits.push(Hit { caster: item, part: index, pancaked });
            }
            if hits.len() > before {
                summary.signature = summary.signature.wrapping_add(caster.signature);
                summary.tolerance = summary.tolerance.max(mesh.shape.tolerance_in(&caster.world_from_mesh));
            }
        });
        (summary, hits)
    }
}
