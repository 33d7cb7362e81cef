//! Files from real exporters, against the triangle counts in their `CREDITS.md`.

use std::fs;
use std::path::PathBuf;

use shadecast_scene::load;

use crate::model::assert_sound;

#[test]
#[ignore = "needs the folder of public models in SHADECAST_DATA"]
fn triangle_counts_match_the_credits() {
    let data = PathBuf::from(std::env::var_os("SHADECAST_DATA").expect("SHADECAST_DATA is not set"));
    let credits = fs::read_to_string(data.join("CREDITS.md")).unwrap();
    let (mut checked, mut failures) = (0, Vec::new());
    for row in credits.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let name = cells[1].trim_matches('`');
        let counts: Vec<u64> =
            cells[5].split('/').map(|count| count.trim().replace(',', "").parse().unwrap()).collect();
        for path in fs::read_dir(data.join(name)).unwrap().map(|entry| entry.unwrap().path()) {
            if !path.extension().is_some_and(|extension| ["gltf", "glb", "obj"].iter().any(|model| extension == *model))
            {
                continue;
            }
            match load(&path).inspect(assert_sound) {
                Ok(scene)
                    if scene
                        .warnings
                        .iter()
                        .any(|warning| warning.starts_with("image") || warning.contains("a texture is")) =>
                {
                    failures.push(format!("{name}: {:?}", scene.warnings));
                }
                Ok(scene) if counts.contains(&scene.triangles()) => checked += 1,
                Ok(scene) => failures.push(format!("{name}: {} triangles, not {counts:?}", scene.triangles())),
                Err(error) => failures.push(error.to_string()),
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert_eq!(checked, 117);
}
