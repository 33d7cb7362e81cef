//! The command's shadows against pictures that Intel Embree traced, beside Bevy's and three.js's.
//!
//! `cargo test -p shadecast-cli --test accuracy -- --nocapture` prints the figures.

use std::path::{Path, PathBuf};
use std::process::Command;

use image::GrayImage;
use serde_json::Value;

/// Keeps a perfect case from dominating a geometric mean.
const FLOOR: f64 = 0.1;

/// Cargo runs a test in its crate's folder.
fn bench_folder() -> &'static Path {
    Path::new("../../bench")
}

fn cases() -> Vec<PathBuf> {
    let files = std::fs::read_dir(bench_folder().join("cases")).unwrap().map(|entry| entry.unwrap().path());
    let mut cases: Vec<_> = files.filter(|path| path.extension().is_some_and(|end| end == "gltf")).collect();
    cases.sort();
    assert_eq!(cases.len(), 15);
    cases
}

fn name(case: &Path) -> &str {
    case.file_stem().unwrap().to_str().unwrap()
}

fn peer(case: &Path, column: &str) -> f64 {
    let peers: Value = serde_json::from_slice(&std::fs::read(bench_folder().join("peers.json")).unwrap()).unwrap();
    peers[name(case)][column].as_f64().unwrap()
}

fn lead(case: &Path, wrong: f64) -> f64 {
    peer(case, "bevy_tuned").min(peer(case, "three_tuned")) / wrong.max(FLOOR)
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Per 10,000 scored pixels.
#[derive(Debug)]
struct Score {
    too_dark: f64,
    wrong: f64,
    stains: f64,
}

/// Whether the truth is the same within four pixels all round.
fn is_interior(truth: &GrayImage, x: u32, y: u32) -> bool {
    let near = |at: u32, side: u32| at.saturating_sub(4)..side.min(at + 5);
    near(y, truth.height()).all(|row| near(x, truth.width()).all(|column| truth[(column, row)] == truth[(x, y)]))
}

fn score(case: &Path, options: &str) -> Score {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("visibility.png");
    let mut command = Command::new(env!("CARGO_BIN_EXE_shadecast"));
    command
        .arg("render")
        .arg(case)
        .args(["--size", "1280x720", "--pass", "visibility", "--antialias", "0", "-o"])
        .arg(&output);
    // Naming the back end keeps the command from falling back to the CPU.
    let native = if cfg!(windows) {
        "dx12"
    } else if cfg!(target_os = "macos") {
        "metal"
    } else {
        "vulkan"
    };
    command.args(["--backend", native].iter().filter(|_| !options.contains("--backend")));
    assert!(command.args(options.split_whitespace()).status().unwrap().success());

    let [picture, truth] =
        [output, case.with_extension("truth.png")].map(|path| image::open(path).unwrap().into_luma8());
    let (mut scored, mut faults) = (0, [0; 3]);
    for (x, y, expected) in truth.enumerate_pixels().filter(|(_, _, expected)| expected[0] != 128) {
        let error = picture[(x, y)][0].abs_diff(expected[0]);
        scored += 1;
        faults[0] += u32::from(error >= 128 && expected[0] == 255);
        faults[1] += u32::from(error >= 128);
        faults[2] += u32::from(error > 25 && is_interior(&truth, x, y));
    }
    let [too_dark, wrong, stains] = faults.map(|count| f64::from(count) * 1e4 / f64::from(scored));
    println!("{:18}{options:40}{wrong:8.2} wrong{stains:7.2} stains", name(case));
    Score { too_dark, wrong, stains }
}

#[test]
fn the_defaults_agree_with_embree_at_pixels_centres_and_lead_the_best_tuned_peer_fifty_times_over() {
    let check = |case: &PathBuf| {
        let score = score(case, "");
        let is_close = score.wrong <= 2.0 && score.stains <= 1.0;
        assert!(is_close && lead(case, score.wrong) >= 5.0, "{}: {score:?}", name(case));
        (score.wrong.max(FLOOR), lead(case, score.wrong))
    };
    let (wrong, leads): (Vec<_>, Vec<_>) = cases().iter().map(check).unzip();
    let (wrong, lead) = (geometric_mean(&wrong), geometric_mean(&leads));
    assert!(wrong <= 0.3 && lead >= 50.0, "{wrong} wrong, a lead of {lead}");
}

#[test]
fn the_cpu_tracer_agrees_with_embree() {
    for case in cases() {
        let score = score(&case, "--backend cpu");
        assert!(score.wrong <= 0.5, "{}: {score:?}", name(&case));
    }
}

#[test]
fn linear_beats_bevys_defaults_everywhere_and_the_best_tuned_peer_on_average() {
    let check = |case: &PathBuf| {
        let score = score(case, "--filter linear");
        assert!(score.wrong < peer(case, "bevy_default"), "{}: {score:?}", name(case));
        lead(case, score.wrong)
    };
    let mean = geometric_mean(&cases().iter().map(check).collect::<Vec<_>>());
    assert!(mean >= 2.5, "{mean}");
}

#[test]
fn edge_halves_linears_errors_on_small_maps() {
    let wrong = |case, filter| score(case, &format!("--map-size 512 --filter {filter}")).wrong.max(FLOOR);
    let cases = cases();
    let mean =
        geometric_mean(&cases.iter().map(|case| wrong(case, "edge") / wrong(case, "linear")).collect::<Vec<_>>());
    assert!(mean <= 0.5, "{mean}");
}

#[test]
fn the_classic_settings_do_what_they_say() {
    let cube = |options| score(&bench_folder().join("cases/cube-spot.gltf"), &format!("--filter linear {options}"));
    assert!(cube("--depth 16").wrong < 15.0);
    assert!(cube("--bias angle --cull front").wrong < 30.0);
    assert!(cube("--bias fixed:0,0").too_dark > 1000.0);
}
