//! Trees, palms and a climber, all with cut-out leaves.

use std::f32::consts::{PI, TAU};

use fastrand::Rng;
use glam::{Mat4, Vec3, vec3};

use super::building::PERGOLA;
use super::stage::{Stage, place};
use super::{BACK, LEFT};
use crate::demo::shape::{Shape, steps};

pub(super) fn add(stage: &mut Stage) {
    let random = &mut Rng::with_seed(7);
    let trees = [
        place([0.75, 0.0, BACK + 0.9], 0.0, 1.0),
        place([5.0, 0.0, BACK + 1.0], 140.0, 0.8),
        place([-10.5, 0.0, -4.6], 60.0, 1.0),
    ];
    let palms = [place([LEFT + 0.55, 0.0, -1.45], 0.0, 0.62), place([2.35, 0.0, BACK + 0.5], 70.0, 0.55)];
    let pots = [&trees[..], &palms].concat();
    stage.repeat("pot", stage.palette.terracotta, &pots, |shape| {
        shape.lathe(Vec3::ZERO, &[(0.2, 0.0), (0.28, 0.16), (0.33, 0.34), (0.34, 0.52)], 24);
        shape.drum(Vec3::Y * 0.5, 0.37, 0.07, 24);
    });
    stage.repeat("soil", stage.palette.wood, &pots, |shape| {
        shape.lathe(Vec3::Y * 0.57, &[(0.32, 0.0), (0.0, 0.03)], 16);
    });
    orange_tree(stage, &trees, random);
    palm(stage, &palms, random);
    climber(stage, random);
    cypresses(stage, random);
}

fn direction(random: &mut Rng) -> Vec3 {
    let (y, angle) = (random.f32() * 2.0 - 1.0, random.f32() * TAU);
    vec3(angle.cos(), 0.0, angle.sin()) * (1.0 - y * y).sqrt() + Vec3::Y * y
}

/// Scatters sprigs through an ellipsoid, facing roughly outwards so that the clump shades as one body.
fn clump(shape: &mut Shape, center: Vec3, radii: Vec3, count: u32, size: f32, random: &mut Rng) {
    for _ in 0..count {
        let outward = direction(random);
        let facing = (outward + direction(random) * 0.8).normalize();
        let up = facing.cross(direction(random)).normalize() * size * (0.75 + 0.5 * random.f32());
        shape.card(center + outward * radii * random.f32().powf(0.3) - up / 2.0, up.cross(facing), up);
    }
}

fn orange_tree(stage: &mut Stage, places: &[Mat4], random: &mut Rng) {
    let (fork, crown) = (vec3(0.03, 1.35, 0.0), vec3(0.0, 1.95, 0.0));
    let boughs: Vec<_> = (0..9).map(|_| crown + direction(random) * vec3(0.42, 0.34, 0.42)).collect();
    stage.repeat("trunk", stage.palette.wood, places, |shape| {
        shape.tube(&[Vec3::Y * 0.55, vec3(-0.02, 0.95, 0.02), fork], [0.045, 0.032], 8);
        for &bough in &boughs {
            shape.tube(&[fork - Vec3::Y * 0.05, fork.lerp(bough, 0.5) - Vec3::Y * 0.06, bough], [0.025, 0.008], 5);
        }
    });
    stage.repeat("crown", stage.palette.leaves, places, |shape| {
        for &bough in &boughs {
            clump(shape, bough, Vec3::splat(0.3), 42, 0.27, random);
        }
    });
    stage.repeat("oranges", stage.palette.orange, places, |shape| {
        for &bough in boughs.iter().cycle().take(27) {
            shape.ball(bough + (direction(random) + (bough - crown) * 2.0).normalize() * 0.3, 0.042, 8);
        }
    });
}

fn palm(stage: &mut Stage, places: &[Mat4], random: &mut Rng) {
    stage.repeat("palm", stage.palette.frond, places, |shape| {
        for t in steps(20) {
            let (turn, lean) = (t * 20.0 * 2.4, 0.15 + 0.85 * t);
            let outward = vec3(turn.cos(), 0.0, turn.sin());
            let up = (outward * lean.sin() + Vec3::Y * lean.cos()) * (1.7 - 0.6 * t + 0.2 * random.f32());
            shape.card(Vec3::Y * 0.55, Vec3::Y.cross(outward) * 0.7, up);
        }
    });
}

/// Bougainvillea, up the pergola's corner post and along its roof.
fn climber(stage: &mut Stage, random: &mut Rng) {
    let [min, max] = PERGOLA;
    let post = vec3(min.x + 0.3, 0.0, max.z - 0.3);
    stage.add("climber stem", stage.palette.wood, |shape| {
        shape.wire(40, 0.016, |t| post + vec3((t * 22.0).cos() * 0.1, t * min.y, (t * 22.0).sin() * 0.1));
    });
    let along_front = steps(11).map(|t| vec3(min.x + (max.x - min.x) * t, min.y + 0.15, post.z));
    let along_side = steps(3).map(|t| vec3(min.x + 1.6 * t * t, min.y + 0.25, post.z + (min.z + 0.3 - post.z) * t));
    let down_post = steps(2).map(|t| post.with_y(min.y - 0.2 - 0.7 * t));
    let centers: Vec<_> = along_front.chain(along_side).chain(down_post).collect();
    for (name, material, size) in [("climber", stage.palette.leaves, 0.3), ("blossom", stage.palette.blossom, 0.2)] {
        stage.add(name, material, |shape| {
            for &center in &centers {
                let radius = 0.15 + 0.2 * random.f32();
                let center = center + direction(random) * 0.15;
                clump(shape, center, vec3(1.2, 0.7, 1.0) * radius, (radius * 40.0 / size) as u32, size, random);
            }
        });
    }
}

/// Beyond the walls, and clear of the sun's path to the courtyard.
fn cypresses(stage: &mut Stage, random: &mut Rng) {
    let trees = [(-7.2, -9.5, 1.05), (-5.6, -10.5, 1.0), (1.5, -9.0, 0.95), (3.2, -10.0, 1.05), (-15.0, -6.0, 0.95)];
    let places = trees.map(|(x, z, scale)| place([x, 0.0, z], x * 50.0, scale));
    let outline = |t: f32| (0.75 * (PI * t.powf(0.65)).sin().max(0.0), 7.0 * t);
    stage.repeat("cypress trunk", stage.palette.wood, &places, |shape| {
        shape.tube(&[Vec3::ZERO, Vec3::Y * 6.0], [0.18, 0.02], 6);
    });
    stage.repeat("cypress", stage.palette.dark_leaves, &places, |shape| {
        for (radius, y) in steps(30).map(|t| outline(0.08 + 0.9 * t)) {
            clump(shape, Vec3::Y * y, vec3(radius, 0.3, radius), (8.0 + radius * 60.0) as u32, 0.42, random);
        }
    });
}
