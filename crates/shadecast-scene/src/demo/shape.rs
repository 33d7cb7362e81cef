//! Builds meshes from simple solids.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};

use crate::Mesh;

/// A mesh in the making.
#[derive(Default)]
pub(super) struct Shape {
    mesh: Mesh,
}

impl Shape {
    pub fn into_mesh(self, name: &str, material: usize) -> Mesh {
        Mesh { name: name.to_owned(), material, ..self.mesh }
    }

    fn vertex(&mut self, position: Vec3, normal: Vec3, uv: Vec2) -> u32 {
        self.mesh.positions.push(position.into());
        self.mesh.normals.push(normal.normalize().into());
        self.mesh.uvs.push(uv.into());
        self.mesh.positions.len() as u32 - 1
    }

    /// Two triangles, less any that has collapsed, as at the pole of a sphere.
    fn join(&mut self, [a, b, c, d]: [u32; 4]) {
        for triangle in [[a, b, c], [a, c, d]] {
            let [p, q, r] = triangle.map(|index| Vec3::from(self.mesh.positions[index as usize]));
            if (q - p).cross(r - p).length() > 1e-7 {
                self.mesh.indices.extend(triangle);
            }
        }
    }

    /// A flat quadrilateral, given anticlockwise. Its texture is projected along an axis and repeats every 4 units.
    pub fn facet(&mut self, corners: [Vec3; 4]) {
        let normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]);
        let corners = corners.map(|p| {
            let uv = [vec2(p.z, -p.y), vec2(p.x, p.z), vec2(p.x, -p.y)][normal.abs().max_position()];
            self.vertex(p, normal, uv / 4.0)
        });
        self.join(corners);
    }

    /// A rectangle that shows a whole texture, with `foot` at the middle of its bottom edge.
    pub fn card(&mut self, foot: Vec3, right: Vec3, up: Vec3) {
        let corners = [(0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (0.0, 0.0)]
            .map(|(u, v)| self.vertex(foot + right * (u - 0.5) + up * (1.0 - v), right.cross(up), vec2(u, v)));
        self.join(corners);
    }

    /// The solid swept by moving a quadrilateral along `depth`, which points behind it.
    pub fn prism(&mut self, front: [Vec3; 4], depth: Vec3) {
        self.facet(front);
        self.facet([3, 2, 1, 0].map(|i| front[i] + depth));
        for i in 0..4 {
            let (a, b) = (front[i], front[(i + 1) % 4]);
            self.facet([b, a, a + depth, b + depth]);
        }
    }

    pub fn cuboid(&mut self, min: impl Into<Vec3>, max: impl Into<Vec3>) {
        let (min, max) = (min.into(), max.into());
        let front = [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y)].map(|(x, y)| vec3(x, y, max.z));
        self.prism(front, Vec3::Z * (min.z - max.z));
    }

    /// Skins `rings` circles. `point` gives the position and normal from a ring and a unit direction round it.
    fn skin(&mut self, rings: usize, sides: u32, point: impl Fn(usize, Vec2) -> (Vec3, Vec3)) {
        for ring in 0..rings {
            for side in 0..=sides {
                let (position, normal) = point(ring, Vec2::from_angle(TAU * (side % sides) as f32 / sides as f32));
                let uv = vec2(side as f32 / sides as f32, 1.0 - ring as f32 / (rings - 1) as f32);
                let here = self.vertex(position, normal, uv);
                if ring > 0 && side > 0 {
                    self.join([here - sides - 2, here - sides - 1, here, here - 1]);
                }
            }
        }
    }

    /// Turns a profile of (radius, height), given from the bottom, about the vertical through `foot`.
    pub fn lathe(&mut self, foot: Vec3, profile: &[(f32, f32)], sides: u32) {
        let at = |ring: usize| Vec2::from(profile[ring.min(profile.len() - 1)]);
        self.skin(profile.len(), sides, |ring, round| {
            let outward = vec3(round.x, 0.0, -round.y);
            let slope = (at(ring + 1) - at(ring)).normalize_or_zero()
                + (at(ring) - at(ring.saturating_sub(1))).normalize_or_zero();
            (foot + outward * at(ring).x + Vec3::Y * at(ring).y, outward * slope.y - Vec3::Y * slope.x)
        });
    }

    /// A disc with square edges.
    pub fn drum(&mut self, foot: Vec3, radius: f32, height: f32, sides: u32) {
        for edge in [(0.0, 0.0), (radius, 0.0), (radius, height), (0.0, height)].windows(2) {
            self.lathe(foot, edge, sides);
        }
    }

    pub fn ball(&mut self, center: Vec3, radius: f32, sides: u32) {
        let arc = steps(sides / 2).map(|t| Vec2::from_angle((t - 0.5) * TAU / 2.0) * radius);
        self.lathe(center, &arc.map(|point| (point.x.max(0.0), point.y)).collect::<Vec<_>>(), sides);
    }

    /// An open-ended tube along `path`, whose radius goes evenly from the first of `radii` to the second.
    pub fn tube(&mut self, path: &[Vec3], radii: [f32; 2], sides: u32) {
        let last = path.len() - 1;
        let tangent = |i: usize| (path[(i + 1).min(last)] - path[i.saturating_sub(1)]).normalize();
        // Each ring starts from the one before, so that the tube does not twist.
        let mut across = tangent(0).any_orthonormal_vector();
        let mut frames = Vec::new();
        for i in 0..=last {
            across = across.reject_from_normalized(tangent(i)).normalize();
            frames.push((across, tangent(i).cross(across)));
        }
        self.skin(path.len(), sides, |i, round| {
            let normal = frames[i].0 * round.x + frames[i].1 * round.y;
            (path[i] + normal * (radii[0] + (radii[1] - radii[0]) * i as f32 / last as f32), normal)
        });
    }

    pub fn rod(&mut self, from: impl Into<Vec3>, to: impl Into<Vec3>, radius: f32) {
        self.tube(&[from.into(), to.into()], [radius; 2], 6);
    }

    /// A thin tube along `curve`, from 0 to 1.
    pub fn wire(&mut self, segments: u32, radius: f32, curve: impl Fn(f32) -> Vec3) {
        self.tube(&steps(segments).map(curve).collect::<Vec<_>>(), [radius; 2], 5);
    }
}

/// The ends of `count` equal steps from 0 to 1.
pub(super) fn steps(count: u32) -> impl Iterator<Item = f32> {
    (0..=count).map(move |step| step as f32 / count as f32)
}
