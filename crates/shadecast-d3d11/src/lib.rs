//! Real-time shadows for Direct3D 11, from feature level 9_1 to 11_0, with no bias to tune.
//!
//! The host owns the device and the context, and gets its state back after every call. On other systems than
//! Windows this crate is empty.
//!
//! ```no_run
//! # #[cfg(windows)]
//! # fn frame(device: &windows::Win32::Graphics::Direct3D11::ID3D11Device,
//! #     context: &windows::Win32::Graphics::Direct3D11::ID3D11DeviceContext,
//! #     positions: &[[f32; 3]], indices: &[u32], matrix: [[f32; 4]; 4],
//! # ) -> Result<(), shadecast_d3d11::Error> {
//! # let (world_from_mesh, view_from_world, clip_from_view, my_shader) = (matrix, matrix, matrix, "");
//! # let add_light_to_the_picture = || {};
//! use shadecast_d3d11::{Camera, Light, Settings, Shadows};
//!
//! let mut shadows = Shadows::new(device, Settings::default())?;
//! let mesh = shadows.add_mesh(positions, indices)?;
//! shadows.add_caster(mesh, world_from_mesh)?;
//! let sun = shadows.add_light(Light::sun([-1.0, -2.0, -1.0]))?;
//! let (shader, target) = (shadows.hlsl() + my_shader, format!("ps_{}", shadows.shader_model()));
//!
//! // In each frame:
//! shadows.prepare(context, &Camera::new(view_from_world, clip_from_view, [1280, 720]))?;
//! shadows.render(context)?;
//! shadows.bind(context)?.for_each_pass(sun, add_light_to_the_picture);
//! # Ok(()) }
//! ```
//!
//! ```hlsl
//! output.shadow = shadecast_project(world_position, geometric_normal);   // vertex shader
//! float lit = shadecast_visibility(input.shadow);                        // pixel shader
//! ```
//!
//! Vectors and matrices are arrays or `mint` types. Matrices are arrays of columns.

#[cfg(windows)]
mod edit;
#[cfg(windows)]
mod gpu;
#[cfg(windows)]
mod level;
#[cfg(windows)]
mod shaders;
#[cfg(windows)]
mod shadows;
#[cfg(all(windows, test))]
mod tests;

// The tests draw with the example's renderer, which knows this crate by its name.
#[cfg(all(windows, test))]
extern crate self as shadecast_d3d11;

#[cfg(windows)]
#[doc(hidden)]
pub use shadecast_core::backend::Handle;
#[cfg(windows)]
pub use {
    gpu::Bound,
    shadecast_core::{
        Attribute, Bias, Camera, CasterId, Cull, Depth, Error, Filter, Frustum, Governor, HostDraw, Light, LightId,
        MapInfo, Mask, MaskId, MeshId, MeshSource, Notice, Outside, PassTimes, PointMaps, PreparedMesh, Preset,
        Profile, Rays, SettingInfo, Settings, Stats, WarmUp, Wrap,
    },
    shadows::Shadows,
};

/// The camera's depth buffer, for [`Shadows::trace_screen`].
#[cfg(windows)]
pub type Screen<'a> = shadecast_core::Screen<'a, windows::Win32::Graphics::Direct3D11::ID3D11ShaderResourceView>;
