//! Describes a camera's maps, for debug views.

use crate::LightId;
use crate::maps::{Maps, Place, ShadowView};
use crate::scene::Scene;

/// One cascade, cube face or spot map, as it was last fitted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapInfo {
    /// The light that it belongs to.
    pub light: LightId,
    /// Its number among the light's maps, for `shadecast_debug_tile`.
    pub slot: u32,
    /// Its cascade or cube face, as `shadecast_debug_view` counts them. A face may have a tight and a fallback map.
    pub part: u32,
    /// Its side, in texels.
    pub size: u32,
    /// Its top left texel in the atlas, or `None` in a cube array.
    pub atlas_corner: Option<[u32; 2]>,
    /// The width and height of the whole atlas, in texels.
    pub atlas_size: [u32; 2],
    /// The world-space corners of the frustum in which it serves surfaces. Bit 0 of an index is set on the map's
    /// right, bit 1 at its bottom, and bit 2 at the far end.
    pub corners: [[f32; 3]; 8],
}

/// The maps of the lights that are still in the scene, by light and slot.
pub(super) fn describe(scene: &Scene, maps: &Maps) -> Vec<MapInfo> {
    let (mut described, atlas_size) = (Vec::new(), maps.atlas);
    for (&id, light) in maps.lights.iter().filter(|(id, _)| scene.lights.get(**id).is_ok()) {
        let views = maps.views_of(light);
        for (index, view) in (0..).zip(views) {
            // Each face has two slots, for a tight and a fallback view.
            let is_second = index > 0 && views[index as usize - 1].face == view.face;
            let (slot, part) = match view.face.map(u32::from) {
                Some(face) => (2 * face + u32::from(is_second), face),
                None if view.volume.perspective => (index, 0),
                None => (index, index),
            };
            let atlas_corner = match view.place {
                Place::Atlas(tile) => Some([tile.x, tile.y]),
                Place::CubeLayer(_) => None,
            };
            let (size, corners) = (view.volume.window.size, corners(view));
            described.push(MapInfo { light: id, slot, part, size, atlas_corner, atlas_size, corners });
        }
    }
    described
}

fn corners(view: &ShadowView) -> [[f32; 3]; 8] {
    /// Stands in for an endless view. Its square fits single precision.
    const FARTHEST: f64 = 1e18;
    let (window, world_from_view) = (view.volume.window.bounds(), view.volume.view_from_world.inverse());
    std::array::from_fn(|index| {
        let corner = glam::DVec3::select([1, 2, 4].map(|bit| index & bit != 0).into(), window.max, window.min);
        let depth = corner.z.clamp(if view.volume.perspective { 0.0 } else { -FARTHEST }, FARTHEST);
        let across = corner.truncate() * if view.volume.perspective { depth } else { 1.0 };
        world_from_view.transform_point3(across.extend(depth)).as_vec3().into()
    })
}
