//! Every object on the device. All are made from here, so that they can be made again on a new one.

mod assets;
mod bound;
mod context;
mod device;
mod frame;
mod maps;
mod objects;
mod saved;
mod screen;
mod textures;
mod trial;

use std::collections::HashMap;

use shadecast_core::backend::{Config, Geometry, HEAP_WIDTH, Plan, Planner, Scene};
use windows::Win32::Graphics::Direct3D11::{D3D11_BIND_VERTEX_BUFFER, ID3D11ShaderResourceView};

pub use bound::Bound;
pub(crate) use device::Device;
pub(crate) use textures::{MAP, try_depth};
pub(crate) use trial::comparison_works;

use crate::{Camera, Error, HostDraw, Notice, Profile, Stats};
use assets::Assets;
use device::Buffer;
use maps::CameraMaps;
use objects::Objects;
use saved::SavedState;
use screen::{BlurShaders, Observer};

const LIGHTS_IN_A_PICTURE: u32 = 8;
const MOST_BLURRED_PICTURES: u32 = 4;

pub(crate) struct Gpu {
    pub device: Device,
    /// The shader model of the host's shaders.
    pub model: &'static str,
    pub observer: Observer,
    objects: Objects,
    assets: Assets,
    /// The planner's geometry, as vertices.
    edges: Option<Buffer>,
    /// The pending plan's, where the profile has instancing.
    instances: Option<Buffer>,
    cameras: HashMap<u32, CameraMaps>,
    /// The camera last prepared, unless its frame was skipped.
    camera: Option<Camera>,
    /// Its plan, until that is drawn.
    pending: Option<Plan>,
    blur: BlurShaders,
    /// Whether the last frame was to be blurred, and has had no depth buffer.
    awaits_depth: bool,
}

impl Gpu {
    pub fn new(device: Device, profile: Profile, model: &'static str) -> Result<Self, Error> {
        Ok(Self {
            objects: Objects::new(&device, profile)?,
            device,
            model,
            observer: Observer::default(),
            assets: Assets::default(),
            edges: None,
            instances: None,
            cameras: HashMap::new(),
            camera: None,
            pending: None,
            blur: BlurShaders::default(),
            awaits_depth: false,
        })
    }

    fn current_maps(&self) -> Option<&CameraMaps> {
        self.cameras.get(&self.camera?.id())
    }

    /// Withdraws a frame that was never drawn.
    pub fn withdraw(&mut self, planner: &mut Planner) {
        if self.pending.take().is_some()
            && let Some(camera) = self.camera.take()
        {
            planner.discard(camera.id());
        }
    }

    pub fn skip_frame(&mut self, planner: &mut Planner) {
        self.withdraw(planner);
        self.camera = None;
    }

    pub fn prepare(
        &mut self,
        scene: &Scene,
        planner: &mut Planner,
        camera: &Camera,
        mut plan: Plan,
    ) -> Result<(Stats, Vec<Notice>), Error> {
        self.camera = None;
        self.cameras.retain(|id, _| *id == camera.id() || planner.holds_maps(*id));
        self.plan_blur(planner.config(), camera.size(), &mut plan);
        self.upload(scene, planner, camera, &mut plan).inspect_err(|_| planner.discard(camera.id()))?;
        (plan.stats.caster_draws, plan.stats.draw_calls) = frame::count_calls(planner.config(), &self.assets, &plan);
        plan.stats.geometry_bytes = self.assets.bytes + self.edges.as_ref().map_or(0, |edges| edges.bytes as u64);
        let report = (plan.stats, std::mem::take(&mut plan.notices));
        (self.camera, self.pending, self.awaits_depth) = (Some(*camera), Some(plan), planner.config().blurs());
        Ok(report)
    }

    fn plan_blur(&self, config: &Config, [width, height]: [u32; 2], plan: &mut Plan) {
        if config.blurs() {
            let (wanted, limit) =
                (plan.globals.light_count.div_ceil(LIGHTS_IN_A_PICTURE), config.device.max_texture_size);
            let pictures = wanted.min(if width > limit { 0 } else { limit / height }).min(MOST_BLURRED_PICTURES);
            plan.globals.blurred_pictures = pictures;
            plan.notices.extend((pictures < wanted).then(|| Notice::unblurred("there are too many lights or pixels")));
            plan.notices.extend(self.awaits_depth.then(|| Notice::unblurred("the last frame had no depth buffer")));
        }
    }

    fn upload(&mut self, scene: &Scene, planner: &mut Planner, camera: &Camera, plan: &mut Plan) -> Result<(), Error> {
        self.upload_edges(planner.geometry())?;
        let (device, config) = (&self.device, planner.config());
        self.assets.update(device, config, scene)?;
        let maps = self.cameras.entry(camera.id()).or_default();
        plan.stats.light_uploads = maps.update(device, config, plan, camera.size())?.into();
        if config.settings.profile.has_instancing() && !plan.instances.is_empty() {
            match self.instances.as_ref().filter(|buffer| buffer.bytes >= size_of_val(&plan.instances[..])) {
                Some(buffer) => device.context.write_part(buffer, &plan.instances, 0..plan.instances.len()),
                None => self.instances = Some(device.buffer(D3D11_BIND_VERTEX_BUFFER, &plan.instances)?),
            }
        }
        Ok(())
    }

    fn upload_edges(&mut self, geometry: &mut Geometry) -> Result<(), Error> {
        let (changed, texels) = (geometry.take_changed_rows(), geometry.texels());
        self.edges.take_if(|edges| edges.bytes != size_of_val(texels));
        match &self.edges {
            Some(edges) => {
                for rows in changed {
                    let [start, end] = [rows.start, rows.end].map(|row| (row * HEAP_WIDTH) as usize);
                    self.device.context.write_part(edges, texels, start..end);
                }
            }
            None if texels.is_empty() => {}
            None => self.edges = Some(self.device.buffer(D3D11_BIND_VERTEX_BUFFER, texels)?),
        }
        Ok(())
    }

    pub fn render(&mut self, config: &Config, host: &mut dyn FnMut(&HostDraw)) {
        let (Some(plan), Some(maps)) = (self.pending.take(), self.current_maps()) else { return };
        if let Some([result, _]) = maps.blurred.get() {
            // Shadows are sharp until this frame's depth buffer arrives.
            self.device.context.clear_color(&result.output);
        }
        if !plan.passes.is_empty() {
            let _saved = SavedState::new(&self.device.context);
            frame::execute(self, config, maps, &plan, host);
        }
    }

    pub fn observe_depth(&mut self, config: &Config, depth: &ID3D11ShaderResourceView) -> Result<(), Error> {
        self.device.check_owns(depth)?;
        let shape =
            device::describe(depth).ok_or(Error::Invalid { what: "the depth buffer", why: "its view is not 2D" })?;
        let Some(camera) = self.camera.filter(|_| !config.is_level_9()) else { return Ok(()) };
        let _saved = SavedState::new(&self.device.context);
        self.observer.bind((&self.device, &self.objects.cover), depth, shape)?;
        if config.blurs() {
            screen::blur(self, config, shape.0)?;
        }
        self.awaits_depth = false;
        self.observer.summarise((&self.device, &self.objects.cover), camera, shape.0)
    }
}
