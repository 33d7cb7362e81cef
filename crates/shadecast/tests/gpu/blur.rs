//! The image-space blur of shadow edges.

use crate::support::*;

const RADIUS: usize = 6;

fn blurred(gpu: &Gpu, scene: &Scene, view: &View, pixels: usize) -> Picture {
    let settings = settings_with(Filter::Linear, |it| it.blur = pixels as f32);
    Host::new(gpu, scene, settings).with(Feedback::With).still(view).remove(0)
}

#[test]
fn blur_widens_edges_and_keeps_them_in_place() {
    let scene =
        Scene::new([Object::floor(20.0), Object::sheet([-1.0, 1.0, 0.0], 2.0).unseen()], [Lamp::sun(-70.0, 45.0)]);
    let view = View::default();
    let truth = Truth::of(&scene, &view);
    truth.assert_has_light_and_shadow("sheet");
    each_gpu(|gpu| {
        let pictures = [0, RADIUS / 2, RADIUS].map(|pixels| blurred(gpu, &scene, &view, pixels));
        let widths = pictures.each_ref().map(Picture::fractions);
        assert!(widths[1] * 2 > widths[0] * 3 && widths[2] * 2 > widths[1] * 3, "{}: {widths:?}", gpu.name);
        let wrong = truth.wrong(&pictures[2]);
        assert!(wrong.len() < widths[2] / 10, "the edge moved: {}", truth.describe(&pictures[2], &wrong));
    });
}

/// Requires that pixels keep their value where all of the opposite value nearby is on another surface.
fn assert_no_bleeding(case: &str, scene: &Scene, view: &View, object: usize) {
    let truth = Truth::of(scene, view);
    let lit = |it: &Option<_>| it.map(|it: Surface| truth.tracer.is_lit(&scene.lamps[0], it.position, it.normal));
    let lit: Vec<_> = truth.surfaces.iter().map(lit).collect();
    let beside_a_break = |&pixel: &usize| {
        let Some(here) = truth.surfaces[pixel].filter(|_| truth.answers[pixel] != Answer::Unscored) else {
            return false;
        };
        let opposite = |radius| truth.around(pixel, radius).filter(|&other| lit[other] == lit[pixel].map(|lit| !lit));
        let same_surface = |there: Surface| there.object == here.object && there.normal.dot(here.normal) > 0.99;
        let involved =
            |other: usize| here.object == object || truth.surfaces[other].is_some_and(|it| it.object == object);
        opposite(RADIUS / 2).any(involved)
            && !opposite(RADIUS + 3).any(|other| truth.surfaces[other].is_some_and(same_surface))
    };
    let pixels: Vec<_> = (0..lit.len()).filter(beside_a_break).collect();
    assert!(pixels.len() > 100, "{case}: only {} pixels are beside a break", pixels.len());
    each_gpu(|gpu| {
        let picture = blurred(gpu, scene, view, RADIUS);
        assert!(picture.fractions() > 500, "{case}: nothing is blurred ({})", picture.label);
        let errors = truth.errors(&picture).into_iter();
        let bled: Vec<_> =
            errors.filter(|(at, error)| *error > 0.05 && pixels.contains(at)).map(|(at, _)| at).collect();
        assert!(bled.is_empty(), "{case}: {}", truth.describe(&picture, &bled));
    });
}

#[test]
fn blur_does_not_bleed_across_a_depth_break() {
    // A lit sheet, seen against the shadow of another on the floor. The normals are all the same.
    let objects =
        [Object::floor(20.0), Object::sheet([0.9, 1.0, 1.3], 0.8), Object::sheet([-0.47, 0.5, 0.17], 2.5).unseen()];
    assert_no_bleeding("depth", &Scene::new(objects, [Lamp::sun(-70.0, 45.0)]), &View::default(), 1);
}

#[test]
fn blur_does_not_bleed_across_a_normal_break() {
    // The cube's lit top meets its dark sides with no step in depth.
    let view = View::new([2.2, 2.6, 2.0], [0.3, 0.5, 0.0]);
    assert_no_bleeding("normal", &Scene::cube_on_floor([Lamp::sun(-120.0, 45.0)]), &view, 1);
}
