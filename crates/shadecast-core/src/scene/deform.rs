//! The calls that move a mesh's vertices.

use glam::{DVec3, Vec3};
use mint::{ColumnMatrix4, Vector3};

use super::{Mesh, Scene, Vertices, affine, check_magnitude};
use crate::config::Capabilities;
use crate::error::{Error, finite, require, same_length, within};
use crate::handle::{CasterId, Handle, MeshId};
use crate::math::{Bounds, matrix};
use crate::shape::{Pose, Rig};

/// The most bytes that the GPU needs to refit one triangle: four points of paths, a leaf, an inner node and their boxes.
/// A tint adds its colours.
const WORK_BYTES_FOR_A_TRIANGLE: u64 = 4 * (4 * 3 + 15 + 5 + 2 * 6 + 1);
/// The most bytes that it needs for one vertex: where it comes from, and where it goes.
const WORK_BYTES_FOR_A_VERTEX: u64 = 2 * 12;

/// Positions in a buffer of the host's. All are in bytes.
#[derive(Clone, Copy, Debug)]
pub struct BufferRange {
    /// The size of the whole buffer.
    pub size: u64,
    /// Where the first position starts.
    pub offset: u64,
    /// The step from one position to the next.
    pub stride: u64,
}

impl Mesh {
    /// A bound on the buffer in which the GPU would deform it, whose inputs take `more` bytes.
    pub fn work_bytes(&self, more: u64) -> u64 {
        let (triangles, vertices) = (self.shape.triangle_count() as u64, self.positions.len() as u64);
        let colors = if self.shape.tint.is_some() { 4 * 16 } else { 0 };
        ((WORK_BYTES_FOR_A_TRIANGLE + colors) * triangles + WORK_BYTES_FOR_A_VERTEX * vertices + 1024)
            .saturating_add(more)
    }

    /// The bytes from the start of its first position in a buffer to the end of its last.
    pub fn buffer_bytes(&self, stride: u64) -> u64 {
        (self.shape.source_count() as u64)
            .checked_sub(1)
            .map_or(0, |last| last.saturating_mul(stride).saturating_add(12))
    }
}

#[expect(missing_docs, reason = "documented where the back ends pass them on")]
impl Scene {
    pub fn set_host_bounds(&mut self, id: MeshId, corners: [Vector3<f32>; 2]) -> Result<(), Error> {
        require(self.meshes.get(id)?.is_hosted(), "the mesh", "the library draws it, and finds its bounds")?;
        let bounds = checked_box(corners)?;
        self.set_unseen(id, Vertices::Hosted, bounds, bounds.magnitude())
    }

    pub fn set_positions(&mut self, id: MeshId, positions: &[[f32; 3]]) -> Result<(), Error> {
        let vertices = self.plain_mesh(id)?.shape.source_count();
        require(positions.len() == vertices, "the new positions", "their number differs from the mesh's")?;
        finite("a vertex position", positions.as_flattened())?;
        let magnitude = positions.as_flattened().iter().fold(0.0_f32, |most, value| most.max(value.abs()));
        self.check_reach(id, DVec3::splat(magnitude.into()))?;
        if self.meshes.get_mut(id)?.set_positions(positions) {
            // Its upload would start over at each move, and never end.
            self.reveal(id.slot());
        }
        Ok(())
    }

    pub fn set_vertex_buffer(
        &mut self,
        id: MeshId,
        BufferRange { size, offset, stride }: BufferRange,
        corners: [Vector3<f32>; 2],
        device: &Capabilities,
    ) -> Result<(), Error> {
        const WHAT: &str = "the vertex buffer";
        let (mesh, bounds) = (self.plain_mesh(id)?, checked_box(corners)?);
        require(stride >= 12, WHAT, "its stride is less than the size of a position")?;
        require((offset | stride).is_multiple_of(4), WHAT, "its offset and stride must be multiples of 4")?;
        let needed = offset.saturating_add(mesh.buffer_bytes(stride));
        if size < needed {
            return Err(Error::WrongLength { what: "bytes in the vertex buffer", given: size, needed });
        }
        if device.max_storage_bytes == 0 {
            return Err(Error::NoComputeShaders);
        }
        // Welded vertices will be parted again.
        let work = mesh.work_bytes(mesh.buffer_bytes(stride.saturating_add(WORK_BYTES_FOR_A_VERTEX)));
        within("the size in bytes of the buffer that refits the mesh", work, device.max_storage_bytes)?;
        self.set_unseen(id, Vertices::InBuffer { offset, stride }, bounds, bounds.magnitude())?;
        self.reveal(id.slot());
        Ok(())
    }

    /// Whether a mesh's vertices are in a buffer of the host's.
    pub fn reads_buffer(&self, id: MeshId) -> bool {
        self.meshes.get(id).is_ok_and(|mesh| matches!(mesh.vertices, Vertices::InBuffer { .. }))
    }

    /// Takes a mesh whose buffer is gone back to the positions that it last had here.
    pub fn forget_buffer(&mut self, id: MeshId) {
        if self.reads_buffer(id) {
            self.meshes.at_mut(id.slot()).hold_vertices();
            self.mesh_changed(id.slot());
        }
    }

    pub fn set_joints(
        &mut self,
        id: CasterId,
        joints: impl IntoIterator<Item = impl Into<ColumnMatrix4<f32>>>,
    ) -> Result<(), Error> {
        let (rig, pose) = self.pose_of(id)?;
        let joints = joints.into_iter().map(|joint| affine("a joint's matrix", matrix(joint)));
        let joints: Vec<_> = joints.map(|joint| joint.map(|it| it.as_affine3a())).collect::<Result<_, _>>()?;
        same_length("joints", joints.len(), rig.joint_count)?;
        self.set_pose(id, Pose { joints, ..pose })
    }

    pub fn set_morph_weights(&mut self, id: CasterId, weights: &[f32]) -> Result<(), Error> {
        let (rig, pose) = self.pose_of(id)?;
        same_length("morph weights", weights.len(), rig.targets.len())?;
        finite("a morph weight", weights)?;
        self.set_pose(id, Pose { morph_weights: weights.to_vec(), ..pose })
    }

    fn pose_of(&self, id: CasterId) -> Result<(&Rig, Pose), Error> {
        const UNRIGGED: Error = Error::Invalid { what: "the caster", why: "its mesh has no skin and no morph targets" };
        let mesh = self.meshes.at(self.casters.slots.get(id)?.mesh.slot());
        let rig = mesh.shape.rig.as_ref().ok_or(UNRIGGED)?;
        Ok((rig, if let Vertices::Posed { pose, .. } = &mesh.vertices { pose.clone() } else { rig.rest_pose() }))
    }

    pub(super) fn set_pose(&mut self, id: CasterId, pose: Pose) -> Result<(), Error> {
        let caster = self.casters.slots.get(id)?;
        let mut own = caster.mesh;
        let mesh = self.meshes.at(own.slot());
        let (rig, known) = self.pose_of(id)?;
        if known == pose && (mesh.template().is_some() || rig.rests_in_place()) {
            return Ok(());
        }
        let (bounds, magnitude) = rig.bounds(&pose);
        check_magnitude(&glam::DAffine3::IDENTITY, magnitude)?;
        check_magnitude(&caster.world_from_mesh, magnitude)?;
        let template = mesh.template().unwrap_or(own);
        if template == own {
            own = self.meshes.insert(mesh.sharing());
            let shared = self.meshes.at_mut(template.slot());
            shared.users.remove(&id.slot());
            shared.posed.insert(own.slot());
            self.meshes.at_mut(own.slot()).users.insert(id.slot());
            self.casters.slots.at_mut(id.slot()).mesh = own;
        }
        self.set_unseen(own, Vertices::Posed { template, pose }, bounds, magnitude)
    }

    /// The mesh, if it is one whose vertices the host may give.
    fn plain_mesh(&self, id: MeshId) -> Result<&Mesh, Error> {
        let mesh = self.meshes.get(id)?;
        require(!mesh.is_hosted(), "the mesh", "the host draws it, so it has only bounds")?;
        require(mesh.shape.rig.is_none(), "the mesh", "it has a skin or morph targets, so its casters take poses")?;
        Ok(mesh)
    }

    fn set_unseen(&mut self, id: MeshId, vertices: Vertices, bounds: Bounds, magnitude: DVec3) -> Result<(), Error> {
        self.check_reach(id, magnitude)?;
        self.meshes.at_mut(id.slot()).set_unseen(vertices, bounds, magnitude);
        self.mesh_changed(id.slot());
        Ok(())
    }

    fn check_reach(&self, id: MeshId, magnitude: DVec3) -> Result<(), Error> {
        let mut casters = self.meshes.at(id.slot()).users.iter().map(|slot| self.casters.slots.at(*slot));
        casters.try_for_each(|caster| check_magnitude(&caster.world_from_mesh, magnitude))
    }
}

pub(super) fn checked_box(corners: [Vector3<f32>; 2]) -> Result<Bounds, Error> {
    const WHAT: &str = "the mesh's bounds";
    let [min, max] = corners.map(<[f32; 3]>::from);
    finite(WHAT, [min, max].as_flattened())?;
    require((0..3).all(|axis| min[axis] <= max[axis]), WHAT, "the minimum is past the maximum")?;
    Ok(Bounds { min: Vec3::from(min).as_dvec3(), max: Vec3::from(max).as_dvec3() })
}
