//! Puts the WGSL files together into variants.
//!
//! A variant is a few constants and a choice of files: where two files define the same functions, it takes one of them.
//! No file's text is changed. Core's `Lookup::PARTS` makes that choice for the lookup.

mod bindings;
#[cfg(test)]
mod regrouping;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod watertight;

use std::sync::LazyLock;

use shadecast_core::backend::{BiasKind, Config, Filtering, Lookup, TABLE_WIDTH, Technique, shared_wgsl};

pub(crate) use bindings::binding_types;

/// The text of these files under `src/wgsl`, one after the other.
macro_rules! wgsl {
    ($($path:literal),+) => {
        concat!($(include_str!(concat!("../wgsl/", $path, ".wgsl")), "\n"),+)
    };
}

macro_rules! by_name {
    ($($folder:literal: $($name:literal)*;)*) => {
        [$($((concat!($folder, "/", $name), include_str!(concat!("../wgsl/", $folder, "/", $name, ".wgsl")))),*),*]
    };
}

/// The text of every file that a lookup may have.
const LOOKUP_FILES: &[(&str, &str)] = &by_name! {
    "filters": "edge" "exact" "linear" "pcf" "soft";
    "lookup": "bias" "blurred" "cascades" "classic_bias" "color_map" "debug" "inline" "light"
        "no_color_map" "no_visibility_buffer" "numbers" "plane" "quad" "receiver" "sharp" "surface" "tile" "view" "visibility"
        "visibility_buffer";
    "rays": "caster" "cutout" "node" "packet" "queries" "ray" "self_hit" "stack" "tally" "terminator" "trace"
        "triangle" "volume" "walk";
};

/// The text of one of those files, or of one that core generates.
fn file(name: &str) -> &'static str {
    static GENERATED: LazyLock<[(&str, String); 4]> = LazyLock::new(shared_wgsl);
    let mut all = GENERATED.iter().map(|(name, text)| (*name, text.as_str())).chain(LOOKUP_FILES.iter().copied());
    all.find(|(known, _)| *known == name).expect("a listed file").1
}

/// `hlsl/lookup/switches.hlsl` in the Direct3D 11 back end sets the same names.
fn lookup_constants(lookup: Lookup) -> String {
    let switches = [
        ("HAS_PLANE_BIAS", lookup.bias == BiasKind::Plane),
        ("HAS_ANGLE_BIAS", lookup.bias == BiasKind::Angle),
        ("HAS_SLOPE_BIAS", lookup.bias == BiasKind::SlopeOffset),
        ("BLENDS_CASCADES", lookup.blends),
        ("HAS_GLASS", lookup.glass),
        ("HAS_VOLUMES", lookup.volumes),
        ("READS_ONE_TEXEL", lookup.technique().filtering == Filtering::Nearest),
    ];
    let towards_light = towards_light(lookup.bias == BiasKind::Plane);
    switches.map(|(name, value)| format!("const SHADECAST_{name} = {value};\n")).concat()
        + &format!("const SHADECAST_TOWARDS_LIGHT: f32 = {towards_light:?};\n")
        + &format!("const SHADECAST_TABLE_WIDTH = {TABLE_WIDTH}u;\n")
        + &format!("const SHADECAST_GEOMETRY_WIDTH = {}u;\n", lookup.geometry_width)
}

/// The shader that hosts include.
pub(crate) fn lookup_source(lookup: Lookup, group: u32, first_binding: u32) -> String {
    shared_lookup_source(lookup, group, first_binding) + wgsl!("reads/visibility_words")
}

/// All of a lookup but its read of the visibility buffer. WGSL takes its declarations in any order, so the back end's own
/// parts come first.
fn shared_lookup_source(lookup: Lookup, group: u32, first_binding: u32) -> String {
    let mut source = lookup_constants(lookup) + &bindings::declarations(lookup.cubes, group, first_binding);
    source += wgsl!("reads/data");
    source += if lookup.gathers { wgsl!("reads/gather") } else { wgsl!("reads/no_gather") };
    source += if lookup.cubes { wgsl!("reads/cubes") } else { wgsl!("reads/atlas") };
    source.extend(lookup.files().chain(["lookup/debug"]).flat_map(|name| [file(name), "\n"]));
    source
}

/// The blur's passes: the depth buffer is group 0, and the lookup group 1.
pub(crate) fn blur_source(lookup: Lookup, read: DepthRead) -> String {
    [&lookup_source(lookup, 1, 0), read.source(), wgsl!("passes/screen", "passes/blur")].concat()
}

/// All that a kernel of the screen pass depends on. The depth is group 0, the lookup 1, the work 2, and what only some
/// kernels have 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScreenVariant {
    pub lookup: Lookup,
    pub is_multisampled: bool,
    pub has_smooth_normals: bool,
    pub has_untraced: bool,
    /// Whether its rays are ray queries.
    pub queries: bool,
}

impl ScreenVariant {
    /// Ray queries and the counts of dispatches both take group 3, and no kernel has both.
    pub fn source(self) -> String {
        let read = if self.is_multisampled { DepthRead::Multisampled } else { DepthRead::Load };
        [
            if self.queries { "enable wgpu_ray_query;\n" } else { wgsl!("reads/arguments", "screen/counts") },
            &shared_lookup_source(
                Lookup { filter: Technique::EXACT.filter, queries: self.queries, ..self.lookup },
                1,
                0,
            ),
            &format!("const IS_MULTISAMPLED = {};\n", self.is_multisampled),
            &format!("const HAS_SMOOTH_NORMALS = {};\n", self.has_smooth_normals),
            &format!("const HAS_UNTRACED = {};\n", self.has_untraced),
            read.source(),
            file("shared/screen_constants"),
            wgsl!("reads/screen_work", "passes/screen", "passes/summarise", "screen/report"),
            wgsl!(
                "screen/pages",
                "screen/depth",
                "screen/resolve",
                "screen/pixel",
                "screen/tile_bounds",
                "screen/tiles"
            ),
            wgsl!("screen/reproject", "screen/recall", "screen/classify", "screen/hard"),
            wgsl!("screen/history", "screen/area", "screen/denoise"),
        ]
        .concat()
    }
}

/// The pass that draws the screen pass's report into a target of this width.
pub(crate) fn report_source(width: u32) -> String {
    format!("const TARGET_WIDTH = {width}u;\n") + wgsl!("reads/report")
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
        + file("shared/constants")
        + file("shared/job")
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
            read: DepthRead::single_sampled(config.lookup.gathers),
            geometry_width: config.lookup.geometry_width,
        }
    }

    /// What every map pass has. `hlsl/passes/drawing.hlsl` in the Direct3D 11 back end sets the same names.
    fn common(self) -> String {
        let (towards_light, step) = (towards_light(self.reversed), f32::from_bits(self.line_depth_step));
        format!("const TOWARDS_LIGHT = {towards_light:?};\nconst DEPTH_STEP = {step:?};\n")
            + &format!("const GEOMETRY_WIDTH = {}u;\n", self.geometry_width)
            + file("shared/constants")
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
