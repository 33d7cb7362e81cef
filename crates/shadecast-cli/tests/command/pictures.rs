//! `render`.

use std::collections::HashSet;
use std::ops::Range;

use image::{ColorType, DynamicImage};

use crate::sandbox::*;

/// A sun this high throws the plate's shadow 2 units aside.
const ELEVATION: &str = "68.19859";

#[track_caller]
fn assert_shadow(picture: &DynamicImage, columns: Range<u32>, rows: Range<u32>) {
    assert_eq!(picture.color(), ColorType::L8);
    for (x, y, pixel) in picture.to_luma8().enumerate_pixels() {
        assert_eq!(pixel[0], if columns.contains(&x) && rows.contains(&y) { 0 } else { 255 }, "at {x}, {y}");
    }
}

#[test]
fn lights_stand_where_they_are_put_and_count_in_the_order_given() {
    let sandbox = Sandbox::new();
    let lights = format!("--point -1,10,0 --sun -90,{ELEVATION} --spot=0,10,-1,0,0,0,60 --sun 0,{ELEVATION}");
    for backend in GPUS.iter().chain(&["cpu"]) {
        let shown = |light| {
            sandbox.render(&format!("{FROM_ABOVE} {lights} --backend {backend} --pass visibility --light {light}"))
        };
        assert_shadow(&shown(0), 15..35, 10..30);
        assert_shadow(&shown(1), 25..35, 15..25);
        assert_shadow(&shown(2), 10..30, 15..35);
        assert_shadow(&shown(3), 15..25, 5..15);
    }
}

#[test]
fn each_pass_shows_its_subject() {
    let sandbox = Sandbox::new();
    for backend in GPUS {
        let pass = |options: &str| sandbox.render(&format!("{FROM_ABOVE} --backend {backend} {options}"));

        let color = pass("--sun 0,90 --samples 2").to_rgb8();
        assert!(u32::from(color.get_pixel(20, 20)[0]) + 60 < color.get_pixel(5, 5)[0].into());

        // A low point light serves the floor from the face below it and from the four at its sides.
        let cascades = pass("--point 0,1,0 --pass cascades").to_rgb8();
        let hue = |(x, y)| {
            let pixel = cascades.get_pixel(x, y).0.map(f32::from);
            pixel.map(|channel| (channel / pixel.iter().sum::<f32>() * 10.0).round() as u8)
        };
        assert_eq!(HashSet::from([(20, 20), (5, 20), (35, 20), (20, 5), (20, 35)].map(hue)).len(), 5);

        // The plate is nearer to the light than the floor is.
        let maps = pass("--spot 0,10,0,0,0,0,25 --pass shadow-map").to_rgb8();
        let depths: Vec<_> = maps.pixels().filter(|pixel| pixel[0] == pixel[2]).map(|pixel| pixel[0]).collect();
        assert!(depths.iter().max().unwrap() - depths.iter().min().unwrap() > 30, "{depths:?}");

        let rays = |filter: &str| {
            let picture = pass(&format!("--sun 30,80 --map-size 64 --pass traced --filter {filter}"));
            picture.as_bytes().iter().filter(|level| **level == 255).count()
        };
        assert!((1..800).contains(&rays("exact")));
        assert_eq!(rays("linear"), 0);
    }
}

#[test]
fn light_size_is_in_degrees_for_a_sun_and_needs_no_filter() {
    for filter in ["--filter soft", ""] {
        let options = format!("--sun 0,90 --backend cpu --pass visibility {filter} --light-size 11.42");
        let picture = Sandbox::new().render(&format!("{FROM_ABOVE} {options}")).to_luma8();
        // From 5 up, that is a penumbra of 1 unit at each side: 5 pixels, of which the outer two are faint.
        let partial = (0..40).filter(|&x| (1..255).contains(&picture.get_pixel(x, 20)[0])).count();
        assert!((8..=10).contains(&partial), "{filter}: {partial}");
    }
}

#[test]
fn a_file_with_no_camera_or_light_is_framed_and_lit() {
    let picture =
        Sandbox::new().render("plate.gltf --size 96x54 --backend cpu --pass visibility --sun 0,-90").to_luma8();
    // From below, the sun leaves the whole model dark against the background.
    let model: Vec<_> = picture.enumerate_pixels().filter(|(_, _, pixel)| pixel[0] == 0).collect();
    assert!(model.len() > 96 * 54 / 10);
    assert!(model.iter().all(|(x, y, _)| (1..95).contains(x) && (1..53).contains(y)));

    let lit = Sandbox::new().render("plate.gltf --size 96x54 --backend cpu --pass visibility");
    assert!((1..model.len() / 4).contains(&lit.as_bytes().iter().filter(|level| **level == 0).count()));
}

#[test]
fn the_extension_picks_the_format_and_no_other_file_is_left() {
    let sandbox = Sandbox::new();
    sandbox.write("out.JPG", "old");
    let before = sandbox.files();
    sandbox.succeed("render --demo classic --shading phong --size 32x18 --backend cpu -o out.JPG");
    let bytes = std::fs::read(sandbox.path("out.JPG")).unwrap();
    assert_eq!(image::load_from_memory_with_format(&bytes, image::ImageFormat::Jpeg).unwrap().width(), 32);
    assert_eq!(sandbox.files(), before);
}

#[test]
fn warnings_and_notices_are_printed_once() {
    let sandbox = Sandbox::new();
    let mut file = plate();
    file["images"] = serde_json::json!([{"uri": "absent.png"}]);
    file["textures"] = serde_json::json!([{"source": 0}]);
    file["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = serde_json::json!({"index": 0});
    sandbox.write("plate.gltf", file.to_string());
    let stderr =
        sandbox.succeed(&format!("bench {FROM_ABOVE} --frames 2 --filter point --map-size 65536 --budget 4")).stderr;
    let lines =
        |start: &str, word: &str| stderr.lines().filter(|line| line.starts_with(start) && line.contains(word)).count();
    assert_eq!((lines("warning: ", "absent.png"), lines("notice: ", "65536")), (1, 1), "{stderr}");
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_adapter_auto_traces_and_says_so() {
    let sandbox = Sandbox::new();
    let without_drivers = |arguments: &str| {
        let drivers = ["VK_ICD_FILENAMES", "VK_DRIVER_FILES", "__EGL_VENDOR_LIBRARY_FILENAMES"];
        Outcome::of(sandbox.command(arguments).envs(drivers.map(|name| (name, sandbox.path("none.json")))))
    };
    let render = format!("render {FROM_ABOVE} --sun 0,90 --pass visibility -o out.png");
    let outcome = without_drivers(&render);
    assert!(outcome.status == Some(0) && outcome.stderr.contains("CPU ray tracer"), "{}", outcome.stderr);
    assert_shadow(&image::open(sandbox.path("out.png")).unwrap(), 15..25, 15..25);

    for arguments in [&format!("{render} --backend vulkan"), "bench plate.gltf", "audit plate.gltf"] {
        let outcome = without_drivers(arguments);
        assert!(outcome.status == Some(1) && outcome.stderr.contains("no graphics adapter"), "{}", outcome.stderr);
    }
}
