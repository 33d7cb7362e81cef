//! The lights, and for each tile of the screen the list of those that can reach it.
//!
//! After Olsson and Assarsson, "Tiled Shading" (2011).

use glam::{DVec2, DVec3, DVec4};

use super::Gpu;
use crate::lamp::Lamp;
use crate::view::View;

/// Tables are textures of this width, which every device can read from a fragment shader.
pub(super) const TABLE_WIDTH: u32 = 1024;
/// Longer lists are split between draws: Mesa's software driver ends a shader's loops after 65,535 turns in all.
pub(super) const LAMPS_PER_DRAW: u32 = 48;

/// Tiles grow until their lists are sure to fit in this many words.
const MAX_LIST_WORDS: usize = 2000 * TABLE_WIDTH as usize;

pub(super) struct TileLists {
    /// Tiles are 2 to this power pixels wide.
    pub shift: u32,
    pub columns: u32,
    pub longest: u32,
    /// `tile_lists` in `shade.wgsl`.
    pub words: Vec<u32>,
}

impl TileLists {
    pub fn new(lamps: &[Lamp], view: &View) -> Self {
        let grid = |shift: u32| view.size.as_uvec2().to_array().map(|side| side.div_ceil(1 << shift) as usize);
        let fits = |shift: &u32| grid(*shift).iter().product::<usize>() * (lamps.len() + 1) <= MAX_LIST_WORDS;
        let shift = (5..14).find(fits).unwrap_or(14);
        let [columns, rows] = grid(shift);

        let clip = view.clip_from_relative(DVec2::ZERO);
        // The inward planes of each column or row of tiles, a pixel wide of it for its samples.
        let slabs = |axis: usize, count: usize| -> Vec<[DVec4; 2]> {
            let sign = [1.0, -1.0][axis];
            let after = |pixel: f64| (clip.row(axis) - clip.row(3) * view.ndc(DVec2::splat(pixel))[axis]) * sign;
            let start = |tile: usize| (tile << shift) as f64;
            (0..count).map(|tile| [after(start(tile) - 1.0), -after(start(tile + 1) + 1.0)]).collect()
        };
        let (column_slabs, row_slabs) = (slabs(0, columns), slabs(1, rows));
        let depth_slab = [clip.row(2), clip.row(3) - clip.row(2)];

        let mut lists = vec![Vec::new(); columns * rows];
        for (index, lamp) in (0..).zip(lamps) {
            let center = (lamp.position.unwrap_or(view.origin) - view.origin).extend(1.0);
            let touches = |slab: &[DVec4; 2]| {
                lamp.range.is_infinite()
                    || slab.iter().all(|plane| plane.dot(center) >= -lamp.range * plane.truncate().length())
            };
            if lamp.color.max_element() <= 0.0 || !touches(&depth_slab) {
                continue;
            }
            let reached: Vec<_> = (0..columns).filter(|&column| touches(&column_slabs[column])).collect();
            for row in (0..rows).filter(|&row| touches(&row_slabs[row])) {
                reached.iter().for_each(|column| lists[row * columns + column].push(index));
            }
        }

        let mut words = vec![lists.len() as u32 + 1];
        for list in &lists {
            words.push(words[words.len() - 1] + list.len() as u32);
        }
        words.extend(lists.iter().flatten());
        let longest = lists.iter().map(Vec::len).max().unwrap_or(0) as u32;
        Self { shift, columns: columns as u32, longest, words }
    }
}

/// Homogeneous, and relative to the camera's origin.
pub(super) fn place(lamp: &Lamp, origin: DVec3) -> DVec4 {
    lamp.position.map_or((-lamp.direction).extend(0.0), |position| (position - origin).extend(1.0))
}

/// `lamps` in `shade.wgsl`.
pub(super) fn lamp_texels(lamps: &[Lamp], origin: DVec3) -> Vec<[f32; 4]> {
    let texels = |lamp: &Lamp| {
        let reach = if lamp.position.is_some() { lamp.range.powi(-2) } else { -1.0 };
        [
            place(lamp, origin).with_w(reach),
            lamp.direction.extend(lamp.cos_outer),
            lamp.color.as_dvec3().extend(lamp.cone_scale),
        ]
    };
    lamps.iter().flat_map(texels).map(|texel| texel.as_vec4().to_array()).collect()
}

/// An array in a texture, which grows to hold what is written.
pub(super) struct Table {
    pub view: wgpu::TextureView,
}

impl Table {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, rows: u32) -> Self {
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        Self { view: gpu.texture("table", [TABLE_WIDTH, rows], format, usage) }
    }

    pub fn write<T: bytemuck::Pod>(&mut self, gpu: &Gpu, mut texels: Vec<T>) {
        let rows = (texels.len() as u32).div_ceil(TABLE_WIDTH).max(1);
        if rows > self.view.texture().height() {
            *self = Self::new(gpu, self.view.texture().format(), rows.next_power_of_two());
        }
        texels.resize((rows * TABLE_WIDTH) as usize, T::zeroed());
        let bytes_per_row = Some(TABLE_WIDTH * size_of::<T>() as u32);
        gpu.queue().write_texture(
            self.view.texture().as_image_copy(),
            bytemuck::cast_slice(&texels),
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: None },
            wgpu::Extent3d { width: TABLE_WIDTH, height: rows, depth_or_array_layers: 1 },
        );
    }
}
