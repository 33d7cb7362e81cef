//! How the maps store depth, and the errors that follow from it.

use super::{BiasKind, Config, Filtering};
use crate::settings::Depth;

impl Config {
    /// Whether depth runs from 1 at the light to 0 far from it. The classic biases assume the opposite.
    pub fn reversed(&self) -> bool {
        self.lookup.bias == BiasKind::Plane
    }

    /// The depth of a texel that holds no caster.
    pub fn far_depth(&self) -> f32 {
        if self.reversed() { 0.0 } else { 1.0 }
    }

    /// Whether depth is as precise, for its size, at any distance from a spot or point light.
    pub(crate) fn depth_is_relative(&self) -> bool {
        self.reversed() && self.depth == Depth::Bits32 && self.device.fine_depth_near_zero
    }

    /// A bound on the error of a stored depth, apart from that which is in proportion to it. Rounding to 16 bits costs
    /// half a step, and the rasteriser's single precision a little more. With more bits, that precision is the limit.
    pub(crate) fn depth_step(&self) -> f32 {
        match self.depth {
            Depth::Bits16 => 0.6 / 65535.0,
            _ if self.depth_is_relative() => 0.0,
            _ => 1.5 * f32::EPSILON,
        }
    }

    /// How far silhouette lines are pulled towards the light, in stored depth, so that rounding does not hide them
    /// behind their own triangles. Both are rounded, so it is two steps of 16 bits. Otherwise it is some seven steps
    /// of 24 bits, which also covers the rasteriser's single precision. Relative depth has no fixed step.
    pub fn line_depth_step(&self) -> f32 {
        match self.depth {
            Depth::Bits16 => 2.0 / 65535.0,
            _ if self.depth_is_relative() => 0.0,
            _ => 4e-7,
        }
    }

    /// The k of [`Bias::Angle`](crate::Bias::Angle).
    pub(crate) fn angle_bias_factor(&self) -> f32 {
        if self.technique.filtering == Filtering::Nearest { 0.001 } else { 0.0005 }
    }
}
