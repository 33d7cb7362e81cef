//! Render pipelines, compiled when first used.

use std::collections::HashMap;

use shadecast::Shadows;
use wgpu::{BindingType, BlendComponent, BlendFactor, BlendState, TextureSampleType};

use super::Gpu;
use super::meshes::VERTEX_LAYOUTS;
use super::program::{Program, SHADOW_GROUP};
use super::targets::Target;
use crate::mips::SLOTS;

pub(super) struct Layouts {
    pub globals: wgpu::BindGroupLayout,
    pub material: wgpu::BindGroupLayout,
    geometry: wgpu::BindGroupLayout,
    gbuffer: wgpu::BindGroupLayout,
    one_image: wgpu::BindGroupLayout,
    two_images: wgpu::BindGroupLayout,
    image_and_mean: wgpu::BindGroupLayout,
}

impl Layouts {
    fn new(gpu: &Gpu) -> Self {
        let layout = |types: &[BindingType]| {
            let entry = |(binding, &ty)| {
                let mut visibility = wgpu::ShaderStages::FRAGMENT;
                visibility.set(wgpu::ShaderStages::VERTEX, matches!(ty, BindingType::Buffer { .. }));
                wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
            };
            let entries: Vec<_> = (0..).zip(types).map(entry).collect();
            gpu.device().create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
        };
        let texture = |sample_type| BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let uniform = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let (words, floats) =
            (texture(TextureSampleType::Uint), texture(TextureSampleType::Float { filterable: false }));
        let sampled = [
            texture(TextureSampleType::Float { filterable: true }),
            BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
        ];
        Self {
            globals: layout(&[uniform, floats, words]),
            material: layout(&[vec![uniform], sampled.repeat(SLOTS)].concat()),
            geometry: layout(&[words]),
            gbuffer: layout(&[words; 2]),
            one_image: layout(&[floats]),
            two_images: layout(&[floats; 2]),
            image_and_mean: layout(&[floats, words]),
        }
    }

    /// The second bind group: what `program` reads.
    pub fn inputs(&self, program: Program) -> &wgpu::BindGroupLayout {
        match program {
            Program::Geometry { .. } | Program::Surface { .. } | Program::Blended { .. } => &self.material,
            Program::Light { .. } | Program::Inspect(..) | Program::Receivers { smooth: true } => &self.gbuffer,
            Program::Receivers { smooth: false } => &self.geometry,
            Program::Meter | Program::CopyRadiance => &self.one_image,
            Program::ToneMap => &self.two_images,
            Program::Accumulate => &self.image_and_mean,
        }
    }
}

pub(super) struct Pipelines {
    pub layouts: Layouts,
    /// By program, culled face and the shadow library's shader key.
    compiled: HashMap<(Program, Option<wgpu::Face>, Option<u64>), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        Self { layouts: Layouts::new(gpu), compiled: HashMap::new() }
    }

    pub fn get(
        &mut self,
        gpu: &Gpu,
        shadows: &Shadows,
        program: Program,
        cull: Option<wgpu::Face>,
    ) -> &wgpu::RenderPipeline {
        let shadows = program.uses_shadows().then_some(shadows);
        let key = (program, cull, shadows.map(Shadows::shader_key));
        self.compiled.entry(key).or_insert_with(|| compile(gpu.device(), &self.layouts, shadows, program, cull))
    }
}

fn compile(
    device: &wgpu::Device,
    layouts: &Layouts,
    shadows: Option<&Shadows>,
    program: Program,
    cull_mode: Option<wgpu::Face>,
) -> wgpu::RenderPipeline {
    let [vertex, fragment] = program.entry_points();
    let label = Some(fragment);
    let source = program.source(&shadows.map(|shadows| shadows.wgsl(SHADOW_GROUP)).unwrap_or_default());
    let module = device
        .create_shader_module(wgpu::ShaderModuleDescriptor { label, source: wgpu::ShaderSource::Wgsl(source.into()) });
    let mut groups = vec![Some(&layouts.globals), Some(layouts.inputs(program))];
    groups.extend(shadows.map(|shadows| Some(shadows.bind_group_layout())));
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label,
        bind_group_layouts: &groups,
        immediate_size: 0,
    });

    let add = BlendComponent { dst_factor: BlendFactor::One, ..BlendComponent::REPLACE };
    let blend = match program {
        Program::Blended { .. } => Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        Program::Light { additive: true, .. } => Some(BlendState { color: add, alpha: add }),
        _ => None,
    };
    let target = |target: &Target| Some(wgpu::ColorTargetState { blend, ..target.format().into() });
    let targets: Vec<_> = program.targets().iter().map(target).collect();

    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: Some(vertex),
            compilation_options: Default::default(),
            buffers: if program.draws_meshes() { &VERTEX_LAYOUTS } else { &[] },
        },
        primitive: wgpu::PrimitiveState { cull_mode, ..Default::default() },
        depth_stencil: program.depth_target().map(|target| wgpu::DepthStencilState {
            format: target.format(),
            depth_write_enabled: Some(blend.is_none()),
            depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: Some(fragment),
            compilation_options: Default::default(),
            targets: &targets,
        }),
        multiview_mask: None,
        cache: None,
    })
}
