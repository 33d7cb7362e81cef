//! A k-DOP round all that the camera can see, as a sun sees it: a convex polygon whose sides face k fixed directions.
//!
//! A view's window is a rectangle and the camera's view is a wedge, so about half of the casters in a fallback
//! cascade's window shade nothing that is on screen.

use glam::DVec2;

use crate::math::Bounds;

/// More sides hug the wedge more closely, and each costs a test for each caster.
const SIDES: usize = 16;

/// An old k-DOP is kept until a side is this many times the slack too far out. More redraws less, and culls less.
const MOST_SLACKS: f64 = 4.0;

/// The polygon's extent along each of its fixed directions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct KDop([f64; SIDES]);

/// The sides' outward normals, 22.5° apart.
const DIRECTIONS: [DVec2; SIDES] = {
    let (cos, sin, half) = (0.923_879_532_511_286_7, 0.382_683_432_365_089_8, std::f64::consts::FRAC_1_SQRT_2);
    let mut all = [DVec2::X; SIDES];
    (all[1], all[2], all[3]) = (DVec2::new(cos, sin), DVec2::new(half, half), DVec2::new(sin, cos));
    let mut index = 4;
    while index < SIDES {
        all[index] = DVec2::new(-all[index - 4].y, all[index - 4].x);
        index += 1;
    }
    all
};

impl KDop {
    pub const EMPTY: Self = Self([f64::NEG_INFINITY; SIDES]);

    pub fn include(&mut self, point: DVec2) {
        self.0.iter_mut().zip(DIRECTIONS).for_each(|(extent, direction)| *extent = extent.max(direction.dot(point)));
    }

    /// Returns `old` if it still fits, and otherwise this k-DOP moved out by `margin` + `slack`.
    pub fn steadied(&self, margin: f64, slack: f64, old: Option<Self>) -> Self {
        let serves = |old: &Self| {
            old.0.iter().zip(self.0).all(|(old, new)| (0.0..MOST_SLACKS * slack).contains(&(old - new - margin)))
        };
        old.filter(serves).unwrap_or(Self(self.0.map(|extent| extent + margin + slack)))
    }

    /// Whether a box, by its x and y, is wholly beyond one side.
    pub fn excludes(&self, bounds: &Bounds) -> bool {
        let (centre, half) = (bounds.centre().truncate(), bounds.size().truncate() * 0.5);
        self.0
            .iter()
            .zip(DIRECTIONS)
            .any(|(extent, direction)| direction.dot(centre) - direction.abs().dot(half) > *extent)
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn a_wedge_keeps_what_touches_it_and_excludes_its_box_corners() {
        let mut kdop = KDop::EMPTY;
        [[0.0, 0.0], [-10.0, 10.0], [10.0, 10.0]].into_iter().for_each(|corner| kdop.include(corner.into()));
        for (x, y) in (-12..=12).flat_map(|x| (-2..=12).map(move |y| (f64::from(x), f64::from(y)))) {
            let cell = Bounds::around([DVec3::new(x, y, 0.0)]).grown(DVec3::splat(0.3));
            assert_eq!(kdop.excludes(&cell), y < x.abs() || y > 10.0, "{x} {y}");
        }
    }
}
