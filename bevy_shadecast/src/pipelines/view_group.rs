//! Makes and binds the bind group that gives hooked pipelines a camera's shadows.

use bevy::ecs::system::SystemParam;
use bevy::light::{EnvironmentMapLight, IrradianceVolume};
use bevy::pbr::{MeshPipelineViewLayouts, MeshViewBindGroup, RenderViewLightProbes, ViewKeyCache};
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_phase::TrackedRenderPass;
use bevy::render::render_resource::{BindGroup, PipelineCache};
use bevy::render::renderer::{RenderDevice, ViewQuery};
use bevy::render::texture::{FallbackImage, GpuImage};
use bevy::render::view::ExtractedView;
use wgpu::{BindGroupEntry, BindGroupLayoutEntry, BindingResource};

use super::hooks::Hooks;
use super::slot::{OWN_GROUP, PROBE_GROUP};
use crate::backend::Backend;

/// The shadows' bind group for the camera that is being drawn, with its group index.
#[derive(Resource, Default)]
pub(crate) struct ViewGroup(Option<(usize, BindGroup)>);

impl ViewGroup {
    /// Binds the view's light probes, and the shadows if the pipeline is hooked. Returns false if those are missing.
    pub(super) fn bind<'w>(
        &'w self,
        pass: &mut TrackedRenderPass<'w>,
        view: &'w MeshViewBindGroup,
        is_hooked: bool,
    ) -> bool {
        let shadows = self.0.as_ref().filter(|_| is_hooked);
        if shadows.is_none_or(|(number, _)| *number != PROBE_GROUP) {
            pass.set_bind_group(PROBE_GROUP, &view.binding_array, &[]);
        }
        if let Some((number, group)) = shadows {
            pass.set_bind_group(*number, group, &[]);
        }
        shadows.is_some() == is_hooked
    }
}

type ViewProbes = (
    &'static ExtractedView,
    Option<&'static RenderViewLightProbes<EnvironmentMapLight>>,
    Option<&'static RenderViewLightProbes<IrradianceVolume>>,
);

/// The resources needed to rebuild Bevy's light probe bind group with the shadows in it.
#[derive(SystemParam)]
pub(crate) struct Probes<'w> {
    keys: Res<'w, ViewKeyCache>,
    layouts: Res<'w, MeshPipelineViewLayouts>,
    images: Res<'w, RenderAssets<GpuImage>>,
    fallback: Res<'w, FallbackImage>,
    cache: Res<'w, PipelineCache>,
    device: Res<'w, RenderDevice>,
}

pub(crate) fn bind_view(
    view: ViewQuery<ViewProbes>,
    backend: Res<Backend>,
    hooks: Res<Hooks>,
    probes: Probes,
    mut bound: ResMut<ViewGroup>,
) {
    let (view, environment, volume) = view.into_inner();
    bound.0 = hooks.slot.as_ref().and_then(|slot| {
        if slot.group == OWN_GROUP {
            return Some((slot.group, backend.shadows.bind_group().clone().into()));
        }
        let key = *probes.keys.get(&view.retained_view_entity)?;
        let of_probes = probes.layouts.get_view_layout(key.into()).binding_array_layout;
        let layout = probes.cache.get_bind_group_layout(&slot.join(&of_probes).ok()?);

        // Without arrays of bindings, Bevy binds the first probe of each kind.
        let cubes = environment.and_then(|it| it.binding_index_to_textures.first());
        let cubes = cubes.and_then(|ids| probes.images.get(ids.diffuse).zip(probes.images.get(ids.specular)));
        let (diffuse, specular) = cubes.unwrap_or((&probes.fallback.cube, &probes.fallback.cube));
        let voxels = volume
            .and_then(|it| probes.images.get(*it.binding_index_to_textures.first()?))
            .unwrap_or(&probes.fallback.d3);
        let resources = [
            BindingResource::TextureView(&diffuse.texture_view),
            BindingResource::TextureView(&specular.texture_view),
            BindingResource::Sampler(&diffuse.sampler),
            BindingResource::TextureView(&voxels.texture_view),
            BindingResource::Sampler(&voxels.sampler),
        ];
        let entry = |&BindGroupLayoutEntry { binding, .. }| {
            Some(BindGroupEntry { binding, resource: resources.get(binding as usize)?.clone() })
        };
        let mut entries = of_probes.entries.iter().map(entry).collect::<Option<Vec<_>>>()?;
        entries.extend(backend.shadows.bind_group_entries(slot.first_binding));
        Some((slot.group, probes.device.create_bind_group("shadecast", &layout, &entries)))
    });
}
