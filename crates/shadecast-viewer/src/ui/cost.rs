//! The plot of frame times, and what the shadows cost.

use std::time::Duration;

use eframe::egui::{Align2, Button, FontId, Grid, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};

use super::style;
use crate::history::{History, Sample};

/// A row's name and help, how it is measured, and how a measure is written.
type Row = (&'static str, &'static str, fn(&Sample) -> Option<f64>, fn(f64) -> String);

const ROWS: [Row; 6] = [
    (
        "Frame",
        "The whole window's frame, with both sides of a split and any wait for the display.",
        |sample| Some(milliseconds(sample.time)),
        |time| format!("{time:.1} ms"),
    ),
    (
        "Planning, CPU",
        "The library's time to fit the maps and cull the casters.",
        |sample| Some(milliseconds(sample.prepare)),
        fine_time,
    ),
    (
        "Shadows, GPU",
        "The device's time for all of the library's passes, where it has timestamps.",
        |sample| sample.stats.gpu_time.map(milliseconds),
        fine_time,
    ),
    (
        "Draw calls",
        "The library's draw calls. A map in which nothing has changed is not drawn again.",
        |sample| Some(sample.stats.draw_calls.into()),
        whole,
    ),
    ("Texels drawn", "Texels in the maps that were drawn.", |sample| Some(sample.stats.texels as f64), whole),
    (
        "Memory",
        "The maps, the visibility buffer, and the library's meshes, masks and ray-tracing data.",
        |sample| Some((sample.stats.map_bytes + sample.stats.screen_bytes + sample.stats.geometry_bytes) as f64),
        |bytes| {
            if bytes < 1e6 { format!("{:.0} KiB", bytes / 1024.0) } else { format!("{:.1} MiB", bytes / 1_048_576.0) }
        },
    ),
];

/// Rows that are shown on request, since they would crowd out the settings.
const DETAILS: [Row; 8] = [
    (
        "Deforming, GPU",
        "Skinning, morphing and refitting.",
        |sample| sample.stats.pass_times.map(|times| milliseconds(times.deform)),
        fine_time,
    ),
    (
        "Maps, GPU",
        "Drawing the maps.",
        |sample| sample.stats.pass_times.map(|times| milliseconds(times.maps)),
        fine_time,
    ),
    (
        "Screen pass, GPU",
        "Settling tiles and pixels from the maps, casting rays, and denoising.",
        |sample| sample.stats.pass_times.map(|times| milliseconds(times.screen())),
        fine_time,
    ),
    (
        "Blur, GPU",
        "Blurring the shadows' edges.",
        |sample| sample.stats.pass_times.map(|times| milliseconds(times.blur)),
        fine_time,
    ),
    (
        "Depth summary, GPU",
        "Summarising the depth buffer, to fit later maps.",
        |sample| sample.stats.pass_times.map(|times| milliseconds(times.summary)),
        fine_time,
    ),
    ("Dispatches", "The library's compute dispatches.", |sample| Some(sample.stats.dispatches.into()), whole),
    ("Copies", "The library's uploads, copies and read-backs.", |sample| Some(sample.stats.copies.into()), whole),
    (
        "Created",
        "Buffers, textures and pipelines that the library created. Each may stall a frame.",
        |sample| Some((sample.stats.resources_made + sample.stats.pipelines_built).into()),
        whole,
    ),
];

pub fn show(ui: &mut Ui, history: &History, shows_details: &mut bool) {
    let pointed = plot(ui, history);
    let sample = pointed.or(history.samples.back());
    Grid::new("cost").min_col_width(84.0).min_row_height(0.0).spacing([6.0, 1.0]).show(ui, |ui| {
        *shows_details ^= ui.add(Button::selectable(*shows_details, "details").small()).clicked();
        for heading in [if pointed.is_some() { "this frame" } else { "last frame" }, "peak"] {
            ui.weak(heading);
        }
        ui.end_row();
        for (name, help, measure, write) in ROWS.into_iter().chain(DETAILS.into_iter().filter(|_| *shows_details)) {
            ui.label(name).on_hover_text(help);
            for value in [sample.and_then(measure), history.samples.iter().filter_map(measure).reduce(f64::max)] {
                ui.label(RichText::new(value.map_or_else(|| "-".to_owned(), write)).color(style::TEXT));
            }
            ui.end_row();
        }
    });
}

/// A bar for each frame, newest on the right. Returns the frame under the pointer.
fn plot<'a>(ui: &mut Ui, history: &'a History) -> Option<&'a Sample> {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), 48.0), Sense::hover());
    let area = response.rect;
    painter.rect_filled(area, 3.0, style::BACKDROP);

    // A few slow frames, such as those that compile shaders, must not flatten the rest.
    let mut times: Vec<_> = history.samples.iter().map(|sample| milliseconds(sample.time)).collect();
    times.sort_by(f64::total_cmp);
    let usual = times.get(times.len() * 3 / 4).copied().unwrap_or(0.0);
    let top = (usual * 1.25 / 10.0).max(2.0).log2().ceil().exp2() * 10.0;
    painter.hline(area.x_range(), area.center().y, Stroke::new(1.0, ui.visuals().widgets.inactive.bg_fill));

    let (width, mut pointed) = (area.width() / History::LENGTH as f32, None);
    for (age, sample) in history.samples.iter().rev().enumerate() {
        let right = area.right() - age as f32 * width;
        let height = area.height() * (milliseconds(sample.time) / top).min(1.0) as f32;
        let bar = Rect::from_min_max(pos2(right - width, area.bottom() - height), pos2(right, area.bottom()));
        let is_pointed = response.hover_pos().is_some_and(|pointer| bar.x_range().contains(pointer.x));
        painter.rect_filled(bar, 0.0, if is_pointed { style::HELD } else { style::ACCENT.gamma_multiply(0.6) });
        pointed = pointed.or(is_pointed.then_some(sample));
    }
    let corner = area.left_top() + vec2(4.0, 2.0);
    painter.text(corner, Align2::LEFT_TOP, format!("{top} ms"), FontId::proportional(11.0), style::TEXT);
    pointed
}

fn fine_time(milliseconds: f64) -> String {
    format!("{milliseconds:.2} ms")
}

fn whole(count: f64) -> String {
    style::grouped(count as u64)
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
