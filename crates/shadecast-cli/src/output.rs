//! Writes pictures whole, or not at all.

use std::fmt::Display;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use image::ImageFormat;
use image::codecs::jpeg::JpegEncoder;
use shadecast_render::Picture;

use crate::console::Failure;

const JPEG_QUALITY: u8 = 92;

pub struct Output {
    /// As the user gave it.
    path: PathBuf,
    format: ImageFormat,
}

impl Output {
    /// Checks what it can before any time goes into the picture.
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let output = Self { path: path.to_owned(), format: format_of(path)? };
        if !folder_of(path).is_dir() {
            return Err(output.failure("its folder does not exist"));
        }
        match path.metadata() {
            Ok(old) if !old.is_file() => Err(output.failure("it is not a regular file")),
            Ok(old) if old.permissions().readonly() => Err(output.failure("it is read-only")),
            _ => Ok(output),
        }
    }

    pub fn write(&self, picture: &Picture) -> Result<(), Failure> {
        let mut bytes = Vec::new();
        let encoded = match self.format {
            ImageFormat::Jpeg => picture.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY)),
            ImageFormat::OpenExr if !picture.color().has_alpha() => {
                picture.to_rgb32f().write_to(&mut Cursor::new(&mut bytes), self.format)
            }
            format => picture.write_to(Cursor::new(&mut bytes), format),
        };
        encoded.map_err(|error| self.failure(error))?;
        self.replace(&bytes).map_err(|error| self.failure(error))
    }

    fn replace(&self, bytes: &[u8]) -> std::io::Result<()> {
        // Through a symbolic link, as a plain write would go.
        let destination = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        // Not `tempfile_in`, whose files only their owner can read.
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(".shadecast-").make_in(folder_of(&destination), create)?;
        file.write_all(bytes)?;
        if let Ok(old) = destination.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        file.persist(destination)?;
        Ok(())
    }

    fn failure(&self, cause: impl Display) -> Failure {
        Failure::Failed(format!("cannot write {}: {cause}", self.path.display()))
    }
}

pub fn format_of(path: &Path) -> Result<ImageFormat, Failure> {
    match ImageFormat::from_path(path) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::OpenExr)) => Ok(format),
        _ => Err(Failure::Usage(format!("cannot write {}: its name must end in .png, .jpg or .exr", path.display()))),
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
