//! What a camera's screen pass keeps from one run to the next, and when that no longer holds.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DMat4, DVec3};

use super::{Inputs, Layout, steps};
use crate::handle::LightId;
use crate::light::Light;
use crate::math::Aabb;
use crate::scene::Scene;
use crate::shared::MOST_SPHERES;
use crate::store::Store;
use crate::texel::{Texel, with_word};

/// One camera's record of its last run, and of what has changed since.
#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct History {
    last: Option<Run>,
    /// How many of the scene's changes have been read, and the boxes of the changes since the last run.
    seen: u64,
    changed: Vec<Aabb>,
}

#[derive(Clone, Debug)]
struct Run {
    layout: Layout,
    number: u32,
    noise_frame: u32,
    origin: DVec3,
    shader_from_pixel: DMat4,
    /// What else the shadows depend on: the camera's layers, its packets of rays, and how its surfaces are shaded.
    terms: (u32, u32, [bool; 2]),
    lights: Arc<BTreeMap<LightId, KeptLight>>,
    slots_revision: u64,
}

/// A light as it was in a run.
#[derive(Debug)]
struct KeptLight {
    light: Light,
    is_soft: bool,
    /// Counted from 1.
    slot: u32,
}

/// What one run needs to find each pixel in the last run's history, and to tell where that is stale.
pub(super) struct Reprojection {
    /// The run's number since the history was lost, and the side that it gathers in.
    pub number: u32,
    pub side: u32,
    /// The number of runs in which the camera has moved, which seeds the noise.
    pub noise_frame: u32,
    pub last_pixel_from_pixel: DMat4,
    pub is_still: bool,
    /// As in [`ScreenPlan`](super::ScreenPlan).
    pub last_slots: Vec<u32>,
    pub spheres: Vec<Texel>,
}

impl History {
    /// Collects the boxes of the casters that have changed since the last call.
    pub fn follow(&mut self, scene: &mut Scene, store: &Store) {
        match scene.casters.changes.read(&mut self.seen) {
            Some(boxes) if self.last.is_some() => self.changed.extend(boxes),
            _ => self.forget(),
        }
        if self.last.is_some() {
            // Nothing tells when a caster that the host draws has changed.
            self.changed.extend(store.untraced_casters(scene).map(|caster| caster.bounds));
        }
    }

    pub fn forget(&mut self) {
        (self.last, self.changed) = Default::default();
    }

    /// Starts a run, and remembers it for the next. `kept` are the lights of the first slots, which have a history, and so many
    /// of those are `soft`.
    pub(super) fn advance(
        &mut self,
        inputs: &Inputs<'_>,
        layout: Layout,
        (kept, soft): (&[LightId], u32),
        slots_revision: u64,
    ) -> Reprojection {
        let Inputs { camera, maps, depth, globals, .. } = *inputs;
        let (origin, shader_from_pixel) = (camera.origin, steps::shader_from_pixel(inputs));
        let terms = (camera.source.layers, globals.packets, [depth.has_smooth_normals, depth.is_flat_shaded]);
        let last = self.last.take().filter(|last| (last.layout, last.terms) == (layout, terms));
        let last = last.as_ref();
        let is_still = last.is_some_and(|last| (last.origin, last.shader_from_pixel) == (origin, shader_from_pixel));
        let (number, noise_frame) = last
            .map_or((0, 0), |last| (last.number.wrapping_add(1), last.noise_frame.wrapping_add((!is_still).into())));

        let same = last.filter(|last| last.slots_revision == slots_revision).map(|last| last.lights.clone());
        let is_same = same.is_some();
        let keep = |(id, slot): (&LightId, u32)| {
            (*id, KeptLight { light: maps.lights[id].light, is_soft: slot <= soft, slot })
        };
        let lights = same.unwrap_or_else(|| Arc::new(kept.iter().zip(1..).map(keep).collect()));
        let last_slot = |id: &LightId| {
            let (before, now) = (last.and_then(|last| last.lights.get(id)), &lights[id]);
            before.filter(|it| (it.light, it.is_soft) == (now.light, now.is_soft)).map_or(0, |it| it.slot)
        };
        let last_slots =
            if is_same { (1..kept.len() as u32 + 1).collect() } else { kept.iter().map(last_slot).collect() };
        let mut spheres = Vec::new();
        bound_by_spheres(&mut std::mem::take(&mut self.changed), MOST_SPHERES as usize, origin, &mut spheres);
        let last_pixel_from_pixel = last.map_or(DMat4::IDENTITY, |last| {
            last.shader_from_pixel.inverse() * DMat4::from_translation(origin - last.origin) * shader_from_pixel
        });
        let run = Run { layout, number, noise_frame, origin, shader_from_pixel, terms, lights, slots_revision };
        self.last = (!kept.is_empty()).then_some(run);
        Reprojection { number, side: number % 2, noise_frame, last_pixel_from_pixel, is_still, last_slots, spheres }
    }
}

/// Adds up to `most` spheres round the boxes, by halving them along their widest spread. `most` is a power of two.
fn bound_by_spheres(boxes: &mut [Aabb], most: usize, origin: DVec3, spheres: &mut Vec<Texel>) {
    if boxes.len() > 1 && most > 1 {
        let axis = Aabb::around(boxes.iter().map(Aabb::centre)).size().max_position();
        let middle = boxes.len() / 2;
        boxes.select_nth_unstable_by(middle, |a, b| a.centre()[axis].total_cmp(&b.centre()[axis]));
        let (before, after) = boxes.split_at_mut(middle);
        [before, after].into_iter().for_each(|half| bound_by_spheres(half, most / 2, origin, spheres));
    } else if let Some(all) = boxes.iter().copied().reduce(Aabb::union).map(|all| all.widen()) {
        spheres.push(with_word((all.centre() - origin).as_vec3(), ((0.5 * all.size().length()) as f32).to_bits()));
    }
}
