//! `shadecast bench`.

use std::time::{Duration, Instant};

use glam::{DMat4, DVec3};
use serde_json::{Value, json};
use shadecast::{PassTimes, Stats};
use shadecast_render::{Frame, Renderer};
use shadecast_scene::Scene;

use crate::args::{self, Call};
use crate::backend;
use crate::console::{Console, Failure, print};
use crate::info::{mebibytes, table};
use crate::playback::{self, FRAME_TIME};
use crate::stage::Stage;

/// Enough to compile every shader, fit the maps to the depth buffer, and tell moving casters from still ones.
const WARM_UP_PAIRS: u32 = 4;
/// In radians.
const SWAY: f64 = 0.002;
/// How far a moving caster goes, as a share of its own radius.
const STRIDE: f64 = 0.02;

struct Pair {
    with_ms: f64,
    without_ms: f64,
    prepare_ms: f64,
    stats: Stats,
}

pub fn run(call: &Call, options: &args::Bench, console: &mut Console) -> Result<(), Failure> {
    let gpu = backend::gpu(call.common.backend, "bench")?;
    let Stage { scene, mut frame, script, .. } = Stage::new(call, console)?.with_triangles()?;
    // Metering again whenever a lamp moved would count as the shadows' cost.
    (frame.samples, frame.key_illuminance) = (1, Some(script.key_illuminance(&scene)));
    let movers = movers(&scene, options.moving);
    let mut renderer = Renderer::new(gpu, scene, call.settings.clone())?.with_images_freed();
    let rest = frame.camera.world_from_view;

    let mut pairs = Vec::new();
    let total = WARM_UP_PAIRS.saturating_add(options.frames);
    for step in 0..total {
        console.progress("pair", step as usize, total as usize);
        frame.camera.world_from_view = rest;
        if options.animate {
            let time = call.common.time.unwrap_or(0.0) + f64::from(step) * FRAME_TIME;
            playback::pose(&mut renderer, &script, &mut frame, time)?;
            // The renderer's own new vertices go up now, or they would count as a cost of shadows.
            frame.shadows = false;
            renderer.settle(&frame)?;
        }
        let (sin, cos) = f64::from(step).sin_cos();
        frame.camera.world_from_view *= DMat4::from_rotation_y(SWAY * sin);
        for &(instance, stride) in &movers {
            let shift = DMat4::from_translation(DVec3::new(sin, 0.0, cos) * stride);
            renderer.set_transform(instance, shift * renderer.scene().instances[instance].world_from_mesh)?;
        }
        let with_ms = time(&mut renderer, &mut frame, true)?;
        let (prepare_ms, stats) = (milliseconds(renderer.prepare_time()), renderer.shadows().stats());
        let without_ms = time(&mut renderer, &mut frame, false)?;
        if step >= WARM_UP_PAIRS {
            console.notice(renderer.notices());
            pairs.push(Pair { with_ms, without_ms, prepare_ms, stats });
        }
    }
    console.progress("pair", 1, 1);

    let report = Report { renderer: &renderer, size: frame.size, movers: movers.len(), pairs };
    if options.json { print(report.as_json()) } else { print(report.as_text()) }
}

/// Wall time until the device is idle.
fn time(renderer: &mut Renderer, frame: &mut Frame, shadows: bool) -> Result<f64, Failure> {
    frame.shadows = shadows;
    let start = Instant::now();
    renderer.draw(frame)?;
    renderer.gpu().wait()?;
    Ok(milliseconds(start.elapsed()))
}

/// The instances that move, spread evenly through the scene's list, each with how far.
fn movers(scene: &Scene, fraction: f64) -> Vec<(usize, f64)> {
    let radii: Vec<_> = scene.meshes.iter().map(|mesh| mesh.bounds().map_or(0.0, |bounds| bounds.radius())).collect();
    let total = scene.instances.len();
    let count = ((total as f64 * fraction).round() as usize).max(usize::from(fraction > 0.0));
    let mover = |nth: usize| {
        let index = (2 * nth + 1) * total / (2 * count);
        let instance = &scene.instances[index];
        let scale = instance.world_from_mesh.transform_vector3(DVec3::ONE.normalize()).length();
        (index, radii[instance.mesh] * scale * STRIDE)
    };
    (0..count).map(mover).collect()
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_nanos() as f64 / 1e6
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    Some((values.get(values.len() / 2)? + values[(values.len() - 1) / 2]) / 2.0)
}

struct Report<'a> {
    renderer: &'a Renderer,
    size: [u32; 2],
    movers: usize,
    pairs: Vec<Pair>,
}

impl Report<'_> {
    fn median(&self, of: impl Fn(&Pair) -> f64) -> f64 {
        median(self.pairs.iter().map(of)).unwrap_or(0.0)
    }

    /// The median of one of the library's counts, rounded up.
    fn count(&self, of: impl Fn(&Stats) -> u64) -> u64 {
        self.median(|pair| of(&pair.stats) as f64).ceil() as u64
    }

    fn gpu_ms(&self) -> Option<f64> {
        median(self.pairs.iter().filter_map(|pair| pair.stats.gpu_time).map(milliseconds))
    }

    /// The median milliseconds of each pass, by its name. There are none without timestamps.
    fn pass_ms(&self) -> impl Iterator<Item = (&'static str, f64)> {
        PassTimes::default().named().enumerate().filter_map(|(index, (name, _))| {
            let times = self.pairs.iter().filter_map(|pair| pair.stats.pass_times?.named().nth(index));
            Some((name, median(times.map(|(_, time)| milliseconds(time)))?))
        })
    }

    fn as_json(&self) -> Value {
        json!({
            "adapter": backend::describe(self.renderer.gpu()),
            "filter": self.renderer.shadows().filter().to_string(),
            "rays": self.renderer.shadows().rays().to_string(),
            "size": self.size,
            "moving_casters": self.movers,
            "pairs_ms": self.pairs.iter().map(|pair| [pair.with_ms, pair.without_ms]).collect::<Vec<_>>(),
            "frame_ms": self.median(|pair| pair.with_ms),
            "shadow_ms": self.median(|pair| pair.with_ms - pair.without_ms),
            "prepare_ms": self.median(|pair| pair.prepare_ms),
            "stats": {
                "views_drawn": self.count(|stats| stats.views_drawn.into()),
                "views_reused": self.count(|stats| stats.views_reused.into()),
                "draw_calls": self.count(|stats| stats.draw_calls.into()),
                "caster_draws": self.count(|stats| stats.caster_draws.into()),
                "triangles": self.count(|stats| stats.triangles),
                "edges": self.count(|stats| stats.edges),
                "texels": self.count(|stats| stats.texels),
                "rays": self.count(|stats| stats.rays),
                "screen_bytes": self.count(|stats| stats.screen_bytes),
                "map_bytes": self.count(|stats| stats.map_bytes),
                "stored_bytes": self.count(|stats| stats.stored_bytes),
                "geometry_bytes": self.count(|stats| stats.geometry_bytes),
                "light_uploads": self.count(|stats| stats.light_uploads.into()),
                "dispatches": self.count(|stats| stats.dispatches.into()),
                "copies": self.count(|stats| stats.copies.into()),
                "screen_dispatches": self.count(|stats| stats.screen_dispatches.into()),
                "screen_copies": self.count(|stats| stats.screen_copies.into()),
                "resources_made": self.count(|stats| stats.resources_made.into()),
                "pipelines_built": self.count(|stats| stats.pipelines_built.into()),
                "gpu_ms": self.gpu_ms(),
                "pass_ms": self.gpu_ms().map(|_| Value::from_iter(self.pass_ms())),
            },
            "notices": self.renderer.notices(),
        })
    }

    fn as_text(&self) -> String {
        let time = |ms: f64| format!("{ms:.2} ms");
        let (drawn, reused) =
            (self.count(|stats| stats.views_drawn.into()), self.count(|stats| stats.views_reused.into()));
        let mut rows = vec![
            ("adapter", backend::name(self.renderer.gpu())),
            ("filter", self.renderer.shadows().filter().to_string()),
            ("frame", time(self.median(|pair| pair.with_ms))),
            ("shadows", time(self.median(|pair| pair.with_ms - pair.without_ms))),
            ("prepare", time(self.median(|pair| pair.prepare_ms))),
        ];
        rows.extend(self.gpu_ms().map(|ms| ("GPU passes", time(ms))));
        let passes = self.pass_ms().filter(|(_, ms)| *ms > 0.0);
        let passes: Vec<_> = passes.map(|(name, ms)| (format!("  {}", name.replace('_', " ")), ms)).collect();
        rows.extend(passes.iter().map(|(name, ms)| (name.as_str(), time(*ms))));
        let share = |all: fn(&Stats) -> u32, of_screen: fn(&Stats) -> u32| {
            let [all, of_screen] = [all, of_screen].map(|of| self.count(|stats| of(stats).into()));
            format!("{all}, {of_screen} in the screen pass")
        };
        let (resources, pipelines) =
            (self.count(|stats| stats.resources_made.into()), self.count(|stats| stats.pipelines_built.into()));
        rows.extend([
            ("views", format!("{drawn} drawn, {reused} reused")),
            ("draw calls", self.count(|stats| stats.draw_calls.into()).to_string()),
            ("dispatches", share(|stats| stats.dispatches, |stats| stats.screen_dispatches)),
            ("copies", share(|stats| stats.copies, |stats| stats.screen_copies)),
            ("created", format!("{resources} buffers or textures, {pipelines} pipelines")),
            ("triangles", self.count(|stats| stats.triangles).to_string()),
            ("texels", self.count(|stats| stats.texels).to_string()),
            ("rays", format!("{}, {}", self.count(|stats| stats.rays), self.renderer.shadows().rays())),
            ("screen pass", mebibytes(self.count(|stats| stats.screen_bytes))),
            ("maps", mebibytes(self.count(|stats| stats.map_bytes))),
            ("geometry", mebibytes(self.count(|stats| stats.geometry_bytes))),
        ]);
        table(&rows)
    }
}
