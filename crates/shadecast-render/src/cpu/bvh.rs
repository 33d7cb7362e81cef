//! A bounding volume hierarchy. Boxes are tested in single precision, but never missed through rounding.

use glam::{DVec3, Vec3A};
use obvhs::BvhBuildParams;
use obvhs::aabb::Aabb;
use obvhs::bvh2::Bvh2;
use obvhs::bvh2::leaf_collapser::collapse;
use obvhs::bvh2::node::Bvh2Node;
use obvhs::bvh2::reinsertion::ReinsertionOptimizer;
use obvhs::ploc::PlocBuilder;

use crate::view::Ray;

const INLINE_DEPTH: usize = 48;

#[derive(Default)]
pub(super) struct Bvh {
    nodes: Vec<Bvh2Node>,
    items: Vec<u32>,
    depth: usize,
}

/// The smallest box round `points`, rounded outwards.
pub(super) fn box_around(points: impl Iterator<Item = DVec3>) -> Aabb {
    let (min, max) = points.fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |(min, max), p| (min.min(p), max.max(p)));
    Aabb::new(min.as_vec3a().map(f32::next_down), max.as_vec3a().map(f32::next_up))
}

/// The steps of obvhs's own fast build, which cannot be called because it reads a clock that the web lacks.
fn build(boxes: &[Aabb]) -> Bvh2 {
    let fast = BvhBuildParams::fast_build();
    let (mut builder, items) = (PlocBuilder::with_capacity(boxes.len()), (0..boxes.len() as u32).collect());
    let mut tree =
        builder.build(fast.ploc_search_distance, boxes, items, fast.sort_precision, fast.search_depth_threshold);
    ReinsertionOptimizer::default().run(&mut tree, fast.reinsertion_batch_ratio, None);
    collapse(&mut tree, fast.max_prims_per_leaf, fast.collapse_traversal_cost);
    tree
}

impl Bvh {
    pub fn new(boxes: &[Aabb]) -> Self {
        if boxes.is_empty() {
            return Self::default();
        }
        let built = build(boxes);
        let (mut depth, mut pending) = (0, vec![(0, 1)]);
        while let Some((index, level)) = pending.pop() {
            let node: &Bvh2Node = &built.nodes[index];
            depth = depth.max(level);
            if !node.is_leaf() {
                pending.extend([0, 1].map(|child| (node.first_index as usize + child, level + 1)));
            }
        }
        Self { nodes: built.nodes, items: built.primitive_indices, depth }
    }

    pub fn bounds(&self) -> Option<&Aabb> {
        self.nodes.first().map(Bvh2Node::aabb)
    }

    /// Offers `visit` each item that the ray may meet before `far`, nearer ones first. It may shorten `far`, and ends
    /// the walk by returning true.
    #[inline]
    pub fn walk(&self, ray: &Ray, far: &mut f64, mut visit: impl FnMut(usize, &mut f64) -> bool) -> bool {
        let Some(mut node) = self.nodes.first() else { return false };
        let slabs = Slabs::new(ray);
        let (mut inline, mut spilled) = ([0; INLINE_DEPTH], Vec::new());
        let stack = if self.depth <= INLINE_DEPTH {
            &mut inline[..]
        } else {
            spilled.resize(self.depth, 0);
            &mut spilled[..]
        };
        let mut waiting = 0;
        loop {
            let first = node.first_index;
            if node.is_leaf() {
                let items = &self.items[first as usize..(first + node.prim_count) as usize];
                if items.iter().any(|&item| visit(item as usize, far)) {
                    return true;
                }
            } else {
                let [a, b] =
                    [first, first + 1].map(|child| slabs.entry(self.nodes[child as usize].aabb(), *far as f32));
                let (nearer, farther) = if a <= b { (first, first + 1) } else { (first + 1, first) };
                if a < f32::INFINITY && b < f32::INFINITY {
                    stack[waiting] = farther;
                    waiting += 1;
                }
                if a < f32::INFINITY || b < f32::INFINITY {
                    node = &self.nodes[nearer as usize];
                    continue;
                }
            }
            if waiting == 0 {
                return false;
            }
            waiting -= 1;
            node = &self.nodes[stack[waiting] as usize];
        }
    }
}

/// After Ize, "Robust BVH Ray Traversal" (2013), with room for the rounding of the ray's origin too.
struct Slabs {
    high_origin: Vec3A,
    low_origin: Vec3A,
    inverse: Vec3A,
    near: f32,
}

impl Slabs {
    const SLACK: f32 = 8.0 * f32::EPSILON;

    #[inline]
    fn new(ray: &Ray) -> Self {
        let origin = ray.origin.as_vec3a();
        let rounding = origin.abs() * (2.0 * f32::EPSILON);
        let inverse = ray.direction.as_vec3a().recip().clamp(Vec3A::splat(-1e30), Vec3A::splat(1e30));
        Self { high_origin: origin + rounding, low_origin: origin - rounding, inverse, near: ray.near as f32 }
    }

    /// Where the ray enters the box, or infinity.
    #[inline]
    fn entry(&self, bounds: &Aabb, far: f32) -> f32 {
        let (a, b) = ((bounds.min - self.high_origin) * self.inverse, (bounds.max - self.low_origin) * self.inverse);
        let (enter, leave) = (a.min(b).max_element().max(self.near), a.max(b).min_element().min(far));
        if enter <= leave + leave.abs() * Self::SLACK { enter } else { f32::INFINITY }
    }
}
