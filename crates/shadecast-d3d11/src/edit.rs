//! Adding, changing and removing meshes, casters and lights.

use shadecast_core::backend::BufferRange;
use windows::Win32::Graphics::Direct3D11::ID3D11Buffer;

use crate::{CasterId, Error, Light, LightId, Mask, MaskId, MeshId, MeshSource, PreparedMesh, Shadows};

/// Changes to the scene show from the next [`prepare`](Self::prepare) on.
impl Shadows {
    shadecast_core::scene_methods!();

    /// Takes a mesh's vertices from a buffer, such as that of a cloth simulation or of the host's own skinning. Call it
    /// whenever they have changed. The device refits the BVH, which was built for the mesh's last positions on the CPU. It
    /// needs level 11_0.
    ///
    /// Vertex n's position is three `f32`s at byte `offset` + n × `stride`, both multiples of 4. All lie between `min` and
    /// `max`, in the mesh's space. The buffer may be of any kind. The next [`prepare`](Self::prepare) reads it, so write it
    /// before that, and do not leave it mapped. It may be read again later, so put nothing else there while the mesh has it.
    pub fn set_vertex_buffer(
        &mut self,
        mesh: MeshId,
        buffer: &ID3D11Buffer,
        offset: u64,
        stride: u64,
        min: impl Into<mint::Vector3<f32>>,
        max: impl Into<mint::Vector3<f32>>,
    ) -> Result<(), Error> {
        let buffer = self.driver.gpu.device.adopt(buffer)?;
        let range = BufferRange { size: buffer.bytes as u64, offset, stride };
        self.driver.set_vertex_buffer(mesh, (buffer, range), [min.into(), max.into()])
    }
}
