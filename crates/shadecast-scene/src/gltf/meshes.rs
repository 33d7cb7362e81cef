//! Places meshes on their nodes, with their skins and instances.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use glam::{DMat4, Mat4, Vec3};

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::primitive::{self, TRIANGLE_BYTES, VERTEX_BYTES};
use super::schema::{self, Document};
use super::{item, label, nodes};
use crate::rig::deform::{Deformer, Shape, Skin};
use crate::rig::{Attachment, track};
use crate::{Instance, Mesh, Rig, Scene, limits};

/// A primitive that has been read.
struct Part {
    /// In the scene.
    mesh: usize,
    shape: Option<Arc<Shape>>,
}

/// Adds the placed meshes. Their materials are the file's indices, or one past its last for none.
pub(super) fn add(document: &Document, buffers: &Buffers, rig: &mut Rig, scene: &mut Scene) -> Result<(), String> {
    let used: BTreeSet<usize> = rig.placements.iter().filter_map(|at| document.nodes[at.node].mesh).collect();
    let primitives = || used.iter().flat_map(|&mesh| &document.meshes[mesh].primitives);
    let claimed = primitives().map(|primitive| primitive::triangle_count(document, primitive));
    limits::check_triangles(claimed.fold(0, u64::saturating_add))?;
    if !primitives().all(primitive::is_surface) {
        scene.warn("points and lines are left out");
    }

    let mut placer = Placer { document, buffers, parts: HashMap::new(), skins: HashMap::new(), first: HashMap::new() };
    let mut triangles = 0;
    for &mesh in &used {
        let parts = read_mesh(document, buffers, mesh, scene)?;
        // Draco data need not hold what its accessors claim.
        triangles += parts.iter().map(|part| scene.meshes[part.mesh].indices.len() as u64 / 3).sum::<u64>();
        limits::check_triangles(triangles)?;
        placer.parts.insert(mesh, parts);
    }
    placer.first = rig.placements.iter().enumerate().rev().map(|(index, at)| (at.node, index)).collect();
    let mut taken = vec![false; scene.meshes.len()];
    for placement in 0..rig.placements.len() {
        let node = rig.placements[placement].node;
        let context = |why| format!("{}: {why}", label("node", node, &document.nodes[node].name));
        placer.place(placement, &mut taken, rig, scene).map_err(context)?;
    }
    Ok(())
}

fn read_mesh(document: &Document, buffers: &Buffers, index: usize, scene: &mut Scene) -> Result<Vec<Part>, String> {
    let source = &document.meshes[index];
    let label = label("mesh", index, &source.name);
    let (mut parts, mut dropped) = (Vec::new(), 0);
    for primitive in source.primitives.iter().filter(|primitive| primitive::is_surface(primitive)) {
        let read = primitive::read(document, buffers, primitive, &mut dropped);
        if let Some((mesh, shape)) = read.map_err(|why| format!("{label}: {why}"))? {
            let name = source.name.clone().unwrap_or_default();
            buffers.files.budget.spend(name.len(), 1)?;
            parts.push(Part { mesh: scene.meshes.len(), shape: shape.map(Arc::new) });
            scene.meshes.push(Mesh { name, ..mesh });
        }
    }
    if dropped > 0 {
        scene.warn(format!("{label} has NaN or infinity in a vertex, so {dropped} of its triangles are left out"));
    }
    Ok(parts)
}

struct Placer<'a> {
    document: &'a Document,
    buffers: &'a Buffers<'a>,
    /// By the file's index of a mesh.
    parts: HashMap<usize, Vec<Part>>,
    /// The rig's index for each of the file's skins so far.
    skins: HashMap<usize, usize>,
    /// Each node's first placement.
    first: HashMap<usize, usize>,
}

impl Placer<'_> {
    /// `taken` marks the meshes that some node already deforms, and that another must copy.
    fn place(&mut self, placement: usize, taken: &mut [bool], rig: &mut Rig, scene: &mut Scene) -> Result<(), String> {
        let index = rig.placements[placement].node;
        let node = &self.document.nodes[index];
        let Some(mesh) = node.mesh else { return Ok(()) };
        let skin = node.skin.map(|skin| self.skin(skin, rig)).transpose()?;
        let copies = self.copies(node, self.parts[&mesh].len(), scene.instances.len())?;
        for Part { mesh, shape } in &self.parts[&mesh] {
            let skin = skin.filter(|_| shape.as_ref().is_some_and(|shape| !shape.influences.is_empty()));
            let mut mesh = *mesh;
            if let Some(shape) = shape {
                let joints = skin.map_or(usize::MAX, |skin| rig.skins[skin].joints.len());
                if shape.last_joint >= joints {
                    return Err(format!("joint {} is out of range: the skin has {joints}", shape.last_joint));
                }
                if std::mem::replace(&mut taken[mesh], true) {
                    let original = &scene.meshes[mesh];
                    let bytes = original.positions.len() * VERTEX_BYTES + original.indices.len() / 3 * TRIANGLE_BYTES;
                    self.buffers.files.budget.spend(bytes + original.name.len() + size_of::<Mesh>(), 1)?;
                    scene.meshes.push(original.clone());
                    mesh = scene.meshes.len() - 1;
                }
                rig.deformers.push(Deformer { mesh, node: index, skin, shape: Arc::clone(shape) });
            }
            for node_from_mesh in &copies {
                rig.attachments.push(Attachment { placement, node_from_mesh: node_from_mesh.clone(), skin });
                scene.instances.push(Instance::new(mesh, DMat4::IDENTITY));
            }
        }
        Ok(())
    }

    fn skin(&mut self, index: usize, rig: &mut Rig) -> Result<usize, String> {
        if let Some(&known) = self.skins.get(&index) {
            return Ok(known);
        }
        let skin = item(&self.document.skins, index, "skin")?;
        let open = |accessor| Accessor::open(self.document, self.buffers, accessor, 16..=16);
        let matrices = skin.inverse_bind_matrices.map(open).transpose()?;
        if let Some(matrices) = matrices.as_ref().filter(|matrices| matrices.count < skin.joints.len()) {
            return Err(format!("skin {index} has {} bind matrices for {} joints", matrices.count, skin.joints.len()));
        }
        let joint = |(number, &node): (u32, &usize)| {
            item(&self.document.nodes, node, "node")?;
            let matrix = matrices.as_ref().map_or(Mat4::IDENTITY, |all| Mat4::from_cols_array(&all.floats(number)));
            Ok((self.first.get(&node).copied(), nodes::affine(matrix.as_dmat4())))
        };
        rig.skins.push(Skin { joints: (0..).zip(&skin.joints).map(joint).collect::<Result<_, String>>()? });
        self.skins.insert(index, rig.skins.len() - 1);
        Ok(rig.skins.len() - 1)
    }

    /// The transforms of `EXT_mesh_gpu_instancing`, or a single `None`.
    fn copies(&self, node: &schema::Node, parts: usize, placed: usize) -> Result<Vec<Option<Box<DMat4>>>, String> {
        let open = |name: &str, width: usize| {
            let index = node.extensions.instancing.attributes.get(name).filter(|_| parts > 0);
            index.map(|&index| Accessor::open(self.document, self.buffers, index, width..=width)).transpose()
        };
        let (translations, rotations, scales) = (open("TRANSLATION", 3)?, open("ROTATION", 4)?, open("SCALE", 3)?);
        let count = [&translations, &rotations, &scales].into_iter().flatten().map(|accessor| accessor.count).min();
        let added = count.unwrap_or(1).saturating_mul(parts);
        nodes::check_placements(added.saturating_add(placed) as u64)?;
        self.buffers.files.budget.spend(added, size_of::<Instance>())?;
        let Some(count) = count else { return Ok(vec![None]) };
        let copy = |index: u32| {
            let vector = |values: &Option<Accessor>, default| {
                values.as_ref().map_or(default, |values| Vec3::from(values.floats(index))).as_dvec3()
            };
            let turn = track::rotation(&rotations.as_ref().map_or([0.0; 4], |all| all.floats(index)).map(f64::from));
            let (scale, translation) = (vector(&scales, Vec3::ONE), vector(&translations, Vec3::ZERO));
            Some(Box::new(DMat4::from_scale_rotation_translation(scale, turn, translation)))
        };
        Ok((0..count as u32).map(copy).collect())
    }
}
