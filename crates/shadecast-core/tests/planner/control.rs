//! What a host can say about the budget, and what its own casters cost.

use glam::{DMat4, DVec3, dvec3};
use shadecast_core::{Error, Light, Notice};

use crate::host::Host;
use crate::world::{Eye, Lamp, World};

fn spot() -> Light {
    Light::spot([0.0, 5.0, 0.0], [0.0, -1.0, 0.0], 0.5)
}

#[test]
fn priority_picks_among_equal_lights_which_keep_their_shadows_and_which_get_the_texels() {
    for count in [300, 100] {
        let mut world = World::floor();
        let mut add = |light| world.scene.add_light(light).unwrap();
        let least = add(spot().with_priority(0.01));
        let usual = (0..count).map(|_| add(spot())).collect::<Vec<_>>()[0];
        let most = add(spot().with_priority(100.0));
        let mut host = Host::new(world, "filter=linear budget=1");
        let frame = host.frame(Eye::new([0.0, 3.0, 6.0], [0.0; 3]).camera());
        let texels =
            |light| host.maps(&frame).iter().filter(|map| map.light == light).map(|map| map.size.pow(2)).sum::<u32>();
        let is_named = |notice: &Notice| matches!(notice, Notice::Unshadowed { light, .. } if *light == least);
        if count > 256 {
            assert!(texels(most) > 0 && texels(least) == 0 && frame.notices.iter().any(is_named));
        } else {
            assert!(texels(most) > texels(usual) && texels(usual) >= texels(least) && texels(least) > 0);
        }
    }
}

#[test]
fn a_minimap_takes_only_its_share_of_the_budget() {
    let mut rng = fastrand::Rng::with_seed(36);
    let mut host = Host::new(World::random(&mut rng), "filter=linear budget=16");
    let main = Eye::random(&mut rng).camera().with_share(7.0);
    let minimap = Eye::random(&mut rng).camera().with_id(1);
    let [_, _, main, minimap] = [main, minimap, main, minimap].map(|camera| 4 * host.frame(camera).texels);
    assert!((9 << 20..=14 << 20).contains(&main) && (1 << 20..=2 << 20).contains(&minimap), "{main} and {minimap}");

    let starved = host.frame(Eye::random(&mut rng).camera().with_id(2).with_share(f32::MIN_POSITIVE));
    let unshadowed = starved.notices.iter().filter(|notice| matches!(notice, Notice::Unshadowed { .. }));
    assert!(starved.texels == 0 && unshadowed.count() > 0, "{:?}", starved.notices);
}

#[test]
fn a_priority_or_a_share_that_is_not_a_positive_number_is_refused() {
    let mut host = Host::new(World::floor(), "");
    for value in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        let camera = Eye::new([0.0, 3.0, 6.0], [0.0; 3]).camera().with_share(value);
        let refusals = [
            (host.world.scene.add_light(spot().with_priority(value)).err(), "priority"),
            (host.planner.plan(&mut host.world.scene, &camera).err(), "share"),
        ];
        for (error, cause) in refusals {
            assert!(matches!(&error, Some(Error::Invalid { .. } | Error::NotFinite { .. })), "{error:?}");
            assert!(error.unwrap().to_string().contains(cause));
        }
    }
}

#[test]
fn a_caster_that_the_host_draws_enlarges_only_the_views_that_it_is_in() {
    let sizes = |hosted_at: Option<DVec3>| {
        let mut world = World::floor();
        world.add_box_at([0.0, 4.0, -15.0]);
        for x in [-6.0, 6.0] {
            world.add_lamp(Lamp::Point { position: dvec3(x, 2.0, 0.0), range: 5.0 });
        }
        if let Some(at) = hosted_at {
            let mesh = world.scene.add_host_mesh([[-0.1; 3].into(), [0.1; 3].into()]).unwrap();
            world.scene.add_caster(mesh, DMat4::from_translation(at).as_mat4().to_cols_array_2d()).unwrap();
        }
        let eye = Eye::new([0.0, 10.0, 10.0], [0.0; 3]);
        let (picture, camera) = (eye.look(&world), eye.camera_of_size([300, 200]));
        let mut host = Host::new(world, "");
        host.planner.plan(&mut host.world.scene, &camera).unwrap();
        host.planner.observe(picture.depth_grid(camera));
        host.planner.plan(&mut host.world.scene, &camera).unwrap();
        let maps = host.planner.maps(&host.world.scene, 0);
        maps.iter().map(|map| (map.light.index(), map.size)).collect::<Vec<_>>()
    };
    // Right under the first light, and so on one of its faces alone.
    let (before, mut after) = (sizes(None), sizes(Some(dvec3(-6.0, 1.0, 0.0))));
    let mut replaced = before.clone();
    replaced.retain(|view| after.iter().position(|other| other == view).map(|index| after.remove(index)).is_none());
    assert!(before.len() >= 10 && after.iter().all(|(light, _)| *light == 0), "{before:?} gained {after:?}");
    assert!(
        matches!(replaced[..], [(0, size)] if after.iter().any(|view| view.1 >= 4 * size)),
        "{replaced:?} {after:?}"
    );
}
