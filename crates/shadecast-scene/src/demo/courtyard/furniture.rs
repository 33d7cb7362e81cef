//! A café table and chairs, made of thin rods.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec3};

use super::stage::{Stage, place};
use crate::demo::shape::{Shape, steps};

const TABLE: Vec3 = vec3(2.25, 0.0, 0.1);

pub(super) fn add(stage: &mut Stage) {
    let palette = stage.palette;
    let table = [place(TABLE, 20.0, 1.0)];
    stage.repeat("table top", palette.marble, &table, |shape| shape.drum(Vec3::Y * 0.72, 0.42, 0.03, 32));
    stage.repeat("table legs", palette.iron, &table, |shape| {
        for outward in round(3) {
            shape.wire(12, 0.012, |t| outward * (0.33 - 0.29 * (t * PI).sin()) + Vec3::Y * 0.72 * t);
        }
    });
    stage.repeat("jug", palette.blue_paint, &table, |shape| {
        let profile = [(0.04, 0.0), (0.07, 0.05), (0.075, 0.1), (0.05, 0.16), (0.025, 0.2), (0.035, 0.26), (0.0, 0.24)];
        shape.lathe(vec3(0.08, 0.75, -0.05), &profile, 16);
    });
    stage.repeat("fruit", palette.orange, &table, |shape| {
        for (x, z) in [(-0.15, 0.08), (-0.06, 0.16), (0.2, 0.17)] {
            shape.ball(vec3(x, 0.79, z), 0.04, 10);
        }
    });

    let chairs = [place(TABLE + vec3(-0.62, 0.0, 0.3), 105.0, 1.0), place(TABLE + vec3(0.5, 0.0, -0.62), -30.0, 1.0)];
    stage.repeat("chair seat", palette.blue_paint, &chairs, |shape| shape.drum(Vec3::Y * 0.44, 0.21, 0.025, 24));
    stage.repeat("chair frame", palette.iron, &chairs, chair_frame);
}

/// Level unit vectors, evenly spaced.
fn round(count: u32) -> impl Iterator<Item = Vec3> {
    (0..count).map(move |i| Vec2::from_angle((i as f32 + 0.5) / count as f32 * TAU)).map(|v| vec3(v.x, 0.0, v.y))
}

/// A chair that faces +Z.
fn chair_frame(shape: &mut Shape) {
    for outward in round(4) {
        shape.wire(6, 0.011, |t| outward * (0.17 + 0.1 * (1.0 - t).powi(2)) + Vec3::Y * 0.44 * t);
    }
    shape.wire(16, 0.007, |t| vec3((t * TAU).cos() * 0.19, 0.24, (t * TAU).sin() * 0.19));
    let hoop = |t: f32| {
        let rise = (t * PI).sin().max(0.0).sqrt();
        vec3((t * PI).cos() * (0.15 + 0.07 * rise), 0.44 + 0.48 * rise, -0.13 - 0.14 * rise)
    };
    shape.wire(20, 0.011, hoop);
    for t in steps(4) {
        shape.rod([0.08 - 0.16 * t, 0.45, -0.18], hoop(0.25 + 0.5 * t), 0.006);
    }
}
