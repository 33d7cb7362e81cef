//! The scene as shaders read it: a two-level BVH for rays, and edges for silhouettes.
//!
//! Each mesh has a bottom level (BLAS) over its triangles. The top level (TLAS) is two BVHs over the casters: a ray
//! walks that of the dynamic ones, whose last skip pointer leads to that of the static ones.

mod blas;
mod edges;
mod heap;
mod mesh;
mod records;

use std::collections::HashMap;
use std::ops::Range;

use crate::handle::Handle;
use crate::math::Aabb;
use crate::scene::Mobility::{Dynamic, Static};
use crate::scene::{CasterSet, Scene};
use crate::texel::{HEAP_WIDTH, Texel};
use crate::{MaskId, MeshId};
use heap::{Full, Heap};
use mesh::StoredMesh;

#[derive(Default)]
struct StoredTlas {
    revision: u64,
    texels: Range<u32>,
    /// Where each node starts within `texels`.
    offsets: Vec<u32>,
}

/// The texels that a back end keeps in its geometry texture, [`HEAP_WIDTH`] to a row.
#[derive(Default)]
pub(crate) struct Geometry {
    heap: Heap,
    rays: bool,
    assets_revision: u64,
    meshes: HashMap<MeshId, StoredMesh>,
    masks: HashMap<MaskId, Range<u32>>,
    static_tlas: StoredTlas,
    dynamic_tlas: StoredTlas,
    /// How many of the static TLAS's emptied leaves have been emptied here too.
    emptied: usize,
}

impl Geometry {
    /// Edges alone, or BVHs as well with `rays`.
    pub(crate) fn new(rays: bool, max_rows: u32) -> Self {
        Self { rays, heap: Heap::new(max_rows), ..Self::default() }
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
        if self.dynamic_tlas.texels.is_empty() { self.static_tlas.texels.start } else { self.dynamic_tlas.texels.start }
    }

    /// The texels that hold the edges of a run of parts.
    pub(crate) fn edges(&self, mesh: MeshId, parts: Range<u32>) -> Range<u32> {
        self.meshes.get(&mesh).map_or(0..0, |mesh| mesh.edges(parts))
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
        if triangles * if self.rays { 4 } else { 2 } > self.heap.capacity() {
            return Err(Full);
        }
        self.meshes.extract_if(|id, _| scene.meshes.get(*id).is_err()).for_each(|(_, old)| old.release(&mut self.heap));
        self.masks.extract_if(|id, _| scene.masks.get(*id).is_err()).for_each(|(_, texels)| self.heap.release(texels));

        for (id, mask) in scene.masks() {
            if self.rays && !self.masks.contains_key(&id) {
                let texels = self.heap.allocate(records::mask_texels(mask))?;
                records::write_mask(mask, self.heap.edit(texels.clone()));
                self.masks.insert(id, texels);
            }
        }
        for (id, mesh) in scene.meshes() {
            let stored = self.meshes.entry(id).or_default();
            if std::mem::replace(&mut stored.revision, mesh.revision) != mesh.revision {
                if self.rays {
                    let mask = mesh.cutout.as_ref().map(|(_, id)| (scene.masks.at(id.slot()), self.masks[id].start));
                    stored.update_blas(&mut self.heap, mesh, mask)?;
                }
                stored.update_edges(&mut self.heap, mesh)?;
            }
        }
        Ok(())
    }

    fn update_casters(&mut self, scene: &Scene) -> Result<(), Full> {
        let casters = &scene.casters;
        let rebuilt = self.static_tlas.revision != casters.static_build;
        if rebuilt {
            self.heap.release(self.static_tlas.texels.clone());
            self.static_tlas =
                StoredTlas { revision: casters.static_build, ..self.write_tlas(scene, &casters.sets[Static], 0)? };
        } else {
            for leaf in &casters.emptied[self.emptied..] {
                let start = self.static_tlas.texels.start + self.static_tlas.offsets[*leaf as usize];
                let record = self.heap.edit(start..start + records::CASTER_TEXELS);
                records::write_caster(None, &Aabb::EMPTY, record[0][3], record);
            }
        }
        self.emptied = casters.emptied.len();
        if rebuilt || self.dynamic_tlas.revision != casters.sets[Dynamic].revision {
            self.heap.release(self.dynamic_tlas.texels.clone());
            self.dynamic_tlas = self.write_tlas(scene, &casters.sets[Dynamic], self.static_tlas.texels.start)?;
        }
        Ok(())
    }

    fn write_tlas(&mut self, scene: &Scene, set: &CasterSet, after: u32) -> Result<StoredTlas, Full> {
        let offsets = records::offsets(&set.bvh, records::CASTER_TEXELS, true);
        let texels = self.heap.allocate(offsets[set.bvh.nodes.len()] as usize)?;
        let meshes = &self.meshes;
        let leaf = |item, bounds: &Aabb, skip, record: &mut _| {
            let caster = (!bounds.is_empty()).then(|| scene.casters.slots.at(set.member(item).slot));
            records::write_caster(caster.map(|caster| (caster, meshes[&caster.mesh].blas.start)), bounds, skip, record);
        };
        records::write_bvh(&set.bvh, &offsets, texels.start, after, self.heap.edit(texels.clone()), leaf);
        Ok(StoredTlas { revision: set.revision, texels, offsets })
    }
}
