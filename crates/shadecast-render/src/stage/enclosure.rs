//! Finds the lights that are shut in, and so reach nothing in view.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;
use shadecast::Settings;
use shadecast_scene::{Rig, Scene};

use super::casting::label;
use crate::cpu::{Receiver, each_pixel};
use crate::lamp::Lamp;
use crate::view::{Ray, View};
use crate::{Frame, Tracer};

/// Larger scenes are not searched. This many take about a second to prepare for rays.
const MOST_TRIANGLES: usize = 1 << 20;
/// Points along each side of the view. The first grid clears most lights, and the second finds small patches of light.
const GRIDS: [u32; 2] = [16, 256];
/// The rays with which a lamp looks for a way out.
const WAYS_OUT: u32 = 256;

/// A line for each such light, up to `most`, which names what blocks it.
pub fn notices(scene: &Arc<Scene>, rig: &Rig, frame: &Frame, most: usize) -> Vec<String> {
    let triangles: usize = scene.meshes.iter().map(|mesh| mesh.indices.len() / 3).sum();
    if triangles > MOST_TRIANGLES || frame.check(scene.lights.len()).is_err() {
        return Vec::new();
    }
    let (tracer, view) = (Tracer::new(scene.clone(), Settings::default()), View::new(frame));
    let lamp = |light: usize| Lamp::new(&scene.lights[light], frame.shading, 1.0);
    let shining =
        (0..scene.lights.len()).filter(|light| scene.lights[*light].shadows && scene.lights[*light].intensity > 0.0);
    // Each has the instance round it, or for a sun the one that shades most of the view.
    let mut suspects: Vec<_> =
        shining.filter_map(|light| Some((light, casing(&tracer, light, &lamp(light))?))).collect();
    let mut blocked = Vec::new();
    for side in GRIDS {
        let place =
            |index: usize| Frame { size: [side; 2], ..frame.clone() }.centre(index) * view.size / f64::from(side);
        let count = if suspects.is_empty() { 0 } else { side.pow(2) as usize };
        let receivers: Vec<_> = each_pixel(0..count, |index| tracer.receiver(&view, place(index)));
        blocked.clear();
        suspects.retain(|&(light, casing)| {
            let blocker = (blocked.len() < most).then(|| shade(&tracer, light, &lamp(light), &receivers)).flatten();
            blocked.extend(blocker.map(|blocker| (light, casing.unwrap_or(blocker))));
            blocker.is_some()
        });
    }
    let line =
        |(light, blocker)| format!("light {light} reaches nothing in view: {} blocks it", label(scene, rig, blocker));
    blocked.into_iter().map(line).collect()
}

/// `None` if a lamp has a way out. Otherwise, the instance that stops most of its rays, which a sun lacks.
fn casing(tracer: &Tracer, light: usize, lamp: &Lamp) -> Option<Option<usize>> {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let Some(origin) = lamp.position else { return Some(None) };
    let ((x, y), spread) = (lamp.direction.any_orthonormal_pair(), 1.0 - lamp.cos_outer.max(-1.0));
    let ray = |step: u32| {
        let along = 1.0 - spread * (f64::from(step) + 0.5) / f64::from(WAYS_OUT);
        let (sin, cos) = (f64::from(step) * GOLDEN_ANGLE).sin_cos();
        let direction: DVec3 = lamp.direction * along + (x * cos + y * sin) * (1.0 - along * along).sqrt();
        tracer.shine(light, &Ray { origin, direction, near: 0.0, far: f64::INFINITY }).err()
    };
    commonest((0..WAYS_OUT).map(ray)).map(Some)
}

/// The instance that blocks most of the receivers that face a light, if all of them are blocked.
fn shade(tracer: &Tracer, light: usize, lamp: &Lamp, receivers: &[Option<Receiver>]) -> Option<usize> {
    let is_facing = |receiver: &&Receiver| {
        let (to_light, distance) = lamp.seen_from(receiver.position);
        to_light.dot(receiver.normal) > 0.0 && distance <= lamp.range && -to_light.dot(lamp.direction) > lamp.cos_outer
    };
    commonest(receivers.iter().flatten().filter(is_facing).map(|it| tracer.central_ray(light, lamp, it).err()))
}

/// `None` at the first ray that has no blocker, or if there are no rays.
fn commonest(blockers: impl Iterator<Item = Option<usize>>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    for blocker in blockers {
        *counts.entry(blocker?).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(instance, _)| instance)
}
