//! What the device is asked to hold, and when.

use glam::Mat4;
use shadecast_core::backend::{Shortage, Step};
use shadecast_core::{Attribute, Filter, MeshId, MeshSource, Notice, PreparedMesh};

use crate::host::Host;
use crate::world::{CAPABILITIES, Eye, World};

/// A rough unit square of `2 × side²` triangles, cut along random diagonals, and with no shared vertices.
pub fn terrain(side: u16) -> Vec<[f32; 3]> {
    let mut rng = fastrand::Rng::with_seed(5);
    let corner = |x: u16, z: u16| {
        let [x, z] = [x, z].map(|at| f32::from(at) / f32::from(side));
        [x, 0.02 * (90.0 * x).sin() * (70.0 * z + 9.0 * x).cos(), z]
    };
    let cell = |(x, z): (u16, u16)| {
        let corners = [corner(x, z), corner(x, z + 1), corner(x + 1, z + 1), corner(x + 1, z)];
        let first = rng.usize(..2);
        [0, 1, 2, 0, 2, 3].map(|step| corners[(first + step) % 4])
    };
    (0..side).flat_map(|x| (0..side).map(move |z| (x, z))).flat_map(cell).collect()
}

pub fn source(positions: &[[f32; 3]]) -> MeshSource<'_> {
    MeshSource::new(Attribute::new(bytemuck::cast_slice(positions), 0, 12))
}

/// A host with no light, so that frames draw nothing.
fn unlit() -> (Host, shadecast_core::Camera) {
    (Host::new(World::floor(), ""), Eye::new([0.0, 5.0, 9.0], [0.0; 3]).camera())
}

fn add(host: &mut Host, source: MeshSource<'_>, scale: f32) -> MeshId {
    let mesh = host.world.scene.add_mesh_from(source, &CAPABILITIES).unwrap();
    host.world.scene.add_caster(mesh, Mat4::from_scale([scale; 3].into())).unwrap();
    mesh
}

#[test]
fn a_terrain_takes_under_80_bytes_a_triangle() {
    let ((mut host, camera), positions) = (unlit(), terrain(250));
    let before = host.frame(camera).stats.geometry_bytes;
    add(&mut host, source(&positions), 1.0);
    let bytes = (host.frame(camera).stats.geometry_bytes - before) as f64 / (positions.len() / 3) as f64;
    assert!((70.0..78.0).contains(&bytes), "{bytes}");
}

#[test]
fn prepared_meshes_upload_2_mebibytes_a_frame_and_in_order() {
    let (mut host, camera) = unlit();
    host.frame(camera);
    let prepared = PreparedMesh::new(source(&terrain(150))).unwrap();
    let meshes = [(); 2].map(|()| host.world.scene.add_prepared_mesh(prepared.clone(), &CAPABILITIES).unwrap());
    let mut arrivals = Vec::new();
    for _ in 0..4 {
        let frame = host.frame(camera);
        let uploaded: usize = frame.steps.iter().map(Step::uploads).sum();
        assert!(uploaded <= 2 << 20 && (uploaded > (2 << 20) - 16 || frame.stats.pending_bytes == 0), "{uploaded}");
        arrivals.push(meshes.map(|mesh| host.world.scene.is_uploaded(mesh).unwrap()));
    }
    assert_eq!(arrivals, [[false, false], [true, false], [true, false], [true, true]]);
}

#[test]
fn meshes_with_the_least_surface_for_their_triangles_lose_their_rays_until_there_is_room() {
    let ((mut host, camera), positions) = (unlit(), terrain(100));
    let [large, tiny, medium] = [10.0, 0.1, 3.0].map(|scale| add(&mut host, source(&positions), scale));
    let rows = host
        .frame(camera)
        .steps
        .iter()
        .find_map(|step| if let Step::ResizeGeometry(rows) = step { Some(*rows) } else { None })
        .unwrap();
    let rayless = |host: &mut Host| {
        let frame = host.frame(camera);
        assert_eq!(frame.filter, Filter::Exact);
        frame
            .notices
            .iter()
            .map(|it| if let Notice::Untraced { mesh, .. } = it { *mesh } else { panic!("{it}") })
            .collect::<Vec<_>>()
    };
    assert!(host.planner.refused(Shortage::Geometry { rows: rows * 3 / 2 }));
    assert_eq!(rayless(&mut host), vec![tiny]);
    assert!(host.planner.refused(Shortage::Geometry { rows }));
    assert_eq!(rayless(&mut host), vec![tiny, medium]);

    // A mesh that matters more takes the place of one that has its rays, and gives it back.
    let mesh = host.world.scene.add_mesh_from(source(&positions), &CAPABILITIES).unwrap();
    let caster = host.world.scene.add_caster(mesh, Mat4::from_scale([100.0; 3].into())).unwrap();
    assert_eq!(rayless(&mut host), vec![large, tiny, medium]);
    host.world.scene.remove_caster(caster).and_then(|()| host.world.scene.remove_mesh(mesh)).unwrap();
    assert_eq!(rayless(&mut host), vec![tiny, medium]);
}
