//! The passes over the host's depth buffer, in their order: the screen pass or the blur, and then the summary.

use shadecast_core::backend::{Config, ScreenKernel, ScreenPlan, ScreenStep, ScreenTicket, Timed, Workgroups};
use windows::Win32::Graphics::Direct3D11::*;

use super::bound::{self, BLURRED, Bound, FIRST_TEXTURE, GLOBALS, PASS};
use super::device::Shape;
use super::observe;
use super::saved::{SavedCompute, SavedState};
use super::screen::{self, ScreenBuffers};
use super::state::Gpu;
use crate::{Error, Screen};

impl Gpu {
    pub fn observe_depth(&mut self, config: &Config, depth: &ID3D11ShaderResourceView) -> Result<(), Error> {
        let Shape { size, samples, .. } = self.device.describe("the depth buffer", depth)?;
        let Some(camera) = self.camera.filter(|_| !config.tier.is_level_9()) else { return Ok(()) };
        let (context, drawing) = (&self.device.context, (&self.device, &self.objects.cover));
        let _saved = SavedState::new(context);
        context.set_texture(0, Some(depth));
        if let Some(maps) = self.cameras.get_mut(&camera.id()).filter(|_| samples > 1) {
            let _span = self.timer.span(context, Timed::Summary);
            observe::bind_first_samples(drawing, &mut maps.first_samples, size)?;
        }
        if config.lookup.blurs {
            let _span = self.timer.span(context, Timed::Blur);
            blur(self, config, size)?;
        }
        let _span = self.timer.span(context, Timed::Summary);
        self.observer.summarise(drawing, camera, size)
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
        let bytes = u64::from(plan.rows) * u64::from(config.lookup.geometry_width) * size_of::<u32>() as u64;
        let load =
            |step: &ScreenStep| Ok((*step, screen::shader(device, config, step.kernel, plan.constants.samples)?));
        let steps: Vec<_> = plan.steps.iter().map(load).collect::<Result<_, Error>>()?;
        self.screen.buffers.update((), || ScreenBuffers::new(device))?;
        maps.visibility.update(bytes, || screen::visibility(device, bytes))?;
        maps.globals.renew(plan.globals, |old| device.constants(old, plan.globals))?;

        let (context, maps) = (&device.context, &self.cameras[&camera.id()]);
        let (Some((visibility, _)), Some(buffers)) = (maps.visibility.get(), self.screen.buffers.get()) else {
            return Ok(());
        };
        let _saved = SavedState::new(context);
        let saved_compute = SavedCompute::new(context);
        context.write(&buffers.inputs, &plan.inputs());
        bound::select(self, config, 0);
        context.set_compute_constants(0, Some(&buffers.inputs));
        context.set_compute_constants(PASS, Some(&self.objects.pass));
        context.set_compute_constants(GLOBALS, maps.globals.get());
        // The visibility buffer is an output here, so it cannot have its place among the lookup's textures.
        let [textures @ .., _] = bound::textures(self, config.traces());
        context.set_compute_textures(FIRST_TEXTURE, &textures);
        context.set_compute_sampler(FIRST_TEXTURE + 1, &self.objects.nearest);
        for part in steps.chunk_by(|(a, _), (b, _)| Timed::from(a.kernel) == b.kernel.into()) {
            let _span = self.timer.span(context, part[0].0.kernel.into());
            for (step, shader) in part {
                let depth = Some(screen.depth).filter(|_| plan.constants.samples == 1 || step.kernel.reads_samples());
                let arguments = Some(&buffers.arguments).filter(|_| step.kernel == ScreenKernel::Size);
                let outputs = [Some(visibility), Some(&buffers.counters), arguments];
                context.set_compute_textures(0, &[depth, screen.smooth_normals]);
                context.set_compute_outputs(&outputs.map(|words| Some(words?.output.clone())));
                match step.workgroups {
                    Workgroups::Given(workgroups) => context.dispatch(shader, workgroups),
                    Workgroups::CountedAt(offset) => {
                        context.dispatch_counted(shader, &buffers.arguments.buffer, offset)
                    }
                }
            }
        }
        drop(saved_compute);

        let size = ScreenTicket::BYTES as u64;
        if let Some(staging) = self.screen.readbacks.request(plan.ticket, || device.staging_buffer(size)).ok().flatten()
        {
            context.copy_bytes((&visibility.buffer, 0), (&staging, 0), size);
        }
        Ok(())
    }
}

/// The shader that shades the screen, and those that blur it across and down.
pub(super) fn blur_shaders(Gpu { device, model, .. }: &Gpu, config: &Config) -> Result<[ID3D11PixelShader; 3], Error> {
    let glass = if config.lookup.glass { " glass" } else { "" };
    let shade = device.pixel_shader(&format!("shade {}{glass} {model}", config.lookup.filter))?;
    Ok([shade, device.pixel_shader("blur_across 4_0")?, device.pixel_shader("blur_down 4_0")?])
}

fn blur(gpu: &Gpu, config: &Config, screen: [u32; 2]) -> Result<(), Error> {
    let (device, shaders) = (&gpu.device, blur_shaders(gpu, config)?);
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
