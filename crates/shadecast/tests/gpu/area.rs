//! The area filter against many rays at the light's disc, at rest and in motion.

use shadecast::{Notice, Rays};

use crate::support::*;

const SIZE: [u32; 2] = [96, 72];

fn view() -> View {
    View { reversed: true, size: SIZE, ..View::default() }
}

fn sun() -> Lamp {
    Lamp { size: Some(12f64.to_radians()), ..Lamp::sun(-70.0, 50.0) }
}

fn globe() -> Lamp {
    Lamp { size: Some(0.9), ..Lamp::point([-2.5, 4.5, 0.75]) }
}

fn host<'a>(gpu: &'a Gpu, scene: &Scene, rays: u32) -> Host<'a> {
    let host = Host::new(gpu, scene, settings_with(Filter::Area, |it| it.area_rays = rays)).with(Feedback::Screen);
    assert_eq!(host.shadows.filter(), Filter::Area, "{}", gpu.name);
    host
}

/// For each light: the pixels that have all of its disc above them, with their triangles and their shares of it.
struct Reference(Vec<Vec<(usize, u32, f32)>>);

impl Reference {
    fn new(scene: &Scene, view: &View) -> Self {
        let of_light = |(truth, lamp): (Truth, &Lamp)| {
            let faces =
                |hit: &Surface| lamp.reaches(hit.position) && hit.normal.dot(lamp.seen_from(hit.position).0) > 0.25;
            let hits = truth.surfaces.iter().enumerate().filter_map(|(pixel, hit)| Some((pixel, hit.filter(faces)?)));
            let share = |hit: Surface| truth.tracer.lit_fraction(lamp, hit.position, hit.normal, 256) as f32;
            hits.map(|(pixel, hit)| (pixel, hit.triangle, share(hit))).collect()
        };
        Self(Truth::of_each_light(scene, view).into_iter().zip(&scene.lamps).map(of_light).collect())
    }

    /// `mean` bounds the mean error in penumbrae, and `wrong` the share of their count that is off by a tenth anywhere.
    #[track_caller]
    fn assert_near(&self, case: &str, pictures: &[Picture], mean: f32, wrong: f32) {
        for (shares, picture) in self.0.iter().zip(pictures) {
            let same = shares.iter().filter(|(pixel, triangle, _)| picture.samples[*pixel].triangle == *triangle);
            let errors: Vec<_> =
                same.map(|&(pixel, _, share)| (share, (picture.samples[pixel].visibility - share).abs())).collect();
            let partial: Vec<_> =
                errors.iter().filter(|(share, _)| *share > 0.0 && *share < 1.0).map(|it| it.1).collect();
            let count = partial.len() as f32;
            let found =
                (partial.iter().sum::<f32>() / count, errors.iter().filter(|it| it.1 > 0.1).count() as f32 / count);
            let text = format!("{case}: {found:.4?} in {count} pixels ({})", picture.label);
            println!("{text}");
            assert!(count > 100.0 && found.0 <= mean && found.1 <= wrong, "{text}");
        }
    }

    #[track_caller]
    fn assert_fresh(&self, case: &str, pictures: &[Picture]) {
        self.assert_near(case, pictures, 0.03, 0.03);
    }

    #[track_caller]
    fn assert_converged(&self, case: &str, pictures: &[Picture]) {
        self.assert_near(case, pictures, 0.01, 0.0);
    }
}

/// With 16 rays a frame.
fn converge(host: &mut Host, view: &View) -> Vec<Picture> {
    (0..7).for_each(|_| host.unshaded_frame(view));
    host.frame(view)
}

#[test]
fn it_is_near_at_once_converges_and_then_rests_with_no_flicker() {
    let spot = Lamp { size: Some(0.8), ..Lamp::spot([-4.0, 4.5, -1.0], [0.0; 3], 40.0) };
    let scene = Scene::yard([sun(), globe(), spot]);
    let reference = Reference::new(&scene, &view());
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, 2);
        reference.assert_fresh("the first frame", &host.frame(&view()));
        (0..56).for_each(|_| host.unshaded_frame(&view()));
        let converged = host.frame(&view());
        reference.assert_converged("converged", &converged);
        for _ in 0..3 {
            host.frame(&view()).iter().zip(&converged).for_each(|(it, first)| assert_eq!(it.values(), first.values()));
        }
        assert_eq!(host.shadows.stats().rays, 0, "{}", gpu.name);
    });
}

#[test]
fn a_multisampled_picture_converges_too_and_then_rests() {
    let scene = Scene::yard([sun()]);
    let (Reference(shares), truth) = (Reference::new(&scene, &view()), Truth::of(&scene, &view()));
    let object = |pixel: usize| truth.surfaces[pixel].map(|it| (it.object, (it.normal * 100.0).round()));
    let is_inner = |pixel: usize| truth.around(pixel, 1).all(|near| object(near) == object(pixel));
    let penumbra = Vec::from_iter(shares[0].iter().filter(|it| (0.01..0.99).contains(&it.2) && is_inner(it.0)));
    each_gpu(|gpu| {
        // OpenGL cannot read a multisampled depth buffer.
        if gpu.device.adapter_info().backend != wgpu::Backend::Gl {
            let mut host = host(gpu, &scene, 16);
            let picture = (0..10).map(|_| host.forward_frame(&view(), 4)).reduce(|_, later| later).unwrap();
            let errors = penumbra.iter().map(|(pixel, _, share)| (picture.samples[*pixel].visibility - share).abs());
            let mean = errors.sum::<f32>() / penumbra.len() as f32;
            assert!(penumbra.len() > 100 && mean <= 0.012, "{mean} in {} pixels on {}", penumbra.len(), gpu.name);
            assert_eq!(host.shadows.stats().rays, 0, "{}", gpu.name);
        }
    });
}

#[test]
fn the_maps_settle_most_pixels_under_a_small_sun() {
    let scene = Scene::cube_on_floor([Lamp { size: Some(1f64.to_radians()), ..sun() }]);
    let view = View { size: [256, 192], ..view() };
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, 1);
        (0..5).for_each(|_| host.unshaded_frame(&view));
        let rays = host.shadows.stats().rays;
        assert!((500..256 * 192 / 3).contains(&rays), "{rays} rays on {}", gpu.name);
    });
}

#[test]
fn a_caster_that_moves_deforms_or_goes_leaves_no_ghost() {
    let mut scene = Scene::yard([sun(), globe()]);
    let worm = Pose::random(&Figure::worm(glam::Vec3::ZERO), &mut Random::new(15)).mesh();
    scene.objects.push(Object::placed(worm, [1.0, 1.5, -0.5], [1.0; 3]).unseen());
    let edits: [fn(&mut Host); 5] = [
        |host| host.place(1, |cube| cube.moved([0.3, 0.0, 0.2])),
        |host| host.repose(5, &mut Random::new(16)),
        |host| host.set_casts(2, false),
        |host| host.add(Object::block([-1.0, 2.0, -1.0], [0.8; 3]).unseen()),
        |host| host.remove(6),
    ];
    let mut references = Vec::new();
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, 16);
        for (step, edit) in edits.iter().enumerate() {
            converge(&mut host, &view());
            edit(&mut host);
            if references.len() == step {
                references.push(Reference::new(&host.scene, &view()));
            }
            references[step].assert_fresh(&format!("edit {step}"), &host.frame(&view()));
        }
    });
}

#[test]
fn history_is_kept_away_from_a_caster_that_moves() {
    let mut scene = Scene::yard([sun()]);
    scene.objects.push(Object::block([1.5, 0.2, 2.5], [0.2; 3]));
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, 16);
        let before = converge(&mut host, &view()).remove(0);
        host.place(5, |it| it.moved([0.1, 0.0, 0.0]));
        let changed = host.frame(&view())[0].differences(&before, 0.0);
        assert!(
            changed > 0 && changed < before.fractions() / 3,
            "{changed} of {} ({})",
            before.fractions(),
            before.label
        );
    });
}

#[test]
fn a_light_that_moves_leaves_no_ghost() {
    let scene = Scene::yard([sun(), globe()]);
    let moved = [
        Lamp { direction: Lamp::sun(-60.0, 55.0).direction, ..sun() },
        Lamp { position: Some(dvec3(-2.0, 4.5, 0.25)), ..globe() },
    ];
    let reference = Reference::new(&Scene::yard(moved), &view());
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, 16);
        converge(&mut host, &view());
        moved.into_iter().enumerate().for_each(|(index, lamp)| host.set_lamp(index, lamp));
        reference.assert_fresh("moved lights", &host.frame(&view()));
    });
}

#[test]
fn a_camera_that_moves_or_cuts_leaves_no_smear() {
    let scene = Scene::yard([sun(), globe()]);
    let at = |frame: u32| {
        let step = f64::from(frame) * 0.02;
        View {
            eye: dvec3(3.0 - step, 3.5, 4.5 - 0.5 * step),
            target: dvec3(0.25 + 0.3 * step, 0.25, 0.0),
            relative: true,
            ..view()
        }
    };
    let cut = View { eye: dvec3(2.5, 1.5, -1.0), target: dvec3(1.0, 0.0, 0.5), ..view() };
    let references = [at(30), cut].map(|view| Reference::new(&scene, &view));
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, 2);
        (0..30).for_each(|frame| host.unshaded_frame(&at(frame)));
        references[0].assert_near("in motion", &host.frame(&at(30)), 0.042, 0.15);
        references[1].assert_fresh("after a cut", &host.frame(&cut));
    });
}

#[test]
fn cutouts_and_layers_cast_their_penumbrae() {
    let mut scene = Scene::cube_on_floor([sun(), Lamp { layers: 1, ..globe() }]);
    scene.objects[1].layers = 2;
    scene
        .objects
        .push(Object::placed(Mesh::square().with_cutout(Cutout::checks(0.5)), [0.0, 1.4, 1.2], [2.0; 3]).unseen());
    let reference = Reference::new(&scene, &view());
    each_gpu(|gpu| reference.assert_converged("cut-outs", &converge(&mut host(gpu, &scene, 16), &view())));
}

#[test]
fn glass_has_a_penumbra_in_its_colour() {
    const COLOR: [f32; 4] = [0.2, 0.9, 0.6, 1.0];
    let sheet = Object::sheet([-0.5, 1.5, 0.5], 2.0).unseen();
    let mut reference = Reference::new(&Scene::new([Object::floor(20.0), sheet.clone()], [globe()]), &view());
    let red = |share: f32| if share < 1.0 { (share + (1.0 - share) * COLOR[0]).min(0.999) } else { 1.0 };
    reference.0[0].iter_mut().for_each(|(.., share)| *share = red(*share));
    each_gpu(|gpu| {
        let mut host = host(gpu, &Scene::new([Object::floor(20.0)], [globe()]), 16);
        Pane::new(sheet.clone(), COLOR).add_to(&mut host.shadows, false);
        host.question = Some("shadecast_screen_transmittance(light, pixel, position, normal).r");
        reference.assert_converged("glass", &converge(&mut host, &view()));
    });
}

#[test]
fn a_light_of_no_size_is_exact_and_a_caster_that_the_host_draws_still_casts() {
    let scene = Scene::yard([Lamp { size: Some(0.0), ..sun() }, Lamp { size: Some(0.0), ..globe() }]);
    let view = View { size: [256, 192], ..view() };
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        for (truth, picture) in truths.iter().zip(host(gpu, &scene, 2).frame(&view)) {
            truth.assert_matches("no size", &Picture { filter: Filter::Exact, ..picture });
        }
        let mut host = host(gpu, &Scene::new([Object::floor(20.0)], [sun()]), 16);
        converge(&mut host, &view);
        host.add_own(Object::block([0.0, 0.5, 0.0], [1.0; 3]), 0.5);
        Truth::of(&host.scene, &view).assert_matches("the host's caster", &host.frame(&view)[0]);
    });
}

#[test]
fn without_the_screen_pass_it_is_soft_and_says_so() {
    let scene = Scene::new([Object::floor(20.0), Object::sheet([-0.5, 1.5, 0.5], 2.0).unseen()], [sun()]);
    let reference = Reference::new(&scene, &view());
    let check = |gpu: &Gpu, rays: Rays, feedback: Feedback| {
        let mut host = Host::new(gpu, &scene, settings_with(Filter::Area, |it| it.rays = rays)).with(feedback);
        host.frame(&view());
        reference.assert_near("soft", &host.frame(&view()), 0.035, 0.03);
        let is_lowered =
            |it: &Notice| matches!(it, Notice::FilterLowered { wanted: Filter::Area, used: Filter::Soft, .. });
        assert!(host.shadows.notices().iter().any(is_lowered), "{:?}", host.shadows.notices());
    };
    each_gpu(|gpu| {
        check(gpu, Rays::Auto, Feedback::With);
        check(gpu, Rays::Inline, Feedback::Screen);
    });
    each_gpu_with(Device::WebGl2Limits, |gpu| check(gpu, Rays::Auto, Feedback::Screen));
}

#[test]
fn history_counts_against_the_budget_and_the_least_important_lights_harden_first() {
    let lamps = (0..8).map(|number| Lamp {
        size: Some(0.8),
        ..Lamp::spot([f64::from(number) * 0.2 - 3.0, 4.0, 1.0], [0.0; 3], 40.0)
    });
    let (scene, view) = (Scene::cube_on_floor(lamps), View { size: [256, 192], ..view() });
    each_gpu(|gpu| {
        let mut host = host(gpu, &scene, 2);
        host.configure(|it| it.budget = 1);
        host.shadows.set_light(host.lights[7], scene.lamps[7].light().with_priority(10.0)).unwrap();
        (0..2).for_each(|_| _ = host.frame(&view));
        let pictures = host.frame(&view);
        let is_hardened = |light: usize| {
            let is_it =
                |it: &Notice| matches!(it, Notice::ShadowHardened { light: id, .. } if *id == host.lights[light]);
            host.shadows.notices().iter().any(is_it)
        };
        assert!((0..7).any(is_hardened) && !is_hardened(7), "{:?}", host.shadows.notices());
        pictures.iter().enumerate().for_each(|(light, it)| assert_eq!(it.fractions() == 0, is_hardened(light)));
        let stats = host.shadows.stats();
        assert!(stats.map_bytes + stats.screen_bytes <= 1 << 20, "{stats:?}");
    });
}
