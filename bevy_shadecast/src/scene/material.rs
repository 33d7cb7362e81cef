//! Finds an entity's material in the main world, whatever its type.

use std::any::TypeId;

use bevy::asset::{ReflectAsset, ReflectHandle, UntypedAssetId};
use bevy::ecs::world::EntityRef;
use bevy::math::Affine2;
use bevy::mesh::UvChannel;
use bevy::prelude::*;
use bevy::reflect::TypeRegistry;
use wgpu::Face;

/// What a `StandardMaterial` says about the light that meets it.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    pub color: LinearRgba,
    pub texture: Option<AssetId<Image>>,
    pub uv_channel: usize,
    pub uv_transform: Affine2,
    /// The share of the light that passes straight through, before the colour.
    pub transmission: f32,
    /// The attenuation colour, distance and thickness for `MeshSource::with_volume`, if the material absorbs light.
    pub volume: Option<[f32; 5]>,
    pub culled: Option<Face>,
}

impl From<&StandardMaterial> for Surface {
    fn from(material: &StandardMaterial) -> Self {
        // A metalness texture usually comes with a factor of 1 and is 0 on glass, so the factor is ignored.
        let metallic = if material.metallic_roughness_texture.is_some() { 0.0 } else { material.metallic };
        let [red, green, blue] = LinearRgba::from(material.attenuation_color).to_f32_array_no_alpha();
        let (distance, thickness) = (material.attenuation_distance, material.thickness);
        let volume = [red, green, blue, distance, thickness];
        Self {
            color: material.base_color.into(),
            texture: material.base_color_texture.as_ref().map(Handle::id),
            uv_channel: usize::from(material.base_color_channel == UvChannel::Uv1),
            uv_transform: material.uv_transform,
            transmission: (material.specular_transmission * (1.0 - metallic)).clamp(0.0, 1.0),
            volume: (distance > 0.0 && thickness > 0.0 && volume.iter().all(|it| it.is_finite())).then_some(volume),
            culled: material.cull_mode,
        }
    }
}

/// Returns an entity's material, with its surface if it is a loaded `StandardMaterial` or a reflected extension of one.
pub(super) fn find(world: &World, entity: EntityRef) -> Option<(UntypedAssetId, Option<Surface>)> {
    if let Some(material) = entity.get::<MeshMaterial3d<StandardMaterial>>() {
        let surface = world.resource::<Assets<StandardMaterial>>().get(material).map(Surface::from);
        return Some((material.id().untyped(), surface));
    }
    // Other types are found by reflection, since Bevy's own table of materials has only the entities in view.
    let registry = world.resource::<AppTypeRegistry>().read();
    let mut types = entity.archetype().iter_components().filter_map(|id| world.components().get_info(id)?.type_id());
    let id = types.find_map(|component| material_in(entity, component, &registry))?;
    let material = registry.get_type_data::<ReflectAsset>(id.type_id()).and_then(|assets| assets.get(world, id));
    Some((id, material.and_then(|material| base_of(material.as_partial_reflect())).map(Surface::from)))
}

fn material_in(entity: EntityRef, component: TypeId, registry: &TypeRegistry) -> Option<UntypedAssetId> {
    let registration = registry.get(component)?;
    let path = registration.type_info().type_path_table();
    if (path.crate_name(), path.ident()) != (Some("bevy_pbr"), Some("MeshMaterial3d")) {
        return None;
    }
    let material = registration.data::<ReflectComponent>()?.reflect(entity)?;
    let handle = material.reflect_ref().as_tuple_struct().ok()?.field(0)?.try_as_reflect()?.as_any();
    Some(registry.get_type_data::<ReflectHandle>(handle.type_id())?.downcast_handle_untyped(handle)?.id())
}

fn base_of(material: &dyn PartialReflect) -> Option<&StandardMaterial> {
    material.try_downcast_ref().or_else(|| base_of(material.reflect_ref().as_struct().ok()?.field("base")?))
}
