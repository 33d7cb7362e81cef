//! Seeded damage to the fuzzers' seed files. Each result is an error or a sound scene, and never a panic.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use shadecast_scene::{Model, Options};

use crate::model::{assert_sound, open_beside, png};

const WORDS: [&str; 12] = ["0", "1", "-1", "9", "4294967295", "1e39", "3e38", "nan", "\n", " ", "/", "\\"];

/// Calls `loads` on each seed of `format`, which must load, and then on mutations of it.
fn mutate(format: &str, rounds: usize, loads: impl Fn(&[u8]) -> bool) -> [usize; 2] {
    let mut outcomes = [0; 2];
    for seed in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/seeds").join(format)).unwrap() {
        let (seed, mut random) = (fs::read(seed.unwrap().path()).unwrap(), Rng::with_seed(1));
        assert!(loads(&seed));
        for _ in 0..rounds {
            let mut bytes = seed.clone();
            for _ in 0..random.usize(1..4) {
                let start = random.usize(..bytes.len());
                let end = (start + random.usize(..12)).min(bytes.len() - 1);
                let digit = (start..bytes.len()).find(|&index| bytes[index].is_ascii_digit()).unwrap_or(start);
                match random.u8(..6) {
                    0 => bytes[start] = random.u8(..),
                    1 => drop(bytes.drain(start..end)),
                    2 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
                    3 => drop(bytes.splice(digit..=digit, WORDS[random.usize(..WORDS.len())].bytes())),
                    _ => bytes[digit] = random.u8(b'0'..=b'9'),
                }
            }
            outcomes[usize::from(loads(&bytes))] += 1;
        }
    }
    outcomes
}

#[test]
fn a_damaged_model_gives_an_error_or_a_sound_scene() {
    for format in ["gltf", "obj", "ply", "stl"] {
        let outcomes = mutate(format, 3000, |bytes| {
            let Ok(mut model) = Model::from_bytes(bytes, "model", &Options::default()) else { return false };
            assert_sound(&model.scene);
            model.rig.pose(&mut model.scene, &model.rig.default_animations(), 0.4);
            assert_sound(&model.scene);
            true
        });
        assert!(outcomes.iter().all(|&count| count > 100), "{format}, refused and loaded: {outcomes:?}");
    }
}

#[test]
fn a_damaged_material_library_still_gives_a_sound_scene() {
    let (model, image) = (include_bytes!("../seeds/obj/house.obj"), png(1, 1, &[1, 2, 3, 4]));
    let loads = |bytes: &[u8]| open_beside(model, &[("a.mtl", bytes), ("a.tga", &image), ("b c.tga", &image)]).is_ok();
    assert_eq!(mutate("mtl", 500, loads), [0, 500]);
}
