//! Every object on the device. All are made from here, so that they can be made again on a new one.

mod assets;
mod bindings;
mod blur;
mod frame;
mod helpers;
mod hosted;
mod maps;
mod observe;
mod pipelines;
mod readback;
mod timer;
mod upload;

use std::collections::HashMap;

use shadecast_core::backend::{Capabilities, Config, DepthGrid, Plan, Scene};

use crate::shader::Lookup;
use crate::{Camera, Depth, Error, Stats};
use assets::Assets;
use bindings::{Bindings, Bound};
use blur::Blur;
use frame::Frame;
use maps::CameraMaps;
use observe::{DepthBuffer, Observer};
use pipelines::Pipelines;
pub(crate) use pipelines::Style;
use timer::Timer;
use upload::Uploads;

pub(crate) fn capabilities(device: &wgpu::Device) -> Capabilities {
    let limits = device.limits();
    // A device does not tell whether it has cube arrays and gather. Those that lack them lack compute too.
    let computes = limits.max_compute_invocations_per_workgroup > 0;
    Capabilities {
        max_texture_size: limits.max_texture_dimension_2d,
        max_buffer_bytes: limits.max_buffer_size,
        max_cube_layers: if computes { limits.max_texture_array_layers } else { 0 },
        cubes_beside_rays: true,
        gathers: computes,
        max_depth: Depth::Bits32,
        draws_many_views: device.features().contains(wgpu::Features::CLIP_DISTANCES),
        draws_many_layers: false,
        emulates_gather: true,
        fine_depth_near_zero: device.adapter_info().backend != wgpu::Backend::Gl,
    }
}

pub(crate) struct Gpu {
    pub bindings: Bindings,
    /// What shaders read for the camera last prepared.
    pub bound: Bound,
    pub host_layout: wgpu::BindGroupLayout,
    device: wgpu::Device,
    lookup: Lookup,
    assets: Assets,
    pipelines: Pipelines,
    geometry: Option<wgpu::TextureView>,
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
        check_alive(device)?;
        let (lookup, assets) = (Lookup::new(config), Assets::new(device));
        let bindings = Bindings::new(device, lookup.cubes);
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
            observer: Observer::new(device),
            blur: Blur::default(),
            timer: Timer::new(device),
        })
    }

    pub fn configure(&mut self, config: &Config) {
        let lookup = Lookup::new(config);
        if std::mem::replace(&mut self.lookup, lookup).cubes != lookup.cubes {
            self.bindings = Bindings::new(&self.device, lookup.cubes);
            self.skip_frame();
        }
    }

    pub fn check(&self, device: &wgpu::Device) -> Result<(), Error> {
        check_alive(&self.device)?;
        if *device == self.device { Ok(()) } else { Err(Error::WrongDevice) }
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
    pub fn prepare(&mut self, queue: &wgpu::Queue, scene: &Scene, plan: &Plan<'_>) -> Result<Stats, Error> {
        let (camera, mut stats) = (plan.camera.id(), plan.stats);
        let frame = self.stage(queue, scene, plan, &mut stats).inspect_err(|_| self.discard(camera))?;
        let resources = self.cameras[&camera].resources(self.geometry.as_ref(), &self.bindings.empty);
        if resources != self.bound.resources {
            self.bound = self.bindings.bind(&self.device, resources);
        }
        self.cameras.retain(|id, _| plan.live_cameras.contains(id));

        let geometry_texels = self.geometry.as_ref().map_or([0; 2], helpers::size_of_view).map(u64::from);
        stats.geometry_bytes = self.assets.bytes + 16 * geometry_texels[0] * geometry_texels[1];
        stats.draw_calls = frame.draw_calls();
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
    ) -> Result<Frame, Error> {
        let (device, style, mut uploads) = (&self.device, Style::new(plan.config), Uploads::default());
        let (camera, commands) = (&plan.camera, &plan.commands);
        let (size, limit) = (size_of_val(&commands.instances[..]) as u64, device.limits().max_buffer_size);
        if size > limit {
            return Err(Error::TooLarge { what: "the size in bytes of the frame's instances", size, limit });
        }
        self.assets.update(device, queue, scene)?;
        upload::update_geometry((device, queue), &mut self.geometry, &plan.geometry, &mut uploads);
        let maps = self.cameras.entry(camera.id()).or_insert_with(|| CameraMaps::new(device));
        stats.light_uploads = maps.update(device, plan, style.formats, &mut uploads).into();

        let vertices = |bytes| helpers::filled_buffer(device, "shadecast instances", bytes, wgpu::BufferUsages::VERTEX);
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
            host_matrices: hosted::Matrices::new(device, &self.host_layout, &commands.passes)?,
            commands: commands.clone(),
            uploads: uploads.stage(device)?,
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
        for frame in self.pending.drain(..) {
            frame.record(&self.device, encoder, &mut self.pipelines, self.timer.as_ref(), host);
            if let Some(timer) = &mut self.timer {
                timer.finish(&self.device, encoder, !frame.commands.passes.is_empty());
            }
        }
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
            self.blur.record(
                (&self.device, encoder),
                (self.lookup, &self.bindings, &self.bound.resources),
                &depth,
                textures,
            );
        }
        self.observer.record(&self.device, encoder, camera, &depth);
        Ok(())
    }
}

/// The device's callback for a loss belongs to the host, so the library asks by making a buffer.
fn check_alive(device: &wgpu::Device) -> Result<(), Error> {
    helpers::filled_buffer(device, "shadecast probe", &[], wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC)
        .map(drop)
}
