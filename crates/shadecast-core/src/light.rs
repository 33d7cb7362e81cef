//! Lights, as far as shadows care: where they are and how far they reach.

use std::f32::consts::PI;

use glam::Vec3;
use mint::Vector3;

use crate::error::{Error, finite, require};
use crate::math::vector;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Sun,
    Spot { half_angle: f32 },
    Point,
}

/// A source of light. Its colour and strength are the host's business.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub(crate) kind: Kind,
    pub(crate) position: Vec3,
    pub(crate) direction: Vec3,
    pub(crate) range: f32,
    pub(crate) size: f32,
    pub(crate) shadows: bool,
    pub(crate) frustum: Option<Frustum>,
    pub(crate) layers: u32,
    pub(crate) priority: f32,
}

impl Light {
    /// Half of the light's size: a slope for a sun, else world units.
    pub(crate) fn radius(&self) -> f64 {
        let radius = f64::from(self.size) * 0.5;
        if self.kind == Kind::Sun { radius.tan() } else { radius }
    }

    const BASE: Self = Self {
        kind: Kind::Point,
        position: Vec3::ZERO,
        direction: Vec3::Z,
        range: f32::INFINITY,
        size: 0.0,
        shadows: true,
        frustum: None,
        layers: u32::MAX,
        priority: 1.0,
    };

    /// Parallel light that travels along `direction`, of any length.
    pub fn sun(direction: impl Into<Vector3<f32>>) -> Self {
        Self { kind: Kind::Sun, direction: vector(direction), size: 0.53_f32.to_radians(), ..Self::BASE }
    }

    /// Light in all directions from a world position.
    pub fn point(position: impl Into<Vector3<f32>>) -> Self {
        Self { position: vector(position), ..Self::BASE }
    }

    /// A cone of light. `half_angle` is from the axis to the rim, from 0 to π radians.
    pub fn spot(position: impl Into<Vector3<f32>>, direction: impl Into<Vector3<f32>>, half_angle: f32) -> Self {
        Self { kind: Kind::Spot { half_angle }, position: vector(position), direction: vector(direction), ..Self::BASE }
    }

    /// How far a spot or point light reaches, in world units. The default is no limit. A sun ignores it.
    #[must_use]
    pub fn with_range(self, range: f32) -> Self {
        Self { range, ..self }
    }

    /// The light's diameter, for [`Filter::Soft`](crate::Filter::Soft) and [`Filter::Area`](crate::Filter::Area):
    /// radians for a sun (by default 0.53°, as seen from Earth), and world units for the others (by default 0).
    #[must_use]
    pub fn with_size(self, size: f32) -> Self {
        Self { size, ..self }
    }

    /// Whether the light casts shadows. The default is true.
    #[must_use]
    pub fn with_shadows(self, shadows: bool) -> Self {
        Self { shadows, ..self }
    }

    /// Draws one map through this frustum, in place of the views that are fitted to the scene by default.
    #[must_use]
    pub fn with_frustum(self, frustum: Frustum) -> Self {
        Self { frustum: Some(frustum), ..self }
    }

    /// The layers whose casters block this light, as bits. The default is all 32. `Shadows::set_layers` puts a caster
    /// on layers.
    #[must_use]
    pub fn with_layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// The light's weight when the budget is short, which multiplies the count of pixels that it lights. More gives it
    /// larger maps, and keeps its shadows longer. Suns are still the last to lose theirs. The default is 1.
    #[must_use]
    pub fn with_priority(self, priority: f32) -> Self {
        Self { priority, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        finite("the light's priority", [&self.priority])?;
        require(self.priority > 0.0, "the light's priority", "it must be positive")?;
        finite("the light's position", self.position.as_ref())?;
        finite("the light's direction", self.direction.as_ref())?;
        finite("the light's size", [&self.size])?;
        if self.range.is_nan() {
            return Err(Error::NotFinite { what: "the light's range" });
        }
        require(self.direction != Vec3::ZERO, "the light's direction", "it has no length")?;
        require(self.range > 0.0, "the light's range", "it must be positive")?;
        require(self.size >= 0.0, "the light's size", "it is negative")?;
        match self.kind {
            Kind::Sun => require(self.size < PI, "the sun's size", "it must be under π radians")?,
            Kind::Spot { half_angle } => {
                finite("the spot's angle", [&half_angle])?;
                require((0.0..=PI).contains(&half_angle), "the spot's angle", "it must be from 0 to π radians")?;
            }
            Kind::Point => {}
        }
        self.frustum.map_or(Ok(()), |frustum| frustum.check(self.kind))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lens {
    Perspective { field_of_view: f32 },
    Orthographic { eye: Vec3, size: [f32; 2] },
}

/// A host's own shadow frustum, along the light's direction. Only what is inside it casts, and a
/// surface outside it gets [`Settings::outside`](crate::Settings::outside).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    pub(crate) lens: Lens,
    pub(crate) up: Vec3,
    pub(crate) near: f32,
    pub(crate) far: f32,
}

impl Frustum {
    /// A square frustum for a spot: its whole angle in radians, and distances from the light in world units.
    pub fn perspective(up: impl Into<Vector3<f32>>, field_of_view: f32, near: f32, far: f32) -> Self {
        Self { lens: Lens::Perspective { field_of_view }, up: vector(up), near, far }
    }

    /// A box for a sun, centred on the line through `eye`: its width and height, and distances from `eye`,
    /// in world units.
    pub fn orthographic(
        eye: impl Into<Vector3<f32>>,
        up: impl Into<Vector3<f32>>,
        size: [f32; 2],
        near: f32,
        far: f32,
    ) -> Self {
        Self { lens: Lens::Orthographic { eye: vector(eye), size }, up: vector(up), near, far }
    }

    fn check(&self, kind: Kind) -> Result<(), Error> {
        const WHAT: &str = "the light's frustum";
        finite(WHAT, self.up.as_ref().iter().chain([&self.near, &self.far]))?;
        require(self.near < self.far, WHAT, "near must be less than far")?;
        match (self.lens, kind) {
            (Lens::Perspective { field_of_view }, Kind::Spot { .. }) => {
                finite(WHAT, [&field_of_view])?;
                require(field_of_view > 0.0 && field_of_view < PI, WHAT, "its angle must be between 0 and π")?;
                require(self.near > 0.0, WHAT, "near must be positive")
            }
            (Lens::Orthographic { eye, size }, Kind::Sun) => {
                finite(WHAT, eye.as_ref().iter().chain(&size))?;
                require(size.iter().all(|side| *side > 0.0), WHAT, "its width and height must be positive")
            }
            _ => require(false, WHAT, "a sun takes an orthographic one, a spot a perspective one, a point light none"),
        }
    }
}
