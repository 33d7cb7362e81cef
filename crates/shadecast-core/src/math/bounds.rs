//! Axis-aligned boxes: single precision to store, double precision to compute with.

use glam::{DAffine3, DMat3, DVec3, Vec3};

macro_rules! boxes {
    ($($name:ident of $vector:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) struct $name {
            pub min: $vector,
            pub max: $vector,
        }

        impl Default for $name {
            fn default() -> Self {
                Self::EMPTY
            }
        }

        impl $name {
            pub const EMPTY: Self = Self { min: $vector::INFINITY, max: $vector::NEG_INFINITY };

            pub fn around(points: impl IntoIterator<Item = $vector>) -> Self {
                points.into_iter().fold(Self::EMPTY, |all, point| all.union(Self { min: point, max: point }))
            }

            pub fn union(self, other: Self) -> Self {
                Self { min: self.min.min(other.min), max: self.max.max(other.max) }
            }

            pub fn is_empty(&self) -> bool {
                self.min.cmpgt(self.max).any()
            }

            pub fn centre(&self) -> $vector {
                self.min * 0.5 + self.max * 0.5
            }

            pub fn size(&self) -> $vector {
                self.max - self.min
            }
        }
    )*};
}

boxes!(Aabb of Vec3, Bounds of DVec3);

impl Aabb {
    pub fn union_of<'a>(boxes: impl IntoIterator<Item = &'a Self>) -> Self {
        boxes.into_iter().fold(Self::EMPTY, |all, one| all.union(*one))
    }

    pub fn widen(&self) -> Bounds {
        Bounds { min: self.min.as_dvec3(), max: self.max.as_dvec3() }
    }

    pub fn half_area(&self) -> f64 {
        let size = self.size().as_dvec3();
        size.x * size.y + size.y * size.z + size.z * size.x
    }
}

impl Bounds {
    /// Converts to single precision. It rounds outwards, far enough to allow for a ray whose origin was rounded too.
    pub fn narrow(&self) -> Aabb {
        let slack = self.magnitude() * (2.0 * f64::from(f32::EPSILON));
        Aabb { min: (self.min - slack).as_vec3(), max: (self.max + slack).as_vec3() }
    }

    /// The largest absolute value of each coordinate.
    pub fn magnitude(&self) -> DVec3 {
        self.min.abs().max(self.max.abs())
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    pub fn grown(self, by: DVec3) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn transformed(&self, transform: &DAffine3) -> Self {
        let centre = transform.transform_point3(self.centre());
        Self { min: centre, max: centre }.grown(DMat3::abs(&transform.matrix3) * (self.size() * 0.5))
    }

    /// The least and greatest z of this box once transformed, within the x and y of `column` if there is one.
    pub fn depths_within(&self, transform: &DAffine3, column: Option<&Self>) -> (f64, f64) {
        let placed = self.transformed(transform);
        let (mut near, mut far) = (placed.min.z, placed.max.z);
        // A floor under a low sun is very deep, but not within one cascade. Each pair of the box's faces
        // bounds it over the column.
        if let Some(column) = column.filter(|column| far - near > column.size().truncate().max_element()) {
            let edges = [0, 1, 2].map(|axis| transform.matrix3.col(axis));
            for axis in 0..3 {
                let normal = edges[(axis + 1) % 3].cross(edges[(axis + 2) % 3]);
                if normal.z.abs() > 1e-6 * normal.length() {
                    let slope = -normal.truncate() / normal.z;
                    let middle = placed.centre().z + slope.dot((column.centre() - placed.centre()).truncate());
                    let thickness = (normal.dot(edges[axis]) * self.size()[axis] / normal.z).abs();
                    let half_range = (slope.abs().dot(column.size().truncate()) + thickness) * 0.5;
                    (near, far) = (near.max(middle - half_range), far.min(middle + half_range));
                }
            }
        }
        (near.min(far), far.max(near))
    }

    /// The eight corners. Bits 0, 1 and 2 of the index pick x, y and z.
    pub fn corners(&self) -> [DVec3; 8] {
        let pick = |corner: usize, axis: usize| if corner >> axis & 1 == 0 { self.min[axis] } else { self.max[axis] };
        std::array::from_fn(|corner| DVec3::new(pick(corner, 0), pick(corner, 1), pick(corner, 2)))
    }

    pub fn distance_to(&self, point: DVec3) -> f64 {
        point.distance(point.max(self.min).min(self.max))
    }

    /// The part of `span` for which `start + step × t` is inside.
    pub fn crossing(&self, start: DVec3, step: DVec3, span: (f64, f64)) -> Option<(f64, f64)> {
        let (mut enter, mut leave) = span;
        for axis in 0..3 {
            let (low, high) = (self.min[axis] - start[axis], self.max[axis] - start[axis]);
            if step[axis] != 0.0 {
                let (a, b) = (low / step[axis], high / step[axis]);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (enter <= leave).then_some((enter, leave))
    }
}
