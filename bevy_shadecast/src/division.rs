//! Divides the lights and the casters between shadecast and Bevy's maps.
//!
//! A light is served by shadecast, or is Bevy's alone. A served light keeps a map of Bevy's only while there are casters
//! that shadecast cannot draw. That map holds just those, and the shader multiplies the two shadows.

use bevy::camera::visibility::{CascadesVisibleEntities, CubemapVisibleEntities, RenderLayers, VisibleMeshEntities};
use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::light::{SimulationLightSystems, VolumetricLight};
use bevy::prelude::*;

use crate::ShadecastSettings;
use crate::layers::LightLayers;
use crate::report::Report;

/// Makes a light keep Bevy's shadow maps, with its bias and cascade settings.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default, Debug, Clone)]
pub struct KeepBevyShadows;

/// Which lights shadecast serves. The main world decides that in each frame, and the render world has a copy.
#[derive(Resource, Clone, Default)]
pub(crate) struct Division {
    pub is_active: bool,
    /// The served lights, each with its layer in shadecast.
    pub lights: EntityHashMap<u32>,
    /// Whether any point light, any spot light and any sun is served.
    pub kinds: [bool; 3],
    pub light_layers: LightLayers,
    pub has_bevy_casters: bool,
    has_bevy_lights: bool,
    /// Whether the plugin gives a depth prepass to cameras that have none.
    pub lends_prepass: bool,
}

impl Division {
    pub fn has_bevy_maps(&self) -> bool {
        !self.is_active || self.has_bevy_lights || self.has_bevy_casters
    }
}

#[derive(Resource, Default)]
struct BevyCasters(EntityHashSet);

pub(crate) fn install(app: &mut App) {
    let culling = SimulationLightSystems::CheckLightVisibility;
    app.init_resource::<Division>()
        .init_resource::<BevyCasters>()
        .configure_sets(PostUpdate, culling.clone().run_if(|division: Res<Division>| division.has_bevy_maps()))
        .add_systems(PostUpdate, (divide.before(culling.clone()), leave_only_bevy_casters.after(culling)));
}

type LightParts = (
    Entity,
    AnyOf<(&'static PointLight, &'static SpotLight, &'static DirectionalLight)>,
    Option<&'static RenderLayers>,
    Has<KeepBevyShadows>,
    Has<VolumetricLight>,
);

fn divide(
    settings: Res<ShadecastSettings>,
    report: Res<Report>,
    lights: Query<LightParts>,
    mut division: ResMut<Division>,
    mut bevy_casters: ResMut<BevyCasters>,
) {
    if let Some(changed) = report.contents().bevy_casters.take() {
        bevy_casters.0 = changed;
    }
    let is_active = settings.enabled && !report.contents().has_given_up;
    *division = Division { is_active, has_bevy_casters: !bevy_casters.0.is_empty(), ..default() };
    if !is_active {
        return;
    }
    let mut served = Vec::new();
    for (entity, (point, spot, sun), layers, opts_out, is_volumetric) in &lights {
        let has_shadows = point.is_some_and(|it| it.shadow_maps_enabled)
            || spot.is_some_and(|it| it.shadow_maps_enabled)
            || sun.is_some_and(|it| it.shadow_maps_enabled);
        if has_shadows && is_volumetric && !opts_out {
            report.warn_about(
                entity,
                "a volumetric light keeps Bevy's shadow maps: add KeepBevyShadows to say that it should",
            );
        }
        division.has_bevy_lights |= has_shadows && (opts_out || is_volumetric);
        if has_shadows && !opts_out && !is_volumetric {
            served.push((entity, layers.unwrap_or_default()));
            let kinds = [point.is_some(), spot.is_some(), sun.is_some()];
            division.kinds = std::array::from_fn(|kind| division.kinds[kind] || kinds[kind]);
        }
    }
    division.light_layers = LightLayers::new(served.iter().map(|(_, layers)| *layers));
    for (entity, layers) in served {
        if let Some(layer) = division.light_layers.of_light(layers) {
            division.lights.insert(entity, layer);
        } else {
            division.has_bevy_lights = true;
            report.warn_about(
                entity,
                "lights have too many different sets of RenderLayers: some keep Bevy's shadow maps",
            );
        }
    }
}

type CasterLists = AnyOf<(
    &'static mut CascadesVisibleEntities,
    &'static mut CubemapVisibleEntities,
    &'static mut VisibleMeshEntities,
)>;

fn leave_only_bevy_casters(division: Res<Division>, bevy_casters: Res<BevyCasters>, mut lights: Query<CasterLists>) {
    let thin = |list: &mut VisibleMeshEntities| list.entities.retain(|entity| bevy_casters.0.contains(entity));
    // These edits bypass change detection. Bevy's culling has marked the lists that it filled, and marking the others
    // would have them extracted again.
    for light in division.lights.keys() {
        let Ok((cascades, faces, cone)) = lights.get_mut(*light) else { continue };
        if let Some(mut cascades) = cascades {
            cascades.bypass_change_detection().entities.values_mut().flatten().for_each(thin);
        }
        if let Some(mut faces) = faces {
            faces.bypass_change_detection().iter_mut().for_each(thin);
        }
        if let Some(mut cone) = cone {
            thin(cone.bypass_change_detection());
        }
    }
}
