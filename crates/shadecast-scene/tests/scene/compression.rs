//! Compressed geometry and textures.

use base64::prelude::{BASE64_STANDARD, Engine};
use meshoptimizer_rs::{Workspace, codec};
use serde_json::json;

use crate::broken::assert_refused;
use crate::model::{Model, TRIANGLE, assert_one_warning, corners, floats, open, png};

/// A unit cube from Google's encoder. Each vertex's colour, in bytes, is its position.
const DRACO_CUBE: &str = "RFJBQ08CAgEBAAAACAwBCwEAA68+CgEBEP8CNUEC/wAAAAAAAQAJAwAAAgECAgMAAQEBAQEAAwMBKAEY\
    AwCEsAclIAQAAAAAAP8AAAAAAAAAAAAAAAAAAAAAAIA/CAEBAQADAwEoARgDAISwByUgBAAAAAAA/wAAAA==";

fn draco(bytes: &[u8]) -> Model {
    let mut model = Model::triangle();
    model.json["extensionsRequired"] = json!(["KHR_draco_mesh_compression"]);
    model.json["accessors"] = json!([
        { "componentType": 5126, "type": "VEC3", "count": 8 },
        { "componentType": 5121, "type": "VEC3", "count": 8, "normalized": true },
        { "componentType": 5123, "type": "SCALAR", "count": 36 },
    ]);
    let attributes = json!({ "POSITION": 0, "COLOR_0": 1 });
    let packed = json!({ "KHR_draco_mesh_compression": { "bufferView": model.view(bytes), "attributes": attributes } });
    *model.primitive() = json!({ "attributes": attributes, "indices": 2, "extensions": packed });
    model
}

#[test]
fn draco_gives_the_cube_and_its_colours() {
    let bytes = BASE64_STANDARD.decode(DRACO_CUBE).unwrap();
    let scene = draco(&bytes).load();
    let volume = |[a, b, c]: &[[f64; 3]; 3]| glam::DMat3::from_cols_array_2d(&[*a, *b, *c]).determinant() / 6.0;
    assert_eq!(scene.triangles(), 12);
    assert!((corners(&scene).as_chunks().0.iter().map(volume).sum::<f64>() - 1.0).abs() < 1e-5);
    for (position, color) in scene.meshes[0].positions.iter().zip(scene.meshes[0].colors.as_ref().unwrap()) {
        assert_eq!(position.map(f32::round), color[..3]);
    }
    assert_refused(open(draco(&bytes[..40]).glb()), "Draco data is broken");
}

#[test]
fn meshopt_needs_no_fallback_buffer() {
    let (vertices, workspace) = (floats(TRIANGLE.as_flattened()), &mut Workspace::default());
    let packed = codec::encode_vertex_buffer(&vertices, 3, 12, Default::default(), workspace).unwrap();
    for name in ["EXT_meshopt_compression", "KHR_meshopt_compression"] {
        let mut model = Model::triangle();
        let source = model.view(&packed);
        let mut extension = model.json["bufferViews"][source].clone();
        (extension["byteStride"], extension["count"], extension["mode"]) = (12.into(), 3.into(), "ATTRIBUTES".into());
        let absent = model.push("buffers", json!({ "byteLength": 36 }));
        model.json["bufferViews"][0] = json!({ "buffer": absent, "byteLength": 36, "extensions": { name: extension } });
        model.json["extensionsRequired"] = json!([name]);
        assert_eq!(model.load().meshes[0].positions, TRIANGLE);
        model.json["bufferViews"][0]["extensions"][name]["byteLength"] = 5.into();
        assert_refused(open(model.glb()), "meshopt data is broken");
    }
}

#[test]
fn quantised_positions_are_scaled_by_their_node() {
    let mut model = Model::triangle();
    model.primitive()["attributes"]["POSITION"] = model.accessor(&[0, 0, 0, 4, 0, 0, 0, 4, 0], 5120, "VEC3", 3).into();
    model.json["nodes"][0]["scale"] = json!([0.25, 0.25, 0.25]);
    model.json["extensionsRequired"] = json!(["KHR_mesh_quantization"]);
    assert_eq!(corners(&model.load()), corners(&Model::triangle().load()));
}

fn textured(extension: &str, image: &[u8]) -> shadecast_scene::Scene {
    let mut model = Model::furnished();
    model.json["images"] = json!([{ "bufferView": model.view(image) }]);
    model.json["textures"] = json!([{ "extensions": { extension: { "source": 0 } } }]);
    model.json["extensionsRequired"] = json!([extension]);
    model.load()
}

#[test]
fn webp_keeps_its_alpha() {
    let mut webp = Vec::new();
    let encoder = image::codecs::webp::WebPEncoder::new_lossless(&mut webp);
    encoder.encode(&[10, 20, 30, 40], 1, 1, image::ExtendedColorType::Rgba8).unwrap();
    assert_eq!(textured("EXT_texture_webp", &webp).images[0].rgba, [10, 20, 30, 40]);
}

/// One UASTC block of a solid colour, in a KTX2 file that claims this size.
fn ktx2(side: u32, rgba: [u8; 4]) -> Vec<u8> {
    let header = [0, 1, side, side, 0, 0, 1, 1, 0, 104, 44, 0, 0, 0, 0, 0, 0];
    let level = [160, 0, 16, 0, 16, 0];
    let descriptor = [44, 0, 0x0028_0002, 0x0002_01a6, 0x0303, 16, 0, 0x037f_0000, 0, 0, u32::MAX, 0, 0, 0];
    let words = [&header[..], &level, &descriptor].concat().into_iter().flat_map(u32::to_le_bytes);
    let block = 0x17 | u128::from(u32::from_le_bytes(rgba)) << 5;
    b"\xabKTX 20\xbb\r\n\x1a\n".iter().copied().chain(words).chain(block.to_le_bytes()).collect()
}

#[test]
fn ktx2_is_transcoded() {
    let scene = textured("KHR_texture_basisu", &ktx2(4, [10, 20, 30, 40]));
    assert_eq!(scene.warnings, [""; 0]);
    assert_eq!(scene.images[0].rgba, [10, 20, 30, 40].repeat(16));
}

#[test]
fn a_small_image_that_claims_a_huge_size_is_left_out() {
    assert_one_warning(&textured("KHR_texture_basisu", &ktx2(16_384, [0; 4])), "past the limit");
    assert!(textured("EXT_texture_webp", &png(1, 1, &[0; 4])).warnings.is_empty());
}
