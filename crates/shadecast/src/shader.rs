//! Puts the WGSL files together into variants.

use shadecast_core::backend::{Config, HEAP_WIDTH, TABLE_WIDTH};

use crate::{Bias, Depth, Filter};

macro_rules! wgsl {
    ($path:literal) => {
        include_str!(concat!("wgsl/", $path, ".wgsl"))
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum BiasKind {
    Auto,
    Angle,
    Fixed,
    /// The automatic bias of level 9.
    Offset,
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
    reversed: bool,
}

impl Lookup {
    pub fn new(config: &Config) -> Self {
        let settings = &config.settings;
        let bias = match settings.bias {
            Bias::Angle => BiasKind::Angle,
            Bias::Fixed { .. } => BiasKind::Fixed,
            _ if config.is_level_9() => BiasKind::Offset,
            _ => BiasKind::Auto,
        };
        let (gathers, blends, reversed) = (config.gathers(), !config.is_level_9(), config.reversed());
        Self {
            filter: config.filter,
            bias,
            cubes: config.uses_cubes(),
            blurs: config.blurs(),
            gathers,
            blends,
            reversed,
        }
    }

    pub fn source(self, group: u32, first_binding: u32) -> String {
        let flags = [
            ("AUTO_BIAS", self.bias == BiasKind::Auto),
            ("ANGLE_BIAS", self.bias == BiasKind::Angle),
            ("FIXED_BIAS", self.bias == BiasKind::Fixed),
            ("OFFSET_BIAS", self.bias == BiasKind::Offset),
            ("BLENDS", self.blends),
            ("POINT", self.filter == Filter::Point),
            ("REVERSED", self.reversed),
        ];
        let mut source = flags.map(|(name, value)| format!("const SHADECAST_{name} = {value};\n")).concat();
        source +=
            &format!("const SHADECAST_TABLE_WIDTH = {TABLE_WIDTH}u;\nconst SHADECAST_HEAP_WIDTH = {HEAP_WIDTH}u;\n");
        let [filter, shade] = match self.filter {
            Filter::Exact => [wgsl!("lookup/trace"), wgsl!("lookup/exact")],
            Filter::Edge => [wgsl!("lookup/edge"), wgsl!("lookup/filtered")],
            Filter::Pcf => [wgsl!("lookup/pcf"), wgsl!("lookup/filtered")],
            Filter::Soft => [wgsl!("lookup/soft"), wgsl!("lookup/filtered")],
            _ => [wgsl!("lookup/linear"), wgsl!("lookup/filtered")],
        };
        let reads = if self.cubes { wgsl!("lookup/read_cubes") } else { wgsl!("lookup/read_atlas") };
        let blur = if self.blurs { wgsl!("lookup/blurred") } else { wgsl!("lookup/sharp") };
        let files =
            [wgsl!("lookup/bindings"), reads, wgsl!("lookup/view"), wgsl!("lookup/surface"), filter, shade, blur];

        let mut text = files.join("\n") + "\n" + wgsl!("lookup/visibility");
        if !self.gathers {
            text = text.replace("textureGather(", "shadecast_gather(") + wgsl!("lookup/no_gather");
        }
        for (index, piece) in (0..).zip(text.split("@group(GROUP) @binding(BINDING)")) {
            if index > 0 {
                source += &format!("@group({group}) @binding({})", first_binding.saturating_add(index - 1));
            }
            source += piece;
        }
        source + "\n"
    }

    /// The blur's passes: the depth buffer is group 0, and the lookup group 1.
    pub fn blur_source(self, read: DepthRead) -> String {
        self.source(1, 0) + &screen(read) + wgsl!("passes/blur")
    }
}

pub(crate) fn host_source(group: u32) -> String {
    wgsl!("host").replace("GROUP", &group.to_string())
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

    fn adapt(self, source: &str) -> String {
        match self {
            Self::Sample => source.replace("textureLoad(", "sample_texel(") + wgsl!("passes/no_load"),
            _ => source.to_owned(),
        }
    }
}

fn screen(read: DepthRead) -> String {
    let texture = if read == DepthRead::Multisampled { "texture_multisampled_2d<f32>" } else { "texture_2d<f32>" };
    read.adapt(&wgsl!("passes/screen").replace("DEPTH_TEXTURE", texture))
}

pub(crate) fn summary_source(read: DepthRead) -> String {
    screen(read) + wgsl!("passes/summarise")
}

/// All that the shaders of the map passes depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Drawing {
    pub reversed: bool,
    pub depth: Depth,
    pub relative_depth: bool,
    pub clips_to_tiles: bool,
    read: DepthRead,
}

impl Drawing {
    pub fn new(config: &Config) -> Self {
        Self {
            reversed: config.reversed(),
            depth: config.depth,
            relative_depth: config.depth_is_relative(),
            clips_to_tiles: config.device.draws_many_views,
            read: DepthRead::single_sampled(config.gathers()),
        }
    }

    fn constants(self) -> String {
        let towards_light = if self.reversed { 1.0 } else { -1.0 };
        let step = if self.depth == Depth::Bits16 {
            2.0 / 65535.0
        } else if self.relative_depth {
            0.0
        } else {
            4e-7
        };
        format!(
            "const TOWARDS_LIGHT = {towards_light:?};\nconst DEPTH_STEP = {step:?};\nconst HEAP_WIDTH = {HEAP_WIDTH}u;\n"
        )
    }

    pub fn casters_source(self) -> String {
        let [enable, output, assignment] = match self.clips_to_tiles {
            true => [
                "enable clip_distances;\n",
                "@builtin(clip_distances) inside: array<f32, 4>,",
                "placed.inside = array(clip.w + clip.x, clip.w - clip.x, clip.w + clip.y, clip.w - clip.y);",
            ],
            false => [""; 3],
        };
        let casters = wgsl!("passes/casters").replace("CLIP_DISTANCES", output).replace("CLIP_TO_TILE", assignment);
        [enable, wgsl!("passes/instance"), &casters].concat()
    }

    pub fn silhouettes_source(self) -> String {
        self.constants() + wgsl!("passes/instance") + wgsl!("passes/silhouettes")
    }

    pub fn blit_source(self) -> String {
        self.constants() + &self.read.adapt(wgsl!("passes/blit"))
    }
}

#[cfg(test)]
mod tests {
    use naga::back::glsl;
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;

    fn validate(source: &str) -> naga::Module {
        let module =
            naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
        let capabilities = Capabilities::default() | Capabilities::CLIP_DISTANCES;
        if let Err(error) = Validator::new(ValidationFlags::all(), capabilities).validate(&module) {
            panic!("{}", error.emit_to_string(source));
        }
        module
    }

    /// Requires that every entry point can be written in WebGL2's GLSL, and loads no depth.
    fn validate_for_webgl2(source: &str) {
        let module = validate(source);
        let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
        let version = glsl::Version::Embedded { version: 300, is_webgl: true };
        let options = glsl::Options { version, ..Default::default() };
        assert!(!module.entry_points.is_empty());
        for entry in &module.entry_points {
            let stage =
                glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
            let mut text = String::new();
            let reflection = glsl::Writer::new(&mut text, &module, &info, &options, &stage, Default::default())
                .and_then(|mut writer| writer.write())
                .unwrap_or_else(|error| panic!("{}: {error}", entry.name));
            // naga writes these at any version.
            for call in ["textureGather", "bitfield", "findMSB", "findLSB", "bitCount", "frexp", "ldexp", "norm4x8"] {
                assert!(!text.contains(call), "{} calls {call}", entry.name);
            }
            for mapping in reflection.texture_mapping.values().filter(|mapping| mapping.sampler.is_none()) {
                let name = module.global_variables[mapping.texture].name.as_deref().unwrap();
                assert!(source.contains(&format!("{name}: texture_2d<u32>")), "{} loads from {name}", entry.name);
            }
        }
    }

    const FILTERS: [Filter; 6] =
        [Filter::Exact, Filter::Edge, Filter::Pcf, Filter::Soft, Filter::Linear, Filter::Point];
    const BIASES: [BiasKind; 4] = [BiasKind::Auto, BiasKind::Angle, BiasKind::Fixed, BiasKind::Offset];

    fn flags(bits: u32) -> [bool; 3] {
        [1, 2, 4].map(|bit| bits & bit != 0)
    }

    #[test]
    fn every_lookup_variant_is_valid_and_keeps_to_its_prefix() {
        for filter in FILTERS {
            for bias in BIASES {
                for [cubes, blurs, _] in (0..4).map(flags) {
                    let (gathers, reversed) = (cubes || blurs, bias == BiasKind::Auto);
                    let lookup = Lookup { filter, bias, cubes, blurs, gathers, blends: blurs, reversed };
                    let module = validate(&lookup.source(3, 7));
                    let functions = module.functions.iter().map(|(_, item)| &item.name);
                    let globals = module.global_variables.iter().map(|(_, item)| &item.name);
                    let constants = module.constants.iter().map(|(_, item)| &item.name);
                    let types = module.types.iter().map(|(_, item)| &item.name);
                    for name in functions.chain(globals).chain(constants).chain(types).flatten() {
                        assert!(name.to_lowercase().starts_with("shadecast"), "{name}");
                    }
                    if blurs {
                        validate(&lookup.blur_source(DepthRead::Load));
                        validate(&lookup.blur_source(DepthRead::Multisampled));
                    }
                }
            }
        }
    }

    #[test]
    fn every_pass_variant_is_valid() {
        for depth in [Depth::Bits16, Depth::Bits24, Depth::Bits32] {
            for [reversed, relative_depth, clips_to_tiles] in (0..8).map(flags) {
                let drawing = Drawing { reversed, depth, relative_depth, clips_to_tiles, read: DepthRead::Load };
                for source in [drawing.casters_source(), drawing.silhouettes_source(), drawing.blit_source()] {
                    validate(&source);
                }
            }
        }
        validate(&host_source(2));
        validate(&summary_source(DepthRead::Load));
        validate(&summary_source(DepthRead::Multisampled));
    }

    #[test]
    fn every_variant_that_does_not_gather_is_valid_on_webgl2() {
        const HOST: &str = "@fragment fn host(@location(0) at: vec3f, @location(1) up: vec3f) -> @location(0) vec4f {
            let lit = shadecast_visibility(0u, at, up) * shadecast_smooth_visibility(0u, at, up, up, 1.0);
            let view = f32(shadecast_debug_view(0u, at)) * shadecast_debug_texel(0u, at);
            return vec4f(lit, view, f32(shadecast_debug_traced(0u, at, up)), shadecast_debug_map(0u, at.xy));
        }";
        let read = DepthRead::single_sampled(false);
        for (filter, bias) in FILTERS.into_iter().flat_map(|filter| BIASES.map(|bias| (filter, bias))) {
            let sharp =
                Lookup { filter, bias, cubes: false, blurs: false, gathers: false, blends: true, reversed: true };
            validate_for_webgl2(&(sharp.source(0, 0) + HOST));
            validate_for_webgl2(&(Lookup { blurs: true, ..sharp }.blur_source(read) + HOST));
        }
        for reversed in [false, true] {
            let drawing =
                Drawing { reversed, depth: Depth::Bits32, relative_depth: false, clips_to_tiles: false, read };
            for source in [drawing.casters_source(), drawing.silhouettes_source(), drawing.blit_source()] {
                validate_for_webgl2(&source);
            }
        }
        validate_for_webgl2(&summary_source(read));
    }
}
