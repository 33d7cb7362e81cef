//! Estimates the illuminance that lights give to a scene, whatever its scale and their units.
//!
//! Surfaces count by their area, so it does not matter how they are cut up. Area alone would let a vast floor outweigh what stands
//! under a lamp, so only the surfaces within the lamps' reach are counted.

use std::sync::OnceLock;

use glam::{DVec3, Vec3};
use shadecast_scene::{Instance, Light, Material, Scene};

use crate::Shading;
use crate::lamp::Lamp;
use crate::look::luminance;

/// The most of each that are looked at.
const INSTANCES: usize = 256;
const TRIANGLES: usize = 1 << 14;
const LAMPS: usize = 16;
const PATCHES: usize = 1 << 16;
const READINGS: usize = 2048;
/// A patch is split while it is longer than this share of its distance to a lamp.
const FINENESS: f64 = 0.25;

/// A triangle in world space, and the area that it stands for.
#[derive(Clone, Copy)]
struct Patch {
    corners: [DVec3; 3],
    area: f64,
}

impl Patch {
    fn centre(&self) -> DVec3 {
        self.corners.into_iter().sum::<DVec3>() / 3.0
    }

    /// Across its longest edge, unless that is short enough for all `lamps`.
    fn halves(&self, lamps: &[Lamp]) -> Option<[Self; 2]> {
        let turns = [0, 1, 2].map(|first| [0, 1, 2].map(|step| self.corners[(first + step) % 3]));
        let [a, b, c] =
            turns.into_iter().max_by(|p, q| p[0].distance_squared(p[1]).total_cmp(&q[0].distance_squared(q[1])))?;
        let is_coarse = lamps.iter().any(|lamp| a.distance(b) > FINENESS * lamp.seen_from(self.centre()).1);
        is_coarse.then(|| [a, b].map(|end| Self { corners: [end, a.midpoint(b), c], area: self.area / 2.0 }))
    }

    /// How much of the lamps' light it takes: area × cosine × illuminance^¾. Under a power of 1, a fitting would take as much as
    /// the room round it. At ½ or less, there would be no end to what a floor takes.
    fn share_of(&self, lamps: &[Lamp]) -> f64 {
        let ([a, b, c], centre) = (self.corners, self.centre());
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let share =
            |lamp: &Lamp| f64::from(illuminance(lamp, centre)).powf(0.75) * normal.dot(lamp.seen_from(centre).0).abs();
        self.area * lamps.iter().map(share).filter(|share| share.is_finite()).sum::<f64>()
    }
}

/// It keeps the triangles of the pose that it first needs.
#[derive(Default)]
pub(crate) struct LightMeter(OnceLock<Vec<Patch>>);

impl LightMeter {
    /// In lux: the median, by area, of the surfaces within reach. Those are the brighter ones that take half of the light.
    pub fn key_illuminance(&self, scene: &Scene, lights: &[Light]) -> f32 {
        let shining = lights.iter().filter(|light| light.intensity > 0.0);
        let all: Vec<_> = shining.map(|light| Lamp::new(light, Shading::Pbr, 1.0)).collect();
        let at = |point: DVec3| all.iter().map(|lamp| illuminance(lamp, point)).sum::<f32>();
        let (suns, lamps): (Vec<&Lamp>, Vec<_>) = all.iter().partition(|lamp| lamp.position.is_none());
        let some_lamps = lamps.iter().step_by(lamps.len().div_ceil(LAMPS).max(1));
        let measured: Vec<_> = some_lamps.chain(suns.iter().take(LAMPS)).map(|lamp| **lamp).collect();

        // Suns alone give the same illuminance everywhere.
        let triangles = if lamps.is_empty() { &[][..] } else { self.0.get_or_init(|| sample(scene)) };
        let patches = split(triangles.to_vec(), &measured);
        let shares: Vec<_> = patches.iter().map(|patch| patch.share_of(&measured)).collect();
        let read = |(index, times): (usize, f64)| {
            (at(patches[index].centre()), shares[index] * times, patches[index].area * times)
        };
        let mut readings: Vec<_> = pick(shares.iter().copied(), READINGS).map(read).collect();
        readings.sort_by(|a, b| b.0.total_cmp(&a.0));

        let reached =
            quantile(readings.iter().map(|(_, share, _)| *share), 0.5).map_or(&[][..], |last| &readings[..=last]);
        let key = quantile(reached.iter().map(|(.., area)| *area), 0.5).map(|index| reached[index].0);
        let of_suns = suns.iter().map(|sun| luminance(sun.color)).sum();
        key.into_iter().chain([of_suns]).find(|lux: &f32| lux.is_normal()).unwrap_or(1.0)
    }
}

/// The [key illuminance](crate::Frame::key_illuminance) that a frame of `scene` takes by default, in lux.
pub fn key_illuminance(scene: &Scene) -> f32 {
    LightMeter::default().key_illuminance(scene, &scene.lights)
}

fn illuminance(lamp: &Lamp, point: DVec3) -> f32 {
    let (to_light, distance) = lamp.seen_from(point);
    luminance(lamp.color) * lamp.falloff(to_light, distance, Shading::Pbr)
}

/// The index at which the `weights` have added up to this `share` of their sum.
fn quantile(mut weights: impl Iterator<Item = f64> + Clone, share: f64) -> Option<usize> {
    let mut left = share * weights.clone().sum::<f64>();
    weights.position(|weight| {
        left -= weight;
        left <= 0.0
    })
}

/// The indices of about `count` items, at even steps of their weights. Each comes with the number of items that it stands for.
fn pick(weights: impl Iterator<Item = f64> + Clone, count: usize) -> impl Iterator<Item = (usize, f64)> {
    let step = weights.clone().sum::<f64>() / count as f64;
    let mut passed = step / 2.0;
    weights.enumerate().filter(|(_, weight)| *weight > 0.0).filter_map(move |(index, weight)| {
        passed += weight.min(step);
        (passed >= step).then(|| {
            passed -= step;
            (index, (step / weight).max(1.0))
        })
    })
}

/// Picks by length and not by area, so that small things are among those that a vast floor leaves.
fn sample(scene: &Scene) -> Vec<Patch> {
    let mut instances = scene.shown();
    let is_lit = |instance: &&Instance| !is_sky(&scene.materials[scene.meshes[instance.mesh].material]);
    if instances.iter().any(is_lit) {
        instances.retain(is_lit);
    }
    let diagonals: Vec<_> =
        scene.meshes.iter().map(|mesh| mesh.bounds().map_or(DVec3::ZERO, |it| it.max - it.min)).collect();
    let lengths = instances.iter().map(|it| it.world_from_mesh.transform_vector3(diagonals[it.mesh]).length());
    let picked: Vec<_> = pick(lengths, INSTANCES).collect();
    let mut patches = Vec::new();
    for &(index, copies) in &picked {
        let (mesh, transform) = (&scene.meshes[instances[index].mesh], instances[index].world_from_mesh);
        let triangles = mesh.indices.as_chunks::<3>().0;
        let patch = |index: usize| {
            let corners @ [a, b, c] = triangles[index]
                .map(|vertex| transform.transform_point3(Vec3::from(mesh.positions[vertex as usize]).into()));
            Patch { corners, area: (b - a).cross(c - a).length() / 2.0 }
        };
        let lengths = (0..triangles.len()).map(|index| patch(index).area.sqrt());
        let scaled = |(index, times): (usize, f64)| Patch { area: patch(index).area * times * copies, ..patch(index) };
        patches.extend(pick(lengths, TRIANGLES / picked.len()).map(scaled));
    }
    patches
}

/// Whether it shows a light of its own, and little from a lamp. Exporters leave a faint emission on ordinary surfaces.
fn is_sky(material: &Material) -> bool {
    let [emission, color] = [&material.emissive[..], &material.base_color].map(|it| Vec3::from_slice(it).max_element());
    material.unlit || (emission > color / 4.0 && (material.emissive_texture.is_none() || color == 0.0))
}

/// Splits the patches near lamps, in rounds, until the light is about even over each.
fn split(mut coarse: Vec<Patch>, lamps: &[Lamp]) -> Vec<Patch> {
    let mut fine = Vec::new();
    while !coarse.is_empty() && fine.len() + coarse.len() < PATCHES {
        for patch in std::mem::take(&mut coarse) {
            match patch.halves(lamps) {
                Some(halves) => coarse.extend(halves),
                None => fine.push(patch),
            }
        }
    }
    [fine, coarse].concat()
}
