//! Records render passes.

use shadecast::Shadows;
use shadecast_scene::{Material, Scene};
use wgpu::{CommandEncoder, Face, LoadOp, StoreOp};

use super::Gpu;
use super::batches::{Batch, Batches};
use super::globals::Globals;
use super::materials::Materials;
use super::meshes::MeshBuffers;
use super::pipelines::Pipelines;
use super::program::{Lighting, Lookup, Needs, Program, SHADOW_GROUP};
use super::targets::{Target, Targets};
use crate::coverage::{Coverage, Finish};

/// The GPU objects of a scene, and the passes that draw with them.
pub(super) struct Passes {
    pub gpu: Gpu,
    pub globals: Globals,
    pub targets: Targets,
    /// For each mesh.
    pub finishes: Vec<Finish>,
    pub materials: Materials,
    pipelines: Pipelines,
    /// Each is uploaded when it first comes into view.
    meshes: Vec<Option<MeshBuffers>>,
    placements: wgpu::Buffer,
    batches: Batches,
    /// Whether materials are wanted, or only the geometry.
    shaded: bool,
}

impl Passes {
    pub fn new(gpu: Gpu, scene: &Scene, finishes: Vec<Finish>) -> Self {
        // An instance may be among both the solid and the blended batches.
        let placements = (2 * scene.instances.len().max(1) * size_of::<super::meshes::Placement>()) as u64;
        Self {
            globals: Globals::new(&gpu),
            targets: Targets::default(),
            finishes,
            pipelines: Pipelines::new(&gpu),
            materials: Materials::new(&gpu, scene),
            meshes: scene.meshes.iter().map(|_| None).collect(),
            placements: gpu.buffer("placements", placements, wgpu::BufferUsages::VERTEX),
            batches: Batches::default(),
            shaded: false,
            gpu,
        }
    }

    /// Uploads what `batches` need, but for their images, and makes them the ones to draw.
    pub fn load(&mut self, scene: &Scene, batches: Batches, shaded: bool) {
        for mesh in batches.meshes() {
            self.meshes[mesh].get_or_insert_with(|| MeshBuffers::new(&self.gpu, &scene.meshes[mesh]));
        }
        let materials = batches.meshes().map(|mesh| (scene.meshes[mesh].material, shaded));
        self.materials.load(&self.gpu, &self.pipelines.layouts.material, scene, materials);
        self.gpu.queue().write_buffer(&self.placements, 0, bytemuck::cast_slice(&batches.placements));
        (self.batches, self.shaded) = (batches, shaded);
    }

    /// They are uploaded again when next in view.
    pub fn forget_meshes(&mut self, meshes: &[usize]) {
        meshes.iter().for_each(|&mesh| self.meshes[mesh] = None);
    }

    pub fn view(&mut self, target: Target) -> wgpu::TextureView {
        self.targets.get(&self.gpu, target)
    }

    /// With `smooth` it has vertex normals, even if it has no materials.
    pub fn gbuffer(&mut self, encoder: &mut CommandEncoder, scene: &Scene, shadows: &Shadows, smooth: bool) {
        let (shaded, plain) = (self.shaded, Program::Geometry { cutout: false });
        let targets = if smooth { &[Target::Geometry, Target::Material] } else { plain.targets() };
        let mut pass = self.begin(encoder, targets, plain.depth_target(), true);
        self.draw_meshes(&mut pass, scene, shadows, false, |material, finish| {
            let cutout = finish.drawn(material, shaded) == Coverage::Cutout;
            let surface = Program::Surface { cutout, needs: Needs::of(material, finish, shaded) };
            Some(if smooth { surface } else { Program::Geometry { cutout } })
        });
    }

    /// Lights the G-buffer, then draws the backlit surfaces over it, and then the blended ones.
    pub fn shade(&mut self, encoder: &mut CommandEncoder, scene: &Scene, shadows: &Shadows, lighting: Lighting) {
        let program = Program::Light { lighting, additive: self.globals.lighting_draws > 1 };
        self.screen(encoder, shadows, program, &[Target::Geometry, Target::Material], &[Target::Radiance]);
        let is_backlit =
            |batch: &Batch| self.finishes[batch.mesh].is_backlit(&scene.materials[scene.meshes[batch.mesh].material]);
        if self.batches.blended.is_empty() && !self.batches.solid.iter().any(is_backlit) {
            return;
        }
        let mut pass = self.begin(encoder, &[Target::Radiance], Some(Target::Depth), false);
        if lighting.shadows.is_some() {
            pass.set_bind_group(SHADOW_GROUP, shadows.bind_group(), &[]);
        }
        for solid in [true, false] {
            // A blended surface is not in the depth buffer, so no screen pass serves it.
            let lookup = |lookup| if solid && lookup == Lookup::Screen { Lookup::EitherSide } else { Lookup::Inline };
            let lighting = Lighting { shadows: lighting.shadows.map(lookup), ..lighting };
            self.draw_meshes(&mut pass, scene, shadows, !solid, |material, finish| {
                let program = Program::Blended { lighting, needs: Needs::of(material, finish, true), solid };
                (!solid || finish.is_backlit(material)).then_some(program)
            });
        }
    }

    /// Runs `program` on every pixel of `outputs`.
    pub fn screen(
        &mut self,
        encoder: &mut CommandEncoder,
        shadows: &Shadows,
        program: Program,
        inputs: &[Target],
        outputs: &[Target],
    ) {
        let draws = if matches!(program, Program::Light { .. }) { self.globals.lighting_draws } else { 1 };
        self.begin_screen(encoder, shadows, program, inputs, outputs).draw(0..3, 0..draws);
    }

    /// Clears `outputs`, and binds all that `program` needs.
    pub fn begin_screen<'e>(
        &mut self,
        encoder: &'e mut CommandEncoder,
        shadows: &Shadows,
        program: Program,
        inputs: &[Target],
        outputs: &[Target],
    ) -> wgpu::RenderPass<'e> {
        let views: Vec<_> = inputs.iter().map(|&input| self.view(input)).collect();
        let inputs = self
            .gpu
            .bind_group(self.pipelines.layouts.inputs(program), views.iter().map(wgpu::BindingResource::TextureView));
        let mut pass = self.begin(encoder, outputs, program.depth_target(), true);
        pass.set_pipeline(self.pipelines.get(&self.gpu, shadows, program, None));
        pass.set_bind_group(1, &inputs, &[]);
        if program.uses_shadows() {
            pass.set_bind_group(SHADOW_GROUP, shadows.bind_group(), &[]);
        }
        pass
    }

    fn begin<'e>(
        &mut self,
        encoder: &'e mut CommandEncoder,
        targets: &[Target],
        depth: Option<Target>,
        clear: bool,
    ) -> wgpu::RenderPass<'e> {
        fn operations<V: Default>(clear: bool) -> wgpu::Operations<V> {
            wgpu::Operations {
                load: if clear { LoadOp::Clear(V::default()) } else { LoadOp::Load },
                store: StoreOp::Store,
            }
        }
        let views: Vec<_> = targets.iter().map(|&target| self.view(target)).collect();
        let attach = |view| {
            Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops: operations(clear),
            })
        };
        let depth = depth.map(|target| self.view(target));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &views.iter().map(attach).collect::<Vec<_>>(),
            depth_stencil_attachment: depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops: Some(operations(clear)),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_bind_group(0, &self.globals.bind_group(&self.gpu, &self.pipelines.layouts.globals), &[]);
        pass
    }

    /// `program` gives nothing for a mesh that is left out.
    fn draw_meshes(
        &mut self,
        pass: &mut wgpu::RenderPass,
        scene: &Scene,
        shadows: &Shadows,
        blended: bool,
        program: impl Fn(&Material, Finish) -> Option<Program>,
    ) {
        pass.set_vertex_buffer(1, self.placements.slice(..));
        let batches: &[Batch] = if blended { &self.batches.blended } else { &self.batches.solid };
        for batch in batches {
            let Some(buffers) = &self.meshes[batch.mesh] else { continue };
            let index = scene.meshes[batch.mesh].material;
            let material = &scene.materials[index];
            let cull = (!material.double_sided).then_some(if batch.mirrored { Face::Front } else { Face::Back });
            let Some(program) = program(material, self.finishes[batch.mesh]) else { continue };
            pass.set_pipeline(self.pipelines.get(&self.gpu, shadows, program, cull));
            pass.set_bind_group(1, self.materials.group(index, self.shaded), &[]);
            buffers.draw(pass, batch.instances.clone());
        }
    }
}
