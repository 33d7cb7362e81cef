//! The top level of the BVH (TLAS): one BVH of the dynamic casters, whose last skip pointer leads to one of the static.
//!
//! | Record | Texels |
//! |---|---|
//! | inner node | The [node](crate::shape::Grid::node) |
//! | caster | The node, three rows of `mesh_from_world` with the world translation, (BLAS, its grid, layers, magnitudes and sidedness), the mask's header |

use std::ops::Range;

use glam::DAffine3;

use super::Step;
use super::heap::{Full, Heap};
use crate::math::Node;
use crate::scene::Mobility::{self, Dynamic, Static};
use crate::scene::{Caster, CasterSet, Casters};
use crate::shape::{Grid, LEAF, SKIP};
use crate::texel::{Texel, with_word};

const INNER_TEXELS: u32 = 1;
const CASTER_TEXELS: u32 = 6;
/// The most that a caster takes. It may be in both BVHs.
pub(super) const TEXELS_FOR_A_CASTER: usize = 2 * (INNER_TEXELS + CASTER_TEXELS) as usize;

/// An upload of its own costs about as much as writing this many more leaves.
const LEAVES_FOR_AN_UPLOAD: usize = 32;

/// The grid has this many times the room that the casters need, since a new one has the static BVH written again.
const GRID_SLACK: f32 = 4.0;

/// What a ray needs to enter a caster's mesh.
pub(super) struct Entry {
    pub blas: u32,
    pub grid: Grid,
    pub mask: Texel,
    pub is_one_sided: bool,
}

#[derive(Default)]
struct Stored {
    /// `None` if it must be written, whatever the casters'.
    revision: Option<u64>,
    block: Range<u32>,
    /// Where each node starts within the block, and where the last one ends.
    offsets: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Tlas {
    statics: Stored,
    dynamics: Stored,
    /// How many of the static BVH's emptied leaves have been emptied here too.
    emptied: usize,
    /// For both BVHs.
    grid: Grid,
    /// How many dynamic casters lay outside it when it was fitted.
    strays: usize,
}

impl Tlas {
    /// The address at which a ray's walk starts, and the grid.
    pub fn root(&self) -> [u32; 2] {
        let first = if self.dynamics.block.is_empty() { &self.statics } else { &self.dynamics };
        [first.block.start, self.grid.word()]
    }

    fn fit_grid(&mut self, casters: &Casters) {
        let leaves = |mobility| casters.sets[mobility].bvh.nodes.iter().filter(|it: &&Node| it.item.is_some());
        let strays = |grid: Grid| leaves(Dynamic).filter(|leaf| !grid.covers(&leaf.bounds)).count();
        let is_new = self.statics.revision != Some(casters.static_build);
        let has_moved = self.dynamics.revision != Some(casters.sets[Dynamic].revision);
        if is_new || (has_moved && strays(self.grid) > 2 * self.strays) {
            let boxes = Mobility::BOTH.into_iter().flat_map(leaves).map(|leaf| leaf.bounds);
            let grid = Grid::fitted(&boxes.filter(|bounds| !bounds.is_empty()).collect::<Vec<_>>(), GRID_SLACK);
            self.statics.revision.take_if(|_| grid != self.grid);
            (self.grid, self.strays) = (grid, strays(grid));
        }
    }

    /// `entry` gives nothing for a caster that no ray can hit.
    pub fn update(
        &mut self,
        heap: &mut Heap,
        casters: &Casters,
        entry: impl Fn(&Caster) -> Option<Entry>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Full> {
        self.fit_grid(casters);
        let grid = self.grid;
        let mut write = |stored: &mut Stored, set: &CasterSet, revision: u64, after: u32| {
            (stored.revision, stored.offsets) = (None, set.bvh.contracted_offsets(INNER_TEXELS, CASTER_TEXELS));
            heap.resize(&mut stored.block, stored.offsets[set.bvh.nodes.len()] as usize)?;
            let leaf = |item: u32| {
                let caster = casters.slots.at(set.member(item).slot);
                let Entry { blas, grid, mask, is_one_sided } = entry(caster)?;
                Some(body(caster, &caster.mesh_from_world()?, [blas, grid.word()], mask, is_one_sided))
            };
            let texels = stored.texels(set, grid, after, leaf);
            steps.extend(
                (!texels.is_empty()).then(|| Step::WriteGeometry { address: stored.block.start, bytes: texels.into() }),
            );
            stored.revision = Some(revision);
            Ok(())
        };
        let newly_emptied = casters.emptied.len().saturating_sub(self.emptied);
        let are_many = newly_emptied * LEAVES_FOR_AN_UPLOAD > casters.sets[Static].members.len();
        if are_many || self.statics.revision != Some(casters.static_build) {
            self.dynamics.revision = None;
            write(&mut self.statics, &casters.sets[Static], casters.static_build, 0)?;
            self.emptied = casters.emptied.len();
        }
        let dynamic = &casters.sets[Dynamic];
        if self.dynamics.revision != Some(dynamic.revision) {
            write(&mut self.dynamics, dynamic, dynamic.revision, self.statics.block.start)?;
        }
        self.empty_leaves(casters, steps);
        Ok(())
    }

    fn empty_leaves(&mut self, casters: &Casters, steps: &mut Vec<Step>) {
        let emptied = std::mem::replace(&mut self.emptied, casters.emptied.len());
        steps.extend(casters.emptied[emptied..].iter().map(|leaf| Step::WriteGeometry {
            address: self.statics.block.start + self.statics.offsets[*leaf as usize],
            bytes: empty_record(self.statics.skip(&casters.sets[Static], *leaf as usize, 0)).to_vec().into(),
        }));
    }
}

impl Stored {
    /// A walk goes on at the address `after` when it is done, unless that is 0.
    fn skip(&self, set: &CasterSet, node: usize, after: u32) -> u32 {
        let next = set.bvh.nodes[node].skip as usize;
        let target = if next == set.bvh.nodes.len() { after } else { self.block.start + self.offsets[next] };
        if target == 0 { 0 } else { target.wrapping_sub(self.block.start + self.offsets[node]) & SKIP }
    }

    fn texels(&self, set: &CasterSet, grid: Grid, after: u32, leaf: impl Fn(u32) -> Option<Body>) -> Vec<Texel> {
        let mut texels = Vec::with_capacity(self.block.len());
        for (index, node) in set.bvh.nodes.iter().enumerate() {
            let skip = self.skip(set, index, after);
            match node.item.map(|item| (!node.bounds.is_empty()).then(|| leaf(item)).flatten()) {
                Some(Some(body)) => texels.extend([grid.node(&node.bounds, LEAF | skip)].into_iter().chain(body)),
                Some(None) => texels.extend(empty_record(skip)),
                None if self.offsets[index] < self.offsets[index + 1] => texels.push(grid.node(&node.bounds, skip)),
                None => {}
            }
        }
        texels
    }
}

/// A caster's record after its node.
type Body = [Texel; CASTER_TEXELS as usize - 1];

/// `triangles` says where a ray finds them.
pub(super) fn body(
    caster: &Caster,
    mesh_from_world: &DAffine3,
    triangles: [u32; 2],
    mask: Texel,
    is_one_sided: bool,
) -> Body {
    let mesh_from_world = mesh_from_world.matrix3;
    let translation = caster.world_from_mesh.translation.as_vec3();
    let [x, y, z] = [0, 1, 2].map(|axis| with_word(mesh_from_world.row(axis).as_vec3(), translation[axis].to_bits()));
    // Each is rounded up to its exponent and two bits of its fraction, and kept finite.
    let magnitudes = (mesh_from_world.abs() * caster.magnitude).as_vec3().to_array();
    let [a, b, c] = magnitudes.map(|it| it.to_bits().div_ceil(1 << 21).min(f32::MAX.to_bits() >> 21));
    [x, y, z, [triangles[0], triangles[1], caster.layers, a | b << 10 | c << 20 | u32::from(is_one_sided) << 30], mask]
}

/// A caster on no layer.
fn empty_record(skip: u32) -> [Texel; CASTER_TEXELS as usize] {
    std::array::from_fn(|texel| [0, 0, 0, if texel == 0 { LEAF | skip } else { 0 }])
}
