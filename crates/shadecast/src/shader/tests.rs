//! Validates every variant.

use naga::back::glsl;
use naga::valid::{Capabilities, ValidationFlags, Validator};
use shadecast_core::backend::{Globals, ScreenConstants};

use super::*;

fn validate(source: &str) -> naga::Module {
    let module =
        naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let capabilities = Capabilities::default() | Capabilities::CLIP_DISTANCES | Capabilities::RAY_QUERY;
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
    // naga writes a choice by a vector as `mix`, which this GLSL has only for floats.
    for (handle, function) in module.functions.iter() {
        let kind = |of: naga::Handle<naga::Expression>| info[handle][of].ty.inner_with(&module.types);
        for (_, expression) in function.expressions.iter() {
            if let naga::Expression::Select { condition, accept, .. } = *expression {
                let is_mix = matches!(kind(condition), naga::TypeInner::Vector { .. });
                let has_floats = kind(accept).scalar_kind() == Some(naga::ScalarKind::Float);
                assert!(!is_mix || has_floats, "{:?} selects by a vector, and not floats", function.name);
            }
        }
    }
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

/// A variant of each technique that hosts can include, with nothing optional.
pub(super) fn plain_lookups() -> impl Iterator<Item = Lookup> {
    let techniques = Technique::ALL.iter().filter(|technique| technique.shader.is_some());
    techniques.flat_map(|technique| {
        BIASES.map(|bias| Lookup {
            filter: technique.filter,
            bias,
            cubes: false,
            blurs: false,
            gathers: false,
            blends: true,
            glass: false,
            volumes: false,
            has_screen_pass: false,
            is_screen_only: false,
            queries: false,
            geometry_width: 2048,
        })
    })
}

const BIASES: [BiasKind; 4] = [BiasKind::Plane, BiasKind::Angle, BiasKind::Fixed, BiasKind::SlopeOffset];

fn flags<const N: usize>(bits: u32) -> [bool; N] {
    std::array::from_fn(|bit| bits >> bit & 1 == 1)
}

#[test]
fn every_lookup_variant_is_valid_and_keeps_to_its_prefix() {
    for plain in plain_lookups() {
        for [cubes, blurs, gathers, glass] in (0..16).map(flags) {
            let (volumes, has_screen_pass, is_screen_only) = (glass && gathers, !blurs && gathers, cubes && glass);
            let lookup = Lookup {
                cubes,
                blurs,
                gathers,
                blends: blurs,
                glass,
                volumes,
                has_screen_pass,
                is_screen_only,
                ..plain
            };
            let module = validate(&lookup_source(lookup, 3, 7));
            let functions = module.functions.iter().map(|(_, item)| &item.name);
            let globals = module.global_variables.iter().map(|(_, item)| &item.name);
            let constants = module.constants.iter().map(|(_, item)| &item.name);
            let types = module.types.iter().map(|(_, item)| &item.name);
            for name in functions.chain(globals).chain(constants).chain(types).flatten() {
                assert!(name.to_lowercase().starts_with("shadecast"), "{name}");
            }
            if blurs {
                validate(&blur_source(lookup, DepthRead::Load));
                validate(&blur_source(lookup, DepthRead::Multisampled));
            }
        }
    }
}

#[test]
fn every_screen_variant_is_valid() {
    validate(&report_source(48));
    for plain in plain_lookups().filter(|lookup| lookup.technique().traces()) {
        for [cubes, glass, has_smooth_normals, has_untraced, queries] in (0..32).map(flags) {
            let (volumes, is_screen_only) = (glass && has_smooth_normals, queries);
            let lookup =
                Lookup { cubes, gathers: true, glass, volumes, has_screen_pass: true, is_screen_only, ..plain };
            for is_multisampled in [false, true] {
                validate(
                    &ScreenVariant { lookup, is_multisampled, has_smooth_normals, has_untraced, queries }.source(),
                );
            }
        }
    }
}

#[test]
fn every_pass_variant_is_valid() {
    for [reversed, has_clip_distances, has_step] in (0..8).map(flags) {
        let line_depth_step = if has_step { 4e-7_f32 } else { 0.0 }.to_bits();
        let drawing =
            Drawing { reversed, has_clip_distances, line_depth_step, read: DepthRead::Load, geometry_width: 8192 };
        for source in [drawing.casters_source(), drawing.silhouettes_source(), drawing.blit_source()] {
            validate(&source);
        }
    }
    validate(&host_source(2));
    validate(&deform_source(8192));
    validate(&summary_source(DepthRead::Load));
    validate(&summary_source(DepthRead::Multisampled));
}

#[test]
fn every_variant_that_does_not_gather_is_valid_on_webgl2() {
    const HOST: &str = "@fragment fn host(@location(0) at: vec3f, @location(1) up: vec3f) -> @location(0) vec4f {
        let lit = shadecast_visibility(0u, at, up) * shadecast_transmittance(0u, at, up).x;
        let screen = shadecast_screen_visibility(0u, at.xy, at, up);
        let view = screen * f32(shadecast_debug_view(0u, at)) * shadecast_debug_texel(0u, at);
        return vec4f(lit, view, f32(shadecast_debug_traced(0u, at, up)), shadecast_debug_map(0u, at.xy));
    }";
    let read = DepthRead::single_sampled(false);
    for plain in plain_lookups() {
        for glass in [false, true] {
            let sharp = Lookup { glass, volumes: glass, ..plain };
            validate_for_webgl2(&(lookup_source(sharp, 0, 0) + HOST));
            validate_for_webgl2(&(blur_source(Lookup { blurs: true, ..sharp }, read) + HOST));
        }
    }
    for reversed in [false, true] {
        let drawing = Drawing { reversed, has_clip_distances: false, line_depth_step: 0, read, geometry_width: 2048 };
        for source in [drawing.casters_source(), drawing.silhouettes_source(), drawing.blit_source()] {
            validate_for_webgl2(&source);
        }
    }
    validate_for_webgl2(&summary_source(read));
}

#[test]
fn wgsl_lays_each_shared_record_out_as_rust_does() {
    let module = validate(&[file("shared/globals"), file("shared/screen_constants")].concat());
    let records = [
        ("ShadecastGlobals", Globals::FIELDS, size_of::<Globals>()),
        ("ScreenConstants", ScreenConstants::FIELDS, size_of::<ScreenConstants>()),
    ];
    for (name, fields, size) in records {
        let (_, record) = module.types.iter().find(|(_, it)| it.name.as_deref() == Some(name)).unwrap();
        let naga::TypeInner::Struct { members, span } = &record.inner else { panic!("{name} is no structure") };
        let offsets = members.iter().map(|member| member.offset as usize).chain([*span as usize]);
        assert_eq!(Vec::from_iter(offsets), Vec::from_iter(fields.iter().map(|it| it.offset).chain([size])), "{name}");
    }
}
