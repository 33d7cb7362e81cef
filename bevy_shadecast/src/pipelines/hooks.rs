//! Records which pipelines are hooked, and has Bevy build them again when the shadows' bindings or code change.

use bevy::asset::uuid::Uuid;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::camera::{DirtySpecializations, ExtractedCamera};
use bevy::render::render_resource::{CachedRenderPipelineId, PipelineCache, PipelineDescriptor};
use bevy::render::renderer::RenderDevice;
use bevy::render::view::ExtractedView;

use super::slot::Slot;
use super::variant::Variant;
use crate::backend::Backend;
use crate::division::Division;
use crate::shader::MODULES;

/// The first of the ids of the plugin's shader modules.
const FIRST_MODULE: u128 = 0x7c1e_58a3_90d4_4b6f_a2e7_35c8_d1f0_6b00;

#[derive(Resource, Default)]
pub(crate) struct Hooks {
    /// Where the bindings go in a pipeline's layout, or `None` while shadecast is not in use.
    pub(super) slot: Option<Slot>,
    /// The shader variant for the scene's lights. `Variant::for_surface` adapts it to each material.
    pub(super) variant: Variant,
    /// Whether the pipelines in use were built for the plugin's own prepass.
    has_lent_prepass: bool,
    /// The `Shadows::shader_key` of the lookup module that Bevy was last given.
    shader_key: Option<u64>,
    /// Whether each pipeline that has passed through the plugin is hooked.
    pub pipelines: HashMap<CachedRenderPipelineId, bool>,
    /// Whether pipelines that were in use have been replaced in this frame.
    are_replaced: bool,
}

pub(super) fn follow_backend(
    backend: Option<Res<Backend>>,
    division: Res<Division>,
    device: Res<RenderDevice>,
    cameras: Query<&ExtractedView, With<ExtractedCamera>>,
    mut hooks: ResMut<Hooks>,
    mut cache: ResMut<PipelineCache>,
    mut dirty: ResMut<DirtySpecializations>,
) {
    let shadows = backend.as_ref().filter(|backend| backend.is_in_use).map(|backend| &backend.shadows);
    let variant = shadows.map(|shadows| hooks.variant.grown(&division, shadows.has_screen_pass())).unwrap_or_default();
    if (shadows.is_some(), variant) != (hooks.slot.is_some(), hooks.variant) {
        hooks.slot = shadows.map(|shadows| Slot::new(shadows, device.limits()));
        hooks.variant = variant;
        hooks.are_replaced = !hooks.pipelines.is_empty();
        dirty.views.extend(cameras.iter().map(|view| view.retained_view_entity));
    }
    if std::mem::replace(&mut hooks.has_lent_prepass, division.lends_prepass) != division.lends_prepass {
        hooks.are_replaced = !hooks.pipelines.is_empty();
    }
    if let (Some(shadows), Some(slot)) = (shadows, &hooks.slot)
        && hooks.shader_key != Some(shadows.shader_key())
    {
        let lookup = slot.wgsl(shadows);
        for (id, (name, source)) in (FIRST_MODULE..).zip(MODULES.into_iter().chain([("lookup", lookup.as_str())])) {
            let module = Shader::from_wesl(source.to_owned(), format!("embedded://bevy_shadecast/{name}.wesl"));
            cache.set_shader(Uuid::from_u128(id).into(), module);
        }
        hooks.shader_key = Some(shadows.shader_key());
        hooks.are_replaced = !hooks.pipelines.is_empty();
    }
}

/// Blocks until replaced pipelines have compiled. Bevy would skip their draws, and one long frame beats empty ones.
pub(super) fn wait_for_replacements(mut hooks: ResMut<Hooks>, mut cache: ResMut<PipelineCache>) {
    if !std::mem::take(&mut hooks.are_replaced) {
        return;
    }
    cache.process_queue();
    let is_render = |index: &usize| {
        cache
            .pipelines()
            .nth(*index)
            .is_some_and(|it| matches!(it.descriptor, PipelineDescriptor::RenderPipelineDescriptor(_)))
    };
    let waiting: Vec<_> = cache.waiting_pipelines().filter(is_render).collect();
    waiting.into_iter().for_each(|index| cache.block_on_render_pipeline(CachedRenderPipelineId::new(index)));
}
