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
