//! Turns the pointer and the keys into moves of the camera.

use eframe::egui::{InputState, Key, PointerButton, Response, Ui};
use glam::{DVec2, DVec3};

use crate::pilot::{Pilot, Steering};

/// Radians for each point that is dragged.
const TURN: f64 = 0.005;
/// The points of scrolling that zoom by a factor of e.
const SCROLL: f64 = 400.0;
/// In distances to the pivot in a second.
const PACE: f64 = 0.4;

pub fn steer(ui: &Ui, canvas: &Response, steering: Steering, pilot: &mut Pilot) {
    let drag = DVec2::new(canvas.drag_delta().x.into(), canvas.drag_delta().y.into());
    let (shift, fingers) = ui.input(|input| (input.modifiers.shift, input.multi_touch().is_some()));
    if drag != DVec2::ZERO {
        let pans = fingers || (shift && steering == Steering::Orbit) || !canvas.dragged_by(PointerButton::Primary);
        match steering {
            _ if pans => pilot.pan(drag / f64::from(canvas.rect.height())),
            Steering::Orbit => pilot.turn(steering, drag * TURN),
            Steering::Fly => pilot.turn(steering, drag * TURN / 2.0),
        }
    }

    let zoom = ui.input(|input| f64::from(input.smooth_scroll_delta.y) / SCROLL + f64::from(input.zoom_delta().ln()));
    if zoom != 0.0 && canvas.hovered() {
        match steering {
            Steering::Orbit => pilot.zoom(zoom.exp()),
            Steering::Fly => pilot.fly(DVec3::NEG_Z * zoom / 2.0),
        }
    }

    let step = ui.input(flight);
    if step != DVec3::ZERO && !ui.ctx().egui_wants_keyboard_input() {
        pilot.fly(step);
        ui.ctx().request_repaint();
    }
}

fn flight(input: &InputState) -> DVec3 {
    let axis = |less, more| f64::from(input.key_down(more)) - f64::from(input.key_down(less));
    let heading = DVec3::new(axis(Key::A, Key::D), axis(Key::Q, Key::E), axis(Key::W, Key::S));
    let pace = match input.modifiers {
        held if held.command => 0.0,
        held if held.shift => 4.0 * PACE,
        _ => PACE,
    };
    heading.normalize_or_zero() * pace * f64::from(input.stable_dt.min(0.25))
}
