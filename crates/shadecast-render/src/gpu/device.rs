//! A device whose errors are returned, not raised as panics.

use std::sync::{Arc, Mutex, PoisonError};

use shadecast::Shadows;
use shadecast_scene::Image;

use super::Readback;
use crate::Error;

/// A graphics device and its queue. Clones share them.
#[derive(Clone, Debug)]
pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    first_error: Arc<Mutex<Option<String>>>,
}

impl Gpu {
    /// Opens the fastest adapter among `backends`, with all its limits and the features that help shadows.
    ///
    /// # Errors
    ///
    /// [`Error::NoAdapter`] if there is none, and [`Error::Device`] if it cannot be opened.
    pub fn open(backends: wgpu::Backends) -> Result<Self, Error> {
        // GL is slow to start, so it is tried only if nothing else is there.
        let adapter = [backends & wgpu::Backends::PRIMARY, backends & wgpu::Backends::SECONDARY]
            .into_iter()
            .find_map(find_adapter)
            .ok_or(Error::NoAdapter)?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Self::request(&adapter))).map_err(failure)?;
        Ok(Self::from_device(device, queue))
    }

    /// What [`open`](Self::open) asks of an adapter.
    pub fn request(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
        let queries = adapter.features() & wgpu::Features::EXPERIMENTAL_RAY_QUERY;
        let mut descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & Shadows::FEATURES | queries,
            required_limits: adapter.limits(),
            ..Default::default()
        };
        if !queries.is_empty() {
            #[expect(unsafe_code, reason = "wgpu has no safe way to turn on ray queries")]
            // SAFETY: this accepts that wgpu may have faults in the feature. Only the shadow library uses it, within
            // the device's limits and with wgpu's validation on.
            let enabled = unsafe { wgpu::ExperimentalFeatures::enabled() };
            descriptor.experimental_features = enabled;
        }
        descriptor
    }

    /// Wraps a device that a window already has. This replaces its handlers for errors and for loss.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let first_error = Arc::new(Mutex::new(None));
        let slot = Arc::clone(&first_error);
        let record = move |message: String| {
            slot.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(message);
        };
        let record_loss = record.clone();
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| record(error.to_string())));
        device.set_device_lost_callback(move |_, message| record_loss(format!("it was lost. {message}")));
        Self { device, queue, first_error }
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// The device's queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// Blocks until the device is idle.
    ///
    /// # Errors
    ///
    /// If the device has ever reported an error, or is lost.
    pub fn wait(&self) -> Result<(), Error> {
        self.check()?;
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(failure)?;
        self.check()
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let error = self.first_error.lock().unwrap_or_else(PoisonError::into_inner).clone();
        error.map_or(Ok(()), |text| Err(Error::Device(text.split_whitespace().collect::<Vec<_>>().join(" "))))
    }

    pub(super) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub(super) fn submit(&self, encoder: wgpu::CommandEncoder) -> Result<(), Error> {
        let commands = encoder.finish();
        self.check()?;
        self.queue.submit([commands]);
        self.check()
    }

    pub(super) fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// `contents` is a whole number of 4-byte words.
    pub(super) fn filled_buffer(&self, label: &str, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        // Mapping at creation would panic where the device refuses the buffer.
        let buffer = self.buffer(label, contents.len() as u64, usage);
        self.queue.write_buffer(&buffer, 0, contents);
        buffer
    }

    pub(super) fn texture(
        &self,
        label: &str,
        size: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureView {
        self.device.create_texture(&descriptor(label, size, 1, format, usage)).create_view(&Default::default())
    }

    /// `levels` are its mip levels, of which there is at least one.
    pub(super) fn image_texture(&self, levels: &[&Image], format: wgpu::TextureFormat) -> wgpu::TextureView {
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let descriptor = descriptor("image", [levels[0].width, levels[0].height], levels.len() as u32, format, usage);
        let texture = self.device.create_texture(&descriptor);
        for (mip_level, &&Image { width, height, ref rgba }) in (0..).zip(levels) {
            let target = wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() };
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * width), ..Default::default() };
            self.queue.write_texture(target, rgba, layout, wgpu::Extent3d { width, height, depth_or_array_layers: 1 });
        }
        texture.create_view(&Default::default())
    }

    /// Binds `resources` from binding 0 up.
    pub(super) fn bind_group<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    /// Waits for a colour texture, and returns its rows with no padding.
    pub(super) fn read(&self, texture: &wgpu::Texture) -> Result<Vec<u8>, Error> {
        let readback = Readback::start(self, texture)?;
        loop {
            self.wait()?;
            // Another thread's poll may have taken the callback, and not yet run it.
            if let Some(bytes) = readback.poll() {
                return bytes;
            }
        }
    }
}

fn find_adapter(backends: wgpu::Backends) -> Option<wgpu::Adapter> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor });
    let options =
        wgpu::RequestAdapterOptions { power_preference: wgpu::PowerPreference::HighPerformance, ..Default::default() };
    pollster::block_on(instance.request_adapter(&options)).ok()
}

pub(super) fn failure(error: impl ToString) -> Error {
    Error::Device(error.to_string())
}

fn descriptor(
    label: &str,
    [width, height]: [u32; 2],
    mip_level_count: u32,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    }
}
