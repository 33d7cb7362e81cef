//! A model of a back end, whose textures hold lists of what was drawn in place of depths.

use std::collections::HashMap;
use std::ops::Range;

use glam::{DAffine3, DMat4, DVec2, DVec3, Mat4};
use shadecast_core::backend::{Blit, Plan, Target};

use crate::world::Object;

/// A stretch of an object's triangles in one tile.
#[derive(Clone, Debug)]
pub struct Drawn {
    pub object: usize,
    pub triangles: Range<u32>,
    pub clip_from_mesh: DMat4,
    /// Where the object stood at the time.
    pub world_from_mesh: DAffine3,
}

#[derive(Clone, Default)]
pub struct Tile {
    pub meshes: Vec<Drawn>,
    /// The corners, in device coordinates, of the triangles that the CPU has clipped. They name no mesh.
    clipped: Vec<[DVec2; 3]>,
}

impl Tile {
    pub fn has_clipped_triangle_at(&self, point: DVec2) -> bool {
        self.clipped.iter().any(|corners| {
            let [a, b, c] = corners.map(|corner| corner - point);
            let areas = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            (areas / areas.element_sum()).min_element() > -1e-4
        })
    }
}

#[derive(Default)]
struct Texture {
    size: [u32; 2],
    /// By the left and top of each tile.
    tiles: HashMap<[u32; 2], Tile>,
}

impl Texture {
    fn resize(&mut self, size: [u32; 2]) {
        if self.size != size {
            *self = Self { size, tiles: HashMap::new() };
        }
    }

    /// Empties a blit's rectangle, and returns its left and top.
    fn clear(&mut self, blit: &Blit) -> [u32; 2] {
        let texel = |clip: f32, side: u32| ((clip + 1.0) * 0.5 * side as f32).round() as u32;
        let ([left, top, right, bottom], [width, height]) = (blit.corners, self.size);
        let (columns, rows) = (texel(left, width)..texel(right, width), texel(-top, height)..texel(-bottom, height));
        self.tiles.retain(|[x, y], _| !(columns.contains(x) && rows.contains(y)));
        [columns.start, rows.start]
    }
}

/// One camera's textures.
#[derive(Default)]
pub struct Device {
    atlas: Texture,
    static_cache: Texture,
}

impl Device {
    pub fn execute(&mut self, plan: &Plan<'_>, objects: &[Object]) {
        self.atlas.resize(plan.atlas);
        self.static_cache.resize(plan.static_cache);
        let commands = &plan.commands;
        let indices = |range: &Range<u32>| range.start as usize..range.end as usize;
        for pass in &commands.passes {
            let (target, source) = match pass.target {
                Target::Atlas => (&mut self.atlas, &self.static_cache),
                Target::StaticCache => (&mut self.static_cache, &self.atlas),
                Target::CubeLayer(_) | Target::CubeArray => continue,
            };
            if pass.clears_all {
                target.tiles.clear();
            }
            for blit in &commands.blits[indices(&pass.clears)] {
                target.clear(blit);
            }
            for blit in &commands.blits[indices(&pass.copies)] {
                let corner = target.clear(blit);
                let from = [0, 1].map(|axis| corner[axis].wrapping_add_signed(blit.shift[axis]));
                target.tiles.insert(corner, source.tiles.get(&from).cloned().unwrap_or_default());
            }
            for instance in pass.clipped_triangles.iter().flat_map(|range| &commands.instances[indices(range)]) {
                let [corners @ .., _] =
                    instance.clip_from_mesh.map(|[x, y, _, w]| DVec2::new(x.into(), y.into()) / f64::from(w));
                target.tiles.entry([0, 1].map(|axis| instance.tile[axis].into())).or_default().clipped.push(corners);
            }
            for draw in &pass.draws {
                let object = objects.iter().position(|object| object.mesh == draw.mesh).unwrap();
                for instance in &commands.instances[indices(&draw.instances)] {
                    target.tiles.entry([0, 1].map(|axis| instance.tile[axis].into())).or_default().meshes.push(Drawn {
                        object,
                        triangles: draw.indices.start / 3..draw.indices.end / 3,
                        clip_from_mesh: Mat4::from_cols_array_2d(&instance.clip_from_mesh).as_dmat4(),
                        world_from_mesh: objects[object].world_from_mesh,
                    });
                }
            }
        }
    }

    /// What the atlas holds in the tile with this left and top.
    pub fn tile(&self, corner: [u32; 2]) -> &Tile {
        const EMPTY: &Tile = &Tile { meshes: Vec::new(), clipped: Vec::new() };
        self.atlas.tiles.get(&corner).unwrap_or(EMPTY)
    }
}
