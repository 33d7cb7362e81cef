//! Beer's law along a ray. The shadow library's `rays/volume.wgsl` explains the sum.

use std::collections::{BTreeMap, HashMap};

use glam::{DMat4, DVec3, Vec3};
use shadecast_scene::{Mesh, Scene};

use crate::coverage::{absorption, optical_depth};

#[derive(Clone, Copy)]
pub(super) enum Absorber {
    /// σ, per world unit.
    Closed(DVec3),
    /// The optical depth of each face, at a scale of 1.
    Open(Vec3),
}

impl Absorber {
    /// `None` for a mesh with no volume.
    pub fn of(scene: &Scene, mesh: &Mesh) -> Option<Self> {
        let material = &scene.materials[mesh.material];
        let volume = material.volume.filter(|_| material.translucency().transmits())?;
        // Adding zero makes -0 equal to 0.
        let place = |vertex: u32| mesh.positions[vertex as usize].map(|value| (value + 0.0).to_bits());
        let point = |vertex: u32| Vec3::from(mesh.positions[vertex as usize]).as_dvec3();
        let (mut unmatched, mut facing, mut area) = (HashMap::<_, i32>::new(), DVec3::ZERO, 0.0_f64);
        for &[a, b, c] in mesh.indices.as_chunks().0 {
            for (from, to) in [(a, b), (b, c), (c, a)].map(|(from, to)| (place(from), place(to))) {
                *unmatched.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
            }
            let normal = (point(b) - point(a)).cross(point(c) - point(a));
            (facing, area) = (facing + normal, area + normal.length());
        }
        Some(if mesh.enclosed_volume() > 0.0 && unmatched.values().all(|count| *count == 0) {
            Self::Closed(absorption(volume).as_dvec3())
        } else {
            let share = if mesh.is_backed { 1.0 } else { 0.5 + 0.5 * facing.length() / area.max(f64::MIN_POSITIVE) };
            Self::Open(optical_depth(material) * share as f32)
        })
    }
}

pub(super) fn mean_scale(world_from_mesh: &DMat4) -> f32 {
    ([0, 1, 2].map(|axis| world_from_mesh.col(axis).length()).iter().sum::<f64>() / 3.0) as f32
}

/// One ray's way through closed volumes.
#[derive(Default)]
pub(super) struct Path {
    depth: DVec3,
    /// By instance, σ times how many more times it has entered than left.
    unfinished: BTreeMap<usize, DVec3>,
}

impl Path {
    pub fn cross(&mut self, instance: usize, absorption: DVec3, distance: f64, enters: bool) {
        let entering = if enters { absorption } else { -absorption };
        self.depth -= entering * distance;
        *self.unfinished.entry(instance).or_default() += entering;
    }

    /// What is left of the light from this `distance`, which is infinite for a sun.
    pub fn unabsorbed(&self, distance: f64) -> Vec3 {
        let round_lamp: DVec3 = self.unfinished.values().map(|absorption| absorption.max(DVec3::ZERO)).sum();
        let depth = self.depth + round_lamp * if distance.is_finite() { distance } else { 0.0 };
        (-depth.max(DVec3::ZERO)).exp().as_vec3()
    }
}
