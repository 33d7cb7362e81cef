//! The objects on the device, and what the driver asks of them.

mod bound;
mod context;
mod depth_passes;
mod device;
mod frame;
mod maps;
mod masks;
mod objects;
mod observe;
mod readback;
mod saved;
mod screen;
mod state;
mod store;
mod textures;
mod timer;
mod trial;

use shadecast_core::backend::{
    Backend, Config, Counters, DepthGrid, Failure, FrameTimes, HostBuffers, Instance, Loss, PipelineList, Plan, Scene,
    ScreenReport, Tier,
};
use windows::Win32::Graphics::Direct3D11::D3D11_BIND_VERTEX_BUFFER;

pub use bound::Bound;
pub(crate) use device::Device;
pub(crate) use screen::depth_info;
pub(crate) use state::Gpu;
pub(crate) use textures::try_depth;
pub(crate) use trial::comparison_works;

use crate::{Camera, Error, Stats};
use context::Buffer;
use saved::SavedState;

impl Backend for Gpu {
    type Buffer = Buffer;
    /// Uploads go straight to the device's immediate context.
    type Queue = ();

    fn begin(&mut self, _: &Config) -> Result<Option<Loss>, Error> {
        self.check_alive().and(Ok(None))
    }

    fn check_alive(&mut self) -> Result<(), Error> {
        self.device.check_alive()
    }

    fn depth_grids(&mut self) -> Vec<DepthGrid> {
        self.observer.collect(&self.device.context)
    }

    fn screen_reports(&mut self) -> Vec<ScreenReport> {
        self.screen.readbacks.collect(|ticket, staging| Some(ticket.read(&self.device.context.read_bytes(staging)?)))
    }

    fn frame_times(&mut self, (): &()) -> Vec<FrameTimes> {
        self.timer.collect(&self.device.context)
    }

    fn counters(&self) -> &Counters {
        &self.device.context.counters
    }

    /// `Objects` already holds all that the map passes need.
    fn build_pipelines(&mut self, list: &PipelineList) -> Result<(), Error> {
        let (device, config, samples) = (&self.device, &list.config, list.depth_samples);
        list.kernels.iter().try_for_each(|kernel| store::shader(device, *kernel).map(drop))?;
        list.screen_kernels.iter().try_for_each(|kernel| screen::shader(device, config, *kernel, samples).map(drop))?;
        if samples > 0 && !config.tier.is_level_9() {
            device.pixel_shader(observe::SUMMARISE)?;
            (samples > 1).then(|| device.pixel_shader(observe::FIRST_SAMPLE)).transpose()?;
            config.lookup.blurs.then(|| depth_passes::blur_shaders(self, config)).transpose()?;
        }
        Ok(())
    }

    /// Only one frame can wait to be drawn, whichever camera's it is.
    fn withdraw(&mut self, _: u32) -> Option<u32> {
        self.pending.take().and_then(|_| self.camera.take()).map(|camera| camera.id())
    }

    fn take_steps(&mut self, (): &(), plan: &Plan<'_>, buffers: &HostBuffers<Self>) -> Result<(), Failure> {
        self.skip_frame();
        self.timer.open(&self.device, plan.camera.id());
        self.store.execute(
            (&self.device, &self.objects.cover.constants, &mut self.timer),
            plan.config,
            &plan.steps,
            buffers,
        )
    }

    fn take_frame(&mut self, (): &(), scene: &Scene, plan: &Plan<'_>) -> Result<Stats, Failure> {
        let mut stats = plan.stats;
        self.cameras.retain(|id, _| plan.live_cameras.contains(id));
        stats.geometry_bytes += self.masks.update(scene, |mask| masks::upload(&self.device, plan.config, mask))?;
        let maps = self.cameras.entry(plan.camera.id()).or_default();
        maps.resize(&self.device, plan)?;
        stats.light_uploads = maps.upload(&self.device, plan)?.into();
        if plan.config.tier > Tier::Level9_1 && !plan.commands.instances.is_empty() {
            self.upload_instances(&plan.commands.instances)?;
        }
        frame::count_draws(plan.config, &plan.commands, &mut stats);
        (self.camera, self.pending) = (Some(plan.camera), Some(plan.commands.clone()));
        Ok(stats)
    }

    fn camera(&self) -> Option<(Camera, bool)> {
        self.camera.map(|camera| (camera, self.pending.is_none()))
    }

    fn skip_frame(&mut self) {
        (self.camera, self.pending) = (None, None);
    }

    fn release_maps(&mut self) {
        self.cameras.clear();
        self.skip_frame();
    }

    fn forget_frames(&mut self) {
        (self.observer, self.screen.readbacks) = Default::default();
        self.release_maps();
    }
}

impl Gpu {
    fn upload_instances(&mut self, instances: &[Instance]) -> Result<(), Error> {
        let bytes: &[u8] = bytemuck::cast_slice(instances);
        let make =
            || self.device.empty_buffer("a buffer", D3D11_BIND_VERTEX_BUFFER, bytes.len().next_power_of_two() as u64);
        let buffer = self.instances.clone().filter(|buffer| buffer.bytes >= bytes.len()).map_or_else(make, Ok)?;
        // A predicate of the host's would skip the upload.
        let _saved = SavedState::new(&self.device.context);
        self.device.context.write_at(self.instances.insert(buffer), 0, bytes);
        Ok(())
    }
}
