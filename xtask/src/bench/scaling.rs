//! How time, memory and accuracy hold up with many casters, lights, characters and triangles.

use std::path::PathBuf;

use serde_json::Value;

use super::scenes::{crowd, field, spread, terrain};
use super::{Report, shadecast};
use crate::shell::{self, Result};

const MIB: f64 = (1 << 20) as f64;

/// Returns the targets that were missed.
pub fn run() -> Result<Vec<String>> {
    let casters = series("casters", [10_000, 30_000, 100_000], |count| field(count, 0))?;
    let lights = series("lights", [32, 100, 320], |count| field(2_000, count))?;
    let walkers = series("walkers", [100, 300, 1000], |count| crowd(count / 100))?;
    Ok([casters, lights, walkers, moving()?, walking()?, crowded_room()?, large_terrain()?].concat())
}

/// With the cache off, nothing may grow faster than the count does.
fn series(name: &str, counts: [usize; 3], scene: impl Fn(usize) -> Result<PathBuf>) -> Result<Vec<String>> {
    const COLUMNS: [&str; 4] = ["shadow ms", "prepare ms", "device MiB", "process MiB"];
    println!("\n{name:>8}{}", COLUMNS.map(|column| format!("{column:>13}")).concat());
    let mut rows = Vec::new();
    for count in counts {
        let report = Report::of(shadecast("bench", &scene(count)?, "--frames 7 --cache off --animate --rays inline"))?;
        let device = report.number("/stats/map_bytes")? + report.number("/stats/geometry_bytes")?;
        let process = report.peak_bytes.unwrap_or(f64::NAN);
        let row = [report.number("/shadow_ms")?, report.number("/prepare_ms")?, device / MIB, process / MIB];
        println!("{count:8}{}", row.map(|value| format!("{value:13.1}")).concat());
        rows.push(row);
    }
    let growth: [f64; 4] = std::array::from_fn(|column| rows[2][column] / rows[0][column]);
    let linear = counts[2] as f64 / counts[0] as f64;
    println!("{linear:7.0}x{}", growth.map(|growth| format!("{growth:12.1}x")).concat());
    let misses = COLUMNS.iter().zip(growth).filter(|(_, growth)| *growth > linear);
    Ok(misses.map(|(column, growth)| format!("{column} grows {growth:.1}x for {linear}x the {name}")).collect())
}

fn moving() -> Result<Vec<String>> {
    let scene = field(100_000, 0)?;
    let prepare =
        |share| Report::of(shadecast("bench", &scene, &format!("--frames 7 --moving {share}")))?.number("/prepare_ms");
    let (few, all) = (prepare(0.01)?, prepare(1.0)?);
    println!("\nprepare with 100,000 casters: {few:.1} ms with 1% moving, {all:.1} ms with all ({:.3}x)", few / all);
    Ok((few > all / 10.0).then(|| format!("1% moving takes {:.2}x of all moving", few / all)).into_iter().collect())
}

fn walking() -> Result<Vec<String>> {
    let scene = crowd(1)?;
    let prepare = |option| {
        Report::of(shadecast("bench", &scene, &format!("--frames 7 --cache off {option}")))?.number("/prepare_ms")
    };
    let (still, walking) = (prepare("")?, prepare("--animate")?);
    println!("\nprepare with 100 characters: {still:.2} ms still, {walking:.2} ms walking ({:.1}x)", walking / still);
    Ok((walking > 4.0 * still)
        .then(|| format!("walking takes {:.1}x of standing", walking / still))
        .into_iter()
        .collect())
}

/// Ten million triangles keep their rays, in 80 bytes each.
fn large_terrain() -> Result<Vec<String>> {
    let scene = terrain(2237)?;
    let (info, audit) = (Report::of(shadecast("info", &scene, ""))?, Report::of(shadecast("audit", &scene, ""))?);
    let (triangles, wrong) = (info.number("/triangles")?, audit.number("/lights/0/wrong")?);
    let (bytes, filter) = (info.number("/geometry_bytes")? / triangles, &info.json["filter"]);
    println!(
        "\na terrain of {triangles} triangles: {filter}, {bytes:.1} bytes each, {wrong:.2} wrong pixels per 10,000"
    );
    let holds = filter == "exact" && info.json["notices"] == serde_json::json!([]) && bytes <= 80.0 && wrong <= 1.0;
    Ok((!holds).then(|| "the terrain is too large, or too inaccurate".to_owned()).into_iter().collect())
}

/// 256 point lights with no range, spread through an 8 m room, in the default budget.
fn crowded_room() -> Result<Vec<String>> {
    let point =
        |[x, y, z]: [f64; 3]| format!(" --point={:.3},{:.3},{:.3}", x * 7.6 - 3.8, y * 2.4 + 0.2, z * 7.6 - 3.8);
    let points: String = (0..256).map(spread).map(point).collect();
    let report = Report::of(shadecast("audit", &shell::root().join("bench/cases/room-point.gltf"), &points))?;
    let wrong = (0..256).map(|light| report.number(&format!("/lights/{light}/wrong"))).collect::<Result<Vec<_>>>()?;
    let (mean, worst) = (wrong.iter().sum::<f64>() / 256.0, wrong.iter().copied().fold(0.0, f64::max));
    // A few of the lights land inside furniture. The command says so, and they are shadowed and scored like the rest.
    let is_enclosed = |notice: &&Value| notice.as_str().is_some_and(|text| text.contains("reaches nothing in view"));
    let notices = report.json["notices"].as_array().ok_or("the report has no notices")?;
    let notices = notices.iter().filter(|notice| !is_enclosed(notice)).count();
    println!(
        "\n256 lights in a room: {mean:.2} wrong pixels per 10,000 on average, {worst:.2} at worst, {notices} notices"
    );
    let holds = mean <= 40.0 && worst <= 100.0 && notices == 0;
    Ok((!holds).then(|| "256 lights in a room are too inaccurate, or lack shadows".to_owned()).into_iter().collect())
}
