//! One model, as different programs save it.

use serde_json::json;

use crate::model::{Model, assert_one_warning, open, open_beside, png};

#[test]
fn utf8_and_utf16_with_a_byte_order_mark_give_the_same_scene() {
    let model = Model::furnished();
    let text = model.text();
    for text in [text.clone(), format!("\u{feff}{text}"), format!("\r\n{}\r\n\0\0", text.replace('\n', "\r\n"))] {
        let marked = format!("\u{feff}{text}");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for bytes in [text.clone().into(), marked.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(open(bytes).unwrap(), model.load());
        }
    }
}

#[test]
fn utf32_and_unmarked_utf16_are_named_as_the_cause_in_every_format() {
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    let obj = "# A triangle\nmtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    let stl =
        "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid";
    let gltf = Model::furnished().text();
    for form in forms {
        for (name, text) in [("a.gltf", &*gltf), ("a.obj", obj), ("a.stl", stl), ("a.ply", "ply\nformat ascii 1.0\n")] {
            let message = shadecast_scene::Model::from_bytes(&form(text), name, &Default::default()).unwrap_err();
            assert!(message.to_string().contains("save it as UTF-8"), "{message}");
        }
        assert_one_warning(&open_beside(obj, &[("a.mtl", &form("newmtl a\nKd 1 0 0"))]).unwrap(), "save it as UTF-8");
    }
}

#[test]
fn a_name_in_a_legacy_code_page_loses_only_its_accents() {
    let model = Model::furnished();
    let scene = open(model.text().chars().map(|c| c as u8).collect::<Vec<_>>()).unwrap();
    assert!(scene.materials[0].name.starts_with("caf\u{fffd} "));
    assert_eq!(scene.meshes, model.load().meshes);
}

#[test]
fn integers_may_be_written_as_decimals() {
    let mut model = Model::furnished();
    model.json["accessors"][0]["count"] = json!(3.0);
    model.json["nodes"][0]["mesh"] = json!(0.0);
    assert_eq!(model.load(), Model::furnished().load());
}

#[test]
fn trailing_bytes_stale_bounds_and_unknown_optional_parts_are_ignored() {
    let mut model = Model::furnished();
    model.json["extensionsUsed"] = json!(["ACME_glitter", "KHR_lights_punctual"]);
    model.json["extensionsRequired"] = json!(["KHR_lights_punctual"]);
    model.json["nodes"][0]["extensions"] = json!({ "ACME_glitter": [1] });
    model.json["accessors"][0]["min"] = json!([0, 0, 0]);
    model.json["accessors"][0]["max"] = json!([0.1, 0.1, 0]);
    model.json["animations"] = json!([{ "channels": [{ "target": { "path": "pointer" } }] }]);
    for bytes in [model.glb(), model.text().into_bytes()] {
        let mut scene = open([bytes, b"trailing bytes".to_vec()].concat()).unwrap();
        assert_eq!(std::mem::take(&mut scene.warnings), ["these extensions are ignored: ACME_glitter"]);
        assert_eq!(scene, Model::furnished().load());
        assert_eq!(scene.bounds().unwrap().max.to_array(), [1.0, 1.0, 0.0]);
    }
}

#[test]
fn side_files_are_found_however_their_names_are_written() {
    for (uri, name) in [
        ("a%20b", "a b"),
        ("a b", "a b"),
        ("PARTS/Sail", "Parts/sAIL"),
        ("caf\u{e9}", "Cafe\u{301}"),
        ("10%", "10%"),
        ("10%25", "10%25"),
        ("%E2%9D%A4", "❤"),
        ("parts\\a", "parts/a"),
    ] {
        let mut model = Model::furnished();
        model.json["buffers"][0]["uri"] = format!("{uri}.bin").into();
        model.json["images"] = json!([{ "uri": format!("{uri}.png") }]);
        let (buffer, image) = (format!("{name}.bin"), format!("{name}.png"));
        let files: &[(&str, &[u8])] = &[(&buffer, &model.binary), (&image, &png(1, 1, &[1, 2, 3, 4]))];
        let [found, clean] = [open_beside(model.json.to_string(), files).unwrap(), Model::furnished().load()];
        assert_eq!((found.meshes, found.images, found.warnings), (clean.meshes, clean.images, clean.warnings), "{uri}");
    }
}
