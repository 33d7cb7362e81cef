//! Rays against a scene: a BVH over instances, and one in each mesh. Triangles are tested in double precision.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3, Vec2, Vec3};
use rayon::prelude::*;
use shadecast_scene::{AlphaMode, Bounds, Mesh, Scene};

use super::bvh::{Bvh, box_around};
use super::texture::bilinear;
use crate::coverage::Coverage;
use crate::frame::Layer;
use crate::view::Ray;

pub(super) struct World {
    pub scene: Arc<Scene>,
    shapes: Vec<Shape>,
    objects: Vec<Object>,
    top: Bvh,
}

struct Shape {
    triangles: Vec<[Vec3; 3]>,
    bvh: Bvh,
}

struct Object {
    instance: usize,
    mesh: usize,
    shape: usize,
    shape_from_world: DAffine3,
    coverage: Coverage,
    blended: bool,
    double_sided: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub t: f64,
    pub instance: usize,
    pub triangle: usize,
    pub weights: DVec3,
}

#[derive(Clone, Copy, PartialEq)]
enum Query {
    /// Any hit, on either side.
    Shadow,
    /// The nearest visible side. With `blend`, blended surfaces are whole; without, they are cut out.
    Camera { blend: bool, layer: Layer },
}

impl Shape {
    fn new(mesh: &Mesh, place: impl Fn(Vec3) -> Vec3) -> Self {
        let corners = |triangle: &[u32; 3]| triangle.map(|index| place(mesh.positions[index as usize].into()));
        let triangles: Vec<_> = mesh.indices.as_chunks().0.iter().map(corners).collect();
        let boxes: Vec<_> =
            triangles.iter().map(|corners| box_around(corners.iter().copied().map(Vec3::as_dvec3))).collect();
        Self { bvh: Bvh::new(&boxes), triangles }
    }
}

impl World {
    pub fn new(scene: Arc<Scene>) -> Self {
        let mut shapes: Vec<_> = scene.meshes.par_iter().map(|mesh| Shape::new(mesh, |point| point)).collect();
        let (mut objects, mut boxes) = (Vec::new(), Vec::new());
        for (index, instance) in scene.instances.iter().enumerate().filter(|(_, instance)| instance.visible) {
            let mesh = &scene.meshes[instance.mesh];
            let mut world_from_shape = DAffine3::from_mat4(instance.world_from_mesh);
            let mut shape = instance.mesh;
            // A flattened instance has no inverse to take rays through, so it gets triangles of its own.
            if is_singular(world_from_shape.matrix3) {
                let flatten = std::mem::replace(&mut world_from_shape.matrix3, DMat3::IDENTITY);
                shape = shapes.len();
                shapes.push(Shape::new(mesh, |point| (flatten * point.as_dvec3()).as_vec3()));
            }
            let Some(own) = shapes[shape].bvh.bounds() else { continue };
            let corners = Bounds { min: own.min.as_dvec3(), max: own.max.as_dvec3() }.corners();
            let bounds = box_around(corners.into_iter().map(|corner| world_from_shape.transform_point3(corner)));
            if bounds.half_area().is_finite() {
                let material = &scene.materials[mesh.material];
                boxes.push(bounds);
                objects.push(Object {
                    instance: index,
                    mesh: instance.mesh,
                    shape,
                    shape_from_world: world_from_shape.inverse(),
                    coverage: Coverage::of(material),
                    blended: material.alpha_mode == AlphaMode::Blend,
                    double_sided: material.double_sided,
                });
            }
        }
        Self { top: Bvh::new(&boxes), scene, shapes, objects }
    }

    pub fn nearest(&self, ray: &Ray, blend: bool, layer: Layer) -> Option<Hit> {
        self.cast(ray, Query::Camera { blend, layer })
    }

    pub fn is_blocked(&self, ray: &Ray) -> bool {
        self.cast(ray, Query::Shadow).is_some()
    }

    /// The mesh that was hit, and the indices of the triangle's vertices.
    pub fn vertices(&self, hit: &Hit) -> (&Mesh, [usize; 3]) {
        let mesh = &self.scene.meshes[self.scene.instances[hit.instance].mesh];
        (mesh, [0, 1, 2].map(|corner| mesh.indices[hit.triangle * 3 + corner] as usize))
    }

    /// The corners of the triangle that was hit, in world space.
    pub fn corners(&self, hit: &Hit) -> [DVec3; 3] {
        let (mesh, vertices) = self.vertices(hit);
        let world_from_mesh = &self.scene.instances[hit.instance].world_from_mesh;
        vertices.map(|vertex| world_from_mesh.transform_point3(Vec3::from(mesh.positions[vertex]).as_dvec3()))
    }

    #[inline]
    fn cast(&self, ray: &Ray, query: Query) -> Option<Hit> {
        let mut found = None;
        self.top.walk(ray, &mut { ray.far }, |object, far| {
            let object = &self.objects[object];
            if matches!(query, Query::Camera { layer, .. } if !layer.shows(object.instance)) {
                return false;
            }
            let whole = object.blended && matches!(query, Query::Camera { blend: true, .. });
            let coverage = if whole { Coverage::Solid } else { object.coverage };
            let local = Ray {
                origin: object.shape_from_world.transform_point3(ray.origin),
                direction: object.shape_from_world.transform_vector3(ray.direction),
                ..*ray
            };
            let shape = &self.shapes[object.shape];
            let both_sides = object.double_sided || query == Query::Shadow;
            shape.bvh.walk(&local, far, |triangle, far| {
                let Some((t, weights)) = intersect(&local, &shape.triangles[triangle], both_sides) else {
                    return false;
                };
                if t < ray.near || t > *far || !self.is_solid(object.mesh, coverage, triangle, weights) {
                    return false;
                }
                *far = t;
                found = Some(Hit { t, instance: object.instance, triangle, weights });
                query == Query::Shadow
            })
        });
        found
    }

    fn is_solid(&self, mesh: usize, coverage: Coverage, triangle: usize, weights: DVec3) -> bool {
        let Coverage::Cutout { texture, cutoff } = coverage else { return matches!(coverage, Coverage::Solid) };
        let mesh = &self.scene.meshes[mesh];
        let corner = |i: usize| Vec2::from(mesh.uvs[mesh.indices[triangle * 3 + i] as usize]).as_dvec2() * weights[i];
        let uv = corner(0) + corner(1) + corner(2);
        bilinear(&self.scene.images[texture.image], texture.sampler, uv, false).w >= cutoff
    }
}

fn is_singular(matrix: DMat3) -> bool {
    let volume = matrix.x_axis.length() * matrix.y_axis.length() * matrix.z_axis.length();
    matrix.determinant().abs() <= volume * 1e-9
}

/// Möller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection" (1997).
#[inline]
fn intersect(ray: &Ray, corners: &[Vec3; 3], both_sides: bool) -> Option<(f64, DVec3)> {
    // Neighbours overlap by this share of their size, so that no ray slips between them.
    const OVERLAP: f64 = 1e-10;
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let (ab, ac, from_a) = (b - a, c - a, ray.origin - a);
    let across = ray.direction.cross(ac);
    let determinant = ab.dot(across);
    let along = from_a.cross(ab);
    let inverse = determinant.recip();
    let (u, v) = (from_a.dot(across) * inverse, ray.direction.dot(along) * inverse);
    let inside = u >= -OVERLAP && v >= -OVERLAP && u + v <= 1.0 + OVERLAP;
    (inside && (both_sides || determinant > 0.0)).then(|| (ac.dot(along) * inverse, DVec3::new(1.0 - u - v, u, v)))
}
