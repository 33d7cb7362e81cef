//! Keyboard shortcuts.

use eframe::egui::{Key, Modifiers, Ui};

use crate::controls::step;
use crate::{Compare, Show, Viewer};

pub const VIEWS: [Key; Show::ALL.len()] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7];

pub fn handle(ui: &Ui, viewer: &mut Viewer) {
    let presses = |modifiers, key| ui.input_mut(|input| input.count_and_consume_key(modifiers, key)) as isize;
    if presses(Modifiers::COMMAND, Key::S) > 0 {
        viewer.save_settings();
    }
    #[cfg(not(target_arch = "wasm32"))]
    {
        if presses(Modifiers::COMMAND, Key::L) > 0 {
            super::settings::load(viewer);
        }
        if presses(Modifiers::COMMAND, Key::O) > 0 {
            viewer.chrome.model_path.clear();
            ui.memory_mut(|memory| memory.request_focus(super::bars::path_box()));
        }
    }
    #[cfg(target_arch = "wasm32")]
    if presses(Modifiers::COMMAND, Key::O) > 0 {
        crate::platform::pick(&viewer.files, &viewer.inbox);
    }
    if ui.ctx().egui_wants_keyboard_input() {
        return;
    }

    let Viewer { controls, session, chrome, .. } = viewer;
    for (key, show) in VIEWS.into_iter().zip(Show::ALL) {
        if presses(Modifiers::NONE, key) > 0 {
            controls.show = *show;
        }
    }
    // Shift first, since a key with it also counts as the key alone.
    let places = |key| -presses(Modifiers::SHIFT, key) + presses(Modifiers::NONE, key);
    controls.compare = step(Compare::ALL, controls.compare, places(Key::C));
    controls.side().step_filter(places(Key::F));
    let lights = session.scene().lights.len() as isize;
    controls.light = (controls.light as isize + places(Key::L)).rem_euclid(lights) as usize;
    session.world.playback.playing ^= presses(Modifiers::NONE, Key::Space) % 2 == 1;
    if presses(Modifiers::NONE, Key::Home) > 0 {
        session.reset_camera();
    }
    if presses(Modifiers::NONE, Key::Escape) > 0 {
        chrome.message = None;
    }
}
