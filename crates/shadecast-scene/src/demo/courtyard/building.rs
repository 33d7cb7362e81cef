//! The ground, the walls, the arcade and the pergola.

use std::f32::consts::{PI, TAU};

use glam::{Mat4, Vec2, Vec3, vec3};

use super::stage::{Stage, place};
use super::{BACK, LEFT};
use crate::demo::shape::{Shape, steps};

const RIGHT: f32 = 10.0;
const WALL_HEIGHT: f32 = 4.5;
const THICKNESS: f32 = 0.4;
/// The z at which the solid wing ends and the arcade starts.
const WING_END: f32 = -1.6;
const BAY: f32 = 2.1;
const BAYS: u32 = 5;
const ARCH_RADIUS: f32 = 0.82;
/// The height at which the arches leave their piers.
const SPRING: f32 = 2.2;
const ARCADE_HEIGHT: f32 = 3.45;

/// The corners of the pergola's roof.
pub(super) const PERGOLA: [Vec3; 2] = [vec3(1.6, 3.05, BACK), vec3(7.0, 3.05, BACK + 2.6)];

pub(super) fn add(stage: &mut Stage) {
    walls(stage);
    arcade(stage);
    door(stage, place([3.5, 0.0, BACK], 0.0, 1.0));
    pergola(stage);
}

fn walls(stage: &mut Stage) {
    let palette = stage.palette;
    stage.add("ground", palette.paving, |shape| {
        shape.facet([(-22.0, 12.0), (12.0, 12.0), (12.0, -16.0), (-22.0, -16.0)].map(|(x, z)| vec3(x, 0.0, z)));
    });
    let course = |shape: &mut Shape, from: f32, to: f32, out: f32| {
        shape.cuboid([LEFT + out, from, BACK - THICKNESS - out], [RIGHT, to, BACK + out]);
        shape.cuboid([LEFT - THICKNESS - out, from, BACK - THICKNESS - out], [LEFT + out, to, WING_END + out]);
    };
    stage.add("walls", palette.plaster, |shape| {
        course(shape, 0.0, WALL_HEIGHT, 0.0);
        shape.cuboid([-18.0, 0.0, -15.0], [-17.6, 2.2, 11.0]);
        shape.cuboid([-17.6, 0.0, -15.0], [LEFT, 2.2, -14.6]);
    });
    stage.add("plinth and cornice", palette.stone, |shape| {
        course(shape, 0.0, 0.28, 0.04);
        course(shape, WALL_HEIGHT - 0.2, WALL_HEIGHT - 0.1, 0.05);
        course(shape, WALL_HEIGHT - 0.1, WALL_HEIGHT + 0.02, 0.12);
    });

    let along_back = steps(72).map(|t| place([LEFT + 0.1 + (RIGHT - LEFT - 0.2) * t, WALL_HEIGHT, BACK], 0.0, 1.0));
    let along_wing = steps(16).map(|t| place([LEFT, WALL_HEIGHT, BACK + (WING_END - BACK) * t], 90.0, 1.0));
    let along_arcade =
        steps(50).map(|t| place([LEFT, ARCADE_HEIGHT, WING_END + 0.1 + BAY * BAYS as f32 * t], 90.0, 1.0));
    let tiles: Vec<_> = along_back.chain(along_wing).chain(along_arcade).collect();
    stage.repeat("roof tile", palette.terracotta, &tiles, |shape| {
        let (eave, ridge) = (vec3(0.0, 0.07, 0.26), vec3(0.0, 0.26, -THICKNESS / 2.0));
        shape.tube(&[eave, ridge], [0.09, 0.11], 8);
        shape.tube(&[eave + (eave - ridge) * 0.02, eave], [0.0, 0.09], 8);
    });
}

/// The point `radius` from the middle of an arch, `t` of the way over it from the right.
fn on_arch(t: f32, radius: f32, spring: f32, z: f32) -> Vec3 {
    (Vec2::from_angle(t * PI) * radius + Vec2::Y * spring).extend(z)
}

/// A ring of wedge-shaped stones with open joints, which reaches back from `z`.
fn arch_stones(shape: &mut Shape, radii: [f32; 2], spring: f32, z: f32, depth: f32) {
    const STONES: u32 = 13;
    for stone in 0..STONES {
        let [from, to] = [0.02, 0.98].map(|edge| (stone as f32 + edge) / STONES as f32);
        let corners = [(from, radii[0]), (from, radii[1]), (to, radii[1]), (to, radii[0])];
        shape.prism(corners.map(|(t, radius)| on_arch(t, radius, spring, z)), Vec3::NEG_Z * depth);
    }
}

fn arcade(stage: &mut Stage) {
    let palette = stage.palette;
    let bays: Vec<_> = (0..BAYS).map(|i| place([LEFT, 0.0, WING_END + (i as f32 + 0.5) * BAY], 90.0, 1.0)).collect();
    let piers = [(-BAY / 2.0, -ARCH_RADIUS), (ARCH_RADIUS, BAY / 2.0)];
    stage.repeat("arcade", palette.plaster, &bays, |shape| {
        for (from, to) in piers {
            shape.cuboid([from, 0.0, -THICKNESS], [to, ARCADE_HEIGHT, 0.0]);
        }
        let curve: Vec<_> = steps(12).map(|t| on_arch(t, ARCH_RADIUS, SPRING + 0.03, 0.0)).collect();
        for pair in curve.windows(2) {
            let above = |point: Vec3| point.with_y(ARCADE_HEIGHT);
            shape.prism([pair[1], pair[0], above(pair[0]), above(pair[1])], Vec3::NEG_Z * THICKNESS);
        }
    });
    stage.repeat("arcade stonework", palette.stone, &bays, |shape| {
        arch_stones(shape, [ARCH_RADIUS - 0.02, ARCH_RADIUS + 0.2], SPRING, 0.025, THICKNESS + 0.05);
        for (from, to) in piers.map(|(from, to)| ((from - 0.05).max(-BAY / 2.0), (to + 0.05).min(BAY / 2.0))) {
            shape.cuboid([from, 0.0, -THICKNESS - 0.05], [to, 0.29, 0.05]);
            shape.cuboid([from, SPRING - 0.12, -THICKNESS - 0.05], [to, SPRING, 0.05]);
        }
        shape.cuboid([-BAY / 2.0, ARCADE_HEIGHT - 0.1, -THICKNESS - 0.1], [BAY / 2.0, ARCADE_HEIGHT + 0.02, 0.1]);
    });
    stage.repeat("railing", palette.iron, &bays, |shape| {
        let z = -THICKNESS / 2.0;
        for y in [0.12, 0.9, 1.1] {
            shape.rod([-ARCH_RADIUS, y, z], [ARCH_RADIUS, y, z], 0.016);
        }
        for x in steps(8).map(|t| (t * 2.0 - 1.0) * (ARCH_RADIUS - 0.09)) {
            shape.rod([x, 0.12, z], [x, 0.9, z], 0.012);
            shape.wire(12, 0.009, |t| (Vec2::from_angle(t * TAU) * 0.088).extend(z) + vec3(x, 1.0, 0.0));
        }
        // A fanlight in the head of the arch.
        shape.rod([-ARCH_RADIUS, SPRING, z], [ARCH_RADIUS, SPRING, z], 0.016);
        for radius in [0.22, 0.62] {
            shape.wire(14, 0.012, |t| on_arch(t, radius, SPRING, z));
        }
        for t in (1..10).map(|spoke| spoke as f32 / 10.0) {
            shape.rod(on_arch(t, 0.22, SPRING, z), on_arch(t, ARCH_RADIUS, SPRING, z), 0.012);
        }
    });
    for (color, material) in (0..).zip(palette.stained_glass) {
        stage.repeat("fanlight", material, &bays, |shape| {
            for (ring, [inner, outer]) in (0..).zip([[0.22, 0.62], [0.62, ARCH_RADIUS]]) {
                for pane in (0..10_u16).filter(|pane| (pane.min(&(9 - pane)) + 2 * ring) % 4 == color) {
                    let [from, to] = [pane, pane + 1].map(|spoke| f32::from(spoke) / 10.0);
                    let corners = [(from, inner), (from, outer), (to, outer), (to, inner)];
                    shape.facet(corners.map(|(t, radius)| on_arch(t, radius, SPRING, -THICKNESS / 2.0)));
                }
            }
        });
    }
}

fn door(stage: &mut Stage, at: Mat4) {
    let (palette, radius, spring) = (stage.palette, 0.62, 1.8);
    stage.repeat("door", palette.blue_paint, &[at], |shape| {
        shape.cuboid([-radius, 0.0, 0.0], [radius, spring, 0.045]);
        for plank in 0..8 {
            let [left, right] = [0.04, 0.96].map(|edge| ((plank as f32 + edge) / 4.0 - 1.0) * radius);
            let top = |x: f32| vec3(x, spring + (radius * radius - x * x).sqrt() + 0.09, 0.06);
            shape.prism([vec3(left, 0.1, 0.06), vec3(right, 0.1, 0.06), top(right), top(left)], Vec3::NEG_Z * 0.06);
        }
    });
    stage.repeat("door frame", palette.stone, &[at], |shape| {
        arch_stones(shape, [radius, radius + 0.22], spring, 0.1, 0.1);
        shape.cuboid([-radius - 0.22, 0.0, 0.0], [-radius, spring, 0.1]);
        shape.cuboid([radius, 0.0, 0.0], [radius + 0.22, spring, 0.1]);
        shape.cuboid([-radius - 0.3, 0.0, 0.0], [radius + 0.3, 0.12, 0.5]);
    });
    stage.repeat("door ring", palette.iron, &[at], |shape| {
        shape.wire(14, 0.012, |t| (Vec2::from_angle(t * TAU) * 0.07).extend(0.085) + vec3(-0.38, 1.1, 0.0));
    });
}

fn pergola(stage: &mut Stage) {
    let [min, max] = PERGOLA;
    stage.add("pergola", stage.palette.wood, |shape| {
        let front = max.z - 0.3;
        for x in [min.x + 0.3, max.x - 1.3] {
            shape.cuboid([x - 0.07, 0.0, front - 0.07], [x + 0.07, min.y - 0.16, front + 0.07]);
            for side in [-0.45, 0.45] {
                shape.tube(&[vec3(x, min.y - 0.62, front), vec3(x + side, min.y - 0.1, front)], [0.045; 2], 4);
            }
        }
        shape.cuboid([min.x - 0.3, min.y - 0.16, front - 0.06], [max.x + 0.3, min.y, front + 0.06]);
        for x in steps(11).map(|t| min.x + (max.x - min.x) * t) {
            shape.cuboid([x - 0.025, min.y, min.z], [x + 0.025, min.y + 0.08, max.z]);
        }
        for z in steps(6).map(|t| min.z + 0.3 + (max.z - min.z - 0.45) * t) {
            shape.cuboid([min.x - 0.2, min.y + 0.08, z - 0.025], [max.x + 0.2, min.y + 0.11, z + 0.025]);
        }
    });
}
