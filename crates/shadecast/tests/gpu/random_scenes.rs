//! The exact filter against the rays, on seeded random scenes.

use crate::support::*;

/// Draws two frames of each scene, moving some casters in between, and compares the second.
/// `extra` adds the casters that the test is about, and `check` sees each picture with its scale.
fn assert_exact(
    seeds: std::ops::Range<u64>,
    extra: impl Fn(&mut Random) -> Vec<Object>,
    check: impl Fn(&Picture, f64),
) {
    let (mut wrong, mut scored, mut shadowed) = (0, 0, 0);
    let mut failures = Vec::new();
    for seed in seeds {
        let random = &mut Random::new(seed);
        let mut objects = vec![Object::floor(random.between(12.0, 60.0))];
        objects.extend(extra(random));
        objects.extend((0..2 + random.below(5)).map(|_| random.object()));
        let scale = 10f64.powf(random.between(-3.0, 3.0));
        let offset = random.point(20.0, -20.0, 20.0) * scale;
        let start = Scene::new(objects, [0, 1, 2].map(|kind| random.lamp(kind))).transformed(scale, offset);
        let view =
            View { size: [192, 144], relative: random.below(2) == 0, ..random.view().transformed(scale, offset) };
        let mut end = start.clone();
        for object in end.objects.iter_mut().skip(1).step_by(2) {
            *object = object
                .clone()
                .turned(DVec3::Y, random.between(0.0, 90.0))
                .moved((random.point(0.5, 0.0, 0.3) * scale).into());
        }
        let truths = Truth::of_each_light(&end, &view);
        each_gpu(|gpu| {
            let mut host = Host::new(gpu, &start, settings(Filter::Exact)).with(Feedback::BOTH[seed as usize % 2]);
            host.unshaded_frame(&view);
            end.objects.iter().enumerate().for_each(|(index, object)| host.place(index, |_| object.clone()));
            for (truth, picture) in truths.iter().zip(host.frame(&view)) {
                check(&picture, scale);
                let pixels = truth.wrong(&picture);
                (wrong, scored, shadowed) =
                    (wrong + pixels.len(), scored + truth.scored(), shadowed + truth.count(Answer::Shadow));
                if !pixels.is_empty() {
                    failures.push(format!("seed {seed}, scale {scale:.4}: {}", truth.describe(&picture, &pixels)));
                }
            }
        });
    }
    println!("{wrong} wrong of {scored} scored pixels, {shadowed} in shadow");
    assert!(shadowed > scored / 30 && shadowed < scored / 2, "poor scenes");
    assert!(failures.is_empty(), "pictures with wrong pixels:\n{}", failures.join("\n"));
}

#[test]
fn exact_matches_the_rays_among_moving_casters_and_cutouts() {
    assert_exact(0..16, |random| vec![random.cutout()], |_, _| {});
}

#[test]
fn exact_matches_the_rays_with_casters_thinner_than_a_texel() {
    const THICKEST: f64 = 0.008;
    let wires =
        |random: &mut Random| [1.0, 0.8, 0.6, 0.5, 0.25, 0.1].map(|share| random.wire(THICKEST * share)).to_vec();
    assert_exact(100..110, wires, |picture, scale| {
        let coarse = picture.samples.iter().filter(|sample| f64::from(sample.texel) > 0.25 * THICKEST * scale).count();
        assert!(coarse > 1000, "{}: no wire is thinner than a texel", picture.label);
    });
}
