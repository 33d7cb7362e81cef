//! Everything that the host has added, checked on the way in.

mod casters;
mod mesh;
mod mobility;
mod query;
mod solid;

use std::collections::BTreeSet;

use glam::{DAffine3, Mat4, Vec4};
use mint::{ColumnMatrix4, Vector3};

pub(crate) use casters::{Caster, CasterSet, Casters, Member};
pub use mesh::Mesh;
pub(crate) use mobility::{ByMobility, Mobility};

use crate::config::Capabilities;
use crate::error::{Error, finite, require, within};
use crate::handle::{Handle, Slots, fresh_stamp};
use crate::mask::MaskData;
use crate::math::matrix;
use crate::mesh_source::{MeshSource, PackedMesh};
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
    /// The slots of the meshes that the host draws.
    hosted: BTreeSet<u32>,
    assets_revision: u64,
}

#[expect(missing_docs, reason = "documented where the back ends pass them on")]
impl Scene {
    pub fn add_mesh(
        &mut self,
        positions: &[[f32; 3]],
        indices: &[u32],
        cutout: Option<(&[[f32; 2]], MaskId)>,
        device: &Capabilities,
    ) -> Result<MeshId, Error> {
        check_mesh_size(positions, indices, device)?;
        let mesh = Mesh::new(positions, indices, cutout)?;
        if let Some((_, mask)) = cutout {
            self.masks.get_mut(mask)?.users += 1;
        }
        self.assets_revision = fresh_stamp();
        Ok(self.meshes.insert(mesh))
    }

    pub fn add_mesh_from(&mut self, source: MeshSource<'_>, device: &Capabilities) -> Result<MeshId, Error> {
        let PackedMesh { positions, indices, cutout } = source.pack()?;
        self.add_mesh(&positions, &indices, cutout.as_ref().map(|(uvs, mask)| (&uvs[..], *mask)), device)
    }

    pub fn add_host_mesh(&mut self, corners: [Vector3<f32>; 2]) -> Result<MeshId, Error> {
        let id = self.meshes.insert(Mesh::hosted(checked_box(corners)?)?);
        self.hosted.insert(id.slot());
        self.assets_revision = fresh_stamp();
        Ok(id)
    }

    pub fn set_host_bounds(&mut self, id: MeshId, corners: [Vector3<f32>; 2]) -> Result<(), Error> {
        require(self.meshes.get(id)?.hosted, "the mesh", "the library draws it, and finds its bounds")?;
        self.move_vertices(id, &checked_box(corners)?)
    }

    pub fn set_positions(&mut self, id: MeshId, positions: &[[f32; 3]]) -> Result<(), Error> {
        require(!self.meshes.get(id)?.hosted, "the mesh", "the host draws it, so it has only bounds")?;
        self.move_vertices(id, positions)
    }

    fn move_vertices(&mut self, id: MeshId, positions: &[[f32; 3]]) -> Result<(), Error> {
        let mesh = self.meshes.get_mut(id)?;
        require(positions.len() == mesh.positions.len(), "the new positions", "their number differs from the mesh's")?;
        finite("a vertex position", positions.as_flattened())?;
        if positions != mesh.positions {
            let magnitude = positions.as_flattened().iter().fold(0.0_f32, |most, value| most.max(value.abs()));
            for slot in &mesh.users {
                check_magnitude(&self.casters.slots.at(*slot).world_from_mesh, magnitude)?;
            }
            mesh.set_positions(positions);
            for slot in &mesh.users {
                self.casters.touch(*slot, mesh);
            }
            self.assets_revision = fresh_stamp();
        }
        Ok(())
    }

    pub fn remove_mesh(&mut self, id: MeshId) -> Result<(), Error> {
        if !self.meshes.get(id)?.users.is_empty() {
            return Err(Error::InUse { what: "mesh" });
        }
        self.hosted.remove(&id.slot());
        if let Some((_, mask)) = self.meshes.remove(id)?.cutout {
            self.masks.at_mut(mask.slot()).users -= 1;
        }
        self.assets_revision = fresh_stamp();
        Ok(())
    }

    pub fn add_mask(&mut self, mask: Mask<'_>, device: &Capabilities) -> Result<MaskId, Error> {
        let mask = MaskData::new(mask, device.max_texture_size)?;
        self.assets_revision = fresh_stamp();
        Ok(self.masks.insert(mask))
    }

    pub fn remove_mask(&mut self, id: MaskId) -> Result<(), Error> {
        if self.masks.get(id)?.users > 0 {
            return Err(Error::InUse { what: "mask" });
        }
        self.assets_revision = fresh_stamp();
        self.masks.remove(id).map(drop)
    }

    pub fn add_caster(&mut self, id: MeshId, transform: impl Into<ColumnMatrix4<f32>>) -> Result<CasterId, Error> {
        let mesh = self.meshes.get_mut(id)?;
        let caster = self.casters.add(id, mesh, affine(matrix(transform), mesh)?);
        mesh.users.insert(caster.slot());
        Ok(caster)
    }

    pub fn set_transform(&mut self, id: CasterId, transform: impl Into<ColumnMatrix4<f32>>) -> Result<(), Error> {
        let mesh = self.meshes.at(self.casters.slots.get(id)?.mesh.slot());
        self.change_caster(id, |caster| &mut caster.world_from_mesh, affine(matrix(transform), mesh)?)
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
        self.meshes.at_mut(caster.mesh.slot()).users.remove(&id.slot());
        Ok(())
    }

    pub fn add_light(&mut self, light: Light) -> Result<LightId, Error> {
        light.check()?;
        Ok(self.lights.insert(light))
    }

    pub fn set_light(&mut self, id: LightId, light: Light) -> Result<(), Error> {
        light.check()?;
        *self.lights.get_mut(id)? = light;
        Ok(())
    }

    pub fn remove_light(&mut self, id: LightId) -> Result<(), Error> {
        self.lights.remove(id).map(drop)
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

    pub(crate) fn has_host_meshes(&self) -> bool {
        !self.hosted.is_empty()
    }

    /// The casters that the host draws, if they throw a shadow.
    pub(crate) fn hosted_casters(&self) -> impl Iterator<Item = &Caster> {
        let slots = self.hosted.iter().flat_map(|mesh| &self.meshes.at(*mesh).users);
        slots.map(|slot| self.casters.slots.at(*slot)).filter(|caster| caster.casts())
    }

    pub fn meshes(&self) -> impl Iterator<Item = (MeshId, &Mesh)> {
        self.meshes.iter()
    }

    pub fn masks(&self) -> impl Iterator<Item = (MaskId, &MaskData)> {
        self.masks.iter()
    }

    /// Changes whenever a mesh or mask is added, changed or removed.
    pub fn assets_revision(&self) -> u64 {
        self.assets_revision
    }

    /// Checks that another device can hold every mesh and mask.
    pub fn check_fit(&self, device: &Capabilities) -> Result<(), Error> {
        for (_, mesh) in self.meshes() {
            check_mesh_size(&mesh.positions, mesh.triangles.as_flattened(), device)?;
        }
        let largest = self.masks().flat_map(|(_, mask)| mask.alpha.size).max().unwrap_or(0);
        within("the mask's size", largest.into(), device.max_texture_size.into())
    }
}

fn check_mesh_size(positions: &[[f32; 3]], indices: &[u32], device: &Capabilities) -> Result<(), Error> {
    let bytes = size_of_val(positions).max(size_of_val(indices)) as u64;
    within("the mesh's size in bytes", bytes, device.max_buffer_bytes.min(u32::MAX.into()))
}

fn checked_box(corners: [Vector3<f32>; 2]) -> Result<[[f32; 3]; 2], Error> {
    const WHAT: &str = "the mesh's bounds";
    let [min, max] = corners.map(<[f32; 3]>::from);
    finite(WHAT, [min, max].as_flattened())?;
    require((0..3).all(|axis| min[axis] <= max[axis]), WHAT, "the minimum is past the maximum")?;
    Ok([min, max])
}

fn affine(world_from_mesh: Mat4, mesh: &Mesh) -> Result<DAffine3, Error> {
    const WHAT: &str = "the caster's transform";
    finite(WHAT, world_from_mesh.as_ref())?;
    // An inverted matrix has some noise in its last row.
    require(world_from_mesh.row(3).abs_diff_eq(Vec4::W, 1e-4), WHAT, "its last row must be 0, 0, 0, 1")?;
    let transform = DAffine3::from_mat4(world_from_mesh.as_dmat4());
    let magnitude = if mesh.bounds.is_empty() { 0.0 } else { mesh.bounds.widen().magnitude().max_element() };
    check_magnitude(&transform, magnitude as f32)?;
    Ok(transform)
}

fn check_magnitude(transform: &DAffine3, magnitude: f32) -> Result<(), Error> {
    let in_world = transform.matrix3.abs() * glam::DVec3::splat(magnitude.into()) + transform.translation.abs();
    require(in_world.max_element() < FARTHEST, "the caster", "it reaches past 1e18 units from the origin")
}
