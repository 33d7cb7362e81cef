//! Skins, morph targets, instancing and animation, against positions worked out by hand.

use std::f32::consts::FRAC_1_SQRT_2;

use glam::{DVec3, Mat4};
use serde_json::{Value, json};
use shadecast_scene::{Options, Scene, Up};

use crate::broken::assert_refused;
use crate::model::{Model, assert_one_warning, assert_sound, corners, floats, light, open};

fn rigged(model: &Model) -> shadecast_scene::Model {
    shadecast_scene::Model::from_bytes(&model.glb(), "model.glb", &Options::default()).unwrap()
}

pub fn at(model: &Model, time: f64) -> Scene {
    let mut model = rigged(model);
    model.rig.pose(&mut model.scene, &model.rig.default_animations(), time);
    assert_sound(&model.scene);
    model.scene
}

/// Adds an animation with keys at 1 and 3 seconds.
pub fn animate(model: &mut Model, target: Value, interpolation: &str, width: usize, values: &[f32]) {
    let input = model.accessor(&floats(&[1.0, 3.0]), 5126, "SCALAR", 2);
    let kind = if width == 1 { "SCALAR".to_owned() } else { format!("VEC{width}") };
    let output = model.accessor(&floats(values), 5126, &kind, values.len() / width);
    model.json.as_object_mut().unwrap().entry("animations").or_insert(json!([]));
    let sampler = json!({ "input": input, "output": output, "interpolation": interpolation });
    model.push("animations", json!({ "samplers": [sampler], "channels": [{ "sampler": 0, "target": target }] }));
}

#[track_caller]
fn assert_corners(scene: &Scene, expected: &[[f64; 3]]) {
    let found = corners(scene);
    let is_near = |(a, b): (&[f64; 3], &[f64; 3])| DVec3::from(*a).distance((*b).into()) < 1e-5;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

/// A bar along X with a joint at x = 1. Only its tip follows that joint, and the weights sum to 0.8.
fn bar() -> Model {
    let mut model = Model::new(&[[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 0.0, 1.0]]);
    model.attribute("NORMAL", &[[0.0, -1.0, 0.0]; 3]);
    model.primitive()["attributes"]["JOINTS_0"] = model.accessor(&[0, 1, 0, 0].repeat(3), 5121, "VEC4", 3).into();
    model.attribute("WEIGHTS_0", &[[0.8, 0.0, 0.0, 0.0], [0.0, 0.8, 0.0, 0.0], [0.4, 0.4, 0.0, 0.0]]);
    let binds = [Mat4::IDENTITY, Mat4::from_translation([-1.0, 0.0, 0.0].into())].map(|bind| bind.to_cols_array());
    let binds = model.accessor(&floats(binds.as_flattened()), 5126, "MAT4", 2);
    model.json["skins"] = json!([{ "joints": [1, 2], "inverseBindMatrices": binds }]);
    model.roots(json!([{ "mesh": 0, "skin": 0, "translation": [0, 1, 0] }, { "children": [2] }]));
    model.push("nodes", json!({ "translation": [1, 0, 0] }));
    model
}

#[test]
fn a_skin_ignores_its_node_normalises_its_weights_and_bends() {
    let mut model = bar();
    let turn = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2];
    animate(&mut model, json!({ "node": 2, "path": "rotation" }), "LINEAR", 4, &turn);
    assert_corners(&model.load(), &[[0.0; 3], [2.0, 0.0, 0.0], [2.0, 0.0, 1.0]]);
    let bent = at(&model, 3.0);
    assert_corners(&bent, &[[0.0; 3], [1.0, 1.0, 0.0], [1.5, 0.5, 1.0]]);
    assert!(glam::Vec3::X.abs_diff_eq(bent.meshes[0].normals[1].into(), 1e-5));
    // A quarter of the way round the arc, which a straight blend of the quaternions would miss.
    let (sin, cos) = 22.5f64.to_radians().sin_cos();
    assert!(DVec3::new(1.0 + cos, sin, 0.0).abs_diff_eq(corners(&at(&model, 1.5))[1].into(), 1e-5));
}

#[test]
fn bounds_follow_a_bone_and_a_mirrored_skeleton_mirrors_its_instance() {
    let mut model = bar();
    animate(&mut model, json!({ "node": 1, "path": "translation" }), "LINEAR", 3, &[0.0, 0.0, 0.0, 20.0, 0.0, 0.0]);
    let bounds = at(&model, 9.0).bounds().unwrap();
    assert_eq!((bounds.min.x, bounds.max.x), (20.0, 22.0));

    model.json["nodes"][1]["scale"] = json!([1, 1, -1]);
    assert_corners(&model.load(), &[[0.0; 3], [2.0, 0.0, 0.0], [2.0, 0.0, -1.0]]);
    assert!(model.load().instances[0].world_from_mesh.determinant() < 0.0);

    model.json["skins"][0]["joints"] = json!([1]);
    assert_refused(open(model.glb()), "joint 1 is out of range");
}

#[test]
fn morph_targets_may_be_sparse_or_have_no_data() {
    let mut model = Model::triangle();
    let empty = json!({ "componentType": 5126, "type": "VEC3", "count": 3 });
    let mut sparse = empty.clone();
    sparse["sparse"] = json!({
        "count": 1,
        "indices": { "bufferView": model.view(&[2]), "componentType": 5121 },
        "values": { "bufferView": model.view(&floats(&[0.0, 0.0, 4.0])) },
    });
    let targets = [empty, sparse].map(|accessor| json!({ "POSITION": model.push("accessors", accessor) }));
    model.primitive()["targets"] = json!(targets);
    model.json["meshes"][0]["weights"] = json!([1, 0.5]);
    model.roots(json!([{ "mesh": 0 }, { "mesh": 0, "weights": [1, 1] }]));
    animate(&mut model, json!({ "node": 0, "path": "weights" }), "LINEAR", 1, &[1.0, 0.0, 1.0, -2.0]);
    let lifted = |heights: [f64; 2]| heights.map(|z| [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, z]]).concat();
    assert_corners(&model.load(), &lifted([2.0, 4.0]));
    assert_corners(&at(&model, 2.0), &lifted([-4.0, 4.0]));
}

#[test]
fn each_interpolation_follows_the_specification_and_holds_its_ends() {
    let x = |values: &[f32]| values.iter().flat_map(|&x| [x, 0.0, 0.0]).collect::<Vec<_>>();
    // Halfway along a Hermite curve is the mean, plus an eighth of the span times the tangents' difference.
    for (interpolation, values, middle) in [
        ("STEP", x(&[2.0, 6.0]), 2.0),
        ("LINEAR", x(&[2.0, 6.0]), 4.0),
        ("CUBICSPLINE", x(&[99.0, 2.0, 5.0, 1.0, 6.0, 99.0]), 5.0),
    ] {
        let mut model = Model::triangle();
        animate(&mut model, json!({ "node": 0, "path": "translation" }), interpolation, 3, &values);
        assert_eq!([0.0, 2.0, 3.0, 7.0].map(|time| corners(&at(&model, time))[0][0]), [2.0, middle, 6.0, 6.0]);
        assert_eq!(rigged(&model).rig.animations()[0].duration, 3.0);
    }
}

#[test]
fn animations_play_together_unless_they_move_the_same_thing() {
    let mut model = Model::furnished();
    for (node, x) in [(0, 1.0), (0, 2.0), (1, 4.0)] {
        animate(&mut model, json!({ "node": node, "path": "translation" }), "STEP", 3, &[x, 0.0, 0.0].repeat(2));
    }
    assert_eq!(rigged(&model).rig.default_animations(), [0, 2]);
    let scene = at(&model, 0.0);
    assert_eq!([scene.lights[0].position.x, scene.cameras[0].world_from_view.w_axis.x], [5.0; 2]);
}

#[test]
fn a_hidden_node_hides_its_children_and_their_lights() {
    let mut model = Model::triangle();
    model.lights(json!([{ "type": "point" }]));
    model.roots(json!([{ "children": [1], "extensions": { "KHR_node_visibility": { "visible": false } } }]));
    model.push("nodes", json!({ "mesh": 0, "extensions": light(0) }));
    let pointer = json!({ "KHR_animation_pointer": { "pointer": "/nodes/0/extensions/KHR_node_visibility/visible" } });
    animate(&mut model, json!({ "path": "pointer", "extensions": pointer }), "STEP", 1, &[0.0, 1.0]);
    let state = |scene: Scene| (scene.instances[0].visible, scene.lights[0].intensity);
    assert_eq!([model.load(), at(&model, 3.0)].map(state), [(false, 0.0), (true, 1.0)]);
}

#[test]
fn gpu_instances_are_placed_inside_their_node_and_z_can_be_up() {
    let mut model = Model::triangle();
    let places = model.accessor(&floats(&[0.0, 0.0, 1.0, 0.0, 0.0, 2.0]), 5126, "VEC3", 2);
    let copies = json!({ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": places } } });
    model.roots(json!([{ "mesh": 0, "scale": [1, 1, 3], "extensions": copies }]));
    assert_corners(&model.load(), &[3.0, 6.0].map(|z| [[0.0, 0.0, z], [1.0, 0.0, z], [0.0, 1.0, z]]).concat());

    let mut options = Options::default();
    options.up = Up::Z;
    let scene = shadecast_scene::Model::from_bytes(&model.glb(), "model.glb", &options).unwrap().scene;
    assert_corners(&scene, &[3.0, 6.0].map(|y| [[0.0, y, 0.0], [1.0, y, 0.0], [0.0, y, -1.0]]).concat());
}

/// A triangle whose three morph targets lift its last corner by 1, 10 and 100.
fn liftable() -> Model {
    let mut model = Model::triangle();
    let targets = [1.0, 10.0, 100.0].map(|lift| {
        let offsets = floats([[0.0; 3], [0.0; 3], [0.0, 0.0, lift]].as_flattened());
        json!({ "POSITION": model.accessor(&offsets, 5126, "VEC3", 3) })
    });
    model.primitive()["targets"] = json!(targets);
    model
}

fn pointer(pointer: &str) -> Value {
    json!({ "path": "pointer", "extensions": { "KHR_animation_pointer": { "pointer": pointer } } })
}

/// Of each instance, halfway between the keys.
fn lifts(model: &Model) -> Vec<f64> {
    corners(&at(model, 2.0)).chunks(3).map(|triangle| triangle[2][2]).collect()
}

#[test]
fn a_pointer_to_one_weight_leaves_the_others_as_they_are() {
    let mut model = liftable();
    animate(&mut model, pointer("/nodes/0/weights/1"), "LINEAR", 1, &[0.0, 1.0]);
    assert_eq!(lifts(&model), [5.0]);
    model.json["meshes"][0]["weights"] = json!([1, 1, 1]);
    assert_eq!(lifts(&model), [106.0]);
    animate(&mut model, pointer("/nodes/0/weights/2"), "CUBICSPLINE", 1, &[0.0, 2.0, 0.0, 0.0, 4.0, 0.0]);
    assert_eq!(lifts(&model), [306.0]);
    assert!(model.load().warnings.is_empty());
}

#[test]
fn a_pointer_to_a_mesh_moves_the_nodes_that_have_no_weights_of_their_own() {
    for (path, values) in [("/meshes/0/weights/1", &[0.0, 1.0][..]), ("/meshes/0/weights", &[0.0, 0.5, 0.0].repeat(2))]
    {
        let mut model = liftable();
        model.roots(json!([{ "mesh": 0 }, { "mesh": 0, "weights": [1, 0, 0] }, { "mesh": 0 }]));
        animate(&mut model, pointer(path), "LINEAR", 1, values);
        assert_eq!(lifts(&model), [5.0, 1.0, 5.0]);
    }
}

#[test]
fn clips_of_one_weight_and_of_all_do_not_play_together() {
    let (one, all) = (("/nodes/0/weights/1", 2), ("/nodes/0/weights", 6));
    for clips in [[one, all], [all, one], [one, one]] {
        let mut model = liftable();
        for (path, count) in clips {
            animate(&mut model, pointer(path), "STEP", 1, &vec![1.0; count]);
        }
        assert_eq!(rigged(&model).rig.default_animations(), [0]);
    }
}

#[test]
fn a_pointer_that_is_not_played_is_named() {
    for path in ["/nodes/0/weights/3", "/nodes/0/weights/4000000000", "/materials/0/emissiveFactor"] {
        let mut model = liftable();
        animate(&mut model, pointer(path), "LINEAR", 1, &[0.0, 1.0]);
        assert_eq!(lifts(&model), [0.0]);
        assert_one_warning(&model.load(), path);
    }
}
