//! Reads animations of nodes.

use std::collections::HashMap;
use std::sync::Arc;

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::schema::{self, ChannelTarget, Document};
use super::{item, label};
use crate::rig::track::{Channel, Interpolation, Property};
use crate::{Animation, Rig};

pub(super) fn add(document: &Document, buffers: &Buffers, rig: &mut Rig) -> Result<(), String> {
    let mut reader = Reader { document, buffers, numbers: HashMap::new() };
    for (index, source) in document.animations.iter().enumerate() {
        let channels = source.channels.iter().filter_map(|channel| reader.channel(source, channel).transpose());
        let channels = channels.collect::<Result<Vec<_>, _>>();
        let channels = channels.map_err(|why| format!("{}: {why}", label("animation", index, &source.name)))?;
        let ends = channels.iter().filter_map(|channel| channel.times.last()).filter(|end| end.is_finite());
        let duration = ends.copied().fold(0.0, f32::max).into();
        rig.animations.push(Animation { name: source.name.clone().unwrap_or_default(), duration, channels });
    }
    Ok(())
}

/// `None` for what is not animated here, such as a material's colour.
fn target(target: &ChannelTarget) -> Option<(usize, Property)> {
    let (node, path) = match target.path.as_str() {
        "pointer" => {
            let (node, path) = target.extensions.pointer.pointer.strip_prefix("/nodes/")?.split_once('/')?;
            (node.parse().ok()?, path)
        }
        path => (target.node?, path),
    };
    let property = match path {
        "translation" => Property::Translation,
        "rotation" => Property::Rotation,
        "scale" => Property::Scale,
        "weights" => Property::Weights,
        "extensions/KHR_node_visibility/visible" => Property::Visible,
        _ => return None,
    };
    Some((node, property))
}

struct Reader<'a> {
    document: &'a Document,
    buffers: &'a Buffers<'a>,
    /// By accessor and width. Hundreds of channels often share their times.
    numbers: HashMap<(usize, usize), Arc<[f32]>>,
}

impl Reader<'_> {
    fn channel(&mut self, animation: &schema::Animation, channel: &schema::Channel) -> Result<Option<Channel>, String> {
        let Some((node, property)) = target(&channel.target) else { return Ok(None) };
        item(&self.document.nodes, node, "node")?;
        let sampler = item(&animation.samplers, channel.sampler, "sampler")?;
        let interpolation = match sampler.interpolation.as_deref() {
            Some("STEP") => Interpolation::Step,
            Some("CUBICSPLINE") => Interpolation::CubicSpline,
            _ => Interpolation::Linear,
        };
        let components = match property {
            Property::Translation | Property::Scale => 3,
            Property::Rotation => 4,
            Property::Weights | Property::Visible => 1,
        };
        let (times, values) = (self.numbers(sampler.input, 1)?, self.numbers(sampler.output, components)?);
        if times.is_empty() {
            return Ok(None);
        }
        let parts = times.len() * if interpolation == Interpolation::CubicSpline { 3 } else { 1 };
        let width = if property == Property::Weights { (values.len() / parts).max(1) } else { components };
        if values.len() < parts * width {
            return Err(format!("accessor {} has too few values for {} keys", sampler.output, times.len()));
        }
        Ok(Some(Channel { node, property, interpolation, times, values, width }))
    }

    fn numbers(&mut self, index: usize, width: usize) -> Result<Arc<[f32]>, String> {
        if let Some(numbers) = self.numbers.get(&(index, width)) {
            return Ok(Arc::clone(numbers));
        }
        let accessor = Accessor::open(self.document, self.buffers, index, width..=width)?;
        self.buffers.files.budget.spend(accessor.count, 2 * width * size_of::<f32>())?;
        let elements = (0..accessor.count as u32).map(|element| accessor.floats::<4>(element));
        let numbers: Arc<[f32]> = elements.flat_map(|element| element.into_iter().take(width)).collect();
        self.numbers.insert((index, width), Arc::clone(&numbers));
        Ok(numbers)
    }
}
