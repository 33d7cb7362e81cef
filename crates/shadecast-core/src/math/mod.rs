//! Geometry that knows nothing of shadows.

mod bounds;
mod bvh;
mod convert;
mod convex;
mod wide_bvh;

pub(crate) use bounds::{Aabb, Bounds};
pub(crate) use bvh::{Bvh, Node, Visit};
pub(crate) use convert::{matrix, vector};
pub(crate) use convex::{Plane, clip_hexahedron, clip_polygon, clip_segment, distance_to_triangle};
pub(crate) use wide_bvh::{WideBvh, WideNode};

/// Stands in for a length of 0, in world units. It is below any scene's scale, and its inverse fits single precision.
pub(crate) const TINY_LENGTH: f64 = 1e-20;
