//! Thin surfaces that are lit from behind, whose host asks about the side that the camera does not see.

use glam::dvec2;

use crate::support::*;

#[test]
fn a_reversed_normal_gives_the_shadows_on_the_far_side_of_a_leaf() {
    let curled = Mesh::grid(12, 12, |u, v| [u - 0.5, 0.3 * (u - 0.5) * (u - 0.5) - 0.1 * v * v, v - 0.5]);
    let twig = Object::block([0.0, -1.0, 0.0], [0.6, 0.1, 6.0]).turned(DVec3::Y, 25.0).unseen();
    let lamps = [Lamp::sun_along(dvec3(0.2, 1.0, 0.1)), Lamp::point([0.5, -4.0, 0.3])];
    let scene = Scene::new([Object::placed(curled, [0.0; 3], [4.0; 3]), twig], lamps);
    let tracer = Tracer::new(&scene);
    // From above, and from so low that the far side is nearly edge-on.
    for view in [[1.0, 5.0, 2.0], [0.5, 1.0, 5.0]].map(|eye| View::new(eye, [0.0; 3]).small()) {
        let truth = |lamp: &Lamp, index: u32, step: [f64; 2]| {
            let pixel = dvec2(f64::from(index % view.size[0]) + step[0], f64::from(index / view.size[0]) + step[1]);
            let (origin, direction) = view.rays()(pixel);
            tracer
                .look(origin, direction, view.near, view.far)
                .map(|seen| tracer.is_lit(lamp, seen.position, -seen.normal))
        };
        each_gpu(|gpu| {
            // The blur of `pcf` is wider than the margin that the truth leaves.
            for (filter, tolerance) in [(Filter::Exact, 0.01), (Filter::Pcf, 0.5)] {
                let mut host = Host::new(gpu, &scene, settings_with(filter, |it| it.set("antialias", "auto").unwrap()));
                host.question = Some("shadecast_visibility(light, position, -normal)");
                for (picture, lamp) in host.frame(&view).iter().zip(&scene.lamps) {
                    let (mut counts, mut wrong) = ([0; 2], 0);
                    for (index, drawn) in (0..).zip(picture.values()) {
                        let [centre, around @ ..] = [[0.5, 0.5], [-1.0, -1.0], [2.0, -1.0], [-1.0, 2.0], [2.0, 2.0]]
                            .map(|step| truth(lamp, index, step));
                        if let Some(is_lit) = centre.filter(|_| around == [centre; 4]) {
                            counts[usize::from(is_lit)] += 1;
                            wrong += u32::from((drawn - f32::from(is_lit)).abs() > tolerance);
                        }
                    }
                    assert!(
                        counts[0] > 50 && counts[1] > 500 && wrong == 0,
                        "{}: {wrong} of {counts:?}",
                        picture.label
                    );
                }
            }
        });
    }
}
