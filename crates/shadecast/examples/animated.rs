//! A renderer with no window, and a flag that waves in its vertex shader. The library never sees the flag's
//! vertices: it knows a box around them, and calls back for the host to draw them into each map.
//!
//! `cargo run --example animated [FILE]` writes `animated.png`.

mod common;

use common::gpu::{DEPTH_FORMAT, Gpu, PICTURE_FORMAT, Pipeline, cleared, cleared_depth, depth_test};
use common::scene::{self, AMBIENT, ASPECT_RATIO, FIELD_OF_VIEW, Geometry, SKY};
use common::{Result, SIZE};
use glam::camera::rh::proj::directx::perspective;
use glam::{Mat4, Vec3, Vec4, vec3};
use shadecast::{Camera, Light, Settings, Shadows};

const TO_SUN: Vec3 = vec3(-0.48, 0.6, 0.64);
const SUNLIGHT: Vec3 = vec3(1.3, 1.2, 1.0);

/// The flag's length, its height, and the furthest that it swings to either side.
const FLAG: Vec3 = vec3(1.6, 0.8, 0.25);
/// The flag's lower corner at the post.
const HOIST: Vec3 = vec3(-0.38, 0.95, 2.0);
const COLUMNS: u32 = 24;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Frame {
    clip_from_world: Mat4,
    ambient: Vec4,
    sunlight: Vec4,
    to_sun: Vec3,
    sun_index: u32,
    flag_size: Vec3,
    columns: u32,
    hoist: Vec3,
    seconds: f32,
}

struct Renderer {
    gpu: Gpu,
    shadows: Shadows,
    camera: Camera,
    frame: Frame,
    geometry: Geometry,
    blocks: wgpu::RenderPipeline,
    flag: wgpu::RenderPipeline,
    flag_caster: wgpu::RenderPipeline,
}

fn main() -> Result {
    common::save(&Renderer::new()?.draw(0.4)?, "animated.png")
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
        // The box must hold the flag at every moment.
        let flag = shadows.add_host_mesh(vec3(0.0, 0.0, -FLAG.z), FLAG)?;
        shadows.add_caster(flag, Mat4::from_translation(HOIST))?;

        let clip_from_view = perspective(FIELD_OF_VIEW, ASPECT_RATIO, 0.1, 100.0);
        let frame = Frame {
            clip_from_world: clip_from_view * scene::view_from_world(),
            ambient: AMBIENT.extend(0.0),
            sunlight: SUNLIGHT.extend(0.0),
            to_sun: TO_SUN,
            sun_index: sun.index(),
            flag_size: FLAG,
            columns: COLUMNS,
            hoist: HOIST,
            seconds: 0.0,
        };

        // One module serves all three pipelines, and the library's two groups share a number.
        let own = concat!(include_str!("common/blocks.wgsl"), include_str!("animated.wgsl"));
        let wgsl = &(shadows.wgsl(1) + &shadows.host_wgsl(1) + own);
        let (frame_layout, _) = gpu.uniform(&[frame]);
        let shaded = Pipeline {
            wgsl,
            vertex: "vertex",
            groups: &[Some(&frame_layout), Some(shadows.bind_group_layout())],
            buffers: Geometry::BUFFERS,
            targets: &[Some(PICTURE_FORMAT.into())],
            depth: depth_test(wgpu::CompareFunction::Less),
        };
        let flag = Pipeline { vertex: "flag", buffers: &[], ..shaded.clone() };
        let flag_caster = Pipeline {
            vertex: "flag_caster",
            groups: &[Some(&frame_layout), Some(shadows.host_bind_group_layout())],
            targets: &[],
            depth: Some(shadows.host_depth_state()),
            ..flag.clone()
        };

        Ok(Self {
            camera: Camera::new(scene::view_from_world(), clip_from_view, SIZE),
            geometry: Geometry::new(&gpu, &positions, &indices, &blocks),
            blocks: shaded.build(&gpu),
            flag: flag.build(&gpu),
            flag_caster: flag_caster.build(&gpu),
            frame,
            shadows,
            gpu,
        })
    }

    fn draw(&mut self, seconds: f32) -> Result<image::RgbaImage> {
        let Gpu { device, queue } = &self.gpu;
        let (_, frame) = self.gpu.uniform(&[Frame { seconds, ..self.frame }]);
        let mut encoder = device.create_command_encoder(&Default::default());

        self.shadows.prepare(device, queue, &self.camera)?;
        // With several such meshes, the second argument tells which one is wanted.
        self.shadows.render_with(&mut encoder, 1, |pass, _| {
            pass.set_pipeline(&self.flag_caster);
            pass.set_bind_group(0, &frame, &[]);
            pass.draw(0..6 * COLUMNS, 0..1);
        })?;

        let (picture, depth) = (self.gpu.target(PICTURE_FORMAT), self.gpu.target(DEPTH_FORMAT));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[cleared(&picture, SKY)],
            depth_stencil_attachment: cleared_depth(&depth, 1.0),
            ..Default::default()
        });
        pass.set_bind_group(0, &frame, &[]);
        pass.set_bind_group(1, self.shadows.bind_group(), &[]);
        pass.set_pipeline(&self.blocks);
        self.geometry.draw(&mut pass);
        pass.set_pipeline(&self.flag);
        pass.draw(0..6 * COLUMNS, 0..1);
        drop(pass);
        queue.submit([encoder.finish()]);
        self.gpu.read(&picture)
    }
}

#[cfg(test)]
mod tests {
    use glam::Quat;

    use super::*;
    use common::scene::Block;

    /// The scene, with each column of the flag as a very thin block.
    fn blocks_at(seconds: f32) -> Vec<Block> {
        let middle_of_edge = |column: u32| {
            let along = column as f32 / COLUMNS as f32;
            HOIST + FLAG * vec3(along, 0.5, along * (9.0 * along - 5.0 * seconds).sin())
        };
        let column = |column: u32| {
            let (start, end) = (middle_of_edge(column), middle_of_edge(column + 1));
            let turn = Quat::from_rotation_arc(Vec3::X, (end - start).normalize());
            let size = vec3(start.distance(end), FLAG.y, 1e-4);
            let world_from_mesh = Mat4::from_scale_rotation_translation(size, turn, start.midpoint(end));
            Block { world_from_mesh, color: vec3(0.15, 0.5, 0.25) }
        };
        scene::blocks().into_iter().chain((0..COLUMNS).map(column)).collect()
    }

    #[test]
    fn the_flags_shadow_is_where_rays_find_it_at_each_moment() {
        let mut renderer = Renderer::new().unwrap();
        for seconds in [0.4, 1.0] {
            let picture = renderer.draw(seconds).unwrap();
            // The flag's shadow is filtered, so a pixel need only be on the right side of one half.
            let sun = [(TO_SUN.extend(0.0), SUNLIGHT)];
            let [now, later] =
                [0.0, 0.3].map(|lag| common::truth::wrong_share(&picture, &blocks_at(seconds + lag), &sun, 0.5));
            assert!(now < 0.005 && later > 0.05, "{now} and {later} at {seconds} s");
        }
    }
}
