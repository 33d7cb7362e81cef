//! Casters that the host draws.

use std::ops::Range;

use glam::{DMat4, DVec2, Vec4Swizzles};

use super::placement::Placement;
use super::{Blit, Inputs, Job};
use crate::handle::{CasterId, Handle, MeshId};
use crate::maps::Tile;
use crate::math::Bounds;
use crate::scene::Mobility::Dynamic;

/// Takes any point but the centre far outside clip space.
const TO_INFINITY: f64 = 1e30;

/// A request that the host draw one of its own casters into one view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HostDraw {
    /// The mesh to draw.
    pub mesh: MeshId,
    /// The caster that places it.
    pub caster: CasterId,
    /// The columns of the matrix from the mesh's space to clip space. It includes the caster's transform.
    pub clip_from_mesh: [[f32; 4]; 4],
}

/// One call of the host.
#[derive(Clone, Debug)]
pub struct Hosted {
    /// What the host is told.
    pub draw: HostDraw,
    /// The view's place in the target.
    pub viewport: Tile,
    /// The texels in which rays cannot be trusted, in [`Commands::blits`](super::Commands::blits) and in the viewport's
    /// clip space. It is empty unless the filter casts rays.
    pub zone: Range<u32>,
}

/// One call of the host for each of its casters in each view. They are always among the dynamic ones. Their zones are
/// added to `blits`.
pub(super) fn calls(inputs: &Inputs<'_>, jobs: &[Job<'_>], blits: &mut Vec<Blit>) -> Vec<Hosted> {
    let (Inputs { scene, config, .. }, mut calls) = (*inputs, Vec::new());
    for job in jobs.iter().filter(|_| config.hosted) {
        let (placement, viewport) = (Placement::new(inputs, job.view), job.view.tile());
        for hit in job.work.hits(Dynamic) {
            let caster = scene.casters.sets[Dynamic].member(hit.caster);
            let mesh = scene.meshes.at(caster.mesh.slot());
            if mesh.hosted {
                let clip_from_mesh = placement.clip_from_mesh(caster.world_from_mesh, hit.pancaked);
                let start = blits.len() as u32;
                if config.traces() {
                    blits.push(Blit {
                        corners: zone(&mesh.bounds.widen(), &clip_from_mesh, viewport.size),
                        shift: [0; 2],
                    });
                }
                let draw = HostDraw {
                    mesh: caster.mesh,
                    caster: scene.casters.slots.handle_at(caster.slot),
                    clip_from_mesh: clip_from_mesh.as_mat4().to_cols_array_2d(),
                };
                calls.push(Hosted { draw, viewport, zone: start..blits.len() as u32 });
            }
        }
    }
    calls
}

/// The left, top, right and bottom in clip space of all texels that a box can cover in a view of `size` texels.
fn zone(bounds: &Bounds, clip_from_mesh: &DMat4, size: u32) -> [f32; 4] {
    let corners = bounds.corners().map(|corner| *clip_from_mesh * corner.extend(1.0));
    let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for (index, ahead) in corners.iter().enumerate().filter(|(_, corner)| corner.w > 0.0) {
        // An edge that passes behind the light runs off to infinity, in the direction in which it crosses.
        let behind = [1, 2, 4].map(|bit| corners[index ^ bit]).into_iter().filter(|other| other.w <= 0.0);
        let crossings = behind.map(|other| ahead.lerp(other, ahead.w / (ahead.w - other.w)).xy() * TO_INFINITY);
        for point in crossings.chain([ahead.xy() / ahead.w]) {
            (low, high) = (low.min(point), high.max(point));
        }
    }
    let texel = 2.0 / f64::from(size);
    let [low, high] = [low - texel, high + texel].map(|side| side.clamp(DVec2::NEG_ONE, DVec2::ONE).as_vec2());
    if low.cmple(high).all() { [low.x, high.y, high.x, low.y] } else { [0.0; 4] }
}

#[cfg(test)]
mod tests {
    use glam::{DQuat, DVec3, DVec4};

    use super::*;

    #[test]
    fn a_zone_holds_every_point_of_its_box_even_one_that_reaches_behind_the_light() {
        let mut rng = fastrand::Rng::with_seed(21);
        let mut vector = || DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 2.0 - 1.0;
        let clip_from_view = DMat4::from_cols(DVec4::X, DVec4::Y, DVec4::W, DVec4::Z);
        let (mut seen, mut partial) = (0, 0);
        for _ in 0..500 {
            let half = vector().abs();
            let place = DMat4::from_rotation_translation(DQuat::from_scaled_axis(vector() * 3.0), vector() * 2.0);
            let [left, top, right, bottom] = zone(&Bounds { min: -half, max: half }, &(clip_from_view * place), 4096);
            partial += u32::from((right - left) * (top - bottom) < 3.0);
            for _ in 0..100 {
                let clip = clip_from_view * place * (vector() * half).extend(1.0);
                if clip.xy().abs().max_element() < clip.w {
                    let point = (clip.xy() / clip.w).as_vec2();
                    assert!((left..=right).contains(&point.x) && (bottom..=top).contains(&point.y), "{point}");
                    seen += 1;
                }
            }
        }
        assert!(seen > 5000 && partial > 250, "{seen} points, and {partial} zones that spare some of the view");
    }
}
