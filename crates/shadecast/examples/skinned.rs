//! A renderer with no window, and three walkers that it skins in its vertex shader. The library gets their one mesh once,
//! and their joints in each frame. The marked lines are all that skins add.
//!
//! `cargo run --example skinned [FILE]` writes `skinned.png`.

mod common;
#[path = "common/walker.rs"]
mod walker;

use common::gpu::{DEPTH_FORMAT, Gpu, PICTURE_FORMAT, Pipeline, cleared, cleared_depth, depth_test};
use common::scene::{self, AMBIENT, ASPECT_RATIO, FIELD_OF_VIEW, Geometry, SKY};
use common::{Result, SIZE};
use glam::camera::rh::proj::directx::perspective;
use glam::{Mat4, Quat, Vec3, Vec4, vec3};
use shadecast::{Attribute, Camera, CasterId, Light, MeshSource, Settings, Shadows};
use walker::{JOINTS, Walker};
use wgpu::{BufferUsages, vertex_attr_array};

const TO_SUN: Vec3 = vec3(-0.48, 0.6, 0.64);
const SUNLIGHT: Vec3 = vec3(1.3, 1.2, 1.0);
const PLACES: [Vec3; 3] = [vec3(-1.0, 0.0, 1.3), vec3(0.6, 0.0, 2.2), vec3(2.6, 0.0, 1.5)];

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Frame {
    clip_from_world: Mat4,
    ambient: Vec4,
    sunlight: Vec4,
    to_sun: Vec3,
    sun_index: u32,
    joints: [[Mat4; JOINTS]; PLACES.len()],
}

struct Renderer {
    gpu: Gpu,
    shadows: Shadows,
    walkers: Vec<CasterId>,
    camera: Camera,
    frame: Frame,
    geometry: Geometry,
    /// Positions, joints, weights and indices.
    walker_buffers: [wgpu::Buffer; 4],
    block_pipeline: wgpu::RenderPipeline,
    walker_pipeline: wgpu::RenderPipeline,
}

fn main() -> Result {
    common::save(&Renderer::new()?.draw(0.2)?, "skinned.png")
}

/// Where a walker stands, and its joints.
fn pose(index: usize, seconds: f32) -> (Mat4, [Mat4; JOINTS]) {
    let heading = Quat::from_rotation_y(2.2 - 1.4 * index as f32);
    (Mat4::from_rotation_translation(heading, PLACES[index]), walker::joints(seconds + 0.45 * index as f32))
}

impl Renderer {
    fn new() -> Result<Self> {
        let gpu = Gpu::open(Shadows::FEATURES)?;
        let mut shadows = Shadows::new(&gpu.device, Settings::default())?;
        let sun = shadows.add_light(Light::sun(-TO_SUN))?;
        let ((positions, indices), blocks) = (scene::cube(), scene::blocks());
        let cube = shadows.add_mesh(&positions, &indices)?;
        for block in &blocks {
            shadows.add_caster(cube, block.world_from_mesh)?;
        }

        let walker = Walker::new();
        let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&walker.positions), 0, 12))
            .with_indices_u32(&walker.indices)
            .with_skin(JOINTS, &walker.joints, &walker.weights); // skins
        let mesh = shadows.add_mesh_from(source)?;
        let walkers = (0..PLACES.len()).map(|index| Ok(shadows.add_caster(mesh, pose(index, 0.0).0)?));
        let walkers = walkers.collect::<Result<_>>()?;

        let clip_from_view = perspective(FIELD_OF_VIEW, ASPECT_RATIO, 0.1, 100.0);
        let frame = Frame {
            clip_from_world: clip_from_view * scene::view_from_world(),
            ambient: AMBIENT.extend(0.0),
            sunlight: SUNLIGHT.extend(0.0),
            to_sun: TO_SUN,
            sun_index: sun.index(),
            joints: Default::default(),
        };
        let (frame_layout, _) = gpu.uniform(&[frame]);
        let shaded = Pipeline {
            wgsl: &(shadows.wgsl(1) + include_str!("common/blocks.wgsl") + include_str!("skinned.wgsl")),
            vertex: "vertex",
            groups: &[Some(&frame_layout), Some(shadows.bind_group_layout())],
            buffers: Geometry::BUFFERS,
            targets: &[Some(PICTURE_FORMAT.into())],
            depth: depth_test(wgpu::CompareFunction::Less),
        };
        let attributes = vertex_attr_array![0 => Float32x3, 1 => Uint16x4, 2 => Float32x4];
        let attributes = attributes.map(|attribute| [wgpu::VertexAttribute { offset: 0, ..attribute }]);
        let buffers = attributes.each_ref().map(|attributes| {
            let (array_stride, step_mode) = (attributes[0].format.size(), wgpu::VertexStepMode::Vertex);
            Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
        });

        Ok(Self {
            camera: Camera::new(scene::view_from_world(), clip_from_view, SIZE),
            geometry: Geometry::new(&gpu, &positions, &indices, &blocks),
            walker_buffers: [
                gpu.buffer(&walker.positions, BufferUsages::VERTEX),
                gpu.buffer(&walker.joints, BufferUsages::VERTEX),
                gpu.buffer(&walker.weights, BufferUsages::VERTEX),
                gpu.buffer(&walker.indices, BufferUsages::INDEX),
            ],
            walker_pipeline: Pipeline { vertex: "walker", buffers: &buffers, ..shaded.clone() }.build(&gpu),
            block_pipeline: shaded.build(&gpu),
            walkers,
            frame,
            shadows,
            gpu,
        })
    }

    fn draw(&mut self, seconds: f32) -> Result<image::RgbaImage> {
        let Gpu { device, queue } = &self.gpu;
        for (index, caster) in self.walkers.iter().enumerate() {
            let (world_from_mesh, joints) = pose(index, seconds);
            self.shadows.set_joints(*caster, joints)?; // skins
            self.frame.joints[index] = joints.map(|joint| world_from_mesh * joint);
        }
        let mut encoder = device.create_command_encoder(&Default::default());
        self.shadows.prepare(device, queue, &self.camera)?;
        self.shadows.render(&mut encoder);

        let (picture, depth) = (self.gpu.target(PICTURE_FORMAT), self.gpu.target(DEPTH_FORMAT));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[cleared(&picture, SKY)],
            depth_stencil_attachment: cleared_depth(&depth, 1.0),
            ..Default::default()
        });
        pass.set_bind_group(0, &self.gpu.uniform(&[self.frame]).1, &[]);
        pass.set_bind_group(1, self.shadows.bind_group(), &[]);
        pass.set_pipeline(&self.block_pipeline);
        self.geometry.draw(&mut pass);

        let [vertices @ .., indices] = &self.walker_buffers;
        pass.set_pipeline(&self.walker_pipeline);
        (0..).zip(vertices).for_each(|(slot, buffer)| pass.set_vertex_buffer(slot, buffer.slice(..)));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..indices.size() as u32 / 4, 0, 0..PLACES.len() as u32);
        drop(pass);
        queue.submit([encoder.finish()]);
        self.gpu.read(&picture)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use common::scene::Block;
    use common::truth::{Hit, Solid, wrong_share};

    enum Body {
        Block(Block),
        /// A limb's, with a point that all are within a metre of.
        Triangles(Vec<[Vec3; 3]>, Vec3),
    }

    impl Solid for Body {
        fn hit(&self, start: Vec3, direction: Vec3) -> Option<Hit> {
            let triangles = match self {
                Self::Block(block) => return block.hit(start, direction),
                Self::Triangles(_, middle) if (middle - start).reject_from(direction).length() > 1.0 => return None,
                Self::Triangles(triangles, _) => triangles,
            };
            let hit = |[a, b, c]: &[Vec3; 3]| {
                let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| (from - start).cross(to - from).dot(direction));
                let is_inside = sides.iter().all(|side| *side > 0.0) || sides.iter().all(|side| *side < 0.0);
                let normal = is_inside.then(|| (b - a).cross(c - a).try_normalize())??;
                let distance = normal.dot(a - start) / normal.dot(direction);
                (distance > 0.0).then(|| (distance, -normal * normal.dot(direction).signum(), vec3(0.15, 0.5, 0.25)))
            };
            triangles.iter().filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))
        }
    }

    fn bodies_at(seconds: f32) -> Vec<Body> {
        let walker = Walker::new();
        let limbs = |index: usize| {
            let (world_from_mesh, joints) = pose(index, seconds);
            let position = |vertex: u32| {
                let (vertex, rest) = (vertex as usize, walker.positions[vertex as usize].into());
                let terms = walker.joints[vertex].into_iter().zip(walker.weights[vertex]);
                let moved = terms.map(|(joint, weight)| joints[usize::from(joint)].transform_point3(rest) * weight);
                world_from_mesh.transform_point3(moved.sum())
            };
            let triangles: Vec<_> = walker.indices.as_chunks::<3>().0.iter().map(|it| it.map(position)).collect();
            triangles
                .chunks(triangles.len() / 5)
                .map(|limb| Body::Triangles(limb.to_vec(), limb[limb.len() / 2][0]))
                .collect::<Vec<_>>()
        };
        (0..PLACES.len()).flat_map(limbs).chain(scene::blocks().into_iter().map(Body::Block)).collect()
    }

    #[test]
    fn the_walkers_shadows_are_where_rays_find_them_at_each_moment() {
        let (mut renderer, sun) = (Renderer::new().unwrap(), [(TO_SUN.extend(0.0), SUNLIGHT)]);
        let pictures = [0.2, 0.6].map(|seconds| renderer.draw(seconds).unwrap());
        let bodies = bodies_at(0.6);
        let [earlier, now] = pictures.map(|picture| wrong_share(&picture, &bodies, &sun, 0.0));
        assert!(now < 0.002 && earlier > 0.05, "{now} and {earlier}");
    }
}
