//! Real-time shadows for wgpu that match a ray tracer, with no bias to tune.
//!
//! The host owns the device, the queue and the encoder. [`Shadows`] never submits, blocks or waits for a
//! read-back.
//!
//! ```no_run
//! # fn frame(device: &wgpu::Device, queue: &wgpu::Queue, encoder: &mut wgpu::CommandEncoder,
//! #     pass: &mut wgpu::RenderPass, positions: &[[f32; 3]], indices: &[u32], matrix: [[f32; 4]; 4],
//! # ) -> Result<(), shadecast::Error> {
//! # let (world_from_mesh, view_from_world, clip_from_view, my_shader) = (matrix, matrix, matrix, "");
//! use shadecast::{Camera, Light, Settings, Shadows};
//!
//! let mut shadows = Shadows::new(device, Settings::default())?;
//! let mesh = shadows.add_mesh(positions, indices)?;
//! shadows.add_caster(mesh, world_from_mesh)?;
//! shadows.add_light(Light::sun([-1.0, -2.0, -1.0]))?;
//! let shader = shadows.wgsl(2) + my_shader;
//!
//! // In each frame:
//! shadows.prepare(device, queue, &Camera::new(view_from_world, clip_from_view, [1280, 720]))?;
//! shadows.render(encoder);
//! pass.set_bind_group(2, shadows.bind_group(), &[]);
//! # Ok(()) }
//! ```
//!
//! ```wgsl
//! let lit = shadecast_visibility(light_index, world_position, geometric_normal);
//! ```
//!
//! Vectors and matrices are arrays or [`mint`] types. Matrices are arrays of columns.

mod edit;
mod gpu;
mod shader;
mod shadows;

pub use shadecast_core::{
    Attribute, Bias, Camera, CasterId, Cull, Depth, Error, Filter, Frustum, Governor, HostDraw, Light, LightId,
    MapInfo, Mask, MaskId, MeshId, MeshSource, Notice, Outside, PassTimes, PointMaps, PreparedMesh, Preset, Profile,
    Rays, SettingInfo, Settings, Stats, WarmUp, Wrap,
};
pub use shadows::Shadows;

/// The camera's depth buffer, for [`Shadows::trace_screen`].
pub type Screen<'a> = shadecast_core::Screen<'a, wgpu::Texture>;

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
