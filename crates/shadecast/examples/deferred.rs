//! A deferred renderer with no window, reversed depth and no far plane. It runs the screen pass on its depth
//! buffer, so its lighting shader has no ray code, and the maps fit the surfaces in view.
//!
//! `cargo run --example deferred [FILE]` writes `deferred.png`.

mod common;

use common::gpu::{DEPTH_FORMAT, Gpu, PICTURE_FORMAT, Pipeline, cleared, cleared_depth, depth_test};
use common::scene::{self, AMBIENT, ASPECT_RATIO, FIELD_OF_VIEW, Geometry, SKY};
use common::{Result, SIZE};
use glam::camera::rh::proj::directx::perspective_infinite_reverse;
use glam::{Vec3, Vec4, vec3, vec4};
use shadecast::{Camera, Light, Settings, Shadows};
use wgpu::{TextureFormat, TextureSampleType};

/// A sun and a point light, as `Lamp` has them.
const LAMPS: [(Vec4, Vec3); 2] =
    [(vec4(-0.64, 0.6, 0.48, 0.0), vec3(0.35, 0.45, 0.65)), (vec4(0.9, 2.2, -1.3, 1.0), vec3(1.1, 0.7, 0.3))];

/// Positions, normals and colours. The screen pass needs only depth. These are precise for a device without one, where
/// the same shader casts its own rays, and a normal in half floats would bring acne.
const G_BUFFER: [(TextureFormat, TextureSampleType); 3] = [
    (TextureFormat::Rgba32Float, TextureSampleType::Float { filterable: false }),
    (TextureFormat::Rgba16Sint, TextureSampleType::Sint),
    (TextureFormat::Rgba8UnormSrgb, TextureSampleType::Float { filterable: false }),
];

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Lamp {
    /// A position and 1, or the direction towards a sun and 0.
    place: Vec4,
    color: Vec3,
    shadow_index: u32,
}

struct Renderer {
    gpu: Gpu,
    shadows: Shadows,
    camera: Camera,
    geometry: Geometry,
    g_buffer: [wgpu::TextureView; 3],
    depth: wgpu::TextureView,
    picture: wgpu::TextureView,
    surfaces: wgpu::RenderPipeline,
    lighting: wgpu::RenderPipeline,
    camera_group: wgpu::BindGroup,
    lamps_group: wgpu::BindGroup,
    g_buffer_group: wgpu::BindGroup,
}

fn main() -> Result {
    let mut renderer = Renderer::new(Settings::default())?;
    common::save(&renderer.draw()?, "deferred.png")
}

impl Renderer {
    fn new(settings: Settings) -> Result<Self> {
        let gpu = Gpu::open(Shadows::FEATURES)?;
        let mut shadows = Shadows::new(&gpu.device, settings)?;

        let ((positions, indices), blocks) = (scene::cube(), scene::blocks());
        let cube = shadows.add_mesh(&positions, &indices)?;
        for block in &blocks {
            shadows.add_caster(cube, block.world_from_mesh)?;
        }
        let mut lights = vec![AMBIENT.extend(0.0)];
        for (place, color) in LAMPS {
            let light = if place.w == 0.0 { Light::sun(-place.truncate()) } else { Light::point(place.truncate()) };
            let lamp = Lamp { place, color, shadow_index: shadows.add_light(light)?.index() };
            lights.extend(bytemuck::cast::<_, [Vec4; 2]>(lamp));
        }

        // The library sees from the matrix that depth is reversed.
        let clip_from_view = perspective_infinite_reverse(FIELD_OF_VIEW, ASPECT_RATIO, 0.1);
        let camera = Camera::new(scene::view_from_world(), clip_from_view, SIZE);

        let g_buffer = G_BUFFER.map(|(format, _)| gpu.target(format));
        let (camera_layout, camera_group) = gpu.uniform(&[clip_from_view * scene::view_from_world()]);
        let (lamps_layout, lamps_group) = gpu.uniform(&lights);
        let (g_buffer_layout, g_buffer_group) = gpu.group(&[0, 1, 2].map(|index| {
            let (sample_type, view_dimension) = (G_BUFFER[index].1, wgpu::TextureViewDimension::D2);
            let ty = wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false };
            (ty, wgpu::BindingResource::TextureView(&g_buffer[index]))
        }));
        let surfaces = Pipeline {
            wgsl: concat!(include_str!("common/blocks.wgsl"), include_str!("deferred_surfaces.wgsl")),
            vertex: "vertex",
            groups: &[Some(&camera_layout)],
            buffers: Geometry::BUFFERS,
            targets: &G_BUFFER.map(|(format, _)| Some(format.into())),
            depth: depth_test(wgpu::CompareFunction::Greater),
        }
        .build(&gpu);
        let lighting = Pipeline {
            wgsl: &(shadows.wgsl(2) + include_str!("deferred_lighting.wgsl")),
            vertex: "vertex",
            groups: &[Some(&lamps_layout), Some(&g_buffer_layout), Some(shadows.bind_group_layout())],
            buffers: &[],
            targets: &[Some(PICTURE_FORMAT.into())],
            depth: None,
        }
        .build(&gpu);

        Ok(Self {
            geometry: Geometry::new(&gpu, &positions, &indices, &blocks),
            depth: gpu.target(DEPTH_FORMAT),
            picture: gpu.target(PICTURE_FORMAT),
            gpu,
            shadows,
            camera,
            g_buffer,
            surfaces,
            lighting,
            camera_group,
            lamps_group,
            g_buffer_group,
        })
    }

    /// Draws a frame and waits for it. A renderer with a window need not wait: its next submit polls the device.
    fn draw(&mut self) -> Result<image::RgbaImage> {
        let Gpu { device, queue } = &self.gpu;
        let mut encoder = device.create_command_encoder(&Default::default());
        self.shadows.prepare(device, queue, &self.camera)?;
        self.shadows.render(&mut encoder);
        self.draw_surfaces(&mut encoder);
        self.shadows.trace_screen(&mut encoder, self.depth.texture())?;
        self.draw_lighting(&mut encoder);
        queue.submit([encoder.finish()]);
        self.gpu.read(&self.picture)
    }

    fn draw_surfaces(&self, encoder: &mut wgpu::CommandEncoder) {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &self.g_buffer.each_ref().map(|view| cleared(view, wgpu::Color::TRANSPARENT)),
            depth_stencil_attachment: cleared_depth(&self.depth, 0.0),
            ..Default::default()
        });
        pass.set_pipeline(&self.surfaces);
        pass.set_bind_group(0, &self.camera_group, &[]);
        self.geometry.draw(&mut pass);
    }

    fn draw_lighting(&self, encoder: &mut wgpu::CommandEncoder) {
        let color_attachments = &[cleared(&self.picture, SKY)];
        let mut pass =
            encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() });
        pass.set_pipeline(&self.lighting);
        pass.set_bind_group(0, &self.lamps_group, &[]);
        pass.set_bind_group(1, &self.g_buffer_group, &[]);
        pass.set_bind_group(2, self.shadows.bind_group(), &[]);
        pass.draw(0..3, 0..1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Before the depth buffer has come back, and after.
    fn wrong_in_two_frames(settings: Settings) -> [f32; 2] {
        let mut renderer = Renderer::new(settings).unwrap();
        [(); 2].map(|()| common::truth::wrong_share(&renderer.draw().unwrap(), &scene::blocks(), &LAMPS, 0.0))
    }

    #[test]
    fn the_shadows_are_where_rays_find_them() {
        let wrong = wrong_in_two_frames(Settings::default());
        assert!(wrong.iter().all(|&share| share < 0.001), "{wrong:?}");
    }

    #[test]
    fn the_depth_buffer_sharpens_maps_of_a_fixed_size() {
        let mut settings = Settings::default();
        (settings.filter, settings.map_size) = (shadecast::Filter::Point, Some(256));
        let [guessed, fitted] = wrong_in_two_frames(settings);
        assert!(fitted < guessed, "{fitted} with the depth buffer, and {guessed} without");
    }
}
