//! Casters, sorted by themselves into still and moving ones, each kind under its own tree.
//!
//! A caster that changes leaves the still tree at once, by having its leaf emptied. It returns once it
//! has been quiet for a while, so a frame's work follows what moves and not what stands.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use glam::{DAffine3, DVec3};

use super::Mesh;
use crate::handle::{Handle, Slots, fresh_stamp};
use crate::math::{Aabb, Bvh};
use crate::{CasterId, Error, MeshId};

/// Frames without a change after which a caster counts as still.
const QUIET_FRAMES: u64 = 48;

#[derive(Clone, Debug)]
pub(crate) struct Caster {
    pub mesh: MeshId,
    pub world_from_mesh: DAffine3,
    pub visible: bool,
    pub bounds: Aabb,
    /// The size of each world coordinate's terms, before translation. Rounding grows with it.
    pub reach: DVec3,
    /// Changes whenever the caster's shadow may.
    pub revision: u64,
    /// Its node in the still tree.
    leaf: Option<u32>,
    /// The frame of its last change, if it changed after its first frame.
    changed: Option<u64>,
    added: u64,
}

impl Caster {
    fn casts(&self) -> bool {
        self.visible && !self.bounds.is_empty()
    }
}

/// What culling and drawing need of a caster, copied so that a walk of the tree reads memory in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub slot: u32,
    pub mesh: MeshId,
    pub world_from_mesh: DAffine3,
    /// The largest of the caster's `reach`.
    pub magnitude: f64,
    /// The caster's revision, scrambled so that sums of them differ.
    pub signature: u64,
}

/// The casters of one kind.
#[derive(Default)]
pub(crate) struct Layer {
    /// Its items index `members`.
    pub tree: Bvh,
    pub members: Vec<Member>,
    /// Changes whenever a caster in the layer changes, joins or leaves.
    pub revision: u64,
}

impl Layer {
    fn new(casters: &Slots<CasterId, Caster>, slots: impl Iterator<Item = u32>) -> Self {
        let mut tree = Bvh::new(slots.map(|slot| (slot, casters.at(slot).bounds)).collect());
        let enrol = |(index, item): (u32, &mut u32)| {
            let slot = std::mem::replace(item, index);
            let Caster { mesh, world_from_mesh, reach, revision, .. } = *casters.at(slot);
            let signature = BuildHasherDefault::<DefaultHasher>::new().hash_one(revision);
            Member { slot, mesh, world_from_mesh, magnitude: reach.max_element(), signature }
        };
        let members = (0..).zip(tree.nodes.iter_mut().filter_map(|node| node.item.as_mut())).map(enrol).collect();
        Self { tree, members, revision: fresh_stamp() }
    }

    pub fn member(&self, item: u32) -> &Member {
        &self.members[item as usize]
    }
}

#[derive(Default)]
pub(crate) struct Casters {
    pub slots: Slots<CasterId, Caster>,
    pub still: Layer,
    pub moving: Layer,
    /// Changes when the still tree is built anew.
    pub still_build: u64,
    /// The nodes of the still tree that were emptied since then.
    pub emptied: Vec<u32>,
    movers: BTreeSet<u32>,
    movers_changed: bool,
    frame: u64,
}

impl Casters {
    pub fn add(&mut self, id: MeshId, mesh: &Mesh, world_from_mesh: DAffine3) -> CasterId {
        let caster = self.slots.insert(Caster {
            mesh: id,
            world_from_mesh,
            visible: true,
            bounds: Aabb::EMPTY,
            reach: DVec3::ZERO,
            revision: 0,
            leaf: None,
            changed: None,
            added: self.frame,
        });
        self.touch(caster.slot(), mesh);
        caster
    }

    pub fn remove(&mut self, id: CasterId) -> Result<Caster, Error> {
        let caster = self.slots.remove(id)?;
        self.empty_leaf(caster.leaf);
        self.movers_changed |= self.movers.remove(&id.slot());
        Ok(caster)
    }

    /// Takes note that a caster, or its mesh, has changed.
    pub fn touch(&mut self, slot: u32, mesh: &Mesh) {
        let caster = self.slots.at_mut(slot);
        if !mesh.bounds.is_empty() {
            let bounds = mesh.bounds.widen();
            caster.reach = caster.world_from_mesh.matrix3.abs() * bounds.magnitude();
            let rounding = caster.reach * f64::from(f32::EPSILON);
            caster.bounds = bounds.transformed(&caster.world_from_mesh).grown(rounding).narrow();
        }
        caster.revision = fresh_stamp();
        caster.changed = (mesh.hosted || caster.added != self.frame).then_some(self.frame);
        let leaf = caster.leaf.take();
        if caster.casts() {
            self.movers.insert(slot);
        } else {
            self.movers.remove(&slot);
        }
        self.movers_changed = true;
        self.empty_leaf(leaf);
    }

    fn empty_leaf(&mut self, leaf: Option<u32>) {
        if let Some(leaf) = leaf {
            self.still.tree.nodes[leaf as usize].bounds = Aabb::EMPTY;
            self.still.revision = fresh_stamp();
            self.emptied.push(leaf);
        }
    }

    /// Brings both trees up to date, once a frame.
    pub fn advance(&mut self) {
        let frame = self.frame;
        let is_quiet = |caster: &Caster| caster.changed.is_none_or(|changed| frame - changed >= QUIET_FRAMES);
        let quiet = self.movers.iter().filter(|slot| is_quiet(self.slots.at(**slot))).count();
        let leaves = self.still.tree.nodes.len().div_ceil(2);
        // Building the still tree costs time for every caster in it, so a few wait for company.
        let share = if frame.is_multiple_of(QUIET_FRAMES) { 64 } else { 2 };
        if (quiet + self.emptied.len()) * share > leaves {
            let casters = &self.slots;
            self.movers.retain(|slot| !is_quiet(casters.at(*slot)));
            self.build_still_tree();
            self.movers_changed = true;
        }
        if std::mem::take(&mut self.movers_changed) {
            self.moving = Layer::new(&self.slots, self.movers.iter().copied());
        }
        self.frame += 1;
    }

    fn build_still_tree(&mut self) {
        let still = self.slots.iter().filter(|(id, caster)| caster.casts() && !self.movers.contains(&id.slot()));
        self.still = Layer::new(&self.slots, still.map(|(id, _)| id.slot()));
        for (index, node) in (0..).zip(&self.still.tree.nodes) {
            if let Some(item) = node.item {
                self.slots.at_mut(self.still.member(item).slot).leaf = Some(index);
            }
        }
        self.still_build = self.still.revision;
        self.emptied.clear();
    }

    pub fn layers(&self) -> [&Layer; 2] {
        [&self.still, &self.moving]
    }

    /// A box around all casters. It may still include one that was lately moved or removed.
    pub fn bounds(&self) -> Aabb {
        self.still.tree.bounds().union(self.moving.tree.bounds())
    }
}
