//! Converts the host's vectors and matrices, of whichever maths library.

use glam::{Mat4, Vec3};
use mint::{ColumnMatrix4, Vector3};

pub(crate) fn vector(value: impl Into<Vector3<f32>>) -> Vec3 {
    Vec3::from_array(value.into().into())
}

pub(crate) fn matrix(value: impl Into<ColumnMatrix4<f32>>) -> Mat4 {
    Mat4::from_cols_array_2d(&value.into().into())
}
