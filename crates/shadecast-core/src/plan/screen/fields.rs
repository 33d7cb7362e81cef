//! Gives each light a field of bits in the visibility buffer.
//!
//! A *slice* has one 32-bit word for each pixel, and a *slot* is a run of bits in it. Lights that cannot reach the same
//! part of the screen share a slot, so the buffer grows with how many lights overlap, not with how many there are.

use std::cmp::Reverse;
use std::ops::Range;

use glam::{DVec2, UVec2};

use super::TILE;
use crate::camera::WorldCamera;
use crate::handle::LightId;
use crate::maps::MappedLight;
use crate::report::Notice;

/// The screen is cut into this many cells each way, so that a row of cells is one bit set in a `u32`.
const CELLS: u32 = u32::BITS;
/// While the wide fields do not fit, one in this many is narrowed. More would take more tries, and fewer waste room.
const NARROW_ONE_IN: usize = 8;

/// An area light takes a whole word: a colour, and a count of its rays.
pub(super) const AREA_BITS: u32 = u32::BITS;
const COLOR_BITS: u32 = 24;

/// A light's request for bits, over the part of the screen that it may reach.
pub(super) struct FieldRequest {
    light: LightId,
    columns: Range<u32>,
    rows: Range<u32>,
    /// The light's rectangle on the screen, as the least pixel and the end.
    pixels: [UVec2; 2],
    /// Suns come first, and then the lights with the most pixels, times their priority.
    rank: Reverse<(bool, u64)>,
    /// The bits that the light takes if there is room.
    bits: u32,
}

impl FieldRequest {
    pub fn new(
        id: LightId,
        MappedLight { light, frame, .. }: &MappedLight,
        camera: &WorldCamera,
        jitter: DVec2,
        bits: u32,
    ) -> Option<Self> {
        let size = UVec2::from(camera.source.size());
        let cell = (size + CELLS * TILE - 1) / (CELLS * TILE) * TILE;
        let (clip, centre) = (camera.clip_from_shader, (frame.position - camera.origin).extend(1.0));
        let reached = |axis: usize| {
            // The plane through the screen at this pixel of the axis, facing the later pixels.
            let after = |pixel: f64| {
                clip.row(axis) * [1.0, -1.0][axis]
                    - clip.row(3) * (2.0 * (pixel - jitter[axis]) / camera.pixels[axis] - 1.0)
            };
            let touches = |index: &u32| {
                let sides = [after((index * cell[axis]).into()), -after(((index + 1) * cell[axis]).into())];
                frame.range.is_infinite()
                    || sides.iter().all(|side| side.dot(centre) >= -frame.range * side.truncate().length())
            };
            let cells = 0..size[axis].div_ceil(cell[axis]);
            Some(cells.clone().find(touches)?..cells.into_iter().rfind(touches)? + 1)
        };
        let (columns, rows) = (reached(0)?, reached(1)?);
        let pixels =
            [[columns.start, rows.start], [columns.end, rows.end]].map(|at| (UVec2::from(at) * cell).min(size));
        let worth = (pixels[1] - pixels[0]).as_dvec2().element_product() * f64::from(light.priority);
        Some(Self { light: id, columns, rows, pixels, rank: Reverse((!frame.perspective, worth.to_bits())), bits })
    }

    /// Each row of cells that the light reaches, with a bit for each cell there.
    fn cells(&self) -> impl Iterator<Item = (usize, u32)> {
        let bits = u32::MAX >> (CELLS - self.columns.len() as u32) << self.columns.start;
        self.rows.clone().map(move |row| (row as usize, bits))
    }
}

pub(super) struct Field {
    pub light: LightId,
    /// The field's rectangle, as the least pixel and the end. Both are on the borders of tiles, or of the screen.
    pub pixels: [UVec2; 2],
    pub shift: u32,
    pub bits: u32,
}

#[derive(Default)]
pub(super) struct Slice {
    pub fields: Vec<Field>,
    /// The most fields at any one pixel.
    pub slots: u32,
    pub used_bits: u32,
}

impl Slice {
    pub fn is_area(&self) -> bool {
        self.slots == 1 && self.used_bits == AREA_BITS
    }
}

pub(super) fn area_slices(slices: &[Slice]) -> impl Iterator<Item = &Slice> {
    slices.iter().filter(|slice| slice.is_area())
}

/// The memory in slices. Each side of the history costs half a slice for each area slice, and half for the depths.
fn cost(slices: usize, area_slices: usize) -> usize {
    slices + area_slices + area_slices.min(1)
}

struct Slot {
    slice: usize,
    shift: u32,
    bits: u32,
    taken: [u32; CELLS as usize],
}

/// Packs the requests into slices whose [`cost`] is at most `most`. If they do not all fit, the least important lights
/// get one bit, and past that none, with a notice.
pub(super) fn assign(mut requests: Vec<FieldRequest>, most: usize, notices: &mut Vec<Notice>) -> Vec<Slice> {
    requests.sort_by_key(|request| request.rank);
    let mut wide = requests.iter().rposition(|request| request.bits > 1).map_or(0, |last| last + 1);
    loop {
        let (mut slices, mut slots, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
        for (index, request) in requests.iter().enumerate() {
            let is_placed = place(request, if index < wide { request.bits } else { 1 }, &mut slices, &mut slots, most);
            left_out.extend((!is_placed).then_some(request.light));
        }
        if left_out.is_empty() || wide == 0 {
            let narrowed =
                requests[wide..].iter().filter(|request| request.bits > 1 && !left_out.contains(&request.light));
            notices.extend(narrowed.map(|request| Notice::ShadowHardened { light: request.light }));
            notices.extend(left_out.into_iter().map(|light| Notice::Unshadowed { light }));
            return slices;
        }
        wide -= wide.div_ceil(NARROW_ONE_IN);
    }
}

/// Takes the first slot whose cells are free, or a new one. Returns whether there was room.
fn place(request: &FieldRequest, bits: u32, slices: &mut Vec<Slice>, slots: &mut Vec<Slot>, most: usize) -> bool {
    let is_free = |slot: &Slot| slot.bits == bits && request.cells().all(|(row, cells)| slot.taken[row] & cells == 0);
    let index = slots.iter().position(is_free).unwrap_or(slots.len());
    if index == slots.len() {
        let slice = slices.iter().position(|slice| slice.used_bits + bits <= u32::BITS).unwrap_or(slices.len());
        if cost(slices.len().max(slice + 1), area_slices(slices).count() + usize::from(bits == AREA_BITS)) > most {
            return false;
        }
        slices.resize_with(slices.len().max(slice + 1), Slice::default);
        slots.push(Slot { slice, shift: slices[slice].used_bits, bits, taken: [0; _] });
        slices[slice].used_bits += bits;
        slices[slice].slots += 1;
    }
    let Slot { slice, shift, taken, .. } = &mut slots[index];
    request.cells().for_each(|(row, cells)| taken[row] |= cells);
    slices[*slice].fields.push(Field {
        light: request.light,
        pixels: request.pixels,
        shift: *shift,
        bits: bits.min(COLOR_BITS),
    });
    true
}
