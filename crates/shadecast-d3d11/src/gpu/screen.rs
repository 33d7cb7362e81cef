//! The screen pass: its memory, its shaders and its dispatches.

use std::collections::HashMap;

use shadecast_core::backend::{Config, DepthInfo, ScreenKernel, ScreenPlan, Texel, Workgroups};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::Gpu;
use super::bound::{self, FIRST_TEXTURE, GLOBALS, PASS};
use super::device::{Buffer, Device, texture_desc};
use super::readback::Readbacks;
use super::saved::{SavedCompute, SavedState};
use super::textures::{self, Keyed};
use crate::{Error, Screen};

const WHAT: &str = "the screen pass's memory";
/// The bytes of an indirect dispatch's three counts.
const COUNTS: u64 = 12;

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
    pub mask: Keyed<u64, (Buffer, ID3D11ShaderResourceView)>,
    work: Keyed<u64, (Buffer, ID3D11UnorderedAccessView)>,
    resolved: Keyed<[u32; 2], (ID3D11ShaderResourceView, ID3D11UnorderedAccessView)>,
}

impl ScreenMemory {
    fn resize(&mut self, device: &Device, plan: &ScreenPlan, row_bytes: u64) -> Result<(), Error> {
        let (mask_bytes, work_bytes) = (u64::from(plan.size.rows) * row_bytes, plan.size.work_bytes);
        self.mask.update(mask_bytes, || {
            let buffer = device.empty_buffer(WHAT, D3D11_BIND_SHADER_RESOURCE, mask_bytes)?;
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
    /// By name.
    shaders: HashMap<String, ID3D11ComputeShader>,
    /// The batch's constants, and the counts of an indirect dispatch.
    buffers: Keyed<(), [Buffer; 2]>,
    /// With the camera's id.
    readbacks: Readbacks<u32, ID3D11Buffer>,
    rays: HashMap<u32, u64>,
}

impl ScreenPass {
    /// No count that has been asked for will come.
    pub fn forget(&mut self) {
        (self.readbacks, self.rays) = Default::default();
    }

    /// The latest count that has come back for a camera. Those of cameras that are not `live` are dropped.
    pub fn rays(&mut self, device: &Device, camera: u32, live: &[u32]) -> u64 {
        let counts =
            self.readbacks.collect(|camera, staging| Some((*camera, device.context.read_word(staging)?.into())));
        self.rays.extend(counts);
        self.rays.retain(|camera, _| live.contains(camera));
        self.rays.get(&camera).copied().unwrap_or(0)
    }

    /// The shader of each step.
    fn load(&mut self, device: &Device, config: &Config, plan: &ScreenPlan) -> Result<Vec<ID3D11ComputeShader>, Error> {
        let load = |kernel: ScreenKernel| {
            let variant = match kernel {
                ScreenKernel::Resolve if plan.batches[0].samples > 1 => " multisampled",
                _ if kernel != ScreenKernel::Resolve && config.shades_glass() => " glass",
                _ => "",
            };
            let name = format!("{}{variant} 5_0", kernel.entry_point());
            let shader = self.shaders.get(&name).cloned().map_or_else(|| device.compute_shader(&name), Ok)?;
            Ok(self.shaders.entry(name).or_insert(shader).clone())
        };
        plan.steps.iter().map(|step| step.kernel).map(load).collect()
    }
}

impl Gpu {
    /// After an error, the screen functions find everything lit.
    pub fn trace_screen(&mut self, config: &Config, screen: &Screen<'_>, plan: &ScreenPlan) -> Result<(), Error> {
        let (device, Some(camera)) = (&self.device, self.camera) else { return Ok(()) };
        let Some(maps) = self.cameras.get_mut(&camera.id()) else { return Ok(()) };
        let row_bytes = u64::from(config.geometry_width()) * size_of::<Texel>() as u64;
        let shaders = self.screen.load(device, config, plan)?;
        let make =
            || Ok([device.buffer(D3D11_BIND_CONSTANT_BUFFER, &plan.batches[..1])?, device.counts_buffer(COUNTS)?]);
        let [batch, counts] = self.screen.buffers.update((), make)?.clone();
        maps.screen.resize(device, plan, row_bytes)?;
        maps.globals.update(plan.globals, || device.buffer(D3D11_BIND_CONSTANT_BUFFER, &[plan.globals]))?;

        let (context, maps) = (&device.context, &self.cameras[&camera.id()]);
        let (Some((mask, _)), Some((work, output))) = (maps.screen.mask.get(), maps.screen.work.get()) else {
            return Ok(());
        };
        let resolved = maps.screen.resolved.get();
        let depth = resolved.map_or(screen.depth, |(view, _)| view);
        let _saved = SavedState::new(context);
        let saved_compute = SavedCompute::new(context);
        context.write_at(work, 0, bytemuck::cast_slice(&ScreenPlan::COUNTERS));
        if !plan.records.is_empty() {
            context.write_at(mask, 0, bytemuck::cast_slice(&plan.records));
        }
        bound::select(self, config, 0);
        context.set_compute_constants(0, Some(&batch));
        context.set_compute_constants(PASS, Some(&self.objects.pass));
        context.set_compute_constants(GLOBALS, maps.globals.get());
        context.set_compute_textures(FIRST_TEXTURE, &bound::textures(self, config.traces()));
        context.set_compute_sampler(FIRST_TEXTURE + 1, &self.objects.nearest);
        for (step, shader) in plan.steps.iter().zip(&shaders) {
            // The resolved depth cannot be an input and an output at once.
            let resolves = step.kernel == ScreenKernel::Resolve;
            context.set_compute_textures(0, &[None]);
            context.set_compute_outputs(&[Some(output.clone()), resolved.filter(|_| resolves).map(|it| it.1.clone())]);
            context
                .set_compute_textures(0, &[Some(if resolves { screen.depth } else { depth }), screen.smooth_normals]);
            context.write(&batch, &[plan.batches[step.batch as usize]]);
            match step.workgroups {
                Workgroups::Given(workgroups) => context.dispatch(shader, workgroups),
                Workgroups::CountedAt(offset) => {
                    context.copy_bytes((work, offset), (&counts, 0), COUNTS);
                    context.dispatch_counted(shader, &counts);
                }
            }
        }
        drop(saved_compute);

        let [start, end] = [plan.copied_rows.start, plan.copied_rows.end].map(|row| u64::from(row) * row_bytes);
        if start < end {
            context.copy_bytes((work, start), (mask, start), end - start);
        }
        if let Some(staging) = self.screen.readbacks.request(camera.id(), |_| true, || device.staging_word())? {
            context.copy_bytes((work, ScreenPlan::RAYS_AT), (&Buffer { raw: staging, bytes: 4 }, 0), 4);
        }
        if std::mem::replace(&mut self.is_summarised, true) {
            return Ok(());
        }
        context.set_texture(0, Some(depth));
        self.observer.summarise((device, &self.objects.cover), camera, camera.size())
    }
}
