//! The handles by which lights are chosen and dragged.

use eframe::egui::{Align2, Color32, CursorIcon, FontId, Id, Pos2, Rect, Sense, Stroke, Ui, Vec2, vec2};
use glam::DVec3;
use shadecast_scene::{Light, LightKind};

use super::style;
use crate::lens::Lens;
use crate::lights::{self, Dial};
use crate::session::Session;

const DIAL_RADIUS: f32 = 42.0;

/// Edits take effect in the next frame.
pub fn show(ui: &Ui, canvas: Rect, session: &mut Session, chosen: &mut usize) {
    let dial_centre = canvas.left_bottom() + vec2(1.0, -1.0) * (DIAL_RADIUS + 14.0);
    let lights = &session.scene().lights;
    let mut dial_pointer = None;
    if let Some(sun) = [*chosen].into_iter().chain(0..lights.len()).find(|&index| lights[index].kind == LightKind::Sun)
    {
        paint_dial(ui, dial_centre);
        dial_pointer = press_in_dial(ui, dial_centre);
        *chosen = if dial_pointer.is_some() { sun } else { *chosen };
    }
    let (lens, dial) = (Lens::new(&session.pilot.camera, canvas), Dial::new(&session.pilot.camera));
    for index in 0..session.scene().lights.len() {
        let before = session.light(index);
        let mut light = before.clone();
        let mut handle = Handle { ui, canvas, index, chosen, light: &before };
        if light.kind == LightKind::Sun {
            let dragged = handle.show("sun", dial_centre + dial.place(light.direction) * DIAL_RADIUS, 7.0);
            if let Some(pointer) = dragged.or(dial_pointer.filter(|_| index == *chosen)) {
                light.direction = dial.direction((pointer - dial_centre) / DIAL_RADIUS);
            }
        } else {
            let mut target = lights::target(&light, &session.world.bounds, session.spot_target);
            drag_lamp(&mut handle, &lens, &mut light, &mut target);
            session.spot_target = if index == *chosen { target } else { session.spot_target };
        }
        if light != before {
            session.world.edited_lights.insert(index, light);
            ui.ctx().request_repaint();
        }
    }
}

/// A lamp moves parallel to the picture. A spot goes on aiming at its target, which can be dragged too.
fn drag_lamp(handle: &mut Handle, lens: &Lens, light: &mut Light, target: &mut Option<DVec3>) {
    if let Some(target) = target.as_mut().filter(|_| handle.index == *handle.chosen) {
        if let Some(ends) = lens.segment([light.position, *target]) {
            style::line(handle.ui.painter(), ends, style::ACCENT);
        }
        if let Some(pointer) = lens.project(*target).and_then(|at| handle.show("target", at, 4.0)) {
            *target = lens.unproject(pointer, *target);
            lights::aim(light, *target);
        }
    }
    if let Some(pointer) = lens.project(light.position).and_then(|at| handle.show("lamp", at, 7.0)) {
        light.position = lens.unproject(pointer, light.position);
        if let Some(target) = *target {
            lights::aim(light, target);
        }
    }
}

struct Handle<'a> {
    ui: &'a Ui,
    canvas: Rect,
    index: usize,
    chosen: &'a mut usize,
    light: &'a Light,
}

impl Handle<'_> {
    /// Returns where it has been dragged to.
    fn show(&mut self, part: &str, at: Pos2, radius: f32) -> Option<Pos2> {
        let area = Rect::from_center_size(at, Vec2::splat(22.0));
        let response = self.ui.interact(area, Id::unique((part, self.index)), Sense::drag());
        if response.dragged() {
            *self.chosen = self.index;
        }
        let resting = if *self.chosen == self.index { style::ACCENT } else { style::TEXT };
        let color = if response.dragged() { style::HELD } else { resting };
        self.ui.painter().circle_stroke(at, radius, Stroke::new(4.5, Color32::from_black_alpha(150)));
        self.ui.painter().circle(at, radius, color.gamma_multiply(0.35), Stroke::new(2.0, color));

        let response = response.on_hover_cursor(CursorIcon::Grab).on_hover_ui(|ui| {
            ui.label(format!("Drag light {}", lights::describe(self.index, self.light)));
        });
        let pointer = response.interact_pointer_pos().filter(|_| response.drag_delta() != Vec2::ZERO);
        pointer.map(|pointer| self.canvas.shrink(2.0).clamp(pointer))
    }
}

/// Where the pointer is, while a press that began in the dial but on no sun's ring is held.
fn press_in_dial(ui: &Ui, centre: Pos2) -> Option<Pos2> {
    let square = Rect::from_center_size(centre, Vec2::splat(2.0 * DIAL_RADIUS));
    let response = ui.interact(square, Id::unique("dial"), Sense::drag());
    let is_inside = ui.input(|input| input.pointer.press_origin()).is_some_and(|at| at.distance(centre) <= DIAL_RADIUS);
    response.interact_pointer_pos().filter(|_| is_inside)
}

fn paint_dial(ui: &Ui, centre: Pos2) {
    let (painter, faint) = (ui.painter(), Stroke::new(1.0, Color32::from_white_alpha(40)));
    painter.circle(centre, DIAL_RADIUS, style::SHADE, Stroke::new(1.0, Color32::from_white_alpha(110)));
    painter.circle_stroke(centre, DIAL_RADIUS / 2.0, faint);
    for axis in [Vec2::X, Vec2::Y] {
        painter.line_segment([centre - axis * DIAL_RADIUS, centre + axis * DIAL_RADIUS], faint);
    }
    let top = centre - Vec2::Y * DIAL_RADIUS * 0.74;
    painter.text(top, Align2::CENTER_CENTER, "ahead", FontId::proportional(10.0), style::TEXT);
}
