//! The application: its state, the steps of its frame, and the files that it takes.

use std::sync::mpsc;

use eframe::egui;
use eframe::egui_wgpu::RenderState;
use shadecast_render::{Gpu, Motion, Staging};
use shadecast_scene::Model;

use crate::controls::{Controls, Side};
use crate::inbox::{Inbox, Opened};
use crate::session::Session;
use crate::ui::{self, Message};
use crate::world::World;
use crate::{Error, Options, platform};

/// The viewer, for eframe to run on wgpu. It never waits for the device.
pub struct Viewer {
    pub(crate) session: Session,
    pub(crate) controls: Controls,
    pub(crate) chrome: ui::Chrome,
    pub(crate) files: shadecast_scene::Options,
    pub(crate) inbox: Inbox,
    arrivals: mpsc::Receiver<Result<Opened, Error>>,
    gpu: Gpu,
    painter: RenderState,
}

impl Viewer {
    /// Takes over the window's device, which should be made as [`Gpu::request`] says.
    ///
    /// # Errors
    ///
    /// If eframe does not run on wgpu, the scene has no such light, or the device cannot hold the scene.
    pub fn new(context: &eframe::CreationContext, options: Options) -> Result<Self, Error> {
        let painter = context.wgpu_render_state.as_ref();
        let painter = painter.ok_or_else(|| Error::Window("the viewer needs eframe's wgpu renderer".to_owned()))?;
        Self::on(&context.egui_ctx, painter.clone(), options)
    }

    fn on(egui: &egui::Context, painter: RenderState, options: Options) -> Result<Self, Error> {
        let (light, lights) = (options.light, options.scene.lights.len());
        if light >= lights {
            return Err(Error::Other(format!("there is no light {light}: the scene has {lights}, counted from 0")));
        }
        let gpu = Gpu::from_device(painter.device.clone(), painter.queue.clone());
        let controls = Controls::new(&options);
        let session = Session::new((&gpu, &painter), (options.world, options.scene), &controls)?;
        let chrome = ui::Chrome::new(egui, &painter.adapter.get_info(), options.settings_path);
        let (inbox, arrivals) = Inbox::new(egui);
        let mut viewer = Self { session, controls, chrome, files: options.files, inbox, arrivals, gpu, painter };
        viewer.announce_scene(egui);
        Ok(viewer)
    }

    fn frame(&mut self, ui: &mut egui::Ui) {
        let dropped = ui.input_mut(|input| std::mem::take(&mut input.raw.dropped_files));
        if !dropped.is_empty() {
            self.chrome.message = Some(Message::Busy);
            platform::open_dropped(dropped, &self.files, &self.inbox);
        }
        while let Ok(outcome) = self.arrivals.try_recv() {
            if let Err(error) = outcome.and_then(|opened| self.accept(ui.ctx(), opened)) {
                self.chrome.message = Some(Message::Error(error.to_string()));
            }
        }
        ui::show(ui, self);
    }

    /// Saves the settings of the side that is being edited, as its preset caps them.
    pub(crate) fn save_settings(&mut self) {
        let path = &self.chrome.settings_path;
        self.chrome.message = Some(match platform::save_settings(&self.controls.side().capped(), path) {
            Ok(()) => Message::done(format!("Saved {path}")),
            Err(error) => Message::Error(error.to_string()),
        });
    }

    /// After an error, nothing has changed.
    fn accept(&mut self, egui: &egui::Context, opened: Opened) -> Result<(), Error> {
        match opened {
            Opened::Settings(name, settings) => {
                *self.controls.side() = Side::new(settings);
                self.chrome.message = Some(Message::done(format!("Loaded {name}")));
            }
            Opened::Model(name, model) => {
                let staging = self.staging(&model);
                let staged = World::new(name, *model, &staging)?;
                self.session = Session::new((&self.gpu, &self.painter), staged, &self.controls)?;
                self.controls.light = 0;
                self.announce_scene(egui);
            }
        }
        Ok(())
    }

    fn staging(&self, model: &Model) -> Staging {
        let mut staging = Staging::default();
        (staging.size, staging.up, staging.motion) = (self.chrome.picture_size, self.files.up, Motion::Animation);
        staging.shading = self.session.world.frame.shading;
        // A lone object needs something to cast its shadow on.
        staging.ground = model.scene.cameras.is_empty() && model.scene.lights.is_empty();
        staging
    }

    fn announce_scene(&mut self, egui: &egui::Context) {
        self.chrome.message = match &self.session.world.warnings[..] {
            [] => None,
            [only] => Some(Message::Warning(only.clone())),
            [first, rest @ ..] => Some(Message::Warning(format!("{first} (and {} more under Model)", rest.len()))),
        };
        if cfg!(not(target_arch = "wasm32")) {
            let name = self.session.world.name.replace(char::is_control, " ");
            egui.send_viewport_cmd(egui::ViewportCommand::Title(format!("{name} - shadecast")));
        }
    }
}

impl eframe::App for Viewer {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }
}

#[cfg(test)]
mod tests;
