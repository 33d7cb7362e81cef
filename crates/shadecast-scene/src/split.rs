//! Cuts a mesh in two.

use std::collections::HashMap;
use std::sync::Arc;

use crate::rig::deform::Deformer;
use crate::scene::compact;
use crate::{Instance, Mesh, Model};

/// What refers to each of the meshes that a model had when this was made.
pub(crate) struct Splitter {
    pub instances: Vec<Vec<usize>>,
    deformers: HashMap<usize, usize>,
}

impl Splitter {
    pub fn new(Model { scene, rig }: &Model) -> Self {
        let mut instances = vec![Vec::new(); scene.meshes.len()];
        scene.instances.iter().enumerate().for_each(|(index, instance)| instances[instance.mesh].push(index));
        Self { instances, deformers: rig.deformers.iter().enumerate().map(|(index, it)| (it.mesh, index)).collect() }
    }

    /// Moves the `chosen` triangles to a new mesh, placed and deformed as the old one is, and returns its index.
    pub fn split(&self, model: &mut Model, mesh: usize, chosen: &[bool]) -> usize {
        let Model { scene, rig } = model;
        let indices = std::mem::take(&mut scene.meshes[mesh].indices);
        let [mut kept, mut moved] = [false, true].map(|wanted| {
            let triangles = indices.chunks(3).zip(chosen).filter(|(_, chosen)| **chosen == wanted);
            Mesh {
                indices: triangles.flat_map(|(triangle, _)| triangle).copied().collect(),
                ..scene.meshes[mesh].clone()
            }
        });
        let new = scene.meshes.len();
        if let Some(&index) = self.deformers.get(&mesh) {
            let shape = Arc::clone(&rig.deformers[index].shape);
            rig.deformers.push(Deformer { mesh: new, shape, ..rig.deformers[index] });
        } else {
            drop_unused_vertices(&mut kept);
            drop_unused_vertices(&mut moved);
        }
        scene.meshes[mesh] = kept;
        scene.meshes.push(moved);
        for &index in &self.instances[mesh] {
            scene.instances.push(Instance { mesh: new, ..scene.instances[index] });
            rig.attachments.extend(rig.attachments.get(index).cloned());
        }
        new
    }
}

fn drop_unused_vertices(mesh: &mut Mesh) {
    fn keep<T: Copy>(values: &mut Vec<T>, vertices: &[u32]) {
        *values = vertices.iter().filter_map(|&vertex| values.get(vertex as usize).copied()).collect();
    }
    let vertices = compact(&mut mesh.indices);
    keep(&mut mesh.positions, &vertices);
    keep(&mut mesh.normals, &vertices);
    keep(&mut mesh.uvs, &vertices);
    mesh.second_uvs.iter_mut().for_each(|uvs| keep(uvs, &vertices));
    mesh.colors.iter_mut().for_each(|colors| keep(colors, &vertices));
}
