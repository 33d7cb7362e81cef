//! Where shadecast's bindings go in a pipeline's layout, and the bind group that fills that place.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::light::{EnvironmentMapLight, IrradianceVolume};
use bevy::pbr::{MeshPipelineViewLayouts, MeshViewBindGroup, RenderViewLightProbes, ViewKeyCache};
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_phase::TrackedRenderPass;
use bevy::render::render_resource::{BindGroup, BindGroupLayoutDescriptor, PipelineCache, RenderPipelineDescriptor};
use bevy::render::renderer::{RenderDevice, ViewQuery};
use bevy::render::texture::{FallbackImage, GpuImage};
use bevy::render::view::ExtractedView;
use shadecast::Shadows;
use wgpu::{
    BindGroupEntry, BindGroupLayoutEntry, BindingResource, BindingType, BufferBindingType, Limits, ShaderStages,
};

use super::{Hooks, Variant};
use crate::backend::Backend;
use crate::shader::VERTEX_SHADER;

/// The first group that Bevy's materials leave free.
const OWN_GROUP: usize = 4;
/// WebGPU promises only four groups. The bindings then join the view's light probes and decals, from this binding on.
const PROBE_GROUP: usize = 1;
const AFTER_PROBES: u32 = 8;

#[derive(Clone)]
pub(super) struct Slot {
    group: usize,
    first_binding: u32,
    entries: Arc<[BindGroupLayoutEntry]>,
    limits: Arc<Limits>,
}

impl Slot {
    pub fn new(shadows: &Shadows, limits: Limits) -> Self {
        let has_room = limits.max_bind_groups as usize > OWN_GROUP;
        let (group, first_binding) = if has_room { (OWN_GROUP, 0) } else { (PROBE_GROUP, AFTER_PROBES) };
        Self { group, first_binding, entries: shadows.layout_entries(first_binding).into(), limits: limits.into() }
    }

    pub fn wgsl(&self, shadows: &Shadows) -> String {
        shadows.wgsl_at(self.group as u32, self.first_binding)
    }

    /// Adds the bindings and the shader's switches. If they do not fit, it changes nothing and says why.
    pub fn hook(&self, pipeline: &mut RenderPipelineDescriptor, variant: Variant) -> Result<(), &'static str> {
        let mut layout = pipeline.layout.clone();
        layout.resize_with(layout.len().max(self.group + 1), || BindGroupLayoutDescriptor::new("shadecast", &[]));
        layout[self.group] = self.join(&layout[self.group])?;
        self.check_limits(&layout)?;
        pipeline.layout = layout;
        if let Some(fragment) = &mut pipeline.fragment {
            fragment.shader_defs.extend(variant.shader_defs());
            if pipeline.vertex.shader.path().is_some_and(|path| *path == VERTEX_SHADER.into()) {
                pipeline.vertex.shader_defs.push("SHADECAST_POSITION".into());
                fragment.shader_defs.push("SHADECAST_POSITION".into());
            }
        }
        Ok(())
    }

    fn join(&self, group: &BindGroupLayoutDescriptor) -> Result<BindGroupLayoutDescriptor, &'static str> {
        // wgpu allows no uniform buffer beside an array of bindings.
        if group.entries.iter().any(|entry| entry.binding >= self.first_binding || entry.count.is_some()) {
            return Err("a material has no bind group left for shadows");
        }
        Ok(BindGroupLayoutDescriptor::new("shadecast", &[&group.entries[..], &self.entries].concat()))
    }

    fn check_limits(&self, layout: &[BindGroupLayoutDescriptor]) -> Result<(), &'static str> {
        let entries = layout.iter().flat_map(|group| &group.entries);
        // Arrays have limits of their own.
        let single = entries.filter(|entry| entry.visibility.contains(ShaderStages::FRAGMENT) && entry.count.is_none());
        let count =
            |is_kind: fn(&BindingType) -> bool| single.clone().filter(|entry| is_kind(&entry.ty)).count() as u32;
        let textures = count(|ty| matches!(ty, BindingType::Texture { .. }));
        let samplers = count(|ty| matches!(ty, BindingType::Sampler(_)));
        let uniforms = count(|ty| matches!(ty, BindingType::Buffer { ty: BufferBindingType::Uniform, .. }));
        let fits = textures <= self.limits.max_sampled_textures_per_shader_stage
            && samplers <= self.limits.max_samplers_per_shader_stage
            && uniforms <= self.limits.max_uniform_buffers_per_shader_stage;
        fits.then_some(())
            .ok_or("the device allows a shader too few textures, samplers or buffers for a material and its shadows")
    }
}

/// The bind group of the camera that is being drawn, with its number.
#[derive(Resource, Default)]
pub(crate) struct ViewGroup(Option<(usize, BindGroup)>);

impl ViewGroup {
    /// Binds the view's light probes, and the shadows if the pipeline is hooked. False if there are none to bind.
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

/// What it takes to make Bevy's group of light probes again.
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
