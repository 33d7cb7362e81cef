//! The renderer's shader variants, and their source.

use shadecast_scene::Material;

use super::lamps::{LAMPS_PER_DRAW, TABLE_WIDTH};
use super::targets::Target;
use crate::coverage::{Finish, LEAST_CLEAR};
use crate::mips::SLOTS;
use crate::{Shading, look};

/// The bind group of the shadow library.
pub(super) const SHADOW_GROUP: u32 = 2;

/// What a mesh needs of the shader that works out its surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Needs {
    /// Which of its material's textures are read.
    textures: [bool; SLOTS],
    is_foliage: bool,
    is_backlit: bool,
}

impl Needs {
    /// Unless it is `shaded`, it needs only its normals.
    pub fn of(material: &Material, finish: Finish, shaded: bool) -> Self {
        let textures = material.textures().map(|texture| shaded && texture.is_some());
        Self { textures, is_foliage: finish.is_foliage, is_backlit: finish.is_backlit(material) }
    }

    fn switches(self) -> String {
        format!("const FOLIAGE = {};\nconst BACKLIT = {};\n", self.is_foliage, self.is_backlit)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Lighting {
    pub shading: Shading,
    pub shadows: Option<Lookup>,
}

/// Which of the shadow library's functions a shader calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Lookup {
    Inline,
    Screen,
    /// The screen pass for a surface's near side, and inline for its far side.
    EitherSide,
}

impl Lookup {
    fn source(self) -> &'static str {
        match self {
            Self::Inline => include_str!("shaders/shadowed.wgsl"),
            Self::Screen => include_str!("shaders/screened.wgsl"),
            Self::EitherSide => include_str!("shaders/either_side.wgsl"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Program {
    Geometry {
        cutout: bool,
    },
    Surface {
        cutout: bool,
        needs: Needs,
    },
    Blended {
        lighting: Lighting,
        needs: Needs,
        /// Whether it shades the fragments that are in the G-buffer, in place of those that are not.
        solid: bool,
    },
    Light {
        lighting: Lighting,
        additive: bool,
    },
    /// The flag says that the G-buffer has smooth normals.
    Inspect(Inspect, Lookup, bool),
    /// What the screen pass reads.
    Receivers {
        smooth: bool,
    },
    Accumulate,
    Meter,
    ToneMap,
    CopyRadiance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Inspect {
    Visibility,
    Transmittance,
    Traced,
    /// The second is in alpha.
    TransmittanceAndTraced,
    Cascades,
    Maps,
    /// One map, over the viewport.
    Tile,
}

impl Program {
    pub fn draws_meshes(self) -> bool {
        matches!(self, Self::Geometry { .. } | Self::Surface { .. } | Self::Blended { .. })
    }

    pub fn depth_target(self) -> Option<Target> {
        match self {
            Self::Receivers { .. } => Some(Target::TrueDepth),
            _ => self.draws_meshes().then_some(Target::Depth),
        }
    }

    pub fn uses_shadows(self) -> bool {
        match self {
            Self::Blended { lighting, .. } | Self::Light { lighting, .. } => lighting.shadows.is_some(),
            other => matches!(other, Self::Inspect(..)),
        }
    }

    pub fn targets(self) -> &'static [Target] {
        match self {
            Self::Geometry { .. } => &[Target::Geometry],
            Self::Surface { .. } => &[Target::Geometry, Target::Material],
            Self::Blended { .. } | Self::Light { .. } => &[Target::Radiance],
            Self::Accumulate => &[Target::MeanBits { odd: false }, Target::Mean],
            Self::Receivers { smooth: true } => &[Target::Curves],
            Self::Receivers { smooth: false } => &[],
            Self::Meter => &[Target::Exposure],
            Self::Inspect(..) | Self::ToneMap | Self::CopyRadiance => &[Target::Output],
        }
    }

    /// The vertex and fragment entry points.
    pub fn entry_points(self) -> [&'static str; 2] {
        let fragment = match self {
            Self::Geometry { .. } => "write_geometry",
            Self::Surface { .. } => "write_surface",
            Self::Blended { .. } => "shade_blended",
            Self::Light { .. } => "light_pixel",
            Self::Inspect(Inspect::Visibility, ..) => "show_visibility",
            Self::Inspect(Inspect::Transmittance, ..) => "show_transmittance",
            Self::Inspect(Inspect::Traced, ..) => "show_traced",
            Self::Inspect(Inspect::TransmittanceAndTraced, ..) => "show_transmittance_and_traced",
            Self::Inspect(Inspect::Cascades, ..) => "show_cascades",
            Self::Inspect(Inspect::Maps, ..) => "show_maps",
            Self::Inspect(Inspect::Tile, ..) => "show_tile",
            Self::Receivers { smooth: false } => "write_flat_receivers",
            Self::Receivers { smooth: true } => "write_smooth_receivers",
            Self::Accumulate => "accumulate",
            Self::Meter => "meter",
            Self::ToneMap => "tone_map",
            Self::CopyRadiance => "copy_radiance",
        };
        [if self.draws_meshes() { "place_vertex" } else { "cover_screen" }, fragment]
    }

    /// The whole module. `library` is the shadow library's WGSL, which only some programs take.
    pub fn source(self, library: &str) -> String {
        let packing = include_str!("shaders/packing.wgsl");
        let own = match self {
            Self::Geometry { cutout } => [packing, &material(Needs::default()), &gbuffer(cutout)].concat(),
            Self::Surface { cutout, needs } => [packing, &material(needs), &gbuffer(cutout)].concat(),
            Self::Blended { lighting, needs, solid } => [
                &material(needs),
                &shade(lighting),
                &format!("const SOLID = {solid};\n"),
                include_str!("shaders/blend.wgsl"),
            ]
            .concat(),
            Self::Light { lighting, .. } => {
                [packing, &Needs::default().switches(), &shade(lighting), include_str!("shaders/lighting.wgsl")]
                    .concat()
            }
            Self::Inspect(_, lookup, is_smooth) => {
                let switch = format!("const HAS_MATERIALS = {is_smooth};\n");
                [packing, &switch, lookup.source(), include_str!("shaders/inspect.wgsl")].concat()
            }
            Self::Receivers { .. } => [packing, include_str!("shaders/receivers.wgsl")].concat(),
            Self::Accumulate => include_str!("shaders/accumulate.wgsl").to_owned(),
            _ => include_str!("shaders/develop.wgsl").to_owned(),
        };
        let library = if self.uses_shadows() { library } else { "" };
        [library, &look::wgsl(), include_str!("shaders/common.wgsl"), &own].concat()
    }
}

fn material(needs: Needs) -> String {
    let names = ["COLOR", "METAL", "NORMAL", "OCCLUSION", "EMISSIVE", "TRANSMISSION", "DIFFUSION", "DIFFUSION_COLOR"];
    let textures = names.iter().zip(needs.textures).map(|(name, on)| format!("const {name}_TEXTURE = {on};\n"));
    let constants = textures.chain([needs.switches(), format!("const LEAST_CLEAR = {LEAST_CLEAR:?};\n")]);
    constants.collect::<String>() + include_str!("shaders/material.wgsl")
}

fn gbuffer(cutout: bool) -> String {
    // A `discard` that never runs can still turn off the early depth test, so solid surfaces have none.
    let test = if cutout { "if is_hole(fragment) | is_clear(fragment) { discard; }" } else { "" };
    format!("fn cut_out(fragment: Fragment) {{ {test} }}\n{}", include_str!("shaders/gbuffer.wgsl"))
}

fn shade(lighting: Lighting) -> String {
    let unshadowed = "fn lamp_transmittance(lamp: u32, pixel: vec2f, at: vec3f, up: vec3f, is_far: bool) -> vec3f { return vec3f(1.0); }\n";
    let visibility = lighting.shadows.map_or(unshadowed, Lookup::source);
    let phong = lighting.shading == Shading::Phong;
    let constants = format!(
        "const PHONG = {phong};\nconst TABLE_WIDTH = {TABLE_WIDTH}u;\nconst LAMPS_PER_DRAW = {LAMPS_PER_DRAW}u;\n"
    );
    [&constants, visibility, include_str!("shaders/shade.wgsl")].concat()
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};
    use shadecast::{Settings, Shadows};

    use super::*;
    use crate::Gpu;

    fn validate(program: Program, library: &str) {
        let source = program.source(library);
        let module = naga::front::wgsl::parse_str(&source)
            .unwrap_or_else(|error| panic!("{program:?}: {}", error.emit_to_string(&source)));
        if let Err(error) = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module) {
            panic!("{program:?}: {}", error.emit_to_string(&source));
        }
        for name in program.entry_points() {
            assert!(module.entry_points.iter().any(|entry| entry.name == name), "{program:?} lacks {name}");
        }
    }

    fn library(gpu: &Gpu, filter: &str) -> String {
        let mut settings = Settings::default();
        settings.set("filter", filter).unwrap();
        Shadows::new(gpu.device(), settings).unwrap().wgsl(SHADOW_GROUP)
    }

    fn lightings() -> impl Iterator<Item = Lighting> {
        [Shading::Pbr, Shading::Phong].into_iter().flat_map(|shading| {
            [None, Some(Lookup::Inline), Some(Lookup::Screen), Some(Lookup::EitherSide)]
                .map(|shadows| Lighting { shading, shadows })
        })
    }

    #[test]
    fn every_material_variant_is_valid() {
        let library = library(&Gpu::open(wgpu::Backends::all()).unwrap(), "point");
        // Each switch guards code of its own, so each is tried alone, and then none and all.
        for bits in (0..SLOTS + 2).map(|bit| 1 << bit).chain([0, u32::MAX]) {
            let is_set = |bit: usize| bits >> bit & 1 == 1;
            let needs = Needs {
                textures: std::array::from_fn(is_set),
                is_foliage: is_set(SLOTS),
                is_backlit: is_set(SLOTS + 1),
            };
            for flag in [false, true] {
                validate(Program::Surface { cutout: flag, needs }, "");
                lightings().for_each(|lighting| validate(Program::Blended { lighting, needs, solid: flag }, &library));
            }
        }
        for cutout in [false, true] {
            validate(Program::Geometry { cutout }, "");
        }
    }

    #[test]
    fn every_screen_variant_is_valid_with_every_filter() {
        for program in [
            Program::Receivers { smooth: true },
            Program::Accumulate,
            Program::Meter,
            Program::ToneMap,
            Program::CopyRadiance,
        ] {
            validate(program, "");
        }
        let gpu = Gpu::open(wgpu::Backends::all()).unwrap();
        for filter in ["exact", "edge", "pcf", "soft", "area", "linear", "point"] {
            let library = library(&gpu, filter);
            for lighting in lightings() {
                validate(Program::Light { lighting, additive: false }, &library);
                let needs = Needs { textures: [true; SLOTS], is_foliage: true, is_backlit: true };
                validate(Program::Blended { lighting, needs, solid: true }, &library);
            }
            for shown in [
                Inspect::Visibility,
                Inspect::Transmittance,
                Inspect::Traced,
                Inspect::TransmittanceAndTraced,
                Inspect::Cascades,
                Inspect::Maps,
                Inspect::Tile,
            ] {
                [Lookup::Inline, Lookup::Screen]
                    .into_iter()
                    .for_each(|it| validate(Program::Inspect(shown, it, it == Lookup::Screen), &library));
            }
        }
    }
}
