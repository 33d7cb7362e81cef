//! How much of each mesh covers what is behind it, and whether light comes through it.

use std::collections::HashMap;

use glam::Vec3;
use shadecast_scene::{AlphaMode, Material, Mesh, Scene, Volume};

/// A blended fragment with this much alpha hides what is behind it. Exporters leave 254 where they mean 255.
const OPAQUE: f32 = 0.995;
/// A texel of glass that lets through less than this is drawn opaque.
pub(crate) const LEAST_CLEAR: f32 = 1.0 - OPAQUE;

/// What must be known of a whole mesh before it is drawn.
#[derive(Clone, Copy)]
pub(crate) struct Finish {
    /// The least and the greatest alpha: its material's, times its texture's and its vertices'.
    least: f32,
    greatest: f32,
    /// A card of foliage is lit whenever its normal is, from either side, and its shadows go by its triangles.
    pub is_foliage: bool,
}

/// The part of a mesh whose alpha reaches some cutoff.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    Solid,
    Empty,
    Cutout,
}

impl Finish {
    pub fn of_each<'a>(scene: &Scene, meshes: impl IntoIterator<Item = &'a Mesh>) -> Vec<Self> {
        let mut images = HashMap::new();
        let finish = |mesh: &Mesh| {
            let (material, is_foliage) = (&scene.materials[mesh.material], mesh.is_foliage());
            if material.alpha_mode == AlphaMode::Opaque {
                return Self { least: 1.0, greatest: 1.0, is_foliage };
            }
            let scan = |image: &usize| {
                let alphas = || scene.images[*image].rgba.iter().skip(3).step_by(4);
                range([alphas().min(), alphas().max()].into_iter().flatten().map(|it| f32::from(*it) / 255.0))
            };
            let texture = material.base_color_texture.map(|it| *images.entry(it.image).or_insert_with_key(scan));
            let vertices = mesh.colors.as_ref().map(|colors| range(colors.iter().map(|color| color[3])));
            let ranges = texture.into_iter().chain(vertices);
            let [least, greatest] = ranges.fold([material.base_color[3]; 2], |a, b| [a[0] * b[0], a[1] * b[1]]);
            Self { least, greatest, is_foliage }
        };
        meshes.into_iter().map(finish).collect()
    }

    /// What hides all that is behind it, in the colour pass if `shaded`.
    pub fn drawn(self, material: &Material, shaded: bool) -> Coverage {
        let is_clear = shaded && material.translucency().transmits();
        let varies = material.transmission_texture.is_some()
            || (material.metallic > 0.0 && material.metallic_roughness_texture.is_some());
        match cutoff(material, shaded) {
            cutoff if self.greatest < cutoff || (is_clear && !varies) => Coverage::Empty,
            cutoff if self.least < cutoff || is_clear => Coverage::Cutout,
            _ => Coverage::Solid,
        }
    }

    /// Whether its alpha leaves no hole, and blends nothing.
    pub fn is_whole(self, material: &Material) -> bool {
        self.least >= cutoff(material, true)
    }

    /// Whether the colour pass blends any of it.
    pub fn is_blended(self, material: &Material) -> bool {
        material.translucency().transmits() || (material.alpha_mode == AlphaMode::Blend && self.least < OPAQUE)
    }

    /// Whether a light on its far side shows on its near one.
    pub fn is_backlit(self, material: &Material) -> bool {
        self.is_foliage || material.diffuse_transmission > 0.0
    }

    /// Whether any of it is lit as it is drawn, and not in the G-buffer.
    pub fn is_shaded_forward(self, material: &Material) -> bool {
        self.is_blended(material) || self.is_backlit(material)
    }

    /// What stops all light, or `None` for glass, which stops some of it.
    pub fn casting(self, material: &Material) -> Option<Coverage> {
        let translucency = material.translucency();
        match translucency.cutoff {
            None if self.greatest == 0.0 => Some(Coverage::Empty),
            _ if translucency.transmits() => None,
            None => (self.least >= OPAQUE).then_some(Coverage::Solid),
            Some(_) => Some(self.drawn(material, false)),
        }
    }
}

fn range(alphas: impl IntoIterator<Item = f32>) -> [f32; 2] {
    alphas.into_iter().fold([1.0, 0.0], |[least, greatest], alpha| [least.min(alpha), greatest.max(alpha)])
}

/// The least alpha, at mip level 0, at which a fragment writes depth. The passes that show one light's shadows draw blended
/// surfaces where they cover half or more.
pub(crate) fn cutoff(material: &Material, shaded: bool) -> f32 {
    match material.alpha_mode {
        AlphaMode::Mask { cutoff } => cutoff,
        AlphaMode::Blend if shaded => OPAQUE,
        AlphaMode::Blend => 0.5,
        _ => 0.0,
    }
}

/// The transmission that the colour pass goes by. Black glass lets nothing through, and is drawn opaque.
pub(crate) fn transmission(material: &Material) -> f32 {
    if material.translucency().transmits() { material.transmission } else { 0.0 }
}

/// σ of Beer's law, per world unit.
pub(crate) fn absorption(volume: Volume) -> Vec3 {
    Vec3::from(volume.color).map(|channel| (-channel.max(1e-6).ln() / volume.distance).min(1e12))
}

/// The optical depth of a material's whole thickness, at a scale of 1.
pub(crate) fn optical_depth(material: &Material) -> Vec3 {
    material.volume.map_or(Vec3::ZERO, |volume| absorption(volume) * volume.thickness)
}
