//! Casters, lights and cameras, and what rays see of them.

use glam::{DAffine3, DMat4, DQuat, DVec2, DVec3, DVec4, dvec3};
use shadecast_core::backend::{Capabilities, DepthGrid, Scene};
use shadecast_core::{Attribute, Camera, CasterId, Depth, Light, LightId, MeshId, MeshSource};

pub const CAPABILITIES: Capabilities = Capabilities {
    max_texture_size: 8192,
    max_buffer_bytes: 1 << 30,
    max_storage_bytes: 1 << 27,
    max_cube_layers: 2048,
    cubes_beside_rays: true,
    gathers: true,
    max_depth: Depth::Bits32,
    draws_many_views: true,
    draws_many_layers: false,
    emulates_gather: true,
    fine_depth_near_zero: true,
    ray_queries: None,
};

/// A caster with a mesh of its own, so that a draw's mesh tells which caster it is.
pub struct Object {
    pub mesh: MeshId,
    pub caster: CasterId,
    pub world_from_mesh: DAffine3,
    /// In the mesh's space, and in the order that draws count them.
    triangles: Vec<[DVec3; 3]>,
}

#[derive(Clone, Copy, Debug)]
pub enum Lamp {
    Sun { direction: DVec3 },
    Spot { position: DVec3, direction: DVec3, half_angle: f64 },
    Point { position: DVec3, range: f64 },
}

impl Lamp {
    /// The step from a point to the light, or past all casters towards a sun. `None` if no light goes that way.
    pub fn ray_from(self, point: DVec3) -> Option<DVec3> {
        match self {
            Self::Sun { direction } => Some(direction.normalize() * -1e3),
            Self::Spot { position, direction, half_angle } => {
                (direction.angle_between(point - position) < half_angle).then_some(position - point)
            }
            Self::Point { position, range } => (position.distance(point) < range).then_some(position - point),
        }
    }
}

/// Where a ray meets a triangle.
pub struct Hit {
    pub object: usize,
    pub triangle: u32,
    /// The share of the ray's step.
    pub t: f64,
}

#[derive(Default)]
pub struct World {
    pub scene: Scene,
    pub objects: Vec<Object>,
    pub lamps: Vec<(LightId, Lamp)>,
}

fn single(vector: DVec3) -> [f32; 3] {
    vector.as_vec3().into()
}

fn columns(matrix: impl Into<DMat4>) -> [[f32; 4]; 4] {
    matrix.into().as_mat4().to_cols_array_2d()
}

impl World {
    /// Object 0: a square of 40 units about the origin, in enough triangles to be culled part by part.
    pub fn floor() -> Self {
        const SIDE: u32 = 24;
        let along = |index: u32| 40.0 * index as f32 / SIDE as f32 - 20.0;
        let positions: Vec<_> = (0..=SIDE).flat_map(|z| (0..=SIDE).map(move |x| [along(x), 0.0, along(z)])).collect();
        let corners = (0..SIDE).flat_map(|z| (0..SIDE).map(move |x| z * (SIDE + 1) + x));
        let quad = |corner: u32| [0, SIDE + 1, 1, 1, SIDE + 1, SIDE + 2].map(|step| corner + step);
        let mut world = Self::default();
        world.add(&positions, &corners.flat_map(quad).collect::<Vec<_>>(), DAffine3::IDENTITY);
        world
    }

    /// The floor, a roof of many parts, and tumbled boxes, under a sun, a narrow and a wide spot, and a point light.
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        let mut world = Self::floor();
        let mut vector = || dvec3(rng.f64(), rng.f64(), rng.f64()) * 2.0 - 1.0;
        let floor = world.scene.triangles(world.objects[0].mesh).unwrap().into_flattened();
        let indices: Vec<_> = (0..floor.len() as u32).collect();
        let roof = DAffine3::from_translation(dvec3(0.0, 5.0, 0.0) + vector() * dvec3(8.0, 1.0, 8.0));
        world.add(&floor, &indices, roof * DAffine3::from_scale(DVec3::splat(0.2)));
        for _ in 0..24 {
            let (size, turn) = (vector() * 1.2 + 1.5, DQuat::from_scaled_axis(vector() * 2.0));
            let centre = vector() * dvec3(14.0, 2.0, 14.0) + DVec3::Y * 2.5;
            world.add_box(DAffine3::from_scale_rotation_translation(size, turn, centre));
        }
        world.add_lamp(Lamp::Sun { direction: vector().with_y(-0.5) });
        for half_angle in [0.7, 1.9] {
            let position = (vector() * 6.0).with_y(9.0);
            world.add_lamp(Lamp::Spot { position, direction: (vector() * 0.4).with_y(-1.0), half_angle });
        }
        world.add_lamp(Lamp::Point { position: (vector() * 6.0).with_y(3.0), range: 15.0 });
        world
    }

    /// Places the cube of side 1 about the origin, and returns its number among the objects.
    pub fn add_box(&mut self, world_from_mesh: DAffine3) -> usize {
        let positions: Vec<_> = (0..8).map(|index| [0, 1, 2].map(|axis| (index >> axis & 1) as f32 - 0.5)).collect();
        let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        self.add(&positions, faces.map(|[a, b, c, d]| [a, b, c, a, c, d]).as_flattened(), world_from_mesh)
    }

    pub fn add_box_at(&mut self, centre: [f64; 3]) -> usize {
        self.add_box(DAffine3::from_translation(centre.into()))
    }

    fn add(&mut self, positions: &[[f32; 3]], indices: &[u32], world_from_mesh: DAffine3) -> usize {
        let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(positions), 0, 12)).with_indices_u32(indices);
        let mesh = self.scene.add_mesh_from(source, &CAPABILITIES).unwrap();
        let caster = self.scene.add_caster(mesh, columns(world_from_mesh)).unwrap();
        let widen = |corners: [[f32; 3]; 3]| corners.map(|corner| DVec3::from(corner.map(f64::from)));
        let triangles = self.scene.triangles(mesh).unwrap().into_iter().map(widen).collect();
        self.objects.push(Object { mesh, caster, world_from_mesh, triangles });
        self.objects.len() - 1
    }

    pub fn shift(&mut self, object: usize, by: DVec3) {
        let object = &mut self.objects[object];
        object.world_from_mesh.translation += by;
        self.scene.set_transform(object.caster, columns(object.world_from_mesh)).unwrap();
    }

    pub fn add_lamp(&mut self, lamp: Lamp) -> LightId {
        let light = match lamp {
            Lamp::Sun { direction } => Light::sun(single(direction)),
            Lamp::Spot { position, direction, half_angle } => {
                Light::spot(single(position), single(direction), half_angle as f32)
            }
            Lamp::Point { position, range } => Light::point(single(position)).with_range(range as f32),
        };
        let id = self.scene.add_light(light).unwrap();
        self.lamps.push((id, lamp));
        id
    }

    /// Every triangle that `start + step × t` meets for t from just over 0 to 1 (Möller and Trumbore, 1997).
    pub fn hits(&self, start: DVec3, step: DVec3) -> Vec<Hit> {
        let mut hits = Vec::new();
        for (index, object) in self.objects.iter().enumerate() {
            let mesh_from_world = object.world_from_mesh.inverse();
            let (start, step) = (mesh_from_world.transform_point3(start), mesh_from_world.transform_vector3(step));
            for (triangle, &[a, b, c]) in (0..).zip(&object.triangles) {
                let across = step.cross(c - a);
                let scale = 1.0 / across.dot(b - a);
                let u = across.dot(start - a) * scale;
                if (0.0..=1.0).contains(&u) {
                    let up = (start - a).cross(b - a);
                    let (v, t) = (up.dot(step) * scale, up.dot(c - a) * scale);
                    hits.extend((v >= 0.0 && u + v <= 1.0 && (1e-7..1.0).contains(&t)).then_some(Hit {
                        object: index,
                        triangle,
                        t,
                    }));
                }
            }
        }
        hits
    }
}

/// A perspective camera with a right angle from top to bottom, and reversed depth with no far plane.
#[derive(Clone, Copy)]
pub struct Eye {
    world_from_view: DAffine3,
}

impl Eye {
    const NEAR: f64 = 0.1;
    /// The size of the pictures that are traced.
    const TRACED: [u32; 2] = [48, 32];
    const ASPECT: f64 = 1.5;

    pub fn new(from: [f64; 3], at: [f64; 3]) -> Self {
        let back = (DVec3::from(from) - DVec3::from(at)).normalize();
        let right = DVec3::Y.cross(back).normalize();
        Self { world_from_view: DAffine3::from_cols(right, back.cross(right), back, from.into()) }
    }

    pub fn random(rng: &mut fastrand::Rng) -> Self {
        let (sin, cos) = (rng.f64() * std::f64::consts::TAU).sin_cos();
        let distance = 8.0 + 10.0 * rng.f64();
        Self::new([sin * distance, 6.5 + 4.0 * rng.f64(), cos * distance], [0.0; 3])
    }

    pub fn camera_of_size(&self, size: [u32; 2]) -> Camera {
        let projection = DMat4::from_cols(DVec4::X / Self::ASPECT, DVec4::Y, -DVec4::W, DVec4::Z * Self::NEAR);
        Camera::new(columns(self.world_from_view.inverse()), columns(projection), size)
    }

    pub fn camera(&self) -> Camera {
        self.camera_of_size([1200, 800])
    }

    /// What each pixel of a small picture shows, if anything.
    pub fn look(&self, world: &World) -> Picture {
        const FAR: f64 = 1e3;
        let [width, height] = Self::TRACED;
        let trace = |[x, y]: [u32; 2]| {
            let clip = (DVec2::new(x.into(), y.into()) + 0.5) / DVec2::new(width.into(), height.into()) * 2.0 - 1.0;
            let step = self.world_from_view.transform_vector3(dvec3(clip.x * Self::ASPECT, -clip.y, -1.0)) * FAR;
            let start = self.world_from_view.translation;
            let t = world.hits(start, step).iter().map(|hit| hit.t).reduce(f64::min)?;
            Some(Sample { pixel: [x, y], point: start + step * t, raw_depth: (Self::NEAR / (t * FAR)) as f32 })
        };
        Picture((0..height).flat_map(|y| (0..width).map(move |x| [x, y])).filter_map(trace).collect())
    }
}

struct Sample {
    pixel: [u32; 2],
    point: DVec3,
    raw_depth: f32,
}

pub struct Picture(Vec<Sample>);

impl Picture {
    /// The receivers in view.
    pub fn points(&self) -> impl Iterator<Item = DVec3> {
        self.0.iter().map(|sample| sample.point)
    }

    /// The summary of its depths, with all of a tile's pixels in the first group.
    pub fn depth_grid(&self, camera: Camera) -> DepthGrid {
        let (tile, [columns, rows]) = (DepthGrid::tile_for(Eye::TRACED), DepthGrid::size_for(Eye::TRACED));
        let mut ranges = vec![[[1.0_f32, 0.0]; 2]; (columns * rows) as usize];
        for Sample { pixel: [x, y], raw_depth, .. } in &self.0 {
            let [least, most] = &mut ranges[(y / tile * columns + x / tile) as usize][0];
            (*least, *most) = (least.min(*raw_depth), most.max(*raw_depth));
        }
        DepthGrid { camera, pixels: Eye::TRACED, ranges }
    }
}
