//! A skinned figure of capsules that walks in a circle.

use std::f32::consts::PI;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::mesh::VertexAttributeValues;
use bevy::mesh::skinning::{SkinnedMesh, SkinnedMeshInverseBindposes};
use bevy::prelude::*;

/// Radians of the circle, and of the stride, in a second.
const SPEED: f32 = 0.7;
const PACE: f32 = 5.0;

#[derive(Component)]
pub struct Walker;

/// A limb's angle is `swing` × (sin(time + `phase`) + `bend`).
#[derive(Component, Clone, Copy, Default)]
pub struct Limb {
    swing: f32,
    phase: f32,
    bend: f32,
}

/// A capsule that hangs from a joint.
struct Bone {
    parent: Option<usize>,
    joint: Vec3,
    length: f32,
    radius: f32,
    limb: Limb,
}

fn bones() -> Vec<Bone> {
    let bone = |parent, joint, length, radius, [swing, phase, bend]: [f32; 3]| Bone {
        parent,
        joint,
        length,
        radius,
        limb: Limb { swing, phase, bend },
    };
    let mut bones = vec![
        bone(None, vec3(0.0, 1.35, 0.0), 0.35, 0.15, [0.0; 3]),
        bone(None, vec3(0.0, 1.66, 0.0), 0.04, 0.11, [0.0; 3]),
    ];
    for (side, phase) in [(-1.0, 0.0), (1.0, PI)] {
        let first = bones.len();
        bones.extend([
            bone(None, vec3(0.09 * side, 0.9, 0.0), 0.42, 0.07, [0.45, phase, 0.0]),
            bone(Some(first), vec3(0.09 * side, 0.48, 0.0), 0.42, 0.055, [-0.35, phase + 1.5, 1.0]),
            bone(None, vec3(0.21 * side, 1.38, 0.0), 0.28, 0.045, [-0.5, phase, 0.0]),
            bone(Some(first + 2), vec3(0.21 * side, 1.1, 0.0), 0.28, 0.035, [-0.3, phase, -1.5]),
        ]);
    }
    bones
}

fn capsule(bone: &Bone, index: u16) -> Mesh {
    let mesh =
        Mesh::from(Capsule3d::new(bone.radius, bone.length)).translated_by(bone.joint - Vec3::Y * bone.length / 2.0);
    let vertices = mesh.count_vertices();
    mesh.with_inserted_attribute(
        Mesh::ATTRIBUTE_JOINT_INDEX,
        VertexAttributeValues::Uint16x4(vec![[index, 0, 0, 0]; vertices]),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_JOINT_WEIGHT, vec![[1.0, 0.0, 0.0, 0.0]; vertices])
}

pub fn spawn(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    mut bindposes: ResMut<Assets<SkinnedMeshInverseBindposes>>,
) -> Result {
    let bones = bones();
    let root = commands.spawn((Walker, Transform::default(), Visibility::default())).id();
    let mut joints = Vec::new();
    for bone in &bones {
        let (parent, origin) = bone.parent.map_or((root, Vec3::ZERO), |parent| (joints[parent], bones[parent].joint));
        joints
            .push(commands.spawn((bone.limb, Transform::from_translation(bone.joint - origin), ChildOf(parent))).id());
    }
    let mut body = capsule(&bones[0], 0);
    for (bone, index) in bones.iter().zip(0..).skip(1) {
        body.merge(&capsule(bone, index))?;
    }
    let inverse_bindposes =
        bindposes.add(bones.iter().map(|bone| Mat4::from_translation(-bone.joint)).collect::<Vec<_>>());
    let look = (Mesh3d(meshes.add(body)), MeshMaterial3d(materials.add(Color::srgb(0.8, 0.35, 0.2))));
    commands.spawn((look, SkinnedMesh { inverse_bindposes, joints }, NoFrustumCulling, ChildOf(root)));
    Ok(())
}

pub fn walk(
    time: Res<Time>,
    mut walker: Single<&mut Transform, With<Walker>>,
    mut limbs: Query<(&Limb, &mut Transform), Without<Walker>>,
) {
    let heading = Quat::from_rotation_y(SPEED * time.elapsed_secs());
    **walker = Transform::from_translation(heading * Vec3::X * 1.1).with_rotation(heading);
    for (limb, mut joint) in &mut limbs {
        joint.rotation =
            Quat::from_rotation_x(limb.swing * ((PACE * time.elapsed_secs() + limb.phase).sin() + limb.bend));
    }
}
