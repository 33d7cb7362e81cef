//! Masks as rays read them.

use crate::mask::{MaskData, Tint, Wrap};
use crate::shared::{BLENDED, COLORED, NEAREST, TINTED};
use crate::texel::Texel;

pub(super) fn texel_count(mask: &MaskData) -> usize {
    texels_in_a_channel(mask) * (1 + mask.colors.len())
}

fn texels_in_a_channel(mask: &MaskData) -> usize {
    mask.alpha.size.iter().map(|side| *side as usize + 1).product::<usize>().div_ceil(4)
}

/// The alpha channel, and then each colour's.
pub(super) fn texels(mask: &MaskData) -> Vec<Texel> {
    std::iter::once(&mask.alpha.texels).chain(&mask.colors).flat_map(|values| channel(mask, values)).collect()
}

/// One word for each corner between texels, with the values of the four around it, so that a ray's
/// interpolated read is one fetch.
fn channel(mask: &MaskData, values: &[u8]) -> Vec<Texel> {
    let [width, height] = mask.alpha.size.map(|side| side as usize);
    let neighbours = |corner: usize, side: usize, wrap: Wrap| match wrap {
        Wrap::Repeat => [(corner + side - 1) % side, corner % side],
        Wrap::Clamp | Wrap::Mirror => [corner.saturating_sub(1), corner.min(side - 1)],
    };
    let mut texels = vec![[0; 4]; texels_in_a_channel(mask)];
    for (y, words) in texels.as_flattened_mut().chunks_mut(width + 1).take(height + 1).enumerate() {
        let [above, below] = neighbours(y, height, mask.wrap[1]).map(|row| &values[row * width..]);
        for (x, word) in words.iter_mut().enumerate() {
            let [left, right] = neighbours(x, width, mask.wrap[0]);
            *word = u32::from_le_bytes([above[left], above[right], below[left], below[right]]);
        }
    }
    texels
}

/// A mask's address, its size, how a mesh with this tint reads it, and its cutoff. `rays/cutout.wgsl` takes them apart.
pub(super) fn header(mask: &MaskData, address: u32, tint: Option<Tint>) -> Texel {
    let ([width, height], [wrap_u, wrap_v]) = (mask.alpha.size, mask.wrap.map(|wrap| wrap as u32));
    let is_glass = tint == Some(Tint::Glass);
    let states = [mask.nearest, tint.is_some(), is_glass && mask.blends, is_glass && !mask.colors.is_empty()];
    let flags: u32 =
        [NEAREST, TINTED, BLENDED, COLORED].iter().zip(states).map(|(flag, is_set)| flag * u32::from(is_set)).sum();
    [address, width | height << 16, wrap_u | wrap_v << 2 | flags, mask.cutoff.to_bits()]
}
