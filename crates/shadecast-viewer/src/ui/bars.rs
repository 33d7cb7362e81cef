//! The toolbar, the status bar and the timeline.

use eframe::egui::{Align, Button, ComboBox, DragValue, Label, Layout, RichText, Slider, SliderClamping, Ui};

use super::{keys, style};
use crate::pilot::Steering;
use crate::world::World;
use crate::{Compare, Show, Viewer};

pub fn toolbar(ui: &mut Ui, viewer: &mut Viewer) {
    ui.horizontal_wrapped(|ui| {
        ui.label(RichText::new("shadecast").color(style::ACCENT).size(15.0));
        ui.separator();
        let controls = &mut viewer.controls;
        for (&show, key) in Show::ALL.iter().zip(keys::VIEWS) {
            let help = format!("{} Key: {}", show.help(), key.name());
            ui.selectable_value(&mut controls.show, show, show.label()).on_hover_text(help);
        }
        ui.separator();
        for &compare in Compare::ALL {
            let button = Button::selectable(controls.comparing() == compare, compare.label());
            let button = ui.add_enabled(compare != Compare::Truth || controls.show.has_truth(), button);
            let button = button.on_disabled_hover_text("Only the Scene and Shadow views can be ray traced.");
            if button.on_hover_text(format!("{} Key: C", compare.help())).clicked() {
                controls.compare = compare;
            }
        }
        ui.separator();
        let shows_panel = viewer.chrome.shows_panel(ui);
        if ui.selectable_label(shows_panel, "Panel").clicked() {
            viewer.chrome.shows_panel = Some(!shows_panel);
        }
        #[cfg(not(target_arch = "wasm32"))]
        open_by_path(ui, viewer);
        #[cfg(target_arch = "wasm32")]
        if ui.button("Open…").on_hover_text("A model with its side files, a settings file, or both. Ctrl+O").clicked()
        {
            crate::platform::pick(&viewer.files, &viewer.inbox);
        }
    });
}

#[cfg(not(target_arch = "wasm32"))]
pub fn path_box() -> eframe::egui::Id {
    eframe::egui::Id::unique("model path")
}

#[cfg(not(target_arch = "wasm32"))]
fn open_by_path(ui: &mut Ui, viewer: &mut Viewer) {
    use eframe::egui::{Key, TextEdit};

    let path = &mut viewer.chrome.model_path;
    let width = ui.available_size_before_wrap().x.max(140.0);
    let field = TextEdit::singleline(path).id(path_box()).desired_width(width);
    // On a slow machine, the focus may come and go within one frame.
    let had_focus = ui.memory(|memory| memory.has_focus(path_box()));
    ui.add(field.hint_text("Drop a model here, or type its path"));
    if had_focus && ui.input(|input| input.key_pressed(Key::Enter)) && !path.trim().is_empty() {
        viewer.chrome.message = Some(super::Message::Busy);
        // A file manager may copy a path with quotes round it.
        crate::platform::open(vec![path.trim().trim_matches('"').into()], &viewer.files, &viewer.inbox);
    }
}

pub fn status(ui: &mut Ui, viewer: &Viewer) {
    ui.horizontal(|ui| {
        let filters: Vec<_> = viewer.session.panes().map(|pane| pane.renderer.shadows().filter().to_string()).collect();
        ui.label(RichText::new(format!("Filter in use: {}", filters.join(" | "))).color(style::TEXT));
        ui.separator();
        ui.add(Label::new(&viewer.chrome.device).truncate());
        let hint = match viewer.controls.steering {
            Steering::Orbit => "Drag to orbit, right-drag to pan, scroll to zoom. Drop a model or a settings file.",
            Steering::Fly => "Drag to look. W, A, S and D fly, Q and E sink and rise, Shift hurries.",
        };
        if ui.available_width() > 480.0 {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.weak(hint));
        }
    });
}

pub fn timeline(ui: &mut Ui, World { script, playback, .. }: &mut World) {
    ui.horizontal(|ui| {
        let button = Button::new(if playback.playing { "Pause" } else { "Play" }).min_size([52.0, 0.0].into());
        playback.playing ^= ui.add(button).on_hover_text("Key: Space").clicked();

        let all = script.rig.animations();
        let name = |index: usize| match all[index].name.trim() {
            "" => format!("Animation {index}"),
            name => format!("{index}: {name}"),
        };
        let chosen = if let [only] = script.animations[..] { name(only) } else { "together".to_owned() };
        ComboBox::from_id_salt("animation").selected_text(chosen).width(120.0).truncate().show_ui(ui, |ui| {
            let together = script.rig.default_animations();
            if together.len() > 1 {
                ui.selectable_value(&mut script.animations, together, "together");
            }
            for index in 0..all.len() {
                ui.selectable_value(&mut script.animations, vec![index], name(index));
            }
        });
        ui.add(DragValue::new(&mut playback.speed).range(0.05..=8.0).speed(0.01).suffix("×")).on_hover_text("Speed");

        ui.spacing_mut().slider_width = (ui.available_width() - 70.0).max(40.0);
        // The slider rounds what it shows, which must not move the clock.
        let mut time = playback.time;
        let slider = Slider::new(&mut time, 0.0..=script.duration()).clamping(SliderClamping::Edits);
        if ui.add(slider.fixed_decimals(2).suffix(" s")).changed() {
            (playback.time, playback.playing) = (time, false);
        }
    });
}
