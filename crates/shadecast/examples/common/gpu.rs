//! A device with no window, and short ways to make its resources.

use wgpu::util::DeviceExt;

use super::{Result, SIZE};

/// The format that [`Gpu::read`] takes.
pub const PICTURE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;
pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// Opens a device with those of `optional_features` that it has. `WGPU_BACKEND` picks the graphics API.
    pub fn open(optional_features: wgpu::Features) -> Result<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            required_features: adapter.features() & optional_features,
            required_limits: adapter.limits(),
            ..Default::default()
        }))?;
        Ok(Self { device, queue })
    }

    pub fn shader(&self, wgsl: &str) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(wgsl.into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
    }

    pub fn buffer(&self, contents: &[impl bytemuck::Pod], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let contents = bytemuck::cast_slice(contents);
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    }

    /// A bind group that holds `contents` as a uniform at binding 0, and its layout.
    pub fn uniform(&self, contents: &[impl bytemuck::Pod]) -> (wgpu::BindGroupLayout, wgpu::BindGroup) {
        let ty =
            wgpu::BindingType::Buffer { ty: Default::default(), has_dynamic_offset: false, min_binding_size: None };
        self.group(&[(ty, self.buffer(contents, wgpu::BufferUsages::UNIFORM).as_entire_binding())])
    }

    /// A bind group with its entries numbered from 0, and its layout.
    pub fn group(
        &self,
        entries: &[(wgpu::BindingType, wgpu::BindingResource)],
    ) -> (wgpu::BindGroupLayout, wgpu::BindGroup) {
        let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
        let (types, resources): (Vec<_>, Vec<_>) = (0..)
            .zip(entries.iter().cloned())
            .map(|(binding, (ty, resource))| {
                let layout = wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
                (layout, wgpu::BindGroupEntry { binding, resource })
            })
            .unzip();
        let device = &self.device;
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &types });
        let group =
            device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries: &resources });
        (layout, group)
    }

    /// A texture of the picture's size, to draw into and to read in shaders.
    pub fn target(&self, format: wgpu::TextureFormat) -> wgpu::TextureView {
        let mut usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
        usage.set(wgpu::TextureUsages::COPY_SRC, format == PICTURE_FORMAT);
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }

    /// Waits for all submitted work, and returns what a target then holds.
    pub fn read(&self, target: &wgpu::TextureView) -> Result<image::RgbaImage> {
        let (texture, [width, height]) = (target.texture(), SIZE);
        let stride = (width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer = &self.buffer(&vec![0_u8; (stride * height) as usize], usage);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        self.queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., |_| {});
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        let bytes = buffer.get_mapped_range(..)?;
        let rows = bytes.chunks(stride as usize).flat_map(|row| &row[..width as usize * 4]);
        Ok(image::RgbaImage::from_raw(width, height, rows.copied().collect()).ok_or("the picture is cut short")?)
    }
}

/// An attachment that starts as `color`.
pub fn cleared(view: &wgpu::TextureView, color: wgpu::Color) -> Option<wgpu::RenderPassColorAttachment<'_>> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(color), store: wgpu::StoreOp::Store };
    Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
}

/// A depth attachment that starts as `depth`.
pub fn cleared_depth(view: &wgpu::TextureView, depth: f32) -> Option<wgpu::RenderPassDepthStencilAttachment<'_>> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(depth), store: wgpu::StoreOp::Store };
    Some(wgpu::RenderPassDepthStencilAttachment { view, depth_ops: Some(ops), stencil_ops: None })
}

/// The state of a pipeline that tests and writes a depth buffer of [`DEPTH_FORMAT`].
pub fn depth_test(compare: wgpu::CompareFunction) -> Option<wgpu::DepthStencilState> {
    Some(wgpu::DepthStencilState {
        format: DEPTH_FORMAT,
        depth_write_enabled: Some(true),
        depth_compare: Some(compare),
        stencil: Default::default(),
        bias: Default::default(),
    })
}

/// The parts of a render pipeline in which the examples differ.
#[derive(Clone)]
pub struct Pipeline<'a> {
    /// With one fragment stage, which is left out if there are no targets.
    pub wgsl: &'a str,
    /// The vertex stage's name.
    pub vertex: &'a str,
    pub groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    pub buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub targets: &'a [Option<wgpu::ColorTargetState>],
    pub depth: Option<wgpu::DepthStencilState>,
}

impl Pipeline<'_> {
    pub fn build(self, gpu: &Gpu) -> wgpu::RenderPipeline {
        let Self { wgsl, vertex, groups, buffers, targets, depth } = self;
        let (module, entry_point) = (&gpu.shader(wgsl), Some(vertex));
        let layout = wgpu::PipelineLayoutDescriptor { bind_group_layouts: groups, ..Default::default() };
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&gpu.device.create_pipeline_layout(&layout)),
            vertex: wgpu::VertexState { module, entry_point, compilation_options: Default::default(), buffers },
            primitive: Default::default(),
            depth_stencil: depth,
            multisample: Default::default(),
            fragment: (!targets.is_empty()).then(|| wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
