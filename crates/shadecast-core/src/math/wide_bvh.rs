//! A BVH as shaders read it: a node has up to four children, which lie side by side, so that a ray fetches and tests
//! them all in one step. A ray spends its time waiting for fetches, and this takes a third of the steps.
//!
//! The children's subtrees follow them, in order. So a walk that goes depth first only ever moves to later texels.

use std::ops::Range;

use super::Bvh;

/// The most children of a node. More would take fewer steps, and more registers in the host's shader. The shaders and the
/// layout of links are written for four.
const WIDTH: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct WideNode {
    /// The index of the matching node in the binary BVH.
    pub source: u32,
    pub texel: u32,
    /// The texel of the node's first child, or of a leaf's record.
    pub target: u32,
    /// The children's indices in [`WideBvh::nodes`], which all come after this node's. A leaf has none.
    pub children: Range<u32>,
}

/// The root is not stored, since a ray would nearly always meet its box. The root's children come first.
#[derive(Debug, Default)]
pub(crate) struct WideBvh {
    pub nodes: Vec<WideNode>,
    /// The number of the root's children.
    pub top: u32,
    pub texels: u32,
}

impl WideBvh {
    /// A node takes one texel, and a leaf's record `leaf_texels` more.
    pub fn new(binary: &Bvh, leaf_texels: u32) -> Self {
        let (collapse, mut wide) = (Collapse::new(binary), Self::default());
        let add_children = |wide: &mut Self, parent: u32| {
            let first = wide.nodes.len() as u32;
            collapse.open(parent, WIDTH, &mut |source| {
                wide.nodes.push(WideNode { source, texel: wide.texels, target: 0, children: 0..0 });
                wide.texels += 1;
            });
            first..wide.nodes.len() as u32
        };
        if !binary.nodes.is_empty() {
            wide.top = add_children(&mut wide, 0).end;
        }
        let mut pending: Vec<_> = (0..wide.top).rev().collect();
        while let Some(index) = pending.pop().map(|index| index as usize) {
            let source = wide.nodes[index].source;
            wide.nodes[index].target = wide.texels;
            if binary.nodes[source as usize].item.is_some() {
                wide.texels += leaf_texels;
            } else {
                let children = add_children(&mut wide, source);
                pending.extend(children.clone().rev());
                wide.nodes[index].children = children;
            }
        }
        wide
    }
}

/// Chooses the binary nodes to keep. Each costs a step to the rays that meet its box, so the sum of their areas is made
/// least (Ylitie, Karras and Laine, "Efficient Incoherent Ray Traversal on GPUs Through Compressed Wide BVHs", 2017).
struct Collapse<'a> {
    binary: &'a Bvh,
    /// For each binary node, its subtree's least sum of areas if it may take one, two or three of a parent's slots.
    costs: Vec<[f64; WIDTH - 1]>,
}

impl<'a> Collapse<'a> {
    fn new(binary: &'a Bvh) -> Self {
        let mut collapse = Self { binary, costs: vec![[0.0; WIDTH - 1]; binary.nodes.len()] };
        for (index, node) in binary.nodes.iter().enumerate().rev().filter(|(_, node)| node.item.is_none()) {
            let opened = |places| collapse.best_split(index as u32, places).0;
            let kept = node.bounds.half_area() + opened(WIDTH);
            collapse.costs[index] = [kept, kept.min(opened(2)), kept.min(opened(3))];
        }
        collapse
    }

    fn halves(&self, node: u32) -> [u32; 2] {
        [node + 1, self.binary.nodes[node as usize + 1].skip]
    }

    /// The least cost of an inner node's two children in so many slots, and how many slots the first child gets.
    fn best_split(&self, node: u32, places: usize) -> (f64, usize) {
        let [first, second] = self.halves(node).map(|half| self.costs[half as usize]);
        let splits = (1..places).map(|share| (first[share - 1] + second[places - share - 1], share));
        // Boxes with no area cost nothing either way, and are shared evenly.
        let rank = |(cost, share): &(f64, usize)| (cost.to_bits(), (2 * share).abs_diff(places));
        splits.min_by_key(rank).unwrap_or_default()
    }

    /// Visits the nodes that stand for `node` in at most so many slots.
    fn open(&self, node: u32, places: usize, keep: &mut impl FnMut(u32)) {
        let is_leaf = self.binary.nodes[node as usize].item.is_some();
        let split = (!is_leaf && places > 1).then(|| self.best_split(node, places));
        match split.filter(|(cost, _)| places == WIDTH || *cost <= self.costs[node as usize][0]) {
            Some((_, share)) => {
                let [first, second] = self.halves(node);
                self.open(first, share, keep);
                self.open(second, places - share, keep);
            }
            None => keep(node),
        }
    }
}
