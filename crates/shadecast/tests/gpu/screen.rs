//! The screen pass. Most other files also run it, through `assert_matches_rays`.

use std::collections::BTreeSet;

use glam::dvec2;
use shadecast::{Error, Notice, Rays, Screen};

use crate::support::*;

fn view() -> View {
    View { reversed: true, ..View::default() }
}

fn host<'a>(gpu: &'a Gpu, scene: &Scene, change: impl FnOnce(&mut Settings)) -> Host<'a> {
    let mut host = Host::new(gpu, scene, settings_with(Filter::Exact, change)).with(Feedback::Screen);
    host.shadows.set_screen_only(true);
    assert_ne!(host.shadows.rays(), Rays::Inline, "{} has no screen pass", gpu.name);
    host
}

#[track_caller]
fn assert_frame_is_right(case: &str, host: &mut Host, view: &View) {
    let (truths, pictures) = (Truth::of_each_light(&host.scene, view), host.frame(view));
    truths.iter().zip(&pictures).for_each(|(truth, picture)| truth.assert_matches(case, picture));
}

#[test]
fn any_projection_and_any_size_of_picture_is_right() {
    let scene = Scene::yard(Lamp::one_of_each());
    let views = [
        View { far: f64::INFINITY, size: [251, 189], ..view() },
        View { reversed: false, near: 1.0, ..view() },
        View { orthographic: Some(7.0), far: 30.0, ..view() },
        View { orthographic: Some(7.0), far: 30.0, reversed: false, ..view() },
        View { size: [1, 1], ..view() },
    ];
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |_| {});
        views.iter().for_each(|view| assert_frame_is_right(&format!("{view:?}"), &mut host, view));
    });
}

#[test]
fn the_first_frame_after_a_cut_and_every_frame_of_a_fast_turn_are_right() {
    let mut scene = Scene::yard(Lamp::one_of_each());
    scene.objects.extend([Object::floor(400.0).moved([0.0, -0.5, 0.0]), Object::block([60.0, 4.0, -70.0], [9.0; 3])]);
    let close = View { reversed: true, ..View::new([1.0, 1.2, 1.3], [0.6, 0.0, 0.4]).small() };
    let far = View { reversed: true, ..View::new([30.0, 25.0, -30.0], [60.0, 0.0, -70.0]).small() };
    let turned = |step: u32| {
        let ahead = glam::DVec2::from_angle(f64::from(step)) * 2.0;
        View { reversed: true, ..View::new([0.5, 2.5, 0.5], [ahead.x, 0.0, ahead.y]).small() }
    };
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |_| {});
        // The repeats give the maps time to fit the view before each cut.
        let views = [close, close, close, far, far, far, close].into_iter().chain((0..6).map(turned));
        views.enumerate().for_each(|(frame, view)| assert_frame_is_right(&format!("frame {frame}"), &mut host, &view));
    });
}

#[test]
fn the_coarse_depth_of_a_huge_clipped_triangle_brings_no_acne() {
    let mut scene = Scene::cube_on_floor([Lamp::sun(40.0, 45.0)]).transformed(0.01, DVec3::ZERO);
    let view = View { far: f64::INFINITY, ..view().transformed(0.01, DVec3::ZERO) };
    each_gpu(|gpu| {
        // OpenGL's depths of the larger floor are off by a tenth, and on SwiftShader this host cannot draw it.
        let adapter = gpu.device.adapter_info();
        let is_coarse = adapter.backend == wgpu::Backend::Gl || adapter.name.contains("SwiftShader");
        scene.objects[0] = Object::floor(if is_coarse { 5.0 } else { 2000.0 });
        let truth = Truth::of(&scene, &view);
        let picture = host(gpu, &scene, |_| {}).frame(&view).remove(0);
        let is_far_from_shadow = |pixel: &usize| truth.around(*pixel, 12).all(|it| truth.answers[it] != Answer::Shadow);
        let is_too_dark =
            |pixel: &usize| truth.answers[*pixel] == Answer::Lit && picture.samples[*pixel].visibility < 0.5;
        let acne: Vec<_> = (0..truth.answers.len()).filter(is_too_dark).filter(is_far_from_shadow).collect();
        assert!(picture.samples.iter().filter(|sample| sample.triangle != 0).count() > truth.answers.len() / 2);
        assert!(acne.is_empty(), "{}", truth.describe(&picture, &acne));
    });
}

#[test]
fn a_beam_that_ends_beside_a_lamp_keeps_its_depth_in_the_map() {
    let beams = [(1.6, 0.0), (2.0, 0.004), (2.4, 0.02), (2.8, 0.06)]
        .map(|(y, end)| Object::block([-4.0, y, 5.0 - end], [0.2, 0.35, 10.0]));
    let scene = Scene::new(beams, [Lamp::point([0.0, 1.2, 0.01])]);
    let view = View { reversed: true, ..View::new([0.0, 2.0, 9.0], [-4.0, 2.2, 6.5]) };
    let truth = Truth::of(&scene, &view);
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |_| {});
        (0..2).for_each(|_| truth.assert_no_stains("beams", &host.frame(&view)[0], 2.0));
    });
}

#[test]
fn cameras_in_one_submit_keep_their_own_shadows() {
    let scene = Scene::yard([Lamp::sun(40.0, 45.0), Lamp::point([-1.0, 3.0, 1.0])]);
    let views =
        [view().small(), View { id: 1, reversed: true, size: [90, 140], ..View::new([-4.0, 3.0, 2.0], [0.0; 3]) }];
    let truths = views.map(|view| Truth::of_each_light(&scene, &view));
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |_| {});
        for _ in 0..2 {
            let pictures = host.frames_in_one_submit(&views);
            let pairs = truths.iter().flatten().zip(pictures.iter().flatten());
            pairs.for_each(|(truth, picture)| truth.assert_matches("two cameras", picture));
        }
    });
}

#[test]
fn a_jittered_viewport_in_a_larger_buffer_is_right() {
    let scene = Scene::yard([Lamp::sun(40.0, 45.0)]);
    let part = Part { corner: [53, 31], size: [170, 131], jitter: [0.45, -0.4] };
    let truth = Truth::of(&scene, &view());
    let is_inside = |pixel: &usize| (53..223).contains(&(pixel % 256)) && (31..162).contains(&(pixel / 256));
    each_gpu(|gpu| {
        let picture = host(gpu, &scene, |_| {}).frame(&View { part: Some(part), ..view() }).remove(0);
        let wrong: Vec<_> = truth.wrong(&picture).into_iter().filter(is_inside).collect();
        assert!(wrong.len() <= 1, "{}", truth.describe(&picture, &wrong));
    });
}

#[test]
fn casters_that_move_deform_come_and_go_are_followed() {
    let mut random = Random::new(14);
    let mut scene = Scene::yard([Lamp::sun(40.0, 45.0), Lamp::point([-1.0, 4.0, 1.0])]);
    let worm = Pose::random(&Figure::worm(glam::Vec3::ZERO), &mut random).mesh();
    scene.objects.push(Object::placed(worm, [1.5, 0.8, -0.5], [1.0; 3]));
    scene
        .objects
        .push(Object::placed(Mesh::square().with_cutout(Cutout::checks(1.0)), [-1.0, 1.6, -0.5], [1.5; 3]).unseen());
    scene.lamps[1].layers = 1;
    each_gpu(|gpu| {
        let (mut host, view) = (host(gpu, &scene, |_| {}), view().small());
        let edits: [fn(&mut Host, &mut Random); 8] = [
            |_, _| {},
            |host, random| host.repose(5, random),
            |host, _| host.place(1, |cube| cube.moved([0.4, 0.3, -0.2])),
            |host, _| host.deform(4, |at| at * glam::vec3(1.3, 0.8, 1.0)),
            |host, _| host.set_layers(1, 2),
            |host, _| host.set_casts(3, false),
            |host, _| host.add(Object::placed(Mesh::sphere(8, 6), [1.5, 1.5, 1.5], [0.5; 3])),
            |host, _| host.remove(2),
        ];
        for (step, edit) in edits.iter().enumerate() {
            edit(&mut host, &mut random);
            assert_frame_is_right(&format!("edit {step}"), &mut host, &view);
        }
    });
}

#[test]
fn glass_colours_the_visibility_buffer() {
    const PACKED: &str = "dot(round(shadecast_screen_transmittance(light, pixel, position, normal) * 255.0), vec3f(65536.0, 256.0, 1.0))";
    let scene = Scene::cube_on_floor([Lamp::sun(20.0, 60.0), Lamp::point([0.5, 5.0, 1.0])]);
    let panes = [
        Pane::new(Object::sheet([0.8, 2.0, 0.8], 2.0), [0.9, 0.2, 0.4, 1.0]),
        Pane::new(Object::sheet([1.4, 2.5, 1.2], 1.5).turned(DVec3::X, 20.0), [0.3, 0.8, 0.9, 0.7]),
    ];
    let view = view().small();
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |_| {});
        panes.iter().for_each(|pane| _ = pane.add_to(&mut host.shadows, false));
        host.question = Some(PACKED);
        for ((truth, lamp), picture) in truths.iter().zip(&scene.lamps).zip(host.frame(&view)) {
            let (mut tinted, mut wrong) = (0, 0);
            for pixel in (0..truth.answers.len()).filter(|&pixel| truth.answers[pixel] != Answer::Unscored) {
                let at = truth.surfaces[pixel].unwrap().position;
                let lit = f64::from(truth.answers[pixel] == Answer::Lit);
                let expected = lit * panes.iter().map(|pane| pane.transmittance(lamp, at)).product::<DVec3>();
                let packed = picture.samples[pixel].visibility as u32;
                let found = DVec3::from([16, 8, 0].map(|shift| f64::from(packed >> shift & 255))) / 255.0;
                tinted += usize::from(expected.x != expected.y);
                wrong += usize::from((found - expected).abs().max_element() > 0.01);
            }
            assert!(tinted > 300 && wrong <= 2, "{wrong} wrong, with {tinted} tinted ({})", picture.label);
        }
    });
}

/// A floor of posts, each with a lamp of short range beside it.
fn posts(count: usize) -> Scene {
    let place = |number: usize| dvec2((number % 16) as f64 - 7.5, (number / 16) as f64 - 6.0) * 0.5;
    let posts =
        (0..count).step_by(3).map(place).map(|at| Object::block([at.x + 0.2, 0.2, at.y + 0.1], [0.15, 0.4, 0.15]));
    let lamps = (0..count).map(place).map(|at| Lamp { range: Some(1.6), ..Lamp::point([at.x, 0.8, at.y]) });
    Scene::new(posts.chain([Object::floor(20.0)]), lamps)
}

#[test]
fn two_hundred_lights_are_right() {
    let (scene, view) = (posts(200), View { reversed: true, size: [80, 60], ..View::new([0.0, 7.0, 5.0], [0.0; 3]) });
    let truths = Truth::of_each_light(&scene, &view);
    assert!(truths.iter().map(|truth| truth.count(Answer::Shadow)).sum::<usize>() > 2000);
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |_| {});
        let pictures = host.frame(&view);
        let wrong: usize = truths.iter().zip(&pictures).map(|(truth, picture)| truth.wrong(picture).len()).sum();
        let scored: usize = truths.iter().map(Truth::scored).sum();
        assert!(wrong <= scored.div_ceil(20_000), "{wrong} of {scored} are wrong on {}", gpu.name);
        assert!(!host.shadows.notices().iter().any(|notice| matches!(notice, Notice::Unshadowed { .. })));
    });
}

#[test]
fn a_full_budget_drops_the_least_important_lights_and_keeps_the_rest_right() {
    let lamps = (0..12).map(|number| Lamp::point([f64::from(number) * 0.2 - 1.0, 6.0, 1.0]));
    let mut scene = Scene::cube_on_floor(lamps);
    // Its shadow has an edge in nearly every tile.
    scene
        .objects
        .push(Object::placed(Mesh::square().with_cutout(Cutout::checks(12.0)), [0.0, 3.0, 0.0], [9.0; 3]).unseen());
    let view = View { size: [320, 256], ..view() };
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |it| it.budget = 1);
        host.shadows.set_light(host.lights[11], scene.lamps[11].light().with_priority(10.0)).unwrap();
        (0..2).for_each(|_| _ = host.frame(&view));
        let pictures = host.frame(&view);
        let dropped = |notice: &Notice| match notice {
            Notice::Unshadowed { light, .. } => Some(light.index() as usize),
            _ => None,
        };
        let dropped: BTreeSet<_> = host.shadows.notices().iter().filter_map(dropped).collect();
        assert!((1..8).contains(&dropped.len()) && !dropped.contains(&11), "{:?}", host.shadows.notices());
        for (light, (truth, picture)) in truths.iter().zip(&pictures).enumerate() {
            match dropped.contains(&light) {
                true => assert!(picture.samples.iter().all(|it| it.triangle == 0 || it.visibility == 1.0)),
                false => truth.assert_matches("a full budget", picture),
            }
        }
        let stats = host.shadows.stats();
        assert!(stats.screen_bytes > 0 && stats.map_bytes + stats.screen_bytes <= 1 << 20, "{stats:?}");
    });
}

#[test]
fn stats_count_the_rays_and_most_pixels_need_none() {
    let scene = Scene::cube_on_floor([Lamp::sun(40.0, 45.0)]);
    let truth = Truth::of(&scene, &view());
    let is_on_edge = |pixel: &usize| {
        truth.answers[*pixel] == Answer::Lit && truth.around(*pixel, 1).any(|it| truth.answers[it] == Answer::Shadow)
    };
    let edge = (0..truth.answers.len()).filter(is_on_edge).count() as u64;
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, |_| {});
        (0..3).for_each(|_| _ = host.frame(&view()));
        let rays = host.shadows.stats().rays;
        assert!((edge..256 * 192 / 8).contains(&rays), "{rays} rays for {edge} pixels of edge on {}", gpu.name);
        host.remove_lamp(0);
        (0..3).for_each(|_| _ = host.frame(&view()));
        assert_eq!(host.shadows.stats().rays, 0);
    });
}

#[test]
fn the_same_shader_works_where_there_is_no_screen_pass() {
    let scene = Scene::yard([Lamp::sun(40.0, 45.0)]);
    let truth = Truth::of(&scene, &view());
    let check = |gpu: &Gpu, settings: Settings| {
        let mut host = Host::new(gpu, &scene, settings).with(Feedback::Screen);
        truth.assert_matches("no screen pass", &host.frame(&view())[0]);
        assert_eq!((host.shadows.rays(), host.shadows.stats().screen_bytes), (Rays::Inline, 0));
        host.shadows.notices().to_vec()
    };
    each_gpu(|gpu| {
        check(gpu, settings(Filter::Pcf));
        assert_eq!(check(gpu, settings_with(Filter::Exact, |it| it.rays = Rays::Inline)), []);
    });
    each_gpu_with(Device::WebGl2Limits, |gpu| {
        let notices = check(gpu, settings_with(Filter::Exact, |it| it.rays = Rays::Hardware));
        assert!(matches!(notices[..], [.., Notice::RaysLowered { used: Rays::Inline, .. }]), "{notices:?}");
    });
}

#[test]
fn a_depth_buffer_that_does_not_fit_is_an_error_and_the_next_frame_is_right() {
    each_gpu(|gpu| {
        let (mut host, view) = (host(gpu, &Scene::cube_on_floor([Lamp::sun(40.0, 45.0)]), |_| {}), view().small());
        host.frame(&view);
        let texture = |size, format| {
            gpu.device.create_texture(&texture_descriptor(size, format, 1, wgpu::TextureUsages::TEXTURE_BINDING))
        };
        let [depth, small] = [view.size, [64, 96]].map(|size| texture(size, wgpu::TextureFormat::Depth32Float));
        let colors = texture(view.size, wgpu::TextureFormat::Rgba8Uint);
        let screens = [
            (Screen::new(&small), "does not fit"),
            (Screen::new(&depth).with_corner([1, u32::MAX]), "does not fit"),
            (Screen::new(&depth).with_jitter([f32::NAN, 0.0]), "jitter"),
            (Screen::new(&depth).with_smooth_normals(&colors), "normals"),
            (Screen::new(&colors), "depth"),
        ];
        let mut encoder = gpu.encoder();
        for (screen, cause) in screens {
            let error: Error = host.shadows.trace_screen(&mut encoder, screen).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
        gpu.finish(encoder);
        assert_frame_is_right("after errors", &mut host, &view);
    });
}
