//! What a device can do, and what a profile leaves of it. Direct3D's limits are those of Microsoft's table of
//! feature levels.

use crate::settings::{Depth, Filter, Profile};

/// What a back end's device can do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capabilities {
    /// The longest side of a texture, in texels.
    pub max_texture_size: u32,
    /// The largest buffer, in bytes.
    pub max_buffer_bytes: u64,
    /// The largest buffer that a compute shader can write, in bytes, or 0 without such shaders.
    pub max_storage_bytes: u64,
    /// The most layers in a cube map array, or 0 without such arrays.
    pub max_cube_layers: u32,
    /// Whether a shader can read the cube array and the geometry together. Direct3D 11's registers hold only one.
    pub cubes_beside_rays: bool,
    /// Whether shaders can gather four texels in one read. OpenGL ES 3.1 can, and has no cube arrays.
    pub gathers: bool,
    /// The most precise depth format. Those below it exist too.
    pub max_depth: Depth,
    /// Whether clip distances can keep each instance of a draw to a different tile.
    pub draws_many_views: bool,
    /// Whether the back end draws [`Pass::clipped_triangles`](crate::backend::Pass::clipped_triangles) and, if it has
    /// no clip distances, discards what falls outside an instance's tile.
    pub draws_clipped_triangles: bool,
    /// Whether one draw can reach a different layer of the cube array for each instance.
    pub draws_many_layers: bool,
    /// Whether the back end has every filter for WebGL2, by four reads in place of each gather.
    pub emulates_gather: bool,
    /// Whether floating-point depth keeps its precision near 0. OpenGL's does not.
    pub fine_depth_near_zero: bool,
    /// What its ray queries can trace, if it has them.
    pub ray_queries: Option<QueryLimits>,
}

/// The limits of a device's own acceleration structures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct QueryLimits {
    /// The most triangles in one mesh.
    pub triangles: u32,
    /// The most casters.
    pub instances: u32,
    /// Whether they are faster than the library's BVH. A driver that runs on the CPU has no hardware for them.
    pub are_fastest: bool,
}

impl Profile {
    /// What is left of a device within this profile.
    pub(super) fn restrict(self, device: Capabilities) -> Capabilities {
        let (texture_size, cube_layers) = match self {
            Self::Auto => return device,
            Self::Level9_1 | Self::Level9_2 | Self::WebGl2 => (2048, 0),
            Self::Level9_3 => (4096, 0),
            Self::Level10_0 => (8192, 0),
            Self::Level10_1 => (8192, 512),
            Self::Level11_0 => (16384, 2048),
        };
        let depth = if self.is_level_9() { Depth::Bits24 } else { Depth::Bits32 };
        Capabilities {
            max_texture_size: device.max_texture_size.min(texture_size),
            max_storage_bytes: if self == Self::Level11_0 { device.max_storage_bytes } else { 0 },
            max_cube_layers: device.max_cube_layers.min(cube_layers),
            gathers: device.gathers && self.gathers(),
            max_depth: device.max_depth.at_most(depth),
            draws_many_views: device.draws_many_views && !self.is_level_9() && self != Self::WebGl2,
            draws_clipped_triangles: device.draws_clipped_triangles && !self.is_level_9(),
            fine_depth_near_zero: device.fine_depth_near_zero && self != Self::WebGl2,
            ray_queries: None,
            ..device
        }
    }

    /// The nearest filter to `wanted` that this profile runs.
    pub(super) fn nearest_filter(self, wanted: Filter, device: Capabilities) -> Filter {
        match wanted {
            _ if self == Self::WebGl2 && device.emulates_gather => wanted,
            _ if self.gathers() => wanted,
            Filter::Exact if !self.is_level_9() => wanted,
            Filter::Soft | Filter::Pcf if !self.is_level_9() => Filter::Pcf,
            Filter::Point => wanted,
            _ => Filter::Linear,
        }
    }
}

impl Depth {
    /// The lesser precision. [`Depth::Auto`] counts as the greatest.
    pub(super) fn at_most(self, most: Self) -> Self {
        if self as u8 > most as u8 { most } else { self }
    }
}
