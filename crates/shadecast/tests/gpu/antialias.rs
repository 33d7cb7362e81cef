//! Default shadows against the lit share of each pixel's square.

use glam::dvec2;

use crate::support::*;

/// For each pixel that shows one flat surface which the lamp faces, the mean of 49 rays.
fn lit_shares(scene: &Scene, view: &View) -> Vec<Vec<(usize, f32)>> {
    let (tracer, rays, width) = (Tracer::new(scene), view.rays(), view.size[0] as usize);
    let mut shares = vec![Vec::new(); scene.lamps.len()];
    for pixel in 0..width * view.size[1] as usize {
        let look = |index: usize| {
            let within = (dvec2(index as f64, (index * 18 % 49) as f64) + 0.5) / 49.0;
            let (origin, direction) = rays(dvec2((pixel % width) as f64, (pixel / width) as f64) + within);
            tracer.look(origin, direction, view.near, view.far)
        };
        let Some(hits) = (0..49).map(look).collect::<Option<Vec<_>>>() else { continue };
        let is_alike = |hit: &Surface| hit.object == hits[0].object && hit.normal.dot(hits[0].normal) > 0.999;
        for (lamp, shares) in scene.lamps.iter().zip(&mut shares) {
            let faces =
                |hit: &Surface| lamp.reaches(hit.position) && hit.normal.dot(lamp.seen_from(hit.position).0) > 0.1;
            if hits.iter().all(|hit| is_alike(hit) && faces(hit)) {
                let lit = hits.iter().filter(|hit| tracer.is_lit(lamp, hit.position, hit.normal)).count();
                shares.push((pixel, lit as f32 / 49.0));
            }
        }
    }
    shares
}

/// Requires that the pixels in which an edge lies are off by `most_error` on average, and that few pixels are off by a quarter.
fn assert_antialiased(scene: &Scene, settings: &Settings, most_error: f32) {
    let view = View { reversed: true, ..View::default().small() };
    let shares = lit_shares(scene, &view);
    each_gpu(|gpu| {
        for feedback in [Feedback::With, Feedback::Screen] {
            let pictures = Host::new(gpu, scene, settings.clone()).with(feedback).still(&view);
            for (picture, shares) in pictures.iter().zip(&shares) {
                let error = |&(pixel, share): &(usize, f32)| (picture.samples[pixel].visibility - share).abs();
                let edges: Vec<_> =
                    shares.iter().filter(|(_, share)| (0.01..0.99).contains(share)).map(error).collect();
                let (mean, wrong) = (
                    edges.iter().sum::<f32>() / edges.len() as f32,
                    shares.iter().filter(|it| error(it) > 0.25).count(),
                );
                let report = format!("{}: {mean:.3} in {} pixels, and {wrong} wrong", picture.label, edges.len());
                println!("{report}");
                assert!(edges.len() > 60 && mean <= most_error && wrong <= shares.len() / 1000, "{report}");
            }
        }
    });
}

#[test]
fn a_default_lookup_gives_the_lit_share_of_its_pixel() {
    assert_antialiased(&Scene::yard(Lamp::one_of_each()), &Settings::default(), 0.065);
}

#[test]
fn more_rays_come_nearer() {
    let scene = Scene::yard([Lamp::sun(-70.0, 45.0)]);
    assert_antialiased(&scene, &settings_with(Filter::Auto, |it| it.antialias = 32), 0.045);
}

#[test]
fn shadows_thinner_than_a_pixel_and_those_of_cutouts_are_antialiased() {
    let wire = |turn: f64| Object::block([0.0, 1.0, 0.0], [5.0, 0.012, 0.012]).turned(DVec3::Y, turn).unseen();
    let leaves = Object::placed(Mesh::square().with_cutout(Cutout::checks(1.0)), [0.0, 1.0, 0.0], [2.0; 3]).unseen();
    for casters in [vec![wire(10.0), wire(75.0), wire(130.0)], vec![leaves]] {
        let scene = Scene::new([Object::floor(20.0)].into_iter().chain(casters), [Lamp::sun(-70.0, 60.0)]);
        assert_antialiased(&scene, &Settings::default(), 0.1);
    }
}
