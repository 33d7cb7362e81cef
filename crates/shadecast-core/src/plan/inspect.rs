//! Describes a camera's maps, for debug views.

use super::Planner;
use super::view::{Place, View};
use crate::LightId;
use crate::fit::LightFrame;
use crate::scene::Scene;

/// One cascade, cube face or spot map, as it was last fitted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapInfo {
    /// The light that it belongs to.
    pub light: LightId,
    /// Its number among the light's maps, for `shadecast_debug_tile`.
    pub slot: u32,
    /// Its cascade or cube face, as `shadecast_debug_view` counts them. A face may have a tight map and a wide one.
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

impl Planner {
    /// The maps of the last plan for the camera with this id, by light and slot.
    pub fn maps(&self, scene: &Scene, camera: u32) -> Vec<MapInfo> {
        let Some(viewpoint) = self.cameras.get(&camera).map(|known| &known.viewpoint) else { return Vec::new() };
        let mut maps = Vec::new();
        for (id, light) in scene.lights.iter() {
            let (frame, (views, atlas_size)) = (LightFrame::new(light), viewpoint.views_of(id));
            for (index, view) in (0..).zip(views) {
                let face = u32::from(view.key / 2);
                let follows = index > 0 && views[index as usize - 1].key / 2 == view.key / 2;
                let (slot, part) = match (frame.has_faces, frame.perspective) {
                    (true, _) => (2 * face + u32::from(follows), face),
                    (false, true) => (index, 0),
                    (false, false) => (index, index),
                };
                let atlas_corner = match view.place {
                    Place::Atlas(tile) => Some([tile.x, tile.y]),
                    Place::CubeLayer(_) => None,
                };
                let (size, corners) = (view.volume.window.size, corners(view));
                maps.push(MapInfo { light: id, slot, part, size, atlas_corner, atlas_size, corners });
            }
        }
        maps
    }
}

fn corners(view: &View) -> [[f32; 3]; 8] {
    const FARTHEST: f64 = 1e18;
    let (window, world_from_view) = (view.volume.window.bounds(), view.volume.view_from_world.inverse());
    std::array::from_fn(|index| {
        let corner = glam::DVec3::select([1, 2, 4].map(|bit| index & bit != 0).into(), window.max, window.min);
        let depth = corner.z.clamp(if view.volume.perspective { 0.0 } else { -FARTHEST }, FARTHEST);
        let across = corner.truncate() * if view.volume.perspective { depth } else { 1.0 };
        world_from_view.transform_point3(across.extend(depth)).as_vec3().into()
    })
}
