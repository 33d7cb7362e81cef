//! Small scenes, and their true shadows by brute-force rays.

use glam::{DMat4, DVec3, Vec3, dvec3, vec3};
use shadecast_scene::{
    AlphaMode, Camera, Image, Instance, Light, LightKind, Material, Mesh, Projection, Scene, Texture,
};

use super::SIZE;

pub const CUBE: usize = 1;
const FIELD_OF_VIEW: f32 = 0.8;

/// Each quad is a corner and two sides, which wind anticlockwise.
pub fn quads(quads: impl IntoIterator<Item = [Vec3; 3]>, material: usize) -> Mesh {
    let mut mesh = Mesh::default();
    for [corner, u, v] in quads {
        mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|index| mesh.positions.len() as u32 + index));
        mesh.positions.extend([corner, corner + u, corner + u + v, corner + v].map(<[f32; 3]>::from));
        mesh.uvs.extend([[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]);
    }
    mesh.material = material;
    mesh
}

/// A floor, a floating cube, and a sheet with holes. The lights are a sun, a spot and a point.
pub fn yard() -> Scene {
    let faces = [[Vec3::X, Vec3::Y, Vec3::Z], [Vec3::Y, Vec3::Z, Vec3::X], [Vec3::Z, Vec3::X, Vec3::Y]];
    let cube = faces.into_iter().flat_map(|[u, v, out]| [[out - 0.5, u, v], [Vec3::splat(-0.5), v, u]]);
    let floor = [vec3(-6.0, 0.0, -6.0), Vec3::Z * 12.0, Vec3::X * 12.0];
    let sheet = [vec3(0.8, 1.0, -1.0), Vec3::Z * 2.0, Vec3::X * 2.0];
    let mut scene = Scene::default();
    scene.meshes = vec![quads([floor], 0), quads(cube, 0), quads([sheet], 1)];
    let cube_place = DMat4::from_translation(dvec3(-1.2, 1.0, 0.0)) * DMat4::from_rotation_y(0.4);
    scene.instances =
        vec![Instance::new(0, DMat4::IDENTITY), Instance::new(1, cube_place), Instance::new(2, DMat4::IDENTITY)];

    // Its side is no power of two, which level 9 cannot repeat.
    let rgba =
        (0..24 * 24).flat_map(|index| [255, 255, 255, if (index % 24 < 12) == (index / 24 < 12) { 255 } else { 0 }]);
    scene.images = vec![Image { width: 24, height: 24, rgba: rgba.collect() }];
    let (mut holes, mut texture) = (Material::default(), Texture::new(0));
    texture.sampler.nearest = true;
    (holes.alpha_mode, holes.base_color_texture) = (AlphaMode::Mask { cutoff: 0.5 }, Some(texture));
    scene.materials = vec![Material::default(), holes];

    let lens = Projection::Perspective { vertical_fov: FIELD_OF_VIEW, near: 0.1, far: None };
    scene.cameras = vec![Camera::looking_at(dvec3(0.5, 4.0, 6.0), dvec3(0.0, 0.0, 0.3), lens)];
    scene.lights = vec![
        Light::sun(vec3(0.4, -1.0, 0.9)),
        Light::spot(dvec3(-1.0, 5.0, -4.0), vec3(1.0, -5.0, 4.0), 0.9, 1.0),
        Light::point(dvec3(0.1, 2.4, -1.3)),
    ];
    scene
}

/// The nearest hit within `reach` lengths of `direction`: its distance, and its normal on the side hit.
fn trace(triangles: &[(&Mesh, usize, [DVec3; 3])], start: DVec3, direction: DVec3, reach: f64) -> Option<(f64, DVec3)> {
    let hit = |(mesh, first, [a, b, c]): &(&Mesh, usize, [DVec3; 3])| {
        let normal = (b - a).cross(c - a);
        let along = normal.dot(a - start) / normal.dot(direction);
        let at = start + direction * along;
        let weights =
            [(b, c), (c, a), (a, b)].map(|(p, q)| (p - at).cross(q - at).dot(normal) / normal.length_squared());
        if !(along > 0.0 && along < reach) || weights.iter().any(|weight| *weight < 0.0) {
            return None;
        }
        let coordinate = |axis: usize| {
            (0..3)
                .map(|i| weights[i] * f64::from(mesh.uvs[mesh.indices[first + i] as usize][axis]))
                .sum::<f64>()
                .fract()
        };
        let is_solid = mesh.material == 0 || (coordinate(0) < 0.5) == (coordinate(1) < 0.5);
        is_solid.then(|| (along, -normal.normalize() * normal.dot(direction).signum()))
    };
    triangles.iter().filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// The share of a picture's pixels, of those that face the light, on the wrong side of one half.
pub fn wrong_share(scene: &Scene, light: usize, picture: &[u8]) -> f64 {
    let mut triangles = Vec::new();
    for instance in &scene.instances {
        let mesh = &scene.meshes[instance.mesh];
        let corner = |index: usize| {
            instance.world_from_mesh.transform_point3(Vec3::from(mesh.positions[mesh.indices[index] as usize]).into())
        };
        triangles.extend(
            (0..mesh.indices.len()).step_by(3).map(|first| (mesh, first, [0, 1, 2].map(|i| corner(first + i)))),
        );
    }
    let (view, light, [width, height]) = (scene.cameras[0].world_from_view, &scene.lights[light], SIZE.map(f64::from));
    let (eye, pixel) = (view.w_axis.truncate(), 2.0 * (f64::from(FIELD_OF_VIEW) / 2.0).tan() / height);
    let (mut wrong, mut scored, mut dark) = (0, 0, 0);
    for (index, value) in (0..).zip(picture) {
        let (x, y) = (f64::from(index % SIZE[0]) + 0.5 - width / 2.0, height / 2.0 - f64::from(index / SIZE[0]) - 0.5);
        let sight = view.transform_vector3(dvec3(x * pixel, y * pixel, -1.0));
        let Some((along, normal)) = trace(&triangles, eye, sight, f64::INFINITY) else { continue };
        let at = eye + sight * along + normal * 1e-6;
        let (to_light, reach) = match light.kind {
            LightKind::Sun => (-light.direction.as_dvec3(), f64::INFINITY),
            _ => (light.position - at, 1.0),
        };
        if normal.dot(to_light.normalize()) > 0.1 {
            let lit = trace(&triangles, at, to_light, reach).is_none();
            (wrong, scored, dark) = (wrong + u32::from(lit != (*value >= 128)), scored + 1, dark + u32::from(!lit));
        }
    }
    assert!(dark > scored / 50, "the scene has too little shadow to test: {dark} of {scored} pixels");
    f64::from(wrong) / f64::from(scored)
}
