//! One side's picture: drawn when something changes, and left alone once it is final.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use eframe::egui::TextureId;
use eframe::egui_wgpu::RenderState;
use shadecast::{Filter, MapInfo, Settings};
use shadecast_render::{Error, Frame, Gpu, Pass, Readback, Renderer};
use shadecast_scene::{Camera, Scene};

use crate::Show;
use crate::tiles::{self, Tile};
use crate::world::{Pose, World};

/// Samples in each pixel of a picture that is at rest.
const RESTING_SAMPLES: u32 = 4;
/// The rays that a penumbra gathers before the picture rests. More hardly show.
const RESTING_RAYS: u32 = 64;

/// All that a picture depends on, but the scene's pose.
#[derive(Clone, PartialEq)]
pub(crate) struct Shot {
    /// With the camera that the maps are fitted to, and one sample.
    pub frame: Frame,
    pub show: Show,
    pub settings: Settings,
    /// Another camera, which sees what the maps cover.
    pub onlooker: Option<Camera>,
    pub anti_aliased: bool,
}

/// How far a picture has come since the last change.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    /// Its maps were fitted to the depth of an earlier view.
    Draft,
    /// They were fitted to its own.
    Fitted,
    AntiAliased,
}

pub(crate) struct Pane {
    pub renderer: Renderer,
    /// Why the picture is missing or out of date.
    pub error: Option<String>,
    pub texture: Option<TextureId>,
    /// Where the maps are, in a picture of them.
    pub tiles: Vec<Tile>,
    /// Counts the changes of the shot and the pose.
    pub revision: u64,
    pose: Option<Pose>,
    drawn: Option<(Shot, Phase)>,
    /// The frames that area lights still need.
    gathering: u32,
    settings: Settings,
    finished: Arc<AtomicBool>,
    painter: RenderState,
}

impl Pane {
    pub fn new(gpu: &Gpu, painter: &RenderState, scene: Arc<Scene>, settings: Settings) -> Result<Self, Error> {
        Ok(Self {
            renderer: Renderer::new(gpu.clone(), scene, settings.clone())?,
            error: None,
            texture: None,
            tiles: Vec::new(),
            revision: 0,
            pose: None,
            drawn: None,
            gathering: 0,
            settings,
            finished: Arc::new(AtomicBool::new(true)),
            painter: painter.clone(),
        })
    }

    pub fn has_pose(&self, world: &World) -> bool {
        self.pose.as_ref() == Some(&world.pose())
    }

    pub fn pose(&mut self, world: &World) -> Result<(), Error> {
        if self.has_pose(world) {
            return Ok(());
        }
        (self.pose, self.drawn) = (Some(world.pose()), None);
        self.renderer.pose(&world.deformed_meshes(), |scene| world.apply(scene))
    }

    /// Whether the device has finished the last picture.
    pub fn is_idle(&self) -> bool {
        self.finished.load(Ordering::Acquire)
    }

    /// Whether the picture is as good as it gets.
    pub fn is_final(&self) -> bool {
        let last = |shot: &Shot| if shot.anti_aliased { Phase::AntiAliased } else { Phase::Fitted };
        self.drawn
            .as_ref()
            .is_some_and(|(shot, phase)| (*phase == last(shot) && self.gathering == 0) || self.error.is_some())
    }

    /// Draws if the shot is new, or can be improved, or `again`. Anti-aliasing is slow, so it waits for `calm`.
    pub fn update(&mut self, shot: Shot, again: bool, calm: bool) -> Option<Phase> {
        let phase = match self.drawn.as_ref().filter(|(drawn, _)| *drawn == shot).map(|(_, phase)| *phase) {
            None => Phase::Draft,
            Some(_) if again && self.error.is_none() => Phase::Fitted,
            Some(_) if self.is_final() || !self.is_idle() => return None,
            Some(Phase::Draft) => Phase::Fitted,
            Some(_) if self.gathering > 0 => Phase::Fitted,
            Some(_) if calm => Phase::AntiAliased,
            Some(_) => return None,
        };
        self.revision += u64::from(phase == Phase::Draft);
        self.error = self.draw(&shot, phase).err().map(|error| error.to_string());
        self.gathering = if phase == Phase::Draft { self.frames_to_gather() } else { self.gathering.saturating_sub(1) };
        self.drawn = Some((shot, phase));
        Some(phase)
    }

    fn frames_to_gather(&self) -> u32 {
        let gathers = self.renderer.shadows().filter() == Filter::Area;
        if gathers { RESTING_RAYS / self.settings.area_rays } else { 0 }
    }

    /// Fetches the shadow of the shot's light.
    pub fn read_visibility(&mut self, shot: &Shot) -> Result<Readback, Error> {
        let mut frame = shot.frame.clone();
        (frame.pass, frame.smooth_shading) = (Pass::Visibility, true);
        // Anti-aliasing has moved the camera, which costs area lights their history.
        for _ in 0..self.frames_to_gather() {
            self.renderer.draw(&frame)?;
        }
        let output = self.renderer.draw(&frame)?;
        let readback = Readback::start(self.renderer.gpu(), output.texture())?;
        // The picture on show was in the same texture.
        self.draw(shot, Phase::Fitted).map(|()| readback)
    }

    pub fn maps_of(&self, light: usize) -> Vec<MapInfo> {
        self.renderer.shadows().maps(0).into_iter().filter(|map| map.light.index() as usize == light).collect()
    }

    fn draw(&mut self, shot: &Shot, phase: Phase) -> Result<(), Error> {
        if shot.settings != self.settings {
            self.renderer.set_settings(shot.settings.clone())?;
            self.settings = shot.settings.clone();
        }
        let mut frame = shot.frame.clone();
        if phase == Phase::AntiAliased {
            frame.samples = RESTING_SAMPLES;
        }
        let mut output = self.renderer.draw(&frame)?;
        self.tiles = self.lay_out(shot);
        if shot.show.is_flat() {
            output = self.renderer.draw_maps(&self.tiles)?;
        } else if let Some(onlooker) = &shot.onlooker {
            frame.camera = onlooker.clone();
            output = self.renderer.draw_frozen(&frame)?;
        }
        self.present(&output);
        Ok(())
    }

    fn lay_out(&self, Shot { frame, show, .. }: &Shot) -> Vec<Tile> {
        match show {
            Show::Atlas => tiles::atlas(&self.renderer.shadows().maps(0), frame.size),
            Show::Maps => {
                let maps = self.maps_of(frame.light);
                maps.iter().copied().zip(tiles::grid(maps.len(), frame.size)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn present(&mut self, output: &wgpu::TextureView) {
        let finished = Arc::new(AtomicBool::new(false));
        self.finished = Arc::clone(&finished);
        self.painter.queue.on_submitted_work_done(move || finished.store(true, Ordering::Release));

        let (mut painter, device) = (self.painter.renderer.write(), &self.painter.device);
        match self.texture {
            Some(id) => painter.update_egui_texture_from_wgpu_texture(device, output, wgpu::FilterMode::Nearest, id),
            None => self.texture = Some(painter.register_native_texture(device, output, wgpu::FilterMode::Nearest)),
        }
    }
}

impl Drop for Pane {
    fn drop(&mut self) {
        if let Some(id) = &self.texture {
            self.painter.renderer.write().free_texture(id);
        }
    }
}
