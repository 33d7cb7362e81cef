//! Vertices that the host keeps on the device.

use glam::{Quat, Vec3};
use shadecast::Error;
use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use crate::support::*;

fn buffer(gpu: &Gpu, bytes: usize, usage: BufferUsages) -> wgpu::Buffer {
    gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents: &vec![0; bytes], usage })
}

/// A floor, and a sheet whose triangles share no vertex.
fn cloth() -> Scene {
    let grid = Mesh::grid(6, 6, |u, v| [2.0 * u - 1.0, 0.0, 2.0 * v - 1.0]);
    let positions: Vec<_> = grid.indices.iter().map(|index| grid.positions[*index as usize]).collect();
    let sheet = Mesh { indices: (0..positions.len() as u32).collect(), positions, ..grid };
    Scene::new([Object::floor(20.0), Object::placed(sheet, [-0.5, 1.0, 0.0], [1.0; 3])], Lamp::one_of_each())
}

#[track_caller]
fn assert_right(case: &str, host: &mut Host) {
    let view = View::default().small();
    for (picture, truth) in host.frame(&view).iter().zip(Truth::of_each_light(&host.scene, &view)) {
        truth.assert_has_light_and_shadow(case);
        truth.assert_matches(case, picture);
    }
}

#[test]
fn shadows_follow_a_buffer_as_it_ripples_and_tears_and_then_go_back_to_positions() {
    let scene = cloth();
    let poses: [fn(usize, Vec3) -> Vec3; 3] = [
        |_, at| at + Vec3::Y * 0.4 * (5.0 * at.x).sin(),
        |_, at| Quat::from_rotation_x(1.5 * at.x) * at,
        |vertex, at| at + Vec3::new(0.1, 0.2, 0.0) * (vertex / 3 % 3) as f32,
    ];
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings(filter));
            let (rest, mesh) = host.meshes[1].clone();
            let vertices = buffer(gpu, 8 + 20 * rest.positions.len(), BufferUsages::COPY_SRC | BufferUsages::COPY_DST);
            for (step, pose) in poses.into_iter().enumerate() {
                let posed = rest.positions.iter().enumerate().map(|(vertex, at)| pose(vertex, (*at).into()).to_array());
                let positions: Vec<_> = posed.collect();
                let interleaved: Vec<_> = positions.iter().map(|&[x, y, z]| [f32::NAN, x, y, z, f32::NAN]).collect();
                host.shadows.set_vertex_buffer(mesh, &vertices, 12, 20, [-1.5; 3], [1.5; 3]).unwrap();
                // It is read when the frame runs, and not at the call.
                gpu.queue.write_buffer(&vertices, 8, bytemuck::cast_slice(&interleaved));
                host.scene.objects[1].mesh = Mesh { positions, ..Mesh::clone(&rest) }.into();
                assert_right(&format!("pose {step}"), &mut host);
            }
            host.configure(|it| it.filter = Filter::Edge);
            assert_right("another filter", &mut host);

            host.shadows.set_positions(mesh, &rest.positions).unwrap();
            host.scene = scene.clone();
            assert_right("positions again", &mut host);
        }
    });
}

#[test]
fn a_bad_buffer_is_a_typed_error_and_one_on_a_lost_device_gives_way_to_the_last_positions() {
    let scene = cloth();
    let bytes = 12 * scene.objects[1].mesh.positions.len();
    each_backend(|backends| {
        let old = Gpu::open(backends, Device::Full);
        let (new, of_another_instance) = (old.reopen(), Gpu::open(backends, Device::Full));
        let mut host = Host::new(&old, &scene, settings(Filter::Auto));
        let (good, mesh) = (buffer(&old, bytes, BufferUsages::COPY_SRC), host.meshes[1].1);
        let mut set = |buffer: &wgpu::Buffer, offset, stride, max| {
            host.shadows.set_vertex_buffer(mesh, buffer, offset, stride, [0.0; 3], [max; 3])
        };
        assert!(matches!(set(&good, 4, 12, 1.0), Err(Error::WrongLength { needed, .. }) if needed == bytes as u64 + 4));
        assert!(matches!(set(&good, u64::MAX - 3, u64::MAX - 3, 1.0), Err(Error::WrongLength { .. })));
        assert!(matches!(set(&good, 0, 8, 1.0), Err(Error::Invalid { .. })));
        assert!(matches!(set(&good, 2, 12, 1.0), Err(Error::Invalid { .. })));
        assert!(matches!(set(&good, 0, 12, -1.0), Err(Error::Invalid { .. })));
        assert!(matches!(set(&good, 0, 12, f32::NAN), Err(Error::NotFinite { .. })));
        assert!(matches!(set(&buffer(&old, bytes, BufferUsages::VERTEX), 0, 12, 1.0), Err(Error::Invalid { .. })));
        assert_eq!(set(&buffer(&new, bytes, BufferUsages::COPY_SRC), 0, 12, 1.0), Err(Error::WrongDevice));
        assert_right("refused", &mut host);

        host.shadows.set_vertex_buffer(mesh, &good, 0, 12, [0.0; 3], [1.0; 3]).unwrap();
        host.shadows.rebuild(&of_another_instance.device).unwrap();
        host.gpu = &of_another_instance;
        assert_right("on a new device", &mut host);
    });
    each_gpu_with(Device::WebGl2Limits, |gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        let (good, mesh) = (buffer(gpu, bytes, BufferUsages::COPY_SRC), host.meshes[1].1);
        assert_eq!(
            host.shadows.set_vertex_buffer(mesh, &good, 0, 12, [0.0; 3], [1.0; 3]),
            Err(Error::NoComputeShaders)
        );
    });
}
