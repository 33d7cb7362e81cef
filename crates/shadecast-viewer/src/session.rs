//! One open scene, with its camera and pictures.

use std::sync::Arc;

use eframe::egui;
use eframe::egui_wgpu::RenderState;
use glam::DVec3;
use shadecast_render::{Error, Gpu, Pass};
use shadecast_scene::{Light, Scene};
use web_time::Instant;

use crate::controls::Controls;
use crate::history::History;
use crate::pane::{Pane, Phase, Shot};
use crate::pilot::Pilot;
use crate::truth::Truth;
use crate::world::World;
use crate::{Compare, Show};

pub(crate) struct Session {
    pub world: World,
    pub pilot: Pilot,
    /// The camera that the maps stay fitted to, while the frusta are seen from outside.
    pub frozen: Option<Pilot>,
    /// What the chosen spot was last aimed at.
    pub spot_target: Option<DVec3>,
    pub left: Pane,
    pub right: Option<Pane>,
    pub truth: Truth,
    pub history: History,
    painter: RenderState,
}

impl Session {
    pub fn new(
        (gpu, painter): (&Gpu, &RenderState),
        (world, scene): (World, Arc<Scene>),
        controls: &Controls,
    ) -> Result<Self, Error> {
        let mut left = Pane::new(gpu, painter, scene, controls.drawn_with(0))?;
        left.pose(&world)?;
        let pilot = Pilot::new(world.frame.camera.clone(), &world.bounds);
        let (truth, history) = Default::default();
        Ok(Self {
            world,
            pilot,
            frozen: None,
            spot_target: None,
            left,
            right: None,
            truth,
            history,
            painter: painter.clone(),
        })
    }

    /// As last posed.
    pub fn scene(&self) -> &Scene {
        self.left.renderer.scene()
    }

    pub fn light(&self, index: usize) -> Light {
        self.world.edited_lights.get(&index).unwrap_or(&self.scene().lights[index]).clone()
    }

    pub fn pane(&self, side: usize) -> &Pane {
        self.right.as_ref().filter(|_| side == 1).unwrap_or(&self.left)
    }

    pub fn reset_camera(&mut self) {
        let home = || Pilot::new(self.world.frame.camera.clone(), &self.world.bounds);
        self.pilot = self.frozen.as_ref().map_or_else(home, Pilot::onlooker);
    }

    /// Brings the pictures of this size up to date, without waiting for the device. Returns whether work is left.
    pub fn update(&mut self, egui: &egui::Context, controls: &Controls, size: [u32; 2]) -> Result<bool, Error> {
        self.painter.device.poll(wgpu::PollType::Poll).map_err(|error| Error::Device(error.to_string()))?;
        let start = Instant::now();
        if self.panes().all(Pane::is_idle) {
            self.history.finish(start);
        }
        let (elapsed, calm) = egui.input(|input| (input.stable_dt, !input.pointer.any_down() && !input.is_scrolling()));
        let is_playing = self.world.playback.advance(elapsed.into(), self.world.script.duration());
        self.pose(controls)?;
        self.place_camera(controls.show);

        let [left, right] = [0, 1].map(|side| self.shot(controls, side, size));
        let drawn = [
            self.left.update(left.clone(), controls.never_rests, calm),
            self.right.as_mut().and_then(|pane| pane.update(right, controls.never_rests, calm)),
        ];
        // An anti-aliased picture is several frames' work.
        if drawn.contains(&Some(Phase::AntiAliased)) {
            self.history.finish(start);
        } else if drawn[usize::from(self.right.is_some() && controls.edits_right)].is_some() {
            let renderer = &self.pane(controls.edited()).renderer;
            let (prepare, stats) = (renderer.prepare_time(), renderer.shadows().stats());
            self.history.begin(start, prepare, stats);
        }

        let at_rest = calm && self.left.is_final();
        let is_traced = controls.comparing() == Compare::Truth && self.left.error.is_none();
        let is_tracing = is_traced && self.truth.update(egui, &mut self.left, &left, at_rest)?;
        let is_drawing = self.panes().any(|pane| pane.error.is_none() && !(pane.is_final() && pane.is_idle()));
        Ok(is_playing || is_tracing || is_drawing)
    }

    pub fn panes(&self) -> impl Iterator<Item = &Pane> {
        std::iter::once(&self.left).chain(&self.right)
    }

    fn pose(&mut self, controls: &Controls) -> Result<(), Error> {
        // Before the pose changes, since a scene that the tracer still held would be copied.
        if !self.left.has_pose(&self.world) || controls.compare != Compare::Truth {
            self.truth = Truth::default();
        }
        self.left.pose(&self.world)?;
        if controls.compare != Compare::Settings {
            self.right = None;
        } else if self.right.is_none() {
            let (gpu, scene) = (self.left.renderer.gpu(), Arc::clone(self.left.renderer.scene()));
            self.right = Some(Pane::new(gpu, &self.painter, scene, controls.drawn_with(1))?);
        }
        self.right.as_mut().map_or(Ok(()), |pane| pane.pose(&self.world))
    }

    fn place_camera(&mut self, show: Show) {
        if show != Show::Frusta {
            self.pilot = self.frozen.take().unwrap_or_else(|| self.pilot.clone());
        } else if self.frozen.is_none() {
            let onlooker = self.pilot.onlooker();
            self.frozen = Some(std::mem::replace(&mut self.pilot, onlooker));
        }
        if !self.pilot.was_moved {
            self.world.script.aim(self.left.renderer.scene(), &mut self.pilot.camera);
        }
    }

    fn shot(&self, controls: &Controls, side: usize, size: [u32; 2]) -> Shot {
        let (show, mut frame, mut settings) = (controls.show, self.world.frame.clone(), controls.drawn_with(side));
        frame.camera = self.frozen.as_ref().unwrap_or(&self.pilot).camera.clone();
        (frame.size, frame.light, frame.samples) = (size, controls.light, 1);
        frame.pass = match show {
            Show::Color => Pass::Color,
            Show::Visibility => Pass::Visibility,
            Show::Maps | Show::Atlas => Pass::ShadowMap,
            Show::Cascades | Show::Frusta => Pass::Cascades,
            Show::Traced => Pass::Traced,
        };
        let onlooker = self.frozen.as_ref().map(|_| self.pilot.camera.clone());
        if onlooker.is_some() {
            // It is made for the frozen camera's pixels.
            settings.blur = 0.0;
        }
        // The truth has one sample in each pixel.
        let is_plain = controls.compare == Compare::Truth || controls.never_rests || controls.pixel_size > 1;
        Shot {
            frame,
            show,
            settings,
            onlooker,
            anti_aliased: controls.anti_aliases && show == Show::Color && !is_plain,
        }
    }
}
