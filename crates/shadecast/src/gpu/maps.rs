//! One camera's textures.

use shadecast_core::backend::{Config, Plan, TABLE_WIDTH, Texel};
use wgpu::{TextureFormat, TextureViewDimension};

use super::bindings::{self, Resources};
use super::blur;
use super::helpers::{self, DATA_FORMAT, DRAWN, UPLOADED, size_of_view};
use super::upload::Uploads;
use crate::Depth;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Formats {
    pub depth: TextureFormat,
    pub marks: Option<TextureFormat>,
}

impl Formats {
    pub fn new(config: &Config) -> Self {
        let depth = match config.depth {
            Depth::Bits16 => TextureFormat::Depth16Unorm,
            Depth::Bits24 => TextureFormat::Depth24Plus,
            _ => TextureFormat::Depth32Float,
        };
        let marks = match config.mark_bytes() {
            0 => None,
            1 => Some(TextureFormat::R8Unorm),
            _ => Some(TextureFormat::Rg8Unorm),
        };
        Self { depth, marks }
    }
}

/// Depths, and silhouette marks if the filter uses them. With more than one layer it is a cube array.
#[derive(Clone)]
pub(super) struct Map {
    pub depths: wgpu::TextureView,
    pub marks: Option<wgpu::TextureView>,
    shape: ([u32; 3], Formats),
}

impl Map {
    pub fn new(device: &wgpu::Device, size: [u32; 3], formats: Formats) -> Self {
        let dimension = Some(if size[2] > 1 { TextureViewDimension::CubeArray } else { TextureViewDimension::D2 });
        let create = |label, format| {
            let texture = device.create_texture(&helpers::texture_descriptor(label, size, format, DRAWN));
            texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() })
        };
        let marks = formats.marks.map(|format| create("shadecast silhouettes", format));
        Self { depths: create("shadecast depths", formats.depth), marks, shape: (size, formats) }
    }

    pub fn layer(&self, base_array_layer: u32) -> Self {
        let (dimension, array_layer_count) = (Some(TextureViewDimension::D2), Some(1));
        let descriptor =
            wgpu::TextureViewDescriptor { dimension, base_array_layer, array_layer_count, ..Default::default() };
        let layer = |view: &wgpu::TextureView| view.texture().create_view(&descriptor);
        Self { depths: layer(&self.depths), marks: self.marks.as_ref().map(layer), shape: self.shape }
    }

    fn resize(map: &mut Option<Self>, device: &wgpu::Device, size: [u32; 3], formats: Formats) {
        map.take_if(|map| map.shape != (size, formats));
        if map.is_none() && !size.contains(&0) {
            *map = Some(Self::new(device, size, formats));
        }
    }
}

#[derive(Clone)]
pub(super) struct Maps {
    pub atlas: Option<Map>,
    pub static_cache: Option<Map>,
    pub cubes: Option<Map>,
    pub blurred: Option<[wgpu::TextureView; 2]>,
    globals: wgpu::Buffer,
    table: Option<wgpu::TextureView>,
}

pub(super) struct CameraMaps {
    pub maps: Maps,
    /// What the table holds.
    pub table: Vec<Texel>,
}

impl CameraMaps {
    pub fn new(device: &wgpu::Device) -> Self {
        let globals = bindings::globals_buffer(device);
        Self {
            maps: Maps { atlas: None, static_cache: None, cubes: None, blurred: None, globals, table: None },
            table: Vec::new(),
        }
    }

    /// Sizes the textures for a plan and stages its constants. Returns whether the lights' had changed.
    pub fn update(&mut self, device: &wgpu::Device, plan: &Plan<'_>, formats: Formats, uploads: &mut Uploads) -> bool {
        let maps = &mut self.maps;
        Map::resize(&mut maps.atlas, device, [plan.atlas[0], plan.atlas[1], 1], formats);
        Map::resize(&mut maps.static_cache, device, [plan.static_cache[0], plan.static_cache[1], 1], formats);
        Map::resize(&mut maps.cubes, device, [plan.cubes[0], plan.cubes[0], plan.cubes[1]], formats);
        let blur_size = plan.blur.map(|blur| blur.size);
        maps.blurred.take_if(|[result, _]| Some(size_of_view(result)) != blur_size);
        if maps.blurred.is_none() {
            maps.blurred = blur_size.map(|size| blur::textures(device, size));
        }

        uploads.buffer(&maps.globals, bytemuck::bytes_of(&plan.globals));
        let changed = self.table != plan.table;
        if changed {
            let size = [TABLE_WIDTH, plan.table.len() as u32 / TABLE_WIDTH];
            maps.table.take_if(|table| size_of_view(table) != size);
            let table = maps
                .table
                .get_or_insert_with(|| helpers::texture(device, "shadecast lights", size, DATA_FORMAT, UPLOADED));
            uploads.rows(table, 0..size[1], &plan.table);
            self.table.clone_from(&plan.table);
        }
        changed
    }

    pub fn resources(&self, geometry: Option<&wgpu::TextureView>, empty: &Resources) -> Resources {
        let maps = &self.maps;
        let views = |map: &Option<Map>, empty: &[wgpu::TextureView; 2]| match map {
            Some(map) => [map.depths.clone(), map.marks.as_ref().unwrap_or(&empty[1]).clone()],
            None => empty.clone(),
        };
        Resources {
            globals: maps.globals.clone(),
            table: maps.table.as_ref().unwrap_or(&empty.table).clone(),
            geometry: geometry.unwrap_or(&empty.geometry).clone(),
            blurred: maps.blurred.as_ref().map_or(&empty.blurred, |[result, _]| result).clone(),
            atlas: views(&maps.atlas, &empty.atlas),
            cubes: empty.cubes.as_ref().map(|empty| views(&maps.cubes, empty)),
        }
    }
}
