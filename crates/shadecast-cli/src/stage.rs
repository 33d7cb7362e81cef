//! The scene, camera and lights that a call asks for.

use std::path::Path;
use std::sync::Arc;

use shadecast::Filter;
pub use shadecast_render::Motion;
use shadecast_render::{Frame, Script, Shading, Staging};
use shadecast_scene::{Light, LightKind, Model, Options, Scene, Up};

use crate::args::{self, Call, Common};
use crate::console::{Console, Failure};

pub struct Stage {
    /// The file's path, or the built-in scene's name.
    pub name: String,
    pub scene: Arc<Scene>,
    pub frame: Frame,
    pub script: Script,
    pub left_out: Vec<String>,
    /// The staging's notices, which the console has already shown.
    pub notices: Vec<String>,
}

impl Stage {
    /// For the subcommands that take one model.
    pub fn new(call: &Call, console: &mut Console) -> Result<Self, Failure> {
        Self::open(call, only_model(call)?, Motion::Still, console)
    }

    pub fn open(call: &Call, path: Option<&Path>, motion: Motion, console: &mut Console) -> Result<Self, Failure> {
        let common = &call.common;
        let (name, model) = load(common, path)?;
        let prefix = if common.scenes.len() > 1 { format!("{name}: ") } else { String::new() };
        console.warn(model.scene.warnings.iter().map(|warning| format!("{prefix}{warning}")));
        let shadecast_render::Stage { scene, frame, script, left_out, notices, .. } =
            shadecast_render::Stage::new(model, &staging(call, motion)).map_err(misuse)?;
        console.notice(notices.iter().map(|notice| format!("{prefix}{notice}")));
        let filter = call.settings.filter;
        if common.asks_for_soft_shadows() && !matches!(filter, Filter::Soft | Filter::Area) {
            console.notice([format!("--light-size has no effect under the {filter} filter: use area or soft")]);
        }
        if script.animations.is_empty() && (common.time.is_some() || motion == Motion::Animation) {
            console.warn([format!("{name} has no animation")]);
        }
        Ok(Self { name, scene, frame, script, left_out, notices })
    }

    /// Fails if there is nothing to draw.
    pub fn with_triangles(self) -> Result<Self, Failure> {
        match self.scene.triangles() {
            0 => Err(Failure::Failed(format!("{} has no triangles to draw", self.name))),
            _ => Ok(self),
        }
    }

    pub fn show_light(&mut self, index: usize) -> Result<(), Failure> {
        check_light(&self.scene, index)?;
        self.frame.light = index;
        Ok(())
    }
}

pub fn check_light(scene: &Scene, index: usize) -> Result<(), Failure> {
    match scene.lights.len() {
        count if index < count => Ok(()),
        count => Err(misuse(format!("--light {index} is out of range: the scene has {count}, counted from 0"))),
    }
}

pub fn misuse(why: impl ToString) -> Failure {
    Failure::Usage(why.to_string())
}

pub fn kind_name(light: &Light) -> &'static str {
    match light.kind {
        LightKind::Sun => "sun",
        LightKind::Point => "point",
        LightKind::Spot { .. } => "spot",
    }
}

pub fn only_model(call: &Call) -> Result<Option<&Path>, Failure> {
    match &call.common.scenes[..] {
        [_, second, ..] => {
            Err(Failure::Usage(format!("only render takes several models, and {} is a second", second.display())))
        }
        paths => Ok(paths.first().map(AsRef::as_ref)),
    }
}

pub fn staging(call: &Call, motion: Motion) -> Staging {
    let (common, mut staging) = (&call.common, Staging::default());
    staging.shading = match common.shading {
        args::Shading::Pbr => Shading::Pbr,
        args::Shading::Phong => Shading::Phong,
    };
    (staging.size, staging.up, staging.ground) = (common.size, up(common), common.ground);
    (staging.motion, staging.time, staging.animation) = (motion, common.time, common.animation.clone());
    (staging.camera, staging.eye, staging.target, staging.fov) = (common.camera, common.eye, common.target, common.fov);
    (staging.lights, staging.light_size) = (call.lights.clone(), common.light_size);
    (staging.no_cast, staging.cast_all) = (common.no_cast.clone(), common.cast_all);
    staging
}

fn up(common: &Common) -> Up {
    match common.up {
        args::Up::Y => Up::Y,
        args::Up::Z => Up::Z,
    }
}

pub fn file_options(common: &Common) -> Options {
    let mut options = Options::default();
    (options.root, options.up) = (common.root.clone(), up(common));
    options
}

/// The model and its name.
pub fn load(common: &Common, path: Option<&Path>) -> Result<(String, Model), Failure> {
    let Some(path) = path else {
        let demo = common.demo.as_deref().unwrap_or("default");
        let mut model = Model::default();
        model.scene = shadecast_scene::demo(demo)?;
        return Ok((demo.to_owned(), model));
    };
    Ok((path.display().to_string(), Model::open(path, &file_options(common))?))
}
