//! Tells the instances that draw something from those that a file has put out of sight.

use glam::{DMat3, DMat4};

use crate::{AlphaMode, Instance, Mesh, Scene};

/// An instance is shrunk away if its scale and its size are both under this share of the largest instance's: a few pixels, were
/// that framed. Animators often scale by 0.001 in place of 0.
const SHRUNK: f64 = 1.0 / 500.0;

impl Scene {
    /// The instances that draw something: not those that are hidden, scaled to nothing, or clear all over.
    pub fn shown(&self) -> Vec<&Instance> {
        let diagonal = |mesh: &Mesh| mesh.bounds().filter(|_| !self.is_clear(mesh)).map(|it| it.max - it.min);
        let diagonals: Vec<_> = self.meshes.iter().map(diagonal).collect();
        let measured = self.instances.iter().filter(|instance| instance.visible).filter_map(|instance| {
            let size = (DMat3::from_mat4(instance.world_from_mesh).abs() * diagonals[instance.mesh]?).length();
            Some((instance, size, area_scale(&instance.world_from_mesh).sqrt())).filter(|(.., scale)| *scale > 0.0)
        });
        let Some((_, largest, usual)) = measured.clone().max_by(|a, b| a.1.total_cmp(&b.1)) else { return Vec::new() };
        let shown = measured.filter(|(_, size, scale)| *size >= SHRUNK * largest || *scale >= SHRUNK * usual);
        shown.map(|(instance, ..)| instance).collect()
    }

    fn is_clear(&self, mesh: &Mesh) -> bool {
        let material = &self.materials[mesh.material];
        let least = match material.alpha_mode {
            AlphaMode::Opaque => return false,
            AlphaMode::Mask { cutoff } => cutoff,
            AlphaMode::Blend => 0.5 / 255.0,
        };
        let vertex = mesh.colors.as_ref().map_or(1.0, |colors| colors.iter().map(|color| color[3]).fold(0.0, f32::max));
        let texels =
            material.base_color_texture.map_or(&[[u8::MAX; 4]][..], |texture| self.images[texture.image].texels());
        let shows = |alpha: u8| f32::from(alpha) / 255.0 * vertex * material.base_color[3] >= least;
        !(shows(u8::MAX) && texels.iter().any(|texel| shows(texel[3])))
    }
}

/// What a transform multiplies areas by. It is exact under an even scale, and otherwise that of a cube's faces.
pub(crate) fn area_scale(transform: &DMat4) -> f64 {
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(*transform);
    (y.cross(z).length() + z.cross(x).length() + x.cross(y).length()) / 3.0
}
