//! Punctual lights, in glTF's units.

use glam::{DVec3, Vec3};

/// A light placed in the world.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// The name in the file, or empty.
    pub name: String,
    /// Sun, point or spot.
    pub kind: LightKind,
    /// Where it is. A sun ignores it.
    pub position: DVec3,
    /// The unit direction in which its light travels. A point light ignores it.
    pub direction: Vec3,
    /// Linear RGB. Default: white.
    pub color: [f32; 3],
    /// Lux for a sun, candela for the others. Default: 1.
    pub intensity: f32,
    /// The distance in world units at which a point or spot has faded out. Default: none.
    pub range: Option<f32>,
    /// Whether it casts shadows. Default: true.
    pub shadows: bool,
    /// Its diameter, for soft shadows: radians for a sun, world units for the others. Default: the renderer's choice.
    pub size: Option<f32>,
    /// A fixed shadow frustum for a spot, in place of a fitted one. Default: none.
    pub frustum: Option<ShadowFrustum>,
    /// The [layers](crate::Instance::layers) that block it, as bits. Default: all.
    pub layers: u32,
}

impl Light {
    /// A sun whose light travels along `direction`.
    pub fn sun(direction: Vec3) -> Self {
        Self::new(LightKind::Sun, DVec3::ZERO, direction)
    }

    /// A light that shines every way from `position`.
    pub fn point(position: DVec3) -> Self {
        Self::new(LightKind::Point, position, Vec3::NEG_Z)
    }

    /// A cone of light, which fades between the two half-angles.
    pub fn spot(position: DVec3, direction: Vec3, inner_angle: f32, outer_angle: f32) -> Self {
        Self::new(LightKind::Spot { inner_angle, outer_angle }, position, direction)
    }

    pub(crate) fn new(kind: LightKind, position: DVec3, direction: Vec3) -> Self {
        Self {
            name: String::new(),
            kind,
            position,
            direction: direction.normalize_or(Vec3::NEG_Y),
            color: [1.0; 3],
            intensity: 1.0,
            range: None,
            shadows: true,
            size: None,
            frustum: None,
            layers: u32::MAX,
        }
    }
}

/// The shape of a light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LightKind {
    /// Parallel rays.
    Sun,
    /// Rays every way from one place.
    Point,
    /// A cone.
    Spot {
        /// The angle from the axis at which the light starts to fade.
        inner_angle: f32,
        /// The angle from the axis at which it is gone.
        outer_angle: f32,
    },
}

/// A square perspective frustum along a spot's direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShadowFrustum {
    /// The direction of the map's top edge.
    pub up: Vec3,
    /// The whole angle between opposite sides.
    pub field_of_view: f32,
    /// The near plane, in world units.
    pub near: f32,
    /// The far plane, in world units.
    pub far: f32,
}
