//! The colours of clear texels, and images that are too large.

use std::sync::Arc;

use glam::{DMat4, DVec3, Vec3};
use shadecast_render::{Gpu, Pass, Renderer};
use shadecast_scene::{AlphaMode, Image, Light, Model, Texture};

use crate::file::*;
use crate::stage::*;

/// A square whose alpha map leaves every fourth column, which is green. The rest has the `hidden` colour. Beside it is an opaque
/// square with the same colour map.
fn stripes(hidden: [u8; 4], alpha_map: &str) -> Model {
    let image = |solid, clear| png(64, &[solid, clear, clear, clear].repeat(16));
    let corners = |x: f32| {
        [[0, 0], [0, 1], [1, 1], [1, 0]].map(|[u, v]| format!("v {} 0 {v}\nvt {u} {v}\n", x + u as f32)).concat()
    };
    let obj = format!(
        "mtllib a.mtl\n{}{}usemtl a\nf 1/1 2/2 3/3 4/4\nusemtl b\nf 5/5 6/6 7/7 8/8\n",
        corners(0.0),
        corners(9.0)
    );
    let files = [
        ("a.mtl", format!("newmtl a\nmap_Kd color.png\n{alpha_map}\nnewmtl b\nmap_Kd color.png\n").into_bytes()),
        ("color.png", image([40, 160, 40, 255], hidden)),
        ("alpha.png", image([255; 4], [0, 0, 0, 255])),
    ];
    open(&obj, "a.obj", files.map(|(name, bytes)| (name.to_owned(), bytes)).into())
}

#[test]
fn the_colour_of_clear_texels_shows_only_where_a_material_is_opaque() {
    let scene = |hidden, alpha_map| lit(stripes(hidden, alpha_map), Light::sun(Vec3::NEG_Y));
    let (magenta, green, centre) = ([255, 0, 255, 255], [40, 160, 40, 255], DVec3::new(0.5003, 0.0, 0.5));
    // The texels are magnified, and then minified.
    for size in [[191, 8], [23, 23]] {
        let camera = orthographic(centre + DVec3::Y, centre, 0.5 * size[1] as f32 / size[0] as f32);
        let (cut, frame) = ("map_d alpha.png", frame(camera, size, Pass::Color));
        assert_twins(&frame, &scene(magenta, cut), &scene(green, cut), &scene(magenta, ""));
    }
    let scene = scene(magenta, "map_d alpha.png");
    let opaque = scene.materials.iter().find(|material| material.name == "b").unwrap();
    assert_eq!(scene.images[opaque.base_color_texture.unwrap().image].rgba[4..8], magenta);
}

fn gpu_with(lower: impl FnOnce(&mut wgpu::Limits)) -> Gpu {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let mut request = Gpu::request(&adapter);
    lower(&mut request.required_limits);
    let (device, queue) = pollster::block_on(adapter.request_device(&request)).unwrap();
    Gpu::from_device(device, queue)
}

#[test]
fn glass_is_drawn_on_a_device_with_sixteen_textures_whatever_holds_the_maps() {
    let (gpu, mut scene) = (gpu_with(|limits| limits.max_sampled_textures_per_shader_stage = 16), still_life());
    (scene.materials[1].transmission, scene.lights) = (1.0, vec![Light::point(DVec3::Y * 5.0)]);
    let frame = frame(scene.cameras[0].clone(), [32, 32], Pass::Color);
    let [mut atlas, mut cubes] =
        ["atlas", "cube-array"].map(|maps| renderer(&gpu, &scene, &[("filter", "pcf"), ("point-maps", maps)]));
    assert_eq!(atlas.picture(&frame).unwrap(), cubes.picture(&frame).unwrap());
    assert_eq!([atlas.notices().len(), cubes.notices().len()], [0, 1]);
}

#[test]
fn an_image_past_the_devices_limit_is_scaled_down_and_named_and_still_cuts_the_shadow() {
    let (mut scene, mut material) = (floor(), paint([1.0; 4]));
    scene.images.push(Image {
        width: 4096,
        height: 1,
        rgba: [[200, 0, 0, 0].repeat(2048), [200, 0, 0, 255].repeat(2048)].concat(),
    });
    (material.base_color_texture, material.alpha_mode) = (Some(Texture::new(0)), AlphaMode::Mask { cutoff: 0.5 });
    add(&mut scene, square(), material, DMat4::from_translation(DVec3::Y));
    let frame = frame(from_above(5.0, 2.0), [32, 32], Pass::Color);
    let mut renderer = renderer(&gpu_with(|limits| limits.max_texture_dimension_2d = 2048), &scene, &[]);
    assert!(difference(&renderer.picture(&frame).unwrap(), &tracer(&scene, &[]).picture(&frame).unwrap()).1 < 0.004);
    assert!(
        renderer.notices().iter().any(|it| it.ends_with("limit of 2048 a side: image 0")),
        "{:?}",
        renderer.notices()
    );
}

#[test]
fn an_image_is_freed_once_the_device_has_it_unless_another_holds_the_scene() {
    let scene = lit(stripes([255, 0, 255, 255], ""), Light::sun(Vec3::NEG_Y));
    let frame = frame(from_above(1.0, 1.0), [32, 32], Pass::Color);
    on_each_gpu(|gpu| {
        let expected = renderer(gpu, &scene, &[]).picture(&frame).unwrap();
        for is_shared in [false, true] {
            let scene = Arc::new(scene.clone());
            let _other = is_shared.then(|| Arc::clone(&scene));
            let mut freeing = Renderer::new(gpu.clone(), scene, settings(&[])).unwrap().with_images_freed();
            assert!((0..2).all(|_| freeing.picture(&frame).unwrap() == expected));
            assert_eq!(freeing.scene().images[0].width, if is_shared { 64 } else { 1 });
        }
    });
}
