//! The host's side of the casters that it draws itself.

use std::rc::Rc;

use shadecast::{MeshId, Shadows};
use wgpu::util::{BufferInitDescriptor, DeviceExt};

use super::{Gpu, Mesh};

const GROUP: u32 = 1;
const SHADER: &str = "@vertex fn main(@location(0) position: vec3f) -> @builtin(position) vec4f {
    return shadecast_clip_position(position);
}";

pub fn render(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, shadows: &mut Shadows, meshes: &[(MeshId, Rc<Mesh>)]) {
    let pipeline = gpu.pipeline(format!("own casters {}", shadows.shader_key()), || pipeline(&gpu.device, shadows));
    let draw = |pass: &mut wgpu::RenderPass<'_>, request: &shadecast::HostDraw| {
        let (_, mesh) =
            meshes.iter().find(|(id, _)| *id == request.mesh).expect("only the host's meshes are asked for");
        let corners: Vec<_> = mesh.indices.iter().map(|index| mesh.positions[*index as usize]).collect();
        let (contents, usage) = (bytemuck::cast_slice(&corners), wgpu::BufferUsages::VERTEX);
        let vertices = gpu.device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage });
        pass.set_pipeline(&pipeline);
        pass.set_vertex_buffer(0, vertices.slice(..));
        pass.draw(0..corners.len() as u32, 0..1);
    };
    shadows.render_with(encoder, GROUP, draw).unwrap();
}

fn pipeline(device: &wgpu::Device, shadows: &Shadows) -> wgpu::RenderPipeline {
    // With the lookup in the same group, as in a host that has one module for all its passes.
    let source = wgpu::ShaderSource::Wgsl((shadows.wgsl(GROUP) + &shadows.host_wgsl(GROUP) + SHADER).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let bind_group_layouts = &[None, Some(shadows.host_bind_group_layout())];
    let layout = wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() };
    let attributes = &wgpu::vertex_attr_array![0 => Float32x3];
    let buffers = &[Some(wgpu::VertexBufferLayout { array_stride: 12, step_mode: Default::default(), attributes })];
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: Some(&device.create_pipeline_layout(&layout)),
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers },
        primitive: Default::default(),
        depth_stencil: Some(shadows.host_depth_state()),
        multisample: Default::default(),
        fragment: None,
        multiview_mask: None,
        cache: None,
    })
}
