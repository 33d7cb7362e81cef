//! Faces saved once for each side, against what a ray meets from either.

use glam::{DVec3, Vec3, dvec3};
use serde_json::{Value, json};
use shadecast_scene::{Mesh, Scene};

use crate::animation::{animate, at};
use crate::model::{Model, corners, open, open_beside};

const SQUARE: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n";
/// Inside the square, on either side of both its diagonals.
const PROBES: [[f64; 2]; 4] = [[0.5, 0.1], [0.1, 0.5], [-0.5, 0.1], [0.1, -0.5]];

/// Each triangle drawn where a line along Z meets it: its mesh, its first vertex and its z. `side` is the eye's sign.
fn drawn(scene: &Scene, [x, y]: [f64; 2], side: f64) -> Vec<(&Mesh, usize, f64)> {
    let (all, mut hits) = (corners(scene), Vec::new());
    let mut triangles = all.as_chunks().0.iter().map(|triangle| triangle.map(DVec3::from));
    for instance in &scene.instances {
        let mesh = &scene.meshes[instance.mesh];
        for (indices, [a, b, c]) in mesh.indices.chunks(3).zip(&mut triangles) {
            let area = (b - a).cross(c - a).z;
            let weights = [(b, c), (c, a), (a, b)].map(|(p, q)| (q - p).cross(dvec3(x, y, 0.0) - p).z / area);
            let is_front = area * side * instance.world_from_mesh.determinant() > 0.0;
            if weights.iter().all(|&weight| weight > 0.0) && (is_front || scene.materials[mesh.material].double_sided) {
                hits.push((mesh, indices[0] as usize, DVec3::from(weights).dot(dvec3(a.z, b.z, c.z))));
            }
        }
    }
    hits
}

/// The names of the materials drawn from +Z, and from -Z.
fn sides(scene: &Scene, probe: [f64; 2]) -> [String; 2] {
    let name = |hit: &(&Mesh, usize, f64)| scene.materials[hit.0.material].name.clone();
    [1.0, -1.0].map(|side| drawn(scene, probe, side).iter().map(name).collect())
}

fn obj(text: &str) -> Scene {
    open_beside(format!("mtllib a.mtl\n{text}"), &[("a.mtl", b"newmtl A\nKd 1 0 0\nnewmtl B\nKd 0 0 1\n")]).unwrap()
}

#[test]
fn each_side_shows_its_own_face_however_they_are_cut() {
    let twisted = SQUARE.replace("v 1 1 0", "v 1 1 0.1");
    let notched = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv 0.2 0.8 0\nv -1 1 0\nv -1.5 0.3 0\n";
    for text in [
        format!("{SQUARE}usemtl A\nf 1 2 3\nf 1 3 4\nusemtl B\nf 3 2 1\nf 1 4 3\n"),
        format!("{SQUARE}{SQUARE}usemtl B\nf 8 7 6 5\nusemtl A\nf 1 2 3 4\n"),
        format!("{twisted}usemtl A\nf 1 2 3 4\nusemtl B\nf 4 3 2 1\n"),
        format!("{notched}usemtl A\nf 1 2 3 4 5 6\nusemtl B\nf 4 3 2\nf 4 2 1\nf 4 1 6\nf 4 6 5\n"),
    ] {
        let scene = obj(&text);
        for probe in PROBES {
            assert_eq!(sides(&scene, probe), ["A", "B"], "{text}");
            // Neither pokes through the other, to shadow it.
            assert!((drawn(&scene, probe, 1.0)[0].2 - drawn(&scene, probe, -1.0)[0].2).abs() < 1e-12, "{text}");
        }
    }
}

#[test]
fn a_face_with_nothing_behind_it_keeps_both_sides() {
    let lone = "v 3 0 0\nv 5 0 0\nv 3 2 0\nf -3 -2 -1\n";
    let scene = obj(&format!("{SQUARE}usemtl A\nf 1 2 3 4\n{lone}usemtl B\nf 4 3 2 1\n"));
    assert_eq!([sides(&scene, PROBES[0]), sides(&scene, [3.5, 0.5])], [["A", "B"], ["A", "A"]]);
    assert_eq!(scene.triangles(), 5);
}

#[test]
fn faces_that_are_apart_alike_or_the_same_way_round_are_left_alone() {
    let behind = SQUARE.replace(" 0\n", " -0.01\n");
    for rest in ["usemtl B\nf 8 7 6 5\n", "f 1 4 3 2\n", "usemtl B\nf 1 2 3 4\n"] {
        let scene = obj(&format!("{SQUARE}{behind}usemtl A\nf 1 2 3 4\n{rest}"));
        assert!(scene.materials.iter().all(|material| material.double_sided), "{rest}");
    }
}

#[test]
fn smoothed_sides_do_not_cancel_each_others_normals() {
    let scene = obj(&format!("{SQUARE}s 1\nusemtl A\nf 1 2 3\nf 1 3 4\nusemtl B\nf 4 3 2\nf 4 2 1\n"));
    for side in [1.0, -1.0] {
        let [(mesh, ..)] = drawn(&scene, PROBES[0], side)[..] else { panic!("expected one face") };
        assert_eq!(mesh.normals, [[0.0, 0.0, side as f32]; 4]);
    }
}

#[test]
fn the_sides_of_a_ply_may_differ_only_in_colour() {
    let text = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n\
        element face 2\nproperty list uchar int vertex_indices\nproperty uchar red\nproperty uchar green\n\
        property uchar blue\nend_header\n";
    let scene = open(format!("{text}{}4 0 1 2 3 255 0 0\n4 3 2 1 0 0 0 255\n", SQUARE.replace("v ", ""))).unwrap();
    for (side, color) in [(1.0, Vec3::X), (-1.0, Vec3::Z)] {
        let [(mesh, vertex, _)] = drawn(&scene, PROBES[0], side)[..] else { panic!("expected one face") };
        assert_eq!(mesh.colors.as_ref().unwrap()[vertex], color.extend(1.0).to_array());
    }
}

/// Mesh 0 is a square of material A with a lone triangle beside it. Mesh 1 is the square in B. Both face +Z.
fn card(nodes: Value) -> Model {
    let square = [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0]];
    let mut model = Model::new(&[&square[..], &[[3.0, 0.0, 0.0], [5.0, 0.0, 0.0], [3.0, 2.0, 0.0]]].concat());
    model.material(json!({ "name": "A", "doubleSided": true }));
    model.push("materials", json!({ "name": "B", "doubleSided": true }));
    model.indices(&[0, 1, 2, 0, 2, 3]);
    let mut back = model.json["meshes"][0].clone();
    back["primitives"][0]["material"] = 1.into();
    model.push("meshes", back);
    model.indices(&[0, 1, 2, 0, 2, 3, 4, 5, 6]);
    model.roots(nodes);
    model
}

#[test]
fn a_back_may_be_another_node_turned_over_or_mirrored() {
    for back in [json!({ "mesh": 1, "rotation": [0, 1, 0, 1e-8] }), json!({ "mesh": 1, "scale": [1, 1, -1] })] {
        let scene = card(json!([{ "mesh": 0 }, back])).load();
        assert_eq!(PROBES.map(|probe| sides(&scene, probe)), [["A", "B"]; 4]);
    }
}

#[test]
fn both_parts_of_a_split_mesh_follow_its_node_and_its_morphs() {
    let mut model = card(json!([{ "children": [1, 2] }]));
    model.push("nodes", json!({ "mesh": 0, "weights": [0] }));
    model.push("nodes", json!({ "mesh": 1, "scale": [1, 1, -1] }));
    model.attribute("_OFFSETS", &[[0.0, 0.0, 2.0]; 7]);
    model.primitive()["targets"] = json!([{ "POSITION": model.primitive()["attributes"]["_OFFSETS"].clone() }]);
    animate(&mut model, json!({ "node": 0, "path": "translation" }), "STEP", 3, &[0.0, 0.0, 7.0].repeat(2));
    let scene = at(&model, 2.0);
    assert_eq!([sides(&scene, PROBES[0]), sides(&scene, [3.5, 0.5])], [["A", "B"], ["A", "A"]]);
    assert!(corners(&scene).iter().all(|corner| corner[2] == 7.0));
    model.json["nodes"][1]["weights"] = json!([1]);
    model.json["nodes"][2]["translation"] = json!([0, 0, 2]);
    let scene = at(&model, 2.0);
    assert_eq!(sides(&scene, PROBES[0]), ["A", "B"]);
    assert!(corners(&scene).iter().all(|corner| corner[2] == 9.0));
}

#[test]
fn faces_that_can_part_keep_both_sides() {
    let back = json!({ "mesh": 1, "scale": [1, 1, -1] });
    let mut opening = card(json!([{ "mesh": 0 }, back]));
    animate(&mut opening, json!({ "node": 1, "path": "translation" }), "LINEAR", 3, &[0.0, 0.0, 0.0, 9.0, 0.0, 0.0]);
    assert_eq!(sides(&at(&opening, 3.0), PROBES[0]), ["A", "A"]);

    let copied = card(json!([{ "mesh": 0 }, back, { "mesh": 0, "translation": [0, 9, 0] }])).load();
    assert_eq!(sides(&copied, [0.5, 9.1]), ["A", "A"]);
}
