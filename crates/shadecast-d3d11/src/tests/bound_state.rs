//! What is bound to a context, read back without the library's own code.

use windows::Win32::Graphics::Direct3D::D3D_PRIMITIVE_TOPOLOGY;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT;
use windows::core::Interface;

/// The descriptor of an object.
macro_rules! desc {
    ($object:expr, $desc:ty) => {{
        let (object, mut desc) = (&$object, <$desc>::default());
        // SAFETY: a getter that fills the structure given.
        unsafe { object.GetDesc(&mut desc) };
        desc
    }};
}
pub(super) use desc;

#[derive(Debug, Default, PartialEq)]
pub struct State {
    pub textures: [Option<ID3D11ShaderResourceView>; 16],
    pub samplers: [Option<ID3D11SamplerState>; 16],
    pub constants: [[Option<ID3D11Buffer>; 14]; 2],
    pub colors: [Option<ID3D11RenderTargetView>; 4],
    pub depth: Option<ID3D11DepthStencilView>,
    pub viewport: D3D11_VIEWPORT,
    pub rasteriser: Option<ID3D11RasterizerState>,
    pub blend: (Option<ID3D11BlendState>, [f32; 4], u32),
    pub depth_state: (Option<ID3D11DepthStencilState>, u32),
    pub shaders: (Option<ID3D11VertexShader>, Option<ID3D11GeometryShader>, Option<ID3D11PixelShader>),
    pub layout: (Option<ID3D11InputLayout>, D3D_PRIMITIVE_TOPOLOGY),
    pub vertices: ([Option<ID3D11Buffer>; 4], [u32; 4], [u32; 4]),
    pub indices: (Option<ID3D11Buffer>, DXGI_FORMAT, u32),
}

fn resource_of(view: &ID3D11View) -> ID3D11Resource {
    // SAFETY: a getter with no arguments.
    unsafe { view.GetResource() }.unwrap()
}

pub fn texture_of(view: &ID3D11View) -> ID3D11Texture2D {
    resource_of(view).cast().unwrap()
}

impl State {
    pub fn of(context: &ID3D11DeviceContext) -> Self {
        let mut it = Self::default();
        // SAFETY: getters that fill empty places of the counts given.
        unsafe {
            context.PSGetShaderResources(0, Some(&mut it.textures));
            context.PSGetSamplers(0, Some(&mut it.samplers));
            context.VSGetConstantBuffers(0, Some(&mut it.constants[0]));
            context.PSGetConstantBuffers(0, Some(&mut it.constants[1]));
            context.OMGetRenderTargets(Some(&mut it.colors), Some(&mut it.depth));
            context.RSGetViewports(&mut 1, Some(&mut it.viewport));
            it.rasteriser = context.RSGetState().ok();
            context.OMGetBlendState(Some(&mut it.blend.0), Some(&mut it.blend.1), Some(&mut it.blend.2));
            context.OMGetDepthStencilState(Some(&mut it.depth_state.0), Some(&mut it.depth_state.1));
            context.VSGetShader(&mut it.shaders.0, None, None);
            context.GSGetShader(&mut it.shaders.1, None, None);
            context.PSGetShader(&mut it.shaders.2, None, None);
            it.layout = (context.IAGetInputLayout().ok(), context.IAGetPrimitiveTopology());
            let (buffers, strides, offsets) = &mut it.vertices;
            let (strides, offsets) = (Some(strides.as_mut_ptr()), Some(offsets.as_mut_ptr()));
            context.IAGetVertexBuffers(0, 4, Some(buffers.as_mut_ptr()), strides, offsets);
            context.IAGetIndexBuffer(Some(&mut it.indices.0), Some(&mut it.indices.1), Some(&mut it.indices.2));
        }
        it
    }

    /// The textures that the pixel shader can read. The geometry for rays is a buffer, and is left out.
    pub fn inputs(&self) -> Vec<ID3D11Texture2D> {
        self.textures.iter().flatten().filter_map(|view| resource_of(view).cast().ok()).collect()
    }

    pub fn outputs(&self) -> Vec<ID3D11Texture2D> {
        let colors = self.colors.iter().flatten().map(|view| texture_of(view));
        colors.chain(self.depth.iter().map(|view| texture_of(view))).collect()
    }
}
