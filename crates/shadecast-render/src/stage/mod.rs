//! Gives a model a camera, lights and a ground, for the command and the viewer alike.

mod casting;
mod enclosure;
mod form;
mod framing;
mod glow;
mod ground;
mod options;
mod script;

use std::sync::Arc;

use glam::DVec3;
use shadecast_scene::{Bounds, Camera, Light, LightKind, Model, Projection, Rig, Scene};

use crate::{Error, Frame};
use framing::{Angle, Outline, bearing};
pub use options::{Motion, Placed, Staging};
pub use script::Script;

/// In degrees, for a camera that the user places and for one that frames the model.
const PLACED_FOV: f64 = 50.0;
const FRAMING_FOV: f64 = 35.0;
/// In lux: what a placed light gives to the model.
const ILLUMINANCE: f64 = 3.0;

/// The most notices of one kind.
const MOST_LINES: usize = 4;

/// A model that is ready to draw.
///
/// # Camera and lights
///
/// A file with no camera gets one that frames the model, and one with no lights gets a sun. Both move to another side
/// of a sheet that would show them only its back. A light that is shut in, and reaches nothing in view, gets a notice
/// that names what blocks it. That is looked for in scenes of up to a million distinct triangles.
///
/// # What casts no shadow
///
/// Unless [`Staging::cast_all`] is set, these are left out of the shadows. A mesh *glows* if it is unlit, or emissive
/// over three quarters of itself by at least a quarter of its base colour.
///
/// | Thing | How it is told | What still casts |
/// |---|---|---|
/// | A bulb | It glows, has no holes, and covers 85% of the directions from a light; or it is small, closed round the light, and emissive in part. It is left out for that light alone | A shade, a lantern, and the bulb for other lights |
/// | A light panel | The same, but flat, and within a ninth of its width of the light | A sign further off, and a floor |
/// | A sky or an outline | It glows, and is a shell that faces inwards, closed or open below, in one mesh or several large ones. One with two sides must lie well clear round all else | Ordinary walls, and scans that are open to the sky |
/// | A painted shadow | An unlit, blended, level card that is dark grey and fades | Leaves, and smoked panes |
///
/// The rules look at the first pose. A room that is unlit all over is taken for a sky.
#[derive(Debug)]
#[non_exhaustive]
pub struct Stage {
    /// The scene, with at least one light.
    pub scene: Arc<Scene>,
    /// A colour picture of it.
    pub frame: Frame,
    /// What moves it.
    pub script: Script,
    /// A box round the model, without the ground or any [strays](Scene::subject). It is never without size.
    pub bounds: Bounds,
    /// What the rules have left out of the shadows, one line each.
    pub left_out: Vec<String>,
    /// The first of those, what the framing left out, and the lights that are shut in.
    pub notices: Vec<String>,
}

impl Stage {
    /// Poses, lights and frames a model. One in map coordinates is first [brought to the origin](Model::recenter).
    ///
    /// # Errors
    ///
    /// If `staging` does not suit the model. The message names the field as the command's option.
    pub fn new(mut model: Model, staging: &Staging) -> Result<Self, Error> {
        let subject = model.scene.subject().inspect(|subject| model.recenter(subject));
        let Model { mut scene, rig, .. } = model;
        let animations = animations(staging, &rig)?;
        let placed = staging.eye.is_some() || staging.target.is_some();
        let camera = staging.camera.or((!placed && !scene.cameras.is_empty()).then_some(0));
        let (lights, light_size, light_layers, pivot) = Default::default();
        let fov = staging.fov.map(|degrees| degrees.to_radians() as f32);
        let mut script = Script { rig, animations, lights, light_size, light_layers, camera: None, fov, pivot };
        let is_framed = camera.is_none() && staging.eye.is_none();
        let strays = subject.map_or(0, |subject| subject.strays);
        let outline = outline(&script, &mut scene, staging, is_framed || staging.ground, strays > 0);

        let angle = if is_framed { Angle::best(&scene) } else { Angle::USUAL };
        if !staging.lights.is_empty() || scene.lights.is_empty() {
            let placed = if staging.lights.is_empty() { &[angle.sun()] } else { &staging.lights[..] };
            script.lights =
                Some(placed.iter().map(|&placed| light(placed, staging, &outline.bounds, scene.origin)).collect());
        }
        (script.light_size, script.camera) = (staging.light_size, camera);
        script.pivot = staging.target.map_or(outline.bounds.center(), |target| staging.in_world(target) - scene.origin);
        script.relight(&mut scene);
        check_light_size(staging, &scene)?;
        casting::leave_out_named(&mut scene, &script.rig, &staging.no_cast)?;
        // A lamp that comes on later may bring its bulb with it.
        let later = script.brighter_time(&scene).inspect(|time| _ = script.pose(&mut scene, *time));
        let left_out = if staging.cast_all { Vec::new() } else { casting::apply_rules(&mut scene, &script.rig) };
        script.light_layers = scene.lights.iter().map(|light| light.layers).collect();
        if later.is_some() {
            pose_as_staged(&script, &mut scene, staging);
        }

        let camera = match camera {
            Some(index) => file_camera(staging, &scene, index)?,
            None => own_camera(staging, &scene, &outline, (angle, script.pivot))?,
        };
        let mut frame = Frame::new(camera, staging.size);
        frame.shading = staging.shading;
        let notices = first_few(left_out.clone());
        let mut stage = Self { scene: Arc::new(scene), frame, script, bounds: outline.bounds, left_out, notices };
        if strays > 0 && (is_framed || staging.ground || placed && staging.target.is_none()) {
            stage.notices.push(format!("{strays} stray triangles lie far from the model, and are not framed"));
        }
        if staging.ground && stage.scene.triangles() > 0 {
            stage.ground();
        }
        stage.notices.extend(first_few(enclosure::notices(
            &stage.scene,
            &stage.script.rig,
            &stage.frame,
            MOST_LINES + 1,
        )));
        Ok(stage)
    }

    /// The index of the ground's instance. If there is none yet, one is added, and the camera stays as it is.
    pub fn ground(&mut self) -> usize {
        *self.frame.shadow_catcher.get_or_insert_with(|| ground::add(Arc::make_mut(&mut self.scene), &self.bounds))
    }
}

fn first_few(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES.., ["there are more like that".to_owned()]);
    }
    lines
}

fn animations(staging: &Staging, rig: &Rig) -> Result<Vec<usize>, Error> {
    let Some(wanted) = &staging.animation else { return Ok(rig.default_animations()) };
    let all = rig.animations();
    let by_name = all.iter().position(|animation| animation.name == *wanted);
    let index = by_name.or(wanted.parse().ok().filter(|&index| index < all.len())).ok_or_else(|| {
        let names: Vec<_> = all.iter().enumerate().map(|(index, found)| format!("{index} {:?}", found.name)).collect();
        let choice = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        Error::Invalid(format!("there is no --animation {wanted}: the file has {choice}"))
    })?;
    Ok(vec![index])
}

/// Measures the model, and leaves it at the chosen time. An animation is measured whole, whichever frames are drawn.
fn outline(script: &Script, scene: &mut Scene, staging: &Staging, closely: bool, has_strays: bool) -> Outline {
    const STEPS: u32 = 32;
    let mut outline = Outline::empty();
    if staging.motion == Motion::Animation && script.duration() > 0.0 {
        for step in 0..=STEPS {
            script.pose(scene, script.duration() * f64::from(step) / f64::from(STEPS));
            outline.add(scene, closely, STEPS as usize, has_strays);
        }
    }
    if plays(staging) {
        script.pose(scene, staging.time.unwrap_or(0.0));
    }
    outline.add(scene, closely, 1, has_strays);
    outline
}

fn plays(staging: &Staging) -> bool {
    staging.time.is_some() || staging.animation.is_some() || staging.motion == Motion::Animation
}

/// With no time, animation or frames asked for, that is the pose in which the model was saved.
fn pose_as_staged(script: &Script, scene: &mut Scene, staging: &Staging) {
    script.rig.pose(scene, if plays(staging) { &script.animations } else { &[] }, staging.time.unwrap_or(0.0));
    script.relight(scene);
}

fn light(placed: Placed, staging: &Staging, bounds: &Bounds, origin: DVec3) -> Light {
    let (mut light, distance) = match placed {
        Placed::Sun { azimuth, elevation } => (Light::sun(-bearing(azimuth, elevation).as_vec3()), 1.0),
        Placed::Point(position) => {
            let position = staging.in_world(position) - origin;
            (Light::point(position), position.distance(bounds.center()).max(bounds.radius() / 3.0))
        }
        Placed::Spot { position, target, half_angle } => {
            let [position, target] = [position, target].map(|point| staging.in_world(point) - origin);
            let (outer, (direction, distance)) =
                (half_angle.to_radians() as f32, (target - position).normalize_and_length());
            (Light::spot(position, direction.as_vec3(), outer * 0.8, outer), distance)
        }
    };
    light.intensity = (ILLUMINANCE * distance * distance) as f32;
    light
}

fn check_light_size(staging: &Staging, scene: &Scene) -> Result<(), Error> {
    match staging.light_size {
        Some(size) if size >= 180.0 && scene.lights.iter().any(|light| light.kind == LightKind::Sun) => {
            Err(Error::Invalid(format!("--light-size {size} is too large for a sun: it is in degrees, below 180")))
        }
        _ => Ok(()),
    }
}

fn file_camera(staging: &Staging, scene: &Scene, index: usize) -> Result<Camera, Error> {
    let count = scene.cameras.len();
    let missing = || Error::Invalid(format!("--camera {index} is out of range: the scene has {count}, counted from 0"));
    let mut camera = scene.cameras.get(index).ok_or_else(missing)?.clone();
    match (staging.fov, &mut camera.projection) {
        (Some(fov), Projection::Perspective { vertical_fov, .. }) => *vertical_fov = fov.to_radians() as f32,
        (Some(_), _) => {
            return Err(Error::Invalid(format!("--fov does not apply to camera {index}, which is orthographic")));
        }
        (None, _) => {}
    }
    Ok(camera)
}

fn own_camera(
    staging: &Staging,
    scene: &Scene,
    outline: &Outline,
    (angle, target): (Angle, DVec3),
) -> Result<Camera, Error> {
    let fov = staging.fov.unwrap_or(if staging.eye.is_some() { PLACED_FOV } else { FRAMING_FOV }).to_radians();
    let sun = scene.lights.first().filter(|light| staging.ground && light.kind == LightKind::Sun);
    let shot = || outline.shot(fov, staging.size, sun.map(|sun| sun.direction.as_dvec3()));
    let (eye, target) = match staging.eye {
        Some(eye) => (staging.in_world(eye) - scene.origin, target),
        None if staging.motion == Motion::Turntable => (shot().orbiting(angle, target), target),
        None if staging.target.is_some() => (shot().aimed(angle, target), target),
        None => shot().centred(angle),
    };
    if eye == target {
        return Err(Error::Invalid("--eye is at the point that it looks at: give another --target".to_owned()));
    }
    let near = (eye.distance(target).min(outline.bounds.radius()) * 2e-3) as f32;
    Ok(Camera::looking_at(eye, target, Projection::Perspective { vertical_fov: fov as f32, near, far: None }))
}
