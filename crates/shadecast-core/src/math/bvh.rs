//! A bounding volume hierarchy, split by the binned surface area heuristic (Wald, "On fast Construction
//! of SAH-based Bounding Volume Hierarchies", 2007).
//!
//! Nodes are in depth-first order and have a skip pointer, to where their subtree ends. So a walk needs no stack,
//! and no BVH is too deep.

use super::Aabb;

/// More bins find slightly better splits, and build more slowly.
const BINS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub bounds: Aabb,
    /// The skip pointer: the first node after this one's subtree.
    pub skip: u32,
    pub item: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bvh {
    pub nodes: Vec<Node>,
}

pub(crate) enum Visit {
    Skip,
    Descend,
    /// Take every item below without asking again.
    TakeAll,
}

impl Bvh {
    /// Builds a BVH with one leaf for each numbered box.
    pub fn new(mut items: Vec<(u32, Aabb)>) -> Self {
        let mut nodes = Vec::with_capacity(2 * items.len());
        let mut pending: Vec<&mut [(u32, Aabb)]> = Vec::new();
        pending.extend((!items.is_empty()).then_some(&mut items[..]));
        while let Some(items) = pending.pop() {
            let bounds = Aabb::union_of(items.iter().map(|(_, item)| item));
            let skip = (nodes.len() + 2 * items.len() - 1) as u32;
            nodes.push(Node { bounds, skip, item: (items.len() == 1).then(|| items[0].0) });
            if items.len() > 1 {
                let middle = split(items, &bounds);
                let (first, second) = items.split_at_mut(middle);
                pending.extend([second, first]);
            }
        }
        Self { nodes }
    }

    pub fn bounds(&self) -> Aabb {
        self.nodes.first().map_or(Aabb::EMPTY, |root| root.bounds)
    }

    /// Visits the items in the boxes that `judge` lets through. Both share `state`, so that a search can
    /// narrow as it goes. Leaves whose box was emptied are passed over.
    pub fn walk<S>(&self, state: &mut S, judge: impl Fn(&S, &Aabb) -> Visit, mut visit: impl FnMut(&mut S, u32)) {
        let (mut at, mut taken_until) = (0, 0);
        while let Some(node) = self.nodes.get(at) {
            let verdict = match () {
                () if node.bounds.is_empty() => Visit::Skip,
                () if at < taken_until => Visit::Descend,
                () => judge(state, &node.bounds),
            };
            match verdict {
                Visit::Skip => {
                    at = node.skip as usize;
                    continue;
                }
                Visit::TakeAll => taken_until = node.skip as usize,
                Visit::Descend => {}
            }
            if let Some(item) = node.item {
                visit(state, item);
            }
            at += 1;
        }
    }
}

/// Reorders the items into two groups, neither empty, and returns the size of the first.
fn split(items: &mut [(u32, Aabb)], bounds: &Aabb) -> usize {
    if items.len() == 2 {
        return 1;
    }
    let centres = Aabb::around(items.iter().map(|(_, item)| item.centre()));
    let bins = BINS.min(items.len());
    let scale = bins as f32 / centres.size();
    let bin_of =
        |item: &Aabb, axis: usize| (((item.centre() - centres.min)[axis] * scale[axis]) as usize).min(bins - 1);
    // A floor among small things spoils every box that holds it, wherever its centre lies, so a fourth
    // way to split is by size.
    let large = bounds.half_area() * 0.25;
    let key = |item: &Aabb, way: usize| if way < 3 { bin_of(item, way) } else { usize::from(item.half_area() < large) };

    let mut best = (f64::INFINITY, 0, 0);
    for way in (0..4).filter(|way| *way == 3 || centres.size()[*way] > 0.0) {
        let mut binned = [(Aabb::EMPTY, 0_usize); BINS];
        for (_, item) in &*items {
            let bin = &mut binned[key(item, way)];
            *bin = (bin.0.union(*item), bin.1 + 1);
        }
        let binned = &binned[..if way < 3 { bins } else { 2 }];
        let mut costs_above = [f64::INFINITY; BINS];
        let mut side = (Aabb::EMPTY, 0);
        for (index, bin) in binned.iter().enumerate().skip(1).rev() {
            side = (side.0.union(bin.0), side.1 + bin.1);
            if side.1 > 0 {
                costs_above[index - 1] = side.0.half_area() * side.1 as f64;
            }
        }
        side = (Aabb::EMPTY, 0);
        for (index, bin) in binned.iter().enumerate().filter(|(_, bin)| bin.1 > 0) {
            side = (side.0.union(bin.0), side.1 + bin.1);
            let cost = side.0.half_area() * side.1 as f64 + costs_above[index];
            if cost < best.0 {
                best = (cost, way, index);
            }
        }
    }

    let (cost, way, last_bin) = best;
    if !cost.is_finite() {
        return items.len() / 2;
    }
    let mut first = 0;
    for index in 0..items.len() {
        if key(&items[index].1, way) <= last_bin {
            items.swap(first, index);
            first += 1;
        }
    }
    first
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn a_query_finds_what_a_scan_finds_even_among_copies_and_outliers() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut random_box = |size: f32| {
            let min = Vec3::new(rng.f32(), rng.f32(), rng.f32());
            Aabb { min, max: min + size * rng.f32() }
        };
        let mut boxes: Vec<_> = (0..500).map(|_| random_box(0.1)).collect();
        boxes.extend([boxes[0]; 100]);
        boxes.extend([Aabb::around([Vec3::splat(2e7)]), Aabb { min: Vec3::splat(-1e30), max: Vec3::splat(1e30) }]);
        let bvh = Bvh::new((0..).zip(boxes.iter().copied()).collect());
        for query in (0..50).map(|_| random_box(0.5).widen()) {
            let overlaps = |bounds: &Aabb| !query.intersection(bounds.widen()).is_empty();
            let judge = |_: &_, bounds: &Aabb| match () {
                () if query.union(bounds.widen()) == query => Visit::TakeAll,
                () if overlaps(bounds) => Visit::Descend,
                () => Visit::Skip,
            };
            let mut found = Vec::new();
            bvh.walk(&mut found, judge, Vec::push);
            found.sort_unstable();
            assert_eq!(found, (0..602).filter(|item| overlaps(&boxes[*item as usize])).collect::<Vec<u32>>());
        }
    }
}
