//! The device's own acceleration structures, for ray queries.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use shadecast_core::backend::{Failure, MeshBuild, QueryBuild};
use wgpu::{AccelerationStructureFlags, AccelerationStructureUpdateMode, BlasTriangleGeometrySizeDescriptor};

use super::allocator::{Allocator, Purpose};
use super::helpers;
use super::owned::Owned;
use crate::MeshId;

/// A generous guess at the scratch memory that a build takes for each triangle or caster. wgpu does not tell.
const SCRATCH_BYTES: u64 = 128;

#[derive(Default)]
pub(super) struct Structures {
    meshes: HashMap<MeshId, (wgpu::Blas, BlasTriangleGeometrySizeDescriptor)>,
    /// The TLAS, for shaders to bind.
    pub casters: Option<wgpu::Tlas>,
    /// The TLAS that holds the instances. Each build patches them as it is recorded, so none needs a copy of them all.
    instances: Option<Arc<Mutex<wgpu::Tlas>>>,
    /// The most scratch memory that the device has had room for since the last BLAS was made.
    scratch_bytes: u64,
}

/// A build that is ready to record.
pub(super) struct Build {
    triangles: Owned<wgpu::Buffer>,
    meshes: Vec<(wgpu::Blas, BlasTriangleGeometrySizeDescriptor, MeshBuild)>,
    casters: Arc<Mutex<wgpu::Tlas>>,
    patches: Vec<(u32, Option<wgpu::TlasInstance>)>,
}

impl Structures {
    /// Makes and frees what the build needs.
    pub fn stage(
        &mut self,
        allocator: &Allocator,
        build: &QueryBuild,
        triangles: Owned<wgpu::Buffer>,
    ) -> Result<Build, Failure> {
        build.freed.iter().for_each(|mesh| _ = self.meshes.remove(mesh));
        let meshes =
            build.meshes.iter().map(|mesh| self.mesh(allocator, mesh).map(|(blas, size)| (blas, size, mesh.clone())));
        let meshes = meshes.collect::<Result<_, _>>()?;
        let casters = self.tlas(allocator, build.slots)?;
        self.check_scratch_room(allocator, build)?;
        let patch = |&(slot, placed): &(u32, Option<(MeshId, _)>)| {
            (slot, placed.map(|(mesh, rows)| tlas_instance(&self.meshes[&mesh].0, rows, slot)))
        };
        Ok(Build { triangles, meshes, casters, patches: build.casters.iter().map(patch).collect() })
    }

    /// The casters' structure, which is kept while it has this many slots.
    fn tlas(&mut self, allocator: &Allocator, slots: u32) -> Result<Arc<Mutex<wgpu::Tlas>>, Failure> {
        let fits = self.casters.as_ref().is_some_and(|tlas| tlas.get().len() == slots as usize);
        if let Some(kept) = self.instances.clone().filter(|_| fits) {
            return Ok(kept);
        }
        let descriptor = wgpu::CreateTlasDescriptor {
            label: Some("shadecast casters"),
            max_instances: slots,
            flags: AccelerationStructureFlags::PREFER_FAST_TRACE,
            update_mode: AccelerationStructureUpdateMode::Build,
        };
        let tlas = allocator.try_to(Purpose::Queries, |device| device.create_tlas(&descriptor))?;
        self.casters = Some(tlas.clone());
        Ok(self.instances.insert(Arc::new(Mutex::new(tlas))).clone())
    }

    /// wgpu allocates a build's scratch memory when the host finishes its encoder, where no error scope of the library's
    /// reaches. So this tries a buffer like it first, for any build that makes structures or is the largest yet.
    fn check_scratch_room(&mut self, allocator: &Allocator, build: &QueryBuild) -> Result<(), Failure> {
        let triangles: u64 = build.meshes.iter().map(|mesh| mesh.indices.len() as u64 / 3).sum();
        let size = (SCRATCH_BYTES * triangles.max(build.slots.into())).min(allocator.device.limits().max_buffer_size);
        if size > self.scratch_bytes {
            let descriptor = helpers::buffer_descriptor("shadecast trial", size, wgpu::BufferUsages::STORAGE);
            allocator.buffer(Purpose::Queries, &descriptor)?;
            self.scratch_bytes = size;
        }
        Ok(())
    }

    /// The mesh's structure, which is kept while its counts stay the same.
    fn mesh(
        &mut self,
        allocator: &Allocator,
        build: &MeshBuild,
    ) -> Result<(wgpu::Blas, BlasTriangleGeometrySizeDescriptor), Failure> {
        let size = BlasTriangleGeometrySizeDescriptor {
            vertex_format: wgpu::VertexFormat::Float32x3,
            vertex_count: build.vertices.len() as u32,
            index_format: Some(wgpu::IndexFormat::Uint32),
            index_count: Some(build.indices.len() as u32),
            // Glass would otherwise tint twice.
            flags: wgpu::AccelerationStructureGeometryFlags::NO_DUPLICATE_ANY_HIT_INVOCATION,
        };
        if self.meshes.get(&build.mesh).is_none_or(|(_, known)| *known != size) {
            let flags = match build.deforms {
                true => AccelerationStructureFlags::PREFER_FAST_BUILD,
                false => AccelerationStructureFlags::PREFER_FAST_TRACE,
            };
            let descriptor = wgpu::CreateBlasDescriptor {
                label: Some("shadecast mesh"),
                flags,
                update_mode: AccelerationStructureUpdateMode::Build,
            };
            let sizes = wgpu::BlasGeometrySizeDescriptors::Triangles { descriptors: vec![size.clone()] };
            let blas = allocator.try_to(Purpose::Queries, |device| device.create_blas(&descriptor, sizes))?;
            self.meshes.insert(build.mesh, (blas, size));
            self.scratch_bytes = 0;
        }
        Ok(self.meshes[&build.mesh].clone())
    }
}

impl Build {
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder) {
        let entries = self.meshes.iter().map(|(blas, size, build)| {
            let geometry = wgpu::BlasTriangleGeometry {
                size,
                vertex_buffer: &self.triangles,
                first_vertex: build.vertices.start,
                vertex_stride: 12,
                index_buffer: Some(&self.triangles),
                first_index: Some(build.indices.start),
                transform_buffer: None,
                transform_buffer_offset: None,
            };
            wgpu::BlasBuildEntry { blas, geometry: wgpu::BlasGeometries::TriangleGeometries(vec![geometry]) }
        });
        let mut casters = self.casters.lock().unwrap_or_else(PoisonError::into_inner);
        self.patches.iter().for_each(|(slot, instance)| casters[*slot as usize].clone_from(instance));
        encoder.build_acceleration_structures(&entries.collect::<Vec<_>>(), [&*casters]);
    }
}

/// An instance that every ray can hit. Shaders read `caster` as its custom data.
fn tlas_instance(mesh: &wgpu::Blas, rows: [f32; 12], caster: u32) -> wgpu::TlasInstance {
    #[cfg(since_wgpu_31)]
    return wgpu::TlasInstance::new(mesh, rows, caster, u8::MAX, 0, wgpu::AccelerationStructureInstanceFlags::empty());
    #[cfg(not(since_wgpu_31))]
    wgpu::TlasInstance::new(mesh, rows, caster, u8::MAX)
}
