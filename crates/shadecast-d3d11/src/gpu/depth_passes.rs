//! The passes over the host's depth buffer, in their order: the screen pass or the blur, and then the summary.

use shadecast_core::backend::{Config, ScreenKernel, ScreenPlan, Texel, Workgroups};
use windows::Win32::Graphics::Direct3D11::*;

use super::bound::{self, BLURRED, Bound, FIRST_TEXTURE, GLOBALS, PASS};
use super::context::Buffer;
use super::device::Shape;
use super::saved::{SavedCompute, SavedState};
use super::state::Gpu;
use crate::{Error, Screen};

/// The bytes of an indirect dispatch's three counts.
const COUNTS: u64 = 12;

impl Gpu {
    pub fn observe_depth(&mut self, config: &Config, depth: &ID3D11ShaderResourceView) -> Result<(), Error> {
        let Shape { size, samples, .. } = self.device.describe("the depth buffer", depth)?;
        let Some(camera) = self.camera.filter(|_| !config.tier.is_level_9()) else { return Ok(()) };
        let _saved = SavedState::new(&self.device.context);
        self.observer.bind((&self.device, &self.objects.cover), depth, (size, samples > 1))?;
        if config.lookup.blurs {
            blur(self, config, size)?;
        }
        self.observer.summarise((&self.device, &self.objects.cover), camera, size)
    }

    /// Runs the screen pass, or with no plan only observes the depth. After an error, the screen functions find
    /// everything lit.
    pub fn trace_screen(
        &mut self,
        config: &Config,
        screen: &Screen<'_>,
        plan: Option<&ScreenPlan>,
    ) -> Result<(), Error> {
        let Some(plan) = plan else { return self.observe_depth(config, screen.depth) };
        let (device, Some(camera)) = (&self.device, self.camera) else { return Ok(()) };
        let Some(maps) = self.cameras.get_mut(&camera.id()) else { return Ok(()) };
        let row_bytes = u64::from(config.lookup.geometry_width) * size_of::<Texel>() as u64;
        let shaders = self.screen.load(device, config, plan)?;
        let make =
            || Ok([device.buffer(D3D11_BIND_CONSTANT_BUFFER, &plan.batches[..1])?, device.counts_buffer(COUNTS)?]);
        let [batch, counts] = self.screen.buffers.update((), make)?.clone();
        maps.screen.resize(device, plan, row_bytes)?;
        maps.globals.update(plan.globals, || device.buffer(D3D11_BIND_CONSTANT_BUFFER, &[plan.globals]))?;

        let (context, maps) = (&device.context, &self.cameras[&camera.id()]);
        let (Some((visibility, _)), Some((work, output))) = (maps.screen.visibility.get(), maps.screen.work.get())
        else {
            return Ok(());
        };
        let resolved = maps.screen.resolved.get();
        let depth = resolved.map_or(screen.depth, |(view, _)| view);
        let _saved = SavedState::new(context);
        let saved_compute = SavedCompute::new(context);
        context.write_at(work, 0, bytemuck::cast_slice(&ScreenPlan::COUNTERS));
        if !plan.records.is_empty() {
            context.write_at(visibility, 0, bytemuck::cast_slice(&plan.records));
        }
        bound::select(self, config, 0);
        context.set_compute_constants(0, Some(&batch));
        context.set_compute_constants(PASS, Some(&self.objects.pass));
        context.set_compute_constants(GLOBALS, maps.globals.get());
        context.set_compute_textures(FIRST_TEXTURE, &bound::textures(self, config.traces()));
        context.set_compute_sampler(FIRST_TEXTURE + 1, &self.objects.nearest);
        for (step, shader) in plan.steps.iter().zip(&shaders) {
            // The resolved depth cannot be an input and an output at once.
            let resolves = step.kernel == ScreenKernel::Resolve;
            context.set_compute_textures(0, &[None]);
            context.set_compute_outputs(&[Some(output.clone()), resolved.filter(|_| resolves).map(|it| it.1.clone())]);
            context
                .set_compute_textures(0, &[Some(if resolves { screen.depth } else { depth }), screen.smooth_normals]);
            context.write(&batch, &[plan.batches[step.batch as usize]]);
            match step.workgroups {
                Workgroups::Given(workgroups) => context.dispatch(shader, workgroups),
                Workgroups::CountedAt(offset) => {
                    context.copy_bytes((work, offset), (&counts, 0), COUNTS);
                    context.dispatch_counted(shader, &counts);
                }
            }
        }
        drop(saved_compute);

        let [start, end] = [plan.copied_rows.start, plan.copied_rows.end].map(|row| u64::from(row) * row_bytes);
        if start < end {
            context.copy_bytes((work, start), (visibility, start), end - start);
        }
        if let Some(staging) = self.screen.readbacks.request(camera.id(), |_| true, || device.staging_word())? {
            context.copy_bytes((work, ScreenPlan::RAYS_AT), (&Buffer { raw: staging, bytes: 4 }, 0), 4);
        }
        if !plan.summarises {
            return Ok(());
        }
        context.set_texture(0, Some(depth));
        self.observer.summarise((device, &self.objects.cover), camera, camera.size())
    }
}

fn blur(gpu: &mut Gpu, config: &Config, screen: [u32; 2]) -> Result<(), Error> {
    let (device, model) = (&gpu.device, gpu.model);
    let glass = if config.lookup.glass { " glass" } else { "" };
    let load = || {
        let shade = device.pixel_shader(&format!("shade {}{glass} {model}", config.lookup.filter))?;
        Ok([shade, device.pixel_shader("blur_across 4_0")?, device.pixel_shader("blur_down 4_0")?])
    };
    let shaders = gpu.blur.update((config.lookup.filter, config.lookup.glass), load)?.clone();
    let Some(maps) = gpu.current_maps() else { return Ok(()) };
    let (Some([result, between]), Some(size)) = (maps.blurred.get(), maps.blurred.key()) else { return Ok(()) };
    if gpu.camera.is_some_and(|camera| camera.size() != screen) {
        return Err(Error::Invalid { what: "the depth buffer", why: "for a blur it must be of the camera's size" });
    }
    let _bound = Bound::new(gpu, config);
    for (shader, [source, target]) in shaders.iter().zip([[between, result], [result, between], [between, result]]) {
        device.context.set_texture(BLURRED, Some(&source.input));
        gpu.objects.cover.fill(&device.context, shader, &target.output, *size);
    }
    Ok(())
}
