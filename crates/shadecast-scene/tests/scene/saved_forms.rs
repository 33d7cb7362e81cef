//! The same model, as different programs save it.

use serde_json::json;

use crate::model::{Model, open, open_beside, png};

#[test]
fn any_unicode_encoding_gives_the_same_scene() {
    let model = Model::furnished();
    let text = model.text();
    for text in [text.clone(), format!("\u{feff}{text}"), format!("\r\n{}\r\n\0\0", text.replace('\n', "\r\n"))] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(open(bytes).unwrap(), model.load());
        }
    }
}

#[test]
fn a_name_in_a_legacy_code_page_keeps_its_accents() {
    let model = Model::furnished();
    let scene = open(model.text().chars().map(|c| c as u8).collect::<Vec<_>>()).unwrap();
    assert!(scene.materials[0].name.starts_with("café "));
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
        let scene = open([bytes, b"trailing bytes".to_vec()].concat()).unwrap();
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
        assert_eq!(open_beside(model.json.to_string(), files).unwrap(), Model::furnished().load(), "{uri}");
    }
}
