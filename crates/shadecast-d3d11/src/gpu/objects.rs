//! The shaders and states that depend on the tier alone.

use std::collections::HashMap;

use shadecast_core::backend::{Instance, Level9Pass, Tier};
use windows::Win32::Graphics::Direct3D::*;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;
use windows::core::s;

use super::context::{Buffer, Context, Program};
use super::device::{Device, sampler_desc};
use super::textures::{self, Depths};
use crate::{Cull, Depth, Error};

/// The vertex streams. Level 9_3 wants the first to be per vertex.
pub(super) const POSITIONS: u32 = 0;
pub(super) const UVS: u32 = 1;
pub(super) const INSTANCES: u32 = 2;

/// `location` is as in the WGSL.
fn input(location: u32, format: DXGI_FORMAT, slot: u32) -> D3D11_INPUT_ELEMENT_DESC {
    D3D11_INPUT_ELEMENT_DESC {
        SemanticName: s!("LOC"),
        SemanticIndex: location,
        Format: format,
        InputSlot: slot,
        AlignedByteOffset: D3D11_APPEND_ALIGNED_ELEMENT,
        InputSlotClass: if slot == INSTANCES { D3D11_INPUT_PER_INSTANCE_DATA } else { D3D11_INPUT_PER_VERTEX_DATA },
        InstanceDataStepRate: (slot == INSTANCES).into(),
    }
}

/// The fields of an [`Instance`] that a tier's shaders take from a stream.
fn instance_inputs(tier: Tier) -> Vec<D3D11_INPUT_ELEMENT_DESC> {
    let formats = [DXGI_FORMAT_R32G32B32A32_FLOAT; 5].into_iter().chain([
        DXGI_FORMAT_R32G32_FLOAT,
        DXGI_FORMAT_R16G16B16A16_UINT,
        DXGI_FORMAT_R8G8B8A8_UNORM,
    ]);
    let count = match tier {
        Tier::Level9_1 => 0,
        Tier::Level9_3 => 5,
        _ => 8,
    };
    (2..).zip(formats).take(count).map(|(location, format)| input(location, format, INSTANCES)).collect()
}

/// Draws rectangles.
pub(super) struct Cover {
    program: Program,
    corners: Buffer,
    /// Register `b0` of every pass. It has room for an [`Instance`], in whole registers of 16 bytes.
    pub constants: Buffer,
    pub no_culling: ID3D11RasterizerState,
}

impl Cover {
    /// `shader` names the vertex shader.
    pub fn new(device: &Device, shader: &str) -> Result<Self, Error> {
        let inputs = [input(0, DXGI_FORMAT_R32G32_FLOAT, POSITIONS)];
        let vertex = device.vertex_shader(shader, &inputs)?;
        Ok(Self {
            program: Program { vertex, geometry: None, pixel: None, topology: D3D_PRIMITIVE_TOPOLOGY_TRIANGLESTRIP },
            corners: device.buffer(D3D11_BIND_VERTEX_BUFFER, &[[0.0_f32, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]])?,
            constants: device
                .buffer(D3D11_BIND_CONSTANT_BUFFER, &[0_u8; size_of::<Instance>().next_multiple_of(16)])?,
            no_culling: rasteriser(device, D3D11_CULL_NONE)?,
        })
    }

    /// `corners` is the left, top, right and bottom in clip space. `shift` leads to the texel to copy.
    pub fn draw(
        &self,
        context: &Context,
        pixel: Option<&ID3D11PixelShader>,
        corners: [f32; 4],
        shift: [i32; 2],
        depth: f32,
    ) {
        context.set_program(&Program { pixel: pixel.cloned(), ..self.program.clone() });
        context.set_rasteriser(&self.no_culling);
        context.set_vertices(POSITIONS, &self.corners, 8, 0);
        context.set_constants(0, Some(&self.constants));
        context.write(&self.constants, &[corners, [shift[0] as f32, shift[1] as f32, depth, 0.0]]);
        context.draw(0..4, false, None);
    }

    /// Runs a pixel shader over the top left of a target.
    pub fn fill(&self, context: &Context, pixel: &ID3D11PixelShader, target: &ID3D11RenderTargetView, size: [u32; 2]) {
        context.set_targets(Some(target), None);
        context.set_viewport([0; 2], size);
        self.draw(context, Some(pixel), [-1.0, 1.0, 1.0, -1.0], [0; 2], 0.0);
        context.set_targets(None, None);
    }
}

/// Level 9 cannot turn depth clipping off.
fn rasteriser(device: &Device, cull: D3D11_CULL_MODE) -> Result<ID3D11RasterizerState, Error> {
    device.rasteriser(D3D11_RASTERIZER_DESC {
        FillMode: D3D11_FILL_SOLID,
        CullMode: cull,
        FrontCounterClockwise: true.into(),
        DepthClipEnable: true.into(),
        ..Default::default()
    })
}

pub(super) fn comparison_sampler(device: &Device, smooth: bool, border: f32) -> Result<ID3D11SamplerState, Error> {
    let filter =
        if smooth { D3D11_FILTER_COMPARISON_MIN_MAG_MIP_LINEAR } else { D3D11_FILTER_COMPARISON_MIN_MAG_MIP_POINT };
    device.sampler(D3D11_SAMPLER_DESC {
        ComparisonFunc: D3D11_COMPARISON_LESS_EQUAL,
        BorderColor: [border; 4],
        ..sampler_desc(filter, [D3D11_TEXTURE_ADDRESS_BORDER; 2])
    })
}

/// What silhouette marks and the static cache need, which level 9 lacks.
pub(super) struct Level10 {
    /// The rectangle for the pixel shaders that clear, copy and mark whole tiles.
    pub tile_cover: Cover,
    /// Draws silhouettes, once it is given a pixel shader.
    pub lines: Program,
    /// The positions (1, 0, 0), (0, 1, 0) and (0, 0, 1), which an instance's matrix takes to a clipped triangle's corners.
    pub unit_triangle: Buffer,
    /// Draws glass into the colour map.
    pub absorbing: ID3D11BlendState,
}

impl Level10 {
    fn new(device: &Device, tier: Tier) -> Result<Self, Error> {
        // The geometry is bound to two streams, one texel apart.
        let ends = [POSITIONS, UVS].map(|slot| input(slot, DXGI_FORMAT_R32G32B32A32_UINT, slot));
        Ok(Self {
            tile_cover: Cover::new(device, "cover_tile 4_0")?,
            lines: Program {
                vertex: device.vertex_shader("judge 4_0", &[&ends[..], &instance_inputs(tier)].concat())?,
                geometry: Some(device.geometry_shader("draw_line 4_0")?),
                pixel: None,
                topology: D3D_PRIMITIVE_TOPOLOGY_POINTLIST,
            },
            unit_triangle: device
                .buffer(D3D11_BIND_VERTEX_BUFFER, &[[1.0_f32, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])?,
            absorbing: absorbing(device)?,
        })
    }
}

/// Blends glass into the colour map. With a for what is absorbed: 1 − a = (1 − source) × (1 − target). Alpha keeps the greater nearness.
fn absorbing(device: &Device) -> Result<ID3D11BlendState, Error> {
    let mut desc = D3D11_BLEND_DESC::default();
    desc.RenderTarget[0] = D3D11_RENDER_TARGET_BLEND_DESC {
        BlendEnable: true.into(),
        SrcBlend: D3D11_BLEND_ONE,
        DestBlend: D3D11_BLEND_INV_SRC_COLOR,
        BlendOp: D3D11_BLEND_OP_ADD,
        SrcBlendAlpha: D3D11_BLEND_ONE,
        DestBlendAlpha: D3D11_BLEND_ONE,
        BlendOpAlpha: D3D11_BLEND_OP_MAX,
        RenderTargetWriteMask: D3D11_COLOR_WRITE_ENABLE_ALL.0 as u8,
    };
    device.blend_state(desc)
}

pub(super) struct Objects {
    pub cover: Cover,
    /// The programs for opaque casters, for cut-outs, and for those with vertex colours.
    pub casters: [Program; 3],
    /// The three kinds of caster for the cube array, from 10_1 on.
    pub layered: Option<[Program; 3]>,
    pub level_10: Option<Level10>,
    /// By the names of `Op::fragment_shader`. `keep_to_tile` is absent, since clip distances or a viewport do its work.
    pub pixel_shaders: HashMap<&'static str, ID3D11PixelShader>,
    cull_front: ID3D11RasterizerState,
    cull_back: ID3D11RasterizerState,
    /// Indexed by comparison (less or equal, greater or equal, always), then by whether depth is written.
    depth_states: Vec<ID3D11DepthStencilState>,
    /// The comparison samplers, by whether they are smooth, then by whether the border is lit.
    pub less_equal: [[ID3D11SamplerState; 2]; 2],
    pub nearest: ID3D11SamplerState,
    /// Keeps a depth texture beside the comparison sampler while there is no atlas.
    pub no_map: Depths,
    /// The constants of a light with no shadow at level 9, and the selected light's from 10_0 on.
    pub pass: Buffer,
}

impl Objects {
    pub fn new(device: &Device, tier: Tier) -> Result<Self, Error> {
        let model = if tier.is_level_9() { "4_0_level_9_1" } else { "4_0" };
        let (kind, vertex_model) = match tier {
            Tier::Level9_1 => ("single", model),
            Tier::Level9_3 => ("instanced", "4_0_level_9_3"),
            _ => ("tiled", model),
        };
        let mut names = vec!["cut_holes", "cut_tinted_holes"];
        if !tier.is_level_9() {
            names.extend(["copy_depth", "copy_marks", "clear_marks", "mark_zone", "mark_tinted", "absorb"]);
            names.extend(["mark_silhouette", "mark_rim", "outline_silhouette", "outline_rim"]);
        }
        let load = |name| Ok((name, device.pixel_shader(&format!("{name} {model}"))?));
        let inputs = [
            input(0, DXGI_FORMAT_R32G32B32_FLOAT, POSITIONS),
            input(1, DXGI_FORMAT_R32G32_FLOAT, UVS),
            D3D11_INPUT_ELEMENT_DESC { SemanticName: s!("COLOR"), ..input(0, DXGI_FORMAT_R32G32B32A32_FLOAT, UVS) },
        ];
        let casters = |kind: &str, model: &str, is_layered: bool| {
            let program = |name: &str, inputs: &[_], geometry: &str| {
                let inputs = [inputs, &instance_inputs(tier)].concat();
                let vertex = device.vertex_shader(&format!("{kind} {name} {model}"), &inputs)?;
                let geometry = is_layered.then(|| device.geometry_shader(geometry)).transpose()?;
                Ok(Program { vertex, geometry, pixel: None, topology: D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST })
            };
            Ok([
                program("opaque", &inputs[..1], "pick_layer 4_1")?,
                program("cutout", &inputs[..2], "pick_layer 4_1")?,
                program("tinted", &inputs, "pick_tinted_layer 4_1")?,
            ])
        };
        let layered = || casters("layered", "4_1", true);
        let mut depth_states = Vec::new();
        for test in [D3D11_COMPARISON_LESS_EQUAL, D3D11_COMPARISON_GREATER_EQUAL, D3D11_COMPARISON_ALWAYS] {
            for write in [D3D11_DEPTH_WRITE_MASK_ZERO, D3D11_DEPTH_WRITE_MASK_ALL] {
                let desc = D3D11_DEPTH_STENCIL_DESC {
                    DepthEnable: true.into(),
                    DepthWriteMask: write,
                    DepthFunc: test,
                    ..Default::default()
                };
                depth_states.push(device.depth_state(desc)?);
            }
        }
        let borders = |smooth| Ok([comparison_sampler(device, smooth, 0.0)?, comparison_sampler(device, smooth, 1.0)?]);
        Ok(Self {
            cover: Cover::new(device, &format!("cover {model}"))?,
            casters: casters(kind, vertex_model, false)?,
            layered: (tier == Tier::Level10_1).then(layered).transpose()?,
            level_10: (!tier.is_level_9()).then(|| Level10::new(device, tier)).transpose()?,
            pixel_shaders: names.into_iter().map(load).collect::<Result<_, Error>>()?,
            cull_front: rasteriser(device, D3D11_CULL_FRONT)?,
            cull_back: rasteriser(device, D3D11_CULL_BACK)?,
            depth_states,
            less_equal: [borders(false)?, borders(true)?],
            nearest: device.sampler(sampler_desc(D3D11_FILTER_MIN_MAG_MIP_POINT, [D3D11_TEXTURE_ADDRESS_CLAMP; 2]))?,
            no_map: textures::depths(device, [16, 16, 0], Depth::Bits16)?,
            pass: device.buffer(D3D11_BIND_CONSTANT_BUFFER, &[Level9Pass::unshadowed()])?,
        })
    }

    pub fn rasteriser(&self, cull: Cull) -> &ID3D11RasterizerState {
        match cull {
            Cull::Front => &self.cull_front,
            Cull::Back => &self.cull_back,
            _ => &self.cover.no_culling,
        }
    }

    /// `reversed` is `None` for no test.
    pub fn depth_state(&self, reversed: Option<bool>, writes: bool) -> &ID3D11DepthStencilState {
        &self.depth_states[2 * reversed.map_or(2, usize::from) + usize::from(writes)]
    }
}
