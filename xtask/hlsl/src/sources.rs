//! Which WGSL files are shared with Direct3D 11, and which others each needs to be a whole module.

use std::path::Path;

use shadecast_core::backend::{BiasKind, Lookup, Technique, shared_wgsl};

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
        let mut files = Files::from(shared_wgsl().map(|(name, text)| (format!("{name}.wgsl"), text)));
        for folder in FOLDERS {
            files.extend(
                read_folder(&root.join(folder))?.into_iter().map(|(name, text)| (format!("{folder}/{name}"), text)),
            );
        }
        files.retain(|path, _| !WGPU_ONLY.contains(&path.as_str()));
        Ok(Self(files))
    }

    /// A module that holds this file: a variant of the lookup that has it and, if it is a pass, the others in its folder.
    pub fn module_with(&self, wanted: &str) -> String {
        let is_screen_pass = wanted.starts_with("screen/");
        let paths = |lookup: Lookup| lookup.files().map(|file| format!("{file}.wgsl")).collect::<Vec<_>>();
        let variants: Vec<_> = lookups().map(paths).collect();
        let variant = variants.iter().find(|paths| paths.iter().any(|path| path == wanted));
        let belongs = |path: &String| match path.split('/').next() {
            Some("shared") => true,
            Some("screen") => is_screen_pass,
            Some("passes") if is_screen_pass => {
                ["passes/screen.wgsl", "passes/summarise.wgsl"].contains(&path.as_str())
            }
            Some("passes") => variant.is_none(),
            _ => variant.unwrap_or(&variants[0]).contains(path),
        };
        let texts = self.0.iter().filter(|(path, _)| belongs(path)).map(|(_, text)| text.as_str());
        texts.chain([include_str!("by_hand.wgsl")]).collect()
    }
}

/// Variants that have every shared file between them. The first has all that the passes call.
fn lookups() -> impl Iterator<Item = Lookup> {
    let techniques = [&Technique::EXACT].into_iter().chain(Technique::ALL);
    techniques.flat_map(|technique| {
        [true, false].map(|is_on| Lookup {
            filter: technique.filter,
            bias: BiasKind::Plane,
            cubes: false,
            blurs: is_on,
            gathers: true,
            blends: true,
            glass: is_on,
            volumes: is_on,
            has_screen_pass: is_on,
            is_screen_only: false,
            queries: false,
            geometry_width: 0,
        })
    })
}
