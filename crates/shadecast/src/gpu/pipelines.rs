//! The pipelines of the map passes, each built when it is first needed, or in a warm-up.

use std::collections::HashMap;

use shadecast_core::backend::{Blit, Config, Instance, Marks, Op};
use wgpu::{BlendComponent, BlendFactor, BlendOperation};
use wgpu::{CompareFunction, PrimitiveTopology, VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::allocator::Allocator;
use super::deform::Kernels;
use super::helpers::{self, Pipeline};
use super::map::Formats;
use super::masks;
use crate::Cull;
use crate::shader::Drawing;

const INSTANCES: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: size_of::<Instance>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![
        2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x4, 6 => Float32x4, 7 => Float32x2, 8 => Uint16x4,
        9 => Unorm8x4
    ],
};
const POSITIONS: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: 12,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![0 => Float32x3],
};
const UVS: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: 8,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![1 => Float32x2],
};
const UVS_AND_COLORS: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: 24,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![1 => Float32x2, 10 => Float32x4],
};
const BLITS: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: size_of::<Blit>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![0 => Float32x4, 1 => Sint32x2],
};

/// Blends glass into the colour map. With a for what is absorbed: 1 − a = (1 − source) × (1 − target). Alpha keeps the greater nearness.
const ABSORBING: wgpu::BlendState = wgpu::BlendState {
    color: BlendComponent { dst_factor: BlendFactor::OneMinusSrc, ..BlendComponent::REPLACE },
    alpha: BlendComponent {
        src_factor: BlendFactor::One,
        dst_factor: BlendFactor::One,
        operation: BlendOperation::Max,
    },
};

/// What the settings fix about every pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Style {
    pub drawing: Drawing,
    pub(super) formats: Formats,
    pub(super) marks: Option<Marks>,
    pub(super) marks_write_depth: bool,
}

impl Style {
    pub fn new(config: &Config) -> Self {
        Self {
            drawing: Drawing::new(config),
            formats: Formats::new(config),
            marks: config.marks(),
            marks_write_depth: config.marks_write_depth(),
        }
    }

    /// How casters are tested and written.
    pub fn caster_depth(self) -> wgpu::DepthStencilState {
        let nearer = if self.drawing.reversed { CompareFunction::GreaterEqual } else { CompareFunction::LessEqual };
        wgpu::DepthStencilState {
            format: self.formats.depth,
            depth_write_enabled: Some(true),
            depth_compare: Some(nearer),
            stencil: Default::default(),
            bias: Default::default(),
        }
    }
}

/// An op in a pass, which may have marks attached although the op does not write them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub style: Style,
    pub op: Op,
    pub has_marks: bool,
}

pub(super) struct Pipelines {
    /// The layout for one texture to copy from.
    pub source_layout: wgpu::BindGroupLayout,
    pub nearest: wgpu::Sampler,
    pub geometry_layout: wgpu::BindGroupLayout,
    pub kernels: Kernels,
    pub mask_layout: wgpu::BindGroupLayout,
    built: HashMap<Key, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let geometry = helpers::texture_binding(wgpu::TextureSampleType::Uint);
        Self {
            source_layout: helpers::source_layout(device, false),
            nearest: device.create_sampler(&Default::default()),
            geometry_layout: helpers::layout(device, wgpu::ShaderStages::VERTEX, &[geometry]),
            kernels: Kernels::default(),
            mask_layout: masks::layout(device),
            built: HashMap::new(),
        }
    }

    pub fn get(&mut self, allocator: &Allocator, mut key: Key) -> &wgpu::RenderPipeline {
        // Most ops are the same either way, and so share a pipeline.
        key.style.marks_write_depth &= key.op.writes_depths(true) != key.op.writes_depths(false);
        if !self.built.contains_key(&key) {
            self.built.insert(key, self.build(allocator, key));
        }
        &self.built[&key]
    }

    fn build(&self, allocator: &Allocator, key: Key) -> wgpu::RenderPipeline {
        let Key { style, op, has_marks } = key;
        let (source, vertex, buffers): (_, _, &[_]) = match op {
            Op::Opaque { .. } => (style.drawing.casters_source(), "opaque", &[Some(INSTANCES), Some(POSITIONS)]),
            Op::Cutout(_) | Op::Rims(_) => {
                (style.drawing.casters_source(), "cutout", &[Some(INSTANCES), Some(POSITIONS), Some(UVS)])
            }
            Op::TintedCutout(_) | Op::TintedMarks(_) => {
                (style.drawing.casters_source(), "tinted", &[Some(INSTANCES), Some(POSITIONS), Some(UVS_AND_COLORS)])
            }
            Op::ClippedTriangles | Op::Proxies => {
                (style.drawing.casters_source(), "clipped_triangle", &[Some(INSTANCES)])
            }
            Op::Silhouettes => (style.drawing.silhouettes_source(), "silhouette", &[Some(INSTANCES)]),
            _ => (style.drawing.blit_source(), "corner", &[Some(BLITS)]),
        };
        let layout = match op {
            Op::CopyDepths | Op::CopyMarks => Some(&self.source_layout),
            Op::Silhouettes => Some(&self.geometry_layout),
            Op::Opaque { .. } => None,
            _ => op.cull().and(Some(&self.mask_layout)),
        };
        let mut depth = wgpu::DepthStencilState {
            depth_write_enabled: Some(op.writes_depths(style.marks_write_depth)),
            ..style.caster_depth()
        };
        if op.is_blit() {
            depth.depth_compare = Some(CompareFunction::Always);
        }
        let write_mask = if op.writes_marks() { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
        let color = style.formats.marks.filter(|_| has_marks);
        let blend = (matches!(op, Op::TintedMarks(_)) && style.marks == Some(Marks::ColorMap)).then_some(ABSORBING);
        allocator.render_pipeline(Pipeline {
            module: &helpers::module(&allocator.device, source),
            layouts: &Vec::from_iter(layout.map(Some)),
            vertex,
            buffers,
            primitive: primitive(op),
            depth: Some(depth),
            // A colour target needs a fragment stage, even if nothing is written to it.
            fragment: op.fragment_shader(style.marks).or(has_marks.then_some("keep_marks")),
            color: color.map(|format| wgpu::ColorTargetState { format, blend, write_mask }),
        })
    }
}

fn primitive(op: Op) -> wgpu::PrimitiveState {
    let topology = match op {
        Op::Silhouettes => PrimitiveTopology::LineList,
        _ if op.is_blit() => PrimitiveTopology::TriangleStrip,
        _ => PrimitiveTopology::TriangleList,
    };
    let cull_mode = match op.cull() {
        Some(Cull::Front) => Some(wgpu::Face::Front),
        Some(Cull::Back) => Some(wgpu::Face::Back),
        _ => None,
    };
    wgpu::PrimitiveState { topology, cull_mode, ..Default::default() }
}
