//! What a back end does to keep its device in step with the scene.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::QueryBuild;
use crate::handle::MeshId;

/// One change to the buffers or to the geometry. Offsets and sizes are in bytes, and are multiples of 4.
#[derive(Clone, Debug)]
pub enum Step {
    /// Frees every buffer, the geometry, and any acceleration structures.
    FreeAll,
    /// Makes a buffer, in place of any with that id.
    Create {
        /// Its id.
        buffer: BufferId,
        /// Its size, which is not 0.
        size: u64,
    },
    /// Makes a buffer in place of any with that id, and keeps what fits of its contents.
    Resize {
        /// Its id. It is one that only ray queries use.
        buffer: BufferId,
        /// Its size, which is not 0.
        size: u64,
    },
    /// Frees a buffer.
    Free(BufferId),
    /// Gives the geometry this many rows of [`Lookup::geometry_width`](crate::backend::Lookup::geometry_width), and
    /// keeps what those rows held. With 0 there is none.
    ResizeGeometry(u32),
    /// Uploads into a buffer.
    Write {
        /// The target.
        to: Place,
        /// What to put there.
        bytes: Bytes,
    },
    /// Uploads into the geometry.
    WriteGeometry {
        /// The first texel, counted row after row.
        address: u32,
        /// Whole texels.
        bytes: Bytes,
    },
    /// Copies between two buffers.
    Copy {
        /// The source.
        from: Place,
        /// The target.
        to: Place,
        /// How much.
        size: u64,
    },
    /// Runs a [`Kernel`], which reads [`BufferId::Work`] and may write the geometry.
    Dispatch {
        /// The entry point.
        kernel: Kernel,
        /// The other buffer that it reads.
        input: BufferId,
        /// The buffer that it reads and writes.
        output: BufferId,
        /// The word of the work buffer at which its spans start.
        first_span: u32,
        /// Where the work buffer has `first_span` too, for a back end to bind as 16 bytes of constants.
        constants: u32,
        /// The number of spans, each of which takes one workgroup.
        spans: u32,
    },
    /// Builds the device's acceleration structures. It comes only on a device that has ray queries.
    BuildQueries(QueryBuild),
}

/// Names a buffer on the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BufferId {
    /// The vertex buffer, of three `f32`s each, of a mesh that the GPU does not deform. Steps copy from it.
    Positions(MeshId),
    /// The vertex buffer of a cut-out or glass: two `f32`s of texture coordinates each and, with a
    /// [tint](crate::backend::Draw::tint), four of colour after them.
    Attributes(MeshId),
    /// A mesh's 16-bit index buffer.
    Indices(MeshId),
    /// A page of what moves meshes' vertices, and of how to refit them. Compute shaders read it.
    Rigs(u32),
    /// A page of the vertices that compute shaders write, and draws read. No step copies from it or to it.
    Poses(u32),
    /// The one that the host gave for a mesh's vertices. Steps copy from it, and never make or free it.
    Host(MeshId),
    /// The compute shaders' jobs, which they only read. Steps copy to it.
    Work,
    /// What acceleration structures are built from, and ray queries read. Steps and compute shaders write it.
    Triangles,
}

/// A buffer, and an offset in it.
pub type Place = (BufferId, u64);

/// The entry points of `passes/pose.wgsl` and `passes/refit.wgsl`, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kernel {
    /// Poses vertices.
    Skin,
    /// Picks vertices out of the host's buffer.
    Gather,
    /// Copies words, so that many small changes take one upload.
    Copy,
    /// Writes edges.
    Edges,
    /// Writes leaves.
    Leaves,
    /// Writes one level of inner nodes.
    Nodes,
}

impl Kernel {
    /// Every one.
    pub const ALL: [Self; 6] = [Self::Skin, Self::Gather, Self::Copy, Self::Edges, Self::Leaves, Self::Nodes];

    /// Its function's name.
    pub fn entry_point(self) -> &'static str {
        ["skin_vertices", "gather_vertices", "copy_words", "fit_edges", "fit_leaves", "fit_nodes"][self as usize]
    }

    /// Whether it writes to the geometry.
    pub fn writes_geometry(self) -> bool {
        self >= Self::Edges
    }
}

trait Plain: Send + Sync {
    fn bytes(&self) -> &[u8];
}

impl<T: bytemuck::Pod + Send + Sync> Plain for Vec<T> {
    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self)
    }
}

/// A stretch of a shared list of any plain type, so that an upload needs no copy of its own.
#[derive(Clone)]
pub struct Bytes {
    list: Arc<dyn Plain>,
    range: Range<usize>,
}

impl Bytes {
    pub(super) fn of<T: bytemuck::Pod + Send + Sync>(list: &Arc<Vec<T>>) -> Self {
        Self { range: 0..list.bytes().len(), list: list.clone() }
    }

    /// Removes and returns the first `count`, or all if there are fewer.
    pub fn take_front(&mut self, count: usize) -> Self {
        let front = self.range.start..self.range.start + count.min(self.len());
        self.range.start = front.end;
        Self { list: self.list.clone(), range: front }
    }
}

impl<T: bytemuck::Pod + Send + Sync> From<Vec<T>> for Bytes {
    fn from(list: Vec<T>) -> Self {
        Self::of(&Arc::new(list))
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.list.bytes()[self.range.clone()]
    }
}

impl std::fmt::Debug for Bytes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} bytes", self.len())
    }
}

impl Step {
    /// Makes a buffer, and fills it. There is none for no bytes.
    pub(super) fn filled(buffer: BufferId, bytes: Bytes) -> impl Iterator<Item = Self> {
        let size = bytes.len() as u64;
        [Self::Create { buffer, size }, Self::Write { to: (buffer, 0), bytes }].into_iter().filter(move |_| size > 0)
    }

    /// The bytes that it uploads.
    pub fn uploads(&self) -> usize {
        if let Self::Write { bytes, .. } | Self::WriteGeometry { bytes, .. } = self { bytes.len() } else { 0 }
    }

    /// If it uploads more than `most` bytes, takes as many whole texels off its front as that allows.
    pub(super) fn split(&mut self, most: usize) -> Option<Self> {
        let count = most / 16 * 16;
        match self {
            Self::Write { to, bytes } if bytes.len() > most => {
                let front = Self::Write { to: *to, bytes: bytes.take_front(count) };
                to.1 += count as u64;
                Some(front)
            }
            Self::WriteGeometry { address, bytes } if bytes.len() > most => {
                let front = Self::WriteGeometry { address: *address, bytes: bytes.take_front(count) };
                *address += count as u32 / 16;
                Some(front)
            }
            _ => None,
        }
    }
}
