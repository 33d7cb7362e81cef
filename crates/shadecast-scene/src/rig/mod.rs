//! What moves a scene: the node hierarchy, skins, morph targets and animations.

pub(crate) mod deform;
pub(crate) mod factors;
mod pose;
pub(crate) mod track;

use std::collections::{HashMap, HashSet};

use glam::{DMat4, DQuat, DVec3};

use crate::camera::without_scale;
use crate::{Camera, Light, Material, Scene, Volume};
use deform::{Deformer, Skin};
use factors::{Factor, UvPlacement, Value};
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

/// A light or a camera on a node.
#[derive(Clone, Debug)]
pub(crate) struct Mounted<T> {
    pub placement: usize,
    /// Its index in the file's list.
    pub source: usize,
    pub saved: T,
}

/// One of the scene's materials that an animation changes.
#[derive(Clone, Debug)]
pub(crate) struct AnimatedMaterial {
    /// Its index in the scene's list, and in the file's.
    pub index: usize,
    pub source: usize,
    pub saved: Material,
    /// What is baked into its meshes' first texture coordinates.
    pub uvs: UvPlacement,
    /// As the file has it, which may absorb nothing until it is animated.
    pub volume: Volume,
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
    /// For each of the scene's lights and cameras.
    pub(crate) lights: Vec<Mounted<Light>>,
    pub(crate) cameras: Vec<Mounted<Camera>>,
    pub(crate) materials: Vec<AnimatedMaterial>,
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
            let targets = || animation.channels.iter().map(|channel| (channel.owner, channel.property));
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
    /// its end. The lights and cameras are replaced by the file's, as are the factors of the materials that it animates.
    /// A light that is hidden or scaled by 0 keeps its place in the list, with no intensity.
    /// Meshes and instances that were added after the file's stay as they are, and indices that name no
    /// animation are ignored.
    pub fn pose(&self, scene: &mut Scene, animations: &[usize], time: f64) {
        let Moment { nodes, places, factors } = &self.moment(animations, time);
        let skeletons: Vec<_> = self.skins.iter().map(|skin| skin.pose(places)).collect();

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

        scene.lights = self.lights_in(places, factors);
        let camera = |Mounted { placement, source, saved }: &Mounted<Camera>| {
            let world_from_view = places[*placement].rigid().unwrap_or(saved.world_from_view);
            let mut camera = Camera { world_from_view, ..saved.clone() };
            for (factor, value) in factors.get(source).into_iter().flatten() {
                if let Factor::Camera(factor) = factor {
                    factors::set_camera(&mut camera, *factor, *value);
                }
            }
            camera
        };
        scene.cameras = self.cameras.iter().map(camera).collect();
        for animated in &self.materials {
            if let Some(material) = scene.materials.get_mut(animated.index) {
                *material = animated.with(factors);
            }
        }
    }

    /// The lights that [`pose`](Self::pose) would give, for much less work.
    pub fn lights(&self, animations: &[usize], time: f64) -> Vec<Light> {
        let Moment { places, factors, .. } = self.moment(animations, time);
        self.lights_in(&places, &factors)
    }

    fn moment(&self, animations: &[usize], time: f64) -> Moment {
        let (mut nodes, mut factors) = (self.nodes.clone(), Factors::new());
        for channel in animations.iter().filter_map(|&index| self.animations.get(index)).flat_map(|a| &a.channels) {
            let Property::Factor(factor) = channel.property else {
                channel.apply(time, &mut nodes[channel.owner]);
                continue;
            };
            let numbers = channel.sample(time);
            let value: Value = std::array::from_fn(|at| numbers.get(at).map_or(0.0, |number| *number as f32));
            if value.iter().all(|number| number.is_finite()) {
                factors.entry(channel.owner).or_default().push((factor, value));
            }
        }
        Moment { places: self.places(&nodes), nodes, factors }
    }

    fn lights_in(&self, places: &[Place], factors: &Factors) -> Vec<Light> {
        let light = |Mounted { placement, source, saved }: &Mounted<Light>| {
            let (mut light, place) = (saved.clone(), places[*placement]);
            for (factor, value) in factors.get(source).into_iter().flatten() {
                if let Factor::Light(factor) = factor {
                    factors::set_light(&mut light, *factor, *value);
                }
            }
            match place.rigid().filter(|_| place.visible) {
                Some(pose) => {
                    Light { position: pose.w_axis.truncate(), direction: -pose.z_axis.truncate().as_vec3(), ..light }
                }
                None => Light { intensity: 0.0, ..light },
            }
        };
        self.lights.iter().map(light).collect()
    }

    pub(crate) fn animates_material(&self, index: usize) -> bool {
        self.materials.iter().any(|animated| animated.index == index)
    }

    /// Has whatever animates the scene's material `original` change its `copy` too.
    pub(crate) fn animate_copy(&mut self, original: usize, copy: usize) {
        let animated = self.materials.iter().find(|animated| animated.index == original);
        self.materials.extend(animated.map(|animated| AnimatedMaterial { index: copy, ..animated.clone() }));
    }

    /// Notes the animated materials as they are now, once nothing else will change them.
    pub(crate) fn save_materials(&mut self, scene: &Scene) {
        self.materials.iter_mut().for_each(|animated| animated.saved = scene.materials[animated.index].clone());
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

/// The values of the animated factors, by the file's index of their light, camera or material.
type Factors = HashMap<usize, Vec<(Factor, Value)>>;

/// All that the animations say of one time.
struct Moment {
    nodes: Vec<Node>,
    places: Vec<Place>,
    factors: Factors,
}

impl Place {
    /// Its position and orientation, unless it is scaled by 0.
    pub fn rigid(&self) -> Option<DMat4> {
        Some(self.world_from_node).filter(|transform| is_usable(*transform)).and_then(without_scale)
    }
}

impl AnimatedMaterial {
    fn with(&self, factors: &Factors) -> Material {
        let (mut material, mut uvs) = (Material { volume: Some(self.volume), ..self.saved.clone() }, self.uvs);
        for (factor, value) in factors.get(&self.source).into_iter().flatten() {
            if let Factor::Material(factor) = factor {
                factors::set_material(&mut material, &mut uvs, *factor, *value);
            }
        }
        material.volume = material.volume.filter(Volume::absorbs);
        let moved = uvs.matrix() * self.uvs.matrix().inverse();
        if uvs.matrix() != self.uvs.matrix() && moved.is_finite() {
            material.uv_transform = moved;
        }
        material
    }
}

/// Renderers work in f32, so a transform must be finite there too.
pub(crate) fn is_usable(transform: DMat4) -> bool {
    transform.as_mat4().is_finite()
}
