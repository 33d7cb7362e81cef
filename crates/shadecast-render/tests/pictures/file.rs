//! Writes model files in memory, and compares their pictures with those of plain twins.

use std::io::Cursor;

use serde_json::{Value, json};
use shadecast_render::{Frame, Picture};
use shadecast_scene::{Light, Mesh, Model, Scene};

use crate::stage::*;

#[derive(Clone)]
pub struct Gltf {
    pub json: Value,
    side_files: Vec<(String, Vec<u8>)>,
}

impl Gltf {
    /// A white floor, 20 wide.
    pub fn with_floor() -> Self {
        let mut file = Self { json: json!({ "asset": { "version": "2.0" } }), side_files: Vec::new() };
        file.add(&square(), json!({}), json!({ "scale": [10, 10, 10] }));
        file
    }

    pub fn push(&mut self, list: &str, value: Value) -> usize {
        let list = self.json.as_object_mut().unwrap().entry(list).or_insert(json!([])).as_array_mut().unwrap();
        list.push(value);
        list.len() - 1
    }

    fn side_file(&mut self, bytes: Vec<u8>) -> String {
        let name = format!("side-{}", self.side_files.len());
        self.side_files.push((name.clone(), bytes));
        name
    }

    fn accessor(&mut self, bytes: &[u8], component: u32, width: usize) -> usize {
        let uri = self.side_file(bytes.to_vec());
        let buffer = self.push("buffers", json!({ "uri": uri, "byteLength": bytes.len() }));
        let view = self.push("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
        let (kind, count) = (["SCALAR", "VEC2", "VEC3", "VEC4"][width - 1], bytes.len() / 4 / width);
        self.push("accessors", json!({ "bufferView": view, "componentType": component, "type": kind, "count": count }))
    }

    fn floats<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        self.accessor(bytemuck::cast_slice(values.as_flattened()), 5126, N)
    }

    /// The material is not metal unless it says so. Returns the index of the node, which is also the material's.
    pub fn add(&mut self, mesh: &Mesh, mut material: Value, mut node: Value) -> usize {
        let mut attributes = json!({ "POSITION": self.floats(&mesh.positions), "TEXCOORD_0": self.floats(&mesh.uvs) });
        if !mesh.normals.is_empty() {
            attributes["NORMAL"] = self.floats(&mesh.normals).into();
        }
        let metallic = &mut material["pbrMetallicRoughness"]["metallicFactor"];
        *metallic = metallic.as_f64().unwrap_or(0.0).into();
        let (indices, material) =
            (self.accessor(bytemuck::cast_slice(&mesh.indices), 5125, 1), self.push("materials", material));
        let primitive = json!({ "attributes": attributes, "indices": indices, "material": material });
        node["mesh"] = self.push("meshes", json!({ "primitives": [primitive] })).into();
        self.push("nodes", node)
    }

    /// One row of texels, which are not interpolated.
    pub fn texture(&mut self, texels: &[[u8; 4]]) -> Value {
        let uri = self.side_file(png(texels.len() as u32, texels));
        let (source, sampler) =
            (self.push("images", json!({ "uri": uri })), self.push("samplers", json!({ "magFilter": 9728 })));
        json!({ "index": self.push("textures", json!({ "source": source, "sampler": sampler })) })
    }

    /// An animation that takes what a pointer names from one value at 0 s to another at 1 s.
    pub fn animate<const N: usize>(&mut self, pointer: &str, values: [[f32; N]; 2]) {
        let sampler = json!({ "input": self.floats(&[[0.0], [1.0]]), "output": self.floats(&values) });
        let target = json!({ "path": "pointer", "extensions": { "KHR_animation_pointer": { "pointer": pointer } } });
        self.push("animations", json!({ "samplers": [sampler], "channels": [{ "sampler": 0, "target": target }] }));
    }

    pub fn model(&self) -> Model {
        open(&self.json.to_string(), "a.gltf", self.side_files.clone())
    }

    pub fn lit_by(&self, light: Light) -> Scene {
        lit(self.model(), light)
    }
}

pub fn open(text: &str, name: &str, side_files: Vec<(String, Vec<u8>)>) -> Model {
    Model::from_bytes_with_side_files(text.as_bytes(), name, side_files, &Default::default()).unwrap()
}

pub fn lit(Model { mut scene, .. }: Model, light: Light) -> Scene {
    scene.lights = vec![light];
    scene
}

pub fn png(width: u32, texels: &[[u8; 4]]) -> Vec<u8> {
    let (mut bytes, height) = (Cursor::new(Vec::new()), texels.len() as u32 / width);
    let image = image::RgbaImage::from_raw(width, height, texels.concat()).unwrap();
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// Requires that the ray tracer and each GPU draw `scene` as the ray tracer draws its `twin`, and that a `near_miss` differs.
#[track_caller]
pub fn assert_twins(frame: &Frame, scene: &Scene, twin: &Scene, near_miss: &Scene) {
    let traced = |scene: &Scene| tracer(scene, &[("antialias", "0")]).picture(frame).unwrap();
    let expected = traced(twin);
    let far_off = |picture: &Picture| difference(picture, &expected).1;
    assert!(far_off(&traced(near_miss)) > 0.02, "the near miss has the twin's picture");
    on_each_back_end(scene, frame, |picture| assert!(far_off(&picture) < 0.004, "{} is far off", far_off(&picture)));
}

/// Requires that every back end lets this much light reach the floor at each x along z = 0.1.
#[track_caller]
pub fn assert_transmittance(scene: &Scene, expected: &[(f64, [f32; 3])]) {
    let frame = frame(from_above(0.5, 8.0), [80, 80], shadecast_render::Pass::Transmittance);
    on_each_back_end(scene, &frame, |picture| {
        for (x, expected) in expected {
            let drawn = picture.to_rgb32f().get_pixel((40.0 + 5.0 * x) as u32, 40).0;
            assert!((0..3).all(|at| (drawn[at] - expected[at]).abs() < 0.01), "at {x}: {drawn:?}, not {expected:?}");
        }
    });
}
