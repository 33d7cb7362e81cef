//! Settles by drawing whether a driver that will not say so can compare depths at level 9.

use windows::Win32::Graphics::Direct3D11::D3D11_BIND_CONSTANT_BUFFER;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT_R8G8B8A8_UNORM;

use super::bound::FIRST_TEXTURE;
use super::device::{Device, staging_desc, texture_desc};
use super::objects::{self, Cover};
use super::saved::{SavedSlots, SavedState};
use super::textures;
use crate::{Depth, Error};

pub(crate) fn comparison_works(device: &Device) -> Result<bool, Error> {
    match compare_with_half(device) {
        Ok([nearer, farther]) => Ok(nearer == 255 && farther == 0),
        Err(Error::Refused { .. }) => Ok(false),
        Err(other) => Err(other),
    }
}

/// What the depths 0.25 and 0.75 give against a map of 0.5.
fn compare_with_half(device: &Device) -> Result<[u8; 2], Error> {
    const WHAT: &str = "the trial's texture";
    let (context, format) = (&device.context, DXGI_FORMAT_R8G8B8A8_UNORM);
    let map = textures::depths(device, [16, 16, 0], Depth::Bits16)?;
    let sampler = objects::comparison_sampler(device, false, 1.0)?;
    let (cover, shader) = (Cover::new(device, "cover 4_0_level_9_1")?, device.pixel_shader("trial 4_0_level_9_1")?);
    let target = textures::colors(device, WHAT, [1, 1, 0], format)?;
    let staging = device.texture(WHAT, staging_desc(texture_desc([1, 1], format, Default::default())))?;

    let _saved = (SavedState::new(context), SavedSlots::new(context, 12, FIRST_TEXTURE..FIRST_TEXTURE + 1));
    context.clear_depth(&map.output, 0.5);
    context.set_texture(FIRST_TEXTURE, Some(&map.input));
    context.set_sampler(FIRST_TEXTURE, Some(&sampler));
    let compare = |depth: f32| {
        context.set_constants(1, Some(&device.buffer(D3D11_BIND_CONSTANT_BUFFER, &[0.5, 0.5, depth, 0.0])?));
        context.clear_color(&target.output);
        cover.fill(context, &shader, &target.output, [1, 1]);
        context.copy(&target.texture, &staging);
        Ok(context.read::<[u8; 4]>(&staging, [1, 1], true).map_err(|code| device.refusal(WHAT, code))?[0][0])
    };
    Ok([compare(0.25)?, compare(0.75)?])
}
