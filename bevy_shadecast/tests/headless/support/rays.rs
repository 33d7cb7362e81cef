//! The independent answer: every ray is tried against every triangle.

use bevy::math::DVec3;
use bevy::prelude::*;

#[derive(Clone, Copy)]
pub enum Lamp {
    /// The way that its light travels.
    Sun(Vec3),
    At(Vec3),
}

#[derive(Clone)]
pub struct Thing {
    triangles: Vec<([DVec3; 3], [Vec2; 3])>,
    /// What a triangle lets through at a texture coordinate.
    passes: fn(Vec2) -> Vec3,
}

impl Thing {
    /// Opaque, from both sides.
    pub fn new(mesh: &Mesh, transform: Transform) -> Self {
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
        let Some(bevy::mesh::VertexAttributeValues::Float32x2(uvs)) = mesh.attribute(Mesh::ATTRIBUTE_UV_0) else {
            panic!("no UVs")
        };
        let indices: Vec<_> =
            mesh.indices().map_or_else(|| (0..positions.len()).collect(), |indices| indices.iter().collect());
        let place = |index: usize| transform.transform_point(positions[index].into()).as_dvec3();
        let triangle = |three: &[usize; 3]| (three.map(place), three.map(|index| uvs[index].into()));
        Self { triangles: indices.as_chunks().0.iter().map(triangle).collect(), passes: |_| Vec3::ZERO }
    }

    pub fn passing(self, passes: fn(Vec2) -> Vec3) -> Self {
        Self { passes, ..self }
    }

    /// The distance to each triangle that a ray crosses, with the texture coordinate there.
    fn hits(&self, origin: DVec3, direction: DVec3) -> impl Iterator<Item = (f64, Vec2)> {
        self.triangles.iter().filter_map(move |&([a, b, c], uvs)| {
            let volumes = [(b, c), (c, a), (a, b)].map(|(from, to)| (from - origin).cross(to - origin).dot(direction));
            let weights = DVec3::from(volumes) / volumes.iter().sum::<f64>();
            let distance = (weights.x * a + weights.y * b + weights.z * c - origin).dot(direction);
            let [u, v, w] = weights.as_vec3().to_array();
            (weights.cmpge(DVec3::ZERO).all() && distance > 1e-6)
                .then(|| (distance, u * uvs[0] + v * uvs[1] + w * uvs[2]))
        })
    }
}

pub fn first_hit<'a>(things: impl IntoIterator<Item = &'a Thing>, ray: Ray3d) -> Option<DVec3> {
    let (origin, direction) = (ray.origin.as_dvec3(), ray.direction.as_dvec3().normalize());
    let distances = things.into_iter().flat_map(|thing| thing.hits(origin, direction)).map(|(distance, _)| distance);
    distances.reduce(f64::min).map(|distance| origin + direction * distance)
}

impl Lamp {
    pub fn reaching(self, point: DVec3, casters: &[Thing]) -> Vec3 {
        let (direction, reach) = match self {
            Self::Sun(travel) => (-travel.as_dvec3().normalize(), f64::INFINITY),
            Self::At(position) => (position.as_dvec3() - point).normalize_and_length(),
        };
        let through = |thing: &Thing| -> Vec3 {
            thing
                .hits(point, direction)
                .filter(|(distance, _)| *distance < reach)
                .map(|(_, uv)| (thing.passes)(uv))
                .product()
        };
        casters.iter().map(through).product()
    }
}
