//! Casters that the host draws.

use super::placement::Placement;
use super::{Inputs, Job};
use crate::handle::{CasterId, Handle, MeshId};
use crate::maps::Tile;
use crate::scene::Mobility::Dynamic;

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
}

/// One call of the host for each of its casters in each view. They are always among the dynamic ones.
pub(super) fn calls(inputs: &Inputs<'_>, jobs: &[Job<'_>]) -> Vec<Hosted> {
    let (scene, mut calls) = (inputs.scene, Vec::new());
    for job in jobs.iter().filter(|_| !scene.hosted.is_empty()) {
        let (placement, viewport) = (Placement::new(inputs, job.view), job.view.tile());
        for hit in job.work.hits(Dynamic) {
            let caster = scene.casters.sets[Dynamic].member(hit.caster);
            if scene.meshes.at(caster.mesh.slot()).is_hosted() {
                let clip_from_mesh = placement.clip_from_mesh(caster.world_from_mesh, hit.pancaked);
                let draw = HostDraw {
                    mesh: caster.mesh,
                    caster: scene.casters.slots.handle_at(caster.slot),
                    clip_from_mesh: clip_from_mesh.as_mat4().to_cols_array_2d(),
                };
                calls.push(Hosted { draw, viewport });
            }
        }
    }
    calls
}
