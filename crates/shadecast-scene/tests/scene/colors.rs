//! The scale of vertex and face colours.

use shadecast_scene::Scene;

use crate::model::{Model, TRIANGLE, floats, open};

/// sRGB 255, 51 and 0 of 255, in linear terms.
const ORANGE: [f32; 4] = [1.0, 0.0331, 0.0, 1.0];

fn header(format: &str, on_vertex: &str, on_face: &str) -> String {
    format!(
        "ply\nformat {format} 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n{on_vertex}\
         element face 1\nproperty list uchar uchar vertex_indices\n{on_face}end_header\n"
    )
}

fn channels(kind: &str) -> String {
    format!("property {kind} red\nproperty {kind} green\nproperty {kind} blue\n")
}

fn on_vertices(kind: &str, [a, b, c]: [&str; 3]) -> Scene {
    open(format!("{}0 0 0 {a}\n1 0 0 {b}\n0 1 0 {c}\n3 0 1 2\n", header("ascii", &channels(kind), ""))).unwrap()
}

#[track_caller]
fn assert_first_color(scene: &Scene, expected: [f32; 4]) {
    let found = scene.meshes[0].colors.as_ref().unwrap()[0];
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?}");
}

#[test]
fn ply_colours_have_the_scale_of_their_values_whatever_their_type() {
    for kind in ["float", "double", "uchar", "ushort", "int"] {
        for color in ["1 0.2 0", "255 51 0", "255.0 51.001 0", "65535 13107 0"] {
            assert_first_color(&on_vertices(kind, [color; 3]), ORANGE);
            let face = format!("{}0 0 0\n1 0 0\n0 1 0\n3 0 1 2 {color}\n", header("ascii", "", &channels(kind)));
            assert_first_color(&open(face).unwrap(), ORANGE);
        }
    }
    let rows = TRIANGLE.map(|corner| floats(&[corner, [255.0, 51.0, 0.0]].concat())).concat();
    let binary = [header("binary_little_endian", &channels("float"), "").as_bytes(), &rows, &[3, 0, 1, 2]].concat();
    assert_first_color(&open(binary).unwrap(), ORANGE);
}

#[test]
fn dark_colours_stay_dark_and_a_highlight_darkens_nothing() {
    let darkest = [1.0 / 255.0 / 12.92, 0.0, 0.0, 1.0];
    assert_first_color(&on_vertices("uchar", ["1 0 0"; 3]), darkest);
    assert_first_color(&on_vertices("float", ["1 0 0", "1 1 1", "200 0 0"]), darkest);
    assert_first_color(&on_vertices("ushort", ["257 0 0"; 3]), darkest);
    assert_first_color(&on_vertices("float", ["1 0 0"; 3]), [1.0, 0.0, 0.0, 1.0]);
    assert_first_color(&on_vertices("float", ["1.2 0.2 0"; 3]), ORANGE);
    assert_first_color(&on_vertices("float", ["1 0.2 0", "0.5 0.5 0.5", "7.5 3 3"]), ORANGE);
}

#[test]
fn gltf_colours_may_run_to_255_and_stay_linear() {
    for color in [[255.0, 51.0, 0.0, 255.0], [255.0, 51.0, 0.0, 1.0], [1.0, 0.2, 0.0, 1.0]] {
        let mut model = Model::triangle();
        model.attribute("COLOR_0", &[color; 3]);
        assert_first_color(&model.load(), [1.0, 0.2, 0.0, 1.0]);
    }
}
