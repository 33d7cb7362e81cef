//! Leaves out of the shadows what a file's author never meant to cast one, and what the user names.

use std::collections::BTreeSet;

use glam::{DMat4, DVec3};
use shadecast_scene::{Instance, LightKind, Mesh, Rig, Scene};

use super::form::{Form, triangles};
use super::glow::Glow;
use crate::Error;

/// The layer of ordinary casters.
const ORDINARY: u32 = 1;
/// What spans this share of the scene may be a piece of the sky, or the floor.
const LARGE: f64 = 0.4;
/// The least cosine to the vertical of the normal of a card that lies on the ground.
const LEVEL: f64 = 0.7;

/// What to call an instance in a message: its node, its mesh or its material, whichever has a name.
pub fn label(scene: &Scene, rig: &Rig, instance: usize) -> String {
    let index = scene.instances[instance].mesh;
    let mesh = &scene.meshes[index];
    let names = rig.node_names(instance).take(1).chain([&*mesh.name, &*scene.materials[mesh.material].name]);
    names.into_iter().find(|name| !name.is_empty()).map_or_else(|| format!("mesh {index}"), |name| format!("{name:?}"))
}

/// Stops the instances from casting whose mesh, material, node or any node above it matches a pattern.
pub fn leave_out_named(scene: &mut Scene, rig: &Rig, patterns: &[String]) -> Result<(), Error> {
    let Scene { instances, meshes, materials, .. } = scene;
    for pattern in patterns {
        let mut has_matched = false;
        for (index, instance) in instances.iter_mut().enumerate() {
            let mesh = &meshes[instance.mesh];
            let mut names = rig.node_names(index).chain([&*mesh.name, &*materials[mesh.material].name]);
            if names.any(|name| matches(pattern, name)) {
                (instance.layers, has_matched) = (0, true);
            }
        }
        if !has_matched {
            return Err(Error::Invalid(format!("--no-cast {pattern:?} matches no node, mesh or material")));
        }
    }
    Ok(())
}

/// A star stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    middle.split('*').fold(between, |left, piece| Some(left?.split_once(piece)?.1)).is_some()
}

/// A mesh that needs no light, where an instance has put it.
struct Glowing<'a> {
    index: usize,
    instance: Instance,
    glow: Glow,
    form: &'a Form<'a>,
    is_double_sided: bool,
    is_large: bool,
    /// Whether it is large, flat and in the lower half of the scene.
    is_floor: bool,
}

impl Glowing<'_> {
    fn may_be_piece_of_sky(&self) -> bool {
        self.glow == Glow::Whole && self.is_large && self.form.is_open()
    }

    /// The light is in the mesh's space.
    fn is_bulb_of(&self, light: DVec3) -> bool {
        match self.glow {
            Glow::Whole => !self.is_floor && self.form.surrounds(light),
            Glow::InPart => !self.is_large && self.form.shuts_in(light),
            Glow::Pierced | Glow::Blot => false,
        }
    }
}

enum Verdict {
    Nothing(&'static str),
    /// It is the bulb of these lights.
    BulbOf(Vec<usize>),
}

/// Sets the layers of the instances and the lights. Returns a line for each thing that is left out.
pub fn apply_rules(scene: &mut Scene, rig: &Rig) -> Vec<String> {
    let (mut lines, mut own_layers) = (Vec::new(), own_layers());
    for (index, verdict) in judge(scene) {
        let name = label(scene, rig, index);
        scene.instances[index].layers = match verdict {
            Verdict::Nothing(why) => {
                lines.push(format!("{name} casts no shadow: it is {why}"));
                0
            }
            Verdict::BulbOf(lights) => {
                let known = lights.iter().map(|light| !scene.lights[*light].layers).find(|layers| *layers != 0);
                let layers = known.or_else(|| own_layers.next()).unwrap_or(0);
                for light in lights {
                    scene.lights[light].layers &= !layers;
                    lines.push(format!("{name} casts no shadow for light {light}: it is its bulb"));
                }
                layers
            }
        };
    }
    let mut seen = BTreeSet::new();
    lines.retain(|line| seen.insert(line.clone()));
    lines
}

fn judge(scene: &Scene) -> Vec<(usize, Verdict)> {
    const SHELL: Verdict = Verdict::Nothing("an unlit or glowing shell that faces inwards");
    let forms: Vec<_> = scene.meshes.iter().map(|mesh| Some((Glow::of(scene, mesh)?, Form::of(mesh)?))).collect();
    let Some(whole) = forms.iter().flatten().next().and_then(|_| scene.bounds()) else { return Vec::new() };
    let glowing = |(index, &instance): (usize, &Instance)| {
        let (glow, form) = forms[instance.mesh].as_ref().filter(|_| instance.layers != 0)?;
        let diagonal = instance.world_from_mesh.transform_vector3(form.bounds.max - form.bounds.min).length();
        let is_large = scene.instances.len() > 1 && diagonal > 2.0 * LARGE * whole.radius();
        let is_double_sided = scene.materials[scene.meshes[instance.mesh].material].double_sided;
        let is_low = instance.world_from_mesh.transform_point3(form.bounds.center()).y < whole.center().y;
        let is_floor = is_large && is_low && form.flat_along().is_some();
        Some(Glowing { index, instance, glow: *glow, form, is_double_sided, is_large, is_floor })
    };
    let (all, centres): (Vec<_>, _) =
        (scene.instances.iter().enumerate().filter_map(glowing).collect(), centres(scene));
    let is_shell = |form: &Form<'_>, world_from_mesh: &DMat4, pieces: &[&Glowing<'_>]| {
        if pieces.iter().any(|piece| piece.glow == Glow::InPart) {
            return false;
        }
        if !pieces.iter().any(|piece| piece.is_double_sided) {
            return form.faces_inwards(world_from_mesh);
        }
        let others = centres.iter().filter(|(index, _)| pieces.iter().all(|piece| piece.index != *index));
        let mesh_from_world = world_from_mesh.inverse();
        let others = || others.map(|(_, centre)| mesh_from_world.transform_point3(*centre)).collect::<Vec<_>>();
        pieces[0].is_large && form.encloses(world_from_mesh, others().into_iter())
    };

    // A sky box has a mesh for each side.
    let pieces: Vec<_> = all.iter().filter(|it| it.may_be_piece_of_sky()).collect();
    let joined = (pieces.len() > 1).then(|| join(&pieces, &scene.meshes));
    let are_sky = joined.as_ref().and_then(Form::of).is_some_and(|form| is_shell(&form, &DMat4::IDENTITY, &pieces));

    let verdict = |it: &Glowing<'_>| {
        let (world_from_mesh, flat_along) = (&it.instance.world_from_mesh, it.form.flat_along());
        let is_level = |axis: DVec3| world_from_mesh.transform_vector3(axis).normalize_or_zero().y.abs() > LEVEL;
        if it.glow == Glow::Blot && flat_along.is_some_and(is_level) {
            return Some(Verdict::Nothing("a painted shadow"));
        }
        if (are_sky && it.may_be_piece_of_sky()) || is_shell(it.form, world_from_mesh, &[it]) {
            return Some(SHELL);
        }
        let mesh_from_world = world_from_mesh.inverse();
        let lamps = scene.lights.iter().enumerate().filter(|(_, light)| light.kind != LightKind::Sun);
        let inside = lamps.filter(|(_, light)| it.is_bulb_of(mesh_from_world.transform_point3(light.position)));
        Some(inside.map(|(index, _)| index).collect::<Vec<_>>()).filter(|all| !all.is_empty()).map(Verdict::BulbOf)
    };
    all.iter().filter_map(|it| Some((it.index, verdict(it)?))).collect()
}

/// Their triangles in world space, with their front faces wound as they are seen.
fn join(pieces: &[&Glowing<'_>], meshes: &[Mesh]) -> Mesh {
    let mut joined = Mesh::default();
    for Glowing { instance: Instance { mesh, world_from_mesh, .. }, .. } in pieces {
        let is_mirrored = world_from_mesh.determinant() < 0.0;
        let corners = triangles(&meshes[*mesh]).flat_map(|[a, b, c]| if is_mirrored { [a, c, b] } else { [a, b, c] });
        joined.positions.extend(corners.map(|corner| world_from_mesh.transform_point3(corner).as_vec3().to_array()));
    }
    joined.indices = (0..joined.positions.len() as u32).collect();
    joined
}

/// The middle of each visible instance, with its index.
fn centres(scene: &Scene) -> Vec<(usize, DVec3)> {
    let boxes: Vec<_> = scene.meshes.iter().map(|mesh| mesh.bounds()).collect();
    let visible = scene.instances.iter().enumerate().filter(|(_, instance)| instance.visible);
    visible
        .filter_map(|(index, it)| Some((index, it.world_from_mesh.transform_point3(boxes[it.mesh]?.center()))))
        .collect()
}

/// Sets of layers of which none lies within another, since all have as many bits. A light that has all layers but one set's
/// is therefore blocked by the casters of every other.
fn own_layers() -> impl Iterator<Item = u32> {
    (0..=u32::MAX).filter(|layers| layers.count_ones() == 12 && layers & ORDINARY == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_stands_for_any_text() {
        for (pattern, name) in [("a", "a"), ("*", ""), ("a*", "ab"), ("*b", "ab"), ("a*b*c", "abbc"), ("*é*", "xéy")]
        {
            assert!(matches(pattern, name), "{pattern} {name}");
        }
        for (pattern, name) in [("a", "ab"), ("a*a", "a"), ("a*b*c", "ac"), ("*a*b*", "ba"), ("A", "a")] {
            assert!(!matches(pattern, name), "{pattern} {name}");
        }
    }
}
