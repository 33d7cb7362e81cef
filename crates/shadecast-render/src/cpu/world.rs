//! Rays against a scene: a BVH over instances, and one in each mesh. Triangles are tested in double precision.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec2, DVec3, Vec2, Vec3, Vec4};
use rayon::prelude::*;
use shadecast_scene::{AlphaMode, Bounds, Mesh, Scene, Texture};

use super::bvh::{Bvh, box_around};
use super::texture::bilinear;
use super::volume::{Absorber, Path, mean_scale};
use crate::coverage::{self, Coverage, Finish};
use crate::frame::Layer;
use crate::view::Ray;

/// Neighbours overlap by this share of their size, so that no ray slips between them.
const OVERLAP: f64 = 1e-10;

pub(super) struct World {
    pub scene: Arc<Scene>,
    /// For each mesh.
    pub finishes: Vec<Finish>,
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
    shape: usize,
    shape_from_world: DAffine3,
    /// What the camera sees without blending, and with it.
    seen: [Coverage; 2],
    /// `None` for glass.
    casting: Option<Coverage>,
    layers: u32,
    double_sided: bool,
    is_backed: bool,
    absorber: Option<Absorber>,
}

#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub t: f64,
    pub instance: usize,
    pub triangle: usize,
    pub weights: DVec3,
    /// Whether the ray meets the triangle's front.
    pub is_front: bool,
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
        let (mut objects, mut boxes, finishes) = (Vec::new(), Vec::new(), Finish::of_each(&scene, &scene.meshes));
        let absorbers: Vec<_> = scene.meshes.iter().map(|mesh| Absorber::of(&scene, mesh)).collect();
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
                let (material, finish) = (&scene.materials[mesh.material], finishes[instance.mesh]);
                let cut = finish.drawn(material, false);
                boxes.push(bounds);
                objects.push(Object {
                    instance: index,
                    shape,
                    shape_from_world: world_from_shape.inverse(),
                    seen: [cut, if material.alpha_mode == AlphaMode::Blend { Coverage::Solid } else { cut }],
                    casting: finish.casting(material),
                    layers: instance.layers,
                    double_sided: material.double_sided,
                    is_backed: mesh.is_backed,
                    absorber: absorbers[instance.mesh],
                });
            }
        }
        Self { top: Bvh::new(&boxes), scene, finishes, shapes, objects }
    }

    /// The nearest side that a camera sees. With `blend`, blended surfaces are whole; without, they are cut out.
    pub fn nearest(&self, ray: &Ray, blend: bool, layer: Layer) -> Option<Hit> {
        let mut found = None;
        let sides = |object: &Object| layer.shows(object.instance).then_some(object.double_sided);
        self.cast(ray, sides, |object, hit, far| {
            if self.covers(object.seen[usize::from(blend)], &hit) {
                (*far, found) = (hit.t, Some(hit));
            }
            false
        });
        found
    }

    /// What gets past the casters on these layers, or the instance that stops the last of it.
    /// A hit that is `excused` lets all light by.
    pub fn transmittance(&self, ray: &Ray, layers: u32, mut excused: impl FnMut(&Hit) -> bool) -> Result<Vec3, usize> {
        let (mut light, mut on_edges) = (Ok(Vec3::ONE), Vec::<Hit>::new());
        let (mut path, length) = (Path::default(), ray.direction.length());
        let sides = |object: &Object| (object.layers & layers != 0).then_some(true);
        self.cast(ray, sides, |object, hit, _| {
            let share = match object.casting {
                Some(coverage) => Vec3::splat(f32::from(!self.covers(coverage, &hit))),
                None if (object.is_backed && hit.is_front) || is_repeated(&hit, &mut on_edges) => Vec3::ONE,
                None => self.let_through(&hit, object.absorber, |absorption| {
                    path.cross(hit.instance, absorption, hit.t * length, hit.is_front)
                }),
            };
            if share == Vec3::ONE || excused(&hit) {
                return false;
            }
            light =
                light.map(|light| light * share).and_then(|it| (it != Vec3::ZERO).then_some(it).ok_or(hit.instance));
            light.is_err()
        });
        light.map(|light| light * path.unabsorbed(ray.far * length))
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

    /// Offers `visit` the hits, which may shorten the ray, or end it by returning true. `sides` gives nothing for an object
    /// to skip, and else whether its back faces count.
    #[inline]
    fn cast(
        &self,
        ray: &Ray,
        sides: impl Fn(&Object) -> Option<bool>,
        mut visit: impl FnMut(&Object, Hit, &mut f64) -> bool,
    ) {
        self.top.walk(ray, &mut { ray.far }, |object, far| {
            let object = &self.objects[object];
            let Some(both_sides) = sides(object) else { return false };
            let local = Ray {
                origin: object.shape_from_world.transform_point3(ray.origin),
                direction: object.shape_from_world.transform_vector3(ray.direction),
                ..*ray
            };
            let shape = &self.shapes[object.shape];
            shape.bvh.walk(&local, far, |triangle, far| {
                intersect(&local, &shape.triangles[triangle], both_sides).is_some_and(|(t, weights, is_front)| {
                    t >= ray.near
                        && t <= *far
                        && visit(object, Hit { t, instance: object.instance, triangle, weights, is_front }, far)
                })
            })
        });
    }

    #[inline]
    fn covers(&self, coverage: Coverage, hit: &Hit) -> bool {
        if coverage == Coverage::Cutout { self.is_solid(hit, false) } else { coverage == Coverage::Solid }
    }

    /// Whether alpha reaches the [cutoff](coverage::cutoff).
    pub fn is_solid(&self, hit: &Hit, shaded: bool) -> bool {
        let material = &self.scene.materials[self.vertices(hit).0.material];
        let alpha = self.read(hit, material.base_color_texture, false).w * self.vertex_color(hit).w;
        alpha * material.base_color[3] >= coverage::cutoff(material, shaded)
    }

    /// 1 − alpha + alpha × transmission × base colour × (1 − metallic). It calls `cross` with the σ of a closed volume.
    fn let_through(&self, hit: &Hit, absorber: Option<Absorber>, cross: impl FnOnce(DVec3)) -> Vec3 {
        let (material, vertex) = (&self.scene.materials[self.vertices(hit).0.material], self.vertex_color(hit));
        let base = Vec4::from(material.base_color) * self.read(hit, material.base_color_texture, true);
        let alpha =
            if material.alpha_mode == AlphaMode::Blend { base.w * vertex.w } else { self.is_solid(hit, false).into() };
        let mut color = material.transmission_color.map_or(base.truncate(), Vec3::from) * vertex.truncate();
        match absorber {
            Some(Absorber::Closed(absorption)) => cross(absorption),
            Some(Absorber::Open(depth)) => {
                color *= (-depth * mean_scale(&self.scene.instances[hit.instance].world_from_mesh)).exp()
            }
            None => {}
        }
        (1.0 - alpha + alpha * self.clearness(hit) * color).clamp(Vec3::ZERO, Vec3::ONE)
    }

    /// transmission × (1 − metallic).
    pub fn clearness(&self, hit: &Hit) -> f32 {
        let material = &self.scene.materials[self.vertices(hit).0.material];
        let metallic = material.metallic * self.read(hit, material.metallic_roughness_texture, false).z;
        coverage::transmission(material) * self.read(hit, material.transmission_texture, false).x * (1.0 - metallic)
    }

    /// A texture's coordinates at the corners of the triangle that was hit.
    pub fn uvs(&self, hit: &Hit, texture: Texture) -> [DVec2; 3] {
        let (mesh, vertices) = self.vertices(hit);
        let first =
            |vertex: usize| self.scene.materials[mesh.material].uv_transform.transform_point2(mesh.uvs[vertex].into());
        let second = mesh.second_uvs.as_ref().unwrap_or(&mesh.uvs);
        vertices.map(|vertex| if texture.second_uvs { Vec2::from(second[vertex]) } else { first(vertex) }.as_dvec2())
    }

    pub fn vertex_color(&self, hit: &Hit) -> Vec4 {
        let (mesh, vertices) = self.vertices(hit);
        mesh.colors.as_ref().map_or(Vec4::ONE, |colors| {
            // Written as steps, so that equal colours give exactly their value.
            let [a, b, c] = vertices.map(|vertex| Vec4::from(colors[vertex]));
            a + (b - a) * hit.weights.y as f32 + (c - a) * hit.weights.z as f32
        })
    }

    /// From mip level 0.
    fn read(&self, hit: &Hit, texture: Option<Texture>, srgb: bool) -> Vec4 {
        let Some(texture) = texture else { return Vec4::ONE };
        let uvs = self.uvs(hit, texture);
        let corner = |i: usize| uvs[i] * hit.weights[i];
        bilinear(&self.scene.images[texture.image], texture.sampler, corner(0) + corner(1) + corner(2), srgb)
    }
}

/// Whether a hit is on an edge at which the ray has crossed a neighbour already. It must tint only once there.
fn is_repeated(hit: &Hit, on_edges: &mut Vec<Hit>) -> bool {
    if hit.weights.min_element() > 10.0 * OVERLAP {
        return false;
    }
    let is_known =
        on_edges.iter().any(|other| other.instance == hit.instance && (other.t - hit.t).abs() <= 1e-7 * hit.t);
    on_edges.push(*hit);
    is_known
}

fn is_singular(matrix: DMat3) -> bool {
    let volume = matrix.x_axis.length() * matrix.y_axis.length() * matrix.z_axis.length();
    matrix.determinant().abs() <= volume * 1e-9
}

/// Möller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection" (1997). The flag is set for its front.
#[inline]
fn intersect(ray: &Ray, corners: &[Vec3; 3], both_sides: bool) -> Option<(f64, DVec3, bool)> {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let (ab, ac, from_a) = (b - a, c - a, ray.origin - a);
    let across = ray.direction.cross(ac);
    let determinant = ab.dot(across);
    let along = from_a.cross(ab);
    let inverse = determinant.recip();
    let (u, v) = (from_a.dot(across) * inverse, ray.direction.dot(along) * inverse);
    let inside = u >= -OVERLAP && v >= -OVERLAP && u + v <= 1.0 + OVERLAP;
    (inside && (both_sides || determinant > 0.0))
        .then(|| (ac.dot(along) * inverse, DVec3::new(1.0 - u - v, u, v), determinant > 0.0))
}
