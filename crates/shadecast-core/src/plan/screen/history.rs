//! What a camera's screen pass keeps of area lights from one run to the next, and when that no longer holds.
//!
//! The history is double-buffered in the work buffer: each run writes one *side* and reads the other. A side has a
//! slice of depths, and then a slice of unfiltered means for each area slice of the visibility buffer.

use std::collections::BTreeMap;

use glam::{DMat4, DVec3, UVec2};

use super::fields::{Slice, area_slices};
use super::{Inputs, batch};
use crate::handle::LightId;
use crate::light::Light;
use crate::math::{Aabb, Bounds};
use crate::scene::Scene;
use crate::store::Store;
use crate::texel::{Texel, with_word};

/// Every unsure tile tests this many spheres at most. Fewer would drop more history between casters that move.
pub(super) const MOST_SPHERES: usize = 128;

/// One camera's record of its last run, and of what has changed since.
#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct History {
    last: Option<Run>,
    /// How many of the scene's changes have been read, and the boxes of the changes since the last run.
    seen: u64,
    changed: Vec<Aabb>,
    /// A box round all casters.
    casters: Option<Bounds>,
}

#[derive(Clone, Debug)]
pub(in crate::plan) struct Run {
    memory: Memory,
    side: u64,
    /// The number of runs in which the camera has moved, which seeds the noise.
    pub(super) noise_frame: u32,
    origin: DVec3,
    shader_from_pixel: DMat4,
    camera_layers: u32,
    /// Each light as it was, and the address of its means.
    lights: BTreeMap<LightId, (Light, u32)>,
}

/// Where the history is in the work buffer. The history is dropped if any of these fields changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Memory {
    pub first: u64,
    pub slices: u64,
    pub slice_words: u64,
    /// The picture's size. With `slice_words`, it also gives the number of depth layers.
    pub size: UVec2,
    pub work_bytes: u64,
}

impl Memory {
    /// The words of both sides.
    pub fn words(&self) -> u64 {
        if self.slices == 0 { 0 } else { 2 * (self.slices + 1) * self.slice_words }
    }

    /// The address of one slice of one side. Slice 0 has the depths.
    fn address(&self, side: u64, slice: u64) -> u32 {
        (self.first + (side * (self.slices + 1) + slice) * self.slice_words) as u32
    }
}

/// What one run needs to find each pixel in the last run's history, and to tell where that is stale.
pub(super) struct Reprojection {
    pub run: Run,
    pub last_pixel_from_pixel: DMat4,
    pub is_still: bool,
    /// A texel for each light, by index: how far the casters reach towards a sun, and its last means' address or 0.
    pub lights: Vec<Texel>,
    /// Bounding spheres of the casters that have changed since the last run: a centre and a radius.
    pub spheres: Vec<Texel>,
}

impl Reprojection {
    /// The addresses of this run's depths and of the last run's.
    pub fn depths(&self) -> [u32; 2] {
        [self.run.side, 1 - self.run.side].map(|side| self.run.memory.address(side, 0))
    }

    /// The address of the unfiltered means for the area slice with this number.
    pub fn means(&self, slice: usize) -> u32 {
        self.run.memory.address(self.run.side, 1 + slice as u64)
    }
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
        self.casters = Some(scene.casters.bounds().widen()).filter(|bounds| !bounds.is_empty());
    }

    pub fn forget(&mut self) {
        (self.last, self.changed) = Default::default();
    }

    /// Remembers a planned run, for the next run to reproject from.
    pub fn keep(&mut self, run: Option<Run>) {
        (self.last, self.changed) = (run, Vec::new());
    }

    pub(super) fn reproject(&self, inputs: &Inputs<'_>, slices: &[Slice], memory: Memory) -> Reprojection {
        let Inputs { camera, maps, .. } = *inputs;
        let (origin, camera_layers) = (camera.origin, camera.source.layers);
        let shader_from_pixel = batch::shader_from_pixel(inputs);
        let last = self.last.as_ref().filter(|last| (last.memory, last.camera_layers) == (memory, camera_layers));
        let is_still = last.is_some_and(|last| (last.origin, last.shader_from_pixel) == (origin, shader_from_pixel));
        let (side, noise_frame) =
            last.map_or((0, 0), |last| (1 - last.side, last.noise_frame.wrapping_add((!is_still).into())));

        let addresses: BTreeMap<_, _> = (1..)
            .zip(area_slices(slices))
            .flat_map(|(index, slice)| slice.fields.iter().map(move |field| (field.light, memory.address(side, index))))
            .collect();
        let (mut lights, mut texels) = (BTreeMap::new(), vec![[0; 4]; inputs.globals.light_count as usize]);
        for (id, mapped) in maps.shadowed_lights().filter(|(id, _)| addresses.contains_key(id)) {
            let before = last.and_then(|last| last.lights.get(&id)).filter(|(light, _)| *light == mapped.light);
            let height = |corner: DVec3| (origin - corner).dot(mapped.frame.world_from_light.z_axis);
            let top = self.casters.iter().flat_map(Bounds::corners).map(height).reduce(f64::max).unwrap_or(0.0);
            texels[id.index() as usize] = [(top as f32).to_bits(), before.map_or(0, |(_, address)| *address), 0, 0];
            lights.insert(id, (mapped.light, addresses[&id]));
        }
        let mut spheres = Vec::new();
        bound_by_spheres(&mut self.changed.clone(), MOST_SPHERES, origin, &mut spheres);
        Reprojection {
            last_pixel_from_pixel: last.map_or(DMat4::IDENTITY, |last| {
                last.shader_from_pixel.inverse() * DMat4::from_translation(origin - last.origin) * shader_from_pixel
            }),
            run: Run { memory, side, noise_frame, origin, shader_from_pixel, camera_layers, lights },
            is_still,
            lights: texels,
            spheres,
        }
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
