//! A light's own axes: x to the right of its map, y down it, z away from the light.

use std::f64::consts::PI;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use crate::Light;
use crate::layer_bits::LayerBits;
use crate::light::{Kind, Lens};

/// Wider spots get cube faces, since one map would spend most of its texels on the rim.
const WIDEST_SINGLE_MAP: f64 = 60.0_f64.to_radians();
/// In radians. Lets a spot of exactly [`WIDEST_SINGLE_MAP`], rounded to single precision, still get one map.
const ANGLE_ROUNDING: f64 = 1e-6;
/// The narrowest slope of a spot's map, so that a cone with no width can be projected.
const NARROWEST_SPOT: f64 = 1e-4;
/// A cone stops this far short of π radians, where its rim's slope would be undefined.
const SHORT_OF_PI: f64 = 1e-9;
/// The sine of the least angle between a light and its up vector. Nearer than that, rounding would spin the map.
const LEAST_UP_SINE: f64 = 1e-3;
/// Widens a cone's cosine by a few rounding steps, so that a cone of π radians holds every direction.
const COSINE_ROUNDING: f64 = 1e-6;

/// The least cosine, from a cone's axis, of the directions that shaders count as inside it.
pub(crate) fn cone_cosine(half_angle: f64) -> f64 {
    half_angle.cos() - COSINE_ROUNDING
}

/// Where a light's shadow is defined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Domain {
    Everywhere,
    /// `half` is half the width and height, in a view's units. A `fixed` frustum is one that the host gave.
    Frustum {
        half: DVec2,
        near: f64,
        far: f64,
        fixed: bool,
    },
    Cone {
        half_angle: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LightFrame {
    pub position: DVec3,
    pub world_from_light: DMat3,
    pub perspective: bool,
    pub has_faces: bool,
    pub range: f64,
    pub domain: Domain,
    pub layers: LayerBits,
}

impl LightFrame {
    pub fn new(light: &Light, camera_layers: u32) -> Self {
        let forward = light.direction.as_dvec3().normalize();
        // A sun's x stays level, so that a map's rows follow the ground whichever axis is up in most scenes.
        let ups = [light.frustum.map_or(DVec3::Y, |frustum| frustum.up.as_dvec3().normalize_or_zero()), DVec3::Y];
        let right = ups.map(|up| forward.cross(up)).into_iter().find(|right| right.length() > LEAST_UP_SINE);
        let right = right.unwrap_or(forward.cross(DVec3::Z)).normalize();
        let mut frame = Self {
            position: light.position.as_dvec3(),
            world_from_light: DMat3::from_cols(right, forward.cross(right), forward),
            perspective: light.kind != Kind::Sun,
            has_faces: false,
            range: if light.kind == Kind::Sun { f64::INFINITY } else { light.range.into() },
            domain: Domain::Everywhere,
            layers: LayerBits { light: light.layers, camera: camera_layers },
        };
        match (light.frustum, light.kind) {
            (Some(frustum), _) => {
                let half = match frustum.lens {
                    Lens::Perspective { field_of_view } => DVec2::splat((f64::from(field_of_view) * 0.5).tan()),
                    Lens::Orthographic { eye, size } => {
                        frame.position = eye.as_dvec3();
                        DVec2::from(size.map(f64::from)) * 0.5
                    }
                };
                frame.domain =
                    Domain::Frustum { half, near: frustum.near.into(), far: frustum.far.into(), fixed: true };
            }
            (None, Kind::Spot { half_angle }) if f64::from(half_angle) <= WIDEST_SINGLE_MAP + ANGLE_ROUNDING => {
                let half = DVec2::splat(f64::from(half_angle).tan().max(NARROWEST_SPOT));
                frame.domain = Domain::Frustum { half, near: 0.0, far: f64::INFINITY, fixed: false };
            }
            (None, Kind::Spot { half_angle }) => {
                (frame.has_faces, frame.domain) =
                    (true, Domain::Cone { half_angle: f64::from(half_angle).min(PI - SHORT_OF_PI) });
            }
            (None, Kind::Point) => (frame.has_faces, frame.world_from_light) = (true, DMat3::IDENTITY),
            (None, Kind::Sun) => {}
        }
        frame
    }

    /// Whether this is a sun whose cascades are fitted to the camera.
    pub fn has_cascades(&self) -> bool {
        self.domain == Domain::Everywhere && !self.perspective
    }

    pub fn view_from_world(&self, face: Option<u8>) -> DAffine3 {
        let light_from_face = face.map_or(DMat3::IDENTITY, light_from_face);
        DAffine3::from_mat3((self.world_from_light * light_from_face).transpose())
            * DAffine3::from_translation(-self.position)
    }
}

/// The faces in the order and orientation of a cube map whose y is flipped, which keeps them right-handed.
fn light_from_face(face: u8) -> DMat3 {
    let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
    let [right, down, forward] =
        [[-z, y, x], [z, y, -x], [x, z, -y], [x, -z, y], [x, y, z], [-x, y, -z]][usize::from(face)];
    DMat3::from_cols(right, down, forward)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_view_is_a_rotation_even_for_vertical_lights() {
        let directions = [[0.0, 1.0, 0.0], [0.0, -1.0, 0.0], [1e-7, -1.0, 0.0], [0.0, 0.0, 1e-30], [3e30, 1e30, 0.0]];
        for direction in directions {
            let frame = LightFrame::new(&Light::spot([1.0, 2.0, 3.0], direction, 1.5), u32::MAX);
            for face in (0..6).map(Some).chain([None]) {
                let rotation = frame.view_from_world(face).matrix3;
                assert!((rotation * rotation.transpose()).abs_diff_eq(DMat3::IDENTITY, 1e-12));
                assert!(rotation.determinant() > 0.0);
            }
        }
    }
}
