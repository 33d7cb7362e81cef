//! Times shadecast and Bevy in turn on the same scenes.

use std::path::{Path, PathBuf};

use super::{Report, shadecast};
use crate::shell::{self, Result, tool};

const ROUNDS: usize = 3;
/// Settings, and the most that their shadows may cost over Bevy's.
const ENTRANTS: [(&str, f64); 4] = [
    ("--filter pcf --cache off", 0.5),
    ("--filter exact --cache off", 0.9),
    ("--filter pcf --cache on", 0.25),
    ("--filter exact --cache on", 0.6),
];

/// Milliseconds for frames with shadows, each with the frame without them that followed.
#[derive(Default)]
struct Pairs(Vec<[f64; 2]>);

impl Pairs {
    fn add(&mut self, report: &Report) -> Result {
        let pairs: Vec<[f64; 2]> = serde_json::from_value(report.json["pairs_ms"].clone())
            .map_err(|cause| format!("bad pairs_ms: {cause}"))?;
        self.0.extend(pairs);
        Ok(())
    }

    /// The medians of the frame and of the shadows. Neighbouring frames share the machine's load, so their
    /// difference is steadier than either.
    fn costs(&self) -> [f64; 2] {
        [0.0, 1.0].map(|share| median(self.0.iter().map(|[with, without]| with - share * without).collect()))
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).map_or(f64::NAN, |upper| (upper + values[(values.len() - 1) / 2]) / 2.0)
}

/// Races on the project's scenes, or on those given. Returns the targets that were missed.
pub fn run(scenes: &[&str]) -> Result<Vec<String>> {
    let bevy = crate::bevy::peer()?;
    let scenes: Vec<PathBuf> = match scenes {
        [] => ["forest-10k-sun", "yard-32-points", "crowd-100-sun"]
            .map(|name| shell::root().join(format!("bench/timing/{name}.gltf")))
            .into(),
        given => given.iter().map(|scene| std::path::absolute(scene).unwrap_or(scene.into())).collect(),
    };
    let mut misses = Vec::new();
    for scene in scenes {
        misses.extend(race(&bevy, &scene)?);
    }
    Ok(misses)
}

fn race(bevy: &Path, scene: &Path) -> Result<Vec<String>> {
    let (mut peer, mut ours) = (Pairs::default(), ENTRANTS.map(|_| Pairs::default()));
    for _ in 0..ROUNDS {
        let mut command = tool(bevy);
        command.arg("time").arg(scene).arg("7");
        peer.add(&Report::of(command)?)?;
        for (pairs, (settings, _)) in ours.iter_mut().zip(ENTRANTS) {
            pairs.add(&Report::of(shadecast("bench", scene, &format!("--frames 7 --animate {settings}")))?)?;
        }
    }
    let (name, [peer_frame, peer_shadows]) = (scene.file_stem().unwrap_or_default().display(), peer.costs());
    println!("\n{:28}{:>10}{:>11}{:>13}{:>12}", name.to_string(), "frame ms", "shadow ms", "shadow/Bevy", "frame/Bevy");
    println!("{:28}{peer_frame:10.0}{peer_shadows:11.0}", "Bevy");
    let mut misses = Vec::new();
    for (pairs, (settings, most)) in ours.iter().zip(ENTRANTS) {
        let [frame, shadows] = pairs.costs();
        let (shadow_ratio, frame_ratio) = (shadows / peer_shadows, frame / peer_frame);
        println!("{settings:28}{frame:10.0}{shadows:11.0}{shadow_ratio:12.2}x{frame_ratio:11.2}x");
        if !((0.0..=most).contains(&shadow_ratio) && frame_ratio <= 1.0) {
            misses.push(format!(
                "{name} with {settings}: shadows {shadow_ratio:.2}x (at most {most}x), frame {frame_ratio:.2}x"
            ));
        }
    }
    Ok(misses)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shadow_cost_is_the_median_difference_and_not_the_difference_of_medians() {
        assert_eq!(Pairs(vec![[10.0, 9.0], [20.0, 4.0], [30.0, 28.0], [90.0, 87.0]]).costs(), [25.0, 2.5]);
    }
}
