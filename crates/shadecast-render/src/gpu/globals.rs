//! The first bind group: the camera and the lights.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec4, Mat4, Vec2, Vec4};
use shadecast::LightId;
use wgpu::{BindingResource, TextureFormat};

use super::Gpu;
use super::lamps::{LAMPS_PER_DRAW, Table, TileLists, lamp_texels, place};
use crate::Frame;
use crate::lamp::Lamp;
use crate::view::View;

/// `Globals` in `common.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Constants {
    clip_from_world: Mat4,
    eye: Vec4,
    shown_light_position: Vec4,
    sky_from_ndc: [Vec4; 3],
    size: Vec2,
    mip_bias: f32,
    sample_weight: f32,
    shown_light: u32,
    tile_shift: u32,
    tile_columns: u32,
    padding: u32,
}

pub(super) struct Globals {
    constants: Constants,
    buffer: wgpu::Buffer,
    lamps: Table,
    lists: Table,
    /// How many draws the longest list of lamps takes.
    pub lighting_draws: u32,
}

impl Globals {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            constants: Constants::zeroed(),
            buffer: gpu.buffer("globals", size_of::<Constants>() as u64, wgpu::BufferUsages::UNIFORM),
            lamps: Table::new(gpu, TextureFormat::Rgba32Float, 1),
            lists: Table::new(gpu, TextureFormat::R32Uint, 1),
            lighting_draws: 1,
        }
    }

    pub fn set_lamps(&mut self, gpu: &Gpu, view: &View, lamps: &[Lamp]) {
        let lists = TileLists::new(lamps, view);
        self.constants.tile_shift = lists.shift;
        self.constants.tile_columns = lists.columns;
        self.lighting_draws = lists.longest.div_ceil(LAMPS_PER_DRAW).max(1);
        self.lists.write(gpu, lists.words);
        self.lamps.write(gpu, lamp_texels(lamps, view.origin));
    }

    pub fn show_light(&mut self, view: &View, lamp: &Lamp, id: LightId) {
        self.constants.shown_light = id.index();
        self.constants.shown_light_position = place(lamp, view.origin).as_vec4();
    }

    /// Uploads the constants for the sample with this index and offset, which hold for one submission.
    pub fn upload(&mut self, gpu: &Gpu, frame: &Frame, view: &View, sample: u32, offset: DVec2) {
        let eye: DVec4 =
            if view.perspective { (view.eye - view.origin).extend(1.0) } else { view.world_from_view.z_axis };
        self.constants = Constants {
            clip_from_world: view.clip_from_relative(offset).as_mat4(),
            eye: eye.as_vec4(),
            sky_from_ndc: view.sky_axes().map(|axis| axis.as_vec3().extend(0.0)),
            size: view.size.as_vec2(),
            mip_bias: frame.mip_bias(),
            sample_weight: 1.0 / (sample + 1) as f32,
            ..self.constants
        };
        gpu.queue().write_buffer(&self.buffer, 0, bytemuck::bytes_of(&self.constants));
    }

    pub fn bind_group(&self, gpu: &Gpu, layout: &wgpu::BindGroupLayout) -> wgpu::BindGroup {
        let [lamps, lists] = [&self.lamps, &self.lists].map(|table| BindingResource::TextureView(&table.view));
        gpu.bind_group(layout, [self.buffer.as_entire_binding(), lamps, lists])
    }
}
