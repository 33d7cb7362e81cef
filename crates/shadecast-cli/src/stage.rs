//! The scene, camera and lights that a call asks for.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;
use shadecast_render::{Frame, Shading};
use shadecast_scene::{Bounds, Camera, Light, LightKind, Model, Options, Projection, Rig, Scene, Up};

use crate::args::{self, Call, Common};
use crate::console::{Console, Failure};
use crate::framing::{Angle, Outline, bearing};
use crate::ground;
use crate::script::Script;
use crate::values::Placed;

/// In degrees, for a camera that the user places and for one that frames the model.
const PLACED_FOV: f64 = 50.0;
const FRAMING_FOV: f64 = 35.0;
/// In lux: what a light from the command line gives to the model.
const ILLUMINANCE: f64 = 3.0;

pub struct Stage {
    /// The file's path, or the built-in scene's name.
    pub name: String,
    pub scene: Arc<Scene>,
    pub frame: Frame,
    pub script: Script,
}

/// What the view must hold, besides the model as it is posed.
#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    Still,
    /// Every moment of the animation.
    Animation,
    /// Every side.
    Turntable,
}

impl Stage {
    /// For the subcommands that take one model.
    pub fn new(call: &Call, console: &mut Console) -> Result<Self, Failure> {
        match &call.common.scenes[..] {
            [_, second, ..] => {
                Err(Failure::Usage(format!("only render takes several models, and {} is a second", second.display())))
            }
            paths => Self::open(call, paths.first().map(AsRef::as_ref), Motion::Still, console),
        }
    }

    pub fn open(call: &Call, path: Option<&Path>, motion: Motion, console: &mut Console) -> Result<Self, Failure> {
        let common = &call.common;
        let (name, Model { mut scene, rig, .. }) = load(common, path)?;
        let prefix = if common.scenes.len() > 1 { format!("{name}: ") } else { String::new() };
        console.warn(scene.warnings.iter().map(|warning| format!("{prefix}{warning}")));

        let animations = animations(common, &rig)?;
        if animations.is_empty() && (common.time.is_some() || motion == Motion::Animation) {
            console.warn([format!("{name} has no animation")]);
        }
        let placed = common.eye.is_some() || common.target.is_some();
        let camera = common.camera.or((!placed && !scene.cameras.is_empty()).then_some(0));
        let mut script = Script { rig, animations, lights: None, light_size: None, camera: None, pivot: DVec3::ZERO };
        let is_framed = camera.is_none() && common.eye.is_none();
        let outline = outline(&script, &mut scene, common, motion, is_framed || common.ground);

        let angle = if is_framed { Angle::best(&scene) } else { Angle::USUAL };
        if !call.lights.is_empty() || scene.lights.is_empty() {
            let placed = if call.lights.is_empty() { &[angle.sun()] } else { &call.lights[..] };
            script.lights = Some(placed.iter().map(|&placed| light(placed, common, &outline.bounds)).collect());
        }
        (script.light_size, script.camera) = (common.light_size, camera);
        script.pivot = common.target.map_or(outline.bounds.center(), |target| in_world(common, target));
        script.relight(&mut scene);
        check_light_size(common, &scene)?;

        let camera = match camera {
            Some(index) => file_camera(common, &scene, index)?,
            None => own_camera(common, &scene, &outline, (angle, script.pivot), motion)?,
        };
        let mut frame = Frame::new(camera, common.size);
        frame.shading = match common.shading {
            args::Shading::Pbr => Shading::Pbr,
            args::Shading::Phong => Shading::Phong,
        };
        if common.ground && scene.triangles() > 0 {
            frame.shadow_catcher = Some(ground::add(&mut scene, &outline.bounds));
        }
        Ok(Self { name, scene: Arc::new(scene), frame, script })
    }

    /// Fails if there is nothing to draw.
    pub fn with_triangles(self) -> Result<Self, Failure> {
        match self.scene.triangles() {
            0 => Err(Failure::Failed(format!("{} has no triangles to draw", self.name))),
            _ => Ok(self),
        }
    }

    pub fn show_light(&mut self, index: usize) -> Result<(), Failure> {
        let count = self.scene.lights.len();
        if index >= count {
            return Err(Failure::Usage(format!(
                "--light {index} is out of range: the scene has {count}, counted from 0"
            )));
        }
        self.frame.light = index;
        Ok(())
    }
}

pub fn kind_name(light: &Light) -> &'static str {
    match light.kind {
        LightKind::Sun => "sun",
        LightKind::Point => "point",
        LightKind::Spot { .. } => "spot",
    }
}

fn up(common: &Common) -> Up {
    match common.up {
        args::Up::Y => Up::Y,
        args::Up::Z => Up::Z,
    }
}

fn in_world(common: &Common, in_file: DVec3) -> DVec3 {
    up(common).world_from_file().transform_point3(in_file)
}

fn load(common: &Common, path: Option<&Path>) -> Result<(String, Model), Failure> {
    let Some(path) = path else {
        let demo = common.demo.as_deref().unwrap_or("default");
        let mut model = Model::default();
        model.scene = shadecast_scene::demo(demo)?;
        return Ok((demo.to_owned(), model));
    };
    let mut options = Options::default();
    (options.root, options.up) = (common.root.clone(), up(common));
    Ok((path.display().to_string(), Model::open(path, &options)?))
}

fn animations(common: &Common, rig: &Rig) -> Result<Vec<usize>, Failure> {
    let Some(wanted) = &common.animation else { return Ok(rig.default_animations()) };
    let all = rig.animations();
    let by_name = all.iter().position(|animation| animation.name == *wanted);
    let index = by_name.or(wanted.parse().ok().filter(|&index| index < all.len())).ok_or_else(|| {
        let names: Vec<_> = all.iter().enumerate().map(|(index, found)| format!("{index} {:?}", found.name)).collect();
        let choice = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        Failure::Usage(format!("there is no --animation {wanted}: the file has {choice}"))
    })?;
    Ok(vec![index])
}

/// Measures the model, and leaves it at `--time`. An animation is measured whole, whichever frames are drawn.
fn outline(script: &Script, scene: &mut Scene, common: &Common, motion: Motion, closely: bool) -> Outline {
    const STEPS: u32 = 32;
    let mut outline = Outline::empty();
    if motion == Motion::Animation && script.duration() > 0.0 {
        for step in 0..=STEPS {
            script.pose(scene, script.duration() * f64::from(step) / f64::from(STEPS));
            outline.add(scene, closely, STEPS as usize);
        }
    }
    if common.time.is_some() || common.animation.is_some() || motion == Motion::Animation {
        script.pose(scene, common.time.unwrap_or(0.0));
    }
    outline.add(scene, closely, 1);
    outline
}

fn light(placed: Placed, common: &Common, bounds: &Bounds) -> Light {
    let (mut light, distance) = match placed {
        Placed::Sun { azimuth, elevation } => (Light::sun(-bearing(azimuth, elevation).as_vec3()), 1.0),
        Placed::Point(position) => {
            let position = in_world(common, position);
            (Light::point(position), position.distance(bounds.center()).max(bounds.radius() / 3.0))
        }
        Placed::Spot { position, target, half_angle } => {
            let [position, target] = [position, target].map(|point| in_world(common, point));
            let (outer, (direction, distance)) =
                (half_angle.to_radians() as f32, (target - position).normalize_and_length());
            (Light::spot(position, direction.as_vec3(), outer * 0.8, outer), distance)
        }
    };
    light.intensity = (ILLUMINANCE * distance * distance) as f32;
    light
}

fn check_light_size(common: &Common, scene: &Scene) -> Result<(), Failure> {
    match common.light_size {
        Some(size) if size >= 180.0 && scene.lights.iter().any(|light| light.kind == LightKind::Sun) => {
            Err(Failure::Usage(format!("--light-size {size} is too large for a sun: it is in degrees, below 180")))
        }
        _ => Ok(()),
    }
}

fn file_camera(common: &Common, scene: &Scene, index: usize) -> Result<Camera, Failure> {
    let count = scene.cameras.len();
    let missing = || Failure::Usage(format!("--camera {index} is out of range: the scene has {count}, counted from 0"));
    let mut camera = scene.cameras.get(index).ok_or_else(missing)?.clone();
    match (common.fov, &mut camera.projection) {
        (Some(fov), Projection::Perspective { vertical_fov, .. }) => *vertical_fov = fov.to_radians() as f32,
        (Some(_), _) => {
            return Err(Failure::Usage(format!("--fov does not apply to camera {index}, which is orthographic")));
        }
        (None, _) => {}
    }
    Ok(camera)
}

fn own_camera(
    common: &Common,
    scene: &Scene,
    outline: &Outline,
    (angle, target): (Angle, DVec3),
    motion: Motion,
) -> Result<Camera, Failure> {
    let fov = common.fov.unwrap_or(if common.eye.is_some() { PLACED_FOV } else { FRAMING_FOV }).to_radians();
    let sun = scene.lights.first().filter(|light| common.ground && light.kind == LightKind::Sun);
    let shot = || outline.shot(fov, common.size, sun.map(|sun| sun.direction.as_dvec3()));
    let (eye, target) = match common.eye {
        Some(eye) => (in_world(common, eye), target),
        None if motion == Motion::Turntable => (shot().orbiting(angle, target), target),
        None if common.target.is_some() => (shot().aimed(angle, target), target),
        None => shot().centred(angle),
    };
    if eye == target {
        return Err(Failure::Usage("--eye is at the point that it looks at: give another --target".to_owned()));
    }
    let near = (eye.distance(target).min(outline.bounds.radius()) * 2e-3) as f32;
    Ok(Camera::looking_at(eye, target, Projection::Perspective { vertical_fov: fov as f32, near, far: None }))
}
