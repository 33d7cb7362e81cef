//! Turns the pointer and the keys into moves of the camera.

use eframe::egui::{Event, Id, InputState, Key, PointerButton, Response, Ui};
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
    if !is_in_shortcut(ui) && step != DVec3::ZERO && !ui.ctx().egui_wants_keyboard_input() {
        pilot.fly(step);
        ui.ctx().request_repaint();
    }
}

/// From the press of a shortcut until all keys are up. Ctrl may be let go before S, which must not then fly backwards.
fn is_in_shortcut(ui: &Ui) -> bool {
    let id = Id::unique("in shortcut");
    let is_shortcut = |event: &Event| matches!(event, Event::Key { pressed: true, modifiers, .. } if modifiers.command);
    let was_in_shortcut = ui.data(|data| data.get_temp(id)) == Some(true);
    // The raw events, since a shortcut that was acted on is gone from the others.
    let is_in_shortcut =
        ui.input(|input| !input.keys_down.is_empty() && (was_in_shortcut || input.raw.events.iter().any(is_shortcut)));
    ui.data_mut(|data| data.insert_temp(id, is_in_shortcut));
    is_in_shortcut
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
