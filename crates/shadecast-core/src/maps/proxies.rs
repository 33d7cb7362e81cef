//! Leaves out of a map the casters that cost more to draw than their pixels cost to trace.
//!
//! In such a caster's place, a few rectangles mark all the texels that it could cover, and rays decide there. So a poor
//! choice costs time, and never changes the picture.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use super::census::Census;
use super::cull::{Hit, Volume};
use super::{ShadowView, Work};
use crate::fit::Context;
use crate::handle::Handle;
use crate::math::Bounds;
use crate::scene::Mobility::{self, Dynamic};
use crate::scene::{Member, Mesh, Vertices};
use crate::shared::{LEAST_PULL, MOST_SLOPE_PULL};

/// What a pixel under a proxy costs, in triangles with their edges. A ray costs about two, but most of those pixels face
/// away, lie under something else or would be traced anyway.
const TRIANGLES_FOR_A_PIXEL: f64 = 0.45;
/// What a packet of rays costs among such small triangles, in single rays.
const RAYS_FOR_A_PACKET: f64 = 4.0;
/// The cost of working out and drawing one rectangle, in triangles.
const TRIANGLES_FOR_A_RECTANGLE: f64 = 16.0;
/// A view with fewer triangles than this gets no proxies, since counting its pixels would take longer than drawing.
const LEAST_TRIANGLES: u64 = 4096;
/// A rectangle's margin in texels: half a texel's diagonal, and up to 1/16 each way for a rasteriser's snapping.
const REACH: f64 = 0.8;
/// How far a proxy moves towards the light, in texel widths: the most that a silhouette is pulled.
const PULL: f64 = LEAST_PULL + MOST_SLOPE_PULL;

/// A rectangle of marks that stands for a caster in a view.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Proxy {
    /// The corners in order round the rectangle, in texels from the tile's corner.
    pub corners: [DVec2; 4],
    /// The distance along the view, which is nearer to the light than all that the proxy stands for.
    pub distance: f64,
}

/// Replaces casters by proxies in `work` where that saves time. `views` are one light's, and have been culled.
pub(super) fn choose(context: &Context<'_>, views: &[ShadowView], work: &mut [Work]) {
    let Context { scene, config, .. } = *context;
    // Any other map is filtered at some pixels, and so must hold every caster.
    if !(config.is_unfiltered() && context.receivers.observed) {
        return;
    }
    let pixel_cost =
        TRIANGLES_FOR_A_PIXEL * (RAYS_FOR_A_PACKET * f64::from(config.packets(&context.camera.source))).max(1.0);
    for (index, (view, work)) in views.iter().zip(work).enumerate() {
        let mut census = None;
        // A cached caster is drawn once, and its proxy's rays would be cast in every frame.
        for mobility in Mobility::BOTH.into_iter().filter(|it| *it == Dynamic || !config.settings.cache) {
            if !work.draws[mobility] || view.casters[mobility].triangles < LEAST_TRIANGLES {
                continue;
            }
            let census = census.get_or_insert_with(|| Census::new(&context.receivers, &views[..index], view));
            let (mut drawn, mut proxies) = (Vec::new(), Vec::new());
            for parts in work.hits(mobility).chunk_by(|a, b| a.caster == b.caster) {
                let caster = scene.casters.sets[mobility].member(parts[0].caster);
                let (mesh, before) = (scene.meshes.at(caster.mesh.slot()), proxies.len());
                let triangles = |hit: &Hit| mesh.shape.parts[hit.part as usize].triangles.len() as f64;
                let mut saved: f64 = parts.iter().map(triangles).sum();
                let pays = saved > TRIANGLES_FOR_A_RECTANGLE
                    && cover(&view.volume, caster, mesh, |proxy| {
                        saved -= TRIANGLES_FOR_A_RECTANGLE + pixel_cost * census.pixels_under(proxy.corners);
                        proxies.push(proxy);
                        saved > 0.0
                    });
                if !pays {
                    proxies.truncate(before);
                    drawn.extend_from_slice(parts);
                }
            }
            work.replace_hits(mobility, drawn, proxies);
        }
    }
}

/// Passes rectangles that cover a caster to `goes_on` until it returns false. Returns whether the caster is covered.
fn cover(volume: &Volume, caster: &Member, mesh: &Mesh, mut goes_on: impl FnMut(Proxy) -> bool) -> bool {
    let view_from_mesh = volume.view_from_world * caster.world_from_mesh;
    // The rounding that a ray allows for in placing a vertex, along any direction.
    let rounding = 8.0 * caster.magnitude * f64::from(f32::EPSILON);
    let mut points = Vec::new();
    let mut visit = |boxes: &mut dyn Iterator<Item = (DAffine3, Bounds)>, slack: f64| {
        points.clear();
        for (mesh_from_box, bounds) in boxes {
            let view_from_box = view_from_mesh * mesh_from_box;
            points.extend(bounds.corners().map(|corner| view_from_box.transform_point3(corner)));
        }
        rectangle(volume, &mut points, rounding + slack).is_some_and(&mut goes_on)
    };
    if let (Vertices::Posed { pose, .. }, Some(rig)) = (&mesh.vertices, &mesh.shape.rig)
        && let Some((mut limbs, share)) = rig.posed_limbs(pose)
    {
        let reach = (view_from_mesh.matrix3.abs() * mesh.bounds.widen().magnitude()).length();
        return limbs.all(|mut boxes| visit(&mut boxes, reach * share / (1.0 - share)));
    }
    mesh.coarse_bounds.iter().all(|bounds| visit(&mut std::iter::once((DAffine3::IDENTITY, bounds.widen())), 0.0))
}

/// A rectangle round the convex hull of some boxes' corners in view space, grown by `slack` world units and aligned
/// with the first box. `None` if the corners reach behind a lamp.
fn rectangle(volume: &Volume, points: &mut [DVec3], slack: f64) -> Option<Proxy> {
    let window = &volume.window;
    let nearest = points.iter().fold(f64::INFINITY, |least, point| least.min(point.z)) - slack;
    if volume.perspective && nearest <= 0.0 {
        return None;
    }
    // Under perspective, a move of d changes the slopes s by up to d (1 + |s|) / z.
    let steepest = || points.iter().fold(0.0_f64, |most, point| most.max(point.xy().abs().element_sum() / point.z));
    let spread = if volume.perspective { slack * (1.0 + steepest()) / nearest } else { slack };
    points.iter_mut().for_each(|point| *point = volume.texel_of(*point).extend(0.0));
    let edges = [1, 2, 4].map(|corner| (points[corner] - points[0]).xy());
    let longest = edges.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
    let along = longest.normalize_or(DVec2::X);
    let bounds = Bounds::around(points.iter().map(|point| along.with_y(-along.y).rotate(point.xy()).extend(0.0)));
    let Bounds { min, max } = bounds.grown(DVec3::splat(REACH + spread / window.texel.min_element()));
    let corners = [min.xy(), DVec2::new(max.x, min.y), max.xy(), DVec2::new(min.x, max.y)].map(|at| along.rotate(at));
    let pull = PULL * window.texel.max_element();
    Some(Proxy { corners, distance: if volume.perspective { nearest / (1.0 + pull) } else { nearest - pull } })
}
