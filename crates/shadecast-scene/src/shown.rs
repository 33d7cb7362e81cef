//! Tells what draws something from what a file has put out of sight.

use glam::{DMat3, DMat4};

use crate::normals::area_vector;
use crate::{AlphaMode, Instance, Mesh, Pose, Scene};

/// An instance is shrunk away if its scale and its size are both under this share of the largest instance's: a few pixels, were
/// that framed. Animators often scale by 0.001 in place of 0.
const SHRUNK: f64 = 1.0 / 500.0;

impl Scene {
    /// The instances that draw something: not those that are hidden, scaled to nothing, or clear all over. If all are clear,
    /// that is ignored, so that a model which fades in is framed.
    pub fn shown(&self) -> Vec<&Instance> {
        let shown = self.shown_if(|mesh| !self.is_clear(mesh));
        if shown.is_empty() { self.shown_if(|_| true) } else { shown }
    }

    fn shown_if(&self, shows: impl Fn(&Mesh) -> bool) -> Vec<&Instance> {
        let diagonal = |mesh: &Mesh| mesh.bounds().filter(|_| shows(mesh)).map(|it| it.max - it.min);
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

impl Mesh {
    /// The triangles that have an area, and that no joint or morph target has shrunk away.
    pub(crate) fn shown_triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let triangles = || self.indices.as_chunks::<3>().0.iter();
        let area = |positions: &[[f32; 3]], triangle| area_vector(positions, triangle).length();
        let whole = |positions| triangles().map(|triangle| area(positions, triangle)).sum::<f64>();
        let rest = self.pose.as_ref().map(Pose::rest_positions).filter(|rest| rest.len() == self.positions.len());
        let least_share =
            rest.map(|rest| (rest, SHRUNK * SHRUNK * whole(&self.positions) / whole(rest).max(f64::MIN_POSITIVE)));
        let least = move |triangle| least_share.map_or(0.0, |(rest, share)| share.min(1.0) * area(rest, triangle));
        triangles().filter(move |triangle| area(&self.positions, triangle) > least(triangle)).copied()
    }
}

/// What a transform multiplies areas by. It is exact under an even scale, and otherwise that of a cube's faces.
pub(crate) fn area_scale(transform: &DMat4) -> f64 {
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(*transform);
    (y.cross(z).length() + z.cross(x).length() + x.cross(y).length()) / 3.0
}
