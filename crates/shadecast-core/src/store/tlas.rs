//! The top level of the BVH (TLAS): one BVH of the dynamic casters, and one of the static.
//!
//! | Record | Texels |
//! |---|---|
//! | node | One: a [box and a link](crate::shape::Grid::node) |
//! | caster | Three rows of `mesh_from_world` with the world translation, (the link to its BLAS, that one's grid, layers, magnitudes and sidedness), the mask's header with the tolerance and, in a scene with glass, [what its volume absorbs](crate::shape::Volume::for_rays) |
//! | fork | Before the dynamic BVH, if there are both: a node for each, in the order of their addresses |

use std::ops::Range;

use glam::DAffine3;

use super::Step;
use super::heap::{Full, Heap};
use crate::config::Config;
use crate::math::{Aabb, Node, WideBvh, WideNode};
use crate::scene::Mobility::{self, Dynamic, Static};
use crate::scene::{Caster, CasterSet, Casters};
use crate::shape::{Grid, Shape, link_of, link_to_nodes};
use crate::shared::{LEAF, ONE_SIDED, UNSEEN_BACKS, VACANT, VOLUME_TEXEL};
use crate::texel::{Texel, with_word};

/// The length of a caster's record in a scene with glass. Any other scene leaves out the last texel.
const CASTER_TEXELS: u32 = VOLUME_TEXEL + 1;
const FORK_TEXELS: u32 = 2;

/// An upload of its own costs about as much as writing this many more leaves.
const LEAVES_FOR_AN_UPLOAD: usize = 32;

/// The grid has this many times the room that the casters need, since a new one has the static BVH written again.
const GRID_SLACK: f32 = 4.0;

fn caster_texels(config: &Config) -> u32 {
    CASTER_TEXELS - u32::from(!config.shades_glass())
}

/// The most texels that a caster takes: its record, its node and an inner one. It may be in both BVHs.
pub(super) fn texels_for_a_caster(config: &Config) -> usize {
    2 * (caster_texels(config) + 2) as usize
}

/// What a ray needs to enter a caster's mesh.
pub(super) struct Entry<'a> {
    /// A link from address 0.
    pub blas: u32,
    pub grid: Grid,
    pub mask: Texel,
    pub shape: &'a Shape,
}

#[derive(Default)]
struct Stored {
    /// `None` if it must be written, whatever the casters' revision.
    revision: Option<u64>,
    block: Range<u32>,
    /// The length of each caster's record.
    caster_texels: u32,
    /// The tree lies at the end of the block.
    tree: WideBvh,
    /// For each leaf of the casters' own BVH, its node in `tree`.
    places: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Tlas {
    statics: Stored,
    dynamics: Stored,
    /// How many of the static BVH's emptied leaves have been emptied here too.
    emptied: usize,
    /// The grid that both BVHs quantise their boxes to.
    grid: Grid,
    /// How many dynamic casters lay outside the grid when it was fitted.
    strays: usize,
}

impl Tlas {
    /// The link, from address 0, with which a ray's walk starts, and the grid. A leaf at address 0 ends a walk.
    pub fn root(&self) -> [u32; 2] {
        let link = match (self.dynamics.link(0), self.statics.link(0)) {
            (Some(_), Some(_)) => link_to_nodes(self.dynamics.block.start, FORK_TEXELS),
            (dynamics, statics) => dynamics.or(statics).unwrap_or(LEAF),
        };
        [link, self.grid.word()]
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
    pub fn update<'a>(
        &mut self,
        heap: &mut Heap,
        config: &Config,
        casters: &Casters,
        entry: impl Fn(&Caster) -> Option<Entry<'a>>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Full> {
        for stored in [&mut self.statics, &mut self.dynamics] {
            if std::mem::replace(&mut stored.caster_texels, caster_texels(config)) != stored.caster_texels {
                stored.revision = None;
            }
        }
        self.fit_grid(casters);
        let grid = self.grid;
        let record = |set: &CasterSet, item: u32| {
            let caster = casters.slots.at(set.member(item).slot);
            let Entry { blas, grid, mask, shape } = entry(caster)?;
            Some(body(caster, &caster.mesh_from_world()?, [blas, grid.word()], mask, shape))
        };
        let (statics, dynamics) = (&casters.sets[Static], &casters.sets[Dynamic]);
        let newly_emptied = casters.emptied.len().saturating_sub(self.emptied);
        let are_many = newly_emptied * LEAVES_FOR_AN_UPLOAD > statics.members.len();
        if are_many || self.statics.revision != Some(casters.static_build) {
            self.dynamics.revision = None;
            self.statics.lay_out(heap, statics, 0)?;
            steps.extend(self.statics.write(self.statics.texels(statics, grid, record), casters.static_build));
            self.emptied = casters.emptied.len();
        }
        if self.dynamics.revision != Some(dynamics.revision) {
            let forks = !statics.members.is_empty() && !dynamics.members.is_empty();
            self.dynamics.lay_out(heap, dynamics, if forks { FORK_TEXELS } else { 0 })?;
            let mut texels = self.dynamics.texels(dynamics, grid, record);
            if forks {
                let mut halves = [(&self.statics, statics), (&self.dynamics, dynamics)];
                halves.sort_by_key(|(stored, _)| stored.block.start);
                for ((texel, address), (stored, set)) in texels.iter_mut().zip(self.dynamics.block.clone()).zip(halves)
                {
                    *texel = node(grid, &set.bvh.bounds(), stored.link(address).unwrap_or_default());
                }
            }
            steps.extend(self.dynamics.write(texels, dynamics.revision));
        }
        self.empty_leaves(casters, steps);
        Ok(())
    }

    fn empty_leaves(&mut self, casters: &Casters, steps: &mut Vec<Step>) {
        let emptied = std::mem::replace(&mut self.emptied, casters.emptied.len());
        steps.extend(casters.emptied[emptied..].iter().map(|leaf| {
            let leaf = &self.statics.tree.nodes[self.statics.places[*leaf as usize] as usize];
            Step::WriteGeometry { address: self.statics.start() + leaf.texel, bytes: vec![vacant(leaf)].into() }
        }));
    }
}

impl Stored {
    /// Leaves `spare` texels at the start of the block.
    fn lay_out(&mut self, heap: &mut Heap, set: &CasterSet, spare: u32) -> Result<(), Full> {
        (self.revision, self.tree) = (None, WideBvh::new(&set.bvh, self.caster_texels));
        self.places.resize(set.bvh.nodes.len(), 0);
        (0..).zip(&self.tree.nodes).for_each(|(place, node)| self.places[node.source as usize] = place);
        heap.resize(&mut self.block, (spare + self.tree.texels) as usize).map(drop)
    }

    /// The address of the tree.
    fn start(&self) -> u32 {
        self.block.end - self.tree.texels
    }

    /// The link to the top of the tree, unless it is empty.
    fn link(&self, from: u32) -> Option<u32> {
        (!self.block.is_empty()).then(|| link_to_nodes(self.start().wrapping_sub(from), self.tree.top))
    }

    /// The contents of the whole block.
    fn texels(&self, set: &CasterSet, grid: Grid, record: impl Fn(&CasterSet, u32) -> Option<Body>) -> Vec<Texel> {
        let mut block = vec![[0; 4]; self.block.len()];
        let texels = &mut block[(self.start() - self.block.start) as usize..];
        for wide in &self.tree.nodes {
            let Node { bounds, item, .. } = set.bvh.nodes[wide.source as usize];
            let body = item.filter(|_| !bounds.is_empty()).and_then(|item| record(set, item));
            let is_vacant = item.is_some() && body.is_none();
            texels[wide.texel as usize] = if is_vacant { vacant(wide) } else { node(grid, &bounds, link_of(wide, 0)) };
            let record = body.iter().flatten().take(self.caster_texels as usize);
            texels[wide.target as usize..].iter_mut().zip(record).for_each(|(texel, it)| *texel = *it);
        }
        block
    }

    fn write(&mut self, texels: Vec<Texel>, revision: u64) -> Option<Step> {
        self.revision = Some(revision);
        (!texels.is_empty()).then(|| Step::WriteGeometry { address: self.block.start, bytes: texels.into() })
    }
}

/// An empty box is written as the least that a node can hold.
fn node(grid: Grid, bounds: &Aabb, link: u32) -> Texel {
    if bounds.is_empty() { [0, 0, 0, link] } else { grid.node(bounds, link) }
}

fn vacant(leaf: &WideNode) -> Texel {
    [0, 0, 0, link_of(leaf, VACANT)]
}

/// A caster's record.
type Body = [Texel; CASTER_TEXELS as usize];

/// A caster's record. `triangles` says where a ray finds those of its mesh.
pub(super) fn body(
    caster: &Caster,
    mesh_from_world: &DAffine3,
    triangles: [u32; 2],
    mut mask: Texel,
    shape: &Shape,
) -> Body {
    let mesh_from_world = mesh_from_world.matrix3;
    let translation = caster.world_from_mesh.translation.as_vec3();
    let [x, y, z] = [0, 1, 2].map(|axis| with_word(mesh_from_world.row(axis).as_vec3(), translation[axis].to_bits()));
    // Each is rounded up to its exponent and two bits of its fraction, and kept finite.
    let magnitudes = (mesh_from_world.abs() * caster.magnitude).as_vec3().to_array();
    let [a, b, c] = magnitudes.map(|it| it.to_bits().div_ceil(1 << 21).min(f32::MAX.to_bits() >> 21));
    let flags = ONE_SIDED * u32::from(shape.backs.cast_nothing) + UNSEEN_BACKS * u32::from(shape.backs.are_unseen);
    // The mask's flags take the low byte, so the tolerance is rounded up to the rest.
    mask[2] |= (shape.tolerance_in(&caster.world_from_mesh) as f32).to_bits().next_multiple_of(1 << 8);
    let volume = shape.volume.map(|volume| volume.for_rays(&caster.world_from_mesh, shape.backs.cast_nothing));
    let rest = [triangles[0], triangles[1], caster.layers, a | b << 10 | c << 20 | flags];
    [x, y, z, rest, mask, with_word(volume.unwrap_or_default(), 0)]
}
