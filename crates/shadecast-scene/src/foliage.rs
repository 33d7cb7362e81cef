//! Finds the cards of grass and leaves whose normals are those of a lawn or a tree's crown, and not their own.

use glam::{DVec3, Vec3};

use crate::normals::area_vector;
use crate::split::Splitter;
use crate::{Mesh, Model};

/// A triangle is bent if the cosine between it and its normals is under this.
const BENT: f64 = 0.5;
/// A mesh is foliage if over this share of its area is bent. Half of the cards in a crown are.
const SHARE: f64 = 0.25;

impl Mesh {
    /// Whether a quarter of its area has normals within 30° of its own plane, as grass has when they all point up.
    pub fn is_foliage(&self) -> bool {
        let (triangles, mut area, mut bent) = (self.with_normals(), 0.0, 0.0);
        // The stride is odd, so that it does not keep to one triangle of each quad.
        for triangle in triangles.iter().step_by((triangles.len() / 4096) | 1) {
            let size = area_vector(&self.positions, triangle).length();
            (area, bent) = (area + size, bent + size * f64::from(self.is_bent(triangle)));
        }
        bent > SHARE * area
    }

    fn with_normals(&self) -> &[[u32; 3]] {
        if self.normals.is_empty() { &[] } else { self.indices.as_chunks().0 }
    }

    fn is_bent(&self, triangle: &[u32; 3]) -> bool {
        let normal: DVec3 = triangle.iter().map(|&vertex| Vec3::from(self.normals[vertex as usize]).as_dvec3()).sum();
        let face = area_vector(&self.positions, triangle);
        face.dot(normal).abs() < BENT * face.length() * normal.length()
    }

    /// For each triangle, whether it is bent and shares no vertex with one that is not. A crease in a smooth surface does.
    fn cards(&self) -> Vec<bool> {
        let triangles = self.with_normals();
        let mut is_plain = vec![false; self.positions.len()];
        let plain = triangles.iter().filter(|triangle| !self.is_bent(triangle));
        plain.flatten().for_each(|&vertex| is_plain[vertex as usize] = true);
        triangles.iter().map(|triangle| triangle.iter().all(|&vertex| !is_plain[vertex as usize])).collect()
    }
}

/// Gives cards a mesh of their own where an exporter has merged them with the ground or a trunk.
pub(crate) fn separate(model: &mut Model) {
    let splitter = Splitter::new(model);
    for index in 0..model.scene.meshes.len() {
        let mesh = &model.scene.meshes[index];
        if model.scene.materials[mesh.material].volume.is_some() || mesh.is_foliage() {
            continue;
        }
        let cards = mesh.cards();
        if cards.contains(&true) && cards.contains(&false) {
            splitter.split(model, index, &cards);
        }
    }
}
