//! Builds meshes from simple solids.

use glam::{Vec2, Vec3, vec2};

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

    fn vertex(&mut self, position: Vec3, normal: Vec3, uv: Vec2) {
        self.mesh.positions.push(position.into());
        self.mesh.normals.push(normal.into());
        self.mesh.uvs.push(uv.into());
    }

    /// A parallelogram that faces along `right × up`, with texture coordinates in world units.
    pub fn quad(&mut self, corner: Vec3, right: Vec3, up: Vec3) {
        let first = self.mesh.positions.len() as u32;
        for position in [corner, corner + right, corner + right + up, corner + up] {
            let uv = vec2(position.dot(right.normalize()), -position.dot(up.normalize()));
            self.vertex(position, right.cross(up).normalize(), uv);
        }
        self.mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|i| first + i));
    }

    pub fn cuboid(&mut self, min: Vec3, max: Vec3) {
        let size = max - min;
        let (x, y, z) = (Vec3::X * size.x, Vec3::Y * size.y, Vec3::Z * size.z);
        self.quad(min + z, x, y);
        self.quad(min + x, -x, y);
        self.quad(min + x + z, -z, y);
        self.quad(min, z, y);
        self.quad(min + y + z, x, -z);
        self.quad(min, x, z);
    }
}
