//! What `Shadows::maps` reports, against the maps that the shader picks.

use glam::{DVec3, Vec3};
use shadecast::MapInfo;

use crate::support::*;

/// Whether a point is on the inner side of the four planes that join a frustum's ends.
fn holds(map: &MapInfo, point: DVec3) -> bool {
    let corners = map.corners.map(|corner| Vec3::from(corner).as_dvec3());
    let middle = corners.iter().sum::<DVec3>() / 8.0;
    [[0, 4, 5], [1, 5, 7], [3, 7, 6], [2, 6, 4]].into_iter().all(|side| {
        let [a, b, c] = side.map(|index| corners[index]);
        let normal = (b - a).cross(c - a).normalize();
        normal.dot(point - a) * normal.dot(middle - a).signum() > -1e-3
    })
}

#[test]
fn each_surface_lies_in_the_frustum_of_the_map_that_serves_it_and_tiles_do_not_overlap() {
    let (scene, view) = (Scene::yard([Lamp::sun(-70.0, 45.0), Lamp::point([0.5, 2.5, 1.0])]), View::default());
    let surfaces = Truth::of_each_light(&scene, &view).remove(0).surfaces;
    each_gpu(|gpu| {
        each_still(gpu, &scene, &view, &DEFAULT_AND_LINEAR.map(settings), |host, pictures| {
            let maps = host.shadows.maps(0);
            for (light, picture) in (0..).zip(pictures.iter()) {
                let (mut served, mut held, mut left_out) = (0, 0, 0);
                let own: Vec<_> = maps.iter().filter(|map| map.light.index() == light).collect();
                for (sample, surface) in picture.samples.iter().zip(&surfaces) {
                    let (Ok(part), Some(surface)) = (u32::try_from(sample.view), surface) else { continue };
                    served += 1;
                    held += usize::from(own.iter().any(|map| map.part == part && holds(map, surface.position)));
                    left_out += usize::from(own.iter().any(|map| !holds(map, surface.position)));
                }
                // At an outline, the ray and the rasteriser may see different surfaces.
                assert!(served > 1000 && held * 1000 >= served * 998, "{}: {held} of {served}", picture.label);
                assert!(own.len() == 1 || left_out > 0, "{}: every frustum holds everything", picture.label);
            }

            let span = |map: &MapInfo, axis: usize| map.atlas_corner.map(|at| at[axis]..at[axis] + map.size).unwrap();
            for (index, map) in maps.iter().enumerate() {
                assert!((0..2).all(|axis| span(map, axis).end <= map.atlas_size[axis]));
                let apart = |other, axis| {
                    span(map, axis).end <= span(other, axis).start || span(other, axis).end <= span(map, axis).start
                };
                assert!(maps[..index].iter().all(|other| apart(other, 0) || apart(other, 1)));
            }
            assert!(host.shadows.maps(1).is_empty());
        });
    });
}
