//! Casters, sorted automatically into static and dynamic ones, each set under its own BVH.
//!
//! A caster that changes leaves the static BVH at once, by having its leaf emptied. It returns once it has been
//! unchanged for a while, so a frame's work follows what moves and not what stands.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use glam::{DAffine3, DVec3};

use super::Mobility::{Dynamic, Static};
use super::changes::Changes;
use super::{ByMobility, Mesh};
use crate::handle::{Handle, Slots, fresh_stamp};
use crate::layer_bits::FIRST_LAYER;
use crate::math::{Aabb, Bvh};
use crate::{CasterId, Error, MeshId};

/// Plans without a change after which a caster may become static. A plan is one call of `prepare`, so two cameras
/// halve the frames. Fewer would rebuild the static BVH for each pause in an animation.
const QUIET_PLANS: u64 = 48;
/// A build of the static BVH costs time for every caster in it. So it waits until one leaf in this many would change.
const REBUILD_FOR_ONE_IN: usize = 2;
/// Once in each `QUIET_PLANS`, one leaf in this many is enough, so that a few casters do not stay dynamic for ever.
const SELDOM_REBUILD_FOR_ONE_IN: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Caster {
    pub mesh: MeshId,
    pub world_from_mesh: DAffine3,
    pub visible: bool,
    pub layers: u32,
    pub bounds: Aabb,
    /// The magnitude of each world coordinate's terms, before translation. Rounding grows with it.
    pub magnitude: DVec3,
    /// Changes whenever the caster's shadow may.
    pub revision: u64,
    /// Its node in the static BVH.
    leaf: Option<u32>,
    /// The plan before which it last changed, if it has changed since its first.
    changed: Option<u64>,
    added: u64,
}

impl Caster {
    pub fn casts(&self) -> bool {
        self.visible && self.layers != 0 && !self.bounds.is_empty()
    }
}

/// What culling and drawing need of a caster, copied so that a walk of the BVH reads memory in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub slot: u32,
    pub mesh: MeshId,
    pub world_from_mesh: DAffine3,
    pub layers: u32,
    /// Whether the transform reverses the winding.
    pub mirrored: bool,
    /// The largest of the caster's coordinate magnitudes.
    pub magnitude: f64,
    /// The caster's revision, scrambled so that sums of them differ.
    pub signature: u64,
}

/// The static or the dynamic casters.
#[derive(Default)]
pub(crate) struct CasterSet {
    /// Its items index `members`.
    pub bvh: Bvh,
    pub members: Vec<Member>,
    /// Changes whenever a caster in the set changes, joins or leaves.
    pub revision: u64,
}

impl CasterSet {
    fn new(casters: &Slots<CasterId, Caster>, slots: impl Iterator<Item = u32>) -> Self {
        let mut bvh = Bvh::new(slots.map(|slot| (slot, casters.at(slot).bounds)).collect());
        let enrol = |(index, item): (u32, &mut u32)| {
            let slot = std::mem::replace(item, index);
            let Caster { mesh, world_from_mesh, layers, magnitude, revision, .. } = *casters.at(slot);
            let signature = BuildHasherDefault::<DefaultHasher>::new().hash_one(revision);
            let mirrored = world_from_mesh.matrix3.determinant() < 0.0;
            Member { slot, mesh, world_from_mesh, layers, mirrored, magnitude: magnitude.max_element(), signature }
        };
        let members = (0..).zip(bvh.nodes.iter_mut().filter_map(|node| node.item.as_mut())).map(enrol).collect();
        Self { bvh, members, revision: fresh_stamp() }
    }

    pub fn member(&self, item: u32) -> &Member {
        &self.members[item as usize]
    }
}

#[derive(Default)]
pub(crate) struct Casters {
    pub slots: Slots<CasterId, Caster>,
    pub sets: ByMobility<CasterSet>,
    /// Changes when the static BVH is built anew.
    pub static_build: u64,
    /// The nodes of the static BVH that were emptied since then.
    pub emptied: Vec<u32>,
    pub changes: Changes,
    dynamic_slots: BTreeSet<u32>,
    dynamic_changed: bool,
    /// The number of plans so far.
    plan: u64,
}

impl Casters {
    pub fn add(&mut self, id: MeshId, mesh: &Mesh, world_from_mesh: DAffine3) -> CasterId {
        let caster = self.slots.insert(Caster {
            mesh: id,
            world_from_mesh,
            visible: true,
            layers: FIRST_LAYER,
            bounds: Aabb::EMPTY,
            magnitude: DVec3::ZERO,
            revision: 0,
            leaf: None,
            changed: None,
            added: self.plan,
        });
        self.touch(caster.slot(), mesh);
        caster
    }

    pub fn remove(&mut self, id: CasterId) -> Result<Caster, Error> {
        let caster = self.slots.remove(id)?;
        self.changes.add(id.slot(), caster.bounds);
        self.empty_leaf(caster.leaf);
        self.dynamic_changed |= self.dynamic_slots.remove(&id.slot());
        Ok(caster)
    }

    /// Takes note that a caster, or its mesh, has changed.
    pub fn touch(&mut self, slot: u32, mesh: &Mesh) {
        let caster = self.slots.at_mut(slot);
        self.changes.add(slot, caster.bounds);
        caster.magnitude = caster.world_from_mesh.matrix3.abs() * mesh.magnitude;
        let rounding = caster.magnitude * f64::from(f32::EPSILON);
        caster.bounds = match mesh.bounds.is_empty() || mesh.is_arriving {
            true => Aabb::EMPTY,
            false => mesh.bounds.widen().transformed(&caster.world_from_mesh).grown(rounding).narrow(),
        };
        self.changes.add(slot, caster.bounds);
        caster.revision = fresh_stamp();
        caster.changed = (mesh.is_hosted() || caster.added != self.plan).then_some(self.plan);
        let leaf = caster.leaf.take();
        if caster.casts() {
            self.dynamic_slots.insert(slot);
        } else {
            self.dynamic_slots.remove(&slot);
        }
        self.dynamic_changed = true;
        self.empty_leaf(leaf);
    }

    fn empty_leaf(&mut self, leaf: Option<u32>) {
        if let Some(leaf) = leaf {
            self.sets[Static].bvh.nodes[leaf as usize].bounds = Aabb::EMPTY;
            self.sets[Static].revision = fresh_stamp();
            self.emptied.push(leaf);
        }
    }

    /// Sorts the casters as if all had just been added.
    pub fn forget_history(&mut self) {
        let slots: Vec<_> = self.slots.iter().map(|(id, _)| id.slot()).collect();
        let changes = std::mem::take(&mut self.changes);
        *self = Self { slots: std::mem::take(&mut self.slots), changes, dynamic_changed: true, ..Self::default() };
        for slot in slots {
            let caster = self.slots.at_mut(slot);
            (caster.leaf, caster.changed, caster.added) = (None, None, 0);
            self.dynamic_slots.extend(caster.casts().then_some(slot));
        }
    }

    /// Brings both BVHs up to date, once for each plan.
    pub fn advance(&mut self) {
        let plan = self.plan;
        let is_quiet = |caster: &Caster| caster.changed.is_none_or(|changed| plan - changed >= QUIET_PLANS);
        let quiet = self.dynamic_slots.iter().filter(|slot| is_quiet(self.slots.at(**slot))).count();
        let leaves = self.sets[Static].bvh.nodes.len().div_ceil(2);
        let one_in = if plan.is_multiple_of(QUIET_PLANS) { SELDOM_REBUILD_FOR_ONE_IN } else { REBUILD_FOR_ONE_IN };
        if (quiet + self.emptied.len()) * one_in > leaves {
            let casters = &self.slots;
            self.dynamic_slots.retain(|slot| !is_quiet(casters.at(*slot)));
            self.build_static_bvh();
            self.dynamic_changed = true;
        }
        if std::mem::take(&mut self.dynamic_changed) {
            self.sets[Dynamic] = CasterSet::new(&self.slots, self.dynamic_slots.iter().copied());
        }
        self.plan += 1;
    }

    fn build_static_bvh(&mut self) {
        let unchanging =
            self.slots.iter().filter(|(id, caster)| caster.casts() && !self.dynamic_slots.contains(&id.slot()));
        self.sets[Static] = CasterSet::new(&self.slots, unchanging.map(|(id, _)| id.slot()));
        for (index, node) in (0..).zip(&self.sets[Static].bvh.nodes) {
            if let Some(item) = node.item {
                self.slots.at_mut(self.sets[Static].member(item).slot).leaf = Some(index);
            }
        }
        self.static_build = self.sets[Static].revision;
        self.emptied.clear();
    }

    pub fn revisions(&self) -> ByMobility<u64> {
        ByMobility::from_fn(|mobility| self.sets[mobility].revision)
    }

    /// A box around all casters. It may still include one that was lately moved or removed.
    pub fn bounds(&self) -> Aabb {
        self.sets[Static].bvh.bounds().union(self.sets[Dynamic].bvh.bounds())
    }
}
