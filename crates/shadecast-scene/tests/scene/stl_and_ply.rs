//! STL and PLY, as text and binary.

use crate::broken::assert_refused;
use crate::model::{TRIANGLE, assert_one_warning, corners, floats, open, open_beside, png};
use crate::obj::areas;

const TEXT_STL: &str = "solid vertex\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1.0 0 0\nvertex 0 1e0 0\nendloop\nendfacet\nendsolid\n";

fn binary_stl(header: &str, count: u32) -> Vec<u8> {
    [format!("{header:80}").as_bytes(), &count.to_le_bytes(), &[0; 12], &floats(TRIANGLE.as_flattened()), &[0; 2]]
        .concat()
}

/// An arrowhead of area 4, with an element and a property that are not read.
fn ply(format: &str, number: fn(f32, bool) -> Vec<u8>) -> Vec<u8> {
    let header = format!(
        "ply\nformat {format} 1.0\ncomment end of header\nelement vertex 4\nproperty float x\nproperty float y\n\
         property float z\nproperty float quality\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n\
         element edge 1\nproperty list uchar float weights\nelement face 1\nproperty list uchar uchar vertex_indices\n\
         end_header\n"
    );
    let mut bytes = header.into_bytes();
    for [x, y] in [[0.0, 0.0], [2.0, 1.0], [4.0, 0.0], [2.0, 3.0]] {
        bytes.extend([x, y, 0.0, 0.5].into_iter().flat_map(|value| number(value, true)));
        bytes.extend([255.0, 0.0, 0.0].into_iter().flat_map(|value| number(value, false)));
    }
    bytes.extend([number(1.0, false), number(9.0, true)].concat());
    bytes.extend([4.0, 0.0, 1.0, 2.0, 3.0].into_iter().flat_map(|value| number(value, false)));
    bytes
}

fn plies() -> [Vec<u8>; 3] {
    [
        ply("ascii", |value, _| format!("{value}\n").into()),
        ply("binary_little_endian", |value, float| if float { value.to_le_bytes().into() } else { vec![value as u8] }),
        ply("binary_big_endian", |value, float| if float { value.to_be_bytes().into() } else { vec![value as u8] }),
    ]
}

#[test]
fn every_form_of_stl_gives_the_same_scene() {
    let clean = open(TEXT_STL).unwrap();
    assert_eq!(corners(&clean), TRIANGLE.map(|corner| corner.map(f64::from)));
    for bytes in [
        binary_stl("", 1),
        binary_stl("solid part", 1),
        binary_stl("solid part", 0),
        [binary_stl("part", 1), b"trailing".to_vec()].concat(),
        TEXT_STL.to_uppercase().replace('\n', "\r").replace('.', ",").replace(' ', "\t").into(),
        format!("\u{feff}{TEXT_STL}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(open(bytes).unwrap(), clean);
    }
    assert_eq!(open(TEXT_STL.repeat(2)).unwrap().triangles(), 2);
}

#[test]
fn every_form_of_ply_gives_the_same_scene() {
    let clean = open(&plies()[0]).unwrap();
    assert_eq!(areas(&clean), [2.0, 2.0]);
    assert_eq!(clean.meshes[0].colors, Some(vec![[1.0, 0.0, 0.0, 1.0]; 4]));
    let text = format!("\u{feff}{}", String::from_utf8(plies()[0].clone()).unwrap().replace('\n', "\r\n"));
    let saved = [text.replace("0.5", "0,5").into(), text.encode_utf16().flat_map(u16::to_be_bytes).collect()];
    for bytes in plies().into_iter().chain(saved) {
        assert_eq!(open([bytes, b"\0\0".to_vec()].concat()).unwrap(), clean);
    }
}

#[test]
fn a_ply_scan_finds_its_texture() {
    let text = "ply\nformat ascii 1.0\ncomment TextureFile My Scan.png\nelement vertex 3\nproperty float x\n\
        property float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_indices\n\
        property list uchar float texcoord\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 6 0 0 1 0 0 0.25\n";
    let scene = open_beside(text, &[("My Scan.png", &png(1, 1, &[1, 2, 3, 4]))]).unwrap();
    assert_eq!(scene.meshes[0].uvs, [[0.0, 1.0], [1.0, 1.0], [0.0, 0.75]]);
    assert_eq!(scene.images[scene.materials[0].base_color_texture.unwrap().image].rgba, [1, 2, 3, 4]);
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    for (bytes, first) in
        plies().map(|bytes| (bytes, 3)).into_iter().chain([(TEXT_STL.into(), 5), (binary_stl("solid", 1), 5)])
    {
        for length in first..bytes.len() - 1 {
            assert_refused(open(&bytes[..length]), "cut short");
        }
    }
}

#[test]
fn a_huge_count_or_a_bad_index_is_refused() {
    assert_refused(open(binary_stl("solid", u32::MAX)), "1 of its 4294967295 triangles");
    let text = String::from_utf8(plies()[0].clone()).unwrap();
    assert_refused(open(text.replace("vertex 4", "vertex 4000000000")), "limit");
    assert_refused(open(text.replace("face 1", "face 4000000000")), "limit");
    assert_refused(open(text.replace("edge 1", "edge 4000000000000")), "cut short");
    assert_refused(open(text.replace("1\n2\n3\n", "1\n2\n4\n")), "vertex index 4 is out of range");
}

/// A square of two triangles, with this text after each vertex and each face.
fn square(after_vertex: &str, after_face: &str) -> String {
    let header = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n\
        element face 2\nproperty list uchar int vertex_indices\nend_header\n";
    let vertices = ["0 0 0", "1 0 0", "1 1 0", "0 1 0"].map(|row| format!("{row}{after_vertex}")).concat();
    format!("{header}{vertices}3 0 1 2{after_face}3 0 2 3{after_face}")
}

#[test]
fn undeclared_columns_are_skipped_with_a_warning() {
    let clean = open(square("\n", "\n")).unwrap();
    for (text, rows) in [
        (square("\n", " 0 0 0\n"), 2),
        (square("\n", " 255 128 0 255\n"), 2),
        (square(" 0.5 0.5 0.7\n", "\n"), 4),
        (square("\t1\r\n\r\n", " # wall\r"), 6),
        (square(" 0 0 1\n", "\n") + "written by a scanner\n", 4),
        (square("\n", "\n").replace("1 1 0", "1 1 0 9"), 1),
    ] {
        let scene = open(text).unwrap();
        assert_eq!(scene.meshes, clean.meshes);
        assert_one_warning(&scene, &format!("{rows} rows have more values"));
    }
}

#[test]
fn rows_may_share_a_line_or_span_several() {
    let clean = open(square("\n", "\n")).unwrap();
    for text in [square(" ", " "), square(" ", "\n"), square(" \t\n", " \n"), square(" ", " ").replace(" 0 ", "\n0\n")]
    {
        assert_eq!(open(text).unwrap(), clean);
    }
}

#[test]
fn spare_columns_do_not_stand_in_for_missing_rows() {
    assert_refused(open(square("\n", " 0 0 0\n").replace("3 0 2 3 0 0 0\n", "")), "cut short");
    assert_refused(open(square("\n", " 0\n").replace("1 0 0\n", "1 0\n")), "fewer values");
}
