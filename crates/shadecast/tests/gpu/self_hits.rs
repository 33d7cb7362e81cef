//! What a ray takes for the surface that it leaves, and what for a caster.

use crate::support::*;

#[test]
fn a_sheet_a_fortieth_of_a_pixel_over_the_floor_shades_it() {
    // Scans have such folds, which the camera sees through from behind.
    let scene = Scene::new([Object::floor(20.0), Object::sheet([0.0, 0.0015, 0.0], 2.0).unseen()], Lamp::one_of_each());
    let probes: Vec<_> = (-10..10).map(|step| Probe::on_floor(f64::from(step) * 0.05, 0.31)).collect();
    // A coarse map cannot tell the sheet from the floor, and so asks for no ray.
    let fine_maps = [settings_with(Filter::Exact, |it| it.map_size = Some(1024))];
    each_gpu(|gpu| {
        for view in [View::default(), View { orthographic: Some(8.0), ..View::default() }].map(View::small) {
            each_still(gpu, &scene, &view, &fine_maps, |host, _| {
                (0..3).for_each(|light| host.probe(light, &probes).assert_values("under the sheet", &[0.0; 20]));
            });
        }
    });
}

#[test]
fn a_vast_floor_does_not_stop_the_rays_that_leave_it() {
    // A ray's test of so large a triangle is rounded by more than the ray starts above it. The wires have rays cast all over.
    let wires = (-20..20).map(|step| Object::block([f64::from(step) * 0.2, 1.0, 0.0], [0.002, 0.002, 8.0]).unseen());
    let lamps = [Lamp::sun(-70.0, 25.0), Lamp::sun(20.0, 40.0), Lamp::point([-9.0, 4.0, 2.0])];
    let scene = Scene::new([Object::floor(3000.0).moved([170.0, 0.0, -90.0])].into_iter().chain(wires), lamps);
    let probes: Vec<_> = (0..400).map(|step| Probe::on_floor(f64::from(step) * 0.00713 - 1.0, 0.31)).collect();
    let (view, tracer) = (View::default(), Tracer::new(&scene));
    each_gpu(|gpu| {
        for antialias in [0, 8] {
            let coarse_maps = settings_with(Filter::Exact, |it| (it.antialias, it.map_size) = (antialias, Some(64)));
            let mut host = Host::new(gpu, &scene, coarse_maps);
            host.frame(&view);
            for (light, lamp) in scene.lamps.iter().enumerate() {
                let lit = probes.iter().filter(|probe| tracer.is_lit(lamp, probe.position, probe.normal)).count();
                let found: f32 = host.probe(light, &probes).samples.iter().map(|sample| sample.visibility).sum();
                assert!((found - lit as f32).abs() < 6.0, "light {light}, antialias {antialias}: {found}, not {lit}");
            }
        }
    });
}

#[test]
fn a_point_that_snapping_put_just_behind_a_crease_is_lit() {
    // A lit wall at x = 0, which faces the camera and the lights.
    let wall = |width: f64| Object::block([-0.5, 1.0, 0.0], [width, 2.0, 4.0]);
    let lamps = [Lamp::sun_along(dvec3(-1.0, -1.0, 0.2)), Lamp::point([2.0, 2.0, 1.0])];
    let walls = [wall(1.0), wall(1.0).unseen_backs(), wall(-1.0).unseen_backs()];
    let scenes = walls.map(|wall| Scene::new([Object::floor(20.0), wall], lamps));
    let view = View::default();
    let pixel = 2.0 * (view.fov.to_radians() / 2.0).tan() * view.eye.length() / f64::from(view.size[1]);
    let behind_by = |pixels: f64| [-0.4, -0.1, 0.2, 0.5].map(|z| Probe::on_floor(-pixels * pixel, z));
    each_gpu(|gpu| {
        for scene in &scenes {
            each_still(gpu, scene, &view, &[settings(Filter::Auto)], |host, _| {
                for light in 0..2 {
                    host.probe(light, &behind_by(0.09)).assert_values("within snapping of the wall", &[1.0; 4]);
                    host.probe(light, &behind_by(0.2)).assert_values("inside the block", &[0.0; 4]);
                }
            });
        }
    });
}
