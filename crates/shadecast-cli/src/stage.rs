//! The scene, camera and lights that a call asks for.

use std::sync::Arc;

use glam::{DVec3, dvec3};
use shadecast_render::{Frame, Shading};
use shadecast_scene::{Bounds, Camera, Light, LightKind, Projection, Scene};

use crate::args::{self, Call, Common};
use crate::console::{Console, Failure};
use crate::values::Placed;

const DEFAULT_FOV: f64 = 50.0;
/// From the left of the default camera, so that shadows fall where it sees them.
const DEFAULT_SUN: Placed = Placed::Sun { azimuth: -35.0, elevation: 45.0 };
/// In lux: what a light from the command line gives to the model.
const ILLUMINANCE: f64 = 3.0;

pub struct Stage {
    /// The file's path, or the built-in scene's name.
    pub name: String,
    pub scene: Arc<Scene>,
    pub frame: Frame,
}

impl Stage {
    pub fn new(call: &Call, console: &mut Console) -> Result<Self, Failure> {
        let common = &call.common;
        let demo = common.demo.as_deref().unwrap_or("default");
        let (name, mut scene) = match &common.scene {
            Some(path) => (path.display().to_string(), shadecast_scene::load(path)?),
            None => (demo.to_owned(), shadecast_scene::demo(demo)?),
        };
        console.warn(&scene.warnings);

        let bounds = scene.bounds().filter(|bounds| bounds.radius() > 0.0);
        let bounds = bounds.unwrap_or(Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE });
        if !call.lights.is_empty() {
            scene.lights = call.lights.iter().map(|&placed| light(placed, &bounds)).collect();
        } else if scene.lights.is_empty() {
            scene.lights.push(light(DEFAULT_SUN, &bounds));
        }
        if let Some(size) = common.light_size {
            resize_lights(&mut scene.lights, size)?;
        }

        let mut frame = Frame::new(camera(common, &scene, &bounds)?, common.size);
        frame.shading = match common.shading {
            args::Shading::Pbr => Shading::Pbr,
            args::Shading::Phong => Shading::Phong,
        };
        Ok(Self { name, scene: Arc::new(scene), frame })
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

/// The unit vector at these degrees from +Z towards +X, and above the horizon.
fn bearing(azimuth: f64, elevation: f64) -> DVec3 {
    let ((east, south), (up, level)) = (azimuth.to_radians().sin_cos(), elevation.to_radians().sin_cos());
    dvec3(east * level, up, south * level)
}

fn light(placed: Placed, bounds: &Bounds) -> Light {
    let (mut light, distance) = match placed {
        Placed::Sun { azimuth, elevation } => (Light::sun(-bearing(azimuth, elevation).as_vec3()), 1.0),
        Placed::Point(position) => {
            (Light::point(position), position.distance(bounds.center()).max(bounds.radius() / 3.0))
        }
        Placed::Spot { position, target, half_angle } => {
            let (outer, (direction, distance)) =
                (half_angle.to_radians() as f32, (target - position).normalize_and_length());
            (Light::spot(position, direction.as_vec3(), outer * 0.8, outer), distance)
        }
    };
    light.intensity = (ILLUMINANCE * distance * distance) as f32;
    light
}

fn resize_lights(lights: &mut [Light], size: f64) -> Result<(), Failure> {
    for light in lights {
        if light.kind == LightKind::Sun && size >= 180.0 {
            return Err(Failure::Usage(format!(
                "--light-size {size} is too large for a sun: it is in degrees, below 180"
            )));
        }
        light.size = Some(if light.kind == LightKind::Sun { size.to_radians() } else { size } as f32);
    }
    Ok(())
}

fn camera(common: &Common, scene: &Scene, bounds: &Bounds) -> Result<Camera, Failure> {
    let placed = common.eye.is_some() || common.target.is_some();
    if common.camera.is_none() && (placed || scene.cameras.is_empty()) {
        return placed_camera(common, bounds);
    }
    let (index, count) = (common.camera.unwrap_or(0), scene.cameras.len());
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

fn placed_camera(common: &Common, bounds: &Bounds) -> Result<Camera, Failure> {
    let fov = common.fov.unwrap_or(DEFAULT_FOV).to_radians();
    let target = common.target.unwrap_or(bounds.center());
    let eye = common.eye.unwrap_or_else(|| framing_eye(bounds, target, fov, common.size));
    if eye == target {
        return Err(Failure::Usage("--eye is at the point that it looks at: give another --target".to_owned()));
    }
    let near = (eye.distance(target).min(bounds.radius()) * 2e-3) as f32;
    Ok(Camera::looking_at(eye, target, Projection::Perspective { vertical_fov: fov as f32, near, far: None }))
}

/// Backs away from `target` until every corner of the box is in view, with a margin.
fn framing_eye(bounds: &Bounds, target: DVec3, fov: f64, [width, height]: [u32; 2]) -> DVec3 {
    let back = bearing(30.0, 25.0);
    let right = DVec3::Y.cross(back).normalize();
    let slope = (fov / 2.0).tan() * 0.9;
    let needed = |corner: DVec3| {
        let offset = corner - target;
        let aside =
            (offset.dot(right) * f64::from(height) / f64::from(width)).abs().max(offset.dot(back.cross(right)).abs());
        offset.dot(back) + aside / slope
    };
    target + back * bounds.corners().map(needed).into_iter().fold(bounds.radius() * 1.05, f64::max)
}
