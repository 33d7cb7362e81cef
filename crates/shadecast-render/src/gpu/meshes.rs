//! Vertex and index buffers.

use bytemuck::{Pod, Zeroable, cast_slice};
use shadecast_scene::Mesh;
use wgpu::{BufferUsages, VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::Gpu;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Vertex {
    position: [f32; 3],
    normal: [f32; 3],
    uvs: [[f32; 2]; 2],
    color: [u16; 4],
}

/// The columns of an instance's transform, relative to the camera's origin.
pub(super) type Placement = [[f32; 3]; 4];

pub(super) const VERTEX_LAYOUTS: [Option<VertexBufferLayout<'static>>; 2] = [
    Some(VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: VertexStepMode::Vertex,
        attributes: &vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x4, 3 => Unorm16x4],
    }),
    Some(VertexBufferLayout {
        array_stride: size_of::<Placement>() as u64,
        step_mode: VertexStepMode::Instance,
        attributes: &vertex_attr_array![4 => Float32x3, 5 => Float32x3, 6 => Float32x3, 7 => Float32x3],
    }),
];

pub(super) struct MeshBuffers {
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    index_count: u32,
}

impl MeshBuffers {
    pub fn new(gpu: &Gpu, mesh: &Mesh) -> Self {
        let vertex = |(index, &position): (usize, &[f32; 3])| {
            let uv = mesh.uvs.get(index).copied().unwrap_or_default();
            let second_uv = mesh.second_uvs.as_ref().map_or(uv, |uvs| uvs[index]);
            let color = mesh.colors.as_ref().map_or([1.0; 4], |colors| colors[index]);
            Vertex {
                position,
                normal: mesh.normals.get(index).copied().unwrap_or_default(),
                uvs: [uv, second_uv],
                color: color.map(|channel| (channel * 65535.0).round() as u16),
            }
        };
        let vertices: Vec<_> = mesh.positions.iter().enumerate().map(vertex).collect();
        Self {
            vertices: gpu.filled_buffer("vertices", cast_slice(&vertices), BufferUsages::VERTEX),
            indices: gpu.filled_buffer("indices", cast_slice(&mesh.indices), BufferUsages::INDEX),
            index_count: mesh.indices.len() as u32,
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, instances: std::ops::Range<u32>) {
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.index_count, 0, instances);
    }
}
