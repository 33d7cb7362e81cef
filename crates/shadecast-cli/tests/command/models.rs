//! Pictures of models that bring no camera, light or floor.

use image::RgbaImage;
use serde_json::json;

use crate::sandbox::*;

const SMALL: &str = "--size 64x48 --samples 2";

/// A pyramid, twice as high as it is wide, with each vertex put through `place`.
fn pyramid(place: impl Fn([f64; 3]) -> [f64; 3]) -> String {
    let points = [[-1.0, 0.0, -1.0], [-1.0, 0.0, 1.0], [1.0, 0.0, 1.0], [1.0, 0.0, -1.0], [0.0, 4.0, 0.0]];
    let vertices = points.map(place).map(|[x, y, z]| format!("v {x} {y} {z}\n")).concat();
    vertices + "f 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\nf 4 3 2 1\n"
}

fn with_pyramid() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.obj", pyramid(|point| point));
    sandbox
}

fn mean_difference(a: &RgbaImage, b: &RgbaImage) -> f64 {
    a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / a.len() as f64
}

#[test]
fn the_default_picture_is_the_same_at_any_size_place_or_up_axis() {
    let sandbox = with_pyramid();
    sandbox.write("tiny.obj", pyramid(|point| point.map(|value| value * 1e-5)));
    sandbox.write("far.obj", pyramid(|point| point.map(|value| value * 50.0 + 4e6)));
    sandbox.write("cad.obj", pyramid(|[x, y, z]| [x, -z, y]));
    sandbox.succeed(&format!("render a.obj tiny.obj far.obj {SMALL} --ground -o ."));
    sandbox.succeed(&format!("render cad.obj {SMALL} --ground --up z -o cad.png"));
    let open = |name: &str| image::open(sandbox.path(&format!("{name}.png"))).unwrap().into_rgba8();
    for name in ["tiny", "far", "cad"] {
        assert!(mean_difference(&open("a"), &open(name)) < 0.5, "{name}");
    }
    let cut_out = sandbox.render(&format!("a.obj {SMALL} --transparent")).into_rgba8();
    let rows: Vec<_> = cut_out.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 0).map(|(_, y, _)| y).collect();
    assert!((1..8).contains(&rows[0]) && (42..47).contains(rows.last().unwrap()), "{rows:?}");
}

#[test]
fn a_sheet_that_faces_away_is_seen_from_its_front() {
    let (sandbox, mut sheet) = (Sandbox::new(), plate());
    sheet["nodes"] = json!([{ "mesh": 0, "rotation": [-1, 0, 0, 1] }, {}]);
    sandbox.write("sheet.gltf", sheet.to_string());
    let middle = sandbox.render(&format!("sheet.gltf {SMALL} --transparent --backend cpu")).into_rgba8()[(32, 24)];
    assert!(middle.0.iter().all(|&level| level > 128), "{middle:?}");
}

#[test]
fn a_transparent_picture_keeps_the_grounds_shadow_in_its_alpha() {
    let sandbox = with_pyramid();
    // From above, with the sun in the west: the apex's shadow is 4 to the east, at column 36.
    let view = "a.obj --size 40x40 --eye 0,57.15,0 --target 0,0,0 --fov 10 --sun -90,45 --ground --transparent";
    for backend in ["auto", "cpu"] {
        let picture = sandbox.render(&format!("{view} --backend {backend}")).into_rgba8();
        let [west, model, east] = [10, 18, 26].map(|x| picture[(x, 20)].0);
        assert!(west[3] == 0 && model[3] == 255 && model[0] > 128, "{west:?} {model:?}");
        assert!(east[..3] == [0; 3] && (64..240).contains(&east[3]), "{east:?}");
    }
    assert_eq!(sandbox.run(&format!("render {view} -o out.jpg")).status, Some(2));
}

#[test]
fn exr_holds_the_linear_light_behind_the_png() {
    let sandbox = with_pyramid();
    let png = sandbox.render(&format!("a.obj {SMALL}")).into_rgb8();
    sandbox.succeed(&format!("render a.obj {SMALL} -o out.EXR"));
    for (x, &level) in image::open(sandbox.path("out.EXR")).unwrap().into_rgb32f().iter().zip(png.iter()) {
        let filmic = (x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14)).min(1.0);
        assert!(((1.055 * filmic.powf(1.0 / 2.4) - 0.055) * 255.0 - f32::from(level)).abs() < 2.0, "{x} {level}");
    }
}

#[test]
fn one_bad_model_does_not_stop_the_rest() {
    let sandbox = with_pyramid();
    sandbox.write("a.stl", "");
    sandbox.write("bare.OBJ", format!("mtllib gone\u{1b}.mtl\n{}", pyramid(|point| point)));
    let outcome = sandbox.run(&format!("render a.stl a.obj bare.OBJ {SMALL} -o {{name}}.jpg"));
    assert_eq!(outcome.status, Some(1));
    for words in ["a.stl: the file is empty", "bare.OBJ: a material library", "gone\\u{1b}.mtl", "1 of 3"] {
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
    assert_eq!(["a-stl.jpg", "a-obj.jpg", "bare.jpg"].map(|name| sandbox.path(name).exists()), [false, true, true]);
    for call in ["render a.obj bare.OBJ -o one.png", "render a.obj a.obj -o .", "info a.obj bare.OBJ"] {
        assert_eq!(sandbox.run(call).status, Some(2), "{call}");
    }
}

#[test]
fn a_root_keeps_a_model_from_a_buffer_outside_it() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("upload")).unwrap();
    sandbox.write(
        "upload/a.gltf",
        plate().to_string().replace("\"plate.bin\"", &format!("{:?}", sandbox.path("plate.bin"))),
    );
    sandbox.succeed("info upload/a.gltf --backend cpu --root .");
    let outcome = sandbox.run("info upload/a.gltf --backend cpu --root upload");
    assert!(outcome.status == Some(1) && outcome.stderr.contains("inside the root folder"), "{}", outcome.stderr);
}

#[test]
fn a_very_bright_spot_with_no_range_is_well_exposed_and_casts() {
    let (sandbox, mut file) = (Sandbox::new(), plate());
    let spot = json!({ "type": "spot", "intensity": 10_000, "spot": { "innerConeAngle": 0.7 } });
    let lamp = json!({ "KHR_lights_punctual": { "light": 0 } });
    file["extensions"] = json!({ "KHR_lights_punctual": { "lights": [spot] } });
    file["nodes"]
        .as_array_mut()
        .unwrap()
        .push(json!({ "translation": [0, 10, 0], "rotation": [-1, 0, 0, 1], "extensions": lamp }));
    file["scenes"][0]["nodes"] = json!([0, 1, 2]);
    sandbox.write("plate.gltf", file.to_string());
    let picture = sandbox.render(FROM_ABOVE).into_luma8();
    let [lit, shadow] = [4, 20].map(|x| picture[(x, 20)][0]);
    assert!((100..250).contains(&lit) && (10..lit - 30).contains(&shadow), "{lit} {shadow}");
}

#[test]
fn a_hidden_node_neither_shows_nor_casts() {
    let (sandbox, mut file) = (Sandbox::new(), plate());
    for (visible, backend) in [(true, "auto"), (false, "auto"), (false, "cpu")] {
        file["nodes"][1]["extensions"] = json!({ "KHR_node_visibility": { "visible": visible } });
        sandbox.write("plate.gltf", file.to_string());
        let view = "plate.gltf --size 40x40 --eye 0,12,0 --target 0,0,0 --sun 0,60 --pass visibility";
        assert_eq!(sandbox.render(&format!("{view} --backend {backend}")).as_bytes().contains(&0), visible);
    }
}

#[test]
fn blended_surfaces_cast_from_half_alpha_and_receive_at_any() {
    let sandbox = Sandbox::new();
    // The overhead sun's shadow of the plate, as a share of the light beside it. One of the two is blended.
    let shadow = |node: usize, alpha: f64| {
        let mut file = plate();
        let finish = json!({ "metallicFactor": 0, "baseColorFactor": [1, 1, 1, alpha] });
        file["materials"] = json!([file["materials"][0], { "alphaMode": "BLEND", "pbrMetallicRoughness": finish }]);
        file["meshes"] =
            json!([file["meshes"][0], { "primitives": [{ "attributes": { "POSITION": 0 }, "material": 1 }] }]);
        file["nodes"][node]["mesh"] = 1.into();
        sandbox.write("plate.gltf", file.to_string());
        let picture = sandbox.render(&format!("{FROM_ABOVE} --sun 0,90 --samples 1")).into_luma8();
        f64::from(picture[(20, 20)][0]) / f64::from(picture[(30, 20)][0])
    };
    let cast = [0.0, 0.5, 1.0].map(|alpha| shadow(1, alpha));
    assert!(cast[0] > 0.97 && cast[1] < 0.8 && cast[2] < 0.8, "{cast:?}");
    let received = [0.25, 0.5, 1.0].map(|alpha| shadow(0, alpha));
    assert!(received.iter().all(|&share| share < 0.9), "{received:?}");
}
