use super::{Capabilities, Conditions, Config, Marks, QueryLimits, Refusals, Technique};
use crate::mask::Tint;
use crate::{Depth, Filter, Notice, Rays, Settings};

const DEVICE: Capabilities = Capabilities {
    max_storage_bytes: 1 << 27,
    max_texture_size: 16384,
    max_buffer_bytes: 1 << 30,
    max_cube_layers: 2048,
    cubes_beside_rays: true,
    gathers: true,
    max_depth: Depth::Bits32,
    draws_many_views: true,
    draws_many_layers: true,
    emulates_gather: true,
    fine_depth_near_zero: true,
    ray_queries: None,
};

fn config_on(device: Capabilities, options: &[(&str, &str)]) -> Config {
    let mut settings = Settings::default();
    options.iter().for_each(|(name, text)| settings.set(name, text).unwrap());
    Conditions::new(settings, device).resolve()
}

fn config(options: &[(&str, &str)]) -> Config {
    config_on(DEVICE, options)
}

#[test]
fn a_cube_array_is_used_only_if_asked_for_and_possible_and_is_otherwise_reported() {
    let gles_3_1 = Capabilities { max_cube_layers: 0, ..DEVICE };
    let direct3d = Capabilities { cubes_beside_rays: false, ..DEVICE };
    let cases = [
        (DEVICE, "auto", "exact", true),
        (DEVICE, "10_1", "linear", true),
        (DEVICE, "10_0", "linear", false),
        (gles_3_1, "auto", "linear", false),
        (direct3d, "auto", "exact", false),
        (direct3d, "auto", "edge", true),
    ];
    for (device, profile, filter, cubes) in cases {
        let options = [("profile", profile), ("filter", filter), ("point-maps", "cube-array")];
        let config = config_on(device, &options);
        assert_eq!(config.lookup.cubes, cubes, "{options:?}");
        let refusals = Refusals { budget: Some(1), geometry_rows: Some(0), overflowed_at: Some(1), queries: true };
        let refused = Conditions { refusals, ..Conditions::new(config.settings.clone(), device) }.resolve();
        assert_eq!(refused.lookup, config.lookup, "refusals must leave hosts' shaders as they are");
        assert_eq!(config.lowered.contains(&Notice::PointMapsLowered), !cubes, "{options:?}");
        let by_default = config_on(device, &options[..2]);
        assert!(!by_default.lookup.cubes && by_default.lowered.is_empty(), "{options:?}");
    }
    assert!(config_on(gles_3_1, &[]).lookup.gathers);
}

#[test]
fn each_profile_has_its_defaults_and_limits() {
    let expected = [
        ("9_1", Filter::Point, Depth::Bits16, 2048, false),
        ("9_2", Filter::Linear, Depth::Bits24, 2048, false),
        ("9_3", Filter::Linear, Depth::Bits24, 4096, false),
        ("10_0", Filter::Exact, Depth::Bits32, 8192, false),
        ("10_1", Filter::Exact, Depth::Bits32, 8192, true),
        ("11_0", Filter::Exact, Depth::Bits32, 16384, true),
        ("webgl2", Filter::Exact, Depth::Bits32, 2048, false),
        ("auto", Filter::Exact, Depth::Bits32, 16384, true),
    ];
    for (profile, filter, depth, size, gathers) in expected {
        let config = config(&[("profile", profile)]);
        let found = (config.technique.filter, config.depth, config.device.max_texture_size, config.lookup.gathers);
        assert_eq!(found, (filter, depth, size, gathers), "{profile}");
    }
}

#[test]
fn what_a_profile_lacks_is_lowered_and_reported() {
    let filters = [
        ("9_1", Filter::Exact, Filter::Linear, "level 9"),
        ("9_3", Filter::Pcf, Filter::Linear, "level 9"),
        ("10_0", Filter::Soft, Filter::Pcf, "gathers"),
        ("10_0", Filter::Edge, Filter::Linear, "gathers"),
        ("10_0", Filter::Area, Filter::Pcf, "compute shaders"),
    ];
    for (profile, wanted, used, cause) in filters {
        let lowered = config(&[("profile", profile), ("filter", &wanted.to_string())]).lowered;
        let [Notice::FilterLowered { why, .. }] = lowered[..] else { panic!("{lowered:?}") };
        assert!(lowered == [Notice::FilterLowered { wanted, used, why }] && why.contains(cause), "{lowered:?}");
    }
    let options = [("profile", "9_3"), ("filter", "point"), ("depth", "32"), ("cascades", "8"), ("blur", "2")];
    let notices = config(&options).lowered;
    assert!(matches!(
        notices[..],
        [
            Notice::DepthLowered { used: Depth::Bits24, .. },
            Notice::CascadesLowered { wanted: 8, used: 4 },
            Notice::Unblurred { .. }
        ]
    ));
}

#[test]
fn every_filter_has_a_technique() {
    let info = Settings::FIELDS.iter().find(|info| info.name == "filter").unwrap();
    for name in info.values.split('|').filter(|name| *name != "auto") {
        assert!(Technique::ALL.iter().any(|technique| technique.filter.to_string() == name), "{name}");
    }
}

#[test]
fn an_overflow_costs_glass_its_colour_only_under_a_technique_that_needs_the_geometry() {
    let refusals = Refusals { overflowed_at: Some(1), ..Refusals::default() };
    for (filter, marks) in [("exact", None), ("edge", Some(Marks::ColorMap))] {
        let conditions = Conditions::new(config(&[("filter", filter)]).settings, DEVICE);
        let config = Conditions { refusals, tint: Some(Tint::Glass), ..conditions }.resolve();
        assert_eq!((config.technique.filter, config.marks()), (Filter::Linear, marks), "{filter}");
    }
}

#[test]
fn ray_queries_are_used_only_if_asked_for_and_not_known_to_be_faulty() {
    let rays = |are_faulty, asked| {
        let ray_queries = Some(QueryLimits { triangles: 1 << 24, instances: 1 << 24, are_faulty });
        let config = config_on(Capabilities { ray_queries, ..DEVICE }, &[("rays", asked)]);
        (config.rays, config.lowered)
    };
    assert_eq!(rays(false, "auto"), (Rays::Screen, vec![]));
    assert_eq!(rays(true, "auto"), (Rays::Screen, vec![]));
    assert_eq!(rays(false, "hardware"), (Rays::Hardware, vec![]));
    let (used, notices) = rays(true, "hardware");
    assert!(matches!(notices[..], [Notice::RaysLowered { why, .. }] if why.contains("wrong") && used == Rays::Screen));
}
