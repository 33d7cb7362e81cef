//! Scenes with any number of casters and lights.

use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::target_folder;
use crate::shell::{self, Result};

/// Points that spread evenly through the unit cube, however many are taken: an additive recurrence.
pub fn spread(index: usize) -> [f64; 3] {
    const ROOT: f64 = 1.220_744_084_605_759_5;
    [1, 2, 3].map(|power| (0.5 + index as f64 / ROOT.powi(power)).fract())
}

/// Posts on a 100 m field, which thin as they multiply, under a sun or under point lights of 12 m range.
pub fn field(posts: usize, point_lights: usize) -> Result<PathBuf> {
    let read =
        |name: &str| fs::read(shell::root().join("bench/cases").join(name)).map_err(|cause| format!("{name}: {cause}"));
    // That scene's meshes are a floor and a cube.
    let mut scene: Value = serde_json::from_slice(&read("cube-spot.gltf")?).map_err(|cause| cause.to_string())?;
    let on_field = |index, height| [spread(index)[0] * 100.0 - 50.0, height, spread(index)[1] * 100.0 - 50.0];
    let pitch = |degrees: f64| [-(degrees / 2.0).to_radians().sin(), 0.0, 0.0, (degrees / 2.0).to_radians().cos()];
    let with_light = json!({ "KHR_lights_punctual": { "light": 0 } });

    let width = 20.0 / (posts as f64).sqrt();
    let mut nodes = vec![
        json!({ "mesh": 0, "scale": [110, 1, 110] }),
        json!({ "camera": 0, "translation": [0, 25, 65], "rotation": pitch(30.0) }),
    ];
    nodes.extend((0..posts).map(
        |index| json!({ "mesh": 1, "translation": on_field(index, width * 2.0), "scale": [width, width * 4.0, width] }),
    ));
    let light = if point_lights == 0 {
        nodes.push(json!({ "extensions": with_light, "rotation": [-0.35, 0.35, 0.146_446_6, 0.856_477_3] }));
        json!({ "type": "directional", "intensity": 3 })
    } else {
        // Every count fills the same 32 places, a little higher each time round, so that each light's work is alike.
        let place = |index: usize| on_field(index % 32, 4.0 + (index / 32) as f64 * 0.01);
        nodes.extend((0..point_lights).map(|index| json!({ "extensions": with_light, "translation": place(index) })));
        json!({ "type": "point", "intensity": 30, "range": 12 })
    };
    scene["extensions"]["KHR_lights_punctual"]["lights"] = json!([light]);
    scene["scenes"] = json!([{ "nodes": (0..nodes.len()).collect::<Vec<_>>() }]);
    scene["nodes"] = nodes.into();

    let (folder, buffer) = (target_folder().join("bench"), read("cube.bin")?);
    let path = folder.join(format!("field-{posts}-{point_lights}.gltf"));
    let written = fs::create_dir_all(&folder)
        .and_then(|()| fs::write(folder.join("cube.bin"), buffer))
        .and_then(|()| fs::write(&path, scene.to_string()));
    written.map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
    Ok(path)
}
