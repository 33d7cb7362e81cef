//! Finds the triangles that lie back to back.
//!
//! The two sides of a polygon are often cut into triangles differently, so whole triangles are not compared. A triangle
//! is backed if, at each of its corners, one that faces the other way has a corner too and covers its bisector.

use foldhash::HashMap;
use glam::{DVec3, Vec3};
use rayon::prelude::*;

use crate::{Mesh, Scene};

/// The cosine of 169°. The slack is for a twisted quad whose sides are cut along different diagonals.
pub(crate) const OPPOSITE: f32 = -0.98;
/// In lengths of an edge: corners nearer than this are at one spot.
const WELD: f64 = 1.0 / 1024.0;
/// A spot with more triangles than this is not searched, since the work grows with their square.
const MAX_FAN: usize = 256;

/// A triangle of an instance.
pub(super) struct Face {
    pub instance: u32,
    pub triangle: u32,
    /// Indices of [`Faces::points`], anticlockwise from the front even if the instance is mirrored.
    pub points: [u32; 3],
    pub normal: Vec3,
}

/// A vertex of an instance.
pub(super) struct Point {
    position: DVec3,
    pub vertex: u32,
    /// Shared by the points that coincide and move together.
    pub spot: u32,
}

/// A face, and what is behind each of its corners: a face and its point. One corner may be too crowded to tell.
pub(super) struct Pair {
    pub face: usize,
    pub behind: [Option<(usize, u32)>; 3],
}

pub(super) struct Faces {
    pub all: Vec<Face>,
    pub points: Vec<Point>,
    /// The faces at each spot in turn, and where each spot's begin.
    fans: Vec<u32>,
    starts: Vec<u32>,
}

impl Faces {
    /// Of these `instances`. `bodies` has a number for each of the scene's, and only equal ones can meet.
    pub fn new(scene: &Scene, instances: &[usize], bodies: &[usize]) -> Self {
        let mut faces = Self { all: Vec::new(), points: Vec::new(), fans: Vec::new(), starts: Vec::new() };
        for &instance in instances {
            faces.add(scene, instance, bodies[instance] as u32);
        }
        let spots = faces.weld();
        faces.list_fans(spots);
        faces
    }

    /// Until they are welded, points have their `body` for a spot.
    fn add(&mut self, scene: &Scene, index: usize, body: u32) {
        let (instance, first) = (&scene.instances[index], self.points.len() as u32);
        let (mesh, transform) = (&scene.meshes[instance.mesh], instance.world_from_mesh);
        self.points.extend((0..).zip(&mesh.positions).map(|(vertex, &position)| Point {
            position: transform.transform_point3(Vec3::from(position).as_dvec3()),
            vertex,
            spot: body,
        }));
        let is_mirrored = transform.determinant() < 0.0;
        for (triangle, &[a, b, c]) in (0..).zip(mesh.indices.as_chunks().0) {
            let points = if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|vertex| first + vertex);
            let [ab, ac] = self.edges(points, 0);
            if let Some(normal) = ab.cross(ac).try_normalize() {
                self.all.push(Face { instance: index as u32, triangle, points, normal: normal.as_vec3() });
            }
        }
    }

    /// Snaps points to a grid that suits the median triangle, and returns the number of spots.
    fn weld(&mut self) -> usize {
        let sample = self.all.iter().step_by(self.all.len() / 1024 + 1);
        let mut edges: Vec<_> = sample.map(|face| self.edges(face.points, 0)[0].length()).collect();
        edges.sort_by(f64::total_cmp);
        // With a power of two, round numbers fall in the middles of cells.
        let cell = edges.get(edges.len() / 2).map_or(1.0, |edge| (edge * WELD).log2().floor().exp2());
        let mut spots = HashMap::default();
        for point in &mut self.points {
            let (key, next) = ((point.spot, (point.position / cell).round().as_i64vec3()), spots.len() as u32);
            point.spot = *spots.entry(key).or_insert(next);
        }
        spots.len()
    }

    /// A counting sort of the corners by spot.
    fn list_fans(&mut self, spots: usize) {
        let spot = |point: u32| self.points[point as usize].spot as usize;
        let mut ends = vec![0; spots + 1];
        self.all.iter().flat_map(|face| face.points).for_each(|point| ends[spot(point)] += 1);
        (1..=spots).for_each(|spot| ends[spot] += ends[spot - 1]);
        let mut fans = vec![0; self.all.len() * 3];
        for (index, face) in self.all.iter().enumerate() {
            for point in face.points {
                ends[spot(point)] -= 1;
                fans[ends[spot(point)] as usize] = index as u32;
            }
        }
        (self.fans, self.starts) = (fans, ends);
    }

    /// The two that leave a corner.
    fn edges(&self, points: [u32; 3], corner: usize) -> [DVec3; 2] {
        let position = |step: usize| self.points[points[(corner + step) % 3] as usize].position;
        [position(1) - position(0), position(2) - position(0)]
    }

    /// The faces that are backed by faces that are backed too. A lone flipped triangle in a scan's fold is not one.
    pub fn pairs(&self) -> Vec<Pair> {
        let backed: Vec<_> =
            (0..self.all.len()).into_par_iter().map(|face| self.pair(face, |_| true).is_some()).collect();
        let candidates = (0..self.all.len()).into_par_iter().filter(|&face| backed[face]);
        candidates.filter_map(|face| self.pair(face, |other| backed[other])).collect()
    }

    fn pair(&self, index: usize, may_back: impl Fn(usize) -> bool) -> Option<Pair> {
        let (face, mut behind) = (&self.all[index], [None; 3]);
        for (corner, behind) in behind.iter_mut().enumerate() {
            let spot = self.points[face.points[corner] as usize].spot as usize;
            let fan = &self.fans[self.starts[spot] as usize..self.starts[spot + 1] as usize];
            if fan.len() <= MAX_FAN {
                let others = fan.iter().map(|&other| other as usize);
                let mut opposed =
                    others.filter(|&other| self.all[other].normal.dot(face.normal) < OPPOSITE && may_back(other));
                *behind = Some(opposed.find_map(|other| Some((other, self.covers(&self.all[other], face, corner)?)))?);
            }
        }
        (behind.iter().flatten().count() >= 2).then_some(Pair { face: index, behind })
    }

    /// The point of `other` at this corner of `face`, if the corner's bisector runs between its edges.
    fn covers(&self, other: &Face, face: &Face, corner: usize) -> Option<u32> {
        let point = &self.points[face.points[corner] as usize];
        let shared = other.points.iter().position(|&other| self.points[other as usize].spot == point.spot)?;
        let [left, right] = self.edges(face.points, corner);
        let apart = point.position.distance(self.points[other.points[shared] as usize].position);
        let (bisector, normal) = ((left.normalize() + right.normalize()).normalize(), other.normal.as_dvec3());
        let [from, to] = self.edges(other.points, shared).map(DVec3::normalize);
        // A square's bisector runs along the other side's diagonal, so an edge counts as inside.
        let is_between = from.cross(bisector).dot(normal).min(bisector.cross(to).dot(normal)) >= -WELD;
        let is_ahead = bisector.dot(from + to) > 0.0;
        (is_between && is_ahead && apart <= WELD * left.length().max(right.length())).then_some(other.points[shared])
    }

    /// Whether it matters which of the two is drawn. If not, their meshes are left whole.
    pub fn would_fight(&self, scene: &Scene, pair: &Pair) -> bool {
        let face = &self.all[pair.face];
        let corners = face.points.into_iter().zip(pair.behind).filter_map(|(point, behind)| Some((point, behind?)));
        let differs = |(point, (other, behind)): (u32, (usize, u32))| {
            !self.look(scene, face, point).matches(&self.look(scene, &self.all[other], behind), -1.0)
        };
        scene.materials[mesh_of(scene, face).material].is_glass() || { corners }.any(differs)
    }

    pub fn look(&self, scene: &Scene, face: &Face, point: u32) -> Look {
        let (mesh, vertex) = (mesh_of(scene, face), self.points[point as usize].vertex as usize);
        let transform = &scene.instances[face.instance as usize].world_from_mesh;
        let in_world = |&normal: &[f32; 3]| transform.transform_vector3(Vec3::from(normal).into()).normalize_or_zero();
        Look {
            paint: (mesh.material, mesh.uvs[vertex], mesh.colors.as_ref().map(|colors| colors[vertex])),
            normal: mesh.normals.get(vertex).map(in_world),
        }
    }
}

fn mesh_of<'a>(scene: &'a Scene, face: &Face) -> &'a Mesh {
    &scene.meshes[scene.instances[face.instance as usize].mesh]
}

/// What shading takes from a vertex.
pub(super) struct Look {
    /// Its material, texture coordinates and colour.
    paint: (usize, [f32; 2], Option<[f32; 4]>),
    normal: Option<DVec3>,
}

impl Look {
    /// `side` is -1 if `other` faces the other way, and else 1.
    pub fn matches(&self, other: &Self, side: f64) -> bool {
        let normals_match = match (self.normal, other.normal) {
            (Some(a), Some(b)) => a.distance(b * side) < 0.01,
            (a, b) => a == b,
        };
        self.paint == other.paint && normals_match
    }
}
