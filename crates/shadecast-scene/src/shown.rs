//! Tells what draws something from what a file has put out of sight.

use std::collections::HashMap;

use glam::{DMat3, DMat4, UVec2, Vec2};

use crate::normals::area_vector;
use crate::{AlphaMode, Image, Instance, Mesh, Pose, Scene};

/// An instance is shrunk away if its scale and its size are both under this share of the largest instance's: a few pixels, were
/// that framed. Animators often scale by 0.001 in place of 0. A scale over 1 counts as 1, since skies and floors are scaled up.
const SHRUNK: f64 = 1.0 / 500.0;

/// By image, first and last texel and least alpha: whether any texel in that box has as much. Many meshes may share a box.
type Scans = HashMap<(usize, [UVec2; 2], u8), bool>;

impl Scene {
    /// The instances that draw something: not those that are hidden, scaled to nothing, or clear all over. If all are clear,
    /// that is ignored, so that a model which fades in is framed.
    pub fn shown(&self) -> Vec<&Instance> {
        let mut scans = Scans::new();
        let shown = self.shown_if(|mesh| !self.is_clear(mesh, &mut scans));
        if shown.is_empty() { self.shown_if(|_| true) } else { shown }
    }

    fn shown_if(&self, mut shows: impl FnMut(&Mesh) -> bool) -> Vec<&Instance> {
        let diagonal = |mesh: &Mesh| mesh.bounds().filter(|_| shows(mesh)).map(|it| it.max - it.min);
        let diagonals: Vec<_> = self.meshes.iter().map(diagonal).collect();
        let measured = self.instances.iter().filter(|instance| instance.visible).filter_map(|instance| {
            let size = (DMat3::from_mat4(instance.world_from_mesh).abs() * diagonals[instance.mesh]?).length();
            Some((instance, size, area_scale(&instance.world_from_mesh).sqrt())).filter(|(.., scale)| *scale > 0.0)
        });
        let Some((_, largest, usual)) = measured.clone().max_by(|a, b| a.1.total_cmp(&b.1)) else { return Vec::new() };
        let shown = measured.filter(|(_, size, scale)| *size >= SHRUNK * largest || *scale >= SHRUNK * usual.min(1.0));
        shown.map(|(instance, ..)| instance).collect()
    }

    fn is_clear(&self, mesh: &Mesh, scans: &mut Scans) -> bool {
        let material = &self.materials[mesh.material];
        let least = match material.alpha_mode {
            AlphaMode::Opaque => return false,
            AlphaMode::Mask { cutoff } => cutoff,
            AlphaMode::Blend => 0.5 / 255.0,
        };
        let vertex = mesh.colors.as_ref().map_or(1.0, |colors| colors.iter().map(|color| color[3]).fold(0.0, f32::max));
        let shows = |alpha: &u8| f32::from(*alpha) / 255.0 * vertex * material.base_color[3] >= least;
        let Some(enough) = (0..=u8::MAX).find(shows) else { return true };
        material.base_color_texture.is_some_and(|texture| {
            let image = &self.images[texture.image];
            let uvs = mesh.uvs.iter().map(|uv| material.uv_transform.transform_point2((*uv).into()));
            let key @ (_, [first, last], _) = (texture.image, texels_under(image, uvs), enough);
            let row = |y: u32| &image.texels()[(y * image.width) as usize..][first.x as usize..=last.x as usize];
            !*scans.entry(key).or_insert_with(|| (first.y..=last.y).flat_map(row).any(|texel| texel[3] >= enough))
        })
    }
}

/// The first and last texel of the box round `uvs`. It spans the image along an axis on which they wrap.
fn texels_under(image: &Image, uvs: impl Iterator<Item = Vec2>) -> [UVec2; 2] {
    let (min, max) = uvs.fold((Vec2::ONE, Vec2::ZERO), |(min, max), uv| (min.min(uv), max.max(uv)));
    let (size, wraps) = (UVec2::from(image.size()), min.cmplt(Vec2::ZERO) | max.cmpgt(Vec2::ONE));
    let first = (Vec2::select(wraps, Vec2::ZERO, min) * size.as_vec2()).as_uvec2().min(size - 1);
    let end = (Vec2::select(wraps, Vec2::ONE, max) * size.as_vec2()).ceil().as_uvec2();
    [first, end.clamp(first + 1, size) - 1]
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
