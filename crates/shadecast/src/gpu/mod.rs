//! Every object on the device. All are made from here, so that they can be made again on a new one.

mod allocator;
mod bindings;
mod blur;
mod capabilities;
mod deform;
mod depth_passes;
mod frame;
mod frame_data;
mod helpers;
mod hosted;
mod map;
mod maps;
mod masks;
mod observe;
mod owned;
mod pass;
mod pipelines;
mod queries;
mod readback;
mod ring;
mod screen;
mod store;
mod submission;
mod timer;
mod upload;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use shadecast_core::backend::{
    Backend, BufferId, Config, Counters, DepthGrid, DeviceMasks, Failure, FrameTimes, HostBuffers, Lookup, Loss,
    PipelineList, Plan, Scene, ScreenReport, ScreenTicket,
};

use crate::shader::ScreenVariant;
use crate::{Camera, Error, Rays, Stats};
use allocator::{Allocator, Purpose};
use bindings::{Bindings, Bound};
use blur::Blur;
pub(crate) use capabilities::capabilities;
use frame::{Frame, MeshBuffers};
use maps::CameraMaps;
use observe::{DepthKind, Observer};
pub(crate) use pipelines::Style;
use pipelines::{Key, Pipelines};
use screen::ScreenPass;
pub(crate) use screen::depth_info;
use store::Store;
use submission::Submissions;
use timer::Timer;
use upload::{Staged, Uploads};

/// The steps of this many plans may wait for a `render`, beyond one for each camera. More would hold their memory for a host
/// that never renders, and fewer upload everything again for one that often prepares twice.
const MOST_WITHDRAWN: usize = 8;

/// What `render` has to record, in order.
enum Pending {
    Steps(Staged),
    Frame(Box<Frame>),
}

impl Pending {
    fn is_frame_of(&self, camera: u32) -> bool {
        matches!(self, Self::Frame(frame) if frame.camera == camera)
    }
}

pub(crate) struct Gpu {
    pub bindings: Bindings,
    /// What shaders read for the camera last prepared.
    pub bound: Bound,
    pub host_layout: wgpu::BindGroupLayout,
    device: wgpu::Device,
    allocator: Allocator,
    lookup: Lookup,
    masks: DeviceMasks<owned::Owned<wgpu::BindGroup>>,
    store: Store,
    pipelines: Pipelines,
    cameras: HashMap<u32, CameraMaps>,
    /// The camera last prepared, unless its frame was skipped.
    camera: Option<Camera>,
    pending: Vec<Pending>,
    observer: Observer,
    blur: Blur,
    screen: ScreenPass,
    /// The queue of the last `prepare`.
    queue: Option<wgpu::Queue>,
    timer: Timer,
    submissions: Submissions,
}

impl Gpu {
    pub fn new(device: &wgpu::Device, config: &Config) -> Result<Self, Error> {
        let mut allocator = Allocator::new(device);
        allocator.check_alive()?;
        capabilities::check_bindings(device)?;
        let bindings = Bindings::new(&allocator, config.lookup.cubes).map_err(|it| it.error)?;
        Ok(Self {
            bound: bindings.bind(device, bindings.empty.clone()),
            bindings,
            host_layout: hosted::layout(device),
            device: device.clone(),
            lookup: config.lookup,
            pipelines: Pipelines::new(device),
            masks: DeviceMasks::default(),
            store: Store::default(),
            cameras: HashMap::new(),
            camera: None,
            pending: Vec::new(),
            observer: Observer::new(&allocator).map_err(|it| it.error)?,
            blur: Blur::default(),
            screen: ScreenPass::default(),
            queue: None,
            timer: Timer::new(&allocator).map_err(|it| it.error)?,
            submissions: Submissions::default(),
            allocator,
        })
    }

    /// Takes on a config's bindings. After an error nothing has changed.
    pub fn configure(&mut self, config: &Config) -> Result<(), Error> {
        if self.lookup.cubes != config.lookup.cubes {
            self.bindings = Bindings::new(&self.allocator, config.lookup.cubes).map_err(|it| it.error)?;
            self.skip_frame();
        }
        self.lookup = config.lookup;
        Ok(())
    }

    /// A host that has replaced a lost device is told of the loss, so that it rebuilds.
    pub fn check_device(&mut self, device: &wgpu::Device) -> Result<(), Error> {
        if *device == self.device { Ok(()) } else { self.check_alive().and(Err(Error::WrongDevice)) }
    }

    /// Replaces every texture and buffer. The host's pipelines stay valid, since WebGPU compares layouts by their entries.
    fn start_over(&mut self, config: &Config) -> Result<(), Error> {
        let fresh = Self::new(&self.device, config)?;
        let old = std::mem::replace(self, fresh);
        (self.pipelines, self.blur, self.screen) = (old.pipelines, old.blur, old.screen);
        (self.observer.pipelines, self.screen.readbacks) = (old.observer.pipelines, Default::default());
        Ok(())
    }

    /// Checks a buffer in which the host has vertices.
    pub fn check_buffer(&mut self, buffer: &wgpu::Buffer) -> Result<(), Error> {
        if !buffer.usage().contains(wgpu::BufferUsages::COPY_SRC) {
            return Err(Error::Invalid { what: "the vertex buffer", why: "it lacks the COPY_SRC usage" });
        }
        if self.allocator.is_foreign(buffer).map_err(|it| it.error)? { Err(Error::WrongDevice) } else { Ok(()) }
    }

    fn is_pending(&self, camera: u32) -> bool {
        self.pending.iter().any(|pending| pending.is_frame_of(camera))
    }

    /// Forgets that a camera's last frame was ever planned. The plan's steps stand.
    fn discard(&mut self, camera: u32) {
        self.pending.retain(|pending| !pending.is_frame_of(camera));
        self.cameras.entry(camera).and_modify(|maps| maps.table = Default::default());
    }

    fn bind_camera(&mut self, camera: u32) {
        let resources = self.cameras[&camera].resources(self.store.geometry.as_ref(), &self.bindings.empty);
        if resources != self.bound.resources {
            self.bound = self.bindings.bind(&self.device, resources);
        }
    }

    fn stage(
        &mut self,
        queue: &wgpu::Queue,
        scene: &Scene,
        plan: &Plan<'_>,
        stats: &mut Stats,
    ) -> Result<Frame, Failure> {
        let (allocator, style, mut uploads) = (&self.allocator, Style::new(plan.config), Uploads::new(&self.device));
        let (camera, commands) = (&plan.camera, &plan.commands);
        stats.geometry_bytes +=
            self.masks.update(scene, |mask| masks::upload(allocator, queue, &self.pipelines.mask_layout, mask))?;
        let maps = match self.cameras.entry(camera.id()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(CameraMaps::new(allocator)?),
        };
        maps.resize(allocator, plan, style.formats)?;
        stats.light_uploads = maps.stage(allocator, plan, &mut uploads)?.into();
        let places = frame_data::stage(allocator, plan, &mut maps.maps.globals, &mut uploads)?;

        let mut meshes = HashMap::new();
        for draw in commands.passes.iter().flat_map(|pass| &pass.draws) {
            let buffer = |id| self.store.buffers[&id].clone();
            meshes.entry(draw.mesh).or_insert_with(|| MeshBuffers {
                positions: buffer(draw.positions.0),
                indices: buffer(BufferId::Indices(draw.template)),
                cutout: draw
                    .mask
                    .map(|mask| (buffer(BufferId::Attributes(draw.template)), self.masks.by_id[&mask].0.clone())),
            });
        }
        Ok(Frame {
            camera: camera.id(),
            style,
            far_depth: plan.config.far_depth(),
            host_matrices: places
                .matrices
                .map(|at| hosted::bind(&self.device, &self.host_layout, &maps.maps.globals, at)),
            commands: commands.clone(),
            uploads: uploads.stage(allocator, queue, Purpose::Frame)?,
            maps: maps.maps.clone(),
            meshes,
            geometry: self.store.geometry.clone(),
            places,
        })
    }

    pub fn check_group(&self, group: u32) -> Result<(), Error> {
        let (size, limit) = (group.into(), self.device.limits().max_bind_groups.saturating_sub(1).into());
        if size > limit { Err(Error::TooLarge { what: "the bind group's number", size, limit }) } else { Ok(()) }
    }

    pub fn render(&mut self, encoder: &mut wgpu::CommandEncoder, host: &mut hosted::Callback<'_>) {
        self.submissions.watch(encoder);
        let recorded = std::mem::take(&mut self.pending);
        for pending in &recorded {
            let (allocator, timer) = (&self.allocator, &mut self.timer);
            timer.end_frame(allocator, encoder);
            match pending {
                Pending::Steps(steps) => steps.record(allocator, encoder, &mut self.pipelines.kernels, timer),
                Pending::Frame(frame) => frame.record(allocator, encoder, &mut self.pipelines, timer, host),
            }
        }
        // What is bound is for the host's passes, which follow.
        self.allocator.hold(encoder, || (recorded, self.bound.resources.clone(), self.timer.resources()));
    }
}

impl Backend for Gpu {
    type Buffer = wgpu::Buffer;
    type Queue = wgpu::Queue;

    /// A browser drops every submit that uses a refused resource, uploads included, and a host may drop an encoder.
    /// Only starting over mends either.
    fn begin(&mut self, config: &Config) -> Result<Option<Loss>, Error> {
        let is_dropped = self.submissions.is_any_dropped();
        if let Some(loss) = self.allocator.late_refusal().map(Loss::Refusal).or(is_dropped.then_some(Loss::Work)) {
            return self.start_over(config).and(Ok(Some(loss)));
        }
        self.check_alive()?;
        self.configure(config)?;
        self.allocator.ring().advance();
        let waiting = self.pending.iter().filter(|pending| matches!(pending, Pending::Steps(_))).count();
        if waiting <= self.cameras.len() + MOST_WITHDRAWN {
            return Ok(None);
        }
        // The frames that wait go too, since they draw from what the steps bring.
        (self.store, self.pending) = Default::default();
        self.release_maps();
        Ok(Some(Loss::Work))
    }

    fn check_alive(&mut self) -> Result<(), Error> {
        self.allocator.check_alive()
    }

    fn depth_grids(&mut self) -> Vec<DepthGrid> {
        self.observer.collect()
    }

    fn screen_reports(&mut self) -> Vec<ScreenReport> {
        self.screen.readbacks.collect(ScreenTicket::read)
    }

    fn frame_times(&mut self, queue: &wgpu::Queue) -> Vec<FrameTimes> {
        self.timer.collect(queue)
    }

    fn counters(&self) -> &Counters {
        &self.allocator.counters
    }

    fn build_pipelines(&mut self, list: &PipelineList) -> Result<(), Error> {
        let (allocator, style, lookup) = (&self.allocator, Style::new(&list.config), list.config.lookup);
        for &op in &list.ops {
            // A pass has the marks attached if any of its ops writes them.
            for has_marks in [op.writes_marks(), style.marks.is_some()] {
                self.pipelines.get(allocator, Key { style, op, has_marks });
            }
        }
        for &kernel in &list.kernels {
            self.pipelines.kernels.pipeline(
                allocator,
                kernel,
                kernel.writes_geometry().then_some(lookup.geometry_width),
            );
        }
        if list.depth_samples == 0 {
            return Ok(());
        }
        let depth = DepthKind::new(&self.device, list.depth_samples, lookup.gathers);
        self.observer.pipeline(allocator, &depth);
        if lookup.blurs {
            self.blur.pipelines(allocator, (lookup, &self.bindings), &depth);
        }
        let PipelineList { has_smooth_normals, has_untraced, depth_samples, .. } = *list;
        // The library's own BVH stands in until the device's structures are built.
        for queries in [false, list.config.rays == Rays::Hardware] {
            let variant =
                ScreenVariant { lookup, is_multisampled: depth_samples > 1, has_smooth_normals, has_untraced, queries };
            for &kernel in &list.screen_kernels {
                self.screen.pipeline(allocator, [&depth.layout, &self.bindings.layout], kernel, variant);
            }
        }
        Ok(())
    }

    fn withdraw(&mut self, camera: u32) -> Option<u32> {
        self.is_pending(camera).then_some(camera).inspect(|_| self.discard(camera))
    }

    fn take_steps(&mut self, queue: &wgpu::Queue, plan: &Plan<'_>, buffers: &HostBuffers<Self>) -> Result<(), Failure> {
        if !plan.steps.is_empty() {
            let staged = self.store.stage((&self.allocator, queue), plan.config, &plan.steps, buffers);
            // Frames that wait own all that they use.
            self.pending.push(Pending::Steps(staged.inspect_err(|_| self.store = Store::default())?));
        }
        Ok(())
    }

    fn take_frame(&mut self, queue: &wgpu::Queue, scene: &Scene, plan: &Plan<'_>) -> Result<Stats, Failure> {
        let (camera, mut stats) = (plan.camera.id(), plan.stats);
        self.cameras.retain(|id, _| plan.live_cameras.contains(id));
        let frame = self.stage(queue, scene, plan, &mut stats).inspect_err(|_| self.discard(camera))?;
        self.bind_camera(camera);

        frame.count(&mut stats);
        (self.camera, self.queue) = (Some(plan.camera), Some(queue.clone()));
        self.pending.push(Pending::Frame(Box::new(frame)));
        Ok(stats)
    }

    fn camera(&self) -> Option<(Camera, bool)> {
        self.camera.map(|camera| (camera, !self.is_pending(camera.id())))
    }

    fn skip_frame(&mut self) {
        (self.bound, self.camera) = (self.bindings.bind(&self.device, self.bindings.empty.clone()), None);
    }

    fn release_maps(&mut self) {
        *self.allocator.ring() = Default::default();
        self.cameras.clear();
        self.skip_frame();
    }

    fn forget_frames(&mut self) {
        self.pending.retain(|pending| matches!(pending, Pending::Steps(_)));
        (self.observer.readbacks, self.screen.readbacks) = Default::default();
        self.release_maps();
    }
}
