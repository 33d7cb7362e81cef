//! OBJ and MTL. Each file is saved as `model.gltf`, so every test also has the wrong extension.

use glam::DVec3;
use shadecast_scene::{AlphaMode, Scene, Wrap};

use crate::broken::assert_refused;
use crate::model::{assert_one_warning, corners, open, open_beside, png};

const PAINTED: &str = "mtllib a b.mtl\nv 0 0 0\nv 1.5 0 0\nv 0 1 0\nvt 0.25 0.25\nusemtl é x\nf 1/1 2/1 3/1\n";

fn painted(statements: &str, images: &[(&str, &[u8])]) -> Scene {
    let library = format!("newmtl é x\n{statements}\n");
    open_beside(PAINTED, &[images, &[("a b.mtl", library.as_bytes())]].concat()).unwrap()
}

/// Each triangle's area along +Z.
pub fn areas(scene: &Scene) -> Vec<f64> {
    let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).z / 2.0;
    corners(scene).as_chunks().0.iter().map(|triangle| area(triangle.map(DVec3::from))).collect()
}

#[test]
fn the_notch_of_a_concave_face_stays_open_from_any_corner_and_either_way_round() {
    for first in 0..6 {
        for (step, sign) in [(1, 1.0), (5, -1.0)] {
            let face: String = (0..6).map(|i| format!(" {}", (first + i * step) % 6 + 1)).collect();
            let areas = areas(&open(format!("v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nf{face}")).unwrap());
            assert!(areas.len() == 4 && areas.iter().all(|area| area * sign >= 0.0), "{areas:?}");
            assert_eq!(areas.iter().sum::<f64>(), 3.0 * sign);
        }
    }
}

#[test]
fn negative_indices_count_back_from_their_own_line() {
    let scene = open("v 0 0 0\nv 1 0 0\nv 0 1 0\nf -3 -2 -1\nv 0 0 0\nv 2 0 0\nv 0 2 0\nf -3 -2 -1").unwrap();
    assert_eq!(areas(&scene), [0.5, 2.0]);
}

#[test]
fn only_faces_of_one_smoothing_group_share_normals() {
    let fold = |a, b| open(format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\ns {a}\nf 1 2 3\ns {b}\nf 1 3 4")).unwrap();
    let rounded: Vec<_> = fold("1", "1").meshes[0].normals.iter().map(|n| n.map(|x| (x * 100.0) as u8)).collect();
    assert_eq!(rounded, [[70, 0, 70], [0, 0, 100], [70, 0, 70], [100, 0, 0]]);
    assert_eq!(fold("1", "2").meshes[0].normals, [[[0.0, 0.0, 1.0]; 3], [[1.0, 0.0, 0.0]; 3]].concat());
    assert!(fold("off", "0").meshes[0].normals.is_empty());
}

#[test]
fn map_coordinates_keep_their_millimetres() {
    let scene = open("v 500000 5000000 0\nv 500000.002 5000000 0\nv 500000 5000000.002 0\nf 1 2 3").unwrap();
    assert!((areas(&scene)[0] / 2e-6 - 1.0).abs() < 1e-3);
}

#[test]
fn vertex_colours_run_to_1_or_to_255() {
    for full in [1, 255] {
        let scene = open(format!("v 0 0 0 {full} 0 0\nv 1 0 0 0 {full} 0\nv 0 1 0\nf 1 2 3")).unwrap();
        assert_eq!(scene.meshes[0].colors, Some(vec![[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0], [1.0; 4]]));
    }
}

#[test]
fn every_saved_form_gives_the_same_scene() {
    let library = "newmtl é x\nKd 0.5 0.25 1\n";
    let clean = painted("Kd 0.5 0.25 1", &[]);
    assert_eq!(clean.materials[clean.meshes[0].material].base_color, [0.5, 0.25, 1.0, 1.0]);
    let forms: [fn(&str) -> Vec<u8>; 10] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| [b"# Cr\xe9\xe9 \xe0 Orl\xe9ans\n", text.as_bytes()].concat(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace(" 0", "\t0").replace('\n', " \t\n\n  ").into(),
        |text| text.replace(".5", ",5").replace(".25", ",25").into(),
        |text| text.replace("f 1/1", "F 1/1 \\\n").replace("Kd", "KD").replace("0 1 0", "0 1 0 # top").into(),
        |text| format!("{text}\x1a\0\0\0").into(),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(open_beside(form(PAINTED), &[("a b.mtl", &form(library))]).unwrap(), clean, "form {index}");
        assert_eq!(open_beside(form(PAINTED), &[("A B.MTL", library.as_bytes())]).unwrap(), clean, "form {index}");
    }
}

#[test]
fn material_names_in_a_windows_code_page_match_or_get_a_warning_that_says_why_not() {
    let windows = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let color = |scene: &Scene| scene.materials[scene.meshes[0].material].base_color;
    let library = "newmtl é x\nKd 1 0 0\nnewmtl é y\nKd 0 1 0\n";
    let scene = open_beside(windows(PAINTED), &[("a b.mtl", &windows(library))]).unwrap();
    assert_eq!((color(&scene), scene.warnings.len()), ([1.0, 0.0, 0.0, 1.0], 0));

    let alike = windows(&library.replace("é y", "è x"));
    for (model, library) in
        [(windows(PAINTED), alike), (windows(PAINTED), library.into()), (PAINTED.into(), windows(library))]
    {
        let scene = open_beside(model, &[("a b.mtl", &library)]).unwrap();
        assert_one_warning(&scene, "not in UTF-8");
        assert_eq!(color(&scene)[0], color(&scene)[1]);
    }
}

#[test]
fn a_material_is_found_by_a_name_that_looks_the_same_and_an_empty_library_gets_a_warning() {
    let open = |library: &str| open_beside(PAINTED, &[("a b.mtl", library.as_bytes())]).unwrap();
    for name in ["e\u{301} x", "É\u{a0}X"] {
        assert_eq!(open(&format!("newmtl {name}\nKd 1 0 0")), painted("Kd 1 0 0", &[]));
    }
    assert_one_warning(&open("newmtl e x\nKd 1 0 0"), "not in the material library");
    assert_one_warning(&open(""), "a b.mtl has no materials");
}

#[test]
fn map_options_come_before_a_name_with_spaces() {
    let image = png(1, 1, &[1, 2, 3, 255]);
    let scene =
        painted("Kd 0 0 0\nmap_Kd -blendu on -s 2 4 -o 0.5 -1 0 -clamp on tex\\2 a.png", &[("tex/2 a.png", &image)]);
    let material = &scene.materials[scene.meshes[0].material];
    assert_eq!((material.base_color, material.alpha_mode), ([1.0; 4], AlphaMode::Opaque));
    assert_eq!(material.base_color_texture.unwrap().sampler.wrap, [Wrap::Clamp; 2]);
    // (0.25, 0.25) goes to (1, 0), and v then counts from the top.
    assert_eq!((scene.meshes[0].uvs[0], scene.warnings.len()), ([1.0, 1.0], 0));
}

#[test]
fn an_alpha_map_or_channel_makes_a_cut_out() {
    let [color, grey] = [png(1, 1, &[9, 8, 7, 255]), png(2, 1, &[0, 0, 0, 255, 255, 255, 255, 255])];
    let holed = png(2, 1, &[9, 8, 7, 0, 9, 8, 7, 255]);
    let images: &[(&str, &[u8])] = &[("color.png", &color), ("grey.png", &grey), ("holed.png", &holed)];
    for maps in ["map_Kd color.png\nmap_d grey.png", "map_Kd color.png\nmap_d holed.png", "map_Kd holed.png"] {
        let scene = painted(maps, images);
        let material = &scene.materials[scene.meshes[0].material];
        assert_eq!(material.alpha_mode, AlphaMode::Mask { cutoff: 0.5 });
        assert_eq!(scene.images[material.base_color_texture.unwrap().image].rgba, [9, 8, 7, 0, 9, 8, 7, 255]);
    }
}

#[test]
fn no_material_library_hides_the_model_or_stops_the_load() {
    for (scene, warning) in [
        (painted("Tr 1", &[]), "drawn opaque"),
        (painted("d 1\nTr 1", &[]), "Tr is ignored"),
        (painted("map_Kd gone.png", &[]), "gone.png"),
        (open(PAINTED).unwrap(), "a b.mtl"),
    ] {
        let material = &scene.materials[scene.meshes[0].material];
        assert_eq!((material.base_color, material.alpha_mode), ([0.8, 0.8, 0.8, 1.0], AlphaMode::Opaque));
        assert_one_warning(&scene, warning);
    }
    assert_eq!(painted("Tr 0.25", &[]).materials[1].base_color[3], 0.75);
}

#[test]
fn a_broken_file_names_its_line() {
    for (rest, cause) in [
        ("f 1 2 4\n", "line 4: vertex index 4 is out of range"),
        ("f 1 2 -4\n", "line 4: vertex index -4 is out of range"),
        ("vn 0 0 1\nf 1//1 2//1 3//2\n", "line 5: normal index 2 is out of range"),
        ("v 1 two 3\n", "line 4: \"two\" is not a number"),
        ("f 1 2", "cut short"),
        ("v 1 2", "cut short"),
    ] {
        assert_refused(open(format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{rest}")), cause);
    }
}

#[test]
fn tf_tints_the_light_unless_an_exporter_wrote_it_for_an_opaque_material() {
    let cases = [
        ("d 0.25", [0.0, 0.0, 0.0, 0.25], None),
        ("Tf 0.9 0.2 0.1", [0.9, 0.2, 0.1, 1.0], Some(0.0)),
        ("illum 7\nKd 0 0 0\nKs 1\nTf 0.8", [0.8, 0.8, 0.8, 1.0], Some(0.0)),
        ("illum 2\nd 0.5\nTf 0.9 0.2 0.1", [0.9, 0.2, 0.1, 0.5], None),
        ("illum 4\nTf 1 1 1", [0.0, 0.0, 0.0, 1.0], Some(0.0)),
        ("d 0.3\nTf 0.3 0.3 0.3", [0.0, 0.0, 0.0, 0.3], None),
        ("illum 2\nTf 0.9 0.2 0.1", [0.0, 0.0, 0.0, 1.0], Some(0.0)),
    ];
    for (statements, color, cutoff) in cases {
        let scene = painted(statements, &[]);
        let translucency = scene.materials[scene.meshes[0].material].translucency();
        assert_eq!((translucency.color, translucency.cutoff), (color, cutoff), "{statements}");
    }
}
