//! Flattens the node hierarchy. Nothing here recurses, so any depth is safe.

use glam::{DMat4, DQuat, DVec3, DVec4};

use super::schema::{Document, Node, Real};
use super::{item, label};
use crate::{Scene, limits};

/// A node in the world. One with several parents is placed once for each.
pub(super) struct Placement {
    pub node: usize,
    pub world_from_node: DMat4,
}

/// Places the nodes of the default scene, parents first.
pub(super) fn place(document: &Document, scene: &mut Scene) -> Result<Vec<Placement>, String> {
    let sizes = subtree_sizes(document)?;
    let roots = roots(document)?;
    if roots.iter().fold(0u64, |sum, &root| sum.saturating_add(sizes[root])) > limits::PLACEMENTS {
        return Err(format!("it places more than the limit of {} nodes and primitives", limits::PLACEMENTS));
    }

    let mut placements = Vec::new();
    let mut reported = vec![false; document.nodes.len()];
    let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, DMat4::IDENTITY)).collect();
    while let Some((index, world_from_parent)) = pending.pop() {
        let node = &document.nodes[index];
        let world_from_node = world_from_parent * parent_from_node(node);
        // Renderers work in f32, so the transform must be finite there too.
        if world_from_node.as_mat4().is_finite() {
            placements.push(Placement { node: index, world_from_node });
            pending.extend(node.children.iter().rev().map(|&child| (child, world_from_node)));
        } else if !std::mem::replace(&mut reported[index], true) {
            let node = label("node", index, &node.name);
            scene.warn(format!("{node} is left out, with any children: its transform has NaN or infinity in it"));
        }
    }
    Ok(placements)
}

fn parent_from_node(node: &Node) -> DMat4 {
    if let Some(matrix) = &node.matrix {
        let mut matrix = DMat4::from_cols_array(&matrix.map(Real::get));
        [matrix.x_axis.w, matrix.y_axis.w, matrix.z_axis.w, matrix.w_axis.w] = [0.0, 0.0, 0.0, 1.0];
        return matrix;
    }
    let rotation = match node.rotation.map(|rotation| DVec4::from(rotation.map(Real::get))) {
        Some(rotation) if rotation != DVec4::ZERO => DQuat::from_vec4(rotation / rotation.length()),
        _ => DQuat::IDENTITY,
    };
    let vector = |value: Option<[Real; 3]>, default| value.map_or(default, |value| DVec3::from(value.map(Real::get)));
    DMat4::from_scale_rotation_translation(
        vector(node.scale, DVec3::ONE),
        rotation,
        vector(node.translation, DVec3::ZERO),
    )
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
