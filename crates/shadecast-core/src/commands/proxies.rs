//! Turns the views' proxies into triangles that lie within their tiles.

use std::ops::Range;

use glam::{DMat4, DVec2, DVec4};

use super::clipping::clip_to_tile;
use super::placement::Placement;
use super::{Inputs, Instance, Job};
use crate::scene::Mobility;

/// Adds them to `instances`, and returns where.
pub(super) fn triangles(
    inputs: &Inputs<'_>,
    jobs: &[Job<'_>],
    mobility: Mobility,
    instances: &mut Vec<Instance>,
) -> Range<u32> {
    let (start, mut polygon, mut spare) = (instances.len() as u32, Vec::new(), Vec::new());
    for Job { view, work } in jobs.iter().filter(|job| !job.work.proxies[mobility].is_empty()) {
        let (placement, (scale, offset)) = (Placement::new(inputs, view), view.depth_line(inputs.config));
        let clip_per_texel = DVec2::new(2.0, -2.0) / f64::from(view.tile().size);
        for proxy in &work.proxies[mobility] {
            let height = if view.volume.perspective { proxy.distance.recip() } else { proxy.distance };
            // No caster is before the near plane, so a proxy need not be.
            let depth = (height * scale + offset).clamp(0.0, 1.0);
            polygon.extend(
                proxy.corners.map(|at| (at * clip_per_texel - DVec2::new(1.0, -1.0)).extend(depth).extend(1.0)),
            );
            clip_to_tile(&mut polygon, &mut spare, |[a, b, c]| {
                instances.push(placement.instance(DMat4::from_cols(a, b, c, DVec4::ZERO), false));
            });
        }
    }
    start..instances.len() as u32
}
