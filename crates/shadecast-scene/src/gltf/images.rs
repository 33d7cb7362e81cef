//! Finds and decodes images.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use image::{ImageFormat, ImageReader};
use rayon::prelude::*;

use super::buffers::Buffers;
use super::label;
use super::schema::{self, Document};
use crate::{Image, Scene, files, limits};

/// Decodes the `wanted` images in parallel, and returns the scene's index for each one that could be read.
pub(super) fn add(
    document: &Document,
    buffers: &Buffers,
    wanted: BTreeSet<usize>,
    scene: &mut Scene,
) -> BTreeMap<usize, usize> {
    // Memory is granted in the file's order, so that the same images are left out on every run.
    let mut pixels_left = limits::PIXELS;
    let admit = |&index: &usize| {
        let bytes = fetch(&document.images[index], buffers)?;
        pixels_left = pixels_left
            .checked_sub(pixel_count(&bytes)?)
            .ok_or_else(|| format!("the images together pass the limit of {} pixels", limits::PIXELS))?;
        Ok(bytes)
    };
    let encoded: Vec<Result<_, String>> = wanted.iter().map(admit).collect();
    let decoded: Vec<_> = encoded.into_par_iter().map(|bytes| decode(&bytes?)).collect();

    let mut added = BTreeMap::new();
    for (index, image) in wanted.into_iter().zip(decoded) {
        match image {
            Ok(image) => {
                added.insert(index, scene.images.len());
                scene.images.push(image);
            }
            Err(why) => {
                let source = &document.images[index];
                let name = source.uri.as_ref().filter(|uri| !uri.starts_with("data:")).or(source.name.as_ref());
                scene.warn(format!("{} is left out: {why}", label("image", index, &name.cloned())));
            }
        }
    }
    added
}

fn fetch<'a>(image: &schema::Image, buffers: &'a Buffers) -> Result<Cow<'a, [u8]>, String> {
    match (image.buffer_view, &image.uri) {
        (Some(view), _) => Ok(Cow::Borrowed(buffers.view(view)?.0)),
        (None, Some(uri)) => files::read_uri(buffers.folder, uri, u64::MAX).map(Cow::Owned),
        (None, None) => Err("it has no URI and no buffer view".to_owned()),
    }
}

/// Goes by the content, since exporters get extensions and MIME types wrong.
fn reader(bytes: &[u8]) -> Result<ImageReader<Cursor<&[u8]>>, String> {
    match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => Ok(ImageReader::with_format(Cursor::new(bytes), format)),
        _ => Err("it is not a PNG or JPEG image".to_owned()),
    }
}

fn pixel_count(bytes: &[u8]) -> Result<u64, String> {
    let (width, height) = reader(bytes)?.into_dimensions().map_err(|error| error.to_string())?;
    if ![width, height].iter().all(|side| (1..=limits::IMAGE_SIDE).contains(side)) {
        return Err(format!("it is {width}x{height}, and a side must be from 1 to {}", limits::IMAGE_SIDE));
    }
    Ok(u64::from(width) * u64::from(height))
}

fn decode(bytes: &[u8]) -> Result<Image, String> {
    let mut reader = reader(bytes)?;
    // The size is already checked, and the decoder's own limit is too low for the largest that is allowed.
    let mut decoder_limits = image::Limits::default();
    decoder_limits.max_alloc = Some(limits::PIXELS * 4);
    reader.limits(decoder_limits);
    let image = reader.decode().map_err(|error| error.to_string())?.into_rgba8();
    Ok(Image { width: image.width(), height: image.height(), rgba: image.into_raw() })
}
