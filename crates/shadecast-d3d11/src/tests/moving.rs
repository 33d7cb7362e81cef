//! Meshes that deform or stream in, and casters on layers.

use glam::{Mat4, Vec3, vec3};
use shadecast_core::backend::Tier;
use shadecast_scene::{Instance, Mesh};
use windows::Win32::Graphics::Direct3D11::*;

use super::host::{Gpu, Renderer};
use super::scenes::{CUBE, quads, yard};
use super::{Host, SIZE, spy};
use crate::{Attribute, Error, Light, MeshId, MeshSource, Notice, PreparedMesh, Profile};

/// The share of pixels that may be wrong: with rays, and with a map alone.
fn most_wrong(level: Profile) -> f64 {
    if Tier::of(level).is_level_9() { 0.004 } else { 0.001 }
}

/// A strip of 24 quads, 3 m long, that floats over the floor.
fn ribbon() -> Mesh {
    quads((0..24_u8).map(|step| [vec3(f32::from(step) / 8.0 - 2.5, 0.8, -0.5), Vec3::Z, Vec3::X / 8.0]), 0)
}

/// The yard, with no cube. The renderer and the rays see `mesh` in its place, and the library does not yet.
fn host_with(level: Profile, mesh: Mesh) -> Host {
    let mut scene = yard();
    scene.instances.remove(CUBE);
    let mut host = Host::new(level, scene, "");
    host.stage.scene.instances.push(Instance::new(CUBE, Default::default()));
    show(&mut host, mesh);
    host
}

fn show(host: &mut Host, mesh: Mesh) {
    host.stage.scene.meshes[CUBE] = mesh;
    host.renderer = Renderer::new(host.renderer.gpu.clone(), &host.stage.scene).unwrap();
}

fn moved(mut mesh: Mesh, position: impl Fn(usize, Vec3) -> Vec3) -> Mesh {
    mesh.positions.iter_mut().enumerate().for_each(|(vertex, at)| *at = position(vertex, (*at).into()).into());
    mesh
}

fn source(mesh: &Mesh) -> MeshSource<'_> {
    MeshSource::new(Attribute::new(bytemuck::cast_slice(&mesh.positions), 0, 12)).with_indices_u32(&mesh.indices)
}

fn place(host: &mut Host, mesh: MeshId) -> crate::CasterId {
    host.stage.shadows.add_caster(mesh, Mat4::IDENTITY).unwrap()
}

#[test]
fn a_skin_and_a_morph_are_followed_with_and_without_compute_shaders() {
    let rest = ribbon();
    let weights: Vec<_> =
        rest.positions.iter().map(|[x, ..]| (x + 2.5) / 3.0).map(|it| [1.0 - it, it, 0.0, 0.0]).collect();
    let offsets: Vec<_> = rest.positions.iter().map(|[x, ..]| [0.0, 0.3 * (4.0 * x).sin(), 0.0]).collect();
    let (joints, targets) = (vec![[0, 1, 0, 0]; weights.len()], [&offsets[..]]);
    let rigged = PreparedMesh::new(source(&rest).with_skin(2, &joints, &weights).with_morph_targets(&targets)).unwrap();
    for level in [Profile::Level9_1, Profile::Level10_0, Profile::Level11_0] {
        let mut host = host_with(level, rest.clone());
        let mesh = host.stage.shadows.add_prepared_mesh(rigged.clone()).unwrap();
        let caster = place(&mut host, mesh);
        for (light, (turn, morph)) in [(0.5, 0.0), (-0.7, 1.0), (0.9, -0.8)].into_iter().enumerate() {
            let pose = [Mat4::from_rotation_y(0.2 * turn), Mat4::from_rotation_x(turn)];
            host.stage.shadows.set_joints(caster, pose).unwrap();
            host.stage.shadows.set_morph_weights(caster, &[morph]).unwrap();
            let skinned = |vertex: usize, at: Vec3| {
                let blend = pose[0] * weights[vertex][0] + pose[1] * weights[vertex][1];
                blend.transform_point3(at + Vec3::from(offsets[vertex]) * morph)
            };
            show(&mut host, moved(rest.clone(), skinned));
            host.assert_true_shadow(light, most_wrong(level));
        }
        let loaded = spy::with(|spy| std::mem::take(&mut spy.shaders));
        assert_eq!(loaded.contains(&"fit_nodes 5_0".to_owned()), level == Profile::Level11_0);
    }
}

#[test]
fn new_positions_are_followed_from_the_cpu_at_any_level_and_from_a_buffer_at_11_0() {
    let wave = |pace: f32| moved(ribbon(), |_, at| at + Vec3::Y * 0.4 * (pace * at.x).sin());
    for level in [Profile::Level9_3, Profile::Level10_1, Profile::Level11_0] {
        let mut host = host_with(level, wave(3.0));
        let mesh = host.stage.shadows.add_mesh_from(source(&ribbon())).unwrap();
        place(&mut host, mesh);
        host.stage.shadows.set_positions(mesh, &wave(3.0).positions).unwrap();
        host.assert_true_shadow(0, most_wrong(level));

        let interleaved: Vec<_> = wave(5.0).positions.iter().flat_map(|&[x, y, z]| [f32::NAN, x, y, z]).collect();
        let (gpu, other) = (host.renderer.gpu.clone(), Gpu::open(level).unwrap());
        let [own, foreign] = [&gpu, &other].map(|gpu| gpu.buffer(D3D11_BIND_VERTEX_BUFFER, &interleaved).unwrap());
        let mut set =
            |buffer, offset| host.stage.shadows.set_vertex_buffer(mesh, buffer, offset, 16, [-3.0; 3], [3.0; 3]);
        assert_eq!(set(&foreign, 4), Err(Error::WrongDevice));
        assert!(matches!(set(&own, 8), Err(Error::WrongLength { .. })));
        if level == Profile::Level11_0 {
            set(&own, 4).unwrap();
            show(&mut host, wave(5.0));
        } else {
            assert_eq!(set(&own, 4), Err(Error::NoComputeShaders));
        }
        host.assert_true_shadow(2, most_wrong(level));
    }
}

#[test]
fn the_hosts_compute_state_comes_back() {
    let mut host = host_with(Profile::Level11_0, ribbon());
    let (gpu, camera) = (host.renderer.gpu.clone(), host.stage.camera(SIZE).0);
    let mesh = host.stage.shadows.add_mesh_from(source(&ribbon())).unwrap();
    let vertices = gpu.buffer(D3D11_BIND_VERTEX_BUFFER, ribbon().positions.as_flattened()).unwrap();
    host.stage.shadows.set_vertex_buffer(mesh, &vertices, 0, 12, [-3.0; 3], [3.0; 3]).unwrap();
    let constants = [Some(gpu.buffer(D3D11_BIND_CONSTANT_BUFFER, &[0.0; 4]).unwrap())];
    let (mut shader, mut bound, mut outputs) = (None, [None], [None, None]);
    // SAFETY: a setter that takes a slice of live interfaces, and getters that fill empty places.
    unsafe {
        gpu.context.CSSetConstantBuffers(0, Some(&constants));
        host.stage.shadows.prepare(&gpu.context, &camera).unwrap();
        gpu.context.CSGetShader(&mut shader, None, None);
        gpu.context.CSGetConstantBuffers(0, Some(&mut bound));
        gpu.context.CSGetUnorderedAccessViews(0, Some(&mut outputs));
    }
    assert!(spy::with(|spy| spy.shaders.contains(&"gather_vertices 5_0".to_owned())));
    assert_eq!((shader, bound, outputs), (None, constants, [None, None]));
}

#[test]
fn a_caster_blocks_only_the_lights_on_its_layers() {
    for level in [Profile::Level9_1, Profile::Level11_0] {
        let mut host = Host::new(level, yard(), "");
        let Host { stage, .. } = &mut host;
        let roof = quads([[vec3(-9.0, 2.0, -9.0), Vec3::Z * 18.0, Vec3::X * 18.0]], 0);
        let mesh = stage.shadows.add_mesh_from(source(&roof)).unwrap();
        let caster = stage.shadows.add_caster(mesh, Mat4::IDENTITY).unwrap();
        stage.shadows.set_layers(caster, 2).unwrap();
        stage.shadows.set_light(stage.lights[0], Light::sun(stage.scene.lights[0].direction).with_layers(1)).unwrap();
        let lit = |picture: Vec<u8>| picture.into_iter().filter(|value| *value > 128).count();
        let (sun, spot) = (lit(host.assert_true_shadow(0, most_wrong(level))), lit(host.visibility(1)));
        assert!(spot < sun / 2, "the roof should block the spot: {spot} and {sun} pixels are lit");
    }
}

#[test]
fn refused_geometry_costs_the_largest_mesh_its_rays_and_then_all() {
    // It lies under the floor.
    let cells = (0..100_u8).flat_map(|x| (0..100_u8).map(move |z| vec3(x.into(), -100.0, z.into()) / 50.0));
    let tiles = quads(cells.map(|corner| [corner, Vec3::Z / 60.0, Vec3::X / 60.0]), 0);
    // The driver would refuse a visibility buffer too.
    let mut host = Host::new(Profile::Level11_0, yard(), "rays=inline");
    let large = host.stage.shadows.add_mesh_from(source(&tiles)).unwrap();
    place(&mut host, large);
    spy::with(|spy| spy.most_geometry_bytes = Some(400 << 10));
    host.assert_true_shadow(0, 0.001);
    let notices = host.stage.shadows.notices();
    assert!(matches!(notices, [Notice::Untraced { mesh, .. }] if *mesh == large), "{notices:?}");

    spy::with(|spy| spy.most_geometry_bytes = Some(0));
    host.stage.shadows.rebuild(&host.renderer.gpu.device).unwrap();
    host.assert_true_shadow(0, 0.001);
    assert!(matches!(host.stage.shadows.notices(), [Notice::FilterLowered { .. }]));
}
