//! What moves a scene: the node hierarchy, skins, morph targets and animations.

pub(crate) mod deform;
mod pose;
pub(crate) mod track;

use std::collections::HashSet;

use glam::{DMat4, DQuat, DVec3};

use crate::camera::without_scale;
use crate::{Camera, Light, Scene};
use deform::{Deformer, Skin};
pub use pose::Pose;
use track::{Channel, Property};

/// One of a file's animations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Animation {
    /// The name in the file, or empty.
    pub name: String,
    /// The time of its last key, in seconds.
    pub duration: f64,
    pub(crate) channels: Vec<Channel>,
}

/// What an animation can change of a node.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// If there is one, it stands for the next three.
    pub matrix: Option<Box<DMat4>>,
    pub translation: DVec3,
    pub rotation: DQuat,
    pub scale: DVec3,
    pub weights: Vec<f32>,
    pub visible: bool,
}

impl Node {
    pub fn parent_from_node(&self) -> DMat4 {
        let composed = || DMat4::from_scale_rotation_translation(self.scale, self.rotation, self.translation);
        self.matrix.as_deref().copied().unwrap_or_else(composed)
    }
}

/// A node in the hierarchy. One with several parents is placed once for each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub node: usize,
    /// An earlier placement.
    pub parent: Option<usize>,
}

/// Where a placement is at some moment.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub world_from_node: DMat4,
    pub visible: bool,
}

/// What an instance follows.
#[derive(Clone, Debug)]
pub(crate) struct Attachment {
    pub placement: usize,
    /// From `EXT_mesh_gpu_instancing`.
    pub node_from_mesh: Option<Box<DMat4>>,
    /// A skinned mesh follows its joints, and ignores its node's transform.
    pub skin: Option<usize>,
}

/// Poses the scene that it was loaded with.
#[derive(Debug, Default)]
pub struct Rig {
    pub(crate) world_from_file: DMat4,
    pub(crate) nodes: Vec<Node>,
    /// For each node.
    pub(crate) names: Vec<String>,
    pub(crate) placements: Vec<Placement>,
    /// For each of the scene's instances.
    pub(crate) attachments: Vec<Attachment>,
    /// For each of the scene's lights and cameras, its placement and how it was saved.
    pub(crate) lights: Vec<(usize, Light)>,
    pub(crate) cameras: Vec<(usize, Camera)>,
    pub(crate) skins: Vec<Skin>,
    pub(crate) deformers: Vec<Deformer>,
    pub(crate) animations: Vec<Animation>,
}

impl Rig {
    /// The file's animations, in its order.
    pub fn animations(&self) -> &[Animation] {
        &self.animations
    }

    /// The first animation, and each later one that moves nothing that those before it move.
    ///
    /// That is one clip of a character that has several, and all of a scene that has one for each object.
    pub fn default_animations(&self) -> Vec<usize> {
        let (mut moved, mut morphed) = (HashSet::new(), HashSet::new());
        let mut fits = |animation: &Animation| {
            let targets = || animation.channels.iter().map(|channel| (channel.node, channel.property));
            let is_taken = |(node, property)| match property {
                Property::Weights => morphed.contains(&node),
                Property::Weight(_) if moved.contains(&(node, Property::Weights)) => true,
                _ => moved.contains(&(node, property)),
            };
            let fits = !targets().any(is_taken);
            for (node, property) in targets().filter(|_| fits) {
                moved.insert((node, property));
                morphed.extend(matches!(property, Property::Weights | Property::Weight(_)).then_some(node));
            }
            fits
        };
        (0..self.animations.len()).filter(|&index| fits(&self.animations[index])).collect()
    }

    /// The names of the node that holds the instance with this index, and of those above it, nearest first.
    pub fn node_names(&self, instance: usize) -> impl Iterator<Item = &str> {
        let own = self.attachments.get(instance).map(|attachment| attachment.placement);
        let placements = std::iter::successors(own, |placement| self.placements[*placement].parent);
        placements
            .filter_map(|at| self.names.get(self.placements[at].node))
            .map(String::as_str)
            .filter(|it| !it.is_empty())
    }

    /// The indices of the meshes whose positions and normals [`pose`](Self::pose) rewrites.
    pub fn deformed_meshes(&self) -> Vec<usize> {
        self.deformers.iter().map(|deformer| deformer.mesh).collect()
    }

    /// Poses `scene` as the `animations` have it at `time`, in seconds. With none, it takes the saved pose.
    ///
    /// The result depends on no earlier pose. An animation holds its first key before its start, and its last after
    /// its end. The lights and cameras are replaced by the file's. A hidden light keeps its place in the list, with no
    /// intensity. Meshes and instances that were added after the file's stay as they are, and indices that name no
    /// animation are ignored.
    pub fn pose(&self, scene: &mut Scene, animations: &[usize], time: f64) {
        let mut nodes = self.nodes.clone();
        for channel in animations.iter().filter_map(|&index| self.animations.get(index)).flat_map(|a| &a.channels) {
            channel.apply(time, &mut nodes[channel.node]);
        }
        let places = self.places(&nodes);
        let skeletons: Vec<_> = self.skins.iter().map(|skin| skin.pose(&places)).collect();

        for (instance, attachment) in scene.instances.iter_mut().zip(&self.attachments) {
            let Place { world_from_node, visible } = places[attachment.placement];
            let transform = match (attachment.skin, &attachment.node_from_mesh) {
                (Some(skin), _) => skeletons[skin].world_from_mesh,
                (None, Some(node_from_mesh)) => world_from_node * **node_from_mesh,
                (None, None) => world_from_node,
            };
            instance.visible = visible && is_usable(transform);
            instance.world_from_mesh = if is_usable(transform) { transform } else { DMat4::IDENTITY };
        }
        for deformer in &self.deformers {
            if let Some(mesh) = scene.meshes.get_mut(deformer.mesh) {
                deformer.apply(mesh, &nodes[deformer.node].weights, deformer.skin.map(|skin| &skeletons[skin]));
            }
        }

        let pose_of = |at: usize| Some(places[at].world_from_node).filter(|m| is_usable(*m)).and_then(without_scale);
        let light = |(at, saved): &(usize, Light)| match pose_of(*at).filter(|_| places[*at].visible) {
            Some(pose) => Light {
                position: pose.w_axis.truncate(),
                direction: -pose.z_axis.truncate().as_vec3(),
                ..saved.clone()
            },
            None => Light { intensity: 0.0, ..saved.clone() },
        };
        let camera = |(at, saved): &(usize, Camera)| Camera {
            world_from_view: pose_of(*at).unwrap_or(saved.world_from_view),
            ..saved.clone()
        };
        scene.lights = self.lights.iter().map(light).collect();
        scene.cameras = self.cameras.iter().map(camera).collect();
    }

    pub(crate) fn places(&self, nodes: &[Node]) -> Vec<Place> {
        let mut places: Vec<Place> = Vec::with_capacity(self.placements.len());
        for &Placement { node, parent } in &self.placements {
            let parent = parent.map_or(Place { world_from_node: self.world_from_file, visible: true }, |at| places[at]);
            places.push(Place {
                world_from_node: parent.world_from_node * nodes[node].parent_from_node(),
                visible: parent.visible && nodes[node].visible,
            });
        }
        places
    }
}

/// Renderers work in f32, so a transform must be finite there too.
pub(crate) fn is_usable(transform: DMat4) -> bool {
    transform.as_mat4().is_finite()
}
