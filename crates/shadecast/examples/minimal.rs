//! A complete host with no window: it draws a cube's shadow on a floor, and prints the picture as text.
//!
//! Run it with `cargo run -p shadecast --example minimal`.

use glam::camera::rh::{proj::directx::perspective, view::look_at_mat4};
use glam::{Mat4, Vec3, vec3};
use shadecast::{Camera, Light, Settings, Shadows};
use wgpu::util::DeviceExt;

const SIZE: [u32; 2] = [64, 24];

const SHADER: &str = "
struct Frame { clip_from_world: mat4x4f, to_sun: vec3f, sun: u32 }
@group(0) @binding(0) var<uniform> frame: Frame;

struct Fragment { @builtin(position) clip: vec4f, @location(0) world: vec3f }

@vertex fn vertex(@location(0) world: vec3f) -> Fragment {
    return Fragment(frame.clip_from_world * vec4f(world, 1.0), world);
}

@fragment fn fragment(in: Fragment) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(in.world), dpdx(in.world)));
    let lit = shadecast_visibility(frame.sun, in.world, normal);
    return vec4f(0.15 + 0.15 * normal.y + 0.7 * lit * max(dot(normal, frame.to_sun), 0.0));
}";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = wgpu::Instance::default();
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        required_features: adapter.features() & Shadows::FEATURES,
        required_limits: adapter.limits(),
        ..Default::default()
    }))?;

    // The scene: one cube mesh, placed twice.
    let corners: [[f32; 3]; 8] = std::array::from_fn(|corner| [1, 2, 4].map(|bit| f32::from(corner & bit != 0) - 0.5));
    let faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    let indices: Vec<u32> = faces.into_iter().flat_map(|[a, b, c, d]| [a, b, c, a, c, d]).collect();
    let floor = Mat4::from_translation(Vec3::Y * -0.05) * Mat4::from_scale(vec3(20.0, 0.1, 20.0));
    let transforms = [floor, Mat4::from_translation(Vec3::Y * 0.9)];
    let to_sun = vec3(-1.0, 1.0, 0.55).normalize();

    // Once: tell shadecast about the casters and lights.
    let mut shadows = Shadows::new(&device, Settings::default())?;
    let cube = shadows.add_mesh(&corners, &indices)?;
    for world_from_mesh in transforms {
        shadows.add_caster(cube, world_from_mesh)?;
    }
    let sun = shadows.add_light(Light::sun(-to_sun))?;

    // The host's own resources. A character is about twice as tall as it is wide.
    let view_from_world = look_at_mat4(vec3(2.0, 2.8, 3.6), vec3(0.5, 0.4, 0.0), Vec3::Y);
    let clip_from_view = perspective(0.6, SIZE[0] as f32 / SIZE[1] as f32 / 2.0, 0.1, 50.0);
    let buffer = |contents: &[u8], usage| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    };
    let place =
        |matrix: Mat4| indices.iter().map(move |&index| matrix.transform_point3(corners[index as usize].into()));
    let triangles: Vec<Vec3> = transforms.into_iter().flat_map(place).collect();
    let vertices = buffer(bytemuck::cast_slice(&triangles), wgpu::BufferUsages::VERTEX);
    let clip_from_world = clip_from_view * view_from_world;
    let frame =
        [bytemuck::bytes_of(&clip_from_world), bytemuck::bytes_of(&to_sun), &sun.index().to_ne_bytes()].concat();
    let frame = buffer(&frame, wgpu::BufferUsages::UNIFORM);
    let pipeline = create_pipeline(&device, &shadows);
    let frame = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry { binding: 0, resource: frame.as_entire_binding() }],
    });
    let color = create_target(&device, wgpu::TextureFormat::Rgba8Unorm, wgpu::TextureUsages::COPY_SRC);
    let depth = create_target(&device, wgpu::TextureFormat::Depth32Float, wgpu::TextureUsages::empty());

    // Each frame: draw the shadow maps, then the scene with shadecast's bind group set.
    let mut encoder = device.create_command_encoder(&Default::default());
    shadows.prepare(&device, &queue, &Camera::new(view_from_world, clip_from_view, SIZE))?;
    shadows.render(&mut encoder);
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &color.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &depth.create_view(&Default::default()),
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Store }),
            stencil_ops: None,
        }),
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &frame, &[]);
    pass.set_bind_group(1, shadows.bind_group(), &[]);
    pass.set_vertex_buffer(0, vertices.slice(..));
    pass.draw(0..triangles.len() as u32, 0..1);
    drop(pass);

    // Read the picture back and print it.
    let row_bytes = SIZE[0] * 4;
    let pixels =
        buffer(&vec![0; (row_bytes * SIZE[1]) as usize], wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ);
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
    encoder.copy_texture_to_buffer(
        color.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &pixels, layout },
        color.size(),
    );
    queue.submit([encoder.finish()]);
    pixels.map_async(wgpu::MapMode::Read, .., |_| {});
    device.poll(wgpu::PollType::wait_indefinitely())?;
    for row in pixels.get_mapped_range(..)?.chunks(row_bytes as usize) {
        println!("{}", row.chunks(4).map(|pixel| b"@%#*+-. "[usize::from(pixel[0] / 32)] as char).collect::<String>());
    }
    Ok(())
}

fn create_pipeline(device: &wgpu::Device, shadows: &Shadows) -> wgpu::RenderPipeline {
    // shadecast's WGSL goes before the host's, and its layout goes in the group that the host names.
    let source = wgpu::ShaderSource::Wgsl((shadows.wgsl(1) + SHADER).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let frame = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &[wgpu::BindGroupLayoutEntry {
            binding: 0,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty: wgpu::BindingType::Buffer { ty: Default::default(), has_dynamic_offset: false, min_binding_size: None },
            count: None,
        }],
    });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts: &[Some(&frame), Some(shadows.bind_group_layout())],
        ..Default::default()
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(wgpu::VertexBufferLayout {
                array_stride: 12,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &wgpu::vertex_attr_array![0 => Float32x3],
            })],
        },
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: wgpu::TextureFormat::Depth32Float,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(wgpu::TextureFormat::Rgba8Unorm.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}

fn create_target(device: &wgpu::Device, format: wgpu::TextureFormat, usage: wgpu::TextureUsages) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    })
}
