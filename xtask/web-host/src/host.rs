//! A host that holds a card over a floor, and asks for the shadow at a point under it and a point beside it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use glam::{Mat4, Vec3};
use shadecast::{Attribute, Camera, Error, Light, Mask, MeshId, MeshSource, Settings, Shadows};
use wgpu::BufferUsages;

use crate::{Outcome, next_task, require};

const SCREEN: u32 = 64;
const PROBES: &str = "
    @group(1) @binding(0) var<storage, read_write> answers: vec2f;
    @compute @workgroup_size(1) fn probe() {
        let up = vec3f(0.0, 1.0, 0.0);
        answers = vec2f(shadecast_visibility(0u, vec3f(0.0), up), shadecast_visibility(0u, vec3f(1.5, 0.0, 0.0), up));
    }";

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Set by the host's own callback.
    pub lost: Arc<AtomicBool>,
    errors: Arc<Mutex<Vec<String>>>,
}

impl Gpu {
    pub async fn open() -> Outcome<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let adapter = instance.request_adapter(&Default::default()).await?;
        let required_features = adapter.features() & Shadows::FEATURES;
        let (device, queue) =
            adapter.request_device(&wgpu::DeviceDescriptor { required_features, ..Default::default() }).await?;
        let gpu = Self { device, queue, lost: Arc::default(), errors: Arc::default() };
        let (lost, errors) = (gpu.lost.clone(), gpu.errors.clone());
        gpu.device.set_device_lost_callback(move |_, _| lost.store(true, Ordering::Relaxed));
        gpu.device.on_uncaptured_error(Arc::new(move |error| errors.lock().unwrap().push(error.to_string())));
        Ok(gpu)
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    /// Waits for the work that is submitted and for what its callbacks start. Fails if the device has had an error.
    pub async fn settle(&self) -> Outcome<()> {
        for _ in 0..2 {
            let done = Arc::new(AtomicBool::new(false));
            let signal = done.clone();
            self.queue.on_submitted_work_done(move || signal.store(true, Ordering::Relaxed));
            while !done.load(Ordering::Relaxed) {
                next_task().await;
            }
        }
        let errors = self.errors.lock().unwrap();
        require(errors.is_empty(), format!("the device says: {:?}", errors.first()))
    }

    fn buffer(&self, usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size: 8, usage, mapped_at_creation: false })
    }
}

pub struct Host {
    pub shadows: Shadows,
    card: MeshId,
}

fn square(half_side: f32, height: f32) -> [[f32; 3]; 4] {
    [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]].map(|[x, z]| [x * half_side, height, z * half_side])
}

impl Host {
    pub fn new(gpu: &Gpu) -> Result<Self, Error> {
        let mut settings = Settings::default();
        // A probe asks about a point, which may be nearer to a shadow's edge than a pixel is wide.
        settings.antialias = 0;
        let mut shadows = Shadows::new(&gpu.device, settings)?;
        let indices = [0, 1, 2, 0, 2, 3];
        let floor = shadows.add_mesh(&square(3.0, 0.0), &indices)?;
        let mask = shadows.add_mask(Mask::new(2, 2, &[255, 255, 255, 0], 0.5))?;
        let card = shadows.add_cutout_mesh(&square(0.5, 1.0), &indices, &[[0.25; 2]; 4], mask)?;
        shadows.add_caster(floor, Mat4::IDENTITY)?;
        shadows.add_caster(card, Mat4::IDENTITY)?;
        shadows.add_light(Light::spot(Vec3::Y * 5.0, Vec3::NEG_Y, 0.6))?;
        Ok(Self { shadows, card })
    }

    pub fn set_map_size(&mut self, size: u32) -> Result<(), Error> {
        let mut settings = self.shadows.settings().clone();
        settings.map_size = Some(size);
        self.shadows.set_settings(settings)
    }

    /// Deforms the card's mesh.
    pub fn raise_card(&mut self, height: f32) -> Result<(), Error> {
        self.shadows.set_positions(self.card, &square(0.5, height))
    }

    /// Moves the card far aside, and puts a skinned one in its place. That one's rest pose is over the other probe, and
    /// its rim is so near the first that a ray decides.
    pub fn swap_for_skinned_card(&mut self) -> Result<(), Error> {
        self.shadows.set_positions(self.card, &square(0.5, -9.0))?;
        let rest = square(0.5, 1.0).map(|[x, y, z]| [x + 1.2, y, z]);
        let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&rest), 0, 12));
        let source =
            source.with_indices_u16(&[0, 1, 2, 0, 2, 3]).with_skin(1, &[[0; 4]; 4], &[[1.0, 0.0, 0.0, 0.0]; 4]);
        let mesh = self.shadows.add_mesh_from(source)?;
        let caster = self.shadows.add_caster(mesh, Mat4::IDENTITY)?;
        self.shadows.set_joints(caster, [Mat4::from_translation(Vec3::X * -1.699)])
    }

    /// Moves the card far aside, and gives it a buffer that puts it back, with its rim as near.
    pub fn take_card_from_buffer(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.shadows.set_positions(self.card, &square(0.5, -9.0))?;
        let usage = BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 48,
            usage,
            mapped_at_creation: false,
        });
        gpu.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(&square(0.5, 1.0).map(|[x, y, z]| [x - 0.499, y, z])));
        self.shadows.set_vertex_buffer(self.card, &buffer, 0, 12, [-1.0; 3], [1.0; 3])
    }

    pub fn prepare(&mut self, gpu: &Gpu, camera: u32) -> Result<(), Error> {
        let view_from_world = Mat4::from_translation(Vec3::NEG_Z * 8.0) * Mat4::from_rotation_x(0.8);
        // An orthographic box, 8 units wide and 16 deep.
        let clip_from_view = Mat4::from_scale(Vec3::new(0.25, 0.25, -1.0 / 16.0));
        let camera = Camera::new(view_from_world, clip_from_view, [SCREEN; 2]).with_id(camera);
        self.shadows.prepare(&gpu.device, &gpu.queue, &camera)
    }

    /// Records a camera's maps and its probes.
    pub fn record(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, camera: u32) -> Result<Answers, Error> {
        self.prepare(gpu, camera)?;
        self.shadows.render(encoder);
        Ok(self.probe(gpu, encoder))
    }

    /// Shows the library an empty depth buffer.
    pub fn observe(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) -> Result<(), Error> {
        let depth = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: SCREEN, height: SCREEN, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Depth32Float,
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        });
        self.shadows.observe_depth(encoder, &depth)
    }

    pub fn probe(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) -> Answers {
        let device = &gpu.device;
        let written = gpu.buffer(BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let read = gpu.buffer(BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        let storage = wgpu::BufferBindingType::Storage { read_only: false };
        let ty = wgpu::BindingType::Buffer { ty: storage, has_dynamic_offset: false, min_binding_size: None };
        let entry = wgpu::BindGroupLayoutEntry { binding: 0, visibility: wgpu::ShaderStages::COMPUTE, ty, count: None };
        let layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &[entry] });
        let entries = &[wgpu::BindGroupEntry { binding: 0, resource: written.as_entire_binding() }];
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries });
        let bind_group_layouts = &[Some(self.shadows.bind_group_layout()), Some(&layout)];
        let layouts = wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() };
        let source = wgpu::ShaderSource::Wgsl((self.shadows.wgsl(0) + PROBES).into());
        // The browser keeps what it has compiled.
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: Some(&device.create_pipeline_layout(&layouts)),
            module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });

        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, self.shadows.bind_group(), &[]);
        pass.set_bind_group(1, &group, &[]);
        pass.dispatch_workgroups(1, 1, 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&written, 0, &read, 0, 8);
        Answers(read)
    }

    /// Draws a frame, and requires its shadow to be right.
    pub async fn check_frame(&mut self, gpu: &Gpu) -> Outcome<()> {
        let mut encoder = gpu.encoder();
        let answers = self.record(gpu, &mut encoder, 0)?;
        gpu.queue.submit([encoder.finish()]);
        answers.check(gpu).await
    }
}

/// The visibility under the card and beside it.
pub struct Answers(wgpu::Buffer);

impl Answers {
    /// Call it once the encoder is submitted.
    pub async fn check(self, gpu: &Gpu) -> Outcome<()> {
        self.0.map_async(wgpu::MapMode::Read, .., |_| {});
        gpu.settle().await?;
        let found: [f32; 2] = bytemuck::pod_read_unaligned(&self.0.get_mapped_range(..)?);
        require(found == [0.0, 1.0], format!("the visibility under the card and beside it is {found:?}"))
    }
}
