//! All that a camera's frame puts in a buffer. It shares one, so that it takes one upload.
//!
//! In order: the camera's constants, the screen pass's inputs, the matrices of the host's casters, the instances and the blits.

use shadecast_core::backend::{Failure, Globals, Plan, ScreenPlan};
use wgpu::BufferUsages;

use super::allocator::{Allocator, Purpose};
use super::helpers;
use super::owned::Owned;
use super::upload::Uploads;
use crate::Error;

/// The first byte of the screen pass's inputs, and the end of all the constants.
pub(super) const INPUTS_AT: usize = size_of::<Globals>().next_multiple_of(256);
const CONSTANTS_END: usize = INPUTS_AT + ScreenPlan::INPUT_BYTES;

/// The first byte of each list.
#[derive(Default)]
pub(super) struct Places {
    /// The matrices are in the order of the passes' calls, so many bytes apart.
    pub matrices: Option<u64>,
    pub matrix_stride: u32,
    pub instances: u64,
    pub blits: u64,
}

/// A buffer of at least this size, and with room for the constants.
pub(super) fn buffer(allocator: &Allocator, size: u64) -> Result<Owned<wgpu::Buffer>, Failure> {
    let usage = BufferUsages::UNIFORM | BufferUsages::VERTEX | BufferUsages::COPY_DST;
    allocator
        .buffer(Purpose::Frame, &helpers::buffer_descriptor("shadecast frame", size.max(CONSTANTS_END as u64), usage))
}

/// Stages a plan's data for the camera's buffer, which it replaces if that is too small.
pub(super) fn stage(
    allocator: &Allocator,
    plan: &Plan<'_>,
    target: &mut Owned<wgpu::Buffer>,
    uploads: &mut Uploads,
) -> Result<Places, Failure> {
    let (limits, commands) = (allocator.device.limits(), &plan.commands);
    let (mut bytes, mut places) = (bytemuck::bytes_of(&plan.globals).to_vec(), Places::default());
    if !commands.passes.is_empty() {
        bytes.resize(CONSTANTS_END, 0);
        places.matrix_stride = limits.min_uniform_buffer_offset_alignment.max(size_of::<[[f32; 4]; 4]>() as u32);
        let mut append = |data: &[u8]| {
            let start = bytes.len().next_multiple_of(places.matrix_stride as usize);
            bytes.resize(start, 0);
            bytes.extend_from_slice(data);
            start as u64
        };
        for call in commands.passes.iter().flat_map(|pass| &pass.hosted) {
            places.matrices = places.matrices.or(Some(append(bytemuck::bytes_of(&call.draw.clip_from_mesh))));
        }
        places.instances = append(bytemuck::cast_slice(&commands.instances));
        places.blits = append(bytemuck::cast_slice(&commands.blits));
    }
    // A matrix's offset has 32 bits.
    let (size, limit) = (bytes.len() as u64, limits.max_buffer_size.min(u32::MAX.into()) / 4 * 4);
    if size > limit {
        return Err(Error::TooLarge { what: "the size in bytes of the frame's instances", size, limit }.into());
    }
    if size > target.size() {
        *target = buffer(allocator, size.next_power_of_two().min(limit))?;
    }
    uploads.write_buffer((target.clone(), 0), bytes.into());
    Ok(places)
}

/// Stages the constants of a run of the screen pass.
pub(super) fn stage_screen(plan: &ScreenPlan, target: &Owned<wgpu::Buffer>, uploads: &mut Uploads) {
    let mut bytes = bytemuck::bytes_of(&plan.globals).to_vec();
    bytes.resize(INPUTS_AT, 0);
    bytes.extend(plan.inputs());
    uploads.write_buffer((target.clone(), 0), bytes.into());
}
