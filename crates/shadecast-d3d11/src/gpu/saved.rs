//! The host's state, put back when these values are dropped.

#![expect(unsafe_code, reason = "every Direct3D call is unsafe")]

use std::ops::Range;

use windows::Win32::Graphics::Direct3D::*;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT;
use windows::core::{BOOL, Interface};

use super::context::Context;

/// The constant buffer in one slot of one stage.
#[derive(Default)]
struct SavedConstants {
    buffer: [Option<ID3D11Buffer>; 1],
    /// The first of its constants that is bound, and their count, unless they all are.
    window: Option<(u32, u32)>,
}

/// Declares the methods that save and restore a [`SavedConstants`] in one stage. Direct3D 11.1 can bind a buffer from
/// an offset, which only the calls that end in 1 can see.
macro_rules! constants_of_stage {
    ($save:ident, $restore:ident: $get:ident, $set:ident, $get_window:ident, $set_window:ident) => {
        fn $save(context: &Context, slot: u32) -> Self {
            let (mut saved, mut first, mut count) = (Self::default(), 0, 0);
            // SAFETY: getters that fill one empty place of each kind.
            unsafe {
                let Ok(newer) = context.raw.cast::<ID3D11DeviceContext1>() else {
                    context.raw.$get(slot, Some(&mut saved.buffer));
                    return saved;
                };
                newer.$get_window(slot, 1, Some(saved.buffer.as_mut_ptr()), Some(&mut first), Some(&mut count));
            }
            let is_whole = first == 0 && count == D3D11_REQ_CONSTANT_BUFFER_ELEMENT_COUNT;
            saved.window = (saved.buffer[0].is_some() && !is_whole).then_some((first, count));
            saved
        }

        /// A driver may have the newer calls and no offsets, so they are used only where the host used them.
        fn $restore(&self, context: &Context, slot: u32) {
            // SAFETY: setters that take one live interface, and one number of each kind.
            unsafe {
                match self.window.and_then(|window| Some((context.raw.cast::<ID3D11DeviceContext1>().ok()?, window))) {
                    Some((newer, (first, count))) => {
                        newer.$set_window(slot, 1, Some(self.buffer.as_ptr()), Some(&first), Some(&count))
                    }
                    None => context.raw.$set(slot, Some(&self.buffer)),
                }
            }
        }
    };
}

impl SavedConstants {
    constants_of_stage!(of_vertex, bind_to_vertex:
        VSGetConstantBuffers, VSSetConstantBuffers, VSGetConstantBuffers1, VSSetConstantBuffers1);
    constants_of_stage!(of_pixel, bind_to_pixel:
        PSGetConstantBuffers, PSSetConstantBuffers, PSGetConstantBuffers1, PSSetConstantBuffers1);
    constants_of_stage!(of_compute, bind_to_compute:
        CSGetConstantBuffers, CSSetConstantBuffers, CSGetConstantBuffers1, CSSetConstantBuffers1);
}

/// What the library's compute shaders change.
pub(super) struct SavedCompute {
    context: Context,
    shader: Option<ID3D11ComputeShader>,
    constants: [(u32, SavedConstants); 3],
    textures: [Option<ID3D11ShaderResourceView>; 13],
    samplers: [Option<ID3D11SamplerState>; 9],
    outputs: [Option<ID3D11UnorderedAccessView>; 3],
}

impl SavedCompute {
    pub fn new(context: &Context) -> Self {
        let constants = [0, 12, 13].map(|slot| (slot, SavedConstants::of_compute(context, slot)));
        let (shader, textures, samplers, outputs) = Default::default();
        let mut saved = Self { context: context.clone(), shader, constants, textures, samplers, outputs };
        // SAFETY: getters that fill empty places of the counts given.
        unsafe {
            context.raw.CSGetShader(&mut saved.shader, None, None);
            context.raw.CSGetShaderResources(0, Some(&mut saved.textures));
            context.raw.CSGetSamplers(0, Some(&mut saved.samplers));
            context.raw.CSGetUnorderedAccessViews(0, Some(&mut saved.outputs));
        }
        saved
    }
}

impl Drop for SavedCompute {
    fn drop(&mut self) {
        self.constants.iter().for_each(|(slot, saved)| saved.bind_to_compute(&self.context, *slot));
        let (raw, count) = (&self.context.raw, self.outputs.len() as u32);
        // SAFETY: setters that take live interfaces, and arrays of at least the count given.
        unsafe {
            raw.CSSetShader(self.shader.as_ref(), None);
            raw.CSSetShaderResources(0, Some(&self.textures));
            raw.CSSetSamplers(0, Some(&self.samplers));
            raw.CSSetUnorderedAccessViews(0, count, Some(self.outputs.as_ptr()), Some(KEEP_COUNTERS.as_ptr()));
        }
    }
}

/// Some slots of the vertex and pixel shaders.
pub(super) struct SavedSlots {
    context: Context,
    /// Each slot, with the vertex shader's constants and the pixel shader's.
    constants: [(u32, SavedConstants, SavedConstants); 2],
    /// The first slot of the textures, and of the samplers.
    first_texture: u32,
    textures: Vec<Option<ID3D11ShaderResourceView>>,
    samplers: [Option<ID3D11SamplerState>; 2],
}

impl SavedSlots {
    /// Two slots of constants, some of textures, and two of samplers from the first texture's number on.
    pub fn new(context: &Context, first_constants: u32, textures: Range<u32>) -> Self {
        let save = |slot| (slot, SavedConstants::of_vertex(context, slot), SavedConstants::of_pixel(context, slot));
        let mut saved = Self {
            context: context.clone(),
            constants: [first_constants, first_constants + 1].map(save),
            first_texture: textures.start,
            textures: vec![None; textures.len()],
            samplers: Default::default(),
        };
        // SAFETY: getters that fill empty slices of the lengths given.
        unsafe {
            context.raw.PSGetShaderResources(textures.start, Some(&mut saved.textures));
            context.raw.PSGetSamplers(textures.start, Some(&mut saved.samplers));
        }
        saved
    }
}

impl Drop for SavedSlots {
    fn drop(&mut self) {
        for (slot, vertex, pixel) in &self.constants {
            vertex.bind_to_vertex(&self.context, *slot);
            pixel.bind_to_pixel(&self.context, *slot);
        }
        // SAFETY: setters that take slices of live interfaces.
        unsafe {
            self.context.raw.PSSetShaderResources(self.first_texture, Some(&self.textures));
            self.context.raw.PSSetSamplers(self.first_texture, Some(&self.samplers));
        }
    }
}

const STREAMS: usize = 3;
/// Leaves the hidden counter of each unordered-access view as it is.
const KEEP_COUNTERS: [u32; 8] = [u32::MAX; 8];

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
    /// The pixel shader's unordered-access views, which share the colour targets' slots and are unbound with them.
    unordered: [Option<ID3D11UnorderedAccessView>; 8],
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
    /// Also turns off what the library's passes do not expect: blending, tessellation and predication.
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
                raw.OMGetRenderTargetsAndUnorderedAccessViews(None, None, 0, Some(&mut old.unordered));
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
            match &old.unordered[colors..] {
                views if views.iter().any(Option::is_some) => raw.OMSetRenderTargetsAndUnorderedAccessViews(
                    Some(&old.colors[..colors]),
                    old.depth.as_ref(),
                    colors as u32,
                    views.len() as u32,
                    Some(views.as_ptr()),
                    Some(KEEP_COUNTERS.as_ptr()),
                ),
                _ => raw.OMSetRenderTargets(Some(&old.colors[..colors]), old.depth.as_ref()),
            }
            raw.OMSetBlendState(old.blend.0.as_ref(), Some(&old.blend.1), old.blend.2);
            raw.OMSetDepthStencilState(old.depth_state.0.as_ref(), old.depth_state.1);
        }
    }
}
