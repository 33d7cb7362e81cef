//! How the library's WGSL and bindings join a host's.

use crate::support::*;

#[test]
fn the_bindings_work_as_part_of_the_hosts_own_group() {
    let (scene, view) = (Scene::yard(Lamp::one_of_each()), View::default().small());
    let truths = Truth::of_each_light(&scene, &view);
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        let apart = host.frame(&view);
        host.merged_group = true;
        for ((truth, merged), apart) in truths.iter().zip(host.frame(&view)).zip(&apart) {
            truth.assert_has_light_and_shadow("yard");
            truth.assert_matches("merged", &merged);
            merged.assert_equals("merged and apart", apart);
        }
    });
}

#[test]
fn the_shader_key_differs_exactly_when_the_wgsl_or_the_depth_state_does() {
    let changes = [
        ("map-size", "512"),
        ("depth", "16"),
        ("cascades", "2"),
        ("bias", "angle"),
        ("bias", "fixed:0.01,1"),
        ("cull", "front"),
        ("outside", "shadow"),
        ("blur", "4"),
        ("cache", "off"),
    ];
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &Scene::default(), settings(Filter::Auto));
        let mut shaders = Vec::new();
        for filter in EVERY_FILTER {
            for (name, value) in changes {
                host.shadows.set_settings(settings_with(filter, |it| it.set(name, value).unwrap())).unwrap();
                shaders.push((host.shadows.shader_key(), (host.shadows.wgsl(1), host.shadows.host_depth_state())));
            }
        }
        assert!(shaders.iter().any(|(key, _)| *key != shaders[0].0));
        assert!(shaders.iter().all(|one| shaders.iter().all(|other| (one.0 == other.0) == (one.1 == other.1))));
    });
}

#[test]
fn exact_casts_rays_near_edges_and_few_elsewhere() {
    let (scene, view) = (Scene::cube_on_floor([Lamp::sun(-90.0, 45.0)]), View::default());
    // The shadow ends at x = 1.5.
    let at_edge: Vec<_> = (0..20).map(|step| Probe::on_floor(1.5, f64::from(step) * 0.037 - 0.35)).collect();
    let clear = [(1.0, 0.0), (2.0, 0.0), (0.0, 1.5), (1.0, -1.5)].map(|(x, z)| Probe::on_floor(x, z));
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        assert_eq!(host.shadows.filter(), Filter::Exact);
        host.unshaded_frame(&view);
        let traced = "f32(shadecast_debug_traced(light, position, normal))";
        host.ask(0, &at_edge, traced).assert_values("at the edge", &[1.0; 20]);
        host.ask(0, &clear, traced).assert_values("clear of edges", &[0.0; 4]);
    });
}
