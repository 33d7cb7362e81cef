//! The decisions behind shadecast's shadows, with no graphics API.
//!
//! Renderers depend on a back end, such as the `shadecast` crate, which exports the types at this
//! crate's root. Back ends use [`backend`] as well: they implement [`backend::Backend`], and a
//! [`backend::Driver`] has them execute each [`backend::Plan`].
//!
//! The modules form layers, which `tests/layers.rs` lists and enforces. `Driver::prepare` is the place to start reading.

mod camera;
mod commands;
mod config;
mod driver;
mod edit;
mod error;
mod fit;
mod handle;
mod layer_bits;
mod level9;
mod light;
mod maps;
mod mask;
mod math;
mod mesh_source;
mod meter;
mod plan;
mod quality;
mod report;
mod scene;
mod screen;
mod settings;
mod shape;
mod shared;
mod shared_wgsl;
mod store;
mod texel;
mod text;
mod warm_up;

pub use camera::Camera;
pub use commands::HostDraw;
pub use error::Error;
pub use handle::{CasterId, LightId, MaskId, MeshId};
pub use light::{Frustum, Light};
pub use mask::{Mask, Wrap};
pub use mesh_source::{Attribute, MeshSource};
pub use plan::MapInfo;
pub use quality::Governor;
pub use report::{Notice, PassTimes, Stats};
pub use scene::PreparedMesh;
pub use screen::Screen;
pub use settings::{Bias, Cull, Depth, Filter, Outside, PointMaps, Preset, Profile, Rays, SettingInfo, Settings};
pub use warm_up::WarmUp;

/// What a back end needs. It changes in step with shadecast's own back ends, and is not a stable API.
pub mod backend {
    pub use crate::commands::{Blit, Call, Commands, Draw, Hosted, Instance, Op, Pass, Subject, Target};
    pub use crate::config::{BiasKind, Capabilities, Config, Filtering, Lookup, Marks, Part, QueryLimits};
    pub use crate::config::{Switch, Technique, Tier};
    pub use crate::driver::{Backend, Driver, Failure, HostBuffers, Loss};
    pub use crate::fit::DepthGrid;
    pub use crate::handle::Handle;
    pub use crate::level9::Level9Pass;
    pub use crate::maps::Tile;
    pub use crate::mask::{MaskData, MaskLevel, Tint};
    pub use crate::meter::{Counted, Counters, FrameTimes, Spans, Timed};
    pub use crate::plan::{Blur, DepthInfo, Globals, Plan, Planner, Shortage};
    pub use crate::plan::{
        ScreenConstants, ScreenKernel, ScreenPlan, ScreenReport, ScreenStep, ScreenTicket, Workgroups,
    };
    pub use crate::scene::{BufferRange, Scene};
    pub use crate::shared::Field;
    pub use crate::shared_wgsl::shared_wgsl;
    pub use crate::store::{BufferId, Bytes, DeviceMasks, Kernel, MeshBuild, Place, QueryBuild, Step};
    pub use crate::texel::{TABLE_WIDTH, Texel};
    pub use crate::warm_up::PipelineList;
}
