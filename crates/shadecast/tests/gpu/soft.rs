//! Soft shadows against many rays at the light's disc.

use crate::support::*;

/// Compares the penumbra round a corner of a plate `height` above the floor, seen from where it is some pixels wide.
/// Returns the cases that are too far off.
fn compare_penumbra(lamp: Lamp, height: f64) -> Vec<String> {
    let (to_light, distance) = lamp.seen_from(DVec3::ZERO);
    let along = height / to_light.y;
    let size = lamp.size.unwrap();
    let width = if distance.is_finite() { size * along / (distance - along) } else { size * along };
    // The corner's shadow falls on the origin.
    let plate =
        Object::sheet([-1.5, 0.0, -1.5], 3.0).transformed(DMat4::from_rotation_y(0.4)).moved((to_light * along).into());
    let scene = Scene::new([Object::floor(20.0), plate.unseen()], [lamp]);
    let view = View::new([4.0, 9.0, 6.0], [0.0; 3]).small().transformed(width, DVec3::ZERO);
    let truth = Truth::of(&scene, &view);
    let reference =
        |surface: &Option<Surface>| surface.map(|it| truth.tracer.lit_fraction(&lamp, it.position, it.normal, 256));
    let reference: Vec<_> = truth.surfaces.iter().map(reference).collect();
    let mut failures = Vec::new();
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &[settings(Filter::Soft)], |_, pictures| {
            let pairs =
                reference.iter().zip(pictures[0].values()).filter_map(|(rays, got)| Some(((*rays)?, f64::from(got))));
            let (penumbra, rest): (Vec<_>, Vec<_>) = pairs.partition(|(rays, _)| *rays > 0.0 && *rays < 1.0);
            let mean_error =
                |pairs: &[(f64, f64)]| pairs.iter().map(|(a, b)| (a - b).abs()).sum::<f64>() / pairs.len() as f64;
            let (inside, outside) = (mean_error(&penumbra), mean_error(&rest));
            let case = format!(
                "{height} m up: {inside:.4} in {} pixels, {outside:.5} elsewhere, texels {:.2} of the penumbra ({})",
                penumbra.len(),
                f64::from(pictures[0].samples[reference.len() / 2 + 64].texel) / width,
                pictures[0].label
            );
            println!("{case}");
            assert!(penumbra.len() > 400, "{case}");
            failures.extend((inside > 0.013 || outside > 0.001).then_some(case));
        });
    });
    failures
}

fn assert_penumbrae_match(lamp: Lamp) {
    let failures = [0.1, 1.0, 5.0].map(|height| compare_penumbra(lamp, height)).concat();
    assert!(failures.is_empty(), "mean absolute errors:\n{}", failures.join("\n"));
}

#[test]
fn a_suns_penumbra_matches_many_rays() {
    assert_penumbrae_match(Lamp { size: Some(2f64.to_radians()), ..Lamp::sun(-70.0, 55.0) });
}

#[test]
fn a_point_lights_penumbra_matches_many_rays() {
    assert_penumbrae_match(Lamp { size: Some(0.5), ..Lamp::point([-3.0, 10.0, 1.0]) });
}

#[test]
fn a_high_casters_edge_leaves_no_halo_in_a_low_casters_shadow() {
    let sun = Lamp { size: Some(1f64.to_radians()), ..Lamp::sun(-90.0, 45.0) };
    // The low plate shades the square of side 3 about the origin, and the high one's edge crosses it.
    let plates = [Object::sheet([-0.1, 0.1, 0.0], 3.0).unseen(), Object::sheet([-10.0, 10.0, -3.0], 6.0).unseen()];
    let scene = Scene::new(plates.into_iter().chain([Object::floor(20.0)]), [sun]);
    let view = View::default();
    let truth = Truth::of(&scene, &view);
    truth.assert_has_light_and_shadow("plates");
    let inside = |pixel: &usize| truth.surfaces[*pixel].is_some_and(|it| it.position.abs().max_element() < 1.3);
    let umbra: Vec<_> = (0..truth.answers.len()).filter(inside).collect();
    assert!(umbra.len() > 2000);
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &[Filter::Soft, Filter::Pcf].map(settings), |_, pictures| {
            let halo: Vec<_> =
                umbra.iter().copied().filter(|&pixel| pictures[0].samples[pixel].visibility > 0.01).collect();
            assert!(halo.is_empty(), "{}", truth.describe(&pictures[0], &halo));
            assert!(pictures[0].fractions() > 200, "{}: no soft edge", pictures[0].label);
        });
    });
}
