//! Glass as files save it: twice, with a volume, with textures, and animated.

use glam::{DVec3, Vec3, dvec3, vec3};
use serde_json::{Value, json};
use shadecast_render::Pass;
use shadecast_scene::{Light, Mesh};

use crate::file::*;
use crate::stage::*;

fn overhead() -> Light {
    Light::sun(Vec3::NEG_Y)
}

fn at(x: f64, y: f64) -> Value {
    json!({ "translation": [x, y, 0] })
}

fn glass(color: [f32; 3]) -> Value {
    json!({
        "pbrMetallicRoughness": { "baseColorFactor": [color[0], color[1], color[2], 1] },
        "extensions": { "KHR_materials_transmission": { "transmissionFactor": 1 } },
    })
}

/// From -1 to 1 along each axis.
fn cube() -> Mesh {
    let mut cube = Mesh::default();
    cube.positions = (0..8).map(|corner| [1, 2, 4].map(|bit| if corner & bit == 0 { -1.0 } else { 1.0 })).collect();
    cube.uvs = vec![[0.0; 2]; 8];
    let faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    cube.indices = faces.iter().flat_map(|[a, b, c, d]| [*a, *b, *c, *a, *c, *d]).collect();
    cube
}

#[test]
fn of_two_faces_back_to_back_only_the_one_that_faces_the_light_tints_it() {
    let (mut file, red, blue) = (Gltf::with_floor(), [0.9, 0.4, 0.2], [0.5, 0.5, 1.0]);
    let turned_over = |x: f64, y: f64| json!({ "translation": [x, y, 0], "rotation": [1, 0, 0, 0] });
    for (x, gap) in [(-2.0, 0.0), (2.0, 0.05)] {
        file.add(&square(), glass(blue), turned_over(x, 1.0));
        file.add(&square(), glass(red), at(x, 1.0 + gap));
    }
    assert_transmittance(&file.lit_by(overhead()), &[(-2.3, red), (2.3, [0.45, 0.2, 0.2])]);

    let corners =
        |y, side| format!("v -{side} {y} -{side}\nv -{side} {y} {side}\nv {side} {y} {side}\nv {side} {y} -{side}\n");
    let obj = format!(
        "mtllib a.mtl\n{}{}f 1 2 3 4\nusemtl a\nf 5 6 7 8\nusemtl b\nf 8 7 6 5\n",
        corners(0, 9),
        corners(1, 1)
    );
    let model = open(&obj, "a.obj", vec![("a.mtl".to_owned(), b"newmtl a\nd 0.4\nnewmtl b\nd 0.4\n".to_vec())]);
    assert_transmittance(&lit(model, overhead()), &[(-0.5, [0.6; 3]), (0.5, [0.6; 3])]);
}

#[test]
fn a_volume_absorbs_along_the_path_that_the_light_takes_in_the_world() {
    let (mut file, color) = (Gltf::with_floor(), [0.8_f32, 0.5, 0.2]);
    let amber = |thickness: f32| {
        let mut material = glass([1.0; 3]);
        material["extensions"]["KHR_materials_volume"] =
            json!({ "thicknessFactor": thickness, "attenuationDistance": 0.5, "attenuationColor": color });
        material
    };
    file.add(&cube(), amber(2.0), json!({ "translation": [-3, 1, 0], "scale": [1, 0.2, 1] }));
    file.add(&square(), amber(0.5), json!({ "translation": [1, 1, 0], "scale": [1.5, 1.5, 1.5] }));
    // A thickness of 0 means a thin wall.
    file.add(&cube(), amber(0.0), json!({ "translation": [5, 1, 0], "scale": [1, 0.2, 1] }));
    let after = |path: f32| color.map(|channel| channel.powf(path / 0.5));
    let expected = [(-3.75, after(0.4 * 1.25)), (0.25, after(0.75)), (4.25, [1.0; 3])];
    assert_transmittance(&file.lit_by(Light::sun(vec3(-3.0, -4.0, 0.0))), &expected);
}

#[test]
fn a_pane_with_a_volume_and_both_sides_saved_tints_once_when_an_animation_gives_it_a_thickness() {
    let (mut file, mut pane, mut material) = (Gltf::with_floor(), square(), glass([0.8; 3]));
    pane.indices.extend(square().indices.iter().rev());
    material["extensions"]["KHR_materials_volume"] =
        json!({ "thicknessFactor": 0, "attenuationDistance": 1, "attenuationColor": [1, 0.5, 0.25] });
    for saved in [0, 1] {
        material["extensions"]["KHR_materials_volume"]["thicknessFactor"] = json!(saved);
        file.add(&pane, material.clone(), at(f64::from(saved) * 3.0, 1.0));
    }
    file.animate("/materials/1/extensions/KHR_materials_volume/thicknessFactor", [[0.0], [1.0]]);
    let amber = [0.8, 0.4, 0.2];
    for (time, expected) in [(0.0, [0.8; 3]), (1.0, amber)] {
        let mut model = file.model();
        model.rig.pose(&mut model.scene, &[0], time);
        assert_transmittance(&lit(model, overhead()), &[(0.3, expected), (3.3, amber)]);
    }
}

#[test]
fn a_material_that_turns_into_glass_still_has_its_image_for_the_shadow() {
    let (mut file, mut material) = (Gltf::with_floor(), json!({}));
    material["pbrMetallicRoughness"]["baseColorTexture"] = file.texture(&[[255, 0, 0, 255], [0, 0, 255, 255]]);
    file.add(&square(), material, at(0.0, 1.0));
    file.animate("/materials/1/extensions/KHR_materials_transmission/transmissionFactor", [[0.0], [1.0]]);
    let rig = file.model().rig;
    on_each_gpu(|gpu| {
        let mut playing = renderer(gpu, &file.lit_by(overhead()), &[]).with_images_freed();
        playing.picture(&frame(from_above(3.0, 2.0), [32, 32], Pass::Color)).unwrap();
        let pose = |scene: &mut shadecast_scene::Scene| {
            rig.pose(scene, &[0], 1.0);
            scene.lights = vec![overhead()];
        };
        playing.pose(&[], pose).unwrap();
        let picture = playing.picture(&frame(from_above(0.5, 2.0), [32, 32], Pass::Transmittance)).unwrap().to_rgb8();
        assert_eq!([12, 20].map(|x| picture[(x, 16)].0), [[255, 0, 0], [0, 0, 255]]);
        assert_eq!(playing.notices(), [""; 0]);
    });
}

#[test]
fn an_animation_of_what_the_file_lacks_is_left_out_with_a_warning() {
    let light = "/extensions/KHR_lights_punctual/lights/0/intensity";
    for pointer in ["/materials/1/alphaCutoff", "/cameras/0/perspective/yfov", light] {
        let mut file = Gltf::with_floor();
        file.animate(pointer, [[0.5], [1.0]]);
        assert_eq!(file.model().scene.warnings, [format!("the animation of {pointer} is not played")]);
    }
}

#[test]
fn a_texture_of_metal_leaves_the_rest_of_a_pane_clear() {
    let pane = |file: &mut Gltf, metal: Value, node: Value| {
        let mut material = glass([0.9, 0.9, 0.9]);
        material["pbrMetallicRoughness"]["metallicFactor"] = json!(if metal == json!(0) { 0 } else { 1 });
        if metal.is_object() {
            material["pbrMetallicRoughness"]["metallicRoughnessTexture"] = metal;
        }
        file.add(&square(), material, node);
    };
    let mut over_red = Gltf::with_floor();
    over_red.json["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"] = json!([0.9, 0.05, 0.05, 1]);
    let textured = |blues: [u8; 2]| {
        let mut file = over_red.clone();
        let metal = file.texture(&blues.map(|blue| [0, 255, blue, 255]));
        pane(&mut file, metal, at(0.0, 1.0));
        file.lit_by(overhead())
    };
    let mut halves = over_red.clone();
    for (metal, x) in [(0, -0.5), (1, 0.5)] {
        pane(&mut halves, json!(metal), json!({ "translation": [x, 1, 0], "scale": [0.5, 1, 1] }));
    }
    let frame = frame(from_above(3.0, 1.5), [48, 48], Pass::Color);
    assert_twins(&frame, &textured([0, 255]), &halves.lit_by(overhead()), &textured([255, 255]));
}

#[test]
fn a_texture_of_transmission_keeps_coordinates_of_its_own_in_the_shadow() {
    let (mut file, mut material) = (Gltf::with_floor(), glass([1.0; 3]));
    material["pbrMetallicRoughness"]["baseColorTexture"] = file.texture(&[[255, 0, 255, 255], [0, 255, 255, 255]]);
    let mut transmission = file.texture(&[[255; 4], [51; 4]]);
    transmission["extensions"]["KHR_texture_transform"]["scale"] = json!([2, 1]);
    material["extensions"]["KHR_materials_transmission"]["transmissionTexture"] = transmission;
    file.add(&square(), material, json!({ "translation": [0, 1, 0], "scale": [4, 1, 1] }));
    let expected = [(-3.0, [1.0, 0.0, 1.0]), (-1.0, [0.2, 0.0, 0.2]), (1.0, [0.0, 1.0, 1.0]), (3.0, [0.0, 0.2, 0.2])];
    assert_transmittance(&file.lit_by(overhead()), &expected);
}

#[test]
fn an_animated_material_changes_the_picture_and_the_shadow_of_a_renderer_that_has_drawn() {
    let file = |alpha: f32, cutoff: f32, offset: f32| {
        let mut file = Gltf::with_floor();
        let fading =
            json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [0.9, 0.1, 0.1, alpha] } });
        file.add(&square(), fading, at(-1.2, 1.0));
        let mut stripes = file.texture(&[0, 80, 160, 255].map(|alpha| [30, 30, 200, alpha]));
        stripes["extensions"]["KHR_texture_transform"] = json!({ "offset": [offset, 0], "scale": [2, 1] });
        let cut = json!({ "alphaMode": "MASK", "alphaCutoff": cutoff, "pbrMetallicRoughness": { "baseColorTexture": stripes } });
        file.add(&square(), cut, at(1.2, 1.0));
        file
    };
    let mut animated = file(1.0, 0.2, 0.1);
    animated.animate("/materials/1/pbrMetallicRoughness/baseColorFactor", [[0.9, 0.1, 0.1, 1.0], [0.9, 0.1, 0.1, 0.3]]);
    animated.animate("/materials/2/alphaCutoff", [[0.2], [0.7]]);
    let offset = "/materials/2/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset";
    animated.animate(offset, [[0.1, 0.0], [0.35, 0.0]]);

    let (sun, rig) = (Light::sun(vec3(0.0, -1.0, 1.0)), animated.model().rig);
    let pose = |scene: &mut shadecast_scene::Scene, time| {
        rig.pose(scene, &[0, 1, 2], time);
        scene.lights = vec![sun.clone()];
    };
    let frame = frame(orthographic(dvec3(0.0, 5.0, 0.5), DVec3::Z * 0.5, 2.5), [80, 80], Pass::Color);
    let (first, last, mut posed) =
        (animated.lit_by(sun.clone()), file(0.3, 0.7, 0.35).lit_by(sun.clone()), animated.model().scene);
    pose(&mut posed, 1.0);
    assert_twins(&frame, &posed, &last, &first);
    on_each_gpu(|gpu| {
        let mut playing = renderer(gpu, &first, &[]).with_images_freed();
        for time in [0.0, 0.5, 1.0] {
            playing.pose(&[], |scene| pose(scene, time)).unwrap();
            playing.picture(&frame).unwrap();
        }
        let [played, plain] = [playing, renderer(gpu, &last, &[])].map(|mut it| it.picture(&frame).unwrap());
        assert!(difference(&played, &plain).1 < 0.002, "{:?}", difference(&played, &plain));
    });
}

#[test]
fn an_alpha_map_with_a_scale_of_its_own_cuts_the_shadow_by_that_scale() {
    let corners = |y: u8, side: i8| {
        [[0, 0], [0, 1], [1, 1], [1, 0]]
            .map(|[u, v]| format!("v {} {y} {}\nvt {u} {v}\n", side * (2 * u - 1), side * (2 * v - 1)))
            .concat()
    };
    let obj = format!("mtllib a.mtl\n{}{}f 1 2 3 4\nusemtl a\nf 5/5 6/6 7/7 8/8\n", corners(0, 9), corners(1, 4));
    for (color, alpha, expected) in [("", "-s 2 1", [1.0, 0.0, 1.0, 0.0]), ("-s 3 3", "", [1.0, 1.0, 0.0, 0.0])] {
        let mtl = format!("newmtl a\nmap_Kd {color} color.png\nmap_d {alpha} alpha.png\nmap_Ks color.png\n");
        let halves = png(8, &[[[0, 0, 0, 255]; 4], [[255; 4]; 4]].concat());
        let files = [("a.mtl", mtl.into_bytes()), ("color.png", png(2, &[[200; 4]; 2])), ("alpha.png", halves)];
        let scene = lit(open(&obj, "a.obj", files.map(|(name, bytes)| (name.to_owned(), bytes)).into()), overhead());
        assert_eq!(scene.warnings, ["these maps of its materials are ignored: map_ks"]);
        let probes: Vec<_> = [-3.0, -1.0, 1.0, 3.0].into_iter().zip(expected.map(|share| [share; 3])).collect();
        assert_transmittance(&scene, &probes);
    }
}
