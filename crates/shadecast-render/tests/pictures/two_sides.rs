//! Normals and light on the two sides of a thin surface.

use glam::{DVec3, Vec3, dvec3, vec3};
use serde_json::json;
use shadecast_render::{Frame, Pass};
use shadecast_scene::{Light, Mesh};

use crate::file::*;
use crate::stage::*;

/// 2 wide and high, standing on the origin, with its front towards +Z.
fn card(normal: Vec3) -> Mesh {
    let mut card = square();
    card.positions.iter_mut().for_each(|at| *at = [at[0], 1.0 - at[2], 0.0]);
    card.normals = vec![normal.normalize().into(); 4];
    card
}

/// A card in OBJ, with its corners in this order, on a floor.
fn obj_card([x, y, z]: [f32; 3], corners: [u8; 4]) -> shadecast_scene::Model {
    let floor = "v -9 0 -9\nv -9 0 9\nv 9 0 9\nv 9 0 -9\nf 5 6 7 8\n";
    let face = corners.map(|corner| format!("{corner}//1")).join(" ");
    open(&format!("v -1 0 0\nv 1 0 0\nv 1 2 0\nv -1 2 0\nvn {x} {y} {z}\nf {face}\n{floor}"), "card.obj", Vec::new())
}

fn facing(side: f64) -> Frame {
    let mut frame = frame(orthographic(dvec3(0.0, 3.0, 6.0 * side), DVec3::Y, 1.5), [48, 48], Pass::Color);
    frame.exposure = Some(1.0);
    frame
}

#[test]
fn grass_whose_normals_point_up_is_as_bright_as_the_ground_wherever_the_sun_is() {
    let mut mirrored = Gltf::with_floor();
    mirrored.add(&card(Vec3::Y), json!({}), json!({ "scale": [-1, 1, 1] }));
    let (mut merged, mut lawn) = (Gltf::with_floor(), card(Vec3::Y));
    lawn.positions.extend(square().positions.iter().map(|at| [at[0] * 9.0, 0.01, at[2] * 9.0]));
    lawn.indices.extend(square().indices.iter().map(|vertex| vertex + 4));
    (lawn.uvs, lawn.normals) = (vec![[0.0; 2]; 8], vec![[0.0, 1.0, 0.0]; 8]);
    merged.add(&lawn, json!({}), json!({}));
    for sun in [vec3(0.0, -1.0, -0.7), vec3(0.0, -1.0, 0.7)].map(Light::sun) {
        let models = [mirrored.model(), merged.model(), obj_card([0.0, 1.0, -0.01], [1, 2, 3, 4])];
        for scene in models.map(|model| lit(model, sun.clone())) {
            on_each_back_end(&scene, &facing(1.0), |picture| {
                let picture = picture.to_rgb8();
                let [grass, ground] = [24, 2].map(|x| picture[(x, 24)].0);
                assert!(
                    ground[1] > 150 && (0..3).all(|at| grass[at].abs_diff(ground[at]) <= 2),
                    "{grass:?} {ground:?}"
                );
            });
        }
    }
}

#[test]
fn a_wall_that_an_obj_winds_the_wrong_way_is_lit_by_its_normal_and_not_from_behind() {
    let wall = |corners, sun: f32| lit(obj_card([0.0, 0.0, 1.0], corners), Light::sun(vec3(0.0, -1.0, sun)));
    assert_twins(&facing(1.0), &wall([4, 3, 2, 1], -1.0), &wall([1, 2, 3, 4], -1.0), &wall([1, 2, 3, 4], 1.0));
    on_each_back_end(&wall([4, 3, 2, 1], 1.0), &facing(1.0), |picture| {
        let picture = picture.to_rgb8();
        assert!(picture[(24, 24)][1] + 40 < picture[(2, 24)][1]);
    });
}

#[test]
fn a_normal_map_is_reversed_whole_on_a_back_face_even_if_that_is_mirrored() {
    let scene = |normal: Vec3, texel: Option<[u8; 4]>, side: f32| {
        let (mut file, mut material) = (Gltf::with_floor(), json!({ "doubleSided": true }));
        texel.inspect(|texel| material["normalTexture"] = file.texture(&[*texel]));
        file.add(&card(normal), material, json!({ "scale": [-1, 1, 1] }));
        file.lit_by(Light::sun(vec3(-0.5, -1.0, -0.6) * vec3(side, 1.0, side)))
    };
    for side in [1.0, -1.0] {
        let mapped = scene(Vec3::Z, Some([128, 204, 230, 255]), side);
        let [bent, bent_the_other_way] = [0.6, -0.6].map(|up| scene(vec3(0.0, up, 0.8), None, side));
        assert_twins(&facing(side.into()), &mapped, &bent, &bent_the_other_way);
    }
}

#[test]
fn paper_shows_the_light_and_the_shadows_that_fall_on_its_far_side() {
    // A lamp and a blocker on one side of the paper, which fills the picture. The camera's rays start past the blocker.
    let scene = |transmission: Option<u8>, side: f64| {
        let (mut file, mut material) = (Gltf::with_floor(), json!({ "doubleSided": true }));
        if let Some(share) = transmission {
            let (share, color) = (file.texture(&[[0, 0, 0, share]]), file.texture(&[[255, 188, 255, 0]]));
            material["extensions"]["KHR_materials_diffuse_transmission"] = json!({
                "diffuseTransmissionFactor": 1, "diffuseTransmissionColorFactor": [0.8, 1, 0.2],
                "diffuseTransmissionTexture": share, "diffuseTransmissionColorTexture": color,
            });
        }
        material["pbrMetallicRoughness"]["baseColorFactor"] =
            json!(if transmission.is_some() { [0.1, 0.1, 0.9, 1.0] } else { [0.8, 0.5, 0.2, 1.0] });
        file.add(&card(Vec3::Z), material, json!({}));
        file.add(&card(Vec3::Z), json!({}), json!({ "translation": [0.1, 0.8, side], "scale": [0.2, 0.2, 0.2] }));
        file.lit_by(Light::point(dvec3(0.0, 1.0, 3.0 * side)))
    };
    let mut frame = frame(orthographic(dvec3(0.0, 1.0, 0.5), DVec3::Y, 0.9), [48, 48], Pass::Color);
    (frame.exposure, frame.key_illuminance) = (Some(1.0), Some(0.2));
    assert_twins(&frame, &scene(Some(255), -1.0), &scene(None, 1.0), &scene(Some(0), -1.0));
}
