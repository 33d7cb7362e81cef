//! Adding, changing and removing meshes, casters and lights.

use crate::{CasterId, Error, Light, LightId, Mask, MaskId, MeshId, MeshSource, Shadows};

/// Changes to the scene show from the next [`prepare`](Self::prepare) on.
impl Shadows {
    shadecast_core::scene_methods!();
}
