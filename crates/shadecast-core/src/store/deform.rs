//! Lays out the GPU's work on meshes that deform, for `passes/pose.wgsl` and `passes/refit.wgsl`.
//!
//! | Buffer | What a shader finds there | Written by |
//! |---|---|---|
//! | The work | Each mesh's job and pose, the spans, and hosts' vertices | One upload, and a copy for each host's buffer |
//! | The input, a page of rigs | The rest pose, the influences, the morph targets and the recipe | Uploads, once |
//! | The output, a page of poses | The vertices that are drawn, and then the boxes of a refit | Shaders alone |
//!
//! Each kernel runs once over all the meshes that share an input and an output. So neither the copies nor the dispatches
//! grow with the number of meshes. Addresses count 32-bit words.

use std::collections::BTreeMap;
use std::ops::Range;

use super::pool::Block;
use super::steps::{BufferId, Bytes, Kernel, Place, Step};
use crate::handle::MeshId;
use crate::scene::{Mesh, Vertices};
use crate::shape::{Grid, Recipe, Rig};
use crate::shared::record;

/// A batch takes no more jobs once it has this many bytes. Less would save memory, and take more dispatches.
const BATCH_BYTES: u64 = 16 << 20;
/// The most items for one workgroup. Fewer would spread a small mesh over more of a GPU, and cost the CPU more spans.
const SPAN_ITEMS: u32 = 512;
/// The workgroups that every device allows in one dispatch.
const MOST_WORKGROUPS: usize = 65535;
/// Every device can bind constants at a multiple of this many words.
const CONSTANTS_ALIGNMENT: usize = 64;

record! {
    /// One mesh's addresses. Its active morph targets follow, as an address and a weight each, and then its joints.
    pub(crate) struct Job {
        /// `vertices` and `boxes` are in the output.
        vertices: u32 as u32,
        /// The rest pose or the words to copy, in the input; or the host's vertices, in the work.
        source: u32 as u32,
        /// The influences, or each vertex's number among the host's. These and the recipe's lists are in the input.
        bindings: u32 as u32,
        /// The influences for each vertex, or the words from one of the host's vertices to the next.
        stride: u32 as u32,
        morph_count: u32 as u32,
        points: u32 as u32,
        leaves: u32 as u32,
        nodes: u32 as u32,
        words_in_a_leaf: u32 as u32,
        boxes: u32 as u32,
        /// `first_edge` and `blas` are addresses in the geometry.
        first_edge: u32 as u32,
        blas: u32 as u32,
        grid: u32 as u32,
    }
}

/// What to do for a mesh.
pub(super) struct Task<'a> {
    /// The block of its [`rig_pieces`], which ends with any recipe, and the block of its pose.
    pub rig: &'a Block,
    pub posed: &'a Block,
    /// Whether to work out its vertices.
    pub poses: bool,
    /// Refits its BVH, at this address and on this grid.
    pub blas: Option<(&'a Recipe, u32, Grid)>,
    /// Fits its edges, from this address on.
    pub edges: Option<(&'a Recipe, u32)>,
}

/// Words for a shader to copy.
pub(super) enum Words {
    /// They are in a page of poses.
    Posed(Block),
    /// They go up with the jobs.
    Given(Vec<u32>),
}

/// What moves a mesh's vertices, or where the host's buffer has them.
pub(super) fn rig_pieces(mesh: &Mesh) -> Vec<Bytes> {
    let Some(rig) = &mesh.shape.rig else { return vec![Bytes::of(&mesh.shape.sources)] };
    let targets = rig.targets.iter().map(Bytes::of);
    [Bytes::of(&mesh.positions), Bytes::of(&rig.influences)].into_iter().chain(targets).collect()
}

/// The length of a mesh's block in a page of poses. A mesh with a BVH has a `recipe` for it.
pub(super) fn posed_words(mesh: &Mesh, recipe: Option<&Recipe>) -> u32 {
    3 * mesh.positions.len() as u32 + recipe.map_or(0, |recipe| 6 * recipe.boxes)
}

/// A bound on what a rigged mesh takes of all three buffers.
pub(super) fn rig_work_bytes(mesh: &Mesh, rig: &Rig) -> u64 {
    let targets: usize = rig.targets.iter().map(|offsets| size_of_val(&offsets[..]) + 8).sum();
    mesh.work_bytes((size_of_val(&rig.influences[..]) + targets + 48 * rig.joint_count) as u64)
}

/// One filling of the work buffer.
#[derive(Default)]
struct Batch {
    /// The words that hosts' vertices take. The jobs and the spans go after them.
    length: u32,
    copies: Vec<Step>,
    jobs: Vec<u32>,
    /// The places in `jobs` of the addresses that count from its start.
    relative: Vec<usize>,
    /// By kernel, level, input and output: a job's place in `jobs`, its first item, and the end of its items.
    spans: BTreeMap<(Kernel, usize, [BufferId; 2]), Vec<[u32; 3]>>,
    span_count: usize,
}

/// The steps of one plan's batches.
pub(super) struct Deformer {
    most_bytes: u64,
    batch: Batch,
    steps: Vec<Step>,
    work_bytes: u64,
}

impl Deformer {
    pub fn new(max_storage_bytes: u64) -> Self {
        Self { most_bytes: max_storage_bytes, batch: Batch::default(), steps: Vec::new(), work_bytes: 0 }
    }

    /// `mesh` is posed, or has its vertices in a buffer.
    pub fn add(&mut self, id: MeshId, mesh: &Mesh, task: &Task<'_>) {
        self.make_room(match (&mesh.vertices, &mesh.shape.rig) {
            (Vertices::InBuffer { stride, .. }, _) => mesh.work_bytes(mesh.buffer_bytes(*stride)),
            (_, rig) => rig.as_ref().map_or(0, |rig| rig_work_bytes(mesh, rig)),
        });
        self.batch.add(id, mesh, task);
    }

    /// Copies words to an address in a buffer, once the meshes that were added before are posed.
    pub fn copy(&mut self, from: Words, to: BufferId, address: u32) {
        self.make_room(if let Words::Given(words) = &from { size_of_val(&words[..]) as u64 } else { 0 });
        let batch = &mut self.batch;
        let (input, words, tail) = match from {
            Words::Posed(Block { page, words }) => (BufferId::Poses(page), words, Vec::new()),
            Words::Given(words) => {
                batch.relative.push(batch.jobs.len() + std::mem::offset_of!(Job, source) / 4);
                let start = (batch.jobs.len() + size_of::<Job>() / 4) as u32;
                (BufferId::Work, start..start + words.len() as u32, words)
            }
        };
        batch.run((Kernel::Copy, 0, [input, to]), 0..words.len() as u32);
        batch.push(Job { vertices: address, source: words.start, ..Job::default() }, &tail);
    }

    /// The steps, and the size that they need of the work buffer.
    pub fn finish(mut self) -> (Vec<Step>, u64) {
        self.finish_batch();
        (self.steps, self.work_bytes)
    }

    /// Half of a binding is kept for the spans and the constants that a small job may add.
    fn make_room(&mut self, bytes: u64) {
        let Batch { length, jobs, spans, span_count, .. } = &self.batch;
        let held =
            4 * (*length as usize + jobs.len() + 3 * span_count + (CONSTANTS_ALIGNMENT + 4) * spans.len()) as u64;
        if held >= BATCH_BYTES || held + bytes > self.most_bytes / 2 {
            self.finish_batch();
        }
    }

    fn finish_batch(&mut self) {
        let Batch { length, copies, jobs: mut words, relative, spans, .. } = std::mem::take(&mut self.batch);
        if spans.is_empty() {
            return;
        }
        relative.into_iter().for_each(|place| words[place] += length);
        let mut dispatches = Vec::new();
        for (&(kernel, _, [input, output]), all) in &spans {
            for spans in all.chunks(MOST_WORKGROUPS) {
                let constants = (length as usize + words.len()).next_multiple_of(CONSTANTS_ALIGNMENT) as u32;
                let first_span = constants + 4;
                words.resize((constants - length) as usize, 0);
                words.extend([first_span, 0, 0, 0]);
                words.extend(spans.iter().flat_map(|&[job, first, end]| [length + job, first, end]));
                let (constants, spans) = (4 * constants, spans.len() as u32);
                dispatches.push(Step::Dispatch { kernel, input, output, first_span, constants, spans });
            }
        }
        self.work_bytes = self.work_bytes.max(4 * (u64::from(length) + words.len() as u64));
        self.steps.push(Step::Write { to: in_work(length), bytes: words.into() });
        self.steps.extend(copies.into_iter().chain(dispatches));
    }
}

fn in_work(address: u32) -> Place {
    (BufferId::Work, 4 * u64::from(address))
}

impl Batch {
    fn add(&mut self, id: MeshId, mesh: &Mesh, &Task { rig: block, posed, poses, blas, edges }: &Task<'_>) {
        let (buffers, count) = ([BufferId::Rigs(block.page), BufferId::Poses(posed.page)], mesh.positions.len() as u32);
        let (mut job, mut tail) = (Job { vertices: posed.words.start, ..Job::default() }, Vec::new());
        if let (true, Vertices::Posed { pose, .. }, Some(rig)) = (poses, &mesh.vertices, &mesh.shape.rig) {
            (job.source, job.bindings) = (block.words.start, block.words.start + 3 * count);
            job.stride = rig.influences_per_vertex as u32;
            let targets = job.bindings + (size_of_val(&rig.influences[..]) / 4) as u32;
            for (target, weight) in rig.active_targets(pose) {
                let before = rig.targets[..target].iter().filter(|offsets| !offsets.is_empty()).count() as u32;
                tail.extend([targets + before * 3 * count, weight.to_bits()]);
                job.morph_count += 1;
            }
            tail.extend(pose.joint_words());
            self.run((Kernel::Skin, 0, buffers), 0..count);
        } else if let (true, &Vertices::InBuffer { offset, stride }) = (poses, &mesh.vertices) {
            (job.source, job.bindings, job.stride) = (self.length, block.words.start, (stride / 4) as u32);
            let size = mesh.buffer_bytes(stride);
            self.copies.push(Step::Copy { from: (BufferId::Host(id), offset), to: in_work(self.length), size });
            self.length += (size / 4) as u32;
            self.run((Kernel::Gather, 0, buffers), 0..count);
        }
        let start_of = |recipe: &Recipe| block.words.end - recipe.words.len() as u32;
        if let Some((recipe, address, grid)) = blas {
            [job.leaves, job.nodes] = recipe.starts.map(|offset| start_of(recipe) + offset);
            (job.words_in_a_leaf, job.boxes) = (recipe.words_in_a_leaf, job.vertices + 3 * count);
            (job.blas, job.grid) = (address, grid.word());
            self.run((Kernel::Leaves, 0, buffers), 0..recipe.leaves);
            for (level, nodes) in recipe.levels.iter().enumerate() {
                self.run((Kernel::Nodes, level, buffers), nodes.clone());
            }
        }
        if let Some((recipe, first_edge)) = edges {
            (job.points, job.first_edge) = (start_of(recipe), first_edge);
            self.run((Kernel::Edges, 0, buffers), 0..recipe.points);
        }
        self.push(job, &tail);
    }

    fn push(&mut self, job: Job, tail: &[u32]) {
        self.jobs.extend(bytemuck::cast_slice(&[job]).iter().chain(tail));
    }

    /// Schedules a dispatch over these items of the job that is being added.
    fn run(&mut self, dispatch: (Kernel, usize, [BufferId; 2]), items: Range<u32>) {
        for first in items.clone().step_by(SPAN_ITEMS as usize) {
            let span = [self.jobs.len() as u32, first, items.end.min(first + SPAN_ITEMS)];
            self.spans.entry(dispatch).or_default().push(span);
            self.span_count += 1;
        }
    }
}
