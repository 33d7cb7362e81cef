//! `--settings FILE`.

use crate::sandbox::*;

#[test]
fn options_override_the_file_and_the_preset_caps_both() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", "version = 1\nfilter = \"pcf\"\ncascades = 6\nbudget = 100\ncache = false\n");
    let settings = |options: &str| {
        let report = sandbox.json(&format!("info plate.gltf --backend cpu {options}"));
        ["filter", "cascades", "budget", "cache", "cull"].map(|name| report["settings"][name].clone())
    };
    assert_eq!(settings("--settings mine.toml"), ["pcf", "6", "100", "off", "none"]);
    // An option counts even where it gives the default, and wherever it stands.
    assert_eq!(settings("--cascades 4 --settings mine.toml --cull back"), ["pcf", "4", "100", "off", "back"]);
    assert_eq!(settings("--settings mine.toml --preset medium"), ["pcf", "3", "64", "off", "none"]);

    sandbox.write("low.toml", "preset = \"LOW\"\nfilter = \"pcf\"\ncascades = 6\nbudget = 100\n");
    assert_eq!(settings("--settings low.toml"), ["linear", "2", "16", "on", "none"]);
    assert_eq!(settings("--settings low.toml --filter SOFT"), ["soft", "2", "16", "on", "none"]);
    assert_eq!(settings("--settings low.toml --preset High"), ["pcf", "6", "100", "on", "none"]);
}

#[test]
fn the_file_changes_the_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", "shadow-distance = 1\noutside = \"shadow\"\n");
    let corner = |options: &str| {
        sandbox.render(&format!("{FROM_ABOVE} --sun 0,90 --pass visibility {options}")).into_luma8()[(2, 2)].0
    };
    assert_eq!([corner(""), corner("--settings mine.toml")], [[255], [0]]);
}

#[test]
fn every_subcommand_names_a_mistake_in_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("shadows.toml", "version = 1\n\ncascdes = 2\n");
    for subcommand in ["render -o out.png", "audit", "bench", "info"] {
        let outcome = sandbox.run(&format!("{subcommand} --settings shadows.toml"));
        let expected = "shadows.toml, line 3: setting `cascdes`: there is no such setting; did you mean `cascades`?";
        assert_eq!((outcome.status, outcome.stderr.trim_end()), (Some(1), &*format!("error: {expected}")));
    }
    assert!(!sandbox.path("out.png").exists());
}
