//! `shadecast audit`.

use serde_json::{Value, json};
use shadecast_render::{Audit, Renderer, Score, Tracer};
use shadecast_scene::Scene;

use crate::args::{self, Call};
use crate::console::{Console, Failure, print};
use crate::output::Output;
use crate::stage::{Stage, kind_name};
use crate::{backend, playback};

/// Errors for each 10,000 scored pixels, and the share of those pixels that were traced.
#[derive(Clone, Copy, Default)]
struct Rates {
    too_dark: f64,
    too_light: f64,
    wrong: f64,
    stains: f64,
    traced: f64,
}

struct Row {
    light: usize,
    scored: u64,
    rates: Rates,
}

pub fn run(call: &Call, options: &args::Audit, console: &mut Console) -> Result<(), Failure> {
    let output = options.output.as_deref().map(Output::new).transpose()?;
    let gpu = backend::gpu(call.common.backend, "audit")?;
    let mut stage = Stage::new(call, console)?.with_triangles()?;
    stage.show_light(options.light.unwrap_or(0))?;
    let lights = options.light.map_or(0..stage.scene.lights.len(), |light| light..light + 1);

    let mut renderer = Renderer::new(gpu, stage.scene.clone(), call.settings.clone())?;
    playback::lead_in(&mut renderer, &stage.script, &stage.frame, call.common.time, options.lead_in)?;
    let tracer = Tracer::new(stage.scene.clone(), call.settings.clone());
    let mut audit = Audit::new(&mut renderer, &tracer, &stage.frame)?;
    let mut rows = Vec::new();
    for light in lights.clone() {
        console.progress("light", rows.len(), lights.len());
        rows.push(Row::new(light, audit.score(light)?));
    }
    console.progress("light", 1, 1);
    if let Some(output) = output {
        output.write(&audit.differences())?;
    }
    console.notice(renderer.notices());

    if options.json {
        print(as_json(&rows, &stage, &renderer))?;
    } else {
        print(as_text(&rows, &stage.scene))?;
    }
    verdict(&rows, options.max_wrong, console)
}

fn verdict(rows: &[Row], max_wrong: Option<f64>, console: &mut Console) -> Result<(), Failure> {
    const NOTHING_SCORED: &str = "no pixel was scored: the camera sees nothing that the light faces";
    match (worst(rows), max_wrong) {
        (None, Some(_)) => return Err(Failure::Failed(NOTHING_SCORED.to_owned())),
        (None, None) => console.warn([NOTHING_SCORED]),
        (Some(Row { light, rates: Rates { wrong, .. }, .. }), Some(limit)) if *wrong > limit => {
            let why = format!("light {light} has {wrong:.2} wrong pixels in 10,000, and --max-wrong is {limit}");
            return Err(Failure::Failed(why));
        }
        _ => {}
    }
    Ok(())
}

impl Row {
    fn new(light: usize, score: Score) -> Self {
        let rates = Rates {
            too_dark: score.per_10k(score.too_dark),
            too_light: score.per_10k(score.too_light),
            wrong: score.per_10k(score.wrong()),
            stains: score.per_10k(score.stains),
            traced: score.per_10k(score.traced) / 1e4,
        };
        Self { light, scored: score.scored, rates }
    }
}

impl Rates {
    fn as_json(self) -> Value {
        let Self { too_dark, too_light, wrong, stains, traced } = self;
        json!({"too_dark": too_dark, "too_light": too_light, "wrong": wrong, "stains": stains, "traced": traced})
    }

    fn as_text(self) -> String {
        let Self { too_dark, too_light, wrong, stains, traced } = self;
        format!("{too_dark:10.2}{too_light:11.2}{wrong:9.2}{stains:9.2}{:8.1}%", traced * 100.0)
    }
}

fn worst(rows: &[Row]) -> Option<&Row> {
    rows.iter().rev().filter(|row| row.scored > 0).max_by(|a, b| a.rates.wrong.total_cmp(&b.rates.wrong))
}

/// Over the lights that have scored pixels, each counting the same.
fn mean(rows: &[Row]) -> Rates {
    let count = rows.iter().filter(|row| row.scored > 0).count().max(1) as f64;
    let of = |rate: fn(&Rates) -> f64| rows.iter().map(|row| rate(&row.rates)).sum::<f64>() / count;
    Rates {
        too_dark: of(|rates| rates.too_dark),
        too_light: of(|rates| rates.too_light),
        wrong: of(|rates| rates.wrong),
        stains: of(|rates| rates.stains),
        traced: of(|rates| rates.traced),
    }
}

fn as_json(rows: &[Row], stage: &Stage, renderer: &Renderer) -> Value {
    let entry = |row: &Row| {
        let light = &stage.scene.lights[row.light];
        let mut entry = row.rates.as_json();
        entry["light"] = row.light.into();
        entry["name"] = light.name.as_str().into();
        entry["kind"] = kind_name(light).into();
        entry["scored"] = row.scored.into();
        entry
    };
    json!({
        "adapter": backend::describe(renderer.gpu()),
        "filter": renderer.shadows().filter().to_string(),
        "size": stage.frame.size,
        "lights": rows.iter().map(entry).collect::<Vec<_>>(),
        "mean": mean(rows).as_json(),
        "worst": worst(rows).map(entry),
        "map_bytes": renderer.shadows().stats().map_bytes,
        "notices": ([stage.notices.clone(), renderer.notices()].concat()),
    })
}

fn as_text(rows: &[Row], scene: &Scene) -> String {
    let mut lines = vec!["light  kind     scored  too dark  too light    wrong   stains   traced".to_owned()];
    for Row { light, scored, rates } in rows {
        lines.push(format!("{light:5}  {:5}{scored:10}{}", kind_name(&scene.lights[*light]), rates.as_text()));
    }
    if rows.len() > 1 {
        lines.push(format!("{:22}{}", " mean", mean(rows).as_text()));
    }
    lines.push("Errors are per 10,000 scored pixels.".to_owned());
    lines.join("\n")
}
