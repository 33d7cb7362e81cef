//! The panel for the model, its lights, the camera and the picture.

use eframe::egui::{Button, ComboBox, DragValue, RichText, Ui};
use shadecast_scene::{DEMOS, Light, LightKind};

use super::style;
use crate::Viewer;
use crate::controls::Controls;
use crate::inbox::{self, Opened};
use crate::lights::describe;
use crate::pilot::Steering;
use crate::session::Session;

pub fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let Viewer { session, controls, inbox, .. } = viewer;
    ui.label(RichText::new(&session.world.name).color(style::TEXT));
    ui.weak(format!("{} triangles", style::grouped(session.world.triangles)));
    ui.horizontal(|ui| {
        ui.label("Built in");
        for &name in DEMOS {
            if ui.button(name).clicked() {
                inbox.post([inbox::demo(name).map(|model| Opened::Model(name.to_owned(), Box::new(model)))]);
            }
        }
    });
    ui.checkbox(&mut session.world.shows_ground, "Ground").on_hover_text("A floor to catch the model's shadow.");

    heading(ui, "Light");
    light(ui, session, controls);

    heading(ui, "Camera");
    ui.horizontal(|ui| {
        ui.selectable_value(&mut controls.steering, Steering::Orbit, "Orbit");
        ui.selectable_value(&mut controls.steering, Steering::Fly, "Fly");
        if ui.button("Reset camera").on_hover_text("Key: Home").clicked() {
            session.reset_camera();
        }
    });

    heading(ui, "Picture");
    ui.horizontal(|ui| {
        ui.label("Pixel size").on_hover_text("Larger pixels are faster to draw, and easier to inspect.");
        for size in [1, 2, 4] {
            ui.selectable_value(&mut controls.pixel_size, size, format!("{size}×"));
        }
    });
    ui.checkbox(&mut controls.anti_aliases, "Anti-alias at rest");
    ui.checkbox(&mut controls.never_rests, "Draw every frame").on_hover_text("Keeps the plot running.");

    if !session.world.warnings.is_empty() {
        heading(ui, "Warnings");
        for warning in &session.world.warnings {
            ui.colored_label(ui.visuals().warn_fg_color, warning);
        }
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.separator();
    ui.label(RichText::new(text).color(style::TEXT));
}

fn light(ui: &mut Ui, session: &mut Session, controls: &mut Controls) {
    ui.horizontal(|ui| {
        let lights = &session.scene().lights;
        let choice = ComboBox::from_id_salt("light").selected_text(describe(controls.light, &lights[controls.light]));
        let choice = choice.width(160.0).truncate().show_ui(ui, |ui| {
            for (index, light) in lights.iter().enumerate() {
                ui.selectable_value(&mut controls.light, index, describe(index, light));
            }
        });
        choice.response.on_hover_text("The light that the debug views show, and that is scored. Key: L");
        if ui.add_enabled(!session.world.edited_lights.is_empty(), Button::new("Reset lights")).clicked() {
            session.world.edited_lights.clear();
        }
    });
    let mut light = session.light(controls.light);
    if edit(ui, &mut light, session.world.bounds.radius()) {
        session.world.edited_lights.insert(controls.light, light);
    }
    ui.checkbox(&mut controls.shows_handles, "Show handles to drag");
}

/// Returns whether it changed.
fn edit(ui: &mut Ui, light: &mut Light, model_radius: f64) -> bool {
    let (is_sun, mut changed) = (light.kind == LightKind::Sun, false);
    if !is_sun {
        ui.horizontal(|ui| {
            ui.label("Position");
            for coordinate in light.position.as_mut() {
                let field = DragValue::new(coordinate).speed(model_radius / 500.0).range(-1e18..=1e18);
                changed |= ui.add(field.clamp_existing_to_range(false)).changed();
            }
        });
    }
    ui.horizontal(|ui| {
        ui.label("Diameter").on_hover_text("How wide the soft and area filters make this light's shadow edges.");
        let (mut size, most, unit) = match light.size {
            _ if !is_sun => (light.size.unwrap_or(0.0), model_radius as f32, ""),
            size => (size.map_or(0.53, f32::to_degrees), 45.0, "°"),
        };
        let field = DragValue::new(&mut size).speed(most / 1000.0).range(0.0..=most).suffix(unit);
        if ui.add(field.clamp_existing_to_range(false)).changed() {
            (light.size, changed) = (Some(if is_sun { size.to_radians() } else { size }), true);
        }
        changed |= ui.checkbox(&mut light.shadows, "Casts shadows").changed();
    });
    changed
}
