//! The decisions behind shadecast's shadows, with no graphics API.
//!
//! Renderers depend on a back end, such as the `shadecast` crate, which exports the types at this
//! crate's root. Back ends use [`backend`] as well: they keep a [`backend::Scene`], ask a
//! [`backend::Planner`] what to draw, and execute the [`backend::Plan`].

mod camera;
mod config;
mod edit;
mod error;
mod fit;
mod handle;
mod light;
mod mask;
mod math;
mod plan;
mod quality;
mod report;
mod scene;
mod settings;
mod texel;
mod trace;

pub use camera::Camera;
pub use error::Error;
pub use handle::{CasterId, LightId, MaskId, MeshId};
pub use light::{Frustum, Light};
pub use mask::{Mask, Wrap};
pub use plan::{HostDraw, MapInfo};
pub use quality::Governor;
pub use report::{Notice, Stats};
pub use settings::{Bias, Cull, Depth, Filter, Outside, PointMaps, Preset, Profile, SettingInfo, Settings};

/// What a back end needs. It changes in step with shadecast's own back ends, and is not a stable API.
pub mod backend {
    pub use crate::config::{BiasKind, Capabilities, Config};
    pub use crate::fit::DepthGrid;
    pub use crate::mask::{MaskData, MaskLevel};
    pub use crate::plan::{
        Blit, Blur, Commands, Draw, GeometryUpload, Globals, Hosted, Instance, Level9Pass, Pass, Plan, Planner,
        Shortage, Target, Tile,
    };
    pub use crate::scene::{Mesh, Pieces, Scene};
    pub use crate::texel::{HEAP_WIDTH, TABLE_WIDTH, Texel};
}
