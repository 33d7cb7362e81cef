//! The image-space blur of shadow edges.

use super::bindings::{Bindings, Resources};
use super::helpers::{self, DATA_FORMAT, DRAWN, Pipeline};
use super::observe::DepthBuffer;
use crate::shader::{DepthRead, Lookup};

/// The result, and the picture between the blur's two directions.
pub(super) fn textures(device: &wgpu::Device, size: [u32; 2]) -> [wgpu::TextureView; 2] {
    [(); 2].map(|()| helpers::texture(device, "shadecast blur", size, DATA_FORMAT, DRAWN))
}

#[derive(Default)]
pub(super) struct Blur {
    /// With the variant, and how the depth buffer is read.
    pipelines: Option<((Lookup, DepthRead), [wgpu::RenderPipeline; 3])>,
}

impl Blur {
    pub fn record(
        &mut self,
        (device, encoder): (&wgpu::Device, &mut wgpu::CommandEncoder),
        (lookup, bindings, resources): (Lookup, &Bindings, &Resources),
        depth: &DepthBuffer,
        [result, between]: &[wgpu::TextureView; 2],
    ) {
        let key = (lookup, depth.read);
        self.pipelines.take_if(|(built_for, _)| *built_for != key);
        let (_, pipelines) = self.pipelines.get_or_insert_with(|| {
            let module = helpers::module(device, lookup.blur_source(depth.read));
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
