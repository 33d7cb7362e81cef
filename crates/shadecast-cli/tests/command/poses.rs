//! Shadows of skinned, morphed and instanced meshes, and numbered frames.

use std::f32::consts::FRAC_1_SQRT_2;

use serde_json::{Value, json};

use crate::sandbox::*;

/// Sees the floor from x = -4 to 4, from under the casters.
const BELOW: &str = "--size 48x48 --eye 0,4,0 --target 0,0,0 --fov 90 --sun 10,80 --pass visibility";
/// The plate's corners, in the order of its two triangles.
const CORNERS: [[f32; 2]; 6] = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, 1.0], [1.0, -1.0]];

/// The floor of `plate.gltf`, with other things in place of the plate.
struct File {
    json: Value,
    bytes: Vec<u8>,
}

impl File {
    fn new() -> Self {
        let mut json = plate();
        json["scenes"] = json!([]);
        json["nodes"].as_array_mut().unwrap().pop();
        Self { json, bytes: Vec::new() }
    }

    fn push(&mut self, list: &str, value: Value) -> usize {
        let list = self.json[list].as_array_mut().unwrap();
        list.push(value);
        list.len() - 1
    }

    fn accessor<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        let view = json!({ "buffer": 1, "byteOffset": self.bytes.len(), "byteLength": size_of_val(values) });
        self.bytes.extend(values.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
        let (view, kind) = (self.push("bufferViews", view), ["SCALAR", "VEC2", "VEC3", "VEC4"][N - 1]);
        self.push(
            "accessors",
            json!({ "bufferView": view, "componentType": 5126, "count": values.len(), "type": kind }),
        )
    }

    fn save(mut self, sandbox: &Sandbox, name: &str) {
        self.push("buffers", json!({ "uri": format!("{name}.bin"), "byteLength": self.bytes.len() }));
        sandbox.write(&format!("{name}.bin"), self.bytes);
        sandbox.write(&format!("{name}.gltf"), self.json.to_string());
    }
}

/// Writes `rigged.gltf`, and `baked.gltf` with the triangles that it has after one second.
///
/// By then a bone has brought one plate in from 20 away, another has swung its +X edge by 90°, a morph target has
/// pulled a second plate into a wedge, and 100 small ones lie in a block.
fn rigged_and_baked() -> Sandbox {
    let (sandbox, mut file) = (Sandbox::new(), File::new());
    let joints = file.accessor(&[[0.0, 1.0, 0.0, 0.0]; 6]);
    let weights = file.accessor(&CORNERS.map(|[x, _]| [f32::from(x < 0.0), f32::from(x > 0.0), 0.0, 0.0]));
    let pull = file.accessor(&CORNERS.map(|[x, z]| [0.0, 0.0, if x > 0.0 { -0.75 * z } else { 0.0 }]));
    let places: Vec<_> = (0..100u8).map(|i| [f32::from(i % 10) * 3.0, 0.0, f32::from(i / 10) * 3.0]).collect();
    let copies = json!({ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": file.accessor(&places) } } });
    file.push(
        "meshes",
        json!({ "primitives": [{ "attributes": { "POSITION": 0, "JOINTS_0": joints, "WEIGHTS_0": weights } }] }),
    );
    file.push(
        "meshes",
        json!({ "primitives": [{ "attributes": { "POSITION": 0 }, "targets": [{ "POSITION": pull }] }] }),
    );
    for node in [
        json!({ "children": [2], "translation": [-22, 5, 2] }),
        json!({ "translation": [1, 0, 0] }),
        json!({ "mesh": 1, "skin": 0 }),
        json!({ "mesh": 2, "translation": [2, 5, 2] }),
        json!({ "mesh": 0, "translation": [-2, 5, -3], "scale": [0.125, 0.125, 0.125], "extensions": copies }),
    ] {
        file.push("nodes", node);
    }
    file.json["skins"] = json!([{ "joints": [1, 2] }]);
    let input = file.accessor(&[[0.0], [1.0]]);
    let tracks = [
        (1, "translation", file.accessor(&[[-22.0, 5.0, 2.0], [-2.0, 5.0, 2.0]])),
        (2, "rotation", file.accessor(&[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2]])),
        (4, "weights", file.accessor(&[[0.0], [1.0]])),
    ];
    let samplers = tracks.map(|(.., output)| json!({ "input": input, "output": output }));
    let channels = [0, 1, 2].map(|i| json!({ "sampler": i, "target": { "node": tracks[i].0, "path": tracks[i].1 } }));
    file.json["animations"] = json!([{ "name": "arrive", "samplers": samplers, "channels": channels }]);
    file.save(&sandbox, "rigged");

    let mut points = Vec::from(CORNERS.map(|[x, z]| if x > 0.0 { [-1.0, 6.0, 2.0 + z] } else { [-3.0, 5.0, 2.0 + z] }));
    points.extend(CORNERS.map(|[x, z]| [2.0 + x, 5.0, 2.0 + if x > 0.0 { z / 4.0 } else { z }]));
    points.extend(
        places.iter().flat_map(|at| CORNERS.map(|[x, z]| [(at[0] + x) / 8.0 - 2.0, 5.0, (at[2] + z) / 8.0 - 3.0])),
    );
    let mut file = File::new();
    let positions = file.accessor(&points);
    file.push("meshes", json!({ "primitives": [{ "attributes": { "POSITION": positions } }] }));
    file.push("nodes", json!({ "mesh": 1 }));
    file.save(&sandbox, "baked");
    sandbox
}

#[test]
fn shadows_follow_the_pose_with_every_filter() {
    let sandbox = rigged_and_baked();
    for how in ["exact", "edge", "pcf", "soft", "linear", "point", "auto --backend cpu"] {
        sandbox.succeed(&format!("render rigged.gltf baked.gltf {BELOW} --filter {how} --frames 0..1 --fps 1 -o ."));
        let open = |name: &str| image::open(sandbox.path(&format!("{name}.png"))).unwrap().into_luma8();
        let baked = open("baked_0001");
        let differences = |name| open(name).iter().zip(baked.iter()).filter(|(a, b)| a.abs_diff(**b) > 127).count();
        assert!(differences("rigged_0001") <= 4, "{how}: {}", differences("rigged_0001"));
        assert!(differences("rigged_0000") > 150, "{how}");
    }
    let [posed, baked] = ["rigged.gltf --time 1 --animation arrive", "baked.gltf"]
        .map(|file| sandbox.render(&format!("{file} {BELOW}")));
    assert!(posed == baked);
    assert_eq!(sandbox.run("info rigged.gltf --animation leave").status, Some(2));
}

#[test]
fn a_lead_in_ends_on_the_pose_that_was_asked_for() {
    let sandbox = rigged_and_baked();
    let played = sandbox.render(&format!("rigged.gltf --time 1 --lead-in 8 {BELOW}"));
    assert!(played == sandbox.render(&format!("baked.gltf {BELOW}")));
    // It reaches back past the start.
    let view = BELOW.trim_end_matches(" --pass visibility");
    sandbox.succeed(&format!("audit rigged.gltf --time 0.05 --lead-in 6 --max-wrong 0 {view}"));
}

#[test]
fn bench_redraws_what_an_animation_moves_and_nothing_in_a_still_file() {
    let sandbox = rigged_and_baked();
    let draws = |options: &str| {
        let report = sandbox.json(&format!("bench {options} --size 48x48 --sun 10,80 --frames 3 --json"));
        report["stats"]["views_drawn"] != 0
    };
    assert!(draws("rigged.gltf --animate --time 0.5"));
    assert!(!draws("rigged.gltf --time 0.5") && !draws("baked.gltf --animate"));
}

#[test]
fn a_split_range_gives_the_same_frames() {
    let sandbox = rigged_and_baked();
    for (whole, part) in
        [("--fps 2 --frames all", "--fps 2 --frames 2..2"), ("--turntable 3", "--turntable 3 --frames 2..2")]
    {
        let render = |options, name| {
            sandbox.succeed(&format!("render rigged.gltf --size 48x48 --samples 1 --filter linear {options} -o {name}"))
        };
        render(whole, "whole.png");
        render(part, "part{frame}.png");
        let read = |name: &str| std::fs::read(sandbox.path(&format!("{name}.png"))).ok();
        assert!(read("whole_0002").is_some() && read("whole_0002") == read("part0002"), "{whole}");
        assert!(read("whole_0002") != read("whole_0001") && read("whole_0003").or(read("part0001")).is_none());
    }
    for options in ["--frames 3..1", "--frames 0", "--turntable 4 --frames 0..4", "--frames 2 --fps 0"] {
        assert_eq!(sandbox.run(&format!("render rigged.gltf -o out.png {options}")).status, Some(2), "{options}");
    }
}

#[test]
fn half_a_turn_is_the_view_from_the_other_side() {
    let sandbox = rigged_and_baked();
    let view = "baked.gltf --size 48x48 --target 0,0,0 --sun 10,80 --pass visibility --backend cpu";
    sandbox.succeed(&format!("render {view} --eye 1,4,5 --turntable 2 -o turn.png"));
    assert!(image::open(sandbox.path("turn_0001.png")).unwrap() == sandbox.render(&format!("{view} --eye -1,4,-5")));
}
