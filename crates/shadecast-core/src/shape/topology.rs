//! A mesh's edges and BVH apart from any pose, and the two ways to fit them to one: as texels here, or by a recipe on the
//! GPU.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::adjacency::Adjacency;
use super::blas::Blas;
use super::edges::Paths;
use super::{Grid, Shape};
use crate::math::WideNode;
use crate::texel::Texel;

#[derive(Debug)]
pub(crate) struct Topology {
    paths: Paths,
    /// The BVH, which is built only for a filter that casts rays.
    blas: Option<Blas>,
    recipe: OnceLock<Recipe>,
}

/// A mesh in one pose, as shaders read it.
#[derive(Clone, Debug)]
pub(crate) struct Records {
    /// The edges, and then the BVH.
    pub texels: Arc<Vec<Texel>>,
    /// The texel at which each part's edges start, and last the texel at which the BVH starts.
    pub part_edges: Arc<[u32]>,
    /// The number of nodes at the start of the BVH, which a ray tests first.
    pub top_nodes: u32,
    pub grid: Grid,
    /// What the BVH costs a ray: Σ area(inner nodes) / Σ area(leaves).
    pub cost: f64,
}

impl Records {
    pub fn blas_start(&self) -> u32 {
        self.part_edges[self.part_edges.len() - 1]
    }
}

/// What `passes/refit.wgsl` needs to write [`Records`] from vertices.
#[derive(Debug)]
pub(crate) struct Recipe {
    /// Three lists, of these words for each item:
    ///
    /// | List | Words |
    /// |---|---|
    /// | points | vertex, two wings |
    /// | leaves | texel, link, box, four vertices; any attributes |
    /// | inner nodes | texel, link, box, first child's box, count of children |
    ///
    /// Each node has a box, and those of its children are together.
    pub words: Arc<Vec<u32>>,
    pub points: u32,
    pub leaves: u32,
    pub words_in_a_leaf: u32,
    /// The words at which the leaves and the inner nodes start.
    pub starts: [u32; 2],
    /// The inner nodes at each depth, deepest first.
    pub levels: Vec<Range<u32>>,
    pub boxes: u32,
}

impl Topology {
    /// `positions` is the pose that the BVH should suit, or a rig's rest pose.
    pub fn new(shape: &Shape, positions: &[[f32; 3]], with_blas: bool) -> Self {
        let adjacency = Adjacency::new(shape, positions);
        let typical = || shape.rig.as_ref().map_or(Cow::from(positions), |rig| rig.taken_apart(positions).into());
        let blas = with_blas.then(|| Blas::new(shape, &adjacency, &typical()));
        Self { paths: Paths::new(shape, &adjacency, positions), blas, recipe: OnceLock::new() }
    }

    pub fn has_blas(&self) -> bool {
        self.blas.is_some()
    }

    pub fn records(&self, shape: &Shape, positions: &[[f32; 3]], with_blas: bool) -> Records {
        let blas = self.blas.as_ref().filter(|_| with_blas);
        let (edges, nodes) = (self.paths.points.len(), blas.map_or(0, |blas| blas.tree.texels) as usize);
        let mut texels = Vec::with_capacity(edges + nodes);
        texels.extend(self.paths.texels(positions));
        texels.resize(edges + nodes, [0; 4]);
        let (grid, cost) = blas.map(|blas| blas.write(shape, positions, &mut texels[edges..])).unwrap_or_default();
        let part_edges = self.paths.part_starts[..].into();
        let top_nodes = blas.map_or(0, |blas| blas.tree.top);
        Records { texels: Arc::new(texels), part_edges, top_nodes, grid, cost }
    }

    /// The tables for refitting on the GPU, which are built on first use.
    pub fn recipe(&self, shape: &Shape) -> &Recipe {
        self.recipe.get_or_init(|| self.write_recipe(shape))
    }

    fn write_recipe(&self, shape: &Shape) -> Recipe {
        let no_blas = Blas::default();
        let blas = self.blas.as_ref().unwrap_or(&no_blas);
        let nodes = &blas.tree.nodes;
        let (mut words, mut inner) = (self.paths.points.as_flattened().to_vec(), Vec::new());
        let mut levels = Vec::new();
        let mut level: Vec<_> = (0..blas.tree.top).collect();
        while !level.is_empty() {
            let first = inner.len() as u32;
            for number in std::mem::take(&mut level) {
                let WideNode { texel, children, .. } = nodes[number as usize].clone();
                let link = blas.link(shape, number as usize);
                if let Some(vertices) = blas.vertices(number as usize) {
                    words.extend([texel, link, number].into_iter().chain(vertices));
                    words.extend(shape.attributes.iter().flat_map(|all| all.texels(vertices)).flatten());
                } else {
                    inner.push([texel, link, number, children.start, children.len() as u32]);
                    level.extend(children);
                }
            }
            levels.push(first..inner.len() as u32);
        }
        levels.reverse();
        let (points, boxes) = (self.paths.points.len() as u32, nodes.len() as u32);
        let starts = [3 * points, words.len() as u32];
        words.extend(inner.as_flattened());
        let (leaves, words_in_a_leaf) = (boxes - inner.len() as u32, 7 + 4 * shape.attribute_texels());
        Recipe { words: Arc::new(words), points, leaves, words_in_a_leaf, starts, levels, boxes }
    }
}
