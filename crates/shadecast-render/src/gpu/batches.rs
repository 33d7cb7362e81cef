//! Culls instances to the view, and groups them into draws.

use std::ops::Range;

use glam::{DMat3, DVec2, DVec3, DVec4, Mat4};
use shadecast_scene::{Bounds, Scene};

use super::meshes::Placement;
use crate::coverage::{Coverage, Finish};
use crate::view::View;

/// Instances of one mesh that take one draw.
pub(super) struct Batch {
    pub mesh: usize,
    pub mirrored: bool,
    pub instances: Range<u32>,
    depth: f32,
}

#[derive(Default)]
pub(super) struct Batches {
    pub placements: Vec<Placement>,
    /// Nearest first, so that hidden pixels fail the depth test early.
    pub solid: Vec<Batch>,
    /// Farthest first.
    pub blended: Vec<Batch>,
}

impl Batches {
    pub fn meshes(&self) -> impl Iterator<Item = usize> {
        self.solid.iter().chain(&self.blended).map(|batch| batch.mesh)
    }
}

#[derive(Clone, Copy)]
struct Seen {
    mesh: usize,
    mirrored: bool,
    depth: f32,
    placement: Placement,
}

/// The scene's instances where they are now.
pub(super) struct Instances {
    /// Rounded as the shadow library holds them, so that receivers lie on their own casters.
    pub transforms: Vec<Mat4>,
    bounds: Vec<Option<Bounds>>,
}

impl Instances {
    pub fn new(scene: &Scene) -> Self {
        Self {
            transforms: scene.instances.iter().map(|instance| instance.world_from_mesh.as_mat4()).collect(),
            bounds: scene.meshes.iter().map(|mesh| mesh.bounds()).collect(),
        }
    }

    /// The opaque parts of a blended mesh are among the solid ones too. Without `blend`, there are only those.
    pub fn batches(&self, scene: &Scene, finishes: &[Finish], view: &View, blend: bool) -> Batches {
        let planes = frustum_planes(view);
        let forward = -view.world_from_view.z_axis.truncate();
        let (mut solid, mut blended) = (Vec::new(), Vec::new());
        for (index, (instance, transform)) in scene.instances.iter().zip(&self.transforms).enumerate() {
            if !instance.visible || !view.layer.shows(index) {
                continue;
            }
            let Some(bounds) = self.bounds[instance.mesh].filter(|_| transform.is_finite()) else { continue };
            let axes = DMat3::from_mat4(transform.as_dmat4());
            let translation = transform.w_axis.truncate().as_dvec3() - view.origin;
            let center = axes * bounds.center() + translation;
            let extent = axes.abs() * (bounds.max - bounds.min) / 2.0;
            if planes.iter().any(|plane| plane.dot(center.extend(1.0)) + plane.truncate().abs().dot(extent) < 0.0) {
                continue;
            }
            let columns = [axes.x_axis, axes.y_axis, axes.z_axis, translation];
            let seen = Seen {
                mesh: instance.mesh,
                mirrored: axes.determinant() < 0.0,
                depth: center.dot(forward) as f32,
                placement: columns.map(|column: DVec3| column.as_vec3().to_array()),
            };
            let material = &scene.materials[scene.meshes[instance.mesh].material];
            let finish = finishes[instance.mesh];
            blended.extend((blend && finish.is_blended(material)).then_some(seen));
            solid.extend((finish.drawn(material, blend) != Coverage::Empty).then_some(seen));
        }
        solid.sort_by(|a, b| (a.mesh, a.mirrored).cmp(&(b.mesh, b.mirrored)).then(a.depth.total_cmp(&b.depth)));
        blended.sort_by(|a, b| b.depth.total_cmp(&a.depth));

        let mut placements = Vec::with_capacity(solid.len() + blended.len());
        let mut solid = group(&solid, &mut placements);
        solid.sort_by(|a, b| a.depth.total_cmp(&b.depth));
        let blended = group(&blended, &mut placements);
        Batches { placements, solid, blended }
    }
}

fn group(seen: &[Seen], placements: &mut Vec<Placement>) -> Vec<Batch> {
    let batch = |run: &[Seen]| {
        let first = placements.len() as u32;
        placements.extend(run.iter().map(|seen| seen.placement));
        let Seen { mesh, mirrored, depth, .. } = run[0];
        Batch { mesh, mirrored, instances: first..placements.len() as u32, depth }
    };
    seen.chunk_by(|a, b| (a.mesh, a.mirrored) == (b.mesh, b.mirrored)).map(batch).collect()
}

/// Facing inwards, relative to the camera's origin, and half a pixel wide of the picture for its samples.
fn frustum_planes(view: &View) -> [DVec4; 6] {
    let clip = view.clip_from_relative(DVec2::ZERO);
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip.row(row));
    let edge = 1.0 + 1.0 / view.size;
    [w * edge.x + x, w * edge.x - x, w * edge.y + y, w * edge.y - y, z, w - z]
}
