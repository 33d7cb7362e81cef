//! `shadecast info`.

use glam::DVec3;
use serde_json::{Map, Value, json};
use shadecast::Settings;
use shadecast_render::{Pass, Renderer};
use shadecast_scene::Scene;

use crate::args::{self, Call};
use crate::backend;
use crate::console::{Console, Failure, print, printable};
use crate::stage::{Stage, kind_name};

pub fn run(call: &Call, options: &args::Info, console: &mut Console) -> Result<(), Failure> {
    let mut stage = Stage::new(call, console)?;
    stage.frame.pass = Pass::Visibility;
    if options.wgsl {
        let gpu = backend::gpu(call.common.backend, "info --wgsl")?;
        let renderer = Renderer::new(gpu, stage.scene, call.settings.clone())?;
        console.notice(renderer.notices());
        return print(renderer.shadows().wgsl(0).trim_end_matches('\n'));
    }
    let mut renderer = None;
    if let Some(gpu) = backend::gpu_or_cpu(call.common.backend, console)? {
        let renderer = renderer.insert(Renderer::new(gpu, stage.scene.clone(), call.settings.clone())?);
        // The second frame's maps are fitted to the first one's depth, as a picture's are.
        renderer.settle(&stage.frame)?;
        renderer.settle(&stage.frame)?;
        console.notice(renderer.notices());
    }
    let renderer = renderer.as_ref();
    if options.json { print(as_json(call, &stage, renderer)) } else { print(as_text(&stage, renderer)) }
}

fn as_json(call: &Call, stage: &Stage, renderer: Option<&Renderer>) -> Value {
    let scene = &stage.scene;
    let shadows = renderer.map(Renderer::shadows);
    let settings = shadows.map_or(&call.settings, |shadows| shadows.settings());
    let settings: Map<_, _> =
        Settings::FIELDS.iter().map(|field| (field.name.to_owned(), settings.get(field.name).into())).collect();
    let lights = scene
        .lights
        .iter()
        .map(|light| json!({"name": light.name, "kind": kind_name(light), "shadows": light.shadows}));
    let animations = stage.script.rig.animations().iter().map(|a| json!({"name": a.name, "seconds": a.duration}));
    json!({
        "scene": stage.name,
        "adapter": renderer.map(|renderer| backend::describe(renderer.gpu())),
        "filter": shadows.map(|shadows| shadows.filter().to_string()),
        "rays": shadows.map(|shadows| shadows.rays().to_string()),
        "settings": settings,
        "screen_bytes": shadows.map_or(0, |shadows| shadows.stats().screen_bytes),
        "map_bytes": shadows.map_or(0, |shadows| shadows.stats().map_bytes),
        "geometry_bytes": shadows.map_or(0, |shadows| shadows.stats().geometry_bytes),
        "triangles": scene.triangles(),
        "meshes": scene.meshes.len(),
        "instances": scene.instances.len(),
        "materials": scene.materials.len(),
        "images": scene.images.len(),
        "cameras": scene.cameras.len(),
        "animations": animations.collect::<Vec<_>>(),
        "lights": lights.collect::<Vec<_>>(),
        "bounds": bounds(scene).map(|bounds| json!({"min": bounds[0].to_array(), "max": bounds[1].to_array()})),
        "warnings": scene.warnings,
        "left_out": stage.left_out,
        "notices": ([stage.notices.clone(), renderer.map(Renderer::notices).unwrap_or_default()].concat()),
    })
}

fn as_text(stage: &Stage, renderer: Option<&Renderer>) -> String {
    let scene = &stage.scene;
    let mut rows = match renderer {
        None => vec![("adapter", "none: the CPU ray tracer".to_owned())],
        Some(renderer) => vec![
            ("adapter", backend::name(renderer.gpu())),
            ("filter", renderer.shadows().filter().to_string()),
            ("rays", renderer.shadows().rays().to_string()),
            ("maps", mebibytes(renderer.shadows().stats().map_bytes)),
            ("geometry", mebibytes(renderer.shadows().stats().geometry_bytes)),
        ],
    };
    let count = |kind: &str| format!("{} {kind}", scene.lights.iter().filter(|light| kind_name(light) == kind).count());
    rows.extend([
        ("scene", stage.name.clone()),
        ("triangles", scene.triangles().to_string()),
        ("meshes", scene.meshes.len().to_string()),
        ("instances", scene.instances.len().to_string()),
        ("materials", scene.materials.len().to_string()),
        ("images", scene.images.len().to_string()),
        ("cameras", scene.cameras.len().to_string()),
        ("lights", ["sun", "point", "spot"].map(count).join(", ")),
    ]);
    rows.extend(bounds(scene).map(|[min, max]| ("bounds", format!("{} to {}", min.as_vec3(), max.as_vec3()))));
    let animations = stage.script.rig.animations().iter().enumerate();
    rows.extend(animations.map(|(index, a)| ("animation", format!("{index}: {:.2} s {}", a.duration, a.name))));
    rows.extend(stage.left_out.iter().map(|line| ("left out", line.clone())));
    table(&rows)
}

/// The lowest and highest corners, where the file has them.
fn bounds(scene: &Scene) -> Option<[DVec3; 2]> {
    scene.bounds().map(|bounds| [bounds.min, bounds.max].map(|corner| corner + scene.origin))
}

pub fn mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

/// Names and values in two columns.
pub fn table(rows: &[(&str, String)]) -> String {
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    rows.iter().map(|(name, value)| format!("{name:width$}  {}", printable(value))).collect::<Vec<_>>().join("\n")
}
