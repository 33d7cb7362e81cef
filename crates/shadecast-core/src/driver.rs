//! Runs a back end: it owns the scene and the planner, orders a frame's preparation, and retries after refused memory.

use std::collections::HashMap;

use mint::Vector3;

use crate::camera::Camera;
use crate::config::{Config, Lookup};
use crate::error::Error;
use crate::fit::DepthGrid;
use crate::handle::MeshId;
use crate::mask::Tint;
use crate::meter::{Counted, Counters, FrameTimes};
use crate::plan::{DepthInfo, Plan, Planner, ScreenPlan, ScreenReport, Shortage};
use crate::report::{Notice, PassTimes, Stats};
use crate::scene::{BufferRange, Scene};
use crate::warm_up::{PipelineList, WarmUp};

/// An error, and what the planner could lower to avoid it.
#[derive(Debug)]
pub struct Failure {
    /// What the host is told if nothing can be lowered.
    pub error: Error,
    /// The memory that was refused, if less would do.
    pub shortage: Option<Shortage>,
}

impl Failure {
    /// An error from asking for this memory. Only a refusal is a reason to ask for less.
    pub fn asking_for(error: Error, shortage: Shortage) -> Self {
        Self { shortage: matches!(error, Error::Refused { .. }).then_some(shortage), error }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, shortage: None }
    }
}

/// Why a back end has let go of its meshes and maps.
#[derive(Debug)]
pub enum Loss {
    /// Work that it had prepared was never executed.
    Work,
    /// The device has reported a refusal after the memory was already in use.
    Refusal(Failure),
}

/// Makes resources on a device, and executes plans. It decides nothing.
pub trait Backend {
    /// A buffer in which the host keeps vertices.
    type Buffer;
    /// What uploads go through.
    type Queue;

    /// Gets ready to prepare a frame under this config, and reports any loss since the last.
    fn begin(&mut self, config: &Config) -> Result<Option<Loss>, Error>;
    /// Fails if the device is lost.
    fn check_alive(&mut self) -> Result<(), Error>;
    /// The depth summaries that have come back, oldest first.
    fn depth_grids(&mut self) -> Vec<DepthGrid>;
    /// The screen pass's reports that have come back, oldest first.
    fn screen_reports(&mut self) -> Vec<ScreenReport>;
    /// The times that have come back, oldest first.
    fn frame_times(&mut self, queue: &Self::Queue) -> Vec<FrameTimes>;
    /// Where it counts its calls.
    fn counters(&self) -> &Counters;
    /// Builds those of the listed pipelines that it lacks.
    fn build_pipelines(&mut self, list: &PipelineList) -> Result<(), Error>;
    /// Drops any undrawn frame that a new one for `camera` replaces, and returns the id of its camera.
    fn withdraw(&mut self, camera: u32) -> Option<u32>;
    /// Takes on a plan's steps. After an error the device holds no mesh.
    fn take_steps(&mut self, queue: &Self::Queue, plan: &Plan<'_>, buffers: &HostBuffers<Self>) -> Result<(), Failure>;
    /// Takes on the rest of a plan, and completes its counts. After an error none of that is drawn.
    fn take_frame(&mut self, queue: &Self::Queue, scene: &Scene, plan: &Plan<'_>) -> Result<Stats, Failure>;
    /// The camera last prepared, unless its frame was skipped, and whether its maps have been drawn.
    fn camera(&self) -> Option<(Camera, bool)>;
    /// Leaves everything lit until the next frame.
    fn skip_frame(&mut self);
    /// Frees every camera's maps, and skips the frame.
    fn release_maps(&mut self);
    /// Drops the maps, the frames that were never drawn, and the read-backs that are on their way.
    fn forget_frames(&mut self);
}

/// The buffers that the host has given for meshes' vertices.
pub type HostBuffers<B> = HashMap<MeshId, <B as Backend>::Buffer>;

/// All that a back end's `Shadows` holds.
#[expect(missing_docs, reason = "documented where the back ends pass them on")]
pub struct Driver<B: Backend> {
    pub scene: Scene,
    pub planner: Planner,
    pub gpu: B,
    pub host_buffers: HostBuffers<B>,
    pub notices: Vec<Notice>,
    /// The last frame's, without what the counters hold.
    stats: Stats,
    /// The latest times of each camera, by its id.
    times: HashMap<u32, Option<PassTimes>>,
    /// The scene's tint and whether it had a volume in the last frame or warm-up, and the variant of hosts' shaders then.
    known_glass: Option<((Option<Tint>, bool), Lookup)>,
}

impl<B: Backend> Driver<B> {
    /// A driver with an empty scene.
    pub fn new(planner: Planner, gpu: B) -> Self {
        let notices = planner.config().lowered.clone();
        Self {
            scene: Scene::default(),
            known_glass: None,
            planner,
            gpu,
            host_buffers: HashMap::new(),
            stats: Stats::default(),
            notices,
            times: HashMap::new(),
        }
    }

    /// Starts over with the planner and the back end of a `fresh` driver, and keeps the scene.
    pub fn replace(&mut self, fresh: Self) {
        let old = std::mem::replace(self, fresh);
        self.planner.follow(&old.scene);
        self.planner.set_screen_only(old.planner.config().lookup.is_screen_only);
        (self.scene, self.host_buffers, self.known_glass) = (old.scene, old.host_buffers, old.known_glass);
    }

    /// The last frame's work so far.
    pub fn stats(&self) -> Stats {
        let counters = self.gpu.counters();
        Stats {
            dispatches: counters.get(Counted::Dispatch),
            copies: counters.get(Counted::Copy),
            resources_made: counters.get(Counted::Resource),
            pipelines_built: counters.get(Counted::Pipeline),
            gpu_time: self.stats.pass_times.map(|times| times.total()),
            ..self.stats
        }
    }

    /// Builds every pipeline that such frames may need.
    pub fn warm_up(&mut self, expected: WarmUp) -> Result<(), Error> {
        self.gpu.check_alive()?;
        if expected.announce(&mut self.scene) {
            self.planner.follow(&self.scene);
            self.take_new_glass();
        }
        expected.lists(self.planner.config(), &self.scene).iter().try_for_each(|list| self.gpu.build_pipelines(list))
    }

    /// Takes every mesh with a vertex buffer back to its last positions, as a new device needs.
    pub fn forget_buffers(&mut self) {
        self.host_buffers.drain().for_each(|(mesh, _)| self.scene.forget_buffer(mesh));
    }

    /// Has a mesh take its vertices from a buffer, within the box of these corners.
    pub fn set_vertex_buffer(
        &mut self,
        mesh: MeshId,
        (buffer, range): (B::Buffer, BufferRange),
        corners: [Vector3<f32>; 2],
    ) -> Result<(), Error> {
        self.scene.set_vertex_buffer(mesh, range, corners, &self.planner.config().device)?;
        self.host_buffers.insert(mesh, buffer);
        Ok(())
    }

    /// Forgets all that earlier frames have left.
    pub fn forget_frames(&mut self) {
        self.planner.forget_frames(&mut self.scene);
        self.gpu.forget_frames();
    }

    /// Plans a frame and hands it to the back end, with less memory each time that the device refuses.
    pub fn prepare(&mut self, queue: &B::Queue, camera: &Camera) -> Result<(), Error> {
        self.gpu.counters().reset();
        if let Some(loss) = self.gpu.begin(self.planner.config())? {
            self.planner.frame_lost();
            if let Loss::Refusal(failure) = loss {
                self.lower_memory(failure)?;
            }
        }
        self.gpu.depth_grids().into_iter().for_each(|grid| self.planner.observe(grid));
        self.gpu.screen_reports().into_iter().for_each(|report| self.planner.take_report(report));
        self.times.extend(self.gpu.frame_times(queue));
        if let Some(undrawn) = self.gpu.withdraw(camera.id()) {
            self.planner.discard(undrawn);
        }
        self.host_buffers.retain(|mesh, _| self.scene.reads_buffer(*mesh));
        while let Some(plan) = self.planner.plan(&mut self.scene, camera)? {
            let taken = self.gpu.take_steps(queue, &plan, &self.host_buffers);
            let (has_steps, are_steps_lost) = (!plan.steps.is_empty(), taken.is_err());
            let failure = match taken.and_then(|()| self.gpu.take_frame(queue, &self.scene, &plan)) {
                Ok(stats) => {
                    self.times.retain(|id, _| plan.live_cameras.contains(id));
                    let pass_times = self.times.get(&camera.id()).copied().flatten();
                    (self.stats, self.notices) = (Stats { pass_times, ..stats }, plan.notices);
                    if self.take_new_glass() {
                        self.notices.push(Notice::ShaderLacksGlass);
                    }
                    return Ok(());
                }
                Err(failure) => failure,
            };
            self.planner.discard(camera.id());
            if are_steps_lost {
                self.planner.steps_lost();
            } else if has_steps {
                // The steps will rewrite the geometry under the last frame's rays.
                self.gpu.skip_frame();
            }
            // wgpu gives up the device after some refusals.
            self.gpu.check_alive()?;
            self.lower_memory(failure)?;
        }
        self.gpu.skip_frame();
        self.stats = Stats::default();
        Ok(())
    }

    /// Whether glass has changed hosts' shaders since the last call.
    fn take_new_glass(&mut self) -> bool {
        let (glass, lookup) = ((self.scene.tint, self.scene.has_volumes), self.planner.config().lookup);
        self.known_glass.replace((glass, lookup)).is_some_and(|(last_glass, last)| {
            last_glass != glass && (last.glass, last.volumes) != (lookup.glass, lookup.volumes)
        })
    }

    /// Has later plans ask for less, or returns the error if that would not help.
    fn lower_memory(&mut self, failure: Failure) -> Result<(), Error> {
        if !failure.shortage.is_some_and(|shortage| self.planner.refused(shortage)) {
            return Err(failure.error);
        }
        self.gpu.release_maps();
        Ok(())
    }

    /// Plans the screen pass over a depth buffer, for `execute` to run. With no plan, `execute` is only to observe the depth.
    pub fn trace_screen(
        &mut self,
        depth: DepthInfo,
        execute: impl FnOnce(&mut B, &Config, Option<&ScreenPlan>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some((camera, is_rendered)) = self.gpu.camera() else { return Ok(()) };
        let plan = self.planner.plan_screen(&camera, depth, is_rendered)?;
        let before = self.stats();
        // The summary cannot read a part of a buffer.
        if plan.is_some() || depth.size == camera.size() {
            let executed = execute(&mut self.gpu, self.planner.config(), plan.as_ref());
            if let (Err(Error::Refused { .. }), Some(plan)) = (&executed, &plan) {
                self.planner.refused(plan.shortage());
            }
            executed.inspect_err(|_| self.planner.discard_screen(camera.id()))?;
            self.planner.depth_shown();
        }
        if let Some(plan) = plan {
            let after = self.stats();
            self.stats.screen_dispatches += after.dispatches - before.dispatches;
            self.stats.screen_copies += after.copies - before.copies;
            plan.report(&mut self.stats, &mut self.notices);
        }
        Ok(())
    }
}
