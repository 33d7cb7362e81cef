//! A file's binary data, read when first needed.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::Path;

use super::item;
use super::schema::Document;
use crate::files;

type Loaded<'a> = Result<Cow<'a, [u8]>, String>;

pub(super) struct Buffers<'a> {
    document: &'a Document,
    /// Where relative URIs start.
    pub folder: &'a Path,
    glb_chunk: Option<&'a [u8]>,
    loaded: Vec<OnceCell<Loaded<'a>>>,
}

impl<'a> Buffers<'a> {
    pub fn new(document: &'a Document, folder: &'a Path, glb_chunk: Option<&'a [u8]>) -> Self {
        Self { document, folder, glb_chunk, loaded: vec![OnceCell::new(); document.buffers.len()] }
    }

    /// The bytes of a buffer view, and its stride, which is 0 if it is tightly packed.
    pub fn view(&self, index: usize) -> Result<(&[u8], usize), String> {
        let view = item(&self.document.buffer_views, index, "buffer view")?;
        let buffer = item(&self.loaded, view.buffer, "buffer")?.get_or_init(|| self.load(view.buffer));
        let buffer = buffer.as_ref().map_err(|why| format!("buffer {}: {why}", view.buffer))?;
        let bytes = buffer.get(view.byte_offset..).and_then(|rest| rest.get(..view.byte_length));
        let bytes = bytes.ok_or_else(|| format!("buffer view {index} runs past the end of buffer {}", view.buffer))?;
        Ok((bytes, view.byte_stride))
    }

    fn load(&self, index: usize) -> Loaded<'a> {
        let buffer = &self.document.buffers[index];
        let bytes = match (&buffer.uri, self.glb_chunk) {
            (Some(uri), _) => Cow::Owned(files::read_uri(self.folder, uri, buffer.byte_length as u64)?),
            (None, Some(chunk)) if index == 0 => Cow::Borrowed(chunk),
            (None, _) => return Err("it has no URI and no GLB chunk".to_owned()),
        };
        if bytes.len() < buffer.byte_length {
            let source = buffer.uri.as_deref().filter(|uri| !uri.starts_with("data:")).unwrap_or("its data");
            return Err(format!("{source} is cut short: it has {} of its {} bytes", bytes.len(), buffer.byte_length));
        }
        Ok(bytes)
    }
}
