//! The shape of a mesh, by which a sky, a bulb or a card is told.

use std::f64::consts::TAU;

use glam::{DMat4, DVec3, Vec3};
use shadecast_scene::{Bounds, Mesh};

/// The length of the mean of the faces' normals is 0 for a closed shell, a half for a dome, and 1 for a card.
const CLOSED: f64 = 0.3;
const MOST_OPEN: f64 = 0.7;
/// Volume over area^1.5 is 0.09 for a ball. Under this, the mesh has no inside to speak of.
const LEAST_FULLNESS: f64 = 0.004;
/// The share of all directions that a bulb covers. It may be open at its neck, and a shade is open at both ends.
const BULB_COVERS: f64 = 0.85;
/// The share of all directions that a closed mesh covers, and that a dome covers from its floor.
const CASE_COVERS: f64 = 0.99;
const DOME_COVERS: f64 = 0.4;
/// A card or a panel is thinner than this share of its width. It covers the second share from a ninth of that width away.
const PANEL_THICKNESS: f64 = 0.05;
const PANEL_COVERS: f64 = 0.4;
/// In radii of its box: how far from it a point still counts as held, and how far from all vertices as well clear of them.
const REACH: f64 = 0.2;
const CLEARANCE: f64 = 0.1;
/// How many other instances are asked whether they lie deep inside a shell.
const WITNESSES: usize = 16;

/// In the mesh's space.
pub struct Form<'a> {
    mesh: &'a Mesh,
    pub bounds: Bounds,
    /// The mean of the faces' normals, by area.
    facing: DVec3,
    /// The volume about its centroid over area^1.5. It is negative if it faces inwards.
    fullness: f64,
}

impl<'a> Form<'a> {
    /// `None` for a mesh with no area.
    pub fn of(mesh: &'a Mesh) -> Option<Self> {
        let faces = || triangles(mesh).map(|[a, b, c]| ((a + b + c) / 3.0, (b - a).cross(c - a) / 2.0));
        let area: f64 = faces().map(|(_, normal)| normal.length()).sum();
        let centroid = faces().map(|(centre, normal)| centre * normal.length()).sum::<DVec3>() / area;
        let volume: f64 = faces().map(|(centre, normal)| (centre - centroid).dot(normal) / 3.0).sum();
        let facing = faces().map(|(_, normal)| normal).sum::<DVec3>() / area;
        Some(Self { mesh, bounds: mesh.bounds().filter(|_| area > 0.0)?, facing, fullness: volume / area.powf(1.5) })
    }

    /// The axis across a card or a panel.
    pub fn flat_along(&self) -> Option<DVec3> {
        let size = self.bounds.max - self.bounds.min;
        let is_thin = size.min_element() < PANEL_THICKNESS * size.max_element();
        let facing = (self.facing.length() > 1.0 - PANEL_THICKNESS).then_some(self.facing);
        facing.or(is_thin.then(|| DVec3::AXES[size.min_position()]))
    }

    /// Whether it may be one piece of a shell.
    pub fn is_open(&self) -> bool {
        self.facing.length() > CLOSED
    }

    /// Whether it is a shell, and not a piece of ground or a corner, which are open to the sky.
    fn is_shell(&self, world_from_mesh: &DMat4) -> bool {
        let opening = world_from_mesh.transform_vector3(-self.facing * self.fullness.signum()).normalize_or_zero();
        let most_rise = if self.facing.length() < MOST_OPEN { CLOSED } else { -MOST_OPEN };
        self.fullness.abs() > LEAST_FULLNESS && (!self.is_open() || opening.y < most_rise)
    }

    pub fn faces_inwards(&self, world_from_mesh: &DMat4) -> bool {
        self.fullness < 0.0 && self.is_shell(world_from_mesh)
    }

    /// Whether it is a shell round all of these points, whichever way it faces. Most must be well clear of it, and near its
    /// middle, as the wheels and the eyes of a body are not.
    pub fn encloses(&self, world_from_mesh: &DMat4, points: impl ExactSizeIterator<Item = DVec3> + Clone) -> bool {
        let Bounds { min, max } = self.bounds;
        let is_deep = |point: &DVec3| {
            let offset = *point - self.bounds.center();
            let outer_axes = offset.abs().cmpgt((max - min) / 4.0).bitmask().count_ones();
            // What stands in a dome is at the bottom of its box.
            let is_central = outer_axes <= u32::from(world_from_mesh.transform_vector3(offset).y < 0.0);
            let least = CLEARANCE * self.bounds.radius();
            let is_clear = || triangles(self.mesh).flatten().all(|vertex| vertex.distance(*point) > least);
            is_central && is_clear() && self.covers(*point) > DOME_COVERS
        };
        let witnesses = points.clone().step_by(points.len().div_ceil(WITNESSES).max(1));
        self.is_shell(world_from_mesh)
            && points.clone().all(|point| self.holds(point))
            && 2 * witnesses.clone().filter(is_deep).count() > witnesses.count()
    }

    /// Whether it lies round a light at this point, as its bulb or its panel would.
    pub fn surrounds(&self, light: DVec3) -> bool {
        self.holds(light) && self.covers(light) > if self.flat_along().is_some() { PANEL_COVERS } else { BULB_COVERS }
    }

    pub fn shuts_in(&self, light: DVec3) -> bool {
        self.holds(light) && !self.is_open() && self.covers(light) > CASE_COVERS
    }

    /// The share of all directions from a point in which it lies.
    fn covers(&self, point: DVec3) -> f64 {
        // Van Oosterom and Strackee, "The Solid Angle of a Plane Triangle" (1983). Each is a share of the sphere.
        let share = |corners: [DVec3; 3]| {
            let [a, b, c] = corners.map(|corner| (corner - point).normalize_or_zero());
            a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a)) / TAU
        };
        // Faces that turn from the point and faces that turn to it each cover it once, so a double wall counts as one.
        let add = |[away, towards]: [f64; 2], share: f64| [away + share.max(0.0), towards - share.min(0.0)];
        let [away, towards] = triangles(self.mesh).map(share).fold([0.0; 2], add);
        away.max(towards)
    }

    fn holds(&self, point: DVec3) -> bool {
        point.distance(point.clamp(self.bounds.min, self.bounds.max)) <= REACH * self.bounds.radius()
    }
}

pub fn triangles(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    let corners = |triangle: &[u32; 3]| triangle.map(|vertex| Vec3::from(mesh.positions[vertex as usize]).as_dvec3());
    mesh.indices.as_chunks().0.iter().map(corners)
}
