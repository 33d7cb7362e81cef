//! The back end's handles, as plain numbers.

use shadecast_d3d11::{CasterId, Handle, LightId, MaskId, MeshId};

/// Names a mesh until it is removed.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ShadecastMesh {
    /// Never 0, and never used again. Compare handles by it.
    pub id: u64,
    /// A small number that no other live mesh of these shadows has.
    pub index: u64,
}

/// Names a mask until it is removed.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ShadecastMask {
    /// Never 0, and never used again. Compare handles by it.
    pub id: u64,
    /// A small number that no other live mask of these shadows has.
    pub index: u64,
}

/// Names a caster until it is removed.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ShadecastCaster {
    /// Never 0, and never used again. Compare handles by it.
    pub id: u64,
    /// A small number that no other live caster of these shadows has.
    pub index: u64,
}

/// Names a light until it is removed.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ShadecastLight {
    /// Never 0, and never used again. Compare handles by it.
    pub id: u64,
    /// The number that shaders know the light by. Lights count up from 0, and a new one takes over a removed one's.
    pub index: u64,
}

macro_rules! convert {
    ($($plain:ty = $id:ty),*) => {$(
        impl From<$id> for $plain {
            fn from(handle: $id) -> Self {
                Self { id: handle.stamp(), index: handle.slot().into() }
            }
        }

        impl From<$plain> for $id {
            fn from(handle: $plain) -> Self {
                Self::new(handle.index.try_into().unwrap_or(u32::MAX), handle.id)
            }
        }
    )*};
}

convert!(ShadecastMesh = MeshId, ShadecastMask = MaskId, ShadecastCaster = CasterId, ShadecastLight = LightId);
