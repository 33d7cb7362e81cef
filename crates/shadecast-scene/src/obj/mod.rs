//! Reads Wavefront OBJ and its MTL material libraries.

mod geometry;
mod maps;
mod materials;
mod mtl;

use std::path::Path;

use crate::files::SideFiles;
use crate::{Scene, text};

pub(crate) fn read(bytes: &[u8], path: &Path, files: &SideFiles) -> Result<Scene, String> {
    let parsed = geometry::parse(&text::decode(bytes))?;
    let mut scene = parsed.polygons.into_scene()?;
    if parsed.has_lines {
        scene.warn("points, lines and free-form surfaces are left out");
    }
    let library = mtl::Library::read(&parsed.libraries, &parsed.materials, path, files, &mut scene);
    materials::add(&parsed.materials, &library, files, &mut scene);
    Ok(scene)
}
