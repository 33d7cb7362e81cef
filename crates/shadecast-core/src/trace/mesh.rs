//! One mesh's BVH and edges in the heap.

use std::ops::Range;

use super::blas::Blas;
use super::edges::Adjacency;
use super::heap::{Full, Heap};
use crate::mask::MaskData;
use crate::scene::Mesh;

#[derive(Default)]
pub(super) struct StoredMesh {
    pub revision: u64,
    pub blas: Range<u32>,
    edges: Range<u32>,
    /// Where each part's edges start within `edges`, and where the last part's end.
    part_edges: Vec<u32>,
    /// These take about as much memory as the texels, so they are kept only for a mesh that has deformed.
    refittable: Option<Blas>,
    adjacency: Option<Adjacency>,
}

impl StoredMesh {
    /// Builds the BVH, or refits it. `mask` is the mesh's mask and its address.
    pub fn update_blas(&mut self, heap: &mut Heap, mesh: &Mesh, mask: Option<(&MaskData, u32)>) -> Result<(), Full> {
        let refitted = self.refittable.take().and_then(|mut blas| blas.refit(mesh).then_some(blas));
        let blas = refitted.unwrap_or_else(|| Blas::new(mesh));
        heap.resize(&mut self.blas, blas.texel_count())?;
        blas.write(mesh, mask, self.blas.start, heap.edit(self.blas.clone()));
        self.refittable = mesh.deforms.then_some(blas);
        Ok(())
    }

    pub fn update_edges(&mut self, heap: &mut Heap, mesh: &Mesh) -> Result<(), Full> {
        let known = self.adjacency.take().filter(|adjacency| adjacency.suits(mesh));
        let adjacency = known.unwrap_or_else(|| Adjacency::new(mesh));
        let (texels, part_edges) = adjacency.texels(mesh);
        // An edge that is flat now may bend in a later pose, so there is room for all.
        heap.resize(&mut self.edges, if mesh.deforms { adjacency.most_texels() } else { texels.len() })?;
        heap.edit(self.edges.start..self.edges.start + texels.len() as u32).copy_from_slice(&texels);
        (self.part_edges, self.adjacency) = (part_edges, mesh.deforms.then_some(adjacency));
        Ok(())
    }

    /// The texels that hold the edges of a run of parts.
    pub fn edges(&self, parts: Range<u32>) -> Range<u32> {
        let start_of = |part: u32| self.edges.start + self.part_edges[part as usize];
        start_of(parts.start)..start_of(parts.end)
    }

    pub fn release(self, heap: &mut Heap) {
        heap.release(self.blas);
        heap.release(self.edges);
    }
}
