//! Faces that are saved once for each side, as SketchUp and many game exporters write them.
//!
//! Were both drawn from both sides they would fight for depth, so each is made one-sided. Were both glass they would tint
//! light twice, so each is marked as backed. Faces with nothing behind them stay as they are.

mod faces;
mod recut;

use std::collections::HashMap;

use crate::rig::track::Channel;
use crate::split::Splitter;
use crate::{Material, Mesh, Model, Scene};
use faces::Faces;
pub(crate) use faces::OPPOSITE;

/// The most triangles that are searched, copies included. Each takes 100 to 300 bytes while it is.
const MAX_TRIANGLES: usize = 4_000_000;

pub(crate) fn separate(model: &mut Model) {
    let scene = &model.scene;
    // A volume must stay in one mesh, or rays could not measure their path through it.
    let may_change = |mesh: &Mesh| {
        let material = &scene.materials[mesh.material];
        (material.double_sided || material.is_glass()) && (material.volume.is_none() || mesh.enclosed_volume() == 0.0)
    };
    let may_change: Vec<_> = scene.meshes.iter().map(may_change).collect();
    if !may_change.contains(&true) {
        return;
    }
    let splitter = Splitter::new(model);
    let instances = &splitter.instances;
    let faces = Faces::new(scene, &searched(scene, instances), &bodies(model));
    let pairs = faces.pairs();

    // A triangle of a shared mesh may lose its back only if every copy has something behind it.
    let mut counts: Vec<Vec<u32>> = vec![Vec::new(); scene.meshes.len()];
    for pair in pairs.iter().filter(|pair| faces.would_fight(scene, pair)) {
        let face = &faces.all[pair.face];
        let mesh = scene.instances[face.instance as usize].mesh;
        if may_change[mesh] {
            counts[mesh].resize(scene.meshes[mesh].indices.len() / 3, 0);
            counts[mesh][face.triangle as usize] += 1;
        }
    }
    recut::apply(&faces, &pairs, instances, &mut model.scene, &mut counts);

    let mut one_sided = HashMap::new();
    for (mesh, (counts, instances)) in counts.iter().zip(instances).enumerate() {
        let is_backed: Vec<_> = counts.iter().map(|&count| count as usize == instances.len()).collect();
        if !is_backed.contains(&true) {
            continue;
        }
        let is_whole = !is_backed.contains(&false);
        let mesh = if is_whole { mesh } else { splitter.split(model, mesh, &is_backed) };
        let Model { scene: Scene { meshes, materials, .. }, rig } = model;
        meshes[mesh].is_backed = true;
        if materials[meshes[mesh].material].double_sided {
            meshes[mesh].material = *one_sided.entry(meshes[mesh].material).or_insert_with_key(|&material| {
                materials.push(Material { double_sided: false, ..materials[material].clone() });
                rig.animate_copy(material, materials.len() - 1);
                materials.len() - 1
            });
        }
    }
}

/// The instances of as many meshes as the limit allows, those that draw least first. `instances` is by mesh.
fn searched(scene: &Scene, instances: &[Vec<usize>]) -> Vec<usize> {
    let drawn = |mesh: usize| (scene.meshes[mesh].indices.len() / 3).saturating_mul(instances[mesh].len());
    let mut meshes: Vec<_> = (0..instances.len()).collect();
    meshes.sort_by_key(|&mesh| drawn(mesh));
    let mut total = 0usize;
    let fitting = meshes.into_iter().take_while(|&mesh| {
        total = total.saturating_add(drawn(mesh));
        total <= MAX_TRIANGLES
    });
    fitting.flat_map(|mesh| instances[mesh].iter().copied()).collect()
}

/// For each instance, a number that it shares with those that move and hide with it.
///
/// The pages of a closed book lie back to back too, and need both their sides once it opens.
fn bodies(Model { scene, rig }: &Model) -> Vec<usize> {
    let mut is_free: Vec<_> = rig.nodes.iter().map(|node| !node.visible).collect();
    let animated = rig.animations.iter().flat_map(|animation| &animation.channels).filter_map(Channel::node);
    animated.for_each(|node| is_free[node] = true);
    let mut by_placement = Vec::with_capacity(rig.placements.len());
    for (index, placement) in rig.placements.iter().enumerate() {
        let inherited = placement.parent.map_or(0, |parent| by_placement[parent]);
        by_placement.push(if is_free[placement.node] { index + 1 } else { inherited });
    }
    let mut numbers = HashMap::new();
    let body = |instance: usize| {
        let (key, next) =
            (rig.attachments.get(instance).map(|it| (by_placement[it.placement], it.skin)), numbers.len());
        *numbers.entry(key).or_insert(next)
    };
    (0..scene.instances.len()).map(body).collect()
}
