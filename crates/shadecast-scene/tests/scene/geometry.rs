//! Accessors and primitives.

use serde_json::json;

use crate::model::{Model, TRIANGLE, assert_one_warning, corners, floats};

const SQUARE: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]];

fn square_corners<const N: usize>(indices: [usize; N]) -> [[f64; 3]; N] {
    indices.map(|index| SQUARE[index].map(f64::from))
}

#[test]
fn a_bare_triangle_gets_flat_shading_zero_uvs_and_a_material() {
    let scene = Model::triangle().load();
    let mesh = &scene.meshes[0];
    assert_eq!(mesh.positions, TRIANGLE);
    assert!(mesh.normals.is_empty());
    assert_eq!(mesh.uvs, [[0.0; 2]; 3]);
    assert_eq!(scene.materials[mesh.material].metallic, 0.0);
    assert_eq!((scene.triangles(), scene.warnings.len()), (1, 0));
}

#[test]
fn zero_normals_are_rebuilt_at_any_scale() {
    for size in [1e-30, 1.0, 1e30] {
        let mut model = Model::new(&[[0.0; 3], [size, 0.0, 0.0], [0.0, size, 0.0]]);
        model.attribute("NORMAL", &[[0.0; 3]; 3]);
        assert_eq!(model.load().meshes[0].normals, [[0.0, 0.0, 1.0]; 3]);
    }
}

#[test]
fn unusable_normals_are_rebuilt_and_long_ones_shortened() {
    let mut model = Model::triangle();
    model.attribute("NORMAL", &[[0.0; 3], [f32::NAN, 0.0, 0.0], [0.0, 4.0, 0.0]]);
    assert_eq!(model.load().meshes[0].normals, [[0.0, 0.0, 1.0], [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]]);
}

#[test]
fn indices_of_every_width_agree() {
    for (component, width) in [(5121, 1), (5123, 2), (5125, 4)] {
        let mut model = Model::new(&SQUARE);
        let bytes: Vec<u8> = [3u32, 2, 1].iter().flat_map(|index| index.to_le_bytes()[..width].to_vec()).collect();
        model.primitive()["indices"] = model.accessor(&bytes, component, "SCALAR", 3).into();
        assert_eq!(corners(&model.load()), square_corners([3, 2, 1]));
    }
}

#[test]
fn unused_vertices_are_dropped() {
    let mut model = Model::new(&SQUARE);
    model.attribute("NORMAL", &[[0.0, 0.0, 1.0]; 4]);
    model.indices(&[3, 0, 1]);
    let scene = model.load();
    assert_eq!(scene.meshes[0].positions.len(), 3);
    assert_eq!(corners(&scene), square_corners([3, 0, 1]));
}

#[test]
fn strips_and_fans_keep_their_winding() {
    let mut model = Model::new(&SQUARE);
    model.primitive()["mode"] = 5.into();
    assert_eq!(corners(&model.load()), square_corners([0, 1, 2, 1, 3, 2]));
    model.primitive()["mode"] = 6.into();
    model.indices(&[0, 1, 3, 2]);
    assert_eq!(corners(&model.load()), square_corners([1, 3, 0, 3, 2, 0]));
}

#[test]
fn lines_alone_load_as_an_empty_scene_that_says_so() {
    let mut model = Model::new(&SQUARE);
    model.primitive()["mode"] = 1.into();
    let scene = model.load();
    assert_eq!(scene.warnings, ["points and lines are left out", "the scene has no triangles to draw"]);
    assert_eq!(scene.bounds(), None);
}

#[test]
fn interleaved_attributes_follow_their_stride_and_offset() {
    let mut model = Model::triangle();
    let rows = [[1.0, 2.0, 3.0, 0.1, 0.2], [4.0, 5.0, 6.0, 0.3, 0.4], [7.0, 8.0, 0.0, 0.5, 0.6]];
    let view = model.view(&floats(rows.as_flattened()));
    model.json["bufferViews"][view]["byteStride"] = 20.into();
    model.json["accessors"][0]["bufferView"] = view.into();
    let uvs = json!({ "bufferView": view, "byteOffset": 12, "componentType": 5126, "type": "VEC2", "count": 3 });
    model.primitive()["attributes"]["TEXCOORD_0"] = model.push("accessors", uvs).into();
    let mesh = &model.load().meshes[0];
    assert_eq!(mesh.positions, [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 0.0]]);
    assert_eq!(mesh.uvs, [[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]]);
}

#[test]
fn integers_are_normalised_as_the_specification_says() {
    let cases: [(u32, &[u8], bool, [f32; 2]); 5] = [
        (5120, &[0x80, 0x7f], true, [-1.0, 1.0]),
        (5121, &[51, 255], true, [0.2, 1.0]),
        (5122, &[0x00, 0x80, 0xff, 0x7f], true, [-1.0, 1.0]),
        (5123, &[0x33, 0x33, 0xff, 0xff], true, [0.2, 1.0]),
        (5122, &[0xfe, 0xff, 0x00, 0x01], false, [-2.0, 256.0]),
    ];
    for (component, bytes, normalized, expected) in cases {
        let mut model = Model::triangle();
        let accessor = model.accessor(&bytes.repeat(3), component, "VEC2", 3);
        model.json["accessors"][accessor]["normalized"] = normalized.into();
        model.primitive()["attributes"]["TEXCOORD_0"] = accessor.into();
        assert_eq!(model.load().meshes[0].uvs, [expected; 3], "{component}");
    }
}

#[test]
fn colours_without_alpha_are_opaque() {
    let mut model = Model::triangle();
    model.attribute("COLOR_0", &[[0.1, 0.2, 0.3]; 3]);
    assert_eq!(model.load().meshes[0].colors, Some(vec![[0.1, 0.2, 0.3, 1.0]; 3]));
}

#[test]
fn sparse_values_replace_those_of_the_view_or_zeros() {
    let mut model = Model::triangle();
    model.json["accessors"][0]["sparse"] = json!({
        "count": 1,
        "indices": { "bufferView": model.view(&[2]), "componentType": 5121 },
        "values": { "bufferView": model.view(&floats(&[7.0, 8.0, 9.0])) },
    });
    assert_eq!(model.load().meshes[0].positions, [TRIANGLE[0], TRIANGLE[1], [7.0, 8.0, 9.0]]);
    model.json["accessors"][0]["bufferView"].take();
    assert_eq!(model.load().meshes[0].positions, [[0.0; 3], [0.0; 3], [7.0, 8.0, 9.0]]);
}

#[test]
fn a_vertex_that_is_not_finite_costs_only_its_own_triangles() {
    for bad in [f32::NAN, f32::INFINITY] {
        let mut model = Model::new(&[SQUARE[0], SQUARE[1], SQUARE[2], [0.0, bad, 0.0]]);
        model.indices(&[1, 3, 2, 0, 1, 2, 3, 0, 1]);
        let scene = model.load();
        assert_eq!(corners(&scene), square_corners([0, 1, 2]));
        assert_one_warning(&scene, "mesh 0 \"sail\"");
    }
}
