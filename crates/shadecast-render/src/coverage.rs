//! How much of each mesh covers what is behind it.

use std::collections::HashMap;

use shadecast_scene::{AlphaMode, Material, Mesh, Scene};

/// A blended fragment with this much alpha hides what is behind it. Exporters leave 254 where they mean 255.
const OPAQUE: f32 = 0.995;

/// The least and the greatest alpha of a mesh: its material's, times its texture's and its vertices'.
#[derive(Clone, Copy)]
pub(crate) struct AlphaRange {
    pub least: f32,
    pub greatest: f32,
}

/// The part of a mesh whose alpha reaches some cutoff.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    Solid,
    Empty,
    Cutout,
}

impl AlphaRange {
    pub fn of_each_mesh(scene: &Scene) -> Vec<Self> {
        let mut images = HashMap::new();
        let range = |mesh: &Mesh| {
            let material = &scene.materials[mesh.material];
            if material.alpha_mode == AlphaMode::Opaque {
                return Self { least: 1.0, greatest: 1.0 };
            }
            let scan = |image: &usize| {
                let alphas = || scene.images[*image].rgba.iter().skip(3).step_by(4);
                Self::around([alphas().min(), alphas().max()].into_iter().flatten().map(|it| f32::from(*it) / 255.0))
            };
            let texture = material.base_color_texture.map(|it| *images.entry(it.image).or_insert_with_key(scan));
            let vertices = mesh.colors.as_ref().map(|colors| Self::around(colors.iter().map(|color| color[3])));
            let times = |a: Self, b: Self| Self { least: a.least * b.least, greatest: a.greatest * b.greatest };
            texture.into_iter().chain(vertices).fold(Self::around([material.base_color[3]]), times)
        };
        scene.meshes.iter().map(range).collect()
    }

    fn around(alphas: impl IntoIterator<Item = f32>) -> Self {
        let widen =
            |range: Self, alpha: f32| Self { least: range.least.min(alpha), greatest: range.greatest.max(alpha) };
        alphas.into_iter().fold(Self { least: 1.0, greatest: 0.0 }, widen)
    }

    /// What hides all that is behind it, in the colour pass if `shaded`.
    pub fn drawn(self, material: &Material, shaded: bool) -> Coverage {
        match cutoff(material, shaded) {
            _ if shaded && veil(material) < 1.0 => Coverage::Empty,
            cutoff if self.greatest < cutoff => Coverage::Empty,
            cutoff if self.least < cutoff => Coverage::Cutout,
            _ => Coverage::Solid,
        }
    }

    /// Whether the colour pass blends any of it.
    pub fn is_blended(self, material: &Material) -> bool {
        veil(material) < 1.0 || (material.alpha_mode == AlphaMode::Blend && self.least < OPAQUE)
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

/// What the colour pass multiplies alpha by, so that glass shows both itself and what is behind it. One whose transmission
/// or metal has a texture may be mostly frame, and stays opaque.
pub(crate) fn veil(material: &Material) -> f32 {
    let has_metal = material.metallic > 0.0 && material.metallic_roughness_texture.is_some();
    let is_clear = material.translucency().transmits() && material.transmission_texture.is_none() && !has_metal;
    if is_clear { 1.0 - material.transmission / 2.0 } else { 1.0 }
}
