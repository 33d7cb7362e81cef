//! Writes glTF files for the tests.

use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::DVec3;
use serde_json::{Value, json};
use shadecast_scene::{Error, Scene, load};

pub use crate::sound::assert_sound;

pub const TRIANGLE: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

#[derive(Clone)]
pub struct Model {
    pub json: Value,
    pub binary: Vec<u8>,
}

impl Model {
    /// One node with one primitive, which has positions and nothing else. They are accessor 0 and view 0.
    pub fn new(positions: &[[f32; 3]]) -> Self {
        let json = json!({
            "asset": { "version": "2.0" },
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "meshes": [{ "name": "sail", "primitives": [{ "attributes": {} }] }],
            "accessors": [],
            "bufferViews": [],
            "buffers": [{ "byteLength": 0 }],
        });
        let mut model = Self { json, binary: Vec::new() };
        model.attribute("POSITION", positions);
        model
    }

    pub fn triangle() -> Self {
        Self::new(&TRIANGLE)
    }

    /// A triangle with indices, a texture, a camera and a light.
    pub fn furnished() -> Self {
        let mut model = Self::triangle();
        model.indices(&[0, 1, 2]);
        model.attribute("NORMAL", &[[0.0, 0.0, 1.0]; 3]);
        model.attribute("TEXCOORD_0", &[[0.25, 0.5]; 3]);
        model.json["images"] = json!([{ "bufferView": model.view(&png(1, 1, &[1, 2, 3, 4])) }]);
        model.json["samplers"] = json!([{ "wrapS": 33071 }]);
        model.json["textures"] = json!([{ "source": 0, "sampler": 0 }]);
        model.material(json!({
            "name": "café \"3.0\" NaN",
            "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "texCoord": 0 }, "roughnessFactor": 0.5 },
            "alphaMode": "MASK",
            "alphaCutoff": 0.25,
        }));
        model.json["cameras"] = json!([{ "type": "perspective", "perspective": { "yfov": 1, "znear": 0.1 } }]);
        model.lights(json!([{ "type": "spot", "intensity": 2, "range": 9, "spot": { "outerConeAngle": 0.5 } }]));
        model.json["nodes"][0]["children"] = json!([1]);
        model.push(
            "nodes",
            json!({ "camera": 0, "extensions": light(0), "scale": [1, 2, 3], "rotation": [0, 1, 0, 0] }),
        );
        model
    }

    pub fn push(&mut self, list: &str, value: Value) -> usize {
        let list = self.json[list].as_array_mut().unwrap();
        list.push(value);
        list.len() - 1
    }

    pub fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let view = json!({ "buffer": 0, "byteOffset": self.binary.len(), "byteLength": bytes.len() });
        self.binary.extend(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.json["buffers"][0]["byteLength"] = self.binary.len().into();
        self.push("bufferViews", view)
    }

    pub fn accessor(&mut self, bytes: &[u8], component: u32, kind: &str, count: usize) -> usize {
        let view = self.view(bytes);
        self.push("accessors", json!({ "bufferView": view, "componentType": component, "type": kind, "count": count }))
    }

    pub fn attribute<const N: usize>(&mut self, name: &str, values: &[[f32; N]]) {
        let accessor = self.accessor(&floats(values.as_flattened()), 5126, &format!("VEC{N}"), values.len());
        self.primitive()["attributes"][name] = accessor.into();
    }

    pub fn indices(&mut self, indices: &[u8]) {
        self.primitive()["indices"] = self.accessor(indices, 5121, "SCALAR", indices.len()).into();
    }

    pub fn material(&mut self, material: Value) {
        self.json["materials"] = json!([material]);
        self.primitive()["material"] = 0.into();
    }

    pub fn lights(&mut self, lights: Value) {
        self.json["extensions"] = json!({ "KHR_lights_punctual": { "lights": lights } });
    }

    /// Replaces the nodes with these, all at the top of the scene.
    pub fn roots(&mut self, nodes: Value) {
        self.json["scenes"][0]["nodes"] = (0..nodes.as_array().unwrap().len()).collect();
        self.json["nodes"] = nodes;
    }

    /// As JSON with the buffer in a data URI.
    pub fn text(&self) -> String {
        let mut json = self.json.clone();
        json["buffers"][0]["uri"] = data_uri(&self.binary).into();
        serde_json::to_string_pretty(&json).unwrap()
    }

    pub fn glb(&self) -> Vec<u8> {
        let mut json = self.json.to_string().into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let header = [*b"glTF", word(2), word(28 + json.len() + self.binary.len()), word(json.len()), *b"JSON"];
        [header.as_flattened(), &json, &word(self.binary.len()), b"BIN\0", &self.binary].concat()
    }

    pub fn load(&self) -> Scene {
        open(self.glb()).unwrap()
    }
}

pub fn light(index: usize) -> Value {
    json!({ "KHR_lights_punctual": { "light": index } })
}

pub fn floats(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(bytes))
}

pub fn png(width: u32, height: u32, rgba: &[u8]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let image = image::RgbaImage::from_raw(width, height, rgba.to_vec()).unwrap();
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub fn open(bytes: impl AsRef<[u8]>) -> Result<Scene, Error> {
    open_beside(bytes, &[])
}

/// Loads `bytes` as `model.gltf`, in a folder with these other files.
pub fn open_beside(bytes: impl AsRef<[u8]>, others: &[(&str, &[u8])]) -> Result<Scene, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in others.iter().chain([&("model.gltf", bytes.as_ref())]) {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    load(folder.path().join("model.gltf")).inspect(assert_sound)
}

/// The corners of every triangle drawn, in world space.
pub fn corners(scene: &Scene) -> Vec<[f64; 3]> {
    let corners = scene.instances.iter().flat_map(|instance| {
        let mesh = &scene.meshes[instance.mesh];
        let positions = mesh.indices.iter().map(|&index| DVec3::from(mesh.positions[index as usize].map(f64::from)));
        positions.map(|position| instance.world_from_mesh.transform_point3(position).to_array())
    });
    corners.collect()
}

#[track_caller]
pub fn assert_one_warning(scene: &Scene, words: &str) {
    assert!(matches!(&scene.warnings[..], [only] if only.contains(words)), "{:?}", scene.warnings);
}
