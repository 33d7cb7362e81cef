//! Flattens the node hierarchy. Nothing here recurses, so any depth is safe.

use glam::{DMat4, DVec3};

use super::schema::{self, Document, Real};
use super::{item, label};
use crate::limits::Budget;
use crate::rig::{Node, Placement, is_usable, track};
use crate::{Rig, Scene, limits};

/// Adds every node to the rig, and places those of the default scene, parents first.
pub(super) fn add(document: &Document, budget: &Budget, rig: &mut Rig, scene: &mut Scene) -> Result<(), String> {
    let sizes = subtree_sizes(document)?;
    let roots = roots(document)?;
    check_placements(roots.iter().fold(0, |sum, &root| sum.saturating_add(sizes[root])))?;
    // Each node gets a copy of its mesh's weights, and another when it is posed.
    let meshes = document.nodes.iter().filter_map(|node| node.mesh);
    budget.spend(meshes.map(|mesh| document.meshes[mesh].weights.len()).sum(), 2 * size_of::<f32>())?;
    rig.names = document.nodes.iter().map(|node| node.name.clone().unwrap_or_default()).collect();
    rig.nodes = document.nodes.iter().map(|node| convert(document, node)).collect();

    let mut reported = vec![false; document.nodes.len()];
    let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, None, rig.world_from_file)).collect();
    while let Some((index, parent, world_from_parent)) = pending.pop() {
        let node = &document.nodes[index];
        let world_from_node = world_from_parent * rig.nodes[index].parent_from_node();
        if is_usable(world_from_node) {
            let placement = Some(rig.placements.len());
            rig.placements.push(Placement { node: index, parent });
            pending.extend(node.children.iter().rev().map(|&child| (child, placement, world_from_node)));
        } else if !std::mem::replace(&mut reported[index], true) {
            let node = label("node", index, &node.name);
            scene.warn(format!("{node} is left out, with any children: its transform has NaN or infinity in it"));
        }
    }
    Ok(())
}

pub(super) fn check_placements(count: u64) -> Result<(), String> {
    if count > limits::PLACEMENTS {
        return Err(format!("it places more than the limit of {} nodes and primitives", limits::PLACEMENTS));
    }
    Ok(())
}

/// Replaces the bottom row, which exporters leave with rounding errors or zeros in it.
pub(super) fn affine(mut matrix: DMat4) -> DMat4 {
    [matrix.x_axis.w, matrix.y_axis.w, matrix.z_axis.w, matrix.w_axis.w] = [0.0, 0.0, 0.0, 1.0];
    matrix
}

fn convert(document: &Document, node: &schema::Node) -> Node {
    let vector = |value: Option<[Real; 3]>, default| value.map_or(default, |value| DVec3::from(value.map(Real::get)));
    let weights = node.weights.as_ref().or(node.mesh.map(|mesh| &document.meshes[mesh].weights));
    Node {
        matrix: node.matrix.as_ref().map(|matrix| Box::new(affine(DMat4::from_cols_array(&matrix.map(Real::get))))),
        translation: vector(node.translation, DVec3::ZERO),
        rotation: track::rotation(&node.rotation.map_or([0.0; 4], |rotation| rotation.map(Real::get))),
        scale: vector(node.scale, DVec3::ONE),
        weights: weights.into_iter().flatten().map(|weight| weight.as_f32()).collect(),
        visible: node.extensions.visibility.visible.unwrap_or(true),
    }
}

/// The default scene's nodes, or every node with no parent if the file has no scene.
fn roots(document: &Document) -> Result<Vec<usize>, String> {
    if document.scenes.is_empty() {
        let mut is_root = vec![true; document.nodes.len()];
        for &child in document.nodes.iter().flat_map(|node| &node.children) {
            is_root[child] = false;
        }
        return Ok((0..is_root.len()).filter(|&node| is_root[node]).collect());
    }
    let roots = &item(&document.scenes, document.scene.unwrap_or(0), "scene")?.nodes;
    roots.iter().map(|&root| item(&document.nodes, root, "node").map(|_| root)).collect()
}

/// How many nodes and primitives each node brings with it. Fails on a cycle, or a child or mesh out of range.
fn subtree_sizes(document: &Document) -> Result<Vec<u64>, String> {
    let nodes = &document.nodes;
    let mut entered = vec![false; nodes.len()];
    // A size is 0 until its node is finished, so a node that is entered and has none is an ancestor.
    let mut sizes = vec![0u64; nodes.len()];
    let mut path = Vec::new();
    for start in 0..nodes.len() {
        if !std::mem::replace(&mut entered[start], true) {
            path.push((start, nodes[start].children.iter()));
        }
        while let Some((index, children)) = path.last_mut() {
            let (index, node) = (*index, &nodes[*index]);
            let context = |why| format!("{}: {why}", label("node", index, &node.name));
            if let Some(&child) = children.next() {
                let grandchildren = item(nodes, child, "node").map_err(context)?.children.iter();
                if !std::mem::replace(&mut entered[child], true) {
                    path.push((child, grandchildren));
                } else if sizes[child] == 0 {
                    let child = label("node", child, &nodes[child].name);
                    return Err(format!("its nodes form a cycle: {child} is its own ancestor"));
                }
            } else {
                let mesh = node.mesh.map(|mesh| item(&document.meshes, mesh, "mesh")).transpose().map_err(context)?;
                let own = mesh.map_or(1, |mesh| mesh.primitives.len().max(1)) as u64;
                sizes[index] = node.children.iter().fold(own, |sum, &child| sum.saturating_add(sizes[child]));
                path.pop();
            }
        }
    }
    Ok(sizes)
}
