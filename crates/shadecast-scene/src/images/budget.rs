//! Scales a model's images down until they fit in memory together.

use std::cell::LazyCell;
use std::collections::{BTreeSet, BinaryHeap};

use super::pixels;
use crate::{AlphaMode, Image, Scene, limits};

/// A shadow library keeps a cut-out's or glass's image again, in a form for maps and one for rays, at about this many times its size.
const COPIES_IN_A_MASK: u64 = 3;

/// How often each image must be halved. Each wish is a size, and how many images of that size it stands for. The largest go first.
pub(super) fn halvings(wishes: Vec<([u32; 2], u64)>) -> Vec<u32> {
    let cost = |index: usize, halvings: u32| {
        let (size, copies) = wishes[index];
        pixels(size.map(|side| side.min(1).max(side >> halvings))).saturating_mul(copies)
    };
    let mut halvings = vec![0; wishes.len()];
    let mut dearest: BinaryHeap<_> = (0..wishes.len()).map(|index| (cost(index, 0), index)).collect();
    let mut total: u128 = dearest.iter().map(|(cost, _)| u128::from(*cost)).sum();
    while total > limits::PIXELS.into()
        && let Some((before, index)) = dearest.pop()
    {
        let after = cost(index, halvings[index] + 1);
        if after < before {
            halvings[index] += 1;
            total -= u128::from(before - after);
            dearest.push((after, index));
        }
    }
    halvings
}

/// Only the decoded images tell which have holes, and so will be masks too.
pub(super) fn make_room_for_masks(scene: &mut Scene) {
    let has_holes: LazyCell<Vec<_>, _> = LazyCell::new(|| scene.images.iter().map(Image::has_holes).collect());
    let mut masks = BTreeSet::new();
    for material in &scene.materials {
        let translucency = material.translucency();
        let is_glass = translucency.transmits();
        let images = material.textures_in_shadow().into_iter().flatten();
        let is_mask = |image: &usize| is_glass || (material.alpha_mode != AlphaMode::Opaque && has_holes[*image]);
        let cutoff = translucency.cutoff.map(f32::to_bits);
        masks.extend(images.map(|texture| texture.image).find(is_mask).map(|image| (image, cutoff, is_glass)));
    }
    drop(has_holes);
    let mut wishes: Vec<_> = scene.images.iter().map(|image| (image.size(), 1)).collect();
    masks.into_iter().for_each(|(image, ..)| wishes[image].1 += COPIES_IN_A_MASK);
    let halvings = halvings(wishes);
    for (image, &halvings) in scene.images.iter_mut().zip(&halvings) {
        (0..halvings).for_each(|_| *image = image.halved());
    }
    report(&(0..halvings.len()).filter(|index| halvings[*index] > 0).collect::<Vec<_>>(), scene);
}

/// Names the images that were `halved`, in one warning.
pub(super) fn report(halved: &[usize], scene: &mut Scene) {
    let entry = |&index: &usize| {
        let [width, height] = scene.images[index].size();
        format!("{} to {width}x{height}", scene.image_name(index))
    };
    let list = halved.iter().map(entry).collect::<Vec<_>>().join(", ");
    if !list.is_empty() {
        scene.warn(format!("textures are scaled down to fit in memory: {list}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tints_of_one_image_share_its_mask() {
        let mut scene = Scene::default();
        scene.add_image(Image { width: 2048, height: 2048, rgba: vec![255; 4 << 22] }, "stained");
        let base_color_texture = Some(crate::Texture::new(0));
        scene.materials = vec![crate::Material { transmission: 1.0, base_color_texture, ..Default::default() }; 40];
        make_room_for_masks(&mut scene);
        assert_eq!((scene.images[0].width, scene.warnings.len()), (2048, 0));
    }

    #[test]
    fn the_dearest_images_are_halved_until_all_fit_and_no_further() {
        let square = |side: u32, copies| ([side; 2], copies);
        assert_eq!(halvings(vec![square(4096, 1); 24]), [0; 24]);
        // Each halving frees three quarters of one, and eight are too many.
        assert_eq!(halvings(vec![square(4096, 1); 32]).iter().sum::<u32>(), 11);
        assert_eq!(halvings(vec![square(512, 1), square(16384, 1), square(8192, 3), square(0, 1)]), [0, 1, 0, 0]);
        assert_eq!(halvings(vec![square(4, u64::MAX / 64)]), [2]);
    }
}
