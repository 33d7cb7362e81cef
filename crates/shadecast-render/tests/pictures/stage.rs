//! Small scenes, and ways to look at them.

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DMat4, DVec3, Vec3, dvec3, vec3};
use shadecast::Settings;
use shadecast_render::{Frame, Gpu, Pass, Picture, Renderer, Tracer};
use shadecast_scene::{Camera, Instance, Light, Material, Mesh, Projection, Scene};

/// Runs `test` on each graphics API that the platform must have. A device error fails it.
pub fn on_each_gpu(test: impl Fn(&Gpu)) {
    use wgpu::Backends;
    let all: &[_] = if cfg!(target_os = "linux") { &[Backends::VULKAN, Backends::GL] } else { &[Backends::PRIMARY] };
    for &backends in all {
        println!("on {backends:?}");
        let gpu = Gpu::open(backends).unwrap();
        test(&gpu);
        gpu.wait().unwrap();
    }
}

pub fn settings(pairs: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::default();
    pairs.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
    settings
}

pub fn renderer(gpu: &Gpu, scene: &Scene, pairs: &[(&str, &str)]) -> Renderer {
    Renderer::new(gpu.clone(), Arc::new(scene.clone()), settings(pairs)).unwrap()
}

pub fn tracer(scene: &Scene, pairs: &[(&str, &str)]) -> Tracer {
    Tracer::new(Arc::new(scene.clone()), settings(pairs))
}

/// Hands `check` the ray tracer's picture, then each GPU's. Shadows are those at each sample's own point.
pub fn on_each_back_end(scene: &Scene, frame: &Frame, check: impl Fn(Picture)) {
    println!("on the CPU");
    let at_points = [("antialias", "0")];
    check(tracer(scene, &at_points).picture(frame).unwrap());
    on_each_gpu(|gpu| check(renderer(gpu, scene, &at_points).picture(frame).unwrap()));
}

/// With one sample, at each pixel's centre.
pub fn frame(camera: Camera, size: [u32; 2], pass: Pass) -> Frame {
    let mut frame = Frame::new(camera, size);
    (frame.pass, frame.samples) = (pass, 1);
    frame
}

pub fn perspective(eye: DVec3, target: DVec3) -> Camera {
    let near = eye.distance(target) as f32 / 100.0;
    Camera::looking_at(eye, target, Projection::Perspective { vertical_fov: 0.8, near, far: None })
}

pub fn orthographic(eye: DVec3, target: DVec3, half_height: f32) -> Camera {
    Camera::looking_at(
        eye,
        target,
        Projection::Orthographic { half_width: half_height, half_height, near: 0.0, far: 50.0 },
    )
}

/// Looks down from `height` on the origin, with +X to the right and +Z down the picture.
pub fn from_above(height: f64, half_height: f32) -> Camera {
    orthographic(DVec3::Y * height, DVec3::ZERO, half_height)
}

pub fn paint(color: [f32; 4]) -> Material {
    let mut material = Material::default();
    material.base_color = color;
    material
}

/// From -1 to 1 in x and z, facing up, with u along +X and v along +Z.
pub fn square() -> Mesh {
    let mut mesh = Mesh::default();
    mesh.uvs = vec![[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0]];
    mesh.positions = mesh.uvs.iter().map(|[u, v]| [u * 2.0 - 1.0, 0.0, v * 2.0 - 1.0]).collect();
    mesh.normals = vec![[0.0, 1.0, 0.0]; 4];
    mesh.indices = vec![0, 1, 2, 0, 2, 3];
    mesh
}

/// Of radius 1, with 12 by 6 facets and smooth normals.
pub fn sphere() -> Mesh {
    let mut mesh = Mesh::default();
    for (ring, segment) in (0..=6).flat_map(|ring| (0..=12).map(move |segment| (ring, segment))) {
        let uv = [segment as f32 / 12.0, ring as f32 / 6.0];
        let ((sin_around, cos_around), (radius, y)) = ((uv[0] * TAU).sin_cos(), (uv[1] * PI).sin_cos());
        mesh.positions.push([radius * sin_around, y, radius * cos_around]);
        mesh.uvs.push(uv);
        if ring < 6 && segment < 12 {
            mesh.indices.extend([0, 13, 14, 0, 14, 1].map(|corner| ring * 13 + segment + corner));
        }
    }
    mesh.normals = mesh.positions.clone();
    mesh
}

pub fn placed(position: DVec3, scale: f64) -> DMat4 {
    DMat4::from_translation(position) * DMat4::from_scale(DVec3::splat(scale))
}

pub fn add(scene: &mut Scene, mut mesh: Mesh, material: Material, world_from_mesh: DMat4) {
    mesh.material = scene.materials.len();
    scene.instances.push(Instance::new(scene.meshes.len(), world_from_mesh));
    scene.meshes.push(mesh);
    scene.materials.push(material);
}

/// A white floor, 20 wide, under a sun that stands 45° high towards +X.
pub fn floor() -> Scene {
    let mut scene = Scene::default();
    add(&mut scene, square(), Material::default(), placed(DVec3::ZERO, 10.0));
    scene.lights.push(Light::sun(vec3(-1.0, -1.0, 0.0)));
    scene
}

/// A ball and a tilted plate over the floor, with a camera.
pub fn still_life() -> Scene {
    let mut scene = floor();
    let mut gloss = paint([0.8, 0.3, 0.2, 1.0]);
    gloss.roughness = 0.5;
    add(&mut scene, sphere(), gloss, placed(dvec3(1.3, 1.2, 0.1), 1.0));
    let tilted = placed(dvec3(-1.6, 1.5, 0.4), 0.8) * DMat4::from_axis_angle(dvec3(1.0, 2.0, 0.5).normalize(), 0.6);
    add(&mut scene, square(), paint([0.2, 0.5, 0.9, 1.0]), tilted);
    scene.lights[0].direction = Vec3::new(-0.5, -0.8, 0.3).normalize();
    scene.cameras.push(perspective(dvec3(0.7, 5.0, 7.0), dvec3(0.0, 0.5, 0.0)));
    scene
}

/// The mean difference in levels of 255, and the share of values that differ by more than 16.
pub fn difference(a: &Picture, b: &Picture) -> (f64, f64) {
    assert_eq!(a.as_bytes().len(), b.as_bytes().len());
    let steps: Vec<_> = a.as_bytes().iter().zip(b.as_bytes()).map(|(a, b)| f64::from(a.abs_diff(*b))).collect();
    let count = steps.len() as f64;
    (steps.iter().sum::<f64>() / count, steps.iter().filter(|step| **step > 16.0).count() as f64 / count)
}
