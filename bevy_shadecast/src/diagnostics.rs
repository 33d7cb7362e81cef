//! What shadows cost, in Bevy's `DiagnosticsStore`. Each figure is for one frame, over all cameras.

use bevy::diagnostic::{Diagnostic, DiagnosticPath, Diagnostics, RegisterDiagnostic};
use bevy::prelude::*;
use shadecast::Stats;

use crate::report::{Figures, Report};

/// Cascades, cube faces and spot maps that were drawn. A still scene has none.
pub const VIEWS_DRAWN: DiagnosticPath = DiagnosticPath::const_new("shadecast/views_drawn");
/// Draw calls into the maps.
pub const DRAW_CALLS: DiagnosticPath = DiagnosticPath::const_new("shadecast/draw_calls");
/// Triangles drawn into the maps, once for each view.
pub const TRIANGLES: DiagnosticPath = DiagnosticPath::const_new("shadecast/triangles");
/// Rays cast for cameras with a depth prepass. Rays that materials' shaders cast cannot be counted.
pub const RAYS: DiagnosticPath = DiagnosticPath::const_new("shadecast/rays");
/// MiB of maps, visibility buffers and geometry on the device.
pub const MEMORY: DiagnosticPath = DiagnosticPath::const_new("shadecast/memory");
/// Milliseconds that the device took to draw the maps, where it has timestamps.
pub const GPU_TIME: DiagnosticPath = DiagnosticPath::const_new("shadecast/gpu_time");
/// Entities that cast through shadecast.
pub const CASTERS: DiagnosticPath = DiagnosticPath::const_new("shadecast/casters");
/// Entities whose shadows wait for a mesh, a material or a texture. A loading screen can stay until there are none.
pub const WAITING_CASTERS: DiagnosticPath = DiagnosticPath::const_new("shadecast/waiting_casters");

pub(crate) fn install(app: &mut App) {
    for path in [VIEWS_DRAWN, DRAW_CALLS, TRIANGLES, RAYS, CASTERS, WAITING_CASTERS] {
        app.register_diagnostic(Diagnostic::new(path));
    }
    app.register_diagnostic(Diagnostic::new(MEMORY).with_suffix(" MiB"))
        .register_diagnostic(Diagnostic::new(GPU_TIME).with_suffix(" ms"))
        .add_systems(First, measure);
}

fn measure(report: Res<Report>, mut diagnostics: Diagnostics) {
    let Some(Figures { cameras, casters, waiting_casters }) = report.contents().figures.take() else { return };
    let sum = |figure: fn(&Stats) -> u64| cameras.iter().map(figure).sum::<u64>() as f64;
    diagnostics.add_measurement(&VIEWS_DRAWN, || sum(|stats| stats.views_drawn.into()));
    diagnostics.add_measurement(&DRAW_CALLS, || sum(|stats| stats.draw_calls.into()));
    diagnostics.add_measurement(&TRIANGLES, || sum(|stats| stats.triangles));
    diagnostics.add_measurement(&RAYS, || sum(|stats| stats.rays));
    diagnostics.add_measurement(&CASTERS, || casters as f64);
    diagnostics.add_measurement(&WAITING_CASTERS, || waiting_casters as f64);
    // Every camera reports the memory of all cameras, so the bytes are not summed.
    if let Some(last) = cameras.last() {
        let bytes = last.map_bytes + last.screen_bytes + last.geometry_bytes;
        diagnostics.add_measurement(&MEMORY, || bytes as f64 / f64::from(1 << 20));
    }
    if let Some(time) = cameras.iter().filter_map(|stats| stats.gpu_time).reduce(|a, b| a + b) {
        diagnostics.add_measurement(&GPU_TIME, || time.as_secs_f64() * 1e3);
    }
}
