//! Translucent materials cast by glTF's formulas, and blended ones hide what they should.

use glam::{DMat4, DVec3, dvec3};
use shadecast_render::{Audit, Pass};
use shadecast_scene::{AlphaMode, Material, Mesh, Scene};

use crate::materials::texture;
use crate::stage::*;

fn glass(color: [f32; 4], alpha_mode: AlphaMode, transmission: f32) -> Material {
    let mut material = paint(color);
    (material.alpha_mode, material.transmission, material.double_sided) = (alpha_mode, transmission, true);
    material
}

fn with_colors(mut mesh: Mesh, color: impl Fn([f32; 3]) -> [f32; 4]) -> Mesh {
    mesh.colors = Some(mesh.positions.iter().copied().map(color).collect());
    mesh
}

#[test]
fn each_material_lets_through_what_its_formula_says() {
    let (mut scene, color, mask) = (floor(), [0.8, 0.4, 0.2, 0.5], |cutoff| AlphaMode::Mask { cutoff });
    let mut half_metal = glass(color, AlphaMode::Opaque, 0.5);
    half_metal.metallic = 0.5;
    // 188 is a half in sRGB.
    let mut textured = glass([1.0; 4], AlphaMode::Blend, 1.0);
    textured.base_color_texture = texture(&mut scene, 1, &[[255, 188, 0, 204]]);
    textured.transmission_texture = texture(&mut scene, 2, &[[204, 0, 0, 0]; 4]);
    (textured.metallic, textured.metallic_roughness_texture) = (0.5, texture(&mut scene, 1, &[[0, 0, 102, 0]]));
    let mut filtered = glass(color, AlphaMode::Opaque, 1.0);
    filtered.transmission_color = Some([0.1, 0.9, 0.5]);
    let tinted = || with_colors(square(), |_| [0.5, 1.0, 1.0, 0.4]);
    let cases = [
        (square(), glass([1.0, 0.0, 0.0, 0.0], AlphaMode::Blend, 0.0), [1.0; 3]),
        (square(), glass(color, AlphaMode::Blend, 0.0), [0.5; 3]),
        (square(), glass([1.0; 4], AlphaMode::Blend, 0.0), [0.0; 3]),
        (square(), glass(color, AlphaMode::Opaque, 0.0), [0.0; 3]),
        (square(), glass(color, AlphaMode::Opaque, 1.0), [0.8, 0.4, 0.2]),
        (square(), glass(color, AlphaMode::Blend, 1.0), [0.9, 0.7, 0.6]),
        (square(), glass(color, mask(0.6), 1.0), [1.0; 3]),
        (square(), half_metal, [0.2, 0.1, 0.05]),
        (square(), textured, [0.712, 0.457, 0.2]),
        (square(), filtered, [0.1, 0.9, 0.5]),
        (tinted(), glass(color, AlphaMode::Opaque, 1.0), [0.4, 0.4, 0.2]),
        (tinted(), glass(color, AlphaMode::Blend, 0.0), [0.8; 3]),
        (tinted(), glass(color, mask(0.3), 0.0), [1.0; 3]),
        (tinted(), glass(color, mask(0.1), 0.0), [0.0; 3]),
        (tinted(), glass(color, AlphaMode::Opaque, 0.0), [0.0; 3]),
        (sphere(), glass(color, AlphaMode::Opaque, 1.0), [0.64, 0.16, 0.04]),
    ];
    // Above the camera, each with its shadow on one pixel.
    for (index, (mesh, material, _)) in (0..).zip(&cases) {
        let shadow = dvec3(f64::from(index % 4) - 1.48, 0.0, f64::from(index / 4) - 1.47);
        add(&mut scene, mesh.clone(), material.clone(), placed(shadow + dvec3(3.0, 3.0, 0.0), 0.3));
    }
    on_each_back_end(&scene, &frame(from_above(2.0, 2.0), [12, 12], Pass::Transmittance), |picture| {
        for (index, (.., expected)) in (0..).zip(&cases) {
            let drawn = picture.to_rgb32f().get_pixel(index % 4 * 3 + 1, index / 4 * 3 + 1).0;
            assert!((0..3).all(|at| (drawn[at] - expected[at]).abs() < 0.008), "case {index}: {drawn:?}");
        }
    });
}

#[test]
fn vertex_alpha_cuts_the_surface_and_its_shadow_alike() {
    let mut scene = floor();
    let fading = with_colors(square(), |[_, _, z]| [1.0, 1.0, 1.0, 0.5 + z / 2.0]);
    add(&mut scene, fading, glass([1.0; 4], AlphaMode::Mask { cutoff: 0.75 }, 0.0), placed(DVec3::Y, 2.0));
    // It is solid from z = 1 to 2. There, all of its shadow that it does not hide is from x = -3 to -2.
    on_each_back_end(&scene, &frame(from_above(5.0, 4.0), [16, 16], Pass::Visibility), |picture| {
        for (x, y, pixel) in picture.to_luma8().enumerate_pixels() {
            assert_eq!(pixel[0], if (2..4).contains(&x) && (10..12).contains(&y) { 0 } else { 255 }, "at {x}, {y}");
        }
    });
}

/// Two balls in one mesh, with the nearer drawn first. A few texels that no triangle shows have `spare_alpha`.
fn balls(alpha_mode: AlphaMode, alpha: u8, spare_alpha: u8) -> Scene {
    let (mut scene, mut mesh) = (floor(), with_colors(sphere(), |_| [1.0, 0.1, 0.1, 1.0]));
    let (count, far) = (mesh.positions.len() as u32, mesh.clone());
    mesh.positions.extend(far.positions.iter().map(|[x, y, z]| [x + 0.5, *y, z - 2.0]));
    mesh.normals.extend(&far.normals);
    mesh.colors.iter_mut().for_each(|colors| colors.resize(2 * count as usize, [0.1, 0.1, 1.0, 1.0]));
    mesh.indices.extend(far.indices.iter().map(|index| index + count));
    mesh.uvs = vec![[0.25; 2]; 2 * count as usize];
    let mut material = glass([1.0; 4], alpha_mode, 0.0);
    material.base_color_texture = texture(&mut scene, 2, &[alpha, spare_alpha].map(|alpha| [255, 255, 255, alpha]));
    add(&mut scene, mesh, material, DMat4::from_translation(DVec3::Y));
    scene
}

#[test]
fn opaque_fragments_of_a_blended_mesh_hide_what_is_behind_them() {
    let frame = frame(perspective(dvec3(0.0, 2.0, 5.0), DVec3::Y), [48, 48], Pass::Color);
    on_each_gpu(|gpu| {
        let picture = |scene: Scene| renderer(gpu, &scene, &[]).picture(&frame).unwrap();
        let solid = picture(balls(AlphaMode::Opaque, 255, 255));
        for (alpha, spare_alpha, is_solid) in [(255, 255, true), (254, 0, true), (128, 255, false)] {
            let far_off = difference(&picture(balls(AlphaMode::Blend, alpha, spare_alpha)), &solid).1;
            assert!(if is_solid { far_off == 0.0 } else { far_off > 0.05 }, "{alpha}, {spare_alpha}: {far_off}");
        }
    });
}

#[test]
fn the_audit_scores_the_colour_under_glass() {
    let mut scene = still_life();
    scene.materials[2] = glass([0.9, 0.5, 0.1, 1.0], AlphaMode::Opaque, 1.0);
    let frame = frame(scene.cameras[0].clone(), [128, 96], Pass::Visibility);
    let mut other = scene.clone();
    other.materials[2].base_color = [0.1, 0.5, 0.9, 1.0];
    on_each_gpu(|gpu| {
        let [same, swapped] = [&scene, &other].map(|drawn| {
            let (mut renderer, tracer) = (renderer(gpu, drawn, &[]), tracer(&scene, &[]));
            Audit::new(&mut renderer, &tracer, &frame).unwrap().score(0).unwrap()
        });
        assert!(same.wrong() <= 1 && same.stains == 0 && swapped.wrong() > 50, "{same:?}, {swapped:?}");
    });
}
