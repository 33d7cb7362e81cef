//! Creates every texture, buffer and pipeline, and finds out when the device refuses one or is lost. It never waits.
//!
//! Memory is asked for under an out-of-memory error scope. Natively that has its answer at once. On a browser's WebGPU the
//! answer comes later, when the resource is already in use.

use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

use shadecast_core::backend::{Bytes, Counted, Counters, Failure, Shortage};
use wgpu::{BufferUsages, WasmNotSend};

use super::helpers::{self, Pipeline};
use super::owned::{Owned, Resource, Retired};
use super::ring::{Ring, Staging};
use crate::Error;

/// `E_OUTOFMEMORY`, which is what the Direct3D 11 back end reports.
const OUT_OF_MEMORY: i32 = 0x8007_000E_u32.cast_signed();
const STAGING: BufferUsages = BufferUsages::MAP_WRITE.union(BufferUsages::COPY_SRC);

/// What memory is for, which decides what a refusal leads to.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// `map_bytes` counts all the maps of the plan that asks.
    Maps {
        map_bytes: u64,
    },
    Geometry {
        rows: u32,
    },
    Mesh,
    Mask,
    Blur,
    Screen,
    Queries,
    /// Instances, constants, read-backs and other small things.
    Frame,
}

impl Purpose {
    fn refusal(self) -> Failure {
        let (what, shortage) = match self {
            Self::Maps { map_bytes } => ("memory for the maps", Some(Shortage::Maps { map_bytes })),
            Self::Geometry { rows } => ("memory for the ray-tracing data", Some(Shortage::Geometry { rows })),
            Self::Queries => ("memory for ray queries", Some(Shortage::Queries)),
            Self::Mesh => ("memory for a mesh", None),
            Self::Mask => ("memory for a mask", None),
            Self::Blur => ("memory for the blur", None),
            Self::Screen => ("memory for the screen pass", None),
            Self::Frame => ("memory for a frame's data", None),
        };
        Failure { error: Error::Refused { what, code: OUT_OF_MEMORY }, shortage }
    }
}

trait ErrorScope: Future<Output = Option<wgpu::Error>> + WasmNotSend {}
impl<T: Future<Output = Option<wgpu::Error>> + WasmNotSend> ErrorScope for T {}

/// A popped error scope, whose answer may not have come.
pub(super) struct Verdict(Pin<Box<dyn ErrorScope>>);

impl Verdict {
    pub fn of(scope: wgpu::ErrorScopeGuard) -> Self {
        Self(Box::pin(scope.pop()))
    }

    /// Whether the scope caught an error.
    pub fn poll(&mut self) -> Poll<bool> {
        self.0.as_mut().poll(&mut Context::from_waker(Waker::noop())).map(|error| error.is_some())
    }
}

pub(super) struct Allocator {
    pub device: wgpu::Device,
    pub counters: Counters,
    /// The resources that wait to be destroyed. Only a browser's WebGPU needs that.
    retired: Option<Arc<Retired>>,
    /// Creations that the browser has not answered.
    unanswered: Mutex<Vec<(Purpose, Verdict)>>,
    /// Whether a fence has failed to map.
    lost: Arc<AtomicBool>,
    /// In a browser, the mapped buffer that the last check for a loss left for the next.
    probe: Option<Owned<wgpu::Buffer>>,
    /// Whether the back end tells of a refusal at once. OpenGL never does.
    refuses_at_once: bool,
    /// Whether a read-back buffer may be used again. Chromium's WebGL2 warns of that.
    reuses_readbacks: bool,
    ring: Mutex<Ring>,
    /// The target of the copy that tries a host's buffer.
    trial: Option<Owned<wgpu::Buffer>>,
}

impl Allocator {
    pub fn new(device: &wgpu::Device) -> Self {
        let backend = device.adapter_info().backend;
        Self {
            device: device.clone(),
            retired: (backend == wgpu::Backend::BrowserWebGpu).then(Arc::default),
            unanswered: Mutex::default(),
            lost: Arc::default(),
            probe: None,
            refuses_at_once: !matches!(backend, wgpu::Backend::BrowserWebGpu | wgpu::Backend::Gl),
            reuses_readbacks: !(cfg!(target_family = "wasm") && backend == wgpu::Backend::Gl),
            ring: Mutex::default(),
            trial: None,
            counters: Counters::default(),
        }
    }

    fn create<T: Clone>(
        &self,
        purpose: Purpose,
        kind: fn(T) -> Resource,
        create: impl FnOnce(&wgpu::Device) -> T,
    ) -> Result<Owned<T>, Failure> {
        Ok(Owned::new(self.try_to(purpose, create)?, kind, self.retired.as_ref()))
    }

    /// Creates something with no owner, which suits what no browser has.
    pub fn try_to<T>(&self, purpose: Purpose, create: impl FnOnce(&wgpu::Device) -> T) -> Result<T, Failure> {
        self.counters.add(Counted::Resource);
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let created = create(&self.device);
        let mut verdict = Verdict::of(scope);
        match verdict.poll() {
            Poll::Ready(true) => return Err(purpose.refusal()),
            Poll::Ready(false) => {}
            Poll::Pending => self.unanswered.lock().unwrap_or_else(PoisonError::into_inner).push((purpose, verdict)),
        }
        Ok(created)
    }

    /// The first refusal that a browser has reported since the last call.
    pub fn late_refusal(&mut self) -> Option<Failure> {
        let mut refusal = None;
        self.unanswered.get_mut().unwrap_or_else(PoisonError::into_inner).retain_mut(|(purpose, verdict)| {
            let refused = verdict.poll();
            if refused == Poll::Ready(true) {
                refusal.get_or_insert(purpose.refusal());
            }
            refused.is_pending()
        });
        refusal
    }

    /// A texture, by a view of all of it. With more than one layer it is a cube array.
    pub fn texture(
        &self,
        purpose: Purpose,
        descriptor: &wgpu::TextureDescriptor<'_>,
    ) -> Result<Owned<wgpu::TextureView>, Failure> {
        let texture = self.create(purpose, Resource::Texture, |device| device.create_texture(descriptor))?;
        let dimension = Some(super::helpers::bound_dimension(texture.depth_or_array_layers()));
        Ok(texture.share(texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() })))
    }

    pub fn buffer(
        &self,
        purpose: Purpose,
        descriptor: &wgpu::BufferDescriptor<'_>,
    ) -> Result<Owned<wgpu::Buffer>, Failure> {
        self.create(purpose, Resource::Buffer, |device| device.create_buffer(descriptor))
    }

    pub fn queries(&self, descriptor: &wgpu::QuerySetDescriptor<'_>) -> Result<Owned<wgpu::QuerySet>, Failure> {
        self.create(Purpose::Frame, Resource::Queries, |device| device.create_query_set(descriptor))
    }

    pub fn render_pipeline(&self, pipeline: Pipeline<'_>) -> wgpu::RenderPipeline {
        self.counters.add(Counted::Pipeline);
        pipeline.build(&self.device)
    }

    pub fn compute_pipeline<'a>(
        &self,
        layouts: impl IntoIterator<Item = &'a wgpu::BindGroupLayout>,
        source: String,
        entry_point: &str,
    ) -> wgpu::ComputePipeline {
        self.counters.add(Counted::Pipeline);
        helpers::compute_pipeline(&self.device, layouts, source, entry_point)
    }

    /// A buffer that starts out with these bytes, whose length is a multiple of 4.
    pub fn filled_buffer(
        &self,
        queue: &wgpu::Queue,
        purpose: Purpose,
        label: &str,
        bytes: &[u8],
        usage: BufferUsages,
    ) -> Result<Owned<wgpu::Buffer>, Failure> {
        let size = bytes.len().max(4) as u64;
        let buffer = self.buffer(purpose, &helpers::buffer_descriptor(label, size, usage | BufferUsages::COPY_DST))?;
        self.check_staging_room(purpose, size)?;
        // wgpu panics if a browser refuses to map a buffer at its creation.
        queue.write_buffer(&buffer, 0, bytes);
        self.counters.add(Counted::Copy);
        Ok(buffer)
    }

    pub fn ring(&self) -> MutexGuard<'_, Ring> {
        self.ring.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A buffer from the ring. After a refusal the ring lets go of all that it holds, to make room.
    pub fn ring_buffer(&self, purpose: Purpose, size: u64, usage: BufferUsages) -> Result<Staging, Failure> {
        let create = |size| {
            let descriptor = helpers::buffer_descriptor("shadecast staging", size, usage);
            self.buffer(purpose, &wgpu::BufferDescriptor { mapped_at_creation: usage == STAGING, ..descriptor })
        };
        if usage.contains(BufferUsages::MAP_READ) && !self.reuses_readbacks {
            return create(size).map(Staging::used_once);
        }
        let mut ring = self.ring();
        ring.take((size, usage), self.device.limits().max_buffer_size, create).inspect_err(|_| *ring = Ring::default())
    }

    /// A buffer to copy these pieces from, each of which is at its offset. Outside a browser it is mapped, which saves a
    /// copy.
    pub fn staging_buffer(
        &self,
        queue: &wgpu::Queue,
        purpose: Purpose,
        pieces: &[(usize, Bytes)],
    ) -> Result<Staging, Failure> {
        let size = pieces.last().map_or(0, |(offset, bytes)| offset + bytes.len()) as u64;
        if self.retired.is_some() {
            let staging = self.ring_buffer(purpose, size, BufferUsages::COPY_SRC | BufferUsages::COPY_DST)?;
            pieces.iter().for_each(|(offset, bytes)| queue.write_buffer(&staging.buffer, *offset as u64, bytes));
            return Ok(staging);
        }
        let staging = self.ring_buffer(purpose, size, STAGING)?;
        let mut mapped = staging.buffer.get_mapped_range_mut(..).map_err(|_| Error::DeviceLost)?;
        pieces.iter().for_each(|(offset, bytes)| mapped.slice(*offset..offset + bytes.len()).copy_from_slice(bytes));
        drop(mapped);
        staging.buffer.unmap();
        Ok(staging)
    }

    /// Whether a buffer of the host's, which can be copied from, is on another device or is destroyed. A browser does not
    /// tell in time.
    pub fn is_foreign(&mut self, buffer: &wgpu::Buffer) -> Result<bool, Failure> {
        let descriptor = helpers::buffer_descriptor("shadecast trial", 4, BufferUsages::COPY_DST);
        let target = self.trial.take().map_or_else(|| self.buffer(Purpose::Frame, &descriptor), Ok)?;
        let target = self.trial.insert(target);
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(buffer, 0, target, 0, buffer.size().min(4) / 4 * 4);
        drop(encoder.finish());
        Ok(Verdict::of(scope).poll() == Poll::Ready(true))
    }

    /// Call it before the queue writes this many bytes. If wgpu's own staging buffer is refused it gives up the whole
    /// device, so this tries one like it first.
    pub fn check_staging_room(&self, purpose: Purpose, bytes: u64) -> Result<(), Failure> {
        if self.refuses_at_once {
            let size = bytes.min(self.device.limits().max_buffer_size);
            self.buffer(purpose, &helpers::buffer_descriptor("shadecast trial", size, STAGING))?;
        }
        Ok(())
    }

    /// The device's callback for a loss belongs to the host, so the library asks by mapping a buffer.
    ///
    /// Natively a lost device refuses that at once. A browser goes on mapping new buffers, but `destroy` unmaps those
    /// that there are, and after any loss a fence fails.
    pub fn check_alive(&mut self) -> Result<(), Error> {
        if self.retired.is_none() && self.reports_errors() {
            return Ok(());
        }
        let is_unmapped = |probe: &Owned<wgpu::Buffer>| probe.get_mapped_range_mut(..).is_err();
        let descriptor = helpers::buffer_descriptor("shadecast probe", 4, STAGING);
        // A device that is out of memory is not lost.
        let mut probe =
            self.buffer(Purpose::Frame, &wgpu::BufferDescriptor { mapped_at_creation: true, ..descriptor }).ok();
        if self.retired.is_some() {
            std::mem::swap(&mut probe, &mut self.probe);
            self.fence(None, ());
        }
        self.lost.fetch_or(probe.as_ref().is_some_and(is_unmapped), Ordering::Relaxed);
        if self.lost.load(Ordering::Relaxed) { Err(Error::DeviceLost) } else { Ok(()) }
    }

    /// A lost device reports no errors, so one that refuses an invalid sampler is alive. Asking that creates nothing.
    fn reports_errors(&self) -> bool {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let label = Some("shadecast probe, invalid on purpose");
        drop(self.device.create_sampler(&wgpu::SamplerDescriptor { label, lod_min_clamp: -1.0, ..Default::default() }));
        Verdict::of(scope).poll() == Poll::Ready(true)
    }

    /// Keeps `owners` until the encoder is submitted or dropped, where their resources would be destroyed without them.
    pub fn hold<T: WasmNotSend + 'static>(&self, encoder: &wgpu::CommandEncoder, owners: impl FnOnce() -> T) {
        if self.retired.is_some() {
            self.fence(Some(encoder), owners());
        }
    }

    /// In a browser, maps a small buffer, now or once the encoder is submitted. The callback drops `owners` and destroys
    /// what is retired. It cannot run before the host returns to the event loop, so the host's other encoders have time
    /// to be submitted too. Unlike the callback of `on_submitted_work_done`, it need not be `Send`.
    fn fence(&self, encoder: Option<&wgpu::CommandEncoder>, owners: impl WasmNotSend + 'static) {
        let Some(retired) = self.retired.clone() else { return };
        let descriptor = helpers::buffer_descriptor("shadecast fence", 4, BufferUsages::MAP_READ);
        let Ok(fence) = self.buffer(Purpose::Frame, &descriptor) else { return };
        let (buffer, lost) = (wgpu::Buffer::clone(&fence), self.lost.clone());
        let callback = move |mapped: Result<(), wgpu::BufferAsyncError>| {
            lost.fetch_or(mapped.is_err(), Ordering::Relaxed);
            drop((owners, fence));
            retired.destroy_all();
        };
        match encoder {
            Some(encoder) => encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., callback),
            None => buffer.map_async(wgpu::MapMode::Read, .., callback),
        }
    }
}

impl Drop for Allocator {
    fn drop(&mut self) {
        self.fence(None, ());
    }
}
