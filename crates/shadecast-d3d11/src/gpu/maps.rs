//! One camera's textures and constants.

use std::collections::BTreeMap;
use std::sync::Arc;

use shadecast_core::backend::{Blur, Config, Failure, Globals, Level9Pass, Marks, Plan, Shortage, TABLE_WIDTH, Texel};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::context::Buffer;
use super::device::{Device, texture_desc};
use super::saved::SavedState;
use super::screen::Visibility;
use super::textures::{self, Colors, Depths, Keyed, MAP};
use crate::{Depth, Error};

/// Depths, and any silhouette marks or colour map.
pub(super) struct Map {
    pub depths: Depths,
    pub marks: Option<Colors>,
    pub size: [u32; 2],
}

type MapSlot = Keyed<([u32; 3], Depth, Option<DXGI_FORMAT>), Map>;

fn resize(slot: &mut MapSlot, device: &Device, config: &Config, size: [u32; 3]) -> Result<(), Error> {
    if size[0] == 0 {
        *slot = Keyed::default();
        return Ok(());
    }
    let mark_format = config.marks().map(|marks| match marks {
        Marks::Rays => DXGI_FORMAT_R8_UNORM,
        Marks::Edges => DXGI_FORMAT_R16_UNORM,
        Marks::ColorMap => DXGI_FORMAT_R16G16B16A16_FLOAT,
    });
    let make = || {
        let marks = mark_format.map(|format| textures::colors(device, MAP, size, format)).transpose()?;
        Ok(Map { depths: textures::depths(device, size, config.depth)?, marks, size: [size[0], size[1]] })
    };
    slot.update((size, config.depth, mark_format), make).map(drop)
}

type Table = (ID3D11Texture2D, ID3D11ShaderResourceView);

/// A texture that holds the lights' table: `old` if it has that size, or else a new one.
fn table(device: &Device, old: Option<Table>, texels: &[Texel]) -> Result<Table, Error> {
    // A predicate of the host's would skip the upload.
    let _saved = SavedState::new(&device.context);
    if let Some(rewritten) = old.filter(|(texture, _)| device.context.write_texels(texture, texels)) {
        return Ok(rewritten);
    }
    let (size, format) = ([TABLE_WIDTH, texels.len() as u32 / TABLE_WIDTH], DXGI_FORMAT_R32G32B32A32_UINT);
    let texture = device.filled_texture(
        "the lights' table",
        texture_desc(size, format, D3D11_BIND_SHADER_RESOURCE),
        &[texels],
    )?;
    textures::shader_view(device, &texture, format, 0).map(|view| (texture, view))
}

#[derive(Default)]
pub(super) struct CameraMaps {
    pub atlas: MapSlot,
    pub static_cache: MapSlot,
    pub cubes: MapSlot,
    /// The result, and the picture between the blur's two directions.
    pub blurred: Keyed<[u32; 2], [Colors; 2]>,
    /// The first samples of a multisampled depth buffer.
    pub first_samples: Keyed<[u32; 2], Colors>,
    pub visibility: Visibility,
    pub globals: Keyed<Globals, Buffer>,
    pub table: Keyed<Arc<Vec<Texel>>, Table>,
    /// At level 9, the constants of each light's passes.
    pub level9_passes: BTreeMap<u32, Keyed<Vec<Level9Pass>, Vec<Buffer>>>,
}

impl CameraMaps {
    /// Sizes the maps for a plan.
    pub fn resize(&mut self, device: &Device, plan: &Plan<'_>) -> Result<(), Failure> {
        let resized = [
            (&mut self.atlas, [plan.atlas[0], plan.atlas[1], 0]),
            (&mut self.static_cache, [plan.static_cache[0], plan.static_cache[1], 0]),
            (&mut self.cubes, [plan.cubes[0], plan.cubes[0], plan.cubes[1]]),
        ];
        let resized = resized.into_iter().try_for_each(|(map, size)| resize(map, device, plan.config, size));
        resized.map_err(|error| Failure::asking_for(error, Shortage::Maps { map_bytes: plan.stats.map_bytes }))
    }

    /// Uploads a plan's constants, and sizes the blur. Returns whether the lights had changed.
    pub fn upload(&mut self, device: &Device, plan: &Plan<'_>) -> Result<bool, Error> {
        let mut changed = false;
        if plan.config.tier.is_level_9() {
            self.level9_passes.retain(|light, _| plan.level9_passes.contains_key(light));
            for (light, passes) in &plan.level9_passes {
                self.level9_passes.entry(*light).or_default().renew(passes.clone(), |old| {
                    changed = true;
                    let mut old = old.into_iter().flatten();
                    passes.iter().map(|pass| device.constants(old.next(), *pass)).collect()
                })?;
            }
            return Ok(changed);
        }

        if !plan.keeps_screen {
            self.visibility = Keyed::default();
        }
        self.globals.renew(plan.globals, |old| device.constants(old, plan.globals))?;
        self.table.renew(plan.table.clone(), |old| {
            changed = true;
            table(device, old, &plan.table)
        })?;
        if let Some(Blur { size: [width, height], .. }) = plan.blur {
            let picture =
                || textures::colors(device, "the blur's texture", [width, height, 0], DXGI_FORMAT_R32G32B32A32_UINT);
            self.blurred.update([width, height], || Ok([picture()?, picture()?]))?;
        } else {
            self.blurred = Keyed::default();
        }
        Ok(changed)
    }
}
