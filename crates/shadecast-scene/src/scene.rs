//! The scene and its geometry.

use std::collections::BTreeSet;

use glam::{DMat4, DVec3, Vec3};

use crate::error::printable;
use crate::normals::area_vector;
use crate::{Camera, Image, Light, Material, Pose};

/// Everything needed to draw one moment of a model.
///
/// In a scene from [`load`](crate::load) or [`demo`](crate::demo), every index is in range and every number is finite.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// Geometry, shared between instances.
    pub meshes: Vec<Mesh>,
    /// What is drawn.
    pub instances: Vec<Instance>,
    /// The materials that meshes refer to.
    pub materials: Vec<Material>,
    /// The images that materials refer to.
    pub images: Vec<Image>,
    /// For each image from a file.
    pub(crate) image_names: Vec<String>,
    /// Cameras, in the order of the file's camera list.
    pub cameras: Vec<Camera>,
    /// Lights, in the order of the file's light list. One that several nodes use appears once for each.
    pub lights: Vec<Light>,
    /// What was left out or replaced, one line each, with control characters escaped.
    pub warnings: Vec<String>,
    /// Add this to a position to get the one that was loaded. Zero, unless [`Model::recenter`](crate::Model::recenter)
    /// has moved the scene.
    pub origin: DVec3,
}

impl Scene {
    /// The number of triangles in all instances, hidden ones included.
    pub fn triangles(&self) -> u64 {
        self.instances.iter().map(|instance| self.meshes[instance.mesh].indices.len() as u64 / 3).sum()
    }

    /// A world-space box round every [shown](Self::shown) instance's own box, or `None` if nothing is drawn.
    pub fn bounds(&self) -> Option<Bounds> {
        let meshes: Vec<_> = self.meshes.iter().map(Mesh::bounds).collect();
        Bounds::around(self.shown().into_iter().flat_map(|instance| {
            let corners = meshes[instance.mesh].into_iter().flat_map(|bounds| bounds.corners());
            corners.map(|corner| instance.world_from_mesh.transform_point3(corner))
        }))
    }

    /// Lists the `names` of the things of a `kind` that a file has and the scene lacks, in one warning.
    pub(crate) fn warn_of_ignored<'a>(&mut self, kind: &str, names: impl IntoIterator<Item = &'a String>) {
        const MAX_NAMES: usize = 32;
        let names: BTreeSet<_> = names.into_iter().map(String::as_str).collect();
        if !names.is_empty() {
            let listed = names.iter().copied().take(MAX_NAMES).chain((names.len() > MAX_NAMES).then_some("and more"));
            self.warn(format!("{kind} are ignored: {}", listed.collect::<Vec<_>>().join(", ")));
        }
    }

    pub(crate) fn warn(&mut self, warning: impl AsRef<str>) {
        const MAX_WARNINGS: usize = 100;
        match self.warnings.len() {
            ..MAX_WARNINGS => self.warnings.push(printable(warning.as_ref())),
            MAX_WARNINGS => self.warnings.push("there are more warnings, which are not listed".to_owned()),
            _ => {}
        }
    }
}

/// A triangle list with one material.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The name in the file, or empty.
    pub name: String,
    /// Vertex positions.
    pub positions: Vec<[f32; 3]>,
    /// One unit normal for each vertex, or none at all for flat shading.
    pub normals: Vec<[f32; 3]>,
    /// One texture coordinate for each vertex, with (0, 0) at an image's top left. Zero where the file has none.
    pub uvs: Vec<[f32; 2]>,
    /// The coordinates for textures with [`second_uvs`](crate::Texture::second_uvs) set. If `None`, they use `uvs`.
    pub second_uvs: Option<Vec<[f32; 2]>>,
    /// One linear RGBA factor of the base colour for each vertex.
    pub colors: Option<Vec<[f32; 4]>>,
    /// Three vertices for each triangle.
    pub indices: Vec<u32>,
    /// An index into [`Scene::materials`].
    pub material: usize,
    /// Whether each triangle has another right behind it, in any mesh, that faces the other way. The two are one face of
    /// glass, so light is tinted only by the one that faces it. Default: false.
    pub is_backed: bool,
    pub(crate) pose: Option<Pose>,
}

impl Mesh {
    /// The box round the triangles in mesh space, or `None` if there are none.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.indices.iter().map(|&index| Vec3::from(self.positions[index as usize]).as_dvec3()))
    }

    /// The volume behind the triangles in mesh space, which is negative if they face inwards. It is exactly 0 for a sheet,
    /// which holds only what rounding gives it: one that is flat, or has both sides of each face.
    pub fn enclosed_volume(&self) -> f64 {
        let place = |vertex: u32| Vec3::from(self.positions[vertex as usize]).as_dvec3();
        let (mut area, mut content) = (0.0_f64, 0.0_f64);
        for triangle in self.indices.as_chunks().0 {
            let normal = area_vector(&self.positions, triangle);
            area += normal.length();
            content += normal.dot(place(triangle[0]) - place(self.indices[0]));
        }
        if content.abs() <= 1e-7 * area.powf(1.5) { 0.0 } else { content / 6.0 }
    }
}

/// Renumbers `indices` to skip unused vertices, and returns the old number of each new one.
///
/// Some exporters share one large vertex array between thousands of primitives.
pub(crate) fn compact(indices: &mut [u32]) -> Vec<u32> {
    let range = indices.iter().max().map_or(0, |&last| last as usize + 1);
    let vertices: Vec<u32> = if range <= indices.len() {
        let mut used = vec![false; range];
        indices.iter().for_each(|&index| used[index as usize] = true);
        (0..range as u32).filter(|&vertex| used[vertex as usize]).collect()
    } else {
        let mut sorted = indices.to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        sorted
    };
    if vertices.len() < range {
        for index in indices {
            *index = vertices.partition_point(|vertex| vertex < index) as u32;
        }
    }
    vertices
}

/// A mesh placed in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// An index into [`Scene::meshes`].
    pub mesh: usize,
    /// An affine transform. It may mirror, which flips the winding, and it may be singular.
    pub world_from_mesh: DMat4,
    /// Whether it is seen and casts shadows. Default: true.
    pub visible: bool,
    /// It casts a shadow for the lights that share one of these bits. Default: 1.
    pub layers: u32,
}

impl Instance {
    /// Places the mesh with index `mesh`.
    pub fn new(mesh: usize, world_from_mesh: DMat4) -> Self {
        Self { mesh, world_from_mesh, visible: true, layers: 1 }
    }
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lowest corner.
    pub min: DVec3,
    /// The highest corner.
    pub max: DVec3,
}

impl Bounds {
    /// The middle of the box.
    pub fn center(&self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    /// Half the diagonal.
    pub fn radius(&self) -> f64 {
        self.min.distance(self.max) / 2.0
    }

    /// The eight corners.
    pub fn corners(&self) -> [DVec3; 8] {
        std::array::from_fn(|i| DVec3::select([i & 1 != 0, i & 2 != 0, i & 4 != 0].into(), self.max, self.min))
    }

    pub(crate) fn around(points: impl Iterator<Item = DVec3>) -> Option<Self> {
        points
            .map(|point| Self { min: point, max: point })
            .reduce(|a, b| Self { min: a.min.min(b.min), max: a.max.max(b.max) })
    }
}
