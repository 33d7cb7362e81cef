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
        let mut uploads = Uploads::new(&allocator.device);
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
                Step::Create { buffer, size } => drop(self.buffers.insert(*buffer, create(allocator, *buffer, *size)?)),
                Step::Resize { buffer, size } => {
                    let new = create(allocator, *buffer, *size)?;
                    if let Some(old) = self.buffers.insert(*buffer, new.clone()) {
                        let kept = old.size().min(*size);
                        uploads.copy_buffer((old, 0), (new, 0), kept);
                    }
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
                &Step::Dispatch { kernel, input, output, constants, spans, .. } => {
                    let (buffers, geometry) =
                        ([BufferId::Work, input, output].map(|id| place((id, 0)).0), self.geometry.clone());
                    uploads.dispatch(Dispatch { kernel, workgroups: spans, buffers, constants, geometry });
                }
            }
        }
        // Less geometry would need less staging too.
        let new_rows =
            steps.iter().find_map(|step| if let Step::ResizeGeometry(rows @ 1..) = step { Some(*rows) } else { None });
        uploads.stage(allocator, queue, new_rows.map_or(Purpose::Mesh, |rows| Purpose::Geometry { rows }))
    }
}

fn create(allocator: &Allocator, buffer: BufferId, size: u64) -> Result<Owned<wgpu::Buffer>, Failure> {
    let [from, to, storage] = [BufferUsages::COPY_SRC, BufferUsages::COPY_DST, BufferUsages::STORAGE];
    let usage = match buffer {
        BufferId::Positions(_) | BufferId::Host(_) => BufferUsages::VERTEX | from | to,
        BufferId::Attributes(_) => BufferUsages::VERTEX | to,
        BufferId::Indices(_) => BufferUsages::INDEX | to,
        BufferId::Rigs(_) => storage | to,
        BufferId::Poses(_) => storage | BufferUsages::VERTEX,
        BufferId::Triangles => storage | BufferUsages::BLAS_INPUT | from | to,
        BufferId::Work => storage | BufferUsages::UNIFORM | to,
    };
    let purpose = if buffer == BufferId::Triangles { Purpose::Queries } else { Purpose::Mesh };
    allocator.buffer(purpose, &helpers::buffer_descriptor("shadecast mesh", size, usage))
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
