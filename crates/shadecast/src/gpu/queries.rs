//! The device's own acceleration structures, for ray queries.

use std::collections::HashMap;

use shadecast_core::backend::{Failure, MeshBuild, QueryBuild};
use wgpu::{AccelerationStructureFlags, AccelerationStructureUpdateMode, BlasTriangleGeometrySizeDescriptor};

use super::allocator::{Allocator, Purpose};
use super::owned::Owned;
use crate::MeshId;

#[derive(Default)]
pub(super) struct Structures {
    meshes: HashMap<MeshId, (wgpu::Blas, BlasTriangleGeometrySizeDescriptor)>,
    pub casters: Option<wgpu::Tlas>,
}

/// A build that is ready to record.
pub(super) struct Build {
    triangles: Owned<wgpu::Buffer>,
    meshes: Vec<(wgpu::Blas, BlasTriangleGeometrySizeDescriptor, MeshBuild)>,
    casters: wgpu::Tlas,
}

impl Structures {
    /// Makes and frees what the build needs.
    pub fn stage(
        &mut self,
        allocator: &Allocator,
        build: &QueryBuild,
        triangles: Owned<wgpu::Buffer>,
    ) -> Result<Build, Failure> {
        self.meshes.retain(|mesh, _| !build.freed.contains(mesh));
        let meshes =
            build.meshes.iter().map(|mesh| self.mesh(allocator, mesh).map(|(blas, size)| (blas, size, mesh.clone())));
        let meshes = meshes.collect::<Result<_, _>>()?;

        let room =
            build.casters.len().next_power_of_two().min(allocator.device.limits().max_tlas_instance_count as usize);
        let descriptor = wgpu::CreateTlasDescriptor {
            label: Some("shadecast casters"),
            max_instances: room as u32,
            flags: AccelerationStructureFlags::PREFER_FAST_TRACE,
            update_mode: AccelerationStructureUpdateMode::Build,
        };
        let kept = self.casters.take().filter(|tlas| (room..=2 * room).contains(&tlas.get().len()));
        let mut casters =
            kept.map_or_else(|| allocator.try_to(Purpose::Queries, |device| device.create_tlas(&descriptor)), Ok)?;
        for index in 0..casters.get().len() {
            let instance = |(mesh, rows): &(MeshId, _)| tlas_instance(&self.meshes[mesh].0, *rows, index as u32);
            casters[index] = build.casters.get(index).map(instance);
        }
        self.casters = Some(casters.clone());
        Ok(Build { triangles, meshes, casters })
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
        encoder.build_acceleration_structures(&entries.collect::<Vec<_>>(), [&self.casters]);
    }
}

/// An instance that every ray can hit. Shaders read `caster` as its custom data.
fn tlas_instance(mesh: &wgpu::Blas, rows: [f32; 12], caster: u32) -> wgpu::TlasInstance {
    #[cfg(since_wgpu_31)]
    return wgpu::TlasInstance::new(mesh, rows, caster, u8::MAX, 0, wgpu::AccelerationStructureInstanceFlags::empty());
    #[cfg(not(since_wgpu_31))]
    wgpu::TlasInstance::new(mesh, rows, caster, u8::MAX)
}
