//! Cut-outs, blending, mirroring and normal maps.

use glam::{DMat4, DVec3, dvec3};
use shadecast_render::{Pass, Shading};
use shadecast_scene::{AlphaMode, Image, Material, Scene, Texture};

use crate::stage::*;

pub fn texture(scene: &mut Scene, width: u32, texels: &[[u8; 4]]) -> Option<Texture> {
    scene.images.push(Image { width, height: texels.len() as u32 / width, rgba: texels.concat() });
    let mut texture = Texture::new(scene.images.len() - 1);
    texture.sampler.nearest = true;
    Some(texture)
}

#[test]
fn a_cutout_casts_where_its_alpha_times_the_factor_passes_the_cutoff() {
    let mut scene = floor();
    let mut material = paint([1.0, 1.0, 1.0, 0.6]);
    material.alpha_mode = AlphaMode::Mask { cutoff: 0.5 };
    // Only the top left passes: 200 would too, but for the factor.
    material.base_color_texture = texture(&mut scene, 2, &[255, 200, 0, 100].map(|alpha| [255, 255, 255, alpha]));
    // Above the camera, with its shadow in the middle of the picture.
    add(&mut scene, square(), material, placed(dvec3(3.0, 3.0, 0.0), 1.0));
    on_each_back_end(&scene, &frame(from_above(2.0, 2.0), [16, 16], Pass::Visibility), |picture| {
        for (x, y, pixel) in picture.to_luma8().enumerate_pixels() {
            assert_eq!(pixel[0], if (4..8).contains(&x) && (4..8).contains(&y) { 0 } else { 255 }, "at {x}, {y}");
        }
    });
}

#[test]
fn blended_surfaces_cast_by_their_alpha_and_composite_back_to_front() {
    let glass = |color| {
        let mut material = paint(color);
        material.alpha_mode = AlphaMode::Blend;
        material
    };
    let mut scene = floor();
    // The upper one comes first, so that the order of the list would be wrong.
    add(&mut scene, square(), glass([1.0, 0.0, 0.0, 0.25]), placed(dvec3(0.0, 6.0, 0.0), 1.0));
    add(&mut scene, square(), glass([0.0, 1.0, 0.0, 0.5]), placed(dvec3(0.0, 3.0, 0.0), 1.0));
    let mut frame = frame(from_above(10.0, 8.0), [16, 16], Pass::Color);
    frame.shading = Shading::Phong;

    let cosine = 0.5f32.sqrt();
    let lit = 255.0 * (0.1 + 0.5 * cosine + 0.2 * cosine.powi(3));
    on_each_back_end(&scene, &frame, |picture| {
        let picture = picture.to_rgb8();
        let red_and_green = [
            (8, [0.25 + 0.375, 0.375 + 0.375].map(|share| share * lit)),
            (5, [(lit + 25.5) / 2.0; 2]),
            (2, [0.75 * lit + 0.25 * 25.5; 2]),
        ];
        for (x, expected) in red_and_green {
            let drawn = picture.get_pixel(x, 8);
            assert!(
                (0..2).all(|i| (f32::from(drawn[i]) - expected[i]).abs() < 2.0),
                "at {x}: {drawn:?}, not {expected:?}"
            );
        }
    });
}

#[test]
fn a_mirrored_instance_looks_like_its_baked_twin() {
    let mirror = placed(DVec3::Y * 1.2, 1.0) * DMat4::from_scale(dvec3(-1.0, 1.0, 1.0));
    let [mirrored, baked] = [mirror, placed(DVec3::Y * 1.2, 1.0)].map(|world_from_mesh| {
        let mut scene = floor();
        add(&mut scene, sphere(), paint([0.9, 0.2, 0.2, 1.0]), world_from_mesh);
        scene
    });
    let frame = frame(perspective(dvec3(1.0, 3.0, 4.0), DVec3::Y), [48, 48], Pass::Color);
    let expected = tracer(&baked, &[]).picture(&frame).unwrap();
    on_each_back_end(&mirrored, &frame, |picture| {
        let (mean, far_off) = difference(&picture, &expected);
        assert!(mean < 1.0 && far_off < 0.005, "{mean} levels on average, {far_off} far off");
    });
}

#[test]
fn a_normal_map_has_red_to_the_right_and_green_to_the_top() {
    let mut scene = Scene::default();
    let mut material = Material::default();
    // Tilted 45° to the right, the left, the top and the bottom.
    let tilts = [[218, 128, 218, 255], [37, 128, 218, 255], [128, 218, 218, 255], [128, 37, 218, 255]];
    material.normal_texture = texture(&mut scene, 4, &tilts);
    add(&mut scene, square(), material, DMat4::IDENTITY);
    let to_light = glam::vec3(0.5, 0.8, -0.3).normalize();
    scene.lights.push(shadecast_scene::Light::sun(-to_light));
    let mut frame = frame(from_above(3.0, 1.0), [16, 16], Pass::Color);
    frame.shading = Shading::Phong;
    on_each_back_end(&scene, &frame, |picture| {
        for (x, [east, south]) in [(2, [1.0, 0.0]), (6, [-1.0, 0.0]), (10, [0.0, -1.0]), (14, [0.0, 1.0])] {
            let normal = glam::vec3(east, 1.0, south).normalize();
            let gloss = (-to_light).reflect(normal).y.max(0.0);
            let expected = 255.0 * (0.1 + 0.5 * normal.dot(to_light) + 0.2 * gloss.powi(3));
            let drawn = f32::from(picture.to_rgb8().get_pixel(x, 8)[0]);
            assert!((drawn - expected).abs() < 2.5, "at {x}: {drawn}, not {expected}");
        }
    });
}
