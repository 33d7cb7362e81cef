//! Short forms of wgpu's longer descriptors.

pub(super) const DATA_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;
pub(super) const RAW_FLOAT: wgpu::TextureSampleType = wgpu::TextureSampleType::Float { filterable: false };
pub(super) const READERS: wgpu::ShaderStages = wgpu::ShaderStages::FRAGMENT.union(wgpu::ShaderStages::COMPUTE);
pub(super) const DRAWN: wgpu::TextureUsages =
    wgpu::TextureUsages::RENDER_ATTACHMENT.union(wgpu::TextureUsages::TEXTURE_BINDING);
pub(super) const UPLOADED: wgpu::TextureUsages =
    wgpu::TextureUsages::COPY_DST.union(wgpu::TextureUsages::TEXTURE_BINDING);

pub(super) fn texture_descriptor(
    label: &str,
    [width, height, depth_or_array_layers]: [u32; 3],
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width, height, depth_or_array_layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        // OpenGL fixes a texture's kind when it is made.
        #[cfg(since_wgpu_31)]
        texture_binding_view_dimension: Some(bound_dimension(depth_or_array_layers)),
    }
}

/// How shaders see a texture of ours. With more than one layer it is a cube array.
pub(super) fn bound_dimension(layers: u32) -> wgpu::TextureViewDimension {
    if layers > 1 { wgpu::TextureViewDimension::CubeArray } else { wgpu::TextureViewDimension::D2 }
}

pub(super) fn size_of_view(view: &wgpu::TextureView) -> [u32; 2] {
    [view.texture().width(), view.texture().height()]
}

pub(super) fn buffer_descriptor(label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::BufferDescriptor<'_> {
    wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false }
}

pub(super) fn texture_binding(sample_type: wgpu::TextureSampleType) -> wgpu::BindingType {
    wgpu::BindingType::Texture { sample_type, view_dimension: wgpu::TextureViewDimension::D2, multisampled: false }
}

pub(super) const UNIFORM_BINDING: wgpu::BindingType = wgpu::BindingType::Buffer {
    ty: wgpu::BufferBindingType::Uniform,
    has_dynamic_offset: false,
    min_binding_size: None,
};

pub(super) fn storage_binding(read_only: bool) -> wgpu::BindingType {
    let ty = wgpu::BufferBindingType::Storage { read_only };
    wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None }
}

pub(super) fn written_texture_binding(format: wgpu::TextureFormat) -> wgpu::BindingType {
    let (access, view_dimension) = (wgpu::StorageTextureAccess::WriteOnly, wgpu::TextureViewDimension::D2);
    wgpu::BindingType::StorageTexture { access, format, view_dimension }
}

/// A uniform of this size, bound at an offset that each call gives.
pub(super) fn movable_uniform_binding(min_binding_size: Option<std::num::NonZeroU64>) -> wgpu::BindingType {
    wgpu::BindingType::Buffer { ty: wgpu::BufferBindingType::Uniform, has_dynamic_offset: true, min_binding_size }
}

pub(super) fn layout_entries(
    first_binding: u32,
    visibility: wgpu::ShaderStages,
    types: &[wgpu::BindingType],
) -> Vec<wgpu::BindGroupLayoutEntry> {
    let entry = |(index, ty): (u32, &wgpu::BindingType)| wgpu::BindGroupLayoutEntry {
        binding: first_binding.saturating_add(index),
        visibility,
        ty: *ty,
        count: None,
    };
    (0..).zip(types).map(entry).collect()
}

pub(super) fn layout(
    device: &wgpu::Device,
    visibility: wgpu::ShaderStages,
    types: &[wgpu::BindingType],
) -> wgpu::BindGroupLayout {
    let entries = layout_entries(0, visibility, types);
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some("shadecast"), entries: &entries })
}

pub(super) fn entries<'a>(
    first_binding: u32,
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> Vec<wgpu::BindGroupEntry<'a>> {
    let entry = |(index, resource)| wgpu::BindGroupEntry { binding: first_binding.saturating_add(index), resource };
    (0..).zip(resources).map(entry).collect()
}

pub(super) fn bind(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    entries: &[wgpu::BindGroupEntry<'_>],
) -> wgpu::BindGroup {
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some("shadecast"), layout, entries })
}

pub(super) fn bind_texture(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    view: &wgpu::TextureView,
) -> wgpu::BindGroup {
    bind(device, layout, &entries(0, [wgpu::BindingResource::TextureView(view)]))
}

/// The layout of a texture that a pass reads texel by texel, and of the sampler that WebGL2 needs for that.
pub(super) fn source_layout(device: &wgpu::Device, multisampled: bool) -> wgpu::BindGroupLayout {
    let view_dimension = wgpu::TextureViewDimension::D2;
    let texture = wgpu::BindingType::Texture { sample_type: RAW_FLOAT, view_dimension, multisampled };
    let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
    layout(device, READERS, &[texture, sampler])
}

pub(super) fn bind_source(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    view: &wgpu::TextureView,
    nearest: &wgpu::Sampler,
) -> wgpu::BindGroup {
    let resources = [wgpu::BindingResource::TextureView(view), wgpu::BindingResource::Sampler(nearest)];
    bind(device, layout, &entries(0, resources))
}

pub(super) fn module(device: &wgpu::Device, source: String) -> wgpu::ShaderModule {
    let source = wgpu::ShaderSource::Wgsl(source.into());
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("shadecast"), source })
}

pub(super) fn compute_pipeline<'a>(
    device: &wgpu::Device,
    layouts: impl IntoIterator<Item = &'a wgpu::BindGroupLayout>,
    source: String,
    entry_point: &str,
) -> wgpu::ComputePipeline {
    let (label, layouts) = (Some("shadecast"), Vec::from_iter(layouts.into_iter().map(Some)));
    let layout = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &layouts, immediate_size: 0 };
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label,
        layout: Some(&device.create_pipeline_layout(&layout)),
        module: &module(device, source),
        entry_point: Some(entry_point),
        // Every kernel writes a shared word before it reads it.
        compilation_options: wgpu::PipelineCompilationOptions {
            zero_initialize_workgroup_memory: false,
            ..Default::default()
        },
        cache: None,
    })
}

pub(super) struct Pipeline<'a> {
    pub module: &'a wgpu::ShaderModule,
    pub layouts: &'a [Option<&'a wgpu::BindGroupLayout>],
    pub vertex: &'a str,
    pub buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub primitive: wgpu::PrimitiveState,
    pub depth: Option<wgpu::DepthStencilState>,
    pub fragment: Option<&'a str>,
    pub color: Option<wgpu::ColorTargetState>,
}

impl<'a> Pipeline<'a> {
    /// One triangle over a whole data texture.
    pub fn over_screen(
        module: &'a wgpu::ShaderModule,
        layouts: &'a [Option<&'a wgpu::BindGroupLayout>],
        fragment: &'a str,
    ) -> Self {
        let (vertex, primitive) = ("whole_screen", wgpu::PrimitiveState::default());
        Self {
            module,
            layouts,
            vertex,
            buffers: &[],
            primitive,
            depth: None,
            fragment: Some(fragment),
            color: Some(DATA_FORMAT.into()),
        }
    }

    pub fn build(self, device: &wgpu::Device) -> wgpu::RenderPipeline {
        let (label, module) = (Some("shadecast"), self.module);
        let layout = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: self.layouts, immediate_size: 0 };
        let targets: Vec<_> = self.color.into_iter().map(Some).collect();
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&device.create_pipeline_layout(&layout)),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(self.vertex),
                compilation_options: Default::default(),
                buffers: self.buffers,
            },
            primitive: self.primitive,
            depth_stencil: self.depth,
            multisample: Default::default(),
            fragment: self.fragment.map(|entry| wgpu::FragmentState {
                module,
                entry_point: Some(entry),
                compilation_options: Default::default(),
                targets: &targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

pub(super) fn color_attachment(view: &wgpu::TextureView, clears: bool) -> Option<wgpu::RenderPassColorAttachment<'_>> {
    let load = if clears { wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT) } else { wgpu::LoadOp::Load };
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
}

/// Clears a texture, and returns the pass.
pub(super) fn color_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    label: &str,
    view: &wgpu::TextureView,
    timestamp_writes: Option<wgpu::RenderPassTimestampWrites<'_>>,
) -> wgpu::RenderPass<'a> {
    let color_attachments = &[color_attachment(view, true)];
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some(label),
        color_attachments,
        timestamp_writes,
        ..Default::default()
    })
}
