//! What a host may get wrong or leave out: the result is still sane, or the library says why not.

use shadecast::{Notice, Rays, Shadows};

use crate::support::*;

fn scene() -> Scene {
    Scene::cube_on_floor([Lamp::sun(-90.0, 45.0)])
}

#[test]
fn a_normal_or_a_position_that_is_not_finite_gets_a_sane_answer() {
    let places = [[1.0, 0.0, 0.0], [1.49, 0.0, 0.49], [2.5, 0.0, 0.0]];
    let lost = [f64::NAN, f64::INFINITY].map(|bad| Probe::new([1.0, bad, 0.0], DVec3::Y));
    each_gpu(|gpu| {
        each_still(
            gpu,
            &scene(),
            &View::default().small(),
            &[Settings::default(), settings(Filter::Pcf)],
            |host, _| {
                for normal in [DVec3::NAN, DVec3::INFINITY, DVec3::ZERO, DVec3::Y * 1e-20, DVec3::Y * 1e18] {
                    let values = host.probe(0, &places.map(|place| Probe::new(place, normal))).values();
                    let is_sane = values[0] == 0.0 && (0.0..=1.0).contains(&values[1]) && values[2] == 1.0;
                    assert!(is_sane, "{}, {}: {values:?} with {normal}", gpu.name, host.shadows.filter());
                }
                host.probe(0, &lost).assert_values("nowhere", &[1.0; 2]);
            },
        );
    });
}

#[test]
fn a_smooth_normal_brings_no_acne_wherever_the_screen_pass_is_taken_away() {
    const LEANING: &str = "shadecast_screen_visibility(light, pixel, position, normal + vec3f(0.15, 0.0, -0.1))";
    let (scene, view) = (Scene::new([Object::floor(20.0)], Lamp::one_of_each()), View::default().small());
    let lowered = [("rays", "inline"), ("filter", "linear"), ("filter", "pcf"), ("profile", "10_0")];
    each_gpu(|gpu| {
        for (name, value) in lowered {
            let mut settings = Settings::default();
            settings.set(name, value).unwrap();
            let mut host = Host::new(gpu, &scene, settings).with(Feedback::Screen);
            host.question = Some(LEANING);
            for picture in host.frame(&view) {
                let dark = picture.values().iter().filter(|lit| **lit < 0.98).count();
                assert_eq!(dark, 0, "{name} {value}: {}", picture.label);
            }
        }
    });
}

#[test]
fn a_host_that_says_it_has_only_screen_lookups_gets_no_others() {
    each_gpu(|gpu| {
        let mut shadows = Shadows::new(&gpu.device, Settings::default()).unwrap();
        let has = |shadows: &Shadows| {
            ["visibility", "transmittance", "screen_visibility"]
                .map(|it| shadows.wgsl(0).contains(&format!("fn shadecast_{it}(")))
        };
        let key = shadows.shader_key();
        assert_eq!(has(&shadows), [true; 3]);
        shadows.set_screen_only(true);
        assert!(has(&shadows) == [false, false, true] && shadows.shader_key() != key);
    });
}

#[test]
fn a_setting_that_cannot_work_has_a_notice_with_its_cause() {
    let cases: [(&[_], _); 5] = [
        (&[("filter", "area")], "call trace_screen"),
        (&[("rays", "screen")], "call trace_screen"),
        (&[("filter", "area"), ("blur", "2")], "set blur to 0"),
        (&[("filter", "area"), ("rays", "inline")], "set rays to auto"),
        (&[("filter", "pcf"), ("antialias", "8")], "casts no rays"),
    ];
    each_gpu(|gpu| {
        for (pairs, cause) in cases {
            let mut host = Host::new(gpu, &scene(), Settings::default()).with(Feedback::With);
            host.configure(|settings| pairs.iter().for_each(|(name, value)| settings.set(name, value).unwrap()));
            (0..2).for_each(|_| host.unshaded_frame(&View::default().small()));
            let notices: Vec<_> = host.shadows.notices().iter().map(Notice::to_string).collect();
            assert!(notices.iter().any(|notice| notice.contains(cause)), "{pairs:?}: {notices:?}");
            assert_eq!(host.shadows.rays(), Rays::Inline, "{pairs:?}");
        }
    });
}

#[test]
fn the_frames_after_a_dropped_encoder_are_right() {
    let view = View { reversed: true, ..View::default().small() };
    let truth = Truth::of(&scene(), &view);
    each_gpu(|gpu| {
        for feedback in [Feedback::Without, Feedback::Screen] {
            let mut host = Host::new(gpu, &scene(), settings(Filter::Auto)).with(feedback);
            host.shadows.prepare(&gpu.device, &gpu.queue, &view.camera()).unwrap();
            host.shadows.render(&mut gpu.encoder());
            truth.assert_matches("after the loss", &host.frame(&view)[0]);

            // An encoder that is only late is no loss.
            let mut late = gpu.encoder();
            host.shadows.prepare(&gpu.device, &gpu.queue, &view.camera()).unwrap();
            host.shadows.render(&mut late);
            host.shadows.prepare(&gpu.device, &gpu.queue, &view.camera()).unwrap();
            host.shadows.render(&mut late);
            assert_eq!(host.shadows.stats().views_drawn, 0, "{}", gpu.name);
            gpu.finish(late);
        }
    });
}

#[test]
fn a_tolerance_that_is_negative_or_not_finite_is_refused() {
    let square = Mesh::square();
    each_gpu(|gpu| {
        let mut shadows = Shadows::new(&gpu.device, Settings::default()).unwrap();
        for tolerance in [-1.0, f32::NAN, f32::INFINITY] {
            let refusal = shadows.add_mesh_from(source(&square.positions, &square.indices).with_tolerance(tolerance));
            assert!(refusal.unwrap_err().to_string().contains("tolerance"));
        }
    });
}
