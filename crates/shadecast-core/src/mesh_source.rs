//! Meshes in the layouts that hosts keep them in.

use std::borrow::Cow;

use bytemuck::Pod;

use crate::error::{Error, require};
use crate::handle::MaskId;

/// One attribute of a mesh's vertices, as `f32`s in bytes that may hold other attributes too. It need not be aligned.
#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    bytes: &'a [u8],
    offset: usize,
    stride: usize,
}

impl<'a> Attribute<'a> {
    /// Vertex n's value starts at byte `offset` + n × `stride`. There are as many vertices as `bytes` has whole
    /// values for.
    pub fn new(bytes: &'a [u8], offset: usize, stride: usize) -> Self {
        Self { bytes, offset, stride }
    }

    fn read<T: Pod>(self, what: &'static str) -> Result<Vec<T>, Error> {
        require(self.stride >= size_of::<T>(), what, "their stride is less than the size of one")?;
        let from_first = self.bytes.get(self.offset..).unwrap_or_default();
        require(self.bytes.is_empty() || from_first.len() >= size_of::<T>(), what, "their bytes end before the first")?;
        let values = from_first.chunks(self.stride).filter_map(|vertex| vertex.get(..size_of::<T>()));
        Ok(values.map(bytemuck::pod_read_unaligned).collect())
    }
}

#[derive(Clone, Copy, Debug)]
enum Indices<'a> {
    None,
    Bits16(&'a [u16]),
    Bits32(&'a [u32]),
}

/// A list of triangles as the host has it, for `Shadows::add_mesh_from`.
#[derive(Clone, Copy, Debug)]
pub struct MeshSource<'a> {
    positions: Attribute<'a>,
    indices: Indices<'a>,
    cutout: Option<(Attribute<'a>, MaskId)>,
}

impl<'a> MeshSource<'a> {
    /// An opaque mesh with three `f32`s for each position. With no indices, each three vertices are a triangle.
    pub fn new(positions: Attribute<'a>) -> Self {
        Self { positions, indices: Indices::None, cutout: None }
    }

    /// Three 16-bit indices for each triangle.
    #[must_use]
    pub fn with_indices_u16(self, indices: &'a [u16]) -> Self {
        Self { indices: Indices::Bits16(indices), ..self }
    }

    /// Three 32-bit indices for each triangle.
    #[must_use]
    pub fn with_indices_u32(self, indices: &'a [u32]) -> Self {
        Self { indices: Indices::Bits32(indices), ..self }
    }

    /// Casts only where `mask` is solid. `uvs` has two `f32`s for each vertex, with (0, 0) at the mask's top left.
    #[must_use]
    pub fn with_cutout(self, uvs: Attribute<'a>, mask: MaskId) -> Self {
        Self { cutout: Some((uvs, mask)), ..self }
    }

    pub(crate) fn pack(self) -> Result<PackedMesh<'a>, Error> {
        let positions = self.positions.read("the mesh's positions")?;
        let indices = match self.indices {
            Indices::None => {
                let is_whole = positions.len().is_multiple_of(3);
                require(is_whole, "the mesh", "it has no indices, and its number of vertices is not a multiple of 3")?;
                (0..=u32::MAX).take(positions.len()).collect()
            }
            Indices::Bits16(indices) => indices.iter().copied().map(u32::from).collect(),
            Indices::Bits32(indices) => Cow::Borrowed(indices),
        };
        let cutout = match self.cutout {
            Some((uvs, mask)) => Some((uvs.read("the mesh's texture coordinates")?, mask)),
            None => None,
        };
        Ok(PackedMesh { positions, indices, cutout })
    }
}

/// The same with no gaps, and with 32-bit indices.
pub(crate) struct PackedMesh<'a> {
    pub positions: Vec<[f32; 3]>,
    pub indices: Cow<'a, [u32]>,
    pub cutout: Option<(Vec<[f32; 2]>, MaskId)>,
}

#[cfg(test)]
mod tests {
    use super::*;

    const POSITIONS: [[f32; 3]; 3] = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]];

    /// Each position after `before` bytes of something else, and followed by `after` more.
    fn interleaved(before: usize, after: usize) -> Vec<u8> {
        let vertex = |position| [&vec![0xFF; before], bytemuck::bytes_of(position), &vec![0xFF; after]].concat();
        POSITIONS.iter().flat_map(vertex).collect()
    }

    #[test]
    fn positions_are_found_at_any_offset_and_stride_with_or_without_the_last_padding() {
        for (before, after) in [(0, 0), (1, 0), (0, 7), (13, 20)] {
            let bytes = interleaved(before, after);
            for bytes in [&bytes[..], &bytes[..bytes.len() - after]] {
                let source = MeshSource::new(Attribute::new(bytes, before, before + 12 + after));
                let packed = source.pack().unwrap();
                assert_eq!((&packed.positions[..], &packed.indices[..]), (&POSITIONS[..], &[0, 1, 2][..]));
                assert_eq!(*source.with_indices_u16(&[2, 1, u16::MAX]).pack().unwrap().indices, [2, 1, 65535]);
            }
        }
    }

    #[test]
    fn a_layout_that_cannot_be_is_refused_with_its_cause() {
        let bytes = interleaved(0, 0);
        let cases = [(0, 0, "stride"), (0, 11, "stride"), (25, 12, "end"), (usize::MAX, 12, "end"), (12, 12, "of 3")];
        for (offset, stride, cause) in cases {
            let error = MeshSource::new(Attribute::new(&bytes, offset, stride)).pack().err().unwrap();
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}
