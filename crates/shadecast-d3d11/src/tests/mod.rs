//! Tests on real devices of each feature level, with the example's renderer as the host.

#![allow(unsafe_code, reason = "the tests read state back from Direct3D")]

#[path = "../../examples/d3d11/host/mod.rs"]
mod host;
pub(crate) mod spy;

mod bound_state;
mod failures;
mod glass;
mod host_drawn;
mod moving;
mod pictures;
mod rules;
mod scenes;
mod screen;
mod work;

use crate::{Profile, Settings};
use host::{Gpu, Pass, Renderer, Stage};
use shadecast_scene::Scene;

const SIZE: [u32; 2] = [160, 120];
const LEVEL_9: [Profile; 3] = [Profile::Level9_1, Profile::Level9_2, Profile::Level9_3];
/// One of each kind of code path.
const PATHS: [Profile; 4] = [Profile::Level9_1, Profile::Level9_3, Profile::Level10_0, Profile::Level10_1];

/// From text such as `filter=linear depth=16`. Shadows are those at pixels' centres unless it says otherwise.
fn settings(options: &str) -> Settings {
    let mut settings = Settings::default();
    settings.antialias = 0;
    for (name, value) in options.split_whitespace().map(|option| option.split_once('=').unwrap()) {
        settings.set(name, value).unwrap();
    }
    settings
}

struct Host {
    stage: Stage,
    renderer: Renderer,
}

impl Host {
    fn new(level: Profile, scene: Scene, options: &str) -> Self {
        let gpu = Gpu::open(level).unwrap();
        let stage = Stage::new(&gpu, scene, settings(options)).unwrap();
        Self { renderer: Renderer::new(gpu, &stage.scene).unwrap(), stage }
    }

    fn set(&mut self, options: &str) {
        self.stage.shadows.set_settings(settings(options)).unwrap();
    }

    fn visibility_at(&mut self, size: [u32; 2], light: usize) -> Vec<u8> {
        let picture = self.renderer.picture(&mut self.stage, size, Pass::Visibility(light)).unwrap();
        picture.pixels().map(|pixel| pixel[0]).collect()
    }

    fn visibility(&mut self, light: usize) -> Vec<u8> {
        self.visibility_at(SIZE, light)
    }

    /// Prepares and renders the maps, and returns the library's draws.
    fn draw_maps(&mut self) -> Vec<spy::Call> {
        let (context, camera) = (&self.renderer.gpu.context, self.stage.camera(SIZE).0);
        self.stage.shadows.prepare(context, &camera).unwrap();
        spy::with(|spy| spy.calls = Some(Vec::new()));
        self.stage.shadows.render(context).unwrap();
        spy::with(|spy| spy.calls.take().unwrap())
    }

    /// Checks a light against rays, and returns its picture. `most` is the share of pixels that may be wrong.
    #[track_caller]
    fn assert_true_shadow(&mut self, light: usize, most: f64) -> Vec<u8> {
        let picture = self.visibility(light);
        let wrong = scenes::wrong_share(&self.stage.scene, light, &picture);
        assert!(wrong <= most, "{wrong} wrong: light {light}, {}, {:?}", self.renderer.gpu.level, self.stage.shadows);
        picture
    }
}
