//! The devices that the tests share.
//!
//! `WGPU_BACKEND` replaces the list of back ends. With `WGPU_ADAPTER_NAME`, an adapter whose name lacks it is a failure.
//! With `SHADECAST_RAY_QUERIES`, every screen pass must use ray queries.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, TryLockError};

use shadecast::Shadows;
use wgpu::Backends;

#[cfg(target_os = "linux")]
const BACKENDS: &[Backends] = &[Backends::VULKAN, Backends::GL];
#[cfg(not(target_os = "linux"))]
const BACKENDS: &[Backends] = &[Backends::PRIMARY];

pub fn wants_ray_queries() -> bool {
    std::env::var_os("SHADECAST_RAY_QUERIES").is_some()
}

/// What a device is opened with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    /// The adapter's limits, and the optional features that the library can use.
    Full,
    /// The adapter's limits, and no optional feature.
    Featureless,
    /// WebGL2's limits, and no optional feature.
    WebGl2Limits,
}

pub struct Gpu {
    pub name: String,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    instance: wgpu::Instance,
    kind: Device,
    pipelines: Mutex<HashMap<String, wgpu::RenderPipeline>>,
}

impl Gpu {
    /// Opens a device that no other test has.
    pub fn open(backends: Backends, kind: Device) -> Self {
        // Each has its own instance because an instance has one GL context. wgpu validates whatever the flags are;
        // WGPU_VALIDATION=1 adds the driver's layers.
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            flags: wgpu::InstanceFlags::empty().with_env(),
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        Self::on(instance, kind)
    }

    /// Opens a second device, as a host does after losing this one.
    pub fn reopen(&self) -> Self {
        Self::on(self.instance.clone(), self.kind)
    }

    fn on(instance: wgpu::Instance, kind: Device) -> Self {
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
            .expect("the GPU tests need an adapter; on Linux, Mesa's software Vulkan and GL drivers will do");
        let (found, wanted) = (adapter.get_info().name, std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default());
        assert!(found.to_lowercase().contains(&wanted.to_lowercase()), "the adapter is {found}, not {wanted}");
        let (required_features, required_limits) = match kind {
            Device::Full if wants_ray_queries() => {
                (adapter.features() & Shadows::FEATURES | wgpu::Features::EXPERIMENTAL_RAY_QUERY, adapter.limits())
            }
            Device::Full => (adapter.features() & Shadows::FEATURES, adapter.limits()),
            Device::Featureless => (wgpu::Features::empty(), adapter.limits()),
            Device::WebGl2Limits => (wgpu::Features::empty(), wgpu::Limits::downlevel_webgl2_defaults()),
        };
        // Small blocks, so that the tests of running out of memory can be small too.
        let memory_hints = wgpu::MemoryHints::MemoryUsage;
        let mut descriptor =
            wgpu::DeviceDescriptor { required_features, required_limits, memory_hints, ..Default::default() };
        if wants_ray_queries() {
            #[expect(unsafe_code, reason = "wgpu has no safe way to turn on ray queries")]
            // SAFETY: this accepts that wgpu may have faults in the feature, which would fail a test.
            let enabled = unsafe { wgpu::ExperimentalFeatures::enabled() };
            descriptor.experimental_features = enabled;
        }
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).expect("a device");
        let name = format!("{:?} {kind:?}", adapter.get_info().backend);
        let culprit = name.clone();
        device.on_uncaptured_error(Arc::new(move |error| panic!("wgpu error on {culprit}: {error}")));
        Self { name, device, queue, instance, kind, pipelines: Mutex::default() }
    }

    /// How many buffers have a handle. wgpu 31 does not tell.
    #[cfg(not(since_wgpu_31))]
    pub fn buffer_count(&self) -> usize {
        self.instance.generate_report().expect("a native device").hub.buffers.num_kept_from_user
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    /// Submits, and waits until the work is done.
    pub fn finish(&self, encoder: wgpu::CommandEncoder) {
        self.queue.submit([encoder.finish()]);
        self.wait();
    }

    pub fn wait(&self) {
        self.device.poll(wgpu::PollType::wait_indefinitely()).expect("the device finishes its work");
    }

    /// The pipeline for `key`, kept for a while: a software driver takes seconds over each.
    pub fn pipeline(&self, key: String, create: impl FnOnce() -> wgpu::RenderPipeline) -> wgpu::RenderPipeline {
        /// One that casts rays can take hundreds of megabytes on such a driver.
        const MOST_KEPT: usize = 24;
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        if pipelines.len() >= MOST_KEPT && !pipelines.contains_key(&key) {
            pipelines.clear();
        }
        pipelines.entry(key).or_insert_with(create).clone()
    }
}

/// Runs `test` on every back end.
pub fn each_gpu(test: impl FnMut(&Gpu)) {
    each_gpu_with(Device::Full, test);
}

pub fn each_gpu_with(kind: Device, mut test: impl FnMut(&Gpu)) {
    each_locked(|backends, open| {
        if !open.iter().any(|gpu| gpu.kind == kind) {
            open.push(Gpu::open(backends, kind));
        }
        test(open.iter().find(|gpu| gpu.kind == kind).expect("just opened"));
    });
}

/// For tests that open devices of their own.
pub fn each_backend(mut test: impl FnMut(Backends)) {
    each_locked(|backends, _| test(backends));
}

/// For a test that changes its whole process. This runs the calling test again in a child, with these environment
/// variables, and requires it to pass. It returns true in the child, which then does the work.
#[cfg(target_os = "linux")]
pub fn is_child_with(variables: &[(&str, &str)]) -> bool {
    const MARK: &str = "SHADECAST_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let test = std::thread::current().name().expect("a test's thread has its name").to_owned();
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    let output = child.args([&test, "--exact"]).env(MARK, "1").envs(variables.iter().copied()).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("1 passed"), "{}: {said}", output.status);
    false
}

/// Gives each back end to one test at a time, the free ones first. wgpu's GL back end panics if it waits long for its
/// context, and a shared device could report an error on another test's thread.
fn each_locked(mut test: impl FnMut(Backends, &mut Vec<Gpu>)) {
    static CHOSEN: LazyLock<Vec<Backends>> =
        LazyLock::new(|| Backends::from_env().map_or(BACKENDS.to_vec(), |chosen| chosen.iter().collect()));
    static OPEN: LazyLock<Vec<Mutex<Vec<Gpu>>>> = LazyLock::new(|| CHOSEN.iter().map(|_| Mutex::default()).collect());
    assert!(!CHOSEN.is_empty(), "WGPU_BACKEND names no back end");
    let try_lock = |index: usize| -> Option<MutexGuard<Vec<Gpu>>> {
        match OPEN[index].try_lock() {
            Ok(open) => Some(open),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    };
    let mut left: Vec<usize> = (0..CHOSEN.len()).collect();
    while let Some(&first) = left.first() {
        let (index, mut open) = left
            .iter()
            .find_map(|&index| Some((index, try_lock(index)?)))
            .unwrap_or_else(|| (first, OPEN[first].lock().unwrap_or_else(PoisonError::into_inner)));
        left.retain(|&other| other != index);
        test(CHOSEN[index], &mut open);
    }
}
