//! What a material does to the light that meets a mesh, and whether shadecast can tell.

use bevy::material::MaterialProperties;
use bevy::math::FloatOrd;
use bevy::pbr::{MaterialVertexShader, PrepassFragmentShader, PrepassVertexShader};
use bevy::prelude::*;
use wgpu::Face;

use super::assets::Sources;
use super::geometry::Geometry;
use super::masks::MaskKey;
use super::material::Surface;

/// Where Bevy cuts `AlphaMode::AlphaToCoverage` without multisampling.
const COVERAGE_CUTOFF: f32 = 0.5;
const STANDARD_PREPASS: &str = "bevy_pbr/render/pbr_prepass.wesl";

pub(super) enum Role<T> {
    /// The entity casts no shadow.
    Clear,
    /// Only Bevy can draw the entity's shadow, for this reason.
    Bevy(String),
    Ours(T),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Look {
    /// The faces that let light pass, by their winding in the mesh's space.
    pub culled: Option<Face>,
    /// The glass's linear RGBA, rounded to 8 bits so that a slow fade does not build a shape in each frame.
    pub glass: Option<[u8; 4]>,
    /// [`Surface::volume`], in a form that can be hashed.
    pub volume: Option<[FloatOrd; 5]>,
    pub cutout: Option<Cutout>,
    pub vertex_colors: VertexColors,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cutout {
    pub mask: MaskKey,
    pub uv_channel: usize,
    pub uv_transform: [FloatOrd; 6],
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum VertexColors {
    #[default]
    Ignored,
    WithoutAlpha,
    Whole,
}

/// Alpha modes as they matter to light.
#[derive(Clone, Copy, PartialEq)]
enum AlphaUse {
    Ignored,
    CutAt(f32),
    Blended,
}

pub(super) fn role(
    material: &MaterialProperties,
    surface: Option<&Surface>,
    geometry: &Geometry,
    sources: &Sources,
) -> Role<Look> {
    if !material.shadows_enabled || material.alpha_mode == AlphaMode::Add || geometry.triangle_count() == 0 {
        return Role::Clear;
    }
    if material.get_shader(MaterialVertexShader).or_else(|| material.get_shader(PrepassVertexShader)).is_some() {
        return Role::Bevy("its material has a vertex shader".to_owned());
    }
    let is_solid = material.alpha_mode == AlphaMode::Opaque && !material.reads_view_transmission_texture;
    let is_standard =
        |shader: Handle<Shader>| shader.path().is_some_and(|path| path.path().ends_with(STANDARD_PREPASS));
    match (surface, material.get_shader(PrepassFragmentShader).map(is_standard)) {
        (_, Some(false)) if !is_solid => Role::Bevy("its material is not opaque, and has a prepass shader".to_owned()),
        (Some(surface), _) => standard(material.alpha_mode, surface, geometry, sources).map_or(Role::Clear, Role::Ours),
        (None, Some(true)) if !is_solid => Role::Bevy(
            "its extended material is not opaque, and `register_asset_reflect` was not called for it".to_owned(),
        ),
        // No shader discards any of the mesh, so it is solid, as it would be in Bevy's maps.
        (None, _) => Role::Ours(Look::default()),
    }
}

/// The look of a `StandardMaterial` on a mesh, or `None` if all light passes.
fn standard(mode: AlphaMode, surface: &Surface, geometry: &Geometry, sources: &Sources) -> Option<Look> {
    let alpha = match mode {
        AlphaMode::Opaque => AlphaUse::Ignored,
        AlphaMode::Mask(cutoff) if cutoff <= 0.0 => AlphaUse::Ignored,
        AlphaMode::Mask(cutoff) => AlphaUse::CutAt(cutoff / surface.color.alpha),
        AlphaMode::AlphaToCoverage => AlphaUse::CutAt(COVERAGE_CUTOFF / surface.color.alpha),
        _ => AlphaUse::Blended,
    };
    let has_uvs = !geometry.fixed.uvs[surface.uv_channel].is_empty();
    let image = surface.texture.filter(|_| has_uvs).and_then(|id| Some((id, sources.images.get(&id)?.revision)));
    let has_vertex_colors = !geometry.fixed.colors.is_empty();

    // A triangle lets through 1 − alpha + alpha × tint.
    let passes = if mode == AlphaMode::Multiply { 1.0 } else { surface.transmission };
    let opacity = if alpha == AlphaUse::Blended { surface.color.alpha } else { 1.0 };
    if opacity <= 0.0 || matches!(alpha, AlphaUse::CutAt(cutoff) if !(0.0..=1.0).contains(&cutoff)) {
        return None;
    }
    let is_veil = alpha == AlphaUse::Blended && (opacity < 1.0 || image.is_some() || has_vertex_colors);
    let glass = (passes > 0.0 || is_veil).then(|| (surface.color * passes).with_alpha(opacity).to_u8_array());

    let cutoff = match alpha {
        AlphaUse::Ignored => Some(0.0),
        AlphaUse::CutAt(cutoff) => Some(cutoff),
        AlphaUse::Blended => None,
    };
    let is_cut = matches!(alpha, AlphaUse::CutAt(_));
    let is_varied = is_cut || glass.is_some();
    // Vertex alpha takes its cutoff from a mask, even a blank one.
    let cutout = (is_varied && (image.is_some() || (is_cut && has_vertex_colors))).then(|| Cutout {
        mask: MaskKey { image, cutoff: cutoff.map(FloatOrd), has_color: passes > 0.0 },
        uv_channel: surface.uv_channel,
        uv_transform: surface.uv_transform.to_cols_array().map(FloatOrd),
    });
    let vertex_colors = match (is_varied && has_vertex_colors, alpha) {
        (false, _) => VertexColors::Ignored,
        (true, AlphaUse::Ignored) => VertexColors::WithoutAlpha,
        (true, _) => VertexColors::Whole,
    };
    let volume = surface.volume.filter(|_| surface.transmission > 0.0).map(|volume| volume.map(FloatOrd));
    Some(Look { culled: surface.culled, glass, volume, cutout, vertex_colors })
}

impl Look {
    /// Swaps the culled face for a mirrored entity, since Bevy culls by the winding on screen.
    pub fn mirrored(self) -> Self {
        Self { culled: self.culled.map(|face| if face == Face::Back { Face::Front } else { Face::Back }), ..self }
    }

    pub fn image(&self) -> Option<AssetId<Image>> {
        self.cutout?.mask.image.map(|(id, _)| id)
    }
}
