//! Notes what has changed about the main world's meshes.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{RenderLayers, VisibilityRange};
use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::mesh::morph::{MeshMorphWeights, MorphWeights};
use bevy::mesh::skinning::{SkinnedMesh, SkinnedMeshInverseBindposes};
use bevy::prelude::*;
use bevy::render::Extract;
use bevy::render::camera::DirtySpecializations;

use super::casters::{Casters, Description};
use super::material;
use crate::layers::{ALL_CAMERAS, CameraIds, camera_layer};

/// How far the surfaces that stand for this entity's mesh may be drawn from it, in the mesh's units. Put it on a mesh that casts
/// for another level of detail, which it then does not shadow. Other casters keep their contact shadows. The default is 0.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
pub struct ShadowTolerance(pub f32);

type Edited = Or<(
    Changed<InheritedVisibility>,
    Changed<RenderLayers>,
    Changed<SkinnedMesh>,
    Changed<ShadowTolerance>,
    Added<NotShadowCaster>,
)>;

/// Entities whose descriptions have changed in a way that Bevy's own list leaves out.
#[derive(SystemParam)]
pub(super) struct Touched<'w, 's> {
    edited: Query<'w, 's, Entity, (With<Mesh3d>, Edited)>,
    disabled: Query<'w, 's, Entity, (With<Mesh3d>, Added<Disabled>)>,
    enabled: RemovedComponents<'w, 's, Disabled>,
    casting: RemovedComponents<'w, 's, NotShadowCaster>,
    unlayered: RemovedComponents<'w, 's, RenderLayers>,
    exact: RemovedComponents<'w, 's, ShadowTolerance>,
    unranged: RemovedComponents<'w, 's, VisibilityRange>,
    unskinned: RemovedComponents<'w, 's, SkinnedMesh>,
    unmorphed: RemovedComponents<'w, 's, MeshMorphWeights>,
}

pub(super) fn descriptions(
    world: Extract<&World>,
    mut touched: Extract<Touched>,
    dirty: Res<DirtySpecializations>,
    mut casters: ResMut<Casters>,
) {
    let Touched { edited, disabled, enabled, casting, unlayered, exact, unranged, unskinned, unmorphed } =
        &mut *touched;
    // Bevy lists the entities with a mesh or a material that is new, changed or gone.
    let mut entities: Vec<_> =
        dirty.changed_renderables.iter().chain(&dirty.removed_renderables).map(|it| it.id()).collect();
    entities.extend(edited.iter().chain(disabled.iter()).chain(enabled.read()).chain(casting.read()));
    entities.extend(unlayered.read().chain(unranged.read()).chain(unskinned.read()).chain(unmorphed.read()));
    entities.extend(exact.read());
    entities.sort_unstable();
    entities.dedup();
    entities.into_iter().for_each(|entity| casters.describe(entity, describe(&world, entity)));
}

/// Describes an entity that casts, except for its range and pose, which [`ranges`] and [`poses`] fill in.
fn describe(world: &World, entity: Entity) -> Option<Description> {
    let entity =
        world.get_entity(entity).ok().filter(|it| !it.contains::<NotShadowCaster>() && !it.contains::<Disabled>())?;
    let mesh = entity.get::<Mesh3d>()?.id();
    let (material, surface) = material::find(world, entity)?;
    Some(Description {
        mesh,
        material,
        surface,
        tolerance: entity.get::<ShadowTolerance>().map_or(0.0, |tolerance| tolerance.0),
        is_visible: entity.get::<InheritedVisibility>()?.get(),
        layers: entity.get::<RenderLayers>().cloned().unwrap_or_default(),
        cameras: ALL_CAMERAS,
        world_from_mesh: entity.get::<GlobalTransform>()?.affine(),
        joints: Vec::new(),
        morph_weights: Vec::new(),
    })
}

type Moved = (With<Mesh3d>, Changed<GlobalTransform>);

pub(super) fn transforms(moved: Extract<Query<(Entity, &GlobalTransform), Moved>>, mut casters: ResMut<Casters>) {
    for (entity, transform) in &moved {
        casters.edit(entity, |it| it.world_from_mesh = transform.affine());
    }
}

type Ranged = (Entity, &'static VisibilityRange, &'static GlobalTransform, Option<&'static Aabb>);

pub(super) fn ranges(
    cameras: Extract<Query<(Entity, &GlobalTransform), With<Camera3d>>>,
    ranged: Extract<Query<Ranged, With<Mesh3d>>>,
    mut ids: ResMut<CameraIds>,
    mut casters: ResMut<Casters>,
) {
    ids.follow(&cameras.iter().map(|(camera, _)| camera).collect::<Vec<_>>());
    let eyes: Vec<_> = cameras
        .iter()
        .filter_map(|(camera, eye)| Some((camera_layer(ids.id(camera)?), eye.translation_vec3a())))
        .collect();
    for (entity, range, transform, bounds) in &ranged {
        let middle = bounds.filter(|_| range.use_aabb).map_or(Vec3A::ZERO, |bounds| bounds.center);
        let position = transform.affine().transform_point3a(middle);
        let in_range = eyes.iter().filter(|(_, eye)| range.is_visible_at_all(eye.distance(position)));
        let cameras = in_range.fold(0, |all, (layer, _)| all | layer);
        if casters.description(entity).is_some_and(|it| it.cameras != cameras) {
            casters.edit(entity, |it| it.cameras = cameras);
        }
    }
}

pub(super) fn poses(
    skins: Extract<Query<(Entity, &SkinnedMesh)>>,
    joints: Extract<Query<Ref<GlobalTransform>>>,
    bindposes: Extract<Res<Assets<SkinnedMeshInverseBindposes>>>,
    morphs: Extract<Query<(Entity, &MeshMorphWeights)>>,
    shared_weights: Extract<Query<&MorphWeights>>,
    mut casters: ResMut<Casters>,
) {
    for (entity, skin) in &skins {
        let (Some(known), Some(joint_from_mesh)) =
            (casters.description(entity), bindposes.get(&skin.inverse_bindposes))
        else {
            continue;
        };
        let has_moved = |joint: &Entity| joints.get(*joint).is_ok_and(|joint| joint.is_changed());
        if known.joints.is_empty() || bindposes.is_changed() || skin.joints.iter().any(has_moved) {
            casters.edit(entity, |it| {
                it.joints.resize(skin.joints.len().min(joint_from_mesh.len()), Mat4::IDENTITY);
                for ((matrix, joint), joint_from_mesh) in
                    it.joints.iter_mut().zip(&skin.joints).zip(joint_from_mesh.iter())
                {
                    // As in Bevy, a joint that is gone stays where it was.
                    *matrix = joints.get(*joint).map_or(*matrix, |joint| joint.affine() * *joint_from_mesh);
                }
            });
        }
    }
    for (entity, morph) in &morphs {
        let weights = match morph {
            MeshMorphWeights::Value { weights } => weights,
            MeshMorphWeights::Reference(owner) => shared_weights.get(*owner).map_or(&[][..], MorphWeights::weights),
        };
        if casters.description(entity).is_some_and(|it| it.morph_weights != weights) {
            casters.edit(entity, |it| weights.clone_into(&mut it.morph_weights));
        }
    }
}
