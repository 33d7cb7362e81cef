//! Masks on the device, for the passes that draw cut-outs and glass.

use shadecast_core::backend::{Config, MaskData};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::{DXGI_FORMAT_R8_UNORM, DXGI_FORMAT_R8G8B8A8_UNORM};

use super::context::Buffer;
use super::device::{Device, sampler_desc, texture_desc};
use super::textures;
use crate::{Error, Wrap};

pub(super) struct GpuMask {
    /// Its alpha and, from 10_0 on, its colour and its coverage levels.
    pub levels: ID3D11ShaderResourceView,
    /// The samplers for its alpha, and for its coverage.
    pub samplers: [ID3D11SamplerState; 2],
    pub settings: Buffer,
}

/// Returns the mask, and the bytes that it takes.
pub(super) fn upload(device: &Device, config: &Config, mask: &MaskData) -> Result<(GpuMask, u64), Error> {
    let levels = match mask.resampled(config.device.max_texture_size, !config.tier.is_level_9()) {
        Some(alpha) if !config.tier.is_level_9() => mask.with_alpha_alone(alpha).levels(),
        None if !config.tier.is_level_9() => mask.levels(),
        resampled => vec![resampled.unwrap_or_else(|| mask.alpha.clone())],
    };
    let [width, height] = levels[0].size;
    let has_color = levels[0].texels.len() > width as usize * height as usize;
    let format = if has_color { DXGI_FORMAT_R8G8B8A8_UNORM } else { DXGI_FORMAT_R8_UNORM };
    let desc = texture_desc([width, height], format, D3D11_BIND_SHADER_RESOURCE);
    let levels: Vec<_> = levels.iter().map(|level| &level.texels[..]).collect();
    let texture = match has_color {
        true => device.filled_texture("a mask", desc, &Vec::from_iter(levels.iter().map(|it| it.as_chunks::<4>().0))),
        false => device.filled_texture("a mask", desc, &levels),
    }?;
    let [cutoff, nearest, blends, _] = mask.settings();
    let wrap = mask.wrap.map(|wrap| match wrap {
        Wrap::Clamp => D3D11_TEXTURE_ADDRESS_CLAMP,
        Wrap::Mirror => D3D11_TEXTURE_ADDRESS_MIRROR,
        _ => D3D11_TEXTURE_ADDRESS_WRAP,
    });
    let sampler = |nearest| {
        let filter = if nearest { D3D11_FILTER_MIN_MAG_MIP_POINT } else { D3D11_FILTER_MIN_MAG_LINEAR_MIP_POINT };
        device.sampler(sampler_desc(filter, wrap))
    };
    let uploaded = GpuMask {
        levels: textures::shader_view(device, &texture, desc.Format, 0)?,
        samplers: [sampler(mask.nearest)?, sampler(false)?],
        settings: device.buffer(D3D11_BIND_CONSTANT_BUFFER, &[cutoff, nearest, blends, has_color.into()])?,
    };
    Ok((uploaded, levels.iter().map(|texels| texels.len() as u64).sum()))
}
