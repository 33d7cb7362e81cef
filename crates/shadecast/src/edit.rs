//! Adding, changing and removing meshes, casters and lights.

use shadecast_core::backend::BufferRange;

use crate::{CasterId, Error, Light, LightId, Mask, MaskId, MeshId, MeshSource, PreparedMesh, Shadows};

/// Changes to the scene show from the next [`prepare`](Self::prepare) on.
impl Shadows {
    shadecast_core::scene_methods!();

    /// Takes a mesh's vertices from a buffer, such as that of a cloth simulation or of the host's own skinning. Call it
    /// whenever they have changed. The device refits the BVH, which was built for the mesh's last positions on the CPU.
    ///
    /// Vertex n's position is three `f32`s at byte `offset` + n × `stride`, both multiples of 4. All lie between `min` and
    /// `max`, in the mesh's space, and a tight box is faster. The buffer needs [`wgpu::BufferUsages::COPY_SRC`], and is read at the place of
    /// [`render`](Self::render) in the encoder. It may be read again later, so do not destroy it while the mesh has it.
    ///
    /// A buffer of another device is refused, except on a browser's WebGPU. One of another `wgpu::Instance` cannot be told.
    pub fn set_vertex_buffer(
        &mut self,
        mesh: MeshId,
        buffer: &wgpu::Buffer,
        offset: u64,
        stride: u64,
        min: impl Into<mint::Vector3<f32>>,
        max: impl Into<mint::Vector3<f32>>,
    ) -> Result<(), Error> {
        if self.driver.host_buffers.get(&mesh) != Some(buffer) {
            self.driver.gpu.check_buffer(buffer)?;
        }
        let range = BufferRange { size: buffer.size(), offset, stride };
        self.driver.set_vertex_buffer(mesh, (buffer.clone(), range), [min.into(), max.into()])
    }
}
