//! The application: its state, the steps of its frame, and the files that it takes.

use std::sync::mpsc;

use eframe::egui;
use eframe::egui_wgpu::RenderState;
use shadecast_render::{Gpu, Motion, Staging};

use crate::controls::{Controls, Side};
use crate::inbox::{Delivery, Inbox, Opened};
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
    arrivals: mpsc::Receiver<Delivery>,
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
        viewer.chrome.message = viewer.announce_scene(egui);
        Ok(viewer)
    }

    fn frame(&mut self, ui: &mut egui::Ui) {
        let dropped = ui.input_mut(|input| std::mem::take(&mut input.raw.dropped_files));
        if !dropped.is_empty() {
            self.chrome.message = Some(Message::Busy);
            platform::open_dropped(dropped, &self.files, &self.inbox);
        }
        while let Ok(delivery) = self.arrivals.try_recv() {
            let messages = delivery.into_iter().filter_map(|outcome| {
                let accepted = outcome.and_then(|opened| self.accept(ui.ctx(), opened));
                accepted.unwrap_or_else(|error| Some(Message::Error(error.to_string())))
            });
            self.chrome.message = messages.reduce(Message::and);
        }
        ui::show(ui, self);
    }

    /// Saves the settings of the side that is being edited, with its preset.
    pub(crate) fn save_settings(&mut self) {
        let path = &self.chrome.settings_path;
        self.chrome.message = Some(match platform::save_settings(self.controls.side(), path) {
            Ok(()) => Message::done(format!("Saved {path}")),
            Err(error) => Message::Error(error.to_string()),
        });
    }

    /// Returns what there is to say of it. After an error, nothing has changed.
    fn accept(&mut self, egui: &egui::Context, opened: Opened) -> Result<Option<Message>, Error> {
        Ok(match opened {
            Opened::Settings(name, settings, preset) => {
                *self.controls.side() = Side::new(settings, preset);
                Some(Message::done(format!("Loaded {name}")))
            }
            Opened::Model(name, model) => {
                let staged = World::new(name, *model, &self.staging())?;
                self.session = Session::new((&self.gpu, &self.painter), staged, &self.controls)?;
                self.controls.light = 0;
                self.announce_scene(egui)
            }
            Opened::Skipped(name) => {
                Some(Message::Warning(format!("{name} is left out: one model and one settings file open at a time")))
            }
        })
    }

    fn staging(&self) -> Staging {
        let mut staging = Staging::default();
        (staging.size, staging.up, staging.motion) = (self.chrome.picture_size, self.files.up, Motion::Animation);
        staging.shading = self.session.world.frame.shading;
        staging
    }

    /// Puts the scene's name in the title, and returns its warnings.
    fn announce_scene(&self, egui: &egui::Context) -> Option<Message> {
        if cfg!(not(target_arch = "wasm32")) {
            let name = self.session.world.name.replace(char::is_control, " ");
            egui.send_viewport_cmd(egui::ViewportCommand::Title(format!("{name} - shadecast")));
        }
        match &self.session.world.warnings[..] {
            [] => None,
            [only] => Some(Message::Warning(only.clone())),
            [first, rest @ ..] => Some(Message::Warning(format!("{first} (and {} more under Model)", rest.len()))),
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
