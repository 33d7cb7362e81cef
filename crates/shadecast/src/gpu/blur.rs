//! The image-space blur of shadow edges.

use shadecast_core::backend::{Failure, Lookup};

use super::allocator::{Allocator, Purpose};
use super::bindings::{Bindings, Resources};
use super::helpers::{self, DATA_FORMAT, DRAWN, Pipeline};
use super::observe::DepthBuffer;
use super::owned::Owned;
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
    /// The three pipelines, with the variant and the kind of depth read that they were built for.
    pipelines: Option<((Lookup, DepthRead), [wgpu::RenderPipeline; 3])>,
}

impl Blur {
    pub fn record(&mut self, device: &wgpu::Device, encoder: &mut wgpu::CommandEncoder, inputs: BlurInputs<'_>) {
        let BlurInputs { lookup, bindings, resources, depth, textures: [result, between] } = inputs;
        let key = (lookup, depth.read);
        self.pipelines.take_if(|(built_for, _)| *built_for != key);
        let (_, pipelines) = self.pipelines.get_or_insert_with(|| {
            let module = helpers::module(device, shader::blur_source(lookup, depth.read));
            let layouts = [Some(&depth.layout), Some(&bindings.layout)];
            (
                key,
                ["shade", "blur_across", "blur_down"]
                    .map(|entry| Pipeline::over_screen(&module, &layouts, entry).build(device)),
            )
        });
        for (pipeline, [source, target]) in
            pipelines.iter().zip([[between, result], [result, between], [between, result]])
        {
            let bound = bindings.bind(device, Resources { blurred: source.clone(), ..resources.clone() });
            let mut pass = helpers::color_pass(encoder, "shadecast blur", target);
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, &depth.group, &[]);
            pass.set_bind_group(1, &bound.group, &[]);
            pass.draw(0..3, 0..1);
        }
    }
}
