//! A file's binary data, read and unpacked when first needed.

use std::cell::OnceCell;

use super::schema::{Document, Meshopt};
use super::{item, meshopt};
use crate::files::{SideFiles, is_data_uri};
use crate::format;

type Loaded = OnceCell<Result<Vec<u8>, String>>;

pub(super) struct Buffers<'a> {
    document: &'a Document,
    pub files: &'a SideFiles,
    glb_chunk: Option<&'a [u8]>,
    loaded: Vec<Loaded>,
    /// For each buffer view, if it is compressed.
    unpacked: Vec<Loaded>,
}

impl<'a> Buffers<'a> {
    pub fn new(document: &'a Document, files: &'a SideFiles, glb_chunk: Option<&'a [u8]>) -> Self {
        let loaded = vec![OnceCell::new(); document.buffers.len()];
        Self { document, files, glb_chunk, loaded, unpacked: vec![OnceCell::new(); document.buffer_views.len()] }
    }

    /// The bytes of a buffer view, and its stride, which is 0 if it is tightly packed.
    pub fn view(&self, index: usize) -> Result<(&[u8], usize), String> {
        let view = item(&self.document.buffer_views, index, "buffer view")?;
        let bytes = match view.extensions.meshopt.as_ref().or(view.extensions.older_meshopt.as_ref()) {
            Some(packed) => self.unpacked[index].get_or_init(|| self.unpack(index, packed)).as_ref()?,
            None => self.slice(index, view.buffer, view.byte_offset, view.byte_length)?,
        };
        Ok((bytes, view.byte_stride))
    }

    fn slice(&self, view: usize, buffer: usize, offset: usize, length: usize) -> Result<&[u8], String> {
        item(&self.loaded, buffer, "buffer")?;
        let bytes = self.buffer(buffer).map_err(|why| format!("buffer {buffer}: {why}"))?;
        let bytes = bytes.get(offset..).and_then(|rest| rest.get(..length));
        bytes.ok_or_else(|| format!("buffer view {view} runs past the end of buffer {buffer}"))
    }

    fn unpack(&self, view: usize, packed: &Meshopt) -> Result<Vec<u8>, String> {
        let source = self.slice(view, packed.buffer, packed.byte_offset, packed.byte_length)?;
        let granted = self.files.budget.spend(packed.count, packed.byte_stride);
        granted.and_then(|()| meshopt::decode(packed, source)).map_err(|why| format!("buffer view {view}: {why}"))
    }

    fn buffer(&self, index: usize) -> Result<&[u8], String> {
        let buffer = &self.document.buffers[index];
        let bytes = match (&buffer.uri, self.glb_chunk) {
            (Some(uri), _) => self.loaded[index].get_or_init(|| self.load(uri, buffer.byte_length)).as_ref()?,
            (None, Some(chunk)) if index == 0 => chunk,
            (None, _) => return Err("it has no URI and no GLB chunk".to_owned()),
        };
        if bytes.len() < buffer.byte_length {
            let source = buffer.uri.as_deref().filter(|uri| !is_data_uri(uri)).unwrap_or("its data");
            return Err(format!("{source} is cut short: it has {} of its {} bytes", bytes.len(), buffer.byte_length));
        }
        Ok(bytes)
    }

    fn load(&self, uri: &str, length: usize) -> Result<Vec<u8>, String> {
        /// Enough to tell a Git LFS pointer by, where the buffer is shorter than one.
        const SNIFFED: usize = 1024;
        let bytes = self.files.read_uri(uri, length.saturating_add(SNIFFED) as u64)?;
        // Any number of buffers may name one file.
        self.files.budget.spend(bytes.len(), 1)?;
        let is_text = bytes.iter().take(64).all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        match format::stand_in(&bytes) {
            Some(what) if is_text && bytes.len() != length && !is_data_uri(uri) => Err(format!("{uri} is {what}")),
            _ => Ok(bytes),
        }
    }
}
