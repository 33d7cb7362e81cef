//! The meshes that casters share in shadecast, and how they get there.

use std::sync::Arc;
use std::task::Poll;

use bevy::math::{Affine2, FloatOrd};
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task, block_on};
use shadecast::{Attribute, Error, MaskId, MeshId, MeshSource, PreparedMesh};
use wgpu::Face;

use super::geometry::Geometry;
use super::look::{Look, VertexColors};
use super::masks::Masks;
use super::workshop::Workshop;

/// The triangles that a frame prepares itself, in about 3 ms, so that a small new mesh has its shadow at once. Meshes
/// that do not fit go to the task pool.
const TRIANGLES_AT_ONCE: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ShapeKey {
    pub mesh: AssetId<Mesh>,
    pub revision: u64,
    pub look: Look,
    /// The number of joints, or 0 without a skin.
    pub joint_count: usize,
    pub tolerance: FloatOrd,
}

#[derive(Resource, Default)]
pub(super) struct Shapes {
    shapes: HashMap<ShapeKey, Shape>,
    pub masks: Masks,
    triangles_left: usize,
}

struct Shape {
    users: usize,
    /// The geometry that the shape has, or is being built from.
    geometry: Arc<Geometry>,
    stage: Stage,
}

enum Stage {
    Waiting,
    Preparing(Task<Result<PreparedMesh, Error>>),
    Done(Result<MeshId, String>),
}

impl Shapes {
    pub fn begin_frame(&mut self, moved: &HashSet<AssetId<Mesh>>, shop: &mut Workshop) {
        self.triangles_left = TRIANGLES_AT_ONCE;
        if !moved.is_empty() {
            for (key, shape) in self.shapes.iter_mut().filter(|(key, _)| moved.contains(&key.mesh)) {
                shape.catch_up(key, shop);
            }
        }
    }

    pub fn acquire(&mut self, key: ShapeKey, geometry: &Arc<Geometry>) {
        let shape = self.shapes.entry(key).or_insert_with(|| {
            key.look.cutout.inspect(|cutout| self.masks.acquire(cutout.mask));
            Shape { users: 0, geometry: geometry.clone(), stage: Stage::Waiting }
        });
        shape.users += 1;
    }

    /// Drops one use of a shape, and frees it after the last. Remove the caster that used it first.
    pub fn release(&mut self, key: &ShapeKey, shop: &mut Workshop) {
        let Some(shape) = self.shapes.get_mut(key) else { return };
        shape.users -= 1;
        if shape.users > 0 {
            return;
        }
        if let Some(Shape { stage: Stage::Done(Ok(mesh)), .. }) = self.shapes.remove(key) {
            shop.report.check(shop.shadows.remove_mesh(mesh));
        }
        key.look.cutout.inspect(|cutout| self.masks.release(&cutout.mask, shop));
    }

    pub fn morph_target_count(&self, key: &ShapeKey) -> usize {
        self.shapes.get(key).map_or(0, |shape| shape.geometry.fixed.morph_targets.len())
    }

    /// Takes an acquired shape as far as it can go in this frame. Its mesh may still be on its way to the device.
    pub fn poll(&mut self, key: &ShapeKey, shop: &mut Workshop) -> Poll<Result<MeshId, String>> {
        let Some(shape) = self.shapes.get_mut(key) else { return Poll::Pending };
        let done = |added: Result<MeshId, Error>| Stage::Done(added.map_err(|error| error.to_string()));
        loop {
            shape.stage = match &mut shape.stage {
                Stage::Done(mesh) => return Poll::Ready(mesh.clone()),
                Stage::Waiting => match key.look.cutout.map(|cutout| self.masks.poll(&cutout.mask, shop)) {
                    Some(Poll::Pending) => return Poll::Pending,
                    Some(Poll::Ready(Err(why))) => Stage::Done(Err(why)),
                    mask => {
                        let mask = if let Some(Poll::Ready(Ok(mask))) = mask { Some(mask) } else { None };
                        let (key, geometry) = (*key, shape.geometry.clone());
                        if let Some(left) = self.triangles_left.checked_sub(geometry.triangle_count()) {
                            self.triangles_left = left;
                            done(with_source(&key, &geometry, mask, |source| shop.shadows.add_mesh_from(source)))
                        } else {
                            let prepare = async move { with_source(&key, &geometry, mask, PreparedMesh::new) };
                            Stage::Preparing(AsyncComputeTaskPool::get().spawn(prepare))
                        }
                    }
                },
                Stage::Preparing(task) => match finished(task, shop.waits) {
                    Some(prepared) => done(prepared.and_then(|mesh| shop.shadows.add_prepared_mesh(mesh))),
                    None => return Poll::Pending,
                },
            };
            shape.catch_up(key, shop);
        }
    }
}

impl Shape {
    /// Moves the shape's vertices to where the asset has them now.
    fn catch_up(&mut self, key: &ShapeKey, shop: &mut Workshop) {
        if let (Stage::Done(Ok(mesh)), Some(copy)) = (&self.stage, shop.sources.meshes.get(&key.mesh))
            && let Ok(latest) = &copy.geometry
            && copy.revision == key.revision
            && !Arc::ptr_eq(latest, &self.geometry)
        {
            self.geometry = latest.clone();
            if let Err(error) = shop.shadows.set_positions(*mesh, &latest.positions) {
                shop.report.warn(format_args!("a mesh's shadow keeps its earlier form: {error}"));
            }
        }
    }
}

/// Returns a task's result if it is ready, or blocks for it. A browser cannot block: it runs tasks between frames.
fn finished<T>(task: &mut Task<T>, waits: bool) -> Option<T> {
    if waits && !cfg!(target_family = "wasm") { Some(block_on(task)) } else { check_ready(task) }
}

fn with_source<T>(key: &ShapeKey, geometry: &Geometry, mask: Option<MaskId>, take: impl FnOnce(MeshSource) -> T) -> T {
    fn attribute<const N: usize>(values: &[[f32; N]]) -> Attribute<'_> {
        Attribute::new(bytemuck::cast_slice(values.as_flattened()), 0, size_of::<[f32; N]>())
    }
    let (Geometry { positions, fixed }, look) = (geometry, &key.look);
    let (turned, uvs, opaque): (Vec<_>, Vec<_>, Vec<_>);
    let morph_targets: Vec<_> = fixed.morph_targets.iter().map(Vec::as_slice).collect();
    let mut source = MeshSource::new(attribute(positions))
        .with_indices_u32(&fixed.indices)
        .with_morph_targets(&morph_targets)
        .with_tolerance(key.tolerance.0);
    if look.culled.is_some() {
        source = source.with_one_side().with_unseen_backs();
    }
    if look.culled == Some(Face::Front) {
        turned = fixed.indices.iter().rev().copied().collect();
        source = source.with_indices_u32(&turned);
    }
    if let (Some(cutout), Some(mask)) = (look.cutout, mask) {
        let transform = Affine2::from_cols_array(&cutout.uv_transform.map(|number| number.0));
        // A mesh with a blank mask may have no texture coordinates.
        let uv = |vertex| fixed.uvs[cutout.uv_channel].get(vertex).copied().map_or(Vec2::ZERO, Vec2::from);
        uvs = (0..positions.len()).map(|vertex| transform.transform_point2(uv(vertex)).to_array()).collect();
        source = source.with_cutout(attribute(&uvs), mask);
    }
    if let Some(color) = look.glass {
        source = source.with_glass(LinearRgba::from_u8_array(color).to_f32_array());
    }
    if let Some([red, green, blue, distance, thickness]) = look.volume {
        source = source.with_volume([red.0, green.0, blue.0], distance.0, thickness.0);
    }
    match look.vertex_colors {
        VertexColors::Ignored => {}
        VertexColors::Whole => source = source.with_vertex_colors(attribute(&fixed.colors)),
        VertexColors::WithoutAlpha => {
            opaque = fixed.colors.iter().map(|&[red, green, blue, _]| [red, green, blue, 1.0]).collect();
            source = source.with_vertex_colors(attribute(&opaque));
        }
    }
    if key.joint_count > 0 {
        source = source.with_skin(key.joint_count, &fixed.joints, &fixed.weights);
    }
    take(source)
}
