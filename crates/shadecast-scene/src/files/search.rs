//! Finds a file whose path was written on another machine.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::text;

/// A folder with more folders in it than this is a collection, not one model's home.
const MAX_NEIGHBOURS: usize = 64;
/// How many of a path's last parts are tried in other places.
const MAX_TAIL: usize = 4;

#[derive(Default)]
struct Listing {
    /// By folded name.
    entries: BTreeMap<String, PathBuf>,
    folders: Vec<PathBuf>,
    has_model: bool,
}

pub(super) struct Search {
    root: Option<PathBuf>,
    listings: RefCell<HashMap<PathBuf, Rc<Listing>>>,
}

impl Search {
    pub fn new(root: Option<PathBuf>) -> Self {
        Self { root, listings: RefCell::default() }
    }

    pub fn is_confined(&self) -> bool {
        self.root.is_some()
    }

    /// Follows `name`, which has forward slashes, in any letter case.
    pub fn as_written(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        // Windows would open a connection to look at such a path.
        if name.starts_with("//") || name.starts_with("/??/") {
            return None;
        }
        self.admit(&folder.join(name)).filter(|path| !path.is_dir()).or_else(|| self.walk(folder, &parts(name)))
    }

    /// Tries the end of the path from `folder` and its parent, then the file's name in the folders inside those.
    pub fn nearby(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        let parts = parts(name);
        let homes = || [Some(folder), folder.parent()].into_iter().flatten();
        let tails = || (parts.len().saturating_sub(MAX_TAIL)..parts.len()).map(|first| &parts[first..]);
        let file_name = &parts[parts.len().checked_sub(1)?..];
        let in_neighbour = |home: &Path| {
            let listing = self.list(home);
            // A folder with a model of its own has its own "scene.bin" and "diffuse.png".
            let neighbours = listing.folders.iter().filter(|_| listing.folders.len() <= MAX_NEIGHBOURS);
            let mut found: BTreeSet<_> = neighbours
                .filter(|neighbour| !self.list(neighbour).has_model)
                .filter_map(|neighbour| self.walk(neighbour, file_name))
                .collect();
            found.pop_first().filter(|_| found.is_empty())
        };
        (tails().find_map(|tail| self.walk(folder, tail)))
            .or_else(|| tails().filter(|tail| tail.len() > 1).find_map(|tail| self.walk(folder.parent()?, tail)))
            .or_else(|| homes().find_map(in_neighbour))
    }

    fn walk(&self, folder: &Path, parts: &[&str]) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for &part in parts {
            path = match part {
                ".." => path.parent()?.to_owned(),
                _ => self.list(&path).entries.get(&text::folded(part))?.clone(),
            };
        }
        self.admit(&path).filter(|path| !path.is_dir())
    }

    /// Resolves links, and treats what lies outside the root as absent, so that a message cannot tell the two apart.
    fn admit(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok().filter(|path| self.root.as_ref().is_none_or(|root| path.starts_with(root)))
    }

    fn list(&self, folder: &Path) -> Rc<Listing> {
        let Some(folder) = self.admit(folder) else { return Rc::default() };
        Rc::clone(self.listings.borrow_mut().entry(folder).or_insert_with_key(|folder| Rc::new(Listing::of(folder))))
    }
}

impl Listing {
    fn of(folder: &Path) -> Self {
        let mut entries: Vec<_> = folder.read_dir().into_iter().flatten().flatten().collect();
        entries.sort_by_cached_key(std::fs::DirEntry::file_name);
        let mut listing = Self::default();
        for entry in entries {
            let name = text::folded(&entry.file_name().to_string_lossy());
            listing.has_model |= [".gltf", ".glb", ".obj", ".ply"].iter().any(|extension| name.ends_with(extension));
            if !name.starts_with('.') && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                listing.folders.push(entry.path());
            }
            // A name that has lost letters would match any other that has lost as many.
            if entry.file_name().to_str().is_some() {
                listing.entries.entry(name).or_insert_with(|| entry.path());
            }
        }
        listing
    }
}

fn parts(name: &str) -> Vec<&str> {
    name.split('/').filter(|part| !matches!(*part, "" | ".")).collect()
}
