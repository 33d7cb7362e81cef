//! The panel of shadow settings, made from the library's list of them.

use eframe::egui::{ComboBox, DragValue, Grid, RichText, TextEdit, Ui};
use shadecast::{Filter, Preset, SettingInfo, Settings};

use super::style;
use crate::controls::{Controls, Side};
use crate::syntax::Syntax;
use crate::{Compare, Viewer};

const FIELD_WIDTH: f32 = 150.0;
const SMOOTHING_HELP: &str = "Off is the point filter: one texel, lit or not. On is the filter before, or linear.";
const PRESET_HELP: &str = "A cap on what shadows cost, which lowers the settings below. High is no cap.";

/// The rows that stay in view above the list: the file's buttons, and the choice of side.
pub fn header(ui: &mut Ui, viewer: &mut Viewer) {
    file(ui, viewer);
    if viewer.controls.compare != Compare::Nothing {
        sides(ui, &mut viewer.controls);
    }
    ui.separator();
}

fn sides(ui: &mut Ui, controls: &mut Controls) {
    ui.horizontal(|ui| {
        if controls.compare == Compare::Truth {
            ui.label("Score Split's");
        }
        ui.selectable_value(&mut controls.edits_right, false, "Left side");
        ui.selectable_value(&mut controls.edits_right, true, "Right side");
        if controls.compare == Compare::Settings && ui.button("Swap").clicked() {
            controls.sides.reverse();
        }
    });
    if controls.comparing() == Compare::Truth {
        ui.checkbox(&mut controls.marks_wrong, "Mark wrong pixels");
    }
}

pub fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let Viewer { controls, session, .. } = viewer;
    let renderer = &session.pane(controls.edited()).renderer;
    for notice in renderer.notices().iter().take(4) {
        ui.colored_label(ui.visuals().warn_fg_color, notice);
    }

    let side = controls.side();
    let distance = session.pilot.eye().distance(session.pilot.pivot()) * 2.0;
    Grid::new("settings").num_columns(2).min_col_width(108.0).spacing([6.0, 3.0]).show(ui, |ui| {
        switches(ui, side, renderer.shadows().filter());
        let capped = side.capped();
        for field in Settings::FIELDS {
            label(ui, field, &side.settings, &capped);
            value(ui, field, &mut side.settings, distance);
        }
    });
}

fn switches(ui: &mut Ui, side: &mut Side, filter: Filter) {
    ui.label("Preset").on_hover_text(PRESET_HELP);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for preset in [Preset::Low, Preset::Medium, Preset::High] {
            ui.selectable_value(&mut side.preset, preset, preset.to_string()).on_hover_text(PRESET_HELP);
        }
    });
    ui.end_row();

    let mut is_smooth = filter != Filter::Point;
    ui.label("Smoothing").on_hover_text(SMOOTHING_HELP);
    let text = if is_smooth { "smooth shadows" } else { "blocky shadows" };
    if ui.checkbox(&mut is_smooth, text).on_hover_text(SMOOTHING_HELP).changed() {
        side.set_smoothing(is_smooth);
    }
    ui.end_row();
}

/// It stands out where the value is not the default, and is struck through where the preset overrides it.
fn label(ui: &mut Ui, field: &SettingInfo, settings: &Settings, capped: &Settings) {
    let (first, rest) = field.name.split_at(1);
    let mut text = RichText::new(first.to_uppercase() + &rest.replace('-', " "));
    let (value, mut help) = (settings.get(field.name), field.help.to_owned());
    if value != Settings::default().get(field.name) {
        text = text.color(style::ACCENT);
    }
    if let Some(lower) = capped.get(field.name).filter(|lower| Some(lower) != value.as_ref()) {
        (text, help) = (text.strikethrough(), format!("{help}\n\nThe preset makes it {lower}."));
    }
    ui.label(text).on_hover_text(help);
}

/// Ends the row. One number stands in it, and several get a row each.
fn value(ui: &mut Ui, field: &SettingInfo, settings: &mut Settings, distance: f64) {
    let syntax = Syntax::of(field);
    let placeholders = syntax.template.as_ref().map_or(&[][..], |template| &template.placeholders);
    ui.horizontal(|ui| {
        words(ui, field, &syntax, settings, distance);
        if let [only] = placeholders {
            number(ui, &syntax, settings, 0, only);
        }
    });
    ui.end_row();
    if syntax.numbers(settings).len() > 1 {
        for (index, placeholder) in placeholders.iter().enumerate() {
            ui.weak(format!("    {}", placeholder.to_lowercase())).on_hover_text(field.help);
            number(ui, &syntax, settings, index, placeholder);
            ui.end_row();
        }
    }
}

fn words(ui: &mut Ui, field: &SettingInfo, syntax: &Syntax, settings: &mut Settings, distance: f64) {
    let text = settings.get(field.name).unwrap_or_default();
    let mut word = None;
    if syntax.words == ["on", "off"] {
        let mut is_on = text == "on";
        word = ui.checkbox(&mut is_on, &text).changed().then_some(if is_on { "on" } else { "off" });
    } else if !syntax.words.is_empty() {
        let numbers = syntax.numbers(settings).len();
        let width = if numbers == 1 { 0.0 } else { FIELD_WIDTH };
        let shown = if numbers == 0 { &text } else { "fixed" };
        ComboBox::from_id_salt(field.name).selected_text(shown).width(width).height(400.0).show_ui(ui, |ui| {
            for &choice in &syntax.words {
                word = word.or(ui.selectable_label(text == choice, choice).clicked().then_some(choice));
            }
            if syntax.template.is_some() && ui.selectable_label(numbers > 0, "fixed").clicked() && numbers == 0 {
                syntax.start_numbers(settings, distance);
            }
        });
    }
    if let Some(word) = word {
        // A test checks that every setting takes its own words.
        _ = settings.set(field.name, word);
    }
}

fn number(ui: &mut Ui, syntax: &Syntax, settings: &mut Settings, index: usize, placeholder: &str) {
    let Some(mut number) = syntax.numbers(settings).get(index).copied() else { return };
    let is_whole = syntax.is_whole(settings, index);
    let slowest = if placeholder == "DEPTH" { 1e-5 } else { 0.02 };
    let speed = (number.abs() / 100.0).max(slowest);
    let field = DragValue::new(&mut number).speed(speed).update_while_editing(false);
    let field = if is_whole { field.fixed_decimals(0) } else { field.max_decimals(6) };
    if ui.add(field).on_hover_text(format!("{}: drag, or click and type", placeholder.to_lowercase())).changed() {
        syntax.move_number(settings, index, if is_whole { number.round() } else { number });
    }
}

fn file(ui: &mut Ui, viewer: &mut Viewer) {
    ui.horizontal(|ui| {
        if ui.button("Reset").on_hover_text("Go back to the defaults.").clicked() {
            *viewer.controls.side() = Side::new(Settings::default(), Preset::High);
        }
        if ui.button("Save").on_hover_text("Write the file that --settings and the library read. Ctrl+S").clicked() {
            viewer.save_settings();
        }
        #[cfg(not(target_arch = "wasm32"))]
        if ui.button("Load").on_hover_text("Read that file. Ctrl+L").clicked() {
            load(viewer);
        }
        #[cfg(target_arch = "wasm32")]
        if ui.button("Load").on_hover_text("Choose a file that was saved. Ctrl+O").clicked() {
            crate::platform::pick(&viewer.files, &viewer.inbox);
        }
        ui.add(TextEdit::singleline(&mut viewer.chrome.settings_path).desired_width(ui.available_width() - 8.0));
    });
}

#[cfg(not(target_arch = "wasm32"))]
pub fn load(viewer: &Viewer) {
    viewer.inbox.post([crate::platform::load_settings(viewer.chrome.settings_path.as_ref())]);
}
