//! The screen pass: its memory and its shaders.

use std::collections::HashMap;

use shadecast_core::backend::{Config, DepthInfo, ScreenKernel, ScreenPlan};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::context::Buffer;
use super::device::{Device, texture_desc};
use super::readback::Readbacks;
use super::textures::{self, Keyed};
use crate::{Error, Screen};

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

/// What one camera's screen pass writes.
#[derive(Default)]
pub(super) struct ScreenMemory {
    pub visibility: Keyed<u64, (Buffer, ID3D11ShaderResourceView)>,
    pub work: Keyed<u64, (Buffer, ID3D11UnorderedAccessView)>,
    pub resolved: Keyed<[u32; 2], (ID3D11ShaderResourceView, ID3D11UnorderedAccessView)>,
}

impl ScreenMemory {
    pub fn resize(&mut self, device: &Device, plan: &ScreenPlan, row_bytes: u64) -> Result<(), Error> {
        let (visibility_bytes, work_bytes) = (u64::from(plan.size.rows) * row_bytes, plan.size.work_bytes);
        self.visibility.update(visibility_bytes, || {
            let buffer = device.empty_buffer(WHAT, D3D11_BIND_SHADER_RESOURCE, visibility_bytes)?;
            Ok((buffer.clone(), device.texel_view(&buffer)?))
        })?;
        self.work.update(work_bytes, || {
            let buffer = device.empty_buffer(WHAT, D3D11_BIND_UNORDERED_ACCESS, work_bytes)?;
            Ok((buffer.clone(), device.output_view(&buffer, DXGI_FORMAT_R32_UINT, 4)?))
        })?;
        let Some(size) = plan.resolved else {
            self.resolved = Keyed::default();
            return Ok(());
        };
        let make = || {
            let (format, bind) =
                (DXGI_FORMAT_R32G32B32A32_FLOAT, D3D11_BIND_SHADER_RESOURCE | D3D11_BIND_UNORDERED_ACCESS);
            let texture = device.texture(WHAT, texture_desc(size, format, bind))?;
            let desc = D3D11_UNORDERED_ACCESS_VIEW_DESC {
                Format: format,
                ViewDimension: D3D11_UAV_DIMENSION_TEXTURE2D,
                ..Default::default()
            };
            Ok((textures::shader_view(device, &texture, format, 0)?, device.texture_output_view(&texture, desc)?))
        };
        self.resolved.update(size, make).map(drop)
    }
}

/// What all cameras' screen passes share.
#[derive(Default)]
pub(super) struct ScreenPass {
    /// The kernels that have been loaded, by name.
    shaders: HashMap<String, ID3D11ComputeShader>,
    /// The batch's constants, and the counts of an indirect dispatch.
    pub buffers: Keyed<(), [Buffer; 2]>,
    /// The counts of rays that are on their way, each with its camera's id.
    pub readbacks: Readbacks<u32, ID3D11Buffer>,
}

impl ScreenPass {
    /// The shader of each step.
    pub fn load(
        &mut self,
        device: &Device,
        config: &Config,
        plan: &ScreenPlan,
    ) -> Result<Vec<ID3D11ComputeShader>, Error> {
        let load = |kernel: ScreenKernel| {
            let variant = match kernel {
                ScreenKernel::Resolve if plan.batches[0].samples > 1 => " multisampled",
                _ if kernel != ScreenKernel::Resolve && config.lookup.glass => " glass",
                _ => "",
            };
            let name = format!("{}{variant} 5_0", kernel.entry_point());
            let shader = self.shaders.get(&name).cloned().map_or_else(|| device.compute_shader(&name), Ok)?;
            Ok(self.shaders.entry(name).or_insert(shader).clone())
        };
        plan.steps.iter().map(|step| step.kernel).map(load).collect()
    }
}
