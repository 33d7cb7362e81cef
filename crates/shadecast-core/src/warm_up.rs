//! Lists the pipelines that a host may come to need, so that a back end can build them while the host loads.

use crate::commands::Op;
use crate::config::{Config, Marks};
use crate::mask::Tint;
use crate::plan::ScreenKernel;
use crate::scene::Scene;
use crate::settings::{Cull, Rays, Settings};
use crate::store::Kernel;

/// What a host's frames may come to have, for `Shadows::warm_up`. Opaque meshes, cut-outs and deforming meshes are always
/// covered, and so is any glass that the scene has had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WarmUp {
    depth_samples: u32,
    has_smooth_normals: bool,
    has_glass: bool,
    has_volumes: bool,
    has_host_meshes: bool,
}

impl Default for WarmUp {
    fn default() -> Self {
        Self::new()
    }
}

impl WarmUp {
    /// A depth buffer of one sample, and none of the options.
    pub fn new() -> Self {
        Self {
            depth_samples: 1,
            has_smooth_normals: false,
            has_glass: false,
            has_volumes: false,
            has_host_meshes: false,
        }
    }

    /// The samples in each pixel of the depth buffer, or 0 if the library is never shown one. The default is 1.
    #[must_use]
    pub fn with_depth_samples(self, depth_samples: u32) -> Self {
        Self { depth_samples, ..self }
    }

    /// The screen pass will be given [smooth normals](crate::Screen::with_smooth_normals).
    #[must_use]
    pub fn with_smooth_normals(self) -> Self {
        Self { has_smooth_normals: true, ..self }
    }

    /// Glass or vertex alpha may come. From then on the scene counts as having glass, at the same cost, so the first pane
    /// changes no shader. Take the source of the host's own shaders afterwards.
    #[must_use]
    pub fn with_glass(self) -> Self {
        Self { has_glass: true, ..self }
    }

    /// As [`with_glass`](Self::with_glass), and the glass may have a [volume](crate::MeshSource::with_volume).
    #[must_use]
    pub fn with_volumes(self) -> Self {
        Self { has_volumes: true, ..self.with_glass() }
    }

    /// Meshes that no ray can hit may come: those that the host draws, or [untraced](crate::Notice::Untraced) ones.
    #[must_use]
    pub fn with_host_meshes(self) -> Self {
        Self { has_host_meshes: true, ..self }
    }

    /// Has the scene count as having had the glass that may come. Returns whether any may.
    pub(crate) fn announce(self, scene: &mut Scene) -> bool {
        scene.tint = scene.tint.max(self.has_glass.then_some(Tint::Glass));
        scene.has_volumes |= self.has_volumes;
        self.has_glass
    }

    /// A list for frames in which rays can hit every caster, and one for the others if there may be any.
    pub(crate) fn lists(self, config: &Config, scene: &Scene) -> Vec<PipelineList> {
        // With no BVH, a mesh is untraced while it waits for the device's own structure.
        let may_miss = self.has_host_meshes || !scene.hosted.is_empty() || config.has_untraced || !config.has_bvh;
        let list = |has_untraced| {
            let config = Config { has_untraced, ..config.clone() };
            PipelineList {
                ops: ops(&config),
                kernels: kernels(&config),
                screen_kernels: screen_kernels(&config, self.depth_samples),
                depth_samples: self.depth_samples,
                has_smooth_normals: self.has_smooth_normals,
                has_untraced,
                config,
            }
        };
        [false].into_iter().chain((may_miss && config.traces()).then_some(true)).map(list).collect()
    }
}

/// All that frames under one config may run.
#[derive(Debug)]
pub struct PipelineList {
    /// That config.
    pub config: Config,
    /// The draws of the map passes.
    pub ops: Vec<Op>,
    /// The kernels that deform.
    pub kernels: Vec<Kernel>,
    /// The screen pass's kernels.
    pub screen_kernels: Vec<ScreenKernel>,
    /// The samples of the depth buffer that is summarised and blurred over, or 0 if there is none.
    pub depth_samples: u32,
    /// Whether the screen pass is given smooth normals.
    pub has_smooth_normals: bool,
    /// Whether rays would miss one of the casters.
    pub has_untraced: bool,
}

fn ops(config: &Config) -> Vec<Op> {
    let (marks, copies) = (config.marks(), config.has_static_cache());
    let of_meshes = |cull| {
        [
            (true, Op::Opaque { cull, shares_viewport: false }),
            (true, Op::Opaque { cull, shares_viewport: true }),
            (true, Op::Cutout(cull)),
            (true, Op::TintedCutout(cull)),
            (marks.is_some_and(|marks| marks != Marks::ColorMap), Op::Rims(cull)),
            (config.shades_glass(), Op::TintedMarks(cull)),
        ]
    };
    let others = [
        (true, Op::ClearDepths),
        (true, Op::ClippedTriangles),
        (copies, Op::CopyDepths),
        (marks.is_some(), Op::ClearMarks),
        (marks.is_some() && copies, Op::CopyMarks),
        (config.has_geometry(), Op::Silhouettes),
        (config.traces(), Op::Proxies),
        (config.traces(), Op::Zone),
    ];
    // A mirror swaps the faces that are culled, so either may be.
    let all = [config.settings.cull, Cull::Front, Cull::Back].into_iter().flat_map(of_meshes).chain(others);
    all.filter_map(|(is_used, op)| is_used.then_some(op)).collect()
}

fn kernels(config: &Config) -> Vec<Kernel> {
    let is_used = |kernel: &Kernel| match kernel {
        Kernel::Skin | Kernel::Gather => true,
        Kernel::Copy => config.rays == Rays::Hardware,
        Kernel::Edges => config.has_geometry(),
        Kernel::Leaves | Kernel::Nodes => config.has_bvh,
    };
    Kernel::ALL.into_iter().filter(|kernel| config.device.max_storage_bytes > 0 && is_used(kernel)).collect()
}

fn screen_kernels(config: &Config, samples: u32) -> Vec<ScreenKernel> {
    use ScreenKernel::*;
    let (softens, antialias) = (config.technique.samples_lights(), config.settings.antialias);
    let is_used = |kernel: &ScreenKernel| match kernel {
        Resolve => samples > 1,
        // Under the automatic setting, the camera decides between these two.
        TraceCentres => [0, Settings::AUTO_ANTIALIAS].contains(&antialias),
        TraceFootprints => antialias != 0,
        AreaTiles | TraceArea | DenoiseArea => softens,
        KeepDepth => samples == 1,
        _ => true,
    };
    let runs = config.lookup.has_screen_pass && samples > 0;
    ScreenKernel::ALL.into_iter().filter(|kernel| runs && is_used(kernel)).collect()
}
