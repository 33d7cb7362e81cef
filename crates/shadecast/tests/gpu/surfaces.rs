//! Surfaces as hosts draw them: multisampled, smooth-shaded, and at another level of detail.

use glam::Vec3;

use crate::support::*;

fn height(x: f64, z: f64) -> f64 {
    1.6 * (0.21 * x).sin() * (0.17 * z).cos() + 0.6 * (0.53 * x + 1.0).sin() * (0.47 * z).sin()
}

fn hill_normal(x: f64, z: f64) -> DVec3 {
    dvec3(height(x - 0.01, z) - height(x + 0.01, z), 0.02, height(x, z - 0.01) - height(x, z + 0.01)).normalize()
}

/// 40 m of them, in so many cells each way.
fn hills(cells: u32) -> Object {
    let place = |u: f32, v: f32| {
        let (x, z) = (40.0 * u - 20.0, 40.0 * v - 20.0);
        [x, height(x.into(), z.into()) as f32, z]
    };
    Object::new(Mesh::grid(cells, cells, place), DMat4::IDENTITY)
}

/// Points all over the triangles that face `eye`, with normals interpolated from those at the corners.
fn smooth_probes(object: &Object, eye: DVec3, steps: u32, normal_at: impl Fn(DVec3) -> DVec3) -> Vec<Probe> {
    let mut probes = Vec::new();
    for (corners @ [a, b, c], _) in object.triangles() {
        let either = (b - a).cross(c - a);
        if (either * either.dot(normal_at(a))).dot(eye - a) <= 0.0 {
            continue;
        }
        for (u, v) in (0..steps).flat_map(|u| (0..steps - u).map(move |v| (f64::from(u) + 0.3, f64::from(v) + 0.3))) {
            let mix = |[a, b, c]: [DVec3; 3]| a + ((b - a) * u + (c - a) * v) / f64::from(steps);
            probes.push(Probe::new(mix(corners), mix(corners.map(&normal_at)).normalize()));
        }
    }
    probes
}

/// The share of its light that a diffuse surface loses at each probe.
fn losses(picture: &Picture, probes: &[Probe], lamp: &Lamp) -> Vec<f64> {
    let lambert = probes.iter().map(|probe| probe.normal.dot(lamp.seen_from(probe.position).0));
    lambert.zip(picture.values()).map(|(lambert, lit)| lambert * f64::from(1.0 - lit)).collect()
}

/// The pixels that are off by a tenth, with the same answer all round.
fn specks(truth: &Truth, picture: &Picture) -> usize {
    let is_off = |pixel: &usize| {
        let is_inside = truth.around(*pixel, 2).all(|other| truth.answers[other] == truth.answers[*pixel]);
        let error = picture.samples[*pixel].visibility - f32::from(truth.answers[*pixel] == Answer::Lit);
        truth.answers[*pixel] != Answer::Unscored && is_inside && error.abs() > 0.1
    };
    (0..truth.answers.len()).filter(is_off).count()
}

#[test]
fn multisampling_brings_no_specks_to_hills_or_to_a_rooms_corners() {
    let room = Object::placed(Mesh::cube().flipped(), [0.0, 1.5, 0.0], [6.0, 3.0, 6.0]);
    let cases = [
        (Scene::new([hills(40)], [Lamp::sun(-70.0, 40.0)]), View::new([0.0, 16.0, 22.0], [0.0; 3])),
        (Scene::new([room], [Lamp::point([0.5, 1.7, 0.3])]), View::new([2.5, 1.6, 2.2], [-3.0, 1.4, -3.0])),
    ];
    for (scene, view) in &cases {
        let (view, truth) = (&View { reversed: true, ..*view }, Truth::of(scene, view));
        each_gpu(|gpu| {
            for (filter, feedback) in
                [(Filter::Auto, Feedback::Without), (Filter::Auto, Feedback::Screen), (Filter::Pcf, Feedback::Without)]
            {
                // OpenGL cannot read a multisampled depth buffer.
                if feedback == Feedback::Screen && gpu.device.adapter_info().backend == wgpu::Backend::Gl {
                    continue;
                }
                let settings = settings_with(filter, |it| it.antialias = Settings::AUTO_ANTIALIAS);
                let picture = Host::new(gpu, scene, settings).with(feedback).forward_frame(view, 4);
                let specks = specks(&truth, &picture);
                assert!(specks <= truth.scored() / 10_000, "{}: {specks} specks in {}", picture.label, truth.scored());
            }
        });
    }
}

#[test]
fn a_coarse_smooth_sphere_has_an_even_terminator() {
    let sphere = Object::new(Mesh::sphere(12, 6), DMat4::IDENTITY);
    let (lamps, view) = ([Lamp::sun(-78.0, 20.0), Lamp::point([8.0, 3.0, 0.5])], View::new([0.0, 0.5, 4.0], [0.0; 3]));
    let (probes, scene) = (smooth_probes(&sphere, view.eye, 7, |corner| corner), Scene::new([sphere], lamps));
    let tracer = Tracer::new(&scene);
    let is_faceted = |probe: &&Probe| {
        probe.normal.dot(-lamps[0].direction) > 0.1 && !tracer.is_lit(&lamps[0], probe.position, probe.normal)
    };
    assert!(probes.iter().filter(is_faceted).count() > 5, "the sphere has no facets to cure");
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &[Settings::default(), settings(Filter::Auto)], |host, _| {
            for (light, lamp) in lamps.iter().enumerate() {
                // A convex shape cannot shade itself, so all light that is lost from its smooth falloff is a flaw.
                let picture = host.probe(light, &probes);
                let worst = losses(&picture, &probes, lamp).into_iter().fold(0.0, f64::max);
                let allowed = if host.shadows.settings().antialias == 0 { 0.05 } else { 0.1 };
                assert!(worst < allowed, "{}: lost {worst} of the light", picture.label);
            }
        });

        // Other casters must still shade it.
        let mut host = Host::new(gpu, &scene, Settings::default());
        host.add(Object::block((lamps[0].direction * -5.0).into(), [3.5; 3]).unseen());
        host.unshaded_frame(&view);
        assert!(host.probe(0, &probes).values().iter().all(|&value| value == 0.0), "{}", gpu.name);
    });
}

#[test]
fn smooth_hills_under_a_low_sun_have_no_cracks_and_keep_their_shadows() {
    let (sun, view) = (Lamp::sun(-70.0, 10.0), View { size: [512, 384], ..View::new([0.0, 50.0, 25.0], [0.0; 3]) });
    let [probes, dense] = [2, 5].map(|steps| {
        let mut probes = smooth_probes(&hills(20), view.eye, steps, |corner| hill_normal(corner.x, corner.z));
        // These rays come out of every hill that they enter, before the mesh ends.
        probes.retain(|probe| probe.position.x > -4.0 && probe.position.z < 12.0);
        probes
    });
    // How far a ray from the true surface clears it, at the least, from a cell away.
    let clearance = |probe: &Probe| {
        let start = probe.position.with_y(height(probe.position.x, probe.position.z));
        let points = (8..200).map(|step| start - sun.direction * f64::from(step) * 0.25);
        points.filter(|at| at.x.abs().max(at.z.abs()) < 20.0).map(|at| at.y - height(at.x, at.z)).fold(1.0, f64::min)
    };
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &Scene::new([hills(20)], [sun]), Settings::default());
        host.unshaded_frame(&view);
        let picture = host.probe(0, &probes);
        let facing =
            || probes.iter().zip(picture.values()).filter(|(probe, _)| probe.normal.dot(-sun.direction) > 0.03);
        let open: Vec<_> = facing().filter(|(probe, _)| clearance(probe) > 0.1).map(|(_, lit)| lit).collect();
        let hidden: Vec<_> = facing().filter(|(probe, _)| clearance(probe) < -0.4).map(|(_, lit)| lit).collect();
        let (cracks, slits) =
            (open.iter().filter(|lit| **lit < 0.5).count(), hidden.iter().filter(|lit| **lit > 0.5).count());
        let report = format!("{}: {cracks} cracks in {}, {slits} slits in {}", picture.label, open.len(), hidden.len());
        assert!(open.len() > 200 && hidden.len() > 10 && cracks + slits == 0, "{report}");

        // A footprint across a smooth normal has rays that start under their triangle, and must lose none of them.
        let is_open = |probe: &&Probe| probe.normal.dot(-sun.direction) > 0.03 && clearance(probe) > 0.2;
        let open: Vec<_> = dense.iter().filter(is_open).copied().collect();
        let dim = host.probe(0, &open).values().iter().filter(|lit| **lit < 0.95).count();
        assert!(dim <= open.len() / 1000, "{}: {dim} of {} are dimmed", picture.label, open.len());
    });
}

#[test]
fn a_crate_on_a_smooth_shaded_slab_keeps_its_whole_shadow() {
    let (slab, sun) = (Object::block([0.0, -0.25, 0.0], [12.0, 0.5, 12.0]), Lamp::sun(-90.0, 20.0));
    let scene = Scene::new([slab, Object::block([0.0, 0.5, 0.0], [1.0; 3])], [sun]);
    // The normals lean as those of a box with shared vertices do. The shadow ends at x = 0.5 + 1 / tan 20° = 3.25.
    let probes = [0.56, 1.0, 2.0, 3.15, 3.35, 4.0].map(|x| Probe::new([x, 0.0, 0.1], dvec3(x / 30.0, 1.0, 0.02)));
    each_gpu(|gpu| {
        each_still(gpu, &scene, &View::new([2.0, 6.0, 5.0], [2.0, 0.0, 0.0]), &[Settings::default()], |host, _| {
            host.probe(0, &probes).assert_values("behind the crate", &[0.0, 0.0, 0.0, 0.0, 1.0, 1.0]);
        });
    });
}

#[test]
fn a_tolerance_takes_the_blotches_off_another_level_of_detail() {
    let (drawn, view) = (hills(16).receiver_only(), View { reversed: true, ..View::new([0.0, 16.0, 22.0], [0.0; 3]) });
    let sun = Lamp::sun(-70.0, 50.0);
    let truth = Truth::of(&Scene::new([drawn.clone()], [sun]), &view);
    each_gpu(|gpu| {
        for (filter, feedback) in
            [(Filter::Auto, Feedback::With), (Filter::Auto, Feedback::Screen), (Filter::Pcf, Feedback::With)]
        {
            let [without, with] = [0.0, 0.15].map(|tolerance| {
                // The mesh is half the size, so that the tolerance must be scaled with it.
                let halved = Mesh::clone(&hills(64).mesh).mapped(|vertex: Vec3| vertex * 0.5);
                let casting = Object { tolerance, ..Object::placed(halved, [0.0; 3], [2.0; 3]).unseen() };
                let settings = settings_with(filter, |it| it.antialias = Settings::AUTO_ANTIALIAS);
                let mut host = Host::new(gpu, &Scene::new([drawn.clone(), casting], [sun]), settings).with(feedback);
                specks(&truth, &host.still(&view)[0])
            });
            assert!(without > 500 && with <= 2, "{}, {filter}, {feedback:?}: {with} from {without}", gpu.name);
        }
    });
}

#[test]
fn a_tolerance_on_the_ground_does_not_detach_the_shadow_of_a_crate() {
    let ground = Object { tolerance: 0.5, ..Object::floor(20.0) };
    let scene = Scene::new([ground, Object::block([0.0, 0.15, 0.0], [1.0, 0.3, 1.0])], Lamp::one_of_each());
    assert_matches_rays_exactly(&scene);
}

fn assert_matches_rays_exactly(scene: &Scene) {
    let view = View { reversed: true, ..View::default() };
    let truths = Truth::of_each_light(scene, &view);
    each_gpu(|gpu| {
        for feedback in [Feedback::With, Feedback::Screen] {
            let pictures = Host::new(gpu, scene, settings(Filter::Auto)).with(feedback).still(&view);
            for (truth, picture) in truths.iter().zip(&pictures) {
                truth.assert_has_light_and_shadow("the crate");
                truth.assert_matches("the crate", picture);
            }
        }
    });
}

#[test]
fn a_lamp_that_is_flush_with_a_wall_lights_the_floor_evenly() {
    let view = View::default().small();
    each_gpu(|gpu| {
        for degrees in [7.0, 23.0, 41.0, 66.0, 80.0] {
            // Rounding puts the lamp a little before or behind the turned wall.
            let turn = DMat4::from_rotation_y(f64::to_radians(-degrees));
            let wall = Object::sheet([0.0; 3], 8.0).turned(DVec3::Z, -90.0).moved([-2.0, 1.0, 0.0]).transformed(turn);
            let lamp = Lamp::point(turn.transform_point3(dvec3(-2.0, 2.1, 0.3)).into());
            let scene = Scene::new([Object::floor(20.0), wall.unseen()], [lamp]);
            let on_floor = |step: i32| {
                turn.transform_point3(dvec3(f64::from(step % 4) * 0.4 - 0.6, 0.0, f64::from(step / 4) * 0.4 - 0.6))
            };
            let probes: Vec<_> = (0..16).map(|step| Probe::new(on_floor(step), DVec3::Y)).collect();
            each_still(gpu, &scene, &view, &[Settings::default(), settings(Filter::Linear)], |host, _| {
                host.probe(0, &probes).assert_values(&format!("a wall at {degrees}°"), &[1.0; 16]);
            });
        }
    });
}

#[test]
fn a_face_that_the_light_runs_along_is_evenly_dark() {
    let wall = Object::block([0.0, 1.0, 0.0], [3.0, 2.0, 1.0]).turned(DVec3::Y, 20.0);
    let (scene, view) = (
        Scene::new([wall], [Lamp::sun(0.0, 90.0)]),
        View { reversed: true, ..View::new([1.0, 1.0, 4.0], [0.0, 1.0, 0.0]).small() },
    );
    let truth = Truth::of(&scene, &view);
    each_gpu(|gpu| {
        for feedback in [Feedback::With, Feedback::Screen] {
            let picture = Host::new(gpu, &scene, Settings::default()).with(feedback).still(&view).remove(0);
            // Coarse snapping shows other faces along the outline.
            let is_wall =
                |(sample, seen): &(&Sample, &Option<Surface>)| seen.is_some_and(|it| it.triangle == sample.triangle);
            let wall: Vec<_> =
                picture.samples.iter().zip(&truth.surfaces).filter(is_wall).map(|(sample, _)| sample).collect();
            let lit: Vec<_> = wall.iter().filter(|sample| sample.visibility != 0.0).collect();
            assert!(
                wall.len() > 2000 && lit.is_empty(),
                "{}: {} of {}: {:?}",
                picture.label,
                lit.len(),
                wall.len(),
                lit.first()
            );
        }
    });
}

#[test]
fn a_half_set_sun_gives_the_share_of_its_disc_that_is_above_the_floor() {
    let view = View { reversed: true, ..View::default().small() };
    each_gpu(|gpu| {
        for elevation in [-2.0_f64, 4.0] {
            let x = elevation.to_radians().tan() / 10f64.to_radians().tan();
            let share = 0.5 + (x * (1.0 - x * x).sqrt() + x.asin()) / std::f64::consts::PI;
            let sun = Lamp { size: Some(20f64.to_radians()), ..Lamp::sun(30.0, elevation) };
            let mut host = Host::new(gpu, &Scene::new([Object::floor(20.0)], [sun]), settings(Filter::Area))
                .with(Feedback::Screen);
            (0..15).for_each(|_| host.unshaded_frame(&view));
            let picture = host.frame(&view).remove(0);
            let floor: Vec<_> =
                picture.samples.iter().filter(|it| it.triangle != 0).map(|it| f64::from(it.visibility)).collect();
            let mean = floor.iter().sum::<f64>() / floor.len() as f64;
            assert!((mean - share).abs() < 0.03, "{}: {mean}, not {share}", picture.label);
        }
    });
}
