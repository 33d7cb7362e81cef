//! Finds the images of textures.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::buffers::Buffers;
use super::label;
use super::schema::{self, Document};
use crate::files::is_data_uri;
use crate::images::{self, Encoded};
use crate::{Scene, limits};

/// Decodes the `wanted` images, each with its [copies](Encoded::copies). Returns the scene's index for each that could be read.
pub(super) fn add(
    document: &Document,
    buffers: &Buffers,
    wanted: BTreeMap<usize, u64>,
    scene: &mut Scene,
) -> BTreeMap<usize, usize> {
    let name = |index: usize| {
        let source = &document.images[index];
        label("image", index, &source.uri.as_ref().filter(|uri| !is_data_uri(uri)).or(source.name.as_ref()).cloned())
    };
    let file = |(&index, &copies): (&usize, &u64)| Encoded {
        name: name(index),
        bytes: fetch(&document.images[index], buffers),
        copies,
    };
    let decoded = images::add_all(wanted.iter().map(file).collect(), scene);
    let mut added = BTreeMap::new();
    for (index, image) in wanted.into_keys().zip(decoded) {
        match image {
            Ok(image) => drop(added.insert(index, image)),
            Err(why) => scene.warn(format!("{} is left out: {why}", name(index))),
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
