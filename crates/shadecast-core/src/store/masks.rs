//! Masks as rays read them.

use crate::mask::{MaskData, Wrap};
use crate::texel::Texel;

pub(super) fn texel_count(mask: &MaskData) -> usize {
    mask.alpha.size.iter().map(|side| *side as usize + 1).product::<usize>().div_ceil(4)
}

/// One word for each corner between texels, with the alpha of the four around it, so that a ray's
/// interpolated read is one fetch.
pub(super) fn texels(mask: &MaskData) -> Vec<Texel> {
    let [width, height] = mask.alpha.size.map(|side| side as usize);
    let neighbours = |corner: usize, side: usize, wrap: Wrap| match wrap {
        Wrap::Repeat => [(corner + side - 1) % side, corner % side],
        Wrap::Clamp | Wrap::Mirror => [corner.saturating_sub(1), corner.min(side - 1)],
    };
    let mut texels = vec![[0; 4]; texel_count(mask)];
    for (y, words) in texels.as_flattened_mut().chunks_mut(width + 1).take(height + 1).enumerate() {
        let [above, below] = neighbours(y, height, mask.wrap[1]).map(|row| &mask.alpha.texels[row * width..]);
        for (x, word) in words.iter_mut().enumerate() {
            let [left, right] = neighbours(x, width, mask.wrap[0]);
            *word = u32::from_le_bytes([above[left], above[right], below[left], below[right]]);
        }
    }
    texels
}

/// Its address, its size, how it is read, and its cutoff. `rays/cutout.wgsl` takes them apart.
pub(super) fn header(mask: &MaskData, address: u32) -> Texel {
    let ([width, height], [wrap_u, wrap_v]) = (mask.alpha.size, mask.wrap.map(|wrap| wrap as u32));
    [address, width | height << 16, wrap_u | wrap_v << 2 | u32::from(mask.nearest) << 4, mask.cutoff.to_bits()]
}
