//! Maps and other textures that are drawn into, with their views.

use windows::Win32::Graphics::Direct3D::{D3D11_SRV_DIMENSION_TEXTURE2D, D3D11_SRV_DIMENSION_TEXTURECUBEARRAY};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::device::{Device, texture_desc};
use crate::{Depth, Error};

/// What a refusal of a map's texture is called.
pub(super) const MAP: &str = "a shadow map";

const ALL_LEVELS: u32 = u32::MAX;

/// `layers` is 0 for a 2D texture, and otherwise that of a cube array.
pub(super) fn shader_view(
    device: &Device,
    texture: &ID3D11Texture2D,
    format: DXGI_FORMAT,
    layers: u32,
) -> Result<ID3D11ShaderResourceView, Error> {
    let mut desc = D3D11_SHADER_RESOURCE_VIEW_DESC { Format: format, ..Default::default() };
    if layers == 0 {
        desc.ViewDimension = D3D11_SRV_DIMENSION_TEXTURE2D;
        desc.Anonymous.Texture2D = D3D11_TEX2D_SRV { MostDetailedMip: 0, MipLevels: ALL_LEVELS };
    } else {
        desc.ViewDimension = D3D11_SRV_DIMENSION_TEXTURECUBEARRAY;
        desc.Anonymous.TextureCubeArray =
            D3D11_TEXCUBE_ARRAY_SRV { MipLevels: 1, NumCubes: layers / 6, ..Default::default() };
    }
    device.shader_view(texture, desc)
}

/// A texture that is drawn into through views of type `V`.
pub(super) struct Drawn<V> {
    pub texture: ID3D11Texture2D,
    pub input: ID3D11ShaderResourceView,
    pub output: V,
    /// Each layer of a cube array.
    pub layers: Vec<V>,
}

impl<V> Drawn<V> {
    /// `view` takes the first layer and the count of layers, which is 0 for a 2D texture.
    fn new(
        (device, what): (&Device, &'static str),
        [width, height, layers]: [u32; 3],
        ([stored, read], bind): ([DXGI_FORMAT; 2], D3D11_BIND_FLAG),
        view: impl Fn(&ID3D11Texture2D, u32, u32) -> Result<V, Error>,
    ) -> Result<Self, Error> {
        let mut desc = texture_desc([width, height], stored, bind | D3D11_BIND_SHADER_RESOURCE);
        if layers > 0 {
            (desc.ArraySize, desc.MiscFlags) = (layers, D3D11_RESOURCE_MISC_TEXTURECUBE.0 as u32);
        }
        let texture = device.texture(what, desc)?;
        Ok(Self {
            input: shader_view(device, &texture, read, layers)?,
            output: view(&texture, 0, layers)?,
            layers: (0..layers).map(|layer| view(&texture, layer, 1)).collect::<Result<_, _>>()?,
            texture,
        })
    }

    pub fn output(&self, layer: Option<u32>) -> &V {
        layer.map_or(&self.output, |layer| &self.layers[layer as usize])
    }
}

pub(super) type Depths = Drawn<ID3D11DepthStencilView>;
pub(super) type Colors = Drawn<ID3D11RenderTargetView>;

pub(super) fn depths(device: &Device, size: [u32; 3], depth: Depth) -> Result<Depths, Error> {
    let [stored, drawn, read] = match depth {
        Depth::Bits16 => [DXGI_FORMAT_R16_TYPELESS, DXGI_FORMAT_D16_UNORM, DXGI_FORMAT_R16_UNORM],
        Depth::Bits24 => [DXGI_FORMAT_R24G8_TYPELESS, DXGI_FORMAT_D24_UNORM_S8_UINT, DXGI_FORMAT_R24_UNORM_X8_TYPELESS],
        _ => [DXGI_FORMAT_R32_TYPELESS, DXGI_FORMAT_D32_FLOAT, DXGI_FORMAT_R32_FLOAT],
    };
    Drawn::new((device, MAP), size, ([stored, read], D3D11_BIND_DEPTH_STENCIL), |texture, first, count| {
        let mut desc = D3D11_DEPTH_STENCIL_VIEW_DESC { Format: drawn, ..Default::default() };
        desc.ViewDimension =
            if count == 0 { D3D11_DSV_DIMENSION_TEXTURE2D } else { D3D11_DSV_DIMENSION_TEXTURE2DARRAY };
        desc.Anonymous.Texture2DArray = D3D11_TEX2D_ARRAY_DSV { MipSlice: 0, FirstArraySlice: first, ArraySize: count };
        device.depth_view(texture, desc)
    })
}

pub(super) fn colors(
    device: &Device,
    what: &'static str,
    size: [u32; 3],
    format: DXGI_FORMAT,
) -> Result<Colors, Error> {
    Drawn::new((device, what), size, ([format; 2], D3D11_BIND_RENDER_TARGET), |texture, first, count| {
        let mut desc = D3D11_RENDER_TARGET_VIEW_DESC { Format: format, ..Default::default() };
        desc.ViewDimension =
            if count == 0 { D3D11_RTV_DIMENSION_TEXTURE2D } else { D3D11_RTV_DIMENSION_TEXTURE2DARRAY };
        desc.Anonymous.Texture2DArray = D3D11_TEX2D_ARRAY_RTV { MipSlice: 0, FirstArraySlice: first, ArraySize: count };
        device.target_view(texture, desc)
    })
}

/// Creates a small map and its views, which is the only sure test of a format.
pub(crate) fn try_depth(device: &Device, depth: Depth) -> Result<(), Error> {
    depths(device, [16, 16, 0], depth).map(drop)
}

/// A value with the key that it was made for.
pub(super) struct Keyed<K, T>(Option<(K, T)>);

impl<K, T> Default for Keyed<K, T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, T> Keyed<K, T> {
    /// Makes the value anew if the key has changed, after freeing the old one.
    pub fn update(&mut self, key: K, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
        let kept = self.0.take().filter(|(old, _)| *old == key).map(|(_, value)| value);
        Ok(&self.0.insert((key, kept.map_or_else(make, Ok)?)).1)
    }

    /// If the key has changed, `renew` is given any old value, to use again.
    pub fn renew(&mut self, key: K, renew: impl FnOnce(Option<T>) -> Result<T, Error>) -> Result<(), Error> {
        if self.key() != Some(&key) {
            self.0 = Some((key, renew(self.0.take().map(|(_, value)| value))?));
        }
        Ok(())
    }

    pub fn key(&self) -> Option<&K> {
        self.0.as_ref().map(|(key, _)| key)
    }

    pub fn get(&self) -> Option<&T> {
        self.0.as_ref().map(|(_, value)| value)
    }
}
