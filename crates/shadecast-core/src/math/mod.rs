//! Geometry that knows nothing of shadows.

mod bounds;
mod bvh;
mod convex;

pub(crate) use bounds::{Aabb, Bounds};
pub(crate) use bvh::{Bvh, Visit};
pub(crate) use convex::{Plane, clip_hexahedron, clip_segment, distance_to_triangle};
