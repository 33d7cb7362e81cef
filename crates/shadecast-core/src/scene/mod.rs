//! Everything that the host has added, checked on the way in.

mod casters;
mod changes;
mod deform;
mod mesh;
mod mobility;
mod query;

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3, Mat4, Vec4};
use mint::{ColumnMatrix4, Vector3};

pub(crate) use casters::{Caster, CasterSet, Casters, Member};
pub use deform::BufferRange;
pub use mesh::PreparedMesh;
pub(crate) use mesh::{Mesh, Vertices};
pub(crate) use mobility::{ByMobility, Mobility};

use crate::config::Capabilities;
use crate::error::{Error, finite, require, within};
use crate::handle::{Handle, Slots, fresh_stamp};
use crate::mask::{MaskData, Tint};
use crate::math::matrix;
use crate::mesh_source::MeshSource;
use crate::{CasterId, Light, LightId, Mask, MaskId, MeshId};

/// Past this many world units, sums of squares overflow single precision.
const FARTHEST: f64 = 1e18;

/// The meshes, masks, casters and lights. Back ends document these methods where they pass them on.
#[derive(Default)]
pub struct Scene {
    pub(crate) meshes: Slots<MeshId, Mesh>,
    pub(crate) masks: Slots<MaskId, MaskData>,
    pub(crate) casters: Casters,
    pub(crate) lights: Slots<LightId, Light>,
    /// Changes whenever a light is added, changed or removed.
    pub(crate) lights_revision: u64,
    /// The slots of the meshes that the host draws.
    pub(crate) hosted: BTreeSet<u32>,
    /// The slots of the meshes that were added, changed or removed since they were last taken.
    changed_meshes: BTreeSet<u32>,
    /// Changes whenever a mask is added or removed.
    pub(crate) masks_revision: u64,
    /// The greatest tint that any mesh has had. It never falls, so that hosts' shaders do not come and go with one pane.
    pub(crate) tint: Option<Tint>,
    /// Whether any mesh has had a volume.
    pub(crate) has_volumes: bool,
    /// The mask of the meshes that have a tint, and were given none.
    white_mask: Option<MaskId>,
}

#[expect(missing_docs, reason = "documented where the back ends pass them on")]
impl Scene {
    pub fn add_mesh_from(&mut self, source: MeshSource<'_>, device: &Capabilities) -> Result<MeshId, Error> {
        self.insert_mesh(Mesh::new(&source.pack()?)?, device)
    }

    pub fn add_prepared_mesh(&mut self, mesh: PreparedMesh, device: &Capabilities) -> Result<MeshId, Error> {
        let PreparedMesh(mut mesh) = mesh;
        mesh.is_arriving = !mesh.positions.is_empty();
        self.insert_mesh(mesh, device)
    }

    fn insert_mesh(&mut self, mut mesh: Mesh, device: &Capabilities) -> Result<MeshId, Error> {
        check_mesh_size(&mesh, device)?;
        if mesh.shape.tint.is_some() && mesh.mask.is_none() {
            let known = self.white_mask;
            mesh.mask = Some(known.map_or_else(|| self.add_mask(Mask::from_rgba(1, 1, &[255; 4], None), device), Ok)?);
            self.white_mask = mesh.mask;
        }
        if let Some(mask) = mesh.mask {
            self.masks.get_mut(mask)?.users += 1;
        }
        self.tint = self.tint.max(mesh.shape.tint);
        self.has_volumes |= mesh.shape.volume.is_some();
        let id = self.meshes.insert(mesh);
        self.changed_meshes.insert(id.slot());
        Ok(id)
    }

    pub fn add_host_mesh(&mut self, corners: [Vector3<f32>; 2]) -> Result<MeshId, Error> {
        deform::checked_box(corners)?;
        let id = self.meshes.insert(Mesh::hosted());
        self.hosted.insert(id.slot());
        self.set_host_bounds(id, corners).and(Ok(id))
    }

    pub fn is_uploaded(&self, id: MeshId) -> Result<bool, Error> {
        Ok(!self.meshes.get(id)?.is_arriving)
    }

    pub fn finish_uploads(&mut self) {
        let arriving: Vec<_> = self.meshes.iter().filter(|(_, mesh)| mesh.is_arriving).map(|(id, _)| id).collect();
        arriving.into_iter().for_each(|id| self.reveal(id.slot()));
    }

    /// Lets a mesh, and the posed ones that share it, cast from the next plan on.
    pub(crate) fn reveal(&mut self, slot: u32) {
        for slot in self.meshes.at(slot).posed.clone().into_iter().chain([slot]) {
            self.meshes.at_mut(slot).is_arriving = false;
            self.mesh_changed(slot);
        }
    }

    fn mesh_changed(&mut self, slot: u32) {
        self.changed_meshes.insert(slot);
        self.touch_users(slot);
    }

    /// Takes note that the shadows of a mesh's casters may have changed.
    pub(crate) fn touch_users(&mut self, slot: u32) {
        let mesh = self.meshes.at(slot);
        mesh.users.iter().for_each(|user| self.casters.touch(*user, mesh));
    }

    pub fn remove_mesh(&mut self, id: MeshId) -> Result<(), Error> {
        let mesh = self.meshes.get(id)?;
        if !(mesh.users.is_empty() && mesh.posed.is_empty()) {
            return Err(Error::InUse { what: "mesh" });
        }
        self.hosted.remove(&id.slot());
        self.changed_meshes.insert(id.slot());
        let mesh = self.meshes.remove(id)?;
        match (mesh.template(), mesh.mask) {
            (Some(template), _) => drop(self.meshes.at_mut(template.slot()).posed.remove(&id.slot())),
            (None, Some(mask)) => self.masks.at_mut(mask.slot()).users -= 1,
            (None, None) => {}
        }
        Ok(())
    }

    pub fn add_mask(&mut self, mask: Mask<'_>, device: &Capabilities) -> Result<MaskId, Error> {
        let mask = MaskData::new(mask, device.max_texture_size)?;
        self.masks_revision = fresh_stamp();
        Ok(self.masks.insert(mask))
    }

    pub fn remove_mask(&mut self, id: MaskId) -> Result<(), Error> {
        if self.masks.get(id)?.users > 0 {
            return Err(Error::InUse { what: "mask" });
        }
        self.masks_revision = fresh_stamp();
        self.masks.remove(id).map(drop)
    }

    pub fn add_caster(&mut self, id: MeshId, transform: impl Into<ColumnMatrix4<f32>>) -> Result<CasterId, Error> {
        let mesh = self.meshes.get_mut(id)?;
        let caster = self.casters.add(id, mesh, placing(matrix(transform), mesh)?);
        mesh.users.insert(caster.slot());
        let rest_pose = mesh.shape.rig.as_ref().map(|rig| rig.rest_pose());
        rest_pose.map_or(Ok(()), |pose| self.set_pose(caster, pose)).and(Ok(caster))
    }

    pub fn set_transform(&mut self, id: CasterId, transform: impl Into<ColumnMatrix4<f32>>) -> Result<(), Error> {
        let mesh = self.meshes.at(self.casters.slots.get(id)?.mesh.slot());
        self.change_caster(id, |caster| &mut caster.world_from_mesh, placing(matrix(transform), mesh)?)
    }

    pub fn set_visible(&mut self, id: CasterId, visible: bool) -> Result<(), Error> {
        self.change_caster(id, |caster| &mut caster.visible, visible)
    }

    pub fn set_layers(&mut self, id: CasterId, layers: u32) -> Result<(), Error> {
        self.change_caster(id, |caster| &mut caster.layers, layers)
    }

    /// A value that the caster has already leaves it static, and its shadow cached.
    fn change_caster<T: Copy + PartialEq>(
        &mut self,
        id: CasterId,
        field: impl FnOnce(&mut Caster) -> &mut T,
        value: T,
    ) -> Result<(), Error> {
        let caster = self.casters.slots.get_mut(id)?;
        if std::mem::replace(field(caster), value) != value {
            let mesh = self.meshes.at(caster.mesh.slot());
            self.casters.touch(id.slot(), mesh);
        }
        Ok(())
    }

    pub fn remove_caster(&mut self, id: CasterId) -> Result<(), Error> {
        let caster = self.casters.remove(id)?;
        let mesh = self.meshes.at_mut(caster.mesh.slot());
        mesh.users.remove(&id.slot());
        if mesh.template().is_some() { self.remove_mesh(caster.mesh) } else { Ok(()) }
    }

    pub fn add_light(&mut self, light: Light) -> Result<LightId, Error> {
        light.check()?;
        self.lights_revision = fresh_stamp();
        Ok(self.lights.insert(light))
    }

    pub fn set_light(&mut self, id: LightId, light: Light) -> Result<(), Error> {
        light.check()?;
        if std::mem::replace(self.lights.get_mut(id)?, light) != light {
            self.lights_revision = fresh_stamp();
        }
        Ok(())
    }

    pub fn remove_light(&mut self, id: LightId) -> Result<(), Error> {
        self.lights.remove(id)?;
        self.lights_revision = fresh_stamp();
        Ok(())
    }

    /// The lights that cast shadows, in the order of their indices.
    pub(crate) fn casting_lights(&self) -> impl Iterator<Item = (LightId, &Light)> {
        self.lights.iter().filter(|(_, light)| light.shadows)
    }

    /// Changes whenever any shadow may have, as of the last [`Self::advance`]. A mesh or a mask shows only through its casters.
    pub(crate) fn revision(&self) -> (u64, ByMobility<u64>) {
        (self.lights_revision, self.casters.revisions())
    }

    /// Brings the casters' BVHs up to date for a plan. Those that the host draws may have changed in any way.
    pub(crate) fn advance(&mut self) {
        for mesh in self.hosted.iter().map(|slot| self.meshes.at(*slot)) {
            for slot in &mesh.users {
                if self.casters.slots.at(*slot).visible {
                    self.casters.touch(*slot, mesh);
                }
            }
        }
        self.casters.advance();
    }

    pub(crate) fn take_changed_meshes(&mut self) -> BTreeSet<u32> {
        std::mem::take(&mut self.changed_meshes)
    }

    /// The casters of the mesh in this slot that throw a shadow.
    pub(crate) fn casters_of(&self, slot: u32) -> impl Iterator<Item = &Caster> {
        self.meshes.at(slot).users.iter().map(|user| self.casters.slots.at(*user)).filter(|caster| caster.casts())
    }

    /// The corners of a mesh's triangles, at rest and in the order that draws count them.
    pub fn triangles(&self, id: MeshId) -> Result<Vec<[[f32; 3]; 3]>, Error> {
        let Mesh { shape, positions, .. } = self.meshes.get(id)?;
        Ok(shape.triangles().map(|triangle| triangle.map(|vertex| positions[vertex as usize])).collect())
    }

    /// Checks that another device can hold every mesh and mask.
    pub fn check_fit(&self, device: &Capabilities) -> Result<(), Error> {
        self.meshes.iter().try_for_each(|(_, mesh)| check_mesh_size(mesh, device))?;
        let largest = self.masks.iter().flat_map(|(_, mask)| mask.alpha.size).max().unwrap_or(0);
        within("the mask's size", largest.into(), device.max_texture_size.into())
    }
}

fn check_mesh_size(mesh: &Mesh, device: &Capabilities) -> Result<(), Error> {
    let items = mesh.shape.source_count().max(mesh.positions.len()).max(mesh.shape.triangle_count());
    within("the mesh's size in bytes", 12 * items as u64, device.max_buffer_bytes.min(u32::MAX.into()))
}

fn affine(what: &'static str, matrix: Mat4) -> Result<DAffine3, Error> {
    finite(what, matrix.as_ref())?;
    // An inverted matrix has some noise in its last row.
    require(matrix.row(3).abs_diff_eq(Vec4::W, 1e-4), what, "its last row must be 0, 0, 0, 1")?;
    Ok(DAffine3::from_mat4(matrix.as_dmat4()))
}

fn placing(world_from_mesh: Mat4, mesh: &Mesh) -> Result<DAffine3, Error> {
    let transform = affine("the caster's transform", world_from_mesh)?;
    check_magnitude(&transform, mesh.magnitude).and(Ok(transform))
}

fn check_magnitude(transform: &DAffine3, magnitude: DVec3) -> Result<(), Error> {
    let in_world = transform.matrix3.abs() * DVec3::splat(magnitude.max_element()) + transform.translation.abs();
    require(in_world.max_element() < FARTHEST, "the caster", "it reaches past 1e18 units from the origin")
}
