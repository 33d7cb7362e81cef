//! Scenes, as the host and the ray tracer both read them.

use std::rc::Rc;

use glam::{DMat4, DQuat, DVec3, Mat4, dvec3};
use shadecast::{Frustum, Light};

use super::Mesh;

#[derive(Clone, Debug)]
pub struct Object {
    pub mesh: Rc<Mesh>,
    /// Single precision, so that the rays meet just what the library was given.
    pub world_from_mesh: Mat4,
    /// Whether the camera sees it.
    pub seen: bool,
    /// Whether it casts shadows.
    pub casts: bool,
    /// Whether only the triangles that face a light cast. Objects that share a mesh must agree.
    pub is_one_sided: bool,
    /// What the library is told. The camera culls nothing, so the mesh must be closed or unseen.
    pub has_unseen_backs: bool,
    pub tolerance: f32,
    pub layers: u32,
}

impl Object {
    pub fn new(mesh: impl Into<Rc<Mesh>>, world_from_mesh: DMat4) -> Self {
        let (mesh, world_from_mesh) = (mesh.into(), world_from_mesh.as_mat4());
        Self {
            mesh,
            world_from_mesh,
            seen: true,
            casts: true,
            is_one_sided: false,
            has_unseen_backs: false,
            tolerance: 0.0,
            layers: 1,
        }
    }

    pub fn placed(mesh: impl Into<Rc<Mesh>>, centre: [f64; 3], scale: [f64; 3]) -> Self {
        Self::new(mesh, DMat4::from_scale_rotation_translation(scale.into(), DQuat::IDENTITY, centre.into()))
    }

    pub fn block(centre: [f64; 3], size: [f64; 3]) -> Self {
        Self::placed(Mesh::cube(), centre, size)
    }

    /// A level square that faces up.
    pub fn sheet(centre: [f64; 3], side: f64) -> Self {
        Self::placed(Mesh::square(), centre, [side; 3])
    }

    pub fn floor(side: f64) -> Self {
        Self::sheet([0.0; 3], side)
    }

    /// Turned about its own origin.
    pub fn turned(self, axis: DVec3, degrees: f64) -> Self {
        let origin = self.world_from_mesh.w_axis.truncate().as_dvec3();
        let turn = DMat4::from_axis_angle(axis.normalize(), degrees.to_radians());
        self.transformed(DMat4::from_translation(origin) * turn * DMat4::from_translation(-origin))
    }

    pub fn moved(self, by: [f64; 3]) -> Self {
        self.transformed(DMat4::from_translation(by.into()))
    }

    pub fn transformed(self, by: DMat4) -> Self {
        Self { world_from_mesh: (by * self.world_from_mesh.as_dmat4()).as_mat4(), ..self }
    }

    pub fn unseen(self) -> Self {
        Self { seen: false, ..self }
    }

    pub fn one_sided(self) -> Self {
        Self { is_one_sided: true, ..self }
    }

    pub fn unseen_backs(self) -> Self {
        Self { has_unseen_backs: true, ..self }
    }

    pub fn receiver_only(self) -> Self {
        Self { casts: false, ..self }
    }

    /// The corners in world space and the texture coordinates of each triangle.
    pub fn triangles(&self) -> Vec<([DVec3; 3], [[f32; 2]; 3])> {
        let (world_from_mesh, uvs) = (self.world_from_mesh.as_dmat4(), self.mesh.uvs());
        let world = |index: usize| world_from_mesh.transform_point3(self.mesh.positions[index].map(f64::from).into());
        let corners = self.mesh.indices.chunks(3).map(|corners| [0, 1, 2].map(|corner| corners[corner] as usize));
        corners.map(|corners| (corners.map(world), corners.map(|index| uvs[index]))).collect()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Lamp {
    /// `None` for a sun.
    pub position: Option<DVec3>,
    pub direction: DVec3,
    /// A spot's half angle, in radians.
    pub cone: Option<f64>,
    pub range: Option<f64>,
    /// A diameter: radians for a sun, world units otherwise.
    pub size: Option<f64>,
    pub shadows: bool,
    pub layers: u32,
    pub frustum: Option<Frustum>,
}

impl Lamp {
    /// A sun that stands `azimuth` degrees from +Z towards +X, and `elevation` degrees above the horizon.
    pub fn sun(azimuth: f64, elevation: f64) -> Self {
        let (azimuth, elevation) = (azimuth.to_radians(), elevation.to_radians());
        Self::sun_along(-dvec3(azimuth.sin() * elevation.cos(), elevation.sin(), azimuth.cos() * elevation.cos()))
    }

    pub fn sun_along(direction: DVec3) -> Self {
        let direction = direction.normalize();
        Self {
            position: None,
            direction,
            cone: None,
            range: None,
            size: None,
            shadows: true,
            layers: u32::MAX,
            frustum: None,
        }
    }

    pub fn point(position: [f64; 3]) -> Self {
        Self { position: Some(position.into()), ..Self::sun_along(DVec3::NEG_Y) }
    }

    pub fn spot(position: [f64; 3], target: [f64; 3], half_angle_degrees: f64) -> Self {
        let direction = (DVec3::from(target) - DVec3::from(position)).normalize();
        Self { direction, cone: Some(half_angle_degrees.to_radians()), ..Self::point(position) }
    }

    /// A sun, a point light and a spot that all shine on the origin from about 45 degrees up, on its -X side.
    pub fn one_of_each() -> [Self; 3] {
        [Self::sun(-70.0, 45.0), Self::point([-3.0, 3.5, 0.75]), Self::spot([-4.0, 4.5, -1.0], [0.0; 3], 40.0)]
    }

    pub fn light(&self) -> Light {
        let direction = self.direction.as_vec3();
        let mut light = match (self.position, self.cone) {
            (None, _) => Light::sun(direction),
            (Some(position), None) => Light::point(position.as_vec3()),
            (Some(position), Some(cone)) => Light::spot(position.as_vec3(), direction, cone as f32),
        };
        light = self.range.map_or(light, |range| light.with_range(range as f32));
        light = self.size.map_or(light, |size| light.with_size(size as f32));
        light = self.frustum.map_or(light, |frustum| light.with_frustum(frustum));
        light.with_shadows(self.shadows).with_layers(self.layers)
    }

    /// The unit vector from `point` to the light, and the distance.
    pub fn seen_from(&self, point: DVec3) -> (DVec3, f64) {
        match self.position {
            None => (-self.direction, f64::INFINITY),
            Some(position) => (position.as_vec3().as_dvec3() - point).normalize_and_length(),
        }
    }

    /// Whether `point` is inside the range and the cone, and clear of their rims.
    pub fn reaches(&self, point: DVec3) -> bool {
        let (to_light, distance) = self.seen_from(point);
        self.range.is_none_or(|range| distance < 0.99 * range)
            && self.cone.is_none_or(|cone| self.direction.angle_between(-to_light) < 0.99 * cone)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    pub objects: Vec<Object>,
    pub lamps: Vec<Lamp>,
}

impl Scene {
    pub fn new(objects: impl IntoIterator<Item = Object>, lamps: impl IntoIterator<Item = Lamp>) -> Self {
        Self { objects: objects.into_iter().collect(), lamps: lamps.into_iter().collect() }
    }

    /// A 20 m floor, and on it a 1 m cube.
    pub fn cube_on_floor(lamps: impl IntoIterator<Item = Lamp>) -> Self {
        Self::new([Object::floor(20.0), Object::block([0.0, 0.5, 0.0], [1.0; 3])], lamps)
    }

    /// The cube and floor with several more casters, whose edges run at all angles.
    pub fn yard(lamps: impl IntoIterator<Item = Lamp>) -> Self {
        let mut scene = Self::cube_on_floor(lamps);
        scene.objects.extend([
            Object::block([-1.5, 0.75, 1.5], [0.25, 1.5, 0.5]).turned(DVec3::Y, 25.0),
            Object::block([0.5, 1.25, -1.75], [1.5, 0.125, 0.75]).turned(dvec3(1.0, 2.0, 0.5), 35.0),
            Object::placed(Mesh::shard(), [0.75, 0.0, 1.25], [0.75; 3]),
        ]);
        scene
    }

    /// Scaled about the origin, then moved.
    pub fn transformed(&self, scale: f64, offset: DVec3) -> Self {
        let matrix = DMat4::from_scale_rotation_translation(DVec3::splat(scale), DQuat::IDENTITY, offset);
        let lamp = |lamp: &Lamp| Lamp {
            position: lamp.position.map(|position| position * scale + offset),
            range: lamp.range.map(|range| range * scale),
            ..*lamp
        };
        Self::new(self.objects.iter().map(|object| object.clone().transformed(matrix)), self.lamps.iter().map(lamp))
    }
}
