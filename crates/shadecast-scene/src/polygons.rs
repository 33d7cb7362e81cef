//! Faces that index their attributes separately, as OBJ, PLY and STL give them, and the meshes made from those.

use std::collections::BTreeMap;

use foldhash::HashMap;
use glam::{DMat4, DVec3, Vec3};

use crate::images::linear_from_srgb;
use crate::subject::{Core, Piece};
use crate::triangulate::{Triangulator, area_vector};
use crate::{Bounds, Instance, Mesh, Scene, limits, normals, two_sided};

/// An attribute that a corner lacks.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Corner {
    pub position: u32,
    pub uv: u32,
    pub normal: u32,
}

impl Corner {
    pub fn at(position: u32) -> Self {
        Self { position, uv: NONE, normal: NONE }
    }
}

/// What a face has besides its corners.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    pub material: usize,
    /// Faces with no normals are smoothed with others of the same group. 0 is flat.
    pub smoothing: u32,
    /// sRGB.
    pub color: Option<[u8; 3]>,
}

struct Face {
    corners: u32,
    smoothing: u32,
    color: Option<[u8; 3]>,
}

/// The faces of one mesh.
#[derive(Default)]
struct Group {
    corners: Vec<Corner>,
    faces: Vec<Face>,
}

impl Group {
    /// Each face as a fan of triangles, which covers it if it is convex.
    fn fans(&self) -> impl Iterator<Item = [Corner; 3]> {
        let mut rest = &self.corners[..];
        let faces = self.faces.iter().map_while(move |face| rest.split_off(..face.corners as usize));
        faces.flat_map(|corners| corners[1..].windows(2).map(|edge| [corners[0], edge[0], edge[1]]))
    }
}

#[derive(Default)]
pub(crate) struct Polygons {
    /// In f64, since surveys and CAD files put millimetres on top of map coordinates.
    pub positions: Vec<DVec3>,
    /// Linear, for each position. It may stop short.
    pub colors: Vec<[f32; 4]>,
    /// With (0, 0) at an image's top left.
    pub uvs: Vec<[f32; 2]>,
    pub normals: Vec<Vec3>,
    /// By material, and whether the faces are flat.
    groups: BTreeMap<(usize, bool), Group>,
    triangles: u64,
}

impl Polygons {
    /// Adds a face, unless it has under three corners. Its positions must exist by the time of `into_scene`.
    pub fn add_face(&mut self, corners: &[Corner], style: Style) -> Result<(), String> {
        if corners.len() < 3 {
            return Ok(());
        }
        self.triangles += corners.len() as u64 - 2;
        limits::check_triangles(self.triangles)?;
        let has_normals = corners.iter().all(|corner| corner.normal != NONE);
        let smoothing = if has_normals { 0 } else { style.smoothing };
        let group = self.groups.entry((style.material, !has_normals && smoothing == 0)).or_default();
        group.corners.extend(corners.iter().map(|&c| if has_normals { c } else { Corner { normal: NONE, ..c } }));
        group.faces.push(Face { corners: corners.len() as u32, smoothing, color: style.color });
        Ok(())
    }

    /// A scene with meshes and instances, but no materials yet.
    pub fn into_scene(mut self) -> Result<Scene, String> {
        let mut groups = std::mem::take(&mut self.groups);
        self.smooth(&mut groups);
        let origin = self.origin(&groups);
        let mut builder = Builder {
            polygons: &self,
            origin,
            first_vertex: vec![NONE; self.positions.len()],
            triangulator: Triangulator::default(),
            dropped: 0,
        };
        let mut scene = Scene::default();
        for ((material, flat), group) in groups {
            let mesh = Mesh { material, ..builder.mesh(&group, flat || self.normals.is_empty())? };
            if !mesh.indices.is_empty() {
                scene.instances.push(Instance::new(scene.meshes.len(), DMat4::from_translation(origin)));
                scene.meshes.push(mesh);
            }
        }
        if builder.dropped > 0 {
            scene.warn(format!("{} faces are left out: they have NaN or infinity in a vertex", builder.dropped));
        }
        Ok(scene)
    }

    /// Gives smoothed faces the mean normal of their group at each position, across materials.
    fn smooth(&mut self, groups: &mut BTreeMap<(usize, bool), Group>) {
        let mut slots = HashMap::default();
        let mut fans: Vec<Fan> = Vec::new();
        let first = self.normals.len() as u32;
        let mut points = Vec::new();
        for Group { corners, faces } in groups.values_mut() {
            let mut rest = &mut corners[..];
            for face in faces.iter() {
                let corners;
                (corners, rest) = rest.split_at_mut(face.corners as usize);
                if face.smoothing == 0 {
                    continue;
                }
                points.clear();
                points.extend(corners.iter().map(|corner| self.positions[corner.position as usize]));
                let area = area_vector(&points);
                for corner in corners {
                    let slot = *slots.entry((corner.position, face.smoothing)).or_insert_with(|| {
                        fans.push(Fan::default());
                        fans.len() as u32 - 1
                    });
                    corner.normal = first + 2 * slot + fans[slot as usize].add(area);
                }
            }
        }
        let smoothed = groups.values_mut().flat_map(|group| &mut group.corners).filter(|corner| corner.normal != NONE);
        for corner in smoothed.filter(|corner| corner.normal >= first) {
            let (slot, side) = ((corner.normal - first) / 2, (corner.normal - first) % 2);
            if fans.get(slot as usize).is_some_and(|fan| !fan.is_two_sided) {
                corner.normal -= side;
            }
        }
        self.normals.extend(fans.iter().flat_map(Fan::normals));
    }

    /// The model's middle if it is far from zero for its size, where f32 would lose its detail. It is itself an f32.
    fn origin(&self, groups: &BTreeMap<(usize, bool), Group>) -> DVec3 {
        /// A model in map coordinates with a stray at zero is wider than this. Others are spared the search.
        const MAP_RADIUS: f64 = 1e4;
        let is_far = |bounds: &Bounds| bounds.center().length() > 16.0 * bounds.radius();
        let bounds = Bounds::around(self.positions.iter().copied().filter(|point| is_usable(*point)));
        let pieces = || {
            let fans = groups.values().flat_map(Group::fans);
            let triangles = fans.map(|triangle| triangle.map(|corner| self.positions[corner.position as usize]));
            triangles.filter(|triangle| triangle.iter().copied().all(is_usable)).map(Piece::triangle)
        };
        let core = || bounds.filter(|all| all.radius() > MAP_RADIUS).and_then(|_| Core::of(pieces));
        let far = bounds.filter(is_far).or_else(|| core().map(|core| core.bounds).filter(is_far));
        far.map_or(DVec3::ZERO, |bounds| bounds.center().as_vec3().as_dvec3())
    }
}

/// The faces of one smoothing group round one position.
#[derive(Default)]
struct Fan {
    /// The normal of the first.
    front: Vec3,
    /// The area vectors of those that face with it, and against it.
    sums: [DVec3; 2],
    /// Whether the first has a face back to back with it, in which case the two sums would cancel.
    is_two_sided: bool,
}

impl Fan {
    /// Returns the side that the face is on.
    fn add(&mut self, area: DVec3) -> u32 {
        let normal = area.normalize_or_zero().as_vec3();
        if self.front == Vec3::ZERO {
            self.front = normal;
        }
        let cosine = normal.dot(self.front);
        self.is_two_sided |= cosine < two_sided::OPPOSITE;
        self.sums[usize::from(cosine < 0.0)] += area;
        u32::from(cosine < 0.0)
    }

    /// For each side.
    fn normals(&self) -> [Vec3; 2] {
        let sums = if self.is_two_sided { self.sums } else { [self.sums[0] + self.sums[1]; 2] };
        sums.map(|sum| sum.normalize_or_zero().as_vec3())
    }
}

fn is_usable(point: DVec3) -> bool {
    point.as_vec3().is_finite()
}

type Vertex = (Corner, Option<[u8; 3]>);

struct Builder<'a> {
    polygons: &'a Polygons,
    origin: DVec3,
    /// For each position, its first vertex in the mesh being built. Most have no other, and so need no hashing.
    first_vertex: Vec<u32>,
    triangulator: Triangulator,
    dropped: usize,
}

impl Builder<'_> {
    fn mesh(&mut self, group: &Group, flat: bool) -> Result<Mesh, String> {
        let mut vertices: Vec<Vertex> = Vec::new();
        let mut further: HashMap<Vertex, u32> = HashMap::default();
        let mut indices = Vec::with_capacity((group.corners.len() - 2 * group.faces.len()) * 3);
        let (mut points, mut numbers) = (Vec::new(), Vec::new());
        let mut rest = &group.corners[..];
        for face in &group.faces {
            let corners;
            (corners, rest) = rest.split_at(face.corners as usize);
            points.clear();
            points.extend(corners.iter().map(|corner| self.polygons.positions[corner.position as usize]));
            if !points.iter().copied().all(is_usable) {
                self.dropped += 1;
                continue;
            }
            numbers.clear();
            numbers.extend(corners.iter().map(|&corner| {
                let (vertex, next) = ((corner, face.color), vertices.len() as u32);
                let first = &mut self.first_vertex[corner.position as usize];
                let number = match *first {
                    NONE => {
                        *first = next;
                        next
                    }
                    first if vertices[first as usize] == vertex => first,
                    _ => *further.entry(vertex).or_insert(next),
                };
                if number == next {
                    vertices.push(vertex);
                }
                number
            }));
            indices.extend(self.triangulator.cut(&points)?.as_flattened().iter().map(|&i| numbers[i as usize]));
        }
        for (corner, _) in &vertices {
            self.first_vertex[corner.position as usize] = NONE;
        }
        Ok(self.gather(&vertices, indices, flat))
    }

    fn gather(&self, vertices: &[Vertex], indices: Vec<u32>, flat: bool) -> Mesh {
        let Polygons { positions, colors, uvs, normals, .. } = self.polygons;
        let corners = || vertices.iter().map(|(corner, _)| corner);
        let uv = |corner: &Corner| uvs.get(corner.uv as usize).copied().filter(|uv| uv.iter().all(|x| x.is_finite()));
        let color = |&(corner, color): &Vertex| match color {
            Some(color) => {
                let [red, green, blue] = color.map(|channel| linear_from_srgb(f32::from(channel) / 255.0));
                [red, green, blue, 1.0]
            }
            None => colors.get(corner.position as usize).copied().unwrap_or([1.0; 4]),
        };
        let has_colors = !colors.is_empty() || vertices.iter().any(|(_, color)| color.is_some());
        let mut mesh = Mesh {
            positions: corners().map(|c| (positions[c.position as usize] - self.origin).as_vec3().into()).collect(),
            uvs: corners().map(|corner| uv(corner).unwrap_or_default()).collect(),
            colors: has_colors.then(|| vertices.iter().map(color).collect()),
            indices,
            ..Mesh::default()
        };
        if !flat {
            mesh.normals =
                corners().map(|corner| normals.get(corner.normal as usize).map_or([0.0; 3], Vec3::to_array)).collect();
            normals::repair(&mut mesh);
        }
        mesh
    }
}
