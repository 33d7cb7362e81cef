//! One camera's textures.

use std::sync::Arc;

use shadecast_core::backend::{Failure, Plan, TABLE_WIDTH, Texel};

use super::allocator::{Allocator, Purpose};
use super::bindings::Resources;
use super::blur;
use super::frame_data;
use super::helpers::{self, DATA_FORMAT, size_of_view};
use super::map::{Formats, Map};
use super::owned::Owned;
use super::screen::ScreenMemory;
use super::upload::Uploads;

#[derive(Clone)]
pub(super) struct Maps {
    pub atlas: Option<Map>,
    pub static_cache: Option<Map>,
    pub cubes: Option<Map>,
    pub blurred: Option<[Owned<wgpu::TextureView>; 2]>,
    /// The frame's data, which starts with the camera's constants.
    pub globals: Owned<wgpu::Buffer>,
    table: Option<Owned<wgpu::TextureView>>,
}

pub(super) struct CameraMaps {
    pub maps: Maps,
    /// What the table holds.
    pub table: Arc<Vec<Texel>>,
    pub screen: Option<ScreenMemory>,
}

impl CameraMaps {
    pub fn new(allocator: &Allocator) -> Result<Self, Failure> {
        let globals = frame_data::buffer(allocator, 0)?;
        Ok(Self {
            maps: Maps { atlas: None, static_cache: None, cubes: None, blurred: None, globals, table: None },
            table: Arc::default(),
            screen: None,
        })
    }

    /// Sizes the textures for a plan.
    pub fn resize(&mut self, allocator: &Allocator, plan: &Plan<'_>, formats: Formats) -> Result<(), Failure> {
        let Maps { atlas, static_cache, cubes, blurred, .. } = &mut self.maps;
        for (map, size) in [
            (atlas, [plan.atlas[0], plan.atlas[1], 1]),
            (static_cache, [plan.static_cache[0], plan.static_cache[1], 1]),
            (cubes, [plan.cubes[0], plan.cubes[0], plan.cubes[1]]),
        ] {
            map.take_if(|map| map.shape != (size, formats));
            if map.is_none() && !size.contains(&0) {
                *map = Some(Map::new(allocator, Purpose::Maps { map_bytes: plan.stats.map_bytes }, size, formats)?);
            }
        }
        self.screen.take_if(|_| !plan.keeps_screen);
        let blur_size = plan.blur.map(|blur| blur.size);
        blurred.take_if(|[result, _]| Some(size_of_view(result)) != blur_size);
        if blurred.is_none() {
            *blurred = blur_size.map(|size| blur::textures(allocator, size)).transpose()?;
        }
        Ok(())
    }

    /// Stages a plan's table of lights, and returns whether it had changed.
    pub fn stage(&mut self, allocator: &Allocator, plan: &Plan<'_>, uploads: &mut Uploads) -> Result<bool, Failure> {
        if self.table == plan.table {
            return Ok(false);
        }
        let rows = plan.table.len() as u32 / TABLE_WIDTH;
        let descriptor =
            helpers::texture_descriptor("shadecast lights", [TABLE_WIDTH, rows, 1], DATA_FORMAT, helpers::UPLOADED);
        let fitting = self.maps.table.take().filter(|table| table.texture().height() == rows);
        let table = fitting.map_or_else(|| allocator.texture(Purpose::Frame, &descriptor), Ok)?;
        uploads.write_texels(self.maps.table.insert(table), 0, plan.table.to_vec().into());
        self.table.clone_from(&plan.table);
        Ok(true)
    }

    pub fn resources(&self, geometry: Option<&Owned<wgpu::TextureView>>, empty: &Resources) -> Resources {
        let (maps, visibility) = (&self.maps, self.screen.as_ref().map(|screen| &screen.visibility));
        let views = |map: &Option<Map>, empty: &[Owned<wgpu::TextureView>; 2]| match map {
            Some(map) => [map.depths.clone(), map.marks.as_ref().unwrap_or(&empty[1]).clone()],
            None => empty.clone(),
        };
        Resources {
            globals: maps.globals.clone(),
            table: maps.table.as_ref().unwrap_or(&empty.table).clone(),
            geometry: geometry.unwrap_or(&empty.geometry).clone(),
            blurred: maps.blurred.as_ref().map(|[result, _]| result).or(visibility).unwrap_or(&empty.blurred).clone(),
            atlas: views(&maps.atlas, &empty.atlas),
            cubes: empty.cubes.as_ref().map(|empty| views(&maps.cubes, empty)),
        }
    }
}
