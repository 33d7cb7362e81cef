//! Finds the images of textures.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::buffers::Buffers;
use super::label;
use super::schema::{self, Document};
use crate::files::is_data_uri;
use crate::images::Allowance;
use crate::{Scene, limits};

/// Decodes the `wanted` images, and returns the scene's index for each one that could be read.
pub(super) fn add(
    document: &Document,
    buffers: &Buffers,
    wanted: BTreeSet<usize>,
    allowance: &mut Allowance,
    scene: &mut Scene,
) -> BTreeMap<usize, usize> {
    let decoded = allowance.decode_all(wanted.iter().map(|&index| fetch(&document.images[index], buffers)));
    let mut added = BTreeMap::new();
    for (index, image) in wanted.into_iter().zip(decoded) {
        match image {
            Ok(image) => {
                added.insert(index, scene.images.len());
                scene.images.push(image);
            }
            Err(why) => {
                let source = &document.images[index];
                let name = source.uri.as_ref().filter(|uri| !is_data_uri(uri)).or(source.name.as_ref());
                scene.warn(format!("{} is left out: {why}", label("image", index, &name.cloned())));
            }
        }
    }
    added
}

fn fetch<'a>(image: &schema::Image, buffers: &'a Buffers) -> Result<Cow<'a, [u8]>, String> {
    match (image.buffer_view, &image.uri) {
        (Some(view), _) => Ok(Cow::Borrowed(buffers.view(view)?.0)),
        (None, Some(uri)) => {
            let bytes = buffers.files.read_uri(uri, limits::SIDE_FILE_BYTES)?;
            buffers.files.budget.spend(bytes.len(), 1).map(|()| Cow::Owned(bytes))
        }
        (None, None) => Err("it has no URI and no buffer view".to_owned()),
    }
}
