//! The command's shadows against pictures that Intel Embree traced, beside Bevy's and three.js's.
//!
//! `cargo test -p shadecast-cli --test accuracy -- --nocapture` prints the figures.

use std::path::{Path, PathBuf};
use std::process::Command;

use image::{GrayImage, Luma, LumaA};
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

fn render_visibility(case: &Path, options: &str) -> GrayImage {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("visibility.png");
    let mut command = Command::new(env!("CARGO_BIN_EXE_shadecast"));
    command.arg("render").arg(case).args(["--pass", "visibility", "-o"]).arg(&output);
    command.args(["--size", "1280x720"].iter().filter(|_| !options.contains("--size")));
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
    image::open(output).unwrap().into_luma8()
}

fn score(case: &Path, options: &str) -> Score {
    let picture = render_visibility(case, &format!("--antialias 0 {options}"));
    let truth = image::open(case.with_extension("truth.png")).unwrap().into_luma8();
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

/// The wrong and the flickering pixels per 10,000, in two frames of a walk.
fn score_walk(case: &str) -> [f64; 2] {
    let file = |end: &str| bench_folder().join(format!("edges/{case}.{end}"));
    let [first, second] = [0, 1].map(|frame| {
        let time = 0.5 + f64::from(frame) / 60.0;
        let picture = render_visibility(&file("gltf"), &format!("--time {time} --lead-in 1"));
        let truth = image::open(file(&format!("{frame}.truth.png"))).unwrap().into_luma_alpha8();
        let scored = |(found, truth): (&Luma<u8>, &LumaA<u8>)| (truth[1] == 255).then_some([found[0], truth[0]]);
        picture.pixels().zip(truth.pixels()).map(scored).collect::<Vec<_>>()
    });
    let (mut scored, mut wrong, mut flickering) = (0.0, 0.0, 0.0);
    for (before, after) in first.into_iter().zip(second).filter_map(|(before, after)| before.zip(after)) {
        scored += 1.0;
        wrong += [before, after].iter().filter(|[found, truth]| found.abs_diff(*truth) > 51).count() as f64 / 2.0;
        let [change, true_change] = [0, 1].map(|index| before[index].abs_diff(after[index]));
        flickering += f64::from(change.saturating_sub(true_change) > 63);
    }
    let figures = [wrong, flickering].map(|count| count * 1e4 / scored);
    println!("{case:18}{:8.2} wrong{:7.2} flicker", figures[0], figures[1]);
    figures
}

#[test]
fn the_defaults_give_the_lit_share_of_each_pixel_and_do_not_flicker() {
    let scores = ["cutouts-sun", "room-blinds", "room-point", "yard-sun"].map(score_walk);
    let [wrong, flicker] = [0, 1].map(|index| geometric_mean(&scores.map(|score| score[index].max(FLOOR))));
    assert!(wrong <= 0.9 && flicker <= 0.7, "{wrong} wrong, {flicker} flicker");
}

#[test]
fn the_defaults_agree_with_embree_at_pixels_centres_and_lead_the_best_tuned_peer_a_hundred_times_over() {
    let check = |case: &PathBuf| {
        let score = score(case, "");
        let is_close = score.wrong <= 0.5 && score.stains <= 0.3;
        assert!(is_close && lead(case, score.wrong) >= 10.0, "{}: {score:?}", name(case));
        (score.wrong.max(FLOOR), lead(case, score.wrong))
    };
    let (wrong, leads): (Vec<_>, Vec<_>) = cases().iter().map(check).unzip();
    let (wrong, lead) = (geometric_mean(&wrong), geometric_mean(&leads));
    assert!(wrong <= 0.13 && lead >= 100.0, "{wrong} wrong, a lead of {lead}");
}

#[test]
fn the_cpu_tracer_agrees_with_embree() {
    for case in cases() {
        let score = score(&case, "--backend cpu");
        assert!(score.wrong <= 0.25, "{}: {score:?}", name(&case));
    }
}

/// The figures are those of `docs/accuracy.md`, for a case with each kind of light and one with cut-outs.
#[test]
fn linear_and_edge_have_their_published_errors() {
    let cases =
        [("cube-spot", 1.4, 0.0), ("room-point", 5.2, 1.0), ("yard-sun", 8.6, 9.2), ("cutouts-sun", 15.3, 113.7)];
    for (name, linear, edge) in cases {
        let case = bench_folder().join(format!("cases/{name}.gltf"));
        for (options, published) in [("--filter linear", linear), ("--filter edge --map-size 512", edge)] {
            let score = score(&case, options);
            assert!(score.wrong <= 1.1 * published + FLOOR, "{name}, {options}: {score:?}");
        }
    }
}

#[test]
fn area_has_its_published_errors_after_fifteen_frames() {
    let cases = [
        ("yard-sun", "yard-sun", 0.53, 0.7),
        ("yard-hazy-sun", "yard-sun", 6.0, 0.6),
        ("room-globe", "room-point", 0.3, 0.6),
        ("room-blinds", "room-sun", 0.53, 0.1),
        ("cutouts-sun", "cutouts-sun", 2.0, 0.2),
    ];
    for (name, scene, size, published) in cases {
        let options = format!("--size 640x360 --filter area --lead-in 15 --light-size {size}");
        let picture = render_visibility(&bench_folder().join(format!("cases/{scene}.gltf")), &options);
        let truth = image::open(bench_folder().join(format!("soft/{name}.truth.png"))).unwrap().into_luma_alpha8();
        let scored = picture.pixels().zip(truth.pixels()).filter(|(_, truth)| truth[1] == 255);
        let wrong = scored.clone().filter(|(found, truth)| found[0].abs_diff(truth[0]) > 25).count();
        let wrong = wrong as f64 * 1e4 / scored.count() as f64;
        println!("{name:18}{wrong:8.2} wrong");
        assert!(wrong <= published + 0.2, "{name}: {wrong}");
    }
}

#[test]
fn the_classic_settings_do_what_they_say() {
    let cube = |options| score(&bench_folder().join("cases/cube-spot.gltf"), &format!("--filter linear {options}"));
    assert!(cube("--depth 16").wrong < 15.0);
    assert!(cube("--bias angle --cull front").wrong < 30.0);
    assert!(cube("--bias fixed:0,0").too_dark > 1000.0);
}
