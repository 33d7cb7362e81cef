//! The host's render passes.

use glam::{DMat4, DVec3, Mat4};
use shadecast::Shadows;
use wgpu::util::{DeviceExt, TextureDataOrder};
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::{Gpu, JOINTS, Sample, Scene, View};

/// Holds the bits of floats, because not every GL device can draw to a 32-bit float format.
const FLOATS: TextureFormat = TextureFormat::Rgba32Uint;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;

/// As in `surfaces.wgsl`.
const MOST_JOINTS: usize = 24 * JOINTS;

/// A point to ask the library about.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub position: DVec3,
    pub normal: DVec3,
}

impl Probe {
    pub fn new(position: impl Into<DVec3>, normal: DVec3) -> Self {
        Self { position: position.into(), normal }
    }

    pub fn on_floor(x: f64, z: f64) -> Self {
        Self::new([x, 0.0, z], DVec3::Y)
    }
}

/// Positions and normals to shade.
pub struct Points([wgpu::Texture; 2]);

impl Points {
    pub fn from_probes(gpu: &Gpu, probes: &[Probe], origin: DVec3) -> Self {
        let rows = probes.iter().map(|probe| [(probe.position - origin).extend(1.0), probe.normal.extend(0.0)]);
        Self([0, 1].map(|row| {
            let texels: Vec<_> = rows.clone().map(|rows| rows[row].as_vec4().to_array()).collect();
            let descriptor = texture_descriptor([probes.len() as u32, 1], FLOATS, 1, TextureUsages::TEXTURE_BINDING);
            let order = TextureDataOrder::default();
            gpu.device.create_texture_with_data(&gpu.queue, &descriptor, order, bytemuck::cast_slice(&texels))
        }))
    }
}

/// A picture on its way to the CPU.
pub struct Readback {
    buffer: wgpu::Buffer,
    width: usize,
    row_bytes: usize,
    format: TextureFormat,
}

impl Readback {
    fn new(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, texture: &wgpu::Texture) -> Self {
        let row_bytes = (texture.width() * 16).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(row_bytes * texture.height()),
            usage: BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes), rows_per_image: None };
        let target = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size());
        Self { buffer, width: texture.width() as usize, row_bytes: row_bytes as usize, format: texture.format() }
    }

    /// Call after submitting.
    pub fn samples(self, gpu: &Gpu) -> Vec<Sample> {
        self.buffer.map_async(wgpu::MapMode::Read, .., |result| result.expect("the picture maps"));
        gpu.wait();
        let bytes = self.buffer.get_mapped_range(..).expect("a mapped picture");
        let texel_bytes = if self.format == FLOATS { 16 } else { 4 };
        let texels = bytes.chunks(self.row_bytes).flat_map(|row| row.chunks(texel_bytes).take(self.width));
        let samples = texels.map(|texel| {
            let [visibility, view, texel, triangle] = match self.format {
                FLOATS => bytemuck::pod_read_unaligned(texel),
                _ => [f32::from(texel[0]) / 255.0, -1.0, 0.0, 0.0],
            };
            Sample { visibility, view: view as i32, texel, triangle: triangle as u32 }
        });
        samples.collect()
    }
}

/// Rasterises the scene. Returns what there is to shade, and the depth buffer.
pub fn draw_surfaces(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    scene: &Scene,
    view: &View,
    has_true_depth: bool,
) -> (Points, wgpu::Texture) {
    let entry = if has_true_depth { "surface_with_true_depth" } else { "surface" };
    let [positions, normals, depth] = [FLOATS, FLOATS, DEPTH].map(|format| target(gpu, view.size, format, 1));
    let pipeline = gpu.pipeline(format!("{entry} {}", view.reversed), || {
        let layouts = [Some(&layout(gpu, &[uniform_entry()]))];
        create_pipeline(gpu, include_str!("surfaces.wgsl"), entry, &layouts, &[FLOATS; 2], Some((view.reversed, 1)))
    });
    let mut pass = begin(encoder, &[&positions, &normals], None, Some((&depth, view.reversed)));
    pass.set_pipeline(&pipeline);
    draw_scene(gpu, &mut pass, scene, view);
    (Points([positions, normals]), depth)
}

/// Draws and shades light 0 in one pass with `samples` a pixel. Returns the resolved picture, and the depth buffer.
pub fn draw_forward(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    shadows: &Shadows,
    (scene, view): (&Scene, &View),
    (question, samples): (&str, u32),
) -> (Readback, wgpu::Texture) {
    const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
    let [color, depth] = [COLOR, DEPTH].map(|format| target(gpu, view.size, format, samples));
    let resolved = (samples > 1).then(|| target(gpu, view.size, COLOR, 1));
    let pipeline =
        gpu.pipeline(format!("forward {question} {} {samples} {}", view.reversed, shadows.shader_key()), || {
            let source = shadows.wgsl(1) + include_str!("surfaces.wgsl") + include_str!("forward.wgsl");
            let ask = "fn ask(light: u32, pixel: vec2f, position: vec3f, normal: vec3f) -> f32";
            let source = format!("{source}{ask} {{ return {question}; }}");
            let layouts = [Some(&layout(gpu, &[uniform_entry()])), Some(shadows.bind_group_layout())];
            create_pipeline(gpu, &source, "forward", &layouts, &[COLOR], Some((view.reversed, samples)))
        });
    let mut pass = begin(encoder, &[&color], resolved.as_ref(), Some((&depth, view.reversed)));
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(1, shadows.bind_group(), &[]);
    draw_scene(gpu, &mut pass, scene, view);
    drop(pass);
    (Readback::new(gpu, encoder, &resolved.unwrap_or(color)), depth)
}

/// Evaluates `question`, a WGSL expression, at each point. With `merged`, the library's entries join the host's group.
pub fn shade(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    shadows: &Shadows,
    (light, points): (u32, &Points),
    (question, merged, edit): (&str, bool, Option<[&str; 2]>),
) -> Readback {
    const FIRST_FREE_BINDING: u32 = 4;
    let light = buffer(gpu, bytemuck::cast_slice(&[light; 4]), BufferUsages::UNIFORM);
    let views = points.0.each_ref().map(|texture| texture.create_view(&Default::default()));
    let mut layout_entries = vec![uniform_entry()];
    let mut entries = vec![wgpu::BindGroupEntry { binding: 0, resource: light.as_entire_binding() }];
    for (binding, view) in (1..).zip(&views) {
        let sample_type = wgpu::TextureSampleType::Uint;
        let view_dimension = wgpu::TextureViewDimension::D2;
        let ty = wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false };
        layout_entries.push(wgpu::BindGroupLayoutEntry { binding, ty, ..uniform_entry() });
        entries.push(wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::TextureView(view) });
    }
    if merged {
        layout_entries.extend(shadows.layout_entries(FIRST_FREE_BINDING));
        entries.extend(shadows.bind_group_entries(FIRST_FREE_BINDING));
    }
    let layout = layout(gpu, &layout_entries);
    let pipeline = gpu.pipeline(format!("shade {question} {merged} {edit:?} {}", shadows.shader_key()), || {
        let library = if merged { shadows.wgsl_at(0, FIRST_FREE_BINDING) } else { shadows.wgsl(1) };
        assert!(edit.is_none_or(|[old, _]| library.contains(old)), "{edit:?}");
        let library = edit.map(|[old, new]| library.replace(old, new)).unwrap_or(library);
        let ask = "fn ask(light: u32, position: vec3f, normal: vec3f) -> f32";
        let source = format!("{library}{}{ask} {{ return {question}; }}", include_str!("shade.wgsl"));
        let layouts = [Some(&layout), Some(shadows.bind_group_layout())];
        create_pipeline(gpu, &source, "shade", &layouts[..if merged { 1 } else { 2 }], &[FLOATS], None)
    });

    let output = target(gpu, [points.0[0].width(), points.0[0].height()], FLOATS, 1);
    let mut pass = begin(encoder, &[&output], None, None);
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &bind_group(gpu, &layout, &entries), &[]);
    if !merged {
        pass.set_bind_group(1, shadows.bind_group(), &[]);
    }
    pass.draw(0..3, 0..1);
    drop(pass);
    Readback::new(gpu, encoder, &output)
}

fn draw_scene(gpu: &Gpu, pass: &mut wgpu::RenderPass, scene: &Scene, view: &View) {
    let (mut vertices, mut joints) = (Vec::<u32>::new(), Vec::new());
    let mut triangle = 0.0;
    for object in &scene.objects {
        let (mask, cutoff) = object.mesh.cutout.map_or((0, 0.0), |cutout| (cutout.texels, cutout.cutoff));
        let (pose, first_joint) = (object.mesh.pose.as_ref(), joints.len() as u32);
        let host_from_mesh = (DMat4::from_translation(-view.origin()) * object.world_from_mesh.as_dmat4()).as_mat4();
        joints.extend(pose.iter().flat_map(|pose| pose.joints.map(|joint| host_from_mesh * joint)));
        for (([a, b, c], uvs), indices) in object.triangles().into_iter().zip(object.mesh.indices.chunks(3)) {
            triangle += 1.0;
            let to_eye = view.eye - if view.orthographic.is_some() { view.target } else { a };
            let Some(normal) = (b - a).cross(c - a).try_normalize().filter(|_| object.seen) else { continue };
            let normal = (normal * normal.dot(to_eye).signum()).as_vec3();
            for ((corner, [u, v]), index) in [a, b, c].into_iter().zip(uvs).zip(indices) {
                let at = pose.map_or((corner - view.origin()).as_vec3(), |pose| pose.morphed(*index as usize));
                let weights = pose.map_or([0.0; JOINTS], |pose| pose.figure.weights[*index as usize]);
                let floats = [at.x, at.y, at.z, triangle, normal.x, normal.y, normal.z, cutoff, u, v, 0.0, 0.0];
                let mut vertex = floats.map(f32::to_bits);
                vertex[10..].copy_from_slice(&[mask as u32, (mask >> 32) as u32]);
                vertices.extend(vertex.into_iter().chain(weights.map(f32::to_bits)).chain([first_joint]));
            }
        }
    }
    if vertices.is_empty() {
        return;
    }
    let clip_from_world = (view.clip_from_view() * view.view_from_world()).as_mat4().to_cols_array();
    assert!(joints.len() <= MOST_JOINTS);
    joints.resize(MOST_JOINTS, Mat4::ZERO);
    let camera =
        [&clip_from_world[..], &view.size.map(|side| side as f32), &[0.0; 2], bytemuck::cast_slice(&joints)].concat();
    let camera = buffer(gpu, bytemuck::cast_slice(&camera), BufferUsages::UNIFORM);
    let entries = [wgpu::BindGroupEntry { binding: 0, resource: camera.as_entire_binding() }];
    pass.set_bind_group(0, &bind_group(gpu, &layout(gpu, &[uniform_entry()]), &entries), &[]);
    pass.set_vertex_buffer(0, buffer(gpu, bytemuck::cast_slice(&vertices), BufferUsages::VERTEX).slice(..));
    pass.draw(0..vertices.len() as u32 / 21, 0..1);
}

/// `geometry` is whether depth is reversed and the sample count, or `None` for a full-screen pass.
fn create_pipeline(
    gpu: &Gpu,
    source: &str,
    fragment: &str,
    bind_group_layouts: &[Option<&wgpu::BindGroupLayout>],
    formats: &[TextureFormat],
    geometry: Option<(bool, u32)>,
) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = &gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(fragment), source });
    let layout = wgpu::PipelineLayoutDescriptor { label: None, bind_group_layouts, immediate_size: 0 };
    let vertices = [Some(wgpu::VertexBufferLayout {
        array_stride: 84,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Uint32x2, 4 => Float32x4, 5 => Float32x4, 6 => Uint32],
    })];
    let buffers = if geometry.is_some() { &vertices[..] } else { &[] };
    let targets: Vec<_> = formats.iter().map(|&format| Some(format.into())).collect();
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(fragment),
        layout: Some(&gpu.device.create_pipeline_layout(&layout)),
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers },
        primitive: Default::default(),
        depth_stencil: geometry.map(|(reversed, _)| wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(true),
            depth_compare: Some(if reversed { wgpu::CompareFunction::Greater } else { wgpu::CompareFunction::Less }),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: geometry.map_or(1, |(_, count)| count), ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(fragment),
            compilation_options: Default::default(),
            targets: &targets,
        }),
        multiview_mask: None,
        cache: None,
    })
}

/// Begins a pass that clears its targets. `depth` comes with whether it is reversed.
fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    colors: &[&wgpu::Texture],
    resolved: Option<&wgpu::Texture>,
    depth: Option<(&wgpu::Texture, bool)>,
) -> wgpu::RenderPass<'a> {
    let view = |texture: &wgpu::Texture| texture.create_view(&Default::default());
    let colors: Vec<_> = colors.iter().map(|texture| view(texture)).collect();
    let (resolved, depth) = (resolved.map(view), depth.map(|(texture, reversed)| (view(texture), reversed)));
    let resolve_target = resolved.as_ref();
    let attach =
        |view| wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops: Default::default() };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &colors.iter().map(attach).map(Some).collect::<Vec<_>>(),
        depth_stencil_attachment: depth.as_ref().map(|(view, reversed)| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(f32::from(!reversed)), ..Default::default() }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}

fn target(gpu: &Gpu, size: [u32; 2], format: TextureFormat, samples: u32) -> wgpu::Texture {
    let mut usage = TextureUsages::RENDER_ATTACHMENT;
    // wgpu's GL back end draws nothing into a multisampled texture that can be bound.
    usage.set(TextureUsages::TEXTURE_BINDING, samples == 1 || gpu.device.adapter_info().backend != wgpu::Backend::Gl);
    usage.set(TextureUsages::COPY_SRC, format != DEPTH && samples == 1);
    gpu.device.create_texture(&texture_descriptor(size, format, samples, usage))
}

pub fn texture_descriptor(
    [width, height]: [u32; 2],
    format: TextureFormat,
    sample_count: u32,
    usage: TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        #[cfg(since_wgpu_31)]
        texture_binding_view_dimension: None,
    }
}

fn buffer(gpu: &Gpu, contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
    gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
}

fn uniform_entry() -> wgpu::BindGroupLayoutEntry {
    let ty = wgpu::BufferBindingType::Uniform;
    let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
    wgpu::BindGroupLayoutEntry { binding: 0, visibility: wgpu::ShaderStages::VERTEX_FRAGMENT, ty, count: None }
}

fn layout(gpu: &Gpu, entries: &[wgpu::BindGroupLayoutEntry]) -> wgpu::BindGroupLayout {
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
}

fn bind_group(gpu: &Gpu, layout: &wgpu::BindGroupLayout, entries: &[wgpu::BindGroupEntry]) -> wgpu::BindGroup {
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
}
