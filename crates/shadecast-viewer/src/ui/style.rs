//! Colours, spacing, and the small pieces that several parts draw.

use eframe::egui::{self, Align2, Color32, FontId, Frame, Margin, Painter, Pos2, Rect, Stroke, vec2};

pub const ACCENT: Color32 = Color32::from_rgb(255, 184, 77);
pub const HELD: Color32 = Color32::from_rgb(110, 200, 255);
pub const TEXT: Color32 = Color32::from_rgb(214, 218, 226);
pub const BACKDROP: Color32 = Color32::from_rgb(14, 16, 21);
pub const SHADE: Color32 = Color32::from_rgba_premultiplied(12, 14, 18, 228);
const PANEL: Color32 = Color32::from_rgb(26, 29, 36);

/// The colours of cascades and cube faces, as the renderer tints them.
pub fn tint(part: u32) -> Color32 {
    const TINTS: [[u8; 3]; 8] = [
        [255, 89, 77],
        [102, 230, 89],
        [89, 140, 255],
        [255, 217, 64],
        [230, 102, 242],
        [77, 230, 230],
        [255, 153, 51],
        [153, 115, 230],
    ];
    let [red, green, blue] = TINTS[part as usize % TINTS.len()];
    Color32::from_rgb(red, green, blue)
}

pub fn apply(egui: &egui::Context) {
    egui.set_theme(egui::Theme::Dark);
    egui.global_style_mut(|style| {
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.button_padding = vec2(7.0, 2.0);
        style.spacing.tooltip_width = 340.0;
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.25;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, BACKDROP);
        (visuals.selection.bg_fill, visuals.selection.stroke.color) = (Color32::from_rgb(88, 64, 28), ACCENT);
        visuals.slider_trailing_fill = true;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.fg_stroke.color = Color32::from_rgb(172, 178, 190);
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(46, 51, 62);
        widgets.inactive.fg_stroke.color = TEXT;
        for (widget, [red, green, blue]) in
            [(&mut widgets.inactive, [44, 49, 60]), (&mut widgets.hovered, [58, 65, 79])]
        {
            let fill = Color32::from_rgb(red, green, blue);
            (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
        }
    });
}

pub fn bar() -> Frame {
    Frame::new().fill(PANEL).inner_margin(Margin::symmetric(10, 6))
}

/// Text on a dark plate, which can be read over any picture. Returns the plate.
pub fn caption(painter: &Painter, at: Pos2, anchor: Align2, text: impl ToString, color: Color32) -> Rect {
    let (galley, padding) =
        (painter.layout_no_wrap(text.to_string(), FontId::proportional(13.0), color), vec2(7.0, 4.0));
    let plate = anchor.anchor_size(at, galley.size() + 2.0 * padding);
    painter.rect_filled(plate, 4.0, SHADE);
    painter.galley(plate.min + padding, galley, color);
    plate
}

/// A line with a dark rim, for the same reason.
pub fn line(painter: &Painter, ends: [Pos2; 2], color: Color32) {
    painter.line_segment(ends, Stroke::new(3.5, Color32::from_black_alpha(120)));
    painter.line_segment(ends, Stroke::new(1.5, color));
}

/// With commas between the thousands.
pub fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

#[test]
fn thousands_are_grouped() {
    assert_eq!([0, 999, 1000, 12_003_045].map(grouped), ["0", "999", "1,000", "12,003,045"]);
}
