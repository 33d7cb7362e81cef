//! Which WGSL files are shared with Direct3D 11, and which others each needs to be a whole module.

use std::path::Path;

use crate::{Files, Result, read_folder};

/// Every file in these folders is shared, unless it is named below. `reads` is wgpu's own layer of texture reads.
const FOLDERS: [&str; 5] = ["lookup", "rays", "filters", "passes", "screen"];

/// Direct3D 11 has no ray queries and no debug views. Its casters' vertex shaders are written by hand, with those of level 9 and the
/// geometry shaders that they feed.
const WGPU_ONLY: [&str; 6] = [
    "rays/queries.wgsl",
    "lookup/debug.wgsl",
    "passes/casters.wgsl",
    "passes/silhouette_lines.wgsl",
    "passes/tile_by_clip_distances.wgsl",
    "passes/tile_by_discard.wgsl",
];

/// The shared files, by their paths.
pub struct Sources(pub Files);

impl Sources {
    pub fn read(root: &Path) -> Result<Self> {
        let mut files = Files::new();
        for folder in FOLDERS {
            files.extend(
                read_folder(&root.join(folder))?.into_iter().map(|(name, text)| (format!("{folder}/{name}"), text)),
            );
        }
        files.retain(|path, _| !WGPU_ONLY.contains(&path.as_str()));
        Ok(Self(files))
    }

    /// A module that holds this file. Of the files that define the same functions it has one, and all the others.
    pub fn module_with(&self, wanted: &str) -> String {
        let is_screen_pass = wanted.starts_with("screen/");
        let usual_filter = if is_screen_pass { "filters/exact.wgsl" } else { "filters/linear.wgsl" };
        let filter = if wanted.starts_with("filters/") { wanted } else { usual_filter };
        let is_sharp = wanted == "lookup/sharp.wgsl";
        let belongs = |path: &str| match path {
            "lookup/cascades.wgsl" => !self.0[filter].contains("fn shadecast_shade("),
            "lookup/no_color_map.wgsl" => wanted != "lookup/color_map.wgsl",
            "lookup/visibility_buffer.wgsl" => wanted != "lookup/no_visibility_buffer.wgsl",
            _ if path.starts_with("passes/") && is_screen_pass => false,
            _ if path.starts_with("screen/") => is_screen_pass || path == "screen/batch.wgsl",
            "lookup/no_visibility_buffer.wgsl" | "lookup/color_map.wgsl" | "lookup/sharp.wgsl" => path == wanted,
            "lookup/blurred.wgsl" | "passes/blur.wgsl" => !is_sharp,
            _ => !path.starts_with("filters/") || path == filter,
        };
        let texts = self.0.iter().filter(|(path, _)| belongs(path)).map(|(_, text)| text.as_str());
        texts.chain([include_str!("by_hand.wgsl")]).collect()
    }
}
