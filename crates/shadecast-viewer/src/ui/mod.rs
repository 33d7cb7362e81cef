//! The window's parts, one to a file.

mod bars;
mod canvas;
mod cost;
mod handles;
mod keys;
mod message;
mod model;
mod outlines;
mod settings;
mod steering;
mod style;

use eframe::egui::{self, CentralPanel, Panel, ScrollArea, Ui};
pub(crate) use message::Message;

use crate::Viewer;

const PANEL_WIDTH: f32 = 292.0;
/// A narrower window starts without the panel.
const NARROW: f32 = 700.0;

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Shadows,
    Model,
}

/// The state of the window's parts that the pictures do not depend on.
pub(crate) struct Chrome {
    pub message: Option<Message>,
    pub settings_path: String,
    /// In pixels, as of the last frame.
    pub picture_size: [u32; 2],
    /// The back end and the adapter.
    device: String,
    #[cfg(not(target_arch = "wasm32"))]
    model_path: String,
    /// `None` leaves it to the window's width.
    shows_panel: Option<bool>,
    tab: Tab,
    shows_cost_details: bool,
}

impl Chrome {
    pub fn new(egui: &egui::Context, adapter: &wgpu::AdapterInfo, settings_path: String) -> Self {
        style::apply(egui);
        let backend = match adapter.backend {
            wgpu::Backend::BrowserWebGpu => "WebGPU",
            wgpu::Backend::Gl if cfg!(target_arch = "wasm32") => "WebGL2",
            wgpu::Backend::Gl => "OpenGL",
            wgpu::Backend::Vulkan => "Vulkan",
            wgpu::Backend::Metal => "Metal",
            wgpu::Backend::Dx12 => "Direct3D 12",
            other => other.to_str(),
        };
        Self {
            message: None,
            settings_path,
            picture_size: [1280, 720],
            device: if adapter.name.is_empty() { backend.to_owned() } else { format!("{backend} on {}", adapter.name) },
            #[cfg(not(target_arch = "wasm32"))]
            model_path: String::new(),
            shows_panel: None,
            shows_cost_details: false,
            tab: Tab::Shadows,
        }
    }

    fn shows_panel(&self, ui: &Ui) -> bool {
        self.shows_panel.unwrap_or(ui.ctx().content_rect().width() >= NARROW)
    }
}

pub(crate) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    keys::handle(ui, viewer);
    Panel::top("toolbar").frame(style::bar()).show(ui, |ui| bars::toolbar(ui, viewer));
    Panel::bottom("status").frame(style::bar()).show(ui, |ui| bars::status(ui, viewer));
    if viewer.chrome.shows_panel(ui) {
        let panel = Panel::right("panel").resizable(false).exact_size(PANEL_WIDTH);
        panel.frame(style::bar().inner_margin(0)).show(ui, |ui| side_panel(ui, viewer));
    }
    if !viewer.session.world.script.animations.is_empty() {
        Panel::bottom("timeline").frame(style::bar()).show(ui, |ui| bars::timeline(ui, &mut viewer.session.world));
    }
    CentralPanel::no_frame().show(ui, |ui| canvas::show(ui, viewer));
}

fn side_panel(ui: &mut Ui, viewer: &mut Viewer) {
    Panel::bottom("cost")
        .frame(style::bar())
        .show(ui, |ui| cost::show(ui, &viewer.session.history, &mut viewer.chrome.shows_cost_details));
    CentralPanel::no_frame().frame(style::bar()).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut viewer.chrome.tab, Tab::Shadows, "Settings");
            ui.selectable_value(&mut viewer.chrome.tab, Tab::Model, "Model and camera");
        });
        ui.separator();
        let scrolling = ScrollArea::vertical().auto_shrink(false);
        match viewer.chrome.tab {
            Tab::Shadows => {
                settings::header(ui, viewer);
                scrolling.show(ui, |ui| settings::show(ui, viewer))
            }
            Tab::Model => scrolling.show(ui, |ui| model::show(ui, viewer)),
        };
    });
}
