//! The borrowed resources that turn an entity into a caster, passed as one argument.

use bevy::pbr::PreparedMaterial;
use bevy::render::erased_render_asset::ErasedRenderAssets;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use shadecast::Shadows;

use super::assets::Sources;
use crate::report::Report;

pub(super) struct Workshop<'a> {
    pub shadows: &'a mut Shadows,
    pub sources: &'a Sources,
    pub materials: &'a ErasedRenderAssets<PreparedMaterial>,
    pub images: &'a RenderAssets<GpuImage>,
    pub device: &'a RenderDevice,
    pub queue: &'a RenderQueue,
    pub report: &'a Report,
    /// Whether to block on tasks and read-backs.
    pub waits: bool,
}
