//! Gives cameras a depth prepass, where it cannot change the picture.
//!
//! Without a prepass, a fragment that is later covered still casts rays at each light. With one it is never shaded, and
//! the screen pass casts the visible pixels' rays in full waves. That saves far more than the prepass costs.

use bevy::asset::UntypedAssetId;
use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::ecs::change_detection::Tick;
use bevy::pbr::PreparedMaterial;
use bevy::prelude::*;
use bevy::render::erased_render_asset::ErasedRenderAssets;
use bevy::render::{Render, RenderApp, RenderSystems};

use crate::backend::Backend;
use crate::division::Division;
use crate::report::Report;
use crate::shader::is_in_crate;

/// The cameras that have the plugin's prepass, each with the tick that tells it from one that the game has since added.
/// The prepass is there only between updates, while Bevy extracts it, so the game's systems never see it.
#[derive(Resource, Default)]
struct Lent(Vec<(Entity, Tick)>);

pub(crate) fn install(app: &mut App) {
    app.init_resource::<Lent>().add_systems(First, take_back).add_systems(Last, (check_shaders, lend).chain());
    app.sub_app_mut(RenderApp).add_systems(Render, (check_device, check_materials).after(RenderSystems::PrepareAssets));
}

fn check_device(backend: Option<Res<Backend>>, report: Res<Report>) {
    report.contents().has_screen_pass = backend
        .is_some_and(|backend| backend.shadows.has_screen_pass() && backend.can_read_depth(Msaa::Sample4.samples()));
}

/// A custom material may move or discard differently in a prepass, and alpha to coverage would hide what shows through.
fn check_materials(materials: Res<ErasedRenderAssets<PreparedMaterial>>, report: Res<Report>) {
    let is_unfit = |(id, material): (UntypedAssetId, &PreparedMaterial)| {
        id.try_typed::<StandardMaterial>().is_err() || material.properties.alpha_mode == AlphaMode::AlphaToCoverage
    };
    if materials.is_changed() && materials.iter().any(is_unfit) {
        report.contents().forbids_prepass = true;
    }
}

/// Forbids the prepass if a custom shader imports `bevy_pbr`, since a prepass changes the view's bind group layout
/// under a hand-written pipeline. The shader is seen here before any pipeline can be compiled from it.
fn check_shaders(mut events: MessageReader<AssetEvent<Shader>>, shaders: Res<Assets<Shader>>, report: Res<Report>) {
    let is_unfit = |shader: &Shader| {
        let is_bevys = ["bevy_pbr", "bevy_core_pipeline"].iter().any(|name| is_in_crate(&shader.import_path, name));
        !is_bevys && shader.imports.iter().any(|import| is_in_crate(import, "bevy_pbr"))
    };
    for event in events.read() {
        if let AssetEvent::Added { id } | AssetEvent::Modified { id } = event
            && shaders.get(*id).is_some_and(is_unfit)
        {
            report.contents().forbids_prepass = true;
        }
    }
}

fn lend(
    cameras: Query<Entity, (With<Camera3d>, Without<DepthPrepass>)>,
    report: Res<Report>,
    mut division: ResMut<Division>,
    mut has_had_light: Local<bool>,
    mut commands: Commands,
) {
    // The prepass stays after the last light is removed, since each change rebuilds pipelines.
    *has_had_light = division.is_active && (*has_had_light || !division.lights.is_empty());
    let report = report.contents();
    division.lends_prepass = *has_had_light && report.has_screen_pass && !report.forbids_prepass;
    if division.lends_prepass {
        for camera in cameras {
            commands.entity(camera).queue_silenced(|mut entity: EntityWorldMut| {
                let tick = entity.insert(DepthPrepass).get_ref::<DepthPrepass>().map(|prepass| prepass.last_changed());
                let lent = tick.map(|tick| (entity.id(), tick));
                entity.resource_mut::<Lent>().0.extend(lent);
            });
        }
    }
}

fn take_back(mut lent: ResMut<Lent>, prepasses: Query<Ref<DepthPrepass>>, mut commands: Commands) {
    for (camera, tick) in lent.0.drain(..) {
        if prepasses.get(camera).is_ok_and(|prepass| prepass.last_changed() == tick) {
            commands.entity(camera).try_remove::<DepthPrepass>();
        }
    }
}
