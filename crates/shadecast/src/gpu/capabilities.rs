//! What a device can do. wgpu's downlevel flags belong to the adapter, which the library is not given.

use std::task::Poll;

use shadecast_core::backend::{Capabilities, QueryLimits};

use super::allocator::Verdict;
use super::helpers;
use crate::{Depth, Error};

/// The threads in a workgroup of any of the compute shaders.
const WORKGROUP_SIZE: u32 = 64;
/// The storage buffers that the shaders which deform bind. OpenGL ES 3.1 promises four.
const STORAGE_BUFFERS: u32 = 3;

pub(crate) fn capabilities(device: &wgpu::Device) -> Capabilities {
    let limits = device.limits();
    // Gather came no later than compute, in OpenGL ES 3.1. Cube arrays came in 3.2, and are optional in Vulkan.
    let computes = limits.max_compute_invocations_per_workgroup > 0;
    let has_cube_arrays = computes && compiles_cube_arrays(device);
    let deforms = limits.max_compute_invocations_per_workgroup.min(limits.max_compute_workgroup_size_x)
        >= WORKGROUP_SIZE
        && limits.max_storage_buffers_per_shader_stage >= STORAGE_BUFFERS
        && limits.max_storage_textures_per_shader_stage > 0;
    let storage_bytes = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(u32::MAX.into());
    Capabilities {
        max_storage_bytes: if deforms { storage_bytes } else { 0 },
        max_texture_size: limits.max_texture_dimension_2d,
        max_buffer_bytes: limits.max_buffer_size,
        max_cube_layers: if has_cube_arrays { limits.max_texture_array_layers } else { 0 },
        cubes_beside_rays: true,
        gathers: computes,
        max_depth: Depth::Bits32,
        draws_many_views: device.features().contains(wgpu::Features::CLIP_DISTANCES),
        draws_many_layers: false,
        emulates_gather: true,
        ray_queries: query_limits(device),
        fine_depth_near_zero: device.adapter_info().backend != wgpu::Backend::Gl,
    }
}

fn query_limits(device: &wgpu::Device) -> Option<QueryLimits> {
    /// A caster's number is its custom data, which has 24 bits.
    const MOST_CASTERS: u32 = 1 << 24;
    let limits = device.limits();
    let has_room = limits.max_acceleration_structures_per_shader_stage.min(limits.max_blas_geometry_count) > 0
        && limits.max_tlas_instance_count > 0
        && limits.max_storage_buffers_per_shader_stage > 1;
    (device.features().contains(wgpu::Features::EXPERIMENTAL_RAY_QUERY) && has_room).then(|| QueryLimits {
        triangles: limits.max_blas_primitive_count,
        instances: limits.max_tlas_instance_count.min(MOST_CASTERS),
        // On Metal, wgpu puts no barrier between a BLAS's build and the TLAS's, and may report a hit twice.
        are_faulty: device.adapter_info().backend == wgpu::Backend::Metal,
    })
}

/// An OpenGL 3.3 context may offer compute shaders by an extension. wgpu then expects shaders to number their own bindings,
/// which that GLSL cannot do, so every texture would be read from the wrong place.
pub(super) fn check_bindings(device: &wgpu::Device) -> Result<(), Error> {
    let offers_compute = device.limits().max_compute_invocations_per_workgroup > 0;
    let trial = || helpers::compute_pipeline(device, [], "@compute @workgroup_size(1) fn f() {}".to_owned(), "f");
    if device.adapter_info().backend == wgpu::Backend::Gl && offers_compute && !accepts(device, trial) {
        let why = "wgpu cannot bind textures on this driver's OpenGL 3.3, so use Vulkan or Direct3D 12";
        return Err(Error::Invalid { what: "the device", why });
    }
    Ok(())
}

/// wgpu validates shaders against the downlevel flags. Only a browser's WebGPU answers late, and it has cube arrays.
fn compiles_cube_arrays(device: &wgpu::Device) -> bool {
    let source = "@group(0) @binding(0) var cubes: texture_cube_array<f32>;".to_owned();
    accepts(device, || helpers::module(device, source))
}

/// Whether the device creates something with no error that it tells at once.
fn accepts<T>(device: &wgpu::Device, create: impl FnOnce() -> T) -> bool {
    let [outer, inner] =
        [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal].map(|it| device.push_error_scope(it));
    create();
    ![inner, outer].map(|scope| Verdict::of(scope).poll()).contains(&Poll::Ready(true))
}
