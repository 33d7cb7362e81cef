//! What a device can do, and what a profile leaves of it. Direct3D's limits are those of Microsoft's table of
//! feature levels.

use crate::settings::{Depth, Profile};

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
    /// Whether they are known to give wrong answers.
    pub are_faulty: bool,
}

/// A class of hardware, from the least capable up. Each has all that those before it have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// Shaders can only compare a depth with a map, a view at a time. There is no fit to the depth buffer, no blur
    /// and no static cache.
    Level9_1,
    /// One draw can place a mesh many times.
    Level9_3,
    /// Shaders can read a depth as a number.
    Level10_0,
    /// Shaders can gather four texels in one read, and read cube arrays.
    Level10_1,
}

impl Tier {
    /// The most that a profile allows.
    pub fn of(profile: Profile) -> Self {
        match profile {
            Profile::Level9_1 | Profile::Level9_2 => Self::Level9_1,
            Profile::Level9_3 => Self::Level9_3,
            Profile::Level10_0 | Profile::WebGl2 => Self::Level10_0,
            Profile::Level10_1 | Profile::Level11_0 | Profile::Auto => Self::Level10_1,
        }
    }

    /// Whether shaders can do no more with a map than compare it.
    pub fn is_level_9(self) -> bool {
        self < Self::Level10_0
    }
}

impl Capabilities {
    /// What a profile leaves of the device.
    pub(super) fn within(self, profile: Profile) -> Self {
        let (texture_size, cube_layers) = match profile {
            Profile::Auto => return self,
            Profile::Level9_1 | Profile::Level9_2 | Profile::WebGl2 => (2048, 0),
            Profile::Level9_3 => (4096, 0),
            Profile::Level10_0 => (8192, 0),
            Profile::Level10_1 => (8192, 512),
            Profile::Level11_0 => (16384, 2048),
        };
        let tier = Tier::of(profile);
        Self {
            max_texture_size: self.max_texture_size.min(texture_size),
            max_storage_bytes: if profile == Profile::Level11_0 { self.max_storage_bytes } else { 0 },
            max_cube_layers: self.max_cube_layers.min(cube_layers),
            gathers: self.gathers && tier == Tier::Level10_1,
            max_depth: self.max_depth.at_most(if tier.is_level_9() { Depth::Bits24 } else { Depth::Bits32 }),
            draws_many_views: self.draws_many_views && !tier.is_level_9() && profile != Profile::WebGl2,
            fine_depth_near_zero: self.fine_depth_near_zero && profile != Profile::WebGl2,
            ray_queries: None,
            ..self
        }
    }
}

impl Depth {
    /// The lesser precision. [`Depth::Auto`] counts as the greatest.
    pub(super) fn at_most(self, most: Self) -> Self {
        if self as u8 > most as u8 { most } else { self }
    }
}
