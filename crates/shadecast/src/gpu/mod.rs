//! Every object on the device. All are made from here, so that they can be made again on a new one.

mod allocator;
mod assets;
mod bindings;
mod blur;
mod capabilities;
mod frame;
mod helpers;
mod hosted;
mod maps;
mod observe;
mod owned;
mod pass;
mod pipelines;
mod readback;
mod timer;
mod upload;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use shadecast_core::backend::{Config, DepthGrid, Plan, Scene};

use crate::shader::Lookup;
use crate::{Camera, Error, Stats};
pub(crate) use allocator::Failure;
use allocator::{Allocator, Purpose};
use assets::Assets;
use bindings::{Bindings, Bound};
use blur::{Blur, BlurInputs};
pub(crate) use capabilities::capabilities;
use frame::Frame;
use maps::CameraMaps;
use observe::{DepthBuffer, Observer};
use owned::Owned;
use pipelines::Pipelines;
pub(crate) use pipelines::Style;
use timer::Timer;
use upload::Uploads;

pub(crate) struct Gpu {
    pub bindings: Bindings,
    /// What shaders read for the camera last prepared.
    pub bound: Bound,
    pub host_layout: wgpu::BindGroupLayout,
    device: wgpu::Device,
    allocator: Allocator,
    lookup: Lookup,
    assets: Assets,
    pipelines: Pipelines,
    geometry: Option<Owned<wgpu::TextureView>>,
    cameras: HashMap<u32, CameraMaps>,
    /// The camera last prepared, unless its frame was skipped.
    camera: Option<Camera>,
    /// Frames that are prepared and not yet recorded.
    pending: Vec<Frame>,
    observer: Observer,
    blur: Blur,
    timer: Option<Timer>,
}

impl Gpu {
    pub fn new(device: &wgpu::Device, config: &Config) -> Result<Self, Error> {
        let mut allocator = Allocator::new(device);
        allocator.check_alive()?;
        let (lookup, assets) = (Lookup::new(config), Assets::new(device));
        let bindings = Bindings::new(&allocator, lookup.cubes)?;
        Ok(Self {
            bound: bindings.bind(device, bindings.empty.clone()),
            bindings,
            host_layout: hosted::layout(device),
            device: device.clone(),
            lookup,
            pipelines: Pipelines::new(device, &assets.mask_layout),
            assets,
            geometry: None,
            cameras: HashMap::new(),
            camera: None,
            pending: Vec::new(),
            observer: Observer::new(&allocator)?,
            blur: Blur::default(),
            timer: Timer::new(&allocator)?,
            allocator,
        })
    }

    /// After an error nothing has changed.
    pub fn configure(&mut self, config: &Config) -> Result<(), Error> {
        let lookup = Lookup::new(config);
        if self.lookup.cubes != lookup.cubes {
            self.bindings = Bindings::new(&self.allocator, lookup.cubes)?;
            self.skip_frame();
        }
        self.lookup = lookup;
        Ok(())
    }

    pub fn check(&mut self, device: &wgpu::Device) -> Result<(), Error> {
        self.allocator.check_alive()?;
        if *device == self.device { Ok(()) } else { Err(Error::WrongDevice) }
    }

    /// A refusal that a browser has reported since the last call. Every submit that used the refused resource was
    /// dropped whole, uploads included, so only [`start_over`](Self::start_over) mends it.
    pub fn late_refusal(&mut self) -> Option<Failure> {
        self.allocator.late_refusal()
    }

    /// Replaces every texture and buffer, and returns the ids of the cameras that had maps. The host's pipelines stay
    /// valid, since WebGPU compares layouts by their entries.
    pub fn start_over(&mut self, config: &Config) -> Result<Vec<u32>, Error> {
        let fresh = Self::new(&self.device, config)?;
        let old = std::mem::replace(self, fresh);
        (self.pipelines, self.blur) = (old.pipelines, old.blur);
        Ok(old.cameras.into_keys().collect())
    }

    /// Frees every camera's maps, to make room for smaller ones.
    pub fn release_maps(&mut self) {
        self.cameras.clear();
        self.skip_frame();
    }

    /// The depth summaries that have come back, oldest first.
    pub fn depth_grids(&mut self) -> Vec<DepthGrid> {
        self.observer.collect()
    }

    /// Withdraws a camera's frame if it was never recorded, and returns whether there was one.
    pub fn withdraw(&mut self, camera: u32) -> bool {
        let is_pending = self.pending.iter().any(|frame| frame.camera == camera);
        if is_pending {
            self.discard(camera);
        }
        is_pending
    }

    /// Forgets that a camera's last plan and its uploads were ever made.
    fn discard(&mut self, camera: u32) {
        self.pending.retain(|frame| frame.camera != camera);
        self.cameras.entry(camera).and_modify(|maps| maps.table.clear());
    }

    pub fn skip_frame(&mut self) {
        (self.bound, self.camera) = (self.bindings.bind(&self.device, self.bindings.empty.clone()), None);
    }

    /// Stages a plan for `render`. After an error, none of it is executed.
    pub fn prepare(&mut self, queue: &wgpu::Queue, scene: &Scene, plan: &Plan<'_>) -> Result<Stats, Failure> {
        let (camera, mut stats) = (plan.camera.id(), plan.stats);
        self.cameras.retain(|id, _| plan.live_cameras.contains(id));
        let frame = self.stage(queue, scene, plan, &mut stats).inspect_err(|_| self.discard(camera))?;
        let resources = self.cameras[&camera].resources(self.geometry.as_ref(), &self.bindings.empty);
        if resources != self.bound.resources {
            self.bound = self.bindings.bind(&self.device, resources);
        }

        let geometry_texels = self.geometry.as_deref().map_or([0; 2], helpers::size_of_view).map(u64::from);
        stats.geometry_bytes = self.assets.bytes + 16 * geometry_texels[0] * geometry_texels[1];
        frame.count(&mut stats);
        stats.gpu_time = self.timer.as_mut().and_then(|timer| timer.latest(queue));
        self.camera = Some(plan.camera);
        self.pending.push(frame);
        Ok(stats)
    }

    fn stage(
        &mut self,
        queue: &wgpu::Queue,
        scene: &Scene,
        plan: &Plan<'_>,
        stats: &mut Stats,
    ) -> Result<Frame, Failure> {
        let (allocator, style, mut uploads) = (&self.allocator, Style::new(plan.config), Uploads::default());
        let (camera, commands) = (&plan.camera, &plan.commands);
        let (size, limit) = (size_of_val(&commands.instances[..]) as u64, self.device.limits().max_buffer_size);
        if size > limit {
            return Err(Error::TooLarge { what: "the size in bytes of the frame's instances", size, limit }.into());
        }
        self.assets.update(allocator, queue, scene)?;
        upload::update_geometry(allocator, queue, &mut self.geometry, &plan.geometry, &mut uploads)?;
        let maps = match self.cameras.entry(camera.id()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(CameraMaps::new(allocator)?),
        };
        maps.resize(allocator, plan, style.formats)?;
        stats.light_uploads = maps.stage(allocator, plan, &mut uploads)?.into();

        let usage = wgpu::BufferUsages::VERTEX;
        let vertices = |bytes| allocator.filled_buffer(queue, Purpose::Frame, "shadecast instances", bytes, usage);
        let buffers = match commands.passes.is_empty() {
            true => None,
            false => Some([
                vertices(bytemuck::cast_slice(&commands.instances))?,
                vertices(bytemuck::cast_slice(&commands.blits))?,
            ]),
        };
        let mut meshes = HashMap::new();
        for draw in commands.passes.iter().flat_map(|pass| &pass.draws) {
            meshes.entry(draw.mesh).or_insert_with(|| self.assets.meshes[&draw.mesh].clone());
        }
        Ok(Frame {
            camera: camera.id(),
            style,
            far_depth: plan.config.far_depth(),
            host_matrices: hosted::Matrices::new(allocator, queue, &self.host_layout, &commands.passes)?,
            commands: commands.clone(),
            uploads: uploads.stage(allocator, queue)?,
            maps: maps.maps.clone(),
            meshes,
            geometry: self.geometry.clone(),
            buffers,
        })
    }

    pub fn check_group(&self, group: u32) -> Result<(), Error> {
        let (size, limit) = (group.into(), self.device.limits().max_bind_groups.saturating_sub(1).into());
        if size > limit { Err(Error::TooLarge { what: "the bind group's number", size, limit }) } else { Ok(()) }
    }

    pub fn render(&mut self, encoder: &mut wgpu::CommandEncoder, host: &mut hosted::Callback<'_>) {
        let frames = std::mem::take(&mut self.pending);
        for frame in &frames {
            frame.record(&self.device, encoder, &mut self.pipelines, self.timer.as_ref(), host);
            if let Some(timer) = &mut self.timer {
                timer.finish(&self.allocator, encoder, !frame.commands.passes.is_empty());
            }
        }
        // What is bound is for the host's passes, which follow.
        let timer = self.timer.as_ref();
        self.allocator.hold(encoder, || (frames, self.bound.resources.clone(), timer.map(Timer::resources)));
    }

    pub fn observe_depth(&mut self, encoder: &mut wgpu::CommandEncoder, depth: &wgpu::Texture) -> Result<(), Error> {
        let depth = DepthBuffer::new(&self.device, depth, &self.pipelines.nearest, self.lookup.gathers)?;
        let Some(camera) = &self.camera else { return Ok(()) };
        let blurred = self.cameras.get(&camera.id()).and_then(|maps| maps.maps.blurred.as_ref());
        if let Some(textures) = blurred.filter(|_| self.lookup.blurs) {
            if depth.size != camera.size() {
                return Err(Error::Invalid {
                    what: "the depth buffer",
                    why: "for a blur it must be of the camera's size",
                });
            }
            let (lookup, bindings, resources) = (self.lookup, &self.bindings, &self.bound.resources);
            self.blur.record(
                &self.device,
                encoder,
                BlurInputs { lookup, bindings, resources, depth: &depth, textures },
            );
        }
        self.observer.record(&self.allocator, encoder, camera, &depth);
        self.allocator
            .hold(encoder, || (self.observer.summary.clone(), blurred.cloned(), self.bound.resources.clone()));
        Ok(())
    }
}
