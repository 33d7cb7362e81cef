//! A forward renderer with no window. Each line that is there for shadows, here and in `forward.wgsl`, is marked.
//!
//! `cargo run --example forward [FILE]` writes `forward.png`.

mod common;

use common::gpu::{DEPTH_FORMAT, Gpu, PICTURE_FORMAT, Pipeline, cleared, cleared_depth, depth_test};
use common::scene::{self, AMBIENT, ASPECT_RATIO, FIELD_OF_VIEW, Geometry, SKY};
use common::{Result, SIZE};
use glam::camera::rh::proj::directx::perspective;
use glam::{Mat4, Vec3, Vec4, vec3};
use shadecast::{Camera, Light, Settings, Shadows}; // shadow

const SHADER: &str = concat!(include_str!("common/blocks.wgsl"), include_str!("forward.wgsl"));
const TO_SUN: Vec3 = vec3(-0.64, 0.6, 0.48);
const SUNLIGHT: Vec3 = vec3(1.3, 1.2, 1.0);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Frame {
    clip_from_world: Mat4,
    ambient: Vec4,
    sunlight: Vec4,
    to_sun: Vec3,
    sun_index: u32, // shadow
}

fn main() -> Result {
    common::save(&draw()?, "forward.png")
}

fn draw() -> Result<image::RgbaImage> {
    let gpu = Gpu::open(Shadows::FEATURES)?; // shadow

    // Once: the scene.
    let ((positions, indices), blocks) = (scene::cube(), scene::blocks());
    let geometry = Geometry::new(&gpu, &positions, &indices, &blocks);
    let mut shadows = Shadows::new(&gpu.device, Settings::default())?; // shadow
    let cube = shadows.add_mesh(&positions, &indices)?; // shadow
    blocks.iter().try_for_each(|block| shadows.add_caster(cube, block.world_from_mesh).map(drop))?; // shadow
    let sun = shadows.add_light(Light::sun(-TO_SUN))?; // shadow

    // Once: the pipeline. The library's WGSL goes before the host's, and names the group that the host picks.
    let view_from_world = scene::view_from_world();
    let clip_from_view = perspective(FIELD_OF_VIEW, ASPECT_RATIO, 0.1, 100.0);
    let (frame_layout, frame) = gpu.uniform(&[Frame {
        clip_from_world: clip_from_view * view_from_world,
        ambient: AMBIENT.extend(0.0),
        sunlight: SUNLIGHT.extend(0.0),
        to_sun: TO_SUN,
        sun_index: sun.index(), // shadow
    }]);
    let pipeline = Pipeline {
        wgsl: &(shadows.wgsl(1) + SHADER),                                 // shadow
        groups: &[Some(&frame_layout), Some(shadows.bind_group_layout())], // shadow
        vertex: "vertex",
        buffers: Geometry::BUFFERS,
        targets: &[Some(PICTURE_FORMAT.into())],
        depth: depth_test(wgpu::CompareFunction::Less),
    }
    .build(&gpu);
    let (picture, depth) = (gpu.target(PICTURE_FORMAT), gpu.target(DEPTH_FORMAT));

    // Each frame: the maps, then the scene.
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    shadows.prepare(&gpu.device, &gpu.queue, &Camera::new(view_from_world, clip_from_view, SIZE))?; // shadow
    shadows.render(&mut encoder); // shadow
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[cleared(&picture, SKY)],
        depth_stencil_attachment: cleared_depth(&depth, 1.0),
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &frame, &[]);
    pass.set_bind_group(1, shadows.bind_group(), &[]); // shadow
    geometry.draw(&mut pass);
    drop(pass);
    gpu.queue.submit([encoder.finish()]);

    gpu.read(&picture)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shadows_are_where_rays_find_them() {
        let wrong =
            common::truth::wrong_share(&draw().unwrap(), &scene::blocks(), &[(TO_SUN.extend(0.0), SUNLIGHT)], 0.0);
        assert!(wrong < 0.001, "{wrong}");
    }

    /// Counts the marked lines, and checks that they are exactly those that have to do with the library.
    fn marked_lines(source: &str) -> usize {
        let is_marked = |line: &&str| {
            let (code, comment) = line.split_once("//").unwrap_or((line, ""));
            let needs_mark = ["shadow", "shadecast", "sun_index"].iter().any(|word| code.to_lowercase().contains(word));
            assert_eq!(needs_mark, comment == " shadow", "{line}");
            needs_mark
        };
        source.lines().take_while(|line| *line != "#[cfg(test)]").filter(is_marked).count()
    }

    #[test]
    fn shadows_take_at_most_15_lines_of_rust_and_2_of_wgsl() {
        let (rust, wgsl) = (marked_lines(include_str!("forward.rs")), marked_lines(SHADER));
        assert!((1..=15).contains(&rust) && (1..=2).contains(&wgsl), "{rust} lines of Rust and {wgsl} of WGSL");
        for shared in [include_str!("common/gpu.rs"), include_str!("common/scene.rs")] {
            assert_eq!(marked_lines(shared), 0);
        }
    }
}
