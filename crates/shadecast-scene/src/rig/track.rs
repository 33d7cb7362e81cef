//! Keyframes, interpolated as in appendix C of the glTF 2.0 specification.

use std::sync::Arc;

use glam::{DQuat, DVec3, DVec4};

use super::Node;
use super::factors::Factor;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Property {
    Translation,
    Rotation,
    Scale,
    Weights,
    /// The weight of the morph target with this index.
    Weight(usize),
    Visible,
    /// Of a light, a camera or a material.
    Factor(Factor),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interpolation {
    Step,
    Linear,
    /// Each key has an in-tangent, a value and an out-tangent.
    CubicSpline,
}

#[derive(Clone, Debug)]
pub(crate) struct Channel {
    /// The file's index of the node, or of what has the factor.
    pub owner: usize,
    pub property: Property,
    pub interpolation: Interpolation,
    /// At least one.
    pub times: Arc<[f32]>,
    pub values: Arc<[f32]>,
    /// The numbers in one value.
    pub width: usize,
}

impl Channel {
    pub fn node(&self) -> Option<usize> {
        (!matches!(self.property, Property::Factor(_))).then_some(self.owner)
    }

    pub fn apply(&self, time: f64, node: &mut Node) {
        let value = self.sample(time);
        if let (Property::Translation | Property::Rotation | Property::Scale, Some(matrix)) =
            (self.property, &node.matrix)
        {
            // The specification forbids a matrix on an animated node, but exporters write them.
            if matrix.determinant().is_normal() {
                (node.scale, node.rotation, node.translation) = matrix.to_scale_rotation_translation();
            }
            node.matrix = None;
        }
        match self.property {
            Property::Translation => node.translation = DVec3::from_slice(&value),
            Property::Rotation => node.rotation = rotation(&value),
            Property::Scale => node.scale = DVec3::from_slice(&value),
            Property::Weights => node.weights = value.iter().map(|&weight| weight as f32).collect(),
            Property::Weight(target) => {
                node.weights.resize(node.weights.len().max(target + 1), 0.0);
                node.weights[target] = value[0] as f32;
            }
            Property::Visible => node.visible = value[0] != 0.0,
            Property::Factor(_) => {}
        }
    }

    pub fn sample(&self, time: f64) -> Vec<f64> {
        let is_cubic = self.interpolation == Interpolation::CubicSpline;
        let part = |index: usize| self.values[index * self.width..][..self.width].iter().copied().map(f64::from);
        let value = |key: usize| part(if is_cubic { 3 * key + 1 } else { key });
        // Keys are f32, so a frame's time may fall a rounding error short of the key that it is meant to be on.
        let next = self.times.partition_point(|&key| key <= time as f32);
        if next == 0 || next == self.times.len() || self.interpolation == Interpolation::Step {
            return value(next.saturating_sub(1)).collect();
        }
        let last = next - 1;
        let span = f64::from(self.times[next]) - f64::from(self.times[last]);
        let t = ((time - f64::from(self.times[last])) / span).clamp(0.0, 1.0);
        let ends = value(last).zip(value(next));
        if is_cubic {
            let tangents = part(3 * last + 2).zip(part(3 * next));
            let ease = t * t * (3.0 - 2.0 * t);
            let hermite = |((a, b), (out, into)): ((f64, f64), (f64, f64))| {
                a + (b - a) * ease + span * t * (1.0 - t) * (out * (1.0 - t) - into * t)
            };
            ends.zip(tangents).map(hermite).collect()
        } else if self.property == Property::Rotation {
            let [from, to] = [last, next].map(|key| rotation(&value(key).collect::<Vec<_>>()));
            from.slerp(to, t).to_array().into()
        } else {
            ends.map(|(a, b)| a + (b - a) * t).collect()
        }
    }
}

/// The unit quaternion along four numbers. Zero is no rotation, and NaN stays NaN.
pub(crate) fn rotation(numbers: &[f64]) -> DQuat {
    let vector = DVec4::from_slice(numbers);
    if vector == DVec4::ZERO { DQuat::IDENTITY } else { DQuat::from_vec4(vector / vector.length()) }
}
