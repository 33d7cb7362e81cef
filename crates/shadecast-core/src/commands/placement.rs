//! What all instances in one view share.

use glam::{DAffine3, DMat4};

use super::{Inputs, Instance};
use crate::maps::{Place, ShadowView, Tile};

/// The left, top, right and bottom of a whole viewport in clip space.
const WHOLE_VIEWPORT: [f64; 4] = [-1.0, 1.0, 1.0, -1.0];

pub(super) struct Placement {
    pub tile: Tile,
    clip_from_world: DMat4,
    pancake_from_world: DMat4,
    /// All but the matrix, with the whole target as the viewport.
    shared: Instance,
}

impl Placement {
    pub fn new(inputs: &Inputs<'_>, view: &ShadowView) -> Self {
        let (config, tile) = (inputs.config, view.tile());
        let in_atlas = matches!(view.place, Place::Atlas(_));
        let [left, top, right, bottom] = if in_atlas { clip_corners(tile, inputs.maps.atlas) } else { WHOLE_VIEWPORT };
        // A sun's depth is scale × z + offset, and a step of one texel towards it takes `width` from z. In perspective
        // it is scale / z + offset, and the step takes width × z, which adds width × (depth - offset).
        let (width, (scale, offset)) = (view.volume.window.texel.max_element(), view.depth_line(config));
        let texel_depth = if view.volume.perspective { [width, -width * offset] } else { [0.0, -width * scale] };
        Self {
            tile,
            clip_from_world: view.clip_from_world(config, false),
            pancake_from_world: view.clip_from_world(config, true),
            shared: Instance {
                clip_from_mesh: [[0.0; 4]; 4],
                viewport_from_tile: [right - left, top - bottom, right + left, top + bottom]
                    .map(|value| (value * 0.5) as f32),
                texel_depth: texel_depth.map(|value| value as f32),
                tile: [tile.x, tile.y, tile.size, view.cube_layer()].map(|value| value as u16),
                tint: [u8::MAX; 4],
            },
        }
    }

    /// Composed in double precision, so that maps are steady far from the origin.
    pub fn clip_from_mesh(&self, world_from_mesh: DAffine3, pancaked: bool) -> DMat4 {
        (if pancaked { self.pancake_from_world } else { self.clip_from_world }) * world_from_mesh
    }

    /// `own_viewport` if the tile is the viewport.
    pub fn instance(&self, clip_from_mesh: DMat4, own_viewport: bool) -> Instance {
        Instance {
            clip_from_mesh: clip_from_mesh.as_mat4().to_cols_array_2d(),
            viewport_from_tile: if own_viewport { [1.0, 1.0, 0.0, 0.0] } else { self.shared.viewport_from_tile },
            ..self.shared
        }
    }
}

/// A tile's left, top, right and bottom in the clip space of a texture of this size.
pub(super) fn clip_corners(tile: Tile, [width, height]: [u32; 2]) -> [f64; 4] {
    let x = |x: u32| 2.0 * f64::from(x) / f64::from(width) - 1.0;
    let y = |y: u32| 1.0 - 2.0 * f64::from(y) / f64::from(height);
    [x(tile.x), y(tile.y), x(tile.x + tile.size), y(tile.y + tile.size)]
}
