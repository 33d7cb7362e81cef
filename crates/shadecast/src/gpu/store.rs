//! The meshes' buffers and the geometry, as the planner's steps make and change them.

use std::collections::HashMap;

use shadecast_core::backend::{BufferId, Config, Failure, Place, Step};
use wgpu::{BufferUsages, TextureUsages};

use super::allocator::{Allocator, Purpose};
use super::deform::Dispatch;
use super::helpers::{self, DATA_FORMAT, UPLOADED};
use super::owned::Owned;
use super::queries::Structures;
use super::upload::{BufferPlace, Staged, Uploads};
use crate::MeshId;

#[derive(Default)]
pub(super) struct Store {
    pub buffers: HashMap<BufferId, Owned<wgpu::Buffer>>,
    pub geometry: Option<Owned<wgpu::TextureView>>,
    pub structures: Structures,
}

impl Store {
    /// Makes and frees what the steps say, and stages the rest of them. After an error it is in no known state.
    pub fn stage(
        &mut self,
        (allocator, queue): (&Allocator, &wgpu::Queue),
        config: &Config,
        steps: &[Step],
        host_buffers: &HashMap<MeshId, wgpu::Buffer>,
    ) -> Result<Staged, Failure> {
        let (mut uploads, mut constants) =
            (Uploads::new(&allocator.device), dispatch_constants(allocator, queue, steps)?);
        for step in steps {
            let place = |(id, offset): Place| -> BufferPlace {
                match id {
                    BufferId::Host(mesh) => (Owned::borrowed(host_buffers[&mesh].clone()), offset),
                    _ => (self.buffers[&id].clone(), offset),
                }
            };
            match step {
                Step::FreeAll => *self = Self::default(),
                Step::Free(id) => drop(self.buffers.remove(id)),
                Step::Create { buffer, size } => {
                    let descriptor = helpers::buffer_descriptor("shadecast mesh", *size, usage(*buffer));
                    let purpose = if *buffer == BufferId::Triangles { Purpose::Queries } else { Purpose::Mesh };
                    self.buffers.insert(*buffer, allocator.buffer(purpose, &descriptor)?);
                }
                Step::ResizeGeometry(rows) => {
                    let resized = (*rows > 0).then(|| geometry_texture(allocator, config, *rows)).transpose()?;
                    if let Some((old, new)) = std::mem::replace(&mut self.geometry, resized.clone()).zip(resized) {
                        uploads.copy_texture(old, new);
                    }
                }
                Step::Write { to, bytes } => uploads.write_buffer(place(*to), bytes.clone()),
                Step::WriteGeometry { address, bytes } => {
                    self.geometry.iter().for_each(|view| uploads.write_texels(view, *address, bytes.clone()));
                }
                Step::Copy { from, to, size } => uploads.copy_buffer(place(*from), place(*to), *size),
                Step::BuildQueries(build) => {
                    let triangles = place((BufferId::Triangles, 0)).0;
                    uploads.build(self.structures.stage(allocator, build, triangles)?);
                }
                Step::Dispatch { kernel, spans, .. } => {
                    let (work, geometry) = (place((BufferId::Work, 0)).0, self.geometry.clone());
                    if let Some(constants) = constants.next() {
                        uploads.dispatch(Dispatch { kernel: *kernel, workgroups: *spans, work, constants, geometry });
                    }
                }
            }
        }
        // Less geometry would need less staging too.
        let new_rows =
            steps.iter().find_map(|step| if let Step::ResizeGeometry(rows @ 1..) = step { Some(*rows) } else { None });
        uploads.stage(allocator, queue, new_rows.map_or(Purpose::Mesh, |rows| Purpose::Geometry { rows }))
    }
}

fn usage(buffer: BufferId) -> BufferUsages {
    BufferUsages::COPY_DST
        | match buffer {
            BufferId::Positions(_) => BufferUsages::VERTEX | BufferUsages::COPY_SRC,
            BufferId::Attributes(_) => BufferUsages::VERTEX,
            BufferId::Indices(_) => BufferUsages::INDEX,
            BufferId::Rig(_) | BufferId::Recipe(_) | BufferId::Host(_) => BufferUsages::COPY_SRC,
            BufferId::Triangles => BufferUsages::STORAGE | BufferUsages::BLAS_INPUT,
            BufferId::Work => BufferUsages::STORAGE | BufferUsages::COPY_SRC,
        }
}

fn geometry_texture(allocator: &Allocator, config: &Config, rows: u32) -> Result<Owned<wgpu::TextureView>, Failure> {
    let mut usage = UPLOADED | TextureUsages::COPY_SRC;
    usage.set(TextureUsages::STORAGE_BINDING, config.hardware.max_storage_bytes > 0);
    let size = [config.lookup.geometry_width, rows, 1];
    allocator.texture(
        Purpose::Geometry { rows },
        &helpers::texture_descriptor("shadecast geometry", size, DATA_FORMAT, usage),
    )
}

/// A buffer and an offset for each dispatch among the steps.
fn dispatch_constants(
    allocator: &Allocator,
    queue: &wgpu::Queue,
    steps: &[Step],
) -> Result<impl Iterator<Item = (Owned<wgpu::Buffer>, u32)> + use<>, Failure> {
    let first_span =
        |step: &Step| if let Step::Dispatch { first_span, .. } = step { Some([*first_span, 0, 0, 0]) } else { None };
    let constants: Vec<_> = steps.iter().filter_map(first_span).collect();
    let buffer = allocator.uniform_array(queue, "shadecast dispatches", &constants)?;
    Ok(buffer.into_iter().flat_map(|(buffer, stride)| (0..).map(move |index| (buffer.clone(), index * stride))))
}
