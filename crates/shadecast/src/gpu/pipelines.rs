//! The pipelines of the map passes, each built when it is first needed.

use std::collections::HashMap;

use shadecast_core::backend::{Blit, Config, Instance};
use wgpu::{CompareFunction, PrimitiveTopology, VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::helpers::{self, Pipeline};
use super::maps::Formats;
use crate::shader::Drawing;
use crate::{Cull, Filter};

const INSTANCES: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: size_of::<Instance>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![
        2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x4, 6 => Float32x4, 7 => Float32x2, 8 => Uint16x4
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
const BLITS: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: size_of::<Blit>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![0 => Float32x4, 1 => Sint32x2],
};

/// What the settings fix about every pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Style {
    pub drawing: Drawing,
    pub(super) formats: Formats,
    /// Whether a mark holds the vector to its edge.
    outlines: bool,
}

impl Style {
    pub fn new(config: &Config) -> Self {
        Self { drawing: Drawing::new(config), formats: Formats::new(config), outlines: config.filter == Filter::Edge }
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Job {
    Clear,
    Copy,
    Zone,
    Opaque(Cull),
    Cutout(Cull),
    Silhouettes,
}

pub(super) struct Pipelines {
    /// One texture to copy from.
    pub source_layout: wgpu::BindGroupLayout,
    pub nearest: wgpu::Sampler,
    pub geometry_layout: wgpu::BindGroupLayout,
    mask_layout: wgpu::BindGroupLayout,
    built: HashMap<(Style, Job, bool), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, mask_layout: &wgpu::BindGroupLayout) -> Self {
        let geometry = helpers::texture_binding(wgpu::TextureSampleType::Uint);
        Self {
            source_layout: helpers::source_layout(device, false),
            nearest: device.create_sampler(&Default::default()),
            geometry_layout: helpers::layout(device, wgpu::ShaderStages::VERTEX, &[geometry]),
            mask_layout: mask_layout.clone(),
            built: HashMap::new(),
        }
    }

    /// The pipeline that writes depths, or with `marks` the one that tests them and writes marks.
    pub fn get(&mut self, device: &wgpu::Device, style: Style, job: Job, marks: bool) -> &wgpu::RenderPipeline {
        let key = (style, job, marks);
        if !self.built.contains_key(&key) {
            self.built.insert(key, self.build(device, style, job, marks));
        }
        &self.built[&key]
    }

    fn build(&self, device: &wgpu::Device, style: Style, job: Job, marks: bool) -> wgpu::RenderPipeline {
        let mark = if style.outlines { "mark_outline" } else { "mark_doubt" };
        let pick = |for_marks, for_depths| if marks { Some(for_marks) } else { for_depths };
        let (source, layout, vertex, buffers, fragment): (_, _, _, &[_], _) = match job {
            Job::Clear => (style.drawing.blit_source(), None, "corner", &[Some(BLITS)], pick("clear_marks", None)),
            Job::Zone => (style.drawing.blit_source(), None, "corner", &[Some(BLITS)], Some("mark_zone")),
            Job::Copy => {
                let fragment = pick("copy_marks", Some("copy_depth"));
                (style.drawing.blit_source(), Some(&self.source_layout), "corner", &[Some(BLITS)], fragment)
            }
            Job::Opaque(_) => {
                (style.drawing.casters_source(), None, "opaque", &[Some(INSTANCES), Some(POSITIONS)], None)
            }
            Job::Cutout(_) => {
                let buffers = &[Some(INSTANCES), Some(POSITIONS), Some(UVS)];
                (
                    style.drawing.casters_source(),
                    Some(&self.mask_layout),
                    "cutout",
                    buffers,
                    pick(mark, Some("cut_holes")),
                )
            }
            Job::Silhouettes => (
                style.drawing.silhouettes_source(),
                Some(&self.geometry_layout),
                "silhouette",
                &[Some(INSTANCES)],
                Some(mark),
            ),
        };
        let mut depth = wgpu::DepthStencilState { depth_write_enabled: Some(!marks), ..style.caster_depth() };
        if matches!(job, Job::Clear | Job::Copy | Job::Zone) {
            depth.depth_compare = Some(CompareFunction::Always);
        }
        let layouts: Vec<_> = layout.into_iter().map(Some).collect();
        let (module, color) = (&helpers::module(device, source), style.formats.marks.filter(|_| marks));
        let primitive = primitive(job);
        Pipeline { module, layouts: &layouts, vertex, buffers, primitive, depth: Some(depth), fragment, color }
            .build(device)
    }
}

fn primitive(job: Job) -> wgpu::PrimitiveState {
    match job {
        Job::Clear | Job::Copy | Job::Zone => {
            wgpu::PrimitiveState { topology: PrimitiveTopology::TriangleStrip, ..Default::default() }
        }
        Job::Silhouettes => wgpu::PrimitiveState { topology: PrimitiveTopology::LineList, ..Default::default() },
        Job::Opaque(cull) | Job::Cutout(cull) => wgpu::PrimitiveState {
            cull_mode: match cull {
                Cull::Front => Some(wgpu::Face::Front),
                Cull::Back => Some(wgpu::Face::Back),
                _ => None,
            },
            ..Default::default()
        },
    }
}
