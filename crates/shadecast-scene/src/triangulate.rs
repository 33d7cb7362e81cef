//! Cuts polygons into triangles.

use earcut::Earcut;
use glam::{DVec2, DVec3, dvec2};

use crate::limits;

/// Twice a polygon's area, along its normal.
pub(crate) fn area_vector(points: &[DVec3]) -> DVec3 {
    points.windows(2).map(|edge| (edge[0] - points[0]).cross(edge[1] - points[0])).sum()
}

/// Keeps its memory from one polygon to the next.
#[derive(Default)]
pub(crate) struct Triangulator {
    earcut: Earcut<f64>,
    outline: Vec<DVec2>,
    corners: Vec<u32>,
}

impl Triangulator {
    /// Cuts three or more finite points into two fewer triangles, wound as the polygon is.
    pub fn cut(&mut self, points: &[DVec3]) -> Result<&[[u32; 3]], String> {
        let count = points.len();
        self.corners.clear();
        if count == 3 || self.flatten_and_test_convex(points) {
            self.corners.extend((2..count as u32).flat_map(|last| [0, last - 1, last]));
        } else if count > limits::CONCAVE_CORNERS {
            return Err(format!("a concave face has {count} corners, and the limit is {}", limits::CONCAVE_CORNERS));
        } else {
            self.earcut.earcut(self.outline.iter().map(DVec2::to_array), &[], &mut self.corners);
            for triangle in self.corners.as_chunks_mut::<3>().0 {
                let [a, b, c] = triangle.map(|corner| self.outline[corner as usize]);
                if (b - a).perp_dot(c - a) < 0.0 {
                    triangle.swap(1, 2);
                }
            }
            // Corners in line make no triangle. Empty ones stand in, so that counts agree with other programs'.
            self.corners.resize((count - 2) * 3, 0);
        }
        Ok(self.corners.as_chunks().0)
    }

    fn flatten_and_test_convex(&mut self, points: &[DVec3]) -> bool {
        let Some(normal) = area_vector(points).try_normalize() else { return true };
        let x = normal.any_orthonormal_vector();
        let y = normal.cross(x);
        self.outline.clear();
        self.outline.extend(points.iter().map(|&point| dvec2((point - points[0]).dot(x), (point - points[0]).dot(y))));
        // A fan covers the polygon exactly when none of its triangles is wound backwards.
        self.outline.windows(2).all(|edge| edge[0].perp_dot(edge[1]) >= 0.0)
    }
}
