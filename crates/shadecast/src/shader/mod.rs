//! Puts the WGSL files together into variants.
//!
//! A variant is a few constants and a choice of files: where two files define the same functions, it takes one of them.
//! No file's text is changed.

mod bindings;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod watertight;

use shadecast_core::backend::{BiasKind, Config, TABLE_WIDTH};

use crate::Filter;
pub(crate) use bindings::{DataRead, binding_types};

/// The text of these files under `src/wgsl`, one after the other.
macro_rules! wgsl {
    ($($path:literal),+) => {
        concat!($(include_str!(concat!("../wgsl/", $path, ".wgsl")), "\n"),+)
    };
}

/// All that the host's side of the shaders depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lookup {
    filter: Filter,
    bias: BiasKind,
    pub cubes: bool,
    pub blurs: bool,
    pub gathers: bool,
    blends: bool,
    glass: bool,
    volumes: bool,
    has_screen_pass: bool,
    /// Whether the inline lookups are left out, so that a shader which would be wrong without a BVH does not compile.
    is_screen_only: bool,
    geometry_width: u32,
}

impl Lookup {
    pub fn new(config: &Config) -> Self {
        Self {
            filter: config.inline_filter(),
            bias: config.bias_kind(),
            cubes: config.uses_cubes(),
            blurs: config.blurs(),
            gathers: config.gathers(),
            blends: !config.is_level_9(),
            glass: config.shades_glass(),
            volumes: config.shades_volumes(),
            has_screen_pass: config.has_screen_pass(),
            is_screen_only: config.is_screen_only,
            geometry_width: config.geometry_width(),
        }
    }

    /// `hlsl/lookup/switches.hlsl` in the Direct3D 11 back end sets the same names.
    fn constants(self) -> String {
        let switches = [
            ("HAS_PLANE_BIAS", self.bias == BiasKind::Plane),
            ("HAS_ANGLE_BIAS", self.bias == BiasKind::Angle),
            ("HAS_SLOPE_BIAS", self.bias == BiasKind::SlopeOffset),
            ("BLENDS_CASCADES", self.blends),
            ("HAS_GLASS", self.glass),
            ("HAS_VOLUMES", self.volumes),
            ("READS_ONE_TEXEL", self.filter == Filter::Point),
        ];
        let towards_light = towards_light(self.bias == BiasKind::Plane);
        switches.map(|(name, value)| format!("const SHADECAST_{name} = {value};\n")).concat()
            + &format!("const SHADECAST_TOWARDS_LIGHT: f32 = {towards_light:?};\n")
            + &format!("const SHADECAST_TABLE_WIDTH = {TABLE_WIDTH}u;\n")
            + &format!("const SHADECAST_GEOMETRY_WIDTH = {}u;\n", self.geometry_width)
    }

    pub fn source(self, group: u32, first_binding: u32) -> String {
        self.source_with(group, first_binding, DataRead::Sampled, None)
    }

    /// `tracer` takes the place of the walk through the library's BVH.
    fn source_with(self, group: u32, first_binding: u32, read: DataRead, tracer: Option<&str>) -> String {
        let filter = match self.filter {
            Filter::Exact => wgsl!(
                "rays/node",
                "rays/ray",
                "rays/triangle",
                "rays/packet",
                "rays/caster",
                "rays/cutout",
                "rays/self_hit",
                "rays/terminator",
                "rays/volume",
                "rays/tally",
                "filters/exact"
            ),
            Filter::Edge => wgsl!("filters/edge", "lookup/cascades"),
            Filter::Pcf => wgsl!("filters/pcf", "lookup/cascades"),
            Filter::Soft => wgsl!("filters/soft", "lookup/cascades"),
            _ => wgsl!("filters/linear", "lookup/cascades"),
        };
        let casters = match (self.filter, self.glass) {
            (Filter::Exact, _) => tracer.unwrap_or(wgsl!("rays/stack", "rays/walk", "rays/trace")),
            (_, false) => wgsl!("lookup/no_color_map"),
            (_, true) => wgsl!("lookup/color_map"),
        };
        [
            self.constants().as_str(),
            &bindings::declarations(self.cubes, read, group, first_binding),
            wgsl!("lookup/globals", "lookup/surface", "lookup/tile"),
            if read == DataRead::Storage { wgsl!("reads/data_as_storage") } else { wgsl!("reads/data") },
            if self.gathers { wgsl!("reads/gather") } else { wgsl!("reads/no_gather") },
            if self.cubes { wgsl!("reads/cubes") } else { wgsl!("reads/atlas") },
            wgsl!("lookup/light", "lookup/bias", "lookup/receiver", "lookup/view"),
            wgsl!("lookup/classic_bias", "lookup/plane", "lookup/quad"),
            filter,
            casters,
            if self.blurs { wgsl!("lookup/blurred") } else { wgsl!("lookup/sharp") },
            wgsl!("lookup/visibility", "lookup/debug"),
            if self.is_screen_only { "" } else { wgsl!("lookup/inline") },
            if self.has_screen_pass { wgsl!("lookup/visibility_buffer") } else { wgsl!("lookup/no_visibility_buffer") },
        ]
        .concat()
    }

    /// The blur's passes: the depth buffer is group 0, and the lookup group 1.
    pub fn blur_source(self, read: DepthRead) -> String {
        [&self.source(1, 0), read.source(), wgsl!("passes/screen", "passes/blur")].concat()
    }
}

/// All that a kernel of the screen pass depends on. The depth is group 0, the lookup 1, the work 2, and what only some
/// kernels have 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScreenVariant {
    pub lookup: Lookup,
    pub data: DataRead,
    /// Set for the kernel that reads the host's own depth buffer, to whether that is multisampled.
    pub resolves: Option<bool>,
    pub has_smooth_normals: bool,
    pub has_untraced: bool,
    /// Whether its rays are ray queries.
    pub queries: bool,
}

impl ScreenVariant {
    pub fn source(self) -> String {
        let read = if self.resolves == Some(true) { DepthRead::Multisampled } else { DepthRead::Load };
        let kernels = match self.resolves {
            Some(_) => wgsl!("reads/resolved", "screen/resolve"),
            None => wgsl!(
                "screen/pixel",
                "screen/lists",
                "screen/tile_bounds",
                "screen/tiles",
                "screen/classify",
                "screen/antialias",
                "screen/history",
                "screen/area"
            ),
        };
        [
            if self.queries { "enable wgpu_ray_query;\n" } else { "" },
            &Lookup { filter: Filter::Exact, ..self.lookup }.source_with(
                1,
                0,
                self.data,
                self.queries.then_some(wgsl!("rays/queries")),
            ),
            &format!("const HAS_SMOOTH_NORMALS = {};\n", self.has_smooth_normals),
            &format!("const HAS_UNTRACED = {};\n", self.has_untraced),
            read.source(),
            wgsl!("screen/batch", "reads/screen_work", "screen/steps"),
            kernels,
        ]
        .concat()
    }
}

/// 1 if stored depth grows towards the light, else -1.
fn towards_light(reversed: bool) -> f32 {
    if reversed { 1.0 } else { -1.0 }
}

pub(crate) fn host_source(group: u32) -> String {
    format!("@group({group}) @binding(0) var<uniform> shadecast_clip_from_mesh: mat4x4f;\n\n{}", wgsl!("host"))
}

/// How a pass reads one texel of a depth texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DepthRead {
    Load,
    Multisampled,
    Sample,
}

impl DepthRead {
    /// Hardware that cannot gather may be WebGL2, which cannot load depth either.
    pub fn single_sampled(gathers: bool) -> Self {
        if gathers { Self::Load } else { Self::Sample }
    }

    fn source(self) -> &'static str {
        match self {
            Self::Load => wgsl!("reads/source"),
            Self::Multisampled => wgsl!("reads/source_multisampled"),
            Self::Sample => wgsl!("reads/source_sampled"),
        }
    }
}

pub(crate) fn summary_source(read: DepthRead) -> String {
    [read.source(), wgsl!("passes/screen", "passes/summarise")].concat()
}

pub(crate) fn deform_source(geometry_width: u32) -> String {
    format!("const GEOMETRY_WIDTH = {geometry_width}u;\n")
        + wgsl!("reads/work", "rays/node", "passes/edge_record", "passes/jobs", "passes/pose", "passes/refit")
}

/// All that the shaders of the map passes depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Drawing {
    pub reversed: bool,
    pub has_clip_distances: bool,
    /// The bits of [`Config::line_depth_step`].
    line_depth_step: u32,
    read: DepthRead,
    geometry_width: u32,
}

impl Drawing {
    pub fn new(config: &Config) -> Self {
        Self {
            reversed: config.reversed(),
            has_clip_distances: config.device.draws_many_views,
            line_depth_step: config.line_depth_step().to_bits(),
            read: DepthRead::single_sampled(config.gathers()),
            geometry_width: config.geometry_width(),
        }
    }

    /// What every map pass has. `hlsl/passes/drawing.hlsl` in the Direct3D 11 back end sets the same names.
    fn common(self) -> String {
        let (towards_light, step) = (towards_light(self.reversed), f32::from_bits(self.line_depth_step));
        format!("const TOWARDS_LIGHT = {towards_light:?};\nconst DEPTH_STEP = {step:?};\n")
            + &format!("const GEOMETRY_WIDTH = {}u;\n", self.geometry_width)
            + wgsl!("reads/edge_texel", "passes/instance", "passes/marks")
    }

    pub fn casters_source(self) -> String {
        // First, because it may start with a directive.
        let tiles = match self.has_clip_distances {
            true => wgsl!("passes/tile_by_clip_distances"),
            false => wgsl!("passes/tile_by_discard"),
        };
        [tiles, &self.common(), wgsl!("reads/mask", "passes/casters", "passes/cutouts", "passes/glass")].concat()
    }

    pub fn silhouettes_source(self) -> String {
        self.common() + wgsl!("passes/edge_record", "passes/silhouettes", "passes/silhouette_lines")
    }

    pub fn blit_source(self) -> String {
        [&self.common(), self.read.source(), wgsl!("passes/blit")].concat()
    }
}
