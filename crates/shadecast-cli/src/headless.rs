//! Renders pictures of one scene with no window, on the GPU or in the CPU ray tracer.

use std::sync::Arc;

use shadecast::Settings;
use shadecast_render::{Error, Frame, Gpu, Picture, Renderer, Script, Tracer};
use shadecast_scene::Scene;

use crate::playback;

pub enum HeadlessRenderer {
    Gpu(Box<Renderer>),
    /// The tracer is built when a picture needs it.
    Cpu {
        scene: Arc<Scene>,
        settings: Settings,
        tracer: Option<Box<Tracer>>,
    },
}

impl HeadlessRenderer {
    pub fn new(gpu: Option<Gpu>, scene: Arc<Scene>, settings: Settings) -> Result<Self, Error> {
        Ok(match gpu {
            Some(gpu) => Self::Gpu(Box::new(Renderer::new(gpu, scene, settings)?.with_images_freed())),
            None => Self::Cpu { scene, settings, tracer: None },
        })
    }

    /// See [`playback::pose`].
    pub fn pose(&mut self, script: &Script, frame: &mut Frame, time: f64) -> Result<(), Error> {
        match self {
            Self::Gpu(renderer) => playback::pose(renderer, script, frame, time),
            Self::Cpu { scene, tracer, .. } => {
                *tracer = None;
                script.pose(Arc::make_mut(scene), time);
                script.aim(scene, &mut frame.camera);
                Ok(())
            }
        }
    }

    /// Makes the next picture independent of those before it.
    pub fn forget_frames(&mut self) -> Result<(), Error> {
        if let Self::Gpu(renderer) = self { renderer.forget_frames() } else { Ok(()) }
    }

    /// See [`playback::lead_in`]. The ray tracer keeps nothing from frame to frame, and needs none.
    pub fn lead_in(&mut self, script: &Script, frame: &Frame, time: Option<f64>, count: u32) -> Result<(), Error> {
        if let Self::Gpu(renderer) = self { playback::lead_in(renderer, script, frame, time, count) } else { Ok(()) }
    }

    pub fn picture(&mut self, frame: &Frame) -> Result<Picture, Error> {
        self.either(|renderer| renderer.picture(frame), |tracer| tracer.picture(frame))
    }

    pub fn exposure(&mut self, frame: &Frame) -> Result<f32, Error> {
        self.either(|renderer| renderer.exposure(frame), |tracer| tracer.exposure(frame))
    }

    pub fn notices(&self) -> Vec<String> {
        if let Self::Gpu(renderer) = self { renderer.notices() } else { Vec::new() }
    }

    fn either<T>(&mut self, on_gpu: impl FnOnce(&mut Renderer) -> T, on_cpu: impl FnOnce(&Tracer) -> T) -> T {
        match self {
            Self::Gpu(renderer) => on_gpu(renderer),
            Self::Cpu { scene, settings, tracer } => {
                on_cpu(tracer.get_or_insert_with(|| Box::new(Tracer::new(Arc::clone(scene), settings.clone()))))
            }
        }
    }
}
