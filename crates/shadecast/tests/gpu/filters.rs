//! The filters that read the map alone, and smooth-shaded meshes.

use crate::support::*;

#[test]
fn point_gives_only_0_or_1_and_linear_gives_fractions_across_a_live_switch() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default());
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings_with(Filter::Point, |it| it.map_size = Some(256)));
        let [point, linear, point_again] = [Filter::Point, Filter::Linear, Filter::Point].map(|filter| {
            host.configure(|it| it.filter = filter);
            assert_eq!(host.shadows.filter(), filter);
            host.frame(&view)
        });
        for (light, truth) in truths.iter().enumerate() {
            truth.assert_matches("point", &point[light]);
            truth.assert_matches("linear", &linear[light]);
            assert!(point[light].values().iter().all(|&value| value == 0.0 || value == 1.0), "{}", point[light].label);
            assert!(
                linear[light].fractions() > 100,
                "{}: {} fractions",
                linear[light].label,
                linear[light].fractions()
            );
            point_again[light].assert_equals("switched back", &point[light]);
        }
    });
}

#[test]
fn the_pcf_radius_changes_only_the_edge() {
    let (scene, view) = (Scene::cube_on_floor(Lamp::one_of_each()), View::new([2.5, 2.5, 2.5], [0.5, 0.0, 0.0]));
    let truths = Truth::of_each_light(&scene, &view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("cube"));
    each_gpu(|gpu| {
        let mut host =
            Host::new(gpu, &scene, settings_with(Filter::Pcf, |it| it.map_size = Some(512))).with(Feedback::With);
        let mut widths = [0; 3];
        for radius in [0.0, 1.0, 4.0, 8.0] {
            host.configure(|it| it.pcf_radius = radius);
            for ((truth, picture), width) in truths.iter().zip(host.still(&view)).zip(&mut widths) {
                let case = format!("radius {radius}");
                // The corner of a square kernel, with a texel more for interpolation.
                truth.assert_no_stains(&case, &picture, f64::from(radius + 1.0) * 1.5);
                let (wrong, shadowed) = (truth.wrong(&picture), truth.count(Answer::Shadow));
                assert!(wrong.len() < shadowed / 8, "{case} eats the shadow: {}", truth.describe(&picture, &wrong));
                assert!(radius == 0.0 || picture.fractions() > *width, "{case} is no softer ({})", picture.label);
                *width = picture.fractions();
            }
        }
    });
}

#[test]
fn the_widest_pcf_brings_no_acne_to_a_bare_floor() {
    let lamps = [Lamp::sun(35.0, 5.0), Lamp::sun(35.0, 45.0), Lamp::point([1.0, 2.0, -3.0])];
    let scene = Scene::new([Object::floor(200.0)], lamps);
    let widest = [settings_with(Filter::Pcf, |it| it.pcf_radius = 8.0)];
    each_gpu(|gpu| {
        each_still(gpu, &scene, &View::new([2.0, 1.7, 9.0], [0.0, 0.0, -4.0]).small(), &widest, |_, pictures| {
            for picture in pictures {
                assert_eq!(picture.values().iter().filter(|&&value| value < 0.99).count(), 0, "{}", picture.label);
            }
        });
    });
}

#[test]
fn edge_has_at_most_half_the_wrong_pixels_of_linear_on_a_small_map() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default());
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        for feedback in Feedback::BOTH {
            let [edge, linear] = [Filter::Edge, Filter::Linear].map(|filter| {
                let mut host =
                    Host::new(gpu, &scene, settings_with(filter, |it| it.map_size = Some(128))).with(feedback);
                let wrong = truths.iter().zip(host.still(&view)).map(|(truth, picture)| {
                    truth.assert_no_stains("small map", &picture, 2.0);
                    truth.wrong(&picture).len()
                });
                wrong.collect::<Vec<_>>()
            });
            let case = format!("{}, {feedback:?} feedback: edge {edge:?}, linear {linear:?}", gpu.name);
            println!("{case}");
            assert!(linear.iter().all(|&wrong| wrong > 20), "the map is too fine to tell: {case}");
            assert!(edge.iter().zip(&linear).all(|(edge, linear)| edge * 2 <= *linear), "{case}");
        }
    });
}

/// Points on the triangles of a unit sphere that face `eye`.
fn probes_on_sphere(sphere: &Object, eye: DVec3) -> Vec<Probe> {
    let mut probes = Vec::new();
    for ([a, b, c], _) in sphere.triangles() {
        let Some(normal) = (b - a).cross(c - a).try_normalize().filter(|normal| normal.dot(eye - a) > 0.0) else {
            continue;
        };
        for (u, v) in (0..7).flat_map(|u| (0..7 - u).map(move |v| (f64::from(u) + 0.3, f64::from(v) + 0.3))) {
            let position = a + (b - a) * u / 7.0 + (c - a) * v / 7.0;
            // Each vertex is its own unit normal, so every dot(vertex, normal) is 1.
            probes.push(Probe {
                position,
                normal,
                smooth_normal: position.normalize(),
                bulge: 1.0 - position.length_squared(),
            });
        }
    }
    probes
}

#[test]
fn a_coarse_smooth_sphere_has_an_even_terminator() {
    const SMOOTH: &str = "shadecast_smooth_visibility(light, position, normal, curve.xyz, curve.w)";
    let sphere = Object::new(Mesh::sphere(12, 6), DMat4::IDENTITY);
    let lamps = [Lamp::sun(-78.0, 20.0), Lamp::point([8.0, 3.0, 0.5])];
    let view = View::new([0.0, 0.5, 4.0], [0.0; 3]);
    let probes = probes_on_sphere(&sphere, view.eye);
    let scene = Scene::new([sphere], lamps);
    let filters = [Filter::Auto, Filter::Linear, Filter::Pcf].map(settings);
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &filters, |host, pictures| {
            for (light, lamp) in lamps.iter().enumerate() {
                // A convex shape cannot shade itself, so all light that is lost from its smooth falloff is a flaw.
                let worst_loss = |picture: Picture| {
                    let lambert = probes.iter().map(|probe| probe.smooth_normal.dot(lamp.seen_from(probe.position).0));
                    lambert
                        .zip(picture.values())
                        .map(|(lambert, lit)| lambert * f64::from(1.0 - lit))
                        .fold(0.0, f64::max)
                };
                let (plain, smooth) =
                    (worst_loss(host.probe(light, &probes)), worst_loss(host.ask(light, &probes, SMOOTH)));
                assert!(plain > 0.12, "the sphere shows no facets to cure: {plain}");
                assert!(smooth < 0.05, "{}: lost {smooth} of the light, from {plain}", pictures[light].label);
            }
        });

        // Other casters must still shade it.
        let mut host = Host::new(gpu, &scene, Settings::default());
        host.add(Object::block((lamps[0].direction * -5.0).into(), [3.5; 3]).unseen());
        host.unshaded_frame(&view);
        assert!(host.ask(0, &probes, SMOOTH).values().iter().all(|&value| value == 0.0), "{}", gpu.name);
    });
}
