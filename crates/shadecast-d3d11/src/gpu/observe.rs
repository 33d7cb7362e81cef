//! Summarises the host's depth buffer, and brings the summary back for later fits.

use shadecast_core::backend::DepthGrid;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::{DXGI_FORMAT_R32_FLOAT, DXGI_FORMAT_R32G32B32A32_UINT};

use super::context::Context;
use super::device::{Device, staging_desc, texture_desc};
use super::objects::Cover;
use super::readback::Readbacks;
use super::textures::{self, Colors, Keyed};
use crate::{Camera, Error};

/// The names of the pixel shaders.
pub(super) const FIRST_SAMPLE: &str = "first_sample 4_1";
pub(super) const SUMMARISE: &str = "summarise 4_0";

/// Replaces the multisampled depth buffer in `t0` with a copy of its first samples.
pub(super) fn bind_first_samples(
    (device, cover): (&Device, &Cover),
    copy: &mut Keyed<[u32; 2], Colors>,
    size: [u32; 2],
) -> Result<(), Error> {
    let make = || textures::colors(device, "a copy of the depth", [size[0], size[1], 0], DXGI_FORMAT_R32_FLOAT);
    let copy = copy.update(size, make)?;
    cover.fill(&device.context, &device.pixel_shader(FIRST_SAMPLE)?, &copy.output, size);
    device.context.set_texture(0, Some(&copy.input));
    Ok(())
}

#[derive(Default)]
pub(crate) struct Observer {
    /// It holds the largest grid, so that it serves every camera.
    summary: Keyed<(), Colors>,
    /// Each summary that is on its way, with its camera and the size of its depth buffer.
    readbacks: Readbacks<(Camera, [u32; 2]), ID3D11Texture2D>,
}

impl Observer {
    pub(super) fn summarise(
        &mut self,
        (device, cover): (&Device, &Cover),
        camera: Camera,
        pixels: [u32; 2],
    ) -> Result<(), Error> {
        const WHAT: &str = "the depth summary";
        let (side, format, shader) =
            (DepthGrid::MAX_SIDE, DXGI_FORMAT_R32G32B32A32_UINT, device.pixel_shader(SUMMARISE)?);
        let summary = self.summary.update((), || textures::colors(device, WHAT, [side, side, 0], format))?;
        let make = || device.texture(WHAT, staging_desc(texture_desc([side; 2], format, Default::default())));
        let Some(staging) = self.readbacks.request((camera, pixels), make)? else { return Ok(()) };
        cover.fill(&device.context, &shader, &summary.output, DepthGrid::size_for(pixels));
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
