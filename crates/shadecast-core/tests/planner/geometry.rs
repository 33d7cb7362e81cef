//! The geometry that a device would hold after any steps, read as a ray reads it.

use std::collections::BTreeMap;

use glam::Mat4;
use shadecast_core::backend::{Capabilities, Planner, Scene, Shortage, Step, Texel};
use shadecast_core::{Attribute, CasterId, MeshId, MeshSource, Notice, PreparedMesh, Settings};

use crate::world::{CAPABILITIES, Eye};

const DEVICE: Capabilities = Capabilities { max_texture_size: 2048, ..CAPABILITIES };
const LEAF: u32 = 1 << 31;
const PAIR: u32 = 1 << 29;
const VACANT: u32 = 1 << 29;
const ADDRESS: u32 = (1 << 28) - 1;

fn execute(texels: &mut Vec<Texel>, steps: Vec<Step>) {
    for step in steps {
        match step {
            Step::FreeAll => texels.clear(),
            Step::ResizeGeometry(rows) => texels.resize(rows as usize * 2048, [u32::MAX; 4]),
            Step::WriteGeometry { address, bytes } => {
                bytemuck::cast_slice_mut(&mut texels[address as usize..])[..bytes.len()].copy_from_slice(&bytes);
            }
            _ => {}
        }
    }
}

/// The address and the link of every leaf below a link from the address `from`.
fn leaves(texels: &[Texel], from: u32, link: u32) -> Vec<(usize, u32)> {
    let first = (from + (link & ADDRESS)) & ADDRESS;
    if link & LEAF != 0 {
        return Vec::from_iter((first != 0).then_some((first as usize, link)));
    }
    let below = (first..=first + (link >> 29)).flat_map(|node| leaves(texels, node, texels[node as usize][3]));
    let below: Vec<_> = below.collect();
    assert!(below.is_sorted(), "a walk could not find its place again");
    below
}

/// For each caster that rays can hit, its mesh's height and how many triangles lie at that.
fn traced(texels: &[Texel], root: u32) -> BTreeMap<u32, usize> {
    let held = leaves(texels, 0, root).into_iter().filter(|(_, link)| link & VACANT == 0);
    let casters = held.map(|(caster, _)| texels[caster + 3]).filter(|[_, _, layers, _]| *layers != 0);
    let mut triangles = BTreeMap::new();
    for (leaf, link) in casters.flat_map(|[blas, ..]| leaves(texels, 0, blas)) {
        *triangles.entry(f32::from_bits(texels[leaf][1]) as u32).or_default() += 1 + usize::from(link & PAIR != 0);
    }
    triangles
}

/// A level sheet of `2 × side²` triangles.
fn sheet(side: u16, height: u32) -> Vec<[f32; 3]> {
    let cell =
        move |x: u16, z: u16| [0, 1, 3, 0, 3, 2].map(|at| [(x + at / 2).into(), height as f32, (z + at % 2).into()]);
    (0..side).flat_map(|x| (0..side).flat_map(move |z| cell(x, z))).collect()
}

#[test]
fn rays_find_every_mesh_that_is_not_reported_however_the_geometry_fills_and_empties() {
    let (mut rng, camera) = (fastrand::Rng::with_seed(41), Eye::new([0.0, 5.0, 9.0], [0.0; 3]).camera());
    let (mut scene, mut planner) = (Scene::default(), Planner::new(Settings::default(), DEVICE).unwrap());
    assert!(planner.refused(Shortage::Geometry { rows: 16 }));
    let (mut texels, mut live) = (Vec::new(), Vec::<(MeshId, CasterId, u16, u32)>::new());
    let (mut reports, mut sizes) = (0, std::collections::BTreeSet::new());
    for height in 0..600 {
        // The scene swells past the geometry's room, and shrinks again.
        let (wanted, index) = (1 + (height % 200).min(200 - height % 200) as usize / 6, rng.usize(..live.len().max(1)));
        if live.len() < wanted {
            let side = rng.u16(1..30);
            let positions = sheet(side, height);
            let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&positions), 0, 12));
            let mesh = match rng.bool() {
                true => scene.add_mesh_from(source, &DEVICE).unwrap(),
                false => scene.add_prepared_mesh(PreparedMesh::new(source).unwrap(), &DEVICE).unwrap(),
            };
            let caster = scene.add_caster(mesh, Mat4::from_scale([0.1 + rng.f32(); 3].into())).unwrap();
            live.push((mesh, caster, side, height));
        } else if rng.u8(..4) == 0 {
            scene.set_positions(live[index].0, &sheet(live[index].2, height)).unwrap();
            live[index].3 = height;
        } else {
            let (mesh, caster, ..) = live.swap_remove(index);
            scene.remove_caster(caster).and_then(|()| scene.remove_mesh(mesh)).unwrap();
        }

        let plan = planner.plan(&mut scene, &camera).unwrap().unwrap();
        execute(&mut texels, plan.steps);
        let is_reported = |id| plan.notices.iter().any(|it| matches!(it, Notice::Untraced { mesh, .. } if *mesh == id));
        let expected = live.iter().filter(|(mesh, ..)| !is_reported(*mesh));
        let expected = expected.map(|&(.., side, height)| (height, 2 * usize::from(side).pow(2))).collect();
        assert_eq!(traced(&texels, plan.globals.tlas_root), expected, "frame {height}: {:?}", plan.notices);
        reports += usize::from(!plan.notices.is_empty());
        sizes.insert(texels.len() / 2048);
    }
    assert!((50..400).contains(&reports) && sizes.len() > 5 && sizes.last() == Some(&8), "{reports}, {sizes:?}");
}
