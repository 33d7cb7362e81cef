//! What is left out of the shadows by a rule, and what is not.

use glam::{DMat4, DVec3, dvec3};
use shadecast_render::{Pass, Stage, Staging};
use shadecast_scene::{AlphaMode, Light, Material, Mesh, Model, Scene};

use crate::materials::texture;
use crate::stage::*;

fn glowing() -> Material {
    let mut material = Material::default();
    material.emissive = [2.0; 3];
    material
}

fn unlit(color: [f32; 4]) -> Material {
    let mut material = paint(color);
    material.unlit = true;
    material
}

fn double_sided(mut material: Material) -> Material {
    material.double_sided = true;
    material
}

/// The rings of the sphere from the top, of which it has six.
fn rings(range: std::ops::Range<usize>) -> Mesh {
    let mut mesh = sphere();
    mesh.indices = mesh.indices[72 * range.start..72 * range.end].into();
    mesh
}

fn inwards(mut mesh: Mesh) -> Mesh {
    mesh.indices.reverse();
    mesh
}

/// The scene with one more thing, seen from just over the middle of the floor.
fn stage(mut scene: Scene, (mut mesh, material, place): (Mesh, Material, DMat4), cast_all: bool) -> Stage {
    mesh.name = "it".to_owned();
    add(&mut scene, mesh, material, place);
    scene.cameras.push(from_above(0.002, 0.5));
    let (mut model, mut staging) = (Model::default(), Staging::default());
    (model.scene, staging.cast_all, staging.size) = (scene, cast_all, [3, 3]);
    Stage::new(model, &staging).unwrap()
}

/// Whether a light reaches the middle of the floor, for the ray tracer.
fn is_lit(stage: &Stage, light: usize) -> bool {
    let mut frame = stage.frame.clone();
    (frame.pass, frame.light) = (Pass::Visibility, light);
    tracer(&stage.scene, &[]).picture(&frame).unwrap().to_luma8().get_pixel(1, 1)[0] == 255
}

/// The floor, with a lamp 2 above its middle, and a sun behind the lamp.
fn lamp_and_sun() -> Scene {
    let mut scene = floor();
    scene.lights = vec![Light::point(dvec3(0.01, 2.0, 0.02)), Light::sun(glam::vec3(0.01, -1.0, 0.0))];
    scene
}

#[test]
fn a_bulb_or_a_panel_casts_for_every_light_but_its_own() {
    let (bulb, mut scene) = (placed(DVec3::Y * 2.0, 0.2), lamp_and_sun());
    let (mut spotted, mut pierced) = (glowing(), glowing());
    spotted.emissive_texture = texture(&mut scene, 4, &[255, 0, 0, 0].map(|level| [level; 4]));
    pierced.alpha_mode = AlphaMode::Mask { cutoff: 0.5 };
    pierced.base_color_texture = texture(&mut scene, 1, &[255, 0, 255, 255].map(|alpha| [alpha; 4]));
    let upside_down = bulb * DMat4::from_rotation_x(std::f64::consts::PI);
    let cases = [
        ((sphere(), glowing(), bulb), true),
        ((sphere(), unlit([1.0; 4]), bulb), true),
        ((rings(1..6), glowing(), bulb), true),
        ((sphere(), spotted.clone(), bulb), true),
        ((square(), glowing(), placed(DVec3::Y * 1.98, 0.5)), true),
        ((square(), glowing(), placed(DVec3::Y * 1.98, 8.0)), true),
        ((sphere(), Material::default(), bulb), false),
        ((rings(1..6), spotted, bulb), false),
        ((sphere(), pierced, bulb), false),
        // A bowl under the lamp, and a sign well below it.
        ((rings(0..3), glowing(), upside_down), false),
        ((square(), glowing(), placed(DVec3::Y, 0.5)), false),
    ];
    for (index, (thing, is_bulb)) in cases.into_iter().enumerate() {
        let stage = stage(scene.clone(), thing, false);
        assert_eq!(
            (is_lit(&stage, 0), is_lit(&stage, 1), stage.left_out.len()),
            (is_bulb, false, is_bulb.into()),
            "{index}"
        );
    }
}

#[test]
fn each_of_many_bulbs_blocks_the_lights_of_the_others_on_every_back_end() {
    let mut scene = floor();
    scene.lights = (1..=40).map(|step| Light::point(DVec3::Y * f64::from(step))).collect();
    (2..=40).for_each(|step| add(&mut scene, sphere(), glowing(), placed(DVec3::Y * f64::from(step), 0.2)));
    let stage = stage(scene, (sphere(), glowing(), placed(DVec3::Y, 0.2)), false);
    assert_eq!(stage.left_out.len(), 40);
    assert!((0..40).all(|light| is_lit(&stage, light) == (light == 0)));
    for (light, level) in [(0, 255), (1, 0)] {
        let mut frame = stage.frame.clone();
        (frame.pass, frame.light) = (Pass::Visibility, light);
        on_each_back_end(&stage.scene, &frame, |picture| assert_eq!(picture.to_luma8().get_pixel(1, 1)[0], level));
    }
}

#[test]
fn a_glowing_shell_that_faces_inwards_casts_nothing() {
    let (sky, ball) = (placed(DVec3::ZERO, 50.0), placed(dvec3(3.0, 3.0, 0.0), 1.0));
    let flattened = sky * DMat4::from_scale(dvec3(-1.0, 0.2, 1.0));
    let cases = [
        ((inwards(sphere()), unlit([1.0; 4]), sky), true),
        ((inwards(rings(0..3)), glowing(), flattened), true),
        ((inwards(rings(0..1)), glowing(), placed(dvec3(10.0, -35.0, 0.0), 50.0)), true),
        ((sphere(), double_sided(glowing()), sky), true),
        ((inwards(sphere()), unlit([0.0, 0.0, 0.0, 1.0]), ball), true),
        // A room, a scan, a sign, and a valley.
        ((inwards(sphere()), Material::default(), sky), false),
        ((sphere(), unlit([1.0; 4]), ball), false),
        ((inwards(sphere()), double_sided(glowing()), ball), false),
        ((inwards(square()), glowing(), ball), false),
        ((inwards(rings(5..6)), unlit([1.0; 4]), placed(dvec3(3.0, 6.0, 0.0), 3.0)), false),
    ];
    for (index, (thing, is_shell)) in cases.into_iter().enumerate() {
        let stage = stage(floor(), thing, false);
        assert_eq!((is_lit(&stage, 0), stage.left_out.len()), (is_shell, is_shell.into()), "{index}");
    }
}

#[test]
fn a_sky_box_of_separate_cards_casts_nothing_and_ordinary_walls_do() {
    let mut faint = Material::default();
    faint.emissive = [0.02; 3];
    for (material, is_sky) in [(unlit([1.0; 4]), true), (double_sided(glowing()), true), (faint, false)] {
        let side = |out: DVec3| {
            let turn = DMat4::from_quat(glam::DQuat::from_rotation_arc(DVec3::Y, -out));
            (square(), material.clone(), placed(out * 40.0, 40.0) * turn)
        };
        let mut scene = floor();
        for (mesh, material, place) in [DVec3::X, DVec3::NEG_X, DVec3::Z, DVec3::NEG_Z].map(side) {
            add(&mut scene, mesh, material, place);
        }
        let stage = stage(scene, side(DVec3::Y), false);
        assert_eq!((is_lit(&stage, 0), stage.left_out.len()), (is_sky, if is_sky { 5 } else { 0 }));
    }
}

#[test]
fn a_body_with_eyes_or_a_ring_of_lanterns_is_no_sky_and_an_unlit_floor_no_panel() {
    let mut scene = Scene::default();
    add(&mut scene, sphere(), Material::default(), placed(dvec3(0.0, 0.9, 0.3), 0.05));
    assert_eq!(
        stage(scene.clone(), (sphere(), double_sided(unlit([1.0; 4])), DMat4::IDENTITY), false).left_out,
        [""; 0]
    );
    // Lanterns at the corners of a yard, in one mesh.
    let (mut lanterns, mut yard) = (Mesh::default(), Scene::default());
    for corner in 0..8 {
        let (ball, first) = (sphere(), lanterns.positions.len() as u32);
        let moved = |at: &[f32; 3]| [0, 1, 2].map(|axis| at[axis] + if corner >> axis & 1 == 0 { -5.0 } else { 5.0 });
        lanterns.positions.extend(ball.positions.iter().map(moved));
        lanterns.uvs.extend(ball.uvs);
        lanterns.indices.extend(ball.indices.iter().map(|index| index + first));
    }
    add(&mut yard, sphere(), Material::default(), DMat4::IDENTITY);
    assert_eq!(stage(yard, (lanterns, double_sided(glowing()), DMat4::IDENTITY), false).left_out, [""; 0]);

    scene.lights.push(Light::point(DVec3::Y * 0.5));
    assert_eq!(stage(scene, (square(), unlit([1.0; 4]), placed(DVec3::ZERO, 10.0)), false).left_out, [""; 0]);
}

#[test]
fn a_painted_shadow_casts_no_second_one() {
    let (mut scene, card) = (floor(), placed(DVec3::Y * 0.01, 1.0));
    let blot = texture(&mut scene, 3, &[0, 90, 0, 90, 250, 90, 0, 90, 0].map(|alpha| [255, 255, 255, alpha]));
    let blended = |mut material: Material, texture| {
        (material.alpha_mode, material.base_color_texture) = (AlphaMode::Blend, texture);
        material
    };
    let (black, mut by_vertices) = ([0.02, 0.02, 0.03, 0.8], square());
    by_vertices.colors = Some([0.0, 1.0, 1.0, 0.2].map(|alpha| [1.0, 1.0, 1.0, alpha]).into());
    let cases = [
        ((square(), blended(unlit(black), blot), card), true),
        ((by_vertices, blended(unlit(black), None), card), true),
        // A leaf, smoke that is lit, and a smoked pane.
        ((square(), blended(unlit([0.05, 0.12, 0.03, 1.0]), blot), card), false),
        ((square(), blended(paint(black), blot), card), false),
        ((square(), blended(unlit(black), None), card), false),
    ];
    for (index, (thing, is_painted)) in cases.into_iter().enumerate() {
        let stage = stage(scene.clone(), thing, false);
        assert_eq!((is_lit(&stage, 0), stage.left_out.len()), (is_painted, is_painted.into()), "{index}");
    }
}

#[test]
fn what_is_left_out_is_named_and_so_is_what_shuts_a_light_in() {
    let bulb = |mesh| (mesh, glowing(), placed(DVec3::Y * 2.0, 0.1));
    assert_eq!(
        stage(lamp_and_sun(), bulb(sphere()), false).notices,
        [r#""it" casts no shadow for light 0: it is its bulb"#]
    );
    assert_eq!(
        stage(lamp_and_sun(), bulb(sphere()), true).notices,
        [r#"light 0 reaches nothing in view: "it" blocks it"#]
    );
    let dome = |mesh| (mesh, Material::default(), placed(DVec3::ZERO, 30.0));
    assert_eq!(stage(floor(), dome(sphere()), false).notices, [r#"light 0 reaches nothing in view: "it" blocks it"#]);

    // It shines upwards. The room's lamp reaches the floor. The dome is open to the sun.
    assert_eq!(stage(lamp_and_sun(), bulb(rings(1..6)), true).notices, [""; 0]);
    assert!(matches!(&stage(lamp_and_sun(), dome(sphere()), false).notices[..], [only] if only.starts_with("light 1")));
    assert_eq!(stage(floor(), dome(rings(2..6)), false).notices, [""; 0]);
}
