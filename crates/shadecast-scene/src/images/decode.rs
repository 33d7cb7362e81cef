//! Decodes images, within the limits.

use std::borrow::Cow;
use std::io::Cursor;

use basisu::{DecodeFlags, TargetFormat, Transcoder};
use image::{ImageFormat, ImageReader};
use rayon::prelude::*;

use crate::{Image, format, limits};

const KTX2: &[u8] = b"\xabKTX 20\xbb";
/// An image may have this many pixels however small its file is: 4096 by 4096.
const FREE_PIXELS: u64 = 1 << 24;
/// About the most that PNG can pack into a byte.
const PIXELS_PER_BYTE: u64 = 8192;
/// Larger images are decoded one at a time, since a decoder may need twice the memory of its result.
const PARALLEL_PIXELS: u64 = 1 << 26;

/// The pixels that a model's images may still take.
pub(crate) struct Allowance(u64);

impl Allowance {
    pub fn new() -> Self {
        Self(limits::PIXELS)
    }

    pub fn take(&mut self, [width, height]: [u32; 2]) -> Result<u64, String> {
        let pixels = u64::from(width) * u64::from(height);
        let why = || format!("the images together pass the limit of {} pixels", limits::PIXELS);
        self.0 = self.0.checked_sub(pixels).ok_or_else(why)?;
        Ok(pixels)
    }

    /// Decodes in parallel. Memory is granted in order, so that the same images are left out on every run.
    pub fn decode_all<'a>(
        &mut self,
        files: impl Iterator<Item = Result<Cow<'a, [u8]>, String>>,
    ) -> Vec<Result<Image, String>> {
        let mut largest = 0;
        let mut admit = |bytes: Cow<'a, [u8]>| {
            largest = self.take(size(&bytes)?)?.max(largest);
            Ok(bytes)
        };
        let admitted: Vec<Result<_, String>> = files.map(|bytes| admit(bytes?)).collect();
        let run = if largest > PARALLEL_PIXELS { admitted.len() } else { 1 };
        admitted.into_par_iter().with_min_len(run).map(|bytes| decode(&bytes?)).collect()
    }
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
    if u64::from(width) * u64::from(height) > FREE_PIXELS + PIXELS_PER_BYTE * bytes.len() as u64 {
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
    decoder_limits.max_alloc = Some(limits::PIXELS * 2);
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

impl Image {
    /// Calls `texel` with the texture coordinates of each texel's centre.
    pub(crate) fn from_fn([width, height]: [u32; 2], texel: impl Fn([f32; 2]) -> [u8; 4] + Sync) -> Self {
        let centre = |i: u32| [((i % width) as f32 + 0.5) / width as f32, ((i / width) as f32 + 0.5) / height as f32];
        let texels: Vec<_> = (0..width * height).into_par_iter().map(|index| texel(centre(index))).collect();
        Self { width, height, rgba: texels.into_flattened() }
    }

    /// The texel that holds these coordinates, which are from 0 to 1.
    pub(crate) fn at(&self, [u, v]: [f32; 2]) -> [u8; 4] {
        let [x, y] = [(u, self.width), (v, self.height)].map(|(t, side)| ((t * side as f32) as u32).min(side - 1));
        self.texels()[(y * self.width + x) as usize]
    }

    pub(crate) fn texels(&self) -> &[[u8; 4]] {
        self.rgba.as_chunks().0
    }

    /// A size that loses nothing of any of `images`.
    pub(crate) fn common_size(images: [Option<&Self>; 2]) -> [u32; 2] {
        images
            .iter()
            .flatten()
            .fold([1, 1], |[width, height], image| [width.max(image.width), height.max(image.height)])
    }
}

pub(crate) fn linear_from_srgb(value: f32) -> f32 {
    if value <= 0.040_45 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

pub(crate) fn srgb_from_linear(value: f32) -> f32 {
    if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}
