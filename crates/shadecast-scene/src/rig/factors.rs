//! What `KHR_animation_pointer` can change of lights, cameras and materials: all that moves a shadow, or decides what is seen.

use std::f32::consts::PI;

use glam::{Affine2, Vec2};

use crate::{AlphaMode, Camera, Light, LightKind, Material, Projection};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Factor {
    Light(OfLight),
    Camera(OfCamera),
    Material(OfMaterial),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OfLight {
    Color,
    Intensity,
    Range,
    InnerAngle,
    OuterAngle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OfCamera {
    FieldOfView,
    HalfWidth,
    HalfHeight,
    Near,
    Far,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OfMaterial {
    BaseColor,
    Cutoff,
    Metallic,
    Transmission,
    DiffuseTransmission,
    VolumeColor,
    VolumeDistance,
    VolumeThickness,
    UvOffset,
    UvRotation,
    UvScale,
}

impl Factor {
    /// The numbers in its value.
    pub fn width(self) -> usize {
        match self {
            Self::Material(OfMaterial::BaseColor) => 4,
            Self::Light(OfLight::Color) | Self::Material(OfMaterial::VolumeColor) => 3,
            Self::Material(OfMaterial::UvOffset | OfMaterial::UvScale) => 2,
            _ => 1,
        }
    }
}

/// The parts of a `KHR_texture_transform`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UvPlacement {
    pub offset: Vec2,
    pub rotation: f32,
    pub scale: Vec2,
}

impl UvPlacement {
    pub fn matrix(self) -> Affine2 {
        Affine2::from_scale_angle_translation(self.scale, -self.rotation, self.offset)
    }
}

/// A factor's finite value at some moment, padded with zeros.
pub(super) type Value = [f32; 4];

pub(super) fn set_light(light: &mut Light, factor: OfLight, [x, y, z, _]: Value) {
    match (factor, &mut light.kind) {
        (OfLight::Color, _) => light.color = [x, y, z].map(|channel| channel.max(0.0)),
        (OfLight::Intensity, _) => light.intensity = x.max(0.0),
        (OfLight::Range, LightKind::Point | LightKind::Spot { .. }) if x > 0.0 => light.range = Some(x),
        (OfLight::InnerAngle, LightKind::Spot { inner_angle, .. }) => *inner_angle = x.clamp(0.0, PI),
        // A cone that has closed still needs a shadow view.
        (OfLight::OuterAngle, LightKind::Spot { outer_angle, .. }) => *outer_angle = x.clamp(1e-3, PI),
        _ => {}
    }
}

/// A value that would leave the camera seeing nothing is ignored.
pub(super) fn set_camera(camera: &mut Camera, factor: OfCamera, [x, ..]: Value) {
    use Projection::{Orthographic, Perspective};
    match (factor, &mut camera.projection) {
        (OfCamera::FieldOfView, Perspective { vertical_fov, .. }) if x > 0.0 && x < PI => *vertical_fov = x,
        (OfCamera::Near, Perspective { near, far, .. }) if x > 0.0 && far.is_none_or(|far| far > x) => *near = x,
        (OfCamera::Far, Perspective { near, far, .. }) if x > *near => *far = Some(x),
        (OfCamera::HalfWidth, Orthographic { half_width, .. }) if x != 0.0 => *half_width = x.abs(),
        (OfCamera::HalfHeight, Orthographic { half_height, .. }) if x != 0.0 => *half_height = x.abs(),
        (OfCamera::Near, Orthographic { near, far, .. }) if x < *far => *near = x,
        (OfCamera::Far, Orthographic { near, far, .. }) if x > *near => *far = x,
        _ => {}
    }
}

pub(super) fn set_material(material: &mut Material, uvs: &mut UvPlacement, factor: OfMaterial, value: Value) {
    let ([x, y, ..], shares @ [share, green, blue, _]) = (value, value.map(|it| it.clamp(0.0, 1.0)));
    match (factor, &mut material.alpha_mode, &mut material.volume) {
        (OfMaterial::BaseColor, ..) => material.base_color = shares,
        (OfMaterial::Cutoff, AlphaMode::Mask { cutoff }, _) => *cutoff = x.max(0.0),
        (OfMaterial::Metallic, ..) => material.metallic = share,
        (OfMaterial::Transmission, ..) => material.transmission = share,
        (OfMaterial::DiffuseTransmission, ..) => material.diffuse_transmission = share,
        (OfMaterial::VolumeColor, _, Some(volume)) => volume.color = [share, green, blue],
        (OfMaterial::VolumeDistance, _, Some(volume)) if x > 0.0 => volume.distance = x,
        (OfMaterial::VolumeThickness, _, Some(volume)) => volume.thickness = x.max(0.0),
        (OfMaterial::UvOffset, ..) => uvs.offset = Vec2::new(x, y),
        (OfMaterial::UvRotation, ..) => uvs.rotation = x,
        (OfMaterial::UvScale, ..) => uvs.scale = Vec2::new(x, y),
        _ => {}
    }
}
