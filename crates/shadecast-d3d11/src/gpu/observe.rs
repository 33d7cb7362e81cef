//! The passes over the host's depth buffer: its summary for later fits, and the blur.

use shadecast_core::backend::{Config, DepthGrid};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::{DXGI_FORMAT_R32_FLOAT, DXGI_FORMAT_R32G32B32A32_UINT};

use super::Gpu;
use super::bound::{BLURRED, Bound};
use super::context::Context;
use super::device::{Device, staging_desc, texture_desc};
use super::objects::Cover;
use super::readback::Readbacks;
use super::textures::{self, Colors, Keyed};
use crate::{Camera, Error, Filter};

#[derive(Default)]
pub(crate) struct Observer {
    first_sample: Keyed<[u32; 2], (ID3D11PixelShader, Colors)>,
    summary: Keyed<[u32; 2], (ID3D11PixelShader, Colors)>,
    /// With the size of the buffer that each is of.
    readbacks: Readbacks<(Camera, [u32; 2]), ID3D11Texture2D>,
}

impl Observer {
    /// Binds the depth buffer to `t0`, or for a multisampled one a copy of its first samples.
    pub(super) fn bind(
        &mut self,
        (device, cover): (&Device, &Cover),
        depth: &ID3D11ShaderResourceView,
        (size, multisampled): ([u32; 2], bool),
    ) -> Result<(), Error> {
        device.context.set_texture(0, Some(depth));
        if multisampled {
            let (shader, copy) = self.first_sample.update(size, || {
                let copy =
                    textures::colors(device, "a copy of the depth", [size[0], size[1], 0], DXGI_FORMAT_R32_FLOAT)?;
                Ok((device.pixel_shader("first_sample 4_1")?, copy))
            })?;
            cover.fill(&device.context, shader, &copy.output, size);
            device.context.set_texture(0, Some(&copy.input));
        }
        Ok(())
    }

    pub(super) fn summarise(
        &mut self,
        (device, cover): (&Device, &Cover),
        camera: Camera,
        pixels: [u32; 2],
    ) -> Result<(), Error> {
        const WHAT: &str = "the depth summary";
        let (grid, format) = (DepthGrid::size_for(pixels), DXGI_FORMAT_R32G32B32A32_UINT);
        let (shader, summary) = self.summary.update(grid, || {
            Ok((device.pixel_shader("summarise 4_0")?, textures::colors(device, WHAT, [grid[0], grid[1], 0], format)?))
        })?;
        let make = || device.texture(WHAT, staging_desc(texture_desc(grid, format, Default::default())));
        let Some(staging) = self.readbacks.request((camera, pixels), |old| old.1 == pixels, make)? else {
            return Ok(());
        };
        cover.fill(&device.context, shader, &summary.output, grid);
        device.context.copy(&summary.texture, &staging);
        Ok(())
    }

    /// The summaries that the device has finished.
    pub fn collect(&mut self, context: &Context) -> Vec<DepthGrid> {
        self.readbacks.collect(|&(camera, pixels), staging| {
            Some(DepthGrid { camera, pixels, ranges: context.read(staging, DepthGrid::size_for(pixels), false).ok()? })
        })
    }
}

/// The shader that shades the screen with a filter, with or without glass, and those that blur it across and down.
pub(super) type BlurShaders = Keyed<(Filter, bool), [ID3D11PixelShader; 3]>;

pub(super) fn blur(gpu: &mut Gpu, config: &Config, screen: [u32; 2]) -> Result<(), Error> {
    let (device, model) = (&gpu.device, gpu.model);
    let glass = if config.shades_glass() { " glass" } else { "" };
    let load = || {
        let shade = device.pixel_shader(&format!("shade {}{glass} {model}", config.filter))?;
        Ok([shade, device.pixel_shader("blur_across 4_0")?, device.pixel_shader("blur_down 4_0")?])
    };
    let shaders = gpu.blur.update((config.filter, config.shades_glass()), load)?.clone();
    let Some(maps) = gpu.current_maps() else { return Ok(()) };
    let (Some([result, between]), Some(size)) = (maps.blurred.get(), maps.blurred.key()) else { return Ok(()) };
    if gpu.camera.is_some_and(|camera| camera.size() != screen) {
        return Err(Error::Invalid { what: "the depth buffer", why: "for a blur it must be of the camera's size" });
    }
    let _bound = Bound::new(gpu, config);
    for (shader, [source, target]) in shaders.iter().zip([[between, result], [result, between], [between, result]]) {
        device.context.set_texture(BLURRED, Some(&source.input));
        gpu.objects.cover.fill(&device.context, shader, &target.output, *size);
    }
    Ok(())
}
