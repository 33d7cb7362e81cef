//! Every object on the device. All are made from here, so that they can be made again on a new one.

mod bound;
mod context;
mod device;
mod frame;
mod maps;
mod masks;
mod objects;
mod observe;
mod readback;
mod saved;
mod screen;
mod store;
mod textures;
mod trial;

use std::collections::HashMap;
use std::sync::Arc;

use shadecast_core::backend::{Commands, Config, DepthGrid, Instance, Plan, Scene};
use windows::Win32::Graphics::Direct3D11::{D3D11_BIND_VERTEX_BUFFER, ID3D11ShaderResourceView};

pub use bound::Bound;
pub(crate) use device::Device;
pub(crate) use screen::depth_info;
pub(crate) use store::{GEOMETRY, HostBuffers};
pub(crate) use textures::{MAP, try_depth};
pub(crate) use trial::comparison_works;

use crate::{Camera, Error, HostDraw, Profile, Stats};
use device::Buffer;
use maps::CameraMaps;
use masks::Masks;
use objects::Objects;
use observe::{BlurShaders, Observer};
use saved::SavedState;
use screen::ScreenPass;
use store::Store;

pub(crate) struct Gpu {
    pub device: Device,
    /// The shader model of the host's shaders.
    pub model: &'static str,
    observer: Observer,
    objects: Objects,
    masks: Masks,
    store: Store,
    /// The pending plan's, where the profile has instancing.
    instances: Option<Buffer>,
    cameras: HashMap<u32, CameraMaps>,
    /// The camera last prepared, unless its frame was skipped.
    camera: Option<Camera>,
    /// Its plan's commands, until they are drawn.
    pending: Option<Arc<Commands>>,
    blur: BlurShaders,
    screen: ScreenPass,
    /// Whether a screen pass has summarised the depth of the camera last prepared.
    is_summarised: bool,
}

impl Gpu {
    pub fn new(device: Device, profile: Profile, model: &'static str) -> Result<Self, Error> {
        Ok(Self {
            objects: Objects::new(&device, profile)?,
            device,
            model,
            observer: Observer::default(),
            masks: Masks::default(),
            store: Store::default(),
            instances: None,
            cameras: HashMap::new(),
            camera: None,
            pending: None,
            blur: BlurShaders::default(),
            screen: ScreenPass::default(),
            is_summarised: false,
        })
    }

    fn current_maps(&self) -> Option<&CameraMaps> {
        self.cameras.get(&self.camera?.id())
    }

    /// The camera last prepared, unless its frame was skipped.
    pub fn camera(&self) -> Option<Camera> {
        self.camera
    }

    pub fn has_undrawn_frame(&self) -> bool {
        self.pending.is_some()
    }

    /// Leaves everything lit until the next `prepare`. Returns the id of a camera whose frame was never drawn.
    pub fn withdraw(&mut self) -> Option<u32> {
        let (commands, camera) = (self.pending.take(), self.camera.take());
        commands.and(camera).map(|camera| camera.id())
    }

    /// The depth summaries that have come back, oldest first.
    pub fn depth_grids(&mut self) -> Vec<DepthGrid> {
        self.observer.collect(&self.device.context)
    }

    /// Drops the maps, and the depth summaries that are on their way.
    pub fn forget_frames(&mut self) {
        (self.cameras, self.observer, self.camera, self.pending) = Default::default();
        self.screen.forget();
    }

    /// Executes a plan's steps. After an error, nothing is drawn until they are all planned again.
    pub fn execute_steps(&mut self, plan: &Plan<'_>, host_buffers: &HostBuffers) -> Result<(), Error> {
        self.camera = None;
        self.store.execute((&self.device, &self.objects.cover.constants), plan.config, &plan.steps, host_buffers)
    }

    /// Uploads the rest of a plan for `render`. After an error, none of it is drawn.
    pub fn prepare(&mut self, scene: &Scene, plan: &Plan<'_>) -> Result<Stats, Error> {
        let mut stats = plan.stats;
        self.cameras.retain(|id, _| plan.live_cameras.contains(id));
        self.masks.update(&self.device, plan.config, scene)?;
        stats.light_uploads = self.cameras.entry(plan.camera.id()).or_default().update(&self.device, plan)?.into();
        if plan.config.settings.profile.has_instancing() {
            self.upload_instances(&plan.commands.instances)?;
        }
        (stats.caster_draws, stats.draw_calls) = frame::count_calls(plan.config, &plan.commands);
        stats.geometry_bytes += self.masks.bytes;
        let rays = self.screen.rays(&self.device, plan.camera.id(), &plan.live_cameras);
        stats.rays = if plan.keeps_screen { rays } else { 0 };
        (self.camera, self.pending, self.is_summarised) = (Some(plan.camera), Some(plan.commands.clone()), false);
        Ok(stats)
    }

    fn upload_instances(&mut self, instances: &[Instance]) -> Result<(), Error> {
        match self.instances.as_ref().filter(|buffer| buffer.bytes >= size_of_val(instances)) {
            _ if instances.is_empty() => {}
            Some(buffer) => self.device.context.write_at(buffer, 0, bytemuck::cast_slice(instances)),
            None => self.instances = Some(self.device.buffer(D3D11_BIND_VERTEX_BUFFER, instances)?),
        }
        Ok(())
    }

    pub fn render(&mut self, config: &Config, host: &mut dyn FnMut(&HostDraw)) {
        let (Some(commands), Some(maps)) = (self.pending.take(), self.current_maps()) else { return };
        if let Some([result, _]) = maps.blurred.get() {
            // Shadows are sharp until this frame's depth buffer arrives.
            self.device.context.clear_color(&result.output);
        }
        if !commands.passes.is_empty() {
            let _saved = SavedState::new(&self.device.context);
            frame::execute(self, config, maps, &commands, host);
        }
    }

    pub fn observe_depth(&mut self, config: &Config, depth: &ID3D11ShaderResourceView) -> Result<(), Error> {
        let device::Shape { size, samples, .. } = self.device.describe("the depth buffer", depth)?;
        let Some(camera) = self.camera.filter(|_| !config.is_level_9()) else { return Ok(()) };
        let _saved = SavedState::new(&self.device.context);
        self.observer.bind((&self.device, &self.objects.cover), depth, (size, samples > 1))?;
        if config.blurs() {
            observe::blur(self, config, size)?;
        }
        self.observer.summarise((&self.device, &self.objects.cover), camera, size)
    }
}
