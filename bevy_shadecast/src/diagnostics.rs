//! What shadows cost, in Bevy's `DiagnosticsStore`. Each figure is for one frame, over all cameras.

use std::time::Duration;

use bevy::diagnostic::{Diagnostic, DiagnosticPath, Diagnostics, RegisterDiagnostic};
use bevy::prelude::*;
use shadecast::{PassTimes, Stats};

use crate::report::{Figures, Report};

/// Cascades, cube faces and spot maps that were drawn. A still scene has none.
pub const VIEWS_DRAWN: DiagnosticPath = DiagnosticPath::const_new("shadecast/views_drawn");
/// Draw calls into the maps.
pub const DRAW_CALLS: DiagnosticPath = DiagnosticPath::const_new("shadecast/draw_calls");
/// Triangles drawn into the maps, once for each view.
pub const TRIANGLES: DiagnosticPath = DiagnosticPath::const_new("shadecast/triangles");
/// Rays cast for cameras with a depth prepass. Rays that materials' shaders cast cannot be counted.
pub const RAYS: DiagnosticPath = DiagnosticPath::const_new("shadecast/rays");
/// Compute dispatches.
pub const DISPATCHES: DiagnosticPath = DiagnosticPath::const_new("shadecast/dispatches");
/// Uploads, copies and read-backs.
pub const COPIES: DiagnosticPath = DiagnosticPath::const_new("shadecast/copies");
/// Buffers and textures that were created.
pub const RESOURCES_MADE: DiagnosticPath = DiagnosticPath::const_new("shadecast/resources_made");
/// The library's own pipelines that were built. Each may stall a frame.
pub const PIPELINES_BUILT: DiagnosticPath = DiagnosticPath::const_new("shadecast/pipelines_built");
/// MiB of maps, visibility buffers and geometry on the device.
pub const MEMORY: DiagnosticPath = DiagnosticPath::const_new("shadecast/memory");
/// Milliseconds that the device took for all of the passes below, where it has timestamps.
pub const GPU_TIME: DiagnosticPath = DiagnosticPath::const_new("shadecast/gpu_time");
/// Milliseconds of skinning, morphing and refitting.
pub const DEFORM_TIME: DiagnosticPath = DiagnosticPath::const_new("shadecast/deform_time");
/// Milliseconds of drawing the maps.
pub const MAPS_TIME: DiagnosticPath = DiagnosticPath::const_new("shadecast/maps_time");
/// Milliseconds of the screen pass.
pub const SCREEN_TIME: DiagnosticPath = DiagnosticPath::const_new("shadecast/screen_time");
/// Milliseconds of the blur.
pub const BLUR_TIME: DiagnosticPath = DiagnosticPath::const_new("shadecast/blur_time");
/// Milliseconds of summarising depth buffers.
pub const SUMMARY_TIME: DiagnosticPath = DiagnosticPath::const_new("shadecast/summary_time");
/// Entities that cast through shadecast.
pub const CASTERS: DiagnosticPath = DiagnosticPath::const_new("shadecast/casters");
/// Entities whose shadows wait for a mesh, a material or a texture. A loading screen can stay until there are none.
pub const WAITING_CASTERS: DiagnosticPath = DiagnosticPath::const_new("shadecast/waiting_casters");

pub(crate) fn install(app: &mut App) {
    for path in [
        VIEWS_DRAWN,
        DRAW_CALLS,
        TRIANGLES,
        RAYS,
        DISPATCHES,
        COPIES,
        RESOURCES_MADE,
        PIPELINES_BUILT,
        CASTERS,
        WAITING_CASTERS,
    ] {
        app.register_diagnostic(Diagnostic::new(path));
    }
    for path in [GPU_TIME, DEFORM_TIME, MAPS_TIME, SCREEN_TIME, BLUR_TIME, SUMMARY_TIME] {
        app.register_diagnostic(Diagnostic::new(path).with_suffix(" ms"));
    }
    app.register_diagnostic(Diagnostic::new(MEMORY).with_suffix(" MiB")).add_systems(First, measure);
}

fn measure(report: Res<Report>, mut diagnostics: Diagnostics) {
    let Some(Figures { cameras, casters, waiting_casters }) = report.contents().figures.take() else { return };
    let sum = |figure: fn(&Stats) -> u64| cameras.iter().map(figure).sum::<u64>() as f64;
    diagnostics.add_measurement(&VIEWS_DRAWN, || sum(|stats| stats.views_drawn.into()));
    diagnostics.add_measurement(&DRAW_CALLS, || sum(|stats| stats.draw_calls.into()));
    diagnostics.add_measurement(&TRIANGLES, || sum(|stats| stats.triangles));
    diagnostics.add_measurement(&RAYS, || sum(|stats| stats.rays));
    diagnostics.add_measurement(&DISPATCHES, || sum(|stats| stats.dispatches.into()));
    diagnostics.add_measurement(&COPIES, || sum(|stats| stats.copies.into()));
    diagnostics.add_measurement(&RESOURCES_MADE, || sum(|stats| stats.resources_made.into()));
    diagnostics.add_measurement(&PIPELINES_BUILT, || sum(|stats| stats.pipelines_built.into()));
    diagnostics.add_measurement(&CASTERS, || casters as f64);
    diagnostics.add_measurement(&WAITING_CASTERS, || waiting_casters as f64);
    // Every camera reports the memory of all cameras, so the bytes are not summed.
    if let Some(last) = cameras.last() {
        let bytes = last.map_bytes + last.screen_bytes + last.geometry_bytes;
        diagnostics.add_measurement(&MEMORY, || bytes as f64 / f64::from(1 << 20));
    }
    if let Some(time) = cameras.iter().filter_map(|stats| stats.gpu_time).reduce(|a, b| a + b) {
        diagnostics.add_measurement(&GPU_TIME, || time.as_secs_f64() * 1e3);
        let milliseconds = |part: fn(PassTimes) -> Duration| {
            cameras.iter().filter_map(|stats| stats.pass_times).map(part).sum::<Duration>().as_secs_f64() * 1e3
        };
        diagnostics.add_measurement(&DEFORM_TIME, || milliseconds(|times| times.deform));
        diagnostics.add_measurement(&MAPS_TIME, || milliseconds(|times| times.maps));
        diagnostics.add_measurement(&SCREEN_TIME, || milliseconds(|times| times.screen()));
        diagnostics.add_measurement(&BLUR_TIME, || milliseconds(|times| times.blur));
        diagnostics.add_measurement(&SUMMARY_TIME, || milliseconds(|times| times.summary));
    }
}
