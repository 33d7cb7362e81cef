//! Packs squares whose sides are powers of two into one texture, and moves as few as it can.

/// A texture is kept until it has this many times the area of its tiles. A new one redraws every view.
const MOST_AREA_PER_USED: u64 = 4;
/// An outgrown texture is replaced by one with 1 / this of spare height. Otherwise the next view to grow would redraw
/// every view again.
const SPARE_ONE_IN: u32 = 8;
/// Sides are powers of two that fit a `u32`.
const LEVELS: usize = u32::BITS as usize;

/// A square of a texture, in texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tile {
    /// The width and height.
    pub size: u32,
    /// The top row.
    pub y: u32,
    /// The leftmost column.
    pub x: u32,
}

impl Tile {
    fn quarters(self) -> [Self; 4] {
        let size = self.size / 2;
        [(0, 0), (size, 0), (0, size), (size, size)].map(|(x, y)| Self { size, x: self.x + x, y: self.y + y })
    }

    fn holds(&self, other: &Self) -> bool {
        other.x.wrapping_sub(self.x) < self.size && other.y.wrapping_sub(self.y) < self.size
    }
}

pub(super) fn area([width, height]: [u32; 2]) -> u64 {
    u64::from(width) * u64::from(height)
}

/// The most tiles of one size that [`pack`] can place within the limits.
pub(super) fn capacity(size: u32, max_side: u32, max_area: u64) -> u64 {
    let (tiles, along) = (max_area / area([size; 2]), u64::from((max_side / size).max(1)));
    (0..=along.ilog2()).map(|level| (tiles >> level).min(along) << level).max().unwrap_or(0)
}

/// Places each size, where it was before if it can. Returns the texture's size, which is `extent` unless
/// that is too small or mostly empty, and the tiles. `None` if they cannot fit within the limits.
pub(super) fn pack(
    extent: [u32; 2],
    wanted: &[(u32, Option<Tile>)],
    max_side: u32,
    max_area: u64,
) -> Option<([u32; 2], Vec<Tile>)> {
    let used: u64 = wanted.iter().map(|(size, _)| area([*size; 2])).sum();
    let afresh: Vec<_> = wanted.iter().map(|(size, _)| (*size, None)).collect();
    if area(extent) <= max_area.min(MOST_AREA_PER_USED * used)
        && let Some(tiles) = fill(extent, wanted).or_else(|| fill(extent, &afresh))
    {
        return Some((extent, tiles));
    }
    let [width, least] = smallest_extent(wanted, max_side).filter(|extent| area(*extent) <= max_area)?;
    let is_outgrown = (1..area([width, least])).contains(&area(extent));
    let most = (max_area / u64::from(width.max(1))).min(max_side.into()) as u32;
    // A few tiles change by whole multiples, which no spare room would hold.
    let smallest = wanted.iter().map(|(size, _)| *size).min().unwrap_or(1);
    let spare = if is_outgrown { (least / SPARE_ONE_IN).min(most - least) / smallest * smallest } else { 0 };
    let extent = [width, least + spare];
    Some((extent, fill(extent, &afresh)?))
}

fn smallest_extent(wanted: &[(u32, Option<Tile>)], max_side: u32) -> Option<[u32; 2]> {
    let Some(largest) = wanted.iter().map(|(size, _)| *size).max() else { return Some([0; 2]) };
    let mut areas = [0; LEVELS];
    wanted.iter().for_each(|(size, _)| areas[size.ilog2() as usize] += area([*size; 2]));
    let extent = |width: u32| {
        // The tiles of each size and above need whole rows of that size.
        let rows = |level: usize| areas[level..].iter().sum::<u64>().div_ceil(u64::from(width) << level) << level;
        let height = (0..LEVELS).filter(|level| areas[*level] > 0).map(rows).max()?;
        (height <= max_side.into()).then_some([width, height as u32])
    };
    let widths = (largest.ilog2()..=max_side.ilog2()).map(|level| 1 << level);
    widths.filter_map(extent).min_by_key(|extent| (area(*extent), extent[0] + extent[1]))
}

/// A buddy allocator: old tiles stay, and each new one, largest first, splits the smallest free square that holds it.
fn fill([width, height]: [u32; 2], wanted: &[(u32, Option<Tile>)]) -> Option<Vec<Tile>> {
    let mut tiles: Vec<_> = wanted.iter().map(|(size, old)| old.filter(|old| old.size == *size)).collect();
    let mut unplaced: Vec<_> = (0..wanted.len()).filter(|index| tiles[*index].is_none()).collect();
    if !unplaced.is_empty() {
        let kept: Vec<_> = tiles.iter().flatten().copied().collect();
        let (mut free, mut y) = (std::collections::BTreeSet::new(), 0);
        while y < height {
            let size = width.min(1 << (height - y).ilog2());
            (0..width).step_by(size as usize).for_each(|x| collect_free(Tile { size, x, y }, &kept, &mut free));
            y += size;
        }
        unplaced.sort_by_key(|index| std::cmp::Reverse(wanted[*index].0));
        for index in unplaced {
            let size = wanted[index].0;
            let mut block = *free.range(Tile { size, x: 0, y: 0 }..).next()?;
            free.remove(&block);
            while block.size > size {
                let [first, rest @ ..] = block.quarters();
                free.extend(rest);
                block = first;
            }
            tiles[index] = Some(block);
        }
    }
    tiles.into_iter().collect()
}

fn collect_free(block: Tile, kept: &[Tile], free: &mut impl Extend<Tile>) {
    let inside: Vec<_> = kept.iter().filter(|tile| block.holds(tile)).copied().collect();
    match inside[..] {
        [] => free.extend([block]),
        [tile] if tile.size == block.size => {}
        _ => block.quarters().into_iter().for_each(|quarter| collect_free(quarter, &inside, free)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_stay_inside_apart_and_mostly_in_place() {
        let mut rng = fastrand::Rng::with_seed(7);
        let (mut extent, mut wanted, mut kept) = ([0; 2], vec![(32, None); 40], 0);
        for _ in 0..300 {
            wanted[rng.usize(..40)].0 = 16 << rng.u32(..6);
            let tiles;
            (extent, tiles) = pack(extent, &wanted, 4096, u64::MAX).unwrap();
            for (index, tile) in tiles.iter().enumerate() {
                assert!(
                    tile.size == wanted[index].0 && tile.x + tile.size <= extent[0] && tile.y + tile.size <= extent[1]
                );
                assert!(tiles[..index].iter().all(|other| !other.holds(tile) && !tile.holds(other)));
                kept += usize::from(wanted[index].1.replace(*tile) == Some(*tile));
            }
        }
        assert!(kept > 300 * 32, "{kept}");
    }

    #[test]
    fn the_capacity_packs_and_one_more_does_not() {
        for max_area in (0..300 << 10).step_by(3001) {
            let packs = |tiles: u64| pack([0; 2], &vec![(32, None); tiles as usize], 512, max_area).is_some();
            let tiles = capacity(32, 512, max_area);
            assert!(packs(tiles) && !packs(tiles + 1), "{tiles} in {max_area}");
        }
    }

    #[test]
    fn a_full_atlas_wastes_nothing_and_refuses_more() {
        let mut wanted = vec![(2048, None), (1024, None), (1024, None)];
        assert_eq!(pack([0; 2], &wanted, 4096, 6 << 20).unwrap().0, [2048, 3072]);
        wanted.push((16, None));
        assert_eq!(pack([0; 2], &wanted, 4096, 6 << 20), None);
        assert_eq!(pack([0; 2], &[(8192, None)], 4096, u64::MAX), None);
    }
}
