//! Draws a stage. Everything here belongs to one device.

#![expect(unsafe_code, reason = "every Direct3D call is unsafe")]

use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, PoisonError};

use glam::{DMat3, DMat4, DVec3, DVec4, Vec3};
use shadecast_d3d11::{HostDraw, Screen, Shadows};
use shadecast_scene::{Image, LightKind, Material, Mesh, Projection, Scene, Wrap};
use windows::Win32::Graphics::Direct3D::D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::{DXGI_FORMAT_R32G32_FLOAT, DXGI_FORMAT_R32G32B32_FLOAT};
use windows::core::s;

use super::compile::compile;
use super::gpu::make;
use super::stage::cutoff;
use super::{Gpu, Result, Stage, Target};

const SHADERS: &str = include_str!("scene.hlsl");
const AMBIENT: f32 = 0.2;
/// The most vertices in one draw: a multiple of 3 within level 9_1's limit.
const VERTICES_IN_A_DRAW: usize = 65532;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pass {
    Color,
    /// One light's shadow term alone.
    Visibility(usize),
    /// One light's shadow term, tinted by any glass that the light crosses.
    Transmittance(usize),
}

#[derive(Clone)]
struct Shaders {
    vertex: ID3D11VertexShader,
    layout: ID3D11InputLayout,
    ambient: ID3D11PixelShader,
    light: ID3D11PixelShader,
}

pub struct Renderer {
    pub gpu: Gpu,
    /// Each mesh's vertex buffers, with the number of vertices in each.
    meshes: Vec<Vec<(ID3D11Buffer, u32)>>,
    materials: Vec<(ID3D11ShaderResourceView, ID3D11SamplerState)>,
    /// Shaders, by the library's shader key and the entry point of the pixel shader that adds a light.
    shaders: HashMap<(u64, &'static str), Shaders>,
    /// The `Frame` and `Object` constant buffers of `scene.hlsl`.
    constants: [ID3D11Buffer; 2],
    /// The states that cull no triangles, clockwise ones and anticlockwise ones.
    rasterisers: Vec<ID3D11RasterizerState>,
    nearer: ID3D11DepthStencilState,
    same_depth: ID3D11DepthStencilState,
    add: ID3D11BlendState,
}

impl Renderer {
    pub fn new(gpu: Gpu, scene: &Scene) -> Result<Self> {
        let rasteriser = |cull| {
            let (yes, fill) = (true.into(), D3D11_FILL_SOLID);
            let desc = D3D11_RASTERIZER_DESC {
                FillMode: fill,
                CullMode: cull,
                FrontCounterClockwise: yes,
                DepthClipEnable: yes,
                ..Default::default()
            };
            // SAFETY: the descriptor outlives the call.
            make(|made| unsafe { gpu.device.CreateRasterizerState(&desc, made) })
        };
        let depth_state = |test, write| {
            let desc = D3D11_DEPTH_STENCIL_DESC {
                DepthEnable: true.into(),
                DepthWriteMask: write,
                DepthFunc: test,
                ..Default::default()
            };
            // SAFETY: the descriptor outlives the call.
            make(|made| unsafe { gpu.device.CreateDepthStencilState(&desc, made) })
        };
        let mut add = D3D11_BLEND_DESC::default();
        add.RenderTarget[0] = D3D11_RENDER_TARGET_BLEND_DESC {
            BlendEnable: true.into(),
            SrcBlend: D3D11_BLEND_ONE,
            DestBlend: D3D11_BLEND_ONE,
            BlendOp: D3D11_BLEND_OP_ADD,
            SrcBlendAlpha: D3D11_BLEND_ONE,
            DestBlendAlpha: D3D11_BLEND_ONE,
            BlendOpAlpha: D3D11_BLEND_OP_ADD,
            RenderTargetWriteMask: D3D11_COLOR_WRITE_ENABLE_ALL.0 as u8,
        };
        let constants = || gpu.buffer(D3D11_BIND_CONSTANT_BUFFER, &[0.0; 36]);
        Ok(Self {
            meshes: scene.meshes.iter().map(|mesh| upload_mesh(&gpu, mesh)).collect::<Result<_>>()?,
            materials: scene
                .materials
                .iter()
                .map(|material| upload_material(&gpu, scene, material))
                .collect::<Result<_>>()?,
            shaders: HashMap::new(),
            constants: [constants()?, constants()?],
            rasterisers: [D3D11_CULL_NONE, D3D11_CULL_BACK, D3D11_CULL_FRONT]
                .into_iter()
                .map(rasteriser)
                .collect::<Result<_>>()?,
            nearer: depth_state(D3D11_COMPARISON_GREATER_EQUAL, D3D11_DEPTH_WRITE_MASK_ALL)?,
            same_depth: depth_state(D3D11_COMPARISON_EQUAL, D3D11_DEPTH_WRITE_MASK_ZERO)?,
            // SAFETY: the descriptor outlives the call.
            add: make(|made| unsafe { gpu.device.CreateBlendState(&add, made) })?,
            gpu,
        })
    }

    /// Draws a still picture. It takes two frames, since the library fits its maps to an earlier frame's depth.
    pub fn picture(&mut self, stage: &mut Stage, size: [u32; 2], pass: Pass) -> Result<image::RgbaImage> {
        let target = Target::new(&self.gpu, size, pass == Pass::Color)?;
        if target.readable_depth.is_some() {
            self.draw(stage, &target, pass)?;
            target.read(&self.gpu)?;
        }
        self.draw(stage, &target, pass)?;
        target.read(&self.gpu)
    }

    pub fn draw(&mut self, stage: &mut Stage, target: &Target, pass: Pass) -> Result {
        self.draw_with(stage, target, pass, |_| {})
    }

    /// Draws a frame. `cast` draws the casters that the library has no triangles for.
    pub fn draw_with(&mut self, stage: &mut Stage, target: &Target, pass: Pass, cast: impl FnMut(&HostDraw)) -> Result {
        let shaders = self.shaders(&stage.shadows, pass)?;
        let (context, (camera, clip_from_position)) = (&self.gpu.context, stage.camera(target.size));
        let [width, height] = target.size.map(|side| side as f32);
        let viewport = D3D11_VIEWPORT { Width: width, Height: height, MaxDepth: 1.0, ..Default::default() };
        let (background, ambient) =
            if pass == Pass::Color { ([0.13, 0.25, 0.5, 1.0], AMBIENT) } else { ([1.0; 4], 0.0) };
        let constants = self.constants.clone().map(Some);
        // SAFETY: setters that take live interfaces, and slices that carry their lengths.
        unsafe {
            context.ClearRenderTargetView(&target.color, &background);
            context.ClearDepthStencilView(&target.depth, D3D11_CLEAR_DEPTH.0, 0.0, 0);
            context.OMSetRenderTargets(Some(&[Some(target.color.clone())]), &target.depth);
            context.OMSetDepthStencilState(&self.nearer, 0);
            context.OMSetBlendState(None, None, u32::MAX);
            context.RSSetViewports(Some(&[viewport]));
            context.IASetPrimitiveTopology(D3D_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
            context.IASetInputLayout(&shaders.layout);
            context.VSSetShader(&shaders.vertex, None);
            context.PSSetShader(&shaders.ambient, None);
            context.VSSetConstantBuffers(0, Some(&constants));
            context.PSSetConstantBuffers(0, Some(&constants));
        }

        // The library's calls leave the pipeline state that was set above as it is.
        stage.shadows.prepare(context, &camera)?;
        stage.shadows.render_with(context, cast)?;
        self.set_frame(stage, clip_from_position, [DVec4::Y, DVec4::ZERO]);
        self.draw_instances(stage, Vec3::splat(ambient));
        if let Some(depth) = &target.readable_depth {
            stage.shadows.trace_screen(context, Screen::new(depth).with_flat_shading())?;
        }

        // Coplanar faces would each add their light, so a picture that takes one pass is not blended.
        let is_summed = pass == Pass::Color || stage.shadows.defines().contains(&("SHADECAST_LEVEL", "90"));
        // SAFETY: setters that take live interfaces.
        unsafe {
            context.OMSetDepthStencilState(&self.same_depth, 0);
            context.OMSetBlendState(is_summed.then_some(&self.add), None, u32::MAX);
            context.PSSetShader(&shaders.light, None);
        }
        let bound = stage.shadows.bind(context)?;
        for (index, light) in stage.scene.lights.iter().enumerate() {
            if [Pass::Color, Pass::Visibility(index), Pass::Transmittance(index)].contains(&pass) {
                let (at, axis) = ((light.position - stage.origin()).extend(1.0), light.direction.as_dvec3());
                let (place, cone) = match light.kind {
                    LightKind::Sun => (-axis.extend(0.0), -2.0),
                    LightKind::Point => (at, -2.0),
                    LightKind::Spot { outer_angle, .. } => (at, outer_angle.cos().into()),
                };
                self.set_frame(stage, clip_from_position, [place, axis.extend(cone)]);
                bound.for_each_pass(stage.lights[index], || self.draw_instances(stage, light.color.into()));
            }
        }
        Ok(())
    }

    fn shaders(&mut self, shadows: &Shadows, pass: Pass) -> Result<Shaders> {
        let entry = match pass {
            Pass::Color => "phong",
            Pass::Visibility(_) => "visibility",
            Pass::Transmittance(_) => "transmittance",
        };
        let key = (shadows.shader_key(), entry);
        if let Some(shaders) = self.shaders.get(&key) {
            return Ok(shaders.clone());
        }
        let (device, build) = (&self.gpu.device, |stage, entry| bytecode(shadows, stage, entry));
        let (vertex, ambient) = (build("vs", "place")?, build("ps", "ambient")?);
        let light = build("ps", entry)?;
        let input = |name, format| D3D11_INPUT_ELEMENT_DESC {
            SemanticName: name,
            Format: format,
            AlignedByteOffset: D3D11_APPEND_ALIGNED_ELEMENT,
            ..Default::default()
        };
        let (two, three) = (DXGI_FORMAT_R32G32_FLOAT, DXGI_FORMAT_R32G32B32_FLOAT);
        let inputs = [input(s!("POSITION"), three), input(s!("NORMAL"), three), input(s!("TEXCOORD"), two)];
        // SAFETY: the bytecode is the compiler's, and the inputs' names are static and end in a zero.
        let shaders = unsafe {
            Shaders {
                vertex: make(|made| device.CreateVertexShader(&vertex, None, made))?,
                layout: make(|made| device.CreateInputLayout(&inputs, &vertex, made))?,
                ambient: make(|made| device.CreatePixelShader(&ambient, None, made))?,
                light: make(|made| device.CreatePixelShader(&light, None, made))?,
            }
        };
        Ok(self.shaders.entry(key).or_insert(shaders).clone())
    }

    fn write(&self, buffer: usize, vectors: [DVec4; 9]) {
        let numbers = vectors.map(|vector| vector.as_vec4().to_array());
        // SAFETY: both buffers are nine vectors long.
        unsafe { self.gpu.context.UpdateSubresource(&self.constants[buffer], 0, None, numbers.as_ptr().cast(), 0, 0) }
    }

    fn set_frame(&self, stage: &Stage, clip: DMat4, [light, cone]: [DVec4; 2]) {
        let camera = &stage.scene.cameras[0];
        let eye = match camera.projection {
            Projection::Perspective { .. } => camera.world_from_view.w_axis - stage.origin().extend(0.0),
            Projection::Orthographic { .. } => camera.world_from_view.z_axis,
        };
        self.write(0, [clip.x_axis, clip.y_axis, clip.z_axis, clip.w_axis, eye, light, cone, DVec4::ZERO, DVec4::ZERO]);
    }

    fn draw_instances(&self, stage: &Stage, light: Vec3) {
        let (context, scene) = (&self.gpu.context, &stage.scene);
        for instance in &scene.instances {
            let index = scene.meshes[instance.mesh].material;
            let (material, (picture, sampler)) = (&scene.materials[index], &self.materials[index]);
            let place = DMat4::from_translation(-stage.origin()) * instance.world_from_mesh;
            let DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(place);
            let cofactors = [y.cross(z), z.cross(x), x.cross(y)];
            let longest = cofactors.map(DVec3::length).into_iter().fold(f64::MIN_POSITIVE, f64::max);
            let [a, b, c] = cofactors.map(|column| column.extend(0.0) / longest);
            let color = (Vec3::from_slice(&material.base_color) * light).extend(cutoff(material)).as_dvec4();
            self.write(1, [place.x_axis, place.y_axis, place.z_axis, place.w_axis, a, b, c, DVec4::ZERO, color]);
            let cull = if material.double_sided { 0 } else { 1 + usize::from(place.determinant() < 0.0) };
            // SAFETY: live interfaces, and pointers to the one item that each count asks for.
            unsafe {
                context.RSSetState(&self.rasterisers[cull]);
                context.PSSetShaderResources(0, Some(&[Some(picture.clone())]));
                context.PSSetSamplers(0, Some(&[Some(sampler.clone())]));
                for (buffer, vertices) in &self.meshes[instance.mesh] {
                    context.IASetVertexBuffers(0, 1, Some(&Some(buffer.clone())), Some(&32), Some(&0));
                    context.Draw(*vertices, 0);
                }
            }
        }
    }
}

/// Compiles each variant once, since bytecode outlives a device.
fn bytecode(shadows: &Shadows, stage: &str, entry: &'static str) -> Result<Vec<u8>> {
    static COMPILED: Mutex<BTreeMap<(u64, &str), Vec<u8>>> = Mutex::new(BTreeMap::new());
    let (mut compiled, key) = (COMPILED.lock().unwrap_or_else(PoisonError::into_inner), (shadows.shader_key(), entry));
    let build = || compile(&(shadows.hlsl() + SHADERS), entry, &format!("{stage}_{}", shadows.shader_model()));
    let code = compiled.get(&key).cloned().map_or_else(build, Ok)?;
    compiled.insert(key, code.clone());
    Ok(code)
}

/// Each triangle gets vertices of its own, with its own normal: level 9_1 has no derivatives to find that from.
fn upload_mesh(gpu: &Gpu, mesh: &Mesh) -> Result<Vec<(ID3D11Buffer, u32)>> {
    let upload = |indices: &[u32]| {
        let mut numbers = Vec::with_capacity(8 * indices.len());
        for triangle in indices.as_chunks::<3>().0 {
            let [a, b, c] = triangle.map(|vertex| Vec3::from(mesh.positions[vertex as usize]).as_dvec3());
            let normal = (b - a).cross(c - a).normalize_or(DVec3::Y).as_vec3().to_array();
            for vertex in triangle.map(|vertex| vertex as usize) {
                numbers.extend(mesh.positions[vertex].iter().chain(&normal).chain(&mesh.uvs[vertex]));
            }
        }
        Ok((gpu.buffer(D3D11_BIND_VERTEX_BUFFER, &numbers)?, indices.len() as u32))
    };
    mesh.indices.chunks(VERTICES_IN_A_DRAW).map(upload).collect()
}

fn upload_material(
    gpu: &Gpu,
    scene: &Scene,
    material: &Material,
) -> Result<(ID3D11ShaderResourceView, ID3D11SamplerState)> {
    let (white, texture) = (Image { width: 1, height: 1, rgba: vec![255; 4] }, material.base_color_texture);
    let sampler = texture.map(|texture| texture.sampler).unwrap_or_default();
    let [u, v] = sampler.wrap.map(|wrap| match wrap {
        Wrap::Repeat => D3D11_TEXTURE_ADDRESS_WRAP,
        Wrap::Clamp => D3D11_TEXTURE_ADDRESS_CLAMP,
        Wrap::Mirror => D3D11_TEXTURE_ADDRESS_MIRROR,
    });
    let desc = D3D11_SAMPLER_DESC {
        Filter: if sampler.nearest { D3D11_FILTER_MIN_MAG_MIP_POINT } else { D3D11_FILTER_MIN_MAG_MIP_LINEAR },
        AddressU: u,
        AddressV: v,
        AddressW: u,
        ComparisonFunc: D3D11_COMPARISON_NEVER,
        MaxLOD: D3D11_FLOAT32_MAX,
        ..Default::default()
    };
    let view = gpu.image(texture.map_or(&white, |texture| &scene.images[texture.image]))?;
    // SAFETY: the descriptor outlives the call.
    Ok((view, make(|made| unsafe { gpu.device.CreateSamplerState(&desc, made) })?))
}
