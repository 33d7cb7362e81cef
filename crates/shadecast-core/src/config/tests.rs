use super::{Capabilities, Config};
use crate::{Depth, Filter, Notice, Settings};

const DEVICE: Capabilities = Capabilities {
    max_storage_bytes: 1 << 27,
    max_texture_size: 16384,
    max_buffer_bytes: 1 << 30,
    max_cube_layers: 2048,
    cubes_beside_rays: true,
    gathers: true,
    max_depth: Depth::Bits32,
    draws_many_views: true,
    draws_clipped_triangles: true,
    draws_many_layers: true,
    emulates_gather: true,
    fine_depth_near_zero: true,
    ray_queries: None,
};

fn config_on(device: Capabilities, options: &[(&str, &str)]) -> Config {
    let mut settings = Settings::default();
    options.iter().for_each(|(name, text)| settings.set(name, text).unwrap());
    Config::new(settings, device).unwrap()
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
        assert_eq!((config.uses_cubes(), config.without_geometry().uses_cubes()), (cubes, cubes), "{options:?}");
        assert_eq!(config.notices().any(|notice| notice == Notice::PointMapsLowered), !cubes, "{options:?}");
        let by_default = config_on(device, &options[..2]);
        assert!(!by_default.uses_cubes() && by_default.notices().count() == 0, "{options:?}");
    }
    assert!(config_on(gles_3_1, &[]).gathers());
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
        let found = (config.filter, config.depth, config.device.max_texture_size, config.gathers());
        assert_eq!(found, (filter, depth, size, gathers), "{profile}");
    }
}

#[test]
fn what_a_profile_lacks_is_lowered_and_reported() {
    let filters = [
        ("9_1", Filter::Exact, Filter::Linear),
        ("9_3", Filter::Pcf, Filter::Linear),
        ("10_0", Filter::Soft, Filter::Pcf),
        ("10_0", Filter::Edge, Filter::Linear),
    ];
    for (profile, wanted, used) in filters {
        let config = config(&[("profile", profile), ("filter", &wanted.to_string())]);
        let why = "the device or the profile cannot run it";
        assert_eq!(config.notices().collect::<Vec<_>>(), [Notice::FilterLowered { wanted, used, why }]);
    }
    let options = [("profile", "9_3"), ("filter", "point"), ("depth", "32"), ("cascades", "8"), ("blur", "2")];
    let notices: Vec<_> = config(&options).notices().collect();
    assert!(matches!(
        notices[..],
        [
            Notice::DepthLowered { used: Depth::Bits24, .. },
            Notice::CascadesLowered { wanted: 8, used: 4 },
            Notice::Unblurred { .. }
        ]
    ));
}
