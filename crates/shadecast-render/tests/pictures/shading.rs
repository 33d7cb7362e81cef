//! Lighting, against its formulas.

use glam::{DVec3, Vec3, Vec4, dvec3, vec3};
use shadecast_render::{Frame, Gpu, Pass, Shading};
use shadecast_scene::{Light, Material, Scene};

use crate::stage::*;

#[test]
fn phong_follows_the_classic_formula() {
    let color = vec3(0.9, 0.7, 1.0);
    let mut scene = Scene::default();
    add(&mut scene, square(), paint(color.extend(1.0).into()), placed(DVec3::ZERO, 40.0));
    add(&mut scene, square(), Material::default(), placed(dvec3(10.0, 7.5, 10.0), 1.0));
    scene.lights = shadecast_scene::demo("classic").unwrap().lights;
    // Opposite the light, so that the highlight is in view.
    let camera = orthographic(dvec3(-10.0, 12.0, -8.0), DVec3::ZERO, 4.0);
    let world_from_view = camera.world_from_view.as_mat4();
    let mut frame = frame(camera, [48, 48], Pass::Color);
    frame.shading = Shading::Phong;

    on_each_back_end(&scene, &frame, |picture| {
        let (mut lit, mut shadowed) = (0, 0);
        for (x, y, pixel) in picture.to_rgb8().enumerate_pixels() {
            let start = world_from_view.transform_point3(vec3(x as f32 - 23.5, 23.5 - y as f32, 0.0) / 6.0);
            let to_eye = world_from_view.z_axis.truncate();
            let point = start - to_eye * start.y / to_eye.y;
            // The plate is halfway to the light, so its shadow is twice its size.
            let from_edge = point.abs().max_element() - 2.0;
            let to_light = (vec3(20.0, 15.0, 20.0) - point).normalize();
            let reflected = 2.0 * to_light.y * Vec3::Y - to_light;
            let direct =
                vec3(0.5, 0.5, 0.4) * to_light.y + vec3(0.2, 0.2, 0.3) * reflected.dot(to_eye).max(0.0).powi(3);
            let expected = color * (0.1 + direct * f32::from(from_edge > 0.0)) * 255.0;
            if from_edge.abs() > 0.05 {
                let drawn = Vec3::from(pixel.0.map(f32::from));
                assert!(drawn.abs_diff_eq(expected, 1.5), "at {x}, {y}: {drawn}, not {expected}");
                *(if from_edge > 0.0 { &mut lit } else { &mut shadowed }) += 1;
            }
        }
        assert!(lit > 1000 && shadowed > 200, "{lit} lit, {shadowed} shadowed");
    });
}

/// The radiance of scenes that differ only in their lights, less the ambient light.
fn direct_light(gpu: &Gpu, scene: &Scene, frame: &Frame, sets: &[Vec<Light>], filter: &str) -> Vec<Vec<Vec4>> {
    let mut frame = frame.clone();
    frame.key_illuminance = Some(2.0);
    let mut scene = scene.clone();
    scene.lights = sets[0].clone();
    let mut renderer = renderer(gpu, &scene, &[("filter", filter)]);
    let mut dark = Light::sun(Vec3::NEG_Y);
    (dark.intensity, dark.shadows) = (0.0, false);
    let mut radiance = |lights: &[Light]| -> Vec<Vec4> {
        for index in 0..scene.lights.len() {
            renderer.set_light(index, lights.get(index).unwrap_or(&dark).clone()).unwrap();
        }
        renderer.radiance(&frame).unwrap().into_iter().map(Vec4::from).collect()
    };
    let ambient = radiance(&[]);
    sets.iter()
        .map(|lights| radiance(lights).iter().zip(&ambient).map(|(all, ambient)| all - ambient).collect())
        .collect()
}

fn assert_is_sum(whole: &[Vec4], parts: &[Vec<Vec4>]) {
    assert!(parts.iter().all(|part| part.iter().any(|pixel| pixel.max_element() > 0.05)), "a part gives no light");
    let is_off = |index: &usize| {
        let sum: Vec4 = parts.iter().map(|part| part[*index]).sum();
        !whole[*index].abs_diff_eq(sum, 0.004 + 0.01 * sum.max_element())
    };
    assert_eq!((0..whole.len()).filter(is_off).collect::<Vec<_>>(), [0; 0], "pixels differ from the sum");
}

#[test]
fn the_image_is_the_sum_of_each_light_alone_in_every_order() {
    let scene = still_life();
    let mut lights = [
        Light::sun(vec3(-0.5, -0.8, 0.3)),
        Light::sun(vec3(0.6, -0.7, 0.1)),
        Light::point(dvec3(0.1, 3.5, -2.0)),
        Light::spot(dvec3(3.0, 5.0, 2.0), vec3(-3.0, -5.0, -2.0), 0.4, 0.5),
    ];
    (lights[1].shadows, lights[1].color) = (false, [0.2, 0.4, 1.0]);
    (lights[2].intensity, lights[2].range) = (12.0, Some(6.0));
    (lights[3].intensity, lights[3].color) = (40.0, [1.0, 0.5, 0.1]);
    let orders = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    let orders = orders.filter(|order| (0..4).all(|light| order.contains(&light)));
    let mut sets: Vec<Vec<Light>> = orders.map(|order| order.map(|light| lights[light].clone()).into()).collect();
    sets.extend(lights.map(|light| vec![light]));

    on_each_gpu(|gpu| {
        let images = direct_light(gpu, &scene, &frame(scene.cameras[0].clone(), [48, 32], Pass::Color), &sets, "exact");
        let (wholes, alone) = images.split_at(24);
        wholes.iter().for_each(|whole| assert_is_sum(whole, alone));
    });
}

#[test]
fn hundreds_of_lights_each_reach_their_own_pixels() {
    // Half reach a few tiles each. The rest reach all of them, which takes several draws.
    let lights: Vec<_> = (0..200)
        .map(|index| {
            let mut light =
                Light::point(dvec3(f64::from(index % 20) * 0.9 - 8.6, 0.7, f64::from(index / 20) * 1.7 - 7.7));
            (light.range, light.intensity, light.shadows) = ((index % 2 == 0).then_some(1.5), 0.3, false);
            light
        })
        .collect();
    let mut frame = frame(from_above(5.0, 8.0), [96, 96], Pass::Color);
    frame.shading = Shading::Phong;
    let dim = |mut light: Light| {
        light.color = if light.range.is_some() { [0.5; 3] } else { [0.02; 3] };
        light
    };
    let mut scene = floor();
    scene.lights = lights.into_iter().map(dim).collect();
    // The ray tracer has no tiles: it tries every light at every pixel.
    let expected = tracer(&scene, &[]).picture(&frame).unwrap();
    on_each_gpu(|gpu| {
        let drawn = renderer(gpu, &scene, &[("filter", "point")]).picture(&frame).unwrap();
        let worst = drawn.as_bytes().iter().zip(expected.as_bytes()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(worst <= Some(1), "off by {worst:?}");
    });
}

#[test]
fn a_coarse_smooth_sphere_has_an_even_terminator() {
    let mut scene = Scene::default();
    add(&mut scene, sphere(), Material::default(), placed(DVec3::ZERO, 1.0));
    scene.lights.push(Light::sun(vec3(-1.0, -0.35, -0.2)));
    let mut frame = frame(orthographic(dvec3(0.3, 1.0, 6.0), DVec3::ZERO, 1.05), [96, 96], Pass::Color);
    frame.shading = Shading::Phong;
    // A ball cannot shade itself where its normals face the light.
    frame.shadows = false;
    let even = tracer(&scene, &[]).picture(&frame).unwrap();
    frame.shadows = true;
    let mut plain = frame.clone();
    plain.pass = Pass::Visibility;
    let plain = tracer(&scene, &[]).picture(&plain).unwrap();
    let facets =
        plain.as_bytes().iter().zip(even.as_bytes().chunks(3)).filter(|(lit, even)| **lit == 0 && even[0] > 34);
    assert!(facets.count() > 30, "plain shadows would show no facets here either");
    on_each_back_end(&scene, &frame, |picture| {
        let darkening = even.as_bytes().iter().zip(picture.as_bytes()).map(|(even, drawn)| even.saturating_sub(*drawn));
        let steps = darkening.filter(|step| *step > 8).count();
        assert!(steps <= 6, "{steps} values are darker than with no shadows");
    });
}

#[test]
fn the_picture_is_the_same_at_any_scale_and_in_any_light_units() {
    let staged = |scale: f64, candela: f32, shift: DVec3| {
        let mut scene = still_life();
        let world = placed(shift, scale);
        scene.instances.iter_mut().for_each(|instance| instance.world_from_mesh = world * instance.world_from_mesh);
        scene.lights = vec![Light::point(world.transform_point3(dvec3(2.0, 5.0, 1.0)))];
        scene.lights[0].intensity = candela;
        let [eye, target] = [dvec3(0.7, 5.0, 7.0), DVec3::Y].map(|point| world.transform_point3(point));
        (scene, frame(perspective(eye, target), [64, 48], Pass::Color))
    };
    let (scene, frame) = staged(1.0, 50.0, DVec3::ZERO);
    let expected = tracer(&scene, &[]).picture(&frame).unwrap();
    for (scale, candela, shift) in
        [(1e-4, 1e4, DVec3::ZERO), (1e6, 1e-2, DVec3::ZERO), (1.0, 1.0, DVec3::splat(8000.0))]
    {
        let (scene, frame) = staged(scale, candela, shift);
        on_each_back_end(&scene, &frame, |picture| {
            let (mean, far_off) = difference(&picture, &expected);
            assert!(mean < 1.0 && far_off < 0.005, "scale {scale}: {mean} levels on average, {far_off} far off");
        });
    }
}

#[test]
fn samples_average_over_the_pixel() {
    let mut scene = Scene::default();
    // Its edge runs down the fifth column, a quarter of the way across.
    add(&mut scene, square(), Material::default(), placed(dvec3(-9.75, 0.0, 0.0), 10.0));
    let mut frame = frame(from_above(5.0, 4.0), [8, 8], Pass::Color);
    (frame.samples, frame.shadows) = (64, false);
    on_each_gpu(|gpu| {
        let row = &renderer(gpu, &scene, &[]).radiance(&frame).unwrap()[24..32];
        for (pixel, covered) in row.iter().zip([1.0, 1.0, 1.0, 1.0, 0.25, 0.0, 0.0, 0.0]) {
            assert!((pixel[3] - covered).abs() < 0.04, "{row:?}");
        }
    });
}
