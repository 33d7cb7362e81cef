//! Gives both sides of a polygon the same triangles.
//!
//! No polygon is quite flat once its corners are rounded. Cut in two ways, one side pokes through the other and
//! shadows it.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::faces::{Face, Faces, Pair};
use crate::Scene;

/// `instances` is by mesh. So is `backed`, which has a count for each triangle or none at all, and is kept in step.
pub(super) fn apply(
    faces: &Faces,
    pairs: &[Pair],
    instances: &[Vec<usize>],
    scene: &mut Scene,
    backed: &mut [Vec<u32>],
) {
    for polygon in polygons(faces, pairs) {
        let first = faces.all[polygon[0]].normal;
        let (front, back): (Vec<&Face>, Vec<&Face>) =
            polygon.iter().map(|&face| &faces.all[face]).partition(|face| face.normal.dot(first) > 0.0);
        let Some(vertices) = back_vertices(faces, scene, &front, &back) else { continue };
        let instance = &scene.instances[back[0].instance as usize];
        let (mesh, is_mirrored) = (instance.mesh, instance.world_from_mesh.determinant() < 0.0);
        // A mesh that is its own back, turned over, would have both sides cut anew.
        if instances[mesh].len() > 1 && front.iter().any(|face| scene.instances[face.instance as usize].mesh == mesh) {
            continue;
        }
        // Another instance of the mesh may have had its turn.
        let is_uncut = |face: &&Face| {
            let triangle = scene.meshes[mesh].indices.as_chunks::<3>().0[face.triangle as usize];
            face.points.iter().all(|&point| triangle.contains(&faces.points[point as usize].vertex))
        };
        if !back.iter().all(is_uncut) {
            continue;
        }
        let count = back.iter().filter_map(|face| backed[mesh].get(face.triangle as usize)).copied().max();
        for (front, back) in front.iter().zip(&back) {
            let [a, b, c] = front.points.map(|point| vertices[&faces.points[point as usize].spot]);
            let triangle = back.triangle as usize;
            scene.meshes[mesh].indices.as_chunks_mut().0[triangle] = if is_mirrored { [a, b, c] } else { [a, c, b] };
            if let Some(count) = count {
                backed[mesh][triangle] = count;
            }
        }
    }
}

/// The sets of over two faces that back one another, found by union-find.
fn polygons(faces: &Faces, pairs: &[Pair]) -> impl Iterator<Item = Vec<usize>> {
    fn root(parents: &mut [usize], mut face: usize) -> usize {
        while parents[face] != face {
            parents[face] = parents[parents[face]];
            face = parents[face];
        }
        face
    }
    // A triangle with one face behind all its corners has a twin already.
    let is_uneven = |pair: &&Pair| pair.behind.iter().any(|it| it.map(|it| it.0) != pair.behind[0].map(|it| it.0));
    let mut parents: Vec<_> = if pairs.is_empty() { Vec::new() } else { (0..faces.all.len()).collect() };
    for pair in pairs.iter().filter(is_uneven) {
        for (other, _) in pair.behind.into_iter().flatten() {
            let [a, b] = [pair.face, other].map(|face| root(&mut parents, face));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut polygons: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for face in 0..parents.len() {
        let root = root(&mut parents, face);
        if root != face {
            polygons.entry(root).or_insert_with(|| vec![root]).push(face);
        }
    }
    polygons.into_values().filter(|polygon| polygon.len() > 2)
}

/// The back's vertex at each spot, if it has the front's outline and corners, and is of one mesh with no seam.
fn back_vertices(faces: &Faces, scene: &Scene, front: &[&Face], back: &[&Face]) -> Option<HashMap<u32, u32>> {
    let spot = |point: u32| faces.points[point as usize].spot;
    // Each edge is walked once in each direction, by a neighbour or by the other side.
    let mut balance: HashMap<(u32, u32), i32> = HashMap::default();
    for [a, b, c] in front.iter().chain(back).map(|face| face.points.map(spot)) {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *balance.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
        }
    }
    let mut is_sound = front.len() == back.len() && balance.values().all(|&balance| balance == 0);
    let mut points = HashMap::default();
    for face in back {
        is_sound &= face.instance == back[0].instance;
        for point in face.points {
            let first = *points.entry(spot(point)).or_insert(point);
            is_sound = is_sound && faces.look(scene, face, point).matches(&faces.look(scene, face, first), 1.0);
        }
    }
    is_sound &= front.iter().flat_map(|face| face.points).all(|point| points.contains_key(&spot(point)));
    is_sound.then(|| points.into_iter().map(|(spot, point)| (spot, faces.points[point as usize].vertex)).collect())
}
