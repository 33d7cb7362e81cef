//! Cameras.

use glam::{DMat4, DVec3};

/// A camera placed in the world. The picture's size decides its aspect ratio.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The name in the file, or empty.
    pub name: String,
    /// A rotation and a translation, with no scale. The camera looks along its -Z, with +Y up.
    pub world_from_view: DMat4,
    /// The lens.
    pub projection: Projection,
}

impl Camera {
    /// A camera at `eye` that looks at `target`, with +Y up, or -Z if it looks straight up or down.
    ///
    /// If the two points are the same, it looks along -Z.
    pub fn looking_at(eye: DVec3, target: DVec3, projection: Projection) -> Self {
        let back = (eye - target).normalize_or(DVec3::Z);
        let right = DVec3::Y.cross(back).normalize_or(DVec3::X * back.y.signum());
        Self { name: String::new(), world_from_view: frame(right, back, eye), projection }
    }
}

/// The rigid transform with these unit, perpendicular X and Z axes.
fn frame(right: DVec3, back: DVec3, origin: DVec3) -> DMat4 {
    DMat4::from_cols(right.extend(0.0), back.cross(right).extend(0.0), back.extend(0.0), origin.extend(1.0))
}

/// The rigid transform with the same origin and Z axis, unless an axis is scaled by 0.
pub(crate) fn without_scale(transform: DMat4) -> Option<DMat4> {
    transform.x_axis.truncate().try_normalize()?;
    let back = transform.z_axis.truncate().try_normalize()?;
    let right = transform.y_axis.truncate().cross(back).try_normalize()?;
    Some(frame(right, back, transform.w_axis.truncate()))
}

/// A camera's lens. Distances are in world units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Projection {
    /// Things shrink with distance.
    Perspective {
        /// The whole vertical angle, between 0 and π.
        vertical_fov: f32,
        /// The near plane, above 0.
        near: f32,
        /// The far plane, or `None` for infinity.
        far: Option<f32>,
    },
    /// Things keep their size.
    Orthographic {
        /// Half the width that the file asks for.
        half_width: f32,
        /// Half the height of the view.
        half_height: f32,
        /// The near plane.
        near: f32,
        /// The far plane.
        far: f32,
    },
}
