//! The passes over the host's depth buffer: its summary for later fits, and the blur's shaders.

use shadecast_core::backend::DepthGrid;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::{DXGI_FORMAT_R32_FLOAT, DXGI_FORMAT_R32G32B32A32_UINT};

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
    /// Each summary that is on its way, with its camera and the size of its depth buffer.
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
