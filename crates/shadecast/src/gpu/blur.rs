//! The image-space blur of shadow edges.

use std::collections::HashMap;

use shadecast_core::backend::{Failure, Lookup};

use super::allocator::{Allocator, Purpose};
use super::bindings::{Bindings, Resources};
use super::helpers::{self, DATA_FORMAT, DRAWN, Pipeline};
use super::observe::{DepthBuffer, DepthKind};
use super::owned::Owned;
use super::timer::Span;
use crate::shader::{self, DepthRead};

/// The result, and the picture between the blur's two directions.
pub(super) fn textures(
    allocator: &Allocator,
    [width, height]: [u32; 2],
) -> Result<[Owned<wgpu::TextureView>; 2], Failure> {
    let descriptor = helpers::texture_descriptor("shadecast blur", [width, height, 1], DATA_FORMAT, DRAWN);
    Ok([allocator.texture(Purpose::Blur, &descriptor)?, allocator.texture(Purpose::Blur, &descriptor)?])
}

/// What a camera's blur reads and writes.
pub(super) struct BlurInputs<'a> {
    pub lookup: Lookup,
    pub bindings: &'a Bindings,
    /// The camera's maps.
    pub resources: &'a Resources,
    pub depth: &'a DepthBuffer,
    /// The pair that [`textures`] made.
    pub textures: &'a [Owned<wgpu::TextureView>; 2],
}

#[derive(Default)]
pub(super) struct Blur {
    /// The three pipelines, for each variant and each kind of depth read.
    pipelines: HashMap<(Lookup, DepthRead), [wgpu::RenderPipeline; 3]>,
}

impl Blur {
    pub fn pipelines(
        &mut self,
        allocator: &Allocator,
        (lookup, bindings): (Lookup, &Bindings),
        depth: &DepthKind,
    ) -> &[wgpu::RenderPipeline; 3] {
        self.pipelines.entry((lookup, depth.read)).or_insert_with(|| {
            let module = helpers::module(&allocator.device, shader::blur_source(lookup, depth.read));
            let layouts = [Some(&depth.layout), Some(&bindings.layout)];
            ["shade", "blur_across", "blur_down"]
                .map(|entry| allocator.render_pipeline(Pipeline::over_screen(&module, &layouts, entry)))
        })
    }

    pub fn record(
        &mut self,
        allocator: &Allocator,
        encoder: &mut wgpu::CommandEncoder,
        span: Option<Span<'_>>,
        inputs: BlurInputs<'_>,
    ) {
        let BlurInputs { lookup, bindings, resources, depth, textures: [result, between] } = inputs;
        let (device, pipelines) = (&allocator.device, self.pipelines(allocator, (lookup, bindings), &depth.kind));
        for (index, [source, target]) in
            [[between, result], [result, between], [between, result]].into_iter().enumerate()
        {
            let bound = bindings.bind(device, Resources { blurred: source.clone(), ..resources.clone() });
            let timestamps = span.and_then(|span| span.render(index, pipelines.len()));
            let mut pass = helpers::color_pass(encoder, "shadecast blur", target, timestamps);
            pass.set_pipeline(&pipelines[index]);
            pass.set_bind_group(0, &depth.group, &[]);
            pass.set_bind_group(1, &bound.group, &[]);
            pass.draw(0..3, 0..1);
        }
    }
}
