//! Glass, and what is left out of the shadows.

use serde_json::{Value, json};

use crate::sandbox::*;

/// The plate is called `roof`, in a node `house`, and has a mesh `slab` and this material of its own.
fn with_roof(material: Value) -> Sandbox {
    let (sandbox, mut file) = (Sandbox::new(), plate());
    file["nodes"][1] = json!({"name": "house", "children": [2]});
    let mut push = |list: &str, item| file[list].as_array_mut().unwrap().push(item);
    push("nodes", json!({"name": "roof", "mesh": 1, "translation": [0, 5, 0]}));
    push("meshes", json!({"name": "slab", "primitives": [{"attributes": {"POSITION": 0}, "material": 1}]}));
    push("materials", material);
    sandbox.write("plate.gltf", file.to_string());
    sandbox
}

fn middle(sandbox: &Sandbox, options: &str) -> [u8; 3] {
    sandbox.render(&format!("{FROM_ABOVE} --pass transmittance {options}")).to_rgb8().get_pixel(20, 19).0
}

#[test]
fn the_transmittance_pass_shows_the_colour_of_glass() {
    let sandbox = with_roof(json!({
        "pbrMetallicRoughness": {"baseColorFactor": [1, 0.4, 0.2, 1], "metallicFactor": 0},
        "extensions": {"KHR_materials_transmission": {"transmissionFactor": 1}},
    }));
    for backend in [GPUS[0], "cpu"] {
        assert_eq!(middle(&sandbox, &format!("--sun 0,89 --backend {backend}")), [255, 102, 51]);
    }
}

#[test]
fn no_cast_takes_a_node_a_mesh_or_a_material() {
    let sandbox = with_roof(json!({"name": "red-tiles"}));
    assert_eq!(middle(&sandbox, "--sun 0,89 --backend cpu"), [0; 3]);
    for name in ["house", "roof", "slab", "*-tiles"] {
        assert_eq!(middle(&sandbox, &format!("--sun 0,89 --backend cpu --no-cast {name}")), [255; 3], "{name}");
    }
    assert_eq!(middle(&sandbox, "--sun 0,89 --no-cast roof"), [255; 3]);
    let outcome = sandbox.run("render plate.gltf --no-cast tiles -o out.png");
    assert!(outcome.status == Some(2) && outcome.stderr.contains(r#""tiles" matches no"#), "{}", outcome.stderr);
}

#[test]
fn a_rule_is_named_on_standard_error_and_in_info_unless_it_is_turned_off() {
    let (sandbox, options) = (with_roof(json!({"emissiveFactor": [1, 1, 1]})), "--point 0,5.02,0 --backend cpu");
    let line = r#""roof" casts no shadow for light 0: it is its bulb"#;
    let outcome = sandbox.succeed(&format!("info plate.gltf {options}"));
    assert!(outcome.stdout.contains(line) && outcome.stderr.contains(line), "{}", outcome.stdout);
    assert_eq!(sandbox.json(&format!("info plate.gltf {options}"))["left_out"], json!([line]));
    assert_eq!(sandbox.json(&format!("info plate.gltf {options} --cast-all"))["left_out"], json!([]));
    assert_eq!([middle(&sandbox, options), middle(&sandbox, &format!("{options} --cast-all"))], [[255; 3], [0; 3]]);
}
