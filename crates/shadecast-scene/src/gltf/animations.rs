//! Reads animations.

use std::collections::HashMap;
use std::sync::Arc;

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::schema::{self, ChannelTarget, Document};
use super::{item, label};
use crate::rig::factors::{Factor, OfCamera, OfLight, OfMaterial};
use crate::rig::track::{Channel, Interpolation, Property};
use crate::{Animation, Rig, Scene};

pub(super) fn add(document: &Document, buffers: &Buffers, rig: &mut Rig, scene: &mut Scene) -> Result<(), String> {
    let mut reader = Reader { document, buffers, numbers: HashMap::new(), heirs: HashMap::new(), ignored: Vec::new() };
    for (index, node) in document.nodes.iter().enumerate() {
        if let (Some(mesh), None) = (node.mesh, &node.weights) {
            reader.heirs.entry(mesh).or_default().push(index);
        }
    }
    for (index, source) in document.animations.iter().enumerate() {
        let context = |why| format!("{}: {why}", label("animation", index, &source.name));
        let mut channels = Vec::new();
        for channel in &source.channels {
            channels.extend(reader.channels(source, channel).map_err(context)?);
        }
        let ends = channels.iter().filter_map(|channel| channel.times.last()).filter(|end| end.is_finite());
        let duration = ends.copied().fold(0.0, f32::max).into();
        rig.animations.push(Animation { name: source.name.clone().unwrap_or_default(), duration, channels });
    }
    match &reader.ignored[..] {
        [] => {}
        [only] => scene.warn(format!("the animation of {only} is not played")),
        [first, rest @ ..] => scene.warn(format!("the animations of {first} and {} more are not played", rest.len())),
    }
    Ok(())
}

/// What holds an animated property.
#[derive(Clone, Copy)]
enum Owner {
    Node(usize),
    Mesh(usize),
    /// A light, a camera or a material, as the property tells.
    Other(usize),
}

/// `None` for what is not animated here, such as a material's roughness.
fn target(target: &ChannelTarget) -> Option<(Owner, Property)> {
    let (owner, path) = match target.path.as_str() {
        "pointer" => match target.extensions.pointer.pointer.splitn(4, '/').collect::<Vec<_>>()[..] {
            ["", "nodes", node, path] => (Owner::Node(node.parse().ok()?), path),
            ["", "meshes", mesh, path] if path.starts_with("weights") => (Owner::Mesh(mesh.parse().ok()?), path),
            _ => {
                return factor(&target.extensions.pointer.pointer)
                    .map(|(at, it)| (Owner::Other(at), Property::Factor(it)));
            }
        },
        path => (Owner::Node(target.node?), path),
    };
    let property = match path {
        "translation" => Property::Translation,
        "rotation" => Property::Rotation,
        "scale" => Property::Scale,
        "weights" => Property::Weights,
        "extensions/KHR_node_visibility/visible" => Property::Visible,
        _ => Property::Weight(path.strip_prefix("weights/")?.parse().ok()?),
    };
    Some((owner, property))
}

/// What a pointer names, if that is not of a node or a mesh, with the index of what has it.
fn factor(pointer: &str) -> Option<(usize, Factor)> {
    let in_list = |list: &str| {
        let (index, path) = pointer.strip_prefix(list)?.split_once('/')?;
        Some((index.parse().ok()?, path))
    };
    if let Some((light, path)) = in_list("/extensions/KHR_lights_punctual/lights/") {
        let factor = match path {
            "color" => OfLight::Color,
            "intensity" => OfLight::Intensity,
            "range" => OfLight::Range,
            "spot/innerConeAngle" => OfLight::InnerAngle,
            "spot/outerConeAngle" => OfLight::OuterAngle,
            _ => return None,
        };
        return Some((light, Factor::Light(factor)));
    }
    if let Some((camera, path)) = in_list("/cameras/") {
        let factor = match path {
            "perspective/yfov" => OfCamera::FieldOfView,
            "orthographic/xmag" => OfCamera::HalfWidth,
            "orthographic/ymag" => OfCamera::HalfHeight,
            "perspective/znear" | "orthographic/znear" => OfCamera::Near,
            "perspective/zfar" | "orthographic/zfar" => OfCamera::Far,
            _ => return None,
        };
        return Some((camera, Factor::Camera(factor)));
    }
    let (material, path) = in_list("/materials/")?;
    let of_uvs = path.strip_prefix("pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/");
    let factor = match (path, of_uvs) {
        ("pbrMetallicRoughness/baseColorFactor", _) => OfMaterial::BaseColor,
        ("pbrMetallicRoughness/metallicFactor", _) => OfMaterial::Metallic,
        ("alphaCutoff", _) => OfMaterial::Cutoff,
        ("extensions/KHR_materials_transmission/transmissionFactor", _) => OfMaterial::Transmission,
        ("extensions/KHR_materials_diffuse_transmission/diffuseTransmissionFactor", _) => {
            OfMaterial::DiffuseTransmission
        }
        ("extensions/KHR_materials_volume/attenuationColor", _) => OfMaterial::VolumeColor,
        ("extensions/KHR_materials_volume/attenuationDistance", _) => OfMaterial::VolumeDistance,
        ("extensions/KHR_materials_volume/thicknessFactor", _) => OfMaterial::VolumeThickness,
        (_, Some("offset")) => OfMaterial::UvOffset,
        (_, Some("rotation")) => OfMaterial::UvRotation,
        (_, Some("scale")) => OfMaterial::UvScale,
        _ => return None,
    };
    Some((material, Factor::Material(factor)))
}

struct Reader<'a> {
    document: &'a Document,
    buffers: &'a Buffers<'a>,
    /// By accessor and width. Hundreds of channels often share their times.
    numbers: HashMap<(usize, usize), Arc<[f32]>>,
    /// By mesh, the nodes that take its weights because they have none of their own.
    heirs: HashMap<usize, Vec<usize>>,
    /// The pointers that are not played.
    ignored: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    /// One for each node that the file's channel moves.
    fn channels(&mut self, animation: &schema::Animation, source: &'a schema::Channel) -> Result<Vec<Channel>, String> {
        let Some((nodes, property)) = self.resolve(&source.target)? else {
            let pointer = &source.target.extensions.pointer.pointer;
            self.ignored.extend((!pointer.is_empty()).then_some(pointer.as_str()));
            return Ok(Vec::new());
        };
        // A node's weights grow to hold the one that is set.
        let weights = if let Property::Weight(target) = property { target + 1 } else { 0 };
        self.buffers.files.budget.spend(nodes.len(), size_of::<Channel>() + weights * size_of::<f32>())?;
        nodes.into_iter().filter_map(|node| self.channel(animation, source, node, property).transpose()).collect()
    }

    /// The nodes that a target moves, or `None` if it is not animated here or names what the file lacks.
    fn resolve(&self, source: &ChannelTarget) -> Result<Option<(Vec<usize>, Property)>, String> {
        let Some((owner, property)) = target(source) else { return Ok(None) };
        let (nodes, mesh) = match owner {
            Owner::Node(node) => (vec![node], item(&self.document.nodes, node, "node")?.mesh),
            Owner::Mesh(mesh) => (self.heirs.get(&mesh).cloned().unwrap_or_default(), Some(mesh)),
            Owner::Other(index) => (vec![index], None),
        };
        let primitives = mesh.and_then(|mesh| self.document.meshes.get(mesh)).map_or(&[][..], |mesh| &mesh.primitives);
        Ok(match property {
            Property::Factor(factor) if nodes[0] >= self.owners(factor) => None,
            Property::Weight(target) if primitives.iter().all(|primitive| primitive.targets.len() <= target) => None,
            _ => Some((nodes, property)),
        })
    }

    /// How many of the things that have such a factor the file has.
    fn owners(&self, factor: Factor) -> usize {
        match factor {
            Factor::Light(_) => self.document.extensions.punctual.lights.len(),
            Factor::Camera(_) => self.document.cameras.len(),
            Factor::Material(_) => self.document.materials.len(),
        }
    }

    fn channel(
        &mut self,
        animation: &schema::Animation,
        channel: &schema::Channel,
        node: usize,
        property: Property,
    ) -> Result<Option<Channel>, String> {
        let sampler = item(&animation.samplers, channel.sampler, "sampler")?;
        let interpolation = match sampler.interpolation.as_deref() {
            Some("STEP") => Interpolation::Step,
            Some("CUBICSPLINE") => Interpolation::CubicSpline,
            _ => Interpolation::Linear,
        };
        let components = match property {
            Property::Translation | Property::Scale => 3,
            Property::Rotation => 4,
            Property::Weights | Property::Weight(_) | Property::Visible => 1,
            Property::Factor(factor) => factor.width(),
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
        Ok(Some(Channel { owner: node, property, interpolation, times, values, width }))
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
