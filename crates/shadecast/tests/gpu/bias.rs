//! The automatic bias: no acne, no detached shadows and no leaks, with nothing set but the filter.

use crate::support::*;

#[test]
fn a_bare_floor_has_no_acne() {
    let suns = [5.0, 45.0, 85.0].map(|elevation| Lamp::sun(35.0, elevation));
    let others = [Lamp::spot([-6.0, 9.0, 2.0], [0.0, 0.0, -4.0], 55.0), Lamp::point([1.0, 2.0, -3.0])];
    let scene = Scene::new([Object::floor(200.0)], suns.into_iter().chain(others));
    let view = View::new([2.0, 1.7, 9.0], [0.0, 0.0, -4.0]);
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &DEFAULT_AND_LINEAR.map(settings), |_, pictures| {
            // Every pixel counts here, even where the light grazes the floor.
            for picture in pictures {
                let mapped = picture.samples.iter().filter(|sample| sample.view >= 0).count();
                let dark = picture.samples.iter().filter(|sample| sample.visibility < 0.99).count();
                assert!(mapped > 10_000, "{}: only {mapped} pixels have a map", picture.label);
                assert_eq!(dark, 0, "{}: acne", picture.label);
            }
        });
    });
}

#[test]
fn a_tilted_floor_has_no_acne() {
    let tilt = DMat4::from_axis_angle(dvec3(1.0, 0.3, -0.6).normalize(), 0.3);
    let objects = Scene::cube_on_floor([]).objects.into_iter().map(|object| object.transformed(tilt));
    assert_matches_rays("tilted", &Scene::new(objects, Lamp::one_of_each()), &View::default());
}

/// On SwiftShader this holds the bias to a 4-bit grid. Small triangles each snap in their own way, and the maps are
/// coarse so that the allowance for a pixel's interpolation does not cover for a texel's snapping.
#[test]
fn a_finely_cut_floor_has_no_acne_with_any_filter() {
    let floor = Object::new(Mesh::grid(20, 20, |u, v| [u * 16.0 - 8.0, 0.0, v * 16.0 - 8.0]), DMat4::IDENTITY);
    let (scene, view) = (Scene::new([floor], Lamp::one_of_each()), View::default().small());
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        let coarse = EVERY_FILTER.map(|filter| settings_with(filter, |it| it.map_size = Some(32)));
        each_still(gpu, &scene, &view, &coarse, |_, pictures| {
            truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_flawless("fine floor", picture));
        });
    });
}

#[test]
fn a_shadow_starts_within_a_texel_of_its_casters_foot() {
    let view = View::new([0.85, 0.3, 0.2], [0.5, 0.0, 0.0]);
    // A sheet is the harder case: it has no far side to hide a gap.
    let sheet = Object::sheet([0.5, 0.5, 0.0], 1.0).turned(DVec3::Z, 90.0);
    let scenes =
        [Scene::cube_on_floor(Lamp::one_of_each()), Scene::new([Object::floor(20.0), sheet], Lamp::one_of_each())];
    each_gpu(|gpu| {
        for scene in &scenes {
            each_still(gpu, scene, &view, &DEFAULT_AND_LINEAR.map(settings), |host, pictures| {
                for (light, lamp) in scene.lamps.iter().enumerate() {
                    let texel = f64::from(host.probe(light, &[Probe::on_floor(0.505, 0.0)]).samples[0].texel);
                    assert!(texel > 0.0 && texel < 0.05, "{}: a texel of {texel} m", pictures[light].label);
                    let texel_on_floor = texel / lamp.seen_from(DVec3::X * 0.5).0.y;
                    let gap = if host.shadows.filter() == Filter::Exact { 0.001 } else { texel_on_floor };
                    let probes: Vec<_> = (-20..20).map(|z| Probe::on_floor(0.5 + gap, f64::from(z) * 0.0037)).collect();
                    let foot = host.probe(light, &probes);
                    assert!(foot.values().iter().all(|&value| value < 0.5), "{}: {:?}", foot.label, foot.values());
                }
            });
        }
    });
}

#[test]
fn no_light_enters_a_sealed_room_with_thin_walls() {
    let wall = |axis: usize, side: f64| {
        let (mut centre, mut size) = ([0.0, 2.0, 0.0], [4.04; 3]);
        centre[axis] += side * 2.01;
        size[axis] = 0.02;
        Object::block(centre, size)
    };
    let walls = [(0, -1.0), (0, 1.0), (2, -1.0), (2, 1.0), (1, -1.0), (1, 1.0)].map(|(axis, side)| wall(axis, side));
    let lamps =
        [Lamp::sun(-60.0, 45.0), Lamp::point([-4.0, 7.0, 3.0]), Lamp::spot([-5.0, 8.0, 4.0], [0.0, 2.0, 0.0], 35.0)];
    let scene = Scene::new(walls, lamps);
    let views = [
        View { fov: 90.0, ..View::new([0.5, 1.6, -0.5], [-2.0, 0.5, 2.0]) },
        View { fov: 90.0, ..View::new([-0.5, 1.6, 0.5], [2.0, 2.0, -2.0]) },
    ];
    for view in views {
        let truths = Truth::of_each_light(&scene, &view);
        assert!(truths.iter().all(|truth| truth.count(Answer::Lit) == 0 && truth.count(Answer::Shadow) > 5000));
        each_gpu(|gpu| {
            each_still(gpu, &scene, &view, &DEFAULT_AND_LINEAR.map(settings), |_, pictures| {
                truths.iter().zip(pictures).for_each(|(truth, picture)| truth.assert_flawless("sealed", picture));
            });
        });
    }
    // These lights do shine in once the roof is off.
    assert_matches_rays("roofless", &Scene::new(scene.objects[..5].to_vec(), lamps), &views[1]);
}
