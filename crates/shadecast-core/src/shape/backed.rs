//! Finds the faces of glass that are saved once for each side, and would tint light twice.
//!
//! The two sides of a polygon may be cut into triangles differently, so whole triangles are not compared.

use glam::DVec3;

use super::corners;

/// Normals under this cosine, of 169°, are opposite. The slack is for a twisted quad cut along different diagonals.
const OPPOSITE: f64 = -0.98;
/// A vertex with more triangles than this is not searched, since the work grows with their square.
const MOST_AT_A_VERTEX: usize = 256;
/// Of two opposite faces, the one that turns this way is kept. No ordinary face is edge-on to it.
const KEPT_SIDE: DVec3 = DVec3::new(0.283, 0.859, 0.427);

/// The triangles, less one side of each face that has two. `welded` has a number for each place that vertices share.
pub(super) fn without_backs(positions: &[[f32; 3]], triangles: &[[u32; 3]], welded: &[u32]) -> Vec<[u32; 3]> {
    let placed = |triangle: [u32; 3]| corners(positions, triangle).map(|corner| corner.as_dvec3());
    let normal = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).normalize_or_zero();
    let normals: Vec<_> = triangles.iter().map(|triangle| normal(placed(*triangle))).collect();
    let is_front = |index: usize| normals[index].dot(KEPT_SIDE) > 0.0;
    let fronts = triangles.iter().enumerate().filter(|(index, _)| is_front(*index));
    let mut fans: Vec<_> = fronts.flat_map(|(index, it)| it.map(|vertex| (welded[vertex as usize], index))).collect();
    fans.sort_unstable();

    let is_back = |index: usize| {
        let opposed = triangles[index].map(|vertex| {
            let place = welded[vertex as usize];
            let fan = &fans[fans.partition_point(|it| it.0 < place)..fans.partition_point(|it| it.0 <= place)];
            let others = fan.iter().filter(|_| fan.len() <= MOST_AT_A_VERTEX).map(|(_, other)| *other);
            others.filter(|other| normals[*other].dot(normals[index]) < OPPOSITE).collect::<Vec<_>>()
        });
        let centre = placed(triangles[index]).into_iter().sum::<DVec3>() / 3.0;
        let covers = |other: &usize| {
            let [a, b, c] = placed(triangles[*other]).map(|corner| corner - centre);
            let weights = DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|area| area.dot(normals[*other])));
            weights.min_element() >= -1e-6 * weights.element_sum()
        };
        // The two faces of a sharp wedge share only two corners.
        opposed.iter().all(|others| !others.is_empty()) && opposed.iter().flatten().any(covers)
    };
    (0..triangles.len()).filter(|index| is_front(*index) || !is_back(*index)).map(|index| triangles[index]).collect()
}
