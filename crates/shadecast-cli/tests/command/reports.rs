//! `info`, `bench`, `audit` and the help.

use serde_json::{Value, json};

use crate::sandbox::*;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[test]
fn every_setting_is_a_flag_and_is_documented() {
    let help = Sandbox::new().succeed("render --help").stdout;
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/command.md")).unwrap();
    for field in shadecast::Settings::FIELDS {
        assert!(help.contains(&format!("--{} <", field.name)), "{} is not in the help", field.name);
        assert!(manual.contains(&format!("`--{}", field.name)), "{} is not in the manual", field.name);
    }
}

#[test]
fn info_reports_the_adapter_the_maps_and_the_scene() {
    let sandbox = Sandbox::new();
    for backend in GPUS {
        let with = |options: &str| sandbox.json(&format!("info {FROM_ABOVE} --backend {backend} {options}"));
        let info = with("");
        assert!(info["adapter"]["backend"] == *backend || *backend == "auto");
        assert_eq!([&info["triangles"], &info["meshes"], &info["instances"], &info["cameras"]], [4, 1, 2, 0]);
        assert_eq!(info["bounds"], json!({"min": [-10.0, 0.0, -10.0], "max": [10.0, 5.0, 10.0]}));
        assert_eq!([&info["filter"], &info["lights"][0]["kind"]], ["exact", "sun"]);

        let spot = with("--spot 0,9,0,0,0,0,20 --filter pcf --map-size 2048 --depth 16 --cache off");
        assert_eq!([&spot["filter"], &spot["settings"]["depth"]], ["pcf", "16"]);
        assert!(number(&spot["map_bytes"]) >= 2048.0 * 2048.0 * 2.0, "{spot}");
    }
    assert!(sandbox.json("info plate.gltf --backend cpu")["adapter"].is_null());
    let text = sandbox.succeed("info plate.gltf --size 8x8").stdout;
    assert!(text.lines().any(|line| line.split_whitespace().eq(["triangles", "4"])), "{text}");
}

#[test]
fn the_way_of_casting_rays_is_chosen_reported_and_counted() {
    let sandbox = Sandbox::new();
    for backend in GPUS {
        for rays in ["inline", "screen"] {
            let bench = sandbox.json(&format!("bench {FROM_ABOVE} --backend {backend} --frames 1 --rays {rays}"));
            assert_eq!(bench["rays"], rays);
            let counts = ["rays", "screen_bytes"].map(|field| number(&bench["stats"][field]) > 0.0);
            assert_eq!(counts, [rays == "screen"; 2], "{bench}");
        }
    }
    let lowered = sandbox.json(&format!("info {FROM_ABOVE} --rays hardware --profile 10_0"));
    assert_eq!(lowered["rays"], "inline");
    assert!(
        lowered["notices"].to_string().contains("in place of hardware: the screen pass needs compute shaders"),
        "{lowered}"
    );
}

#[test]
fn info_prints_the_wgsl_of_its_settings_and_nothing_else() {
    let sandbox = Sandbox::new();
    let [exact, linear] =
        ["exact", "linear"].map(|filter| sandbox.succeed(&format!("info --wgsl --filter {filter}")).stdout);
    for source in [&exact, &linear] {
        let module = naga::front::wgsl::parse_str(source).unwrap();
        assert!(module.functions.iter().any(|(_, it)| it.name.as_deref() == Some("shadecast_screen_visibility")));
        assert!(module.global_variables.iter().filter_map(|(_, it)| it.binding).all(|binding| binding.group == 0));
    }
    assert!(exact.contains("fn shadecast_trace(") && !linear.contains("fn shadecast_trace("));
}

#[test]
fn bench_reports_medians_of_its_pairs_and_the_work_done() {
    let sandbox = Sandbox::new();
    for backend in GPUS {
        let bench = |options: &str| {
            sandbox.json(&format!(
                "bench {FROM_ABOVE} --backend {backend} --point 1,9,0 --filter pcf --frames 3 {options}"
            ))
        };
        let uncached = bench("--cache off");
        let pairs: Vec<[f64; 2]> = serde_json::from_value(uncached["pairs_ms"].clone()).unwrap();
        assert_eq!(pairs.len(), 3);
        for (field, weight) in [("frame_ms", 0.0), ("shadow_ms", 1.0)] {
            let mut values: Vec<_> = pairs.iter().map(|[with, without]| with - weight * without).collect();
            values.sort_by(f64::total_cmp);
            assert!((number(&uncached[field]) - values[1]).abs() < 1e-9, "{uncached}");
        }
        assert!(uncached["prepare_ms"].is_number());
        for field in ["views_drawn", "draw_calls", "triangles", "texels", "map_bytes", "copies"] {
            assert!(number(&uncached["stats"][field]) > 0.0, "{field}: {uncached}");
        }

        let stats = &uncached["stats"];
        assert!(["screen_dispatches", "screen_copies", "pipelines_built"].iter().all(|it| stats[it] == 0), "{stats}");
        assert!(stats["dispatches"].is_number() && stats["resources_made"].is_number(), "{stats}");
        assert_eq!(stats["pass_ms"]["maps"].is_number(), stats["gpu_ms"].is_number(), "{stats}");

        assert_eq!(bench("--cache on")["stats"]["views_drawn"], 0);
        let moving = bench("--cache on --moving 0.5");
        assert!(moving["moving_casters"] == 1 && number(&moving["stats"]["views_drawn"]) > 0.0, "{moving}");
    }
}

#[test]
fn audit_passes_the_defaults_and_fails_a_bad_setting() {
    let sandbox = Sandbox::new();
    for backend in GPUS {
        let audit = format!("audit {FROM_ABOVE} --backend {backend} --sun 40,70 --point 1,9,0.5 --max-wrong 10");
        let good = sandbox.json(&audit);
        assert_eq!([&good["lights"][0]["kind"], &good["lights"][1]["kind"]], ["sun", "point"]);
        assert!(number(&good["worst"]["scored"]) > 1500.0 && good["mean"]["wrong"] == 0.0, "{good}");

        let bad = sandbox.run(&format!("{audit} --bias fixed:0,0 --filter point --light 0 -o wrong.png --json"));
        assert!(bad.status == Some(1) && bad.stderr.contains("--max-wrong"), "{}", bad.stderr);
        let report: Value = serde_json::from_str(&bad.stdout).unwrap();
        let [light] = &report["lights"].as_array().unwrap()[..] else { panic!("{report}") };
        let picture = image::open(sandbox.path("wrong.png")).unwrap().to_rgb8();
        let red = picture.pixels().filter(|pixel| pixel.0 == [255, 0, 0]).count() as f64;
        assert!(red > 100.0 && (number(&light["too_dark"]) - red * 1e4 / number(&light["scored"])).abs() < 1e-6);
    }
    let table = sandbox.succeed(&format!("audit {FROM_ABOVE} --filter linear")).stdout;
    assert!(table.starts_with("light") && table.contains("sun"), "{table}");
    // A limit that nothing was measured against is not met.
    assert_eq!(sandbox.run(&format!("audit {FROM_ABOVE} --filter linear --sun 0,-45 --max-wrong 10")).status, Some(1));
}
