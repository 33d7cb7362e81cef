//! Decodes images, within the limits.

use std::borrow::Cow;
use std::io::Cursor;

use basisu::{DecodeFlags, TargetFormat, Transcoder};
use image::{ImageFormat, ImageReader};
use rayon::prelude::*;

use super::{budget, pixels};
use crate::{Image, Scene, format, limits};

const KTX2: &[u8] = b"\xabKTX 20\xbb";
/// An image may have this many pixels however small its file is: 4096 by 4096.
const FREE_PIXELS: u64 = 1 << 24;
/// About the most that PNG can pack into a byte.
const PIXELS_PER_BYTE: u64 = 8192;
/// About the most that are decoded at once, since a decoder may need twice the memory of its result.
const PARALLEL_PIXELS: u64 = 1 << 26;

/// An image file that a model uses.
pub(crate) struct Encoded<'a> {
    pub name: String,
    pub bytes: Result<Cow<'a, [u8]>, String>,
    /// How many images of its size it leads to, itself included.
    pub copies: u64,
}

/// Decodes the files in parallel, each as large as the budget allows. Returns the scene's index for each, or why it is left out.
pub(crate) fn add_all(files: Vec<Encoded<'_>>, scene: &mut Scene) -> Vec<Result<usize, String>> {
    let mut left = limits::DECODED_PIXELS;
    let mut admit = |file: &Encoded<'_>| {
        let size = size(file.bytes.as_ref()?)?;
        let why = || format!("the images together pass the limit of {} pixels", limits::DECODED_PIXELS);
        left = left.checked_sub(pixels(size)).ok_or_else(why)?;
        Ok(size)
    };
    let sizes: Vec<Result<_, String>> = files.iter().map(&mut admit).collect();
    let wishes = sizes.iter().zip(&files).map(|(size, file)| (size.clone().unwrap_or_default(), file.copies));
    let halvings = budget::halvings(wishes.collect());

    let largest = sizes.iter().flatten().copied().map(pixels).max().unwrap_or(1);
    let at_once = (PARALLEL_PIXELS / largest).max(1) as usize;
    let run = if at_once < rayon::current_num_threads() { files.len().div_ceil(at_once) } else { 1 };
    let load = |((file, size), &halvings): ((&Encoded<'_>, Result<_, String>), &u32)| {
        size?;
        Ok((0..halvings).fold(decode(file.bytes.as_ref()?)?, |image, _| image.halved()))
    };
    let images: Vec<Result<_, String>> =
        files.par_iter().zip(sizes).zip(&halvings).with_min_len(run).map(load).collect();
    let added: Vec<_> =
        images.into_iter().zip(&files).map(|(image, file)| Ok(scene.add_image(image?, &file.name))).collect();
    let halved = added.iter().zip(halvings).filter_map(|(index, halvings)| index.clone().ok().filter(|_| halvings > 0));
    budget::report(&halved.collect::<Vec<_>>(), scene);
    added
}

/// Goes by the content, since exporters get extensions and MIME types wrong.
fn reader(bytes: &[u8]) -> Result<ImageReader<Cursor<&[u8]>>, String> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tga, Tiff, WebP};
    let format = match (image::guess_format(bytes), bytes) {
        (Ok(format @ (Png | Jpeg | WebP | Bmp | Gif | Tiff)), _) => format,
        // TGA has no signature: these are its colour map and image types.
        (_, [_, 0 | 1, 1..=3 | 9..=11, ..]) => Tga,
        _ => {
            let what = format::stand_in(bytes).unwrap_or("not a PNG, JPEG, WebP, KTX2, TGA, BMP, GIF or TIFF image");
            return Err(format!("it is {what}"));
        }
    };
    Ok(ImageReader::with_format(Cursor::new(bytes), format))
}

fn size(bytes: &[u8]) -> Result<[u32; 2], String> {
    let (width, height) = if bytes.starts_with(KTX2) {
        let word = |offset: usize| Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?));
        word(20).zip(word(24)).ok_or("it is cut short")?
    } else {
        reader(bytes)?.into_dimensions().map_err(|error| error.to_string())?
    };
    if ![width, height].iter().all(|side| (1..=limits::IMAGE_SIDE).contains(side)) {
        return Err(format!("it is {width}x{height}, and a side must be from 1 to {}", limits::IMAGE_SIDE));
    }
    if pixels([width, height]) > FREE_PIXELS + PIXELS_PER_BYTE * bytes.len() as u64 {
        return Err(format!("it claims to be {width}x{height}, which is past the limit for {} bytes", bytes.len()));
    }
    Ok([width, height])
}

fn decode(bytes: &[u8]) -> Result<Image, String> {
    if bytes.starts_with(KTX2) {
        return transcode(bytes);
    }
    let mut reader = reader(bytes)?;
    // The size is already checked, and the decoder's own limit is too low for the largest that is allowed.
    let mut decoder_limits = image::Limits::default();
    decoder_limits.max_alloc = Some(4 * pixels([limits::IMAGE_SIDE; 2]));
    reader.limits(decoder_limits);
    let image = reader.decode().map_err(|error| error.to_string())?.into_rgba8();
    Ok(Image { width: image.width(), height: image.height(), rgba: image.into_raw() })
}

fn transcode(bytes: &[u8]) -> Result<Image, String> {
    let explain = |error| format!("it is not a whole Basis Universal KTX2 image ({error:?})");
    let texture = Transcoder::new(bytes).map_err(explain)?;
    let (width, height) = texture.base_dimensions();
    let rgba = texture.transcode(0, TargetFormat::Rgba32, DecodeFlags::NONE).map_err(explain)?;
    if rgba.len() != width as usize * height as usize * 4 {
        return Err("it is not a plain two-dimensional KTX2 image".to_owned());
    }
    Ok(Image { width, height, rgba })
}
