//! The images that cut holes in casters, and colour glass.

use crate::error::{Error, finite, require, within};

/// What a mask holds outside texture coordinates 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The image repeats.
    Repeat,
    /// The nearest texel of the border continues.
    Clamp,
    /// The image repeats, mirrored each time.
    Mirror,
}

/// What a mesh's vertex colours mean. A triangle lets through 1 − alpha + alpha × colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tint {
    /// The mesh is drawn into the depth maps wherever it stops half of the light or more.
    Cutout,
    /// The mesh is never drawn into the depth maps.
    Glass,
}

/// An image that cuts holes in a mesh's shadow, or colours that of glass.
#[derive(Clone, Copy, Debug)]
pub struct Mask<'a> {
    size: [u32; 2],
    bytes: &'a [u8],
    /// The bytes in a texel, 1 or 4. The last is alpha.
    channels: usize,
    cutoff: Option<f32>,
    wrap: [Wrap; 2],
    nearest: bool,
}

impl<'a> Mask<'a> {
    /// One byte for each texel, in rows from the top. The mesh is solid where `alpha / 255 >= cutoff`.
    pub fn new(width: u32, height: u32, alpha: &'a [u8], cutoff: f32) -> Self {
        Self { channels: 1, ..Self::from_rgba(width, height, alpha, Some(cutoff)) }
    }

    /// Four bytes for each texel, for [glass](crate::MeshSource::with_glass): sRGB colour, and alpha that is not
    /// premultiplied. With a `cutoff`, alpha only cuts holes. With none it blends, or on a mesh that is not glass, cuts at a half.
    ///
    /// Under `exact` a texel takes 4 bytes of the geometry if the whole image is white, and 16 otherwise.
    pub fn from_rgba(width: u32, height: u32, rgba: &'a [u8], cutoff: Option<f32>) -> Self {
        Self { size: [width, height], bytes: rgba, channels: 4, cutoff, wrap: [Wrap::Repeat; 2], nearest: false }
    }

    /// How the image continues along u and v. By default it repeats.
    #[must_use]
    pub fn with_wrap(self, wrap: [Wrap; 2]) -> Self {
        Self { wrap, ..self }
    }

    /// Takes the nearest texel. By default four texels are interpolated.
    #[must_use]
    pub fn with_nearest(self, nearest: bool) -> Self {
        Self { nearest, ..self }
    }
}

/// One mip level of a mask.
#[derive(Clone, Debug)]
pub struct MaskLevel {
    /// The width and height.
    pub size: [u32; 2],
    /// One byte for each texel, in rows from the top, or four in the [levels](MaskData::levels) of a coloured mask.
    pub texels: Vec<u8>,
}

/// A checked, owned [`Mask`].
#[derive(Clone, Debug)]
pub struct MaskData {
    /// The alpha channel, at full size.
    pub alpha: MaskLevel,
    /// Linear red, green and blue, each laid out as the alpha is. There are none if all is white.
    pub colors: Vec<Vec<u8>>,
    /// The least alpha that is solid, from 0 to 1.
    pub cutoff: f32,
    /// Whether glass takes the alpha as it is, with no cutoff.
    pub blends: bool,
    /// How the image continues along u and v.
    pub wrap: [Wrap; 2],
    /// Whether alpha is read without interpolation.
    pub nearest: bool,
    pub(crate) users: usize,
}

impl MaskData {
    pub(crate) fn new(mask: Mask<'_>, size_limit: u32) -> Result<Self, Error> {
        let Mask { size, bytes, channels, cutoff, wrap, nearest } = mask;
        let (blends, cutoff) = (cutoff.is_none(), cutoff.unwrap_or(0.5));
        finite("the mask's cutoff", [&cutoff])?;
        require(!size.contains(&0), "the mask", "it has no texels")?;
        // Ray-tracing data keeps each side in 16 bits.
        within("the mask's size", size[0].max(size[1]).into(), size_limit.min(u16::MAX.into()).into())?;
        let texels = u64::from(size[0]) * u64::from(size[1]);
        let why = if channels == 1 { "it needs one byte for each texel" } else { "it needs four bytes for each texel" };
        require(bytes.len() as u64 == texels * channels as u64, "the mask", why)?;
        let channel_of = |channel: usize| bytes[channel..].iter().step_by(channels).copied();
        let linear: [u8; 256] =
            std::array::from_fn(|code| (linear_from_srgb(code as f32 / 255.0) * 255.0).round() as u8);
        let has_color = (0..channels - 1).any(|channel| channel_of(channel).any(|code| code < 255));
        let decoded = |channel| channel_of(channel).map(|code| linear[usize::from(code)]).collect();
        let colors = if has_color { (0..3).map(decoded).collect() } else { Vec::new() };
        let alpha = MaskLevel { size, texels: channel_of(channels - 1).collect() };
        Ok(Self { alpha, colors, cutoff, blends, wrap, nearest, users: 0 })
    }

    /// The value of `mask_settings` in `reads/mask.wgsl`.
    pub fn settings(&self) -> [f32; 4] {
        [self.cutoff, self.nearest.into(), self.blends.into(), (!self.colors.is_empty()).into()]
    }

    /// Every mip level of the mask's texture. With [colours](Self::colors), a texel is alpha, red, green and blue.
    pub fn levels(&self) -> Vec<MaskLevel> {
        let mut levels: Vec<_> = std::iter::once(self.alpha.clone()).chain(self.coverage_levels()).collect();
        if let [red, green, blue] = &self.colors[..] {
            for MaskLevel { texels, .. } in &mut levels {
                // No shader reads the colour of a coverage level.
                *texels = (0..texels.len()).flat_map(|at| [texels[at], red[at], green[at], blue[at]]).collect();
            }
        }
        levels
    }

    /// Mip levels 1 and up. A texel is 0 where all that it covers is clear, 255 where all is solid, and
    /// 128 otherwise, so that a detail of any size shows at every level.
    fn coverage_levels(&self) -> Vec<MaskLevel> {
        let solid = |alpha: &u8| if f32::from(*alpha) / 255.0 >= self.cutoff { 255 } else { 0 };
        let base = MaskLevel { size: self.alpha.size, texels: self.alpha.texels.iter().map(solid).collect() };
        std::iter::successors(halve(&base), halve).collect()
    }
}

fn linear_from_srgb(value: f32) -> f32 {
    if value <= 0.040_45 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn halve(level: &MaskLevel) -> Option<MaskLevel> {
    if level.size == [1, 1] {
        return None;
    }
    let size = level.size.map(|side| (side / 2).max(1));
    let covered = |axis: usize, at: u32| {
        let (fine, coarse) = (level.size[axis] as usize, size[axis] as usize);
        at as usize * fine / coarse..((at as usize + 1) * fine).div_ceil(coarse)
    };
    let texel = |x, y| {
        let row = |row: usize| &level.texels[row * level.size[0] as usize..][covered(0, x)];
        covered(1, y).flat_map(row).copied().reduce(|a, b| if a == b { a } else { 128 }).unwrap_or(128)
    };
    let texels = (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y))).map(|(x, y)| texel(x, y)).collect();
    Some(MaskLevel { size, texels })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_solid_texel_shows_in_every_level_of_an_odd_image() {
        for solid in 0..13 * 7 {
            let mut alpha = [20; 13 * 7];
            alpha[solid] = 200;
            let levels = MaskData::new(Mask::new(13, 7, &alpha, 0.5), 64).unwrap().coverage_levels();
            assert_eq!(levels.iter().map(|level| level.size).collect::<Vec<_>>(), [[6, 3], [3, 1], [1, 1]]);
            for MaskLevel { size: [width, height], texels } in &levels {
                let x = ((solid % 13) as f32 + 0.5) / 13.0 * *width as f32;
                let y = ((solid / 13) as f32 + 0.5) / 7.0 * *height as f32;
                assert_eq!(texels[y as usize * *width as usize + x as usize], 128);
            }
            assert!(levels[0].texels.contains(&0));
        }
    }
}
