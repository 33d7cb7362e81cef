//! Reads a model's file and those that it names.

mod search;

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;

use crate::limits::Budget;
use crate::text;
use search::Search;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// Reads up to `limit` bytes of a regular file. A pipe or a device might never end.
pub(crate) fn read(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    let length = metadata.len().min(limit);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))?;
    File::open(path)?.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The files beside a model.
pub(crate) struct SideFiles {
    /// Where the model is, unless it came from memory.
    folder: Option<PathBuf>,
    /// The files that came with a model from memory, by their folded names.
    in_memory: HashMap<PathBuf, Vec<u8>>,
    search: Search,
    pub budget: Budget,
    counted: RefCell<HashSet<PathBuf>>,
    guesses: RefCell<BTreeSet<String>>,
}

impl SideFiles {
    /// Both paths are canonical.
    pub fn new(folder: Option<PathBuf>, root: Option<PathBuf>) -> Self {
        let (in_memory, counted, guesses) = Default::default();
        Self { folder, in_memory, search: Search::new(root), budget: Budget::new(), counted, guesses }
    }

    pub fn in_memory(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Self {
        let in_memory = files.into_iter().map(|(name, bytes)| (memory_key(&name), bytes)).collect();
        Self { in_memory, ..Self::new(None, None) }
    }

    /// A line for each file that was found in another folder than the model said.
    pub fn into_warnings(self) -> BTreeSet<String> {
        self.guesses.into_inner()
    }

    /// Decodes a data URI, or reads up to `limit` bytes of the file that `uri` names.
    pub fn read_uri(&self, uri: &str, limit: u64) -> Result<Vec<u8>, String> {
        if is_data_uri(uri) { decode_data_uri(uri) } else { self.read(&self.find(uri, None)?, limit) }
    }

    pub fn read(&self, path: &Path, limit: u64) -> Result<Vec<u8>, String> {
        let bytes = match self.in_memory.get(path) {
            Some(bytes) => bytes[..limit.min(bytes.len() as u64) as usize].to_vec(),
            None => read(path, limit).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?,
        };
        if self.counted.borrow_mut().insert(path.to_owned()) {
            self.budget.earn(bytes.len());
        }
        Ok(bytes)
    }

    /// The canonical path of the file that `name` means, seen from the folder `from`, or else from the model's.
    pub fn find(&self, name: &str, from: Option<&Path>) -> Result<PathBuf, String> {
        let slashed = name.replace('\\', "/");
        if slashed.contains("://") && !slashed.starts_with("file:") {
            return Err(format!("\"{name}\" is not a local file, and nothing is fetched from a network"));
        }
        // Exporters write "a%20b.png" for "a b.png", but some write "10%25.bin" and mean just that.
        let unescaped = percent_decode_str(name).decode_utf8_lossy();
        let cause = text::lost_letters(&unescaped).unwrap_or_default();
        let mut spellings = vec![unescaped.into_owned(), name.to_owned()];
        spellings.dedup();
        for spelling in &mut spellings {
            *spelling = spelling.strip_prefix("file://").unwrap_or(spelling).replace('\\', "/");
        }
        let Some(folder) = &self.folder else {
            let mut keys = spellings.iter().map(|spelling| memory_key(spelling));
            return keys
                .find(|key| self.in_memory.contains_key(key))
                .ok_or_else(|| format!("cannot read {name}: no such file came with the model{cause}"));
        };

        let folders = || from.into_iter().chain([folder.as_path()]);
        let mut places = folders().flat_map(|folder| spellings.iter().map(move |spelling| (folder, spelling)));
        if let Some(path) = places.find_map(|(folder, spelling)| self.search.as_written(folder, spelling)) {
            return Ok(path);
        }
        let path = spellings.iter().find_map(|spelling| self.search.nearby(folder, spelling)).ok_or_else(|| {
            let place = if self.search.is_confined() { " inside the root folder" } else { "" };
            format!("cannot read {name}: there is no such file{place}{cause}")
        })?;
        let shown = match (path.strip_prefix(folder), folder.parent().map(|parent| path.strip_prefix(parent))) {
            (Ok(below), _) => below.to_owned(),
            (_, Some(Ok(beside))) => Path::new("..").join(beside),
            _ => path.clone(),
        };
        self.guesses.borrow_mut().insert(format!("{name} is not where the model says: using {}", shown.display()));
        Ok(path)
    }
}

fn memory_key(path: &str) -> PathBuf {
    text::folded(path.rsplit(['/', '\\']).next().unwrap_or(path)).into()
}

pub(crate) fn is_data_uri(uri: &str) -> bool {
    uri.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

fn decode_data_uri(uri: &str) -> Result<Vec<u8>, String> {
    let (header, payload) = uri.split_once(',').ok_or("its data URI has no comma")?;
    let mut bytes: Vec<u8> = percent_decode_str(payload).collect();
    if !header.to_ascii_lowercase().ends_with(";base64") {
        return Ok(bytes);
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace());
    BASE64.decode(bytes).map_err(|cause| format!("its data URI is not valid base64: {cause}"))
}
