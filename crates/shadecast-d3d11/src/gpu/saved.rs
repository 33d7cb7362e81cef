//! The host's state, put back when these values are dropped.

#![expect(unsafe_code, reason = "every Direct3D call is unsafe")]

use std::ops::Range;

use windows::Win32::Graphics::Direct3D::*;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT;
use windows::core::BOOL;

use super::context::Context;

/// Some slots of the vertex and pixel shaders.
pub(super) struct SavedSlots {
    context: Context,
    /// The first slot of the constants, and that of the textures and samplers.
    first: (u32, u32),
    constants: [[Option<ID3D11Buffer>; 2]; 2],
    textures: Vec<Option<ID3D11ShaderResourceView>>,
    samplers: Vec<Option<ID3D11SamplerState>>,
}

impl SavedSlots {
    /// Two slots of constants, some of textures, and those of up to two samplers from the same number on.
    pub fn new(context: &Context, constants: u32, textures: Range<u32>) -> Self {
        let mut saved = Self {
            context: context.clone(),
            first: (constants, textures.start),
            constants: Default::default(),
            textures: vec![None; textures.len()],
            samplers: vec![None; textures.len().min(2)],
        };
        // SAFETY: getters that fill empty slices of the lengths given.
        unsafe {
            context.raw.VSGetConstantBuffers(constants, Some(&mut saved.constants[0]));
            context.raw.PSGetConstantBuffers(constants, Some(&mut saved.constants[1]));
            context.raw.PSGetShaderResources(textures.start, Some(&mut saved.textures));
            context.raw.PSGetSamplers(textures.start, Some(&mut saved.samplers));
        }
        saved
    }
}

impl Drop for SavedSlots {
    fn drop(&mut self) {
        let (raw, (constants, textures)) = (&self.context.raw, self.first);
        // SAFETY: setters that take slices of live interfaces.
        unsafe {
            raw.VSSetConstantBuffers(constants, Some(&self.constants[0]));
            raw.PSSetConstantBuffers(constants, Some(&self.constants[1]));
            raw.PSSetShaderResources(textures, Some(&self.textures));
            raw.PSSetSamplers(textures, Some(&self.samplers));
        }
    }
}

const STREAMS: usize = 3;

#[derive(Default)]
struct Pipeline {
    layout: Option<ID3D11InputLayout>,
    topology: D3D_PRIMITIVE_TOPOLOGY,
    vertices: ([Option<ID3D11Buffer>; STREAMS], [u32; STREAMS], [u32; STREAMS]),
    indices: (Option<ID3D11Buffer>, DXGI_FORMAT, u32),
    vertex: Option<ID3D11VertexShader>,
    hull: Option<ID3D11HullShader>,
    domain: Option<ID3D11DomainShader>,
    geometry: Option<ID3D11GeometryShader>,
    pixel: Option<ID3D11PixelShader>,
    predicate: (Option<ID3D11Predicate>, BOOL),
    rasteriser: Option<ID3D11RasterizerState>,
    viewports: ([D3D11_VIEWPORT; 16], u32),
    colors: [Option<ID3D11RenderTargetView>; 8],
    depth: Option<ID3D11DepthStencilView>,
    blend: (Option<ID3D11BlendState>, [f32; 4], u32),
    depth_state: (Option<ID3D11DepthStencilState>, u32),
}

/// All that the library's own passes change.
pub(super) struct SavedState {
    context: Context,
    pipeline: Pipeline,
    slots: Option<SavedSlots>,
}

impl SavedState {
    /// Also turns off what the library's passes never use: blending, tessellation and predication.
    pub fn new(context: &Context) -> Self {
        let (raw, mut old) = (&context.raw, Pipeline::default());
        // SAFETY: getters that fill empty places of the counts given, and setters that are given nothing.
        unsafe {
            (old.layout, old.topology) = (raw.IAGetInputLayout().ok(), raw.IAGetPrimitiveTopology());
            let (buffers, strides, offsets) = &mut old.vertices;
            let (strides, offsets) = (Some(strides.as_mut_ptr()), Some(offsets.as_mut_ptr()));
            raw.IAGetVertexBuffers(0, STREAMS as u32, Some(buffers.as_mut_ptr()), strides, offsets);
            raw.IAGetIndexBuffer(Some(&mut old.indices.0), Some(&mut old.indices.1), Some(&mut old.indices.2));
            raw.VSGetShader(&mut old.vertex, None, None);
            raw.PSGetShader(&mut old.pixel, None, None);
            if context.has(D3D_FEATURE_LEVEL_10_0) {
                raw.GSGetShader(&mut old.geometry, None, None);
                raw.GetPredication(Some(&mut old.predicate.0), Some(&mut old.predicate.1));
                raw.SetPredication(None, false);
            }
            if context.has(D3D_FEATURE_LEVEL_11_0) {
                raw.HSGetShader(&mut old.hull, None, None);
                raw.DSGetShader(&mut old.domain, None, None);
                raw.HSSetShader(None, None);
                raw.DSSetShader(None, None);
            }
            old.rasteriser = raw.RSGetState().ok();
            raw.RSGetViewports(&mut old.viewports.1, None);
            old.viewports.1 = old.viewports.1.min(old.viewports.0.len() as u32);
            raw.RSGetViewports(&mut old.viewports.1, Some(old.viewports.0.as_mut_ptr()));
            raw.OMGetRenderTargets(Some(&mut old.colors), Some(&mut old.depth));
            raw.OMGetBlendState(Some(&mut old.blend.0), Some(&mut old.blend.1), Some(&mut old.blend.2));
            raw.OMGetDepthStencilState(Some(&mut old.depth_state.0), Some(&mut old.depth_state.1));
            raw.OMSetBlendState(None, None, u32::MAX);
        }
        let slots = Some(SavedSlots::new(context, 0, 0..1));
        context.set_targets(None, None);
        context.set_texture(0, None);
        context.set_sampler(0, None);
        Self { context: context.clone(), pipeline: old, slots }
    }
}

impl Drop for SavedState {
    fn drop(&mut self) {
        // The host's depth buffer must stop being an input before it is a target again.
        self.slots = None;
        let (raw, old) = (&self.context.raw, &self.pipeline);
        // Level 9 has fewer than eight targets.
        let colors = old.colors.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        // SAFETY: setters that take live interfaces, and arrays of the counts given.
        unsafe {
            raw.IASetInputLayout(old.layout.as_ref());
            raw.IASetPrimitiveTopology(old.topology);
            let (buffers, strides, offsets) = &old.vertices;
            let (strides, offsets) = (Some(strides.as_ptr()), Some(offsets.as_ptr()));
            raw.IASetVertexBuffers(0, STREAMS as u32, Some(buffers.as_ptr()), strides, offsets);
            raw.IASetIndexBuffer(old.indices.0.as_ref(), old.indices.1, old.indices.2);
            raw.VSSetShader(old.vertex.as_ref(), None);
            raw.PSSetShader(old.pixel.as_ref(), None);
            if self.context.has(D3D_FEATURE_LEVEL_10_0) {
                raw.GSSetShader(old.geometry.as_ref(), None);
                raw.SetPredication(old.predicate.0.as_ref(), old.predicate.1.as_bool());
            }
            if self.context.has(D3D_FEATURE_LEVEL_11_0) {
                raw.HSSetShader(old.hull.as_ref(), None);
                raw.DSSetShader(old.domain.as_ref(), None);
            }
            raw.RSSetState(old.rasteriser.as_ref());
            raw.RSSetViewports(Some(&old.viewports.0[..old.viewports.1 as usize]));
            raw.OMSetRenderTargets(Some(&old.colors[..colors]), old.depth.as_ref());
            raw.OMSetBlendState(old.blend.0.as_ref(), Some(&old.blend.1), old.blend.2);
            raw.OMSetDepthStencilState(old.depth_state.0.as_ref(), old.depth_state.1);
        }
    }
}
