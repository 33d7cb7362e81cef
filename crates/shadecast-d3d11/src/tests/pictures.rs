//! Shadows against rays, and against the wgpu back end.

use glam::{DMat4, dvec3};
use shadecast_core::backend::Tier;
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::*;

use super::bound_state::{desc, texture_of};
use super::host::{Gpu, Pass, Target};
use super::scenes::{self, CUBE, yard};
use super::{Host, PATHS, SIZE};
use crate::{Filter, Notice, Profile};

/// The share of pixels that `exact` may get wrong: two, since this truth scores even those that an edge passes through.
const EXACT: f64 = 2e-4;

fn greys(picture: &[u8]) -> usize {
    picture.iter().filter(|value| (8..248).contains(*value)).count()
}

#[test]
fn every_level_shadows_every_kind_of_light_with_cutouts() {
    for (level, _) in Gpu::LEVELS {
        let mut host = Host::new(level, yard(), "");
        let most = if Tier::of(level).is_level_9() { 0.005 } else { EXACT };
        (0..3).for_each(|light| drop(host.assert_true_shadow(light, most)));
    }
}

#[test]
fn a_dense_caster_is_left_to_rays_and_the_maps_are_described() {
    const CUTS: u16 = 64;
    let tile = |at: u16| {
        let (step, corner) = (0.5 / f32::from(CUTS), glam::vec3(f32::from(at % CUTS), 0.0, f32::from(at / CUTS)));
        [corner * step, glam::Vec3::Z * step, glam::Vec3::X * step]
    };
    for level in [Profile::Level10_0, Profile::Level11_0] {
        let mut scene = yard();
        scene.meshes[CUBE] = scenes::quads((0..CUTS * CUTS).map(tile), scene.meshes[CUBE].material);
        scene.lights.truncate(1);
        let mut host = Host::new(level, scene, "cache=off");
        host.assert_true_shadow(0, EXACT);
        let (stats, maps) = (host.stage.shadows.stats(), host.stage.shadows.maps(0));
        assert!(stats.triangles < u64::from(CUTS * CUTS), "{level}: {stats:?}");
        assert!(!maps.is_empty() && maps.len() == stats.views_drawn as usize, "{level}: {maps:?}");
    }
}

#[test]
fn point_is_hard_and_the_other_filters_are_not() {
    for level in PATHS {
        let mut host = Host::new(level, yard(), "");
        let filters = match level {
            Profile::Level10_1 => &["point", "linear", "pcf", "soft"][..],
            Profile::Level10_0 => &["point", "linear", "pcf"],
            _ => &["point", "linear"],
        };
        for filter in filters {
            host.set(&format!("filter={filter} map-size=256"));
            for light in [0, 2] {
                let greys = greys(&host.assert_true_shadow(light, 0.006));
                assert!(if *filter == "point" { greys == 0 } else { greys > 50 }, "{level}, {filter}: {greys}");
            }
        }
    }
}

#[test]
fn edge_follows_outlines_within_texels() {
    let mut host = Host::new(Profile::Level10_1, yard(), "");
    host.stage.place(2, DMat4::from_translation(dvec3(0.0, -2.0, 0.0))).unwrap();
    for light in 0..3 {
        let [linear, edge] = ["linear", "edge"].map(|filter| {
            host.set(&format!("filter={filter} map-size=64 cascades=1"));
            let picture = host.visibility(light);
            scenes::wrong_share(&host.stage.scene, light, &picture)
        });
        assert!(edge < linear * 2.0 / 3.0, "light {light}: {edge} against {linear}");
    }
}

#[test]
fn exact_is_the_default_from_10_0_and_level_9_says_that_it_lacks_it() {
    for (level, _) in Gpu::LEVELS {
        let shadows = Host::new(level, yard(), "filter=exact").stage.shadows;
        if Tier::of(level).is_level_9() {
            let notices = shadows.notices();
            assert!(matches!(notices, [Notice::FilterLowered { wanted: Filter::Exact, used: Filter::Linear, .. }]));
        } else {
            let by_default = Host::new(level, yard(), "").stage.shadows;
            assert_eq!((by_default.filter(), by_default.notices()), (Filter::Exact, &[][..]), "{level}");
        }
    }
}

#[test]
fn exact_matches_the_rays_on_a_map_far_too_small_for_the_others() {
    for level in [Profile::Level10_0, Profile::Level11_0] {
        let mut host = Host::new(level, yard(), "map-size=32 point-maps=cube-array");
        (0..3).for_each(|light| drop(host.assert_true_shadow(light, EXACT)));
        assert!(matches!(host.stage.shadows.notices(), [Notice::PointMapsLowered { .. }]));
    }
}

#[test]
fn no_level_is_less_accurate_than_the_one_below() {
    // From so far away, the scene is a small part of one cube face.
    let mut scene = yard();
    scene.lights[2].position = dvec3(-12.0, 50.0, -25.0);
    let wrong = |level, options: &str| {
        let mut host = Host::new(level, scene.clone(), options);
        scenes::wrong_share(&scene, 2, &host.visibility(2))
    };
    for options in ["", "filter=linear"] {
        let shares = [Profile::Level10_0, Profile::Level10_1, Profile::Level11_0].map(|level| wrong(level, options));
        assert!(shares.windows(2).all(|pair| pair[1] <= 1.2 * pair[0]), "{options}: {shares:?}");
    }
    let [atlas, cubes] =
        ["atlas", "cube-array"].map(|maps| wrong(Profile::Level10_1, &format!("filter=linear point-maps={maps}")));
    assert!(cubes > 2.0 * atlas, "the scene cannot tell a cube array from the atlas: {cubes} against {atlas}");
}

#[test]
fn every_filter_reads_a_cube_array() {
    let mut host = Host::new(Profile::Level10_1, yard(), "");
    for filter in ["point", "linear", "pcf", "edge", "soft", "linear bias=fixed:0.004,0.25"] {
        host.set(&format!("filter={filter} point-maps=cube-array map-size=256"));
        host.assert_true_shadow(2, 0.005);
        assert_eq!(host.stage.shadows.notices(), []);
    }
}

#[test]
fn the_angle_bias_works_at_every_level_and_no_bias_gives_acne() {
    for level in PATHS {
        // Only closed shapes have back faces to cast with.
        let mut scene = yard();
        scene.instances.pop();
        let mut host = Host::new(level, scene, "filter=linear bias=angle cull=front");
        (0..3).for_each(|light| drop(host.assert_true_shadow(light, 0.002)));
        host.set("filter=point bias=fixed:0,0");
        let picture = host.visibility(0);
        assert!(scenes::wrong_share(&host.stage.scene, 0, &picture) > 0.1, "{level}");
    }
}

#[test]
fn beyond_the_shadow_distance_is_lit_or_dark_as_asked() {
    for level in PATHS {
        let mut host = Host::new(level, yard(), "shadow-distance=2");
        assert!(host.visibility(0).iter().all(|value| *value == 255), "{level}");
        host.set("shadow-distance=2 outside=shadow");
        assert!(host.visibility(2)[(SIZE[0] * SIZE[1] / 2) as usize..].iter().all(|value| *value == 0), "{level}");
    }
}

#[test]
fn cached_maps_follow_moves_and_deformation() {
    for level in PATHS {
        let mut host = Host::new(level, yard(), "");
        host.visibility(0);
        host.visibility(0);
        assert!(host.draw_maps().is_empty() && host.stage.shadows.stats().light_uploads == 0, "{level}");
        for x in [-1.0, -0.5, -2.0] {
            host.stage.place(CUBE, DMat4::from_translation(dvec3(x, 1.1, 0.4))).unwrap();
            let most = if Tier::of(level).is_level_9() { 0.005 } else { EXACT };
            (0..3).for_each(|light| drop(host.assert_true_shadow(light, most)));
        }

        // A second cube that only the library knows, and that then shrinks into the floor.
        let (cube, shadows) = (host.stage.scene.meshes[CUBE].clone(), &mut host.stage.shadows);
        let mesh = shadows.add_mesh(&cube.positions, &cube.indices).unwrap();
        shadows.add_caster(mesh, DMat4::from_translation(dvec3(-0.3, 2.0, 0.5)).as_mat4()).unwrap();
        for (drop, shows) in [(0.0, true), (4.0, false), (0.1, true)] {
            let positions: Vec<_> = cube.positions.iter().map(|[x, y, z]| [*x, y - drop, *z]).collect();
            host.stage.shadows.set_positions(mesh, &positions).unwrap();
            let picture = host.visibility(0);
            assert_eq!(scenes::wrong_share(&host.stage.scene, 0, &picture) > 0.015, shows, "{level}, {drop}");
        }
    }
}

#[test]
fn the_blur_widens_edges_and_leaves_them_in_place() {
    for level in [Profile::Level10_0, Profile::Level10_1] {
        let mut host = Host::new(level, yard(), "filter=linear");
        let sharp = greys(&host.visibility(0));
        for filter in ["linear", "exact"] {
            host.set(&format!("filter={filter} blur=2"));
            assert!(greys(&host.assert_true_shadow(0, 0.008)) > 3 * sharp, "{level}, {filter}");
        }
    }
}

/// The bytes of maps that a camera gets once the library has seen a depth buffer full of one raw depth.
fn memory_after_seeing(samples: u32, depth: f32) -> u64 {
    let mut host = Host::new(Profile::Level10_1, yard(), "");
    let gpu = host.renderer.gpu.clone();
    let target = Target::new(&gpu, SIZE, false).unwrap();
    let bind = D3D11_BIND_RENDER_TARGET | D3D11_BIND_SHADER_RESOURCE;
    let mut shape = desc!(texture_of(&target.depth), D3D11_TEXTURE2D_DESC);
    (shape.SampleDesc.Count, shape.Format, shape.BindFlags) = (samples, DXGI_FORMAT_R32_FLOAT, bind.0 as u32);
    let (mut texture, mut output, mut input) = (None, None, None);
    // SAFETY: the descriptor and the places for the results outlive the calls.
    unsafe {
        gpu.device.CreateTexture2D(&shape, None, Some(&mut texture)).unwrap();
        gpu.device.CreateRenderTargetView(texture.as_ref().unwrap(), None, Some(&mut output)).unwrap();
        gpu.device.CreateShaderResourceView(texture.as_ref().unwrap(), None, Some(&mut input)).unwrap();
        gpu.context.ClearRenderTargetView(output.as_ref().unwrap(), &[depth; 4]);
    }
    host.draw_maps();
    host.stage.shadows.observe_depth(&gpu.context, &input.unwrap()).unwrap();
    target.read(&gpu).unwrap();
    host.draw_maps();
    host.stage.shadows.stats().map_bytes
}

#[test]
fn the_fit_follows_a_plain_or_a_multisampled_depth_buffer() {
    let (wall, nothing) = (memory_after_seeing(1, 0.015), memory_after_seeing(1, 0.0));
    assert_ne!(wall, nothing);
    assert_eq!(memory_after_seeing(4, 0.015), wall);
}

#[test]
fn the_classic_shading_fits_level_9_1_with_every_bias() {
    let mut host = Host::new(Profile::Level9_1, shadecast_scene::demo("classic").unwrap(), "");
    for options in ["", "filter=linear", "bias=angle cull=front", "bias=fixed:0.004,0.25"] {
        host.set(options);
        // The compiler refuses a shader that is too long for the level.
        assert_eq!(host.stage.shadows.shader_model(), "4_0_level_9_1");
        let color = host.renderer.picture(&mut host.stage, SIZE, Pass::Color).unwrap();
        let shaded = host.visibility(0).into_iter().zip(color.pixels()).filter(|(lit, _)| *lit == 0);
        let greens: Vec<_> = shaded.map(|(_, color)| color[1]).collect();
        // The brightest is the floor under ambient light alone, in sRGB.
        let ambient = 255.0 * (1.055 * (0.2 * host.stage.scene.materials[0].base_color[1]).powf(1.0 / 2.4) - 0.055);
        let brightest = f32::from(*greens.iter().max().unwrap());
        assert!(greens.len() > 100 && (brightest - ambient).abs() < 1.5, "{options}: {brightest}");
    }
}

#[test]
#[ignore = "needs the pictures that `cargo xtask test windows` draws with wgpu"]
fn wgpu_draws_the_same_pictures() {
    let folder = std::env::var_os("SHADECAST_WGPU_PICTURES").expect("SHADECAST_WGPU_PICTURES names their folder");
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let [demo, light, level, filter] = name.split('-').collect::<Vec<_>>()[..] else { panic!("{name}") };
        let theirs = image::open(&path).unwrap().into_luma8();
        let mut host =
            Host::new(level.parse().unwrap(), shadecast_scene::demo(demo).unwrap(), &format!("filter={filter}"));
        let ours = host.visibility_at(theirs.dimensions().into(), light.parse().unwrap());
        let different = ours.iter().zip(theirs.iter()).filter(|(ours, theirs)| ours.abs_diff(**theirs) > 25).count();
        println!("{name}: {different} of {} pixels differ", ours.len());
        assert!(different * 5000 <= ours.len(), "{name}: {different} of {} pixels differ", ours.len());
    }
}
