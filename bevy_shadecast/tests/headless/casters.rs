use bevy::asset::RenderAssetUsages;
use bevy::ecs::entity_disabling::Disabled;
use bevy::light::{NotShadowCaster, NotShadowReceiver};
use bevy::mesh::morph::{MeshMorphWeights, MorphAttributes, MorphWeights};
use bevy::mesh::skinning::{SkinnedMesh, SkinnedMeshInverseBindposes};
use bevy::mesh::{Indices, PrimitiveTopology, VertexAttributeValues};
use bevy::prelude::*;
use bevy::render::render_resource::Face;
use bevy_shadecast::ShadowTolerance;
use bevy_shadecast::diagnostics::{CASTERS, MEMORY, VIEWS_DRAWN, WAITING_CASTERS};

use crate::support::{Options, Stage, Thing, UNSEEN, white};

pub const ALOFT: Transform = Transform::from_xyz(-0.3, 1.0, -0.2);

/// It faces up.
pub fn sheet() -> Mesh {
    Plane3d::default().mesh().size(2.0, 2.0).build()
}

fn positions(mesh: &Mesh) -> Vec<Vec3> {
    mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap().iter().copied().map(Vec3::from).collect()
}

pub fn bent(mesh: &Mesh, bend: impl Fn(Vec3) -> Vec3) -> Mesh {
    mesh.clone()
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions(mesh).into_iter().map(bend).collect::<Vec<_>>())
}

#[test]
fn a_shadow_follows_its_entity_in_the_same_frame() {
    let mut stage = Stage::sunlit(default());
    let mesh = Mesh::from(Cuboid::new(1.0, 0.5, 1.5));
    let caster = stage.add_unseen(&mesh, white(), ALOFT);
    stage.expect("spawned", &[Thing::new(&mesh, ALOFT)]);

    let parent =
        stage.world().spawn((Transform::from_xyz(1.0, 0.3, 0.5), Visibility::default())).add_child(caster).id();
    let moved = [Thing::new(&mesh, Transform::from_xyz(1.0, 0.3, 0.5) * ALOFT)];
    stage.expect("moved by its parent", &moved);
    stage.entity(parent).insert(Visibility::Hidden);
    stage.expect("hidden by its parent", &[]);
    stage.entity(parent).insert(Visibility::Visible);
    stage.expect("shown", &moved);

    stage.entity(caster).insert(NotShadowCaster);
    stage.expect("not a caster", &[]);
    stage.entity(caster).remove::<NotShadowCaster>();
    stage.expect("a caster again", &moved);
    stage.entity(caster).insert(Disabled);
    stage.expect("disabled", &[]);
    stage.entity(caster).remove::<Disabled>();
    stage.expect("enabled", &moved);
    let material = stage.entity(caster).take::<MeshMaterial3d<StandardMaterial>>().unwrap();
    stage.expect("with no material", &[]);
    stage.entity(caster).insert(material);
    stage.expect("with its material", &moved);

    let floor = stage.floor;
    stage.entity(floor).insert(NotShadowReceiver);
    stage.expect("not a receiver", &[]);
    stage.entity(floor).remove::<NotShadowReceiver>();
    stage.world().despawn(parent);
    stage.expect("despawned", &[]);
    stage.frames(8);
    assert_eq!([CASTERS, VIEWS_DRAWN].map(|path| stage.diagnostic(&path)), [1.0, 0.0]);
}

#[test]
fn a_shadow_follows_its_mesh_in_any_form() {
    let mut stage = Stage::sunlit(default());
    let handle = stage.world().resource::<Assets<Mesh>>().reserve_handle();
    let material = MeshMaterial3d(stage.add(white()));
    let caster = stage.world().spawn((Mesh3d(handle.clone()), material, ALOFT, UNSEEN)).id();
    stage.expect("not loaded", &[]);
    assert_eq!(stage.diagnostic(&WAITING_CASTERS), 1.0);

    let sheared = bent(&sheet(), |at| at + Vec3::X * at.z);
    let ring = Mesh::from(Torus::new(0.5, 1.2).mesh().major_resolution(9).minor_resolution(4));
    let mut compressed = sheared.clone();
    compressed.compress_positions().unwrap();
    let mut on_device = ring.clone();
    on_device.asset_usage = RenderAssetUsages::RENDER_WORLD;
    let strip = Mesh::new(PrimitiveTopology::TriangleStrip, default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions(&sheet()))
        .with_inserted_indices(Indices::U16(vec![0, 2, 1, 3, u16::MAX, 0, 2]));
    let forms = [
        ("loaded late", sheet(), sheet()),
        ("with moved vertices", sheared.clone(), sheared.clone()),
        ("replaced", ring.clone(), ring.clone()),
        ("with no indices", sheet().with_duplicated_vertices(), sheet()),
        ("compressed", compressed, sheared),
        ("a strip", strip, sheet()),
        ("only in the render world", on_device, ring.clone()),
    ];
    for (what, mesh, truth) in forms {
        stage.replace(&handle, mesh);
        stage.expect(what, &[Thing::new(&truth, ALOFT)]);
    }
    let other = Mesh3d(stage.add(sheet()));
    stage.entity(caster).insert(other);
    stage.expect("swapped", &[Thing::new(&sheet(), ALOFT)]);
    stage.entity(caster).insert(Mesh3d(handle));
    stage.expect("swapped for one whose data is gone", &[Thing::new(&ring, ALOFT)]);
}

#[test]
fn a_large_mesh_comes_from_the_task_pool_and_the_old_one_casts_until_then() {
    let mut stage = Stage::sunlit(Options { is_synchronous: false, ..default() });
    let caster = stage.add_unseen(&sheet(), white(), ALOFT);
    stage.expect("a small one at once", &[Thing::new(&sheet(), ALOFT)]);

    let wide = Plane3d::default().mesh().size(4.0, 1.0);
    let large = Mesh3d(stage.add(wide.subdivisions(300).build()));
    stage.entity(caster).insert(large);
    stage.expect("meanwhile", &[Thing::new(&sheet(), ALOFT)]);
    assert_eq!(stage.diagnostic(&WAITING_CASTERS), 1.0);
    stage.frames_until(|stage| stage.diagnostic(&WAITING_CASTERS) == 0.0);
    stage.expect("once it has come", &[Thing::new(&wide.build(), ALOFT)]);
}

#[test]
fn a_mesh_casts_with_the_faces_that_its_material_draws() {
    let mut stage = Stage::sunlit(default());
    let mirrored = ALOFT.with_scale(vec3(-1.0, 1.0, 1.0));
    let upside_down = ALOFT.with_rotation(Quat::from_rotation_x(std::f32::consts::PI));
    let (back, front) = (Some(Face::Back), Some(Face::Front));
    for (cull_mode, casts) in [(back, [true, false, false]), (front, [false, true, true]), (None, [true; 3])] {
        let caster = stage.add_unseen(&sheet(), StandardMaterial { cull_mode, ..white() }, ALOFT);
        for (place, casts) in [ALOFT, upside_down, mirrored].into_iter().zip(casts) {
            stage.entity(caster).insert(place);
            stage.expect(&format!("{cull_mode:?} at {place:?}"), casts.then(|| Thing::new(&sheet(), place)).as_slice());
        }
        stage.world().despawn(caster);
    }
}

#[test]
fn skins_and_morph_targets_follow_their_poses() {
    let mut stage = Stage::sunlit(default());
    let rest = Plane3d::default().mesh().size(3.0, 1.0).subdivisions(3).build();
    let weight = |at: Vec3| at.x / 3.0 + 0.5;
    let bulge = |at: Vec3| Vec3::Z * at.z * at.x.abs();
    let vertices = positions(&rest);
    let mesh = rest
        .clone()
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_JOINT_INDEX,
            VertexAttributeValues::Uint16x4(vec![[0, 1, 0, 0]; vertices.len()]),
        )
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_JOINT_WEIGHT,
            vertices.iter().map(|at| [1.0 - weight(*at), weight(*at), 0.0, 0.0]).collect::<Vec<_>>(),
        )
        .with_morph_targets(
            vertices.iter().map(|at| MorphAttributes::new(bulge(*at), Vec3::ZERO, Vec3::ZERO)).collect(),
        );

    let joint_from_mesh = [Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_X)];
    let inverse_bindposes = stage.add(SkinnedMeshInverseBindposes::from(joint_from_mesh.to_vec()));
    let joints = [0, 1].map(|_| stage.world().spawn(ALOFT).id());
    let weights = stage.world().spawn(MorphWeights::new(vec![0.0], None).unwrap()).id();
    // A skinned mesh takes no notice of its own transform.
    let caster = stage.add_unseen(&mesh, white(), Transform::from_xyz(50.0, 0.0, 0.0));
    stage
        .entity(caster)
        .insert((SkinnedMesh { inverse_bindposes, joints: joints.to_vec() }, MeshMorphWeights::Reference(weights)));

    for (angle, morph) in [(0.0, 0.0), (0.6, 0.0), (0.6, 0.8), (-0.4, 0.3)] {
        let elbow = Transform::from_xyz(0.7, 1.4, 0.0).with_rotation(Quat::from_rotation_y(angle));
        stage.entity(joints[1]).get_mut::<Transform>().unwrap().set_if_neq(elbow);
        stage.entity(weights).get_mut::<MorphWeights>().unwrap().weights_mut()[0] = morph;
        let posed = bent(&rest, |at| {
            let morphed = at + morph * bulge(at);
            ALOFT.transform_point(morphed).lerp(elbow.transform_point(morphed - Vec3::X), weight(at))
        });
        stage.expect(&format!("at {angle} and {morph}"), &[Thing::new(&posed, Transform::IDENTITY)]);
    }
}

#[test]
fn a_transform_that_is_no_number_is_logged_once_and_the_shadow_returns() {
    let mut stage = Stage::sunlit(default());
    let caster = stage.add_unseen(&sheet(), white(), ALOFT);
    for _ in 0..2 {
        stage.entity(caster).insert(Transform::from_xyz(f32::NAN, 0.0, 0.0));
        stage.expect("nowhere", &[]);
        stage.entity(caster).insert(ALOFT);
        stage.expect("back", &[Thing::new(&sheet(), ALOFT)]);
    }
    stage.expect_log(&["not finite"]);
}

#[test]
fn ten_thousand_entities_come_and_go_and_leave_nothing() {
    let mut stage = Stage::sunlit(default());
    let mut left = Vec::new();
    for _ in 0..6 {
        // Each round has meshes, masks and materials of its own.
        let kinds = [0; 20].map(|_| {
            let base_color_texture = Some(stage.add(Image::default()));
            (
                stage.add(sheet()),
                stage.add(StandardMaterial { base_color_texture, alpha_mode: AlphaMode::Mask(0.5), ..white() }),
            )
        });
        let parts = kinds.into_iter().cycle().zip(0..10_000_u16).map(|((mesh, material), nth)| {
            let place = Transform::from_xyz(f32::from(nth % 100) / 20.0 - 2.5, 1.0, f32::from(nth / 100) / 20.0 - 2.5);
            (Mesh3d(mesh), MeshMaterial3d(material), place.with_scale(Vec3::splat(0.01)), UNSEEN)
        });
        let entities: Vec<_> = stage.world().spawn_batch(parts).collect();
        stage.frames(3);
        assert_eq!(stage.diagnostic(&CASTERS), 10_001.0);
        entities.into_iter().for_each(|entity| _ = stage.world().despawn(entity));
        stage.expect("all gone", &[]);
        stage.frames(3);
        assert_eq!([CASTERS, WAITING_CASTERS].map(|path| stage.diagnostic(&path)), [1.0, 0.0]);
        left.push(stage.diagnostic(&MEMORY));
    }
    // Buffers keep the room that they have grown to.
    assert!(left[2..].iter().all(|mebibytes| *mebibytes <= left[1]), "{left:?}");
}

#[test]
fn a_mesh_does_not_shadow_a_surface_within_its_tolerance() {
    let mut stage = Stage::sunlit(default());
    let (low, high) = (Transform::from_xyz(0.0, 0.2, 0.0), Transform::from_xyz(0.0, 1.2, 0.0));
    let caster = stage.add_unseen(&sheet(), white(), low);
    stage.entity(caster).insert(ShadowTolerance(0.25));
    stage.expect("within the tolerance", &[]);
    stage.entity(caster).insert(high);
    stage.expect("beyond it", &[Thing::new(&sheet(), high)]);
    stage.entity(caster).insert(low).remove::<ShadowTolerance>();
    stage.expect("with none", &[Thing::new(&sheet(), low)]);
}
