//! A checked mesh, cut into parts that can be culled one by one.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::OnceLock;

use glam::Vec3;

use super::solid::is_solid;
use crate::MaskId;
use crate::error::{Error, finite, require};
use crate::handle::fresh_stamp;
use crate::math::Aabb;

/// The most triangles in a mesh that is kept whole, and so always takes one draw.
const WHOLE_TRIANGLES: usize = 1024;
/// The most triangles in a part of a larger mesh. Fewer would cull more closely, and take more draw calls.
const PART_TRIANGLES: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub triangles: Range<u32>,
    pub bounds: Aabb,
}

/// A mesh as back ends upload it.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// The vertices, in mesh space.
    pub positions: Vec<[f32; 3]>,
    /// The triangles, reordered so that each part's are together.
    pub triangles: Vec<[u32; 3]>,
    /// Texture coordinates for each vertex, and the mask that they index.
    pub cutout: Option<(Vec<[f32; 2]>, MaskId)>,
    /// Changes whenever the positions do.
    pub revision: u64,
    /// Whether the positions have changed since the mesh was added.
    pub deforms: bool,
    /// Whether the host draws it. It then has no triangles, and its positions are two corners of a box round it.
    pub(crate) hosted: bool,
    /// Whether its back faces are all hidden from outside.
    pub(crate) solid: bool,
    pub(crate) parts: Vec<Part>,
    /// Boxes round runs of neighbouring parts, each with about as many triangles as a whole mesh may have.
    pub(crate) coarse_bounds: Vec<Aabb>,
    pub(crate) bounds: Aabb,
    /// The slots of this mesh's casters.
    pub(crate) users: BTreeSet<u32>,
    weld: OnceLock<Weld>,
}

/// Which vertices count as one. It holds from pose to pose, until two of them part.
#[derive(Clone, Debug)]
pub(crate) struct Weld {
    /// For each vertex, the first that was at the same position.
    pub first: Vec<u32>,
    /// Tells one weld from another.
    pub revision: u64,
}

impl Mesh {
    pub(crate) fn new(
        positions: &[[f32; 3]],
        indices: &[u32],
        cutout: Option<(&[[f32; 2]], MaskId)>,
    ) -> Result<Self, Error> {
        finite("a vertex position", positions.as_flattened())?;
        let (triangles, rest) = indices.as_chunks::<3>();
        require(rest.is_empty(), "the mesh", "its number of indices is not a multiple of 3")?;
        if let Some(&index) = indices.iter().find(|index| **index as usize >= positions.len()) {
            return Err(Error::IndexOutOfRange { index, vertices: positions.len() });
        }
        if let Some((uvs, _)) = cutout {
            finite("a texture coordinate", uvs.as_flattened())?;
            require(uvs.len() == positions.len(), "the mesh", "it needs texture coordinates for each vertex")?;
        }

        let mut mesh = Self {
            positions: positions.to_vec(),
            triangles: triangles.to_vec(),
            cutout: cutout.map(|(uvs, mask)| (uvs.to_vec(), mask)),
            revision: 0,
            deforms: false,
            hosted: false,
            solid: false,
            parts: Vec::new(),
            coarse_bounds: Vec::new(),
            bounds: Aabb::EMPTY,
            users: BTreeSet::new(),
            weld: OnceLock::new(),
        };
        let centre = |triangle| Aabb::around(mesh.corners(triangle)).centre();
        let mut order: Vec<_> = (0..triangles.len() as u32).map(|triangle| (triangle, centre(triangle))).collect();
        let most = if order.len() > WHOLE_TRIANGLES { PART_TRIANGLES } else { WHOLE_TRIANGLES };
        divide(&mut order, 0, most, &mut mesh.parts);
        mesh.triangles = order.iter().map(|(triangle, _)| triangles[*triangle as usize]).collect();
        mesh.solid = is_solid(&mesh);
        mesh.measure();
        Ok(mesh)
    }

    pub(crate) fn hosted(corners: [[f32; 3]; 2]) -> Result<Self, Error> {
        let parts = vec![Part { triangles: 0..0, bounds: Aabb::EMPTY }];
        let mut mesh = Self { hosted: true, parts, ..Self::new(&corners, &[], None)? };
        mesh.measure();
        Ok(mesh)
    }

    pub(crate) fn set_positions(&mut self, positions: &[[f32; 3]]) {
        self.positions.copy_from_slice(positions);
        (self.deforms, self.solid) = (true, false);
        let is_torn =
            |weld: &Weld| weld.first.iter().zip(positions).any(|(first, at)| positions[*first as usize] != *at);
        if self.weld.get().is_some_and(is_torn) {
            self.weld.take();
        }
        self.measure();
    }

    /// The triangles to draw. Exporters split vertices for normals and seams, which depth does not need, so
    /// an opaque mesh shares them again until it deforms.
    pub fn drawn_triangles(&self) -> Vec<[u32; 3]> {
        if self.deforms || self.cutout.is_some() {
            return self.triangles.clone();
        }
        let welded = &self.weld().first;
        self.triangles.iter().map(|corners| corners.map(|vertex| welded[vertex as usize])).collect()
    }

    pub(crate) fn weld(&self) -> &Weld {
        self.weld.get_or_init(|| {
            let mut first_at = HashMap::with_capacity(self.positions.len());
            // Adding zero makes -0 equal to 0.
            let key = |position: &[f32; 3]| position.map(|value| (value + 0.0).to_bits());
            let first = (0..).zip(&self.positions).map(|(index, at)| *first_at.entry(key(at)).or_insert(index));
            Weld { first: first.collect(), revision: fresh_stamp() }
        })
    }

    pub(crate) fn corners(&self, triangle: u32) -> [Vec3; 3] {
        self.triangles[triangle as usize].map(|vertex| self.positions[vertex as usize].into())
    }

    fn measure(&mut self) {
        for index in 0..self.parts.len() {
            let corners = self.parts[index].triangles.clone().flat_map(|triangle| self.corners(triangle));
            self.parts[index].bounds = match self.hosted {
                true => Aabb::around(self.positions.iter().copied().map(Vec3::from)),
                false => Aabb::around(corners),
            };
        }
        let around = |parts: &[Part]| parts.iter().fold(Aabb::EMPTY, |all, part| all.union(part.bounds));
        self.coarse_bounds = self.parts.chunks(WHOLE_TRIANGLES / PART_TRIANGLES).map(around).collect();
        self.bounds = around(&self.parts);
        self.revision = fresh_stamp();
    }
}

/// Halves the triangles along their longest axis until each group has at most `most`, and makes those parts.
fn divide(triangles: &mut [(u32, Vec3)], first: u32, most: usize, parts: &mut Vec<Part>) {
    if triangles.len() > most {
        let axis = Aabb::around(triangles.iter().map(|(_, centre)| *centre)).size().max_position();
        let middle = triangles.len() / 2;
        triangles.select_nth_unstable_by(middle, |a, b| a.1[axis].total_cmp(&b.1[axis]));
        let (low, high) = triangles.split_at_mut(middle);
        divide(low, first, most, parts);
        divide(high, first + middle as u32, most, parts);
    } else if !triangles.is_empty() {
        // The host's order is likely to suit the vertex cache.
        triangles.sort_unstable_by_key(|(triangle, _)| *triangle);
        parts.push(Part { triangles: first..first + triangles.len() as u32, bounds: Aabb::EMPTY });
    }
}
