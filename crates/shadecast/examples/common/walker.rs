//! A figure of five limbs, each of which bends between two joints. It stands on the origin, and faces +Z.

use glam::{Mat4, Quat, Vec3, vec3};

pub const JOINTS: usize = 2 * LIMBS.len();

/// Where each starts, where it ends, its radius, and how far it swings in radians: the trunk, the legs and the arms.
const LIMBS: [(Vec3, Vec3, f32, f32); 5] = [
    (vec3(0.0, 0.75, 0.0), vec3(0.0, 1.7, 0.0), 0.17, 0.05),
    (vec3(-0.1, 0.85, 0.0), vec3(-0.1, 0.0, 0.0), 0.08, 0.5),
    (vec3(0.1, 0.85, 0.0), vec3(0.1, 0.0, 0.0), 0.08, -0.5),
    (vec3(-0.17, 1.35, 0.0), vec3(-0.35, 0.7, 0.0), 0.055, -0.6),
    (vec3(0.17, 1.35, 0.0), vec3(0.35, 0.7, 0.0), 0.055, 0.6),
];
/// How far along a limb each ring of vertices is, and its share of the radius.
const RINGS: [(f32, f32); 9] =
    [(0.0, 0.0), (0.03, 1.0), (0.35, 1.0), (0.5, 1.0), (0.65, 1.0), (0.72, 0.45), (0.8, 0.8), (0.95, 0.8), (1.0, 0.0)];
const SIDES: u32 = 8;

#[derive(Default)]
pub struct Walker {
    pub positions: Vec<[f32; 3]>,
    pub joints: Vec<[u16; 4]>,
    pub weights: Vec<[f32; 4]>,
    pub indices: Vec<u32>,
}

impl Walker {
    pub fn new() -> Self {
        let mut mesh = Self::default();
        for (limb, (start, end, radius, _)) in (0..).zip(LIMBS) {
            let first = mesh.positions.len() as u32;
            for ((along, share), side) in RINGS.into_iter().flat_map(|ring| (0..SIDES).map(move |side| (ring, side))) {
                let outwards = Quat::from_rotation_y(std::f32::consts::TAU * side as f32 / SIDES as f32) * Vec3::X;
                let lower = ((along - 0.3) / 0.4).clamp(0.0, 1.0);
                mesh.positions.push((start.lerp(end, along) + outwards * radius * share).into());
                mesh.joints.push([2 * limb, 2 * limb + 1, 0, 0]);
                mesh.weights.push([1.0 - lower, lower, 0.0, 0.0]);
            }
            for vertex in first..mesh.positions.len() as u32 - SIDES {
                let next = vertex - vertex % SIDES + (vertex + 1) % SIDES;
                mesh.indices.extend([vertex, next, next + SIDES, vertex, next + SIDES, vertex + SIDES]);
            }
        }
        mesh
    }
}

/// Each joint's matrix from the rest pose, at a moment of the walk.
pub fn joints(seconds: f32) -> [Mat4; JOINTS] {
    let turn_about = |pivot: Vec3, angle: f32| {
        Mat4::from_rotation_translation(Quat::from_rotation_x(angle), pivot) * Mat4::from_translation(-pivot)
    };
    std::array::from_fn(|joint| {
        let ((start, end, _, swing), (sin, cos)) = (LIMBS[joint / 2], (6.0 * seconds).sin_cos());
        // Knees bend back, and elbows forward.
        let bend = (swing * cos).abs() * if start.y < 1.0 { 1.5 } else { -1.5 };
        turn_about(start, swing * sin) * turn_about(start.midpoint(end), bend * (joint % 2) as f32)
    })
}
