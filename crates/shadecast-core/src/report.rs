//! What a frame cost, and what had to be lowered.

use std::fmt;
use std::time::Duration;

use crate::handle::Handle;
use crate::{Depth, Filter, LightId, MeshId, Rays};

/// The work and memory of one frame's shadows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Cascades, cube faces and spot maps that were drawn, whole or only their dynamic casters.
    pub views_drawn: u32,
    /// Views kept from an earlier frame.
    pub views_reused: u32,
    /// All draw calls: casters, silhouettes, and the resetting and copying of tiles.
    pub draw_calls: u32,
    /// The draw calls that put casters' triangles into the maps.
    pub caster_draws: u32,
    /// Calls of the host, for its own casters. The other counts leave out what it draws.
    pub host_draws: u32,
    /// Triangles drawn into the maps, counted once for each view that draws them. They include those of the rectangles that
    /// stand in for casters which [`Filter::Exact`] leaves to rays.
    pub triangles: u64,
    /// Mesh edges tested for being silhouettes, by [`Filter::Exact`] and [`Filter::Edge`].
    pub edges: u64,
    /// Texels in the views that were drawn.
    pub texels: u64,
    /// Bytes of map textures, over all cameras. The budget limits this.
    pub map_bytes: u64,
    /// Bytes that screen passes take, over all cameras. They count against the budget too.
    pub screen_bytes: u64,
    /// The rays that a recent screen pass of this camera cast. Those of the host's own shaders cannot be counted.
    /// It includes a few pixels at the borders of maps that were listed for a ray, and then needed none.
    pub rays: u64,
    /// Bytes of map attachments that the frame's passes store, which a tile-based GPU writes back to memory.
    pub stored_bytes: u64,
    /// Bytes of meshes, masks and ray-tracing data on the device.
    pub geometry_bytes: u64,
    /// Bytes of prepared meshes, and of meshes for ray queries, that later frames will upload.
    pub pending_bytes: u64,
    /// 1 if the lights' constants changed and were uploaded, else 0.
    pub light_uploads: u32,
    /// Compute dispatches.
    pub dispatches: u32,
    /// Uploads, copies and read-backs. Direct3D 11 maps its constants, so they take none.
    pub copies: u32,
    /// The screen pass's share of [`dispatches`](Self::dispatches).
    pub screen_dispatches: u32,
    /// The screen pass's share of [`copies`](Self::copies).
    pub screen_copies: u32,
    /// Buffers and textures that were created. A steady frame has none, except in a browser.
    pub resources_made: u32,
    /// Pipelines that were built, or on Direct3D 11 shaders. Each may stall a frame, which [`WarmUp`](crate::WarmUp) avoids.
    pub pipelines_built: u32,
    /// The sum of [`pass_times`](Self::pass_times).
    pub gpu_time: Option<Duration>,
    /// The device's time for each pass of a recent frame of this camera, where it has timestamps.
    pub pass_times: Option<PassTimes>,
}

/// The device's time for each of the library's passes, or zero for one that did not run. Uploads, and the builds for ray
/// queries, lie outside any pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PassTimes {
    /// Skinning, morphing, and refitting BVHs and edges.
    pub deform: Duration,
    /// Drawing the maps, with the casters that the host draws.
    pub maps: Duration,
    /// The blur.
    pub blur: Duration,
    /// Summarising the depth buffer, for either `observe_depth` or `trace_screen`.
    pub summary: Duration,
    /// In the screen pass, resolving the depth and settling whole tiles.
    pub screen_tiles: Duration,
    /// In the screen pass, settling the pixels that the maps are sure of.
    pub screen_classify: Duration,
    /// In the screen pass, casting rays.
    pub screen_rays: Duration,
    /// The rest of the screen pass, which denoises area lights.
    pub screen_rest: Duration,
}

impl PassTimes {
    /// The sum of the screen pass's four parts.
    pub fn screen(&self) -> Duration {
        self.screen_tiles + self.screen_classify + self.screen_rays + self.screen_rest
    }

    /// Each time with the name of its field, for a table or a log.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, Duration)> + use<> {
        [
            ("deform", self.deform),
            ("maps", self.maps),
            ("blur", self.blur),
            ("summary", self.summary),
            ("screen_tiles", self.screen_tiles),
            ("screen_classify", self.screen_classify),
            ("screen_rays", self.screen_rays),
            ("screen_rest", self.screen_rest),
        ]
        .into_iter()
    }

    pub(crate) fn total(&self) -> Duration {
        self.named().map(|(_, time)| time).sum()
    }
}

/// Something that the device or the budget forced lower than was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The device, the scene, another setting or the lack of a screen pass rules the filter out.
    #[non_exhaustive]
    FilterLowered {
        /// The filter asked for, or the best that [`Filter::Auto`] could have picked.
        wanted: Filter,
        /// The filter in use.
        used: Filter,
        /// The cause, and any remedy.
        why: &'static str,
    },
    /// The device lacks the depth format.
    #[non_exhaustive]
    DepthLowered {
        /// The precision asked for.
        wanted: Depth,
        /// The precision in use.
        used: Depth,
    },
    /// Maps of this size do not fit in the budget, or together in one texture.
    #[non_exhaustive]
    MapSizeLowered {
        /// The size asked for, in texels.
        wanted: u32,
        /// The size in use, in texels.
        used: u32,
    },
    /// The profile's shaders cannot choose among so many cascades.
    #[non_exhaustive]
    CascadesLowered {
        /// The count asked for.
        wanted: u32,
        /// The most in use.
        used: u32,
    },
    /// The device could not create maps as large as the budget allows.
    #[non_exhaustive]
    BudgetLowered {
        /// The budget asked for, in MiB.
        wanted: u32,
        /// The budget in use, in MiB.
        used: u32,
    },
    /// The budget is full, and this light shines without a shadow.
    #[non_exhaustive]
    Unshadowed {
        /// The light.
        light: LightId,
    },
    /// A blur is set, but the shadows of some or all lights stay sharp.
    #[non_exhaustive]
    Unblurred {
        /// The reason.
        why: &'static str,
    },
    /// `render` was called in place of `render_with`, so the meshes that the host draws cast no shadow.
    HostMeshesUndrawn,
    /// [`PointMaps::CubeArray`](crate::PointMaps::CubeArray) is set, but the device or the profile has no cube arrays,
    /// or none with this filter. Point lights use the atlas.
    #[non_exhaustive]
    PointMapsLowered,
    /// The device cannot hold the ray-tracing data of all meshes. This one is among the least important, so where its
    /// shadow falls, [`Filter::Exact`] and [`Filter::Edge`] act as [`Filter::Linear`].
    #[non_exhaustive]
    Untraced {
        /// The mesh.
        mesh: MeshId,
    },
    /// The profile is of level 9, or the device has no room for any ray-tracing data. Glass casts a full shadow where it stops
    /// half of the light or more, and none elsewhere.
    GlassLowered,
    /// The scene has had its first glass or volume, so shaders from before then have no code for it. It comes once, in the
    /// next frame, unless that is the first or [`WarmUp`](crate::WarmUp) announced that glass. Build the pipelines again whenever `shader_key` changes.
    ShaderLacksGlass,
    /// The device, the scene, a blur or the lack of a screen pass rules out that way of casting rays.
    #[non_exhaustive]
    RaysLowered {
        /// The way asked for.
        wanted: Rays,
        /// The way in use.
        used: Rays,
        /// The cause, and any remedy.
        why: &'static str,
    },
    /// The budget is full, so this light casts a hard shadow under [`Filter::Area`].
    #[non_exhaustive]
    ShadowHardened {
        /// The light.
        light: LightId,
    },
    /// [`Settings::antialias`](crate::Settings::antialias) asks for a number of rays, but the filter casts none.
    Jagged,
    /// The picture is too large for the device to hold two depths of each multisampled pixel. All of a pixel on an outline gets
    /// the shadow of one of its surfaces.
    OneDepthLayer,
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FilterLowered { wanted, used, why } => {
                write!(f, "using the {used} filter in place of {wanted}: {why}")
            }
            Self::DepthLowered { wanted, used } => write!(f, "the device has no {wanted}-bit depth: using {used} bits"),
            Self::MapSizeLowered { wanted, used } => {
                write!(f, "maps of {wanted} texels do not fit the budget or the device: using {used}")
            }
            Self::CascadesLowered { wanted, used } => {
                write!(f, "the device cannot use {wanted} cascades: using {used}")
            }
            Self::BudgetLowered { wanted, used } => {
                write!(f, "the device refused maps within {wanted} MiB: using {used} MiB")
            }
            Self::Unshadowed { light } => write!(f, "the budget is full: light {} has no shadow", light.index()),
            Self::HostMeshesUndrawn => f.write_str("the host's own meshes cast no shadow without render_with"),
            Self::PointMapsLowered => {
                f.write_str("the device has no cube map arrays for this filter: point lights use the atlas")
            }
            Self::Untraced { mesh } => {
                write!(f, "the device has no room to trace mesh {}: its shadow is from the maps alone", mesh.slot())
            }
            Self::GlassLowered => f.write_str("the device cannot colour shadows here: glass casts all or nothing"),
            Self::ShaderLacksGlass => {
                f.write_str("the first glass or volume has changed the shaders: build yours again, if you have not")
            }
            Self::RaysLowered { wanted, used, why } => write!(f, "using {used} rays in place of {wanted}: {why}"),
            Self::ShadowHardened { light } => {
                write!(f, "the budget is full: light {}'s shadow is hard", light.index())
            }
            Self::Jagged => f.write_str("antialias has no effect, since the filter casts no rays: use exact"),
            Self::OneDepthLayer => {
                f.write_str("the picture is too large for the device's textures: an outline's samples share one shadow")
            }
            Self::Unblurred { why } => write!(f, "some shadows are not blurred: {why}"),
        }
    }
}
