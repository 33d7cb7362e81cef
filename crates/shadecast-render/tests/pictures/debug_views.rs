//! Single maps, and maps that are seen from another camera.

use glam::{DVec3, Vec3, dvec3};
use image::RgbaImage;
use shadecast_render::{Gpu, Pass, Readback};
use shadecast_scene::{Light, Material};

use crate::stage::*;

fn read(gpu: &Gpu, output: &wgpu::TextureView) -> RgbaImage {
    let texture = output.texture();
    let readback = Readback::start(gpu, texture).unwrap();
    gpu.wait().unwrap();
    RgbaImage::from_raw(texture.width(), texture.height(), readback.poll().unwrap().unwrap()).unwrap()
}

#[test]
fn a_map_is_drawn_in_its_square_with_the_caster_where_its_corners_put_it() {
    let (mut scene, plate) = (floor(), dvec3(2.0, 3.0, -1.0));
    add(&mut scene, square(), Material::default(), placed(plate, 0.5));
    scene.lights = vec![Light::sun(Vec3::new(0.01, -1.0, 0.02))];
    let frame = frame(from_above(8.0, 4.0), [160, 120], Pass::ShadowMap);
    on_each_gpu(|gpu| {
        let mut renderer = renderer(gpu, &scene, &[("cascades", "1"), ("filter", "point")]);
        renderer.picture(&frame).unwrap();
        let map = renderer.shadows().maps(0)[0];
        let picture = read(gpu, &renderer.draw_maps(&[(map, [50, 10, 100]), (map, [0, 100, 40])]).unwrap());
        let is_inside = |x, y| (50..150).contains(&x) && (10..110).contains(&y);
        assert!(picture.enumerate_pixels().all(|(x, y, pixel)| (pixel[3] == 255) == is_inside(x, y)));

        let corners = map.corners.map(|corner| Vec3::from(corner).as_dvec3());
        let along = |point: DVec3, edge: DVec3| ((point - corners[0]).dot(edge) / edge.length_squared() * 100.0) as u32;
        let depth_at = |point| {
            picture[(50 + along(point, corners[1] - corners[0]), 10 + along(point, corners[2] - corners[0]))][0]
        };
        for beside in [DVec3::X, DVec3::NEG_X, DVec3::Z, DVec3::NEG_Z] {
            assert!(depth_at(plate + beside * 0.3) < depth_at(plate + beside * 0.8).saturating_sub(50), "{beside}");
        }
    });
}

#[test]
fn a_lamp_s_casters_stand_out_though_its_map_reaches_far() {
    let mut scene = floor();
    scene.instances[0].world_from_mesh = placed(DVec3::ZERO, 1000.0);
    add(&mut scene, sphere(), Material::default(), placed(dvec3(0.0, 1.0, -2.0), 0.5));
    scene.lights = vec![Light::spot(DVec3::Y * 2.0, Vec3::new(0.0, -0.4, -1.0), 0.6, 0.7)];
    let frame = frame(perspective(dvec3(0.0, 3.0, 4.0), dvec3(0.0, 1.0, -4.0)), [100, 100], Pass::ShadowMap);
    on_each_gpu(|gpu| {
        let mut renderer = renderer(gpu, &scene, &[("filter", "point")]);
        renderer.picture(&frame).unwrap();
        let map = renderer.shadows().maps(0)[0];
        let picture = read(gpu, &renderer.draw_maps(&[(map, [0, 0, 100])]).unwrap());
        let [near, far] =
            [20..100, 130..230].map(|levels| picture.pixels().filter(|pixel| levels.contains(&pixel[0])).count());
        assert!(map.corners[7][2] < -300.0 && near > 500 && far > 500, "{near} and {far} in {map:?}");
    });
}

/// Only a driver with ray queries can do without the library's BVH, which the onlooker's inline rays need.
#[test]
fn an_onlooker_gets_exact_shadows_after_hardware_rays() {
    let mut scene = floor();
    add(&mut scene, sphere(), Material::default(), placed(dvec3(1.0, 2.0, 0.0), 0.8));
    let camera = perspective(dvec3(0.0, 4.0, 5.0), DVec3::ZERO);
    let [color, cascades] = [Pass::Color, Pass::Cascades].map(|pass| frame(camera.clone(), [160, 120], pass));
    on_each_gpu(|gpu| {
        let [hardware, inline] = ["hardware", "inline"].map(|rays| {
            let mut renderer = renderer(gpu, &scene, &[("rays", rays), ("cascades", "1"), ("map-size", "64")]);
            renderer.picture(&color).unwrap();
            read(gpu, &renderer.draw_frozen(&cascades).unwrap())
        });
        // Red is the first cascade's tint, and a shadow takes half of it.
        let is_tinted = |pixel: &image::Rgba<u8>| pixel[0] > pixel[1];
        let both = || hardware.pixels().zip(inline.pixels()).filter(|(a, b)| is_tinted(a) && is_tinted(b));
        assert!(both().filter(|(_, it)| it[0] < 110).count() > 200 && both().count() > 5000);
        assert_eq!(both().filter(|(a, b)| a[0].abs_diff(b[0]) > 10).count(), 0);
    });
}

/// Only a driver with ray queries has any to wait for.
#[test]
fn a_still_waits_for_all_its_hardware_rays() {
    let mut scene = floor();
    for number in 0..4500 {
        let mut card = square();
        card.positions.iter_mut().for_each(|at| at[1] += number as f32 * 1e-4);
        let at = dvec3(f64::from(number % 75) * 0.08 - 3.0, 1.0, f64::from(number / 75) * 0.08 - 2.4);
        add(&mut scene, card, Material::default(), placed(at, 0.02));
    }
    let frame = frame(perspective(dvec3(0.0, 4.0, 5.0), DVec3::ZERO), [160, 120], Pass::Visibility);
    on_each_gpu(|gpu| {
        let picture = |rays| renderer(gpu, &scene, &[("rays", rays), ("map-size", "64")]).picture(&frame).unwrap();
        if gpu.device().features().contains(wgpu::Features::EXPERIMENTAL_RAY_QUERY) {
            let (mean, _) = difference(&picture("hardware"), &picture("screen"));
            assert!(mean < 0.1, "{mean}");
        }
    });
}

#[test]
fn frozen_maps_cover_what_the_first_camera_saw_and_not_the_rest() {
    let mut scene = floor();
    add(&mut scene, square(), Material::default(), placed(dvec3(6.0, 2.0, 4.0), 0.5));
    let close = frame(orthographic(dvec3(4.0, 5.0, 4.0), dvec3(4.0, 0.0, 4.0), 1.5), [100, 100], Pass::Cascades);
    // Five pixels are one unit.
    let wide = frame(from_above(9.0, 10.0), [100, 100], Pass::Cascades);
    on_each_gpu(|gpu| {
        let mut renderer = renderer(gpu, &scene, &[("cascades", "1")]);
        renderer.picture(&close).unwrap();
        let maps = renderer.shadows().maps(0);
        let picture = read(gpu, &renderer.draw_frozen(&wide).unwrap());
        assert_eq!(renderer.shadows().maps(0), maps);

        let [shadow, lit, outside] = [(70, 70), (70, 74), (20, 20)].map(|at| picture[at].0);
        assert!(lit[0] > shadow[0] + 50 && shadow[0] > shadow[1] + 30, "{lit:?} and {shadow:?}");
        assert!(outside[0] > 0 && outside[0] == outside[1], "{outside:?}");
    });
}
