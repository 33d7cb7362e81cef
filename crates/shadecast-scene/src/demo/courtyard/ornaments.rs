//! The lamps, and what they light.

use std::f32::consts::TAU;

use glam::{Vec3, vec3};

use super::building::PERGOLA;
use super::stage::{Stage, place};
use super::{BACK, LEFT};
use crate::Light;
use crate::demo::shape::steps;

/// A pierced globe round a point light, on a bracket from the left wall.
pub(super) fn lantern(stage: &mut Stage, center: Vec3) {
    const RADIUS: f32 = 0.27;
    let palette = stage.palette;
    stage.add("lantern", palette.pierced_brass, |shape| shape.ball(center, RADIUS, 32));
    stage.add("lantern bracket", palette.iron, |shape| {
        let hook = center + Vec3::Y * 1.1;
        shape.lathe(center + Vec3::Y * (RADIUS - 0.02), &[(0.09, 0.0), (0.04, 0.06), (0.0, 0.2)], 12);
        shape.lathe(center - Vec3::Y * (RADIUS + 0.12), &[(0.0, 0.0), (0.02, 0.08), (0.05, 0.13)], 12);
        shape.rod(center + Vec3::Y * RADIUS, hook, 0.008);
        shape.rod(hook.with_x(LEFT), hook + Vec3::X * 0.1, 0.016);
        shape.wire(10, 0.012, |t| hook.with_x(LEFT).lerp(hook, 0.8 * t * t) - Vec3::Y * 0.55 * (1.0 - t).powi(2));
    });
    let light = Light { range: Some(4.2), ..Light::point(center.as_dvec3()) };
    stage.light(Light { name: "lantern".into(), color: [1.0, 0.55, 0.17], intensity: 11.0, size: Some(0.01), ..light });
}

/// A marble trefoil knot on a pedestal, with a spot that throws its shadow on the back wall.
pub(super) fn sculpture(stage: &mut Stage, foot: Vec3) {
    let palette = stage.palette;
    let center = foot + Vec3::Y * 1.12;
    stage.repeat("pedestal", palette.stone, &[place(foot, 0.0, 1.0)], |shape| {
        for (half, from, to) in [(0.3, 0.0, 0.12), (0.22, 0.12, 0.64), (0.28, 0.64, 0.72)] {
            shape.cuboid([-half, from, -half], [half, to, half]);
        }
    });
    stage.repeat("sculpture", palette.marble, &[place(center, 10.0, 0.135)], |shape| {
        let knot = |a: f32| vec3(a.sin() + 2.0 * (2.0 * a).sin(), 2.0 * (2.0 * a).cos() - a.cos(), -(3.0 * a).sin());
        // It runs a step past its start, which hides the ends of the tube.
        let path: Vec<_> = (0..=121).map(|step| knot(step as f32 / 120.0 * TAU)).collect();
        shape.tube(&path, [0.42; 2], 14);
    });

    let lamp = foot + vec3(-0.05, 0.35, 2.5);
    let aim = (center - lamp).normalize();
    stage.add("spot lamp", palette.iron, |shape| {
        shape.tube(&[lamp - aim * 0.24, lamp - aim * 0.2, lamp - aim * 0.04], [0.0, 0.09], 12);
        shape.rod((lamp - aim * 0.14).with_y(0.0), lamp - aim * 0.14, 0.015);
        shape.drum((lamp - aim * 0.14).with_y(0.0), 0.08, 0.02, 12);
    });
    let light = Light::spot(lamp.as_dvec3(), aim, 0.2, 0.26);
    stage.light(Light { name: "spot".into(), color: [0.03, 0.36, 1.0], intensity: 50.0, size: Some(0.04), ..light });
}

/// Sagging wires with small bulbs, which glow but light nothing.
pub(super) fn string_lights(stage: &mut Stage) {
    let corner = vec3(PERGOLA[0].x, PERGOLA[0].y, PERGOLA[1].z - 0.3);
    let spans = [(vec3(LEFT, 3.3, 0.5), corner), (vec3(LEFT, 3.9, BACK + 2.9), corner)];
    let sag = |(from, to): (Vec3, Vec3), t: f32| from.lerp(to, t) - Vec3::Y * 1.3 * t * (1.0 - t);
    stage.add("wires", stage.palette.iron, |shape| {
        for span in spans {
            shape.wire(24, 0.006, |t| sag(span, t));
        }
    });
    let bulbs = spans.iter().flat_map(|&span| steps(10).map(move |t| place(sag(span, 0.06 + 0.88 * t), 0.0, 1.0)));
    let bulbs: Vec<_> = bulbs.collect();
    stage.repeat("socket", stage.palette.iron, &bulbs, |shape| shape.rod(Vec3::ZERO, Vec3::Y * -0.05, 0.013));
    stage.repeat("bulb", stage.palette.bulb, &bulbs, |shape| shape.ball(Vec3::Y * -0.075, 0.03, 8));
}
