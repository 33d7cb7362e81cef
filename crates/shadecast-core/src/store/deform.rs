//! Lays out the GPU's work on meshes that deform, for `passes/pose.wgsl` and `passes/refit.wgsl`.
//!
//! The shaders see one work buffer. A batch copies into it all that they read, runs each of them once over all of its
//! meshes, and copies the vertices out. So the number of dispatches does not grow with the number of meshes. Addresses
//! count 32-bit words.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::steps::{BufferId, Bytes, Kernel, Place, Step};
use crate::handle::MeshId;
use crate::scene::{Mesh, Vertices};
use crate::shape::{Grid, Recipe, Rig};
use crate::shared::record;

/// A batch takes no more meshes once it has this many bytes. Less would save memory, and take more dispatches.
const BATCH_BYTES: u64 = 16 << 20;
/// The most items for one workgroup. Fewer would spread a small mesh over more of a GPU, and cost the CPU more spans.
const SPAN_ITEMS: u32 = 512;
/// The workgroups that every device allows in one dispatch.
const MOST_WORKGROUPS: usize = 65535;

record! {
    /// One mesh's addresses. Its active morph targets follow, as an address and a weight each, and then its joints.
    pub(crate) struct Job {
        vertices: u32 as u32,
        /// The rest pose, or the host's vertices.
        source: u32 as u32,
        /// The influences, or each vertex's number among the host's.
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
pub(super) enum Task<'a> {
    /// Works out its vertices, and refits its BVH if it has one, at this address and on this grid.
    Pose(Option<(&'a Recipe, u32, Grid)>),
    /// Fits its edges to the vertices that it has, from this address on.
    FitEdges(&'a Recipe, u32),
}

/// The contents of a mesh's [`BufferId::Rig`].
pub(super) fn rig_pieces(mesh: &Mesh) -> Vec<Bytes> {
    match &mesh.shape.rig {
        Some(rig) => std::iter::once(Bytes::of(&rig.influences)).chain(rig.targets.iter().map(Bytes::of)).collect(),
        None => vec![Bytes::of(&mesh.shape.sources)],
    }
}

/// A bound on what a rigged mesh takes of the work buffer.
pub(super) fn rig_work_bytes(mesh: &Mesh, rig: &Rig) -> u64 {
    let targets: usize = rig.targets.iter().map(|offsets| size_of_val(&offsets[..]) + 8).sum();
    mesh.work_bytes((size_of_val(&rig.influences[..]) + targets + 48 * rig.joint_count) as u64)
}

#[derive(Default)]
struct Batch {
    /// The words given out so far. The jobs and the spans go after them.
    length: u32,
    /// Where each input has been copied to, so that characters that share a mesh share those.
    copied: HashMap<Place, u32>,
    inputs: Vec<Step>,
    outputs: Vec<Step>,
    jobs: Vec<u32>,
    /// By kernel and level: a job's place in `jobs`, its first item, and the end of its items.
    spans: BTreeMap<(Kernel, usize), Vec<[u32; 3]>>,
    /// A bound on what the batch takes of the work buffer.
    bytes: u64,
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
    pub fn add(&mut self, id: MeshId, mesh: &Mesh, task: Task<'_>) {
        let bytes = match (&mesh.vertices, &mesh.shape.rig) {
            (Vertices::InBuffer { stride, .. }, _) => mesh.work_bytes(mesh.buffer_bytes(*stride)),
            (_, rig) => rig.as_ref().map_or(0, |rig| rig_work_bytes(mesh, rig)),
        };
        if self.batch.bytes >= BATCH_BYTES || self.batch.bytes + bytes > self.most_bytes {
            self.finish_batch();
        }
        match task {
            Task::Pose(blas) => self.batch.pose(id, mesh, blas),
            Task::FitEdges(recipe, first_edge) => self.batch.fit_edges(id, mesh, recipe, first_edge),
        }
    }

    /// The steps, and the size that they need of the work buffer.
    pub fn finish(mut self) -> (Vec<Step>, u64) {
        self.finish_batch();
        (self.steps, self.work_bytes)
    }

    fn finish_batch(&mut self) {
        let Batch { length, inputs, outputs, jobs: mut words, spans, .. } = std::mem::take(&mut self.batch);
        if words.is_empty() {
            return;
        }
        let mut dispatches = Vec::new();
        for (kernel, spans) in
            spans.iter().flat_map(|((kernel, _), all)| all.chunks(MOST_WORKGROUPS).map(|it| (*kernel, it)))
        {
            dispatches.push(Step::Dispatch {
                kernel,
                first_span: length + words.len() as u32,
                spans: spans.len() as u32,
            });
            words.extend(spans.iter().flat_map(|&[job, first, end]| [length + job, first, end]));
        }
        self.work_bytes = self.work_bytes.max(4 * (u64::from(length) + words.len() as u64));
        self.steps.push(Step::Write { to: in_work(length), bytes: words.into() });
        self.steps.extend([inputs, dispatches, outputs].into_iter().flatten());
    }
}

fn in_work(address: u32) -> Place {
    (BufferId::Work, 4 * u64::from(address))
}

impl Batch {
    fn pose(&mut self, id: MeshId, mesh: &Mesh, blas: Option<(&Recipe, u32, Grid)>) {
        let (shared, count) = (mesh.template().unwrap_or(id), mesh.positions.len() as u32);
        let (size, mut tail) = (12 * u64::from(count), Vec::new());
        let mut job = Job { vertices: self.reserve(3 * count), ..Job::default() };
        self.outputs.push(Step::Copy { from: in_work(job.vertices), to: (BufferId::Positions(id), 0), size });

        if let (Vertices::Posed { pose, .. }, Some(rig)) = (&mesh.vertices, &mesh.shape.rig) {
            let influence_bytes = size_of_val(&rig.influences[..]) as u64;
            job.source = self.input((BufferId::Positions(shared), 0), size);
            job.bindings = self.input((BufferId::Rig(shared), 0), influence_bytes);
            job.stride = rig.influences_per_vertex as u32;
            for (target, weight) in rig.active_targets(pose) {
                let before = rig.targets[..target].iter().filter(|offsets| !offsets.is_empty()).count() as u64;
                tail.extend([
                    self.input((BufferId::Rig(shared), influence_bytes + before * size), size),
                    weight.to_bits(),
                ]);
                job.morph_count += 1;
            }
            tail.extend(pose.joint_words());
            self.run(Kernel::Skin, 0, 0..count);
        } else if let Vertices::InBuffer { offset, stride } = mesh.vertices {
            job.source = self.input((BufferId::Host(id), offset), mesh.buffer_bytes(stride));
            job.bindings = self.input((BufferId::Rig(id), 0), 4 * u64::from(count));
            job.stride = (stride / 4) as u32;
            self.run(Kernel::Gather, 0, 0..count);
        }
        if let Some((recipe, address, grid)) = blas {
            let start = self.recipe(shared, recipe);
            [job.leaves, job.nodes] = recipe.starts.map(|offset| start + offset);
            (job.words_in_a_leaf, job.boxes) = (recipe.words_in_a_leaf, self.reserve(6 * recipe.boxes));
            (job.blas, job.grid) = (address, grid.word());
            self.run(Kernel::Leaves, 0, 0..recipe.leaves);
            recipe.levels.iter().enumerate().for_each(|(level, nodes)| self.run(Kernel::Nodes, level, nodes.clone()));
        }
        self.push(job, &tail);
    }

    fn fit_edges(&mut self, id: MeshId, mesh: &Mesh, recipe: &Recipe, first_edge: u32) {
        let vertices = self.input((BufferId::Positions(id), 0), size_of_val(&mesh.positions[..]) as u64);
        let points = self.recipe(mesh.template().unwrap_or(id), recipe);
        self.run(Kernel::Edges, 0, 0..recipe.points);
        self.push(Job { vertices, points, first_edge, ..Job::default() }, &[]);
    }

    fn recipe(&mut self, owner: MeshId, recipe: &Recipe) -> u32 {
        self.input((BufferId::Recipe(owner), 0), size_of_val(&recipe.words[..]) as u64)
    }

    fn push(&mut self, job: Job, tail: &[u32]) {
        self.jobs.extend(bytemuck::cast_slice(&[job]).iter().chain(tail));
        self.bytes += (size_of::<Job>() + size_of_val(tail)) as u64;
    }

    fn reserve(&mut self, words: u32) -> u32 {
        self.bytes += 4 * u64::from(words);
        self.length += words;
        self.length - words
    }

    fn input(&mut self, from: Place, size: u64) -> u32 {
        if size == 0 {
            return 0;
        }
        self.copied.get(&from).copied().unwrap_or_else(|| {
            let address = self.reserve((size / 4) as u32);
            self.inputs.push(Step::Copy { from, to: in_work(address), size });
            self.copied.insert(from, address);
            address
        })
    }

    /// Schedules a kernel over these items of the job that is being added.
    fn run(&mut self, kernel: Kernel, level: usize, items: Range<u32>) {
        for first in items.clone().step_by(SPAN_ITEMS as usize) {
            let span = [self.jobs.len() as u32, first, items.end.min(first + SPAN_ITEMS)];
            self.spans.entry((kernel, level)).or_default().push(span);
            self.bytes += size_of_val(&span) as u64;
        }
    }
}
