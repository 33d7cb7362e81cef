//! Edits a scene with walking figures at random for many frames, and fails if memory or the count of GPU objects grows.
//!
//! Run it with `cargo run --release -p shadecast --example soak -- [FRAMES]`; the default is 10,000.
//! `WGPU_BACKEND` picks the back end. Resident memory is read on Linux alone.

#[path = "common/walker.rs"]
mod walker;

use std::error::Error;
use std::process::ExitCode;

use fastrand::Rng;
use glam::camera::rh::{proj::directx::perspective, view::look_at_mat4};
use glam::{Mat4, Quat, Vec3, vec3};
use shadecast::{Attribute, Camera, CasterId, Light, LightId, Mask, MaskId, MeshId, MeshSource, PreparedMesh};
use shadecast::{Settings, Shadows};

const CASTERS: usize = 40;
const WALKERS: usize = 6;
const LIGHTS: usize = 6;
const VERTICES: usize = 30;
const SIZES: [[u32; 2]; 3] = [[160, 120], [96, 128], [256, 144]];
/// The run is measured in this many parts, and the later half must not exceed the earlier.
const PARTS: usize = 10;
const MIB: f64 = 1024.0 * 1024.0;

struct Prop {
    caster: CasterId,
    mesh: MeshId,
    mask: Option<MaskId>,
}

/// A scene of constant size, whose parts are replaced one at a time.
struct Scene {
    shadows: Shadows,
    random: Rng,
    props: Vec<Prop>,
    walker: PreparedMesh,
    /// Each has a mesh of its own, so that it can be streamed in.
    walkers: Vec<(CasterId, MeshId)>,
    seconds: f32,
    lights: Vec<LightId>,
    eye: Vec3,
    size: [u32; 2],
}

impl Scene {
    fn new(shadows: Shadows) -> Result<Self, shadecast::Error> {
        let walker::Walker { positions, joints, weights, indices } = walker::Walker::new();
        let source =
            MeshSource::new(Attribute::new(bytemuck::cast_slice(&positions), 0, 12)).with_indices_u32(&indices);
        let mut scene = Self {
            shadows,
            random: Rng::with_seed(1),
            props: vec![],
            walker: PreparedMesh::new(source.with_skin(walker::JOINTS, &joints, &weights))?,
            walkers: vec![],
            seconds: 0.0,
            lights: vec![],
            eye: Vec3::splat(6.0),
            size: SIZES[0],
        };
        (0..CASTERS).try_for_each(|index| scene.add_prop(index % 2 == 0))?;
        (0..WALKERS).try_for_each(|_| scene.add_walker())?;
        (0..LIGHTS).try_for_each(|_| scene.add_light())?;
        Ok(scene)
    }

    /// Removes all that it has added.
    fn clear(mut self) -> Result<Shadows, shadecast::Error> {
        while !self.props.is_empty() {
            self.remove_prop(0)?;
        }
        (0..WALKERS).try_for_each(|_| self.remove_walker(0))?;
        self.lights.iter().try_for_each(|light| self.shadows.remove_light(*light))?;
        Ok(self.shadows)
    }

    fn edit(&mut self) -> Result<(), shadecast::Error> {
        let (prop, light) = (self.random.usize(..CASTERS), self.random.usize(..LIGHTS));
        let (transform, positions, new_light) = (self.transform(), self.positions(), self.light());
        match self.random.u32(..13) {
            0 | 1 => {
                // A mask has GPU objects of its own, so the count of cut-outs must stay the same.
                let cut_out = self.props[prop].mask.is_some();
                self.remove_prop(prop)?;
                self.add_prop(cut_out)?;
            }
            2 => {
                self.shadows.remove_light(self.lights.swap_remove(light))?;
                self.add_light()?;
            }
            3 => self.shadows.set_light(self.lights[light], new_light)?,
            4 => self.shadows.set_visible(self.props[prop].caster, self.random.u32(..4) > 0)?,
            5 => self.shadows.set_positions(self.props[prop].mesh, &positions)?,
            6 => self.eye = self.point(6.0) + Vec3::Y * 8.0,
            7 => self.size = SIZES[self.random.usize(..SIZES.len())],
            8 => self.remove_walker(prop % WALKERS).and_then(|()| self.add_walker())?,
            _ => self.shadows.set_transform(self.props[prop].caster, transform)?,
        }
        self.seconds += 1.0 / 60.0;
        for (lag, (caster, _)) in (0_u8..).zip(&self.walkers) {
            self.shadows.set_joints(*caster, walker::joints(self.seconds - f32::from(lag)))?;
        }
        Ok(())
    }

    fn add_walker(&mut self) -> Result<(), shadecast::Error> {
        let (mesh, transform) = (self.shadows.add_prepared_mesh(self.walker.clone())?, self.transform());
        self.walkers.push((self.shadows.add_caster(mesh, transform)?, mesh));
        Ok(())
    }

    fn remove_walker(&mut self, index: usize) -> Result<(), shadecast::Error> {
        let (caster, mesh) = self.walkers.swap_remove(index);
        self.shadows.remove_caster(caster)?;
        self.shadows.remove_mesh(mesh)
    }

    fn remove_prop(&mut self, index: usize) -> Result<(), shadecast::Error> {
        let Prop { caster, mesh, mask } = self.props.swap_remove(index);
        self.shadows.remove_caster(caster)?;
        self.shadows.remove_mesh(mesh)?;
        mask.map_or(Ok(()), |mask| self.shadows.remove_mask(mask))
    }

    fn add_prop(&mut self, cut_out: bool) -> Result<(), shadecast::Error> {
        let (positions, transform) = (self.positions(), self.transform());
        let indices: Vec<u32> = (0..3 * self.random.u32(1..=VERTICES as u32 / 3)).collect();
        let alpha: Vec<u8> = (0..256).map(|_| self.random.u8(..)).collect();
        let mask = cut_out.then(|| self.shadows.add_mask(Mask::new(16, 16, &alpha, 0.5))).transpose()?;
        let uvs: Vec<_> = positions.iter().map(|&[x, _, z]| [x, z]).collect();
        let mesh = match mask {
            Some(mask) => self.shadows.add_cutout_mesh(&positions, &indices, &uvs, mask)?,
            None => self.shadows.add_mesh(&positions, &indices)?,
        };
        self.props.push(Prop { caster: self.shadows.add_caster(mesh, transform)?, mesh, mask });
        Ok(())
    }

    fn add_light(&mut self) -> Result<(), shadecast::Error> {
        let light = self.light();
        self.lights.push(self.shadows.add_light(light)?);
        Ok(())
    }

    fn point(&mut self, reach: f32) -> Vec3 {
        (vec3(self.random.f32(), self.random.f32(), self.random.f32()) * 2.0 - 1.0) * reach
    }

    fn positions(&mut self) -> Vec<[f32; 3]> {
        (0..VERTICES).map(|_| self.point(0.5).into()).collect()
    }

    fn transform(&mut self) -> Mat4 {
        let scale = Vec3::splat(0.5 + self.random.f32());
        Mat4::from_scale_rotation_translation(scale, Quat::from_scaled_axis(self.point(2.0)), self.point(3.0))
    }

    fn light(&mut self) -> Light {
        let position = self.point(3.0) + Vec3::Y * 5.0;
        match self.random.u32(..4) {
            0 => Light::sun(-position),
            1 => Light::spot(position, -position, 0.3 + self.random.f32()),
            _ => Light::point(position).with_range(15.0),
        }
    }

    fn draw(&mut self, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Box<dyn Error>> {
        let [width, height] = self.size;
        let clip_from_view = perspective(1.0, width as f32 / height as f32, 0.1, 100.0);
        let camera = Camera::new(look_at_mat4(self.eye, Vec3::ZERO, Vec3::Z), clip_from_view, self.size);
        self.shadows.prepare(device, queue, &camera)?;
        let mut encoder = device.create_command_encoder(&Default::default());
        self.shadows.render(&mut encoder);

        // The depth buffer of a wall that stands across the middle of the scene.
        let wall = clip_from_view.project_point3(Vec3::NEG_Z * self.eye.length()).z;
        let depth = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Depth32Float,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth.create_view(&Default::default()),
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(wall), store: wgpu::StoreOp::Store }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        self.shadows.observe_depth(&mut encoder, &depth)?;
        queue.submit([encoder.finish()]);
        device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(())
    }
}

/// What is watched: its name, and how far its peak may rise by chance.
const GAUGES: [(&str, f64); 5] =
    [("resident MiB", 8.0), ("reserved MiB", 0.0), ("GPU objects", 2.0), ("map MiB", 1.0), ("geometry MiB", 0.2)];

fn read_gauges(
    instance: &wgpu::Instance,
    device: &wgpu::Device,
    shadows: &Shadows,
) -> Result<[f64; 5], Box<dyn Error>> {
    let hub = instance.generate_report().ok_or("this back end does not count its objects")?.hub;
    let registries = [
        hub.buffers,
        hub.textures,
        hub.texture_views,
        hub.samplers,
        hub.bind_groups,
        hub.bind_group_layouts,
        hub.pipeline_layouts,
        hub.shader_modules,
        hub.render_pipelines,
        hub.compute_pipelines,
        hub.query_sets,
        hub.command_encoders,
        hub.command_buffers,
    ];
    let objects: usize = registries.iter().map(|registry| registry.num_allocated).sum();
    let stats = shadows.stats();
    let reserved = device.generate_allocator_report().map_or(0, |report| report.total_reserved_bytes);
    Ok([
        resident_mib()?,
        reserved as f64 / MIB,
        objects as f64,
        stats.map_bytes as f64 / MIB,
        stats.geometry_bytes as f64 / MIB,
    ])
}

fn resident_mib() -> Result<f64, Box<dyn Error>> {
    if !cfg!(target_os = "linux") {
        return Ok(0.0);
    }
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).ok_or("no VmRSS in /proc/self/status")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let frames = std::env::args().nth(1).map_or(Ok(10_000), |text| text.parse::<usize>());
    let Some(frames) = frames.ok().filter(|&frames| frames >= PARTS) else {
        eprintln!("usage: soak [FRAMES], with at least {PARTS} frames");
        return Ok(ExitCode::from(2));
    };
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        required_features: adapter.features() & Shadows::FEATURES,
        required_limits: adapter.limits(),
        ..Default::default()
    }))?;
    let mut scene = Scene::new(Shadows::new(&device, Settings::default())?)?;

    println!("Peaks on {} ({})", adapter.get_info().name, adapter.get_info().backend);
    println!("{:>8}{}", "frames", GAUGES.map(|(name, _)| format!("{name:>14}")).concat());
    let higher = |a: [f64; 5], b: [f64; 5]| std::array::from_fn(|gauge| a[gauge].max(b[gauge]));
    let mut halves = [[0.0; 5]; 2];
    for part in 0..PARTS {
        if part == PARTS / 2 {
            // wgpu keeps the memory of its largest frame. The same edits again, on the same shadows, tell that from a leak.
            scene = Scene::new(scene.clear()?)?;
        }
        let (mut peaks, end) = ([0.0; 5], frames * (part + 1) / PARTS);
        for _ in frames * part / PARTS..end {
            scene.edit()?;
            scene.draw(&device, &queue)?;
            peaks = higher(peaks, read_gauges(&instance, &device, &scene.shadows)?);
        }
        println!("{end:>8}{}", peaks.map(|peak| format!("{peak:>14.2}")).concat());
        halves[part * 2 / PARTS] = higher(halves[part * 2 / PARTS], peaks);
    }

    let mut status = ExitCode::SUCCESS;
    for (gauge, (name, slack)) in GAUGES.into_iter().enumerate() {
        let [early, late] = halves.map(|peaks| peaks[gauge]);
        if late > early + slack {
            eprintln!("{name} grew from {early:.2} to {late:.2}");
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
