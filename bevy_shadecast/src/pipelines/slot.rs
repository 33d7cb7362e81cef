//! Where shadecast's bindings go in a pipeline's layout.

use std::sync::Arc;

use bevy::render::render_resource::{BindGroupLayoutDescriptor, RenderPipelineDescriptor};
use shadecast::Shadows;
use wgpu::{BindGroupLayoutEntry, BindingType, BufferBindingType, Limits, ShaderStages};

use super::variant::Variant;
use crate::shader::VERTEX_SHADER;

/// The first group that Bevy's materials leave free.
pub(super) const OWN_GROUP: usize = 4;
/// The group of the view's light probes and decals, which the bindings join on a device with only four groups.
pub(super) const PROBE_GROUP: usize = 1;
const AFTER_PROBES: u32 = 8;

#[derive(Clone)]
pub(super) struct Slot {
    pub group: usize,
    pub first_binding: u32,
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

    pub fn join(&self, group: &BindGroupLayoutDescriptor) -> Result<BindGroupLayoutDescriptor, &'static str> {
        // wgpu allows no uniform buffer beside an array of bindings.
        if group.entries.iter().any(|entry| entry.binding >= self.first_binding || entry.count.is_some()) {
            return Err("a material has no bind group left for shadows");
        }
        Ok(BindGroupLayoutDescriptor::new("shadecast", &[&group.entries[..], &self.entries].concat()))
    }

    fn check_limits(&self, layout: &[BindGroupLayoutDescriptor]) -> Result<(), &'static str> {
        let entries = layout.iter().flat_map(|group| &group.entries);
        // Binding arrays count against separate limits.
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
