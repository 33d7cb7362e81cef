//! Replaces Bevy's deferred lighting pass with one that uses a hooked copy of its pipeline, the twin.

use bevy::core_pipeline::core_3d::main_opaque_pass_3d;
use bevy::core_pipeline::deferred::copy_lighting_id::DeferredLightingIdDepthTexture;
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::log::Level;
use bevy::pbr::deferred::{
    DeferredLightingLayout, DeferredLightingPipeline, PbrDeferredLightingDepthId, deferred_lighting,
    prepare_deferred_lighting_pipelines,
};
use bevy::pbr::{MeshPipelineKey, MeshViewBindGroup, ViewKeyCache};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::extract_component::ComponentUniforms;
use bevy::render::render_resource::{
    BindGroupEntries, CachedRenderPipelineId, PipelineCache, SpecializedRenderPipeline,
};
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::view::{ExtractedView, ViewTarget};
use bevy::render::{Render, RenderStartup, RenderSystems};
use wgpu::{LoadOp, Operations, RenderPassDepthStencilAttachment, RenderPassDescriptor, StoreOp};

use super::hooks::Hooks;
use super::variant::Variant;
use super::view_group::ViewGroup;
use crate::backend::is_in_use;
use crate::report::Report;

/// The group that holds the id of the lighting pass.
const ID_GROUP: usize = 2;

/// The twin for each view key and variant, or `None` where the bindings did not fit.
#[derive(Resource, Default)]
struct Twins(HashMap<(MeshPipelineKey, Variant), Option<CachedRenderPipelineId>>);

#[derive(Component)]
struct Twin(CachedRenderPipelineId);

pub(super) fn install(render_app: &mut SubApp) {
    let has_deferred = resource_exists::<DeferredLightingLayout>;
    let prepare = swap_pipelines.in_set(RenderSystems::Prepare).after(prepare_deferred_lighting_pipelines);
    let draw = light.in_set(Core3dSystems::MainPass).after(deferred_lighting).before(main_opaque_pass_3d);
    render_app
        .add_systems(RenderStartup, |mut commands: Commands| commands.insert_resource(Twins::default()))
        .add_systems(Render, prepare.run_if(is_in_use).run_if(has_deferred))
        .add_systems(Core3d, draw.run_if(is_in_use).run_if(has_deferred));
}

/// Gives each view its twin, and invalidates Bevy's pipeline id so that Bevy skips its pass. Bevy resets it each frame.
fn swap_pipelines(
    mut commands: Commands,
    mut views: Query<(Entity, &ExtractedView, &mut DeferredLightingPipeline)>,
    (keys, layout, cache): (Res<ViewKeyCache>, Res<DeferredLightingLayout>, Res<PipelineCache>),
    mut hooks: ResMut<Hooks>,
    mut twins: ResMut<Twins>,
    report: Res<Report>,
) {
    for (entity, view, mut bevys) in &mut views {
        let (Some(&key), Some(slot)) = (keys.get(&view.retained_view_entity), &hooks.slot) else { continue };
        let variant = hooks.variant.for_surface(key.contains(MeshPipelineKey::DEPTH_PREPASS));
        let twin = *twins.0.entry((key, variant)).or_insert_with(|| {
            let mut descriptor = layout.specialize(key);
            let hooked = slot.hook(&mut descriptor, variant).inspect_err(|why| report.give_up(Level::WARN, why));
            hooked.ok().map(|()| cache.queue_render_pipeline(descriptor))
        });
        if let Some(twin) = twin {
            hooks.pipelines.insert(twin, true);
            bevys.pipeline_id = CachedRenderPipelineId::INVALID;
            commands.entity(entity).insert(Twin(twin));
        }
    }
}

type View = (
    &'static Twin,
    &'static DeferredLightingPipeline,
    &'static MeshViewBindGroup,
    &'static ViewTarget,
    &'static DeferredLightingIdDepthTexture,
);

fn light(
    view: ViewQuery<View>,
    cache: Res<PipelineCache>,
    ids: Res<ComponentUniforms<PbrDeferredLightingDepthId>>,
    shadows: Res<ViewGroup>,
    mut context: RenderContext,
) {
    let (&Twin(twin), bevys, groups, target, id_depth) = view.into_inner();
    let is_replaced = bevys.pipeline_id == CachedRenderPipelineId::INVALID;
    let (true, Some(pipeline), Some(id)) = (is_replaced, cache.get_render_pipeline(twin), ids.uniforms().binding())
    else {
        return;
    };
    let id_layout = cache.get_bind_group_layout(&cache.get_render_pipeline_descriptor(twin).layout[ID_GROUP]);
    let id_group =
        context.render_device().create_bind_group("shadecast_deferred_id", &id_layout, &BindGroupEntries::single(id));

    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("shadecast_deferred_lighting"),
        color_attachments: &[Some(target.get_color_attachment())],
        depth_stencil_attachment: Some(RenderPassDepthStencilAttachment {
            view: &id_depth.texture.default_view,
            depth_ops: Some(Operations { load: LoadOp::Load, store: StoreOp::Discard }),
            stencil_ops: None,
        }),
        ..default()
    });
    pass.set_render_pipeline(pipeline);
    pass.set_bind_group(0, &groups.main, &groups.main_offsets);
    pass.set_bind_group(ID_GROUP, &id_group, &[]);
    pass.set_bind_group(ID_GROUP + 1, &groups.empty, &[]);
    if shadows.bind(&mut pass, groups, true) {
        pass.draw(0..3, 0..1);
    }
}
