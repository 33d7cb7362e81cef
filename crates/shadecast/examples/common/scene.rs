//! A gate, a post and a crate on a floor: one cube, placed several times.

use glam::camera::rh::view::look_at_mat4;
use glam::{Mat4, Quat, Vec3, vec3};

use super::SIZE;
use super::gpu::Gpu;

pub const EYE: Vec3 = vec3(3.5, 3.6, 7.0);
/// Vertical, in radians.
pub const FIELD_OF_VIEW: f32 = 0.6;
pub const ASPECT_RATIO: f32 = SIZE[0] as f32 / SIZE[1] as f32;
pub const SKY: wgpu::Color = wgpu::Color { r: 0.3, g: 0.45, b: 0.7, a: 1.0 };
/// The light that reaches every surface.
pub const AMBIENT: Vec3 = vec3(0.1, 0.12, 0.17);

pub fn view_from_world() -> Mat4 {
    look_at_mat4(EYE, vec3(0.3, 0.7, 0.0), Vec3::Y)
}

/// The corners of a unit cube about the origin, and its triangles.
pub fn cube() -> (Vec<[f32; 3]>, Vec<u32>) {
    let corners = (0..8).map(|corner| [1, 2, 4].map(|bit| f32::from(corner & bit != 0) - 0.5));
    let faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    (corners.collect(), faces.into_iter().flat_map(|[a, b, c, d]| [a, b, c, a, c, d]).collect())
}

/// One placing of the cube.
#[derive(Clone, Copy)]
pub struct Block {
    pub world_from_mesh: Mat4,
    pub color: Vec3,
}

/// The floor comes first, and its top is at y = 0.
pub fn blocks() -> Vec<Block> {
    let block = |size, turn, centre, color| Block {
        world_from_mesh: Mat4::from_scale_rotation_translation(size, Quat::from_rotation_y(turn), centre),
        color,
    };
    let stone = vec3(0.8, 0.7, 0.55);
    vec![
        block(vec3(40.0, 0.2, 40.0), 0.0, vec3(0.0, -0.1, 0.0), Vec3::splat(0.7)),
        block(vec3(0.4, 2.0, 0.4), 0.0, vec3(-1.8, 1.0, 0.0), stone),
        block(vec3(0.4, 2.0, 0.4), 0.0, vec3(0.0, 1.0, 0.0), stone),
        block(vec3(2.6, 0.3, 0.6), 0.0, vec3(-0.9, 2.15, 0.0), stone),
        block(vec3(0.04, 1.8, 0.04), 0.0, vec3(-0.4, 0.9, 2.0), vec3(0.2, 0.3, 0.6)),
        block(Vec3::splat(0.9), 0.5, vec3(1.6, 0.45, 0.7), vec3(0.8, 0.25, 0.15)),
    ]
}

/// The blocks on the device, as instances of the cube.
pub struct Geometry {
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    instances: wgpu::Buffer,
    instance_count: u32,
}

impl Geometry {
    /// Location 0 is the position, 1 to 4 are the columns of `world_from_mesh`, and 5 is the colour.
    pub const BUFFERS: &[Option<wgpu::VertexBufferLayout<'_>>] = &[
        Some(wgpu::VertexBufferLayout {
            array_stride: 12,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x3],
        }),
        Some(wgpu::VertexBufferLayout {
            array_stride: 76,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &wgpu::vertex_attr_array![1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x3],
        }),
    ];

    pub fn new(gpu: &Gpu, positions: &[[f32; 3]], indices: &[u32], blocks: &[Block]) -> Self {
        let numbers = |block: &Block| block.world_from_mesh.to_cols_array().into_iter().chain(block.color.to_array());
        Self {
            vertices: gpu.buffer(positions, wgpu::BufferUsages::VERTEX),
            indices: gpu.buffer(indices, wgpu::BufferUsages::INDEX),
            instances: gpu.buffer(&blocks.iter().flat_map(numbers).collect::<Vec<_>>(), wgpu::BufferUsages::VERTEX),
            instance_count: blocks.len() as u32,
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_vertex_buffer(1, self.instances.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.indices.size() as u32 / 4, 0, 0..self.instance_count);
    }
}
