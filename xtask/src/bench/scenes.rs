//! Scenes with any number of casters, lights, characters and triangles.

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
    // That scene's meshes are a floor and a cube.
    let mut scene = read_json("cases/cube-spot.gltf")?;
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

    write("cube.bin", &read("cases/cube.bin")?)?;
    write(&format!("field-{posts}-{point_lights}.gltf"), scene.to_string().as_bytes())
}

/// The timing scene's hundred walkers, this many times over. Each copy has its own skeleton, and is set a little aside.
pub fn crowd(copies: usize) -> Result<PathBuf> {
    let mut scene = read_json("timing/crowd-100-sun.gltf")?;
    let [nodes, skins, roots, channels] = ["/nodes", "/skins", "/scenes/0/nodes", "/animations/0/channels"];
    let list = |pointer: &str| scene.pointer(pointer).and_then(Value::as_array).cloned().ok_or(format!("no {pointer}"));
    let mut lists = [list(nodes)?, list(skins)?, list(roots)?, list(channels)?];
    let originals = lists.clone();
    for copy in 1..copies {
        let (first_node, first_skin) = (lists[0].len(), lists[1].len());
        let [mut nodes, mut skins, mut roots, mut channels] = originals.clone();
        for node in &mut nodes {
            renumber(node.get_mut("children"), first_node);
            renumber(node.get_mut("skin"), first_skin);
            // The floor, the sun and the camera are there already.
            let is_walker = node.get("skin").is_some();
            node.as_object_mut().into_iter().filter(|_| !is_walker).for_each(|node| {
                node.retain(|key, _| !["mesh", "camera", "extensions"].contains(&key.as_str()));
            });
        }
        skins.iter_mut().for_each(|skin| renumber(skin.get_mut("joints"), first_node));
        roots.iter_mut().for_each(|root| renumber(Some(root), first_node));
        channels.iter_mut().for_each(|channel| renumber(channel.pointer_mut("/target/node"), first_node));
        let [x, _, z] = spread(copy).map(|share| 2.0 * share - 1.0);
        nodes.push(json!({ "children": roots, "translation": [x, 0.0, z] }));
        let roots = vec![json!(first_node + nodes.len() - 1)];
        lists.iter_mut().zip([nodes, skins, roots, channels]).for_each(|(all, more)| all.extend(more));
    }
    for (pointer, list) in [nodes, skins, roots, channels].into_iter().zip(lists) {
        *scene.pointer_mut(pointer).ok_or(format!("no {pointer}"))? = list.into();
    }
    write("crowd-1-100.bin", &read("timing/crowd-1-100.bin")?)?;
    write(&format!("crowd-{copies}.gltf"), scene.to_string().as_bytes())
}

/// Adds to an index, or to each in a list.
fn renumber(indices: Option<&mut Value>, by: usize) {
    match indices {
        Some(Value::Array(list)) => list.iter_mut().for_each(|index| renumber(Some(index), by)),
        Some(index) => *index = json!(index.as_u64().map(|index| index + by as u64)),
        None => {}
    }
}

/// Steep hills 1 km across, rough at every scale, in `2 × side²` triangles.
pub fn terrain(side: u32) -> Result<PathBuf> {
    let (vertices, faces) = ((side + 1).pow(2), 2 * side.pow(2));
    let mut ply = format!(
        "ply\nformat binary_little_endian 1.0\nelement vertex {vertices}\nproperty float x\nproperty float y\n\
         property float z\nelement face {faces}\nproperty list uchar uint vertex_indices\nend_header\n"
    )
    .into_bytes();
    for vertex in 0..vertices {
        let [x, z] = [vertex % (side + 1), vertex / (side + 1)].map(|at| 1000.0 * at as f32 / side as f32);
        let wave = |octave: i32| {
            let ((sin, cos), scale) = ((2.4 * octave as f32).sin_cos(), 1.9_f32.powi(octave));
            50.0 / scale * (0.01 * scale * (x * cos + z * sin)).sin()
        };
        ply.extend([x, (0..9).map(wave).sum(), z].map(f32::to_le_bytes).as_flattened());
    }
    for first in (0..side).flat_map(|z| (0..side).map(move |x| z * (side + 1) + x)) {
        for corners in [[0, side + 1, 1], [1, side + 1, side + 2]] {
            ply.push(3);
            ply.extend(corners.map(|step| (first + step).to_le_bytes()).as_flattened());
        }
    }
    write(&format!("terrain-{side}.ply"), &ply)
}

fn read(name: &str) -> Result<Vec<u8>> {
    fs::read(shell::root().join("bench").join(name)).map_err(|cause| format!("{name}: {cause}"))
}

fn read_json(name: &str) -> Result<Value> {
    serde_json::from_slice(&read(name)?).map_err(|cause| format!("{name}: {cause}"))
}

fn write(name: &str, bytes: &[u8]) -> Result<PathBuf> {
    let folder = target_folder().join("bench");
    let written = fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(name), bytes));
    written.map(|()| folder.join(name)).map_err(|cause| format!("cannot write {name} in {}: {cause}", folder.display()))
}
