//! The screen pass: its memory and its shaders.

use shadecast_core::backend::{Config, DepthInfo, ScreenKernel, ScreenPlan, ScreenTicket, Workgroups};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::context::Buffer;
use super::device::Device;
use super::readback::Readbacks;
use super::textures::Keyed;
use crate::{Error, Screen, shaders};

const WHAT: &str = "the screen pass's memory";

/// Checks what the planner cannot, and describes the rest to it.
pub(crate) fn depth_info(device: &Device, screen: &Screen<'_>) -> Result<DepthInfo, Error> {
    let depth = device.describe("the depth buffer", screen.depth)?;
    if let Some(normals) = screen.smooth_normals {
        const WHAT: &str = "the texture of smooth normals";
        let normals = device.describe(WHAT, normals)?;
        if ![DXGI_FORMAT_R16G16B16A16_FLOAT, DXGI_FORMAT_R32G32B32A32_FLOAT].contains(&normals.format) {
            return Err(Error::Invalid { what: WHAT, why: "its format must have four channels of floats" });
        }
        if (normals.size, normals.samples) != (depth.size, 1) {
            return Err(Error::Invalid { what: WHAT, why: "it must have the depth buffer's size, and one sample" });
        }
    }
    let bits = match depth.format {
        DXGI_FORMAT_R16_UNORM => Some(16),
        DXGI_FORMAT_R24_UNORM_X8_TYPELESS => Some(24),
        _ => None,
    };
    Ok(DepthInfo::new(screen, depth.size, depth.samples, bits))
}

/// A buffer of words that kernels write.
pub(super) struct Words {
    pub buffer: Buffer,
    pub output: ID3D11UnorderedAccessView,
}

impl Words {
    fn new(device: &Device, buffer: Buffer) -> Result<Self, Error> {
        Ok(Self { output: device.output_view(&buffer, DXGI_FORMAT_R32_UINT, 4)?, buffer })
    }
}

/// One camera's visibility buffer, by its size in bytes, and the view that lookups read.
pub(super) type Visibility = Keyed<u64, (Words, ID3D11ShaderResourceView)>;

pub(super) fn visibility(device: &Device, bytes: u64) -> Result<(Words, ID3D11ShaderResourceView), Error> {
    let buffer = device.empty_buffer(WHAT, D3D11_BIND_SHADER_RESOURCE | D3D11_BIND_UNORDERED_ACCESS, bytes)?;
    let input = device.input_view(&buffer, DXGI_FORMAT_R32_UINT, 4)?;
    Ok((Words::new(device, buffer)?, input))
}

pub(super) struct ScreenBuffers {
    pub inputs: Buffer,
    pub counters: Words,
    /// The counts of the indirect dispatches.
    pub arguments: Words,
}

impl ScreenBuffers {
    pub fn new(device: &Device) -> Result<Self, Error> {
        Ok(Self {
            inputs: device.empty_buffer(WHAT, D3D11_BIND_CONSTANT_BUFFER, ScreenPlan::INPUT_BYTES as u64)?,
            counters: Words::new(device, device.buffer(D3D11_BIND_UNORDERED_ACCESS, &ScreenPlan::COUNTERS)?)?,
            arguments: Words::new(device, device.counts_buffer(Workgroups::ARGUMENT_BYTES.into())?)?,
        })
    }
}

/// What all cameras' screen passes share.
#[derive(Default)]
pub(super) struct ScreenPass {
    pub buffers: Keyed<(), ScreenBuffers>,
    pub readbacks: Readbacks<ScreenTicket, Buffer>,
}

/// A kernel's variant for a depth buffer of so many samples.
pub(super) fn shader(
    device: &Device,
    config: &Config,
    kernel: ScreenKernel,
    samples: u32,
) -> Result<ID3D11ComputeShader, Error> {
    device.compute_shader(&(shaders::screen_name(kernel, samples > 1, config.lookup.glass) + " 5_0"))
}
