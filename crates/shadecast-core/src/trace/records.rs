//! The layout of BVHs and masks in texels, as shaders read them.
//!
//! | Record | Texels |
//! |---|---|
//! | box | (min, skip), (max, 0); its children follow |
//! | caster | (min, skip), (max, layers), three rows of `mesh_from_world` with the world translation, (magnitude, BLAS) |
//! | triangle | (a, skip), (b, kind), (c, cutoff); a cut-out adds (uv a, uv b), (uv c, mask, its size) |
//!
//! Addresses count texels from the start of the heap, and 0 ends a walk. A skip pointer is the address at which a walk
//! goes on after a leaf, or after a box that the ray misses.

use glam::Vec3;

use crate::Wrap;
use crate::mask::MaskData;
use crate::math::{Aabb, Bvh};
use crate::scene::{Caster, Mesh};
use crate::texel::{Texel, with_word};

/// A box's test costs one step, and a miss saves two. So it pays only if at most this share of the rays meet it.
const WORTH_TESTING: f64 = 0.5;

/// Where each node of a BVH starts, and where the last one ends.
///
/// A box that is nearly as large as the one round it takes no texels, and a walk goes straight to its children (Gu, He
/// and Blelloch, "Ray Specialized Contraction on Bounding Volume Hierarchies", 2015). Leaves with no box of their own
/// cost more to test, so their parents stay.
pub(super) fn offsets(bvh: &Bvh, leaf_texels: u32, leaves_have_boxes: bool) -> Vec<u32> {
    // The end and the area of each written box round the node.
    let mut around: Vec<(u32, f64)> = Vec::new();
    let ends = (0..).zip(&bvh.nodes).scan(0, |at, (index, node)| {
        while around.pop_if(|(end, _)| *end <= index).is_some() {}
        if node.item.is_some() {
            *at += leaf_texels;
        } else {
            let (first, area) = (&bvh.nodes[index as usize + 1], node.bounds.half_area());
            let holds_leaf = first.item.is_some() || bvh.nodes[first.skip as usize].item.is_some();
            let turns_rays_away = around.last().is_none_or(|(_, outer)| area <= WORTH_TESTING * outer);
            if turns_rays_away || (holds_leaf && !leaves_have_boxes) {
                around.push((node.skip, area));
                *at += 2;
            }
        }
        Some(*at)
    });
    std::iter::once(0).chain(ends).collect()
}

/// Writes a BVH for address `base`. A walk goes on at `after` when it is done. `leaf` writes the record
/// of an item, given its box and its skip pointer.
pub(super) fn write_bvh(
    bvh: &Bvh,
    offsets: &[u32],
    base: u32,
    after: u32,
    texels: &mut [Texel],
    mut leaf: impl FnMut(u32, &Aabb, u32, &mut [Texel]),
) {
    for (node, span) in bvh.nodes.iter().zip(offsets.windows(2)) {
        let skip = if node.skip as usize == bvh.nodes.len() { after } else { base + offsets[node.skip as usize] };
        let record = &mut texels[span[0] as usize..span[1] as usize];
        match node.item {
            Some(item) => leaf(item, &node.bounds, skip, record),
            None if record.is_empty() => {}
            None => record.copy_from_slice(&[with_word(node.bounds.min, skip), with_word(node.bounds.max, 0)]),
        }
    }
}

pub(super) const CASTER_TEXELS: u32 = 6;

/// The address of the mesh's BLAS is 0 for a caster that no ray can hit.
pub(super) fn write_caster(caster: Option<(&Caster, u32)>, bounds: &Aabb, skip: u32, record: &mut [Texel]) {
    let Some((caster, blas, mesh_from_world)) =
        caster.and_then(|(caster, blas)| Some((caster, blas, caster.mesh_from_world()?.matrix3)))
    else {
        record.fill([0; 4]);
        record[..2].copy_from_slice(&[with_word(Vec3::ZERO, skip), with_word(Vec3::ZERO, 1)]);
        return;
    };
    record[..2].copy_from_slice(&[with_word(bounds.min, skip), with_word(bounds.max, caster.layers)]);
    for axis in 0..3 {
        let translation = caster.world_from_mesh.translation[axis] as f32;
        record[2 + axis] = with_word(mesh_from_world.row(axis).as_vec3(), translation.to_bits());
    }
    record[5] = with_word((mesh_from_world.abs() * caster.magnitude).as_vec3(), blas);
}

pub(super) fn triangle_texels(mesh: &Mesh) -> u32 {
    if mesh.cutout.is_some() { 5 } else { 3 }
}

/// `mask` is the mesh's mask and its address.
pub(super) fn write_triangle(
    mesh: &Mesh,
    mask: Option<(&MaskData, u32)>,
    triangle: u32,
    skip: u32,
    record: &mut [Texel],
) {
    let [a, b, c] = mesh.corners(triangle);
    record[..3].copy_from_slice(&[with_word(a, skip), with_word(b, 1), with_word(c, 0)]);
    if let (Some((uvs, _)), Some((mask, address))) = (&mesh.cutout, mask) {
        let [wrap_u, wrap_v] = mask.wrap.map(|wrap| wrap as u32);
        record[1][3] = 2 | u32::from(mask.nearest) << 2 | wrap_u << 3 | wrap_v << 5;
        record[2][3] = mask.cutoff.to_bits();
        let [a, b, c] = mesh.triangles[triangle as usize].map(|vertex| uvs[vertex as usize].map(f32::to_bits));
        record[3] = [a[0], a[1], b[0], b[1]];
        record[4] = [c[0], c[1], address, mask.alpha.size[0] | mask.alpha.size[1] << 16];
    }
}

pub(super) fn mask_texels(mask: &MaskData) -> usize {
    mask.alpha.size.iter().map(|side| *side as usize + 1).product::<usize>().div_ceil(4)
}

/// One word for each corner between texels, with the alpha of the four around it, so that a ray's
/// interpolated read is one fetch.
pub(super) fn write_mask(mask: &MaskData, texels: &mut [Texel]) {
    let [width, height] = mask.alpha.size.map(|side| side as usize);
    let neighbours = |corner: usize, side: usize, wrap: Wrap| match wrap {
        Wrap::Repeat => [(corner + side - 1) % side, corner % side],
        Wrap::Clamp | Wrap::Mirror => [corner.saturating_sub(1), corner.min(side - 1)],
    };
    for (y, words) in texels.as_flattened_mut().chunks_mut(width + 1).take(height + 1).enumerate() {
        let [above, below] = neighbours(y, height, mask.wrap[1]).map(|row| &mask.alpha.texels[row * width..]);
        for (x, word) in words.iter_mut().enumerate() {
            let [left, right] = neighbours(x, width, mask.wrap[0]);
            *word = u32::from_le_bytes([above[left], above[right], below[left], below[right]]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_of_a_contracted_bvh_finds_what_a_scan_finds() {
        let mut rng = fastrand::Rng::with_seed(4);
        let mut point = || Vec3::new(rng.f32(), rng.f32(), rng.f32());
        let holds = |min: Vec3, max: Vec3, point: Vec3| min.cmple(point).all() && point.cmple(max).all();
        let boxes: Vec<_> = (0..300).map(|_| point()).map(|min| Aabb { min, max: min + 0.3 }).collect();
        let bvh = Bvh::new((0..).zip(boxes.iter().copied()).collect());
        for leaves_have_boxes in [false, true] {
            let offsets = offsets(&bvh, 2, leaves_have_boxes);
            let mut texels = vec![[0; 4]; 1 + offsets[bvh.nodes.len()] as usize];
            assert!(texels.len() < 2 * bvh.nodes.len(), "no box was left out");
            write_bvh(&bvh, &offsets, 1, 0, &mut texels[1..], |item, bounds, skip, record| {
                record.copy_from_slice(&[with_word(bounds.min, skip), with_word(bounds.max, item + 1)]);
            });
            for probe in (0..50).map(|_| point()) {
                let (mut at, mut found) = (1, Vec::new());
                while at != 0 {
                    let [low, high] = [texels[at], texels[at + 1]];
                    let [min, max] = [low, high].map(|texel| Vec3::from_slice(&texel.map(f32::from_bits)));
                    let meets = holds(min, max, probe);
                    found.extend((high[3] as usize).checked_sub(1).filter(|_| meets));
                    at = if meets && high[3] == 0 { at + 2 } else { low[3] as usize };
                }
                found.sort_unstable();
                let scanned = (0..boxes.len()).filter(|item| holds(boxes[*item].min, boxes[*item].max, probe));
                assert_eq!(found, scanned.collect::<Vec<_>>());
            }
        }
    }
}
