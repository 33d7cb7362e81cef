//! The pictures, the divider between them, and their captions.

use eframe::egui::{
    Align2, Color32, CursorIcon, Id, Painter, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, TextureId, Ui, Vec2,
    emath::GuiRounding, pos2, vec2,
};
use shadecast::Settings;

use super::outlines::{self, Picture};
use super::{Message, handles, message, steering, style};
use crate::controls::Controls;
use crate::lights::describe;
use crate::pane::Pane;
use crate::session::Session;
use crate::{Compare, Show, Viewer};

const INSET: Vec2 = vec2(10.0, 10.0);

pub fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let Viewer { session, controls, chrome, .. } = viewer;
    let canvas = ui.available_rect_before_wrap().round_to_pixels(ui.pixels_per_point());
    if canvas.size().min_elem() < 8.0 {
        return;
    }
    ui.set_clip_rect(canvas);
    let response = ui.interact(canvas, Id::unique("canvas"), Sense::DRAG);
    if !controls.show.is_flat() {
        steering::steer(ui, &response, controls.steering, &mut session.pilot);
    }

    let picture = place_picture(ui, canvas, controls.pixel_size);
    chrome.picture_size = picture.size;
    match session.update(ui.ctx(), controls, picture.size) {
        Ok(true) => ui.ctx().request_repaint(),
        Ok(false) => {}
        Err(error) => chrome.message = Some(Message::Error(error.to_string())),
    }

    ui.painter().rect_filled(canvas, 0.0, style::BACKDROP);
    let is_split = controls.comparing() != Compare::Nothing;
    let is_held = is_split && drag_divider(ui, canvas, &mut controls.divider);
    let x = if is_split { canvas.lerp_inside(vec2(controls.divider, 0.0)).x } else { canvas.right() };
    let x = x.round_to_pixels(ui.pixels_per_point());
    let halves = [canvas.with_max_x(x), canvas.with_min_x(x)].map(|half| ui.painter().with_clip_rect(half));
    for (half, pane) in halves.iter().zip(session.panes()) {
        paint(half, pane.texture, picture, Color32::WHITE);
        outlines::show(half, picture, pane, (session, controls));
    }
    if controls.comparing() == Compare::Truth {
        paint_truth(&halves, picture, session, controls);
    }
    if is_split {
        paint_divider(ui.painter(), canvas, x, is_held);
    }
    if controls.comparing() == Compare::Truth {
        caption_truth(ui.painter(), &halves[1], session, controls.light);
    }
    for (side, pane) in session.panes().enumerate() {
        caption(&halves[side], side, pane, controls);
    }
    if controls.shows_handles && !controls.show.is_flat() {
        handles::show(ui, canvas, session, &mut controls.light);
    }
    invite_drop(ui, canvas);
    message::show(ui, canvas, &mut chrome.message);
}

/// Each of its pixels covers a whole number of the screen's, so it may reach a little past the canvas.
fn place_picture(ui: &Ui, canvas: Rect, pixel_size: u32) -> Picture {
    let screen = (canvas.size() * ui.pixels_per_point()).round();
    let pixel_size =
        pixel_size.max((screen.max_elem() as u32).div_ceil(ui.input(|input| input.max_texture_side) as u32));
    let size = [screen.x, screen.y].map(|side| (side as u32).div_ceil(pixel_size));
    let extent = vec2(size[0] as f32, size[1] as f32) * pixel_size as f32 / ui.pixels_per_point();
    Picture { rect: Rect::from_min_size(canvas.min, extent), size }
}

fn paint(painter: &Painter, texture: Option<TextureId>, picture: Picture, tint: Color32) {
    if let Some(texture) = texture {
        painter.image(texture, picture.rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), tint);
    }
}

/// Names the side that is scored, the filter, what else differs from the other side, and the light of a view that
/// shows only one.
fn caption(half: &Painter, side: usize, pane: &Pane, controls: &Controls) {
    let mut parts = Vec::new();
    if controls.comparing() == Compare::Truth {
        parts.push(format!("Split's {} side", ["left", "right"][controls.edited()]));
    }
    if controls.comparing() != Compare::Nothing {
        parts.push(pane.renderer.shadows().filter().to_string());
    }
    if controls.comparing() == Compare::Settings {
        let [own, other] = [side, 1 - side].map(|side| controls.sides[side].capped());
        let names = Settings::FIELDS.iter().map(|field| field.name).filter(|&name| name != "filter");
        let differing = names.filter(|name| own.get(name) != other.get(name));
        parts.extend(differing.map(|name| format!("{name} {}", own.get(name).unwrap_or_default())));
    }
    if side == 0 && !matches!(controls.show, Show::Color | Show::Atlas) {
        parts.push(format!("light {}", describe(controls.light, &pane.renderer.scene().lights[controls.light])));
    }

    let (area, anchor) = (half.clip_rect(), [Align2::LEFT_TOP, Align2::RIGHT_TOP][side]);
    let is_edited = controls.comparing() == Compare::Settings && controls.edited() == side;
    if !parts.is_empty() {
        let color = if is_edited { style::ACCENT } else { style::TEXT };
        style::caption(half, anchor.pos_in_rect(&area.shrink2(INSET)), anchor, parts.join(" · "), color);
    }
    if let Some(error) = &pane.error {
        half.rect_filled(area, 0.0, style::SHADE);
        let width = (area.width() - 40.0).max(40.0);
        let galley = half.layout(error.clone(), Default::default(), Color32::LIGHT_RED, width);
        half.galley(area.center() - galley.size() / 2.0, galley, Color32::LIGHT_RED);
    }
}

fn paint_truth([left, right]: &[Painter; 2], picture: Picture, session: &Session, controls: &Controls) {
    let view = session.truth.view.as_ref();
    match view.and_then(|view| view.picture.as_ref()) {
        Some(traced) => paint(right, Some(traced.id()), picture, Color32::WHITE),
        None => paint(right, session.left.texture, picture, Color32::from_gray(110)),
    }
    let verdict = view.and_then(|view| view.verdict.as_ref());
    paint(left, verdict.filter(|_| controls.marks_wrong).map(|(_, marks)| marks.id()), picture, Color32::WHITE);
}

/// The tracer's progress, and the count of wrong pixels.
fn caption_truth(whole: &Painter, right: &Painter, session: &Session, light: usize) {
    let view = session.truth.view.as_ref();
    let verdict = view.and_then(|view| view.verdict.as_ref());
    let area = whole.clip_rect().shrink2(INSET);
    let title = match view {
        Some(_) if verdict.is_some() => "ray traced".to_owned(),
        Some(view) => format!("tracing, {:.0}%", view.progress() * 100.0),
        None => "ray traced once nothing moves".to_owned(),
    };
    style::caption(right, area.right_top(), Align2::RIGHT_TOP, title, style::TEXT);

    let Some((verdict, _)) = verdict else { return };
    let wrong = verdict.too_dark + verdict.too_light;
    let [count, scored, dark, pale] = [wrong, verdict.scored, verdict.too_dark, verdict.too_light].map(style::grouped);
    let share = wrong as f64 * 1e4 / verdict.scored.max(1) as f64;
    let lines = [
        (format!("{share:.1} in 10,000, light {light}"), style::TEXT),
        (format!("{count} wrong of {scored} pixels"), style::TEXT),
        (format!("{pale} too light"), Color32::from_rgb(110, 165, 255)),
        (format!("{dark} too dark"), Color32::from_rgb(255, 110, 100)),
    ];
    let mut corner = area.right_bottom();
    for (text, color) in lines {
        corner.y = style::caption(whole, corner, Align2::RIGHT_BOTTOM, text, color).top() - 3.0;
    }
}

/// Returns whether it is held.
fn drag_divider(ui: &Ui, canvas: Rect, divider: &mut f32) -> bool {
    let grip = Rect::from_center_size(canvas.lerp_inside(vec2(*divider, 0.5)), vec2(26.0, canvas.height()));
    let response = ui.interact(grip, Id::unique("divider"), Sense::DRAG).on_hover_cursor(CursorIcon::ResizeHorizontal);
    if let Some(pointer) = response.interact_pointer_pos() {
        *divider = ((pointer.x - canvas.left()) / canvas.width()).clamp(0.01, 0.99);
    }
    response.dragged()
}

fn paint_divider(painter: &Painter, canvas: Rect, x: f32, is_held: bool) {
    let (color, centre) = (if is_held { style::HELD } else { style::ACCENT }, pos2(x, canvas.center().y));
    painter.rect_filled(Rect::from_center_size(centre, vec2(2.0, canvas.height())), 0.0, color);
    painter.circle(centre, 13.0, style::SHADE, Stroke::new(2.0, color));
    for way in [-1.0, 1.0] {
        let arrow = [vec2(3.0, -4.0), vec2(8.0, 0.0), vec2(3.0, 4.0)].map(|corner| centre + corner * way);
        painter.add(Shape::convex_polygon(arrow.into(), color, Stroke::NONE));
    }
}

fn invite_drop(ui: &Ui, canvas: Rect) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let outline = Stroke::new(2.0, style::ACCENT);
        ui.painter().rect(canvas.shrink(8.0), 8.0, Color32::from_black_alpha(130), outline, StrokeKind::Inside);
        let text = "Drop a glTF, GLB, OBJ, STL or PLY model, or a TOML settings file";
        style::caption(ui.painter(), canvas.center(), Align2::CENTER_CENTER, text, style::ACCENT);
    }
}
