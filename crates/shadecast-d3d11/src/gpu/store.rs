//! The meshes' buffers and the geometry, as the planner's steps make and change them.

use std::collections::HashMap;

use shadecast_core::backend::{BufferId, Config, Failure, Kernel, Shortage, Step, Texel, Timed};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::{DXGI_FORMAT_R32_UINT, DXGI_FORMAT_R32G32B32A32_UINT};

use super::context::Buffer;
use super::device::Device;
use super::saved::{SavedCompute, SavedState};
use super::timer::Timer;
use crate::{Error, MeshId};

/// Silhouettes read the geometry as vertices, and rays as texels.
pub(super) struct Geometry {
    pub buffer: Buffer,
    pub view: ID3D11ShaderResourceView,
    /// The view that compute shaders write, where there are any.
    output: Option<ID3D11UnorderedAccessView>,
}

#[derive(Default)]
pub(super) struct Store {
    pub buffers: HashMap<BufferId, Buffer>,
    pub geometry: Option<Geometry>,
    /// The views of the buffers that compute shaders read, and of those that they write.
    inputs: HashMap<BufferId, ID3D11ShaderResourceView>,
    outputs: HashMap<BufferId, ID3D11UnorderedAccessView>,
}

pub(super) fn shader(device: &Device, kernel: Kernel) -> Result<ID3D11ComputeShader, Error> {
    device.compute_shader(&format!("{} 5_0", kernel.entry_point()))
}

impl Store {
    /// Executes the steps at once. `constants` is a buffer for the dispatches to use. After an error it is in no known state.
    pub fn execute(
        &mut self,
        (device, constants, timer): (&Device, &Buffer, &mut Timer),
        config: &Config,
        steps: &[Step],
        host_buffers: &HashMap<MeshId, Buffer>,
    ) -> Result<(), Failure> {
        // A predicate of the host's would skip copies too.
        let _saved = (!steps.is_empty()).then(|| SavedState::new(&device.context));
        let (context, mut computing) = (&device.context, None);
        for step in steps {
            let buffer =
                |id: &BufferId| if let BufferId::Host(mesh) = id { &host_buffers[mesh] } else { &self.buffers[id] };
            match step {
                Step::FreeAll => *self = Self::default(),
                Step::Free(id) => drop((self.buffers.remove(id), self.inputs.remove(id), self.outputs.remove(id))),
                Step::Create { buffer, size } => self.create(device, *buffer, *size)?,
                Step::ResizeGeometry(rows) => self
                    .resize_geometry(device, config, *rows)
                    .map_err(|error| Failure::asking_for(error, Shortage::Geometry { rows: *rows }))?,
                Step::Write { to, bytes } => context.write_at(buffer(&to.0), to.1, bytes),
                Step::WriteGeometry { address, bytes } => {
                    let offset = u64::from(*address) * size_of::<Texel>() as u64;
                    self.geometry.iter().for_each(|geometry| context.write_at(&geometry.buffer, offset, bytes));
                }
                Step::Copy { from, to, size } => {
                    context.copy_bytes((buffer(&from.0), from.1), (buffer(&to.0), to.1), *size)
                }
                Step::Resize { .. } | Step::BuildQueries(_) => unreachable!("Direct3D 11 has no ray queries"),
                Step::Dispatch { kernel, input, output, first_span, spans, .. } => {
                    let shader = shader(device, *kernel)?;
                    computing.get_or_insert_with(|| (SavedCompute::new(context), timer.span(context, Timed::Deform)));
                    context.write(constants, &[*first_span]);
                    let outputs =
                        [self.outputs.get(output).cloned(), self.geometry.as_ref().and_then(|it| it.output.clone())];
                    context.set_compute_constants(0, Some(constants));
                    context.set_compute_textures(0, &[&BufferId::Work, input].map(|id| self.inputs.get(id)));
                    context.set_compute_outputs(&outputs);
                    context.dispatch(&shader, [*spans, 1]);
                }
            }
        }
        Ok(())
    }

    fn create(&mut self, device: &Device, id: BufferId, size: u64) -> Result<(), Error> {
        let bind = match id {
            BufferId::Indices(_) => D3D11_BIND_INDEX_BUFFER,
            BufferId::Work | BufferId::Rigs(_) => D3D11_BIND_SHADER_RESOURCE,
            BufferId::Poses(_) => D3D11_BIND_VERTEX_BUFFER | D3D11_BIND_UNORDERED_ACCESS,
            _ => D3D11_BIND_VERTEX_BUFFER,
        };
        let buffer = device.empty_buffer("a buffer", bind, size)?;
        if bind.contains(D3D11_BIND_SHADER_RESOURCE) {
            self.inputs.insert(id, device.input_view(&buffer, DXGI_FORMAT_R32_UINT, 4)?);
        } else if bind.contains(D3D11_BIND_UNORDERED_ACCESS) {
            self.outputs.insert(id, device.output_view(&buffer, DXGI_FORMAT_R32_UINT, 4)?);
        }
        self.buffers.insert(id, buffer);
        Ok(())
    }

    fn resize_geometry(&mut self, device: &Device, config: &Config, rows: u32) -> Result<(), Error> {
        let old = self.geometry.take();
        if rows == 0 {
            return Ok(());
        }
        let computes = config.hardware.max_storage_bytes > 0;
        let mut bind = D3D11_BIND_VERTEX_BUFFER | D3D11_BIND_SHADER_RESOURCE;
        bind.0 |= if computes { D3D11_BIND_UNORDERED_ACCESS.0 } else { 0 };
        let size = u64::from(rows * config.lookup.geometry_width) * size_of::<Texel>() as u64;
        let buffer = device.empty_buffer("the geometry's buffer", bind, size)?;
        if let Some(old) = old {
            device.context.copy_bytes((&old.buffer, 0), (&buffer, 0), size.min(old.buffer.bytes as u64));
        }
        let output = computes.then(|| device.output_view(&buffer, DXGI_FORMAT_R32G32B32A32_UINT, size_of::<Texel>()));
        self.geometry = Some(Geometry {
            view: device.input_view(&buffer, DXGI_FORMAT_R32G32B32A32_UINT, 16)?,
            output: output.transpose()?,
            buffer,
        });
        Ok(())
    }
}
