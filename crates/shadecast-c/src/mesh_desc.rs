//! A mesh as a C host describes it, and its way to a `MeshSource`.

use std::ffi::c_void;

use bytemuck::{Pod, cast_slice};
use shadecast_d3d11::{Attribute, MeshSource};
use windows::Win32::Graphics::Dxgi::Common::*;

use crate::handles::ShadecastMask;
use crate::memory::{array, growable, known_flags, read, rows};
use crate::result::{Failure, Result};

/// For `ShadecastMeshDesc::flags`: the mesh is translucent, in `glass_color`. The first glass changes the shader key.
pub const SHADECAST_MESH_GLASS: u32 = 1;
/// For `ShadecastMeshDesc::flags`: only the triangles that face a light cast, so a lamp shines out of its bulb.
/// Triangle abc faces along cross(b - a, c - a), which is its clockwise side in a left-handed world.
pub const SHADECAST_MESH_ONE_SIDED: u32 = 2;
/// For `ShadecastMeshDesc::flags`: your cameras cull its back faces. They still cast, and do so even within 1/8 pixel of
/// the surface beneath, as in the folds of a scan. A back face that you do draw may then shadow itself.
pub const SHADECAST_MESH_UNSEEN_BACKS: u32 = 4;

/// One attribute of a mesh's vertices, in memory that may hold other attributes too. It need not be aligned.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ShadecastAttribute {
    /// The first vertex's value.
    pub data: *const c_void,
    /// The bytes from one vertex's value to the next. 0 means that they have no gaps.
    pub stride: usize,
}

impl ShadecastAttribute {
    /// # Safety
    /// `data` is null, or has `width` of `T` for each vertex.
    pub(crate) unsafe fn read<T: Pod>(self, vertices: u32, width: u32, name: &str) -> Result<Vec<T>> {
        // SAFETY: the caller's promise.
        unsafe { rows(self.data.cast(), [vertices, width], self.stride, name) }
    }
}

/// A list of triangles. Only `vertex_count` and `positions` are needed, and what is left zero is not used.
#[repr(C)]
pub struct ShadecastMeshDesc {
    /// The structure's `sizeof`.
    pub struct_size: u32,
    /// Any of SHADECAST_MESH_*.
    pub flags: u32,
    /// The number of values in each attribute.
    pub vertex_count: u32,
    /// The number of indices: three for each triangle. With 0 and no `indices`, each three vertices are a triangle.
    pub index_count: u32,
    /// DXGI_FORMAT_R16_UINT or DXGI_FORMAT_R32_UINT, if there are indices.
    pub index_format: DXGI_FORMAT,
    /// The joints of the skeleton that `shadecast_set_joints` poses, up to 65,536. With 0 the mesh has no skin.
    pub joint_count: u32,
    /// The joints that move each vertex: a multiple of 4. 0 means 4.
    pub joints_per_vertex: u32,
    /// The number of `morph_targets`.
    pub morph_target_count: u32,
    /// The triangles' vertices: `index_count` indices in `index_format`.
    pub indices: *const c_void,
    /// Three floats for each vertex.
    pub positions: ShadecastAttribute,
    /// With a mask, two floats for each vertex. (0, 0) is the mask's top left.
    pub uvs: ShadecastAttribute,
    /// Four floats for each vertex: linear RGBA, from 0 to 1. A mesh that is not glass takes only the alpha, which
    /// multiplies its mask's, or with no mask is cut at a half. The first alpha below 1 can change the shader key.
    pub colors: ShadecastAttribute,
    /// With a skin, `joints_per_vertex` of `uint16_t` for each vertex.
    pub joints: ShadecastAttribute,
    /// With a skin, a float for each of a vertex's `joints`. Weights must not be negative. The library does not
    /// normalise them, so give those that your own shader uses.
    pub weights: ShadecastAttribute,
    /// For each target, an offset of three floats for every vertex with no gaps, or NULL if it moves none. They apply
    /// before the skin.
    pub morph_targets: *const *const f32,
    /// The mesh casts only where this mask is solid. On glass the mask also colours the light.
    pub mask: ShadecastMask,
    /// With SHADECAST_MESH_GLASS, linear RGBA from 0 to 1, which `colors` and the mask multiply. Each triangle that
    /// light crosses multiplies it by 1 - alpha + alpha * colour. So {1, 0.2, 0.2, 1} is red glass, and {0, 0, 0, 0.3}
    /// stops 30% of the light.
    pub glass_color: [f32; 4],
    /// How far the surface that you draw may be from this mesh, in the mesh's units, as for another level of detail or
    /// rounded vertices. The mesh casts nothing on a surface within that distance of it.
    pub tolerance: f32,
    /// The linear colour of white light after `volume_distance` inside the mesh. With that distance above 0, the mesh
    /// is full of glass that absorbs by Beer's law.
    pub volume_color: [f32; 3],
    /// The distance inside the glass after which white light has `volume_color`, in world units.
    pub volume_distance: f32,
    /// The glass's thickness, in the mesh's units. It stands for the light's path where no ray measures that: in a mesh
    /// that is not closed, and under the filters that cast no rays.
    pub volume_thickness: f32,
}
growable!(ShadecastMeshDesc, glass_color);

/// The joints and their weights, four to a set.
type Skin = (Vec<[u16; 4]>, Vec<[f32; 4]>);

/// A copy of all that a description points at.
pub(crate) struct MeshData {
    desc: ShadecastMeshDesc,
    positions: Vec<[f32; 3]>,
    indices: Option<Vec<u32>>,
    uvs: Option<Vec<[f32; 2]>>,
    colors: Option<Vec<[f32; 4]>>,
    skin: Option<Skin>,
    morph_targets: Vec<Vec<[f32; 3]>>,
}

impl MeshData {
    /// # Safety
    /// `desc` is null or of the size that it states, and each of its pointers is null or has what the header asks for.
    pub unsafe fn read(desc: *const ShadecastMeshDesc) -> Result<Self> {
        // SAFETY: the caller's promise covers the structure and every array that it points at.
        unsafe {
            let desc = read(desc, "desc")?;
            known_flags(
                desc.flags,
                SHADECAST_MESH_GLASS | SHADECAST_MESH_ONE_SIDED | SHADECAST_MESH_UNSEEN_BACKS,
                "desc->flags",
            )?;
            let (vertices, has_colors) = (desc.vertex_count, !desc.colors.data.is_null());
            Ok(Self {
                positions: desc.positions.read(vertices, 1, "desc->positions")?,
                indices: (desc.index_count > 0 || !desc.indices.is_null()).then(|| indices(&desc)).transpose()?,
                uvs: (desc.mask.id != 0).then(|| desc.uvs.read(vertices, 1, "desc->uvs")).transpose()?,
                colors: has_colors.then(|| desc.colors.read(vertices, 1, "desc->colors")).transpose()?,
                skin: (desc.joint_count > 0).then(|| skin(&desc)).transpose()?,
                morph_targets: morph_targets(&desc)?,
                desc,
            })
        }
    }

    pub fn with_source<T>(&self, action: impl FnOnce(MeshSource<'_>) -> T) -> T {
        let morph_targets: Vec<_> = self.morph_targets.iter().map(Vec::as_slice).collect();
        let mut source = MeshSource::new(packed(&self.positions)).with_morph_targets(&morph_targets);
        if let Some(indices) = &self.indices {
            source = source.with_indices_u32(indices);
        }
        if let Some(uvs) = &self.uvs {
            source = source.with_cutout(packed(uvs), self.desc.mask.into());
        }
        if let Some(colors) = &self.colors {
            source = source.with_vertex_colors(packed(colors));
        }
        if let Some((joints, weights)) = &self.skin {
            source = source.with_skin(self.desc.joint_count as usize, joints, weights);
        }
        if self.desc.flags & SHADECAST_MESH_GLASS != 0 {
            source = source.with_glass(self.desc.glass_color);
        }
        if self.desc.volume_distance != 0.0 {
            source = source.with_volume(self.desc.volume_color, self.desc.volume_distance, self.desc.volume_thickness);
        }
        if self.desc.flags & SHADECAST_MESH_ONE_SIDED != 0 {
            source = source.with_one_side();
        }
        if self.desc.flags & SHADECAST_MESH_UNSEEN_BACKS != 0 {
            source = source.with_unseen_backs();
        }
        action(source.with_tolerance(self.desc.tolerance))
    }
}

fn packed<T: Pod>(values: &[T]) -> Attribute<'_> {
    Attribute::new(cast_slice(values), 0, size_of::<T>())
}

/// # Safety
/// `desc` meets the conditions of [`MeshData::read`].
unsafe fn indices(desc: &ShadecastMeshDesc) -> Result<Vec<u32>> {
    let (first, count, name) = (desc.indices.cast(), desc.index_count, "desc->indices");
    match desc.index_format {
        // SAFETY: the caller's promise.
        DXGI_FORMAT_R16_UINT => Ok(unsafe { array::<u16>(first, count, name) }?.into_iter().map(u32::from).collect()),
        // SAFETY: the caller's promise.
        DXGI_FORMAT_R32_UINT => unsafe { array(first, count, name) },
        DXGI_FORMAT(other) => {
            Err(Failure::invalid(format!("`desc->index_format` is {other}, which is not R16_UINT or R32_UINT")))
        }
    }
}

/// # Safety
/// `desc` meets the conditions of [`MeshData::read`].
unsafe fn skin(desc: &ShadecastMeshDesc) -> Result<Skin> {
    /// A host keeps a vertex's sets together. The back end takes every vertex's first set, then every vertex's second.
    fn by_set<T: Copy>(by_vertex: Vec<T>, sets: u32) -> Vec<T> {
        let sets = (sets as usize).min(by_vertex.len());
        (0..sets).flat_map(|set| by_vertex[set..].iter().step_by(sets).copied()).collect()
    }

    let (vertices, joints) = (desc.vertex_count, desc.joints_per_vertex);
    if !joints.is_multiple_of(4) {
        return Err(Failure::invalid(format!("`desc->joints_per_vertex` is {joints}, which is not a multiple of 4")));
    }
    let sets = (joints / 4).max(1);
    // SAFETY: the caller's promise.
    let (joints, weights) = unsafe {
        (desc.joints.read(vertices, sets, "desc->joints")?, desc.weights.read(vertices, sets, "desc->weights")?)
    };
    Ok((by_set(joints, sets), by_set(weights, sets)))
}

/// # Safety
/// `desc` meets the conditions of [`MeshData::read`].
unsafe fn morph_targets(desc: &ShadecastMeshDesc) -> Result<Vec<Vec<[f32; 3]>>> {
    let name = "desc->morph_targets";
    // SAFETY: the caller's promise, for the list and for each target that is not null.
    unsafe {
        let addresses = array::<usize>(desc.morph_targets.cast(), desc.morph_target_count, name)?;
        let offsets = |address| match address {
            0 => Ok(Vec::new()),
            _ => array(std::ptr::with_exposed_provenance(address), desc.vertex_count, name),
        };
        addresses.into_iter().map(offsets).collect()
    }
}
