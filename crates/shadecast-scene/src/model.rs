//! Opens a model file.

use std::f64::consts::FRAC_1_SQRT_2;
use std::path::{Path, PathBuf};

use glam::{DMat4, DQuat};

use crate::files::{self, SideFiles};
use crate::format::{self, Format};
use crate::{Error, Rig, Scene, foliage, gltf, images, limits, normals, obj, ply, stl, two_sided};

/// How a file is opened.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Side files outside this folder count as missing, through symbolic links too. Default: none, so a model may
    /// name any file that the process can read.
    pub root: Option<PathBuf>,
    /// The file's axis that points up. Default: Y.
    pub up: Up,
}

/// The axis of a file that points up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Up {
    /// As in glTF and in a [`Scene`].
    #[default]
    Y,
    /// As in most CAD programs. The file's -Y becomes the front, +Z.
    Z,
}

impl Up {
    /// The rotation from the file's axes to the scene's.
    pub fn world_from_file(self) -> DMat4 {
        match self {
            Self::Y => DMat4::IDENTITY,
            Self::Z => DMat4::from_quat(DQuat::from_xyzw(-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2)),
        }
    }
}

/// A scene from a file, and what moves it.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Model {
    /// The scene in the pose in which it was saved.
    pub scene: Scene,
    /// Its animations.
    pub rig: Rig,
}

impl Model {
    /// Reads a glTF 2.0, GLB, OBJ, STL or PLY file, with the side files that it names. The content tells the format.
    ///
    /// Parts that cannot be used, such as a missing texture or a node with a NaN in it, are left out and listed in
    /// [`Scene::warnings`]. Nothing is fetched from a network. A mesh with no material is matte light grey.
    /// Faces that are saved once for each side get one-sided copies of their materials.
    ///
    /// # Limits
    ///
    /// A file may hold 32 million triangles, or a billion with instances, and place 4 million nodes and primitives.
    /// Its geometry may unpack to 256 MiB plus 256 times its size. An image is left out if it is over 16,384 pixels
    /// on a side. Once the images pass 402 million pixels together, the largest are scaled down, with a warning.
    ///
    /// # Errors
    ///
    /// If the file or one of its buffers is unreadable, broken or past a limit, or requires an unsupported extension.
    /// The message names the cause: an empty or truncated file, a Git LFS pointer or a web page, another format, glTF 1,
    /// a missing buffer, a node cycle, or an index out of range. An OBJ file that is cut at the end of a line or within
    /// its last number cannot be told from a whole one.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref();
        let unreadable = |path: &Path, cause| Error::Read { path: path.to_owned(), cause };
        let canonical = |path: &Path| path.canonicalize().map_err(|cause| unreadable(path, cause));
        let root = options.root.as_deref().map(canonical).transpose()?;
        let bytes = files::read(path, u64::MAX).map_err(|cause| unreadable(path, cause))?;
        let folder = canonical(path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new(".")))?;
        Self::parse(&bytes, path, SideFiles::new(Some(folder), root), options.up)
    }

    /// Reads a model from memory, and touches no file: side files count as missing. `name` is for messages.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn from_bytes(bytes: &[u8], name: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Self::from_bytes_with_side_files(bytes, name, [], options)
    }

    /// Reads a model from memory, with the names and contents of its buffers, textures and material libraries, as a
    /// browser gives them. They are matched by file name alone, in any letter case. It touches no file.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn from_bytes_with_side_files(
        bytes: &[u8],
        name: impl AsRef<Path>,
        side_files: impl IntoIterator<Item = (String, Vec<u8>)>,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::parse(bytes, name.as_ref(), SideFiles::in_memory(side_files), options.up)
    }

    fn parse(bytes: &[u8], path: &Path, files: SideFiles, up: Up) -> Result<Self, Error> {
        let invalid = |why| Error::Invalid { path: path.to_owned(), why };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        files.budget.earn(bytes.len());
        let still = |scene: Result<Scene, String>| {
            let mut scene = scene.map_err(invalid)?;
            for instance in &mut scene.instances {
                instance.world_from_mesh = up.world_from_file() * instance.world_from_mesh;
            }
            Ok::<_, Error>(Self { scene, rig: Rig::default() })
        };
        let format = format::detect(bytes, &extension).map_err(invalid)?;
        let defines_fronts = matches!(format, Format::Gltf);
        let mut model = match format {
            Format::Gltf => gltf::read(bytes, path, &files, up.world_from_file())?,
            Format::Obj => still(obj::read(bytes, path, &files))?,
            Format::Ply => still(ply::read(bytes, &files))?,
            Format::BinaryStl => still(stl::read_binary(bytes))?,
            Format::TextStl => still(stl::read_text(bytes))?,
        };
        let (drawn, limit) = (model.scene.triangles(), limits::DRAWN_TRIANGLES);
        if drawn > limit {
            return Err(invalid(format!("its instances draw {drawn} triangles, and the limit is {limit}")));
        }
        two_sided::separate(&mut model);
        if !defines_fronts {
            normals::wind_by_normals(&mut model.scene);
        }
        foliage::separate(&mut model);
        images::finish(&mut model);
        model.rig.save_materials(&model.scene);
        for warning in files.into_warnings() {
            model.scene.warn(warning);
        }
        if drawn == 0 {
            model.scene.warn("the scene has no triangles to draw");
        }
        Ok(model)
    }
}
