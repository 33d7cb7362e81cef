//! The calls that set state and draw.
//!
//! Unless a comment says more, each is sound because it passes only live interfaces, and slices that carry their
//! own lengths.

#![expect(unsafe_code, reason = "every Direct3D call is unsafe")]

use std::ops::Range;
use std::sync::Arc;

use shadecast_core::backend::{Counted, Counters, Texel};
use windows::Win32::Foundation::S_OK;
use windows::Win32::Graphics::Direct3D::*;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT;
use windows::core::{HRESULT, Interface};

/// A buffer that knows its length, so that writes to it can be checked.
#[derive(Clone)]
pub(crate) struct Buffer {
    pub raw: ID3D11Buffer,
    pub bytes: usize,
}

#[derive(Clone)]
pub(crate) struct Context {
    pub raw: ID3D11DeviceContext,
    pub level: D3D_FEATURE_LEVEL,
    pub counters: Arc<Counters>,
}

/// The shaders of one kind of draw.
#[derive(Clone)]
pub(super) struct Program {
    pub vertex: (ID3D11VertexShader, ID3D11InputLayout),
    pub geometry: Option<ID3D11GeometryShader>,
    pub pixel: Option<ID3D11PixelShader>,
    pub topology: D3D_PRIMITIVE_TOPOLOGY,
}

fn stretch(buffer: &Buffer, offset: u64, size: u64) -> D3D11_BOX {
    assert!(offset + size <= buffer.bytes as u64);
    D3D11_BOX { left: offset as u32, right: (offset + size) as u32, bottom: 1, back: 1, ..Default::default() }
}

impl Context {
    pub(super) fn has(&self, level: D3D_FEATURE_LEVEL) -> bool {
        self.level.0 >= level.0
    }

    pub(super) fn set_program(&self, program: &Program) {
        // SAFETY: see the top of the file.
        unsafe {
            self.raw.IASetInputLayout(&program.vertex.1);
            self.raw.IASetPrimitiveTopology(program.topology);
            self.raw.VSSetShader(&program.vertex.0, None);
            if self.has(D3D_FEATURE_LEVEL_10_0) {
                self.raw.GSSetShader(program.geometry.as_ref(), None);
            }
            self.raw.PSSetShader(program.pixel.as_ref(), None);
        }
    }

    pub(super) fn set_targets(&self, color: Option<&ID3D11RenderTargetView>, depth: Option<&ID3D11DepthStencilView>) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.OMSetRenderTargets(Some(&[color.cloned()]), depth) }
    }

    pub(super) fn set_viewport(&self, [x, y]: [u32; 2], [width, height]: [u32; 2]) {
        let [x, y, width, height] = [x, y, width, height].map(|value| value as f32);
        let viewport =
            D3D11_VIEWPORT { TopLeftX: x, TopLeftY: y, Width: width, Height: height, MinDepth: 0.0, MaxDepth: 1.0 };
        // SAFETY: see the top of the file.
        unsafe { self.raw.RSSetViewports(Some(&[viewport])) }
    }

    pub(super) fn set_rasteriser(&self, state: &ID3D11RasterizerState) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.RSSetState(state) }
    }

    pub(super) fn set_depth_state(&self, state: &ID3D11DepthStencilState) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.OMSetDepthStencilState(state, 0) }
    }

    pub(super) fn set_blend_state(&self, state: Option<&ID3D11BlendState>) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.OMSetBlendState(state, None, u32::MAX) }
    }

    /// Binds items of `stride` bytes, from the byte `offset` on.
    pub(super) fn set_vertices(&self, slot: u32, buffer: &Buffer, stride: u32, offset: u32) {
        // SAFETY: each pointer is to the one item that the count of 1 asks for.
        unsafe { self.raw.IASetVertexBuffers(slot, 1, Some(&Some(buffer.raw.clone())), Some(&stride), Some(&offset)) }
    }

    pub(super) fn set_indices(&self, buffer: &Buffer, format: DXGI_FORMAT) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.IASetIndexBuffer(&buffer.raw, format, 0) }
    }

    /// For the vertex and the pixel shader.
    pub(super) fn set_constants(&self, slot: u32, buffer: Option<&Buffer>) {
        let buffers = [buffer.map(|buffer| buffer.raw.clone())];
        // SAFETY: see the top of the file.
        unsafe {
            self.raw.VSSetConstantBuffers(slot, Some(&buffers));
            self.raw.PSSetConstantBuffers(slot, Some(&buffers));
        }
    }

    pub(super) fn set_texture(&self, slot: u32, view: Option<&ID3D11ShaderResourceView>) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.PSSetShaderResources(slot, Some(&[view.cloned()])) }
    }

    pub(super) fn set_sampler(&self, slot: u32, sampler: Option<&ID3D11SamplerState>) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.PSSetSamplers(slot, Some(&[sampler.cloned()])) }
    }

    /// Replaces the contents of a constant buffer, with no copy and no wait. What `value` does not cover becomes zero.
    pub(super) fn write<T: bytemuck::Pod>(&self, buffer: &Buffer, value: &[T]) {
        let (bytes, mut mapped) = (bytemuck::cast_slice::<T, u8>(value), D3D11_MAPPED_SUBRESOURCE::default());
        let (length, rest) = (bytes.len().min(buffer.bytes), buffer.bytes.saturating_sub(bytes.len()));
        // SAFETY: the two writes together are as long as the buffer, which stays mapped until they are done.
        unsafe {
            // A failure means a lost device, which the next `prepare` reports.
            if self.raw.Map(&buffer.raw, 0, D3D11_MAP_WRITE_DISCARD, 0, Some(&mut mapped)).is_ok() {
                mapped.pData.cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), length);
                mapped.pData.cast::<u8>().add(length).write_bytes(0, rest);
                self.raw.Unmap(&buffer.raw, 0);
            }
        }
    }

    /// Replaces the contents of a texture of [`Texel`]s. It returns false, and does nothing, if that holds another number.
    pub(super) fn write_texels(&self, texture: &ID3D11Texture2D, texels: &[Texel]) -> bool {
        let mut desc = D3D11_TEXTURE2D_DESC::default();
        // SAFETY: a getter that fills the structure given.
        unsafe { texture.GetDesc(&mut desc) };
        let (fits, pitch) =
            ((desc.Width * desc.Height) as usize == texels.len(), desc.Width * size_of::<Texel>() as u32);
        if fits {
            self.counters.add(Counted::Copy);
            // SAFETY: the slice holds every row of the texture, and no format has larger texels.
            unsafe { self.raw.UpdateSubresource(texture, 0, None, texels.as_ptr().cast(), pitch, 0) }
        }
        fits
    }

    /// Writes into a buffer that is not for constants, from the byte `offset` on.
    pub(super) fn write_at(&self, buffer: &Buffer, offset: u64, bytes: &[u8]) {
        let place = stretch(buffer, offset, bytes.len() as u64);
        self.counters.add(Counted::Copy);
        // SAFETY: the box is inside the buffer, and the slice is as long as the box.
        unsafe { self.raw.UpdateSubresource(&buffer.raw, 0, Some(&place), bytes.as_ptr().cast(), 0, 0) }
    }

    /// Each is a buffer and an offset in bytes.
    pub(super) fn copy_bytes(&self, from: (&Buffer, u64), to: (&Buffer, u64), size: u64) {
        let [source, target] = [from, to].map(|(buffer, offset)| stretch(buffer, offset, size));
        self.counters.add(Counted::Copy);
        // SAFETY: each box is inside its buffer.
        unsafe { self.raw.CopySubresourceRegion(&to.0.raw, 0, target.left, 0, 0, &from.0.raw, 0, Some(&source)) }
    }

    pub(super) fn set_compute_constants(&self, slot: u32, buffer: Option<&Buffer>) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.CSSetConstantBuffers(slot, Some(&[buffer.map(|buffer| buffer.raw.clone())])) }
    }

    pub(super) fn set_compute_textures(&self, first: u32, views: &[Option<&ID3D11ShaderResourceView>]) {
        let views: Vec<_> = views.iter().map(|view| view.cloned()).collect();
        // SAFETY: see the top of the file.
        unsafe { self.raw.CSSetShaderResources(first, Some(&views)) }
    }

    pub(super) fn set_compute_sampler(&self, slot: u32, sampler: &ID3D11SamplerState) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.CSSetSamplers(slot, Some(&[Some(sampler.clone())])) }
    }

    pub(super) fn set_compute_outputs(&self, outputs: &[Option<ID3D11UnorderedAccessView>]) {
        // SAFETY: the pointer is to as many views as the count says.
        unsafe { self.raw.CSSetUnorderedAccessViews(0, outputs.len() as u32, Some(outputs.as_ptr()), None) }
    }

    pub(super) fn dispatch(&self, shader: &ID3D11ComputeShader, [x, y]: [u32; 2]) {
        self.counters.add(Counted::Dispatch);
        // SAFETY: see the top of the file.
        unsafe {
            self.raw.CSSetShader(shader, None);
            self.raw.Dispatch(x, y, 1);
        }
    }

    /// `counts` is from `Device::counts_buffer`.
    pub(super) fn dispatch_counted(&self, shader: &ID3D11ComputeShader, counts: &Buffer, offset: u32) {
        self.counters.add(Counted::Dispatch);
        // SAFETY: see the top of the file.
        unsafe {
            self.raw.CSSetShader(shader, None);
            self.raw.DispatchIndirect(&counts.raw, offset);
        }
    }

    pub(super) fn clear_depth(&self, view: &ID3D11DepthStencilView, depth: f32) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.ClearDepthStencilView(view, D3D11_CLEAR_DEPTH.0, depth, 0) }
    }

    pub(super) fn clear_color(&self, view: &ID3D11RenderTargetView) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.ClearRenderTargetView(view, &[0.0; 4]) }
    }

    /// Draws vertices or indices. Without a count of instances it makes the plain calls that level 9_1 has.
    pub(super) fn draw(&self, items: Range<u32>, indexed: bool, instances: Option<u32>) {
        let (first, count) = (items.start, items.len() as u32);
        #[cfg(test)]
        if !crate::tests::spy::drawing(&self.raw, count, indexed, instances) {
            return;
        }
        // SAFETY: Direct3D defines reads past a buffer's end, and the plan makes none.
        unsafe {
            match (indexed, instances) {
                (true, Some(instances)) => self.raw.DrawIndexedInstanced(count, instances, first, 0, 0),
                (true, None) => self.raw.DrawIndexed(count, first, 0),
                (false, Some(instances)) => self.raw.DrawInstanced(count, instances, first, 0),
                (false, None) => self.raw.Draw(count, first),
            }
        }
    }

    pub(super) fn copy(&self, from: &ID3D11Texture2D, to: &ID3D11Texture2D) {
        self.counters.add(Counted::Copy);
        // SAFETY: see the top of the file.
        unsafe { self.raw.CopyResource(to, from) }
    }

    pub(super) fn begin_query(&self, query: &ID3D11Query) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.Begin(query) }
    }

    pub(super) fn end_query(&self, query: &ID3D11Query) {
        // SAFETY: see the top of the file.
        unsafe { self.raw.End(query) }
    }

    /// The answer to a query that has ended, once the device has it. It neither waits nor flushes.
    pub(super) fn answer<T: bytemuck::Pod>(&self, query: &ID3D11Query) -> Option<T> {
        let (mut answer, flags) = (T::zeroed(), D3D11_ASYNC_GETDATA_DONOTFLUSH.0 as u32);
        let (place, size) = ((&raw mut answer).cast(), size_of::<T>() as u32);
        // The wrapper would take `S_FALSE`, which means not yet, for success.
        // SAFETY: `place` has `size` bytes, and any bytes are a `T`.
        let code = unsafe { (self.raw.vtable().GetData)(self.raw.as_raw(), query.as_raw(), place, size, flags) };
        (code == S_OK).then_some(answer)
    }

    /// The bytes of a buffer from `Device::staging_buffer`, once the device has written them.
    pub(super) fn read_bytes(&self, staging: &Buffer) -> Option<Vec<u8>> {
        let mut mapped = D3D11_MAPPED_SUBRESOURCE::default();
        // SAFETY: the buffer has so many bytes, and stays mapped until they are copied.
        unsafe {
            self.raw
                .Map(&staging.raw, 0, D3D11_MAP_READ, D3D11_MAP_FLAG_DO_NOT_WAIT.0 as u32, Some(&mut mapped))
                .ok()?;
            let bytes = std::slice::from_raw_parts(mapped.pData.cast::<u8>(), staging.bytes).to_vec();
            self.raw.Unmap(&staging.raw, 0);
            Some(bytes)
        }
    }

    /// The top left texels of a staging texture, whose format has texels of the size of `T`.
    pub(super) fn read<T: bytemuck::Pod>(
        &self,
        staging: &ID3D11Texture2D,
        [width, height]: [u32; 2],
        waits: bool,
    ) -> Result<Vec<T>, HRESULT> {
        let (mut desc, mut mapped) = (D3D11_TEXTURE2D_DESC::default(), D3D11_MAPPED_SUBRESOURCE::default());
        let flags = if waits { 0 } else { D3D11_MAP_FLAG_DO_NOT_WAIT.0 as u32 };
        // SAFETY: the texels read are within the texture, which stays mapped until the last is copied.
        unsafe {
            staging.GetDesc(&mut desc);
            assert!(width <= desc.Width && height <= desc.Height);
            self.raw.Map(staging, 0, D3D11_MAP_READ, flags, Some(&mut mapped)).map_err(|error| error.code())?;
            let row = |y: u32| mapped.pData.byte_add((y * mapped.RowPitch) as usize).cast::<T>();
            let places = (0..height).flat_map(|y| (0..width as usize).map(move |x| (y, x)));
            let texels = places.map(|(y, x)| row(y).add(x).read_unaligned()).collect();
            self.raw.Unmap(staging, 0);
            Ok(texels)
        }
    }
}
