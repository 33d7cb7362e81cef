//! Picks the device.

use serde_json::{Value, json};
use shadecast_render::{Error, Gpu};
use wgpu::Backends;

use crate::args::Backend;
use crate::console::{Console, Failure};

/// The device to draw on, or `None` for the ray tracer.
pub fn gpu_or_cpu(backend: Backend, console: &mut Console) -> Result<Option<Gpu>, Failure> {
    if backend == Backend::Cpu {
        return Ok(None);
    }
    match Gpu::open(backends(backend)) {
        Err(Error::NoAdapter) if backend == Backend::Auto => {
            console.notice(["no graphics adapter was found: using the CPU ray tracer"]);
            Ok(None)
        }
        opened => opened.map(Some).map_err(|error| failure(backend, error)),
    }
}

/// The device for a subcommand that is about shadow maps.
pub fn gpu(backend: Backend, subcommand: &str) -> Result<Gpu, Failure> {
    if backend == Backend::Cpu {
        return Err(Failure::Usage(format!("{subcommand} measures the GPU path, so it cannot take --backend cpu")));
    }
    Gpu::open(backends(backend)).map_err(|error| failure(backend, error))
}

pub fn describe(gpu: &Gpu) -> Value {
    let info = gpu.device().adapter_info();
    json!({
        "name": info.name,
        "backend": info.backend.to_str(),
        "driver": format!("{} {}", info.driver, info.driver_info).trim(),
        "software": info.device_type == wgpu::DeviceType::Cpu,
        "max_texture_size": gpu.device().limits().max_texture_dimension_2d,
    })
}

/// One line for people.
pub fn name(gpu: &Gpu) -> String {
    let info = gpu.device().adapter_info();
    format!("{} on {}", info.name, info.backend)
}

pub fn backends(backend: Backend) -> Backends {
    match backend {
        Backend::Auto => Backends::all(),
        Backend::Vulkan => Backends::VULKAN,
        Backend::Metal => Backends::METAL,
        Backend::Dx12 => Backends::DX12,
        Backend::Gl => Backends::GL,
        Backend::Cpu => Backends::empty(),
    }
}

fn failure(backend: Backend, error: Error) -> Failure {
    match clap::ValueEnum::to_possible_value(&backend).filter(|_| backend != Backend::Auto) {
        Some(value) => Failure::Failed(format!("--backend {}: {error}", value.get_name())),
        None => error.into(),
    }
}
