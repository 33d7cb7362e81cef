//! Gives cameras a depth prepass where many lights make it pay, and where it cannot change the picture.
//!
//! Without one, a fragment that is later covered still casts a ray at each light. With one it is never shaded, and the
//! screen pass casts the rays of the rest.

use bevy::asset::UntypedAssetId;
use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::pbr::PreparedMaterial;
use bevy::prelude::*;
use bevy::render::erased_render_asset::ErasedRenderAssets;
use bevy::render::{Render, RenderApp, RenderSystems};

use crate::backend::Backend;
use crate::division::Division;
use crate::report::Report;
use crate::shader::is_in_crate;

/// A prepass draws every mesh once more, however many lights there are. Under fewer, that may cost more than the rays it spares.
const FEWEST_LIGHTS: usize = 4;

/// The cameras that have the plugin's prepass. They have it only from the end of one update to the start of the next, while
/// Bevy extracts them. So the game never sees it, and one that the game adds is never taken away.
#[derive(Resource, Default)]
struct Lent(Vec<Entity>);

pub(crate) fn install(app: &mut App) {
    app.init_resource::<Lent>().add_systems(First, take_back).add_systems(Last, (check_shaders, lend).chain());
    app.sub_app_mut(RenderApp).add_systems(Render, (check_device, check_materials).after(RenderSystems::PrepareAssets));
}

fn check_device(backend: Option<Res<Backend>>, report: Res<Report>) {
    report.contents().has_screen_pass = backend
        .is_some_and(|backend| backend.shadows.has_screen_pass() && backend.can_read_depth(Msaa::Sample4.samples()));
}

/// Another material may move or discard in a way that its prepass does not. Alpha to coverage would hide what shows through it.
fn check_materials(materials: Res<ErasedRenderAssets<PreparedMaterial>>, report: Res<Report>) {
    let is_unfit = |(id, material): (UntypedAssetId, &PreparedMaterial)| {
        id.try_typed::<StandardMaterial>().is_err() || material.properties.alpha_mode == AlphaMode::AlphaToCoverage
    };
    if materials.is_changed() && materials.iter().any(is_unfit) {
        report.contents().forbids_prepass = true;
    }
}

/// A prepass changes the layout of the view's bindings, which a hand-written pipeline may not expect. Its shader is
/// seen here before any pipeline can be compiled from it.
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
    mut lent: ResMut<Lent>,
    mut has_paid: Local<bool>,
    mut commands: Commands,
) {
    // It stays when lights go, since each change builds pipelines.
    *has_paid = division.is_active && (*has_paid || division.lights.len() >= FEWEST_LIGHTS);
    let report = report.contents();
    division.lends_prepass = *has_paid && report.has_screen_pass && !report.forbids_prepass;
    if division.lends_prepass {
        lent.0.extend(cameras);
        lent.0.iter().for_each(|camera| _ = commands.entity(*camera).try_insert(DepthPrepass));
    }
}

fn take_back(mut lent: ResMut<Lent>, mut commands: Commands) {
    for camera in lent.0.drain(..) {
        if let Ok(mut camera) = commands.get_entity(camera) {
            camera.try_remove::<DepthPrepass>();
        }
    }
}
