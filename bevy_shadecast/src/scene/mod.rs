//! Keeps shadecast's meshes and casters in step with the ECS.
//!
//! Extraction only notes what has changed. The render world then works out each changed entity's shape, which is a mesh
//! with what its material does to light, and gives it a caster once that shape is ready.

mod assets;
mod casters;
mod extract;
mod geometry;
mod look;
mod masks;
mod material;
mod readback;
mod shapes;
mod workshop;

use bevy::pbr::PreparedMaterial;
use bevy::prelude::*;
use bevy::render::camera::DirtySpecializationSystems::{CheckForChanges, CheckForRemovals};
use bevy::render::erased_render_asset::ErasedRenderAssets;
use bevy::render::mesh::RenderMesh;
use bevy::render::render_asset::{RenderAssets, prepare_assets};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use bevy::render::{Render, RenderStartup, RenderSystems};

use crate::backend::{Backend, is_in_use};
use crate::division::Division;
use crate::layers::CameraIds;
use crate::report::{Figures, Report};
use assets::Sources;
use casters::Casters;
pub use extract::ShadowTolerance;
use shapes::Shapes;
use workshop::Workshop;

/// The systems that give shadecast this frame's casters.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SceneSystems;

/// Whether the app compiles pipelines synchronously, as for single pictures. If so, a frame waits for its casters too.
#[derive(Resource)]
struct IsSynchronous(bool);

pub(crate) fn install(render_app: &mut SubApp, is_synchronous: bool) {
    let extract = (extract::descriptions, extract::transforms, extract::ranges, extract::poses).chain();
    let copy = assets::copy
        .after(RenderSystems::ExtractCommands)
        .before(prepare_assets::<RenderMesh>)
        .before(prepare_assets::<GpuImage>);
    let update = update
        .in_set(SceneSystems)
        .after(assets::copy)
        .after(RenderSystems::PrepareAssets)
        .before(RenderSystems::Specialize);
    render_app
        .insert_resource(IsSynchronous(is_synchronous))
        .init_resource::<CameraIds>()
        .init_resource::<Sources>()
        .init_resource::<Casters>()
        .init_resource::<Shapes>()
        .add_systems(RenderStartup, |mut shapes: ResMut<Shapes>| shapes.masks.forget_device())
        .add_systems(ExtractSchedule, extract.after(CheckForChanges).after(CheckForRemovals))
        .add_systems(Render, (copy, update.run_if(is_in_use)));
}

fn update(
    mut backend: ResMut<Backend>,
    (mut casters, mut shapes, mut sources): (ResMut<Casters>, ResMut<Shapes>, ResMut<Sources>),
    (materials, images): (Res<ErasedRenderAssets<PreparedMaterial>>, Res<RenderAssets<GpuImage>>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    (division, is_synchronous): (Res<Division>, Res<IsSynchronous>),
    mut figures: ResMut<Figures>,
    report: Res<Report>,
) {
    let changes = std::mem::take(&mut sources.changes);
    let (shadows, sources, materials, images) = (&mut backend.shadows, &*sources, &*materials, &*images);
    let mut shop =
        Workshop { shadows, sources, materials, images, device: &device, queue: &queue, report: &report, waits: false };
    shapes.begin_frame(&changes.moved_meshes, &mut shop);
    casters.follow_images(&changes.images);
    casters.settle(&mut shapes, &mut shop);
    // The first `settle` has started every task, so they run in parallel while the second waits.
    if is_synchronous.0 {
        shop.waits = true;
        casters.settle(&mut shapes, &mut shop);
        shop.shadows.finish_uploads();
    }
    casters.place(&division.light_layers, &mut shop);
    (figures.casters, figures.waiting_casters) = casters.counts();
}
