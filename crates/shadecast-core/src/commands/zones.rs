//! The texels in which rays cannot be trusted, because a caster that no ray can hit may lie there.

use std::ops::Range;

use glam::{DMat4, DVec2, Vec4Swizzles};

use super::placement::Placement;
use super::{Blit, Inputs, Job};
use crate::handle::Handle;
use crate::maps::Tile;
use crate::math::{Aabb, Bounds};
use crate::scene::Mobility::{self, Dynamic};

/// Takes any point but the centre far outside clip space.
const TO_INFINITY: f64 = 1e30;

/// One view's rectangles, in which the marks tell shaders to trust the map alone.
#[derive(Clone, Debug)]
pub struct Zones {
    /// The view's place in the target.
    pub viewport: Tile,
    /// The stretch of [`Commands::blits`](super::Commands::blits). They are in the viewport's clip space.
    pub blits: Range<u32>,
}

/// One rectangle for each such caster in each view that is drawn, which is added to `blits`. Those of static casters are
/// marked again with the dynamic ones, whose silhouettes would overwrite them.
pub(super) fn zones(inputs: &Inputs<'_>, jobs: &[Job<'_>], blits: &mut Vec<Blit>) -> Vec<Zones> {
    let (Inputs { scene, config, store, .. }, mut zones) = (*inputs, Vec::new());
    if !config.traces() || !config.has_untraced {
        return zones;
    }
    for job in jobs.iter().filter(|job| job.work.draws[Dynamic]) {
        let (placement, viewport, start) = (Placement::new(inputs, job.view), job.view.tile(), blits.len() as u32);
        for mobility in Mobility::BOTH {
            // Casters that the host draws are always dynamic.
            let is_culled = job.work.draws[mobility] || !store.has_untraced_meshes();
            let culled_now = (!is_culled).then(|| job.view.cull(scene, mobility));
            for parts in culled_now.as_deref().unwrap_or(job.work.hits(mobility)).chunk_by(|a, b| a.caster == b.caster)
            {
                let caster = scene.casters.sets[mobility].member(parts[0].caster);
                if store.is_untraced(scene, caster.mesh) {
                    let boxes = &scene.meshes.at(caster.mesh.slot()).part_bounds;
                    let bounds = Aabb::union_of(parts.iter().map(|hit| &boxes[hit.part as usize]));
                    let clip_from_mesh = placement.clip_from_mesh(caster.world_from_mesh, false);
                    blits.push(Blit { corners: zone(&bounds.widen(), &clip_from_mesh, viewport.size), shift: [0; 2] });
                }
            }
        }
        let blits = start..blits.len() as u32;
        zones.extend((!blits.is_empty()).then_some(Zones { viewport, blits }));
    }
    zones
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
