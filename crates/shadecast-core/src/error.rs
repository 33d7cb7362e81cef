//! The ways in which a call can be refused.

use std::path::{Path, PathBuf};

use crate::text::{excerpt, printable};

/// Why a call was refused. A refused call changes nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is NaN or infinite.
    #[error("{what} holds a number that is not finite")]
    NotFinite {
        /// The argument at fault.
        what: &'static str,
    },
    /// A value breaks a rule.
    #[error("{what} is invalid: {why}")]
    Invalid {
        /// The argument at fault.
        what: &'static str,
        /// The rule that it breaks.
        why: &'static str,
    },
    /// A triangle refers to a vertex that its mesh lacks.
    #[error("index {index} is out of range for a mesh of {vertices} vertices")]
    IndexOutOfRange {
        /// The first such index.
        index: u32,
        /// The number of vertices.
        vertices: usize,
    },
    /// A vertex has a weight for a joint that its skin lacks.
    #[error("joint {joint} is out of range for a skin of {joints} joints")]
    #[non_exhaustive]
    JointOutOfRange {
        /// The first such joint.
        joint: u16,
        /// The number of joints.
        joints: usize,
    },
    /// A list, or a buffer, is not as long as its mesh needs.
    #[error("the number of {what} is {given}, where the mesh needs {needed}")]
    #[non_exhaustive]
    WrongLength {
        /// What was counted.
        what: &'static str,
        /// How many were given.
        given: u64,
        /// How many are needed.
        needed: u64,
    },
    /// The call needs compute shaders, which the device or the profile lacks.
    #[error("vertices on the GPU need compute shaders: give positions, or draw the mesh in the callback")]
    NoComputeShaders,
    /// A handle's object was removed, or belongs to another set of shadows.
    #[error("the {what} was removed, or belongs to other shadows")]
    StaleHandle {
        /// The kind of object.
        what: &'static str,
    },
    /// A mesh still has casters, or a mask still has meshes.
    #[error("the {what} is still in use")]
    InUse {
        /// The kind of object.
        what: &'static str,
    },
    /// A size is past the device's limit.
    #[error("{what} is {size}, past the device's limit of {limit}")]
    TooLarge {
        /// What was measured.
        what: &'static str,
        /// The size asked for.
        size: u64,
        /// The largest size that the device takes.
        limit: u64,
    },
    /// A setting is unknown, or its value is out of range.
    #[error("setting `{}`: {why}", excerpt(name))]
    Setting {
        /// The setting's name.
        name: String,
        /// What is wrong with it.
        why: String,
    },
    /// A settings file could not be read, understood or written.
    #[error("{}: {why}", place(path.as_deref(), *line))]
    SettingsFile {
        /// The file, or `None` for text that was given directly.
        path: Option<PathBuf>,
        /// The line at fault, from 1.
        line: Option<usize>,
        /// What is wrong.
        why: String,
    },
    /// The device was lost. Make a new one and rebuild on it.
    #[error("the device was lost: rebuild the shadows on a new one")]
    DeviceLost,
    /// The device, or that of a context, view or buffer, is not the one that the shadows were built on.
    #[error("the shadows were built on another device: rebuild them on this one")]
    WrongDevice,
    /// A Direct3D 11 driver of level 9 cannot compare depths in a shader.
    #[error("the graphics driver cannot draw shadows: it needs an update")]
    NoShadowSupport,
    /// A device would not make an object.
    #[error("the device refused {what} (0x{code:08X})")]
    Refused {
        /// The object.
        what: &'static str,
        /// The device's `HRESULT`. On wgpu it is always `E_OUTOFMEMORY`.
        code: i32,
    },
}

fn place(path: Option<&Path>, line: Option<usize>) -> String {
    let file = path.map_or_else(|| "the settings".to_owned(), |path| printable(&path.to_string_lossy()));
    line.map_or_else(|| file.clone(), |line| format!("{file}, line {line}"))
}

pub(crate) fn finite<'a>(what: &'static str, numbers: impl IntoIterator<Item = &'a f32>) -> Result<(), Error> {
    if numbers.into_iter().all(|number| number.is_finite()) { Ok(()) } else { Err(Error::NotFinite { what }) }
}

pub(crate) fn require(holds: bool, what: &'static str, why: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Invalid { what, why }) }
}

pub(crate) fn same_length(what: &'static str, given: usize, needed: usize) -> Result<(), Error> {
    if given == needed { Ok(()) } else { Err(Error::WrongLength { what, given: given as u64, needed: needed as u64 }) }
}

pub(crate) fn within(what: &'static str, size: u64, limit: u64) -> Result<(), Error> {
    if size <= limit { Ok(()) } else { Err(Error::TooLarge { what, size, limit }) }
}
