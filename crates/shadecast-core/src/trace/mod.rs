//! The scene as shaders read it: a two-level tree for rays, and edges for silhouettes.

mod edges;
mod heap;
mod records;

use std::collections::HashMap;
use std::ops::Range;

use crate::handle::Handle;
use crate::math::{Aabb, Bvh};
use crate::scene::{Layer, Mesh, Scene};
use crate::texel::{HEAP_WIDTH, Texel};
use crate::{MaskId, MeshId};
use heap::{Full, Heap};

struct StoredMesh {
    revision: u64,
    tree: Range<u32>,
    edges: Range<u32>,
    /// Where each part's edges start within `edges`, and where the last part's end.
    part_edges: Vec<u32>,
}

#[derive(Default)]
struct StoredLayer {
    revision: u64,
    texels: Range<u32>,
    offsets: Vec<u32>,
}

/// The texels that a back end keeps in its geometry texture, [`HEAP_WIDTH`] to a row.
#[derive(Default)]
pub(crate) struct Geometry {
    heap: Heap,
    rays: bool,
    max_rows: u32,
    assets_revision: u64,
    meshes: HashMap<MeshId, StoredMesh>,
    masks: HashMap<MaskId, Range<u32>>,
    still: StoredLayer,
    moving: StoredLayer,
    /// How many of the still tree's emptied leaves have been emptied here too.
    emptied: usize,
}

impl Geometry {
    /// Edges alone, or trees as well with `rays`.
    pub(crate) fn new(rays: bool, max_rows: u32) -> Self {
        Self { rays, max_rows, ..Self::default() }
    }

    /// All texels, in whole rows.
    pub fn texels(&self) -> &[Texel] {
        &self.heap.texels
    }

    /// The rows that changed since the last call, in order and without overlap.
    pub fn take_changed_rows(&mut self) -> Vec<Range<u32>> {
        let mut rows = std::mem::take(&mut self.heap.changed_rows);
        rows.sort_unstable_by_key(|rows| rows.start);
        rows.dedup_by(|next, kept| {
            let joins = next.start <= kept.end;
            kept.end = if joins { kept.end.max(next.end) } else { kept.end };
            joins
        });
        rows.retain(|rows| !rows.is_empty());
        rows
    }

    /// Counts rows as changed again, after their upload was withdrawn.
    pub fn resend(&mut self, rows: impl IntoIterator<Item = Range<u32>>) {
        let end = (self.heap.texels.len() / HEAP_WIDTH as usize) as u32;
        self.heap.changed_rows.extend(rows.into_iter().map(|rows| rows.start.min(end)..rows.end.min(end)));
    }

    /// Where a ray's walk starts.
    pub(crate) fn root(&self) -> u32 {
        if self.moving.texels.is_empty() { self.still.texels.start } else { self.moving.texels.start }
    }

    /// The texels that hold the edges of a run of parts.
    pub(crate) fn edges(&self, mesh: MeshId, parts: Range<u32>) -> Range<u32> {
        self.meshes.get(&mesh).map_or(0..0, |mesh| {
            let start_of = |part: u32| mesh.edges.start + mesh.part_edges[part as usize];
            start_of(parts.start)..start_of(parts.end)
        })
    }

    /// Catches up with the scene. After an error this value is of no more use.
    pub(crate) fn update(&mut self, scene: &Scene) -> Result<(), Full> {
        if self.assets_revision != scene.assets_revision() {
            self.assets_revision = scene.assets_revision();
            self.update_assets(scene)?;
        }
        if self.rays { self.update_casters(scene) } else { Ok(()) }
    }

    fn update_assets(&mut self, scene: &Scene) -> Result<(), Full> {
        // A lower bound, to refuse a huge scene before building anything for it.
        let triangles: usize = scene.meshes().map(|(_, mesh)| mesh.triangles.len()).sum();
        if triangles * if self.rays { 4 } else { 2 } > self.max_rows as usize * HEAP_WIDTH as usize {
            return Err(Full);
        }
        let outdated =
            |id: &MeshId, old: &mut StoredMesh| !scene.meshes.get(*id).is_ok_and(|new| new.revision == old.revision);
        let mut released: Vec<_> =
            self.meshes.extract_if(outdated).flat_map(|(_, old)| [old.tree, old.edges]).collect();
        released.extend(self.masks.extract_if(|id, _| scene.masks.get(*id).is_err()).map(|(_, texels)| texels));
        released.into_iter().for_each(|texels| self.heap.release(texels));

        for (id, mask) in scene.masks() {
            if self.rays && !self.masks.contains_key(&id) {
                let texels = self.heap.allocate(records::mask_texels(mask), self.max_rows)?;
                records::write_mask(mask, self.heap.edit(texels.clone()));
                self.masks.insert(id, texels);
            }
        }
        for (id, mesh) in scene.meshes() {
            if !self.meshes.contains_key(&id) {
                let tree = if self.rays { self.store_triangles(scene, mesh)? } else { 0..0 };
                let (texels, part_edges) = edges::edges(mesh);
                let edges = self.heap.allocate(texels.len(), self.max_rows)?;
                self.heap.edit(edges.clone()).copy_from_slice(&texels);
                self.meshes.insert(id, StoredMesh { revision: mesh.revision, tree, edges, part_edges });
            }
        }
        Ok(())
    }

    fn store_triangles(&mut self, scene: &Scene, mesh: &Mesh) -> Result<Range<u32>, Full> {
        let boxes = (0..mesh.triangles.len() as u32).map(|triangle| (triangle, Aabb::around(mesh.corners(triangle))));
        let tree = Bvh::new(boxes.collect());
        let offsets = records::offsets(&tree, records::triangle_texels(mesh), false);
        let texels = self.heap.allocate(offsets[tree.nodes.len()] as usize, self.max_rows)?;
        let mask = mesh.cutout.as_ref().map(|(_, id)| (scene.masks.at(id.slot()), self.masks[id].start));
        let leaf =
            |triangle, _: &Aabb, next, record: &mut _| records::write_triangle(mesh, mask, triangle, next, record);
        records::write_tree(&tree, &offsets, [texels.start, 0], self.heap.edit(texels.clone()), leaf);
        Ok(texels)
    }

    fn update_casters(&mut self, scene: &Scene) -> Result<(), Full> {
        let casters = &scene.casters;
        let rebuilt = self.still.revision != casters.still_build;
        if rebuilt {
            self.heap.release(self.still.texels.clone());
            self.still = StoredLayer { revision: casters.still_build, ..self.store_layer(scene, &casters.still, 0)? };
        } else {
            for leaf in &casters.emptied[self.emptied..] {
                let start = self.still.texels.start + self.still.offsets[*leaf as usize];
                let record = self.heap.edit(start..start + records::CASTER_TEXELS);
                records::write_caster(None, &Aabb::EMPTY, record[0][3], record);
            }
        }
        self.emptied = casters.emptied.len();
        if rebuilt || self.moving.revision != casters.moving.revision {
            self.heap.release(self.moving.texels.clone());
            self.moving = self.store_layer(scene, &casters.moving, self.still.texels.start)?;
        }
        Ok(())
    }

    fn store_layer(&mut self, scene: &Scene, layer: &Layer, after: u32) -> Result<StoredLayer, Full> {
        let offsets = records::offsets(&layer.tree, records::CASTER_TEXELS, true);
        let texels = self.heap.allocate(offsets[layer.tree.nodes.len()] as usize, self.max_rows)?;
        let meshes = &self.meshes;
        let leaf = |item, bounds: &Aabb, next, record: &mut _| {
            let caster = (!bounds.is_empty()).then(|| scene.casters.slots.at(layer.member(item).slot));
            records::write_caster(caster.map(|caster| (caster, meshes[&caster.mesh].tree.start)), bounds, next, record);
        };
        records::write_tree(&layer.tree, &offsets, [texels.start, after], self.heap.edit(texels.clone()), leaf);
        Ok(StoredLayer { revision: layer.revision, texels, offsets })
    }
}
