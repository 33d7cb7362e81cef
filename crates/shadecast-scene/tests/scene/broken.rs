//! Broken files give an error that names the file and the cause.

use std::io::ErrorKind;
use std::net::TcpListener;

use serde_json::{Value, json};
use shadecast_scene::{Error, Scene, load};

use crate::model::{Model, open, open_beside};

#[track_caller]
pub fn assert_refused(result: Result<Scene, Error>, cause: &str) {
    let message = result.expect_err(cause).to_string();
    assert!(message.contains("model.gltf") && message.contains(cause), "expected \"{cause}\" in: {message}");
}

#[test]
fn a_missing_file_or_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.gltf");
    assert!(matches!(load(&path), Err(Error::Read { cause, .. }) if cause.kind() == ErrorKind::NotFound));
    assert_refused(load(&path), "cannot read");
    std::fs::create_dir(&path).unwrap();
    assert_refused(load(&path), "it is a folder");
}

#[test]
fn a_file_that_is_something_else() {
    let cases: [(&[u8], &str); 14] = [
        (b"PK\x03\x04", "ZIP"),
        (b"Kaydara FBX Binary", "FBX"),
        (b"newmtl a", "open the OBJ"),
        (b"", "empty"),
        (b"\xef\xbb\xbf \n", "empty"),
        (b"Dear Sir,\n", "not glTF"),
        (b"\x89PNG\r\n", "not glTF"),
        (b"<!DOCTYPE html>", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (br#"{"name": "package"}"#, "not glTF"),
        (b"{\n\"asset\": oops}", "line 2"),
        (b"// Mine\n{\"asset\": {}}", "JSON is broken: expected value at line 1"),
        (br#"{"nodes": {"a": {}}, "asset": {"version": "1.0"}}"#, "glTF 1"),
        (b"glTF\x01\0\0\0\x0c\0\0\0", "glTF 1"),
    ];
    for (bytes, cause) in cases {
        assert_refused(open(bytes), cause);
    }
}

#[test]
fn a_file_cut_short_anywhere() {
    let model = Model::triangle();
    for bytes in [model.glb(), model.text().into_bytes()] {
        for length in 4..bytes.len() {
            assert_refused(open(&bytes[..length]), "cut short");
        }
    }
}

#[test]
fn a_buffer_that_is_missing_or_short() {
    let mut model = Model::triangle();
    assert_refused(open(model.json.to_string()), "no URI");
    model.json["buffers"][0]["uri"] = "sail.bin".into();
    assert_refused(open(model.json.to_string()), "sail.bin");
    assert_refused(open_beside(model.json.to_string(), &[("sail.bin", &[0; 35])]), "sail.bin is cut short");
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 36\n";
    assert_refused(open_beside(model.json.to_string(), &[("sail.bin", pointer)]), "sail.bin is a Git LFS pointer");
}

#[test]
fn a_buffer_on_a_server_is_not_fetched() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let mut model = Model::triangle();
    model.json["buffers"][0]["uri"] = format!("http://{}/sail.bin", server.local_addr().unwrap()).into();
    assert_refused(open(model.json.to_string()), "nothing is fetched");
    assert_eq!(server.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn a_required_extension_is_named_with_its_control_characters_escaped() {
    let mut model = Model::triangle();
    model.json["extensionsRequired"] = json!(["KHR_lights_punctual", "ACME_\u{1b}[2J"]);
    assert_refused(open(model.glb()), "extension ACME_\\u{1b}[2J");
}

#[test]
fn a_node_cycle_in_the_scene_or_beside_it() {
    for nodes in [
        json!([{ "children": [0] }]),
        json!([{ "children": [1] }, { "children": [2] }, { "children": [1] }]),
        json!([{ "mesh": 0 }, { "children": [2] }, { "children": [1] }]),
    ] {
        let mut model = Model::triangle();
        model.json["nodes"] = nodes;
        assert_refused(open(model.glb()), "cycle");
    }
}

#[test]
fn an_index_out_of_range() {
    for (pointer, kind) in [
        ("/scenes/0/nodes/0", "node"),
        ("/nodes/0/children/0", "node"),
        ("/nodes/0/mesh", "mesh"),
        ("/nodes/1/camera", "camera"),
        ("/nodes/1/extensions/KHR_lights_punctual/light", "light"),
        ("/meshes/0/primitives/0/indices", "accessor"),
        ("/meshes/0/primitives/0/material", "material"),
        ("/accessors/0/bufferView", "buffer view"),
        ("/bufferViews/0/buffer", "buffer"),
        ("/materials/0/pbrMetallicRoughness/baseColorTexture/index", "texture"),
        ("/textures/0/source", "image"),
        ("/textures/0/sampler", "sampler"),
    ] {
        let mut model = Model::furnished();
        *model.json.pointer_mut(pointer).unwrap() = 99.into();
        assert_refused(open(model.glb()), &format!("{kind} 99 is out of range"));
    }
    let mut model = Model::triangle();
    model.indices(&[0, 1, 3]);
    assert_refused(open(model.glb()), "vertex index 3 is out of range");
}

#[test]
fn a_size_that_the_file_does_not_back_up() {
    for (pointer, value, cause) in [
        ("/accessors/0/count", 4, "past the end of buffer view 0"),
        ("/accessors/0/count", u64::MAX, "past the end of buffer view 0"),
        ("/accessors/2/count", 2, "NORMAL has 2 elements for 3 vertices"),
        ("/bufferViews/0/byteOffset", u64::MAX, "past the end of buffer 0"),
        ("/buffers/0/byteLength", 1 << 60, "cut short"),
    ] {
        let mut model = Model::furnished();
        *model.json.pointer_mut(pointer).unwrap() = value.into();
        assert_refused(open(model.glb()), cause);
    }
}

#[test]
fn a_small_file_that_asks_for_too_much() {
    let mut model = Model::triangle();
    model.json["accessors"][0] = json!({ "componentType": 5126, "type": "VEC3", "count": 3u64 << 40 });
    assert_refused(open(model.glb()), "limit");

    // Under the limit on triangles, but with nothing behind it.
    model.json["accessors"][0]["count"] = 90_000_000.into();
    assert_refused(open(model.glb()), "unpacks past the limit");

    let mut model = Model::triangle();
    let copies = model.push("accessors", json!({ "componentType": 5126, "type": "VEC3", "count": 1u64 << 40 }));
    model.json["nodes"][0]["extensions"] = json!({ "EXT_mesh_gpu_instancing": { "attributes": { "SCALE": copies } } });
    assert_refused(open(model.glb()), "limit");

    let mut model = Model::triangle();
    model.json["bufferViews"][0]["extensions"] = json!({ "EXT_meshopt_compression": {
        "buffer": 0, "byteLength": 36, "byteStride": 12, "count": 1u64 << 40, "mode": "ATTRIBUTES",
    } });
    assert_refused(open(model.glb()), "limit");

    let mut model = Model::triangle();
    model.json["nodes"] = (1..=100).map(|child| json!({ "children": [child, child] })).collect();
    model.push("nodes", json!({ "mesh": 0 }));
    assert_refused(open(model.glb()), "limit");
}

fn pointers(value: &Value, prefix: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => items.iter().enumerate().map(|(i, item)| (format!("{prefix}/{i}"), item)).collect(),
        Value::Object(items) => items.iter().map(|(key, item)| (format!("{prefix}/{key}"), item)).collect(),
        _ => Vec::new(),
    };
    children.into_iter().flat_map(|(pointer, child)| [pointers(child, &pointer), vec![pointer]].concat()).collect()
}

/// `open` checks every scene that it returns.
#[test]
fn damage_to_any_field_or_byte_gives_an_error_or_a_sound_scene() {
    let model = Model::furnished();
    let mut outcomes = [0; 2];
    let values = json!([null, 0, 1, 2, -1, 5123, 0.5, 1e300, u64::MAX, "", "VEC4", [], {}]);
    for pointer in pointers(&model.json, "") {
        for value in values.as_array().unwrap() {
            let mut model = model.clone();
            *model.json.pointer_mut(&pointer).unwrap() = value.clone();
            outcomes[usize::from(open(model.glb()).is_ok())] += 1;
        }
    }
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let mut bytes = model.glb();
        let index = random.usize(..bytes.len());
        bytes[index] = random.u8(..);
        outcomes[usize::from(open(bytes).is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "refused and loaded: {outcomes:?}");
}
