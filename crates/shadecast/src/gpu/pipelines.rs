//! The pipelines of the map passes, each built when it is first needed.

use std::collections::HashMap;

use shadecast_core::backend::{Blit, Config, Instance};
use wgpu::{BlendComponent, BlendFactor, BlendOperation};
use wgpu::{CompareFunction, PrimitiveTopology, VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::deform::Kernels;
use super::helpers::{self, Pipeline};
use super::maps::Formats;
use crate::shader::Drawing;
use crate::{Cull, Filter};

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

/// With a for what is absorbed: 1 − a = (1 − source) × (1 − target). Alpha keeps the greater nearness.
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
    /// `None` if there are none.
    pub(super) marks: Option<Marks>,
    /// As [`Config::marks_write_depth`].
    marks_write_depth: bool,
}

/// What the texture of marks holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Marks {
    /// Where rays decide.
    Doubts,
    /// The vector to an edge.
    Outlines,
    ColorMap,
}

impl Style {
    pub fn new(config: &Config) -> Self {
        let marks = match config.filter {
            Filter::Exact | Filter::Area => Some(Marks::Doubts),
            Filter::Edge => Some(Marks::Outlines),
            _ => config.has_color_map().then_some(Marks::ColorMap),
        };
        Self {
            drawing: Drawing::new(config),
            formats: Formats::new(config),
            marks,
            marks_write_depth: config.marks_write_depth(),
        }
    }

    pub(super) fn writes_depths(self, job: Job) -> bool {
        !job.writes_marks() || (self.marks_write_depth && matches!(job, Job::Silhouettes | Job::Proxies | Job::Rims(_)))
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

/// What a draw does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Job {
    ClearDepths,
    ClearMarks,
    CopyDepths,
    CopyMarks,
    /// `shares_viewport` if its instances are in several tiles, and must each be kept to their own.
    Opaque {
        cull: Cull,
        shares_viewport: bool,
    },
    ClippedTriangles,
    Cutout(Cull),
    /// The rims of a cut-out's holes.
    Rims(Cull),
    /// The depths of a mesh with vertex colours.
    TintedCutout(Cull),
    /// Its marks, or its colour.
    TintedMarks(Cull),
    Silhouettes,
    /// Where there may be a caster that was left to rays.
    Proxies,
    /// Where there may be a caster that no ray can hit.
    Zone,
}

impl Job {
    pub fn writes_marks(self) -> bool {
        matches!(
            self,
            Self::ClearMarks
                | Self::CopyMarks
                | Self::Silhouettes
                | Self::Proxies
                | Self::Zone
                | Self::Rims(_)
                | Self::TintedMarks(_)
        )
    }

    /// Whether it covers whole rectangles, and does not draw instances.
    pub fn is_blit(self) -> bool {
        matches!(self, Self::ClearDepths | Self::ClearMarks | Self::CopyDepths | Self::CopyMarks | Self::Zone)
    }

    pub fn draws_meshes(self) -> bool {
        matches!(self, Self::Opaque { .. }) || self.reads_masks()
    }

    fn reads_masks(self) -> bool {
        matches!(self, Self::Cutout(_) | Self::Rims(_) | Self::TintedCutout(_) | Self::TintedMarks(_))
    }
}

/// A job in a pass, which may have marks attached although the job does not write them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub style: Style,
    pub job: Job,
    pub has_marks: bool,
}

pub(super) struct Pipelines {
    /// One texture to copy from.
    pub source_layout: wgpu::BindGroupLayout,
    pub nearest: wgpu::Sampler,
    pub geometry_layout: wgpu::BindGroupLayout,
    pub kernels: Kernels,
    mask_layout: wgpu::BindGroupLayout,
    built: HashMap<Key, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, mask_layout: &wgpu::BindGroupLayout) -> Self {
        let geometry = helpers::texture_binding(wgpu::TextureSampleType::Uint);
        Self {
            source_layout: helpers::source_layout(device, false),
            nearest: device.create_sampler(&Default::default()),
            geometry_layout: helpers::layout(device, wgpu::ShaderStages::VERTEX, &[geometry]),
            kernels: Kernels::default(),
            mask_layout: mask_layout.clone(),
            built: HashMap::new(),
        }
    }

    pub fn get(&mut self, device: &wgpu::Device, key: Key) -> &wgpu::RenderPipeline {
        if !self.built.contains_key(&key) {
            self.built.insert(key, self.build(device, key));
        }
        &self.built[&key]
    }

    fn build(&self, device: &wgpu::Device, key: Key) -> wgpu::RenderPipeline {
        let Key { style, job, has_marks } = key;
        let (source, vertex, buffers): (_, _, &[_]) = match job {
            Job::Opaque { .. } => (style.drawing.casters_source(), "opaque", &[Some(INSTANCES), Some(POSITIONS)]),
            Job::Cutout(_) | Job::Rims(_) => {
                (style.drawing.casters_source(), "cutout", &[Some(INSTANCES), Some(POSITIONS), Some(UVS)])
            }
            Job::TintedCutout(_) | Job::TintedMarks(_) => {
                (style.drawing.casters_source(), "tinted", &[Some(INSTANCES), Some(POSITIONS), Some(UVS_AND_COLORS)])
            }
            Job::ClippedTriangles | Job::Proxies => {
                (style.drawing.casters_source(), "clipped_triangle", &[Some(INSTANCES)])
            }
            Job::Silhouettes => (style.drawing.silhouettes_source(), "silhouette", &[Some(INSTANCES)]),
            _ => (style.drawing.blit_source(), "corner", &[Some(BLITS)]),
        };
        let layout = match job {
            Job::CopyDepths | Job::CopyMarks => Some(&self.source_layout),
            Job::Silhouettes => Some(&self.geometry_layout),
            _ => job.reads_masks().then_some(&self.mask_layout),
        };
        let mut depth =
            wgpu::DepthStencilState { depth_write_enabled: Some(style.writes_depths(job)), ..style.caster_depth() };
        if job.is_blit() {
            depth.depth_compare = Some(CompareFunction::Always);
        }
        let write_mask = if job.writes_marks() { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
        let color = style.formats.marks.filter(|_| has_marks);
        let blend = (matches!(job, Job::TintedMarks(_)) && style.marks == Some(Marks::ColorMap)).then_some(ABSORBING);
        Pipeline {
            module: &helpers::module(device, source),
            layouts: &Vec::from_iter(layout.map(Some)),
            vertex,
            buffers,
            primitive: primitive(job),
            depth: Some(depth),
            // A colour target needs a fragment stage, even if nothing is written to it.
            fragment: fragment(key).or(has_marks.then_some("keep_marks")),
            color: color.map(|format| wgpu::ColorTargetState { format, blend, write_mask }),
        }
        .build(device)
    }
}

fn fragment(Key { style, job, .. }: Key) -> Option<&'static str> {
    let outlines = style.marks == Some(Marks::Outlines);
    match job {
        Job::ClearDepths | Job::ClippedTriangles | Job::Opaque { shares_viewport: false, .. } => None,
        Job::ClearMarks => Some("clear_marks"),
        Job::CopyDepths => Some("copy_depth"),
        Job::CopyMarks => Some("copy_marks"),
        Job::Opaque { .. } => Some("keep_to_tile"),
        Job::Cutout(_) => Some("cut_holes"),
        Job::Rims(_) => Some(if outlines { "outline_rim" } else { "mark_rim" }),
        Job::Silhouettes => Some(if outlines { "outline_silhouette" } else { "mark_silhouette" }),
        Job::TintedCutout(_) => Some("cut_tinted_holes"),
        Job::TintedMarks(_) => Some(if style.marks == Some(Marks::ColorMap) { "absorb" } else { "mark_tinted" }),
        Job::Proxies => Some("mark_silhouette"),
        Job::Zone => Some("mark_zone"),
    }
}

fn primitive(job: Job) -> wgpu::PrimitiveState {
    let (topology, cull) = match job {
        Job::Opaque { cull, .. } | Job::Cutout(cull) | Job::Rims(cull) => (PrimitiveTopology::TriangleList, cull),
        Job::TintedCutout(cull) | Job::TintedMarks(cull) => (PrimitiveTopology::TriangleList, cull),
        Job::ClippedTriangles | Job::Proxies => (PrimitiveTopology::TriangleList, Cull::None),
        Job::Silhouettes => (PrimitiveTopology::LineList, Cull::None),
        _ => (PrimitiveTopology::TriangleStrip, Cull::None),
    };
    let cull_mode = match cull {
        Cull::Front => Some(wgpu::Face::Front),
        Cull::Back => Some(wgpu::Face::Back),
        _ => None,
    };
    wgpu::PrimitiveState { topology, cull_mode, ..Default::default() }
}
