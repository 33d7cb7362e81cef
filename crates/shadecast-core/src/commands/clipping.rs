//! Keeps each caster within its view's tile, although one draw covers many tiles.
//!
//! Clip distances do that for nothing. Without them, a caster that crosses its tile's border by a little has the
//! fragments beyond it discarded. One that would spill far is clipped here if it is small, and otherwise gets a draw
//! with the tile as its viewport.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::Inputs;
use crate::maps::{Place, ShadowView};
use crate::math::{Bounds, clip_polygon};
use crate::scene::{Member, Mesh};
use crate::settings::Cull;
use crate::shape::corners;

/// The most triangles in a mesh that is clipped here. That takes about as much CPU time as one draw call.
const MOST_CLIPPED_TRIANGLES: usize = 64;
/// The most texels outside its tile that a caster's box may cover in a shared draw. A GPU discards about so many in the
/// time of one draw call.
const MOST_SPILL: f64 = 256.0 * 256.0;

/// The slope from a lamp's axis past which a corner is clipped here. Less would clip more meshes, for no gain that shows.
const STEEPEST_CORNER: f64 = 32.0;

/// What keeps one part of one caster within its tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clipping {
    /// Clip distances, or discarding.
    InShader,
    /// [`clipped_triangles`].
    OnCpu,
    Viewport,
}

/// One part of one caster in one view.
pub(super) struct Part<'a> {
    pub view: &'a ShadowView,
    pub caster: &'a Member,
    pub mesh: &'a Mesh,
    pub index: u32,
}

impl Part<'_> {
    pub fn clipping(&self, inputs: &Inputs<'_>, clip_from_mesh: impl Fn() -> DMat4) -> Clipping {
        let (device, is_level_9) = (&inputs.config.device, inputs.config.tier.is_level_9());
        let is_small = self.mesh.mask.is_none() && self.mesh.shape.triangle_count() <= MOST_CLIPPED_TRIANGLES;
        let can_clip = is_small && self.mesh.held_positions().is_some() && !is_level_9;
        if can_clip && (self.reaches_far_behind_light() || self.ends_beside_light()) {
            Clipping::OnCpu
        } else if device.draws_many_views || !matches!(self.view.place, Place::Atlas(_)) {
            Clipping::InShader
        } else if is_level_9 {
            Clipping::Viewport
        } else if self.spill(&clip_from_mesh(), inputs.maps.atlas) <= MOST_SPILL {
            Clipping::InShader
        } else if can_clip {
            Clipping::OnCpu
        } else {
            Clipping::Viewport
        }
    }

    fn bounds(&self) -> Bounds {
        self.mesh.part_bounds[self.index as usize].widen()
    }

    /// Some rasterisers snap a triangle's corners before they clip it. Corners at a distance b behind the light then
    /// move the depths at a distance d in front by about 1 + b / d roundings, and the bias allows for two.
    fn reaches_far_behind_light(&self) -> bool {
        let (volume, world_from_mesh) = (&self.view.volume, &self.caster.world_from_mesh);
        volume.perspective && {
            let behind = -self.bounds().depths_within(&(volume.view_from_world * *world_from_mesh), None).0;
            behind > 0.0 && behind > self.bounds().transformed(world_from_mesh).distance_to(volume.position)
        }
    }

    /// Some rasterisers misplace the depths of a triangle with a corner that projects far outside the view.
    fn ends_beside_light(&self) -> bool {
        let view_from_mesh = self.view.volume.view_from_world * self.caster.world_from_mesh;
        let is_beside = |at: DVec3| at.truncate().abs().max_element() > STEEPEST_CORNER * at.z.abs();
        self.view.volume.perspective
            && self.bounds().corners().into_iter().any(|corner| is_beside(view_from_mesh.transform_point3(corner)))
    }

    /// The texels of the atlas, outside the tile, in a rectangle round the part's box.
    fn spill(&self, clip_from_mesh: &DMat4, atlas: [u32; 2]) -> f64 {
        let tile = self.view.tile();
        let (corner, size) = (DVec2::new(tile.x.into(), tile.y.into()), f64::from(tile.size));
        let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        for clip in self.bounds().corners().map(|point| *clip_from_mesh * point.extend(1.0)) {
            let texel = corner + (clip.xy() / clip.w * DVec2::new(0.5, -0.5) + 0.5) * size;
            // A box that reaches behind the light can cover anything.
            (low, high) = if clip.w > 0.0 { (low.min(texel), high.max(texel)) } else { (DVec2::ZERO, DVec2::INFINITY) };
        }
        let area_within = |min: DVec2, max: DVec2| (high.min(max) - low.max(min)).max(DVec2::ZERO).element_product();
        area_within(DVec2::ZERO, atlas.map(f64::from).into()) - area_within(corner, corner + size)
    }
}

/// Empties a convex polygon in a tile's clip space, and visits what lay within the tile as triangles (Sutherland and Hodgman,
/// "Reentrant Polygon Clipping", 1974).
pub(super) fn clip_to_tile(polygon: &mut Vec<DVec4>, spare: &mut Vec<DVec4>, mut visit: impl FnMut([DVec4; 3])) {
    const SIDES: [DVec4; 4] = [
        DVec4::new(1.0, 0.0, 0.0, 1.0),
        DVec4::new(-1.0, 0.0, 0.0, 1.0),
        DVec4::new(0.0, 1.0, 0.0, 1.0),
        DVec4::new(0.0, -1.0, 0.0, 1.0),
    ];
    SIDES.iter().for_each(|side| clip_polygon(polygon, spare, |point| side.dot(point)));
    (2..polygon.len()).for_each(|last| visit([polygon[0], polygon[last - 1], polygon[last]]));
    polygon.clear();
}

/// Visits what is left of a mesh within a tile, as triangles in the tile's clip space. `cull` is as in a draw.
pub(super) fn clipped_triangles(mesh: &Mesh, clip_from_mesh: &DMat4, cull: Cull, mut visit: impl FnMut([DVec4; 3])) {
    let (mut polygon, mut spare) = (Vec::new(), Vec::new());
    for triangle in mesh.shape.triangles() {
        let [a, b, c] =
            corners(&mesh.positions, triangle).map(|corner| *clip_from_mesh * corner.as_dvec3().extend(1.0));
        // This determinant gives the winding even with corners behind the light (Olano and Greer, 1997).
        let is_front = a.xyw().cross(b.xyw()).dot(c.xyw()) > 0.0;
        if cull == if is_front { Cull::Front } else { Cull::Back } {
            continue;
        }
        polygon.extend([a, b, c]);
        clip_to_tile(&mut polygon, &mut spare, &mut visit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh_source::PackedMesh;

    /// Whether the ray from the light through a point of the tile meets a triangle, and if so whether from its front.
    fn meets([a, b, c]: [DVec3; 3], point: DVec2) -> Option<bool> {
        let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| from.cross(to).dot(point.extend(1.0)));
        let is_front = a.cross(b).dot(c) > 0.0;
        sides.iter().all(|side| (*side > 0.0) == is_front).then_some(is_front)
    }

    #[test]
    fn clipped_triangles_stay_in_the_tile_and_cover_what_rays_meet() {
        let mut rng = fastrand::Rng::with_seed(50);
        let mut number = |most: f32| (rng.f32() * 2.0 - 1.0) * most;
        let clip_from_mesh = DMat4::from_cols(DVec4::X, DVec4::Y, DVec4::W, DVec4::Z);
        let mut hits = 0;
        for cull in [Cull::None, Cull::Front, Cull::Back].repeat(100) {
            let corners = [(); 3].map(|()| [number(5.0), number(5.0), number(3.0) + 1.0]);
            let mut pieces = Vec::new();
            let mesh = Mesh::new(&PackedMesh::new(&corners, &[0, 1, 2])).unwrap();
            clipped_triangles(&mesh, &clip_from_mesh, cull, |piece| {
                assert!(piece.iter().all(|corner| corner.xy().abs().max_element() <= corner.w + 1e-12));
                pieces.push(piece.map(|corner| corner.xyw()));
            });
            for point in (0..20).map(|_| DVec2::new(number(1.0).into(), number(1.0).into())) {
                let side = meets(corners.map(|corner| corner.map(f64::from).into()), point);
                let expected = side.filter(|is_front| cull != if *is_front { Cull::Front } else { Cull::Back });
                let found: Vec<_> = pieces.iter().filter_map(|piece| meets(*piece, point)).collect();
                assert_eq!(found, Vec::from_iter(expected), "{corners:?} at {point}");
                hits += found.len();
            }
        }
        assert!(hits > 300, "{hits}");
    }
}
