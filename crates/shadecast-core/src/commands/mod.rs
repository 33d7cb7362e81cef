//! The views' work as passes of instanced draws, which any back end can execute.

mod batch;
mod calls;
mod clipping;
mod hosted;
mod passes;
mod placement;
mod proxies;
mod zones;

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

pub use calls::{Call, Op, Subject};
pub use hosted::{HostDraw, Hosted};
pub use zones::Zones;

use crate::config::Config;
use crate::handle::{MaskId, MeshId};
use crate::maps::{Maps, ShadowView, Tile, Work};
use crate::mask::Tint;
use crate::report::Stats;
use crate::scene::Mobility::Dynamic;
use crate::scene::Scene;
use crate::settings::Cull;
use crate::store::Store;

/// The passes that bring a camera's maps up to date.
#[derive(Clone, Debug, Default)]
pub struct Commands {
    /// The passes, in order.
    pub passes: Vec<Pass>,
    /// The instances that the passes draw.
    pub instances: Vec<Instance>,
    /// The tiles that the passes clear and copy.
    pub blits: Vec<Blit>,
}

/// What a pass draws into. Each is a depth texture, with a texture of silhouette marks if the filter uses them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// The texture that shaders read. Copies into it come from the static cache.
    #[default]
    Atlas,
    /// The copies of static casters. Copies into it come from the atlas.
    StaticCache,
    /// One layer of the cube array.
    CubeLayer(u32),
    /// All layers of the cube array, on a device that draws many. Each instance names its own.
    CubeArray,
}

/// The work on one target. [`Pass::calls`] puts it in order.
#[derive(Clone, Debug, Default)]
pub struct Pass {
    /// Where it draws.
    pub target: Target,
    /// Whether the whole target is cleared first.
    pub clears_all: bool,
    /// The tiles to clear, in [`Commands::blits`].
    pub clears: Range<u32>,
    /// The tiles to copy into the target, in [`Commands::blits`].
    pub copies: Range<u32>,
    /// The casters.
    pub draws: Vec<Draw>,
    /// Stretches of [`Commands::instances`], each of which is one opaque triangle that lies within its tile. The first
    /// three columns of its matrix are its corners.
    pub clipped_triangles: Vec<Range<u32>>,
    /// Stretches of clipped triangles that are marked as silhouettes are. They stand for casters that only rays find.
    pub proxies: Vec<Range<u32>>,
    /// What is marked after all silhouettes. It is empty unless the filter casts rays.
    pub zones: Vec<Zones>,
    /// The casters that the host draws. [`Target::CubeArray`] has none.
    pub hosted: Vec<Hosted>,
}

/// One instanced draw of a stretch of a mesh.
#[derive(Clone, Debug)]
pub struct Draw {
    /// The mesh that it draws.
    pub mesh: MeshId,
    /// Where that mesh's vertices start.
    pub positions: crate::store::Place,
    /// The mesh that has its indices and attributes: the same, or the one that a posed mesh shares.
    pub template: MeshId,
    /// The mask of a cut-out or glass.
    pub mask: Option<MaskId>,
    /// Set if its vertices have colours. It then has a mask too.
    pub tint: Option<Tint>,
    /// The vertex that its indices count from.
    pub first_vertex: u32,
    /// The stretch of its indices. It is empty where the triangles are among [`Pass::clipped_triangles`].
    pub indices: Range<u32>,
    /// The addresses in the geometry of those triangles' edges. Each runs from its texel to the next.
    pub edges: Range<u32>,
    /// The stretch of [`Commands::instances`].
    pub instances: Range<u32>,
    /// The faces to leave out. The front ones are those that run anticlockwise in the target.
    pub cull: Cull,
    /// The tile, if the draw is for one view alone and nothing else keeps it there.
    pub viewport: Option<Tile>,
}

/// One caster in one view.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    /// The columns of the matrix from the mesh to the clip space of the view's tile.
    pub clip_from_mesh: [[f32; 4]; 4],
    /// The scale and offset of x and y from there to the clip space of the viewport.
    pub viewport_from_tile: [f32; 4],
    /// A depth times the first, plus the second, is its change over one texel's width towards the light.
    pub texel_depth: [f32; 2],
    /// The tile's left, top and side in texels, and its layer in the cube array.
    pub tile: [u16; 4],
    /// In 255ths, the red, green and blue that each face of a volume lets through. It is white for any other mesh.
    pub tint: [u8; 4],
}

/// A tile to clear or copy into.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Blit {
    /// Its left, top, right and bottom in the target's clip space.
    pub corners: [f32; 4],
    /// From a texel of the target to the texel that it is copied from.
    pub shift: [i32; 2],
}

/// What commands are built from.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub scene: &'a Scene,
    pub config: &'a Config,
    pub store: &'a Store,
    pub maps: &'a Maps,
    /// What this frame does to each of the maps' views. It is empty if the frame leaves them all alone.
    pub work: &'a [Work],
}

/// A view, and what this frame does to it.
#[derive(Clone, Copy)]
struct Job<'a> {
    view: &'a ShadowView,
    work: &'a Work,
}

/// The commands, and the counts of their work.
pub(crate) fn build(inputs: Inputs<'_>) -> (Commands, Stats) {
    let jobs: Vec<_> = inputs.maps.views.iter().zip(inputs.work).map(|(view, work)| Job { view, work }).collect();
    let commands = passes::build(&inputs, &jobs);
    let mut stats = count(&jobs, &commands);
    stats.views_reused = inputs.maps.views.len() as u32 - stats.views_drawn;
    (commands, stats)
}

fn count(jobs: &[Job<'_>], commands: &Commands) -> Stats {
    let mut stats = Stats::default();
    for job in jobs.iter().filter(|job| job.work.draws[Dynamic]) {
        stats.views_drawn += 1;
        stats.texels += u64::from(job.view.tile().size).pow(2);
    }
    for pass in &commands.passes {
        stats.host_draws += pass.hosted.len() as u32;
        stats.caster_draws += pass.clipped_triangles.len() as u32;
        stats.triangles += pass.clipped_triangles.iter().chain(&pass.proxies).map(|it| it.len() as u64).sum::<u64>();
        for draw in &pass.draws {
            stats.caster_draws += u32::from(!draw.indices.is_empty());
            stats.triangles += (draw.indices.len() / 3 * draw.instances.len()) as u64;
            stats.edges += (draw.edges.len() * draw.instances.len()) as u64;
        }
    }
    stats
}
