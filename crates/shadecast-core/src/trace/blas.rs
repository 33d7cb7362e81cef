//! A mesh's BVH over its triangles, which is refitted as the mesh deforms.

use super::records;
use crate::mask::MaskData;
use crate::math::{Aabb, Bvh};
use crate::scene::Mesh;
use crate::texel::Texel;

/// A refitted BVH is built anew once it costs rays this many times what it did when it was built. A build takes about
/// as long as five refits, so less would spend more on builds, and more on rays.
const REBUILD_AT: f64 = 2.0;

pub(super) struct Blas {
    bvh: Bvh,
    /// Where each node starts among its texels, and where the last one ends.
    offsets: Vec<u32>,
    cost_when_built: f64,
}

impl Blas {
    pub fn new(mesh: &Mesh) -> Self {
        let boxes = (0..mesh.triangles.len() as u32).map(|triangle| (triangle, Aabb::around(mesh.corners(triangle))));
        let bvh = Bvh::new(boxes.collect());
        let offsets = records::offsets(&bvh, records::triangle_texels(mesh), false);
        Self { cost_when_built: bvh.cost(), bvh, offsets }
    }

    /// Fits the boxes to the mesh's new positions, and returns whether they are still worth keeping.
    pub fn refit(&mut self, mesh: &Mesh) -> bool {
        self.bvh.refit(|triangle| Aabb::around(mesh.corners(triangle)));
        self.bvh.cost() <= REBUILD_AT * self.cost_when_built
    }

    pub fn texel_count(&self) -> usize {
        self.offsets[self.bvh.nodes.len()] as usize
    }

    /// Writes it for address `base`. `mask` is the mesh's mask and its address.
    pub fn write(&self, mesh: &Mesh, mask: Option<(&MaskData, u32)>, base: u32, texels: &mut [Texel]) {
        let leaf =
            |triangle, _: &Aabb, skip, record: &mut _| records::write_triangle(mesh, mask, triangle, skip, record);
        records::write_bvh(&self.bvh, &self.offsets, base, 0, texels, leaf);
    }
}

#[cfg(test)]
mod tests {
    use glam::{Quat, Vec3};

    use super::*;

    #[test]
    fn a_bend_is_refitted_and_a_shuffle_is_not() {
        let triangle = |at: u16| [Vec3::X, Vec3::Y, Vec3::Z].map(|corner| corner + Vec3::X * f32::from(at));
        let mut row: Vec<_> = (0..200).map(triangle).collect();
        let flat = |row: &[[Vec3; 3]]| row.as_flattened().iter().map(Vec3::to_array).collect::<Vec<_>>();
        let mut mesh = Mesh::new(&flat(&row), &(0..600).collect::<Vec<_>>(), None).unwrap();
        let mut blas = Blas::new(&mesh);

        row.as_flattened_mut().iter_mut().for_each(|at| *at = Quat::from_rotation_z(at.x * 2e-4) * *at * 3.0);
        mesh.set_positions(&flat(&row));
        assert!(blas.refit(&mesh));
        for (index, node) in blas.bvh.nodes.iter().enumerate() {
            let below = blas.bvh.nodes[index..node.skip as usize].iter().filter_map(|node| node.item);
            assert_eq!(node.bounds, Aabb::around(below.flat_map(|triangle| mesh.corners(triangle))));
        }

        fastrand::Rng::with_seed(7).shuffle(&mut row);
        mesh.set_positions(&flat(&row));
        assert!(!blas.refit(&mesh));
    }
}
