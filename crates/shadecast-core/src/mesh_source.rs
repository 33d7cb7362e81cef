//! Meshes in the layouts that hosts keep them in.

use std::borrow::Cow;

use bytemuck::Pod;
use glam::Vec4;

use crate::error::{Error, finite, require, same_length};
use crate::handle::MaskId;
use crate::mask::Tint;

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

/// The joints that move each vertex, four to a set, and set after set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Skin<'a> {
    pub joint_count: usize,
    joints: &'a [[u16; 4]],
    weights: &'a [[f32; 4]],
}

/// A list of triangles as the host has it, for `Shadows::add_mesh_from` and [`PreparedMesh`](crate::PreparedMesh).
#[derive(Clone, Copy, Debug)]
pub struct MeshSource<'a> {
    positions: Attribute<'a>,
    indices: Indices<'a>,
    cutout: Option<(Attribute<'a>, MaskId)>,
    glass: Option<[f32; 4]>,
    volume: Option<Medium>,
    colors: Option<Attribute<'a>>,
    skin: Option<Skin<'a>>,
    morph_targets: &'a [&'a [[f32; 3]]],
    backs: BackFaces,
    tolerance: f32,
}

/// The arguments of [`MeshSource::with_volume`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Medium {
    pub color: [f32; 3],
    pub distance: f32,
    pub thickness: f32,
}

/// What a mesh's back faces do. By default they cast and are seen, as front faces are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BackFaces {
    pub cast_nothing: bool,
    /// Whether the host culls them from its pictures.
    pub are_unseen: bool,
}

impl BackFaces {
    /// Whether a ray must be able to tell them from front faces.
    pub fn differ(self) -> bool {
        self.cast_nothing || self.are_unseen
    }
}

impl<'a> MeshSource<'a> {
    /// An opaque mesh with three `f32`s for each position. With no indices, each three vertices are a triangle.
    pub fn new(positions: Attribute<'a>) -> Self {
        let (cutout, glass, volume, colors, skin, morph_targets, backs, tolerance) = Default::default();
        Self { positions, indices: Indices::None, cutout, glass, volume, colors, skin, morph_targets, backs, tolerance }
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

    /// Casts only with the triangles that face a light, as a renderer's maps do when it culls back faces. A lamp then shines
    /// out of its bulb, and a sun into a sky dome. A triangle abc faces along (b − a) × (c − a) in the mesh's space, even if
    /// its caster is mirrored. By default both sides cast.
    #[must_use]
    pub fn with_one_side(self) -> Self {
        Self { backs: BackFaces { cast_nothing: true, ..self.backs }, ..self }
    }

    /// Says that your cameras cull the mesh's back faces, as [`with_one_side`](Self::with_one_side) defines them. They
    /// still cast, even within 1/8 pixel of the surface beneath, where a ray otherwise takes them for that surface.
    /// Scanned meshes have such folds. A back face that you do draw may then shadow itself.
    #[must_use]
    pub fn with_unseen_backs(self) -> Self {
        Self { backs: BackFaces { are_unseen: true, ..self.backs }, ..self }
    }

    /// Says how far the surface that you draw may be from this mesh, in the mesh's units. Give it for another level of detail,
    /// or for rounded vertices. The mesh then casts nothing on a surface within that distance of it. The default is 0.
    ///
    /// Under `exact` and `area`, other casters keep their contact shadows. A map cannot tell casters apart, so under the other
    /// filters every shadow starts that much later.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f32) -> Self {
        Self { tolerance, ..self }
    }

    /// Casts only where `mask` is solid. `uvs` has two `f32`s for each vertex, with (0, 0) at the mask's top left.
    /// On [glass](Self::with_glass), the mask is also its texture.
    #[must_use]
    pub fn with_cutout(self, uvs: Attribute<'a>, mask: MaskId) -> Self {
        Self { cutout: Some((uvs, mask)), ..self }
    }

    /// Makes the mesh translucent. Each triangle multiplies light by 1 − alpha + alpha × colour. The RGBA is `color`,
    /// linear from 0 to 1, times any [vertex colours](Self::with_vertex_colors) and [mask](Self::with_cutout).
    ///
    /// So `[1.0, 0.2, 0.2, 1.0]` is red glass, and `[0.0, 0.0, 0.0, 0.3]` a veil that stops 30% of the light. The first glass
    /// changes `Shadows::shader_key`, since shaders for a scene with none leave its code out.
    ///
    /// Faces that lie back to back in the mesh count once. If the two sides are two meshes, give each
    /// [`with_one_side`](Self::with_one_side).
    #[must_use]
    pub fn with_glass(self, color: [f32; 4]) -> Self {
        Self { glass: Some(color), ..self }
    }

    /// Fills the mesh with glass that absorbs by Beer's law, as glTF's `KHR_materials_volume` does. White light has
    /// this linear `color` after `distance` world units. The faces are clear, unless [tinted](Self::with_glass).
    ///
    /// Rays measure their own path through a mesh that is closed and faces outwards. For any other mesh, and under the filters
    /// that cast no rays, the path is `thickness`. That is in the mesh's units, and grows with the caster's mean scale. The first
    /// volume changes `Shadows::shader_key`, as the first glass does.
    #[must_use]
    pub fn with_volume(self, color: [f32; 3], distance: f32, thickness: f32) -> Self {
        Self { glass: self.glass.or(Some([1.0; 4])), volume: Some(Medium { color, distance, thickness }), ..self }
    }

    /// Four `f32`s for each vertex: linear RGBA, from 0 to 1. A mesh that is not glass takes only the alpha, which multiplies
    /// its mask's. With no mask, it is cut at a half.
    ///
    /// Under `exact`, the first cut-out with any alpha below 1 changes `Shadows::shader_key`, as glass does.
    #[must_use]
    pub fn with_vertex_colors(self, colors: Attribute<'a>) -> Self {
        Self { colors: Some(colors), ..self }
    }

    /// The colour of each vertex, multiplied by the glass's. `None` if the mesh needs no colours.
    fn tint(self, vertices: usize) -> Result<Option<Tinted>, Error> {
        let own = self.colors.map(|colors| colors.read::<[f32; 4]>("the mesh's vertex colours")).transpose()?;
        if let Some(colors) = &own {
            same_length("vertex colours", colors.len(), vertices)?;
            finite("a vertex colour", colors.as_flattened())?;
        }
        finite("the glass's colour", self.glass.as_slice().as_flattened())?;
        let (tint, factor) = match self.glass {
            Some(color) => (Tint::Glass, color),
            None if own.iter().flatten().any(|color| color[3] < 1.0) => (Tint::Cutout, [0.0, 0.0, 0.0, 1.0]),
            None => return Ok(None),
        };
        let unit = |color: [f32; 4]| Vec4::from(color).clamp(Vec4::ZERO, Vec4::ONE);
        let mut colors = own.unwrap_or_else(|| vec![[1.0; 4]; vertices]);
        colors.iter_mut().for_each(|color| *color = (unit(*color) * unit(factor)).into());
        Ok(Some((tint, colors)))
    }

    /// Binds the vertices to a skeleton of `joint_count` joints, which `Shadows::set_joints` poses for each caster.
    ///
    /// A vertex goes to Σ weight × joint × position. The weights are not negative, and are used as they are, so give
    /// those that your own shader uses. A joint with no weight is ignored. For over four joints to a vertex, follow the
    /// first four of every vertex with the next four of every vertex, and so on.
    #[must_use]
    pub fn with_skin(self, joint_count: usize, joints: &'a [[u16; 4]], weights: &'a [[f32; 4]]) -> Self {
        Self { skin: Some(Skin { joint_count, joints, weights }), ..self }
    }

    /// Adds morph targets, which `Shadows::set_morph_weights` blends for each caster. Each has an offset for every
    /// vertex, or is empty if it moves none. They apply before the skin.
    #[must_use]
    pub fn with_morph_targets(self, morph_targets: &'a [&'a [[f32; 3]]]) -> Self {
        Self { morph_targets, ..self }
    }

    pub(crate) fn pack(self) -> Result<PackedMesh<'a>, Error> {
        let positions: Vec<_> = self.positions.read("the mesh's positions")?;
        let indices = match self.indices {
            Indices::None => {
                let is_whole = positions.len().is_multiple_of(3);
                require(is_whole, "the mesh", "it has no indices, and its number of vertices is not a multiple of 3")?;
                (0..=u32::MAX).take(positions.len()).collect()
            }
            Indices::Bits16(indices) => indices.iter().copied().map(u32::from).collect(),
            Indices::Bits32(indices) => Cow::Borrowed(indices),
        };
        let read_uvs = |(uvs, mask): (Attribute<'_>, _)| Ok((uvs.read("the mesh's texture coordinates")?, mask));
        Ok(PackedMesh {
            cutout: self.cutout.map(read_uvs).transpose()?,
            tint: self.tint(positions.len())?,
            positions,
            indices,
            volume: self.volume,
            skin: self.skin,
            morph_targets: self.morph_targets,
            backs: self.backs,
            tolerance: self.tolerance,
        })
    }
}

/// A kind of tint, and a colour for each vertex.
type Tinted = (Tint, Vec<[f32; 4]>);

/// A mesh's vertices with no gaps, and its indices in 32 bits.
#[derive(Default)]
pub(crate) struct PackedMesh<'a> {
    pub positions: Vec<[f32; 3]>,
    pub indices: Cow<'a, [u32]>,
    pub cutout: Option<(Vec<[f32; 2]>, MaskId)>,
    pub tint: Option<Tinted>,
    pub volume: Option<Medium>,
    pub skin: Option<Skin<'a>>,
    pub morph_targets: &'a [&'a [[f32; 3]]],
    pub backs: BackFaces,
    pub tolerance: f32,
}

impl<'a> PackedMesh<'a> {
    #[cfg(test)]
    pub fn new(positions: &[[f32; 3]], indices: &'a [u32]) -> Self {
        Self { positions: positions.into(), indices: indices.into(), ..Self::default() }
    }

    pub fn check(&self) -> Result<(), Error> {
        let vertices = self.positions.len();
        finite("a vertex position", self.positions.as_flattened())?;
        finite("the mesh's tolerance", &[self.tolerance])?;
        require(self.tolerance >= 0.0, "the mesh's tolerance", "it is negative")?;
        if let Some(Medium { color, distance, thickness }) = self.volume {
            finite("the volume", color.iter().chain([&thickness]))?;
            require(distance > 0.0, "the volume's distance", "it is not above 0")?;
            require(thickness >= 0.0, "the volume's thickness", "it is negative")?;
        }
        require(self.indices.len().is_multiple_of(3), "the mesh", "its number of indices is not a multiple of 3")?;
        if let Some(&index) = self.indices.iter().find(|index| **index as usize >= vertices) {
            return Err(Error::IndexOutOfRange { index, vertices });
        }
        if let Some((uvs, _)) = &self.cutout {
            finite("a texture coordinate", uvs.as_flattened())?;
            require(uvs.len() == vertices, "the mesh", "it needs texture coordinates for each vertex")?;
        }
        for offsets in self.morph_targets.iter().filter(|offsets| !offsets.is_empty()) {
            same_length("a morph target's offsets", offsets.len(), vertices)?;
            finite("a morph target", offsets.as_flattened())?;
        }
        self.skin.map_or(Ok(()), |skin| skin.check(vertices))
    }

    pub fn is_rigged(&self) -> bool {
        self.skin.is_some() || !self.morph_targets.is_empty()
    }

    /// The joints that have any weight at a vertex.
    pub fn influences(&self, vertex: usize) -> impl Iterator<Item = (u16, f32)> {
        let (joints, weights) = self.skin.map_or((&[][..], &[][..]), |skin| (skin.joints, skin.weights));
        let sets = (vertex..joints.len()).step_by(self.positions.len());
        sets.flat_map(|set| joints[set].into_iter().zip(weights[set])).filter(|(_, weight)| *weight > 0.0)
    }

    /// Whether two vertices that start in one place stay together in every pose.
    pub fn moves_alike(&self, a: usize, b: usize) -> bool {
        self.influences(a).eq(self.influences(b)) && self.morph_targets.iter().all(|it| it.get(a) == it.get(b))
    }
}

impl Skin<'_> {
    fn check(self, vertices: usize) -> Result<(), Error> {
        require((1..=1 << 16).contains(&self.joint_count), "the skin", "it must have from 1 to 65,536 joints")?;
        let sets = self.joints.len().div_ceil(vertices.max(1)).max(1);
        same_length("sets of four joints", self.joints.len(), sets * vertices)?;
        same_length("sets of four weights", self.weights.len(), self.joints.len())?;
        let weights = self.weights.as_flattened();
        finite("a joint's weight", weights)?;
        require(weights.iter().all(|weight| *weight >= 0.0), "a joint's weight", "it is negative")?;
        let is_missing = |(joint, weight): &(&u16, &f32)| **weight > 0.0 && usize::from(**joint) >= self.joint_count;
        match self.joints.as_flattened().iter().zip(weights).find(is_missing) {
            Some((&joint, _)) => Err(Error::JointOutOfRange { joint, joints: self.joint_count }),
            None => Ok(()),
        }
    }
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
